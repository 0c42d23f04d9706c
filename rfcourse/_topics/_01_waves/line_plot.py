"""A plot along a line with the line itself drawn above it, and the Γ plane without a grid."""

from collections.abc import Sequence

import numpy as np

from rfcourse.explore.authoring import (
    SMALL,
    Axis,
    Curve,
    Dot,
    Label,
    Mark,
    Panel,
    Part,
    Rectangle,
    Rim,
    fmt,
    plot,
)
from rfcourse.geometry import Circle

#: The line's length in wavelengths. A point ℓ from the load is drawn at x = −ℓ.
LENGTH = 1.25
#: Distances close enough together to draw a standing wave's sharp dips.
FINELY = np.linspace(0, LENGTH, 251)
_LEFT = -LENGTH - 0.08
_DISTANCE = Axis(
    "distance from the load, ℓ (wavelengths)", tuple((-k / 4, fmt.short(k / 4)) for k in range(6))
)


def wires(low: float, high: float) -> tuple[float, float]:
    """The heights of the two conductors, above data that run from `low` to `high`."""
    return high + 0.07 * (high - low), high + 0.27 * (high - low)


def _circuit(low: float, high: float, right: float, z0: float) -> tuple[Mark, ...]:
    under, over = (1j * y for y in wires(low, high))
    gap = over - under
    corners = (_LEFT + under - 0.2 * gap, right + over + gap)
    return (
        Rectangle(*corners, "paper", opacity=1, edge=False),
        *(Curve([y - LENGTH, y], width=1.8) for y in (under, over)),
        Part("source", under - LENGTH, over - LENGTH, "source", color="source"),
        Part("impedance", under, over, "Z_{L}", color="load"),
        Label(under + gap / 2 - 0.62 * LENGTH, f"Z_{{0}} = {z0:g} Ω", "muted", size=SMALL),
    )


def line_plot(
    name: str,
    marks: Sequence[Mark],
    *,
    levels: Sequence[float],
    y_axis: str,
    z0: float,
    below: float = 0.0,
    right: float = 0.14,
) -> Panel:
    """A panel with ticks at `levels`, and the fraction `below` of their range free under them."""
    low, high = levels[0], levels[-1]
    span = high - low
    return Panel(
        name,
        [*_circuit(low, high, right, z0), *marks],
        complex(_LEFT, low - below * span),
        complex(right, high + 0.34 * span),
        axes=(_DISTANCE, Axis(y_axis, tuple(levels))),
        equal=False,
        zoomable=False,
    )


_LANDMARKS = (
    Rim(Circle(0, 1), "ink", width=1.3),
    *(
        Dot(at, "muted", label=name, side=side, size=2.5)
        for name, at, side in (("short", -1, "se"), ("match", 0, "s"), ("open", 1, "sw"))
    ),
)


def gamma_plane(
    name: str, marks: Sequence[Mark], *, reach: float = 1.0, row: int = 0, aspect: float = 1.0
) -> Panel:
    """The plain complex plane of Γ, with the circle |Γ| = 1, for use before the Smith chart."""
    limits = (-1.15 * reach, 1.15 * reach)
    return plot(
        name,
        [*_LANDMARKS, *marks],
        x=limits,
        y=limits,
        x_axis="real part of Γ",
        y_axis="imaginary part of Γ",
        equal=True,
        aspect=aspect,
        row=row,
    )
