"""Image impedances and the image propagation constant of a reciprocal two-port."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import BoolArray, ComplexArray, as_complex, as_positive, unwrap_scalar
from .._errors import InputError
from ._parameters import renormalize
from ._references import is_network

if TYPE_CHECKING:
    from skrf import Network

_ROUNDING = 1e-13  # a normalized entry below this is a zero blurred by rounding
_TINY = 1e-40  # stands for a zero entry, on the pass-band side of it
_NONRECIPROCAL = 0.02  # leaves room for measured data and for entries typed to three digits


@dataclass(frozen=True, eq=False)
class ImageParameters:
    """The terminations that a reciprocal two-port mirrors, and the wave that then crosses it.

    With `z_image2` on port 2, port 1 shows `z_image1`, and the other way round:

        Z_I1² = AB/(CD)     Z_I2 = Z_I1·D/A     cosh²γ = AD
        V2/V1 = exp(−γ)/n   I2/I1 = n·exp(−γ)   n = √Z_I1/√Z_I2

    Build one with `from_abcd` or `from_s`. The signs are those of the small-loss limit:
    Re Z_I ≥ 0, and α ≥ 0 for a passive network. A stack of matrices is read as a frequency
    sweep, along which β is unwrapped. Where one matrix leaves Z_I open (A = D = 0 or
    B = C = 0, as in a quarter-wave or half-wave line) its neighbors in the sweep decide.
    Alone, a matrix with A = D = 0 is taken as symmetric, and one with B = C = 0 is refused.

    Attributes:
        z_image1: Image impedance at port 1, in ohms; 0 or infinite at a band edge.
        z_image2: The same at port 2.
        gamma: α + jβ of one cell, in nepers and radians; β > 0 is a lag. α is infinite at a
            transmission zero.
        passband: True where 0 ≤ Re(AD) ≤ 1, which in a lossless cell is where α = 0.

    >>> cell = ImageParameters.from_abcd([[-0.5, 60j], [0.025j, 1]])  # series L, shunt C
    >>> cell.passband, round(cell.gamma.real, 2)
    (False, 0.66)
    """

    z_image1: complex | ComplexArray
    z_image2: complex | ComplexArray
    gamma: complex | ComplexArray
    passband: bool | BoolArray

    @classmethod
    def from_abcd(cls, abcd: ArrayLike) -> Self:
        """Image parameters of the chain matrix `abcd`, shape (..., 2, 2), with I2 outgoing."""
        a, b, c, d = _entries(abcd, "abcd")
        if (abs(a * d - b * c - 1) > _NONRECIPROCAL * (abs(a * d) + abs(b * c))).any():
            raise InputError(
                "Image parameters need a reciprocal two-port, but AD − BC is not 1. "
                "Give [[A, B], [C, D]] with B in ohms and C in siemens."
            )
        z0 = 50.0  # only sets the size below which B and C count as zero
        z1, z2, gamma, passband = _solve(a, b / z0, c * z0, d, np.ones_like(a))
        return cls(*map(unwrap_scalar, (_ohms(z1, z0), _ohms(z2, z0), gamma, passband)))

    @classmethod
    def from_s(cls, s: ArrayLike | Network, z0: ArrayLike | None = None) -> Self:
        """Image parameters of the scattering matrix `s`, shape (..., 2, 2), or of a Network.

        `z0` is the real reference impedance in ohms, one number or one per port: by default
        50, or the Network's own. This route also works at a transmission zero, where no chain
        matrix exists.
        """
        if is_network(s):
            s, z0 = renormalize(s, s.z0 if z0 is None else z0, 50), 50
        s11, s12, s21, s22 = _entries(s, "s")
        reference = as_positive(50 if z0 is None else z0, "z0")
        if reference.shape not in ((), (2,)):
            raise InputError("z0 must be one impedance, or one for each of the two ports.")
        if (abs(s12 - s21) > _NONRECIPROCAL).any():
            raise InputError(
                "Image parameters need a reciprocal two-port, but S12 differs from S21. "
                "An amplifier or an isolator has none."
            )
        through = (s12 + s21) / 2
        blocked = abs(through) < 1e-11
        # 2·S21 times the normalized chain matrix, which stays finite as S21 vanishes.
        z1, z2, gamma, passband = _solve(
            (1 + s11) * (1 - s22) + through**2,
            (1 + s11) * (1 + s22) - through**2,
            (1 - s11) * (1 - s22) - through**2,
            (1 - s11) * (1 + s22) + through**2,
            np.where(blocked, 0, 2 * through),
        )
        z01, z02 = np.broadcast_to(reference, 2)
        z1 = _ohms(np.where(blocked, _impedance(s11), z1), z01)
        z2 = _ohms(np.where(blocked, _impedance(s22), z2), z02)
        return cls(*map(unwrap_scalar, (z1, z2, gamma, passband)))


def _entries(matrix: ArrayLike, name: str) -> tuple[ComplexArray, ...]:
    array = as_complex(matrix, name)
    if array.shape[-2:] != (2, 2):
        raise InputError(f"{name} must be a two-port, of shape (..., 2, 2), not {array.shape}.")
    return array[..., 0, 0], array[..., 0, 1], array[..., 1, 0], array[..., 1, 1]


def _impedance(reflection: ComplexArray) -> ComplexArray:
    is_open = abs(1 - reflection) < 1e-11
    return np.where(is_open, np.inf, (1 + reflection) / np.where(is_open, 1, 1 - reflection))


def _ohms(z: ComplexArray, z0: float) -> ComplexArray:
    """Denormalize `z`, dropping rounding noise and restoring true zeros and infinities."""
    size = abs(z)
    infinite = size > 1e11
    z = np.where(infinite | (size < 1e-11), 0, z)
    real, imag = (np.where(abs(part) < 1e-11 * size, 0, part) for part in (z.real, z.imag))
    return np.where(infinite, np.inf, z0 * (real + 1j * imag))


def _solve(a: Any, b: Any, c: Any, d: Any, scale: Any) -> tuple[NDArray[Any], ...]:
    """Normalized Z_I1 and Z_I2, γ and the pass band of the matrix [[a, b], [c, d]]/scale."""
    blocked = scale == 0
    scale = np.where(blocked, 1, scale)
    a, b, c, d = (np.where(blocked, 1, entry / scale) for entry in (a, b, c, d))
    a, b, c, d = _without_zeros(a, b, c, d, blocked)

    # Z_I = √Z_open·√Z_short. Both are in the right half plane, clear of the root's branch cut,
    # so a lossless cell gets the signs that a little loss would give it.
    z1 = np.sqrt(a / c) * np.sqrt(b / d)
    z1 = np.where(z1.real < -1e-6 * abs(z1), -z1, z1)
    z2 = z1 * d / a
    growth = (a + b / z2) * np.sqrt(z2) / np.sqrt(z1)

    alpha = np.log(abs(growth))
    alpha = np.where(blocked, np.inf, np.where(abs(alpha) < 1e-11, 0, alpha))
    product = (a * d).real
    passband = (product >= -_ROUNDING) & (product <= 1 + _ROUNDING) & ~blocked
    return z1, z2, alpha + 1j * _unwrapped(np.angle(growth), blocked), passband


def _without_zeros(a: Any, b: Any, c: Any, d: Any, blocked: Any) -> tuple[Any, ...]:
    """Replace vanishing entries by tiny ones that lead to the right limit."""
    no_a, no_b, no_c, no_d = (abs(entry) < _ROUNDING for entry in (a, b, c, d))
    if not (no_a | no_b | no_c | no_d).any():
        return a, b, c, d
    quarter, half = no_a & no_d, no_b & no_c
    a_over_d = _from_neighbors(a / np.where(no_d, 1, d), ~(no_a | no_d | blocked))
    b_over_c = _from_neighbors(b / np.where(no_c, 1, c), ~(no_b | no_c | blocked))
    if (half & np.isnan(b_over_c)).any():
        raise InputError(
            "B and C are both zero, as in a half-wave line, so every impedance is an image "
            "impedance. Give a sweep through this frequency, or move slightly off it."
        )
    a_over_d = np.where(np.isnan(a_over_d), 1, a_over_d)
    return (
        np.where(quarter, 1j * _TINY * c * a_over_d, np.where(no_a, _TINY * d, a)),
        np.where(half, 1j * _TINY * a * b_over_c, np.where(no_b, _TINY * c, b)),
        np.where(half, 1j * _TINY * a, np.where(no_c, _TINY * b, c)),
        np.where(quarter, 1j * _TINY * c, np.where(no_d, _TINY * a, d)),
    )


def _from_neighbors(values: Any, known: Any) -> ComplexArray:
    """Interpolate the unknown `values` along the sweep; NaN if a sweep has no known one."""
    filled = np.array(values, dtype=complex, ndmin=1)
    known = np.atleast_1d(known)
    steps = np.arange(filled.shape[-1])
    for index in np.ndindex(filled.shape[:-1]):
        row, good = filled[index], known[index]
        row[:] = np.interp(steps, steps[good], row[good]) if good.any() else np.nan
    return filled.reshape(np.shape(values))


def _unwrapped(beta: Any, blocked: Any) -> NDArray[Any]:
    """Unwrap β along the sweep. It starts in (−π, π] and drops by π at a transmission zero."""
    result = np.zeros(np.shape(beta) or 1)
    wrapped, passing = np.atleast_1d(beta), ~np.atleast_1d(blocked)
    slack = 1e-6
    for index in np.ndindex(result.shape[:-1]):
        row, good = wrapped[index][passing[index]], passing[index]
        if row.size:
            turns = np.floor((np.diff(row, prepend=row[0]) + np.pi + slack) / (2 * np.pi))
            turns[0] = -1 if row[0] < slack - np.pi else 0
            row = row - 2 * np.pi * np.cumsum(turns)
            result[index] = row[np.maximum(np.cumsum(good) - 1, 0)]
    return np.where(abs(result) < 1e-11, 0, result).reshape(np.shape(beta))
