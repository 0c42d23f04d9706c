"""Handles, and the constraints that pointer and keys both go through."""

import cmath
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from ..geometry import Circle
from ._magnets import REACH, Magnets, blur, nearest, on_line, on_path, passes
from ._marks import Mark
from ._shapes import Layer, Tag
from ._viewport import Box, Viewport

#: Pixels that an arrow key moves a handle, alone and with Shift.
KEY_STEP, FINE_STEP = 8.0, 1.0
#: A track that passes near itself keeps the branch it is on, unless another is this much nearer.
_LOYALTY = 24.0


class Free:
    """Anywhere in the panel."""

    def _at(self, pixel: complex, view: Viewport) -> Any:
        """The value that the handle takes when pulled to a pixel."""
        return view.point(pixel)

    def _pulled(self, pixel: complex, view: Viewport, snap: Magnets) -> Any:
        """The same, or a magnet's value if the pointer or the handle comes near one."""
        value = self._at(pixel, view)
        for place in (pixel, view.pixel(value)):
            if (magnet := nearest(place, snap, view)) is not None:
                return self._at(magnet, view)
        return value

    def _step(
        self, pixel: complex, keys: complex, fine: bool, view: Viewport, snap: Magnets
    ) -> Any:
        """The value after arrow keys: `keys` counts presses right (real) and up (imaginary)."""
        size = FINE_STEP if fine else KEY_STEP
        for count, way in ((round(keys.real), 1), (round(keys.imag), -1j)):
            for _ in range(abs(count)):
                goal = self._allowed(pixel + (size if count > 0 else -size) * way, view)
                pixel = self._stop(pixel, goal, size, view, snap)
        return self._at(pixel, view)

    def _allowed(self, pixel: complex, view: Viewport) -> complex:
        return view.pixel(self._at(view.box.clamp(pixel), view))

    def _stop(
        self, start: complex, goal: complex, size: float, view: Viewport, snap: Magnets
    ) -> complex:
        """Where one press ends: on the first magnet up to half a step beyond its goal, if any."""
        length, aside = abs(goal - start), min(size, REACH)
        if length < 1e-6:
            return goal
        here = view.point(start)
        least, stops = min(blur(here, view), size / 2), []
        for magnet in snap:
            for place in map(view.pixel, on_line(magnet, here, view.point(goal))):
                offset = (place - start) * length / (goal - start)
                ahead = least < offset.real <= length + size / 2 and abs(offset.imag) <= aside
                if ahead and abs(self._allowed(place, view) - place) < least:
                    # A point wins over a circle that runs through it.
                    stops.append((offset.real + aside * isinstance(magnet, Circle), place))
        return min(stops, key=lambda stop: stop[0])[1] if stops else goal

    def _outline(self, view: Viewport) -> dict[str, Any]:
        """The constraint in pixels, for the browser to follow the pointer with."""
        return {}


@dataclass(eq=False)
class Disc(Free):
    """On or inside a circle, in a panel with equal scales."""

    center: complex = 0j
    radius: float = 1.0

    def _at(self, pixel: complex, view: Viewport) -> complex:
        offset = view.point(pixel) - self.center
        return self.center + offset / max(abs(offset) / self.radius, 1)

    def _outline(self, view: Viewport) -> dict[str, Any]:
        center = view.pixel(complex(self.center))
        return {"disc": [center.real, center.imag, self.radius * view.x_scale]}


@dataclass(eq=False)
class Area(Free):
    """Inside the rectangle from corner `low` to corner `high`."""

    low: complex
    high: complex

    def _box(self, view: Viewport) -> Box:
        low, high = view.pixel(complex(self.low)), view.pixel(complex(self.high))
        return Box(low.real, high.imag, high.real, low.imag)

    def _at(self, pixel: complex, view: Viewport) -> complex:
        return view.point(self._box(view).clamp(pixel))

    def _outline(self, view: Viewport) -> dict[str, Any]:
        return {"area": list(self._box(view))}


