"""The sliding-short explorer's scene while the two-port is known."""

import cmath
import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rfcourse.explore.authoring import (
    Curve,
    Disc,
    Dot,
    Handle,
    Label,
    Mark,
    Panel,
    Readout,
    Rim,
    Scene,
    fmt,
    plot,
    smith_chart,
)
from rfcourse.geometry import Circle, Mobius
from rfcourse.networks import input_reflection, is_passive, z_to_gamma

from . import bench
from .analysis import Terms, matrix
from .load_paths import OPAQUE, TITLES, Path, ResistorPath, ShortPath, after, path_marks, reach

_COLORS = {"s11": "purple", "s22": "gold", "s21": "green"}
_UNIT_DISC = (
    Rim(Circle(0, 1), "muted", width=1),
    Curve([-1, 1, np.nan, -1j, 1j], "grid", width=0.8),
    Label(1, "1", "muted", side="se", optional=True),
    Label(1j, "j", "muted", side="n", optional=True),
)


class TwoPort(NamedTuple):
    """A reciprocal two-port."""

    s11: complex
    s22: complex
    s21: complex

    @property
    def terms(self) -> Terms:
        return self.s11, self.s22, self.s21**2


def with_short(two_port: TwoPort, step: float, short: bench.Short) -> Scene:
    path = ShortPath(short.magnitude, short.loss_db_per_m * short.wavelength)
    wave = bench.standing_wave(short, two_port.s22)
    drawing = bench.with_short(short, "two-port", wave, short.wavelength)
    charts, readouts = _charts(two_port, step, path, bench.load_handle(short))
    note = _map_note(two_port, step, matched=not short.magnitude) or _short_note(two_port, short)
    return Scene([drawing, *charts], [*bench.position_readouts(short), *readouts], note)


def with_bolometer(two_port: TwoPort, step: float, resistance: float, phase_deg: float) -> Scene:
    turn = cmath.rect(1, math.radians(phase_deg))
    handle = bench.resistance_handle(resistance, z_to_gamma(resistance, 50) * turn, turn)
    charts, readouts = _charts(two_port, step, ResistorPath(turn), handle)
    ohms = Readout("resistance", "R", resistance, bench.ohms, "load")
    note = _map_note(two_port, step, matched=False) or _bolometer_note(two_port, turn)
    return Scene([bench.with_bolometer(resistance, phase_deg), *charts], [ohms, *readouts], note)


def _charts(
    two_port: TwoPort, step: float, path: Path, load: Handle
) -> tuple[list[Panel], list[Readout]]:
    """The panels and readouts that every kind of load has."""
    seen = input_reflection(matrix(two_port.terms), load.at)
    panels = [
        _image(two_port, step, path, load.at, seen),
        _phasors(two_port),
        bench.load_chart([*path_marks(path, Mobius.identity(), "load"), load]),
    ]
    labels = ("S_{11}", "S_{22}", "S_{21} = S_{12}")
    return panels, [
        Readout("gamma_load", "Γ_{L}", load.at, fmt.polar, "load"),
        Readout("gamma_in", "Γ_{in}", seen, fmt.polar, "input"),
        *(
            Readout(name, label, value, fmt.polar(value, 2), color)
            for (name, color), label, value in zip(_COLORS.items(), labels, two_port, strict=True)
        ),
    ]


def _image(two_port: TwoPort, step: float, path: Path, load: complex, seen: complex) -> Panel:
    """The path of loads after so many of the map's steps."""
    mapping = after(two_port.terms, step)
    opaque = abs(two_port.s21**2) <= OPAQUE and step > 3
    marks = [] if opaque else list(path_marks(path, mapping, "input"))
    half = reach(path, two_port.terms, step)
    if step == 5:
        marks += [Dot(seen, "input", label="Γ_{in}", size=6.5), _handle(two_port, "s11")]
        include = [half / 1.2 - 0.01, seen]
        return smith_chart("input", marks, include=include, title="Input: Γ_{in}", row=1)
    return plot(
        "input",
        [_UNIT_DISC[0], *marks, Dot(mapping(load), "input", size=6.5)],
        x=(-half, half),
        y=(-half, half),
        x_axis="real part",
        y_axis="imaginary part",
        title=TITLES[math.ceil(step)],
        equal=True,
        aspect=1.0,
        row=1,
    )


def _handle(two_port: TwoPort, name: str) -> Handle:
    value, label, color = getattr(two_port, name), f"S_{{{name[1:]}}}", _COLORS[name]
    side = ("n" if value.imag >= 0 else "s") + ("" if -0.4 < value.real < 0.4 else "w")
    return Handle(
        name, value, label, spoken=fmt.polar(value), color=color, on=Disc(), snap=[0], side=side
    )


def _phasors(two_port: TwoPort) -> Panel:
    marks: list[Mark] = list(_UNIT_DISC)
    for name, color in _COLORS.items():
        marks += [Curve([0, getattr(two_port, name)], color), _handle(two_port, name)]
    corner = 1.2 + 1.2j
    return Panel(
        "two_port", marks, -corner, corner, title="Two-port", aspect=0.6, row=1, zoomable=False
    )


@lru_cache(maxsize=8)
def _passive(s11: complex, s22: complex, s21: complex) -> bool:
    return bool(is_passive([[s11, s21], [s21, s22]], tolerance=1e-3))


def _map_note(two_port: TwoPort, step: float, *, matched: bool) -> str:
    """What there is to say of the map itself, which comes before any word on the load."""
    if abs(two_port.s21**2) <= OPAQUE:
        return "Nothing gets through, so the load cannot be seen: Γ_{in} stays at S_{11}."
    if matched and 1 <= step <= 2:
        return "The load is 0, so its reciprocal is at infinity. Step 3 brings it back."
    if step < 5:
        return "Each step takes circles and lines to circles and lines. Thin: the unit circle."
    if not _passive(*two_port):
        return "No passive two-port has these S-parameters: it can give out more than it takes."
    return ""


def _bolometer_note(two_port: TwoPort, turn: complex) -> str:
    if abs((two_port.s22 * turn).imag) < 0.02:
        return "The load's line points at the pole, 1/S_{22}, or nearly: the arc is straight."
    return "The load keeps to a diameter, so Γ_{in} keeps to an arc through S_{11}."


def _short_note(two_port: TwoPort, short: bench.Short) -> str:
    if not short.magnitude:
        return "The load is matched wherever it stands, so Γ_{in} = S_{11}."
    if short.loss_db_per_m:
        return "Loss winds the load in toward the match, and Γ_{in} in toward S_{11}."
    if abs(two_port.s22) * short.magnitude < 0.02:
        return "With next to no second echo, Γ_{in} goes evenly round S_{11}."
    return "The dots are equal steps of the short. Γ_{in} takes them unevenly, on a circle."
