"""Whether one reading of a calibrated six-port fixes its load."""

from typing import NamedTuple

import numpy as np

from .._arrays import BoolArray, ComplexArray, RealArray
from .._doubt import likely_noise
from ._model import UNDERFLOW, off_quadric, squared
from ._solve import FAR, least_squares, scatter

#: A load whose χ² is this much higher is 20 times less likely.
_RIVAL = 6


class Reading(NamedTuple):
    """A six-port and the `inverse` of its C; `powers` and their noise; the best Γ and its χ²."""

    i: ComplexArray
    j: ComplexArray
    inverse: RealArray
    powers: RealArray
    sigma: RealArray
    gamma: ComplexArray
    chi2: RealArray


def reading_doubt(fit: Reading, answer: ComplexArray) -> str | None:
    """Say why some `answer` may be far off, given the least-squares `fit` of its reading."""
    i, j, _, powers, sigma, gamma, chi2 = fit
    # Outside the chart errors grow as |Γ|², since there it is 1/Γ that is measured well.
    far = FAR * np.maximum(1, squared(gamma))
    model = squared(i * gamma[..., None] + j).sum(axis=-1, keepdims=True)
    major = scatter(i, j, gamma, sigma * model / powers.sum(axis=-1, keepdims=True))[0]
    misfit = np.sqrt(chi2)
    # The one spare equation shows only a part of any fault, so a far smaller effect counts.
    if (bad := (misfit > 5) & (major * misfit > FAR / 5)).any():
        return (
            f"No load gives {_which(bad)}: the powers miss the best one by "
            f"{misfit[bad].max():.0f} times `noise`. Check the calibration, and that the order is "
            "(P3, P4, P5, P6); if the detectors really are this noisy, raise `noise`."
        )
    # The noise is as stated, unless the one spare equation rules that out; χ² up to 4 does not.
    scale = likely_noise(chi2 / np.clip(chi2, 1, 4), 1, 1)
    if (bad := _has_rival(fit, scale)).any():
        return (
            f"Two loads far apart both fit {_which(bad)} within the noise, because the q-points "
            "are nearly on one circle or line. Move one q-point off it, or lower `noise` if the "
            "detectors are better than that."
        )
    if (bad := 2 * major * scale > far).any():
        return (
            f"The circles of {_which(bad)} barely cross, so noise may move Γ by more than {FAR}. "
            "Spread the q-points round the load, or lower `noise` if the detectors are better "
            "than that."
        )
    if (bad := abs(answer - gamma) + major * scale > far).any():
        return (
            f"The radical center of {_which(bad)} is far from the load that fits best, because "
            'the radical axes are nearly parallel. Use method="least-squares".'
        )
    return None


def _which(bad: BoolArray) -> str:
    if bad.size == 1:
        return "this reading"
    first = ", ".join(map(str, np.argwhere(bad)[0]))
    return f"reading {first}" + (f" (and {bad.sum() - 1} more)" if bad.sum() > 1 else "")


def _has_rival(fit: Reading, scale: RealArray) -> BoolArray:
    """Return where a second load, more than `FAR` from the fitted one, is nearly as likely.

    The readings of all loads form a quadric. The line that leaves the fitted load's readings
    squarely meets it once more, near the rival if there is one.
    """
    i, j, inverse, powers, sigma, gamma, chi2 = fit
    model = squared(i * gamma[..., None] + j)
    model = model * powers.sum(axis=-1, keepdims=True) / model.sum(axis=-1, keepdims=True)
    normal = off_quadric(inverse, model)[1] * sigma
    slope = np.linalg.norm(normal, axis=-1, keepdims=True) + UNDERFLOW
    way = normal / slope * sigma
    bend = off_quadric(inverse, way)[0][..., None]
    x = (inverse * (bend * model - slope * way)[..., None, :]).sum(axis=-1)
    start = (x[..., 2] + 1j * x[..., 3]) / np.where(x[..., 0], x[..., 0], 1)
    near = (slope < 30 * abs(bend))[..., 0]
    found = np.zeros(near.shape, bool)
    if near.any():
        i, j, powers, sigma = (np.broadcast_to(a, model.shape)[near] for a in (i, j, powers, sigma))
        rival, rival_chi2 = least_squares(i, j, powers, sigma, start[near], 1e-4)
        # An active load is taken to be 20 times less likely than a passive one.
        odds = (rival_chi2 - chi2[near]) / (scale[near] ** 2 + 1e-30)
        odds += _RIVAL * np.subtract(abs(rival) > 1 + FAR, abs(gamma[near]) > 1 + FAR, dtype=int)
        found[near] = (odds < _RIVAL) & (abs(rival - gamma[near]) > FAR)
    return found
