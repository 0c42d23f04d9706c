"""Argument checks and array types shared by the mathematics."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

ComplexArray = NDArray[np.complex128]
RealArray = NDArray[np.float64]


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


def unwrap_scalar(array: Any) -> Any:
    """Return a Python number for a zero-dimensional array: a scalar in gives a scalar out."""
    return np.asarray(array).item() if np.ndim(array) == 0 else array
