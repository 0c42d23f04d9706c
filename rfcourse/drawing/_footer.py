"""A still's readouts and note. The live canvas sets its own as HTML."""

from collections.abc import Callable

from . import _text
from ._layout import Picture
from ._shapes import Layer, Shape, Text

_MARGIN, _PITCH = 8.0, 20.0


def footer(picture: Picture, width: float, measure: Callable[[str], float]) -> tuple[Layer, float]:
    """The lines under the panels, and the height of the whole. `measure` gives a text's width."""
    shapes: list[Shape] = []
    x, y = _MARGIN, picture.height + 16
    for readout in picture.scene.readouts:
        label = measure(readout.label) + 6
        whole = label + measure(readout.text)
        if x > _MARGIN and x + whole > width - _MARGIN:
            x, y = _MARGIN, y + _PITCH
        color = "muted" if readout.color == "ink" else readout.color
        shapes.append(Text(complex(x, y), readout.label, color, align="start"))
        lines = [readout.text]
        if whole > width - 2 * _MARGIN:
            lines = _text.wrap(readout.text, _text.FONT, (width - 2 * _MARGIN - label) * 0.96)
        for number, line in enumerate(lines):
            y += _PITCH * bool(number)
            shapes.append(Text(complex(x + label, y), line, align="start"))
        x += whole + 22
    y += _PITCH * bool(picture.scene.readouts)
    for line in _text.wrap(picture.scene.note, _text.FONT, (width - 2 * _MARGIN) * 0.96):
        shapes.append(Text(complex(_MARGIN, y), line, align="start"))
        y += _PITCH
    return Layer(shapes), y - _MARGIN
