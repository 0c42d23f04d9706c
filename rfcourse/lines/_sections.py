"""Designs made of one coupled pair: the coupler, the DC block and the filter elements."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, not_negative, stack
from .._errors import InputError
from ._checks import number, positive
from ._pair import CoupledPair

_FILTERS = ("low-pass", "band-pass-open", "band-pass-shorted")


def coupler(coupling_db: float, z0: float = 50.0) -> CoupledPair:
    """The quarter-wave pair that couples `coupling_db` (positive) into port 2, matched to `z0`.

    With k = 10^(−C/20): Ze = Z0·√((1 + k)/(1 − k)) and Zo = Z0²/Ze. Port 4 is the through
    port and port 3 is isolated; the coupled wave leaves backward.

    >>> coupler(10)
    CoupledPair(69.3713, 36.038, 90, 90)
    """
    level, z0 = number(coupling_db, "coupling_db"), positive(z0, "z0")
    if level < 1e-9:
        raise InputError(
            f"A coupling of {level:g} dB is out of reach: any value above 0 dB can be made. "
            "Write 10 for a coupled wave that is 10 dB down."
        )
    k = 10 ** (-level / 20)
    root = math.sqrt((1 + k) / (1 - k))
    return CoupledPair(z0 * root, z0 / root)


def dc_block(z_source: float, z_load: float, z_odd: float) -> CoupledPair:
    """The quarter-wave pair that matches two resistances (ohms) with no DC path between them.

    Used as a "band-pass-open" section it is a transformer of impedance (Ze − Zo)/2 at f0, so
    Ze = Zo + 2·√(`z_source`·`z_load`). `z_odd` is free: a lower one widens the band and
    narrows the gap.

    >>> pair = dc_block(11.7, 148.64, 40)
    >>> round(pair.z_even, 2)
    123.4
    >>> abs(pair.section("band-pass-open", (11.7, 148.64))[0]).round(6).tolist()
    [0.0, 1.0]
    """
    mean = math.sqrt(positive(z_source, "z_source") * positive(z_load, "z_load"))
    z_odd = positive(z_odd, "z_odd")
    return CoupledPair(z_odd + 2 * mean, z_odd)


@dataclass(frozen=True)
class RichardsEquivalent:
    """Stubs and a unit element that equal a filter section at every frequency.

    All the lines have the pair's length θ, and both modes have the same speed. In Richards'
    variable p = j·tan θ a shorted stub is an inductor Z·p and an open stub a capacitor Z/p.

    Args:
        kind: Which section, read from its first port:
            "low-pass" is the unit element and then a series shorted stub;
            "band-pass-open" has a series open stub at each end of the unit element;
            "band-pass-shorted" has a shunt shorted stub at each end, and a 1:−1 transformer.
        z_unit: Impedance of the unit element, in ohms.
        z_stub: Impedance of each stub, in ohms.

    >>> RichardsEquivalent("low-pass", z_unit=50, z_stub=20).pair()
    CoupledPair(107.417, 32.5834, 90, 90)
    """

    kind: str
    z_unit: float
    z_stub: float

    def __post_init__(self) -> None:
        _check_kind(self.kind)
        object.__setattr__(self, "z_unit", positive(self.z_unit, "z_unit"))
        object.__setattr__(self, "z_stub", positive(self.z_stub, "z_stub"))

    @classmethod
    def from_pair(cls, kind: str, pair: CoupledPair) -> Self:
        """Analysis: the equivalent of `pair` used as the section `kind`.

        low-pass:           z_unit = 2·Ze·Zo/(Ze + Zo)    z_stub = (Ze − Zo)²/(2(Ze + Zo))
        band-pass-open:     z_unit = (Ze − Zo)/2          z_stub = Zo
        band-pass-shorted:  z_unit = 2·Ze·Zo/(Ze − Zo)    z_stub = Ze
        """
        _check_kind(kind)
        if not isinstance(pair, CoupledPair):
            raise InputError(f"pair must be a CoupledPair, not {pair!r:.60}.")
        even, odd = pair.z_even, pair.z_odd
        if even == odd:
            raise InputError("Uncoupled lines make no filter section. Raise z_even above z_odd.")
        if not np.allclose(pair.theta_even_deg, pair.theta_odd_deg, rtol=1e-9):
            raise InputError(
                "A Richards equivalent needs equal even and odd mode lengths. For an "
                "approximate one, give CoupledPair(z_even, z_odd)."
            )
        if kind == "low-pass":
            return cls(kind, 2 * even * odd / (even + odd), (even - odd) ** 2 / (2 * (even + odd)))
        if kind == "band-pass-open":
            return cls(kind, (even - odd) / 2, odd)
        return cls(kind, 2 * even * odd / (even - odd), even)

    @classmethod
    def from_image(cls, kind: str, z_image: float, cutoff_deg: float) -> Self:
        """The element with a given cutoff θc and image impedance (ohms) at mid-band.

        The coupling is k = cos θc. Mid-band is 90° for the band-pass kinds, where
        Z_I = `z_unit`, and 0° for the low-pass, where Z_I = √(Ze·Zo).
        """
        cutoff = number(cutoff_deg, "cutoff_deg")
        if not 1e-3 <= cutoff <= 90 - 1e-3:
            raise InputError(
                f"A cutoff of {cutoff:g}° is out of reach: it lies between 0° (the tightest "
                "coupling) and 90° (none). The upper band edge is 180° less this one."
            )
        k = math.cos(math.radians(cutoff))
        root = math.sqrt((1 + k) / (1 - k))
        shape = cls.from_pair(kind, CoupledPair(root, 1 / root))
        scale = positive(z_image, "z_image") / (1 if kind == "low-pass" else shape.z_unit)
        return cls(kind, scale * shape.z_unit, scale * shape.z_stub)

    def pair(self, theta_deg: ArrayLike = 90.0) -> CoupledPair:
        """Synthesis: the coupled pair, of length `theta_deg`, that realizes this circuit."""
        unit, stub = self.z_unit, self.z_stub
        if self.kind == "low-pass":
            even = unit + stub + math.sqrt(stub * (unit + stub))
            return CoupledPair(even, unit * (unit + stub) / even, theta_deg)
        if self.kind == "band-pass-open":
            return CoupledPair(stub + 2 * unit, stub, theta_deg)
        return CoupledPair(stub, 1 / (1 / stub + 2 / unit), theta_deg)

    def kuroda(self) -> tuple[float, float]:
        """The low-pass element's other form: the impedances, in ohms, of a shunt open stub
        and of the unit element that follows it (Kuroda's identity)."""
        if self.kind != "low-pass":
            raise InputError('Only the "low-pass" element has this second form.')
        total = self.z_unit + self.z_stub
        return self.z_unit * total / self.z_stub, total

    def abcd(self, theta_deg: ArrayLike) -> ComplexArray:
        """The chain matrix of the stubs and the unit element at `theta_deg`, shape (..., 2, 2)."""
        theta = np.radians(not_negative(theta_deg, "theta_deg"))
        cos, jsin = np.cos(theta), 1j * np.sin(theta)
        if np.any(abs(cos if self.kind == "low-pass" else jsin) < 1e-12):
            raise InputError(
                f"The {self.kind} element has a transmission zero at one of these angles, where "
                "no chain matrix exists. Use pair(theta_deg).section(kind), which is finite."
            )
        unit = stack([[cos, jsin * self.z_unit], [jsin / self.z_unit, cos]])
        if self.kind == "low-pass":
            return unit @ stack([[1, self.z_stub * jsin / cos], [0, 1]])
        if self.kind == "band-pass-open":
            series = stack([[1, self.z_stub * cos / jsin], [0, 1]])
            return series @ unit @ series
        shunt = stack([[1, 0], [cos / jsin / self.z_stub, 1]])
        return -shunt @ unit @ shunt


def _check_kind(kind: Any) -> None:
    if not isinstance(kind, str) or kind not in _FILTERS:
        raise InputError(f"kind must be one of {_FILTERS}, not {kind!r:.40}.")
