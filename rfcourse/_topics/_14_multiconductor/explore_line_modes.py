"""Wires over a ground plane, their modes, and a pulse that splits into them."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    SERIES,
    SMALL,
    Axis,
    Curve,
    Explorer,
    Handle,
    Label,
    Mark,
    Panel,
    Readout,
    Real,
    Region,
    Scene,
    Value,
    as_real,
    fmt,
    matrix_panel,
    plot,
    segment,
)
from rfcourse.lines import Multiconductor
from rfcourse.networks import SPEED_OF_LIGHT

from ..common import ComplexArray, RealArray, replaced
from .wire_bundle import (
    cross_section,
    line_of,
    moved_note,
    row,
    settled,
    sleeve_parameter,
    wires_parameter,
)

#: The pulse is one arch of sin², this long in all. Time counts from when its peak sets off.
_DURATION, _LATEST = 0.9e-9, 10e-9
_ARCH = np.linspace(-0.5, 0.5, 15)
#: The spacing of the zero lines: of two modes' patterns, and of two wires' voltages in volts.
_PITCH, _LANE = 2.6, 1.5
#: Where the sources stand, by turns so that their handles never meet, and where the line ends.
_SOURCES, _END = (-0.36, -0.14), 3.15
#: A mode smaller than this part of the largest is too small to see.
_FAINT = 0.02


def _voltages(value: Any) -> tuple[float, ...]:
    given = as_real(value, "launch")
    if given.ndim != 1 or not 1 <= len(given) <= 6 or abs(given).max() > 1 + 1e-9:
        raise InputError(
            f"launch must list one to six voltages from -1 to 1, one per wire, not {value!r:.60}."
        )
    return tuple((given + 0.0).tolist())


def _bump(time: RealArray) -> RealArray:
    return np.cos(np.pi * np.clip(time / _DURATION, -0.5, 0.5)) ** 2


def _strokes(points: ComplexArray) -> ComplexArray:
    """The rows of an array as one curve, with the pen lifted between them."""
    return np.hstack([points, np.full((len(points), 1), np.nan)]).ravel()


def _zero_lines(count: int, start: float, stop: float, pitch: float) -> Mark:
    levels = -1j * pitch * np.arange(count)
    return Curve(_strokes(np.add.outer(levels, [start, stop])), "grid", width=1)


def _numbered(label: str, count: int, pitch: float, first: float = 0.0) -> Axis:
    return Axis(label, tuple((first + k * pitch, str(k + 1)) for k in range(count)))


def _patterns_panel(patterns: RealArray, speeds: RealArray) -> Panel:
    n = len(speeds)
    right = n + 0.55 + 0.3 * n
    marks = [_zero_lines(n, 0.5, n + 0.5, _PITCH)]
    for mode, (pattern, speed) in enumerate(zip(patterns.T, speeds, strict=True)):
        feet = np.arange(1, n + 1) - 1j * _PITCH * mode
        bars = feet[:, None] + [-0.2, -0.2, 0.2, 0.2] + np.outer(pattern, [0, 1j, 1j, 0])
        text = fmt.number(speed / SPEED_OF_LIGHT, 2) + "c"
        marks += [
            Region(_strokes(bars), SERIES[mode], opacity=0.75),
            Label(complex(right, feet[0].imag), text, SERIES[mode], side="w", fixed=True),
        ]
        for foot, value in zip(feet, pattern, strict=True) if n <= 3 else ():
            side = "s" if value > -0.005 else "n"
            marks.append(Label(foot, fmt.number(value), side=side, size=SMALL, fixed=True))
    return plot(
        "modes",
        marks,
        x=(0.4, right),
        y=(-_PITCH * (n - 0.45), _PITCH * 0.55),
        x_axis=_numbered("wire", n, 1, 1),
        y_axis=_numbered("mode", n, -_PITCH),
        title="Voltage patterns and speeds",
        aspect=1.05,
        row=1,
    )


class LineModes(Explorer):
    """Insulated wires over a ground plane: L and C, the modes, and a pulse on its way.

    Drag the wires, the voltages launched on them, and the time. Wires and modes are numbered
    from 1, the fastest mode first. Each pattern is scaled so that its largest entry is ±1.
    """

    panel_names = ("wires", "matrices", "modes", "pulse")
    handle_names = ("wires", "launch", "time")
    presets = {  # noqa: RUF012
        "two wires": {"wires": row(2, 2.2, 3)},
        "three wires": {"wires": row(3, 2.2, 3)},
        "six wires": {"wires": row(6, 2.2, 3)},
    }
    examples = ({"preset": "six wires"},)

    wires = wires_parameter(row(3, 2.2, 3))
    eps_r = sleeve_parameter()
    launch = Value(
        (1.0, 0.0, 0.0),
        _voltages,
        "The pulse's peak on each wire at the start, in volts; 0 if not listed.",
        unit="V",
    )
    time = Real(
        9e-9,
        0,
        _LATEST,
        "Time (ns)",
        "The time since the pulse's peak set off.",
        step=0.1e-9,
        scale=1e-9,
        play=True,
        figures=3,
    )

    @property
    def line(self) -> Multiconductor:
        """The line that is drawn."""
        return line_of(settled(self.wires), self.eps_r)

    def build(self) -> Scene:
        line, n = self.line, len(self.wires)
        modes = line.modes(1e9)  # Without loss, they are the same at every frequency.
        launch = (*self.launch, *[0.0] * n)[:n]
        size = np.abs(modes.voltage).max(axis=0)
        patterns, speeds = modes.voltage.real / size, modes.speed
        amounts = modes.current.real.T @ launch * size
        seen = np.flatnonzero(abs(amounts) > _FAINT * abs(amounts).max()).tolist()
        matrices = [("L (nH/m)", line.L * 1e9, 0), ("C (pF/m)", line.C * 1e12, 1)]
        numbers = [str(k + 1) for k in range(n)]
        panels = [
            cross_section(settled(self.wires), self.eps_r, numbers, ["ink"] * n, 1.75),
            matrix_panel(
                "matrices", matrices, title="Inductance and Maxwell capacitance", aspect=1.5
            ),
            _patterns_panel(patterns, speeds),
            self._pulse_panel(launch, patterns * amounts, speeds, seen),
        ]
        skew = float(1 / speeds[-1] - 1 / speeds[0])
        readouts = [
            Readout("speeds", "speeds", speeds, _listed(speeds / SPEED_OF_LIGHT, 3, "c")),
            Readout("skew", "slowest lags by", skew, fmt.number(skew * 1e9, 2, "ns/m")),
            Readout("amounts", "amount of each mode", amounts, _listed(amounts, 2, " V")),
        ]
        return Scene(self._arranged(panels), readouts, moved_note(self.wires) + self._note(seen))

    def _arranged(self, panels: list[Panel]) -> list[Panel]:
        """Keep the picture low when a lesson shows only some of the panels."""
        shown = [panel for panel in panels if self.shows(panel.name)]
        if len(shown) == len(panels):
            return panels
        if len(shown) == 1:
            return [replace(shown[0], aspect=2.4)]
        if len(shown) == 3 and self.shows("pulse"):
            above = [replace(panel, row=0, aspect=1.75) for panel in shown[:2]]
            return [*above, replace(shown[2], aspect=3.2)]
        return [replace(panel, row=0, aspect=min(panel.aspect or 1, 1.4)) for panel in shown]

    def _pulse_panel(
        self, launch: tuple[float, ...], shares: RealArray, speeds: RealArray, seen: list[int]
    ) -> Panel:
        """`shares[wire, mode]` is a mode's peak voltage on a wire."""
        n = len(launch)
        levels = -1j * _LANE * np.arange(n)
        top, bottom = 1.15 + 0.08 * n, -_LANE * (n - 1) - 1.15 - 0.08 * n
        arches = np.maximum(np.outer(speeds, self.time + _DURATION * _ARCH), 0)
        marks: list[Mark] = []
        for mode in seen if self.eps_r > 1 else ():
            z = np.append(arches[mode], arches[mode, 0])
            heights = np.append(_bump(self.time - z[:-1] / speeds[mode]), 0)
            hills = z + levels[:, None] + 1j * np.outer(shares[:, mode], heights)
            peak = complex(speeds[mode] * self.time, top)
            marks += [
                Region(_strokes(hills), SERIES[mode], opacity=0.45),
                Label(peak, str(mode + 1), SERIES[mode], side="s", bold=True, optional=True),
            ]
        if marks:
            first = complex(speeds[seen[-1]] * self.time - 0.06, top)
            marks.append(Label(first, "mode", "muted", side="sw", size=SMALL, optional=True))
        z = np.unique(np.append(arches, [0, _END]))
        volts = shares @ _bump(self.time - np.outer(1 / speeds, z))
        marks.append(Curve(_strokes(z + levels[:, None] + 1j * volts), width=1.6))
        feet = np.resize(_SOURCES, n) + levels
        stems = feet[:, None] + np.outer(launch, [0, 1j])
        marks += [
            _zero_lines(n, _SOURCES[0] - 0.08, 0, _LANE),
            Curve(_strokes(stems), "source", width=3),
        ]
        for wire, (foot, value) in enumerate(zip(feet.tolist(), launch, strict=True)):
            handle = Handle(
                "launch",
                foot + 1j * value,
                fmt.number(value, 2, "V") if n <= 3 or value else "",
                spoken=f"{fmt.number(value)} volts on wire {wire + 1}",
                color="source",
                on=segment(foot - 1j, foot + 1j, (-1, 1), value),
                move=partial(_relaunch, launch, wire),
                snap=[foot],
                side="e" if value else "ne",
                index=wire,
            )
            marks.append(handle)
        start = 1j * (bottom + 0.05 + 0.1 * n)
        clock = Handle(
            "time",
            start + speeds[0] * self.time,
            f"t = {fmt.number(self.time * 1e9, 1, 'ns')}",
            spoken=f"{fmt.number(self.time * 1e9, 1)} nanoseconds",
            color="muted",
            on=segment(start, start + speeds[0] * _LATEST, (0, _LATEST), self.time),
            side="e",
        )
        return plot(
            "pulse",
            [*marks, clock],
            x=(_SOURCES[0] - 0.16, _END),
            y=(bottom, top),
            x_axis=Axis("distance along the line, z (m)", (0, 0.5, 1, 1.5, 2, 2.5, 3)),
            y_axis=_numbered("voltage on wire", n, -_LANE),
            title="What was launched, and what it has become",
            aspect=1.75,
            row=1,
        )

    def _note(self, seen: list[int]) -> str:
        if not seen:
            return "Nothing is launched. Raise the voltage on a wire."
        if self.eps_r == 1:
            return "In one medium all speeds are equal. Every pattern is a mode, so nothing splits."
        if len(seen) == 1:
            return f"The launch is mode {seen[0] + 1} alone, so the pulse stays in one piece."
        return f"The launch is a mix of {len(seen)} modes, and each travels at its own speed."


def _relaunch(launch: tuple[float, ...], wire: int, volts: float) -> dict[str, Any]:
    return {"launch": replaced(launch, wire, round(volts, 2))}


def _listed(values: RealArray, decimals: int, unit: str) -> str:
    return ", ".join(fmt.number(value, decimals) + unit for value in values.tolist())
