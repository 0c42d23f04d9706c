# mypy: disable-error-code="overload-overlap"
"""Lines and guides: impedance, wavelength and the standing wave."""

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    ComplexArray,
    RealArray,
    Scalar,
    as_complex,
    as_positive,
    as_real,
    not_negative,
    quotient,
    unwrap_scalar,
)
from .._errors import InputError
from ._references import common_shape
from ._reflection import POLE, UNIT_CIRCLE, line_factor, move_toward_source, within_half_wave

SPEED_OF_LIGHT = 299_792_458.0  # m/s
FREE_SPACE_IMPEDANCE = 376.730313668  # Ω, from CODATA 2018


@overload
def coax_impedance(inner: Scalar, outer: Scalar, *, eps_r: Scalar = 1) -> float: ...
@overload
def coax_impedance(inner: ArrayLike, outer: ArrayLike, *, eps_r: ArrayLike = 1) -> RealArray: ...
def coax_impedance(
    inner: ArrayLike, outer: ArrayLike, *, eps_r: ArrayLike = 1
) -> float | RealArray:
    """Return the impedance of a coaxial line, √(μ/ε)·ln(outer/inner)/2π, in Ω.

    `inner` and `outer` are the radii of the dielectric's two surfaces, or both diameters, in
    any one unit. `eps_r` is its relative permittivity.

    >>> round(coax_impedance(3.04e-3, 7e-3), 1)
    50.0
    """
    inner, outer = as_positive(inner, "inner"), as_positive(outer, "outer")
    eps_r = as_positive(eps_r, "eps_r")
    common_shape(inner=inner.shape, outer=outer.shape, eps_r=eps_r.shape)
    if (outer <= inner).any():
        raise InputError("outer must be larger than inner. Give the inner conductor first.")
    wave_impedance = FREE_SPACE_IMPEDANCE / np.sqrt(eps_r)
    return unwrap_scalar(wave_impedance * np.log(outer / inner) / (2 * np.pi))


@overload
def cutoff_frequency(width: Scalar, *, eps_r: Scalar = 1) -> float: ...
@overload
def cutoff_frequency(width: ArrayLike, *, eps_r: ArrayLike = 1) -> RealArray: ...
def cutoff_frequency(width: ArrayLike, *, eps_r: ArrayLike = 1) -> float | RealArray:
    """Return the TE10 cutoff c/(2a√εr) of a rectangular guide, in Hz.

    `width` is the broad wall a, in m, and `eps_r` the relative permittivity of the filling.
    """
    width, eps_r = as_positive(width, "width"), as_positive(eps_r, "eps_r")
    common_shape(width=width.shape, eps_r=eps_r.shape)
    return unwrap_scalar(SPEED_OF_LIGHT / (2 * width * np.sqrt(eps_r)))


@overload
def guide_wavelength(f: Scalar, *, eps_r: Scalar = 1, width: Scalar | None = None) -> float: ...
@overload
def guide_wavelength(
    f: ArrayLike, *, eps_r: ArrayLike = 1, width: ArrayLike | None = None
) -> RealArray: ...
def guide_wavelength(
    f: ArrayLike, *, eps_r: ArrayLike = 1, width: ArrayLike | None = None
) -> float | RealArray:
    """Return the wavelength along a line or guide, in m, at the frequency `f` (Hz).

    A TEM line has λ = c/(f·√εr), where `eps_r` is the effective permittivity. Give `width` (m)
    for the TE10 mode of a rectangular guide: λg = λ/√(1 − (fc/f)²). At or below the cutoff fc
    nothing propagates, which is an error.

    >>> round(guide_wavelength(10e9, width=22.86e-3) * 1e3, 3)  # WR-90, in mm
    39.707
    """
    f, eps_r = as_positive(f, "f"), as_positive(eps_r, "eps_r")
    cutoff = np.asarray(0 if width is None else cutoff_frequency(width, eps_r=eps_r))
    common_shape(f=f.shape, eps_r=eps_r.shape, width=cutoff.shape)
    below = f <= cutoff
    if below.any():
        frequency, limit = (np.broadcast_to(value, below.shape)[below][0] for value in (f, cutoff))
        raise InputError(
            f"Nothing propagates at {frequency / 1e9:.6g} GHz: this guide's cutoff is "
            f"{limit / 1e9:.6g} GHz. Raise f, and check that f is in Hz and width in m."
        )
    return unwrap_scalar(SPEED_OF_LIGHT / np.sqrt(eps_r * (f**2 - cutoff**2)))


