"""The marks that a panel can hold. Positions are complex numbers in the panel's own data.

A mark that equals one of the last frames' is not painted again. Never change a mark once made.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from .._arrays import ComplexArray
from ..geometry import Circle
from . import _text
from ._reuse import shared_drawings
from ._shapes import Layer, Marker, Movement, Path, Shape, Tag, arrowhead, joined, markers
from ._style import Dash
from ._viewport import Box, Viewport


class Mark:
    """Something drawn in a panel: the type of every mark, for annotations. Do not subclass it."""

    def _draw(self, view: Viewport) -> Layer:
        raise NotImplementedError

    def _look(self) -> tuple[Any, ...]:
        """All that its drawing depends on."""
        return tuple(self.__dict__.values())

    def _layer(self, view: Viewport) -> Layer:
        """Return what the mark draws in this view, clipped to it."""
        if (drawn := self.__dict__.get("_drawn")) is None:
            drawn = self.__dict__["_drawn"] = shared_drawings(type(self), self._look())
        layer = drawn.get(view)
        if layer is None:
            if len(drawn) >= 8:
                drawn.clear()
            layer = drawn[view] = self._draw(view)
            layer.clip = view.box
            for shape in layer.shapes:  # A browser draws every dash of a stroke, seen or not.
                if isinstance(shape, Path) and not (shape.closed or shape.fill or shape.movement):
                    shape.points = view.box.inset(-6).cut(shape.points)
        return layer


def _unit(way: complex) -> complex:
    return way / abs(way) if abs(way) > 1e-9 else 0j


def _thinned(pixels: ComplexArray) -> ComplexArray:
    """Drop the points of a long curve that share a pixel with the one before."""
    if len(pixels) < 1500:
        return pixels
    cells = np.round(pixels)
    return pixels[np.concatenate([[True], cells[1:-1] != cells[:-2], [True]])]


def _along(pixels: ComplexArray, view: Viewport, fraction: float) -> list[complex]:
    """Places on a curve's visible part: at `fraction` of it, then others to fall back on."""
    if len(pixels) < 12:
        steps = np.linspace(0, 1, 40)[:, None]
        pixels = (pixels[:-1] + steps * np.diff(pixels)).T.ravel()
    seen = pixels[view.box.inset(-0.5).holds(pixels)]
    if not len(seen):
        return []
    fractions = [fraction + shift for shift in (0, -0.1, 0.1, -0.25, 0.25)]
    return [complex(seen[round(f * (len(seen) - 1))]) for f in fractions if 0 <= f <= 1]


@dataclass(eq=False)
class Curve(Mark):
    """A line through `points`, broken where one is NaN or infinite.

    `label` stands beside it at `label_at` (0 to 1) of its visible part. `arrows` are the
    fractions of its length at which an arrowhead shows the direction.
    """

    points: Any
    color: str = "ink"
    _: KW_ONLY
    width: float = 2.0
    dash: Dash = "solid"
    opacity: float = 1.0
    arrows: Sequence[float] = ()
    label: str = ""
    label_at: float = 0.5
    side: str = "n"

    def _pixels(self, view: Viewport) -> ComplexArray:
        return _thinned(view.pixels(self.points))

    def _draw(self, view: Viewport) -> Layer:
        pixels = self._pixels(view)
        layer = Layer([Path(pixels, self.color, self.width, self.dash, opacity=self.opacity)])
        if self.arrows and len(pixels) > 1:
            run = np.append(0, np.cumsum(np.fmax(np.abs(np.diff(pixels)), 1e-6)))
            for fraction in self.arrows if run[-1] > 12 else ():
                # The head follows the last few pixels, not the last step, which may be noise.
                tail, tip = np.interp(fraction * run[-1] - np.array([9, 0]), run, pixels).tolist()
                way = _unit(tip - tail)
                layer.shapes.append(arrowhead(tip + 2 * way, way, 7 + 2 * self.width, self.color))
        if self.label and (anchors := _along(pixels, view, self.label_at)):
            layer.tags.append(Tag(anchors, self.label, self.color, self.side))
        return layer


_TURNS: dict[int, ComplexArray] = {
    n: np.exp(2j * np.pi * np.arange(n + 1) / n) for n in (24, 48, 96, 192, 384)
}


def foot(circle: Circle, point: complex) -> complex:
    """The point of a circle or line that is nearest to `point`."""
    if circle.is_line:
        return circle.point + circle.direction * ((point - circle.point) / circle.direction).real
    return circle.center + cmath.rect(circle.radius, cmath.phase(point - circle.center))


