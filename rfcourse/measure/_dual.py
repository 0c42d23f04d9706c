"""Hoer's dual six-port analyzer: a two-port driven from both ends at once.

Each six-port reads ρ = b/a at its own end. With the drive ratio h = a2/a1,

    ρ1 = S11 + S12·h,   ρ2 = S22 + S21/h
"""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, RealArray, as_complex, unwrap_scalar
from .._errors import InputError, InputWarning
from ._model import NEGLIGIBLE, UNDERFLOW, squared
from ._sliding_readings import third_gap, where
from ._sliding_short import TwoPortFit
from ._two_port_doubts import as_rms, largest, reckoned, warn_if_uncertain

_MISFIT = (
    "The readings are noisy or do not fit: check both calibrations, and that rho1 and rho2 list "
    "the settings in one order."
)
_BETTER = "If the readings are better than that, say so with `noise`."


def _as_ratios(rho1: Any, rho2: Any) -> tuple[ComplexArray, ComplexArray]:
    first, second = as_complex(rho1, "rho1"), as_complex(rho2, "rho2")
    if first.shape != second.shape or not first.ndim or not first.size:
        raise InputError(
            f"rho1 has shape {first.shape} and rho2 {second.shape}. Give both for every drive "
            "setting, with the settings along the last axis."
        )
    return first, second


def _solve(rows: ComplexArray, right: ComplexArray) -> ComplexArray:
    return (np.linalg.pinv(rows, rcond=NEGLIGIBLE) @ right[..., None])[..., 0]


def _spread(slopes: ComplexArray) -> ComplexArray:
    """Return the covariance of a least-squares solution, for unit noise on each equation."""
    _, sizes, vh = np.linalg.svd(slopes, full_matrices=False)
    gain = vh / np.maximum(sizes, 1e-30)[..., None]
    return gain.conj().swapaxes(-1, -2) @ gain


def dual_six_port(
    rho1: ArrayLike, rho2: ArrayLike, *, noise: ArrayLike | None = None, warn: bool = True
) -> TwoPortFit:
    """Find S11, S22 and S12·S21 from three or more drive settings, which need not be known.

    `rho1` = b1/a1 and `rho2` = b2/a2 are what the two calibrated six-ports measure, one value
    per setting along the last axis; a sweep has shape (frequencies, settings). They can exceed 1
    for a passive device, so never clip them. With Δ = S11·S22 − S12·S21, each setting gives

        ρ2·S11 + ρ1·S22 − Δ = ρ1·ρ2

    which is solved by least squares, weighted for equal noise on ρ1 and ρ2. The result's
    `residuals` are the distances from each (ρ1, ρ2) to the fitted model. Its `reciprocal_s`
    gives the matrix of a reciprocal device; for any other, use `DriveCalibration`.

    `noise` is the rms error of each ρ, if known. It sets the uncertainties. Unless `warn` is
    false, it warns when one passes 0.05, as in `fit_two_port`.

    >>> h = np.array([1, 1j, -1])
    >>> dual_six_port(0.1 + 0.5 * h, 0.2 + 0.5 / h)
    TwoPortFit(s11=0.1000+0.0000j, s22=0.2000+0.0000j, s12s21=0.2500+0.0000j)
    """
    first, second = _as_ratios(rho1, rho2)
    settings, stated = first.shape[-1], as_rms(noise, first.shape[:-1])
    if settings < 3:
        raise InputError(
            f"Three unknowns need three drive settings along the last axis, not {settings}."
        )
    gap = np.minimum(third_gap(first), third_gap(second))
    if (still := gap < NEGLIGIBLE).any():
        raise InputError(
            f"rho1 or rho2 takes fewer than three different values{where(still)}. Either the "
            "drive settings repeat, or S12·S21 is zero: then DriveCalibration can measure it."
        )
    rows = np.stack([second, first, -np.ones_like(first)], axis=-1)
    if (flat := np.linalg.matrix_rank(rows, rtol=1e-12) < 3).any():
        raise InputError(
            f"No two-port gives these readings{where(flat)}: rho2 is a linear function of rho1. "
            "Check that each comes from its own six-port."
        )
    weight = np.ones(first.shape)
    for _ in range(2):
        terms = _solve(rows * weight[..., None], first * second * weight)
        s11, s22, delta = np.split(terms, 3, axis=-1)
        weight = 1 / np.sqrt(squared(first - s11) + squared(second - s22) + 1e-30)
    product = s11 * s22 - delta
    residuals = ((first - s11) * (second - s22) - product) * weight
    slopes = np.stack([second - s22, first - s11, np.ones_like(first)], axis=-1)
    spread = _spread(slopes * weight[..., None])
    cure = "Spread the settings, or use DriveCalibration if the device barely transmits."
    if warn and (close := gap < 0.01).any():
        warnings.warn(
            f"rho1 or rho2 hardly changes with the drive{where(close)}, so noise may swamp the "
            f"fit. {cure}",
            InputWarning,
            stacklevel=2,
        )
    elif warn:
        likely = reckoned(residuals, settings - 3, stated)
        warn_if_uncertain("The fit", largest(spread), likely, f"{cure} {_BETTER}", _MISFIT)
    rms = stated
    if rms is None and settings > 3:
        rms = np.sqrt(squared(residuals).sum(axis=-1) / (settings - 3))
    s11, s22, product = (unwrap_scalar(term[..., 0]) for term in (s11, s22, product))
    if rms is None:
        return TwoPortFit(s11, s22, product, residuals, None, None)
    covariance = rms[..., None, None] ** 2 * spread
    return TwoPortFit(s11, s22, product, residuals, unwrap_scalar(rms), covariance)


