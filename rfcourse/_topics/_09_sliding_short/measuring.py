"""The sliding-short explorer's scene while the two-port is still to be found."""

import math
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from rfcourse.explore.authoring import Dot, Mark, Readout, Scene, fmt, smith_chart
from rfcourse.measure import SeededNoise
from rfcourse.networks import input_reflection

from . import analysis as reduction, bench
from .analysis import NAMES, Analysis, Terms

if TYPE_CHECKING:
    from .explore_sliding_short import SlidingShort

_MOST_STOPS = 8
#: The error circles are first-order. They fail once S12·S21 is less sure than this share of itself.
_MOST_RELATIVE_ERROR = 0.25


@lru_cache(maxsize=8)
def _simulated(seed: int, loads: tuple[complex, ...], noise: float) -> Analysis:
    errors = noise / math.sqrt(2) * SeededNoise(seed, "readings").complex_normal(len(loads))
    seen = input_reflection(reduction.matrix(reduction.hidden_two_port(seed)), loads) + errors
    return reduction.analyze(loads, tuple(seen.tolist()), noise)


@lru_cache(maxsize=8)
def _lacking_opposites(loads: tuple[complex, ...]) -> tuple[complex, ...]:
    return tuple(
        -load for load in loads[-_MOST_STOPS:] if abs(np.add(loads, load)).min() > 0.02 * abs(load)
    )


def measurement(e: "SlidingShort", wavelength: float) -> Scene:
    load = e._load(e.position, wavelength)
    readouts = bench.position_readouts(e, wavelength)
    positions, analysis = _analysis(e, wavelength)
    marks = list(reduction.input_marks(analysis, e.circle, e.chords, e.fit))
    truth = None
    if e.readings is None:
        hidden = reduction.hidden_two_port(e.seed)
        error = SeededNoise(e.seed, "meter", e.position).complex_normal(1)[0] / math.sqrt(2)
        seen = input_reflection(reduction.matrix(hidden), load) + e.noise * error
        marks.append(Dot(seen, "input", label="Γ_{in}", size=6.5, hollow=True))
        readouts.append(Readout("gamma_in", "Γ_{in}", seen, fmt.polar(seen), "input"))
        if e.reveal:
            truth = hidden
            marks.append(Dot(hidden[0], "red", shape="cross", size=6, label="truth", side="w"))
    elif e.fit and analysis.fit:
        seen = input_reflection(reduction.matrix(reduction.terms(analysis.fit)), load)
        marks.append(Dot(seen, "input", label="predicted", size=6.5, hollow=True))
    if (f := e._frequency()) is not None:
        readouts.append(Readout("f", "f", f, fmt.engineering(f, "Hz", 5)))
    span = max(wavelength, positions.max(initial=0))
    used = [bench.place(x, span) - 0.32j for x in positions if x >= 0]
    extras: list[Mark] = [Dot(np.array(used), "input", size=3)] if used else []
    loads = list(reduction.load_marks(analysis, e.chords))
    if e.readings is None:
        # The short clicks into place opposite each of the latest readings that has no partner.
        wanted = _lacking_opposites(analysis.loads)
        loads += [Dot(np.array(wanted), "load", hollow=True)] if wanted else []
    else:
        wanted = analysis.loads[:_MOST_STOPS]
    loads.append(bench.load_handle(e, load, wavelength, wanted))
    first = -np.angle(np.negative(wanted)) / (4 * np.pi) % 0.5 * wavelength
    stops = [*first, *(first + wavelength / 2)]
    panels = [
        bench.with_short(e, "?", extras, load, wavelength, span, stops),
        smith_chart(
            "input", marks, include=analysis.seen, labels=False, title="Readings of Γ_{in}", row=1
        ),
        *([reduction.errors_panel(analysis, e.chords, truth)] if e.fit else []),
        bench.load_chart(loads),
    ]
    readouts += _estimates(e, analysis, truth)
    return Scene(panels, readouts, _measuring_note(e, analysis))


def _analysis(e: "SlidingShort", wavelength: float) -> tuple[Any, Analysis]:
    positions, seen = np.array(e.positions), None
    if e.readings is not None:
        positions, seen = e.readings.table.at(e._frequency(), e.positions)
    loads = tuple(e._load(positions, wavelength).tolist())
    if seen is None:
        return positions, _simulated(e.seed, loads, e.noise)
    return positions, reduction.analyze(loads, tuple(seen.tolist()), None)


def _estimates(e: "SlidingShort", analysis: Analysis, truth: Terms | None) -> list[Readout]:
    found = []
    if e.chords and analysis.construction:
        found.append(("deschamps_", "Deschamps ", reduction.terms(analysis.construction)))
    if e.fit and analysis.fit:
        found.append(("", "fitted ", reduction.terms(analysis.fit)))
    if truth:
        found.append(("true_", "true ", truth))
    colors = {"deschamps_": "purple", "": "ink", "true_": "red"}
    readouts = [
        Readout(key + name, words + label, value, fmt.polar(value), colors[key])
        for key, words, values in found
        for (name, label), value in zip(NAMES.items(), values, strict=True)
    ]
    if e.fit and analysis.fit:
        rms = float(np.sqrt(np.mean(abs(analysis.fit.residuals) ** 2)))
        readouts.append(Readout("residual", "rms residual", rms, fmt.number(rms, 4)))
    return readouts


def _measuring_note(e: "SlidingShort", analysis: Analysis) -> str:
    if e.readings is None and not analysis.seen:
        return "The two-port is hidden, and its readings simulated. Slide the short; take some."
    if analysis.fit is None:
        return analysis.no_fit
    if e.readings is not None and np.abs(analysis.fit.s22) > 1:
        return (
            "The fit has |S_{22}| > 1, which no passive two-port has. Check λ_{g}, and that "
            "position grows away from port 2."
        )
    if e.chords and analysis.construction is None:
        return analysis.no_construction
    errors = analysis.fit.uncertainty
    if (
        e.fit
        and errors is not None
        and errors[2] > _MOST_RELATIVE_ERROR * np.abs(analysis.fit.s12s21)
    ):
        return (
            "These readings hardly fix the two-port, and the true errors may be much larger than "
            "those shown. Spread the readings farther round the chart."
        )
    if e.fit and e.readings is not None:
        if errors is None:
            return "Three readings always fit exactly. Take a fourth, to learn the errors."
        return (
            "Only the product S_{12}S_{21} is found. The circles are one and two rms errors, "
            "judged from the residuals, with the loads taken as exact."
        )
    if e.fit:
        return (
            "Only the product S_{12}S_{21} is found. A solid error circle holds the truth "
            "about 63% of the time, a dotted one 98%."
        )
    if e.chords:
        return "The chords cross at X. S_{11} lies between X and the circle's center."
    return f"{len(analysis.seen)} readings. Where among them is S_{{11}}?"
