"""Microstrip of zero thickness at low frequency: Hammerstad and Jensen (1980) for one strip,
Kirschning and Jansen (1984) for two. Throughout, u = width/height and g = gap/height."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from math import exp, log, pi, sqrt
from typing import Self

from .._errors import InputError, InputWarning
from .._numerics import root_between, root_of_pair
from ..networks import FREE_SPACE_IMPEDANCE
from ._checks import mode_impedances, positive
from ._strips import CoupledStrips, Strip, need_coupling, over_height, permittivity, within

# Where the formulas were fitted, and how far beyond that they are still evaluated.
_SINGLE_FITTED, _SINGLE_EPS_R, _SINGLE_WIDTHS = (0.01, 100.0), 128.0, (1e-3, 1e3)
_FITTED, _EPS_R = (0.1, 10.0), 18.0
_WIDTHS, _GAPS = (0.05, 20.0), (0.02, 20.0)


class Microstrip(Strip):
    """One thin strip on a grounded substrate, with air above; no dispersion and no loss.

    Args:
        width: The strip's width, in meters.
        eps_r: Relative permittivity of the substrate.
        height: The substrate's thickness, in meters.
        warn: Whether to give an `InputWarning` outside the model's range.

    Attributes:
        z0: Characteristic impedance, in ohms.
        eps_eff: Effective permittivity.
        in_range: Whether 0.01 ≤ width/height ≤ 100 and eps_r ≤ 128.

    >>> round(Microstrip.design(50, 9.6, 0.635e-3).width * 1e3, 2)
    0.63
    """

    def __init__(self, width: float, eps_r: float, height: float, *, warn: bool = True) -> None:
        super().__init__(width, eps_r, height)
        u = over_height(self.width, self.height, "width", _SINGLE_WIDTHS)
        self.eps_eff = _eps_eff(u, self.eps_r)
        self.z0 = _z_single(u, self.eps_r)
        self.in_range = within(u, _SINGLE_FITTED) and self.eps_r <= _SINGLE_EPS_R
        self._check_range(warn)

    def _check_range(self, warn: bool) -> None:
        if warn and not self.in_range:
            warnings.warn(
                f"width/height = {self.width / self.height:.3g} with eps_r = {self.eps_r:g} is "
                "outside the microstrip model's range (0.01 to 100, eps_r up to 128), so the "
                "result is only an estimate.",
                InputWarning,
                stacklevel=3,
            )

    @classmethod
    def design(cls, z0: float, eps_r: float, height: float, *, warn: bool = True) -> Self:
        """The strip whose impedance is `z0` ohms."""
        z0, eps_r, height = positive(z0, "z0"), permittivity(eps_r), positive(height, "height")
        u = _width_for(z0, lambda u: _z_single(u, eps_r), _SINGLE_WIDTHS)
        if u is None:
            high, low = (_z_single(u, eps_r) for u in _SINGLE_FITTED)
            raise InputError(
                f"Microstrip of {z0:g} Ω is out of reach. With eps_r = {eps_r:g}, the model "
                f"covers {low:.3g} to {high:.3g} Ω."
            )
        strip = cls(u * height, eps_r, height, warn=False)
        strip._check_range(warn)
        return strip


class CoupledMicrostrip(CoupledStrips):
    """Two thin strips side by side on a grounded substrate; no dispersion and no loss.

    More of the odd mode's field is in the air, so it is the faster mode.

    Args:
        width: Each strip's width, in meters.
        gap: The space between the strips, in meters.
        eps_r: Relative permittivity of the substrate.
        height: The substrate's thickness, in meters.
        warn: Whether to give an `InputWarning` outside the model's range.

    Attributes:
        z_even, z_odd: The mode impedances, in ohms.
        eps_even, eps_odd: The modes' effective permittivities.
        in_range: Whether width and gap are 0.1 to 10 times the height, and eps_r ≤ 18.

    >>> strips = CoupledMicrostrip.design(123.4, 40, 9.6, 0.64e-3)
    >>> [round(x * 1e3, 3) for x in (strips.width, strips.gap, strips.length(10e9))]
    [0.166, 0.066, 3.12]
    """

    def __init__(
        self, width: float, gap: float, eps_r: float, height: float, *, warn: bool = True
    ) -> None:
        super().__init__(width, gap, eps_r, height)
        u = over_height(self.width, self.height, "width", _WIDTHS)
        g = over_height(self.gap, self.height, "gap", _GAPS)
        z_even, self.z_odd, self.eps_even, self.eps_odd = _modes(u, g, self.eps_r)
        # Far apart, the fits' own error exceeds the coupling and can put the modes out of order.
        self.z_even = max(z_even, self.z_odd)
        self.in_range = within(u, _FITTED) and within(g, _FITTED) and self.eps_r <= _EPS_R
        self._check_range(warn)

    def _check_range(self, warn: bool) -> None:
        if warn and not self.in_range:
            warnings.warn(
                f"width/height = {self.width / self.height:.3g}, gap/height = "
                f"{self.gap / self.height:.3g} and eps_r = {self.eps_r:g} are "
                "outside the coupled microstrip model's range (both ratios 0.1 to 10, eps_r up "
                "to 18), so the result is only an estimate. Check it with a field solver.",
                InputWarning,
                stacklevel=3,
            )

    @classmethod
    def design(
        cls, z_even: float, z_odd: float, eps_r: float, height: float, *, warn: bool = True
    ) -> Self:
        """The strips with mode impedances `z_even` and `z_odd`, in ohms."""
        z_even, z_odd = mode_impedances(z_even, z_odd)
        need_coupling(z_even, z_odd)
        eps_r, height = permittivity(eps_r), positive(height, "height")
        found = _search(z_even, z_odd, eps_r)
        if found is None:
            raise InputError(
                f"Coupled microstrip with z_even = {z_even:g} Ω and z_odd = {z_odd:g} Ω is out of "
                f"reach. With eps_r = {eps_r:g} {_reach(sqrt(z_even * z_odd), eps_r)}."
            )
        strips = cls(found[0] * height, found[1] * height, eps_r, height, warn=False)
        strips._check_range(warn)
        return strips


def _search(z_even: float, z_odd: float, eps_r: float) -> tuple[float, float] | None:
    """The (u, g) that give these impedances, if there are any within the limits."""

    def clipped(x: float, y: float) -> tuple[float, float]:
        return (
            exp(min(max(x, log(_WIDTHS[0])), log(_WIDTHS[1]))),
            exp(min(max(y, log(_GAPS[0])), log(_GAPS[1]))),
        )

    def residual(x: float, y: float) -> list[float]:
        u, g = clipped(x, y)
        even, odd = _modes(u, g, eps_r)[:2]
        # Past a limit the residual keeps a slope, which leads the search back.
        du, dg = x - log(u), y - log(g)
        return [log(even / z_even) - du - dg / 4, log(odd / z_odd) - du + dg / 4]

    for start in ((0.5, 0.3), (3.0, 1.1), (0.1, 0.03), (0.3, 5.0), (15.0, 0.1)):
        u, g = clipped(*root_of_pair(residual, *map(log, start)))
        even, odd = _modes(u, g, eps_r)[:2]
        if abs(even / z_even - 1) + abs(odd / z_odd - 1) < 1e-8:
            return u, g
    return None


def _reach(z_mean: float, eps_r: float) -> str:
    """Say what can be made instead, inside the range that the formulas were fitted to."""

    def mean(u: float, g: float) -> float:
        even, odd = _modes(u, g, eps_r)[:2]
        return sqrt(even * odd)

    tight = _FITTED[0]
    u = _width_for(z_mean, lambda u: mean(u, tight), _FITTED)
    if u is None:
        high, low = (mean(u, tight) for u in _FITTED)
        return (
            f"the model covers √(z_even·z_odd) from {low:.3g} to {high:.3g} Ω at its smallest "
            f"gap, and this is {z_mean:.3g} Ω"
        )
    even, odd = _modes(u, tight, eps_r)[:2]
    return (
        f"and √(z_even·z_odd) = {z_mean:.3g} Ω, the model covers z_even/z_odd from about 1.01 "
        f"to {even / odd:.3g} (z_even = {even:.3g} Ω, z_odd = {odd:.3g} Ω)"
    )


def _width_for(
    z: float, impedance: Callable[[float], float], limits: tuple[float, float]
) -> float | None:
    if not impedance(limits[1]) <= z <= impedance(limits[0]):
        return None
    return exp(root_between(lambda x: log(impedance(exp(x)) / z), log(limits[0]), log(limits[1])))


def _z_air(u: float) -> float:
    shape = 6 + (2 * pi - 6) * exp(-((30.666 / u) ** 0.7528))
    return FREE_SPACE_IMPEDANCE / (2 * pi) * log(shape / u + sqrt(1 + 4 / u**2))


def _eps_eff(u: float, eps_r: float) -> float:
    a = 1 + log((u**4 + (u / 52) ** 2) / (u**4 + 0.432)) / 49 + log(1 + (u / 18.1) ** 3) / 18.7
    b = 0.564 * ((eps_r - 0.9) / (eps_r + 3)) ** 0.053
    return (eps_r + 1) / 2 + (eps_r - 1) / 2 * (1 + 10 / u) ** (-a * b)


def _z_single(u: float, eps_r: float) -> float:
    return _z_air(u) / sqrt(_eps_eff(u, eps_r))


def _modes(u: float, g: float, eps_r: float) -> tuple[float, float, float, float]:
    """Ze, Zo and the even and odd effective permittivities."""
    single, half_filled = _eps_eff(u, eps_r), (eps_r + 1) / 2
    eps_even = _eps_eff(u * (20 + g**2) / (10 + g**2) + g * exp(-g), eps_r)
    a = 0.7287 * (single - half_filled) * (1 - exp(-0.179 * u))
    b = 0.747 * eps_r / (0.15 + eps_r)
    c = b - (b - 0.207) * exp(-0.414 * u)
    d = 0.593 + 0.694 * exp(-0.562 * u)
    eps_odd = single + (half_filled + a - single) * exp(-c * g**d)

    q1 = 0.8695 * u**0.194
    q2 = 1 + 0.7519 * g + 0.189 * g**2.31
    q3 = 0.1975 + (16.6 + (8.4 / g) ** 6) ** -0.387 + log(g**10 / (1 + (g / 3.4) ** 10)) / 241
    q4 = 2 * q1 / q2 / (exp(-g) * u**q3 + (2 - exp(-g)) * u**-q3)
    q5 = 1.794 + 1.14 * log(1 + 0.638 / (g + 0.517 * g**2.43))
    q6 = 0.2305 + log(g**10 / (1 + (g / 5.8) ** 10)) / 281.3 + log(1 + 0.598 * g**1.154) / 5.1
    q7 = (10 + 190 * g**2) / (1 + 82.3 * g**3)
    q8 = exp(-6.5 - 0.95 * log(g) - (g / 0.15) ** 5)
    q9 = log(q7) * (q8 + 1 / 16.5)
    q10 = q4 - q5 / q2 * exp(q6 * log(u) * u**-q9)

    air = _z_air(u)
    z_even = air / (sqrt(eps_even) * (1 - air * q4 / FREE_SPACE_IMPEDANCE))
    z_odd = air / (sqrt(eps_odd) * (1 - air * q10 / FREE_SPACE_IMPEDANCE))
    return z_even, z_odd, eps_even, eps_odd
