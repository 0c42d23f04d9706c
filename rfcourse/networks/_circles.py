"""A two-port as a Möbius map, and the circles that follow from it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import OneMatrix, as_real, single
from .._errors import InputError
from ..geometry import Circle, Mobius
from ._two_port import TwoPort

if TYPE_CHECKING:
    from skrf import Network


def _per_frequency(s: Any, build: Callable[[TwoPort], Any]) -> Any:
    """Return what `build` makes of one matrix, or a list of that for a sweep."""
    sweep = TwoPort.read(s)
    if sweep.s11.ndim == 0:
        return build(TwoPort(*(complex(entry) for entry in sweep)))
    if sweep.s11.ndim > 1:
        raise InputError("s must be one 2 × 2 matrix, or one sweep of shape (frequencies, 2, 2).")
    results = []
    for index, entries in enumerate(zip(*(entry.tolist() for entry in sweep), strict=True)):
        try:
            results.append(build(TwoPort(*entries)))
        except InputError as error:
            raise InputError(f"At index {index} of the sweep: {error}") from None
    return results


def _facing(two_port: TwoPort, plane: str) -> TwoPort:
    if plane not in ("load", "source"):
        raise InputError(f'plane must be "load" or "source", not {plane!r:.40}.')
    return two_port if plane == "load" else two_port.flipped()


def _map(two_port: TwoPort) -> Mobius:
    try:
        return Mobius(-two_port.delta, two_port.s11, -two_port.s22, 1)
    except InputError:
        raise InputError(
            "S12·S21 is zero, so every load gives the same input reflection, S11, and there is "
            "no Möbius map. Use input_reflection, which works for any two-port."
        ) from None


def _image(two_port: TwoPort, loads: Circle) -> Circle:
    try:
        return _map(two_port)(loads)
    except InputError:
        return Circle(two_port.s11, 0)


@overload
def input_map(s: OneMatrix) -> Mobius: ...
@overload
def input_map(s: ArrayLike | Network) -> Mobius | list[Mobius]: ...
def input_map(s: ArrayLike | Network) -> Mobius | list[Mobius]:
    """Return the `Mobius` from load to input reflection: Γin = (S11 − Δ·Γ_L)/(1 − S22·Γ_L).

    `s` is a 2 × 2 matrix, with Δ = det S. A sweep or a Network gives a list, one per frequency.
    For the map from source to output reflection, pass `s[..., ::-1, ::-1]`.

    >>> input_map([[0, 0.5], [0.5, 0]])(Circle(0, 1))
    Circle(center=0, radius=0.25)
    """
    return _per_frequency(s, _map)


@overload
def fixed_magnitude_circle(s: OneMatrix, magnitude: float = 1) -> Circle: ...
@overload
def fixed_magnitude_circle(
    s: ArrayLike | Network, magnitude: float = 1
) -> Circle | list[Circle]: ...
def fixed_magnitude_circle(s: ArrayLike | Network, magnitude: float = 1) -> Circle | list[Circle]:
    """Return the `Circle` that Γin traces as a load of this `magnitude` g takes every phase.

    With P = S12·S21, its center is S11 + P·S22*·g²/(1 − |S22|²g²) and its radius is
    |P|·g/|1 − |S22|²g²|. Smaller loads map inside it. `s` is as in `input_map`.
    """
    radius = single(as_real(magnitude, "magnitude"), "magnitude")
    if radius < 0:
        raise InputError(f"magnitude is |Γ| of the load, so it cannot be {radius:g}.")
    return _per_frequency(s, lambda two_port: _image(two_port, Circle(0, radius)))


@overload
def fixed_phase_circle(s: OneMatrix, phase_deg: float = 0) -> Circle: ...
@overload
def fixed_phase_circle(s: ArrayLike | Network, phase_deg: float = 0) -> Circle | list[Circle]: ...
def fixed_phase_circle(s: ArrayLike | Network, phase_deg: float = 0) -> Circle | list[Circle]:
    """Return the `Circle` that Γin traces as the load moves along the diameter at `phase_deg`.

    With P = S12·S21 and d = Im(S22·exp(jφ)), its center is S11 + j·P·exp(jφ)/2d and its radius
    is |P|/2|d|; it is a line if d = 0. Passive loads fill only an arc. `s` is as in `input_map`.
    """
    phase = math.radians(single(as_real(phase_deg, "phase_deg"), "phase_deg"))
    diameter = Circle.line(0, cmath.rect(1, phase))
    return _per_frequency(s, lambda two_port: _image(two_port, diameter))


def _instability(two_port: TwoPort) -> Any:
    """Return the Hermitian form of |S11 − Δ·Γ_L|² − |1 − S22·Γ_L|², negative where |Γin| < 1."""
    c2 = two_port.c2
    return np.array([[-two_port.d2, c2], [np.conj(c2), abs(two_port.s11) ** 2 - 1]])


@overload
def stability_circle(s: OneMatrix, *, plane: str = "load") -> Circle: ...
@overload
def stability_circle(s: ArrayLike | Network, *, plane: str = "load") -> Circle | list[Circle]: ...
def stability_circle(s: ArrayLike | Network, *, plane: str = "load") -> Circle | list[Circle]:
    """Return the `Circle` of loads that give |Γin| = 1. It `contains` the stable loads.

    Its center is C2*/D2 and its radius |S12·S21/D2|, where C2 = S22 − Δ·S11* and
    D2 = |S22|² − |Δ|². The stable side is the exterior if D2 > 0. With `plane="source"` it is
    the circle of sources that give |Γout| = 1. `s` is as in `input_map`.

    >>> stability_circle([[0, 1], [2, 0]])
    Circle(center=0, radius=0.5)
    """

    def build(two_port: TwoPort) -> Circle:
        facing = _facing(two_port, plane)
        try:
            return _map(facing).inverse()(Circle(0, 1))
        except InputError:
            # With no feedback, the only special termination is the pole.
            pole = Circle(1 / facing.s22 if facing.s22 else math.inf, 0)
            return pole.reversed() if abs(facing.s11) < 1 else pole

    return _per_frequency(s, build)


@overload
def gain_circle(s: OneMatrix, gain_db: float, *, plane: str = "load") -> Circle: ...
@overload
def gain_circle(
    s: ArrayLike | Network, gain_db: float, *, plane: str = "load"
) -> Circle | list[Circle]: ...
def gain_circle(
    s: ArrayLike | Network, gain_db: float, *, plane: str = "load"
) -> Circle | list[Circle]:
    """Return the `Circle` of loads whose operating gain is `gain_db` (10·log10 of the ratio).

    With g = Gp/|S21|² and P = S12·S21, its center is g·C2*/(1 + g·D2) and its radius is
    √(1 − 2K|P|g + |P|²g²)/|1 + g·D2|; see `stability_circle`. Stable loads that it `contains`
    give more gain. With `plane="source"` it is the circle of sources with that available gain.
    `s` is as in `input_map`. A gain that no passive termination gives raises `InputError`.
    """
    level = single(as_real(gain_db, "gain_db"), "gain_db")
    if abs(level) > 300:
        raise InputError(f"gain_db must lie within ±300 dB, not {level:g}. Is it a power ratio?")

    def build(two_port: TwoPort) -> Circle:
        facing, forward = _facing(two_port, plane), abs(two_port.s21) ** 2
        if forward < 1e-60:
            raise InputError(f"S21 is zero, so no {plane} gives any gain. Check the port order.")
        g = 10 ** (level / 10) / forward
        form = np.diag([1, -1]) - g * _instability(facing)
        if abs(form).max() < 1e-9:
            raise InputError(f"Every {plane} gives {level:g} dB, so there is no one circle.")
        radicand = 1 - facing.twice_kp * g + (abs(facing.product) * g) ** 2
        circle = None
        if radicand > 1e-12:
            circle = Circle.from_matrix(form)
        elif radicand > -1e-9 and form[0, 0]:
            circle = Circle(-form[1, 0] / form[0, 0], 0)
        if circle is None or abs(circle.point) >= 1 - 1e-12:
            raise InputError(
                f"No passive {plane} gives a gain of {level:g} dB. For a stable two-port, "
                "10·log10(max_gain(s)) is the most that gain_db can be."
            )
        return circle

    return _per_frequency(s, build)
