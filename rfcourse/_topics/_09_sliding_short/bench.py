"""The drawing of a sliding-short bench: reflectometer, two-port and guide."""

import cmath
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from rfcourse.explore.authoring import (
    SMALL,
    Curve,
    Handle,
    Label,
    Mark,
    Panel,
    Part,
    Readout,
    Rectangle,
    Region,
    arc,
    fmt,
    round_step,
    segment,
    smith_chart,
)
from rfcourse.networks import gamma_to_z

if TYPE_CHECKING:
    from .explore_sliding_short import SlidingShort

MOST_RESISTANCE = 1e5
#: Where the guide starts and how far the short travels, in the drawing's units.
START, TRAVEL, WALL = 9.0, 10.0, 0.55
#: The handle is on top of the short, so that its label is outside the guide.
_KNOB = 0.18 + 1j * WALL


def place(position: float, span: float) -> float:
    """Where a position is drawn on a guide that shows `span` meters."""
    return START + TRAVEL * min(position / span, 1)


def millimeters(length: float) -> str:
    """Write a length in mm, to about four figures."""
    return fmt.number(1e3 * length, 3 if abs(length) < 1e-3 and length else 2, "mm")


def ohms(resistance: float) -> str:
    return fmt.number(resistance, 1, "Ω") if resistance < 1e3 else fmt.engineering(resistance, "Ω")


@lru_cache(maxsize=8)
def fixtures(inside: str, span: float, scale: bool = True) -> tuple[Mark, ...]:
    """Everything that stays still. `inside` is written on the two-port."""
    end = START + TRAVEL + 0.8
    walls = [
        point
        for y in (1j * WALL, -1j * WALL)
        for point in (3.9 + y, 5.8 + y, np.nan, START + y, end + y, np.nan)
    ]
    marks: list[Mark] = [
        Rectangle(0.1 - 0.85j, 3.9 + 0.85j, "input", opacity=0.1, label="reflectometer"),
        Rectangle(5.8 - 0.85j, START + 0.85j, "muted", opacity=0.14, label=inside),
        Curve(walls, width=2.2),
        Curve([5.8 - 1.1j, 5.8 + 1.55j], "input", width=1.3, dash="dashed"),
        Curve([START - 1.1j, START + 1.55j], "load", width=1.3, dash="dashed"),
        Label(5.8 + 1.3j, "port 1: Γ_{in}", "input", side="w", fixed=True),
        Label(START + 1.3j, "port 2: Γ_{L}", "load", side="w", fixed=True),
    ]
    if scale:
        step = round_step(span / 5)
        values = np.arange(0, span * (1 + 1e-9), step)
        ticks = [place(x, span) - 1j * y for x in values for y in (WALL, WALL + 0.2, np.nan)]
        marks.append(Curve(ticks, "muted", width=1))
        for x in values:
            text = fmt.short(1e3 * x) + " mm" * bool(x == values[-1])
            marks.append(Label(place(x, span) - 1.4j, text, "muted", size=SMALL, fixed=True))
    return tuple(marks)


def plunger(at: float) -> list[Mark]:
    """A short's face at `at`, and the rod that pulls it."""
    return [
        Rectangle(at - 1j * WALL, at + 0.35 + 1j * WALL, "load", opacity=0.8),
        Curve([at + 0.35, START + TRAVEL + 1.2], "load", width=4),
    ]


def bench_panel(marks: Sequence[Mark]) -> Panel:
    return Panel("bench", marks, -1.8j, START + TRAVEL + 1.4 + 1.95j, aspect=6.2, zoomable=False)


def with_short(
    e: "SlidingShort",
    inside: str,
    extras: list[Mark],
    load: complex,
    wavelength: float,
    span: float,
    stops: Sequence[float] = (),
) -> Panel:
    """The bench. The short clicks into place every λg/8, and at the positions in `stops`."""
    at = place(e.position, span)
    stops = [*stops, *np.arange(9) * wavelength / 8]
    handle = Handle(
        "position",
        at + _KNOB,
        "short",
        spoken=f"{millimeters(e.position)}, load {fmt.polar(load)}",
        on=segment(START + _KNOB, START + TRAVEL + _KNOB, (0, span), e.position),
        snap=[place(x, span) + _KNOB for x in stops if 0 <= x <= span],
        side="n",
    )
    marks = [*fixtures(inside, span), *extras, *plunger(at), handle]
    if e.position > span:
        marks.append(Label(at - 0.3, "farther than the scale shows", "load", side="w", size=SMALL))
    return bench_panel(marks)


def standing_wave(e: "SlidingShort", load: complex, wavelength: float) -> list[Mark]:
    """|V| between port 2 and the short, on a scale that holds its largest swing."""
    if e.position > wavelength:
        return []
    x = np.linspace(0, e.position, 60)
    onward = 10 ** (-e.loss_db_per_m * x / 20)
    size = onward * abs(1 + e._load(e.position - x, wavelength))
    size *= (1 - abs(e.s22)) / abs(1 - e.s22 * load) * WALL * 0.45
    along = START + TRAVEL * x / wavelength
    outline = np.concatenate([along + 1j * size, (along - 1j * size)[::-1]])
    return [Region(outline, "load", opacity=0.25)]


def load_handle(
    e: "SlidingShort", load: complex, wavelength: float, stops: Sequence[complex] = ()
) -> Handle:
    """The load, which pulls the short along as it is dragged round.

    It clicks into place every 45°, and at the angles of the loads in `stops`.
    """
    now_deg = math.degrees(cmath.phase(load))

    def move(angle_deg: float) -> dict[str, float]:
        turned = (angle_deg - now_deg + 180) % 360 - 180
        position = e.position - turned / 720 * wavelength
        laps = (position < 0) - (position > wavelength)
        return {"position": position + laps * wavelength / 2}

    radius = max(abs(load), 0.05)
    track = arc(0, radius, now_deg)
    angles = [*map(cmath.phase, stops), *np.arange(8) * math.pi / 4]
    snap = [cmath.rect(radius, angle) for angle in angles]
    spoken = f"{millimeters(e.position)}, load {fmt.polar(load)}"
    return Handle(
        "position", load, "Γ_{L}", spoken=spoken, on=track, move=move, snap=snap, side="se"
    )


def with_bolometer(
    e: "SlidingShort", turn: complex, load: complex, wavelength: float
) -> tuple[Panel, Handle]:
    at = place((-e.phase_deg % 360) / 720 * wavelength, wavelength) + 0.35
    text = ohms(e.resistance)
    ends = (at + 1j * WALL, at - 1j * WALL)
    marks = [
        *fixtures("mount", wavelength, False),
        Part("resistor", *ends, f"bolometer, R = {text}", color="load"),
    ]

    def move(gamma: float) -> dict[str, float]:
        return {"resistance": min(gamma_to_z(gamma, 50).real, MOST_RESISTANCE)}

    track = segment(-turn, turn, (-1, 1), (load / turn).real)
    handle = Handle(
        "resistance", load, "Γ_{L}", spoken=text, on=track, move=move, snap=[0], side="n"
    )
    return bench_panel(marks), handle


def position_readouts(e: "SlidingShort", wavelength: float) -> list[Readout]:
    return [
        Readout("position", "x", e.position, millimeters(e.position), "load"),
        Readout("guide_wavelength", "λ_{g}", wavelength, millimeters(wavelength)),
    ]


def load_chart(marks: list[Mark]) -> Panel:
    return smith_chart("load", marks, title="Load: Γ_{L}", row=1)
