"""A cable's three pictures: what is there, the bounces in it, and the trace that comes back."""

import math
import warnings
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from rfcourse import InputWarning
from rfcourse.explore.authoring import (
    SMALL,
    Axis,
    Curve,
    Guide,
    Label,
    Mark,
    Panel,
    Rectangle,
    fmt,
    plot,
)
from rfcourse.measure import StepResponse, step_response
from rfcourse.networks import gamma_to_z, z_to_gamma

from ..common import ComplexArray
from .cable import SPEED, Z0, Cable, one_port

#: How much the panels show: meters of cable, and the nanoseconds of their round trip.
METERS = 2.0
NANOSECONDS = 2e9 * METERS / SPEED
SECTION_COLORS = ("purple", "teal")
_STEP_HZ, _ASPECT = 5e6, 3.7
_OHMS = {1: (0, 17, 50, 150, math.inf), 0.5: (17, 30, 50, 75, 100, 150)}


@lru_cache(maxsize=4)
def response(cable: Cable, f_max: float) -> StepResponse:
    """The trace from a sweep to `f_max`, in steps of about 5 MHz."""
    points = round(f_max / _STEP_HZ)
    f = f_max * np.arange(1, points + 1) / points
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # The result keeps them, as `doubts`.
        return step_response(one_port(f, cable.reflection(f)))


def level(z: float) -> float:
    """The height at which a resistance is drawn: its Γ."""
    return z_to_gamma(z, Z0).real


def resistance(height: float) -> float:
    """The resistance that is drawn at a height."""
    return math.inf if height > 0.995 else 0.0 if height < -0.995 else gamma_to_z(height, Z0).real


def ohms(z: float) -> str:
    if not 0.05 <= z <= 1e4:
        return "open" if z > 1 else "short"
    return f"{fmt.short(round(z, 1 if z < 100 else 0))} Ω"


def profile(cable: Cable) -> ComplexArray:
    """The corners of the cable's impedance, as meters + jΓ, up to its load."""
    corners = [x + 1j * level(piece.z) for piece in cable.pieces() for x in piece[:2]]
    return np.array([*corners, cable.length + 1j * level(cable.load)])


def line_panel(cable: Cable, scale: float, extras: Sequence[Mark]) -> Panel:
    marks: list[Mark] = [
        Rectangle(start, min(end, cable.length) + 1j * level(z), color, edge=False)
        for (start, end, z), color in zip(cable.sections, SECTION_COLORS, strict=False)
        if start < cable.length
    ]
    corners = profile(cable)
    marks += [Curve(corners[:-1], width=3), Curve(corners[-2:], "load", dash="dotted"), *extras]
    ticks = tuple((level(z), ohms(z).removesuffix(" Ω")) for z in _OHMS[scale])
    return plot(
        "line",
        marks,
        x=(-0.04 * METERS, METERS),
        y=(-1.25 * scale, 1.25 * scale),
        x_axis="distance from the analyzer (m)",
        y_axis=Axis("the cable (Ω)", ticks),
        aspect=_ASPECT,
        column=0,
    )


def bounce_panel(cable: Cable, extras: Sequence[Mark]) -> Panel:
    marks: list[Mark] = []
    pieces = cable.pieces()
    for start, end, z in pieces:
        if z != Z0:
            corner, opposite = -1 + 1j * start, NANOSECONDS + 1j * end
            marks.append(Rectangle(corner, opposite, "purple", opacity=0.1, edge=False))
        marks.append(Guide(y=end, width=1))
        middle = -0.7 + 1j * (0.3 * start + 0.7 * end)
        marks.append(Label(middle, ohms(z), "muted", side="e", size=SMALL, optional=True))
    top = NANOSECONDS + 1j * cable.length
    marks.append(Label(top, f"load: {ohms(cable.load)}", "load", side="nw", size=SMALL))
    for k, (time, start, end, size) in enumerate(cable.rays(NANOSECONDS * 1e-9)):
        leaves = 1e9 * time + 1j * start
        arrives = leaves.real + 1e9 * abs(end - start) / SPEED + 1j * end
        color, width = "incident" if end > start else "reflected", 0.8 + 2 * abs(size) ** 0.5
        marks.append(Curve([leaves, arrives], color, width=width, arrows=[0.6] if k < 30 else []))
        if k < 9:
            at, side = 0.6 * leaves + 0.4 * arrives, "se" if end > start else "ne"
            text = fmt.short(round(size, 3))
            marks.append(Label(at, text, color, side=side, size=SMALL, optional=True))
    return plot(
        "bounce",
        [*marks, *extras],
        x=(-0.04 * NANOSECONDS, NANOSECONDS),
        y=(0, 1.14 * cable.length),
        x_axis="",
        y_axis="distance (m)",
        aspect=3.1,
        column=0,
    )


def trace(step: StepResponse, until: float) -> Curve:
    """The trace as nanoseconds + jΓ, up to `until` nanoseconds."""
    seen = step.time < 1.1e-9 * until
    return Curve(1e9 * step.time[seen] + 1j * step.gamma[seen], "reflected", width=2.4)


def trace_panel(marks: Sequence[Mark], scale: float) -> Panel:
    return plot(
        "trace",
        marks,
        x=(-0.04 * NANOSECONDS, NANOSECONDS),
        y=(-1.25 * scale, 1.25 * scale),
        x_axis="time (ns)",
        y_axis=Axis("the trace, Γ", tuple(scale * k / 2 for k in range(-2, 3))),
        aspect=_ASPECT,
        column=0,
    )
