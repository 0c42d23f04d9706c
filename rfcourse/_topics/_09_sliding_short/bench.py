"""The drawing of a sliding-short bench: reflectometer, two-port and guide."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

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
from rfcourse.measure import short_reflection
from rfcourse.networks import gamma_to_z

from ..common import ComplexArray, RealArray

MOST_RESISTANCE = 1e5
#: Where the guide starts and how far the short travels, in the drawing's units.
START, TRAVEL, WALL = 9.0, 10.0, 0.55
#: The handle is on top of the short, so that its label is outside the guide.
_KNOB = 0.18 + 1j * WALL


@dataclass(frozen=True)
class Short:
    """A short at `position` in a guide of this `wavelength`, both in meters."""

    position: float
    wavelength: float
    magnitude: float
    loss_db_per_m: float

    def loads(self, positions: float | RealArray) -> ComplexArray:
        """What port 2 would see with the short at these positions."""
        gamma, loss = -self.magnitude, self.loss_db_per_m
        return np.asarray(
            short_reflection(positions, self.wavelength, gamma=gamma, loss_db_per_m=loss)
        )

    @cached_property
    def load(self) -> complex:
        return complex(self.loads(self.position))

    @property
    def spoken(self) -> str:
        return f"{millimeters(self.position)}, load {fmt.polar(self.load)}"


def place(position: float, span: float) -> float:
    """Where a position is drawn on a guide that shows `span` meters."""
    return START + TRAVEL * min(position / span, 1)


def millimeters(length: float) -> str:
    """Write a length in mm, to about four figures."""
    return fmt.number(1e3 * length, 3 if abs(length) < 1e-3 and length else 2, "mm")


def ohms(resistance: float) -> str:
    return fmt.number(resistance, 1, "Ω") if resistance < 1e3 else fmt.engineering(resistance, "Ω")


def fixtures(inside: str) -> list[Mark]:
    """The reflectometer, the two-port and the guide. `inside` is written on the two-port."""
    end = START + TRAVEL + 0.8
    walls = [
        point
        for y in (1j * WALL, -1j * WALL)
        for point in (3.9 + y, 5.8 + y, np.nan, START + y, end + y, np.nan)
    ]
    return [
        Rectangle(0.1 - 0.85j, 3.9 + 0.85j, "input", opacity=0.1, label="reflectometer"),
        Rectangle(5.8 - 0.85j, START + 0.85j, "muted", opacity=0.14, label=inside),
        Curve(walls, width=2.2),
        Curve([5.8 - 1.1j, 5.8 + 1.55j], "input", width=1.3, dash="dashed"),
        Curve([START - 1.1j, START + 1.55j], "load", width=1.3, dash="dashed"),
        Label(5.8 + 1.3j, "port 1: Γ_{in}", "input", side="w", fixed=True),
        Label(START + 1.3j, "port 2: Γ_{L}", "load", side="w", fixed=True),
    ]


@lru_cache(maxsize=8)
def _ruler(span: float) -> tuple[Mark, ...]:
    values = np.arange(0, span * (1 + 1e-9), round_step(span / 5)).tolist()
    ticks = [place(x, span) - 1j * y for x in values for y in (WALL, WALL + 0.2, np.nan)]
    marks: list[Mark] = [Curve(ticks, "muted", width=1)]
    for x in values:
        text = fmt.short(1e3 * x) + (" mm" if x == values[-1] else "")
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
    short: Short, inside: str, extras: list[Mark], span: float, stops: Sequence[float] = ()
) -> Panel:
    """The bench. The short clicks into place every λg/8, and at the positions in `stops`."""
    at = place(short.position, span)
    stops = [*stops, *np.arange(9) * short.wavelength / 8]
    handle = Handle(
        "position",
        at + _KNOB,
        "short",
        spoken=short.spoken,
        on=segment(START + _KNOB, START + TRAVEL + _KNOB, (0, span), short.position),
        snap=[place(x, span) + _KNOB for x in stops if 0 <= x <= span],
        side="n",
    )
    marks = [*fixtures(inside), *_ruler(span), *extras, *plunger(at), handle]
    if short.position > span:
        marks.append(Label(at - 0.3, "farther than the scale shows", "load", side="w", size=SMALL))
    return bench_panel(marks)


def standing_wave(short: Short, s22: complex) -> list[Mark]:
    """|V| between port 2 and the short, on a scale that holds its largest swing."""
    if short.position > short.wavelength:
        return []
    x = np.linspace(0, short.position, 60)
    onward = 10 ** (-short.loss_db_per_m * x / 20)
    size = onward * abs(1 + short.loads(short.position - x))
    size *= (1 - abs(s22)) / abs(1 - s22 * short.load) * WALL * 0.45
    along = START + TRAVEL * x / short.wavelength
    outline = np.concatenate([along + 1j * size, (along - 1j * size)[::-1]])
    return [Region(outline, "load", opacity=0.25)]


def load_handle(short: Short, stops: Sequence[complex] = ()) -> Handle:
    """The load, which pulls the short along as it is dragged round.

    It clicks into place every 45°, and at the angles of the loads in `stops`.
    """
    load, wavelength = short.load, short.wavelength
    now_deg = math.degrees(cmath.phase(load))

    def move(angle_deg: float) -> dict[str, float]:
        turned = (angle_deg - now_deg + 180) % 360 - 180
        position = short.position - turned / 720 * wavelength
        laps = (position < 0) - (position > wavelength)
        return {"position": position + laps * wavelength / 2}

    radius = max(abs(load), 0.05)
    track = arc(0, radius, now_deg)
    angles = [*map(cmath.phase, stops), *np.arange(8) * math.pi / 4]
    snap = [cmath.rect(radius, angle) for angle in angles]
    return Handle(
        "position", load, "Γ_{L}", spoken=short.spoken, on=track, move=move, snap=snap, side="se"
    )


def with_bolometer(resistance: float, phase_deg: float) -> Panel:
    """The bench with a resistor across the guide, as far along as turns its Γ by `phase_deg`."""
    at = place((-phase_deg % 360) / 720, 1) + 0.35
    label = f"bolometer, R = {ohms(resistance)}"
    resistor = Part("resistor", at + 1j * WALL, at - 1j * WALL, label, color="load")
    return bench_panel([*fixtures("mount"), resistor])


def resistance_handle(resistance: float, load: complex, turn: complex) -> Handle:
    """The bolometer's `load`, on the diameter whose open end is at `turn`."""

    def move(gamma: float) -> dict[str, float]:
        return {"resistance": min(gamma_to_z(gamma, 50).real, MOST_RESISTANCE)}

    track = segment(-turn, turn, (-1, 1), (load / turn).real)
    text = ohms(resistance)
    return Handle("resistance", load, "Γ_{L}", spoken=text, on=track, move=move, snap=[0], side="n")


def position_readouts(short: Short) -> list[Readout]:
    return [
        Readout("position", "x", short.position, millimeters, "load"),
        Readout("guide_wavelength", "λ_{g}", short.wavelength, millimeters),
    ]


def load_chart(marks: list[Mark]) -> Panel:
    return smith_chart("load", marks, title="Load: Γ_{L}", row=1)
