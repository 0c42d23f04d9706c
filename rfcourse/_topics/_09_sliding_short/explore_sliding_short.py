"""A two-port seen from one side, while a short slides behind the other."""

import cmath
import math
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Button,
    Choice,
    Complex,
    Curve,
    Disc,
    Dot,
    Explorer,
    Handle,
    Integer,
    Label,
    Mark,
    Menu,
    Panel,
    Readout,
    Real,
    Rim,
    Scene,
    Switch,
    Value,
    fmt,
    plot,
    smith_chart,
)
from rfcourse.geometry import Circle, Mobius
from rfcourse.measure import short_reflection
from rfcourse.networks import guide_wavelength, input_reflection, is_passive, z_to_gamma

from . import analysis as reduction, bench, load_paths as mapped
from .analysis import Terms
from .measuring import measurement
from .readings import check_positions, check_readings, optional

_USUAL_WAVELENGTH = 0.04
_MODES = {"short": "sliding short", "bolometer": "bolometer", "measure": "hidden two-port"}
_EIGHT = tuple(n * 0.0025 for n in range(8))
_UNIT_DISC = (
    Rim(Circle(0, 1), "muted", width=1),
    Curve([-1, 1, np.nan, -1j, 1j], "grid", width=0.8),
    Label(1, "1", "muted", side="se", optional=True),
    Label(1j, "j", "muted", side="n", optional=True),
)
_SWEEP_EXAMPLE = [
    (x, gamma * turn, f)
    for f, turn in ((7e9, 1), (8e9, -1j))
    for x, gamma in ((0, -0.5), (0.005, 0.5j), (0.01, 0.5))
]


@lru_cache(maxsize=8)
def _passive(s11: complex, s22: complex, s21: complex) -> bool:
    return bool(is_passive([[s11, s21], [s21, s22]], tolerance=1e-3))


def _known(explorer: "SlidingShort") -> bool:
    return not explorer._measuring()


def _measuring(explorer: "SlidingShort") -> bool:
    return explorer._measuring()


def _hidden(explorer: "SlidingShort") -> bool:
    return explorer.mode == "measure" and explorer.readings is None


def _sliding(explorer: "SlidingShort") -> bool:
    return explorer._measuring() or explorer.mode == "short"


