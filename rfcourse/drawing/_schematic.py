"""The parts of a block diagram, in which one stroke is a whole line. A block is about 1.4 tall."""

from collections.abc import Sequence

import numpy as np

from ..geometry import Circle
from ._marks import Arrow, Curve, Label, Mark, Rectangle, Rim
from ._scene import Panel, Scene

__all__ = ["block", "detector", "plane", "scene", "source", "waves", "wire"]


def __dir__() -> list[str]:
    return __all__


def scene(marks: Sequence[Mark], low: complex, high: complex, note: str = "") -> Scene:
    """A fixed drawing of `marks`, from corner `low` to corner `high`, with a `note` under it."""
    return Scene([Panel("diagram", marks, low, high, zoomable=False)], note=note)


def wire(*points: complex) -> Mark:
    """A line through the points."""
    return Curve(points, width=1.6)


def block(corner: complex, opposite: complex, label: str, color: str = "muted") -> Mark:
    """A named box between two opposite corners."""
    return Rectangle(corner, opposite, color, opacity=0.12, label=label)


def plane(x: float, name: str, half: float = 1.0) -> list[Mark]:
    """A dashed reference plane at `x`, reaching `half` above and below 0, named underneath."""
    return [
        Curve([complex(x, -half), complex(x, half)], "muted", width=1.2, dash="dashed"),
        Label(complex(x, -half), name, side="s"),
    ]


def waves(left: float, right: float, rightward: str, leftward: str) -> list[Mark]:
    """An arrow above a wire at height 0, and one below. A name that starts with "a" is incident."""
    arrows = (
        (left + 0.3j, right + 0.3j, rightward, "n"),
        (right - 0.3j, left - 0.3j, leftward, "s"),
    )
    return [
        Arrow(start, end, "incident" if name[0] == "a" else "reflected", label=name, side=side)
        for start, end, name, side in arrows
        if name
    ]


def source(at: complex, to: complex) -> list[Mark]:
    """A source centered `at`, with a line `to` a point."""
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
