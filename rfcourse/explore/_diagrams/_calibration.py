"""Engen's view of a six-port."""

from .._kit import Arrow, Label, Mark, Panel, Scene
from .._pieces._blocks import block


def reduction() -> Scene:
    """From the powers to one complex ratio, and from there to Γ."""
    marks: list[Mark] = [
        Label(0, "p_{3}, p_{5}, p_{6}", side="w"),
        Arrow(0, 1),
        block(1 - 0.7j, 5 + 0.7j, "three circles"),
        Label(3 - 0.7j, "5 real constants", side="s"),
        Label(3 - 1.2j, "from unknown loads", "muted", side="s"),
        Arrow(5, 7, label="w"),
        block(7 - 0.7j, 11 + 0.7j, "Möbius map"),
        Label(9 - 0.7j, "3 complex constants", side="s"),
        Label(9 - 1.2j, "from three standards", "muted", side="s"),
        Arrow(11, 12),
        Label(12, "Γ", "load", side="e"),
    ]
    return Scene([Panel("drawing", marks, -2.2 - 2j, 13 + 0.9j, zoomable=False)])
