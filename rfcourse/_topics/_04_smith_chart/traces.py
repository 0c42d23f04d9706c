"""One S-parameter of a measurement, ready to be drawn."""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rfcourse.explore.authoring import SMALL, Curve, Dot, Label, Mark, Panel, Rim, fmt, reach_for
from rfcourse.geometry import Circle

from ..common import ComplexArray, RealArray
from .measurement import Measurement

#: An exact zero has no level in decibels, so it is drawn here.
_FLOOR_DB = -200.0


@dataclass(eq=False)
class Trace:
    """One S-parameter: its values, and for each panel its points and the marks that stay put."""

    s: ComplexArray
    db: RealArray
    points: dict[str, ComplexArray]
    marks: dict[str, list[Mark]]
    db_limits: tuple[float, float]
    largest: float


@lru_cache(maxsize=8)
def trace_of(data: Measurement, i: int, j: int, z0: float | None) -> Trace:
    """The S-parameter in row `i` and column `j`, renormalized unless `z0` is None."""
    s = (data.s if z0 is None else data.renormalized(z0))[:, i, j]
    x = data.f / fmt.prefix(data.f[-1])[0]
    db = 20 * np.log10(np.maximum(np.abs(s), 10 ** (_FLOOR_DB / 20)))
    phase = np.angle(s, deg=True)
    points = {"chart": s, "magnitude": x + 1j * db, "phase": x + 1j * phase}
    wraps = np.flatnonzero(np.abs(np.diff(phase)) > 180) + 1
    color = "input" if i == j else "transmitted"
    marks: dict[str, list[Mark]] = {
        "chart": [Curve(s, color, arrows=(0.25, 0.75))],
        "magnitude": [Curve(points["magnitude"], color)],
        "phase": [Curve(np.insert(points["phase"], wraps, np.nan), color)],
    }
    if len(s) <= 30:
        for name, found in points.items():
            marks[name].append(Dot(found, color, size=2.5))
    for end in {0, len(s) - 1}:
        label = fmt.engineering(data.f[end], "Hz", 4)
        marks["chart"].append(Dot(s[end], color, label=label, size=3, shape="square", side="se"))
    margin = max(0.08 * float(np.ptp(db)), 0.01)
    limits = (float(db.min()) - margin, float(db.max()) + margin)
    return Trace(s, db, points, marks, limits, float(np.abs(s).max()))


def polar_chart(marks: list[Mark], largest: float, title: str) -> Panel:
    """A transmission is no reflection, so it gets rings and spokes, not the Smith grid."""
    reach = reach_for([largest])
    radii = [reach * k / 5 for k in range(1, 6)]
    ways = {angle: cmath.rect(reach, math.radians(angle)) for angle in range(-150, 181, 30)}
    grid = (
        Curve([point for way in ways.values() for point in (0, way, np.nan)], "faint", width=0.8),
        Rim([Circle(0, radius) for radius in radii], "grid", width=0.8),
        Rim(Circle(0, 1), "ink", width=1.3),
        *(Label(r, fmt.short(r), "muted", side="nw", size=SMALL, optional=True) for r in radii),
        *(
            Label(1.11 * way, f"{fmt.short(angle)}°", "muted", size=SMALL, optional=True)
            for angle, way in ways.items()
        ),
    )
    corner = 1.23 * reach * (1 + 1j)
    return Panel("chart", [*grid, *marks], -corner, corner, title=title)
