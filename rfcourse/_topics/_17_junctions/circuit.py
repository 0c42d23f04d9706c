"""Drawings of a symmetric junction: its matrix, its circuit, and the waves at its ports."""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from rfcourse.explore.authoring import (
    SERIES,
    SMALL,
    Arrow,
    Curve,
    Dot,
    Ground,
    Label,
    Mark,
    Port,
    Rectangle,
    Rim,
    fmt,
)
from rfcourse.geometry import Circle
from rfcourse.junctions import Circuit, Line, Symmetry

from ..common import ComplexArray

#: The prism's port, counted from 0, at each port of the Purcell junction: see `purcell_s`.
_PURCELL_ORDER = [0, 3, 1, 4, 2, 5]


@cache
def symmetry_named(name: str) -> Symmetry:
    return Symmetry(name)


@cache
def kinds(name: str) -> tuple[list[int], list[list[int]]]:
    """The rows of the first column's distinct entries, and which of them each entry equals."""
    symmetry = symmetry_named(name)
    s = symmetry.s([1, 10, 100, 1000][: max(symmetry.modes) + 1]).real.round(6)
    values = list(dict.fromkeys(s[:, 0]))
    return [list(s[:, 0]).index(v) for v in values], [list(map(values.index, row)) for row in s]


@cache
def corners(name: str) -> ComplexArray:
    """Where each port is drawn: on a pentagon, or on a prism seen from one end."""
    if name == "five-port":
        return 1j * np.exp(-2j * np.pi * np.arange(5) / 5)
    triangle = 1j * np.exp(-2j * np.pi * np.arange(3) / 3)
    prism = np.concatenate([1.25 * triangle, 0.52 * triangle]) - 0.25j
    return prism[_PURCELL_ORDER] if name == "purcell" else prism


def _side(way: complex) -> str:
    return ("e", "ne", "n", "nw", "w", "sw", "s", "se")[round(np.angle(way, deg=True) / 45) % 8]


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
            marks.append(Port(place, str(number), side=_side(way)))
    return marks


def drive_vector(symmetry: Symmetry, mode: int) -> ComplexArray:
    """Waves of size 1 at every port, lagging from port to port, that see one eigenvalue."""
    columns = symmetry.basis[:, np.equal(symmetry.modes, mode)]
    vector = columns @ np.array([1, -1j])[: columns.shape[1]]
    return np.asarray(vector / vector[0])


def drive_marks(name: str, incident: Sequence[complex], leaving: Sequence[complex]) -> list[Mark]:
    """A dial at each port, with the phasors of the wave going in and the wave coming out."""
    at, dial = 1.12 * corners(name), 0.38
    if name != "five-port":
        at = np.array([x + 1j * y for y in (1, -1) for x in (-1.1, 0, 1.1)])
        at = at[_PURCELL_ORDER] if name == "purcell" else at
    hub = at.mean()
    marks: list[Mark] = [Dot(hub, "muted", size=7)]
    for number, (place, a, b) in enumerate(zip(at, incident, leaving, strict=True), 1):
        way = (place - hub) / abs(place - hub)
        marks += [
            Curve([hub, place - (dial + 0.3) * way], "grid", width=5),
            Rim(Circle(place, dial), "muted", width=1),
            Label(place - (dial + 0.17) * way, str(number), bold=True, fixed=True),
        ]
        for wave, color, letter in ((a, "incident", "a"), (b, "reflected", "b")):
            if abs(wave) > 0.02:
                tip = place + dial * wave
                marks.append(Arrow(place, tip, color))
                marks.append(Label(tip, letter, color, side=_side(wave), size=SMALL))
    return marks


@lru_cache(maxsize=512)
def matrix_cells(name: str, kind: int, size: float) -> tuple[Mark, ...]:
    """The cells of |S| that hold one entry; the first entry brings the port numbers."""
    kind_of = np.array(kinds(name)[1])
    marks: list[Mark] = []
    for row, column in np.argwhere(kind_of == kind):
        at, half = column - 1j * row, 0.47 + 0.47j
        marks += [
            Rectangle(at - half, at + half, SERIES[kind], opacity=0.06 + 0.4 * size, edge=False),
            Label(at, fmt.number(size).removeprefix("0"), size=SMALL, fixed=True),
        ]
        if not kind:
            for place in (column + 0.85j, -0.85 - 1j * row):
                marks.append(Label(place, str(row + 1), "muted", size=SMALL, fixed=True))
    return tuple(marks)
