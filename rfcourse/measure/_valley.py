"""All the answers that some readings allow, and how likely each is.

A fit with few spare equations has one weak direction. Along it χ² is no parabola: its valley
bends, flattens, and may hold a second minimum. So the valley is followed step by step, and only
the other directions are taken to be Gaussian.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from .._arrays import RealArray
from ._noise import SeededNoise

#: An answer whose χ² is this much above the least is 8,000 times less likely, and is left out.
REACH = 18
#: A fit warns when the chance that it is far off passes this.
RISK = 0.15

_LONGEST_STEP = 0.025
_MOST_STEPS = 60
_DRAWS = 6

#: Gives the residuals, each over its noise, and their Jacobian.
Linearized = Callable[[RealArray], tuple[RealArray, RealArray]]


class Valley(NamedTuple):
    """Points along a valley's `floor`, the first of them where it was entered.

    Each has its `chi2`, the logarithm of the volume that it stands for, and a row of `draws`
    that are scattered across the valley as the noise would scatter them.
    """

    floor: RealArray
    chi2: RealArray
    log_volume: RealArray
    draws: RealArray


@cache
def _scatter(size: int) -> RealArray:
    count = 2 * _MOST_STEPS * _DRAWS * size
    return SeededNoise("valley").normal(count).reshape(-1, _DRAWS, size)


def follow(linearized: Linearized, start: RealArray, noise: float, highest: float) -> Valley:
    """Walk both ways from a minimum near `start`, until χ² passes `highest`.

    The residuals are divided by `noise`. The unknowns should be of order one.
    """
    points: list[tuple[RealArray, float, float, RealArray]] = []
    for way in (1, -1):
        x, along, step = start, None, 0.0
        for count in range(_MOST_STEPS):
            residuals, slopes = (part / noise for part in linearized(x))
            left, stiffness, right = np.linalg.svd(slopes, full_matrices=False)
            # No direction counts as wider than the unknowns themselves.
            widths = 1 / np.maximum(stiffness, 1)
            across, pull = widths[:-1, None] * right[:-1], (residuals @ left)[:-1]
            move = pull @ across
            x = x - move / max(1, 5 * np.linalg.norm(move))
            chi2 = residuals @ residuals - pull @ pull
            if along is None:
                along, step = way * right[-1], min(0.7 * widths[-1], _LONGEST_STEP)
            along = np.copysign(1, along @ right[-1]) * right[-1]
            if count or way == 1:
                draws = x + _scatter(len(across))[len(points)] @ across
                points.append((x, chi2, np.log(step) + np.log(widths[:-1]).sum(), draws))
            if chi2 > highest:
                break
            x = x + step * along
    return Valley(*map(np.array, zip(*points, strict=True)))


def noise_from(chi2: float, freedom: int) -> float:
    """Return the noise that three or more spare equations imply, widened as Student's t is."""
    return float(np.sqrt(chi2 / (freedom - 2)))


def shares(logarithms: RealArray) -> RealArray:
    """Return probabilities from their logarithms, which may lack a common constant."""
    weights = np.exp(logarithms - logarithms.max())
    return weights / weights.sum()
