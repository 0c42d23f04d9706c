"""The parts of a six-port's block diagram, in which one stroke is a whole transmission line."""

import numpy as np

from ..geometry import Circle
from ._marks import Curve, Label, Mark, Rectangle, Rim


def wire(*points: complex) -> Mark:
    """A line through the points."""
    return Curve(points, width=1.6)


def block(corner: complex, opposite: complex, label: str) -> Mark:
    """A named box."""
    return Rectangle(corner, opposite, "muted", opacity=0.12, label=label)


def source(at: complex, to: complex) -> list[Mark]:
    """A source centered `at`, with its line."""
    x = np.linspace(-0.26, 0.26, 25)
    return [
        Rim(Circle(at, 0.42), "source", width=1.6),
        Curve(at + x - 0.14j * np.sin(np.pi * x / 0.26), "source", width=1.6),
        Label(at + 0.45j, "source", "source", side="n"),
        wire(at + 0.42 * (to - at) / abs(to - at), to),
    ]


def detector(at: complex, way: complex, label: str) -> list[Mark]:
    """A power meter on a short line that leaves `at` in the unit direction `way`."""
    center = at + 0.98 * way
    return [
        wire(at, at + 0.55 * way),
        Rim(Circle(center, 0.43), width=1.6),
        Label(center, label, fixed=True),
    ]
