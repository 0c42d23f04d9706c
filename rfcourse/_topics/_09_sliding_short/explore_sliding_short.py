"""A two-port seen from one side, while a short slides behind the other."""

from typing import Any, ClassVar

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Button,
    Choice,
    Complex,
    Explorer,
    Integer,
    Menu,
    Real,
    Scene,
    Switch,
    Value,
    fmt,
)
from rfcourse.networks import guide_wavelength

from . import bench, known, measuring
from .readings import check_positions, check_readings, optional_number

_USUAL_WAVELENGTH = 0.04
_MODES = {"short": "sliding short", "bolometer": "bolometer", "measure": "hidden two-port"}
_EIGHT = tuple(n * 0.0025 for n in range(8))
_SWEEP_EXAMPLE = [
    (x, gamma * turn, f)
    for f, turn in ((7e9, 1), (8e9, -1j))
    for x, gamma in ((0, -0.5), (0.005, 0.5j), (0.01, 0.5))
]


def _measuring(e: "SlidingShort") -> bool:
    return e.mode == "measure" or e.readings is not None


def _hidden(e: "SlidingShort") -> bool:
    return e.mode == "measure" and e.readings is None


def _sliding(e: "SlidingShort") -> bool:
    return _measuring(e) or e.mode == "short"


def _swept(e: "SlidingShort") -> bool:
    return e.readings is not None and len(e.readings.table.frequencies) > 1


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
            when=_swept,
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
    position = Real(
        0.004, 0, 100, "", "The short's distance x from port 2.", control=False, unit="m"
    )
    s11 = Complex(
        -0.2 + 0.15j, "S11", "The known two-port's reflection at port 1.", most=1, figures=3
    )
    s22 = Complex(0.3 + 0.4j, "S22", "Its reflection at port 2.", most=0.98, figures=3)
    s21 = Complex(0.68 - 0.12j, "S21", "Its transmission, the same both ways.", most=1, figures=3)
    magnitude = Real(1, 0, 1, "|Γ| of the short", "The short's own |Γ|.", step=0.01, when=_sliding)
    loss_db_per_m = Real(
        0, 0, 200, "Guide loss (dB/m)", "The guide's, one way.", step=1, when=_sliding
    )
    resistance = Real(
        100, 0, bench.MOST_RESISTANCE, "", "The bolometer's, against 50 Ω.", control=False, unit="Ω"
    )
    phase_deg = Real(
        0, -180, 180, "Phase (°)", "The angle of the diameter that the bolometer's Γ follows.",
        step=1, when=lambda e: not _sliding(e),
    )  # fmt: skip
    step = Real(
        5, 0, 5, "Step", "How many of the map's five steps are done.",
        step=0.05, play=True, when=lambda e: not _measuring(e),
    )  # fmt: skip
    seed = Integer(1, 1, 99, "Two-port no.", "Chooses the hidden two-port.", when=_hidden)
    noise = Real(
        0.02, 0, 0.1, "Noise", "A simulated reading's rms error.", step=0.002, when=_hidden
    )
    positions = Value(
        (), check_positions, "Where readings were taken, or each file's x, in m.", unit="m"
    )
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
    guide_wavelength = optional_number(
        "guide_wavelength",
        1e-5,
        100,
        "m",
        "λg in m. If None it follows from f, width and eps_r; a simulation with no f has 0.04.",
    )
    f = optional_number("f", 1e6, 1e13, "Hz", "The frequency in Hz; a sweep's nearest point.")
    width = optional_number(
        "width", 1e-5, 1, "m", "A rectangular guide's, in m; None for a TEM line."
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

    def _frequency(self) -> float | None:
        f: float | None = self.f if self.readings is None else self.readings.table.nearest(self.f)
        return f

    def _wavelength(self) -> float:
        if self.guide_wavelength is not None:
            if _swept(self):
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

    def build(self) -> Scene:
        short = bench.Short(self.position, self._wavelength(), self.magnitude, self.loss_db_per_m)
        if _measuring(self):
            simulation = measuring.Simulation(self.seed, self.noise, self.reveal)
            source = simulation if self.readings is None else self.readings.table
            shown = measuring.Shown(self.circle, self.chords, self.fit)
            return measuring.scene(short, source, self.positions, self._frequency(), shown)
        two_port = known.TwoPort(self.s11, self.s22, self.s21)
        if self.mode == "bolometer":
            return known.with_bolometer(two_port, self.step, self.resistance, self.phase_deg)
        return known.with_short(two_port, self.step, short)
