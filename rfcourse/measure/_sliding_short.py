# mypy: disable-error-code="overload-overlap"
"""Measure a two-port from one side, with known loads on the other."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    ComplexArray,
    RealArray,
    Scalar,
    as_positive,
    as_real,
    unwrap_scalar,
)
from .._errors import InputError, InputWarning
from ..networks import move_toward_source
from ._sliding_readings import as_readings, describe, third_gap, where
from ._two_port_doubts import MISPAIRED, UNCERTAIN, as_rms, largest, reckoned, warn_if_uncertain

if TYPE_CHECKING:
    from skrf import Network

_SAME_LOAD = 1e-8
_CLOSE_LOADS = 1e-3
_STEPS = 100
_SPREAD = "Spread the short's positions evenly over half a guide wavelength."
_FAINT = "The load changes the reading too little. Take more readings, or turn the two-port round."


@overload
def short_reflection(
    position: Scalar, guide_wavelength: Scalar, *, gamma: Scalar = -1, loss_db_per_m: Scalar = 0
) -> complex: ...
@overload
def short_reflection(
    position: ArrayLike,
    guide_wavelength: ArrayLike,
    *,
    gamma: ArrayLike = -1,
    loss_db_per_m: ArrayLike = 0,
) -> ComplexArray: ...
def short_reflection(
    position: ArrayLike,
    guide_wavelength: ArrayLike,
    *,
    gamma: ArrayLike = -1,
    loss_db_per_m: ArrayLike = 0,
) -> complex | ComplexArray:
    """Return the load that a sliding short presents: Γ_L = Γ·exp(−2αx)·exp(−j4πx/λg).

    `position` is x, in m, and grows away from port 2. `guide_wavelength` is λg, in m. `gamma`
    is the reflection Γ of the short itself, and `loss_db_per_m` the guide's one-way loss.
    The arguments broadcast, so `guide_wavelength[:, None]` gives one row for each frequency.

    >>> round(short_reflection(0.005, 0.04).imag, 9)  # an eighth of a wavelength
    1.0
    """
    x, wavelength = as_real(position, "position"), as_positive(guide_wavelength, "guide_wavelength")
    loss = as_real(loss_db_per_m, "loss_db_per_m")
    if (loss < 0).any():
        raise InputError("loss_db_per_m cannot be negative. Give a loss as a positive number.")
    try:
        wavelengths, loss_db = x / wavelength, x * loss
    except ValueError:
        raise InputError(
            f"position {x.shape}, guide_wavelength {wavelength.shape} and loss_db_per_m "
            f"{loss.shape} differ in shape. For a sweep, pass guide_wavelength[:, None]."
        ) from None
    return move_toward_source(gamma, wavelengths=wavelengths, loss_db=loss_db)


@dataclass(frozen=True, eq=False, repr=False)
class TwoPortFit:
    """What `fit_two_port` found. Over a sweep, each attribute gains a leading frequency axis.

    `s11`, `s22` and `s12s21` are the estimates. Only the product S12·S21 is found, because
    every wave that returns has crossed the two-port once each way.

    `residuals` is reading minus model, for each load. `noise` is the rms error of one complex
    reading, as given or as estimated from the residuals. `covariance` is the 3×3 matrix
    E[δ·δᴴ] of the errors in (S11, S22, S12·S21), to first order in the noise and with the loads
    taken as exact. Three readings leave nothing to estimate the noise from: unless it was
    given, `noise`, `covariance` and `uncertainty` are then None.
    """

    s11: complex | ComplexArray
    s22: complex | ComplexArray
    s12s21: complex | ComplexArray
    residuals: ComplexArray
    noise: float | RealArray | None
    covariance: ComplexArray | None

    @property
    def uncertainty(self) -> RealArray | None:
        """The rms errors of (S11, S22, S12·S21), along the last axis.

        Each is the radius of a circle round the estimate that holds the truth 63% of the time.
        """
        if self.covariance is None:
            return None
        return np.sqrt(np.diagonal(self.covariance, axis1=-2, axis2=-1).real)

    def reciprocal_s(self, *, s21_phase_deg: ArrayLike = 0) -> ComplexArray:
        """Return the S matrix on the assumption that S12 = S21 = ±√(S12·S21).

        The readings cannot tell the sign. The root nearer to `s21_phase_deg` is taken, so give
        the phase of S21 to within 90°, say from the two-port's rough length.
        """
        root = np.sqrt(np.asarray(self.s12s21))
        phase = np.radians(as_real(s21_phase_deg, "s21_phase_deg"))
        if phase.shape not in ((), root.shape):
            raise InputError("s21_phase_deg must be one number, or one for each frequency.")
        s21 = np.where(np.cos(np.angle(root) - phase) < 0, -root, root)
        return np.stack([self.s11, s21, s21, self.s22], axis=-1).reshape(*root.shape, 2, 2)

    def __repr__(self) -> str:
        return describe(self)


def fit_two_port(
    gamma_load: ArrayLike | Sequence[Network],
    gamma_in: ArrayLike | Sequence[Network],
    *,
    refine: bool = False,
    noise: ArrayLike | None = None,
    warn: bool = True,
) -> TwoPortFit:
    """Find S11, S22 and S12·S21 from the reflections `gamma_in` seen with known loads.

    The model is Γ_in = S11 + S12·S21·Γ_L/(1 − S22·Γ_L), so only the product S12·S21 is found.
    With Δ = S11·S22 − S12·S21 it is linear in three unknowns, and is solved by least squares:

        Γ_in = S11 + Γ_L·Γ_in·S22 − Γ_L·Δ

    `gamma_load` and `gamma_in` hold one value for each load along their last axis, so a sweep
    has shape (frequencies, loads). Either may be a list of one-port `skrf.Network`s. At least
    three loads must differ; shorts half a guide wavelength apart are the same load.

    `refine=True` goes on to minimize Σ|Γ_in − model|², which is more accurate when |S22| is
    large. `noise` is the rms error of a reading, if known; it sets only the uncertainties.

    Unless `warn` is false, it warns when an uncertainty passes 0.05. Without `noise` it reckons
    with 0.005, or with the nearest value that the residuals allow.

    >>> fit_two_port([-1, 0, 1], [-0.3, 0.1, 0.7])
    TwoPortFit(s11=0.1000+0.0000j, s22=0.2000+0.0000j, s12s21=0.4800+0.0000j)
    """
    load, seen = as_readings(gamma_load, gamma_in)
    stated = as_rms(noise, load.shape[:-1])
    _require_three(load, seen)
    rows = np.stack([np.ones_like(load), load * seen, -load], axis=-1)
    s11, s22, delta = np.moveaxis(_apply(_left_inverse(rows), seen), -1, 0)
    terms = np.stack([s11, s22, s11 * s22 - delta], axis=-1)
    if refine:
        terms = _refine(terms, load, seen)
    model, slopes = _model(terms, load)
    residuals = seen - model

    # The linear equations weight each reading by 1 − S22·Γ_L, and their errors follow suit.
    weights = np.ones_like(load) if refine else 1 - terms[..., 1:2] * load
    gain = _left_inverse(weights[..., None] * slopes) * weights[..., None, :]
    spread = gain @ _adjoint(gain)
    if warn:
        _check(load, terms, largest(spread), reckoned(residuals, load.shape[-1] - 3, stated))
    rms = stated
    if rms is None and load.shape[-1] > 3:
        # E Σ|residual|² = noise²·‖1 − slopes·gain‖², which is N − 3 for the refined fit.
        explained = np.einsum("...ij,...ji->...", _adjoint(slopes) @ slopes, spread).real
        freedom = load.shape[-1] - 6 + np.maximum(explained, 3)
        rms = np.sqrt((abs(residuals) ** 2).sum(axis=-1) / freedom)
    return TwoPortFit(
        s11=unwrap_scalar(terms[..., 0]),
        s22=unwrap_scalar(terms[..., 1]),
        s12s21=unwrap_scalar(terms[..., 2]),
        residuals=residuals,
        noise=None if rms is None else unwrap_scalar(rms),
        covariance=None if rms is None else rms[..., None, None] ** 2 * spread,
    )


def _require_three(load: ComplexArray, seen: ComplexArray) -> None:
    if (same := third_gap(load) <= _SAME_LOAD).any():
        raise InputError(
            f"There are fewer than three distinct loads{where(same)}, and three unknowns need "
            "three. Shorts half a guide wavelength apart are the same load: add one between."
        )
    if (still := third_gap(seen) <= 1e-13 * abs(seen).max(axis=-1)).any():
        raise InputError(
            f"gamma_in has fewer than three distinct values{where(still)} although the load "
            "changes, so port 2 cannot be seen. Check the connection, and for repeated readings."
        )


def _check(
    load: ComplexArray, terms: ComplexArray, magnification: RealArray, noise: RealArray
) -> None:
    """Warn of the likeliest cause, if the `terms` may be far off."""
    size, gap = abs(load), third_gap(load)
    sliding = np.ptp(size, axis=-1) < 0.1 * size.max(axis=-1)
    if (close := gap < _CLOSE_LOADS).any():
        message = (
            f"The loads nearly coincide{where(close)}, so small errors in the readings will "
            f"swamp the fit. {_SPREAD}"
        )
    # A short that is taken to move the wrong way fits just as well, with 1/S22 for S22.
    elif (back := sliding & (gap > 0.5) & (abs(terms[..., 1]) * size.min(axis=-1) > 1.1)).any():
        message = (
            f"The readings go round their circle the opposite way to the loads{where(back)}, which "
            "gives |S22| above 1. Unless the two-port is active, check that position grows away "
            "from it, and that the reading moves by more than its noise."
        )
    else:
        bunched = (gap < 0.5)[~(magnification * noise <= UNCERTAIN)].any()
        cause = f"Some loads nearly coincide. {_SPREAD}" if bunched else _FAINT
        weak = f"{cause} If the readings are better than that, say so with `noise`."
        warn_if_uncertain("The fit", magnification, noise, weak, MISPAIRED, stacklevel=4)
        return
    warnings.warn(message, InputWarning, stacklevel=3)


def _adjoint(matrix: ComplexArray) -> ComplexArray:
    return matrix.conj().swapaxes(-1, -2)


def _apply(matrix: ComplexArray, vector: ComplexArray) -> ComplexArray:
    return (matrix @ vector[..., None])[..., 0]


def _left_inverse(rows: ComplexArray) -> ComplexArray:
    """Return the matrix that solves `rows`·x = y by least squares."""
    scale = np.linalg.norm(rows, axis=-2, keepdims=True)
    u, sizes, vh = np.linalg.svd(rows / np.where(scale > 0, scale, 1), full_matrices=False)
    if (singular := sizes[..., -1] <= 1e-14 * sizes[..., 0]).any():
        raise _no_fit(singular)
    return _adjoint(vh / scale) @ _adjoint(u / sizes[..., None, :])


def _no_fit(mask: Any) -> InputError:
    return InputError(
        f"The readings do not fix a two-port{where(mask)}. Check that each reading goes with "
        "its own load, and that the loads are well spread."
    )


def _model(terms: ComplexArray, load: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """Return Γ_in and its derivatives with respect to (S11, S22, S12·S21)."""
    s11, s22, product = terms[..., 0:1], terms[..., 1:2], terms[..., 2:3]
    bottom = 1 - s22 * load
    if (pole := (abs(bottom) < 1e-14).any(axis=-1)).any():
        raise _no_fit(pole)
    q = load / bottom
    return s11 + product * q, np.stack([np.ones_like(q), product * q**2, q], axis=-1)


def _refine(terms: ComplexArray, load: ComplexArray, seen: ComplexArray) -> ComplexArray:
    """Take Gauss-Newton steps, shortened at any frequency where one would make things worse."""
    stride = np.ones_like(terms[..., :1].real)
    model, slopes = _model(terms, load)
    for _ in range(_STEPS):
        step = stride * _apply(_left_inverse(slopes), seen - model)
        if abs(step).max() < 1e-9:
            break
        misfit = np.linalg.norm(seen - _model(terms + step, load)[0], axis=-1, keepdims=True)
        better = misfit <= np.linalg.norm(seen - model, axis=-1, keepdims=True)
        terms = np.where(better, terms + step, terms)
        stride = np.where(better, np.minimum(2 * stride, 1), stride / 4)
        model, slopes = _model(terms, load)
    return terms
