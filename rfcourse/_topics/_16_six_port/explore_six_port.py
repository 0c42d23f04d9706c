"""Three circles that meet on the load."""

import cmath
import math
from contextlib import suppress
from functools import lru_cache
from typing import Any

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
    Mark,
    Panel,
    Points,
    Readout,
    Real,
    Rim,
    Scene,
    Switch,
    Value,
    as_real,
    fmt,
    rounded,
    smith_chart,
)
from rfcourse.geometry import Circle
from rfcourse.measure import SeededNoise, SixPort

from ..common import replaced
from .reading import Reading, read
from .reading_panels import close_up, construction, power_bars
from .reflectometer import DETECTORS, IDEAL, circuit_q_points, error_map, instrument, noisy

_INFINITY = complex("inf")
_FARTHEST, _SEEDS = 10.0, 10_000
#: A reference whose q-point is farther off than this counts as perfect.
_IN_SIGHT = 30
#: Noise below this is lost in rounding, and counts as none.
_LEAST_NOISE = 1e-6


def _as_reading(value: Any) -> tuple[float, ...] | None:
    if value is None:
        return None
    powers = as_real(value, "powers")
    if (powers < 0).any():
        raise InputError("powers cannot be negative. Convert readings in dBm with 10**(dBm/10).")
    if powers.shape != (4,) or powers[1] <= 1e-6 * powers.max():
        raise InputError("powers must be one reading (P3, P4, P5, P6), with P4 above zero.")
    return tuple(powers.tolist())


