"""The drawing of a symmetric junction's circuit of lines."""

import numpy as np

from rfcourse.explore.authoring import (
    SERIES,
    SMALL,
    Caption,
    Curve,
    Ground,
    Label,
    Mark,
    Panel,
    Port,
    fmt,
)
from rfcourse.junctions import Circuit, Line

from .symmetries import corners, kinds, side_toward

NO_CIRCUIT = Caption("No Y, so no circuit by this method.", "muted", corner="center")


def _size(line: Line) -> str:
    impedance = line.impedance()
    ohms = fmt.number(impedance, 1 if impedance < 1000 else 0, "Ω")
    return f"{ohms}, {fmt.number(line.length_deg, 1, '°')}"


def _width(line: Line) -> float:
    return float(np.clip(4 * line.admittance, 0.8, 9))


def circuit_marks(name: str, circuit: Circuit) -> list[Mark]:
    """The lines between the ports, thicker for lower impedance, with a key on the right."""
    at, kind_of = corners(name), kinds(name)[1]
    outward = (at - at.mean()) / abs(at - at.mean())
    inner = abs(at - at.mean()) < 0.6
    families: dict[int, list[Line]] = {}
    for line in circuit.lines:
        between_ports = 1 <= line.end <= circuit.ports
        kind = kind_of[line.start - 1][line.end - 1] if between_ports else 0
        families.setdefault(kind, []).append(line)
    marks: list[Mark] = []
    for row, kind in enumerate(sorted(families, key=lambda kind: kind or 9)):
        lines, color = families[kind], SERIES[kind]
        first = lines[0]
        starts = at[[line.start - 1 for line in lines]]
        if kind:
            ends = at[[line.end - 1 for line in lines]]
            words = f"{len(lines)} lines like {first.start}–{first.end}"
        else:
            ports = [line.start - 1 for line in lines]
            ways = outward[ports] * np.exp(-1j * np.where(inner[ports], 1.5, 1.1))
            ends = starts + np.where(inner[ports], 0.15, 0.26) * ways
            words = f"{len(lines)} {'open' if first.end else 'shorted'} stubs"
            if not first.end:
                marks += [Ground(e, toward=w, color=color) for e, w in zip(ends, ways, strict=True)]
        points = np.column_stack([starts, ends, np.full(len(lines), np.nan)]).ravel()
        key = 1.62 + 1j * (0.33 * len(families) - 0.15 - 0.66 * row)
        marks += [
            Curve(points, color, width=_width(first), opacity=0.85),
            Label(key, words, color, side="e", size=SMALL, fixed=True),
            Label(key - 0.28j, _size(first), color, side="e", bold=True, fixed=True),
        ]
    for number, (place, way, within) in enumerate(zip(at, outward, inner, strict=True), 1):
        if within:  # Only the middle of the inner triangle is free of lines.
            marks.append(Port(place, ""))
            marks.append(Label(place - 0.29 * way, str(number), size=SMALL, bold=True, fixed=True))
        else:
            marks.append(Port(place, str(number), side=side_toward(way)))
    return marks


def circuit_panel(name: str, circuit: Circuit | None) -> Panel:
    """The panel "circuit"."""
    marks = circuit_marks(name, circuit) if circuit else [NO_CIRCUIT]
    low, high = -1.45 - 1.3j, 3.5 + 1.35j
    return Panel("circuit", marks, low, high, title="Circuit", aspect=1.85, zoomable=False)
