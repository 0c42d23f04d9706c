"""Drawings for the lesson on image parameters."""

from rfcourse.explore.authoring import (
    Arrow,
    Curve,
    Dot,
    Label,
    Mark,
    Panel,
    Part,
    Port,
    Rectangle,
    Scene,
    schematic,
)


def tee() -> Scene:
    """The low-pass T cell, with the voltages and currents of its chain matrix."""
    marks = [
        Part("inductor", 1.5j, 2.5 + 1.5j, "L_{s} = 7.96 nH"),
        Part("inductor", 2.5 + 1.5j, 5 + 1.5j, "L_{s} = 7.96 nH"),
        Part("capacitor", 2.5 + 1.5j, 2.5, "C_{p} = 6.37 pF"),
        schematic.wire(0, 5),
        Dot([2.5, 2.5 + 1.5j], size=2.5),
    ]
    for x, number, side in ((0, "1", "w"), (5, "2", "e")):
        start = x + (0.5 if x else -1.2) + 1.5j
        marks += [
            Port(x + 1.5j, number, side="n"),
            Port(x, ""),
            Arrow(x + 0.25j, x + 1.25j, "input", width=1.3, label=f"V_{{{number}}}", side=side),
            Arrow(start, start + 0.7, "input", width=1.3, label=f"I_{{{number}}}"),
        ]
    return Scene([Panel("tee", marks, -2.6 - 0.3j, 7.6 + 2.3j)])


def _cell(x: float, left: str, right: str) -> list[Mark]:
    return [
        Rectangle(x - 0.15j, x + 2.2 + 1.35j, "muted", opacity=0.12),
        Label(x + 0.6j, left, side="e"),
        Label(x + 2.2 + 0.6j, right, side="w"),
        *(schematic.wire(x + dx + y, x + dx + 0.4 + y) for dx in (-0.4, 2.2) for y in (0, 1.2j)),
    ]


def chain() -> Scene:
    """Three lopsided cells, every second one turned round, ended in an image impedance."""
    marks = [
        *_cell(0, "1", "2"),
        *_cell(3, "2", "1"),
        *_cell(6, "1", "2"),
        Part("impedance", 8.6 + 1.2j, 8.6, "Z_{I2}", color="load"),
        Port(-0.4 + 1.2j, ""),
        Port(-0.4, ""),
    ]
    for x, name in ((-0.7, "Z_{I1}"), (2.6, "Z_{I2}"), (5.6, "Z_{I1}")):
        marks += [
            Curve([x - 0.15 - 0.5j, x - 0.15 + 0.6j], "input", width=1.3),
            Arrow(x - 0.15 + 0.6j, x + 0.25 + 0.6j, "input", width=1.3),
            Label(x - 0.15 - 0.5j, f"sees {name}", "input", side="s"),
        ]
    return Scene([Panel("chain", marks, -1.8 - 1.1j, 9.8 + 1.6j)])
