"""From four powers to Γ, and how far noise moves the answer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import ComplexArray, RealArray, unwrap_scalar
from .._errors import InputError
from ._model import UNDERFLOW, squared

#: An error in Γ that makes a six-port's answer wrong, and no longer just noisy.
FAR = 0.2


@dataclass(frozen=True, eq=False)
class ErrorEllipse:
    """The predicted scatter of a measured Γ, to first order in the noise.

    `center` is the load. `major` and `minor` are the standard deviations along the two axes, and
    `angle` (radians) is the direction of the major one. `major` is infinite where the readings
    do not fix the load. Each is a number, or an array for an array of loads.
    """

    center: complex | ComplexArray
    major: float | RealArray
    minor: float | RealArray
    angle: float | RealArray

    @property
    def rms(self) -> float | RealArray:
        """The root mean square of |error|: √(major² + minor²)."""
        return unwrap_scalar(np.hypot(self.major, self.minor))

    def points(self, count: int = 65, *, sigmas: float = 1.0) -> ComplexArray:
        """Return the closed outline as `count` points along a new last axis.

        The outline at `sigmas` standard deviations holds 1 − exp(−sigmas²/2) of the
        measurements: 39% at 1, 86% at 2 and 95% at 2.45.
        """
        if np.isinf(self.major).any():
            raise InputError(
                "The error ellipse has no end, because the circles touch instead of crossing at "
                "this load. Check that `major` is finite before drawing it."
            )
        turn = np.linspace(0, 2 * np.pi, count)
        center, major, minor, angle = (
            np.asarray(value)[..., None]
            for value in (self.center, self.major, self.minor, self.angle)
        )
        outline = major * np.cos(turn) + 1j * minor * np.sin(turn)
        return center + sigmas * np.exp(1j * angle) * outline


def radical_center(inverse: RealArray, powers: RealArray) -> ComplexArray:
    """Return Γ = (x2 + j·x3)/x0, where x = C⁻¹P."""
    terms = inverse * powers[..., None, :]
    x = terms.sum(axis=-1)
    if (abs(x[..., 0]) <= 1e-13 * abs(terms[..., 0, :]).sum(axis=-1)).any():
        raise InputError(
            "No finite Γ gives these powers. Check that they are in the order (P3, P4, P5, P6) "
            "and that the reference P4 is not zero."
        )
    return np.asarray((x[..., 2] + 1j * x[..., 3]) / x[..., 0])


def _dot(a: Any, b: Any) -> Any:
    """Sum over the detectors, which come first here: numpy is quicker that way round."""
    return np.add.reduce(a * b)


def _slopes(i: ComplexArray, waves: ComplexArray, model: RealArray, sigma: RealArray) -> Any:
    """Return ∂/∂Re Γ + j·∂/∂Im Γ of each P/σ, less the part that a change of level could mimic."""
    slopes = waves * i.conj() * (2 / sigma)
    return slopes - model * (_dot(model, slopes) / _dot(model, model))


def _columns(shape: tuple[int, ...], *arrays: Any) -> list[Any]:
    """Return each array with a row for each detector and a column for each reading."""
    return [np.broadcast_to(a, (*shape, 4)).reshape(-1, 4).T.copy() for a in arrays]


def _misfit(gamma: Any, i: Any, j: Any, target: Any, sigma: Any) -> tuple[Any, Any]:
    """Return χ² at the best level, and the step toward a smaller one."""
    waves = i * gamma + j
    model = squared(waves) / sigma
    level = _dot(model, target) / _dot(model, model)
    residual = target - level * model
    slopes = level * _slopes(i, waves, model, sigma)
    total, skew = _dot(slopes, slopes.conj()).real, _dot(slopes, slopes)
    pull = _dot(slopes, residual)
    determinant = total**2 * (1 + 1e-14) - squared(skew) + UNDERFLOW
    return _dot(residual, residual), 2 * (total * pull - skew * pull.conj()) / determinant


def least_squares(
    i: ComplexArray,
    j: ComplexArray,
    powers: RealArray,
    sigma: RealArray,
    start: ComplexArray,
    tolerance: float = 1e-9,
) -> tuple[ComplexArray, RealArray]:
    """Return the Γ that minimizes χ² = Σ((level·|IΓ + J|² − P)/σ)² near `start`, and that χ².

    Gauss–Newton on all readings at once, each until its step is below `tolerance`. A step that
    raises a reading's χ² is shortened.
    """
    i, j, powers, sigma = _columns(start.shape, i, j, powers, sigma)
    given = [i, j, powers / sigma, sigma / sigma.max(axis=0)]
    gamma: Any = start.ravel()
    left: Any = np.arange(start.size)
    chi2, step = _misfit(gamma, *given)
    found, least = gamma.copy(), chi2.copy()
    for _ in range(200):
        turn = step / (1 + squared(gamma))
        going = np.flatnonzero(abs(turn) >= tolerance)
        if not len(going):
            break
        if len(going) < len(left):
            left, gamma, chi2, step, turn, *given = (
                a.take(going, axis=-1) for a in (left, gamma, chi2, step, turn, *given)
            )
        # Stepping along a great circle of the Riemann sphere cannot run away to infinity.
        trial = (gamma + turn) / (1 - turn * gamma.conj())
        trial_chi2, trial_step = _misfit(trial, *given)
        better = trial_chi2 < chi2
        found[left] = gamma = np.where(better, trial, gamma)
        least[left] = chi2 = np.where(better, trial_chi2, chi2)
        step = np.where(better, trial_step, step / 3)
    return found.reshape(start.shape), least.reshape(start.shape)


def scatter(
    i: ComplexArray, j: ComplexArray, gamma: ComplexArray, sigma: RealArray
) -> tuple[RealArray, RealArray, RealArray]:
    """Return the major axis, minor axis and direction of the error ellipse, for noise `sigma`.

    With each slope written as a complex number a, the 2×2 information matrix has the
    eigenvalues (Σ|a|² ± |Σa²|)/2, and half the angle of Σa² is its stiff direction.
    """
    waves = i * gamma[..., None] + j
    powers = squared(waves) + 1e-100
    shape = waves.shape[:-1]
    slopes = _slopes(*_columns(shape, i, waves, powers / sigma, sigma)).reshape(4, *shape)
    total, skew = squared(slopes).sum(axis=0), (slopes**2).sum(axis=0)
    stiff, soft = (total + abs(skew)) / 2, (total - abs(skew)) / 2
    soft = np.where(soft > 1e-14 * stiff, soft, 0)
    with np.errstate(divide="ignore"):
        major, minor = 1 / np.sqrt([soft, stiff])
    return major, minor, np.angle(-skew) / 2
