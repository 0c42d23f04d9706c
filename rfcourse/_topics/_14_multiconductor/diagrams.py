"""Drawings for the lesson on the modes of many conductors."""

import numpy as np

from rfcourse.explore.authoring import (
    SMALL,
    Arrow,
    Curve,
    Dot,
    Label,
    Mark,
    Panel,
    Part,
    Port,
    Scene,
    plot,
    schematic,
)
from rfcourse.networks import SPEED_OF_LIGHT

from .wire_bundle import line_of, row


def cell() -> Scene:
    """A short piece of two wires over their ground."""
    marks: list[Mark] = [Curve([0, 11], width=2.6), Label(0, "ground", "muted", side="w")]
    for wire, y, x, side in ((1, 3.6j, 9, "n"), (2, 1.7j, 6.5, "s")):
        marks += [
            Part("inductor", y + 1.6, y + 5, f"L_{{{wire}{wire}}} Δz", side=side),
            schematic.wire(y, y + 1.6),
            Port(y, f"V_{{{wire}}}"),
            Port(y + 11, f"V_{{{wire}}} + ΔV_{{{wire}}}", side="e"),
            Arrow(y + 0.4 + 0.3j, y + 1.4 + 0.3j, "incident", width=1.5, label=f"I_{{{wire}}}"),
            Part("capacitor", x + 1.45j, x + 0.25j, f"C_{{g{wire}}} Δz"),
            schematic.wire(x + y, x + 1.45j, np.nan, x + 0.25j, x),
            Dot([x + y, x], size=3),
        ]
    marks += [
        schematic.wire(5 + 3.6j, 11 + 3.6j),
        schematic.wire(5 + 1.7j, 8.8 + 1.7j, np.nan, 9.2 + 1.7j, 11 + 1.7j),
        Part("capacitor", 6.5 + 3.6j, 6.5 + 1.7j, "C_{m} Δz", color="purple"),
        Dot(6.5 + 3.6j, size=3),
        Arrow(3.3 + 2.1j, 3.3 + 3.4j, "purple", width=1.4, both=True, label="L_{12} Δz", side="e"),
        Arrow(-0.5j, 11 - 0.5j, "muted", width=1, both=True, label="Δz", side="s"),
    ]
    return Scene([Panel("cell", marks, -2.6 - 1.3j, 14 + 4.7j)])


def eigenvectors() -> Scene:
    """What LC does to three patterns of voltage on a close pair."""
    line = line_of(row(2, 2.2, 3), 4)
    product = SPEED_OF_LIGHT**2 * line.L @ line.C
    panels = []
    for name, pattern, title, color in (
        ("mixed", (1, 0), "(1, 0) is turned", "source"),
        ("even", (1, 1), "(1, 1) is only stretched", "even"),
        ("odd", (1, -1), "So is (1, −1), by more", "odd"),
    ):
        before, after = complex(*pattern), complex(*(product @ pattern))
        marks = [
            Curve([0, 4 * before], "muted", width=1, dash="dotted"),
            Arrow(0, after, width=1.6),
            Arrow(0, before, color, width=4),
            Label(0.6 * before + 0.1j, "V", color, side="n", bold=True),
            Label(after, "c^{2}LC V", side="n" if name == "even" else "sw", size=SMALL + 1),
        ]
        panel = plot(
            name,
            marks,
            x=(-0.3, 2.5),
            y=(-2.5, 1.8),
            x_axis="V_{1}",
            y_axis="V_{2}",
            title=title,
            equal=True,
            aspect=0.95,
        )
        panels.append(panel)
    return Scene(panels)
