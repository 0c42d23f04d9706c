"""A step sent down a cable, and the trace that comes back."""

import math
from typing import Any

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Area,
    Choice,
    Curve,
    Explorer,
    Guide,
    Handle,
    Integer,
    Mark,
    Readout,
    Real,
    Scene,
    Switch,
    Value,
    as_real,
    fmt,
    rounded,
    segment,
)
from rfcourse.geometry import Circle
from rfcourse.measure import StepResponse

from . import panels
from .cable import FAULT_UNITS, SPEED, Cable, Flaw, Section
from .panels import METERS, NANOSECONDS, level, ohms, resistance

_NEAREST, _FARTHEST, _SHORTEST = 0.05, 1.9, 0.005
_LEAST_Z, _MOST_Z = 17, 150
_MATCH = (Circle.line(0, 1),)
_SECTIONS = ("section", "second")
_SIZES = {"H": "inductance", "F": "capacitance", "Ω": "resistance"}
_NOTES = {
    "series L": "A coil is an open until its current has built up: a bump.",
    "shunt C": "A capacitor is a short until it has charged: a dip.",
    "series R": "A resistance in series lifts all that follows.",
    "shunt R": "A leak across the line lowers all that follows.",
}


def _check_load(value: Any) -> float:
    load = as_real(value, "load", infinite=True)
    if load.ndim or load < 0:
        raise InputError(f"load is one resistance, from 0 to math.inf ohms, not {value!r:.60}.")
    return float(load)


def _impedance(default: float, name: str, count: int) -> Real:
    return Real(
        default, _LEAST_Z, _MOST_Z, f"{name} (Ω)", f"The impedance of section {count}.",
        step=1, figures=3, when=lambda e: e.sections >= count,
    )  # fmt: skip


def _meters(default: float, least: float, doc: str) -> Real:
    return Real(default, least, _FARTHEST, "", doc, control=False, unit="m")


def _sized(e: "Tdr", name: str) -> bool:
    return e.fault != "none" and _SIZES[FAULT_UNITS[e.fault]] == name


