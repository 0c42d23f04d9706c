"""A Schiffman shifter as it would be etched: its dimensions, its paths and its cross-section."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..._errors import InputError
from ...lines import CoupledMicrostrip, CoupledStripline, Microstrip, Schiffman, Stripline
from .._kit import SMALL, Caption, Curve, Handle, Label, Mark, Panel, Port, Rectangle, Track, fmt
from ._strips import cross_section

MOST_RHO, MOST_TRIM_DEG = 6.0, 45.0
_RHOS = [MOST_RHO ** (k / 24) for k in range(25)]


@lru_cache(maxsize=64)
def kept(kind: Callable[..., Mark], *args: Any, **options: Any) -> Mark:
    """The same mark for the same arguments, so that a drag does not paint it afresh."""
    return kind(*args, **options)


@dataclass(frozen=True)
class Board:
    """The strips for one ρ. `strips` is None if there is no coupling or they cannot be made."""

    line: Stripline | Microstrip
    strips: CoupledStripline | CoupledMicrostrip | None

    @property
    def speed_ratio(self) -> float:
        return self.strips.speed_ratio if self.strips else 1.0

    def length(self, f0: float) -> float:
        """The C-section's length in meters."""
        return float((self.strips or self.line).length(f0))


@lru_cache(maxsize=8)
def _line(medium: str, eps_r: float, height: float) -> Stripline | Microstrip:
    if medium == "stripline":
        return Stripline.design(50, eps_r, height)
    return Microstrip.design(50, eps_r, height, warn=False)


@lru_cache(maxsize=8)
def board(z_even: float, z_odd: float, medium: str, eps_r: float, height: float) -> Board:
    line, sizes = _line(medium, eps_r, height), (z_even, z_odd, eps_r, height)
    try:
        if medium == "stripline":
            return Board(line, CoupledStripline.design(*sizes))
        return Board(line, CoupledMicrostrip.design(*sizes, warn=False))
    except InputError:
        return Board(line, None)


def _upper_strip(rho: float) -> float:
    return 0.92 - 0.37 * (math.log(rho) / math.log(MOST_RHO)) ** 0.8


_COUPLING_TRACK = [1 + 1j * _upper_strip(rho) for rho in _RHOS]


@lru_cache(maxsize=4)
def _reference(degrees: float, nominal: float, per_degree: float, unit: float) -> tuple[Mark, ...]:
    end, trims = degrees * per_degree + 0.22j, (-MOST_TRIM_DEG, MOST_TRIM_DEG)
    ends = [(nominal + trim) * per_degree + 0.22j for trim in trims]
    sizes = f"{fmt.number(degrees, 1, '°')}, {fmt.number(end.real * unit * 1e3, 1, 'mm')}"
    return (
        Curve([0.22j, end], "orange", width=6),
        Port(0.22j, "3"),
        Label(0.08j, f"reference line: {sizes}", "orange", side="e", fixed=True),
        Handle(
            "trim_deg",
            end,
            "4",
            spoken=f"reference line {fmt.number(degrees, 1)} degrees long",
            color="orange",
            on=Track(ends, trims, degrees - nominal),
            snap=[nominal * per_degree + 0.22j],
            side="e",
        ),
    )


def paths(design: Schiffman, made: Board, f0: float) -> Panel:
    """Both paths from above, with the C-section's length as the unit."""
    length, nominal = made.length(f0), 180 + design.shift_deg
    per_degree = made.line.length(f0, 1) / length
    top, low = _upper_strip(design.rho), 0.48
    words = f"C-section: ℓ = {fmt.number(length * 1e3, 1, 'mm')}"
    marks: list[Mark] = [
        Rectangle(1j * low, 1 + 1j * top, "blue", opacity=0.06 * (design.rho - 1), edge=False),
        Curve([1j * top, 1 + 1j * top, 1 + 1j * low, 1j * low], "blue", width=6),
        Port(1j * top, "1"),
        kept(Port, 1j * low, "2"),
        kept(Label, 1.1 + 0.42j, words, "blue", side="e"),
        Handle(
            "rho",
            1 + 1j * top,
            f"coupling ρ = {fmt.number(design.rho)}",
            spoken=f"rho {fmt.number(design.rho)}. Closer strips bend the phase more.",
            color="blue",
            on=Track(_COUPLING_TRACK, _RHOS, design.rho),
            side="e",
        ),
        *_reference(design.reference_deg, nominal, per_degree, length),
    ]
    right = nominal / 90 + 0.9
    title = "Paths (lengths to scale)"
    return Panel("paths", marks, -0.1 * right, right + 1.02j, title=title, equal=False, aspect=2.1)


def section_view(made: Board, coupled: bool) -> Panel:
    """The C-section's strips end on, to scale."""
    strips, buried, reach = made.strips, isinstance(made.line, Stripline), 0.9
    marks: list[Mark]
    if strips is None:
        words = "This coupling cannot be made here." if coupled else "No coupling: far apart."
        marks = [Caption(words, "muted", corner="center")]
    else:
        reach = max(reach, 1.25 * (strips.width + strips.gap / 2) / strips.height)
        marks = cross_section(strips.width, strips.gap, strips.height, buried, reach)
        for name, size, side in (("width", strips.width, "n"), ("gap", strips.gap, "s")):
            text = f"{name} {fmt.number(size * 1e3, 3, 'mm')}"
            at = 1j + 0.05j * reach if side == "n" else -0.03j * reach
            marks.append(Label(at, text, side=side, size=SMALL, fixed=True))
    title = f"{'Stripline' if buried else 'Microstrip'}, ε_{{r}} = {fmt.short(made.line.eps_r)}"
    corner = 1.03 * reach + 0.9j * reach
    return Panel("cross-section", marks, 0.5j - corner, 0.5j + corner, title=title, aspect=1.15)


def remark(design: Schiffman, made: Board) -> str:
    """What the medium does to the design."""
    if made.strips is None:
        if design.rho == 1:
            return ""
        return "No strips on this substrate give this ρ, so the curves are ideal. Change ρ or εr."
    if design.speed_ratio == 1:
        return ""
    faster = fmt.number(100 * (design.speed_ratio - 1), 1, "%")
    doubt = "" if made.strips.in_range else " The dimensions are outside the model's range."
    return f"The odd mode is {faster} faster, so the C-section reflects.{doubt}"
