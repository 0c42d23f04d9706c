"""A map of one quantity over a panel, with its color key."""

from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._format import short
from ._marks import Mark
from ._shapes import Image, Layer, Path, Tag
from ._text import SMALL
from ._viewport import Box, Viewport


@cache
def _ramp() -> NDArray[np.uint8]:
    """Clear for the least, then yellow to red. It is translucent, so it suits both themes."""
    stops = np.array(
        [[255, 225, 90, 0], [250, 190, 50, 110], [235, 110, 40, 150], [190, 20, 70, 185]]
    )
    places = np.linspace(0, len(stops) - 1, 256)
    channels = [np.interp(places, range(len(stops)), channel) for channel in stops.T]
    return np.stack(channels, axis=-1).astype(np.uint8)


@dataclass(eq=False)
class Raster(Mark):
    """`values[row, column]`, with row 0 at the bottom, spread from corner `low` to `high`.

    Colors span `limits`; infinity takes the last one and NaN is left clear. With `disc`, only
    the disc inside the corners shows. The key, named `label`, stands at the bottom left.
    """

    values: Any
    low: complex
    high: complex
    _: KW_ONLY
    limits: tuple[float, float]
    label: str
    disc: bool = False

    def _draw(self, view: Viewport) -> Layer:
        least, most = self.limits
        level = (np.clip(self.values, least, most) - least) / (most - least)
        rgba = _ramp()[np.round(255 * np.nan_to_num(level[::-1])).astype(int)]
        low, high = view.pixel(self.low), view.pixel(self.high)
        left, top = view.box.left + 6, view.box.bottom - 28
        key = Box(left, top, left + 64, top + 8)
        tags = [
            Tag([at], text, "ink", side, 2, SMALL, fixed=True)
            for at, text, side in (
                (complex(key.left - 2, key.top - 9), self.label, "e"),
                (complex(key.left - 2, key.bottom + 9), short(least), "e"),
                (complex(key.right + 2, key.bottom + 9), f"≥ {short(most)}", "w"),
            )
        ]
        return Layer(
            [
                Image(rgba, Box(low.real, high.imag, high.real, low.imag), self.disc),
                Image(_ramp()[None, ::8], key),
                Path(key.corners(), "muted", 0.8, closed=True),
            ],
            tags,
            [key],
        )