def _rim(circle: Circle, view: Viewport) -> tuple[ComplexArray, bool]:
    """Points on the part of a circle or line near the view, and whether they go right round.

    A part is run with the inside on its left.
    """
    middle, reach = (view.low + view.high) / 2, abs(view.high - view.low) * 0.55
    if circle.is_line:
        return foot(circle, middle) + circle.direction * np.array([-reach, reach]), False
    center, radius = circle.center, circle.radius
    if radius < 3 * reach:
        wanted = 6 * math.sqrt(radius * view.x_scale)
        return center + radius * _TURNS[next((n for n in _TURNS if n >= wanted), 384)], True
    sense = -1 if circle.is_exterior else 1
    angles = cmath.phase(middle - center) + sense * reach / radius * np.linspace(-1.6, 1.6, 33)
    return center + radius * np.exp(1j * angles), False


@dataclass(eq=False)
class Rim(Curve):
    """A `Circle` or line, or a list of them: `points` holds these."""

    def _pixels(self, view: Viewport) -> ComplexArray:
        circles = [self.points] if isinstance(self.points, Circle) else self.points
        return view.pixels(joined([_rim(circle, view)[0] for circle in circles]))


@dataclass(eq=False)
class Region(Mark):
    """A tinted area: a polygon's points, or the oriented inside of a `Circle`."""

    outline: Any
    color: str = "ink"
    _: KW_ONLY
    opacity: float = 0.14

    def _draw(self, view: Viewport) -> Layer:
        if not isinstance(self.outline, Circle):
            pixels = view.pixels(self.outline)
        else:
            rim, whole = _rim(self.outline, view)
            if whole:
                pixels = view.pixels(rim)
                if self.outline.is_exterior:
                    pixels = joined([pixels, view.box.inset(-2).corners()])
            else:
                chord = complex(rim[-1] - rim[0])
                depth = abs((view.low + view.high) / 2 - rim[0]) + abs(view.high - view.low)
                inward = 1j * _unit(chord) * depth
                if depth > 10 * abs(chord):  # The rim is far off: the view is all in or all out.
                    inside = self.outline.contains((view.low + view.high) / 2)
                    pixels = view.box.corners() if inside else joined([])
                else:
                    pixels = view.pixels([*rim, rim[-1] + inward, rim[0] + inward])
        return Layer([Path(pixels, fill=self.color, opacity=self.opacity, closed=True)])


@dataclass(eq=False)
class Rectangle(Mark):
    """A bar, band or block between two opposite corners, with `label` in its middle."""

    corner: complex
    opposite: complex
    color: str = "ink"
    _: KW_ONLY
    opacity: float = 0.25
    edge: bool = True
    label: str = ""

    def _draw(self, view: Viewport) -> Layer:
        a, b = complex(self.corner), complex(self.opposite)
        pixels = view.pixels([a, complex(b.real, a.imag), b, complex(a.real, b.imag)])
        layer = Layer([Path(pixels, fill=self.color, opacity=self.opacity, closed=True)])
        if self.edge:
            layer.shapes.append(Path(pixels, self.color, 1.4, closed=True))
        if self.label:
            layer.tags += Label((a + b) / 2, self.label, fixed=True)._draw(view).tags
        return layer


@dataclass(eq=False)
class Guide(Mark):
    """A line right across the panel, at one `x` or at one `y`."""

    _: KW_ONLY
    x: float | None = None
    y: float | None = None
    color: str = "muted"
    width: float = 1.2
    dash: Dash = "dashed"
    label: str = ""
    label_at: float = 0.92

    def _draw(self, view: Viewport) -> Layer:
        if self.x is not None:
            ends, side = [complex(self.x, view.low.imag), complex(self.x, view.high.imag)], "e"
        else:
            y = self.y or 0.0
            ends, side = [complex(view.low.real, y), complex(view.high.real, y)], "n"
        return Curve(
            ends,
            self.color,
            width=self.width,
            dash=self.dash,
            label=self.label,
            label_at=self.label_at,
            side=side,
        )._draw(view)


@dataclass(eq=False)
class Dot(Mark):
    """A marker at one point or at many.

    A single labeled point out of view leaves an arrowhead at the edge. One at infinity draws
    nothing, so say where it went in the scene's note.
    """

    at: Any
    color: str = "ink"
    _: KW_ONLY
    label: str = ""
    side: str = "ne"
    shape: Marker = "circle"
    size: float = 4.0
    hollow: bool = False

    def _draw(self, view: Viewport) -> Layer:
        if np.ndim(self.at):
            centers = view.pixels(self.at)
            return Layer([markers(centers, self.shape, self.size, self.color, self.hollow)])
        if not cmath.isfinite(self.at):
            return Layer()
        pixel, way = view.pinned(complex(self.at))
        if way and not self.label:
            return Layer()
        if way:
            shape = arrowhead(pixel + 9 * way, way, 12, self.color)
        else:
            shape = markers(np.array([pixel]), self.shape, self.size, self.color, self.hollow)
        layer = Layer([shape], obstacles=[Box.around(pixel, self.size + 1, self.size + 1)])
        if self.label:
            text = f"{self.label} (out of view)" if way else self.label
            size = _text.SMALL if self.color == "muted" else _text.FONT
            layer.tags.append(Tag([pixel], text, self.color, self.side, self.size + 4, size))
        return layer


