"""Inverses and products of many small matrices, with a test for singularity."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import ComplexArray, RealArray
from .._errors import InputError

ROUNDING = 1e-13


def size(matrix: ComplexArray) -> RealArray:
    """Return the Frobenius norm of each matrix."""
    return np.sqrt((matrix.real**2 + matrix.imag**2).sum(axis=(-2, -1)))


def try_inverse(
    matrix: ComplexArray, scale: Any, tolerance: float = ROUNDING
) -> tuple[ComplexArray, NDArray[np.bool_]]:
    """Return the inverses, and which matrices lie within `tolerance`·`scale` of a singular one.

    `scale` is the size of the terms that were added to make the matrix. A condition number
    alone would miss the case where they cancel completely, as in 1 − S11 for an open circuit.
    """
    with np.errstate(all="ignore"):
        try:
            result = np.linalg.inv(matrix)
        except np.linalg.LinAlgError:
            exact = (np.linalg.slogdet(matrix).sign == 0)[..., None, None]
            result = np.linalg.inv(np.where(exact, np.eye(matrix.shape[-1]), matrix))
            result = np.where(exact, np.inf, result)
        return result, ~(size(result) * scale * tolerance < 1)


def inverse(
    matrix: ComplexArray, scale: Any, message: str, tolerance: float = ROUNDING
) -> ComplexArray:
    """Return the inverses, or raise `message` with its {where} filled in."""
    result, singular = try_inverse(matrix, scale, tolerance)
    refuse(singular, message)
    return result


def refuse(bad: Any, message: str) -> None:
    """Raise `message` if any point of a sweep is bad, saying which at its {where}."""
    if not np.any(bad):
        return
    where = ""
    if np.size(bad) > 1:
        first = ", ".join(str(index) for index in np.argwhere(bad)[0])
        where = f" at {np.count_nonzero(bad)} of {np.size(bad)} points (first at index {first})"
    raise InputError(message.format(where=where))


def matrix_fraction(
    matrix: ComplexArray,
    top: tuple[Any, Any],
    bottom: tuple[Any, Any],
    message: str,
    tolerance: float = ROUNDING,
) -> ComplexArray:
    """Return (A + B·M)(C + D·M)⁻¹, where `top` = (A, B) and `bottom` = (C, D) are diagonals."""
    identity = np.eye(matrix.shape[-1])
    a, b, c, d = (np.asarray(diagonal)[..., None] for diagonal in (*top, *bottom))
    scaled = d * matrix
    scale = size(c * identity) + size(scaled)
    return (a * identity + b * matrix) @ inverse(c * identity + scaled, scale, message, tolerance)
