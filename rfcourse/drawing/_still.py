"""The still painter: a picture as matplotlib artists."""

import io
from collections.abc import Iterator, Mapping
from functools import lru_cache

import numpy as np
from matplotlib import patheffects, style
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.image import BboxImage
from matplotlib.patches import Ellipse, PathPatch
from matplotlib.path import Path as MplPath
from matplotlib.text import Text as MplText
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Bbox, Transform, TransformedBbox

from . import _text
from ._footer import footer
from ._layout import STILL_WIDTH, Window, handle_marks, lay_out
from ._scene import Scene
from ._shapes import Image, Layer, Path, Text
from ._style import DASHES, PALETTE, hue

#: Picture pixels are CSS pixels.
PIXELS_PER_INCH = 96
_POINTS = 72 / PIXELS_PER_INCH
#: DejaVu Sans, which matplotlib ships, is this much wider than the face that labels are placed for.
_NARROW = 0.89


def _color(name: str | None) -> str:
    return PALETTE[hue(name)][0] if name else "none"


def _signed_area(points: np.ndarray) -> float:
    return float((points.conj() * np.roll(points, -1)).imag.sum())


def _patch(path: Path) -> Iterator[Artist]:
    pieces = path.pieces()
    if not pieces:
        return
    if path.fill and len(pieces) == 2:  # Agg fills by winding, so a hole must run backward.
        first, second = pieces
        pieces = [first, second[::-1] if _signed_area(first) * _signed_area(second) > 0 else second]
    parts = []
    for piece in pieces:
        points = np.append(piece, piece[0]) if path.closed else piece
        parts.append(MplPath(np.column_stack([points.real, points.imag]), closed=path.closed))
    dashes = [length / path.width for length in DASHES[path.dash]]
    yield PathPatch(
        MplPath.make_compound_path(*parts),
        facecolor=_color(path.fill),
        edgecolor=_color(path.stroke),
        linewidth=path.width * _POINTS if path.stroke else 0,
        linestyle=(0, dashes) if dashes else "solid",
        alpha=path.opacity if path.opacity < 1 else None,
        capstyle="round",
        joinstyle="round",
        snap=False,
    )


@lru_cache(maxsize=64)
def _font(size: float, bold: bool) -> FontProperties:
    points = size * _POINTS * _NARROW * (0.94 if bold else 1)
    return FontProperties(
        family="DejaVu Sans", size=points, weight="bold" if bold else "normal", style="normal"
    )


@lru_cache(maxsize=2048)
def _advance(part: str, size: float, bold: bool) -> float:
    """How far a run moves the pen, in pixels. The bars keep its outer spaces in the measure."""
    font = _font(size, bold)
    with_part, without = (
        text_to_path.get_text_width_height_descent(sample, font, ismath=False)[0]
        for sample in (f"|{part}|", "||")
    )
    return (with_part - without) / _POINTS


def _sized_runs(text: str, size: float) -> list[tuple[str, int, float]]:
    return [
        (part, level, size * (_text.SCRIPT_SCALE if level else 1))
        for part, level in _text.runs(text)
    ]


def _width(text: str) -> float:
    return sum(_advance(part, size, False) for part, _, size in _sized_runs(text, _text.FONT))


def _lettering(text: Text) -> Iterator[Artist]:
    runs = _sized_runs(text.text, text.size)
    advances = [_advance(part, size, text.bold) for part, _, size in runs]
    pen = -sum(advances) * {"start": 0, "middle": 0.5, "end": 1}[text.align]
    halo = [patheffects.withStroke(linewidth=2.2, foreground=_color("paper"))]
    for (part, level, size), advance in zip(runs, advances, strict=True):
        offset = complex(pen, (0.35 + _text.SCRIPT_DROP[level]) * text.size)
        at = text.at + offset * (-1j if text.upward else 1)
        yield MplText(
            at.real,
            at.imag,
            part,
            color=_color(text.color),
            fontproperties=_font(size, text.bold),
            rotation=90 if text.upward else 0,
            rotation_mode="anchor",
            parse_math=False,
            usetex=False,
            path_effects=halo,
            snap=False,  # Snapping to pixels can erase a stroke of a small + sign.
        )
        pen += advance


def _bitmap(image: Image, transform: Transform) -> Iterator[Artist]:
    box = image.box
    extent = TransformedBbox(Bbox([[box.left, box.bottom], [box.right, box.top]]), transform)
    artist = BboxImage(extent, interpolation="bilinear", origin="upper")
    artist.set_data(image.rgba)
    if image.disc:
        center = (box.center.real, box.center.imag)
        artist.set_clip_path(Ellipse(center, box.width, box.height, transform=transform))
    yield artist


def artists(layer: Layer, transform: Transform) -> Iterator[Artist]:
    """Paint a layer. `transform` takes picture pixels to the display."""
    for shape in layer.shapes:
        if isinstance(shape, Image):
            made = _bitmap(shape, transform)
        else:
            made = _patch(shape) if isinstance(shape, Path) else _lettering(shape)
        for artist in made:
            if not isinstance(shape, Image):
                artist.set_transform(transform)
            if layer.clip:
                left, top, right, bottom = layer.clip.inset(-1)
                artist.set_clip_box(
                    TransformedBbox(Bbox([[left, bottom], [right, top]]), transform)
                )
            yield artist


class Still(Figure):
    """A figure that a notebook shows even if pyplot has not been imported."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        with style.context("default"):
            self.savefig(buffer, format="png", metadata={"Software": None})
        return buffer.getvalue()


def figure(
    scene: Scene, width: float = STILL_WIDTH, windows: Mapping[str, Window] | None = None
) -> Still:
    """Paint a scene as a matplotlib figure."""
    picture = lay_out(scene, width, windows)
    has_words = scene.readouts or scene.note
    full_width = max(picture.width, min(width, 600) if has_words else 0)
    words, height = footer(picture, full_width, _width)
    size = (full_width / PIXELS_PER_INCH, height / PIXELS_PER_INCH)
    with style.context("default"):
        still = Still(figsize=size, dpi=PIXELS_PER_INCH, facecolor="white")
        to_figure = (
            Affine2D().scale(1 / full_width, -1 / height).translate(0, 1) + still.transFigure
        )
        centered = Affine2D().translate((full_width - picture.width) / 2, 0) + to_figure
        layers = [(layer, centered) for layer in (*picture.layers, handle_marks(picture))]
        for order, (layer, transform) in enumerate([*layers, (words, to_figure)]):
            for artist in artists(layer, transform):
                artist.set_zorder(order)
                still.add_artist(artist)
    return still
