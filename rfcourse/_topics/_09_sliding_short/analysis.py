"""Sliding-short readings reduced two ways, and the marks that show how.

The marks are cached too, since a long table's are too large for their drawings to be reused.
"""

import cmath
import math
import warnings
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from rfcourse import InputError, InputWarning
from rfcourse.explore.authoring import SMALL, Caption, Curve, Dot, Label, Mark, Panel, Rim, fmt
from rfcourse.geometry import Circle
from rfcourse.measure import Deschamps, SeededNoise, TwoPortFit, deschamps, fit_two_port

from ..common import ComplexArray

Terms = tuple[complex, complex, complex]
NAMES = {"s11": "S_{11}", "s22": "S_{22}", "s12s21": "S_{12}S_{21}"}


def terms(result: Deschamps | TwoPortFit) -> Terms:
    return complex(result.s11), complex(result.s22), complex(result.s12s21)


def matrix(two_port: Terms) -> ComplexArray:
    """An S matrix with these terms."""
    s11, s22, product = two_port
    return np.array([[s11, 1], [product, s22]])


@lru_cache(maxsize=8)
def hidden_two_port(seed: int) -> Terms:
    """(S11, S22, S12·S21) of a passive two-port: its circle lies inside the chart."""
    size, loss, one, two, way = SeededNoise(seed, "hidden two-port").uniform(5).tolist()
    size, through = 0.4 + 0.2 * size, 0.72 + 0.16 * loss
    turn_1, turn_2 = cmath.rect(through, math.tau * one), cmath.rect(1, math.tau * two)
    center = cmath.rect(0.96 - through, math.tau * way)
    return center + size * turn_1, -size * turn_2, (1 - size**2) * turn_1 * turn_2


@dataclass(eq=False)
class Analysis:
    """What a set of readings gives. A method that refuses leaves None, and its reason.

    `doubtful` says that the least-squares fit came with a warning.
    """

    loads: tuple[complex, ...]
    seen: tuple[complex, ...]
    circle: Circle | None = None
    construction: Deschamps | None = None
    fit: TwoPortFit | None = None
    no_construction: str = ""
    no_fit: str = ""
    doubtful: bool = False


@lru_cache(maxsize=8)
def analyze(loads: tuple[complex, ...], seen: tuple[complex, ...], noise: float | None) -> Analysis:
    result = Analysis(loads, seen)
    if len(loads) < 3:
        result.no_fit = result.no_construction = (
            f"Three unknowns need at least three readings, and there are {len(loads)}."
        )
        return result
    try:
        with warnings.catch_warnings(record=True, action="always", category=InputWarning) as doubts:
            result.fit = fit_two_port(loads, seen, refine=True, noise=noise)
        result.doubtful = bool(doubts)
        result.circle = Circle.fit(seen, warn=False)
    except InputError as error:
        result.no_fit = str(error)
    try:
        result.construction = deschamps(loads, seen, warn=False)
    except InputError as error:
        result.no_construction = str(error).replace("fit_two_port", "least squares")
    return result


def _segments(ends: Any) -> Any:
    return np.column_stack([ends, np.full(len(ends), np.nan)]).ravel()


@lru_cache(maxsize=8)
def load_marks(analysis: Analysis, chords: bool) -> tuple[Mark, ...]:
    """The loads that were used, and the diameters whose ends the chords join."""
    loads, marks = np.array(analysis.loads), list[Mark]()
    if chords and analysis.construction:
        load_of = dict(zip(analysis.seen, analysis.loads, strict=True))
        ends = [[load_of[end] for end in chord] for chord in analysis.construction.chords]
        marks.append(Curve(_segments(ends), "green", width=1.2))
    return (*marks, Dot(loads, "load", size=3.5)) if loads.size else ()


@lru_cache(maxsize=8)
def input_marks(analysis: Analysis, circle: bool, chords: bool, fit: bool) -> tuple[Mark, ...]:
    """The readings, and as much of their reduction as is asked for."""
    marks: list[Mark] = []
    if analysis.circle and (circle or chords):
        marks.append(Rim(analysis.circle, "input", width=1.5))
        if not analysis.circle.is_line and (chords or not fit):
            marks.append(Dot(analysis.circle.center, "muted", label="center", size=3, side="s"))
    if chords and (made := analysis.construction):
        marks += [
            Curve(_segments(made.chords), "green", width=1.2),
            Curve([made.circle.center, made.crossing], "purple", width=1.2),
            Curve(_segments(made.guides), "purple", width=1.2, dash="dashed"),
            Dot(made.crossing, "green", label="X", size=3.5, side="nw"),
            Dot(made.s11, "purple", label="S_{11}", shape="square", size=3.5),
        ]
    if fit and analysis.fit:
        label = "" if chords and analysis.construction else NAMES["s11"]
        marks.append(Dot(analysis.fit.s11, label=label, size=2.5 if not label else 4))
    if analysis.seen:
        marks.append(Dot(np.array(analysis.seen), "input", size=3.5))
    return tuple(marks)


@lru_cache(maxsize=8)
def errors_panel(analysis: Analysis, chords: bool, truth: Terms | None) -> Panel:
    """Three close-ups on one scale, each centered on a least-squares estimate."""
    marks: list[Mark] = []
    fit = analysis.fit
    if fit is None or fit.uncertainty is None:
        wanted = "three" if fit is None else "four"
        marks.append(Caption(f"These need {wanted} different loads.", "muted", corner="center"))
    else:
        others: list[tuple[Terms, dict[str, Any], str]] = []
        if chords and analysis.construction:
            look: dict[str, Any] = {"color": "purple", "shape": "square"}
            others.append((terms(analysis.construction), look, "Deschamps"))
        if truth:
            others.append((truth, {"color": "red", "shape": "cross"}, "truth"))
        misses = [np.subtract(found, terms(fit)) for found, _, _ in others]
        reach = max(2 * fit.uncertainty.max(), np.abs(misses).max(initial=1e-6))
        for k, name in enumerate(NAMES.values()):
            middle, error = 1.1 - 2.2j * k, fit.uncertainty[k]
            radius = max(error / reach, 1e-3)
            marks += [
                Rim(Circle(middle, radius), width=1.3),
                Rim(Circle(middle, 2 * radius), "muted", width=1, dash="dotted"),
                Dot(middle, size=2.5),
                Label(-1.2 + 0.3j - 2.2j * k, name, bold=True, fixed=True),
                Label(-1.2 - 0.3j - 2.2j * k, f"±{fmt.number(error, 4)}", size=SMALL, fixed=True),
            ]
            for miss, (_, look, _) in zip(misses, others, strict=True):
                marks.append(Dot(middle + miss[k] / reach, **look))
        key = [({"size": 2.5}, "least squares"), *((look, text) for _, look, text in others)]
        for k, (look, text) in enumerate(key):
            at = -1.2 - 1j * (5.85 + 0.62 * k)
            marks += [Dot(at, **look), Label(at + 0.2, text, side="e", size=SMALL, fixed=True)]
    low, high = -2.3 - 7.5j, 2.3 + 1.1j
    return Panel("errors", marks, low, high, title="Errors", aspect=0.55, row=1, zoomable=False)
