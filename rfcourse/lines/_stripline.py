"""Stripline of zero thickness, exactly, by conformal mapping (Cohn, 1954 and 1955)."""

from __future__ import annotations

import math
from typing import Self

from .._errors import InputError
from .._numerics import elliptic_k
from ..networks import FREE_SPACE_IMPEDANCE
from ._checks import mode_impedances, positive
from ._strips import CoupledStrips, Strip, need_coupling, over_height, permittivity, within

_WIDTHS = (1e-4, 50.0)  # over the ground spacing
_GAPS = (1e-6, 50.0)


class Stripline(Strip):
    """One thin strip midway between two grounds: Z0 = η0/(4√εr)·K(k′)/K(k), k = tanh(πw/2b).

    Args:
        width: The strip's width w, in meters.
        eps_r: Relative permittivity of the filling.
        height: The spacing b from ground to ground, in meters.

    Attributes:
        z0: Characteristic impedance, in ohms.
        eps_eff: Effective permittivity, here `eps_r`.
        in_range: Always true, since the model is exact.

    >>> round(Stripline.design(50, 2.2, 1.6e-3).width * 1e3, 3)
    1.327
    """

    def __init__(self, width: float, eps_r: float, height: float) -> None:
        super().__init__(width, eps_r, height)
        u = over_height(self.width, self.height, "width", _WIDTHS)
        self.z0 = _impedance(_log_tanh(math.pi * u / 2), self.eps_r)
        self.eps_eff = self.eps_r

    @classmethod
    def design(cls, z0: float, eps_r: float, height: float) -> Self:
        """The strip whose impedance is `z0` ohms."""
        z0, eps_r, height = positive(z0, "z0"), permittivity(eps_r), positive(height, "height")
        high, low = (_impedance(_log_tanh(math.pi * u / 2), eps_r) for u in _WIDTHS)
        if not low <= z0 <= high:
            raise InputError(
                f"Stripline of {z0:g} Ω is out of reach. With eps_r = {eps_r:g}, "
                f"{low:.3g} to {high:.3g} Ω can be made."
            )
        return cls(height * _size(_log_modulus(z0, eps_r)), eps_r, height)


class CoupledStripline(CoupledStrips):
    """Two thin strips, edge to edge, midway between two grounds.

        Ze, Zo = η0/(4√εr)·K(k′)/K(k)      k = tanh(πw/2b)·tanh(π(w + s)/2b)^(±1)

    Args:
        width: Each strip's width w, in meters.
        gap: The space s between the strips, in meters.
        eps_r: Relative permittivity of the filling.
        height: The spacing b from ground to ground, in meters.

    Attributes:
        z_even, z_odd: The mode impedances, in ohms.
        eps_even, eps_odd: The modes' effective permittivities, here both `eps_r`.
        in_range: Always true, since the model is exact.

    >>> strips = CoupledStripline(0.5e-3, 0.1e-3, 2.2, 1e-3)
    >>> round(strips.z_even, 2), round(strips.z_odd, 2)
    (82.85, 47.1)
    """

    def __init__(self, width: float, gap: float, eps_r: float, height: float) -> None:
        super().__init__(width, gap, eps_r, height)
        u = over_height(self.width, self.height, "width", _WIDTHS)
        g = over_height(self.gap, self.height, "gap", _GAPS)
        self.z_even, self.z_odd = _modes(u, g, self.eps_r)
        self.eps_even = self.eps_odd = self.eps_r

    @classmethod
    def design(cls, z_even: float, z_odd: float, eps_r: float, height: float) -> Self:
        """The strips with mode impedances `z_even` and `z_odd`, in ohms; in closed form."""
        z_even, z_odd = mode_impedances(z_even, z_odd)
        need_coupling(z_even, z_odd)
        eps_r, height = permittivity(eps_r), positive(height, "height")
        high, low = (_impedance(_log_tanh(math.pi * u / 2), eps_r) for u in _WIDTHS)
        if low <= z_odd and z_even <= 2 * high:
            even, odd = _log_modulus(z_even, eps_r), _log_modulus(z_odd, eps_r)
            u = _size((even + odd) / 2)
            g = _size((even - odd) / 2) - u if even < odd else math.inf
            if within(u, _WIDTHS) and within(g, _GAPS):
                return cls(u * height, g * height, eps_r, height)
        raise InputError(
            f"Coupled stripline with z_even = {z_even:g} Ω and z_odd = {z_odd:g} Ω is out of "
            f"reach. With eps_r = {eps_r:g}, {_reach(z_even, eps_r, low, high)}."
        )


def _reach(z_even: float, eps_r: float, low: float, high: float) -> str:
    """Say what can be made instead."""
    if not 1.01 * low < z_even < high:
        return f"keep both between {1.01 * low:.3g} and {high:.3g} Ω"
    # With no gap to speak of, ke = tanh²(πw/2b).
    u = _size(_log_modulus(z_even, eps_r) / 2)
    least = max(low, _modes(u, _GAPS[0], eps_r)[1])
    return f"this z_even allows z_odd from {least:.3g} Ω to just under {z_even:g} Ω"


def _modes(u: float, g: float, eps_r: float) -> tuple[float, float]:
    inner, outer = _log_tanh(math.pi * u / 2), _log_tanh(math.pi * (u + g) / 2)
    odd = _impedance(inner - outer, eps_r)
    return max(_impedance(inner + outer, eps_r), odd), odd


# The modulus k is carried as ln k, which keeps its digits when wide strips put k next to 1.


def _log_tanh(x: float) -> float:
    return -2 * math.atanh(math.exp(-2 * x)) if x > 0.5 else math.log(math.tanh(x))


def _size(log_k: float) -> float:
    """The u for which k = tanh(πu/2)."""
    return -_log_tanh(-log_k / 2) / math.pi


def _impedance(log_k: float, eps_r: float) -> float:
    ratio = elliptic_k(math.exp(2 * log_k)) / elliptic_k(-math.expm1(2 * log_k))
    return FREE_SPACE_IMPEDANCE / (4 * math.sqrt(eps_r)) * ratio


def _log_modulus(z: float, eps_r: float) -> float:
    """Invert `_impedance` by Jacobi's product in the nome q = exp(−π·K′/K)."""
    ratio = z * 4 * math.sqrt(eps_r) / FREE_SPACE_IMPEDANCE
    log_q = -math.pi * max(ratio, 1 / ratio)
    q = math.exp(log_q)
    terms = (math.log1p(q ** (2 * n)) - math.log1p(q ** (2 * n - 1)) for n in range(1, 8))
    log_small = math.log(4) + log_q / 2 + 4 * sum(terms)
    return log_small if ratio >= 1 else math.log1p(-math.exp(2 * log_small)) / 2
