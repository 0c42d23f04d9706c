"""Hoer's idea: the phase of a reflection from magnitudes alone."""

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, as_positive, as_real, unwrap_scalar
from .._errors import InputError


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
        return unwrap_scalar(real + 0.5j * (1 + b2 - q2))
    gamma = real + 1j * np.sqrt(np.maximum(b2 - real**2, 0))
    return unwrap_scalar(gamma), unwrap_scalar(gamma.conjugate())
