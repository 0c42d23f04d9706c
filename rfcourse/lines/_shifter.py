# mypy: disable-error-code="overload-overlap"
"""The C-section's phase, and differential phase shifters built on it (Schiffman, 1958)."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any, NamedTuple, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    ComplexArray,
    RealArray,
    Scalar,
    as_positive,
    as_real,
    not_negative,
    unwrap_scalar,
)
from .._errors import InputError
from .._numerics import root_between
from ._checks import number, positive
from ._pair import CoupledPair

_MAX_RHO = 1e6
_MAX_SHIFT_DEG = 3600.0
_ROUNDING_DEG = 1e-9


def c_section_phase_deg(theta_deg: ArrayLike, rho: ArrayLike) -> float | RealArray:
    """The lag φ of a matched C-section whose modes are both `theta_deg` long; `rho` = Ze/Zo.

    φ = 2·atan(tan θ/√ρ), unwrapped, and S21 = exp(−jφ). It is 180° at θ = 90° for every ρ.

    >>> c_section_phase_deg([45, 90, 135], 3).round(6).tolist()
    [60.0, 180.0, 300.0]
    """
    theta = np.radians(not_negative(theta_deg, "theta_deg"))
    return unwrap_scalar(np.degrees(2 * _warp(theta, _check_rho(rho) ** -0.5)))


def c_section_delay(theta_deg: ArrayLike, rho: ArrayLike, f0: ArrayLike) -> float | RealArray:
    """The group delay in seconds of that C-section, if it is a quarter wave long at `f0` hertz.

    τ = (dφ/dθ)/(4·f0), with dφ/dθ = 2√ρ/(ρ·cos²θ + sin²θ).

    >>> round(c_section_delay(90, 2.25, 1e9) * 1e9, 6)
    0.75
    """
    theta = np.radians(not_negative(theta_deg, "theta_deg"))
    slope = 2 * _warp_slope(theta, _check_rho(rho) ** -0.5)
    return unwrap_scalar(slope / (4 * as_positive(f0, "f0")))


class Band(NamedTuple):
    """A band's edges, `low` and `high`, as multiples of the design frequency f0."""

    low: float
    high: float

    @property
    def ratio(self) -> float:
        """high/low; infinite for a band that reaches zero frequency."""
        return self.high / self.low if self.low else math.inf


