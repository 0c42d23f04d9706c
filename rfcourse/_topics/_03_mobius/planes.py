"""The z and w planes, and the grids that a map bends."""

import cmath
import math
from functools import lru_cache

from rfcourse.explore.authoring import Mark, Panel, Rim, plot
from rfcourse.geometry import Circle, Mobius

_SPAN = (-3.0, 3.0)
GRIDS = {
    "square": (
        [Circle.line(k / 2, k / 2 + 1j) for k in range(-6, 7)],
        [Circle.line(1j * k / 2, 1 + 1j * k / 2) for k in range(-6, 7)],
    ),
    "polar": (
        [Circle(0, k / 2) for k in range(1, 9)],
        [Circle.line(0, cmath.rect(1, math.pi * k / 12)) for k in range(12)],
    ),
    "none": ([], []),
}


@lru_cache(maxsize=16)
def mapped_grid(kind: str, mapping: Mobius) -> tuple[Mark, ...]:
    """The image of one of `GRIDS`."""
    a, b, c, d = mapping.matrix.ravel().tolist()
    if 0 < abs(c) < 1e-9 * abs(d):  # The lines bend into circles too large to place.
        mapping = Mobius(a - b * c / d, b, 0, d)
    first, second = ([mapping(circle) for circle in family] for family in GRIDS[kind])
    return (
        Rim(first, "resistance", width=0.9, opacity=0.4),
        Rim(second, "reactance", width=0.9, dash="dashed", opacity=0.45),
    )


def plane(name: str, marks: list[Mark], title: str = "") -> Panel:
    """The complex plane of the variable `name`."""
    re, im, title = f"Re {name}", f"Im {name}", title or f"{name} plane"
    return plot(
        name, marks, x=_SPAN, y=_SPAN, x_axis=re, y_axis=im, title=title, equal=True, aspect=1.03
    )
