"""The per-meter matrices of a line, and the checks on them and on other arguments."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import ComplexArray, RealArray, as_real, not_negative, single
from ..._errors import InputError, InputWarning

MAX_CONDUCTORS = 256


def one_number(value: Any, name: str, *, zero: bool = False) -> float:
    """Return `value` as one positive number; `zero` allows zero too."""
    number = single(not_negative(value, name), name)
    if number == 0 and not zero:
        raise InputError(f"{name} must be greater than zero.")
    return number


def whole_number(value: Any, name: str, largest: int) -> int:
    """Return `value` as an integer from 0 to `largest`."""
    number = one_number(value, name, zero=True)
    if number > largest or not number.is_integer():
        raise InputError(f"{name} must be a whole number from 0 to {largest}, not {number:g}.")
    return int(number)


def positions(z: ArrayLike, length: float) -> RealArray:
    """Return `z` as distances from the near end that lie on the line."""
    place = as_real(z, "z")
    if (np.abs(place - length / 2) > length * (0.5 + 1e-9)).any():
        raise InputError(f"z must lie on the line, from 0 to {length:g} m.")
    return np.clip(place, 0, length)


def symmetric(value: ArrayLike, name: str, count: int | None = None) -> RealArray:
    """Return a real symmetric matrix, of `count` rows if that is given."""
    matrix = np.atleast_2d(as_real(value, name))
    rows = len(matrix)
    if matrix.shape != (rows, rows) or not 1 <= rows <= MAX_CONDUCTORS:
        raise InputError(
            f"{name} must be a square matrix with one row per conductor (1 to {MAX_CONDUCTORS}), "
            f"but its shape is {np.shape(value)}."
        )
    if count not in (None, rows):
        raise InputError(f"{name} is {rows}×{rows} but L is {count}×{count}. Make the sizes agree.")
    skew = np.abs(matrix - matrix.T)
    if skew.max() > 1e-6 * np.abs(matrix).max():
        i, j = divmod(int(skew.argmax()), rows)
        raise InputError(
            f"{name} is not symmetric: {name}[{i}, {j}] = {matrix[i, j]:.7g} but {name}[{j}, {i}] "
            f"= {matrix[j, i]:.7g}. The line is reciprocal, so give both the same value."
        )
    return (matrix + matrix.T) / 2


def loss_matrix(value: ArrayLike | None, name: str, count: int) -> RealArray:
    """Return R or G from nothing, one number, one number per conductor, or a matrix."""
    given = as_real(0 if value is None else value, name)
    if given.ndim < 2:
        given = np.diag(np.full(count, given) if given.ndim == 0 else given)
    return symmetric(given, name, count)


def require_definite(matrix: RealArray, name: str, *, semi: bool = False) -> None:
    """Refuse a matrix that would store negative energy, or with `semi` deliver power."""
    values = np.linalg.eigvalsh(matrix)
    floor = 1e-12 * np.abs(values).max()
    if values[0] < -floor if semi else values[0] <= floor:
        kind, harm = (
            ("semidefinite", "the line would generate power")
            if semi
            else ("definite", "some wave would store no energy, or less")
        )
        raise InputError(
            f"{name} is not positive {kind} (it has the eigenvalue {values[0]:.3g}), so {harm}. "
            "Check that the diagonal is positive and larger than the coupling terms."
        )


def require_maxwell(matrix: RealArray, name: str) -> None:
    """Refuse mutual values where a Maxwell matrix is wanted."""
    between = matrix[~np.eye(len(matrix), dtype=bool)]
    size = np.abs(matrix).max()
    if between.max(initial=0) <= 1e-9 * size:
        return
    kind = "conductances" if name == "G" else "capacitances"
    if between.min() >= 0 or between.max() > 0.05 * size:
        raise InputError(
            f"{name} has positive off-diagonal entries, as mutual {kind} do. Give the Maxwell "
            f"matrix, whose off-diagonals are zero or negative: mutual_to_maxwell({name})."
        )
    warnings.warn(
        f"{name} has a small positive off-diagonal entry ({between.max():.3g}), which an exact "
        "Maxwell matrix cannot have. It is used as given.",
        InputWarning,
        stacklevel=3,
    )


def swap_form(matrix: Any) -> Any:
    """Turn nodal matrices into branch values or back: the map is its own inverse."""
    return np.where(np.eye(matrix.shape[-1], dtype=bool), matrix.sum(-1, keepdims=True), 0 - matrix)


def mutual_to_maxwell(mutual: ArrayLike) -> RealArray:
    """Maxwell matrix from the capacitors of a schematic: Cᵢᵢ = Σⱼ cᵢⱼ and Cᵢⱼ = −cᵢⱼ.

    `mutual` has each conductor's capacitance to the reference on its diagonal, and the
    capacitances between conductors elsewhere. Any unit serves, and so do conductances.

    >>> mutual_to_maxwell([[108, 12], [12, 108]]).tolist()
    [[120.0, -12.0], [-12.0, 120.0]]
    """
    matrix = symmetric(mutual, "mutual")
    if matrix.min() < -1e-9 * np.abs(matrix).max():
        raise InputError(
            "mutual has a negative entry, which no capacitor has. "
            "If it is a Maxwell matrix already, use it as it is."
        )
    return swap_form(matrix)


def maxwell_to_mutual(maxwell: ArrayLike) -> RealArray:
    """Capacitors of a schematic from the matrix `maxwell`; undoes `mutual_to_maxwell`.

    >>> maxwell_to_mutual([[120, -12], [-12, 120]]).tolist()
    [[108.0, 12.0], [12.0, 108.0]]
    """
    matrix = symmetric(maxwell, "maxwell")
    require_maxwell(matrix, "maxwell")
    return swap_form(matrix)


def equal_groups(values: Any) -> list[Any]:
    """Indices of the eigenvalues that agree to 1e-8, one array per repeated value."""
    close = np.abs(values[:, None] - values) <= 1e-8 * np.abs(values)
    close |= close.T
    first = close.argmax(axis=1)
    # A chain of close values is one group, even if its ends are further apart.
    while ((lowest := np.where(close, first, len(first)).min(axis=1)) < first).any():
        first = lowest
    return [np.flatnonzero(first == i) for i in np.flatnonzero(np.bincount(first) > 1)]


class PerMeter:
    """Checked R, L, G and C, with the modes that L and C have alone.

    `voltage` and `current` hold those modes as real biorthonormal columns, fastest first.
    In that scale a mode's impedance equals its `slowness`, the inverse of its speed.
    """

    def __init__(
        self, L: RealArray, C: RealArray, R: RealArray, G: RealArray, loss_tangent: float
    ) -> None:
        for matrix, name in ((L, "L"), (C, "C"), (R, "R"), (G, "G")):
            require_definite(matrix, name, semi=name in "RG")
            matrix.flags.writeable = False
        self.L, self.C, self.R, self.G, self.loss_tangent = L, C, R, G, loss_tangent
        self.count = len(L)
        self.lossless = not (R.any() or G.any() or loss_tangent)
        self.typical_impedance = float(np.sqrt(L.trace() / C.trace()))

        factor = np.linalg.cholesky(C)
        squares, turn = np.linalg.eigh(factor.T @ L @ factor)
        for group in equal_groups(squares):
            # Any mix of equally fast modes is a mode. Taking the orthogonal patterns makes the
            # choice repeatable, and gives a symmetric pair its even and odd modes.
            patterns = factor @ turn[:, group]
            turn[:, group] = turn[:, group] @ np.linalg.eigh(patterns.T @ patterns)[1]
        self.slowness = np.sqrt(squares)
        self.voltage = np.linalg.solve(factor.T, turn)
        self.current = factor @ turn

    def series(self, s: Any) -> ComplexArray:
        """Z = R + sL at the complex frequencies s, which are jω for a steady sine."""
        return self.R + np.multiply.outer(s, self.L)

    def shunt(self, s: Any) -> ComplexArray:
        """Y = G + sC(1 − j tanδ)."""
        return self.G + np.multiply.outer(s * (1 - 1j * self.loss_tangent), self.C)

    def lossless_impedance(self) -> RealArray:
        """The characteristic impedance matrix that L and C have alone."""
        return (self.voltage * self.slowness) @ self.voltage.T