class PhaseShifter:
    """Any C-section beside any plain reference line, judged against a wanted difference.

    Nothing need be matched or optimal, so this simulates a shifter as built. `Schiffman`
    makes the matched designs. Phases are lags, and frequencies are multiples of f0.

    Args:
        shift_deg: The wanted lag of the reference line behind the C-section.
        pair: The C-section's `CoupledPair`, with its angles at f0.
        reference_deg: The reference line's length at f0.
        z0: The impedance of all four ports, in ohms.
        z_reference: The reference line's impedance; by default `z0`.

    The arguments are also attributes, to be read and not set.

    >>> shifter = PhaseShifter(90, CoupledPair(80, 30, 92, 88), 270, z_reference=51)
    >>> round(shifter.worst_error_deg(0.8, 1.2), 1)
    2.4
    """

    def __init__(
        self,
        shift_deg: float,
        pair: CoupledPair,
        reference_deg: float,
        *,
        z0: float = 50.0,
        z_reference: float | None = None,
    ) -> None:
        if not isinstance(pair, CoupledPair) or np.ndim(pair.theta_even_deg):
            raise InputError("pair must be a CoupledPair with its angles at f0, not a sweep.")
        self.shift_deg = _check_shift(shift_deg)
        self.pair = pair
        self.reference_deg = number(not_negative(reference_deg, "reference_deg"), "reference_deg")
        if max(self.reference_deg, pair.theta_even_deg, pair.theta_odd_deg) > 2 * _MAX_SHIFT_DEG:
            raise InputError(
                "A line is over 20 wavelengths long at f0. Check that lengths are in meters."
            )
        self.z0 = positive(z0, "z0")
        self.z_reference = self.z0 if z_reference is None else positive(z_reference, "z_reference")
        # Each lag is a warped angle: half the even stub's, half the odd stub's, and the line's.
        z = self.z_reference / self.z0
        self._lags = (
            (math.radians(pair.theta_even_deg), self.z0 / pair.z_even),
            (math.radians(pair.theta_odd_deg), pair.z_odd / self.z0),
            (math.radians(self.reference_deg), (z + 1 / z) / 2),
        )
        section, reference = self._phases(1.0)
        self._target = self.shift_deg + 360 * round((reference - section - self.shift_deg) / 360)

    def __repr__(self) -> str:
        return (
            f"PhaseShifter({self.shift_deg:.6g}, {self.pair!r}, {self.reference_deg:.6g}, "
            f"z0={self.z0:.6g}, z_reference={self.z_reference:.6g})"
        )

    @overload
    def phases_deg(self, f_over_f0: Scalar) -> tuple[float, float]: ...
    @overload
    def phases_deg(self, f_over_f0: ArrayLike) -> tuple[RealArray, RealArray]: ...
    def phases_deg(self, f_over_f0: ArrayLike) -> tuple[float | RealArray, float | RealArray]:
        """The unwrapped lags of the C-section and of the reference line."""
        section, reference = self._phases(not_negative(f_over_f0, "f_over_f0"))
        return unwrap_scalar(section), unwrap_scalar(reference)

    @overload
    def difference_deg(self, f_over_f0: Scalar) -> float: ...
    @overload
    def difference_deg(self, f_over_f0: ArrayLike) -> RealArray: ...
    def difference_deg(self, f_over_f0: ArrayLike) -> float | RealArray:
        """Δφ: the reference line's lag less the C-section's."""
        section, reference = self.phases_deg(f_over_f0)
        return reference - section

    @overload
    def delays(self, f_over_f0: Scalar, f0: float) -> tuple[float, float]: ...
    @overload
    def delays(self, f_over_f0: ArrayLike, f0: float) -> tuple[RealArray, RealArray]: ...
    def delays(
        self, f_over_f0: ArrayLike, f0: float
    ) -> tuple[float | RealArray, float | RealArray]:
        """The group delays in seconds of the C-section and of the reference line; `f0` in Hz."""
        section, reference = self._slopes(not_negative(f_over_f0, "f_over_f0"))
        omega = 2 * math.pi * positive(f0, "f0")
        return unwrap_scalar(section / omega), unwrap_scalar(reference / omega)

    def s(self, f_over_f0: ArrayLike) -> ComplexArray:
        """The four-port's S, shape (..., 4, 4), referred to `z0`.

        Ports 1 and 2 are the C-section's, and ports 3 and 4 the reference line's.
        """
        section = self.pair.at(f_over_f0).section("c-section", self.z0)
        line = CoupledPair(self.z_reference, self.z_reference, self.reference_deg).at(f_over_f0)
        s = np.zeros((*section.shape[:-2], 4, 4), complex)
        s[..., :2, :2] = section
        s[..., 2:, 2:] = line.s(self.z0)[..., ::3, ::3]
        return s

    def band(self, tolerance_deg: float) -> Band | None:
        """The unbroken band around f0 in which Δφ is within `tolerance_deg` of `shift_deg`.

        None if even f0 is out of tolerance. The search covers 0 to 2·f0, and whole turns of
        difference at f0 do not count as error.
        """
        tolerance = number(not_negative(tolerance_deg, "tolerance_deg"), "tolerance_deg")
        if abs(self._error(1.0)) > tolerance + _ROUNDING_DEG:
            return None
        turns = self._turning_points
        return Band(
            self._edge([*turns[turns < 1][::-1], 0.0], tolerance),
            self._edge([*turns[turns > 1], 2.0], tolerance),
        )

    def worst_error_deg(self, low: float, high: float) -> float:
        """The largest |Δφ − `shift_deg`| from `low` to `high` times f0, both within 0 to 2."""
        low, high = number(low, "low"), number(high, "high")
        if not 0 <= low <= high <= 2:
            raise InputError("The band's edges are multiples of f0, with 0 ≤ low ≤ high ≤ 2.")
        turns = self._turning_points
        points = np.r_[low, high, turns[(turns > low) & (turns < high)]]
        return float(abs(self._error(points)).max())

    def _phases(self, x: Any) -> tuple[Any, Any]:
        maths = _math_for(x)
        even, odd, line = (_warp(x * angle, warp) for angle, warp in self._lags)
        # S21 = cos(even − odd)·exp(−j(even + odd)), whose sign flips at a transmission zero.
        flipped = maths.pi * (maths.cos(even - odd) < 0)
        return maths.degrees(even + odd - flipped), maths.degrees(line)

    def _slopes(self, x: Any) -> tuple[Any, Any]:
        """The rise of each lag, in radians, per unit of f/f0."""
        even, odd, line = (angle * _warp_slope(x * angle, warp) for angle, warp in self._lags)
        return even + odd, line

    def _error(self, x: Any) -> Any:
        section, reference = self._phases(x)
        return reference - section - self._target

    @cached_property
    def _turning_points(self) -> Any:
        """The frequencies, in rising order, between which the error is monotonic."""

        def slope(x: Any) -> Any:
            section, reference = self._slopes(x)
            return reference - section + 1e-12  # Rounding must not turn a flat error.

        grid = np.linspace(0, 2, 513)
        rising = slope(grid) > 0
        steps = np.flatnonzero(np.diff(rising))
        return np.array([root_between(slope, *grid[i : i + 2], tolerance=1e-9) for i in steps])

    def _edge(self, stops: list[float], tolerance: float) -> float:
        """Walk from f0 through `stops` to where the error first leaves the tolerance."""
        inside = 1.0
        for stop in stops:
            error = self._error(stop)
            if abs(error) > tolerance + _ROUNDING_DEG:
                limit = math.copysign(tolerance, error)
                if (self._error(inside) - limit) * error >= 0:
                    break
                return self._crossing(limit, inside, stop)
            inside = stop
        return float(inside)

    def _crossing(self, error: float, start: float, stop: float) -> float:
        return root_between(lambda x: self._error(x) - error, start, stop)


