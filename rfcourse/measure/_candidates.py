"""The six-ports that could have given a calibration's readings, weighed by Bayes' rule."""

from collections.abc import Sequence

import numpy as np

from .._arrays import ComplexArray, RealArray
from ._constants import Constants
from ._model import OTHERS, REFERENCE, UNDERFLOW, deviation, rows, squared
from ._solve import FAR, least_squares
from ._valley import REACH, follow, shares

Detectors = tuple[ComplexArray, ComplexArray]

#: The loads at which two calibrations are compared. Most differ most at the rim of the chart.
_LOADS = np.array([0, *0.55 * 1j ** np.arange(4), *np.exp(2j * np.pi * (np.arange(8) + 0.5) / 8)])
#: The share of six-ports that follow no design.
_ODD = 0.1
#: In half of the others the reference's leakage 1/|q4| is below this.
_LEAKAGE = 0.07
#: In half of them ln|q3|, ln|q5| and ln|q6| are within this of their mean, as a root sum square.
_UNEVEN = 0.15
#: A least-squares fit stands, with no say for the design, if its risk is below this.
_SAFE = 0.01
#: Readings that fit this many times better than their stated noise are trusted that much more.
_TRUST = 5


def q_distance(a: Detectors, b: Detectors) -> RealArray:
    """Return the largest distance, on the Riemann sphere, between two six-ports' q-points."""
    sizes = (squared(a[0]) + squared(a[1])) * (squared(b[0]) + squared(b[1]))
    return np.sqrt(squared(a[0] * b[1] - a[1] * b[0]) / (sizes + UNDERFLOW)).max(axis=-1)


def worst_error(believed: Detectors, actual: Detectors) -> RealArray:
    """Return the largest error in a passive Γ from taking each `actual` six-port for `believed`."""
    powers = squared(actual[0][..., None, :] * _LOADS[:, None] + actual[1][..., None, :])
    with np.errstate(all="ignore"):
        # From the radical center, as `SixPort.measure` goes, since that may lead to a mirror load.
        x = powers @ np.linalg.pinv(rows(*believed)).T
        start = (x[..., 2] + 1j * x[..., 3]) / x[..., 0]
        found, _ = least_squares(*believed, powers, deviation(powers, 0.01, 0), start, 1e-3)
    return np.asarray(abs(found - _LOADS).max(axis=-1))


def log_prior(i: ComplexArray, j: ComplexArray) -> RealArray:
    """Return ln of how much likelier a six-port is to be built than one with random q-points.

    Designs give the reference little of the reflected wave, and the other q-points one magnitude.
    Both densities have long tails, so that a few good readings overrule them.
    """
    i2, j2 = squared(i) + UNDERFLOW, squared(j) + UNDERFLOW
    i4, j4 = i2[..., REFERENCE], j2[..., REFERENCE]
    leakage = (_LEAKAGE * (i4 + j4) / (i4 + _LEAKAGE**2 * j4)) ** 2
    spread = 3 * ((np.log(j2) - np.log(i2))[..., OTHERS] / 2).var(axis=-1)
    # For a random q-point, ln|q| has the variance π²/12.
    evenness = np.pi**2 / 6 * (_UNEVEN / (_UNEVEN**2 + spread)) ** 2
    return np.log(_ODD + (1 - _ODD) * leakage * evenness)


def chance(risk: float) -> str:
    """Put a `Candidates.risk` into a sentence."""
    return f"The chance of an error above {FAR} in Γ is about {min(round(risk, 1), 0.9):.0%}."


class Candidates:
    """The six-ports in the valleys of χ² round some `minima`, each given with its χ².

    `noise` is the readings' noise as a multiple of the one that the residuals are divided by.
    """

    def __init__(self, minima: Sequence[tuple[Constants, float]], noise: float) -> None:
        parts: list[tuple[Detectors, Detectors, RealArray, RealArray]] = []
        here, highest = np.zeros(11), min(chi2 for _, chi2 in minima) / noise**2 + REACH
        for near, chi2 in minima:
            entry = near.detectors(here)
            seen = any(q_distance(entry, floor).min() < 0.02 for floor, *_ in parts)
            if chi2 / noise**2 < highest and not seen:
                valley = follow(near.linearized, here, noise, highest)
                floor, draws = near.detectors(valley.floor), near.detectors(valley.draws)
                parts.append((floor, draws, valley.chi2, valley.log_volume))
        floors, all_draws, all_chi2, volumes = zip(*parts, strict=True)
        self._floor, self._draws = (np.concatenate(part, axis=1) for part in (floors, all_draws))
        self._chi2 = np.concatenate(all_chi2)[:, None]
        self._log_room = np.concatenate(volumes)[:, None] + log_prior(*self._draws)

    def risk(self, believed: Detectors) -> float:
        """Return the chance that `believed` measures some passive load more than `FAR` off."""
        weights = shares(self._log_room - self._chi2 / 2)
        kept = weights > 1e-3 / weights.size
        i, j = self._draws[:, kept]
        return float(weights[kept] @ ~(worst_error(believed, (i, j)) <= FAR))

    def choose(self, fitted: Detectors, misfit: float) -> tuple[Detectors, float]:
        """Return `fitted` if it is safe, and else the median candidate; and the choice's risk.

        `misfit` is the rms residual, over the stated noise.
        """
        risk = self.risk(fitted)
        if risk < _SAFE:
            return fitted, risk
        weights = shares(self._log_room - self._chi2 / min(1, _TRUST * misfit) ** 2 / 2)
        i, j = self._floor
        best = np.argmin(q_distance((i[:, None], j[:, None]), (i, j)) @ weights.sum(axis=1))
        return (i[best], j[best]), self.risk((i[best], j[best]))


def noise_scale(chi2: float, freedom: int) -> float:
    """Return the noise as a multiple of the stated one, which counts as four spare readings."""
    return max(1.0, float(np.sqrt((chi2 + 4) / (freedom + 4))))
