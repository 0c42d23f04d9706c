"""A matched line's map, seen through an analyzer's errors, and its two fixed points."""

import math
from functools import lru_cache

import numpy as np

from rfcourse.explore.authoring import (
    Area,
    Axis,
    Complex,
    Curve,
    Dot,
    Explorer,
    Guide,
    Handle,
    Mark,
    Panel,
    Readout,
    Real,
    Rectangle,
    Rim,
    Scene,
    Switch,
    fmt,
    plot,
    segment,
)
from rfcourse.geometry import Circle, Mobius
from rfcourse.measure import SeededNoise
from rfcourse.networks import cascade, input_map, line_section

from ..common import ComplexArray, polar

# The source match is far worse than a real one, to bring the second fixed point into view.
_X = np.array([[0.25 + 0.15j, polar(0.7, 5)], [polar(0.7, 5), 0.45]])
_Y = np.array([[0.05j, polar(0.9, -30)], [polar(0.9, -30), 0.1 - 0.05j]])
_ERRORS = Mobius(_X[0, 1] * _X[1, 0] - _X[0, 0] * _X[1, 1], _X[0, 0], -_X[1, 1], 1)
_FIXED = (_ERRORS(0j), _ERRORS(complex(math.inf)))
_PENCIL = Rim([_ERRORS(Circle(0, r)) for r in (0.4, 1, 1.6, 3, 5, 12)], "grid", width=1)
_LOW, _HIGH = -1.5 - 1j, 1.3 + 1.2j
_TRIALS = 30
_TALLEST = 9.0
_RAIL = 0.45j
_USABLE_DEG = 20


def _magnification(theta_deg: float) -> float:
    sine = abs(math.sin(math.radians(theta_deg)))
    return 1 / sine if sine > 1e-9 else math.inf


_ANGLES = np.arange(361.0)
_CURVE = _ANGLES + 1j * np.minimum([_magnification(angle) for angle in _ANGLES], 2 * _TALLEST)


@lru_cache(maxsize=2)
def _scatter(standard: str) -> ComplexArray:
    """Errors of rms 1 in the four readings of each trial."""
    draws = SeededNoise("trl", standard).complex_normal(4 * _TRIALS)
    return draws.reshape(_TRIALS, 2, 2) / math.sqrt(2)


def _readings(standard: str, theta_deg: float, noise: float) -> list[Mobius]:
    s = cascade(_X, line_section(50, wavelengths=theta_deg / 360), _Y)
    return list(np.atleast_1d(np.array(input_map(s + noise * _scatter(standard)), object)))


@lru_cache(maxsize=2)
def _found(theta_deg: float, noise: float) -> ComplexArray:
    """Each trial's two fixed points, the smaller first. No rows if the map moves nothing."""
    if not noise and math.isinf(_magnification(theta_deg)):
        return np.empty((0, 2), complex)
    pairs = zip(_readings("line", theta_deg, noise), _readings("thru", 0, noise), strict=True)
    points = [sorted((line @ thru.inverse()).fixed_points(), key=abs) for line, thru in pairs]
    return np.array([pair for pair in points if len(pair) == 2], complex).reshape(-1, 2)