class Schiffman(PhaseShifter):
    """Schiffman's shifter: a quarter-wave C-section with √(Ze·Zo) = Z0, beside a Z0 line.

    Δφ = K·θ − φ(θ), with θ = 90°·f/f0, K = 2 + `shift_deg`/90° and φ from
    `c_section_phase_deg`. All of `PhaseShifter` applies; `pair` holds Ze = Z0·√ρ and Zo = Z0/√ρ.

    Args:
        shift_deg: The wanted lag of the reference line behind the C-section.
        rho: Ze/Zo. At 1 the C-section is a plain half-wave line.
        reference_deg: The reference line's length at f0; by default 180° + `shift_deg`.
        speed_ratio: θe/θo: 1 in stripline, above 1 in microstrip. Their mean is 90° at f0.
        z0: The port impedance, in ohms.

    >>> design = Schiffman(90, 3)
    >>> round(design.ripple_deg, 2), round(design.band_ratio, 3)
    (4.82, 2.325)
    """

    def __init__(
        self,
        shift_deg: float,
        rho: float,
        *,
        reference_deg: float | None = None,
        speed_ratio: float = 1.0,
        z0: float = 50.0,
    ) -> None:
        self.rho = number(_check_rho(rho), "rho")
        self.speed_ratio = positive(speed_ratio, "speed_ratio")
        z0, root, odd = positive(z0, "z0"), math.sqrt(self.rho), 180 / (1 + self.speed_ratio)
        if reference_deg is None:
            reference_deg = 180 + _check_shift(shift_deg)
        pair = CoupledPair(z0 * root, z0 / root, 180 - odd, odd)
        super().__init__(shift_deg, pair, reference_deg, z0=z0)

    def __repr__(self) -> str:
        defaults = {"reference_deg": 180 + self.shift_deg, "speed_ratio": 1, "z0": 50}
        changed = [name for name, value in defaults.items() if getattr(self, name) != value]
        options = "".join(f", {name}={getattr(self, name):.6g}" for name in changed)
        return f"Schiffman({self.shift_deg:.6g}, {self.rho:.6g}{options})"

    @classmethod
    def flat(cls, shift_deg: float, *, z0: float = 50.0) -> Self:
        """The maximally flat design, whose two delays are equal at f0: √ρ = 1 + Δφ/180°."""
        return cls(shift_deg, _flat_rho(_check_shift(shift_deg)), z0=z0)

    @classmethod
    def equal_ripple(cls, shift_deg: float, ripple_deg: float, *, z0: float = 50.0) -> Self:
        """The design with the widest band for an error of ±`ripple_deg`."""
        shift, ripple = _check_shift(shift_deg), number(ripple_deg, "ripple_deg")
        most = min(shift, _ripple(shift, _MAX_RHO))
        if not 0 <= ripple < most:
            raise InputError(
                f"A ripple of {ripple:g}° is out of reach. For a shift of {shift:g}° it can be "
                f"from 0° (maximally flat) to just under {most:.4g}°."
            )
        return cls(shift, _rho_where(lambda rho: _ripple(shift, rho) - ripple, shift), z0=z0)

    @classmethod
    def for_band(cls, shift_deg: float, band_ratio: float, *, z0: float = 50.0) -> Self:
        """The equal-ripple design with the least error over f_high/f_low = `band_ratio`.

        Its f0 is the arithmetic mean of the band's edges.
        """
        shift, ratio = _check_shift(shift_deg), number(band_ratio, "band_ratio")
        if not 1 <= ratio <= 100:
            raise InputError(f"band_ratio is f_high/f_low, from 1 to 100, not {ratio:g}.")
        edge = math.pi / 2 * (ratio - 1) / (ratio + 1)

        def excess(rho: float) -> float:
            return _ripple(shift, rho) - _error_deg(edge, shift, rho)

        return cls(shift, _rho_where(excess, shift), z0=z0)

    @cached_property
    def ripple_deg(self) -> float:
        """The largest error at f0 and at the peaks of Δφ between 0 and 2·f0.

        It is 0 for a centered design with no peaks: the flat one, or any weaker coupling.
        """
        ripple = float(abs(self._error(np.r_[1.0, self._turning_points])).max())
        return ripple if ripple > _ROUNDING_DEG else 0.0

    @property
    def band_ratio(self) -> float:
        """f_high/f_low of the band within `ripple_deg`; 1 if there is no ripple. See `band`."""
        band = self.band(self.ripple_deg) if self.ripple_deg else None
        return band.ratio if band else 1.0


