"""A six-port that is not quite its design, and its calibration on noisy readings."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import Raster
from rfcourse.geometry import Circle
from rfcourse.measure import SixPort

from .._16_six_port.reflectometer import IDEAL, chart_grid, noisy
from ..common import ComplexArray, RealArray

_CELLS = chart_grid(32)
#: Where errors are worked out: the map's cells, and then the rim, where the worst one usually is.
_LOADS = np.append(_CELLS, np.exp(2j * np.pi * np.arange(90) / 90))
_PASSIVE = abs(_LOADS) <= 1 + 1e-9


def reported(believed: SixPort, actual: SixPort, gamma: complex | ComplexArray) -> ComplexArray:
    """What an instrument reports, free of noise, if its constants are taken to be `believed`."""
    return np.asarray(believed.measure(actual.powers(gamma), method="radical-center", warn=False))


def _errors(believed: SixPort, actual: SixPort) -> RealArray:
    return np.abs(reported(believed, actual, _LOADS) - _LOADS)


@dataclass(frozen=True, eq=False)
class Instrument:
    """The six-port as designed and as built.

    `leakage` is 1/q4, `worst` the largest error from trusting the design, and `fold` the circle in
    which two loads that share p3 and p5 are mirror images.
    """

    design: SixPort
    actual: SixPort
    leakage: complex
    worst: float
    fold: Circle | None


@lru_cache(maxsize=8)
def as_built(imperfection: float, q_radius: float) -> Instrument:
    """Engen's design with |q| = `q_radius`, and what the workshop made of it."""
    planned = np.array(IDEAL) * q_radius / 1.5
    design = SixPort.from_q_points(planned)
    q = planned + imperfection * np.array([0.1 + 0.06j, -0.03 + 0.12j, 0.06 - 0.07j])
    leakage = imperfection * (0.03 + 0.04j)
    moved = SixPort.from_q_points(q, q4=1 / leakage if imperfection > 1e-6 else math.inf)
    gains = 1 + imperfection * np.array([0.04, 0, -0.03, 0.02])
    actual = SixPort(moved.i * gains, moved.j * gains)
    worst = float(_errors(design, actual)[_PASSIVE].max())
    return Instrument(design, actual, leakage, worst, actual.q_circle(without=6))


@dataclass(frozen=True)
class Outcome:
    """A calibration and its error, or else the circle that spoils it, if there is just one."""

    fitted: SixPort | None = None
    errors: Raster | None = None
    worst: float = math.nan
    circle: Circle | None = None


def _spoiling_circle(actual: SixPort, standards: ComplexArray, noise: float) -> Circle | None:
    """The circle that the standards are so near that their mirror images read the same."""
    with suppress(InputError), np.errstate(all="ignore"):
        circle = Circle.fit(standards, warn=False)
        change = np.log(actual.powers(circle.reflect(standards)) / actual.powers(standards))
        change -= change.mean(axis=1, keepdims=True)
        if np.linalg.norm(change) < max(5 * noise, 0.005):
            return circle
    return None


@lru_cache(maxsize=8)
def calibrated(
    standards: tuple[complex, ...], built: Instrument, noise: float, seed: int
) -> Outcome:
    """Calibrate from the design values, which is quick enough to follow a drag."""
    actual, known = built.actual, np.round(standards, 15)
    if circle := _spoiling_circle(actual, known, noise):
        return Outcome(circle=circle)
    try:
        powers = noisy(actual.powers(known), noise, seed)
        # The map of the error shows how poor a calibration is.
        fitted = SixPort.calibrate(known, powers, start=built.design, warn=False)
        errors = _errors(fitted, actual)
    except InputError:
        return Outcome()
    cells = errors[: _CELLS.size].reshape(_CELLS.shape)
    shading = Raster(cells, -1 - 1j, 1 + 1j, limits=(0, 0.05), label="error in Γ", disc=True)
    return Outcome(fitted, shading, float(errors[_PASSIVE].max()))
