"""What the drawings need to know of a symmetry: its distinct entries, and where its ports go."""

from functools import cache
from typing import Literal

import numpy as np

from rfcourse.junctions import Symmetry

from ..common import ComplexArray

#: The dash of each kind of entry, whose color is in `SERIES`.
DASHES: tuple[Literal["solid", "dashed", "dashdot", "dotted"], ...] = (
    "solid",
    "dashed",
    "dashdot",
    "dotted",
)
#: The prism's port, counted from 0, at each port of the Purcell junction: see `purcell_s`.
PURCELL_ORDER = [0, 3, 1, 4, 2, 5]


@cache
def symmetry_named(name: str) -> Symmetry:
    return Symmetry(name)


@cache
def kinds(name: str) -> tuple[list[int], list[list[int]]]:
    """The rows of the first column's distinct entries, and which of them each entry equals."""
    symmetry = symmetry_named(name)
    s = symmetry.s([1, 10, 100, 1000][: max(symmetry.modes) + 1]).real.round(6)
    values = list(dict.fromkeys(s[:, 0]))
    return [list(s[:, 0]).index(v) for v in values], [list(map(values.index, row)) for row in s]


@cache
def corners(name: str) -> ComplexArray:
    """Where each port is drawn: on a pentagon, or on a prism seen from one end."""
    if name == "five-port":
        return 1j * np.exp(-2j * np.pi * np.arange(5) / 5)
    triangle = 1j * np.exp(-2j * np.pi * np.arange(3) / 3)
    prism = np.concatenate([1.25 * triangle, 0.52 * triangle]) - 0.25j
    return prism[PURCELL_ORDER] if name == "purcell" else prism


def side_toward(way: complex) -> str:
    """The compass point for a label that lies in this direction."""
    return ("e", "ne", "n", "nw", "w", "sw", "s", "se")[round(np.angle(way, deg=True) / 45) % 8]


def entry_label(row: int) -> str:
    """The name of the first column's entry in this row, counted from 0."""
    return f"S_{{{row + 1}1}}"
