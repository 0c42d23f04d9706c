# mypy: disable-error-code="overload-overlap"
"""What every strip cross-section shares: its dimensions, and turning meters into degrees."""

from __future__ import annotations

import math
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import RealArray, Scalar, as_positive, not_negative, unwrap_scalar
from .._errors import InputError
from ..networks import SPEED_OF_LIGHT
from ._checks import number, positive
from ._pair import CoupledPair


class Strip:
    """One strip. A subclass supplies `z0` and `eps_eff`."""

    z0: float
    eps_eff: float
    in_range = True

    def __init__(self, width: float, eps_r: float, height: float) -> None:
        self.width = positive(width, "width")
        self.eps_r = permittivity(eps_r)
        self.height = positive(height, "height")

    def __repr__(self) -> str:
        return (
            f"{type(self).__name__}(width={self.width:.4g}, eps_r={self.eps_r:g}, "
            f"height={self.height:g})"
        )

    @overload
    def theta_deg(self, f: Scalar, length: float) -> float: ...
    @overload
    def theta_deg(self, f: ArrayLike, length: float) -> RealArray: ...
    def theta_deg(self, f: ArrayLike, length: float) -> float | RealArray:
        """The electrical length 360°·f·l·√ε_eff/c of `length` meters at `f` hertz."""
        return unwrap_scalar(_degrees(f, length, self.eps_eff))

    @overload
    def length(self, f: Scalar, theta_deg: float = 90.0) -> float: ...
    @overload
    def length(self, f: ArrayLike, theta_deg: float = 90.0) -> RealArray: ...
    def length(self, f: ArrayLike, theta_deg: float = 90.0) -> float | RealArray:
        """The length in meters that is `theta_deg` long at `f` hertz."""
        return _meters(f, theta_deg, math.sqrt(self.eps_eff))


class CoupledStrips:
    """Two equal strips. A subclass supplies each mode's impedance and permittivity."""

    z_even: float
    z_odd: float
    eps_even: float
    eps_odd: float
    in_range = True

    def __init__(self, width: float, gap: float, eps_r: float, height: float) -> None:
        self.width = positive(width, "width")
        self.gap = positive(gap, "gap")
        self.eps_r = permittivity(eps_r)
        self.height = positive(height, "height")

    def __repr__(self) -> str:
        return (
            f"{type(self).__name__}(width={self.width:.4g}, gap={self.gap:.4g}, "
            f"eps_r={self.eps_r:g}, height={self.height:g})"
        )

    @property
    def speed_ratio(self) -> float:
        """The odd mode's speed over the even mode's, which is θe/θo; 1 in stripline."""
        return math.sqrt(self.eps_even / self.eps_odd)

    def pair(self, f: ArrayLike, length: float) -> CoupledPair:
        """The `CoupledPair` that `length` meters of these strips make at `f` hertz."""
        even, odd = _degrees(f, length, self.eps_even), _degrees(f, length, self.eps_odd)
        return CoupledPair(self.z_even, self.z_odd, even, odd)

    @overload
    def length(self, f: Scalar, theta_deg: float = 90.0) -> float: ...
    @overload
    def length(self, f: ArrayLike, theta_deg: float = 90.0) -> RealArray: ...
    def length(self, f: ArrayLike, theta_deg: float = 90.0) -> float | RealArray:
        """The length in meters for which (θe + θo)/2 is `theta_deg` at `f` hertz."""
        return _meters(f, theta_deg, (math.sqrt(self.eps_even) + math.sqrt(self.eps_odd)) / 2)


def permittivity(eps_r: Any) -> float:
    value = number(eps_r, "eps_r")
    if not 1 <= value <= 1e4:
        raise InputError(
            f"eps_r is the relative permittivity, from 1 (air) to 10000, not {value:g}."
        )
    return value


def over_height(size: float, height: float, name: str, limits: tuple[float, float]) -> float:
    """Return size/height, refusing a proportion that the model cannot compute."""
    ratio = size / height
    if not within(ratio, limits):
        raise InputError(
            f"{name}/height is {ratio:.3g}, outside {limits[0]:g} to {limits[1]:g}. "
            "The model fails there. Change it, and check that every dimension is in meters."
        )
    return ratio


def within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] * (1 - 1e-6) <= value <= limits[1] * (1 + 1e-6)


def need_coupling(z_even: float, z_odd: float) -> None:
    if z_even == z_odd:
        raise InputError(
            "z_even equals z_odd, which takes an infinite gap. Raise z_even, or design two "
            "single lines."
        )


def _degrees(f: ArrayLike, length: float, eps: float) -> Any:
    meters = not_negative(length, "length")
    return 360 * not_negative(f, "f") * meters * math.sqrt(eps) / SPEED_OF_LIGHT


def _meters(f: ArrayLike, theta_deg: float, index: float) -> Any:
    wavelength = SPEED_OF_LIGHT / (as_positive(f, "f") * index)
    return unwrap_scalar(np.multiply(wavelength, not_negative(theta_deg, "theta_deg") / 360))
