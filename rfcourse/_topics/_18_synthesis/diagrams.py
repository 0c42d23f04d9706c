"""Diagrams for circuits of lines."""

from rfcourse.explore.authoring import (
    Arrow,
    Ground,
    Label,
    Mark,
    Panel,
    Part,
    Port,
    Scene,
    schematic,
)


def one_line() -> Scene:
    """One line between two nodes, with the voltage and current at each end."""
    marks: list[Mark] = [
        Part("line", 2, 7, "admittance Y_{c}, length θ"),
        schematic.wire(0, 2),
        schematic.wire(7, 9),
        Port(0, "1"),
        Port(9, "2", side="e"),
        Arrow(0.5 + 0.35j, 1.6 + 0.35j, "incident", label="i_{1}"),
        Arrow(8.5 + 0.35j, 7.4 + 0.35j, "incident", label="i_{2}"),
    ]
    for x, number, side in ((0, 1, "w"), (9, 2, "e")):
        marks += [
            Arrow(x - 1.2j, x - 0.25j, "muted", width=1.2, label=f"v_{{{number}}}", side=side),
            Ground(x - 1.3j),
        ]
    return Scene([Panel("circuit", marks, -1 - 1.9j, 10 + 1.1j, aspect=5.0, zoomable=False)])


def double_star() -> Scene:
    """Six ports joined by lines to two inner nodes, with stubs."""
    marks: list[Mark] = []
    for k, y in enumerate((1.5j, 0j, -1.5j), 1):
        between, inner = ("25 Ω, 90°", "28.9 Ω, 45°") if k == 1 else ("", "")
        marks += [
            Part("line", 3 + y, 7 + y, between, color="green"),
            Part("line", 0, 3 + y, inner, color="orange", side="nw", thickness=9),
            Part("line", 10, 7 + y, color="orange", thickness=9),
            Port(3 + y, str(k), side="n"),
            Port(7 + y, str(k + 3), side="n"),
        ]
    marks += [Label(0, "node 7", "muted", side="w"), Label(10, "node 8", "muted", side="e")]
    return Scene([Panel("circuit", marks, -1.8 - 2j, 11.8 + 2.4j, aspect=3.8, zoomable=False)])
