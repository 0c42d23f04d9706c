"""Diagrams for the lesson on the scattering matrix."""

from rfcourse.drawing._schematic import wire
from rfcourse.explore.authoring import Ground, Label, Part, Port, Scene

from ..network_blocks import block, drawing, plane, waves


def splitter() -> Scene:
    """An unknown three-port between a transmitter and two antennas."""
    marks = [
        block(-6.2, -3.6, "transmitter", "source"),
        wire(-3.6, -1),
        block(-1, 1, "?"),
        wire(1 + 0.4j, 2.4 + 0.4j, 2.4 + 0.9j, 4 + 0.9j),
        wire(1 - 0.4j, 2.4 - 0.4j, 2.4 - 0.9j, 4 - 0.9j),
        Port(-1.6, "1", side="n"),
        Port(1.6 + 0.4j, "2", side="n"),
        Port(1.6 - 0.4j, "3", side="s"),
    ]
    for foot in (4 + 0.9j, 4 - 0.9j):
        marks += [
            wire(
                foot, foot + 0.9j, foot + 0.9j - 0.35, foot + 0.4j, foot + 0.9j + 0.35, foot + 0.9j
            ),
            Label(foot + 0.5 + 0.5j, "antenna", side="e"),
        ]
    return drawing(marks, low=-1.3, high=2.0)


def two_port() -> Scene:
    """A two-port, with a wave a going in and a wave b coming out at each port."""
    return drawing(
        [
            wire(-5, -1.5),
            block(-1.5, 1.5, "S"),
            wire(1.5, 5),
            *plane(-2.3, "port 1"),
            *plane(2.3, "port 2"),
            *waves(-4.6, -2.8, "a_{1}", "b_{1}"),
            *waves(2.8, 4.6, "b_{2}", "a_{2}"),
        ]
    )


def series_resistor() -> Scene:
    """A 100 Ω series resistor driven at port 1, with port 2 matched."""
    return drawing(
        [
            Part("line", -5.4, -1.6),
            Part("resistor", -1.6, 1.6, "100 Ω"),
            Part("line", 1.6, 5),
            Part("resistor", 5, 5 - 1.5j, "50 Ω", color="load"),
            Ground(5 - 1.5j),
            *plane(-1.4, "port 1"),
            *plane(1.4, "port 2"),
            *waves(-4.4, -2.6, "a_{1}", "b_{1}"),
            *waves(2.4, 4.2, "b_{2}", ""),
            Label(3.3 - 0.3j, "a_{2} = 0", "incident", side="s"),
        ],
        low=-2.1,
    )
