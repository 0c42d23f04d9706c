"""Placing labels so that they miss each other, the handles, the curves and the panel's edge."""

import cmath
import math
from collections.abc import Iterator
from typing import TypeGuard

import numpy as np

from .._arrays import ComplexArray
from . import _text
from ._shapes import Align, Layer, Path, Shape, Tag, Text, joined
from ._viewport import Box

_COMPASS = ("e", "ne", "n", "nw", "w", "sw", "s", "se")
_WAYS = {side: cmath.rect(1, -math.pi / 4 * k) for k, side in enumerate(_COMPASS)} | {"center": 0j}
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
        points = _ink(layers)
        points = (points[bounds.holds(points)] - complex(bounds.left, bounds.top)) / _CELL
        self._bounds = bounds
        self._cells = np.zeros(
            (int(bounds.height / _CELL) + 1, int(bounds.width / _CELL) + 1), bool
        )
        self._cells[points.imag.astype(int), points.real.astype(int)] = True

    def under(self, box: Box) -> int:
        left, top = self._bounds[:2]
        rows = slice(round((box.top - top) / _CELL), round((box.bottom - top) / _CELL))
        columns = slice(round((box.left - left) / _CELL), round((box.right - left) / _CELL))
        return int(np.count_nonzero(self._cells[rows, columns]))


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


def place(layers: list[Layer], bounds: Box) -> list[Text]:
    """Give each of the layers' labels its least crowded place, favoring the one it asked for."""
    tags = [tag for layer in layers for tag in layer.tags]
    if not tags:
        return []
    taken = [box for layer in layers for box in layer.obstacles]
    curves, placed = _Curves(layers, bounds), []
    for tag in sorted(tags, key=lambda t: (not t.fixed, t.optional, not t.bold, len(t.anchors))):
        half = complex(
            _text.width(tag.text, tag.size) * (0.53 if tag.bold else 0.5), tag.size * 0.54
        )
        room = Box.around(
            bounds.center,
            max(bounds.width / 2 - half.real, 0),
            max(bounds.height / 2 - half.imag, 0),
        )
        least, best = math.inf, (0j, 0, 0.0)
        for rank, (anchor, side, gap) in enumerate(_choices(tag)):
            if rank * _CHOICE_COST >= least:
                break
            way = _WAYS[side]
            lean = round(way.real)
            wanted = anchor + way * gap + complex(lean * half.real, round(way.imag) * half.imag)
            center = room.clamp(wanted)
            box = Box.around(center, half.real, half.imag)
            cost = (
                rank * _CHOICE_COST + 0.1 * abs(center - wanted) + _CURVE_COST * curves.under(box)
            )
            if cost < least:
                overlap = sum(map(box.inset(-1).overlap, taken))
                if cost + overlap < least:
                    least, best = cost + overlap, (center, lean, overlap)
        center, lean, overlap = best
        if tag.optional and overlap:
            continue
        aligns: dict[int, Align] = {1: "start", 0: "middle", -1: "end"}
        placed.append(
            Text(center - lean * half.real, tag.text, tag.color, tag.size, aligns[lean], tag.bold)
        )
        taken.append(placed[-1].box)
    return placed
