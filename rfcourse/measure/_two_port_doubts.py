"""Whether complex readings fix a two-port well enough to go without a warning."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, RealArray, as_real
from .._doubt import likely_noise
from .._errors import InputError, InputWarning
from ._model import squared
from ._sliding_readings import where

#: The rms error of a complex reading, where neither the caller nor the residuals say otherwise.
USUAL_NOISE = 0.005
#: An rms error in an S-parameter that brings a warning. Twice this is passed 2% of the time.
UNCERTAIN = 0.05
MISPAIRED = (
    "The readings are noisy or do not fit: check the guide wavelength, and that each reading goes "
    "with its own load."
)


def as_rms(noise: ArrayLike | None, shape: tuple[int, ...]) -> RealArray | None:
    """Return the stated rms error of a reading, for each point of a sweep."""
    if noise is None:
        return None
    rms = as_real(noise, "noise")
    if (rms < 0).any() or rms.shape not in ((), shape):
        raise InputError("noise must be zero or more: one number, or one for each frequency.")
    return np.broadcast_to(rms, shape)


def reckoned(residuals: ComplexArray, freedom: int, stated: RealArray | None) -> RealArray:
    """Return the noise to reckon with, for complex `residuals` with `freedom` spare equations.

    A `stated` noise stands unless the misfit is over twice as large.
    """
    squares = squared(residuals).sum(axis=-1)
    if stated is None:
        return likely_noise(2 * squares, 2 * freedom, USUAL_NOISE)
    misfit = np.sqrt(squares / freedom) if freedom else 0
    return np.where(misfit > 2 * stated, misfit, stated)


def warn_if_uncertain(
    what: str, magnification: Any, noise: Any, weak: str, misfit: str, stacklevel: int = 3
) -> None:
    """Warn where `magnification` times `noise` is too much, with the cure for the larger factor."""
    error = magnification * noise
    if not (bad := ~(error <= UNCERTAIN)).any():
        return
    gain, rms = (np.broadcast_to(value, bad.shape)[bad][0] for value in (magnification, noise))
    cures = [weak] if gain > 3 else []
    if rms > 4 * USUAL_NOISE or not cures:
        cures.append(misfit)
    warnings.warn(
        f"{what} may be off by {gain * rms:.2g}{where(bad)}: that is {gain:.3g} times an error "
        f"of {rms:.2g} in a reading. {' '.join(cures)}",
        InputWarning,
        stacklevel=stacklevel,
    )


def largest(spread: ComplexArray) -> RealArray:
    """Return the largest rms error in a covariance matrix."""
    return np.sqrt(np.diagonal(spread, axis1=-2, axis2=-1).real.max(axis=-1))
