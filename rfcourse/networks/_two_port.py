# mypy: disable-error-code="overload-overlap"
"""A two-port between a source and a load: reflections, waves, gains and stability."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import (
    ComplexArray,
    OneMatrix,
    RealArray,
    Scalar,
    as_complex,
    as_positive,
    quotient,
    unwrap_scalar,
)
from ._connect import load_reflection
from ._linalg import refuse
from ._references import as_s, common_shape
from ._reflection import POLE, UNIT_CIRCLE

if TYPE_CHECKING:
    from skrf import Network

OSCILLATES = (
    "There is no steady state{where}: with this source and load, a wave comes back unchanged "
    "from one round trip. Add loss, or change gamma_source or gamma_load."
)


class TwoPort(NamedTuple):
    """The entries of S, and the combinations of them that the formulas share."""

    s11: Any
    s12: Any
    s21: Any
    s22: Any

    @classmethod
    def read(cls, s: Any) -> TwoPort:
        matrix = as_s(s, ports=2)
        return cls(matrix[..., 0, 0], matrix[..., 0, 1], matrix[..., 1, 0], matrix[..., 1, 1])

    def flipped(self) -> TwoPort:
        return TwoPort(self.s22, self.s21, self.s12, self.s11)

    @property
    def product(self) -> Any:
        return self.s12 * self.s21

    @property
    def delta(self) -> Any:
        return self.s11 * self.s22 - self.product

    @property
    def c2(self) -> Any:
        return self.s22 - self.delta * np.conj(self.s11)

    @property
    def d2(self) -> Any:
        return abs(self.s22) ** 2 - abs(self.delta) ** 2

    @property
    def twice_kp(self) -> Any:
        """2K·|S12·S21|, which stays finite for a one-way device."""
        return 1 - abs(self.s11) ** 2 - self.d2

    def reflection(self, gamma_load: Any) -> Any:
        """Return Γin. If nothing comes back through the two-port, it is S11 for any load."""
        infinite = np.isinf(gamma_load)
        top, bottom = np.where(infinite, 1, gamma_load), np.where(infinite, 0, 1)
        echo = quotient(self.product * top, bottom - self.s22 * top, negligible=POLE * bottom)
        return self.s11 + np.where(self.product == 0, 0, echo)

    def loop(self, gamma_source: Any, gamma_load: Any) -> Any:
        """Return the determinant that sums all the multiple reflections."""
        ends = (1 - self.s11 * gamma_source) * (1 - self.s22 * gamma_load)
        loop = ends - self.product * gamma_source * gamma_load
        refuse(abs(loop) < POLE, OSCILLATES)
        return loop


def _ended(s: Any, *, infinite: bool = False, **ends: Any) -> tuple[Any, ...]:
    """Return the two-port, and then each of its ends (gamma_source, gamma_load) as an array."""
    two_port = TwoPort.read(s)
    arrays = {
        name: load_reflection(gamma, name, s, int(name == "gamma_load"), infinite=infinite)
        for name, gamma in ends.items()
    }
    common_shape(s=two_port.s11.shape, **{name: array.shape for name, array in arrays.items()})
    return two_port, *arrays.values()


def _accepted(gamma: ComplexArray, name: str) -> Any:
    """Return 1 − |Γ|² for a passive source or load."""
    refuse(
        abs(gamma) > 1 + UNIT_CIRCLE,
        f"|{name}| is above 1{{where}}, but gain and available power need a passive source and "
        "load. If it is an impedance, call z_to_gamma first.",
    )
    return np.where(abs(gamma) >= 1 - UNIT_CIRCLE, 0, 1 - abs(gamma) ** 2)


@overload
def input_reflection(s: OneMatrix, gamma_load: Scalar) -> complex: ...
@overload
def input_reflection(
    s: ArrayLike | Network, gamma_load: ArrayLike | Network
) -> complex | ComplexArray: ...
def input_reflection(
    s: ArrayLike | Network, gamma_load: ArrayLike | Network
) -> complex | ComplexArray:
    """Return Γin = S11 + S12·S21·Γ_L/(1 − S22·Γ_L), which is infinite at Γ_L = 1/S22.

    `s` is an array (..., 2, 2) or a Network. `gamma_load` is a reflection, a sweep of them or
    a one-port Network. `input_map` gives the same map as an object that also takes circles.

    >>> input_reflection([[0, 0.5], [0.5, 0]], -1)
    (-0.25+0j)
    """
    two_port, load = _ended(s, gamma_load=gamma_load, infinite=True)
    return unwrap_scalar(two_port.reflection(load))


@overload
def output_reflection(s: OneMatrix, gamma_source: Scalar) -> complex: ...
@overload
def output_reflection(
    s: ArrayLike | Network, gamma_source: ArrayLike | Network
) -> complex | ComplexArray: ...
def output_reflection(
    s: ArrayLike | Network, gamma_source: ArrayLike | Network
) -> complex | ComplexArray:
    """Return Γout = S22 + S12·S21·Γ_S/(1 − S11·Γ_S), where Γ_S is `gamma_source`.

    `s` is as in `input_reflection`.
    """
    two_port, source = _ended(s, gamma_source=gamma_source, infinite=True)
    return unwrap_scalar(two_port.flipped().reflection(source))


@overload
def source_wave(v_source: Scalar, z_source: Scalar, z0: Scalar = 50) -> complex: ...
@overload
def source_wave(v_source: ArrayLike, z_source: ArrayLike, z0: ArrayLike = 50) -> ComplexArray: ...
def source_wave(
    v_source: ArrayLike, z_source: ArrayLike, z0: ArrayLike = 50
) -> complex | ComplexArray:
    """Return b_S = V_S·√Z0/(Z_S + Z0), in √W: the wave that a source sends into a matched load.

    `v_source` is the peak open-circuit voltage V_S, `z_source` is Z_S in Ω, and `z0` is the real
    reference in Ω.
    """
    v, z = as_complex(v_source, "v_source"), as_complex(z_source, "z_source")
    z0 = as_positive(z0, "z0")
    common_shape(v_source=v.shape, z_source=z.shape, z0=z0.shape)
    refuse(z == -z0, "z_source is −z0{where}, so its wave is infinite. Choose another z0.")
    return unwrap_scalar(v * np.sqrt(z0) / (z + z0))


@overload
def available_power(b_source: Scalar, gamma_source: Scalar) -> float: ...
@overload
def available_power(b_source: ArrayLike, gamma_source: ArrayLike) -> RealArray: ...
def available_power(b_source: ArrayLike, gamma_source: ArrayLike) -> float | RealArray:
    """Return ½|b_S|²/(1 − |Γ_S|²), in W: what a source gives to a conjugate match.

    `b_source` is b_S, from `source_wave`, and `gamma_source` is Γ_S.
    """
    wave, gamma = as_complex(b_source, "b_source"), as_complex(gamma_source, "gamma_source")
    common_shape(b_source=wave.shape, gamma_source=gamma.shape)
    power = quotient(abs(wave) ** 2 / 2, _accepted(gamma, "gamma_source"))
    return unwrap_scalar(np.where(wave == 0, 0, power))


def port_waves(
    s: ArrayLike | Network,
    *,
    gamma_source: ArrayLike | Network = 0,
    gamma_load: ArrayLike | Network = 0,
    b_source: ArrayLike = 1,
) -> tuple[ComplexArray, ComplexArray]:
    """Return the waves (a, b) at a driven two-port, each of shape (..., 2), in √W.

    They satisfy b = S·a, a1 = b_S + Γ_S·b1 and a2 = Γ_L·b2, where b_S is `b_source`. `s`,
    `gamma_source` and `gamma_load` are as in `input_reflection`. `wave_power(a, b)` is then the
    power into each port.
    """
    two_port, source, load = _ended(s, gamma_source=gamma_source, gamma_load=gamma_load)
    wave, loop = as_complex(b_source, "b_source"), two_port.loop(source, load)
    common_shape(s=np.shape(loop), b_source=wave.shape)
    drive = wave / loop
    a1, b1 = drive * (1 - two_port.s22 * load), drive * (two_port.s11 - two_port.delta * load)
    b2 = drive * two_port.s21
    return np.stack([a1, load * b2], -1), np.stack([b1, b2], -1)


@overload
def transducer_gain(s: OneMatrix, *, gamma_source: Scalar = 0, gamma_load: Scalar = 0) -> float: ...
@overload
def transducer_gain(
    s: ArrayLike | Network,
    *,
    gamma_source: ArrayLike | Network = 0,
    gamma_load: ArrayLike | Network = 0,
) -> float | RealArray: ...
def transducer_gain(
    s: ArrayLike | Network,
    *,
    gamma_source: ArrayLike | Network = 0,
    gamma_load: ArrayLike | Network = 0,
) -> float | RealArray:
    """Return GT, the power in the load over the power available from the source, as a ratio.

    GT = |S21|²(1 − |Γ_S|²)(1 − |Γ_L|²)/|(1 − S11·Γ_S)(1 − S22·Γ_L) − S12·S21·Γ_S·Γ_L|².
    `s`, `gamma_source` and `gamma_load` are as in `input_reflection`; both ends are passive.

    >>> transducer_gain([[0, 0], [2, 0]], gamma_load=0.5)
    3.0
    """
    two_port, source, load = _ended(s, gamma_source=gamma_source, gamma_load=gamma_load)
    accepted = _accepted(source, "gamma_source") * _accepted(load, "gamma_load")
    return unwrap_scalar(accepted * abs(two_port.s21 / two_port.loop(source, load)) ** 2)


def _one_sided_gain(two_port: TwoPort, forward: Any, gamma: Any, name: str, message: str) -> Any:
    accepted = _accepted(gamma, name)
    entering = abs(1 - two_port.s22 * gamma) ** 2
    net = entering - abs(two_port.s11 - two_port.delta * gamma) ** 2
    refuse(net <= 1e-14 * entering, message)
    return unwrap_scalar(abs(forward) ** 2 * accepted / net)


@overload
def operating_gain(s: OneMatrix, *, gamma_load: Scalar = 0) -> float: ...
@overload
def operating_gain(
    s: ArrayLike | Network, *, gamma_load: ArrayLike | Network = 0
) -> float | RealArray: ...
def operating_gain(
    s: ArrayLike | Network, *, gamma_load: ArrayLike | Network = 0
) -> float | RealArray:
    """Return Gp, the power in the load over the power that enters port 1, as a ratio.

    Gp = |S21|²(1 − |Γ_L|²)/(|1 − S22·Γ_L|²(1 − |Γin|²)). `s` and `gamma_load` are as in
    `input_reflection`. If |Γin| ≥ 1, no power enters, and this raises `InputError`.
    """
    two_port, load = _ended(s, gamma_load=gamma_load)
    message = (
        "The operating gain does not exist{where}: |Γin| ≥ 1, so no power enters port 1. "
        "Choose a load on the stable side of stability_circle(s)."
    )
    return _one_sided_gain(two_port, two_port.s21, load, "gamma_load", message)


@overload
def available_gain(s: OneMatrix, *, gamma_source: Scalar = 0) -> float: ...
@overload
def available_gain(
    s: ArrayLike | Network, *, gamma_source: ArrayLike | Network = 0
) -> float | RealArray: ...
def available_gain(
    s: ArrayLike | Network, *, gamma_source: ArrayLike | Network = 0
) -> float | RealArray:
    """Return GA, the power available at port 2 over that available from the source, as a ratio.

    GA = |S21|²(1 − |Γ_S|²)/(|1 − S11·Γ_S|²(1 − |Γout|²)). `s` and `gamma_source` are as in
    `output_reflection`. If |Γout| ≥ 1, this raises `InputError`.
    """
    two_port, source = _ended(s, gamma_source=gamma_source)
    message = (
        "The available gain does not exist{where}: |Γout| ≥ 1, so port 2 has no conjugate match. "
        'Choose a source on the stable side of stability_circle(s, plane="source").'
    )
    return _one_sided_gain(two_port.flipped(), two_port.s21, source, "gamma_source", message)


def _ratio_or(top: Any, bottom: Any, at_zero: Any) -> Any:
    return np.where(bottom == 0, at_zero, top / np.where(bottom == 0, 1, bottom))


@overload
def stability_k(s: OneMatrix) -> float: ...
@overload
def stability_k(s: ArrayLike | Network) -> float | RealArray: ...
def stability_k(s: ArrayLike | Network) -> float | RealArray:
    """Return Rollett's K = (1 − |S11|² − |S22|² + |Δ|²)/(2|S12·S21|), with Δ = det S.

    `s` is unconditionally stable if K > 1 and |Δ| < 1. K is infinite for a one-way device.
    """
    two_port = TwoPort.read(s)
    one_way = np.where(two_port.twice_kp == 0, 1, np.copysign(np.inf, two_port.twice_kp))
    return unwrap_scalar(_ratio_or(two_port.twice_kp, 2 * abs(two_port.product), one_way))


def _mu(two_port: TwoPort) -> Any:
    margin = 1 - abs(two_port.s11) ** 2
    one_way = np.where(margin == 0, 0, np.copysign(np.inf, margin))
    return _ratio_or(margin, abs(two_port.c2) + abs(two_port.product), one_way)


@overload
def stability_mu(s: OneMatrix) -> float: ...
@overload
def stability_mu(s: ArrayLike | Network) -> float | RealArray: ...
def stability_mu(s: ArrayLike | Network) -> float | RealArray:
    """Return Edwards and Sinsky's μ = (1 − |S11|²)/(|S22 − Δ·S11*| + |S12·S21|).

    It is the distance from the chart's center to the nearest unstable load, so `s` is
    unconditionally stable exactly when μ > 1.
    """
    return unwrap_scalar(_mu(TwoPort.read(s)))


def _stable(s: Any) -> tuple[TwoPort, Any]:
    """Return the two-port and 2|S12·S21|·√(K² − 1), if it is unconditionally stable."""
    two_port = TwoPort.read(s)
    refuse(
        _mu(two_port) < 1 - 1e-12,
        "This two-port is not unconditionally stable{where}: μ < 1, so its gain has no maximum "
        "and no passive source and load match both ports. Use gain_circle, or add loss.",
    )
    radicand = two_port.twice_kp**2 - 4 * abs(two_port.product) ** 2
    return two_port, np.sqrt(np.where(radicand < 1e-14 * two_port.twice_kp**2, 0, radicand))


@overload
def max_gain(s: OneMatrix) -> float: ...
@overload
def max_gain(s: ArrayLike | Network) -> float | RealArray: ...
def max_gain(s: ArrayLike | Network) -> float | RealArray:
    """Return the gain with both ports conjugately matched, (K − √(K² − 1))·|S21/S12|, as a ratio.

    `s` may be one-way (S12 = 0). If it is not unconditionally stable, this raises `InputError`.

    >>> round(max_gain([[0.6, 0], [2, 0]]), 9)
    6.25
    """
    two_port, root = _stable(s)
    return unwrap_scalar(_ratio_or(2 * abs(two_port.s21) ** 2, two_port.twice_kp + root, np.inf))


@overload
def conjugate_match(s: OneMatrix) -> tuple[complex, complex]: ...
@overload
def conjugate_match(
    s: ArrayLike | Network,
) -> tuple[complex | ComplexArray, complex | ComplexArray]: ...
def conjugate_match(
    s: ArrayLike | Network,
) -> tuple[complex | ComplexArray, complex | ComplexArray]:
    """Return the (gamma_source, gamma_load) that match both ports of `s` at once, for `max_gain`.

    A lossless two-port has many such pairs; the one returned has gamma_load = 0. If `s` is not
    unconditionally stable, this raises `InputError`.
    """
    two_port, root = _stable(s)
    bottom = 1 - abs(two_port.s11) ** 2 + two_port.d2 + root
    load = _ratio_or(2 * np.conj(two_port.c2), np.where(bottom < 1e-12, 0, bottom), 0)
    return unwrap_scalar(np.conj(two_port.reflection(load))), unwrap_scalar(load)