class SixPortExplorer(Explorer):
    """A six-port reflectometer: each detector's power puts the load on a circle.

    Drag the load or the q-points. Powers are scaled so that Pk = |Γ − qk|² and P4 = |1 − Γ/q4|².
    """

    panel_names = ("chart", "powers", "close_up")
    handle_names = ("load", "q_points", "guess")
    presets = {  # noqa: RUF012
        "ideal": {"circuit": "none", "q_points": IDEAL, "q4": _INFINITY},
        "hoer": {"circuit": "none", "q_points": (-1, 0, 1), "q4": _INFINITY},
        "dobrowolski": {"circuit": "dobrowolski"},
        "ring": {"circuit": "ring"},
    }
    extra_controls = {  # noqa: RUF012
        "another": Button("Another", when=lambda e: e.powers is None and (e.noise or e.hidden))
    }
    examples = (
        {"noise": 0.03, "error_map": True},
        {"hidden": True},
        {"preset": "ring", "f_over_f0": 1.08},
    )

    load = Complex(0.3 + 0.4j, "Load", "The load's reflection coefficient.", most=1)
    # Many figures, so that a q-point dropped on the line of the others stays exactly on it.
    q_points = Points(
        IDEAL,
        "",
        "(q3, q5, q6), the loads that null each detector, if there is no circuit.",
        most=_FARTHEST,
        figures=14,
    )
    q4 = Complex(_INFINITY, "", "The reference's q-point, if there is no circuit.", infinite=True)
    circuit = Choice(
        "none",
        ("none", "dobrowolski", "ring"),
        "",
        "The circuit that sets the q-points.",
        control=False,
    )
    f_over_f0 = Real(
        1,
        0.8,
        1.2,
        "f/f0",
        "The frequency over the circuit's design frequency.",
        step=0.005,
        when=lambda e: e.circuit != "none",
    )
    p3 = Switch(True, "P3", "Use detector 3.")
    p5 = Switch(True, "P5", "Use detector 5.")
    p6 = Switch(True, "P6", "Use detector 6.")
    noise = Real(
        0,
        0,
        0.1,
        "Noise (%)",
        "Each power's standard deviation, as a fraction of it.",
        step=0.001,
        scale=0.01,
    )
    error_map = Switch(False, "Error map", "Shade the chart by the rms error of a measurement.")
    hidden = Switch(
        False,
        "Hide a load",
        "Measure a secret load, drawn from the seed, in place of `load`.",
        when=lambda e: e.powers is None,
    )
    guess = Complex(0j, "Guess", "Where you think the hidden load is.", most=1)
    reveal = Switch(
        False, "Reveal", "Show the hidden load.", when=lambda e: e.hidden and e.powers is None
    )
    powers = Value(
        None, _as_reading, "Your own (P3, P4, P5, P6), in any linear unit, as a hidden load."
    )
    seed = Integer(9, 0, _SEEDS - 1, "Seed", "Fixes the noise and the hidden load.", control=False)

    def another(self) -> None:
        """Take another reading: fresh noise, and a new hidden load."""
        self.update(seed=(self.seed + 1) % _SEEDS, reveal=False)

    def build(self) -> Scene:
        q, q4 = self.q_points, self.q4
        if self.circuit != "none":
            q, q4 = circuit_q_points(self.circuit, self.f_over_f0)
        six_port = instrument(q, q4)
        truth = _secret(self.seed) if self.hidden else self.load
        if self.powers is None:
            powers = noisy(six_port.powers(truth), self.noise, self.seed)
        else:
            powers = np.array(self.powers) / self.powers[1]
        known = self.powers is None and (self.reveal or not self.hidden)
        shown = truth if known else None
        used = [k for k, on in ((3, self.p3), (5, self.p5), (6, self.p6)) if on]
        reading = read(six_port, powers, used, shown, self._noise())
        panels = [self._chart(six_port, q, q4, reading, shown)]
        if shown is not None and self._noise() and self.shows("close_up"):
            panels += [power_bars(reading, q, stacked=True), close_up(reading, shown, self.noise)]
        else:
            panels.append(power_bars(reading, q, stacked=False))
        return Scene(panels, self._readouts(q, q4, reading, shown), self._note(reading, shown, q4))

    def _noise(self) -> float:
        return self.noise if self.noise >= _LEAST_NOISE else 0.0

    def _guessing(self) -> bool:
        return self.hidden or self.powers is not None

    def _chart(
        self,
        six_port: SixPort,
        q: tuple[complex, ...],
        q4: complex,
        reading: Reading,
        truth: complex | None,
    ) -> Panel:
        marks: list[Mark] = list(smith_chart("", [], labels=False).marks)
        if self.error_map and len(reading.used) == 3:
            marks.insert(0, error_map(six_port, self._noise()))
        if reading.fold is not None:
            marks.append(Rim(reading.fold, "bad", width=1.6, dash="dashed"))
        elif (
            reading.scatter
            and cmath.isinf(q4)
            and "q_points" in (self.handles or self.handle_names)
        ):
            line = Circle.through(q[0], q[2], q4)
            marks.append(Rim(line, "ink", width=1, label="q_{3}–q_{6} line", label_at=0.08))
        if truth is not None and cmath.isinf(q4) and not self._noise():
            marks += [
                Curve([center, truth], color, width=1, opacity=0.55)
                for center, (k, color, _) in zip(q, DETECTORS, strict=True)
                if k in reading.circles
            ]
        marks += construction(reading, labeled=True)
        if reading.mirror is not None:
            marks.append(Dot(reading.mirror, "load", label="mirror load", hollow=True, size=6))
        if abs(q4) < _IN_SIGHT:
            marks.append(Dot(q4, "gold", label="q_{4}", shape="square"))
        marks += [_q_handle(q, q4, i) for i in range(3) if DETECTORS[i][0] in reading.used]
        if self._guessing():
            if truth is not None:
                marks.append(Dot(truth, "load", label="hidden load", side="sw", size=5))
            spoken = fmt.polar(self.guess)
            marks.append(
                Handle("guess", self.guess, "guess", spoken=spoken, color="ink", on=Disc())
            )
        else:
            levels = ", ".join(fmt.number(power) for power in reading.powers)
            spoken = f"{fmt.polar(self.load)}. Detectors 3 to 6 read {levels}"
            marks.append(Handle("load", self.load, "load", spoken=spoken, on=Disc(), snap=[0]))
        reach = max(max(abs(z.real), abs(z.imag)) for z in q) if self.circuit == "none" else 2.3
        half = next((h for h in (1.9, 2.6, 3.6, 5.5) if reach <= h - 0.25), 11) * (1 + 1j)
        return Panel("chart", marks, -half, half, title="The Γ plane", aspect=1.1)

    def _readouts(
        self, q: tuple[complex, ...], q4: complex, reading: Reading, truth: complex | None
    ) -> list[Readout]:
        scatter = reading.scatter
        radical, rms = (reading.radical, scatter.rms) if scatter else (None, None)
        method = "◆ least squares" if scatter else "measured"
        return [
            Readout("load", "load Γ", truth, fmt.polar, "load"),
            Readout("guess", "guess", self.guess if self._guessing() else None, fmt.polar),
            Readout("measured", method, reading.best, fmt.polar),
            Readout("radical_center", "□ radical center", radical, fmt.polar),
            Readout("rms_error", "rms error", rms),
            Readout("mirror", "mirror load", reading.mirror, fmt.polar, "load"),
            Readout("q4", "q_{4}", None if self.circuit == "none" else q4, fmt.polar, "gold"),
            Readout("q_points", "q_{3}, q_{5}, q_{6}", q, ", ".join(fmt.polar(z, 2) for z in q)),
        ]

    def _note(self, reading: Reading, truth: complex | None, q4: complex) -> str:
        if truth is None:
            return "Only the powers and their circles are known. Drag the guess to the load."
        if self.hidden:
            return f"Your guess is {fmt.number(abs(self.guess - truth), 3)} from the hidden load."
        return reading.explanation(leaky=abs(q4) < _IN_SIGHT)


def _secret(seed: int) -> complex:
    size, turn = SeededNoise("hidden load", seed).uniform(2)
    return cmath.rect(0.25 + 0.7 * size, 2 * math.pi * turn)


@lru_cache(maxsize=32)
def _q_handle(q: tuple[complex, ...], q4: complex, index: int) -> Handle:
    """A q-point, which is drawn to the circle through the other three. Moving it ends a circuit."""
    k, color, _ = DETECTORS[index]
    snap = []
    with suppress(InputError):
        snap.append(Circle.through(q[index - 1], q[index - 2], q4))

    def move(point: complex) -> dict[str, Any]:
        if not (snap and abs(snap[0].reflect(point) - point) < 1e-9):
            point = rounded(point, 4)
        return {"q_points": replaced(q, index, point), "q4": q4, "circuit": "none"}

    return Handle(
        "q_points",
        q[index],
        f"q_{{{k}}}",
        spoken=f"{fmt.polar(q[index])}, the load that nulls detector {k}",
        color=color,
        move=move,
        snap=snap,
        side="n" if q[index].imag >= 0 else "s",
        index=index,
    )
