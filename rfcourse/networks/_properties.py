"""What a network does with power: lossless, passive and reciprocal."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import BoolArray, ComplexArray, RealArray, as_complex, as_positive, unwrap_scalar
from .._errors import InputError
from ._parameters import renormalize
from ._references import as_s, common_shape, is_network
from ._reflection import wave_power

if TYPE_CHECKING:
    from skrf import Network


def _power_wave_s(s: Any) -> ComplexArray:
    if is_network(s) and np.imag(s.z0).any():
        return renormalize(s, s.z0, s.z0)
    return as_s(s)


def power_gains(s: ArrayLike | Network) -> RealArray:
    """Return the eigenvalues of SᴴS, largest first, with shape (..., n).

    Whatever waves go in, power out over power in lies between the last and the first. `s` is a
    Network, or an array (..., n, n) in real references or power waves.

    >>> power_gains([[0, 0], [2, 0]])
    array([4., 0.])
    """
    return np.linalg.svd(_power_wave_s(s), compute_uv=False) ** 2


def is_lossless(s: ArrayLike | Network, *, tolerance: float = 1e-9) -> bool | BoolArray:
    """Return whether SᴴS = I, at each frequency.

    `s` is as in `power_gains`, each of which must be within `tolerance` of 1.
    """
    error = abs(power_gains(s) - 1).max(axis=-1)
    return unwrap_scalar(error <= as_positive(tolerance, "tolerance"))


def is_passive(s: ArrayLike | Network, *, tolerance: float = 1e-9) -> bool | BoolArray:
    """Return whether no set of incident waves gains power, at each frequency.

    `s` is as in `power_gains`, none of which may exceed 1 + `tolerance`.

    >>> is_passive([[0.7, 0.7], [0.7, 0.7]])  # although every |Sij| < 1
    False
    """
    return unwrap_scalar(power_gains(s)[..., 0] <= 1 + as_positive(tolerance, "tolerance"))


def is_reciprocal(s: ArrayLike | Network, *, tolerance: float = 1e-9) -> bool | BoolArray:
    """Return whether every |Sij − Sji| is within `tolerance`, at each frequency.

    `s` is as in `power_gains`. The ports' references need not be equal.
    """
    matrix = _power_wave_s(s)
    error = abs(matrix - matrix.mT).max(axis=(-2, -1))
    return unwrap_scalar(error <= as_positive(tolerance, "tolerance"))


def absorbed_power(s: ArrayLike | Network, a: ArrayLike) -> float | RealArray:
    """Return the power ½·aᴴ(I − SᴴS)a, in W, that the network keeps. Negative means gain.

    `s` is as in `power_gains`. `a` holds the peak incident waves, in √W, with shape (..., n).
    """
    matrix, incident = _power_wave_s(s), as_complex(a, "a")
    if incident.shape[-1:] != matrix.shape[-1:]:
        raise InputError(
            f"a needs one wave for each of the {matrix.shape[-1]} ports, but its shape is "
            f"{incident.shape}. Put 0 at a port that is not driven."
        )
    common_shape(s=matrix.shape[:-2], a=incident.shape[:-1])
    leaving = (matrix @ incident[..., None])[..., 0]
    return unwrap_scalar(np.sum(wave_power(incident, leaving), axis=-1))
