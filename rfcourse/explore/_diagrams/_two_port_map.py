"""Diagrams for the lesson on a two-port as a Möbius map."""

from .._kit import Arrow, Ground, Part, Port, Scene
from .._pieces._network_blocks import block, drawing, plane, wire


def bolometer() -> Scene:
    return drawing(
        [
            wire(-5, -2),
            block(-2, 1, "mount"),
            wire(1, 3.2),
            Part("resistor", 3.2, 3.2 - 1.5j, "R, set by the bias", color="load"),
            Ground(3.2 - 1.5j),
            *plane(-3, "port 1"),
            *plane(1.9, "port 2"),
            Arrow(-4.6 + 0.45j, -3.3 + 0.45j, "input", label="Γ_{in}"),
            Arrow(2.1 + 0.45j, 3.2 + 0.45j, "load", label="Γ_{L}"),
        ],
        low=-2.1,
    )


def damped() -> Scene:
    return drawing(
        [
            wire(-4.6, -3),
            block(-3, 0.6, "transistor"),
            wire(0.6, 4.6),
            Part("resistor", 2.4, 2.4 - 1.5j, "R"),
            Ground(2.4 - 1.5j),
            Port(-4.6, "1"),
            Port(4.6, "2", side="e"),
        ],
        low=-2.1,
        high=0.9,
    )
