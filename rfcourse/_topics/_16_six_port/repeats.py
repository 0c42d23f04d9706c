"""Repeated noisy measurements of a load, for where slopes no longer predict their scatter.

When the q-points are nearly on one circle, a second load reads almost like the first, and some
answers jump to it. Rare jumps can make most of the rms error, so random trials would need to be
very many. These trials are spread evenly along the error that leads to the second load, far into
its tails, and each is weighted by how likely it is.
"""

from functools import cache

import numpy as np

from rfcourse.measure import SixPort

from ..common import ComplexArray, RealArray

#: x = C⁻¹P belongs to a load only if x·_LOADS·x = x0·x1 − x2² − x3² is zero.
_LOADS = np.array([[0, 0.5, 0, 0], [0.5, 0, 0, 0], [0, 0, -1, 0], [0, 0, 0, -1]])
#: The relative errors of four powers that are not just a change of level.
_SHAPES = np.array([[1, 1, -1, -1], [1, -1, 1, -1], [1, -1, -1, 1]]) / 2
#: The trials reach this many standard deviations.
_REACH = 4.5


@cache
def _trials(count: int) -> tuple[RealArray, RealArray]:
    """Return points in three dimensions, and weights that give them a standard normal's moments."""
    k = np.arange(count) + 0.5
    along = _REACH * (2 * k / count - 1)
    across = np.sqrt(-2 * np.log(k * 0.7548776662 % 1)) * np.exp(2j * np.pi * 0.5698402910 * k)
    weights = np.exp(-(along**2) / 2)
    weights /= weights.sum()
    points = np.column_stack([along, across.real, across.imag])
    points -= weights @ points
    return points @ np.linalg.inv(np.linalg.cholesky(points.T * weights @ points)).T, weights


def _way_to_rival(six_port: SixPort, loads: ComplexArray) -> tuple[RealArray, RealArray]:
    """Return the direction of error that leads to another load's readings, and how far they are.

    The readings of all loads form a quadric. A line that leaves it squarely meets it once more.
    """
    inverse = np.linalg.inv(six_port.matrix)
    terms = _SHAPES * six_port.powers(loads)[:, None] @ inverse.T
    lifted = six_port.powers(loads) @ inverse.T
    normal = (terms @ (lifted @ _LOADS)[..., None])[..., 0]
    size = np.linalg.norm(normal, axis=-1)
    way = np.where(size[:, None] > 1e-100, normal, 1)
    way /= np.linalg.norm(way, axis=-1, keepdims=True)
    change = (way[:, None] @ terms)[:, 0]
    return way, 2 * size / (abs((change @ _LOADS * change).sum(axis=-1)) + 1e-100)


def repeats(
    six_port: SixPort, loads: ComplexArray, noise: float, count: int
) -> tuple[ComplexArray, RealArray]:
    """Return a row of `count` least-squares answers for each load, and each column's weight."""
    points, weights = _trials(count)
    # A reflection that takes the first axis onto the way to the rival, or onto its opposite.
    mirror = _way_to_rival(six_port, loads)[0]
    mirror[:, 0] += np.copysign(1, mirror[:, 0])
    turn = np.eye(3) - mirror[:, :, None] * mirror[:, None] / abs(mirror[:, :1, None])
    powers = six_port.powers(loads)[:, None] * np.exp(noise * points @ (turn @ _SHAPES))
    return np.asarray(six_port.measure(powers, noise=noise, warn=False)), weights


def rms_errors(six_port: SixPort, loads: ComplexArray, noise: float) -> RealArray:
    """Return the rms error at each load: from slopes where that is safe, and else from trials."""
    rms = np.asarray(six_port.error_ellipse(loads, noise=noise).rms)
    risky = _way_to_rival(six_port, loads)[1] < 2.2 * _REACH * noise
    if risky.any():
        answers, weights = repeats(six_port, loads[risky], noise, 28)
        rms[risky] = np.sqrt(abs(answers - loads[risky, None]) ** 2 @ weights)
    return rms
