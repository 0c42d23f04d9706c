"""A two-port's circles on the chart. They change with S alone, so drags find them cached."""

import cmath
import math
from contextlib import suppress
from functools import lru_cache

import numpy as np

from rfcourse import InputError, networks
from rfcourse.explore.authoring import SMALL, Curve, Dot, Label, Mark, Region, Rim, fmt
from rfcourse.geometry import Circle

from .._06_s_matrix.matrix_entries import Entries
from ..common import ComplexArray

UNIT = Circle(0, 1)
_OUTWARD = np.tan(np.linspace(0, math.pi / 2 - 1e-4, 50))


def _arc(circle: Circle, start: complex, through: complex, end: complex) -> ComplexArray:
    if circle.is_line:
        return np.linspace(start, end, 40, dtype=complex)
    spoke = start - circle.center
    middle, whole = (cmath.phase((z - circle.center) / spoke) % math.tau for z in (through, end))
    turn = whole if middle < whole else whole - math.tau
    return circle.center + spoke * np.exp(1j * np.linspace(0, turn, 90))


def _crossings(circle: Circle) -> tuple[complex, ...]:
    try:
        return circle.intersections(UNIT)
    except InputError:  # It is the rim itself.
        return ()


def _on_chart(circle: Circle) -> ComplexArray:
    """The part of a circle's rim that passive terminations can reach."""
    ends = _crossings(circle)
    if len(ends) == 2:
        return _arc(circle, ends[0], circle.point, ends[1])
    inside = not circle.is_line and circle.radius > 0 and abs(circle.point) < 1 - 1e-9
    return circle.points(91) if inside else np.zeros(0, complex)


def _passive_inside(circle: Circle) -> ComplexArray:
    """The outline of the part of the chart that a circle contains."""
    edge, rim = _on_chart(circle), np.exp(1j * np.linspace(0, math.tau, 121))
    if not len(edge):
        return rim if circle.contains(0) else edge
    if len(_crossings(circle)) < 2:
        hole = circle.center + circle.radius * rim[::-1]
        return np.concatenate([rim, hole]) if circle.is_exterior else hole
    middle = cmath.sqrt(edge[0] * edge[-1])
    middle = middle if circle.contains(middle) else -middle
    return np.concatenate([edge, _arc(UNIT, edge[-1], middle, edge[0])])


@lru_cache(maxsize=16)
def stable_side(s: Entries, plane: str) -> tuple[Mark, ...]:
    """The stability circle of the "load" or "source" plane, with the stable side shaded."""
    circle = networks.stability_circle(s, plane=plane)
    outline = _passive_inside(circle)
    marks: list[Mark] = [Region(outline, "good", opacity=0.13)] if len(outline) else []
    if circle.is_line or circle.radius > 0:
        label = "|Γ_{in}| = 1" if plane == "load" else "|Γ_{out}| = 1"
        marks.append(Rim(circle, "bad", label=label, label_at=0.15))
    places = [z for z in (-0.72j, 0.72j, -0.72, 0.72, 0.2j) if circle.contains(z)]
    if places:
        marks.append(Label(places[0], f"stable {plane}s", "good", bold=True))
    return tuple(marks)


@lru_cache(maxsize=16)
def best_end(s: Entries, plane: str) -> tuple[complex, ...]:
    """The "load" or "source" that gives the most gain, if there is one."""
    try:
        return (networks.conjugate_match(s)[plane == "load"],)
    except InputError:
        return ()


@lru_cache(maxsize=16)
def gain_contours(s: Entries, plane: str) -> tuple[Mark, ...]:
    """Three circles of operating gain (for loads) or available gain (for sources)."""
    forward, backward = abs(s[1][0]), abs(s[0][1])
    marks: list[Mark] = []
    try:
        top = networks.max_gain(s)
        best = networks.conjugate_match(s)[plane == "load"]
    except InputError:
        top, best = 2 * forward / backward if backward else forward**2, None
    if not 1e-20 < top < 1e20:
        return ()
    top_db = 10 * math.log10(top)
    symbol = "G_{P}" if plane == "load" else "G_{A}"
    steps = ((6, 0.3), (3, 0.65), (0, 0.4)) if best is None else ((4, 0.66), (2, 0.84), (0, 0.5))
    for down, place in steps:
        level = math.floor(top_db - 0.3) - down
        with suppress(InputError):
            points = _on_chart(networks.gain_circle(s, level, plane=plane))
            text = ("" if marks else f"{symbol} = ") + fmt.number(level, 0, "dB")
            if len(points):
                at = points[int(place * len(points))]
                marks.append(Curve(points, "gold", width=1.4, dash="dashed"))
                marks.append(Label(at, text, "gold", size=SMALL, fixed=True))
    if marks and best is not None:
        marks.append(Dot(best, "gold", label="best", shape="diamond", size=3.5))
    return tuple(marks)


@lru_cache(maxsize=16)
def chart_image(s: Entries) -> tuple[Mark, ...]:
    """Where the whole chart of loads lands in the plane of Γin, with some of its grid."""
    try:
        mapping = networks.input_map(s)
    except InputError:
        return ()
    from_z = mapping @ mapping.smith()
    circles = [from_z(Circle.line(r, r - 1j)) for r in (1 / 3, 1, 3)]
    arcs = np.concatenate(
        [[*from_z(1j * x + _OUTWARD), np.nan] for x in (-2, -1, -0.5, 0, 0.5, 1, 2)]
    )
    marks = [
        Region(mapping(UNIT), "input", opacity=0.12),
        Rim(circles, "input", width=0.8, opacity=0.6),
        Curve(arcs, "input", width=0.8, opacity=0.6),
        Rim(mapping(UNIT), "input", width=1.6, label="|Γ_{L}| = 1", label_at=0.75),
    ]
    for name, load in (("short", -1), ("open", 1)):
        marks.append(Dot(mapping(load), "input", size=2.5))
        if cmath.isfinite(mapping(load)):
            marks.append(Label(mapping(load), name, "input", side="ne", size=SMALL))
    return tuple(marks)


@lru_cache(maxsize=16)
def half_width(s: Entries) -> float:
    """The half-width of a chart with room, within reason, for the Γin of every passive load."""
    circle = networks.fixed_magnitude_circle(s)
    size = 2.0 if circle.is_line or circle.is_exterior else abs(circle.center) + circle.radius
    return 1.23 if size < 1.15 else 1.4 if size < 1.35 else 1.7