def _math_for(x: Any) -> Any:
    """`math` for one number, on which it is many times quicker than numpy."""
    return math if isinstance(x, float) else np


def _warp(theta: Any, r: Any) -> Any:
    """atan(r·tan θ), continued through the poles so that it meets θ at each multiple of 90°."""
    maths = _math_for(theta)
    cos, sin = maths.cos(theta), maths.sin(theta)
    tangent = (r - 1) * sin * cos / (cos**2 + r * sin**2)
    return theta + _math_for(tangent).atan(tangent)


def _warp_slope(theta: Any, r: Any) -> Any:
    maths = _math_for(theta)
    return r / (maths.cos(theta) ** 2 + (r * maths.sin(theta)) ** 2)


def _flat_rho(shift_deg: float) -> float:
    return (1 + shift_deg / 180) ** 2


def _error_deg(x: float, shift_deg: float, rho: float) -> float:
    """The ideal design's error K·x − 2·atan(√ρ·tan x) at θ = π/2 + x."""
    return math.degrees((2 + shift_deg / 90) * x - 2 * _warp(x, math.sqrt(rho)))


def _ripple(shift_deg: float, rho: float) -> float:
    """The ideal design's peak error, which lies at sin²x = (2√ρ/K − 1)/(ρ − 1)."""
    excess = math.sqrt(rho / _flat_rho(shift_deg)) - 1
    if excess <= 0:
        return 0.0
    return -_error_deg(math.asin(math.sqrt(excess / (rho - 1))), shift_deg, rho)


def _rho_where(rising: Any, shift_deg: float) -> float:
    """The ρ, from the flat design's upward, at which the function `rising` crosses zero."""
    flat = _flat_rho(shift_deg)
    if rising(flat) >= 0:
        return flat
    log_ratio = root_between(lambda x: rising(flat * math.exp(x)), 0, math.log(_MAX_RHO))
    return math.exp(log_ratio) * flat


def _check_rho(rho: Any) -> Any:
    array = as_real(rho, "rho")
    if ((array < 1) | (array > _MAX_RHO)).any():
        raise InputError("rho is z_even/z_odd, so it runs from 1 (no coupling) up, to 1e6 at most.")
    return array


def _check_shift(shift_deg: Any) -> float:
    shift = number(shift_deg, "shift_deg")
    if not 0 < shift <= _MAX_SHIFT_DEG:
        raise InputError(
            f"A shift of {shift:g}° is out of reach: it must be above 0° and at most "
            f"{_MAX_SHIFT_DEG:g}°. For a negative shift, swap the two outputs."
        )
    return shift
