"""Diagrams for the lesson on resonators."""

from rfcourse.explore.authoring import (
    Dot,
    Ground,
    Label,
    Mark,
    Panel,
    Part,
    Port,
    Scene,
    schematic,
)


def _series(start: complex, end: complex, side: str) -> list[Mark]:
    step = (end - start) / 3
    return [
        Part("resistor", start, start + step, "R", color="load", side=side),
        Part("inductor", start + step, end - step, "L", color="load", side=side),
        Part("capacitor", end - step, end, "C", color="load", side=side),
    ]


def _pair(drawings: dict[str, list[Mark]], low: complex, high: complex) -> Scene:
    return Scene(
        [
            Panel(title, marks, low, high, title=title, zoomable=False)
            for title, marks in drawings.items()
        ]
    )


def loop() -> Scene:
    """A line coupled to a series R, L and C, which sees the line as one more resistor."""
    built: list[Mark] = [
        Part("line", -0.2, 1.6, "Z_{0}", color="teal"),
        schematic.block(1.6 - 0.5j, 3.6 + 0.5j, "coupling"),
        *_series(3.6, 7.5, "n"),
        schematic.wire(7.5, 7.5 - 0.8j),
        Ground(7.5 - 0.8j),
        Port(-0.2, "Γ", color="input"),
    ]
    felt: list[Mark] = [
        *_series(2, 5.9, "n"),
        Part("resistor", 2, 2 - 1.4j, "R_{e}", color="teal", side="w"),
        schematic.wire(5.9, 5.9 - 1.4j, 2 - 1.4j),
    ]
    return _pair({"What you build": built, "What the resonator sees": felt}, -1 - 1.7j, 8.1 + 1j)


def two_ports() -> Scene:
    """A series R, L and C between two ports, and the same from a through line to ground."""
    ports: list[Mark] = [Port(0, "1"), Port(7, "2", side="e")]
    through = [schematic.wire(0, 1.5), *_series(1.5, 5.5, "n"), schematic.wire(5.5, 7), *ports]
    notch = [
        schematic.wire(0, 7),
        schematic.wire(1.5, 1.5 - 1.3j),
        Dot(1.5, size=2.5),
        *_series(1.5 - 1.3j, 5.5 - 1.3j, "s"),
        schematic.wire(5.5 - 1.3j, 6.1 - 1.3j, 6.1 - 1.7j),
        Ground(6.1 - 1.7j),
        *ports,
    ]
    through.append(Label(3.5 - 1.3j, "R_{e} = 2Z_{0}", "teal"))
    notch.append(Label(3.5 + 0.5j, "R_{e} = Z_{0}/2", "teal"))
    return _pair({"Transmission": through, "Notch": notch}, -0.8 - 2.3j, 7.8 + 1j)