class SlidingShort(Explorer):
    """A two-port with a reflectometer at port 1, and a short that slides behind port 2.

    Drag the short, and the two-port's S-parameters. With `mode="bolometer"` the load is a
    variable resistor. With `mode="measure"` the two-port is hidden, and you find it from noisy
    simulated readings. For readings of your own, give a table or one file for each position:

        explore.sliding_short(readings="bench.csv", guide_wavelength=0.0397)
        explore.sliding_short(readings="short_*.s1p", positions=[0, 0.005, 0.01], width=0.02286)

    The panel "two_port" shows while the two-port is known, and "errors" with least squares.
    """

    panel_names = ("bench", "input", "two_port", "errors", "load")
    handle_names = ("position", "resistance", "s11", "s22", "s21")
    extra_controls: ClassVar = {
        "take_reading": Button("Take a reading", _hidden),
        "take_eight": Button("Take eight, evenly spaced", _hidden),
        "clear": Button("Clear", _hidden),
        "f": Menu(
            "Frequency",
            lambda e: e.readings.table.frequencies.tolist(),
            words=lambda f: fmt.engineering(f, "Hz", 5),
            chosen=lambda e: e._frequency(),
            slider=True,
            when=lambda e: e._swept(),
        ),
    }
    examples = (
        {"mode": "bolometer"},
        {"step": 2, "magnitude": 0.8},
        {"mode": "measure", "positions": _EIGHT[:6]},
        {"mode": "measure", "positions": _EIGHT, "chords": True, "fit": True, "reveal": True},
        {"readings": _SWEEP_EXAMPLE},
    )

    mode = Choice("short", _MODES, "Bench", "The experiment.", when=lambda e: e.readings is None)
    position = Real(0.004, 0, 100, "", "The short's distance x from port 2, in m.", control=False)
    s11 = Complex(-0.2 + 0.15j, "S11", most=1, figures=3)
    s22 = Complex(0.3 + 0.4j, "S22", most=0.98, figures=3)
    s21 = Complex(0.68 - 0.12j, "S21", "S21, and S12 too.", most=1, figures=3)
    magnitude = Real(1, 0, 1, "|Γ| of the short", step=0.01, when=_sliding)
    loss_db_per_m = Real(0, 0, 200, "Guide loss (dB/m)", "One-way loss.", step=1, when=_sliding)
    resistance = Real(
        100, 0, bench.MOST_RESISTANCE, "", "The bolometer's, in ohms, against 50 Ω.", control=False
    )
    phase_deg = Real(
        0, -180, 180, "Phase (°)", "The angle of the diameter that the bolometer's Γ follows.",
        step=1, when=lambda e: not _sliding(e),
    )  # fmt: skip
    step = Real(
        5, 0, 5, "Step", "How many of the map's five steps are done.",
        step=0.05, play=True, when=_known,
    )  # fmt: skip
    seed = Integer(1, 1, 99, "Two-port no.", "Chooses the hidden two-port.", when=_hidden)
    noise = Real(
        0.02, 0, 0.1, "Noise", "A simulated reading's rms error.", step=0.002, when=_hidden
    )
    positions = Value((), check_positions, "Where readings were taken, or each file's x, in m.")
    circle = Switch(True, "Circle", "Fit a circle to the readings.", when=_measuring)
    chords = Switch(False, "Deschamps' chords", "Draw the construction of S11.", when=_measuring)
    fit = Switch(False, "Least squares", "Show the refined fit and its errors.", when=_measuring)
    reveal = Switch(False, "Reveal", "Show the hidden two-port.", when=_hidden)
    readings = Value(
        None,
        check_readings,
        "Your own: a table's path; .s1p files as a list, folder or pattern; the result of "
        "files.load_reflections; or rows of (position, gamma_in) or (position, gamma_in, f).",
    )
    guide_wavelength = Value(
        None,
        optional("guide_wavelength", 1e-5, 100, "m"),
        "λg in m. If None it follows from f, width and eps_r; a simulation with no f has 0.04.",
    )
    f = Value(None, optional("f", 1e6, 1e13, "Hz"), "The frequency in Hz; a sweep's nearest point.")
    width = Value(
        None, optional("width", 1e-5, 1, "m"), "A rectangular guide's, in m; None for a TEM line."
    )
    eps_r = Real(1, 1, 100, "", "The guide's effective permittivity.", control=False)

    def __init__(self, **parameters: Any) -> None:
        super().__init__(**{"fit": parameters.get("readings") is not None} | parameters)

    def take_reading(self) -> None:
        """Add a simulated reading where the short stands."""
        self.positions = (*self.positions, self.position)

    def take_eight(self) -> None:
        """Replace the simulated readings with eight, a sixteenth of a guide wavelength apart."""
        self.positions = np.arange(8) * self._wavelength() / 16

    def clear(self) -> None:
        """Forget the simulated readings."""
        self.positions = ()

    def arguments(self) -> dict[str, Any]:
        """Return the arguments that `code` writes. With readings, `fit` is on by default."""
        turned_off = self.readings is not None and not self.fit
        return super().arguments() | ({"fit": False} if turned_off else {})

    def _measuring(self) -> bool:
        return self.mode == "measure" or self.readings is not None

    def _swept(self) -> bool:
        return self.readings is not None and len(self.readings.table.frequencies) > 1

    def _frequency(self) -> float | None:
        if self.readings is None or not len(sweep := self.readings.table.frequencies):
            return self.f
        if self.f is None:
            return float(sweep[len(sweep) // 2])
        if not 0.99 * sweep[0] <= self.f <= 1.01 * sweep[-1]:
            low, high = (fmt.engineering(f, "Hz", 5) for f in (sweep[0], sweep[-1]))
            raise InputError(f"The readings run from {low} to {high}. Give an f there, in Hz.")
        return float(sweep[abs(sweep - self.f).argmin()])

    def _wavelength(self) -> float:
        if self.guide_wavelength is not None:
            if self._swept():
                raise InputError(
                    "λg changes along a sweep. Leave out guide_wavelength, and give a "
                    "rectangular guide's width or a TEM line's eps_r."
                )
            return float(self.guide_wavelength)
        if (f := self._frequency()) is not None:
            if not 1 <= f <= 1e15:
                raise InputError(f"These readings are at {f:g} Hz. Give an f from 1 Hz to 1e15 Hz.")
            return float(guide_wavelength(f, eps_r=self.eps_r, width=self.width))
        if self.readings is not None or self.width is not None:
            raise InputError(
                "Positions become angles through λg. Give guide_wavelength in m, or f in Hz "
                "with a rectangular guide's width or a TEM line's eps_r."
            )
        return _USUAL_WAVELENGTH

    def _load(self, position: Any, wavelength: float) -> Any:
        return short_reflection(
            position, wavelength, gamma=-self.magnitude, loss_db_per_m=self.loss_db_per_m
        )

    def build(self) -> Scene:
        wavelength = self._wavelength()
        return measurement(self, wavelength) if self._measuring() else self._mapping(wavelength)

    # A known two-port

    def _mapping(self, wavelength: float) -> Scene:
        two_port = (self.s11, self.s22, self.s21**2)
        path: mapped.Path
        if self.mode == "bolometer":
            path = mapped.ResistorPath(cmath.rect(1, math.radians(self.phase_deg)))
            load = z_to_gamma(self.resistance, 50) * path.turn
            drawing, handle = bench.with_bolometer(self, path.turn, load, wavelength)
            text = bench.ohms(self.resistance)
            readouts = [Readout("resistance", "R", self.resistance, text, "load")]
        else:
            path = mapped.ShortPath(self.magnitude, self.loss_db_per_m * wavelength)
            load = self._load(self.position, wavelength)
            wave = bench.standing_wave(self, load, wavelength)
            drawing = bench.with_short(self, "two-port", wave, load, wavelength, wavelength)
            handle = bench.load_handle(self, load, wavelength)
            readouts = bench.position_readouts(self, wavelength)
        seen = input_reflection(reduction.matrix(two_port), load)
        loads = [*mapped.path_marks(path, Mobius.identity(), "load"), handle]
        panels = [drawing, self._image(path, two_port, load, seen), self._phasors()]
        readouts += [
            Readout("gamma_load", "Γ_{L}", load, fmt.polar(load), "load"),
            Readout("gamma_in", "Γ_{in}", seen, fmt.polar(seen), "input"),
            Readout("s11", "S_{11}", self.s11, fmt.polar(self.s11, 2), "purple"),
            Readout("s22", "S_{22}", self.s22, fmt.polar(self.s22, 2), "gold"),
            Readout("s21", "S_{21} = S_{12}", self.s21, fmt.polar(self.s21, 2), "green"),
        ]
        return Scene([*panels, bench.load_chart(loads)], readouts, self._mapping_note())

    def _image(self, path: mapped.Path, two_port: Terms, load: complex, seen: complex) -> Panel:
        mapping = mapped.after(two_port, self.step)
        opaque = abs(two_port[2]) <= mapped.OPAQUE and self.step > 3
        marks = [] if opaque else list(mapped.path_marks(path, mapping, "input"))
        half = mapped.reach(path, two_port, self.step)
        if self.step == 5:
            marks += [Dot(seen, "input", label="Γ_{in}", size=6.5), self._s_handle("s11", "purple")]
            include = [half / 1.2 - 0.01, seen]
            return smith_chart("input", marks, include=include, title="Input: Γ_{in}", row=1)
        return plot(
            "input",
            [_UNIT_DISC[0], *marks, Dot(mapping(load), "input", size=6.5)],
            x=(-half, half),
            y=(-half, half),
            x_axis="real part",
            y_axis="imaginary part",
            title=mapped.TITLES[math.ceil(self.step)],
            equal=True,
            aspect=1.0,
            row=1,
        )

    def _s_handle(self, name: str, color: str) -> Handle:
        value, label = getattr(self, name), f"S_{{{name[1:]}}}"
        side = ("n" if value.imag >= 0 else "s") + ("w" if not -0.4 < value.real < 0.4 else "")
        return Handle(
            name, value, label, spoken=fmt.polar(value), color=color, on=Disc(), snap=[0], side=side
        )

    def _phasors(self) -> Panel:
        marks: list[Mark] = list(_UNIT_DISC)
        for name, color in (("s11", "purple"), ("s22", "gold"), ("s21", "green")):
            marks += [Curve([0, getattr(self, name)], color), self._s_handle(name, color)]
        corner = 1.2 + 1.2j
        return Panel(
            "two_port", marks, -corner, corner, title="Two-port", aspect=0.6, row=1, zoomable=False
        )

    def _mapping_note(self) -> str:
        if abs(self.s21**2) <= mapped.OPAQUE:
            return "Nothing gets through, so the load cannot be seen: Γ_{in} stays at S_{11}."
        if self.mode == "short" and not self.magnitude and 1 <= self.step <= 2:
            return "The load is 0, so its reciprocal is at infinity. Step 3 brings it back."
        if self.step < 5:
            return "Each step takes circles and lines to circles and lines. Thin: the unit circle."
        if not _passive(self.s11, self.s22, self.s21):
            return "No passive two-port has these S-parameters: it can give out more than it takes."
        if self.mode == "bolometer":
            if abs((self.s22 * cmath.rect(1, math.radians(self.phase_deg))).imag) < 0.02:
                return (
                    "The load's line points at the pole, 1/S_{22}, or nearly: the arc is straight."
                )
            return "The load keeps to a diameter, so Γ_{in} keeps to an arc through S_{11}."
        if not self.magnitude:
            return "The load is matched wherever it stands, so Γ_{in} = S_{11}."
        if self.loss_db_per_m:
            return "Loss winds the load in toward the match, and Γ_{in} in toward S_{11}."
        if abs(self.s22) * self.magnitude < 0.02:
            return "With next to no second echo, Γ_{in} goes evenly round S_{11}."
        return "The dots are equal steps of the short. Γ_{in} takes them unevenly, on a circle."
