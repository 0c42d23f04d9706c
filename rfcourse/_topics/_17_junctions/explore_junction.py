"""A symmetric junction, from its eigenvalues to its circuit."""

import math
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    SERIES,
    SMALL,
    Arrow,
    Axis,
    Button,
    Caption,
    Choice,
    Curve,
    Dot,
    Explorer,
    Guide,
    Handle,
    Label,
    Mark,
    Menu,
    Panel,
    Readout,
    Real,
    Rectangle,
    Region,
    Rim,
    Scene,
    Switch,
    arc,
    fmt,
    plot,
)
from rfcourse.geometry import Circle
from rfcourse.junctions import Circuit, synthesize

from ..common import ComplexArray
from .circuit import (
    circuit_marks,
    drive_marks,
    drive_vector,
    kinds,
    matrix_cells,
    symmetry_named,
)

_ANGLES = ("s1_deg", "s2_deg", "s3_deg", "s4_deg")
_DRIVES = ("port 1", "s1", "s2", "s3", "s4")
_DASHES: tuple[Any, ...] = ("solid", "dashed", "dashdot", "dotted")
#: A line weaker than this, 5 kΩ or so, is left out.
_NEGLIGIBLE = 0.01
_FLOOR_DB = -40
#: How far s2 and s3 are from s1 in a matched five-port.
_MATCH_DEG = math.degrees(math.acos(-1 / 4))
#: Frequencies crowd toward f0, where the match is sharp.
_SWEEP = 1 + 0.25 * np.sinh(np.linspace(-2, 2, 201)) / math.sinh(2)
_NO_CIRCUIT = Caption("No Y, so no circuit by this method.", "muted", corner="center")
_LIMIT = Guide(y=-20)
_DISC = (
    Curve([-1, 1, np.nan, -1j, 1j], "grid", width=0.8),
    Rim(Circle(0, 1), "muted", width=1.2),
    Label(1, "1", "muted", side="e", size=SMALL, optional=True),
    Label(-1, "−1", "muted", side="w", size=SMALL, optional=True),
    Label(1j, "j", "muted", side="n", size=SMALL, optional=True),
)


def _wrapped(angle_deg: float) -> float:
    return round(180 - (180 - angle_deg) % 360, 6)


def _matched(name: str, phase_deg: float, handedness: int) -> dict[str, Any]:
    angles = np.angle(symmetry_named(name).matched(phase_deg, handedness=handedness), deg=True)
    return {"symmetry": name, **dict(zip(_ANGLES, map(_wrapped, angles.tolist()), strict=False))}


def _entry(row: int) -> str:
    return f"S_{{{row + 1}1}}"


def _angle(default: float, number: int) -> Real:
    doc = f"The angle of the eigenvalue s{number}, in degrees."
    return Real(default, -360, 360, "", doc, control=False, figures=10)


def _drives(explorer: "Junction") -> dict[Any, str]:
    steps = ["all in phase", "steps of 72°", "steps of 144°"]
    if explorer.symmetry != "five-port":
        steps = ["all in phase", "triples opposed", "steps of 120°", "steps of 120°, opposed"]
    return dict(zip(_DRIVES, ["port 1 alone", *steps], strict=False))


@lru_cache(maxsize=8)
def _turned(name: str, offsets_deg: tuple[float, ...]) -> tuple[Mark, ...]:
    """The mutual susceptances as all the eigenvalues turn together."""
    phases = np.linspace(-180, 180, 721) + 0.013
    eigenvalues = np.exp(1j * np.radians(phases[:, None] + offsets_deg))
    # B shares its eigenvectors with S, and has the eigenvalues −tan(ψ/2).
    mutual = symmetry_named(name).s(-np.tan(np.angle(eigenvalues) / 2))[:, 0, 1:].real
    mutual[(abs(eigenvalues + 1) < 0.012).any(axis=1)] = np.nan  # Break the curves at the poles.
    marks: list[Mark] = [Guide(y=0, dash="solid")]
    for kind, row in list(enumerate(kinds(name)[0]))[1:]:
        points, label = phases + 1j * mutual[:, row - 1], f"B_{{{row + 1}1}}"
        dash = _DASHES[kind - 1]
        marks.append(Curve(points, SERIES[kind], dash=dash, label=label, label_at=0.2 * kind + 0.2))
    return tuple(marks)


