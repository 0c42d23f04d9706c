"""Array types, argument checks and small array operations shared by the mathematics."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

BoolArray = NDArray[np.bool_]
ComplexArray = NDArray[np.complex128]
RealArray = NDArray[np.float64]

# These choose the first of a function's overloads: one number or one matrix in, one answer out.
# A number is an ArrayLike too, so such modules allow "overload-overlap".
Scalar = complex | np.number
OneMatrix = np.ndarray[tuple[int, int], np.dtype[np.number]] | Sequence[Sequence[complex]]


def as_complex(value: Any, name: str, *, infinite: bool = False) -> ComplexArray:
    """Return `value` as a complex array. NaN is refused, and infinity unless allowed."""
    try:
        if hasattr(value, "s_def"):  # numpy would crawl through a skrf.Network, point by point.
            raise TypeError
        given = np.asarray(value)
        if given.dtype.kind not in "iufcO":
            raise TypeError
        array = given.astype(complex, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} must be a number or an array of numbers, not {value!r:.60}."
        ) from None
    if not np.isfinite(array).all():
        if (np.isnan(array) & ~np.isinf(array)).any():
            raise InputError(f"{name} holds NaN or None. Give a number for every entry.")
        if not infinite:
            raise InputError(f"{name} must be finite.")
    return array


def as_real(value: Any, name: str, *, infinite: bool = False) -> RealArray:
    """Return `value` as a real array, with the checks of `as_complex`."""
    if type(value) is float and math.isfinite(value):  # The usual case in a drag.
        return np.array(value)
    array = as_complex(value, name, infinite=infinite)
    if array.imag.any():
        raise InputError(f"{name} must be real, but it has an imaginary part.")
    return array.real


def as_positive(value: Any, name: str) -> RealArray:
    """Return `value` as a finite real array whose entries are all above zero."""
    array = as_real(value, name)
    if (array <= 0).any():
        raise InputError(f"{name} must be greater than zero, not {array.min():g}.")
    return array


def not_negative(value: Any, name: str) -> RealArray:
    """Return `value` as a finite real array with no entry below zero."""
    array = as_real(value, name)
    if (array < 0).any():
        raise InputError(f"{name} must be zero or more, not {array.min():g}.")
    return array


def single(array: NDArray[Any], name: str) -> Any:
    """Return a checked array as one Python number."""
    if array.ndim:
        raise InputError(f"{name} must be one number, not an array of shape {array.shape}.")
    return array.item()


def quotient(top: Any, bottom: Any, *, negligible: ArrayLike = 0.0) -> NDArray[Any]:
    """Return top/bottom, and +∞ at a pole: wherever |bottom| ≤ `negligible`, 0/0 included.

    `negligible` is the rounding error of `bottom`, which only the caller can know.
    """
    pole = abs(bottom) <= negligible
    return np.where(pole, np.inf, top / np.where(pole, 1, bottom))


def stack(rows: list[list[ArrayLike]]) -> ComplexArray:
    """Return matrices of shape (..., n, n) from rows of numbers or sweeps."""
    entries = np.broadcast_arrays(*(entry for row in rows for entry in row))
    return np.stack(entries, -1, dtype=complex).reshape(*entries[0].shape, len(rows), len(rows))


def unwrap_scalar(array: Any) -> Any:
    """Return a Python number for a zero-dimensional array: a scalar in gives a scalar out."""
    return np.asarray(array).item() if np.ndim(array) == 0 else array
