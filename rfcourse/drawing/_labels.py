"""Placing labels so that they miss each other, the handles, the curves and the panel's edge."""

import cmath
import math
from collections.abc import Iterator
from functools import cached_property
from typing import TypeGuard

import numpy as np
from numpy.typing import NDArray

from .._arrays import ComplexArray
from . import _text
from ._shapes import Align, Layer, Path, Shape, Tag, Text, joined
from ._viewport import Box

_COMPASS = ("e", "ne", "n", "nw", "w", "sw", "s", "se")
#: side: its direction on the screen, and the signs of that direction's parts.
_WAYS = {
    side: (way := cmath.rect(1, -math.pi / 4 * k), round(way.real), round(way.imag))
    for k, side in enumerate(_COMPASS)
} | {"center": (0j, 0, 0)}
_ALIGNS: dict[int, Align] = {1: "start", 0: "middle", -1: "end"}
#: Eighths of a turn from the wanted side, in the order tried.
_TURNS = (0, 1, -1, 4, 2, -2, 3, -3)
#: The side of a cell in the map of where curves run, in pixels.
_CELL = 4
#: Against one square pixel of overlap: a cell of curve under a label, and each later choice.
_CURVE_COST, _CHOICE_COST = 2.0, 0.3


def _is_strong(shape: Shape) -> TypeGuard[Path]:
    return (
        isinstance(shape, Path)
        and bool(shape.stroke)
        and shape.width >= 1.3
        and shape.opacity > 0.6
    )


def _ink(layers: list[Layer]) -> ComplexArray:
    """Points about a cell apart along the layers' strong strokes."""
    paths = [shape for layer in layers for shape in layer.shapes if _is_strong(shape)]
    points = joined([np.append(p.points, p.points[:1]) if p.closed else p.points for p in paths])
    run = np.zeros(len(points))
    np.fmax(np.abs(points[1:] - points[:-1]), 1e-6).cumsum(out=run[1:])
    count = min(int(run[-1] / _CELL) + 1, 6000)
    return np.interp(run[-1] / count * np.arange(count), run, points)


class _Curves:
    """Counts the cells under a box that a curve crosses."""

    def __init__(self, layers: list[Layer], bounds: Box) -> None:
        self._layers, self._bounds = layers, bounds

    @cached_property
    def _cells(self) -> NDArray[np.bool_]:
        points, bounds = _ink(self._layers), self._bounds
        points = (points[bounds.holds(points)] - complex(bounds.left, bounds.top)) / _CELL
        cells = np.zeros((int(bounds.height / _CELL) + 1, int(bounds.width / _CELL) + 1), bool)
        cells[points.imag.astype(int), points.real.astype(int)] = True
        return cells

    def under(self, left: float, top: float, right: float, bottom: float) -> int:
        x, y = self._bounds[:2]
        rows = slice(round((top - y) / _CELL), round((bottom - y) / _CELL))
        columns = slice(round((left - x) / _CELL), round((right - x) / _CELL))
        return self._cells[rows, columns].tobytes().count(1)


def _choices(tag: Tag) -> Iterator[tuple[complex, str, float]]:
    yield tag.anchors[0], tag.side, tag.gap
    if tag.fixed:
        return
    first = _COMPASS.index("n" if tag.side == "center" else tag.side)
    sides = [_COMPASS[(first + turn) % 8] for turn in _TURNS]
    for anchor in tag.anchors:
        yield from ((anchor, side, tag.gap) for side in sides)
    for extra in () if tag.optional else (9, 20):
        yield from ((tag.anchors[0], side, tag.gap + extra) for side in sides)


def _best(tag: Tag, curves: _Curves, taken: list[Box], bounds: Box) -> tuple[complex, int, float]:
    """The anchor of a label's text, which way it leans from there, and how much it overlaps."""
    across = _text.width(tag.text, tag.size) * (0.53 if tag.bold else 0.5)
    up = tag.size * 0.54
    left, top, right, bottom = bounds
    if right - left < 2 * across:
        left, right = (left + right) / 2 - across, (left + right) / 2 + across
    least, best = math.inf, (0j, 0, 0.0)
    for rank, (anchor, side, gap) in enumerate(_choices(tag)):
        if rank * _CHOICE_COST >= least:
            break
        way, lean, drop = _WAYS[side]
        wanted = anchor + way * gap + complex(lean * across, drop * up)
        x = min(max(wanted.real, left + across), right - across)
        y = min(max(wanted.imag, top + up), bottom - up)
        cost = rank * _CHOICE_COST + 0.1 * abs(complex(x, y) - wanted)
        if not tag.fixed:
            cost += _CURVE_COST * curves.under(x - across, y - up, x + across, y + up)
        if cost < least:
            padded = Box(x - across - 1, y - up - 1, x + across + 1, y + up + 1)
            overlap = 0.0 if tag.fixed and not tag.optional else sum(map(padded.overlap, taken))
            if cost + overlap < least:
                least, best = cost + overlap, (complex(x - lean * across, y), lean, overlap)
    return best


def place(layers: list[Layer], bounds: Box) -> list[Text]:
    """Give each of the layers' labels its least crowded place, favoring the one it asked for."""
    tags = [tag for layer in layers for tag in layer.tags]
    taken = [box for layer in layers for box in layer.obstacles]
    curves, placed = _Curves(layers, bounds), []
    for tag in sorted(tags, key=lambda t: (not t.fixed, t.optional, not t.bold, len(t.anchors))):
        at, lean, overlap = _best(tag, curves, taken, bounds)
        if not (tag.optional and overlap):
            placed.append(Text(at, tag.text, tag.color, tag.size, _ALIGNS[lean], tag.bold))
            taken.append(placed[-1].box)
    return placed
