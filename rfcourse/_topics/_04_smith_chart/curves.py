"""The curves of the Smith chart, as any map of the z plane bends them."""

import math
from functools import lru_cache

import numpy as np

from rfcourse.explore.authoring import SMALL, Curve, Label, Mark, Region, Rim, fmt
from rfcourse.geometry import Circle, Mobius

PASSIVE = Circle.line(0, -1j)
RECIPROCAL = Mobius(0, 1, 1, 0)
_VALUES = (0.2, 0.5, 1, 2, 5)
_ON_RIM = [1j * sign * x for x in _VALUES for sign in (1, -1)]
#: 0 to very large, in steps that come out even on the chart.
_OUTWARD = np.tan(np.linspace(0, math.pi / 2 - 1e-4, 90))


def _resistance(r: float) -> Circle:
    return Circle.line(r, r - 1j)


def _half_lines(mapping: Mobius, starts: list[complex], ways: list[complex]) -> np.ndarray:
    rays = zip(starts, ways, strict=True)
    return np.concatenate([[*mapping(start + way * _OUTWARD), np.nan] for start, way in rays])


@lru_cache(maxsize=16)
def impedance_grid(
    mapping: Mobius, resistances: bool, reactances: bool, named: tuple[float, ...]
) -> tuple[Mark, ...]:
    """The passive half-plane and the two families of grid lines, with labels on those `named`."""
    marks: list[Mark] = [Region(mapping(PASSIVE), "muted", opacity=0.07)]
    if resistances:
        circles = [mapping(_resistance(r)) for r in _VALUES]
        marks.append(Rim(circles, "resistance", width=1.1, opacity=0.75))
    if reactances:
        starts = [*_ON_RIM, 0j]
        lines = _half_lines(mapping, starts, [1] * len(starts))
        marks.append(Curve(lines, "reactance", width=1.1, dash="dashed", opacity=0.85))
    marks.append(Rim(mapping(PASSIVE), "ink", width=1.4))
    for value in named:
        if resistances:
            at = mapping(value - 1.5j * value)
            marks.append(
                Label(at, f"r = {fmt.short(value)}", "resistance", size=SMALL, optional=True)
            )
        for x in (value, -value) if reactances else ():
            at = mapping(0.2 + 1j * x)
            marks.append(Label(at, f"x = {fmt.short(x)}", "reactance", size=SMALL, optional=True))
    return tuple(marks)


@lru_cache(maxsize=16)
def admittance_grid(mapping: Mobius) -> tuple[Mark, ...]:
    """The lines of constant conductance and susceptance."""
    from_y = mapping @ RECIPROCAL
    circles = [from_y(_resistance(g)) for g in _VALUES]
    arcs = _half_lines(from_y, _ON_RIM, [1] * len(_ON_RIM))
    return (
        Rim(circles, "admittance", width=0.8, dash="dashed", opacity=0.55),
        Curve(arcs, "admittance", width=0.8, dash="dashed", opacity=0.55),
    )


def constant_r(z: complex, mapping: Mobius) -> Mark:
    label = f"r = {fmt.number(z.real)}"
    return Rim(mapping(_resistance(z.real)), "resistance", label=label, label_at=0.7)


def constant_x(z: complex, mapping: Mobius) -> Mark:
    """The half of the line that is in the chart, or for an active load the whole of it."""
    start, label = 1j * z.imag, f"x = {fmt.number(z.imag)}"
    if z.real < 0:
        return Rim(mapping(Circle.line(start, 1 + start)), "reactance", label=label)
    points = _half_lines(mapping, [start], [max(abs(z.imag), 1)])
    return Curve(points, "reactance", label=label, label_at=0.8)


def constant_g_and_b(z: complex, mapping: Mobius) -> list[Mark]:
    y, from_y = 1 / z, mapping @ RECIPROCAL
    arc = _half_lines(from_y, [complex(min(y.real, 0), y.imag)], [max(abs(y), 1)])
    return [
        Rim(from_y(_resistance(y.real)), "admittance", label=f"g = {fmt.number(y.real)}"),
        Curve(arc, "admittance", dash="dashed", label=f"b = {fmt.number(y.imag)}", label_at=0.8),
    ]


def constant_gamma(size: float, mapping: Mobius) -> Mark:
    circle = (mapping @ Mobius.smith().inverse())(Circle(0, size))
    label = f"|Γ| = {fmt.number(size)}"
    return Rim(circle, "load", width=1.6, dash="dashdot", label=label, label_at=0.8)


def constant_q(z: complex, mapping: Mobius) -> Mark:
    way = z / abs(z)
    rays = _half_lines(mapping, [0j, 0j], [way, way.conjugate()])
    label = f"Q = {fmt.number(abs(z.imag / z.real) if z.real else math.inf)}"
    return Curve(rays, "gold", width=1.8, dash="dotted", label=label, label_at=0.85)
