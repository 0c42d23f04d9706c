"""Searches for a matched junction whose admittance matrix is sparse, and so needs few lines."""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from .._arrays import ComplexArray, RealArray
from .._errors import InputError
from .._numerics import root_between
from ._checks import as_number
from ._presets import PURCELL_ORDER, coupler_form, five_port_form
from ._symmetry import Symmetry
from ._synthesis import susceptance

# Dueñas Jiménez's thresholds for a reflection and a mutual susceptance that count as zero.
_MATCHED = 0.0005
_ABSENT = 0.002


class Hit(NamedTuple):
    """A junction that a search found: its S, its distinct eigenvalues, and B in Y = jB."""

    s: ComplexArray
    eigenvalues: ComplexArray
    susceptance: RealArray

    def __repr__(self) -> str:
        phases = np.angle(self.eigenvalues, deg=True).round(1) % 360
        row = self.susceptance[0].round(3) + 0.0
        return f"Hit(eigenphases {phases.tolist()}°, first row of B {row.tolist()})"


def search_eigenvalues(symmetry: Symmetry | str, *, step_deg: float | None = None) -> list[Hit]:
    """Return the matched junctions in which each port lacks a line to two or more others.

    `symmetry` is a Symmetry or its name. The search turns the eigenvalues of
    `Symmetry.matched` together, and solves for the angles at which a mutual entry of B is zero.

    With `step_deg`, 0.25 or more, it tries instead every triple of the five-port's eigenphases
    on that grid, and accepts |S11| ≤ 0.0005 and |Bik| < 0.002. A 1° grid finds nothing.

    >>> search_eigenvalues("five-port")[-1].susceptance[0].round(3).tolist()
    [-0.577, 1.155, 0.0, 0.0, 1.155]
    """
    symmetry = _as_symmetry(symmetry)
    if step_deg is None:
        candidates = np.concatenate([_zeros(symmetry, handedness) for handedness in (1, -1)])
    elif symmetry.name == "five-port":
        candidates = _matched_on_grid(_circle(step_deg))
    else:
        raise InputError("The grid search is for the five-port only. Leave out step_deg.")
    hits = _sparse(symmetry, candidates)
    return sorted(
        hits, key=lambda hit: (np.angle(hit.eigenvalues, deg=True) % 360).round(6).tolist()
    )


def search_entries(
    symmetry: Symmetry | str, *, step_deg: float = 1.0, offset_deg: float = 120.0
) -> list[Hit]:
    """Return the same junctions as `search_eigenvalues`, by stepping the phase ψ of an entry.

    `symmetry` is a Symmetry or its name. The five-port has β = ½∠ψ and δ = ½∠(ψ ± offset);
    the six-ports have P = ∠ψ/√3 and Q = ∠(ψ ± offset)/√3. ψ goes around by `step_deg`, 0.25 or
    more, first with the plus sign. Matrices that are not lossless are dropped, so an
    `offset_deg` other than 120 finds nothing.
    """
    symmetry = _as_symmetry(symmetry)
    turn = np.exp(1j * math.radians(as_number(offset_deg, "offset_deg")))
    if symmetry.name == "five-port":
        forms = [five_port_form(0.5, 0.5 * q) for q in (turn, turn.conjugate())]
    else:
        forms = [coupler_form(1, q) / math.sqrt(3) for q in (turn, turn.conjugate())]
    if symmetry.name == "purcell":
        forms = [form[np.ix_(PURCELL_ORDER, PURCELL_ORDER)] for form in forms]
    phasors = _circle(step_deg)
    return _sparse(
        symmetry, np.concatenate([np.outer(phasors, symmetry.eigenvalues(form)) for form in forms])
    )


def _as_symmetry(symmetry: Symmetry | str) -> Symmetry:
    return symmetry if isinstance(symmetry, Symmetry) else Symmetry(symmetry)


def _circle(step_deg: float) -> ComplexArray:
    step = as_number(step_deg, "step_deg", least=0.25)
    return np.exp(1j * np.radians(np.arange(0, 360 - 1e-9, step)))


def mutual_susceptances(symmetry: Symmetry, eigenvalues: ComplexArray) -> RealArray:
    """Return the mutual entries in B's first row. B has the eigenvalues −tan(ψ/2)."""
    return symmetry.s(-np.tan(np.angle(eigenvalues) / 2))[..., 0, 1:].real


def _zeros(symmetry: Symmetry, handedness: int) -> ComplexArray:
    """Return the matched eigenvalues wherever a mutual entry of B changes sign, poles included."""

    def entry(phase_deg: float, column: int) -> float:
        return mutual_susceptances(symmetry, symmetry.matched(phase_deg, handedness=handedness))[
            column
        ]

    grid = np.arange(361) + 0.25
    negative = mutual_susceptances(symmetry, symmetry.matched(grid, handedness=handedness)) < 0
    roots = {}
    for k, column in np.argwhere(negative[:-1] != negative[1:]):
        root = root_between(partial(entry, column=column), grid[k], grid[k + 1], tolerance=1e-13)
        roots[round(root, 6)] = root
    return symmetry.matched(list(roots.values()), handedness=handedness)


def _matched_on_grid(phasors: ComplexArray) -> ComplexArray:
    """Return every triple of `phasors` with |s1 + 2s2 + 2s3|/5 small enough to be a match."""
    s2, s3 = np.meshgrid(phasors, phasors)
    rest = 2 * (s2 + s3)
    # A unit s1 can only cancel a sum whose size is nearly 1.
    near = abs(abs(rest) - 1) <= 5 * _MATCHED
    pair, first = np.nonzero(abs(rest[near][:, None] + phasors) <= 5 * _MATCHED)
    return np.column_stack([phasors[first], s2[near][pair], s3[near][pair]])


def _sparse(symmetry: Symmetry, candidates: ComplexArray) -> list[Hit]:
    """Keep the lossless candidates whose Y exists and lacks two mutual entries in each row."""
    usable = (abs(abs(candidates) - 1) < 1e-9) & (abs(candidates + 1) > 1e-5)
    candidates = candidates[usable.all(axis=1)]
    sparse = (abs(mutual_susceptances(symmetry, candidates)) < _ABSENT).sum(axis=1) >= 2
    return [
        Hit(s, values, susceptance(s))
        for values, s in zip(candidates[sparse], symmetry.s(candidates[sparse]), strict=True)
    ]
