"""The Smith chart redrawn in power ratios."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import RealArray, as_complex
from .._errors import InputError
from ._model import OTHERS, REFERENCE, require_one_frequency, squared
from ._six_port import SixPort


def transformed_chart(six_port: SixPort, z: ArrayLike) -> RealArray:
    """Return where the normalized impedance `z` lies on Kaliouby and Bosisio's chart.

    The result holds the ratios (p3, p5, p6), pk = Pk/P4, along a new last axis:

        pk = |(Ik + Jk)·z + Jk − Ik|² / |(I4 + J4)·z + J4 − I4|²

    Give an array of `z` along a line of constant r or x, and plot one ratio against another, to
    draw the grid. `z` may be infinite; the ratios are infinite at q4. The (p3, p5) view folds
    along `six_port.q_circle(without=6)`. `six_port` must be at one frequency.

    >>> transformed_chart(SixPort.from_q_points([2j, 2, -2]), [1, np.inf])
    array([[4., 4., 4.],
           [5., 1., 9.]])
    """
    require_one_frequency(six_port.i, "transformed_chart")
    impedance = as_complex(z, "z", infinite=True)[..., None]
    finite = np.isfinite(impedance)
    i, j = six_port.i, six_port.j
    powers = squared((i + j) * np.where(finite, impedance, 1) + (j - i) * finite)
    others, reference = powers[..., OTHERS], powers[..., REFERENCE, None]
    if ((others == 0) & (reference == 0)).any():
        raise InputError("This z nulls the reference and another detector, so their ratio is 0/0.")
    with np.errstate(divide="ignore"):
        return others / reference
