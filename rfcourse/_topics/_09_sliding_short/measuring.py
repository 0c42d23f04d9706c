"""The sliding-short explorer's scene while the two-port is still to be found."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rfcourse.explore.authoring import Dot, Mark, Panel, Readout, Scene, fmt, smith_chart
from rfcourse.measure import SeededNoise
from rfcourse.networks import input_reflection

from ..common import RealArray
from . import bench
from .analysis import (
    NAMES,
    Analysis,
    Terms,
    analyze,
    errors_panel,
    hidden_two_port,
    input_marks,
    load_marks,
    matrix,
    terms,
)
from .readings import Table

_MOST_STOPS = 8
#: The error circles are first-order. They fail once S12·S21 is less sure than this share of itself.
_MOST_RELATIVE_ERROR = 0.25


@dataclass(frozen=True)
class Shown:
    """Which reductions of the readings are drawn."""

    circle: bool
    chords: bool
    fit: bool


@dataclass(frozen=True)
class Simulation:
    """A hidden two-port, read with an rms error of `noise`."""

    seed: int
    noise: float
    reveal: bool

    def meter(self, short: bench.Short) -> complex:
        """What the reflectometer shows while the short stands there."""
        error = SeededNoise(self.seed, "meter", short.position).complex_normal(1)[0] / math.sqrt(2)
        return input_reflection(matrix(hidden_two_port(self.seed)), short.load) + self.noise * error


@lru_cache(maxsize=8)
def _simulated(seed: int, loads: tuple[complex, ...], noise: float) -> Analysis:
    errors = noise / math.sqrt(2) * SeededNoise(seed, "readings").complex_normal(len(loads))
    seen = input_reflection(matrix(hidden_two_port(seed)), loads) + errors
    return analyze(loads, tuple(seen.tolist()), noise)


@lru_cache(maxsize=8)
def _lacking_opposites(loads: tuple[complex, ...]) -> tuple[complex, ...]:
    return tuple(
        -load for load in loads[-_MOST_STOPS:] if abs(np.add(loads, load)).min() > 0.02 * abs(load)
    )


def scene(
    short: bench.Short,
    source: Simulation | Table,
    positions: tuple[float, ...],
    f: float | None,
    shown: Shown,
) -> Scene:
    """The bench, the readings that `source` gives at `f`, and what is found from them."""
    taken_at, analysis = _analysis(short, source, positions, f)
    readouts = bench.position_readouts(short)
    marks = list(input_marks(analysis, shown.circle, shown.chords, shown.fit))
    loads = list(load_marks(analysis, shown.chords))
    truth = None
    if isinstance(source, Simulation):
        seen = source.meter(short)
        marks.append(Dot(seen, "input", label="Γ_{in}", size=6.5, hollow=True))
        readouts.append(Readout("gamma_in", "Γ_{in}", seen, fmt.polar, "input"))
        if source.reveal:
            truth = hidden_two_port(source.seed)
            marks.append(Dot(truth[0], "red", shape="cross", size=6, label="truth", side="w"))
        # The short clicks into place opposite each of the latest readings that has no partner.
        if stops := _lacking_opposites(analysis.loads):
            loads.append(Dot(np.array(stops), "load", hollow=True))
    else:
        stops = analysis.loads[:_MOST_STOPS]
        if shown.fit and analysis.fit:
            seen = input_reflection(matrix(terms(analysis.fit)), short.load)
            marks.append(Dot(seen, "input", label="predicted", size=6.5, hollow=True))
    if f is not None:
        readouts.append(Readout("f", "f", f, fmt.engineering(f, "Hz", 5)))
    panels = [
        _bench(short, taken_at, stops),
        smith_chart(
            "input", marks, include=analysis.seen, labels=False, title="Readings of Γ_{in}", row=1
        ),
        *([errors_panel(analysis, shown.chords, truth)] if shown.fit else []),
        bench.load_chart([*loads, bench.load_handle(short, stops)]),
    ]
    readouts += _estimates(analysis, shown, truth)
    return Scene(panels, readouts, _note(analysis, shown, isinstance(source, Simulation)))


def _analysis(
    short: bench.Short, source: Simulation | Table, positions: tuple[float, ...], f: float | None
) -> tuple[RealArray, Analysis]:
    """Where the readings were taken, and what they give."""
    if isinstance(source, Simulation):
        taken_at = np.array(positions)
        return taken_at, _simulated(
            source.seed, tuple(short.loads(taken_at).tolist()), source.noise
        )
    taken_at, seen = source.at(f, positions)
    return taken_at, analyze(tuple(short.loads(taken_at).tolist()), tuple(seen.tolist()), None)


def _bench(short: bench.Short, taken_at: RealArray, stops: tuple[complex, ...]) -> Panel:
    """The bench, with a dot for each reading. The short clicks where it gives the loads `stops`."""
    span = max(short.wavelength, taken_at.max(initial=0))
    used = [bench.place(x, span) - 0.32j for x in taken_at if x >= 0]
    dots: list[Mark] = [Dot(np.array(used), "input", size=3)] if used else []
    first = -np.angle(np.negative(stops)) / (4 * np.pi) % 0.5 * short.wavelength
    return bench.with_short(short, "?", dots, span, [*first, *(first + short.wavelength / 2)])


def _estimates(analysis: Analysis, shown: Shown, truth: Terms | None) -> list[Readout]:
    found = []
    if shown.chords and analysis.construction:
        found.append(("deschamps_", "Deschamps ", terms(analysis.construction)))
    if shown.fit and analysis.fit:
        found.append(("", "fitted ", terms(analysis.fit)))
    if truth:
        found.append(("true_", "true ", truth))
    colors = {"deschamps_": "purple", "": "ink", "true_": "red"}
    readouts = [
        Readout(key + name, words + label, value, fmt.polar, colors[key])
        for key, words, values in found
        for (name, label), value in zip(NAMES.items(), values, strict=True)
    ]
    if shown.fit and analysis.fit:
        rms = float(np.sqrt(np.mean(abs(analysis.fit.residuals) ** 2)))
        readouts.append(Readout("residual", "rms residual", rms, fmt.number(rms, 4)))
    return readouts


def _note(analysis: Analysis, shown: Shown, simulated: bool) -> str:
    if simulated and not analysis.seen:
        return "The two-port is hidden, and its readings simulated. Slide the short; take some."
    if analysis.fit is None:
        return analysis.no_fit
    if not simulated and np.abs(analysis.fit.s22) > 1:
        return (
            "The fit has |S_{22}| > 1, which no passive two-port has. Check λ_{g}, and that "
            "position grows away from port 2."
        )
    if shown.chords and analysis.construction is None:
        return analysis.no_construction
    errors = analysis.fit.uncertainty
    if (
        shown.fit
        and errors is not None
        and errors[2] > _MOST_RELATIVE_ERROR * np.abs(analysis.fit.s12s21)
    ):
        return (
            "These readings hardly fix the two-port, and the true errors may be much larger than "
            "those shown. Spread the readings farther round the chart."
        )
    if shown.fit and not simulated and analysis.doubtful:
        return (
            "Small errors in these readings can move the fit far. Spread them round the chart, "
            "and check λ_{g}."
        )
    if shown.fit and not simulated:
        if errors is None:
            return "Three readings always fit exactly. Take a fourth, to learn the errors."
        return (
            "Only the product S_{12}S_{21} is found. The circles are one and two rms errors, "
            "judged from the residuals, with the loads taken as exact."
        )
    if shown.fit:
        return (
            "Only the product S_{12}S_{21} is found. A solid error circle holds the truth "
            "about 63% of the time, a dotted one 98%."
        )
    if shown.chords:
        return "The chords cross at X. S_{11} lies between X and the circle's center."
    return f"{len(analysis.seen)} readings. Where among them is S_{{11}}?"
