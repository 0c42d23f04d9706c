"""Inverses and products of many small matrices, with a test for singularity."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import ComplexArray, RealArray
from .._errors import InputError

ROUNDING = 1e-13
TRUST = 1e-4  # the least product of relative pivots that needs no second look
CHUNK = 2048  # points eliminated together, few enough to stay in the processor's cache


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
    result: Any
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


def _eliminate(matrix: ComplexArray, a: Any, b: Any, c: Any, d: Any) -> tuple[Any, Any]:
    """Return (A + B·M)(C + D·M)⁻¹ with frequency as the last axis, and where it can be trusted.

    Column operations turn C + D·M into I, for all frequencies at once and so without pivoting.
    Pivots that are large against `scale` bound both the rounding error and the inverse's size.
    """
    matrix = matrix.transpose(1, 2, 0).copy()
    n = len(matrix)
    work = np.empty((2 * n, *matrix.shape[1:]), complex)
    np.multiply(d[:, None], matrix, out=work[:n])
    np.multiply(b[:, None], matrix, out=work[n:])
    scale = np.sqrt((abs(work[:n]) ** 2).sum(axis=(0, 1))) + np.linalg.norm(c, axis=0)
    for k in range(n):
        work[k, k] += c[k]
        work[n + k, k] += a[k]
    margin = 1
    for k in range(n):
        margin = margin * np.minimum(abs(work[k, k]) / scale, 1)
        column = work[k + 1 :, k]
        column *= 1 / work[k, k]
        for j in range(n):
            if j != k:
                work[k + 1 :, j] -= column * work[k, j]
    return work[n:], margin > TRUST


def _invert(matrix: ComplexArray, a: Any, b: Any, c: Any, d: Any) -> tuple[Any, Any]:
    """Do as `_eliminate` with half the work, as B/D + (A − B·C/D)(C/D + M)⁻¹/D.

    The two terms would cancel if D were small, so this suits only Z and Y, where it never is.
    """
    shift = c / d
    parts = np.ascontiguousarray(matrix).reshape(len(matrix), -1).view(float)
    scale = np.sqrt(np.einsum("ij,ij->i", parts, parts)) + np.linalg.norm(shift, axis=0)
    work, per_square = matrix.transpose(1, 2, 0).copy(), 1 / scale**2
    margin, term = np.ones_like(scale), np.empty_like(work[0])
    for k, row in enumerate(work):
        pivot = (row[k] + shift[k]).conj()
        square = pivot.real**2 + pivot.imag**2
        margin *= np.minimum(square * per_square, 1)
        pivot *= 1 / square
        row[k] = 1
        row *= pivot
        for i, other in enumerate(work):
            if i != k:
                np.multiply(row, other[k], out=term)
                other[k] = 0
                other -= term
    work *= (a - b * shift)[:, None] / d
    for k, entry in enumerate(b / d):
        work[k, k] += entry
    return work, margin > TRUST**2


def _solve(
    matrix: ComplexArray, diagonals: list[Any], tolerance: float
) -> tuple[ComplexArray, NDArray[np.bool_]]:
    """Return (A + B·M)(C + D·M)⁻¹ by LAPACK, and where it does not exist."""
    identity = np.eye(matrix.shape[-1])
    a, b, c, d = (diagonal[..., None] for diagonal in diagonals)
    scaled = d * matrix
    bottom, singular = try_inverse(c * identity + scaled, size(c) + size(scaled), tolerance)
    return (a * identity + b * matrix) @ bottom, singular


def _solve_sweep(
    matrix: ComplexArray, diagonals: list[Any], tolerance: float, immittance: bool
) -> tuple[ComplexArray, NDArray[np.bool_]]:
    """Do as `_solve` for a long sweep, where LAPACK's cost per matrix would dominate."""
    points, ports = matrix.shape[:-1]
    result, trusted = np.empty(matrix.shape, complex), np.empty(points, bool)
    constant = all(diagonal.size == ports and diagonal.shape[-1] == ports for diagonal in diagonals)
    diagonals = [np.broadcast_to(diagonal, (points, ports)) for diagonal in diagonals]
    for start in range(0, points, CHUNK):
        part = slice(start, start + CHUNK)
        columns = (diagonal[slice(1) if constant else part].T for diagonal in diagonals)
        fraction, trusted[part] = (_invert if immittance else _eliminate)(matrix[part], *columns)
        result[part] = fraction.transpose(2, 0, 1)
    singular, doubt = np.zeros(len(matrix), bool), np.flatnonzero(~trusted)
    if doubt.size:
        rest = [diagonal[doubt] for diagonal in diagonals]
        result[doubt], singular[doubt] = _solve(matrix[doubt], rest, tolerance)
    return result, singular


def matrix_fraction(
    matrix: ComplexArray,
    top: tuple[Any, Any],
    bottom: tuple[Any, Any],
    message: str,
    tolerance: float = ROUNDING,
    *,
    immittance: bool = False,
) -> ComplexArray:
    """Return (A + B·M)(C + D·M)⁻¹, where `top` = (A, B) and `bottom` = (C, D) are diagonals.

    `immittance` says that M is Z or Y, for which there is a quicker way.
    """
    diagonals = [*top, *bottom]
    shape = np.broadcast_shapes(matrix.shape[:-1], *(diagonal.shape for diagonal in diagonals))
    matrix = np.broadcast_to(matrix, (*shape, shape[-1]))
    long_sweep = len(shape) == 2 and shape[0] >= 100 and shape[1] <= 4
    with np.errstate(all="ignore"):
        if long_sweep:
            result, singular = _solve_sweep(matrix, diagonals, tolerance, immittance)
        else:
            result, singular = _solve(matrix, diagonals, tolerance)
    refuse(singular, message)
    return result
