"""The map between a panel's data and the picture's pixels. Points are complex in both."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._arrays import ComplexArray

#: Browsers draw coordinates beyond this wrongly, so farther points are pulled in.
_FAR = 2e5


class Box(NamedTuple):
    """A rectangle in pixels, with y running down."""

    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, center: complex, half_width: float, half_height: float) -> "Box":
        x, y = center.real, center.imag
        return cls(x - half_width, y - half_height, x + half_width, y + half_height)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def center(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    def corners(self) -> ComplexArray:
        """The corners, clockwise on the screen from the top left."""
        left, top, right, bottom = self
        return np.array([left, right, right, left]) + 1j * np.array([top, top, bottom, bottom])

    def inset(self, margin: float) -> "Box":
        return Box(self.left + margin, self.top + margin, self.right - margin, self.bottom - margin)

    def holds(self, pixel: Any) -> Any:
        x, y = pixel.real, pixel.imag
        return (x >= self.left) & (x <= self.right) & (y >= self.top) & (y <= self.bottom)

    def clamp(self, pixel: complex) -> complex:
        return complex(
            min(max(pixel.real, self.left), self.right), min(max(pixel.imag, self.top), self.bottom)
        )

    def cut(self, line: ComplexArray) -> ComplexArray:
        """The parts of a polyline that lie in the box, with NaN between them."""
        inside = self.holds(line)
        if (inside | np.isnan(line)).all():
            return line
        start, step = line[:-1], np.diff(line)
        enter, leave = np.zeros(len(step)), np.ones(len(step))
        with np.errstate(all="ignore"):
            for at, way, low, high in (
                (start.real, step.real, self.left, self.right),
                (start.imag, step.imag, self.top, self.bottom),
            ):
                first, second = (low - at) / way, (high - at) / way
                enter = np.maximum(enter, np.minimum(first, second))
                leave = np.minimum(leave, np.maximum(first, second))
        kept = np.flatnonzero(enter <= leave)
        start, step = start[kept], step[kept]
        points = np.full((len(kept), 3), complex("nan"))
        points[:, 1], points[:, 2] = start + enter[kept] * step, start + leave[kept] * step
        wanted = np.ones(points.shape, bool)
        wanted[1:, :2] = ((np.diff(kept) > 1) | ~inside[kept[1:]])[:, None]
        return points[wanted]

    def overlap(self, other: "Box") -> float:
        """The area that two boxes share."""
        if other[0] >= self[2] or other[2] <= self[0] or other[1] >= self[3] or other[3] <= self[1]:
            return 0.0
        across = min(self[2], other[2]) - max(self[0], other[0])
        return across * (min(self[3], other[3]) - max(self[1], other[1]))


@dataclass(frozen=True)
class Viewport:
    """The data from corner `low` to corner `high`, shown in `box`."""

    box: Box
    low: complex
    high: complex

    @cached_property
    def x_scale(self) -> float:
        return self.box.width / (self.high.real - self.low.real)

    @cached_property
    def y_scale(self) -> float:
        return self.box.height / (self.high.imag - self.low.imag)

    def pixel(self, point: complex) -> complex:
        """The pixel of one finite point."""
        return complex(
            self.box.left + (point.real - self.low.real) * self.x_scale,
            self.box.top + (self.high.imag - point.imag) * self.y_scale,
        )

    def pixels(self, points: Any) -> ComplexArray:
        """The pixels of many points. One that is not finite becomes NaN, which lifts the pen."""
        points = np.asarray(points, dtype=complex).ravel()
        if len(points) <= 8:  # For a few points near the view, plain Python is quicker.
            few = [self.pixel(point) for point in points.tolist()]
            if all(abs(pixel.real) + abs(pixel.imag) < _FAR for pixel in few):
                return np.array(few, dtype=complex)
        result = np.empty_like(points)
        with np.errstate(all="ignore"):
            result.real = (points.real - self.low.real) * self.x_scale + self.box.left
            result.imag = (self.high.imag - points.imag) * self.y_scale + self.box.top
            size = np.abs(result)
            if not (size < _FAR).all():
                result = np.where(size > _FAR, result / size * _FAR, result)
                result[~np.isfinite(size)] = np.nan
        return result

    def point(self, pixel: complex) -> complex:
        """The data under a pixel."""
        return complex(
            self.low.real + (pixel.real - self.box.left) / self.x_scale,
            self.high.imag - (pixel.imag - self.box.top) / self.y_scale,
        )

    def pinned(self, point: complex, margin: float = 12) -> tuple[complex, complex]:
        """Return a point's pixel and 0, or if it is out of view, the edge's and the way to it."""
        pixel = self.pixel(point)
        if self.box.inset(-0.5).holds(pixel):
            return pixel, 0j
        inner = self.box.inset(margin)
        way = pixel - inner.center
        excess = max(abs(way.real) / inner.width, abs(way.imag) / inner.height) * 2
        return inner.center + way / excess, way / abs(way)
