"""The six-port reflectometer: build or calibrate one, then turn powers into Γ."""

from __future__ import annotations

import warnings
from functools import cached_property, partial
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    BoolArray,
    ComplexArray,
    RealArray,
    as_complex,
    as_real,
    quotient,
    unwrap_scalar,
)
from .._errors import InputError, InputWarning
from ..geometry import Circle
from . import _circles, _model, _solve, _store
from ._model import DETECTORS, NEGLIGIBLE, OTHERS, REFERENCE, as_noise, as_powers, squared
from ._reading_doubts import Reading, reading_doubt
from ._reduction import fit_unknown_loads
from ._solve import ErrorEllipse
from ._standards import fit_standards, over_band, paired

if TYPE_CHECKING:
    from skrf import Network


class SixPort:
    """A reflectometer whose four detectors read Pk = level·|Ik·Γ + Jk|².

    `i` and `j` hold the Ik and Jk, detector gains included, in the order 3, 4, 5, 6; detector 4
    is the reference. Their shape is (4,), or (frequencies, 4) for a band, whose frequencies `f`
    (Hz) may be given as a label. `six_port[k]` is the instrument at the k-th frequency. Over a
    band, loads and readings have frequency as their first axis.

    >>> six_port = SixPort.from_q_points([2j, 2, -2])
    >>> six_port.powers(0.5)
    array([4.25, 1.  , 2.25, 6.25])
    >>> round(six_port.measure([8.5, 2, 4.5, 12.5]).real, 9)
    0.5
    """

    def __init__(self, i: ArrayLike, j: ArrayLike, *, f: ArrayLike | None = None) -> None:
        pair = as_complex(i, "i"), as_complex(j, "j")
        shape = pair[0].shape
        if shape != pair[1].shape or shape[-1:] != (4,) or len(shape) > 2 or 0 in shape:
            raise InputError(
                "i and j must both have shape (4,) or (frequencies, 4), "
                f"not {shape} and {pair[1].shape}."
            )
        self._i, self._j = map(_model.frozen, pair)
        self._f = _model.as_frequencies(f, shape[:-1])

    @classmethod
    def from_q_points(cls, q_points: ArrayLike, *, q4: ArrayLike = np.inf) -> Self:
        """Return the six-port that reads Pk = |Γ − qk|² for `q_points` (q3, q5, q6).

        The reference reads P4 = |1 − Γ/q4|², which is 1 when it is perfect: `q4` infinite.
        A detector with an infinite q-point reads 1, and with q4 = 0 the reference reads |Γ|².
        """
        q = as_complex(q_points, "q_points", infinite=True)
        reference = as_complex(q4, "q4", infinite=True)
        if q.shape[-1:] != (3,) or reference.shape not in ((), q.shape[:-1]):
            raise InputError(
                f"Give three q_points (q3, q5, q6) and one q4, not shapes {q.shape} and "
                f"{reference.shape}."
            )
        q = np.insert(q, REFERENCE, reference, axis=-1)
        finite = np.isfinite(q)
        i, j = finite + 0j, np.where(finite, -q, 1)
        scale = np.where(abs(j[..., REFERENCE]) < 1e-30, 1, j[..., REFERENCE])
        i[..., REFERENCE] /= scale
        j[..., REFERENCE] /= scale
        return cls(i, j)

    @classmethod
    def from_junction(cls, s: ArrayLike | Network, *, gamma_detectors: ArrayLike = 0) -> Self:
        """Return the six-port made of a junction with the 6×6 matrix `s` (or a sweep, or Network).

        Port 1 is the source, 2 the device and 3 to 6 the detectors, whose reflections are
        `gamma_detectors` (one, or four). Detector k receives bk = (Ik·Γ + Jk)·b2, and `powers`
        gives what it absorbs, (1 − |Γk|²)·|bk|², for |b2| = 1. The source's match has no effect.
        """
        return cls(*_model.detector_waves(s, gamma_detectors), f=getattr(s, "f", None))

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> Self:
        """Return the six-port whose C is nearest to the 4×4 `matrix`, row by row.

        A `calibration_matrix` has 15 free entries and a six-port 11, so noise makes them differ.
        """
        c = as_real(matrix, "matrix")
        if c.shape[-2:] != (4, 4):
            raise InputError(f"matrix must be 4×4, one row per detector, not of shape {c.shape}.")
        return cls(*_model.nearest_detectors(c))

    @classmethod
    def calibrate(
        cls,
        standards: ArrayLike,
        powers: ArrayLike,
        *,
        noise: float = 0.01,
        floor: float = 0.0,
        f: ArrayLike | None = None,
        start: SixPort | None = None,
        warn: bool = True,
    ) -> Self:
        """Fit the 11 constants to four or more known `standards` that are not on one circle.

        `standards` are reflection coefficients, such as a match and three offset shorts, and
        `powers` has a row (P3, P4, P5, P6) for each. The source level may change between rows.
        Over a band the shapes are (frequencies, n) and (frequencies, n, 4), labeled by `f` (Hz).

        `noise` and `floor` describe the detectors as in `measure`. Four standards leave one spare
        equation, so quite different six-ports may fit within the noise. Those are weighed by how
        well they fit and by how much they look like a design: a reference that sees little of
        the reflected wave, and q-points of like magnitude. If the least-squares fit is not safe
        among them, their median is returned. Unless `warn` is false, a warning comes when the
        chance of an error above 0.2 in a passive Γ passes 15%, or the readings miss the fit by
        far more than the noise.

        `start` is a six-port known to be near this one, such as its design. The result is then
        the least-squares fit reached from there, which is quicker but may miss a rival solution.

        >>> truth, kit = SixPort.from_q_points([2j, 2, -2], q4=10), [0, -1, 1, 1j]
        >>> abs(SixPort.calibrate(kit, truth.powers(kit)).q_points).round(6)
        array([2., 2., 2.])
        """
        known, readings = paired(standards, powers)
        noise, floor = as_noise(noise, floor)
        f = _model.as_frequencies(f, known.shape[:-1])
        arrays: list[ComplexArray | RealArray] = [known, readings]
        if start is not None:
            band = known.shape[:-1]
            if not isinstance(start, SixPort) or start.i.shape[:-1] not in ((), band):
                raise InputError(
                    "start must be a SixPort at one frequency, or at those of the readings."
                )
            start._q_points_of([0, 1, 2, 3])  # A dead detector gives the fit nothing to move.
            arrays.append(np.broadcast_to(start.matrix, (*band, 4, 4)))
        fit = partial(fit_standards, noise=noise, floor=floor, warn=warn)
        return cls(*_model.normalized(*over_band(fit, arrays, f, warn)), f=f)

    @classmethod
    def calibrate_unknown_loads(
        cls,
        load_powers: ArrayLike,
        standards: ArrayLike,
        standard_powers: ArrayLike,
        *,
        noise: float = 0.01,
        f: ArrayLike | None = None,
    ) -> Self:
        """Calibrate by Engen's `Reduction` to a four-port, and then an error box.

        `load_powers` has a row (P3, P4, P5, P6) for each of nine or more unknown loads, spread
        over at least three radii. `standards` are four or more reflections, not on one circle,
        read as `standard_powers`. All but the last fix the error box. The last need be only
        roughly known: it chooses between the answer and its mirror image in the others' circle.
        `noise`, `f` and the shapes over a band are as in `calibrate`.
        """
        known, readings = paired(standards, standard_powers, "standard_powers")
        loads = as_powers(load_powers, "load_powers")
        if loads.ndim != readings.ndim or loads.shape[:-2] != readings.shape[:-2]:
            raise InputError(
                f"load_powers has shape {loads.shape} and standard_powers {readings.shape}. "
                "Both need one row per load, at the same frequencies."
            )
        f = _model.as_frequencies(f, known.shape[:-1])
        fit = partial(fit_unknown_loads, noise=as_noise(noise)[0])
        return cls(*_model.normalized(*over_band(fit, (known, readings, loads), f)), f=f)

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Read the calibration that `save` wrote to `path`."""
        i, j, f = _store.read(path)
        return cls(i, j, f=f)

    def save(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Write the constants to `path` as JSON. A different file there needs `overwrite`."""
        _store.write(path, self.i, self.j, self.f, overwrite)

    @property
    def i(self) -> ComplexArray:
        """(I3, I4, I5, I6): how much of the reflected wave each detector sees."""
        return self._i

    @property
    def j(self) -> ComplexArray:
        """(J3, J4, J5, J6): how much of the incident wave each detector sees."""
        return self._j

    @property
    def f(self) -> float | RealArray | None:
        """The frequency or frequencies (Hz), or None if they were not given."""
        return None if self._f is None else unwrap_scalar(self._f)

    @property
    def matrix(self) -> RealArray:
        """The 4×4 matrix C in P = level·C·(1, |Γ|², Re Γ, Im Γ)."""
        return _model.rows(self.i, self.j)

    @property
    def q_points(self) -> ComplexArray:
        """(q3, q5, q6) along the last axis. qk = −Jk/Ik is the load that nulls detector k."""
        return self._q_points_of(OTHERS)

    @property
    def q4(self) -> complex | ComplexArray:
        """The reference's q-point: infinite if it sees only the incident wave."""
        return unwrap_scalar(self._q_points_of([REFERENCE])[..., 0])

    @property
    def can_measure(self) -> bool | BoolArray:
        """Whether the powers fix Γ. They do unless all four q-points share a circle or line."""
        return unwrap_scalar(self._independent.copy())

    def powers(self, gamma: ArrayLike) -> RealArray:
        """Return (P3, P4, P5, P6) along a new last axis for the loads `gamma`, at unit level."""
        i, j, loads = self._loads(gamma)
        return squared(i * loads[..., None] + j)

    def measure(
        self,
        powers: ArrayLike,
        *,
        method: Literal["least-squares", "radical-center"] = "least-squares",
        noise: float = 0.01,
        floor: float = 0.0,
        warn: bool = True,
    ) -> complex | ComplexArray:
        """Return Γ for `powers` (P3, P4, P5, P6): one reading, or an array of them.

        The `method` "radical-center" solves x = C⁻¹P and takes Γ = (x2 + j·x3)/x0, the point
        where the radical axes meet. "least-squares" goes on from there to the smallest
        χ² = Σ((level·|Ik·Γ + Jk|² − Pk)/σk)², where σk² = (`noise`·Pk)² + `floor`².
        With no floor (in the unit of the powers) the size of `noise` does not change Γ.
        The level is unknown, so any linear unit will do. |Γ| is never clipped to 1.

        It warns if Γ may be more than 0.2 off at that noise: if no load fits, if two do, or if
        the circles barely cross. `warn=False` saves the time of that check.
        """
        doubt = None
        if method == "least-squares":
            fit = self._fit(powers, noise, floor)
            gamma = fit.gamma
            doubt = reading_doubt(fit, gamma) if warn else None
        elif method == "radical-center":
            gamma = self._linear(powers)[2]
            try:
                doubt = reading_doubt(self._fit(powers, noise, floor), gamma) if warn else None
            except InputError as error:  # The answer itself has no use for the noise.
                doubt = str(error)
        else:
            raise InputError(
                f'method must be "least-squares" or "radical-center", not {method!r:.40}.'
            )
        if doubt:
            warnings.warn(doubt, InputWarning, stacklevel=2)
        return unwrap_scalar(gamma)

    def chi_squared(
        self, powers: ArrayLike, *, noise: float, floor: float = 0.0
    ) -> float | RealArray:
        """Return the χ² that `measure` leaves for `powers`: how badly the circles miss.

        If the calibration, `noise` and `floor` are right it averages 1, and passes 9 in one
        reading of 370.
        """
        if not any(as_noise(noise, floor)):
            raise InputError("χ² compares the misfit with the noise, so give a noise above zero.")
        return unwrap_scalar(self._fit(powers, noise, floor).chi2)

    def error_ellipse(self, gamma: ArrayLike, *, noise: float, floor: float = 0.0) -> ErrorEllipse:
        """Predict the scatter of `measure` at the loads `gamma`, with a perfect calibration.

        `noise` is the relative standard deviation of each power, and `floor` an absolute one in
        the unit of `self.powers`. The result's `rms`, for a grid of loads, is a map of the error.
        The prediction is of first order, so at a q-point itself, where that detector's power
        has no slope, it counts only the other detectors.

        >>> q = 3**0.5 * np.exp(2j * np.pi * np.arange(3) / 3)
        >>> round(SixPort.from_q_points(q).error_ellipse(0, noise=0.01).rms, 6)
        0.01
        """
        i, j, loads = self._loads(gamma)
        noise, floor = as_noise(noise, floor)
        sigma = _model.deviation(squared(i * loads[..., None] + j) + 1e-100, noise, floor)
        *axes, angle = _solve.scatter(i, j, loads, sigma)
        if not (noise or floor):
            axes = [np.where(np.isinf(axis), np.inf, 0.0) for axis in axes]
        return ErrorEllipse(*map(unwrap_scalar, np.broadcast_arrays(loads, *axes, angle)))

    def circles(self, powers: ArrayLike) -> tuple[Circle | None, ...]:
        """Return the circles on which one reading, `powers`, puts Γ, for detectors 3, 5 and 6.

        With a perfect reference each is centered on its q-point; otherwise it is an Apollonius
        circle of qk and q4. A detector that only repeats the reference gives None.
        """
        return _circles.circles(*self._at_one_frequency("circles"), as_powers(powers))

    def radical_axes(self, powers: ArrayLike) -> tuple[Circle | None, ...]:
        """Return the radical axes of `circles(powers)` for the pairs 3–5, 5–6 and 6–3.

        They meet in one point even when the circles do not. Concentric circles give None.
        """
        return _circles.radical_axes(self.circles(powers))

    def q_circle(self, *, without: int | None = None) -> Circle | None:
        """Return the circle or line through all four q-points, or None if there is none.

        `without` names a detector to leave out. The other three always share a circle, and
        the transformed chart of their ratios folds along it.
        """
        if without is not None and without not in DETECTORS:
            raise InputError(f"without must be a detector, 3 to 6, not {without!r:.40}.")
        included = [detector != without for detector in DETECTORS]
        self._at_one_frequency("q_circle")
        return _circles.common_circle(self._unit_rows[included])

    def mirror(
        self, gamma: ArrayLike, *, without: int | None = None
    ) -> complex | ComplexArray | None:
        """Return the other load that reads like `gamma`, or None if there is no other.

        It is the inverse point of `gamma` in `q_circle`, with the same `without`.
        """
        circle = self.q_circle(without=without)
        return None if circle is None else circle.reflect(as_complex(gamma, "gamma"))

    def __getitem__(self, index: Any) -> Self:
        if self.i.ndim == 1:
            raise InputError("This six-port is for one frequency, so it cannot be indexed.")
        f = None if self._f is None else self._f[index]
        return type(self)(self.i[index], self.j[index], f=f)

    def __repr__(self) -> str:
        if self.i.ndim == 2:
            return f"<SixPort at {len(self.i)} frequencies>"
        words = map(_model.describe, self.i, self.j, self._receives_power)
        points = ", ".join(f"q{k} = {word}" for k, word in zip(DETECTORS, words, strict=True))
        return f"<SixPort {points}>"

    @cached_property
    def _sizes(self) -> RealArray:
        return squared(self.i) + squared(self.j)

    @cached_property
    def _receives_power(self) -> Any:
        return self._sizes > 1e-22 * self._sizes.max(axis=-1, keepdims=True)

    @cached_property
    def _unit_rows(self) -> RealArray:
        return self.matrix / np.where(self._receives_power, self._sizes, np.inf)[..., None]

    @cached_property
    def _independent(self) -> Any:
        return np.asarray(np.linalg.svd(self._unit_rows, compute_uv=False)[..., 3] > NEGLIGIBLE)

    @cached_property
    def _inverse(self) -> RealArray:
        self._q_points_of([0, 1, 2, 3])
        if not self._independent.all():
            where = f" at frequency index {self._independent.argmin()}" if self.i.ndim > 1 else ""
            raise InputError(
                f"The four q-points lie on one circle or line{where}, so a load and its mirror "
                "image in it give the same powers. Move one q-point off it. (A perfect "
                "reference has q4 at infinity, which lies on every line.)"
            )
        return np.linalg.inv(self._unit_rows) / self._sizes[..., None, :]

    def _q_points_of(self, columns: list[int]) -> ComplexArray:
        for column in columns:
            if not self._receives_power[..., column].all():
                raise InputError(
                    f"Detector {DETECTORS[column]} receives no power from any load, so it has no "
                    "q-point and tells nothing about Γ. Check the junction's port numbers."
                )
        i, j = self.i[..., columns], self.j[..., columns]
        return quotient(-j, i, negligible=1e-10 * abs(j))

    def _at_one_frequency(self, what: str) -> tuple[ComplexArray, ComplexArray]:
        _model.require_one_frequency(self.i, what)
        return self.i, self.j

    def _loads(self, gamma: Any) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        loads = as_complex(gamma, "gamma")
        at = _model.along_band("gamma", loads.shape, self.i.shape[:-1])
        return self.i[at], self.j[at], loads

    def _linear(self, powers: Any) -> tuple[Any, RealArray, ComplexArray]:
        readings = as_powers(powers)
        at = _model.along_band("powers", readings.shape[:-1], self.i.shape[:-1])
        return at, readings, _solve.radical_center(self._inverse[at], readings)

    def _fit(self, powers: Any, noise: float, floor: float) -> Reading:
        at, readings, start = self._linear(powers)
        i, j, sigma = self.i[at], self.j[at], _model.deviation(readings, *as_noise(noise, floor))
        gamma, chi2 = _solve.least_squares(i, j, readings, sigma, start)
        return Reading(i, j, self._inverse[at], readings, sigma, gamma, chi2)
