"""Least-squares explanations of a sweep: resonances, or echoes, behind a cable.

A position u runs from −½ to ½ across the sweep, and a delay is counted in turns across it. Each
model is a sum of columns, whose complex weights are solved for exactly at every step of a search.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._arrays import ComplexArray, RealArray
from .._numerics import minimize_squares

#: The coarse search for a resonance averages a longer sweep down to this many points.
_COARSE_POINTS = 256
#: A resonance itself adds up to a turn, so the cable's is sought this far from the strongest echo.
_NEARBY_TURNS = np.arange(-16, 17) / 8


class Solution(NamedTuple):
    """A model's nonlinear parameters `x`, its columns' `weights`, and what it leaves over."""

    x: RealArray
    weights: ComplexArray
    residuals: ComplexArray

    @property
    def misfit(self) -> float:
        """The sum of the squared residuals."""
        return float(np.vdot(self.residuals, self.residuals).real)

    def with_less_leakage(self, share: float) -> RealArray:
        """Return x with the delay that takes away that `share` of a peak's in-phase leakage.

        To first order, a change of delay does nothing else to a peak.
        """
        (a, b), (turns, *rest) = self.weights[:2], self.x
        return np.array([turns - share * (a / b).real / (2 * np.pi * rest[-1]), *rest])


@dataclass(frozen=True, eq=False)
class Sweep:
    """Readings `s` at the positions `u`. The frequency is (`u` + `middle`) spans.

    A model of resonances has x = (turns, slope, center, half width, center, half width, …). The
    slope is the cable's change of loss, in nepers. A negative width circles counterclockwise.
    With `bypass`, a model also has a constant that does not go through the cable.
    """

    u: RealArray
    s: ComplexArray
    middle: float
    sloped: bool
    bypass: bool = False

    def columns(self, x: RealArray, u: RealArray | None = None) -> ComplexArray:
        """Return a row for the background, one for each resonance, and one for any bypass."""
        u = self.u if u is None else u
        cable = np.exp((np.clip(x[1], -20, 20) - 2j * np.pi * x[0]) * u)
        rows = [cable, *(cable * self._shape(u, *pole) for pole in x[2:].reshape(-1, 2))]
        return np.array([*rows, np.ones_like(cable)] if self.bypass else rows)

    def _shape(
        self, u: RealArray, center: float | RealArray, width: float | RealArray
    ) -> ComplexArray:
        """Return 1/(1 + jQ(f/f0 − f0/f)), in a form that is finite at f = 0."""
        top = width * (u + self.middle)
        return np.asarray(top / (top + 0.5j * (u - center) * (u + center + 2 * self.middle)))

    def polish(self, start: RealArray, *, hold_delay: bool = False) -> Solution:
        """Return the best model of resonances near `start`."""
        steps = np.array([not hold_delay, self.sloped, *np.repeat(abs(start[3::2]), 2)])
        return self._descend(self.columns, start, steps)

    def _descend(
        self, columns: Callable[[RealArray], ComplexArray], start: RealArray, steps: RealArray
    ) -> Solution:
        """Minimize the misfit over those parameters whose typical step is not zero."""
        moves = np.diag(steps)[steps != 0]

        def solve(z: RealArray) -> Solution:
            x = start + z @ moves
            rows = columns(x)
            conjugate = rows.conj()
            gram = conjugate @ rows.T
            gram.flat[:: len(gram) + 1] *= 1 + 1e-14  # Two columns may come to coincide.
            gram.flat[:: len(gram) + 1] += 1e-200
            weights = np.asarray(np.linalg.solve(gram, conjugate @ self.s), complex)
            return Solution(x, weights, self.s - weights @ rows)

        with np.errstate(all="ignore"):
            z, _ = minimize_squares(
                lambda z: solve(z).residuals.view(float),
                np.zeros(len(moves)),
                x_tolerance=1e-9,
                sum_tolerance=1e-3 / len(self.u),
                most_steps=40,
            )
            return solve(z)

    def _spectrum(self, values: ComplexArray) -> tuple[RealArray, ComplexArray]:
        """Return delays, mostly positive, and Σ values·exp(j2π·turns·u) for each."""
        reach = min(1 / np.median(np.diff(np.unique(self.u))), 16 * len(self.u), 2**16)
        cells = 8 * round(reach)  # An even sweep falls on this grid exactly.
        grid = np.zeros(4 * cells, complex)
        np.add.at(grid, np.rint((self.u + 0.5) * cells).astype(int), values)
        quarters = np.arange(-cells // 8, 3 * cells // 8)
        return quarters / 4, np.fft.fft(grid)[-quarters] * np.exp(-0.25j * np.pi * quarters)

    def echoes(self, known: Solution | None = None) -> Solution:
        """Return the best sum of pure delays, one more than `known` has.

        Its x is (turns, slope, turns, turns, …). A lone echo keeps a slope of zero.
        """

        def columns(x: RealArray) -> ComplexArray:
            rates = np.clip(x[1], -20, 20) - 2j * np.pi * np.delete(x, 1)
            return np.asarray(np.exp(np.outer(rates, self.u)))

        turns, sums = self._spectrum(self.s if known is None else known.residuals)
        strongest = turns[abs(sums).argmax()] + 0.01
        if known is None:
            return self._descend(columns, np.array([strongest, 0]), np.array([1.0, 0]))
        # An echo within a turn of the first makes no peak of its own.
        starts = [np.append(known.x, t) for t in (strongest, known.x[0] - 0.4, known.x[0] + 0.4)]
        found = [self._descend(columns, x, np.ones(len(x))) for x in starts]
        return min(found, key=lambda each: each.misfit)

    def smooth(self, turns: float) -> Solution:
        """Return the best parabola behind a cable whose delay is near `turns`."""
        powers = self.u ** np.arange(3)[:, None]
        return self._descend(
            lambda x: powers * np.exp(-2j * np.pi * x[0] * self.u), np.array([turns]), np.ones(1)
        )

    def resonances(self, turns: float, known: Solution | None = None) -> list[Solution]:
        """Return models with one more resonance than `known`, best first, from several starts."""
        kept = np.zeros(0) if known is None else known.x[2:]
        found = [self.polish(start) for start in self._starts(turns, kept)]
        best = min(found, key=lambda each: each.misfit)
        found += [self.polish(start) for start in self._other_delays(best)]
        if not self.sloped and known is None:  # A peak has a rival with the opposite leakage.
            found.append(self.polish(best.with_less_leakage(2)))
        return sorted(found, key=lambda each: each.misfit)

    def _starts(self, turns: float, kept: RealArray) -> list[RealArray]:
        """Try a grid of delays, centers and widths, and return the bottom of each good valley."""
        edges = np.unique(np.linspace(0, len(self.u), _COARSE_POINTS + 1).astype(int))
        u, s = (
            np.add.reduceat(values, edges[:-1]) / np.diff(edges)
            for values in (self.u, self.s * np.exp(2j * np.pi * turns * self.u))
        )
        centers, widths = _grid(u, lowest=-self.middle)
        shapes = self._shape(u, centers[:, None], widths[:, None])
        shapes = np.concatenate([shapes, shapes.conj()])
        centers, widths = np.tile(centers, 2), np.concatenate([widths, -widths])

        basis = np.linalg.qr(self.columns(np.array([0, 0, *kept]), u)[: 1 + len(kept) // 2].T)[0]
        left = s[:, None] * np.exp(2j * np.pi * np.outer(u, _NEARBY_TURNS))
        left -= basis @ (basis.conj().T @ left)
        sizes = (abs(shapes) ** 2).sum(axis=1) - (abs(shapes @ basis.conj()) ** 2).sum(axis=1)
        gains = abs(shapes @ left.conj()) ** 2 / np.maximum(sizes, 1e-9)[:, None]
        misfits = (abs(left) ** 2).sum(axis=0) - gains.max(axis=0)
        poles = gains.argmax(axis=0)
        return [
            np.array([turns + _NEARBY_TURNS[k], 0, *kept, centers[poles[k]], widths[poles[k]]])
            for k in _valleys(misfits)[:3]
        ]

    def _other_delays(self, best: Solution) -> list[RealArray]:
        """Return starts with the same resonances, at the other delays that suit them best."""
        basis = np.linalg.qr(self.columns(np.array([0, *best.x[1:]]))[: len(best.x) // 2].T)[0]
        spectra = [self._spectrum(self.s * column.conj()) for column in basis.T]
        explained = np.sum([abs(sums) ** 2 for _, sums in spectra], axis=0)
        turns = spectra[0][0][_valleys(-explained)[:2]]
        return [np.array([t, *best.x[1:]]) for t in turns if abs(t - best.x[0]) > 0.25]

    def along_delay(self, best: Solution, step: float, rise: float) -> list[Solution]:
        """Return the best models at delays on both sides, until the misfit is up by `rise`."""
        found = []
        for way in (-step, step):
            last = best
            for distance in 1.6 ** np.arange(12):
                start = np.array([best.x[0] + way * distance, *last.x[1:]])
                last = self.polish(start, hold_delay=True)
                found.append(last)
                if last.misfit > best.misfit + rise:
                    break
        return found


def _grid(u: RealArray, lowest: float) -> tuple[RealArray, RealArray]:
    """Return centers above `lowest`, and half widths, of every size that `u` could show."""
    spacing = np.gradient(u)
    centers, widths = [], []
    for width in 0.5 ** np.arange(1, 22):
        cells = np.unique(np.rint(u[spacing < 3 * width] / width))
        cells = cells[cells * width > lowest]
        centers.append(cells * width)
        widths.append(np.full(len(cells), width))
    return np.concatenate(centers), np.concatenate(widths)


def _valleys(values: RealArray) -> list[int]:
    """Return the indices of the local minima, lowest first."""
    padded = np.concatenate([[np.inf], values, [np.inf]])
    low = np.flatnonzero((values <= padded[:-2]) & (values <= padded[2:]))
    return list(low[np.argsort(values[low])])
