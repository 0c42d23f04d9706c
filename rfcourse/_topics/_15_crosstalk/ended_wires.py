"""The circuit of a driven wire and its neighbor, with resistors at both ends."""

from collections.abc import Sequence

from rfcourse.explore.authoring import SMALL, Dot, Ground, Label, Mark, Part, schematic

LOW, HIGH = -1.1 - 1.15j, 13.1 + 3.75j
_TOP = 2.6j


def _wires(victim: int) -> list[Mark]:
    return [
        schematic.wire(2.4 + _TOP, 2.7 + _TOP),
        Part("source", 2.7 + _TOP, 4.3 + _TOP, "2 V", color="source"),
        Part("line", 4.3 + _TOP, 9.3 + _TOP, "wire 1", color="incident", thickness=7),
        Part("line", 4.3, 9.3, f"wire {victim}", color="orange", thickness=7, side="n"),
        schematic.wire(9.3 + _TOP, 9.6 + _TOP),
        schematic.wire(2.4, 4.3),
        schematic.wire(9.3, 9.6),
        Dot([4.1, 9.6], "orange", size=3.5),
        Label(4.1 - 0.1j, "near", "orange", side="s", size=SMALL),
        Label(9.3 - 0.1j, "far", "orange", side="s", size=SMALL),
    ]


def _end(x: float, way: int, labels: Sequence[str]) -> list[Mark]:
    marks: list[Mark] = []
    for level, label in zip((_TOP, 0), labels, strict=False):
        start, stop = x + level, x + 2.4 * way + level
        side = "n" if level else "s"
        if label == "open":
            marks += [
                Dot(start, hollow=True),
                Label(start + 0.2 * way, label, side="e" if way > 0 else "w"),
            ]
        else:
            part = Part("wire" if label == "short" else "resistor", start, stop, label, side=side)
            marks += [part, Ground(stop, toward=way)]
    if len(labels) > 2:
        marks.append(Part("resistor", x + _TOP, x, labels[2], side="e" if way > 0 else "w"))
    return marks


def ended_wires(near: Sequence[str], far: Sequence[str], victim: int = 2) -> list[Mark]:
    """Each end names wire 1's resistor to ground, the victim's, and any between the two.

    In place of a resistor's name, "open" and "short" draw those.
    """
    return [*_wires(victim), *_end(2.4, -1, near), *_end(9.6, 1, far)]
