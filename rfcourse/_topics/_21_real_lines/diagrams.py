"""Diagrams for real lines."""

import math

from rfcourse.explore.authoring import (
    Arrow,
    Axis,
    Mark,
    Panel,
    Part,
    Port,
    Scene,
    plot,
    schematic,
)

from .cable import Cable, Flaw
from .panels import response, trace


def cell() -> Scene:
    """One cell of a line: a T, with R and L in each arm, and G and C across the middle."""
    marks: list[Mark] = [
        Part("resistor", 0, 1.8, "R Δx/2"),
        Part("inductor", 1.8, 3.6, "L Δx/2"),
        schematic.wire(3.6, 6.4),
        Part("resistor", 4.3, 4.3 - 2j, "G Δx", side="w"),
        Part("capacitor", 5.7, 5.7 - 2j, "C Δx"),
        Part("inductor", 6.4, 8.2, "L Δx/2"),
        Part("resistor", 8.2, 10, "R Δx/2"),
        schematic.wire(10, 11),
        Part("impedance", 11, 11 - 2j, "Z", color="load"),
        schematic.wire(-2j, 11 - 2j),
        *(Port(x + y, "") for x in (0, 10) for y in (0, -2j)),
        Arrow(-1.3 - 1j, 0.2 - 1j, "input", label="Z_{in}"),
    ]
    return Scene([Panel("circuit", marks, -2 - 2.4j, 12.5 + 1j, aspect=4.4, zoomable=False)])


def signatures() -> Scene:
    """Six traces. An open steps up to 1 and a short down to −1. A series coil gives a bump and a
    shunt capacitor a dip. A series resistor gives a lasting rise, and a shunt one a fall."""
    cables = {
        "open": Cable(0.3, math.inf),
        "series L": Cable(1, 50, flaw=Flaw("series L", 0.3, 40e-9)),
        "series R": Cable(1, 50, flaw=Flaw("series R", 0.3, 50)),
        "short": Cable(0.3, 0),
        "shunt C": Cable(1, 50, flaw=Flaw("shunt C", 0.3, 16e-12)),
        "shunt R": Cable(1, 50, flaw=Flaw("shunt R", 0.3, 50)),
    }
    return Scene(
        [
            plot(
                name,
                [trace(response(cable, 6e9), 8)],
                x=(0, 8),
                y=(-1.2, 1.2),
                x_axis=Axis("time (ns)", (0, 3, 6)),
                y_axis=Axis("Γ", (-1, 0, 1)),
                title=name,
                aspect=1.55,
                row=k // 3,
            )
            for k, (name, cable) in enumerate(cables.items())
        ]
    )
