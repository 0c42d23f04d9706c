"""Drawings for calibration: three circles that locate a constant, and Engen's reduction."""

import cmath

from rfcourse.explore.authoring import Arrow, Dot, Label, Mark, Panel, Rim, Scene, schematic
from rfcourse.geometry import Circle


def roles_swapped() -> Scene:
    """Three q-points locate a load, and three shorts locate a detector's A."""
    panels = []
    for name, title, size, target, found, centers in (
        ("measure", "Measuring: the Γ plane", 1.5, 0.3 + 0.4j, "Γ", ("q_{5}", "q_{3}", "q_{6}")),
        ("calibrate", "Calibrating: the A plane", 1, 0.1 + 0.6j, "A_{k}", ("−Γ*",) * 3),
    ):
        marks: list[Mark] = [Rim(Circle(0, 1), "muted", width=1)]
        for n, color in enumerate(("green", "blue", "purple")):
            center = cmath.rect(size, 2 * cmath.pi * n / 3)
            marks.append(Rim(Circle(center, abs(target - center)), color, width=1.6))
            marks.append(Dot(center, color, label=centers[n], side=("e", "n", "s")[n]))
        marks.append(Dot(target, "load", label=found, size=6))
        panels.append(Panel(name, marks, -2.6 - 1.8j, 2.6 + 1.8j, title=title, zoomable=False))
    return Scene(panels)


def reduction() -> Scene:
    """From the powers to one complex ratio, and from there to Γ."""
    marks: list[Mark] = [
        Label(0, "p_{3}, p_{5}, p_{6}", side="w"),
        Arrow(0, 1),
        schematic.block(1 - 0.7j, 5 + 0.7j, "three circles"),
        Label(3 - 0.7j, "5 real constants", side="s"),
        Label(3 - 1.2j, "from unknown loads", "muted", side="s"),
        Arrow(5, 7, label="w"),
        schematic.block(7 - 0.7j, 11 + 0.7j, "Möbius map"),
        Label(9 - 0.7j, "3 complex constants", side="s"),
        Label(9 - 1.2j, "from three standards", "muted", side="s"),
        Arrow(11, 12),
        Label(12, "Γ", "load", side="e"),
    ]
    return Scene([Panel("drawing", marks, -2.2 - 2j, 13 + 0.9j, zoomable=False)])
