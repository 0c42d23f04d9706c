"""A still as an SVG file that needs no page around it."""

import re

from . import _text
from ._footer import footer
from ._layout import ROW_WIDTH, handle_marks, lay_out
from ._scene import Scene
from ._style import PALETTE
from ._svg import _markup

_MARGIN = 4
_STYLE = (
    "path{fill-rule:evenodd;stroke-linecap:round;stroke-linejoin:round}"
    'text{font-family:"Helvetica Neue",Arial,"Liberation Sans",sans-serif;white-space:pre;'
    "paint-order:stroke;stroke:var(--rf-paper);stroke-width:3px;stroke-linejoin:round}"
)


def svg_file(scene: Scene, width: int) -> str:
    """Paint a scene up to `width` pixels wide, with handles, readouts and note, on a white page."""
    picture = lay_out(scene, width - 2 * _MARGIN)
    width = min(width, round(max(picture.width, ROW_WIDTH)) + 2 * _MARGIN)
    room = width - 2 * _MARGIN
    words, bottom = footer(picture, room, lambda text: _text.width(text, _text.FONT))
    height = round(bottom) + 2 * _MARGIN
    drawn = "".join(map(_markup, [*picture.layers, handle_marks(picture)]))
    drawn = re.sub(r" data-motion='[^']*'", "", drawn)
    colors = "".join(f"--rf-{name}:{light};" for name, (light, _) in PALETTE.items())
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="{-_MARGIN} {-_MARGIN} {width} {height}" style="{colors}">'
        f'<style>{_STYLE}</style><g transform="translate({(room - picture.width) / 2})">{drawn}</g>'
        f"{_markup(words)}</svg>"
    )