@dataclass(eq=False)
class Arrow(Mark):
    """A straight arrow, with a head at each end if `both`, as on a dimension line."""

    start: complex
    end: complex
    color: str = "ink"
    _: KW_ONLY
    width: float = 2.0
    dash: Dash = "solid"
    both: bool = False
    label: str = ""
    label_at: float = 0.5
    side: str = "n"

    def _draw(self, view: Viewport) -> Layer:
        start, end = view.pixels([self.start, self.end]).tolist()
        if not cmath.isfinite(end - start):
            return Layer()
        way = _unit(end - start)
        head = min(6 + 2.2 * self.width, abs(end - start) * 0.5)
        back = 0.7 * head * way
        shaft = np.array([start + back * self.both, end - back])
        shapes: list[Shape] = [
            Path(shaft, self.color, self.width, self.dash),
            arrowhead(end, way, head, self.color),
        ]
        if self.both:
            shapes.append(arrowhead(start, -way, head, self.color))
        anchor = start + self.label_at * (end - start)
        if not (self.label and view.box.holds(anchor)):
            return Layer(shapes)
        return Layer(shapes, [Tag([anchor], self.label, self.color, self.side, 4 + self.width)])


@dataclass(eq=False)
class Label(Mark):
    """Text on `side` of a point ("center", or a compass point such as "nw").

    It moves aside for other labels unless `fixed`, and if `optional` it gives way altogether.
    """

    at: complex
    text: str
    color: str = "ink"
    _: KW_ONLY
    side: str = "center"
    size: float = _text.FONT
    bold: bool = False
    fixed: bool = False
    optional: bool = False

    def _draw(self, view: Viewport) -> Layer:
        pixel = view.pixel(complex(self.at))
        if not view.box.inset(-0.5).holds(pixel):
            return Layer()
        tag = Tag([pixel], self.text, self.color, self.side, 5, self.size, self.bold, self.fixed)
        tag.optional = self.optional
        return Layer(tags=[tag])


@dataclass(eq=False)
class Caption(Mark):
    """Lines of text in a corner of the panel ("nw", "ne", "sw" or "se"), or at its "center"."""

    text: str
    color: str = "ink"
    _: KW_ONLY
    corner: str = "nw"

    def _draw(self, view: Viewport) -> Layer:
        box, pitch = view.box.inset(4), 1.3 * _text.FONT
        lines = [
            line
            for paragraph in self.text.split("\n")
            for line in _text.wrap(paragraph, _text.FONT, box.width - 8)
        ]
        x, side = {"w": (box.left, "e"), "e": (box.right, "w")}.get(
            self.corner[-1], (box.center.real, "center")
        )
        spare = box.height - pitch * len(lines)
        top = box.top + spare * {"n": 0, "s": 1}.get(self.corner[0], 0.5)
        return Layer(
            tags=[
                Tag([complex(x, top + pitch * (k + 0.5))], line, self.color, side, 2, fixed=True)
                for k, line in enumerate(lines)
            ]
        )


@dataclass(eq=False)
class Motion(Mark):
    """A loop that plays in the browser, blending through `frames` once per `period` seconds.

    The frames are curves, arrows, dots or regions of one kind with the same number of finite
    points. A still shows the frame numbered `still`, and labels stay where they are in it.
    """

    frames: Sequence[Mark]
    period: float = 3.0
    still: int = 0
    harmonic: bool = False

    @classmethod
    def oscillating(cls, mark_at: Callable[[complex], Mark], period: float = 3.0) -> "Motion":
        """Sinusoidal motion, such as a wave or a turning phasor: `mark_at(exp(jωt))`."""
        return cls([mark_at(turn) for turn in (1 + 0j, 1j, -1 + 0j)], period, harmonic=True)

    def _draw(self, view: Viewport) -> Layer:
        layers = [frame._draw(view) for frame in self.frames]
        shown = layers[self.still]
        for index, shape in enumerate(shown.shapes):
            paths = [layer.shapes[index] for layer in layers if index < len(layer.shapes)]
            frames = [path.points for path in paths if isinstance(path, Path)]
            alike = len(frames) == len(layers) and len({len(frame) for frame in frames}) == 1
            if isinstance(shape, Path) and alike and np.isfinite(frames).all():
                if self.harmonic:
                    mean = (frames[0] + frames[2]) / 2
                    frames = [mean, frames[0] - mean, frames[1] - mean]
                shape.movement = Movement(frames, self.period, self.harmonic)
        return shown
