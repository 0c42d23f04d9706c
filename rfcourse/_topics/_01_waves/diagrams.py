"""Drawings for the lesson on waves and power."""

import numpy as np

from rfcourse.explore.authoring import (
    Arrow,
    Curve,
    Label,
    Mark,
    Panel,
    Part,
    Region,
    Rim,
    Scene,
    schematic,
)
from rfcourse.geometry import Circle


def line() -> Scene:
    """A line from a source to a load, with its incident and reflected waves."""
    marks = [
        Part("source", 0, 1.2j, "source", color="source", side="w"),
        *(Curve([y, y + 6], width=1.8) for y in (0, 1.2j)),
        Part("impedance", 6, 6 + 1.2j, "Z_{L}", color="load"),
        Label(1.1 + 0.6j, "line, Z_{0}", "muted"),
        Arrow(2.2 + 0.85j, 3.4 + 0.85j, "incident"),
        Label(3.45 + 0.85j, "incident, V^{+}", "incident", side="e"),
        Arrow(3.4 + 0.35j, 2.2 + 0.35j, "reflected", dash="dashed"),
        Label(3.45 + 0.35j, "reflected, V^{−}", "reflected", side="e"),
        Arrow(5.2 + 1.38j, 5.8 + 1.38j, width=1.4, label="I"),
        Arrow(5.55 + 0.12j, 5.55 + 1.08j, width=1.4, label="V", side="w"),
    ]
    return Scene([Panel("line", marks, -1.3 - 0.2j, 7 + 1.8j)])


def ladder() -> Scene:
    """A line as a ladder: each slice has an inductance in series and a capacitance across."""
    top = 1.5j
    marks: list[Mark] = [Curve([-0.5, 8.3], width=1.8)]
    for x in (0, 5.2):
        marks += [
            Part("inductor", x + top, x + 2.6 + top, color="muted"),
            Part("capacitor", x + 2.6, x + 2.6 + top, color="muted"),
        ]
    marks += [
        *(Curve([x + top, x + 0.5 + top], "muted", width=1.8) for x in (-0.5, 7.8)),
        Part("inductor", 2.6 + top, 5.2 + top, "L Δx", color="incident", side="n"),
        Part("capacitor", 5.2, 5.2 + top, "C Δx", color="incident", side="w"),
    ]
    for x, voltage, current in ((2.6, "V", "I"), (5.2, "V + ΔV", "I + ΔI")):
        marks += [
            Arrow(
                x + 0.15 + top + 0.22j, x + 0.7 + top + 0.22j, width=1.4, label=current, side="n"
            ),
            Arrow(x + 0.4 + 0.15j, x + 0.4 + top - 0.15j, width=1.4, label=voltage, side="e"),
        ]
    marks += [
        Arrow(
            2.6 - 0.3j, 5.2 - 0.3j, "muted", width=1.2, both=True, label="one slice, Δx", side="s"
        ),
        Arrow(6.6 - 0.3j, 7.8 - 0.3j, "muted", width=1.2, label="x, toward the load", side="s"),
    ]
    return Scene([Panel("ladder", marks, -1.2 - 0.9j, 9 + 2.3j)])


def coax() -> Scene:
    """A coaxial line end on, with its electric and magnetic fields."""
    ways = np.exp(2j * np.pi * (np.arange(8) + 0.5) / 8)
    ring = 0.68 * np.exp(2j * np.pi * np.linspace(0, 1, 97))
    marks: list[Mark] = [
        Region(Circle(0, 1), "gold", opacity=0.08),
        Rim(Circle(0, 1), width=4),
        Region(Circle(0, 0.3), opacity=0.45),
        *(Arrow(0.32 * way, 0.97 * way, "blue", width=1.5) for way in ways),
        Curve(ring, "green", dash="dashed", width=1.5, arrows=[0.26, 0.76]),
        Label(1.15 + 0.4j, "E: from the wire to the shield", "blue", side="e"),
        Label(1.15, "H: in circles round the wire", "green", side="e"),
        Label(1.15 - 0.4j, "Power flows out of the page.", side="e"),
        Arrow(-1.25 - 0.3j, -1.25 + 0.3j, "muted", width=1.2, both=True, label="d", side="w"),
        Arrow(-1.7 - 1j, -1.7 + 1j, "muted", width=1.2, both=True, label="D", side="w"),
    ]
    return Scene([Panel("coax", marks, -3 - 1.15j, 4.4 + 1.15j)])


def ports() -> Scene:
    """A junction with two ports, and the waves a and b at each."""
    marks: list[Mark] = [schematic.block(-1 - 0.7j, 1 + 0.7j, "junction")]
    for number, side in ((1, -1), (2, 1)):
        near, far = 2.3 * side, 3.1 * side
        outer = "w" if side < 0 else "e"
        marks += [
            *(Curve([side + y, 2.1 * side + y], width=1.8) for y in (0.25j, -0.25j)),
            Curve([2.1 * side - 0.7j, 2.1 * side + 0.7j], "muted", width=1.2, dash="dashed"),
            Label(2.1 * side + 0.7j, f"port {number}", side="n", bold=True),
            Arrow(far + 0.25j, near + 0.25j, "incident"),
            Label(far + 0.25j, f"a_{{{number}}}", "incident", side=outer),
            Arrow(near - 0.25j, far - 0.25j, "reflected", dash="dashed"),
            Label(far - 0.25j, f"b_{{{number}}}", "reflected", side=outer),
        ]
    return Scene([Panel("ports", marks, -4.6 - 0.85j, 4.6 + 1.15j)])
