"""Symmetry operations, and the eigenvectors that they force on S."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import ComplexArray, RealArray, as_complex, as_real
from .._errors import InputError
from ._checks import TYPED, as_choice, as_matrices, as_number
from ._presets import PURCELL_ORDER

# An operation is stored as the port, counted from 0, to which each port goes.
Permutation = tuple[int, ...]


class Symmetry:
    """The symmetry of a junction, and the S matrices that it allows: S = U·diag(s)·Uᵀ.

    The symmetry fixes the real orthonormal `basis` U, and leaves only the eigenvalues free.
    Each is the reflection seen under one symmetric drive. `name` is one of:

    - "five-port": a ring or star. s1 is for all ports in phase; s2 and s3, both double, are for
      steps of 72° and 144°.
    - "coupler": a prism with triangles 1-2-3 and 4-5-6. With each triangle's ports in phase, s1
      is for the two triangles in phase and s2 for them opposed. s3 and s4, both double, are
      the same with steps of 120° around each triangle.
    - "purcell": the coupler's ports in the order 1, 4, 2, 5, 3, 6, and no mirror. Its rotations
      leave five free entries; the four eigenvalues are a model that also assumes S14 = S16.

    >>> five = Symmetry("five-port")
    >>> abs(five.s(five.matched(240))[0]).round(3).tolist()
    [0.0, 0.5, 0.5, 0.5, 0.5]
    """

    def __init__(self, name: str) -> None:
        self._name = as_choice(name, "name", ("five-port", "coupler", "purcell"))
        self._moves = _operations(name)
        self._basis, self._modes = _basis(name)
        groups = [self._basis[:, self._modes == k] for k in range(self._modes.max() + 1)]
        self._projectors = np.array([columns @ columns.T for columns in groups])

    @property
    def name(self) -> str:
        """The name that the symmetry was built from."""
        return self._name

    @property
    def ports(self) -> int:
        """The number of ports."""
        return len(self._basis)

    @property
    def operations(self) -> dict[str, RealArray]:
        """Every operation by name, as the permutation matrix P for which PS = SP.

        Five-port: I, rotations R to R4 (port n to n + m) and mirrors F1 to F5 (n to 2i − n).
        Six-ports: I, rotations M and M2, and half turns R1 to R3 about the three rungs'
        midpoints. The coupler adds mirrors F1 to F3, the mirror H between its triangles, HM
        and HM2.
        """
        return {name: np.eye(self.ports)[:, list(move)] for name, move in self._moves.items()}

    def product(self, second: str, first: str) -> str:
        """Return the name of the operation that equals `first` followed by `second`.

        >>> Symmetry("five-port").product("R", "F1")
        'F4'
        """
        names = {move: name for name, move in self._moves.items()}
        then = self._moves[as_choice(second, "second", self._moves)]
        return names[_after(then, self._moves[as_choice(first, "first", self._moves)])]

    @property
    def pattern(self) -> NDArray[np.int64]:
        """A matrix of labels 0, 1, 2 … in which entries that must be equal share a label.

        It follows from the operations and from reciprocity.
        """
        own = np.arange(self.ports**2).reshape(self.ports, self.ports)
        own = np.minimum(own, own.T)
        lowest = np.min([own[np.ix_(move, move)] for move in self._moves.values()], axis=0)
        return np.searchsorted(np.unique(lowest), lowest)

    @property
    def basis(self) -> RealArray:
        """U, whose columns are the symmetric drives: the eigenvectors of S, Y and Z."""
        return self._basis.copy()

    @property
    def modes(self) -> tuple[int, ...]:
        """For each column of `basis`, the index of its eigenvalue: 0 for s1, and so on."""
        return tuple(self._modes.tolist())

    def s(self, eigenvalues: ArrayLike) -> ComplexArray:
        """Return S from the distinct `eigenvalues`, (s1, s2, s3) or (s1, s2, s3, s4).

        They lie along the last axis. S is lossless when all have magnitude 1.
        """
        values = as_complex(eigenvalues, "eigenvalues")
        count = len(self._projectors)
        if values.shape[-1:] != (count,):
            raise InputError(
                f"The {self._name} junction has {count} distinct eigenvalues, but eigenvalues "
                f"has shape {values.shape}. Give a double eigenvalue once."
            )
        return np.tensordot(values, self._projectors, 1)

    def eigenvalues(self, s: ArrayLike) -> ComplexArray:
        """Return the distinct eigenvalues of `s`, shape (..., n, n): the inverse of `s()`.

        A matrix that departs from this symmetry by more than 0.01 in any entry is refused.
        """
        matrix = as_matrices(s)
        if matrix.shape[-1] != self.ports:
            raise InputError(
                f"The {self._name} junction has {self.ports} ports, but s has {matrix.shape[-1]}."
            )
        values = np.einsum("...ik,mik->...m", matrix, self._projectors) / np.bincount(self._modes)
        error = abs(self.s(values) - matrix).max()
        if error > TYPED:
            raise InputError(
                f"s does not have the {self._name} form: entries that should be equal are "
                f"{error:.2g} from their mean. Check the order of the ports."
            )
        return values

    def matched(self, phase_deg: ArrayLike, *, handedness: int = 1) -> ComplexArray:
        """Return the eigenvalues of a lossless, matched junction that splits power equally.

        Only `phase_deg`, the angle ψ of s1, and the `handedness` h = ±1 are free. The
        five-port has s2 and s3 at ψ ± h·acos(−¼). The six-ports have s3 at ψ + h·120°, with
        s2 = −s1 and s4 = −s3.
        """
        if as_number(handedness, "handedness") not in (1, -1):
            raise InputError(f"handedness must be 1 or -1, not {handedness}.")
        if self._name == "five-port":
            offsets = math.acos(-1 / 4) * np.array([0, 1, -1])
        else:
            offsets = np.radians([0, 180, 120, 300])
        phase = np.radians(as_real(phase_deg, "phase_deg"))
        return np.exp(1j * (phase[..., None] + handedness * offsets))

    def __repr__(self) -> str:
        return f'Symmetry("{self._name}")'


def _after(second: Permutation, first: Permutation) -> Permutation:
    return tuple(second[port] for port in first)


def _operations(name: str) -> dict[str, Permutation]:
    if name == "five-port":
        turns = ("I", "R", "R2", "R3", "R4")
        moves = {turn: tuple((n + m) % 5 for n in range(5)) for m, turn in enumerate(turns)}
        return moves | {f"F{i + 1}": tuple((2 * i - n) % 5 for n in range(5)) for i in range(5)}

    def prism(sign: int, shift: int, swap: int) -> Permutation:
        return tuple((sign * n + shift) % 3 + 3 * (n // 3 ^ swap) for n in range(6))

    moves = {turn: prism(1, m, 0) for m, turn in enumerate(("I", "M", "M2"))}
    moves |= {f"R{i + 1}": prism(-1, 2 * i, 1) for i in range(3)}
    if name == "purcell":
        return {
            label: tuple(PURCELL_ORDER.index(move[port]) for port in PURCELL_ORDER)
            for label, move in moves.items()
        }
    moves |= {f"F{i + 1}": prism(-1, 2 * i, 0) for i in range(3)}
    return moves | {turn: prism(1, m, 1) for m, turn in enumerate(("H", "HM", "HM2"))}


def _ring_basis(n: int) -> RealArray:
    """Return the standing waves on a ring of n ports, n odd: a constant, cosines, then sines."""
    k = np.arange(n)
    angle = 2 * np.pi / n * np.outer(k, np.minimum(k, n - k))
    waves = np.where(2 * k < n, np.cos(angle), np.sin(angle))
    return waves / np.linalg.norm(waves, axis=0)


def _basis(name: str) -> tuple[RealArray, NDArray[np.int64]]:
    """Return U and the index of each column's eigenvalue."""
    if name == "five-port":
        return _ring_basis(5), np.array([0, 1, 2, 2, 1])
    triangle = _ring_basis(3)
    both = np.block([[triangle, triangle], [triangle, -triangle]]) / math.sqrt(2)
    basis = both[:, [0, 3, 1, 2, 4, 5]] + 0.0
    return basis[PURCELL_ORDER] if name == "purcell" else basis, np.array([0, 1, 2, 2, 3, 3])