class Trl(Explorer):
    """TRL calibration: the line's map with the thru's undone, and the two points that it fixes.

    Drag the probe to see where the map sends a reading, and drag the line's length. The dots
    are the fixed points found from 30 simulated measurements with noise.
    """

    theta_deg = Real(
        50, 0, 360, "Line θ (°)", "How much longer the line is than the thru, one way.", step=1
    )
    probe = Complex(0.7 + 0.6j, "Probe", "A point of the plane of raw readings.", most=2)
    noise = Real(0.01, 0, 0.03, "Noise", "The rms error of each raw reading.", step=0.001)
    show_fixed = Switch(True, "Fixed points", "Mark them, and what the noisy trials found.")

    def build(self) -> Scene:
        turns = polar(1, -2 * self.theta_deg * np.linspace(0, 1, 121))
        behind = _ERRORS.inverse()(self.probe)
        path = _ERRORS(behind * turns) if np.isfinite(behind) else np.full(2, self.probe)
        found = _found(self.theta_deg, self.noise)
        error = float(np.sqrt(np.mean(abs(found[:, 0] - _FIXED[0]) ** 2))) if len(found) else None
        factor = _magnification(self.theta_deg)
        moved = abs(path[-1] - self.probe)
        readouts = [
            Readout("theta_deg", "θ", self.theta_deg, fmt.number(self.theta_deg, 0) + "°"),
            Readout("moved", "probe to image", moved, fmt.number(moved, 2), "input"),
            Readout("magnification", "1/|sin θ|", factor, fmt.number(factor, 1)),
            Readout("error", "rms error of e_{00}", error, color="purple"),
        ]
        panels = [self._plane(path, found), self._length(factor)]
        return Scene(panels, readouts, self._note(factor, moved))

    def _plane(self, path: ComplexArray, found: ComplexArray) -> Panel:
        fixed = [
            Dot(found.ravel(), "purple", size=2),
            Dot(_FIXED[0], label="X(0) = e_{00}", shape="plus", size=7, side="s"),
            Dot(_FIXED[1], label="X(∞)", shape="plus", size=7, side="s"),
        ]
        marks: list[Mark] = [
            _PENCIL,
            *(fixed if self.show_fixed else []),
            Curve(path, "input", arrows=[0.5]),
            Dot(path[-1], "input", label="image", size=5.5, side="se"),
            Handle(
                "probe",
                self.probe,
                "probe",
                spoken=fmt.rectangular(self.probe),
                on=Area(_LOW, _HIGH),
                snap=_FIXED,
            ),
        ]
        return plot(
            "plane",
            marks,
            x=(_LOW.real, _HIGH.real),
            y=(_LOW.imag, _HIGH.imag),
            x_axis="real part",
            y_axis="imaginary part",
            title="Raw readings, moved by the map",
            equal=True,
        )

    def _length(self, factor: float) -> Panel:
        stops = [half + part for half in (0, 180) for part in (90, 180)]
        marks: list[Mark] = [
            *(
                Rectangle(
                    x - _USABLE_DEG,
                    x + _USABLE_DEG + 1j * _TALLEST,
                    "bad",
                    opacity=0.12,
                    edge=False,
                )
                for x in (0, 180, 360)
            ),
            Guide(x=self.theta_deg, color="load"),
            Curve(_CURVE, "purple"),
            Dot(complex(self.theta_deg, min(factor, 2 * _TALLEST)), "purple"),
            Handle(
                "theta_deg",
                self.theta_deg + _RAIL,
                "line",
                spoken=f"{self.theta_deg:.0f} degrees",
                on=segment(_RAIL, 360 + _RAIL, (0, 360), self.theta_deg),
                snap=[stop + _RAIL for stop in stops],
                side="e",
            ),
        ]
        return plot(
            "length",
            marks,
            x=(0, 360),
            y=(0, _TALLEST),
            x_axis=Axis("line θ (°)", (0, 90, 180, 270, 360)),
            y_axis="1/|sin θ|",
            title="How noise is magnified",
            aspect=1.1,
        )

    def _note(self, factor: float, moved: float) -> str:
        if factor > 50:
            return "The line reads like the thru. Every point is fixed, and noise picks the answer."
        if factor > _magnification(_USABLE_DEG - 0.5):
            return "Within 20° of 0° or 180° the map hardly moves anything, and noise takes over."
        if moved < 0.005:
            return "The probe is on a fixed point: it stays put whatever the line's length."
        if not self.show_fixed:
            return "The true Γ turns by 2θ, which carries the reading along its circle."
        return f"The small dots are the fixed points found in {_TRIALS} noisy simulated trials."
