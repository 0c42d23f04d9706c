"""A symmetric junction, from its eigenvalues to its circuit."""

import math
from typing import Any, ClassVar

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    SERIES,
    Button,
    Choice,
    Explorer,
    Menu,
    Readout,
    Real,
    Scene,
    Switch,
    fmt,
)
from rfcourse.junctions import Circuit, synthesize

from ..common import ComplexArray, polar
from .circuit import circuit_panel
from .drive import drive_panel
from .eigenvalues import ANGLES, eigenvalues_panel, wrapped
from .matrix_panels import entries_panel, sizes_panel, susceptance_panel
from .response import response
from .symmetries import entry_label, kinds, symmetry_named

_DRIVES = ("port 1", "s1", "s2", "s3", "s4")
#: A line weaker than this, 5 kΩ or so, is left out.
_NEGLIGIBLE = 0.01


def _matched(name: str, phase_deg: float, handedness: int) -> dict[str, Any]:
    angles = np.angle(symmetry_named(name).matched(phase_deg, handedness=handedness), deg=True)
    return {"symmetry": name, **dict(zip(ANGLES, map(wrapped, angles.tolist()), strict=False))}


def _angle(default: float, number: int) -> Real:
    doc = f"The angle of the eigenvalue s{number}."
    return Real(default, -360, 360, "", doc, control=False, figures=10, unit="°")


def _drives(explorer: "Junction") -> dict[Any, str]:
    steps = ["all in phase", "steps of 72°", "steps of 144°"]
    if explorer.symmetry != "five-port":
        steps = ["all in phase", "triples opposed", "steps of 120°", "steps of 120°, opposed"]
    return dict(zip(_DRIVES, ["port 1 alone", *steps], strict=False))


def _needs_circuit(explorer: "Junction") -> bool:
    return explorer.shows("circuit") or explorer.shows("response")


class Junction(Explorer):
    """A lossless symmetric junction. Drag its eigenvalues round the unit circle.

    S follows, then the circuit of lines that has this S at f0 with 50 Ω ports, then that
    circuit's response. Lines weaker than about 5 kΩ are left out. Two more panels show when
    asked for: "drive", the waves at every port, and "susceptance", the mutual entries of B as
    the eigenvalues turn together.
    """

    panel_names = (
        "drive",
        "eigenvalues",
        "entries",
        "matrix",
        "susceptance",
        "circuit",
        "response",
    )
    optional_panels = ("drive", "susceptance")
    handle_names = ANGLES
    presets: ClassVar = {
        "short ring": _matched("five-port", -120, 1),
        "long ring": _matched("five-port", 120, -1),
        "plain star": {"symmetry": "five-port", "s1_deg": 0, "s2_deg": 180, "s3_deg": 180},
        "short prism": _matched("coupler", -150, 1),
        "long prism": _matched("coupler", 150, -1),
        "Purcell": _matched("purcell", 150, -1),
    }
    extra_controls: ClassVar = {
        "match": Button("Match the ports"),
        "drive": Menu(
            "Drive",
            _drives,
            chosen=lambda e: _DRIVES[e._drive_number()],
            when=lambda e: e.shows("drive"),
        ),
    }
    examples = (
        {"preset": "short prism", "quarter_wave": True},
        {"s2_deg": 20, "panels": ("drive", "eigenvalues", "susceptance", "circuit")},
    )

    symmetry = Choice(
        "five-port",
        ("five-port", "coupler", "purcell"),
        "Symmetry",
        "The ports and their symmetry.",
    )
    s1_deg = _angle(-120, 1)
    s2_deg = _angle(presets["short ring"]["s2_deg"], 2)
    s3_deg = _angle(presets["short ring"]["s3_deg"], 3)
    s4_deg = _angle(60, 4)
    together = Switch(False, "Turn together", "Dragging one eigenvalue turns them all.")
    quarter_wave = Switch(
        False, "Quarter waves", "Use lines of 90° or 270°, with stubs.", when=_needs_circuit
    )
    stubs = Choice(
        "shorted",
        ("shorted", "open"),
        "Stubs",
        "How the stubs end.",
        when=lambda e: e.quarter_wave and _needs_circuit(e),
    )
    drive = Choice("s2", _DRIVES, "", "Port 1 alone, or an eigenvalue's drive.", control=False)

    def match(self) -> None:
        """Keep s1, and put the others at the nearer places that match and split equally."""

        def distance(state: dict[str, Any]) -> float:
            return sum(abs(wrapped(state[name] - angle)) for name, angle in self._angles().items())

        self.update(**min((_matched(self.symmetry, self.s1_deg, h) for h in (1, -1)), key=distance))

    def _angles(self) -> dict[str, float]:
        count = 3 if self.symmetry == "five-port" else 4
        return {name: wrapped(getattr(self, name)) for name in ANGLES[:count]}

    def _drive_number(self) -> int:
        return min(_DRIVES.index(self.drive), len(self._angles()))

    def build(self) -> Scene:
        name, angles = self.symmetry, self._angles()
        s, rows = symmetry_named(name).s(polar(1, list(angles.values()))), kinds(name)[0]
        circuit = self._circuit(s) if _needs_circuit(self) else None
        sweep, band = response(circuit, rows)
        painters = {
            "drive": lambda: drive_panel(name, s, self._drive_number()),
            "eigenvalues": lambda: eigenvalues_panel(name, angles, self.together),
            "entries": lambda: entries_panel(name, s),
            "matrix": lambda: sizes_panel(name, s),
            "susceptance": lambda: susceptance_panel(name, angles),
            "circuit": lambda: circuit_panel(name, circuit),
            "response": lambda: sweep,
        }
        panels = [paint() for panel, paint in painters.items() if self.shows(panel)]
        if len(panels) > 3 or (len(panels) == 3 and self.shows("circuit")):
            for panel in panels[len(panels) - (len(panels) // 2) :]:
                panel.row = 1
        readouts = [
            Readout(f"s{row + 1}1", entry_label(row), complex(s[row, 0]), fmt.polar, SERIES[kind])
            for kind, row in enumerate(rows)
        ]
        if _needs_circuit(self):
            count = len(circuit.lines) if circuit else math.nan
            readouts += [Readout("lines", "lines and stubs", count, fmt.number(count, 0)), band]
        return Scene(panels, readouts, self._note(s, circuit))

    def _circuit(self, s: ComplexArray) -> Circuit | None:
        try:
            return synthesize(
                s, quarter_wave=self.quarter_wave, stubs=self.stubs, negligible=_NEGLIGIBLE
            )
        except InputError:
            return None

    def _note(self, s: ComplexArray, circuit: Circuit | None) -> str:
        if circuit is None and _needs_circuit(self):
            return "An eigenvalue is at −1: its drive sees a short, so Y does not exist. Move it."
        if abs(s[0, 0]) < 0.0005:
            return "The arrows close on the origin: S_{11} = 0, and every port is matched."
        percent = 100 * abs(s[0, 0]) ** 2
        back = fmt.number(percent, 1, "%") if percent >= 0.1 else "under 0.1%"
        return f"The arrows average the eigenvalues to S_{{11}}: {back} of the power returns."
