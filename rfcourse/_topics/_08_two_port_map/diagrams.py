"""Diagrams for the lesson on a two-port as a Möbius map."""

from rfcourse.drawing._schematic import wire
from rfcourse.explore.authoring import Ground, Part, Port, Scene

from ..network_blocks import block, drawing


def damped() -> Scene:
    """A transistor with a damping resistor, as one two-port."""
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