@dataclass(frozen=True, eq=False, repr=False)
class DriveCalibration:
    """The drive ratio of each repeatable setting: h = a2/a1 = (k3 + k1·ρ1)/(1 + k2·ρ2).

    Knowing h separates S12 from S21. `k1`, `k2` and `k3` have one value per setting along the
    last axis. k3 is the ratio with matched loads; −k1/k3 and −k2 are the two sources' reflections.
    """

    k1: ComplexArray
    k2: ComplexArray
    k3: ComplexArray

    @classmethod
    def fit(
        cls,
        transmission: ArrayLike,
        rho1: ArrayLike,
        rho2: ArrayLike,
        *,
        noise: float | None = None,
    ) -> Self:
        """Find the constants from three or more matched lines, for which h = ρ1/t.

        `transmission` holds the lines' known t = S21, all different; one may be a through.
        `rho1` and `rho2` have shape (lines, settings). Over a band, frequency comes first in all.

        If k2 = k1·k3, as with two matched sources, every line sees the same h and the constants
        are not fixed. The smallest k1 and k2 that fit are then returned, with a warning.
        It also warns if `noise`, the rms error of each ρ as in `fit_two_port`, leaves the h of a
        mismatched device more than 5% uncertain.
        """
        first, second = _as_ratios(rho1, rho2)
        t = as_complex(transmission, "transmission")
        if first.ndim < 2 or t.shape not in (first.shape[:-1], first.shape[-2:-1]):
            raise InputError(
                f"transmission has shape {t.shape} and rho1 {first.shape}. Give (lines,) with "
                "(lines, settings), or (frequencies, lines) with (frequencies, lines, settings)."
            )
        if (same := third_gap(t) < 1e-6).any() or not t.all():
            raise InputError(
                f"The drive calibration needs three lines of different, nonzero transmission"
                f"{where(same) if same.any() else ''}. Add a line of another length."
            )
        first, second = first.swapaxes(-1, -2), second.swapaxes(-1, -2)
        h = first / t[..., None, :]
        rows = np.stack([first, -h * second], axis=-1)
        # Taking out the means removes k3, so that a shortest solution shortens only k1 and k2.
        mean_row, mean_h = rows.mean(axis=-2, keepdims=True), h.mean(axis=-1, keepdims=True)
        k = _solve(rows - mean_row, h - mean_h)
        k1, k2, k3 = k[..., 0], k[..., 1], mean_h[..., 0] - (mean_row[..., 0, :] * k).sum(axis=-1)
        found = cls(k1, k2, k3)
        if (abs(h - mean_h).max(axis=-1) < 0.01 * abs(mean_h[..., 0])).any():
            warnings.warn(
                "At some setting all the lines see nearly the same drive ratio, so they do not "
                "fix k1 and k2. S12 and S21 of a mismatched device may be wrong; leave that "
                "setting out, or use lines that differ more.",
                InputWarning,
                stacklevel=2,
            )
        else:
            _check_drive(found, t[..., None, :], first, second, as_rms(noise, ()))
        return found

    def ratio(self, rho1: ArrayLike, rho2: ArrayLike) -> ComplexArray:
        """Return h for a device that reads `rho1` and `rho2` at the calibrated settings."""
        first, second = _as_ratios(rho1, rho2)
        if first.shape != np.shape(self.k3):
            raise InputError(
                f"rho1 has shape {first.shape}, but the drive was calibrated for shape "
                f"{np.shape(self.k3)}. Use the same settings and frequencies."
            )
        a2, a1 = self.k3 + self.k1 * first, 1 + self.k2 * second
        if not (a1.all() and a2.all()):
            raise InputError("These readings leave one port undriven. Check rho1 and rho2.")
        return a2 / a1

    def s(
        self, rho1: ArrayLike, rho2: ArrayLike, *, noise: ArrayLike | None = None
    ) -> ComplexArray:
        """Return the whole S matrix from `rho1` and `rho2`, read at two or more settings.

        ρ1 = S11 + S12·h and ρ2 = S22 + S21/h are straight lines, fitted by least squares.
        The device need not be reciprocal, and S12·S21 may be zero. It warns if `noise`, as in
        `dual_six_port`, leaves an entry more than 0.05 uncertain even with exact constants.
        """
        first, second = _as_ratios(rho1, rho2)
        h = self.ratio(first, second)
        if (same := abs(h - h[..., :1]).max(axis=-1) < 1e-6).any():
            raise InputError(f"Finding S needs two different drive settings{where(same)}.")
        one = np.ones_like(h)
        rows = np.stack([np.stack([one, h], axis=-1), np.stack([1 / h, one], axis=-1)], axis=-3)
        readings = np.stack([first, second], axis=-2)
        s = _solve(rows, readings)
        residuals = (readings - (rows @ s[..., None])[..., 0]).reshape(*h.shape[:-1], -1)
        likely = reckoned(residuals, 2 * h.shape[-1] - 4, as_rms(noise, h.shape[:-1]))
        weak = f"The settings drive the ports nearly alike: spread their phases. {_BETTER}"
        warn_if_uncertain("S", largest(_spread(rows)).max(axis=-1), likely, weak, _MISFIT)
        return s

    def __repr__(self) -> str:
        *band, settings = np.shape(self.k3)
        return f"<DriveCalibration of {settings} settings at {int(np.prod(band))} frequencies>"