@overload
def line_voltages(
    gamma_load: Scalar, *, wavelengths: Scalar, loss_db_per_wavelength: Scalar = 0
) -> tuple[complex, complex]: ...
@overload
def line_voltages(
    gamma_load: ArrayLike, *, wavelengths: ArrayLike, loss_db_per_wavelength: ArrayLike = 0
) -> tuple[ComplexArray, ComplexArray]: ...
def line_voltages(
    gamma_load: ArrayLike, *, wavelengths: ArrayLike, loss_db_per_wavelength: ArrayLike = 0
) -> tuple[complex | ComplexArray, complex | ComplexArray]:
    """Return the incident and reflected voltages, exp(+γl) and Γ·exp(−γl), along a line.

    `wavelengths` is the distance l/λ from the load toward the source, `gamma_load` is Γ, and
    `loss_db_per_wavelength` is the one-way loss. The incident wave is 1 V at the load. The sum
    of the two is the voltage, and their difference is Z0 times the current toward the load.

    >>> incident, reflected = line_voltages(0.5, wavelengths=[0, 0.25])
    >>> abs(incident + reflected)
    array([1.5, 0.5])
    """
    gamma, distance = as_complex(gamma_load, "gamma_load"), as_real(wavelengths, "wavelengths")
    rate = not_negative(loss_db_per_wavelength, "loss_db_per_wavelength")
    common_shape(gamma_load=gamma.shape, wavelengths=distance.shape, loss=rate.shape)
    gamma, distance, rate = np.broadcast_arrays(gamma, distance, rate)
    incident = line_factor(-distance, -distance * rate)
    return unwrap_scalar(incident), unwrap_scalar(gamma / incident)


@overload
def measured_vswr(gamma: Scalar, *, loss_db_per_wavelength: Scalar) -> float: ...
@overload
def measured_vswr(gamma: ArrayLike, *, loss_db_per_wavelength: ArrayLike) -> RealArray: ...
def measured_vswr(gamma: ArrayLike, *, loss_db_per_wavelength: ArrayLike) -> float | RealArray:
    """Return the VSWR that a probe reads on a lossy line: (1 + g)·exp(−αλ/4)/(1 − g·exp(−αλ/2)).

    This is |V| where the two waves are in phase, over |V| a quarter wave nearer the source.
    g is the magnitude of `gamma` at the first of those points, and `loss_db_per_wavelength` is
    8.686·αλ. The true maximum and minimum lie slightly off these points. A result below 1 means
    that the loss has swamped the ripple.

    >>> round(measured_vswr(0.5, loss_db_per_wavelength=0.2 * 8.686), 3)  # vswr(0.5) is 3
    2.606
    """
    magnitude = abs(as_complex(gamma, "gamma"))
    if (magnitude > 1 + UNIT_CIRCLE).any():
        raise InputError(f"VSWR needs |gamma| ≤ 1, but |gamma| reaches {magnitude.max():.12g}.")
    magnitude = np.where(magnitude >= 1 - UNIT_CIRCLE, 1, magnitude)
    incident, reflected = line_voltages(
        magnitude, wavelengths=0.25, loss_db_per_wavelength=loss_db_per_wavelength
    )
    return unwrap_scalar(quotient(1 + magnitude, np.abs(incident + reflected), negligible=POLE))


@overload
def first_minimum(gamma_load: Scalar) -> float: ...
@overload
def first_minimum(gamma_load: ArrayLike) -> RealArray: ...
def first_minimum(gamma_load: ArrayLike) -> float | RealArray:
    """Return the distance from the load to the first voltage minimum, in wavelengths.

    It is (φ − π)/4π mod ½, where φ is the angle of `gamma_load`. The maxima lie a quarter wave
    to either side. A matched load has no minimum, which is an error.

    >>> first_minimum(0.5)
    0.25
    """
    gamma = as_complex(gamma_load, "gamma_load")
    if (gamma == 0).any():
        raise InputError("A matched load makes no standing wave, so there is no minimum to find.")
    return unwrap_scalar(within_half_wave(np.angle(-gamma) / (4 * np.pi)))


@overload
def slotted_line(vswr: Scalar, *, wavelengths: Scalar) -> complex: ...
@overload
def slotted_line(vswr: ArrayLike, *, wavelengths: ArrayLike) -> ComplexArray: ...
def slotted_line(vswr: ArrayLike, *, wavelengths: ArrayLike) -> complex | ComplexArray:
    """Return the load's reflection from a slotted line: Γ = −(σ − 1)/(σ + 1)·exp(j4πd/λ).

    `vswr` is σ, and `wavelengths` is the distance d/λ from the load to any voltage minimum, on
    a lossless line.

    >>> round(slotted_line(3, wavelengths=0.25).real, 9)
    0.5
    """
    ratio = as_real(vswr, "vswr", infinite=True)
    if (ratio < 1).any():
        raise InputError(f"vswr is Vmax/Vmin, so it must be at least 1, not {ratio.min():g}.")
    distance = as_real(wavelengths, "wavelengths")
    common_shape(vswr=ratio.shape, wavelengths=distance.shape)
    return move_toward_source(2 / (ratio + 1) - 1, wavelengths=-distance)
