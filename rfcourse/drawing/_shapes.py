"""What the painters know: paths, text and images, in pixels."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .._arrays import ComplexArray
from . import _text
from ._viewport import Box

Align = Literal["start", "middle", "end"]


@dataclass(eq=False, slots=True)
class Movement:
    """Where a path's points go in one loop of `period` seconds.

    The loop blends from frame to frame. If `harmonic`, the three frames are instead the
    constant, cosine and sine parts of the motion.
    """

    frames: list[ComplexArray]
    period: float
    harmonic: bool


@dataclass(eq=False, slots=True)
class Path:
    """A polyline, broken at each NaN. A fill follows the even-odd rule."""

    points: ComplexArray
    stroke: str | None = None
    width: float = 1.0
    dash: str = "solid"
    fill: str | None = None
    opacity: float = 1.0
    closed: bool = False
    movement: Movement | None = None

    def pieces(self) -> list[ComplexArray]:
        """The unbroken stretches."""
        gaps = np.isnan(self.points).nonzero()[0].tolist()
        bounds = zip([-1, *gaps], [*gaps, len(self.points)], strict=True)
        return [self.points[start + 1 : stop] for start, stop in bounds if stop - start > 2]


@dataclass(eq=False, slots=True)
class Text:
    """One line of text, centered on `at` in height. If `upward`, it is turned to read upward."""

    at: complex
    text: str
    color: str = "ink"
    size: float = _text.FONT
    align: Align = "middle"
    bold: bool = False
    upward: bool = False

    @property
    def box(self) -> Box:
        half = _text.width(self.text, self.size) * (0.53 if self.bold else 0.5)
        if self.upward:
            return Box.around(self.at, self.size / 2, half)
        shift = {"start": half, "middle": 0, "end": -half}[self.align]
        return Box.around(self.at + shift, half, self.size * 0.54)


@dataclass(eq=False, slots=True)
class Image:
    """RGBA pixels stretched over a box, and cut to the disc inside it if `disc`."""

    rgba: NDArray[np.uint8]
    box: Box
    disc: bool = False


Shape = Path | Text | Image


@dataclass(eq=False, slots=True)
class Tag:
    """A label still to be placed: `gap` pixels from one of `anchors`, if it can on `side`."""

    anchors: list[complex]
    text: str
    color: str
    side: str = "ne"
    gap: float = 5.0
    size: float = _text.FONT
    bold: bool = False
    fixed: bool = False
    optional: bool = False


@dataclass(eq=False)
class Layer:
    """What one mark draws. Labels keep clear of `obstacles`, and `svg` keeps its markup."""

    shapes: list[Shape] = field(default_factory=list)
    tags: list[Tag] = field(default_factory=list)
    obstacles: list[Box] = field(default_factory=list)
    clip: Box | None = None
    svg: str | None = None


_GAP = np.array([complex("nan")])


def joined(pieces: list[ComplexArray]) -> ComplexArray:
    """Join polylines into one, with the pen lifted between them."""
    return np.concatenate([part for piece in pieces for part in (piece, _GAP)] or [_GAP])


def arrowhead(tip: complex, way: complex, size: float, color: str) -> Path:
    """A filled arrowhead whose point is at `tip`, aimed along the unit vector `way`."""
    outline = np.array([0, -1 + 0.38j, -0.8, -1 - 0.38j])
    return Path(tip + way * size * outline, fill=color, closed=True)


_ROUND = np.exp(2j * np.pi * np.arange(20) / 20)
_OUTLINES = {
    "circle": _ROUND,
    "square": 0.88 * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]),
    "diamond": 1.25 * np.array([1, 1j, -1, -1j]),
    "triangle": 1.3 * np.exp(1j * np.radians([-90, 30, 150])),
    "star": np.tile([1.5, 0.65], 5) * np.exp(2j * np.pi * (np.arange(10) / 10 - 0.25)),
    "cross": np.array([1 + 1j, -1 - 1j, np.nan, 1 - 1j, -1 + 1j]),
    "plus": 1.3 * np.array([1, -1, np.nan, 1j, -1j]),
}
Marker = Literal["circle", "square", "diamond", "triangle", "star", "cross", "plus"]


def markers(centers: ComplexArray, shape: str, size: float, color: str, hollow: bool) -> Path:
    """One path that puts a marker of radius `size` on each center."""
    outline = size * _OUTLINES[shape]
    if len(centers) > 1:
        outline = np.append(outline, np.nan)
    points = (centers[:, None] + outline).ravel()
    if shape in ("cross", "plus"):
        return Path(points, color, 1.8)
    # Overlapping fills in one path would cancel, so a crowd is drawn with thick strokes.
    if len(centers) > 1:
        if hollow:
            return Path(points, color, 1.4, closed=True)
        halved = (centers[:, None] + outline / 2).ravel()
        return Path(halved, color, size * 1.1, closed=True)
    return Path(points, color, 1.6 if hollow else 1, fill="paper" if hollow else color, closed=True)
