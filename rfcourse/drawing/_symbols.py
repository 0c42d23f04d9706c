"""Circuit symbols, for panels with equal scales. The lumped ones are schemdraw's."""

from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Literal

import numpy as np

from .._arrays import ComplexArray
from ._marks import Mark
from ._shapes import Layer, Path, Tag, joined, markers
from ._viewport import Box, Viewport

Kind = Literal[
    "resistor", "inductor", "capacitor", "impedance", "source", "diode", "line", "wire"
]  # fmt: skip
_ELEMENTS = {
    "resistor": "ResistorIEEE",
    "inductor": "Inductor",
    "capacitor": "Capacitor",
    "impedance": "ResistorIEC",
    "source": "SourceSin",
    "diode": "Diode",
}
_STROKE = 1.6


@cache
def _symbol(kind: str) -> tuple[ComplexArray, float]:
    """A symbol's strokes, running along the real axis from 0, and its length."""
    from schemdraw import elements, segments

    element = getattr(elements, _ELEMENTS[kind])()
    strokes = []
    for segment in element.segments:
        if isinstance(segment, segments.SegmentArc):
            angles = np.radians(np.linspace(segment.theta1, segment.theta2, 13))
            arc = segment.width * np.cos(angles) + 1j * segment.height * np.sin(angles)
            strokes.append(complex(*segment.center) + arc / 2)
        elif isinstance(segment, segments.SegmentCircle):
            ring = segment.radius * np.exp(2j * np.pi * np.arange(33) / 32)
            strokes.append(complex(*segment.center) + ring)
        elif isinstance(segment, segments.SegmentPoly):
            strokes.append(np.array([complex(*p) for p in [*segment.verts, segment.verts[0]]]))
        else:
            strokes.append(np.array([complex(*point) for point in segment.path]))
    points = joined(strokes)
    return points, float(np.nanmax(points.real))


@dataclass(eq=False)
class Part(Mark):
    """A two-terminal part with its leads. A "line" is a bar `thickness` pixels thick."""

    kind: Kind
    start: complex
    end: complex
    label: str = ""
    _: KW_ONLY
    color: str = "ink"
    side: str = ""
    thickness: float = 11.0

    def _draw(self, view: Viewport) -> Layer:
        start, end = view.pixel(complex(self.start)), view.pixel(complex(self.end))
        span, middle = abs(end - start), (start + end) / 2
        if span < 1e-6:
            return Layer()
        way = (end - start) / span
        if self.kind == "wire":
            body = np.array([middle, middle])
            half = 0.0
        elif self.kind == "line":
            half = max(span / 2 - 7, span * 0.35)
            body = middle + way * Box.around(0, half, self.thickness / 2).corners()[[0, 1, 2, 3, 0]]
        else:
            strokes, length = _symbol(self.kind)
            scale = min(30 if self.kind == "source" else 38, 0.8 * span)
            half = scale * length / 2
            body = middle + way * (scale * strokes.conj() - half)
        leads = [np.array([start, middle - half * way]), np.array([middle + half * way, end])]
        layer = Layer([Path(joined([*leads, body]), self.color, _STROKE)])
        if self.kind == "line":
            layer.shapes.append(Path(body, fill=self.color, opacity=0.18, closed=True))
        seen = body[~np.isnan(body)]
        if min(abs(way.real), abs(way.imag)) < 0.05:
            layer.obstacles.append(
                Box(seen.real.min(), seen.imag.min(), seen.real.max(), seen.imag.max())
            )
        if self.label and view.box.holds(middle):
            side = self.side or ("n" if abs(way.real) > abs(way.imag) else "e")
            gap = float(np.abs(((seen - middle) / way).imag).max()) + 4
            layer.tags.append(Tag([middle], self.label, self.color, side, gap))
        return layer


@dataclass(eq=False)
class Ground(Mark):
    """A ground symbol that hangs from a point, the way of `toward`."""

    at: complex
    _: KW_ONLY
    toward: complex = -1j
    color: str = "ink"

    def _draw(self, view: Viewport) -> Layer:
        bars = [
            np.array([depth - 1j * h, depth + 1j * h]) for depth, h in ((7, 9), (11, 6), (15, 2))
        ]
        way = complex(self.toward).conjugate() / abs(self.toward)
        pixel = view.pixel(complex(self.at))
        path = Path(pixel + way * joined([np.array([0j, 7]), *bars]), self.color, _STROKE)
        return Layer([path], obstacles=[Box.around(pixel + 9 * way, 9, 9)])


@dataclass(eq=False)
class Port(Mark):
    """A port's terminal, with its number or name."""

    at: complex
    label: str
    _: KW_ONLY
    side: str = "w"
    color: str = "ink"

    def _draw(self, view: Viewport) -> Layer:
        pixel = view.pixel(complex(self.at))
        if not view.box.holds(pixel):
            return Layer()
        return Layer(
            [markers(np.array([pixel]), "circle", 4, self.color, hollow=True)],
            [Tag([pixel], self.label, self.color, self.side, 8, bold=True)],
            [Box.around(pixel, 5, 5)],
        )
