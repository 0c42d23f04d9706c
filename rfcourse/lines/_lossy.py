# mypy: disable-error-code="overload-overlap"
"""One uniform line with loss in its conductors and its dielectric."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    ComplexArray,
    RealArray,
    Scalar,
    as_positive,
    not_negative,
    single,
    stack,
    unwrap_scalar,
)
from .._errors import InputError
from ..networks import FREE_SPACE_IMPEDANCE, SPEED_OF_LIGHT, coax_impedance
from ._checks import positive
from ._microstrip import Microstrip
from ._strips import permittivity

_COPPER = 5.8e7
_DB_PER_NEPER = 20 / math.log(10)
_MOST_TAN_DELTA = 0.5
#: No coax or board is this many meters across, so such a size is in another unit.
_LARGEST = 0.5


@dataclass(frozen=True, repr=False)
class LossyLine:
    """A uniform line, from its constants per meter. `coax` and `microstrip` work them out.

    With x = f/`f_ref`, a meter of it has the series impedance and shunt admittance

        Z = jωL + √(R² + 2j·x·R_skin²),    Y = G + jωC·(jx)^(−2δ/π)/cos δ.

    So the resistance is R at DC and R_skin·√x at high frequency, and the dielectric's loss
    tangent is tan δ throughout. Both are causal: the skin has as much reactance as resistance,
    and the capacitance falls slowly with frequency. A sweep can thus be transformed to time.

    Args:
        inductance: L, in H/m, without the field inside the metal.
        capacitance: C, in F/m, at `f_ref`.
        resistance: R, in Ω/m, at DC.
        conductance: G, in S/m, at DC.
        skin_resistance: R_skin, in Ω/m, at `f_ref`.
        tan_delta: The loss tangent of the capacitance, up to 0.5.
        f_ref: The frequency, in Hz, at which `capacitance` and `skin_resistance` are given.

    >>> line = LossyLine(250e-9, 100e-12, resistance=5)
    >>> round(line.z0(1e9).real, 2), round(line.loss_db_per_m(1e9), 3)
    (50.0, 0.434)
    """

    inductance: float
    capacitance: float
    _: KW_ONLY
    resistance: float = 0.0
    conductance: float = 0.0
    skin_resistance: float = 0.0
    tan_delta: float = 0.0
    f_ref: float = 1e9

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            check = as_positive if name in ("inductance", "capacitance", "f_ref") else not_negative
            object.__setattr__(self, name, single(check(getattr(self, name), name), name))
        _loss_tangent(self.tan_delta)
        if self.inductance > 0.1 or self.capacitance > 1e-3:
            raise InputError(
                f"No line has {self.inductance:g} H/m and {self.capacitance:g} F/m. Give henries "
                "and farads per meter, such as 250e-9 and 100e-12."
            )

    def __repr__(self) -> str:
        given = [(f.name, getattr(self, f.name), f.default) for f in fields(self)]
        return f"LossyLine({', '.join(f'{k}={v:.4g}' for k, v, usual in given if v != usual)})"

    @classmethod
    def coax(
        cls,
        inner: float,
        outer: float,
        *,
        eps_r: float = 1.0,
        tan_delta: float = 0.0,
        conductivity: float = _COPPER,
    ) -> Self:
        """A solid wire in a smooth, thick shield. A braid or a stranded wire loses more.

        `inner` and `outer` are the dielectric's two diameters, in meters. `eps_r` and `tan_delta`
        are its own at 1 GHz, and `conductivity` is the metal's, in S/m: copper's by default.

        >>> cable = LossyLine.coax(0.9e-3, 3.15e-3, eps_r=2.25, tan_delta=3e-4)
        >>> round(cable.loss_db_per_m(1e9), 2)
        0.37
        """
        inner, outer, eps_r = _size(inner, "inner"), _size(outer, "outer"), permittivity(eps_r)
        conductivity = positive(conductivity, "conductivity")
        return cls(
            *_per_meter(coax_impedance(inner, outer, eps_r=eps_r), eps_r),
            resistance=4 / (conductivity * math.pi * inner**2),
            skin_resistance=_surface_resistance(conductivity) / math.pi * (1 / inner + 1 / outer),
            tan_delta=tan_delta,
        )

    @classmethod
    def microstrip(
        cls,
        width: float,
        eps_r: float,
        height: float,
        *,
        tan_delta: float,
        thickness: float = 35e-6,
        conductivity: float = _COPPER,
    ) -> Self:
        """A smooth `Microstrip` with loss. FR-4 has about `eps_r=4.4` and `tan_delta=0.02`.

        `width` and the substrate's `height` are in meters; `eps_r` and `tan_delta` are the
        substrate's at 1 GHz. Only the field inside it meets that loss. The metal's `thickness`,
        in meters, sets the DC resistance alone, and its `conductivity`, in S/m, is copper's by
        default. The crowding of the current is Hammerstad and Jensen's (1980).

        Radiation is left out, and so is the field's retreat into the substrate as f rises.

        >>> trace = LossyLine.microstrip(3.06e-3, 4.4, 1.6e-3, tan_delta=0.02)
        >>> round(trace.loss_db_per_m(1e9), 1)
        3.3
        """
        strip = Microstrip(_size(width, "width"), eps_r, _size(height, "height"))
        conductivity = positive(conductivity, "conductivity")
        in_air = strip.z0 * math.sqrt(strip.eps_eff)
        crowding = math.exp(-1.2 * (in_air / FREE_SPACE_IMPEDANCE) ** 0.7)
        filling = (strip.eps_eff - 1) / (strip.eps_r - 1) if strip.eps_r > 1 else 1.0
        return cls(
            *_per_meter(strip.z0, strip.eps_eff),
            resistance=1 / (conductivity * strip.width * _size(thickness, "thickness", 0.005)),
            skin_resistance=2 * crowding * _surface_resistance(conductivity) / strip.width,
            tan_delta=_loss_tangent(tan_delta) * filling * strip.eps_r / strip.eps_eff,
        )

    def _immittances(self, f: RealArray) -> tuple[Any, Any]:
        x, delta = f / self.f_ref, math.atan(self.tan_delta)
        metal = np.sqrt(self.resistance**2 + 2j * x * self.skin_resistance**2)
        susceptance = 2 * np.pi * self.f_ref * self.capacitance * x ** (1 - 2 * delta / np.pi)
        return (
            metal + 2j * np.pi * f * self.inductance,
            self.conductance + susceptance * (self.tan_delta + 1j),
        )

    def _propagation(self, f: RealArray) -> Any:
        series, shunt = self._immittances(f)
        root = np.sqrt(series * shunt)  # With no loss the product lies on the root's cut.
        return root.real + 1j * abs(root.imag)

    @overload
    def z0(self, f: Scalar) -> complex: ...
    @overload
    def z0(self, f: ArrayLike) -> ComplexArray: ...
    def z0(self, f: ArrayLike) -> complex | ComplexArray:
        """The characteristic impedance √(Z/Y), in Ω, at `f` hertz."""
        series, shunt = self._immittances(as_positive(f, "f"))
        return unwrap_scalar(np.sqrt(series / shunt))

    @overload
    def propagation(self, f: Scalar) -> complex: ...
    @overload
    def propagation(self, f: ArrayLike) -> ComplexArray: ...
    def propagation(self, f: ArrayLike) -> complex | ComplexArray:
        """γ = α + jβ = √(ZY), in nepers and radians per meter, at `f` hertz."""
        return unwrap_scalar(self._propagation(not_negative(f, "f")))

    @overload
    def loss_db_per_m(self, f: Scalar) -> float: ...
    @overload
    def loss_db_per_m(self, f: ArrayLike) -> RealArray: ...
    def loss_db_per_m(self, f: ArrayLike) -> float | RealArray:
        """The loss 8.686·α of a wave that travels one way, at `f` hertz."""
        return unwrap_scalar(_DB_PER_NEPER * self._propagation(not_negative(f, "f")).real)

    @overload
    def speed(self, f: Scalar) -> float: ...
    @overload
    def speed(self, f: ArrayLike) -> RealArray: ...
    def speed(self, f: ArrayLike) -> float | RealArray:
        """The speed ω/β of a crest, in m/s, at `f` hertz."""
        hertz = as_positive(f, "f")
        return unwrap_scalar(2 * np.pi * hertz / self._propagation(hertz).imag)

    def s(self, f: ArrayLike, length: float, z0: float = 50.0) -> ComplexArray:
        """The S of `length` meters at `f` hertz, DC included, between ports of `z0` ohms.

        Its shape is (..., 2, 2), and `networks.to_network` makes a `skrf.Network` of it.
        """
        hertz, z0 = not_negative(f, "f"), positive(z0, "z0")
        meters = single(not_negative(length, "length"), "length")
        series, shunt = self._immittances(hertz)
        x = self._propagation(hertz) * meters
        # The chain matrix times 2·exp(−x), which needs no Z0 and cannot overflow.
        spread = meters * np.where(x == 0, 2, -np.expm1(-2 * x) / np.where(x == 0, 1, x))
        b, c, delay = spread * series / z0, spread * shunt * z0, np.exp(-x)
        total = 2 * (1 + delay**2) + b + c
        s11, s21 = (b - c) / total, 4 * delay / total
        return stack([[s11, s21], [s21, s11]])


def _per_meter(z0: float, eps_eff: float) -> tuple[float, float]:
    """L and C, from the impedance and speed that the line would have with no loss."""
    slowness = math.sqrt(eps_eff) / SPEED_OF_LIGHT
    return z0 * slowness, slowness / z0


def _surface_resistance(conductivity: float) -> float:
    """√(πfμ0/σ) at 1 GHz, in Ω."""
    return math.sqrt(math.pi * 1e9 * FREE_SPACE_IMPEDANCE / SPEED_OF_LIGHT / conductivity)


def _size(value: Any, name: str, most: float = _LARGEST) -> float:
    size = positive(value, name)
    if size >= most:
        raise InputError(f"{name} is in meters, and {size:g} m is too large. Write 1 mm as 1e-3.")
    return size


def _loss_tangent(value: Any) -> float:
    tangent: float = single(not_negative(value, "tan_delta"), "tan_delta")
    if tangent > _MOST_TAN_DELTA:
        raise InputError(
            f"tan_delta is a ratio, from 0 to {_MOST_TAN_DELTA}, not {tangent:g}. Write 2% as 0.02."
        )
    return tangent
