"""Hoer's idea: the phase of a reflection from magnitudes alone."""

from __future__ import annotations

import warnings
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, RealArray, as_positive, as_real, unwrap_scalar
from .._doubt import likely_noise
from .._errors import InputError, InputWarning
from ._model import USUAL_NOISE

#: An error in Γ that brings a warning, if one standard deviation reaches it.
_FAR = 0.1


@overload
def hoer(
    incident: ArrayLike,
    reflected: ArrayLike,
    voltage: ArrayLike,
    current: ArrayLike,
    *,
    quadrature: None = None,
) -> tuple[complex | ComplexArray, complex | ComplexArray]: ...
@overload
def hoer(
    incident: ArrayLike,
    reflected: ArrayLike,
    voltage: ArrayLike,
    current: ArrayLike,
    *,
    quadrature: ArrayLike,
) -> complex | ComplexArray: ...
def hoer(
    incident: ArrayLike,
    reflected: ArrayLike,
    voltage: ArrayLike,
    current: ArrayLike,
    *,
    quadrature: ArrayLike | None = None,
) -> complex | ComplexArray | tuple[complex | ComplexArray, complex | ComplexArray]:
    """Return the two loads, Γ and Γ*, that fit Hoer's four magnitudes; Im Γ ≥ 0 comes first.

    `incident` is |a|, `reflected` |b|, `voltage` |a + b| and `current` |a − b| (that is, |i·Z0|).
    They are amplitudes in any one unit, not powers.

        |Γ| = |b|/|a|,   Re Γ = (|a + b|² − |a − b|²)/(4|a|²)

    If noise makes |Re Γ| exceed |Γ|, both answers are Re Γ. With a fifth reading, `quadrature`
    = |a + j·b|, the result is the one load with Im Γ = (|a|² + |b|² − |a + j·b|²)/(2|a|²).

    Near the real axis the square root that gives Im Γ magnifies noise. It warns if Γ may be 0.1
    off at 1% noise in power, or at the nearest noise that the spare reading allows.

    >>> [complex(np.round(gamma, 3)) for gamma in hoer(2, 1, 2.7203, 1.6125)]
    [(0.3+0.4j), (0.3-0.4j)]
    """
    given = {"reflected": reflected, "voltage": voltage, "current": current}
    given["quadrature"] = 0 if quadrature is None else quadrature
    sizes = [as_real(value, name) for name, value in given.items()]
    if any((size < 0).any() for size in sizes):
        raise InputError("Hoer's readings are magnitudes, so none can be negative. Convert any dB.")
    a = as_positive(incident, "incident")
    try:
        a, *sizes = np.broadcast_arrays(a, *sizes)
    except ValueError:
        raise InputError("Hoer's readings must all have the same length.") from None
    b2, v2, i2, q2 = ((size / a) ** 2 for size in sizes)
    if (abs((v2 + i2) / (2 * (1 + b2)) - 1) > 0.25).any():
        raise InputError(
            "No load gives these magnitudes: voltage² + current² should equal "
            "2(incident² + reflected²), and is over 25% off. Give amplitudes, not powers."
        )
    real = (v2 - i2) / 4
    if quadrature is not None:
        gamma = real + 0.5j * (1 + b2 - q2)
        if (abs(abs(gamma) - np.sqrt(b2)) > _FAR * np.maximum(1, b2)).any():
            warnings.warn(
                "The five magnitudes disagree: the Γ that they give is not of the size "
                "reflected/incident. Check that quadrature is |a + j·b|, in the others' unit.",
                InputWarning,
                stacklevel=2,
            )
        return unwrap_scalar(gamma)
    _check_root(b2, v2, i2)
    gamma = real + 1j * np.sqrt(np.maximum(b2 - real**2, 0))
    return unwrap_scalar(gamma), unwrap_scalar(gamma.conjugate())


def _check_root(b2: RealArray, v2: RealArray, i2: RealArray) -> None:
    """Warn if noise on these powers, each over |a|², can move Im Γ = √(|Γ|² − (Re Γ)²) far."""
    misfit = (v2 + i2 - 2 - 2 * b2) ** 2 / (v2**2 + i2**2 + 4 + 4 * b2**2)
    noise = likely_noise(misfit, 1, USUAL_NOISE)
    real = (v2 - i2) / 4
    square = np.maximum(b2 - real**2, 0)
    moved = noise * np.sqrt(b2**2 + real**2 * (v2**2 + i2**2) / 4 + (b2 - 2 * real**2) ** 2)
    low, middle, high = np.sqrt([np.maximum(square - moved, 0), square, square + moved])
    error = np.maximum(high - middle, middle - low)
    if (bad := error > _FAR * np.maximum(1, b2)).any():
        warnings.warn(
            f"Im Γ may be off by {error[bad].max():.2g}, at {noise[bad].max():.1%} noise in power. "
            "Four magnitudes barely fix it near the real axis: give a fifth, `quadrature`.",
            InputWarning,
            stacklevel=3,
        )
