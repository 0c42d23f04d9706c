"""The noise that a fit should reckon with, when it asks whether to trust its answer."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import RealArray

#: How often readings may fit so well, by luck, that their noise is taken for less than it is.
_LUCK = 0.01


def likely_noise(squares: ArrayLike, freedom: float, usual: ArrayLike) -> RealArray:
    """Return the `usual` rms noise, or the nearest value that a fit's residuals allow.

    `squares` is the residuals' sum of squares, whose mean is `freedom`·noise²; all are real, so a
    complex residual counts twice. A few residuals are often small by luck. So the noise is taken
    to be less than usual only as far as P(χ² < x) ≤ (x/2)^(ν/2)/Γ(ν/2 + 1) proves it.
    """
    total = np.asarray(squares, dtype=float)
    if freedom <= 0:
        return usual + np.zeros_like(total)
    least = 2 * math.exp((math.log(_LUCK) + math.lgamma(freedom / 2 + 1)) * 2 / freedom)
    return np.asarray(np.clip(usual, np.sqrt(total / freedom), np.sqrt(total / least)))
