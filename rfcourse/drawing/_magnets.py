"""Where a handle's way meets its magnets: the points and circles that it stops on."""

import cmath
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..geometry import Circle
from ._marks import foot
from ._viewport import Viewport

Magnets = Sequence[complex | Circle]

#: Pixels within which a magnet draws a handle.
REACH = 5.0


def nearest(pixel: complex, magnets: Magnets, view: Viewport) -> complex | None:
    """The place of the first magnet that is within reach of a pixel."""
    for magnet in magnets:
        near = foot(magnet, view.point(pixel)) if isinstance(magnet, Circle) else complex(magnet)
        if cmath.isfinite(near) and abs(view.pixel(near) - pixel) < REACH:
            return view.pixel(near)
    return None


def on_line(magnet: complex | Circle, start: complex, end: complex) -> list[complex]:
    """Where the line through two points crosses a magnet, or else comes nearest to it."""
    if not isinstance(magnet, Circle):
        return [complex(magnet)] if cmath.isfinite(magnet) else []
    if not magnet.radius:
        return on_line(magnet.center, start, end)
    if start == end:
        return []
    line = Circle.line(start, end)
    crossings = [point for point in line.intersections(magnet) if cmath.isfinite(point)]
    return crossings if crossings or magnet.is_line else [foot(magnet, foot(line, magnet.center))]


def passes(pixels: Any, pixel: complex) -> tuple[Any, Any]:
    """Each time that a path comes nearest to a pixel: the fractional index, and the miss."""
    steps = np.diff(pixels)
    part = ((pixel - pixels[:-1]) * steps.conj()).real / (np.abs(steps) ** 2 + 1e-12)
    part = np.fmin(np.fmax(part, 0), 1)  # These two pass over NaN, where the path has a gap.
    miss = np.fmin(np.abs(pixels[:-1] + part * steps - pixel), 1e9)
    around = np.concatenate([[np.inf], miss, [np.inf]])
    least = (miss <= around[:-2]) & (miss <= around[2:])
    return (np.arange(len(steps)) + part)[least], miss[least]


def on_path(magnet: complex | Circle, points: Any, view: Viewport) -> list[float]:
    """The fractional indices at which a path crosses a magnet or comes within its reach."""
    points = np.asarray(points, dtype=complex)
    if len(points) < 2:
        return []
    places = {magnet} if not isinstance(magnet, Circle) else _crossings(magnet, points, view)
    pixels, found = view.pixels(points), []
    for place in places:
        if cmath.isfinite(place):
            indices, miss = passes(pixels, view.pixel(complex(place)))
            found += indices[miss < REACH].tolist()
    return found


def _crossings(circle: Circle, points: Any, view: Viewport) -> set[complex]:
    """The points of a circle that a path crosses, or ends on, or nearly touches."""
    points = points[np.isfinite(points)]
    if not circle.radius or len(points) < 2:
        return {circle.center}
    if circle.is_line:
        height = ((points - circle.point) / circle.direction).imag
    else:
        height = np.abs(points - circle.center) - circle.radius
    size = np.abs(height)
    if size.max() * view.x_scale < 0.5:  # The path runs along the circle.
        return set()
    crossed = height[:-1] * height[1:] <= 0
    around = np.concatenate([[np.inf], size, [np.inf]])
    closest = (size <= around[:-2]) & (size <= around[2:])
    places = set()
    for k in np.flatnonzero(crossed | closest[:-1] | closest[1:]):
        start, end = points[k : k + 2].tolist()
        for place in on_line(circle, start, end):
            if abs(((place - (start + end) / 2) / (end - start)).real) <= 0.5 + 1e-9:
                places.add(place)
    beside = np.concatenate([[False], crossed]) | np.concatenate([crossed, [False]])
    return places | {foot(circle, point) for point in points[closest & ~beside].tolist()}


def blur(point: complex, view: Viewport) -> float:
    """How many pixels from its magnet a handle may lie, once its value has been rounded."""
    x, y = max(abs(point.real), 1) * view.x_scale, max(abs(point.imag), 1) * view.y_scale
    return max(6e-4 * abs(complex(x, y)), 0.5)
