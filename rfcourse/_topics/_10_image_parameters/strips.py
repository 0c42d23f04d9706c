"""Coupled strips from above with their four ends, and the two rows of panels that show them."""

from collections.abc import Sequence
from dataclasses import replace

from rfcourse.explore.authoring import (
    SMALL,
    Curve,
    Dot,
    Ground,
    Label,
    Mark,
    Panel,
    Port,
    Rectangle,
    schematic,
)

_LEAD = 0.35


def in_two_rows(panels: Sequence[Panel], shapes: tuple[float, float]) -> list[Panel]:
    """Widen the panels so that rows 0 and 1 keep their `shapes` when some are left out."""
    totals = [sum(panel.aspect or 1 for panel in panels if panel.row == row) for row in (0, 1)]
    if not all(totals):
        return list(panels)
    scales = [max(shape / total, 1) for shape, total in zip(shapes, totals, strict=True)]
    return [replace(panel, aspect=(panel.aspect or 1) * scales[panel.row]) for panel in panels]


def ended_pair(
    ends: Sequence[str], *, at: complex = 0j, length: float = 3.0, half: float = 0.3
) -> list[Mark]:
    """Two strips `half` above and below the level of `at`, with terminals 1 to 4 ended."""
    marks: list[Mark] = [
        Rectangle(at + 1j * (y - 0.1), at + length + 1j * (y + 0.1), "gold", opacity=0.4)
        for y in (half, -half)
    ]
    corners = [(0, 1), (0, -1), (1, -1), (1, 1)]
    joined: list[complex] = []
    for number, (end, (far, up)) in enumerate(zip(ends, corners, strict=True), start=1):
        out, side = (1, "e") if far else (-1, "w")
        root = at + far * length + 1j * up * half
        tip = root + out * _LEAD + 1j * up * max(0.42 - half, 0)
        marks.append(schematic.wire(root, tip))
        if end == "port":
            marks.append(Port(tip, str(number), side=side))
            continue
        if end == "short":
            marks.append(Ground(tip, toward=1j * up))
        elif end == "joined":
            joined.append(tip)
        marks.append(Label(tip + 0.1 * out, f"{number} {end}", "muted", side=side, size=SMALL))
    left, right = ([tip for tip in joined if (tip.real > at.real) == far] for far in (False, True))
    marks += [schematic.wire(*tips) for tips in (left, right) if len(tips) == 2]
    if left and right:
        a, b = left[0], right[-1]
        over = at.imag + (max(half, 0.42) + 0.35) * (1 if a.imag > at.imag else -1)
        route = [a, complex(a.real, over), complex(b.real - 0.15, over), b - 0.15, b]
        marks.append(Curve(route, width=1.6, dash="dashed"))
    return [*marks, Dot(joined, size=2.5)] if joined else marks
