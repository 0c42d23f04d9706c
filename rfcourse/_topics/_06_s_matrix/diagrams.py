"""Diagrams for the lesson on the scattering matrix."""

from rfcourse.explore.authoring import Ground, Label, Part, Port, Scene, schematic


def splitter() -> Scene:
    """An unknown three-port between a transmitter and two antennas."""
    marks = [
        schematic.block(-6.2 - 0.7j, -3.6 + 0.7j, "transmitter", "source"),
        schematic.wire(-3.6, -1),
        schematic.block(-1 - 0.7j, 1 + 0.7j, "?"),
        schematic.wire(1 + 0.4j, 2.4 + 0.4j, 2.4 + 0.9j, 4 + 0.9j),
        schematic.wire(1 - 0.4j, 2.4 - 0.4j, 2.4 - 0.9j, 4 - 0.9j),
        Port(-1.6, "1", side="n"),
        Port(1.6 + 0.4j, "2", side="n"),
        Port(1.6 - 0.4j, "3", side="s"),
    ]
    for foot in (4 + 0.9j, 4 - 0.9j):
        top = foot + 0.9j
        marks += [
            schematic.wire(foot, top, top - 0.35, foot + 0.4j, top + 0.35, top),
            Label(foot + 0.5 + 0.5j, "antenna", side="e"),
        ]
    return schematic.scene(marks, -7 - 1.3j, 7 + 2j)


def two_port() -> Scene:
    """A two-port, with a wave a going in and a wave b coming out at each port."""
    marks = [
        schematic.wire(-5, -1.5),
        schematic.block(-1.5 - 0.7j, 1.5 + 0.7j, "S"),
        schematic.wire(1.5, 5),
        *schematic.plane(-2.3, "port 1"),
        *schematic.plane(2.3, "port 2"),
        *schematic.waves(-4.6, -2.8, "a_{1}", "b_{1}"),
        *schematic.waves(2.8, 4.6, "b_{2}", "a_{2}"),
    ]
    return schematic.scene(marks, -7 - 1.6j, 7 + 1.3j)


def series_resistor() -> Scene:
    """A 100 Ω series resistor driven at port 1, with port 2 matched."""
    marks = [
        Part("line", -5.4, -1.6),
        Part("resistor", -1.6, 1.6, "100 Ω"),
        Part("line", 1.6, 5),
        Part("resistor", 5, 5 - 1.5j, "50 Ω", color="load"),
        Ground(5 - 1.5j),
        *schematic.plane(-1.4, "port 1"),
        *schematic.plane(1.4, "port 2"),
        *schematic.waves(-4.4, -2.6, "a_{1}", "b_{1}"),
        *schematic.waves(2.4, 4.2, "b_{2}", ""),
        Label(3.3 - 0.3j, "a_{2} = 0", "incident", side="s"),
    ]
    return schematic.scene(marks, -7 - 2.1j, 7 + 1.3j)
