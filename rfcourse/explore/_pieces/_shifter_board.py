"""A Schiffman shifter as it would be etched: its dimensions, its paths and its cross-section."""

import math
from dataclasses import dataclass
from functools import lru_cache

from ..._errors import InputError
from ...lines import CoupledMicrostrip, CoupledStripline, Microstrip, Schiffman, Stripline
from .._kit import SMALL, Caption, Curve, Handle, Label, Mark, Panel, Port, Rectangle, Track, fmt
from ._strips import cross_section

MOST_RHO, MOST_TRIM_DEG = 6.0, 45.0
_RHOS = [MOST_RHO ** (k / 24) for k in range(25)]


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
def board(rho: float, medium: str, eps_r: float, height: float) -> Board:
    line, pair = _line(medium, eps_r, height), Schiffman(90, rho).pair
    sizes = (pair.z_even, pair.z_odd, eps_r, height)
    try:
        if medium == "stripline":
            return Board(line, CoupledStripline.design(*sizes))
        return Board(line, CoupledMicrostrip.design(*sizes, warn=False))
    except InputError:
        return Board(line, None)


def _upper_strip(rho: float) -> float:
    return 0.92 - 0.37 * (math.log(rho) / math.log(MOST_RHO)) ** 0.8


@lru_cache(maxsize=4)
def _reference(end: complex, degrees: float, unit: float) -> tuple[Mark, ...]:
    sizes = f"{fmt.number(degrees, 1, '°')}, {fmt.number(end.real * unit * 1e3, 1, 'mm')}"
    return (
        Curve([0.22j, end], "orange", width=6),
        Port(0.22j, "3"),
        Label(0.08j, f"reference line: {sizes}", "orange", side="e", fixed=True),
    )


def paths(design: Schiffman, made: Board, f0: float) -> Panel:
    """Both paths from above, with the C-section's length as the unit."""
    length, nominal = made.length(f0), 180 + design.shift_deg
    per_degree = made.line.length(f0, 1) / length
    end, top, low = design.reference_deg * per_degree + 0.22j, _upper_strip(design.rho), 0.48
    trims = (-MOST_TRIM_DEG, MOST_TRIM_DEG)
    ends = [(nominal + trim) * per_degree + 0.22j for trim in trims]
    marks: list[Mark] = [
        Rectangle(1j * low, 1 + 1j * top, "blue", opacity=0.06 * (design.rho - 1), edge=False),
        Curve([1j * top, 1 + 1j * top, 1 + 1j * low, 1j * low], "blue", width=6),
        Port(1j * top, "1"),
        Port(1j * low, "2"),
        *_reference(end, design.reference_deg, length),
        Label(1.1 + 0.42j, f"C-section: ℓ = {fmt.number(length * 1e3, 1, 'mm')}", "blue", side="e"),
        Handle(
            "rho",
            1 + 1j * top,
            f"coupling ρ = {fmt.number(design.rho)}",
            spoken=f"rho {fmt.number(design.rho)}. Closer strips bend the phase more.",
            color="blue",
            on=Track([1 + 1j * _upper_strip(rho) for rho in _RHOS], _RHOS, design.rho),
            side="e",
        ),
        Handle(
            "trim_deg",
            end,
            "4",
            spoken=f"reference line {fmt.number(design.reference_deg, 1)} degrees long",
            color="orange",
            on=Track(ends, trims, design.reference_deg - nominal),
            snap=[nominal * per_degree + 0.22j],
            side="e",
        ),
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
