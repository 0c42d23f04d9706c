"""Diagrams for symmetric junctions."""

import numpy as np

from rfcourse.explore.authoring import (
    SERIES,
    Curve,
    Label,
    Mark,
    Panel,
    Port,
    Rectangle,
    Region,
    Scene,
)

from .symmetries import corners, entry_label, kinds


def five_port() -> Scene:
    """A five-port junction, with its turn by 72° and its mirror line."""
    arms = corners("five-port")
    marks: list[Mark] = [
        *(Curve([0.35 * arm, arm], "muted", width=9) for arm in arms),
        Region(0.42 * np.exp(2j * np.pi * np.arange(60) / 60), "muted", opacity=1),
        Curve([-1.1j, 1.1j], "purple", width=1.2, dash="dashed"),
        Label(-1.1j, "mirror", "purple", side="s"),
        Curve(np.exp(1j * np.radians(np.linspace(78, 30, 20))), "green", arrows=[1]),
        Label(np.exp(1j * np.radians(54)), "turn by 72°", "green", side="ne"),
    ]
    for number, (arm, side) in enumerate(zip(arms, ("nw", "e", "se", "sw", "w"), strict=True), 1):
        marks.append(Port(arm, str(number), side=side))
    return Scene([Panel("junction", marks, -1.6 - 1.4j, 1.6 + 1.3j, aspect=3.0, zoomable=False)])


def _pattern(name: str, title: str) -> Panel:
    rows, kind_of = kinds(name)
    count, half = len(kind_of), 0.47 + 0.47j
    marks: list[Mark] = []
    for (row, column), kind in np.ndenumerate(kind_of):
        at, label = column - 1j * row, entry_label(rows[kind])
        marks.append(Rectangle(at - half, at + half, SERIES[kind], edge=False, label=label))
    for k in range(count):
        marks += [Label(at, str(k + 1), "muted", fixed=True) for at in (k + 0.8j, -0.8 - 1j * k)]
    low, high = -1.2 - 1j * (count - 0.4), count + 0.2 + 1.1j
    return Panel("pattern", marks, low, high, title=title, aspect=3.0, zoomable=False)


def five_port_pattern() -> Scene:
    """The S matrix of a symmetric five-port: three values, repeated."""
    return Scene([_pattern("five-port", "S of a symmetric five-port")])


def coupler() -> Scene:
    """The six ports at the corners of a prism, beside the pattern of its S matrix."""
    near = np.array([0.9j, -0.7 - 0.9j, 0.6 - 0.45j])
    far = near + 2.6 + 0.15j
    marks: list[Mark] = [
        *(Region(face, "muted", opacity=0.12) for face in (near, far)),
        *(Curve([*face, face[0]], SERIES[1]) for face in (near, far)),
        *(Curve(ends, SERIES[2]) for ends in zip(near, far, strict=True)),
    ]
    sides = ("n", "sw", "ne", "n", "s", "e")
    for number, (at, side) in enumerate(zip([*near, *far], sides, strict=True), 1):
        marks.append(Port(at, str(number), side=side))
    shape = Panel("prism", marks, -1.2 - 1.4j, 3.8 + 1.5j, title="A prism", zoomable=False)
    pattern = _pattern("coupler", "Its S")
    pattern.aspect = 1.3
    return Scene([shape, pattern])
