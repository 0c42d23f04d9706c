"""The live painter: a picture as the markup and data that the canvas in the browser shows."""

import base64
import json
from functools import lru_cache
from html import escape
from typing import Any

import numpy as np

from .._arrays import ComplexArray
from . import _text
from ._layout import Picture
from ._png import png
from ._scene import Readout
from ._shapes import Image, Layer, Path, Shape, Text
from ._style import DASHES, PALETTE, hue
from ._viewport import Box

#: A layer with less markup than this is quick to paint.
_LIGHT_LENGTH = 2000


def palette_css() -> str:
    """The palette as style variables, for light and dark themes."""
    light, dark = (
        "".join(f"--rf-{name}:{pair[theme]};" for name, pair in PALETTE.items()) for theme in (0, 1)
    )
    dark_pages = ':is([data-jp-theme-light="false"], .vscode-dark)'
    return f".rfcourse-explorer{{{light}}}\n{dark_pages} .rfcourse-explorer{{{dark}}}\n"


@lru_cache(maxsize=64)
def _color(name: str | None) -> str:
    return f"var(--rf-{hue(name)})" if name else "none"


def _coordinates(points: ComplexArray) -> list[float]:
    return np.ascontiguousarray(points, dtype=complex).view(float).tolist()


def _path(path: Path) -> str:
    end = "Z" if path.closed else ""
    data = "".join(
        ("M" + "%.1f %.1f " * len(piece) + end) % tuple(_coordinates(piece))
        for piece in path.pieces()
    )
    if not data:
        return ""
    style = f"fill:{_color(path.fill)}"
    if path.stroke:
        style += f";stroke:{_color(path.stroke)};stroke-width:{path.width:g}"
        if path.dash != "solid":
            style += ";stroke-dasharray:" + " ".join(map(str, DASHES[path.dash]))
    if path.opacity < 1:
        kinds = ("fill", "stroke")
        style += "".join(f";{kind}-opacity:{path.opacity:.3f}" for kind in kinds)
    motion = ""
    if moving := path.movement:
        tenths = np.round(np.array(moving.frames, dtype=complex).view(float) * 10).astype(int)
        loop = {"period": moving.period, "harmonic": moving.harmonic, "end": end}
        motion = f" data-motion='{json.dumps(loop | {'tenths': tenths.tolist()})}'"
    return f'<path d="{data}" style="{style}"{motion}/>'


def _svg_text(text: Text) -> str:
    spans, drop = "", 0.0
    for part, level in _text.runs(text.text):
        wanted = _text.SCRIPT_DROP[level] * text.size
        if level or drop:
            size = text.size * (_text.SCRIPT_SCALE if level else 1)
            spans += (
                f'<tspan dy="{wanted - drop:.1f}" font-size="{size:.1f}">{escape(part)}</tspan>'
            )
        else:
            spans += escape(part)
        drop = wanted
    x, y = text.at.real, text.at.imag
    turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if text.upward else ""
    weight = ";font-weight:600" if text.bold else ""
    return (
        f'<text x="{x:.1f}" y="{y + 0.35 * text.size:.1f}" font-size="{text.size:.1f}"'
        f' text-anchor="{text.align}" style="fill:{_color(text.color)}{weight}"{turn}>'
        f"{spans}</text>"
    )


def _image(image: Image) -> str:
    box = image.box
    clip = ' style="clip-path:ellipse(50% 50%)"' if image.disc else ""
    return (
        f'<image x="{box.left:.1f}" y="{box.top:.1f}" width="{box.width:.1f}"'
        f' height="{box.height:.1f}" preserveAspectRatio="none"{clip}'
        f' href="data:image/png;base64,{base64.b64encode(png(image.rgba)).decode()}"/>'
    )


def _stays_in(shape: Shape, box: Box) -> bool:
    if not isinstance(shape, Path) or shape.movement:
        return False
    return bool((box.inset(shape.width / 2).holds(shape.points) | np.isnan(shape.points)).all())


def _markup(layer: Layer) -> str:
    if layer.svg is None:
        layer.svg = "".join(
            _path(s) if isinstance(s, Path) else _svg_text(s) if isinstance(s, Text) else _image(s)
            for s in layer.shapes
        )
        # Each clip costs the browser time in every frame, even where nothing changes.
        if (box := layer.clip) and not all(_stays_in(shape, box) for shape in layer.shapes):
            x, y, w, h = box.left - 1, box.top - 1, box.width + 2, box.height + 2
            where = f'x="{x}" y="{y}" width="{w}" height="{h}" viewBox="{x} {y} {w} {h}"'
            layer.svg = f"<svg {where}>{layer.svg}</svg>"
    return layer.svg


def _backdrop(stacks: list[list[Layer]]) -> list[int]:
    """The indices of each panel's frame, its grid or other heavy layers, and all under those.

    They seldom change, so the browser keeps them apart from the rest. Panels do not overlap, so
    that leaves the order of painting as it is.
    """
    indices: list[int] = []
    start = 0
    for stack in stacks:
        marks = map(_markup, stack[1:-1])
        weights = [0 if "data-motion" in markup else len(markup) for markup in marks]
        heavy = max(_LIGHT_LENGTH, max(weights, default=0) / 2)
        last = max((k for k, weight in enumerate(weights, 1) if weight >= heavy), default=0)
        indices += range(start, start + last + 1)
        start += len(stack)
    return indices


@lru_cache(maxsize=256)
def _html(text: str) -> str:
    forms = {-1: "<sub>{}</sub>", 0: "{}", 1: "<sup>{}</sup>"}
    return "".join(forms[level].format(escape(part)) for part, level in _text.runs(text))


def _readout(readout: Readout) -> str:
    color = _color("muted" if readout.color == "ink" else readout.color)
    return f'<dt style="color:{color}">{_html(readout.label)}</dt><dd>{_html(readout.text)}</dd>'


def paint(picture: Picture) -> dict[str, Any]:
    """Describe a picture for `canvas.js`. The canvas sends only the list entries that change."""
    scene = picture.scene
    handles, panels = [], []
    for panel in scene.panels:
        view = picture.views[panel.name]
        panels.append({"name": panel.name, "box": list(view.box), "zoomable": panel.zoomable})
        for handle in panel.handles:
            pixel, away = handle._place(view)
            handles.append(
                {
                    "id": [panel.name, handle.name, handle.index],
                    "at": [round(pixel.real, 1), round(pixel.imag, 1)],
                    "away": away,
                    "color": _color(handle.color),
                    "label": _text.plain(handle.label) or handle.name.replace("_", " "),
                    "spoken": _text.plain(handle.spoken),
                    **handle.on._outline(view),
                }
            )
    titles = [_text.plain(panel.title) for panel in scene.panels if panel.title]
    return {
        "size": [picture.width, picture.height],
        "title": "; ".join(titles) or "Figure",
        "panels": panels,
        "layers": [_markup(layer) for layer in picture.layers],
        "backdrop": _backdrop(picture.stacks),
        "handles": handles,
        "readouts": [_readout(readout) for readout in scene.readouts],
        "note": _html(scene.note),
    }
