"""A still as an SVG file that needs no page around it."""

import re

from . import _text
from ._layout import ROW_WIDTH, handle_marks, lay_out
from ._scene import Scene
from ._shapes import Layer, Shape, Text
from ._style import PALETTE
from ._svg import _markup

_MARGIN = 4
_PITCH = 20.0
_STYLE = (
    "path{fill-rule:evenodd;stroke-linecap:round;stroke-linejoin:round}"
    'text{font-family:"Helvetica Neue",Arial,"Liberation Sans",sans-serif;white-space:pre;'
    "paint-order:stroke;stroke:var(--rf-paper);stroke-width:3px;stroke-linejoin:round}"
)


def _footer(scene: Scene, top: float, width: float) -> tuple[Layer, float]:
    """The readouts and the note as lines under `top`, and the height of the whole."""
    shapes: list[Shape] = []
    x, y = width, top - 4
    for readout in scene.readouts:
        label = _text.width(readout.label, _text.FONT) + 7
        if x + label + _text.width(readout.text, _text.FONT) > width:
            x, y = 0, y + _PITCH
        color = "muted" if readout.color == "ink" else readout.color
        shapes.append(Text(complex(x, y), readout.label, color, align="start"))
        lines = _text.wrap(readout.text, _text.FONT, (width - label) * 0.98) or [""]
        for number, line in enumerate(lines):
            shapes.append(Text(complex(x + label, y + number * _PITCH), line, align="start"))
        y += _PITCH * (len(lines) - 1)
        x += label + _text.width(readout.text, _text.FONT) + 20
    for line in _text.wrap(scene.note, _text.FONT, width * 0.96):
        y += _PITCH
        shapes.append(Text(complex(0, y), line, align="start"))
    return Layer(shapes), y + _PITCH / 2 if shapes else top


def svg_file(scene: Scene, width: int) -> str:
    """Paint a scene up to `width` pixels wide, with handles, readouts and note, on a white page."""
    picture = lay_out(scene, width - 2 * _MARGIN)
    width = min(width, round(max(picture.width, ROW_WIDTH)) + 2 * _MARGIN)
    room = width - 2 * _MARGIN
    footer, bottom = _footer(scene, picture.height, room)
    height = round(bottom) + 2 * _MARGIN
    drawn = "".join(map(_markup, [*picture.layers, handle_marks(picture)]))
    drawn = re.sub(r" data-motion='[^']*'", "", drawn)
    colors = "".join(f"--rf-{name}:{light};" for name, (light, _) in PALETTE.items())
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="{-_MARGIN} {-_MARGIN} {width} {height}" style="{colors}">'
        f'<style>{_STYLE}</style><g transform="translate({(room - picture.width) / 2})">{drawn}</g>'
        f"{_markup(footer)}</svg>"
    )
