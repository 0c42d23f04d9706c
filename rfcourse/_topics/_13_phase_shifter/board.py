"""A Schiffman shifter as it would be etched: its dimensions, its paths and its cross-section."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from rfcourse import InputError
from rfcourse.explore.authoring import (
    SMALL,
    Arrow,
    Caption,
    Curve,
    Handle,
    Label,
    Mark,
    Panel,
    Port,
    Rectangle,
    Track,
    fmt,
)
from rfcourse.lines import CoupledMicrostrip, CoupledStripline, Microstrip, Schiffman, Stripline

MOST_RHO, MOST_TRIM_DEG = 6.0, 45.0
_BESIDE: dict[str, Any] = {"side": "e", "fixed": True}
_RHOS = [MOST_RHO ** (k / 24) for k in range(25)]


@dataclass(frozen=True)
class Board:
    """The strips for one ρ. `strips` is None if they are not `coupled`, or cannot be made."""

    line: Stripline | Microstrip
    strips: CoupledStripline | CoupledMicrostrip | None
    coupled: bool = True

    @property
    def unknown(self) -> bool:
        """Whether the modes' speeds are unknown: in microstrip they come from the dimensions."""
        return self.coupled and self.strips is None and isinstance(self.line, Microstrip)

    @property
    def speed_ratio(self) -> float:
        return self.strips.speed_ratio if self.strips and self.line.eps_r > 1 else 1.0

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
        return Board(line, None, z_even > z_odd)


def size(meters: float) -> str:
    """A width or gap, in a unit that shows the smallest too."""
    return fmt.engineering(meters, "m", 2) if meters < 1e-5 else fmt.number(meters * 1e3, 3, "mm")


def _lower_strip(rho: float) -> float:
    """The lower strip is the one that moves, so that its handle rises and falls with ρ."""
    return 0.37 + 0.4 * (math.log(rho) / math.log(MOST_RHO)) ** 0.8


_COUPLING_TRACK = [1 + 1j * _lower_strip(rho) for rho in _RHOS]


def _reference(
    degrees: float, nominal: float, per_degree: float, unit: float, width: float
) -> tuple[Mark, ...]:
    end, trims = degrees * per_degree + 0.22j, (-MOST_TRIM_DEG, MOST_TRIM_DEG)
    ends = [(nominal + trim) * per_degree + 0.22j for trim in trims]
    sizes = f"{fmt.number(end.real * unit * 1e3, 2, 'mm')} long, {size(width)} wide"
    return (
        Curve([0.22j, end], "orange", width=6),
        Port(0.22j, "3"),
        Label(0.09j, f"reference line: {fmt.number(degrees, 1, '°')}", "orange", **_BESIDE),
        Label(-0.04j, sizes, "orange", size=SMALL, **_BESIDE),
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
    top, low = 0.85, _lower_strip(design.rho)
    words = f"C-section: {fmt.number(length * 1e3, 2, 'mm')} long"
    marks: list[Mark] = [
        Rectangle(1j * low, 1 + 1j * top, "blue", opacity=0.06 * (design.rho - 1), edge=False),
        Curve([1j * top, 1 + 1j * top, 1 + 1j * low, 1j * low], "blue", width=6),
        Port(1j * top, "1"),
        Port(1j * low, "2"),
        Label(0.97j, words, "blue", **_BESIDE),
        Handle(
            "rho",
            1 + 1j * low,
            f"coupling ρ = {fmt.number(design.rho)}",
            spoken=f"rho {fmt.number(design.rho)}. Closer strips bend the phase more.",
            color="blue",
            on=Track(_COUPLING_TRACK, _RHOS, design.rho),
            side="e",
        ),
        *_reference(design.reference_deg, nominal, per_degree, length, made.line.width),
    ]
    right = nominal / 90 + 0.9
    title = "Paths (lengths to scale)"
    corners = (-0.1 * right - 0.12j, right + 1.05j)
    return Panel("paths", marks, *corners, title=title, equal=False, aspect=2.1)


def _cross_section(strips: CoupledStripline | CoupledMicrostrip, reach: float) -> list[Mark]:
    """The strips in units of the board's height, and `reach` to each side. Ground is y = 0."""
    buried, left = isinstance(strips, CoupledStripline), -0.88 * reach
    height = f"{'b' if buried else 'h'} = {fmt.number(strips.height * 1e3, 2, 'mm')}"
    marks: list[Mark] = [
        Rectangle(-reach, reach + 1j, "teal", opacity=0.12, edge=False),
        *(Curve([-reach + y, reach + y], width=3) for y in ((0j, 1j) if buried else (0j,))),
        Arrow(left, left + 1j, "muted", width=1, both=True),
        Label(left + 0.22j, height, "muted", side="e", size=SMALL),
    ]
    width, gap = strips.width / strips.height, strips.gap / strips.height
    for sign in (-1, 1):
        corner = sign * gap / 2 + (0.5j if buried else 1j)
        marks.append(Rectangle(corner, corner + sign * width + 0.02j * reach, "gold", opacity=1))
    return marks


def section_view(made: Board) -> Panel:
    """The C-section's strips end on, to scale."""
    strips, buried, reach = made.strips, isinstance(made.line, Stripline), 0.9
    marks: list[Mark]
    if strips is None:
        words = "No strips here give this ρ." if made.coupled else "No coupling: far apart."
        marks = [Caption(words, "muted", corner="center")]
    else:
        reach = max(reach, 1.25 * (strips.width + strips.gap / 2) / strips.height)
        marks = _cross_section(strips, reach)
        for name, meters, side in (("width", strips.width, "n"), ("gap", strips.gap, "s")):
            text = f"{name} {size(meters)}"
            at = 1j + 0.05j * reach if side == "n" else -0.03j * reach
            marks.append(Label(at, text, side=side, size=SMALL, fixed=True))
    title = f"{'Stripline' if buried else 'Microstrip'}, ε_{{r}} = {fmt.short(made.line.eps_r)}"
    corner = 1.03 * reach + 0.9j * reach
    return Panel("cross-section", marks, 0.5j - corner, 0.5j + corner, title=title, aspect=1.15)


def remark(design: Schiffman, made: Board) -> str:
    """What the medium does to the design."""
    if made.strips is None:
        if not made.coupled:
            return ""
        return "No strips on this substrate give this ρ, so the curves are ideal. Change ρ or εr."
    if design.speed_ratio == 1:
        return "The gap is too narrow to etch on a circuit board." if made.strips.gap < 1e-5 else ""
    faster = fmt.number(100 * (design.speed_ratio - 1), 1, "%")
    doubt = "" if made.strips.in_range else " The dimensions are outside the model's range."
    return f"The odd mode is {faster} faster, so the C-section reflects.{doubt}"
