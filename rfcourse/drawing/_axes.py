"""A panel's title, frame, ticks and faint grid."""

import math
from functools import lru_cache

import numpy as np

from .._format import short
from ._scene import Axis
from ._shapes import Layer, Path, Text, joined
from ._text import FONT, SMALL, width
from ._viewport import Box, Viewport

TITLE_HEIGHT = 24.0


def inner_box(cell: Box, titled: bool, axes: tuple[Axis, Axis] | None) -> Box:
    """The part of a panel's cell that is left for its data."""
    top = cell.top + (TITLE_HEIGHT if titled else 6 if axes else 0)
    if axes is None:
        return Box(cell.left, top, cell.right, cell.bottom)
    below = 22 + (18 if axes[0].label else 0)
    return Box(cell.left + 54, top, cell.right - 10, cell.bottom - below)


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(m * power for m in (1, 2, 5, 10) if m * power >= least * (1 - 1e-9))


def _ticks(axis: Axis, low: float, high: float, most: float) -> list[tuple[float, str]]:
    slack = (high - low) * 1e-9
    if axis.ticks is not None:
        given = [tick if isinstance(tick, tuple) else (tick, short(tick)) for tick in axis.ticks]
        seen = [tick for tick in given if low - slack <= tick[0] <= high + slack]
        if len(seen) >= min(len(given), 2):
            return seen
    step = round_step((high - low) / max(most, 2.5))
    counts = range(math.ceil((low - slack) / step), math.floor((high + slack) / step) + 1)
    return [(count * step, short(count * step)) for count in counts]


@lru_cache(maxsize=64)
def frame(view: Viewport, cell: Box, title: str, axes: tuple[Axis, Axis] | None) -> Layer:
    """Draw what surrounds a panel's data."""
    box, layer = view.box, Layer()
    if title:
        size = FONT * min(1, (cell.width - 4) / (1.06 * width(title, FONT)))
        half = 0.53 * width(title, size)
        x = min(max(box.center.real, cell.left + half), cell.right - half)
        layer.shapes.append(Text(complex(x, cell.top + 11), title, size=size, bold=True))
    if axes:
        lines, texts = [], []
        ticks = _ticks(axes[0], view.low.real, view.high.real, box.width / 46)
        if ticks and max(width(text, SMALL) for _, text in ticks) > 40:
            ticks = _ticks(axes[0], view.low.real, view.high.real, box.width / 85)
        for value, text in ticks:
            x = view.pixel(complex(value)).real
            lines.append(np.array([complex(x, box.top), complex(x, box.bottom)]))
            tick = Text(complex(x, box.bottom + 12), text, "muted", SMALL)
            tick.at -= max(tick.box.right - cell.right, 0)
            texts.append(tick)
        for value, text in _ticks(axes[1], view.low.imag, view.high.imag, box.height / 30):
            y = view.pixel(1j * value).imag
            lines.append(np.array([complex(box.left, y), complex(box.right, y)]))
            size = SMALL * min(1, 33 / max(width(text, SMALL), 1))
            texts.append(Text(complex(box.left - 5, y), text, "muted", size, "end"))
        texts += [
            Text(complex(box.center.real, box.bottom + 30), axes[0].label),
            Text(complex(cell.left + 8, box.center.imag), axes[1].label, upward=True),
        ]
        layer.shapes += [
            Path(joined(lines), "faint", 0.8),
            Path(box.corners(), "grid", 1, closed=True),
            *(text for text in texts if text.text),
        ]
    return layer
