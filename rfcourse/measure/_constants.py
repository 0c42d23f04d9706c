"""A six-port's 11 constants as unknowns, and how far they miss some readings."""

from typing import Any

import numpy as np

from .._arrays import ComplexArray, RealArray
from .._numerics import minimize_squares
from ._model import OTHERS, REFERENCE, UNDERFLOW, deviation, off_quadric, rows


class Constants:
    """The six-ports near (`i`, `j`), held against `standards`, each read at a level of its own.

    The unknowns x give each detector a complex shift of its q-point and a gain; the reference's
    gain is fixed. Residuals compare amplitudes, which stay well behaved at a detector's null.
    """

    def __init__(
        self,
        i: ComplexArray,
        j: ComplexArray,
        standards: ComplexArray,
        powers: RealArray,
        sigma: RealArray,
    ) -> None:
        self._i, self._j = i, j
        level = powers.max(axis=1, keepdims=True)
        powers, sigma = powers / level, sigma / level
        self.weight = (np.sqrt(powers + sigma) + np.sqrt(powers)) / sigma
        self._target = np.sqrt(powers) * self.weight
        self._base = (i * standards[:, None] + j) * self.weight
        self._shifted = (j.conj() * standards[:, None] - i.conj()) * self.weight

    def detectors(self, x: RealArray) -> tuple[ComplexArray, ComplexArray]:
        """Return (I, J) for the unknowns along the last axis of `x`."""
        gain, shift = _unpack(x)
        i, j = self._i, self._j
        return gain * (i + shift * j.conj()), gain * (j - shift * i.conj())

    def residuals(self, x: RealArray) -> RealArray:
        """Return the misfit of each power, over its noise."""
        _, _, model, _, level = self._state(x)
        return (level * model - self._target).ravel()

    def jacobian(self, x: RealArray) -> RealArray:
        """Return the slopes of `residuals`."""
        gain, waves, model, norm, level = self._state(x)
        turned = gain * self._shifted * np.exp(-1j * np.angle(waves))
        own = np.stack([turned.real, -turned.imag, model], axis=1)
        through_level = model[:, :, None] * ((self._target - 2 * level * model) / norm)[:, None, :]
        mixing = level[:, :, None] * np.eye(4) + through_level
        full = (mixing[:, :, None, :] * own[:, None]).reshape(-1, 12)
        return np.delete(full, 8 + REFERENCE, axis=1)

    def linearized(self, x: RealArray) -> tuple[RealArray, RealArray]:
        """Return `residuals` and `jacobian`."""
        return self.residuals(x), self.jacobian(x)

    def fit(self) -> tuple[RealArray, float]:
        """Return the unknowns at the nearest minimum of χ², and that χ²."""
        return minimize_squares(
            self.residuals,
            np.zeros(11),
            self.jacobian,
            x_tolerance=1e-12,
            sum_tolerance=1e-10,
            most_steps=60,
        )

    def _state(self, x: RealArray) -> tuple[Any, ...]:
        gain, shift = _unpack(x)
        waves = gain * (self._base + shift * self._shifted)
        model = abs(waves)
        norm = (model**2).sum(axis=1, keepdims=True) + UNDERFLOW
        return gain, waves, model, norm, (model * self._target).sum(axis=1, keepdims=True) / norm


class ConstantsWithLoads(Constants):
    """The same, held also against the readings `loads` of unknown loads: one equation each."""

    def __init__(
        self,
        i: ComplexArray,
        j: ComplexArray,
        standards: ComplexArray,
        powers: RealArray,
        loads: RealArray,
        noise: float,
    ) -> None:
        super().__init__(i, j, standards, powers, deviation(powers, noise, 0))
        self._loads = loads / loads.max(axis=1, keepdims=True)
        self._sigma = deviation(self._loads, noise, 0)

    def residuals(self, x: RealArray) -> RealArray:
        return np.append(super().residuals(x), self._misses(x))

    def jacobian(self, x: RealArray) -> RealArray:
        misses = self._misses(x + 1e-7 * np.eye(12, 11))
        return np.vstack([super().jacobian(x), (misses[:11] - misses[11]).T / 1e-7])

    def _misses(self, x: RealArray) -> RealArray:
        inverse: Any = np.linalg.pinv(rows(*self.detectors(x)))
        value, slopes = off_quadric(inverse[..., None, :, :], self._loads)
        return value / (np.linalg.norm(slopes * self._sigma, axis=-1) + UNDERFLOW)


def _unpack(x: RealArray) -> tuple[RealArray, ComplexArray]:
    gain = np.ones((*x.shape[:-1], 4))
    gain[..., OTHERS] = np.exp(np.clip(x[..., 8:], -30, 30))
    return gain, x[..., :4] + 1j * x[..., 4:8]
