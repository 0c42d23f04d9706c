# mypy: disable-error-code="overload-overlap"
"""One port: waves, power, impedance and reflection."""

from __future__ import annotations

from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    ComplexArray,
    RealArray,
    Scalar,
    as_complex,
    as_real,
    quotient,
    unwrap_scalar,
)
from .._errors import InputError
from ._references import as_reference, common_shape, wave_basis

UNIT_CIRCLE = 1e-12  # a magnitude this near 1 is 1
POLE = 1e-14  # a divisor this small, beside the terms that made it, is zero


@overload
def vi_to_waves(
    v: Scalar, i: Scalar, z0: Scalar = 50, *, waves: str = "power"
) -> tuple[complex, complex]: ...
@overload
def vi_to_waves(
    v: ArrayLike, i: ArrayLike, z0: ArrayLike = 50, *, waves: str = "power"
) -> tuple[ComplexArray, ComplexArray]: ...
def vi_to_waves(
    v: ArrayLike, i: ArrayLike, z0: ArrayLike = 50, *, waves: str = "power"
) -> tuple[complex | ComplexArray, complex | ComplexArray]:
    """Return the waves (a, b), in √W: a = (v + Z0·i)/(2√Z0) and b = (v − Z0·i)/(2√Z0).

    `v` (V) and `i` (A) are peak phasors; `i` and a point into the port. `z0` is the reference
    in Ω, and `waves` the definition used if it is complex (see `renormalize`).

    >>> vi_to_waves(10, 0.2, 25)
    ((1.5+0j), (0.5+0j))
    """
    v, i, z0 = as_complex(v, "v"), as_complex(i, "i"), as_reference(z0)
    common_shape(v=v.shape, i=i.shape, z0=z0.shape)
    k, z, w = wave_basis(z0, waves)
    return unwrap_scalar(k * (v + z * i)), unwrap_scalar(k * (v - w * i))


@overload
def waves_to_vi(
    a: Scalar, b: Scalar, z0: Scalar = 50, *, waves: str = "power"
) -> tuple[complex, complex]: ...
@overload
def waves_to_vi(
    a: ArrayLike, b: ArrayLike, z0: ArrayLike = 50, *, waves: str = "power"
) -> tuple[ComplexArray, ComplexArray]: ...
def waves_to_vi(
    a: ArrayLike, b: ArrayLike, z0: ArrayLike = 50, *, waves: str = "power"
) -> tuple[complex | ComplexArray, complex | ComplexArray]:
    """Return the peak phasors (v, i), in V and A: v = √Z0·(a + b) and i = (a − b)/√Z0.

    `a` enters the port and `b` leaves it, both in √W. `z0` and `waves` are as in
    `vi_to_waves`, which is the inverse.
    """
    a, b, z0 = as_complex(a, "a"), as_complex(b, "b"), as_reference(z0)
    common_shape(a=a.shape, b=b.shape, z0=z0.shape)
    k, z, w = wave_basis(z0, waves)
    unit = k * (z + w)
    return unwrap_scalar((w * a + z * b) / unit), unwrap_scalar((a - b) / unit)


@overload
def wave_power(a: Scalar, b: Scalar = 0) -> float: ...
@overload
def wave_power(a: ArrayLike, b: ArrayLike = 0) -> RealArray: ...
def wave_power(a: ArrayLike, b: ArrayLike = 0) -> float | RealArray:
    """Return the net power into a port, ½(|a|² − |b|²), in W.

    `a` enters and `b` leaves: peak power waves, in √W. Without `b`, this is one wave's power.

    >>> wave_power(1.5, 0.5)
    1.0
    """
    a, b = as_complex(a, "a"), as_complex(b, "b")
    common_shape(a=a.shape, b=b.shape)
    return unwrap_scalar((abs(a) ** 2 - abs(b) ** 2) / 2)


@overload
def z_to_gamma(z: Scalar, z0: Scalar = 50, *, waves: str = "power") -> complex: ...
@overload
def z_to_gamma(z: ArrayLike, z0: ArrayLike = 50, *, waves: str = "power") -> ComplexArray: ...
def z_to_gamma(z: ArrayLike, z0: ArrayLike = 50, *, waves: str = "power") -> complex | ComplexArray:
    """Return the reflection coefficient Γ = (Z − Z0)/(Z + Z0). `gamma_to_z` is the inverse.

    `z` and the reference `z0` are in Ω. An infinite `z` gives 1, a negative resistance gives
    |Γ| > 1, and Z = −Z0 gives infinity. For a complex `z0`, `waves="power"` puts Z0* in the
    numerator; use `"pseudo"` for the reflection on a line of that impedance.

    >>> z_to_gamma(150), z_to_gamma(float("inf"))
    ((0.5+0j), (1+0j))
    """
    z, z0 = as_complex(z, "z", infinite=True), as_reference(z0)
    common_shape(z=z.shape, z0=z0.shape)
    is_open = np.isinf(z)
    z = np.where(is_open, 0, z)
    gamma = quotient(z - wave_basis(z0, waves).w, z + z0, negligible=POLE * abs(z0))
    return unwrap_scalar(np.where(is_open, 1, gamma))


