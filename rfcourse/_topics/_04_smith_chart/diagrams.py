"""Drawings for the lesson on the Smith chart."""

import numpy as np

from rfcourse.explore.authoring import (
    Arrow,
    Dot,
    Label,
    Panel,
    Part,
    Port,
    Region,
    Scene,
    schematic,
    smith_chart,
)


def landmarks() -> Scene:
    """The places on the chart to know by heart."""
    upper = np.exp(1j * np.linspace(0, np.pi, 91))
    marks = [
        Region(upper, "load", opacity=0.08),
        Region(-upper, "input", opacity=0.08),
        Label(-0.2 + 0.5j, "inductive: x > 0", "load", bold=True),
        Label(-0.2 - 0.5j, "capacitive: x < 0", "input", bold=True),
        Dot(-1, label="short, z = 0", side="w"),
        Dot(0, label="match, z = 1", side="s"),
        Dot(1, label="open, z = ∞", side="e"),
        Label(1.12 * np.exp(0.62j), "the rim: r = 0, all power returns", side="e"),
    ]
    grid = smith_chart("chart", marks)
    return Scene([Panel("chart", grid.marks, -2.5 - 1.17j, 2.9 + 1.17j)])


def line() -> Scene:
    """A load at the end of a line."""
    marks = [
        Part("line", 1.3j, 6 + 1.3j, "Z_{0}, length ℓ"),
        schematic.wire(0, 6),
        Part("impedance", 6 + 1.3j, 6, "load: z, Γ_{L}", color="load"),
        Port(1.3j, ""),
        Port(0, ""),
        Arrow(-0.6 + 0.65j, 0.4 + 0.65j, "input"),
        Label(-0.6 + 0.65j, "input: z_{in}, Γ_{in}", "input", side="w"),
        Arrow(4.4 - 0.4j, 1.6 - 0.4j, "muted", width=1.4, label="toward the source", side="s"),
    ]
    return Scene([Panel("circuit", marks, -3.6 - 1j, 9 + 2j)])
