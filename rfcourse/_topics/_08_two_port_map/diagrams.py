"""Diagrams for the lesson on a two-port as a Möbius map."""

from rfcourse.explore.authoring import Ground, Part, Port, Scene, schematic


def damped() -> Scene:
    """A transistor with a damping resistor, as one two-port."""
    marks = [
        schematic.wire(-4.6, -3),
        schematic.block(-3 - 0.7j, 0.6 + 0.7j, "transistor"),
        schematic.wire(0.6, 4.6),
        Part("resistor", 2.4, 2.4 - 1.5j, "R"),
        Ground(2.4 - 1.5j),
        Port(-4.6, "1"),
        Port(4.6, "2", side="e"),
    ]
    return schematic.scene(marks, -7 - 2.1j, 7 + 0.9j)
