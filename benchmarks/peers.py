"""The figures that the explorers are timed against. This module runs in the notebook's kernel.

Each function returns a widget with one slider or handle. The three `plain_*` figures show what
`explore.smith_construction` shows, written as a user of that tool would write it.
"""

import io
from pathlib import Path

import anywidget
import ipywidgets
import numpy as np
from IPython.display import Image, display
from matplotlib.figure import Figure

_VALUES = (0.2, 0.5, 1, 2, 5)
_OUT = np.tan(np.linspace(0, np.pi / 2 - 1e-3, 60))
_BOTH = np.concatenate([-_OUT[::-1], _OUT])
_GRID = [r + 1j * _BOTH for r in (0, *_VALUES)]
_GRID += [_OUT + 1j * sign * x for x in _VALUES for sign in (1, -1)]
_PLANES = (
    (lambda z: z, (-1.2, 4.2), (-2.7, 2.7)),
    (lambda z: (z - 1) / (z + 1), *[(-1.2, 1.2)] * 2),
)


def _through(r):
    """The two curves through the load r + j, and the load."""
    return [r + 1j * _BOTH, _OUT + 1j, np.array([r + 1j])]


def _slider():
    return ipywidgets.FloatSlider(0.5, min=0, max=3, step=0.02, layout={"width": "600px"})


class Echo(anywidget.AnyWidget):
    """An empty round trip: a key or a drag sends a message, and the answer changes one word."""

    _esm = Path(__file__).with_name("echo.js").read_text(encoding="utf-8")

    def __init__(self):
        super().__init__()
        self.on_msg(lambda *_: self.send({}))


def _show(figure):
    """As the inline backend does, less its extra pass to trim the margins."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png")
    display(Image(buffer.getvalue()))


def interact_still(explorer, attribute, low, high):
    """The explorer's own matplotlib figure, redrawn by `interact`."""

    def draw(part):
        setattr(explorer, attribute, low + (high - low) * part / 3)
        _show(explorer.figure())

    return ipywidgets.interactive(draw, part=_slider())


def _plot(figure, r):
    moving = []
    for axes, (mapping, xlim, ylim) in zip(figure.subplots(1, 2), _PLANES, strict=True):
        axes.set(xlim=xlim, ylim=ylim, aspect="equal")
        for line in map(mapping, _GRID):
            axes.plot(line.real, line.imag, color="0.7", linewidth=0.8)
        for line, style in zip(map(mapping, _through(r)), "--o", strict=True):
            moving += axes.plot(line.real, line.imag, style)
    return moving


def plain_interact():
    def draw(r):
        figure = Figure(figsize=(8.6, 4.4))
        _plot(figure, r)
        _show(figure)

    return ipywidgets.interactive(draw, r=_slider())


def _moved(r):
    return [mapping(line) for mapping, *_ in _PLANES for line in _through(r)]


def plain_ipympl():
    from ipympl.backend_nbagg import Canvas, FigureManager

    canvas, slider = Canvas(Figure(figsize=(8.6, 4.4))), _slider()
    FigureManager(canvas, 1)
    moving = _plot(canvas.figure, slider.value)

    def move(change):
        for artist, line in zip(moving, _moved(change.new), strict=True):
            artist.set_data(line.real, line.imag)
        canvas.draw_idle()

    slider.observe(move, "value")
    return ipywidgets.VBox([slider, canvas])


def plain_bqplot():
    import bqplot

    slider, figures, moving = _slider(), [], []
    for mapping, xlim, ylim in _PLANES:
        x, y = (bqplot.LinearScale(min=low, max=high) for low, high in (xlim, ylim))
        marks = [
            bqplot.Lines(x=line.real, y=line.imag, scales={"x": x, "y": y})
            for line in map(mapping, _GRID + _through(slider.value))
        ]
        marks[-1].marker = "circle"
        moving += marks[-3:]
        axes = [bqplot.Axis(scale=x), bqplot.Axis(scale=y, orientation="vertical")]
        layout = {"width": "430px", "height": "430px"}
        figures.append(bqplot.Figure(marks=marks, axes=axes, layout=layout))
    figures[-1].add_class("last")

    def move(change):
        for mark, line in zip(moving, _moved(change.new), strict=True):
            with mark.hold_sync():
                mark.x, mark.y = line.real, line.imag

    slider.observe(move, "value")
    return ipywidgets.VBox([slider, ipywidgets.HBox(figures)])