def _check_drive(
    drive: DriveCalibration,
    t: ComplexArray,
    first: ComplexArray,
    second: ComplexArray,
    stated: RealArray | None,
) -> None:
    """Warn if the constants leave h uncertain for a device with |S11| = |S22| = ½."""
    k1, k2, k3 = (k[..., None] for k in (drive.k1, drive.k2, drive.k3))
    h = first / t
    # Each equation is k3 + k1·ρ1 − h·(1 + k2·ρ2) = 0; this is how much noise moves it.
    size = np.sqrt(squared(k1 - (1 + k2 * second) / t) + squared(k2 * h)) + UNDERFLOW
    residuals = (k3 + k1 * first - h * (1 + k2 * second)) / size
    spread = _spread(np.stack([first * k3, -h * second, k3 + 0 * h], axis=-1) / size[..., None])
    # These are the errors of k1/k3, k2 and ln k3. Such a device has |ρ| near 0.7.
    variance = np.diagonal(spread, axis1=-2, axis2=-1).real @ [0.5, 0.5, 1]
    settings, lines = first.shape[-2:]
    likely = reckoned(residuals.reshape(*first.shape[:-2], -1), settings * (lines - 3), stated)
    weak = (
        "The lines see nearly the same drive ratio, so they barely fix k1 and k2: use lines that "
        f"differ more, or mismatch a source. {_BETTER}"
    )
    misfit = (
        "The readings are noisy or do not fit: check each line's transmission, and their order."
    )
    gain = np.sqrt(variance.max(axis=-1))
    warn_if_uncertain("The drive ratio", gain, likely, weak, misfit, stacklevel=4)