@dataclass(eq=False)
class Track(Free):
    """Along a curve: a segment, an arc or any other.

    `values` rise along the finite `points`, and the handle yields the value where it is put.
    `now` is its present value. A `closed` track's ends meet, so keys go round and round. On
    a `discrete` one the handle stops only at the points. Right and Up raise the value, except
    on a straight track, where the handle goes the way of the key.
    """

    points: Any
    values: Any
    now: float
    _: KW_ONLY
    closed: bool = False
    discrete: bool = False

    def _value(self, index: float) -> float:
        index = round(index) if self.discrete else index
        value = float(np.interp(index, np.arange(len(self.values)), self.values))
        return value if abs(value) > 1e-13 * abs(self.values[-1] - self.values[0]) else 0.0

    def _index(self) -> float:
        return float(np.interp(self.now, self.values, np.arange(len(self.values))))

    def _index_at(self, pixel: complex, pixels: Any) -> float:
        if len(pixels) < 2:
            return 0
        indices, miss = passes(pixels, pixel)
        loyalty = 0 if self.closed else _LOYALTY / (len(pixels) - 1)
        return float(indices[np.argmin(miss + loyalty * np.abs(indices - self._index()))])

    def _at(self, pixel: complex, view: Viewport) -> float:
        return self._pulled(pixel, view, ())

    def _pulled(self, pixel: complex, view: Viewport, snap: Magnets) -> float:
        pixels = view.pixels(self.points)
        index, run, indices = self._index_at(pixel, pixels), _run(pixels), np.arange(len(pixels))
        for magnet in snap:
            if stops := on_path(magnet, self.points, view):
                gaps = np.abs(np.interp(stops, indices, run) - np.interp(index, indices, run))
                gaps = np.minimum(gaps, run[-1] - gaps) if self.closed else gaps
                if gaps.min() < REACH:
                    return self._value(stops[gaps.argmin()])
        return self._value(index)

    def _step(
        self, pixel: complex, keys: complex, fine: bool, view: Viewport, snap: Magnets
    ) -> float:
        pixels = view.pixels(self.points)
        presses, indices = round(keys.real + keys.imag), np.arange(len(pixels))
        if len(pixels) == 2:
            way = complex(pixels[1] - pixels[0]).conjugate()
            presses *= 1 if way.real + way.imag >= 0 else -1
        stops = np.array([k for magnet in snap for k in on_path(magnet, self.points, view)])
        if self.discrete:
            run, stops, size = indices, stops.round(), 1.0 if fine else max(len(pixels) // 50, 1)
            least = 0.5
        else:
            run = _run(pixels)
            size = min(KEY_STEP, run[-1] / 12) * (FINE_STEP / KEY_STEP if fine else 1)
            least = min(blur(view.point(pixel), view), size / 2)
        lap = run[-1] if self.closed and not self.discrete else 0
        stops, place = np.interp(stops, indices, run), np.interp(self._index(), indices, run)
        sign = 1 if presses > 0 else -1
        for _ in range(abs(presses)):
            ahead = sign * (stops - place) % lap if lap else sign * (stops - place)
            place += sign * min(ahead[(least < ahead) & (ahead <= 1.5 * size)], default=size)
        return self._value(float(np.interp(place % lap if lap else place, run, indices)))

    def _outline(self, view: Viewport) -> dict[str, Any]:
        points = np.asarray(self.points, dtype=complex)
        if len(points) > 2 and any((axis == axis[0]).all() for axis in (points.real, points.imag)):
            points = np.array([points.min(), points.max()])  # Level or upright: its ends will do.
        elif len(points) > 240:
            points = points[np.linspace(0, len(points) - 1, 240, dtype=int)]
        pixels = view.pixels(points)
        return {"track": pixels[~np.isnan(pixels)].view(float).round(1).tolist()}


def _run(pixels: Any) -> Any:
    """The distance along a path to each of its pixels."""
    return np.concatenate([[0], np.cumsum(np.fmax(np.abs(np.diff(pixels)), 0) + 1e-9)])


def segment(start: complex, end: complex, values: tuple[float, float], now: float) -> Track:
    """A straight track whose value rises from `values[0]` at `start` to `values[1]` at `end`."""
    return Track([start, end], values, now)


def arc(
    center: complex, radius: float, now_deg: float, limits_deg: tuple[float, float] = (-180, 180)
) -> Track:
    """A circular track whose value is the angle in degrees."""
    angles = np.linspace(*limits_deg, 121)
    points = center + radius * np.exp(1j * np.radians(angles))
    return Track(points, angles, now_deg, closed=limits_deg[1] - limits_deg[0] == 360)


@dataclass(eq=False)
class Handle(Mark):
    """A point that the reader drags, named after the explorer's attribute that it changes.

    The constraint `on` yields a point, or a track's value. That becomes the attribute, unless
    `move` turns it into a mapping of attributes to new values. `spoken` tells a screen reader
    the present value, and may add its consequence. The pointer is drawn to the points and circles
    in `snap`, and arrow keys stop on them. Handles that share a name in a panel differ in `index`.
    """

    name: str
    at: complex
    label: str = ""
    _: KW_ONLY
    spoken: str = ""
    color: str = "load"
    on: Free = Free()  # noqa: RUF009 (it has no state)
    move: Callable[[Any], Mapping[str, Any]] | None = None
    snap: Magnets = ()
    side: str = "ne"
    index: int = 0

    def _look(self) -> tuple[Any, ...]:
        return self.at, self.label, self.color, self.side

    def _place(self, view: Viewport) -> tuple[complex, bool]:
        """The handle's pixel, and whether it waits at the edge because it is out of view."""
        at = complex(self.at)
        if not cmath.isfinite(at):
            at = complex(view.high.real + 1e3 * (view.high - view.low).real, view.low.imag)
        pixel, way = view.pinned(at, 16)
        return pixel, bool(way)

    def _draw(self, view: Viewport) -> Layer:
        pixel, away = self._place(view)
        where = "(out of view)" if cmath.isfinite(self.at) else "(at ∞)"
        text = f"{self.label} {where}" if away else self.label
        tags = [Tag([pixel], text, self.color, self.side, 14, bold=True)] if self.label else []
        return Layer([], tags, [Box.around(pixel, 9.5, 9.5)])

    def _pulled_to(self, pixel: complex, view: Viewport) -> Mapping[str, Any]:
        """The changes that dragging to a pixel makes."""
        return self._changes(self.on._pulled(view.box.clamp(pixel), view, self.snap))

    def _stepped(self, keys: complex, fine: bool, view: Viewport) -> Mapping[str, Any]:
        """The changes that arrow keys make."""
        return self._changes(self.on._step(self._place(view)[0], keys, fine, view, self.snap))

    def _changes(self, value: Any) -> Mapping[str, Any]:
        if isinstance(value, complex):  # Going through pixels leaves dust where a snap gave 0.
            value = complex(*(0.0 if abs(x) < 1e-13 else x for x in (value.real, value.imag)))
        return self.move(value) if self.move else {self.name: value}
