"""Points of the complex plane, infinity included."""

from __future__ import annotations

import cmath
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, as_complex, quotient, unwrap_scalar
from .._errors import InputError

INFINITY = complex("inf")
# A difference this small, relative to the terms that made it, is rounding error.
ROUNDING = 1e-13
# The same for one sum of two products, where no error has built up.
CANCELED = 1e-15


def as_point(value: Any, name: str, *, infinite: bool = True) -> complex:
    """Return one number as a Python complex, with every infinity as `INFINITY`."""
    plain = type(value) is int or isinstance(value, complex | float)
    if plain and abs(value.real) < 1e300 and abs(value.imag) < 1e300:
        return complex(value)
    array = as_complex(value, name, infinite=infinite)
    if array.ndim:
        raise InputError(f"{name} must be one number, such as 1 + 2j, not {value!r:.60}.")
    point = complex(array)
    return INFINITY if cmath.isinf(point) else point


def as_number(value: Any, name: str) -> float:
    """Return one finite real number as a Python float."""
    number = as_point(value, name, infinite=False)
    if number.imag:
        raise InputError(f"{name} must be real, not {number:g}.")
    return number.real


def as_count(value: Any, name: str) -> int:
    """Return a whole number from 1 to a million."""
    number = as_number(value, name)
    if number != int(number) or not 1 <= number <= 1e6:
        raise InputError(f"{name} must be a whole number from 1 to a million, not {number:g}.")
    return int(number)


def homogeneous(value: ArrayLike, name: str) -> tuple[ComplexArray, ComplexArray]:
    """Return the pairs (z, 1), and (1, 0) for infinity."""
    z = as_complex(value, name, infinite=True)
    far = np.isinf(z)
    return np.where(far, 1, z), (~far).astype(complex)


def from_homogeneous(top: ComplexArray, bottom: ComplexArray) -> Any:
    """Return the points top/bottom. One too far off for a float is `INFINITY`, as a pole is."""
    with np.errstate(all="ignore"):
        ratio = quotient(top, bottom)
    return unwrap_scalar(np.where(np.isfinite(ratio), ratio + 0j, INFINITY))


def add(x: complex, y: complex) -> complex:
    """Return x + y, as exactly zero if the two cancel to rounding."""
    total = x + y
    return total if abs(total) > CANCELED * abs(x) else 0j


def show(z: complex, scale: float = 0.0) -> str:
    """Write z to six digits, without parts that are noise beside |z| or `scale`."""
    if cmath.isinf(z):
        return "inf"
    noise = 1e-12 * max(abs(z), scale)
    x, y = (part if abs(part) > noise else 0.0 for part in (z.real, z.imag))
    if not y:
        return f"{x:.6g}"
    return f"{x:.6g}{y:+.6g}j" if x else f"{y:.6g}j"


def cross_ratio(
    z1: ArrayLike, z2: ArrayLike, z3: ArrayLike, z4: ArrayLike
) -> complex | ComplexArray:
    """Return (z1 − z3)(z2 − z4) / ((z1 − z4)(z2 − z3)), which Möbius maps preserve.

    It is real exactly when the four points share a circle or line. `z1`, `z2`, `z3` and `z4`
    are points or arrays of points, infinity included; at least three must differ.

    >>> print(f"{cross_ratio(1, 2, 1j, -1):.3f}")
    0.900-0.300j
    """
    points = [homogeneous(z, f"z{k}") for k, z in enumerate((z1, z2, z3, z4), 1)]
    try:
        np.broadcast_shapes(*(top.shape for top, _ in points))
    except ValueError:
        raise InputError("z1, z2, z3 and z4 must be single points or arrays of one size.") from None

    def gap(i: int, k: int) -> ComplexArray:
        return points[i][0] * points[k][1] - points[k][0] * points[i][1]

    pairs = [(i, k) for k in range(4) for i in range(k)]
    if np.any(sum((gap(i, k) == 0).astype(int) for i, k in pairs) > 1):
        raise InputError("A cross ratio needs at least three different points. Move one of them.")
    return from_homogeneous(gap(0, 2) * gap(1, 3), gap(0, 3) * gap(1, 2))
