"""Drawings for the lesson on matching."""

from dataclasses import replace

from rfcourse.explore.authoring import (
    Curve,
    Dot,
    Ground,
    Label,
    Mark,
    Panel,
    Part,
    Port,
    Scene,
    smith_chart,
)
from rfcourse.networks import Chain, z_to_gamma

from .circuit import circuit
from .parts import color_of, element


def resistor() -> Scene:
    """A 40 Ω resistor in series with a 10 Ω antenna, on a 50 Ω line."""
    marks = [
        Port(0, "", color="input"),
        Part("line", 0, 2.4, "50 Ω line", color="teal"),
        Part("resistor", 2.4, 4.2, "40 Ω"),
        Part("impedance", 4.2, 4.2 - 1j, "antenna, 10 Ω", color="load"),
        Ground(4.2 - 1j),
        Label(-0.1, "source", "source", side="w"),
    ]
    return Scene([Panel("circuit", marks, -2 - 1.3j, 6.8 + 0.5j)])


def moves() -> Scene:
    """How series and shunt coils and capacitors move a load on the chart."""
    load, f = 30 + 15j, 1e9
    panels = []
    for title, specs in (
        ("In series: r stays", [("series L", 8e-9), ("series C", 3e-12)]),
        ("In shunt: g stays", [("shunt L", 5e-9), ("shunt C", 5.5e-12)]),
    ):
        marks: list[Mark] = []
        for spec in specs:
            path = Chain([element(spec, f, 50)]).paths(load, f)[0]
            color = color_of(spec[0])
            marks += [
                Curve(path, color, width=3, arrows=[0.99]),
                Label(path[-1], spec[0], color, side="e", bold=True),
            ]
        marks.append(Dot(z_to_gamma(load), "load", label="load", side="w", size=5))
        shunt = "shunt" in title
        panels.append(smith_chart(title, marks, title=title, impedance=not shunt, admittance=shunt))
    return Scene(panels)


def l_sections() -> Scene:
    """The two L-sections: series part first, and shunt part first."""
    parts = [("series L", 1.0), ("shunt C", 1.0)]
    orders = {"Series part first: needs r ≤ 1": parts, "Shunt part first: needs g ≤ 1": parts[::-1]}
    return Scene(
        [
            replace(circuit(specs, 50, "Z_{L}", values=False), name=title, title=title, aspect=2.4)
            for title, specs in orders.items()
        ]
    )
