"""The matrices that multiply in a cascade: T and ABCD."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray
from .._errors import InputError
from ._linalg import inverse, size
from ._parameters import NO_S
from ._references import WaveBasis, as_matrix, as_s, port_references, s_with_basis, wave_basis

if TYPE_CHECKING:
    from skrf import Network


def _sides(matrix: ComplexArray, name: str) -> tuple[slice, slice]:
    half, odd = divmod(matrix.shape[-1], 2)
    if odd:
        raise InputError(
            f"{name} needs as many ports on the right as on the left, but this is a "
            f"{matrix.shape[-1]}-port. Use S, with connect to join ports."
        )
    return slice(half), slice(half, None)


def _blocks(matrix: ComplexArray, name: str) -> list[ComplexArray]:
    sides = _sides(matrix, name)
    return [matrix[..., rows, columns] for rows in sides for columns in sides]


def _transfer(matrix: ComplexArray, name: str) -> ComplexArray:
    s11, s12, s21, s22 = _blocks(matrix, name)
    message = (
        name + " does not exist{where}: S21 is zero or singular, so the output does not fix the "
        "input, as with two separate loads or a reversed isolator. Use cascade, which works on S."
    )
    t11 = inverse(s21, size(matrix), message, 1e-15)
    t21 = s11 @ t11
    return np.block([[t11, -t11 @ s22], [t21, s12 - t21 @ s22]])


def s_to_t(s: ArrayLike | Network) -> ComplexArray:
    """Return the transfer matrix T, defined by [a1; b1] = T·[b2; a2], so that T11 = 1/S21.

    `s` is an array (..., 2n, 2n) or a Network, with its first n ports on the left. A followed
    by B has T = T_A·T_B. scikit-rf's T is `t[..., ::-1, ::-1]` for a two-port. If S21 is
    singular, T does not exist and this raises `InputError`. `t_to_s` is the inverse.

    >>> s_to_t([[0.1, 0.2], [0.5, 0.3]]).real.round(9)
    array([[ 2.  , -0.6 ],
           [ 0.2 ,  0.14]])
    """
    return _transfer(as_s(s), "T")


def t_to_s(t: ArrayLike) -> ComplexArray:
    """Return the S of the transfer matrix `t`, of shape (..., 2n, 2n). See `s_to_t`."""
    matrix = as_matrix(t, "t")
    t11, t12, t21, t22 = _blocks(matrix, "T")
    s21 = inverse(t11, size(matrix), NO_S, 1e-15)
    s11 = t21 @ s21
    return np.block([[s11, t22 - s11 @ t12], [s21, -s21 @ t12]])


def _wave_maps(basis: WaveBasis, side: slice) -> tuple[ComplexArray, ComplexArray]:
    """Return the matrices that take [v; i] to [a; b], and back, at one side's ports."""
    k, z, w = (part[..., side, None] for part in basis)
    identity = np.eye(k.shape[-2])
    k, per_unit = k * identity, identity / (k * (z + w))
    to_waves = np.block([[k, k * z], [k, -k * w]])
    return to_waves, np.block([[w * per_unit, z * per_unit], [per_unit, -per_unit]])


def _facing_out(basis: WaveBasis) -> WaveBasis:
    """Return the basis that takes v and the current leaving a port to [b; a]."""
    return WaveBasis(basis.k, basis.w, basis.z)


def s_to_abcd(
    s: ArrayLike | Network, z0: ArrayLike | None = None, waves: str = "power"
) -> ComplexArray:
    """Return the chain matrix, defined by [V1; I1] = ABCD·[V2; I2] with I2 leaving port 2.

    `s`, `z0` and `waves` are as in `s_to_z`; a block of 2n ports has its first n on the left.
    B is in Ω and C in siemens. If S21 is singular, ABCD does not exist and this raises
    `InputError`. `abcd_to_s` is the inverse.

    >>> round(float(s_to_abcd([[0.5, 0.5], [0.5, 0.5]], 50)[0, 1].real), 9)
    100.0
    """
    matrix, basis = s_with_basis(s, z0, waves)
    left, right = _sides(matrix, "ABCD")
    from_waves, to_waves = _wave_maps(basis, left)[1], _wave_maps(_facing_out(basis), right)[0]
    return from_waves @ _transfer(matrix, "ABCD") @ to_waves


def abcd_to_s(abcd: ArrayLike, z0: ArrayLike = 50, waves: str = "power") -> ComplexArray:
    """Return the S of the chain matrix `abcd`, of shape (..., 2n, 2n). See `s_to_abcd`.

    `z0` is the reference in Ω, and `waves` is as in `renormalize`.
    """
    matrix = as_matrix(abcd, "abcd")
    basis = wave_basis(port_references(z0, matrix), waves)
    left, right = _sides(matrix, "ABCD")
    to_waves, from_waves = _wave_maps(basis, left)[0], _wave_maps(_facing_out(basis), right)[1]
    return t_to_s(to_waves @ matrix @ from_waves)