def _bands(reflection: Any) -> list[tuple[float, float]]:
    """The stretches of the sweep with 20 dB of return loss or more."""
    matched = reflection <= 0.1
    k = np.flatnonzero(matched[1:] != matched[:-1])
    part = (0.1 - reflection[k]) / (reflection[k + 1] - reflection[k])
    crossings = np.interp(k + part, np.arange(len(_SWEEP)), _SWEEP)
    edges = np.concatenate([_SWEEP[:1][matched[:1]], crossings, _SWEEP[-1:][matched[-1:]]]).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _band_readout(circuit: Circuit | None, bands: list[tuple[float, float]]) -> Readout:
    """The band round f0, or else the widest one in the sweep."""
    band = max(bands, key=lambda b: (b[0] <= 1 <= b[1], b[1] - b[0]), default=None)
    text = "not at f_{0}" if circuit else "—"
    if circuit and band:
        cut = band[0] == _SWEEP[0] or band[1] == _SWEEP[-1]
        if band[0] <= 1 <= band[1]:
            band = (circuit.band() or band) if cut else band
            text = "{:.3f} to {:.3f} f_{{0}}".format(*band)
        else:
            text = "at least " * bool(cut) + "{:.3f} to {:.3f} f_{{0}}, but ".format(*band) + text
    return Readout("band", "20 dB return loss", band, text)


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
    handle_names = _ANGLES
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

    symmetry = Choice("five-port", ("five-port", "coupler", "purcell"), "Symmetry")
    s1_deg = _angle(-120, 1)
    s2_deg = _angle(presets["short ring"]["s2_deg"], 2)
    s3_deg = _angle(presets["short ring"]["s3_deg"], 3)
    s4_deg = _angle(60, 4)
    together = Switch(False, "Turn together", "Dragging one eigenvalue turns them all.")
    quarter_wave = Switch(
        False, "Quarter waves", "Use lines of 90° or 270°, with stubs.", when=_needs_circuit
    )
    stubs = Choice(
        "shorted", ("shorted", "open"), "Stubs", when=lambda e: e.quarter_wave and _needs_circuit(e)
    )
    drive = Choice("s2", _DRIVES, "", "Port 1 alone, or an eigenvalue's drive.", control=False)

    def match(self) -> None:
        """Keep s1, and put the others at the nearer places that match and split equally."""

        def distance(state: dict[str, Any]) -> float:
            return sum(abs(_wrapped(state[name] - angle)) for name, angle in self._angles().items())

        self.update(**min((_matched(self.symmetry, self.s1_deg, h) for h in (1, -1)), key=distance))

    def _angles(self) -> dict[str, float]:
        count = 3 if self.symmetry == "five-port" else 4
        return {name: _wrapped(getattr(self, name)) for name in _ANGLES[:count]}

    def _drive_number(self) -> int:
        return min(_DRIVES.index(self.drive), len(self._angles()))

    def build(self) -> Scene:
        eigenvalues = np.exp(1j * np.radians(list(self._angles().values())))
        s = symmetry_named(self.symmetry).s(eigenvalues)
        rows = kinds(self.symmetry)[0]
        shown = [name for name in self.panel_names if self.shows(name)]
        circuit = self._circuit(s) if _needs_circuit(self) else None
        sizes = abs(circuit.s(_SWEEP)[:, rows, 0]) if circuit else None
        bands = [] if sizes is None else _bands(sizes[:, 0])
        painters = {
            "drive": lambda: self._drive(s),
            "eigenvalues": lambda: self._eigenvalues(eigenvalues),
            "entries": lambda: self._entries(s),
            "matrix": lambda: self._matrix(s),
            "susceptance": self._susceptance,
            "circuit": lambda: self._drawing(circuit),
            "response": lambda: self._response(sizes, bands),
        }
        panels = [painters[name]() for name in shown]
        if len(panels) > 3 or (len(panels) == 3 and "circuit" in shown):
            for panel in panels[len(panels) - (len(panels) // 2) :]:
                panel.row = 1
        readouts = [
            Readout(f"s{row + 1}1", _entry(row), value, fmt.polar(value), SERIES[kind])
            for kind, row in enumerate(rows)
            for value in [complex(s[row, 0])]
        ]
        if _needs_circuit(self):
            count = len(circuit.lines) if circuit else math.nan
            readouts += [
                Readout("lines", "lines and stubs", count, fmt.number(count, 0)),
                _band_readout(circuit, bands),
            ]
        return Scene(panels, readouts, self._note(s, circuit))

    def _circuit(self, s: ComplexArray) -> Circuit | None:
        try:
            return synthesize(
                s, quarter_wave=self.quarter_wave, stubs=self.stubs, negligible=_NEGLIGIBLE
            )
        except InputError:
            return None

    def _eigenvalues(self, eigenvalues: ComplexArray) -> Panel:
        """The handles, and the weighted eigenvalues laid head to tail, which end at S11."""
        modes = symmetry_named(self.symmetry).modes
        counts = np.bincount(modes)
        tips = np.cumsum([0, *(eigenvalues * counts / len(modes))])
        marks: list[Mark] = list(_DISC)
        angles = self._angles()
        for k, (name, angle) in enumerate(angles.items()):
            marks += [
                Curve([0, eigenvalues[k]], "grid", width=1, dash="dotted"),
                Arrow(tips[k], tips[k + 1], "muted", width=1.6),
                self._handle(name, angle, f"s_{{{k + 1}}}" + " ×2" * int(counts[k] - 1)),
            ]
        marks.append(Dot(tips[-1], SERIES[0], label="S_{11}", side="se"))
        if self.together:
            linked = eigenvalues[np.argsort(np.angle(eigenvalues))]
            marks.insert(0, Region(linked, "muted", opacity=0.1))
        corner = 1.5 + 1.36j
        return Panel("eigenvalues", marks, -corner, corner, title="Eigenvalues", aspect=1.1)

    def _stops(self, name: str) -> list[float]:
        """The angles that an eigenvalue clicks into."""
        angles = self._angles()
        first = angles["s1_deg"]
        if self.together:  # The sparse junctions have s1 at multiples of 30°.
            stops = [angles[name] - first + turn for turn in range(0, 360, 30)]
        elif self.symmetry == "five-port":
            stops = [first + turn for turn in (_MATCH_DEG, -_MATCH_DEG) if name != "s1_deg"]
        else:
            stops = [angles[_ANGLES[_ANGLES.index(name) ^ 1]] + 180]
            stops += [first + turn for turn in range(0, 360, 60) if name in _ANGLES[2:]]
        return [_wrapped(stop) for stop in stops]

    def _handle(self, name: str, angle_deg: float, label: str) -> Handle:
        angles, stops_deg = self._angles(), self._stops(name)

        def move(to_deg: float) -> dict[str, float]:
            if not self.together:
                exact = (stop for stop in stops_deg if abs(_wrapped(stop - to_deg)) < 0.05)
                return {name: next(exact, round(2 * to_deg) / 2)}
            turn = round(angles["s1_deg"] + to_deg - angle_deg) - angles["s1_deg"]
            return {key: _wrapped(angle + turn) for key, angle in angles.items()}

        return Handle(
            name,
            complex(np.exp(1j * math.radians(angle_deg))),
            label,
            spoken=fmt.number(angle_deg, 1, "°"),
            color="ink",
            on=arc(0, 1, angle_deg),
            move=move,
            snap=np.exp(1j * np.radians(stops_deg)).tolist(),
            side=("n" if angle_deg >= 0 else "s") + ("e" if abs(angle_deg) < 90 else "w"),
        )

    def _entries(self, s: ComplexArray) -> Panel:
        marks: list[Mark] = list(_DISC)
        for kind, row in enumerate(kinds(self.symmetry)[0]):
            value, color = complex(s[row, 0]), SERIES[kind]
            side = ("n" if value.imag > -1e-6 else "s") + ("e" if kind % 2 == 0 else "w")
            marks += [Curve([0, value], color), Dot(value, color, label=_entry(row), side=side)]
        corner = 1.3 + 1.36j
        return Panel("entries", marks, -corner, corner, title="Entries of S", aspect=0.95)

    def _matrix(self, s: ComplexArray) -> Panel:
        rows, kind_of = kinds(self.symmetry)
        sizes = tuple(round(abs(s[row, 0]), 2) for row in rows)
        marks = [m for k, size in enumerate(sizes) for m in matrix_cells(self.symmetry, k, size)]
        count = len(kind_of)
        low, high = -1.2 - 1j * (count - 0.3), count - 0.4 + 1.2j
        return Panel("matrix", marks, low, high, title="|S|", aspect=1.1, zoomable=False)

    def _drive(self, s: ComplexArray) -> Panel:
        number = self._drive_number()
        symmetry = symmetry_named(self.symmetry)
        a = drive_vector(symmetry, number - 1) if number else np.eye(len(s))[0]
        title = f"Every port: b = s_{{{number}}} a" if number else "Port 1 driven alone"
        marks = drive_marks(self.symmetry, a.tolist(), (s @ a).tolist())
        return Panel("drive", marks, -1.7 - 1.55j, 1.7 + 1.75j, title=title, zoomable=False)

    def _susceptance(self) -> Panel:
        now = self._angles()["s1_deg"]
        offsets = tuple(round(_wrapped(angle - now), 4) for angle in self._angles().values())
        return plot(
            "susceptance",
            [*_turned(self.symmetry, offsets), Guide(x=now, color="ink", label="now")],
            x=(-180, 180),
            y=(-4, 4),
            x_axis=Axis("angle of s_{1} (°)", (-180, -90, 0, 90, 180)),
            y_axis="mutual susceptance",
            title="As all turn together",
            aspect=1.5,
        )

    def _drawing(self, circuit: Circuit | None) -> Panel:
        marks = circuit_marks(self.symmetry, circuit) if circuit else [_NO_CIRCUIT]
        low, high = -1.45 - 1.3j, 3.5 + 1.35j
        return Panel("circuit", marks, low, high, title="Circuit", aspect=1.85, zoomable=False)

    def _response(self, sizes: Any, bands: list[tuple[float, float]]) -> Panel:
        marks: list[Mark] = [_NO_CIRCUIT]
        if sizes is not None:
            rows = kinds(self.symmetry)[0]
            levels = 20 * np.log10(np.maximum(sizes, 1e-4))
            marks = [
                Rectangle(low + 1j * _FLOOR_DB, high - 20j, SERIES[0], opacity=0.15, edge=False)
                for low, high in bands
            ]
            marks.append(_LIMIT)
            for kind, row in enumerate(rows):
                points, place = _SWEEP + 1j * levels[:, kind], (0.3, 0.93, 0.07, 0.55)[kind]
                look = {"dash": _DASHES[kind], "label": _entry(row), "label_at": place}
                marks.append(Curve(points, SERIES[kind], **look))
        return plot(
            "response",
            marks,
            x=(0.75, 1.25),
            y=(_FLOOR_DB, 4),
            x_axis="frequency f/f_{0}",
            y_axis="level (dB)",
            title="Its response",
            aspect=1.5,
        )

    def _note(self, s: ComplexArray, circuit: Circuit | None) -> str:
        if circuit is None and _needs_circuit(self):
            return "An eigenvalue is at −1: its drive sees a short, so Y does not exist. Move it."
        if abs(s[0, 0]) < 0.0005:
            return "The arrows close on the origin: S_{11} = 0, and every port is matched."
        percent = 100 * abs(s[0, 0]) ** 2
        back = fmt.number(percent, 1, "%") if percent >= 0.1 else "under 0.1%"
        return f"The arrows average the eigenvalues to S_{{11}}: {back} of the power returns."
