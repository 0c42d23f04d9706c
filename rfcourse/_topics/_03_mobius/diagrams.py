"""Drawings for the lesson on Möbius maps."""

import numpy as np

from rfcourse.explore.authoring import (
    Arrow,
    Curve,
    Dot,
    Label,
    Mark,
    Panel,
    Part,
    Port,
    Region,
    Rim,
    Scene,
    fmt,
    plot,
    schematic,
)
from rfcourse.geometry import Circle, Mobius


def box() -> Scene:
    """A series coil and a shunt capacitor in front of an adjustable load."""
    marks = [
        Curve([1.2 - 0.35j, 5.6 - 0.35j, 5.6 + 2.4j, 1.2 + 2.4j, 1.2 - 0.35j], "muted",
              width=1, dash="dashed"),
        schematic.wire(1.6j, 3.2 + 1.6j),
        schematic.wire(0, 7),
        schematic.wire(5.4 + 1.6j, 7 + 1.6j),
        Part("capacitor", 2.2 + 1.6j, 2.2, "admittance j0.5"),
        Part("inductor", 3.2 + 1.6j, 5.4 + 1.6j, "impedance j1"),
        Part("impedance", 7 + 1.6j, 7, "load z = 1 + jx", color="load"),
        Port(1.6j, ""),
        Port(0, ""),
        Arrow(-0.5 + 0.8j, 0.5 + 0.8j, "input"),
        Label(-0.5 + 0.8j, "input w", "input", side="w"),
    ]  # fmt: skip
    return Scene([Panel("circuit", marks, -2.4 - 0.6j, 9.8 + 2.6j)])


def sweep() -> Scene:
    """The loads 1 + jx, and the input impedances that the box makes of them."""
    mapping, line = Mobius(1, 1j, 0.5j, 0.5), Circle.line(1, 1 - 1j)
    loads = 1 + 1j * np.arange(-3, 3.1, 0.5)
    left: list[Mark] = [Rim(line, "load", width=1, dash="dashed"), Dot(loads, "load")]
    right: list[Mark] = [
        Rim(mapping(line), "input", width=1, dash="dashed"),
        Dot(mapping(loads), "input"),
        Dot(mapping(np.inf), "input", label="x = ±∞", side="e", hollow=True),
    ]
    for x, side in ((-2, "nw"), (0, "n"), (1, "e"), (2, "s")):
        label = f"x = {fmt.short(x)}"
        left.append(Dot(1 + 1j * x, "load", label=label, side="e"))
        right.append(Dot(mapping(1 + 1j * x), "input", label=label, side=side))
    return Scene([
        plot("z", left, x=(-2.3, 4.3), y=(-3.3, 3.3), x_axis="Re z", y_axis="Im z",
             title="The load z", equal=True),
        plot("w", right, x=(-1.1, 5.5), y=(-5.3, 1.3), x_axis="Re w", y_axis="Im w",
             title="The input impedance w", equal=True),
    ])  # fmt: skip


def reciprocal() -> Scene:
    """The reciprocal as a mirror followed by an inversion."""
    z = 1.6 + 1j
    mirrored = z.conjugate()
    marks = [
        Rim(Circle(0, 1), "ink", width=1.4, label="unit circle", label_at=0.37, side="nw"),
        Curve([-1.5, 2.6], "ink", width=1.4, label="real axis", label_at=0.95),
        Curve([0, 1 / z], "muted", width=1, dash="dotted"),
        Arrow(z, mirrored, "muted", width=1.4, label="1. mirror", label_at=0.25, side="e"),
        Arrow(mirrored, 1 / z, "muted", width=1.4, label="2. invert", label_at=0.3, side="sw"),
        Dot(0, "muted", label="0", side="nw", size=2.5),
        Dot(z, "load", label="z"),
        Dot(mirrored, "purple", label="z*", side="e"),
        Dot(1 / z, "input", label="1/z", side="sw"),
    ]
    return Scene([Panel("plane", marks, -3 - 1.25j, 4 + 1.25j)])


def insides() -> Scene:
    """The three kinds of inside, each on the left of travel."""
    turn = Circle(0, 0.8).points()
    cases = (
        ("A > 0: a disc", Circle(0, 0.8), turn),
        ("A = 0: a half-plane", Circle.line(-1j, 1j), [-1.2j, 1.2j]),
        ("A < 0: an outside", Circle(0, 0.8).reversed(), turn[::-1]),
    )
    return Scene([
        Panel(title, [Region(circle, "input"), Curve(path, "input", arrows=[0.25, 0.75])],
              -1.5 - 1.1j, 1.5 + 1.1j, title=title)
        for title, circle, path in cases
    ])  # fmt: skip