@overload
def gamma_to_z(gamma: Scalar, z0: Scalar = 50, *, waves: str = "power") -> complex: ...
@overload
def gamma_to_z(gamma: ArrayLike, z0: ArrayLike = 50, *, waves: str = "power") -> ComplexArray: ...
def gamma_to_z(
    gamma: ArrayLike, z0: ArrayLike = 50, *, waves: str = "power"
) -> complex | ComplexArray:
    """Return the impedance Z = Z0·(1 + Γ)/(1 − Γ), in Ω.

    `gamma` = 1 gives infinity, and an infinite `gamma` gives −Z0. `z0` and `waves` are as in
    `z_to_gamma`, which is the inverse.

    >>> gamma_to_z(0.5), gamma_to_z(1)
    ((150+0j), (inf+0j))
    """
    gamma, z0 = as_complex(gamma, "gamma", infinite=True), as_reference(z0)
    common_shape(gamma=gamma.shape, z0=z0.shape)
    infinite = np.isinf(gamma)
    gamma = np.where(infinite, 0, gamma)
    z = quotient(wave_basis(z0, waves).w + z0 * gamma, 1 - gamma, negligible=POLE)
    return unwrap_scalar(np.where(infinite, -z0, z))


@overload
def vswr(gamma: Scalar) -> float: ...
@overload
def vswr(gamma: ArrayLike) -> RealArray: ...
def vswr(gamma: ArrayLike) -> float | RealArray:
    """Return the standing-wave ratio (1 + |Γ|)/(1 − |Γ|) of the reflection `gamma`.

    It is infinite at |Γ| = 1 and has no meaning above that, which is an error.

    >>> vswr(0.5), vswr(-1)
    (3.0, inf)
    """
    magnitude = abs(as_complex(gamma, "gamma", infinite=True))
    if (magnitude > 1 + UNIT_CIRCLE).any():
        raise InputError(
            f"VSWR needs |gamma| ≤ 1, but |gamma| reaches {magnitude.max():.12g}. If that is an "
            "impedance, call z_to_gamma first; for an active load, use return_loss_db."
        )
    gap = np.where(magnitude >= 1 - UNIT_CIRCLE, 0, 1 - magnitude)
    return unwrap_scalar(quotient(1 + magnitude, gap))


@overload
def return_loss_db(gamma: Scalar) -> float: ...
@overload
def return_loss_db(gamma: ArrayLike) -> RealArray: ...
def return_loss_db(gamma: ArrayLike) -> float | RealArray:
    """Return −20·log10|Γ|, in dB, for the reflection `gamma`.

    It is positive for a passive load, infinite for a match and negative for an active load.

    >>> round(return_loss_db(0.1), 9)
    20.0
    """
    magnitude = abs(as_complex(gamma, "gamma", infinite=True))
    with np.errstate(divide="ignore"):
        return unwrap_scalar(0.0 - 20 * np.log10(magnitude))


def line_factor(wavelengths: ArrayLike, loss_db: ArrayLike) -> Any:
    """Return exp(−γl), the factor by which one pass along a line multiplies a wave."""
    turns, loss = as_real(wavelengths, "wavelengths"), as_real(loss_db, "loss_db")
    common_shape(wavelengths=turns.shape, loss_db=loss.shape)
    if (loss < -1000).any():
        raise InputError(f"A loss of {loss.min():g} dB is too large to undo. The limit is 1000 dB.")
    return 10 ** (-loss / 20) * np.exp(-2j * np.pi * turns)


@overload
def move_toward_source(gamma: Scalar, *, wavelengths: Scalar, loss_db: Scalar = 0) -> complex: ...
@overload
def move_toward_source(
    gamma: ArrayLike, *, wavelengths: ArrayLike, loss_db: ArrayLike = 0
) -> ComplexArray: ...
def move_toward_source(
    gamma: ArrayLike, *, wavelengths: ArrayLike, loss_db: ArrayLike = 0
) -> complex | ComplexArray:
    """Return the reflection `gamma` as seen through a line: Γ·exp(−2αl)·exp(−j4πl/λ).

    Γ turns clockwise, once per half wavelength. `wavelengths` is the length l/λ, and `loss_db`
    is the one-way loss of that whole length. Make both negative to move toward the load.

    >>> round(move_toward_source(0.5, wavelengths=0.25).real, 9)
    -0.5
    """
    gamma = as_complex(gamma, "gamma", infinite=True)
    factor = line_factor(wavelengths, loss_db)
    common_shape(gamma=gamma.shape, wavelengths=factor.shape)
    infinite = np.isinf(gamma)
    return unwrap_scalar(np.where(infinite, np.inf, np.where(infinite, 0, gamma) * factor**2))


def within_half_wave(wavelengths: Any) -> Any:
    """Reduce a length to [0, ½), taking one within rounding of either end as 0."""
    reduced = np.mod(wavelengths, 0.5)
    return np.where(np.minimum(reduced, 0.5 - reduced) < 1e-13, 0.0, reduced)