class Tdr(Explorer):
    """A time-domain reflectometer on a simulated 50 Ω cable, whose waves go 20 cm in a nanosecond.

    Drag the sections, the fault and the load along the cable, and the cursor along the trace.
    The trace is `measure.step_response` of the cable's sweep. The panel "bounce" shows only if
    asked for. It leaves out loss, and the brief echoes of a coil or a capacitor.
    """

    panel_names = ("line", "bounce", "trace")
    optional_panels = ("bounce",)
    handle_names = (
        "section_start", "section_length", "second_start", "second_length",
        "fault_position", "load", "time",
    )  # fmt: skip
    examples = (
        {"sections": 2, "fault": "none", "truth": True, "scale": 0.5, "load": 50},
        {"fault": "series L", "sections": 0},
        {"fault": "series R", "load": 0},
        {"panels": ["bounce", "trace"], "fault": "none", "load": 50},
    )

    sections = Integer(1, 0, 2, "Sections", "How many stretches have another impedance.")
    section_z = _impedance(100, "Section", 1)
    section_start = _meters(0.3, _NEAREST, "Where section 1 begins.")
    section_length = _meters(0.3, _SHORTEST, "Its length.")
    second_z = _impedance(30, "Second section", 2)
    second_start = _meters(0.9, _NEAREST, "Where section 2 begins. It covers section 1.")
    second_length = _meters(0.3, _SHORTEST, "Its length.")
    fault = Choice("shunt C", ("none", *FAULT_UNITS), "Fault", "One lumped part in the cable.")
    fault_position = _meters(1.1, _NEAREST, "Where the fault is.")
    inductance = Real(
        15e-9, 1e-9, 50e-9, "Fault's L (nH)",
        step=1e-9, scale=1e-9, when=lambda e: _sized(e, "inductance"),
    )  # fmt: skip
    capacitance = Real(
        6e-12, 0.5e-12, 20e-12, "Fault's C (pF)",
        step=0.5e-12, scale=1e-12, when=lambda e: _sized(e, "capacitance"),
    )  # fmt: skip
    resistance = Real(50, 1, 300, "Fault's R (Ω)", step=1, when=lambda e: _sized(e, "resistance"))
    length = _meters(1.6, 0.2, "The cable's length.")
    load = Value(math.inf, _check_load, "The resistance at its end; math.inf is an open.", unit="Ω")
    loss_db_per_m = Real(0, 0, 5, "Loss (dB/m)", "The skin's loss at 1 GHz, one way.", step=0.1)
    f_max = Real(3e9, 0.3e9, 6e9, "Sweep up to (GHz)", "The top frequency.", step=1e8, scale=1e9)
    time = Real(4.5e-9, 0, NANOSECONDS * 1e-9, "", "The cursor's time.", control=False, unit="s")
    truth = Switch(False, "True impedance", "Draw the cable's own impedance over the trace.")
    scale = Choice(1, {1: "short to open", 0.5: "17 to 150 Ω"}, "Scale", "The largest |Γ| shown.")

    def _cable(self) -> Cable:
        sections = []
        for name in _SECTIONS[: self.sections]:
            start, length, z = (getattr(self, f"{name}_{x}") for x in ("start", "length", "z"))
            sections.append(Section(start, start + length, z))
        flaw = None
        if self.fault != "none":
            size = getattr(self, _SIZES[FAULT_UNITS[self.fault]])
            flaw = Flaw(self.fault, self.fault_position, size)
        return Cable(self.length, self.load, tuple(sections), flaw, self.loss_db_per_m)

    def _section_handles(self, name: str, section: Section, color: str) -> list[Mark]:
        start, end, z = section
        half = (end - start) / 2

        def move(to: complex) -> dict[str, float]:
            return {f"{name}_start": to.real - half, f"{name}_z": resistance(to.imag)}

        last = max(METERS - half, _NEAREST + half + 0.01)
        whole = Handle(
            f"{name}_start",
            start + half + 1j * level(z),
            "section" if name == "section" else "second section",
            spoken=f"{ohms(z)}, from {start:.2f} m to {end:.2f} m",
            color=color,
            on=Area(_NEAREST + half + 1j * level(_LEAST_Z), last + 1j * level(_MOST_Z)),
            move=move,
            snap=_MATCH,
            side="n" if z >= 50 else "s",
        )
        # It stands across the axis from the other handle, so the two never cover each other.
        foot = 0.2j * self.scale * (-1 if z >= 50 else 1)
        edge = Handle(
            f"{name}_length",
            end + foot,
            "length",
            spoken=f"{end - start:.3f} m",
            color=color,
            on=segment(
                start + _SHORTEST + foot, METERS + foot, (_SHORTEST, METERS - start), end - start
            ),
            side="s" if z >= 50 else "n",
        )
        return [Curve([end, end + foot], color, width=1.2), whole, edge]

    def _handles(self, cable: Cable) -> list[Mark]:
        marks: list[Mark] = []
        for each in zip(_SECTIONS, cable.sections, panels.SECTION_COLORS, strict=False):
            marks += self._section_handles(*each)
        if cable.flaw:
            x = self.fault_position
            up = 1j * level(cable.impedance_at(x))
            track = segment(_NEAREST + up, _FARTHEST + up, (_NEAREST, _FARTHEST), x)
            fault = Handle(
                "fault_position", x + up, self.fault,
                spoken=f"at {x:.2f} m", color="red", on=track, side="s",
            )  # fmt: skip
            marks.append(fault)

        def move(to: complex) -> dict[str, float]:
            load = resistance(to.imag)
            return {"length": to.real, "load": load if math.isinf(load) else rounded(load, 3)}

        load = Handle(
            "load",
            self.length + 1j * level(self.load),
            f"load: {ohms(self.load)}",
            spoken=f"{ohms(self.load)}, at {self.length:.2f} m",
            on=Area(0.2 - 1j * self.scale, _FARTHEST + 1j * self.scale),
            move=move,
            snap=_MATCH,
            side="e",
        )
        return [*marks, load]

    def _note(self, cable: Cable, step: StepResponse) -> str:
        if step.doubts:
            return "Echoes outlast this sweep's range and fold back, so the trace is a little off."
        starts = [section.start for section in cable.sections]
        if max([*starts, cable.flaw.position if cable.flaw else 0]) > cable.length:
            return "No wave reaches what lies beyond the load."
        if any((end - start) / SPEED < 0.9 * step.resolution for start, end, _ in cable.sections):
            return "To read true, a section must be about twice as long as the resolution."
        return _NOTES.get(self.fault, "Each change of impedance sends back a step of its own.")

    def build(self) -> Scene:
        cable = self._cable()
        step = panels.response(cable, self.f_max)
        gamma = float(np.interp(self.time, step.time, step.gamma))
        distance, now, reads = SPEED * self.time / 2, 1e9 * self.time, resistance(gamma)
        height = 1j * min(max(gamma, -1.1 * self.scale), 1.1 * self.scale)
        line = Guide(x=now, color="input", width=1)
        cursor = Handle(
            "time",
            now + height,
            "cursor",
            spoken=f"{now:.2f} ns, reading {ohms(reads)}",
            color="input",
            on=segment(height, NANOSECONDS + height, (0, NANOSECONDS * 1e-9), self.time),
        )
        marks: list[Mark] = [line, panels.trace(step, NANOSECONDS), cursor]
        if self.truth:
            corners = panels.profile(cable)
            corners = np.append(corners, METERS + 1j * corners[-1].imag)
            truth = corners.real * NANOSECONDS / METERS + 1j * corners.imag
            marks.insert(0, Curve(truth, width=1.4, dash="dashed", label="true", label_at=0.95))
        here = Guide(x=distance, color="input", width=1)
        shown = [panels.line_panel(cable, self.scale, [here, *self._handles(cable)])]
        if self.shows("bounce"):
            shown.append(panels.bounce_panel(cable, [line]))
        resolution = SPEED * step.resolution / 2
        readouts = [
            Readout("time", "t", self.time, fmt.number(now, 2, "ns"), "input"),
            Readout("distance", "vt/2", distance, fmt.number(distance, 2, "m"), "input"),
            Readout("gamma", "Γ", gamma, fmt.number(gamma, 3), "reflected"),
            Readout("impedance", "reads as", reads, ohms, "reflected"),
            Readout("resolution", "resolution", resolution, fmt.number(100 * resolution, 1, "cm")),
        ]
        shown.append(panels.trace_panel(marks, self.scale))
        return Scene(shown, readouts, self._note(cable, step))
