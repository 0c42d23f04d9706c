"""From a scene to a picture: panels get their boxes, marks their pixels, labels their places."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import numpy as np

from ._axes import TITLE_HEIGHT, frame, inner_box
from ._labels import place
from ._scene import Panel, Scene
from ._shapes import Image, Layer, Shape, Text, markers
from ._viewport import Box, Viewport

#: The width of a still, and the range within which a live picture follows its container.
STILL_WIDTH, LEAST_WIDTH, MOST_WIDTH = 860.0, 280.0, 980.0
#: Under this width, panels that stood side by side are stacked. `fit` in canvas.js knows it too.
ROW_WIDTH = 540.0
_ROOMY_WIDTH = 640.0
#: A wide drawing such as a circuit cannot be stacked. Under this width it shrinks, type and all.
_DRAWING_WIDTH = 480.0
_GUTTER = 10.0

Window = tuple[complex, complex]
Column = list[Panel]


@dataclass(eq=False)
class Picture:
    """A scene in pixels, ready for either painter."""

    scene: Scene
    width: float
    height: float
    #: Each panel's layers, from its frame at the bottom to its labels at the top.
    stacks: list[list[Layer]]
    views: dict[str, Viewport]

    @property
    def layers(self) -> list[Layer]:
        return [layer for stack in self.stacks for layer in stack]


def _aspect(panel: Panel) -> float:
    span = panel.high - panel.low
    return panel.aspect or (span.real / span.imag if panel.equal else 1.4)


def _share(column: Column) -> float:
    return 1 / sum(1 / _aspect(panel) for panel in column)


def _rows(panels: list[Panel]) -> list[list[Column]]:
    grouped: dict[int, dict[object, Column]] = {}
    for panel in sorted(panels, key=lambda panel: panel.row):
        column = panel.name if panel.column is None else panel.column
        grouped.setdefault(panel.row, {}).setdefault(column, []).append(panel)
    return [list(row.values()) for row in grouped.values()]


def _wrapped(row: list[Column], width: float) -> list[list[Column]]:
    """Break a row into lines, on which each column is as wide as it is in a roomy picture."""
    unit = _ROOMY_WIDTH / sum(map(_share, row))
    lines: list[list[Column]] = []
    for column in row:
        if lines and unit * sum(map(_share, [*lines[-1], column])) <= width:
            lines[-1].append(column)
        else:
            lines.append([column])
    return lines


def _cells(panels: list[Panel], width: float) -> tuple[dict[str, Box], float, float]:
    """Share out the width: a row's columns have one height, and widths to suit their aspects."""
    rows = _rows(panels)
    tallest = max(0.5 * width, 380) if len(rows) == 1 else max(0.42 * width, 300)
    lowest_plot = 150
    if width < ROW_WIDTH:
        rows = [line for row in rows for line in _wrapped(row, width)]
        # Two stacked panels should be in view together: one is dragged and the other watched.
        tallest, lowest_plot = min(tallest, 340) if len(rows) > 1 else tallest, 190
    aspects = [list(map(_share, row)) for row in rows]
    width = min(width, max(tallest * sum(row) + _GUTTER * (len(row) - 1) for row in aspects))
    cells, top = {}, 0.0
    for row, shares in zip(rows, aspects, strict=True):
        unit = (width - _GUTTER * (len(row) - 1)) / sum(shares)
        least = max(sum(lowest_plot if panel.axes else 50 for panel in stack) for stack in row)
        height = max(min(unit, tallest), least)
        height += TITLE_HEIGHT * any(stack[0].title for stack in row)
        left = 0.0
        for stack, share in zip(row, shares, strict=True):
            y, right = top, left + unit * share
            for panel in stack:
                bottom = y + height * share / _aspect(panel)
                cells[panel.name] = Box(round(left), round(y), round(right), round(bottom))
                y = bottom
            left = right + _GUTTER
        top += height + _GUTTER
    return cells, round(width), round(max(top - _GUTTER, 1))


def size_at(scene: Scene, width: float) -> tuple[float, float]:
    """The width and height that `lay_out` would give, found without drawing anything."""
    return _cells(list(scene.panels), width)[1:] if scene.panels else (width, 1)


def _viewport(panel: Panel, cell: Box, window: Window) -> Viewport:
    box = inner_box(cell, bool(panel.title), panel.axes)
    low, high = complex(window[0]), complex(window[1])
    middle, span = (low + high) / 2, high - low
    # An axis with no extent, as for a single frequency, is opened up around its value.
    x, y = (
        extent if extent > 1e-12 * abs(at) else abs(at) * 0.1 or 1.0
        for extent, at in ((span.real, middle.real), (span.imag, middle.imag))
    )
    if panel.equal:
        per_pixel = max(x / box.width, y / box.height)
        x, y = per_pixel * box.width, per_pixel * box.height
    return Viewport(box, middle - complex(x, y) / 2, middle + complex(x, y) / 2)


@lru_cache(maxsize=16)
def _labels(layers: tuple[Layer, ...], box: Box) -> Layer:
    return Layer([*place(list(layers), box.inset(2))])


def _is_wide_drawing(panel: Panel, scene: Scene) -> bool:
    alone = all(other is panel or other.row != panel.row for other in scene.panels)
    return alone and not panel.axes and _aspect(panel) > 1.3


def _drawn(panel: Panel, view: Viewport) -> list[Layer]:
    layers = [mark._layer(view) for mark in panel.marks]
    return [*layers, _labels(tuple(layers), view.box)]


def _scaled_box(box: Box, factor: float) -> Box:
    return Box(*(side * factor for side in box))


def _scaled_shape(shape: Shape, factor: float) -> Shape:
    if isinstance(shape, Text):
        return replace(shape, at=shape.at * factor, size=shape.size * factor)
    if isinstance(shape, Image):
        return replace(shape, box=_scaled_box(shape.box, factor))
    movement = shape.movement and replace(
        shape.movement, frames=[points * factor for points in shape.movement.frames]
    )
    return replace(
        shape, points=shape.points * factor, width=shape.width * factor, movement=movement
    )


def _shrunk(panel: Panel, view: Viewport, factor: float) -> list[Layer]:
    """Draw a panel with more room than it has, and scale that down into its view."""
    larger = Viewport(_scaled_box(view.box, 1 / factor), view.low, view.high)
    return [
        Layer([_scaled_shape(s, factor) for s in layer.shapes], clip=layer.clip and view.box)
        for layer in _drawn(panel, larger)
    ]


def lay_out(
    scene: Scene, width: float = STILL_WIDTH, windows: Mapping[str, Window] | None = None
) -> Picture:
    """Lay a scene out at most `width` pixels wide. `windows` replace panels' own limits."""
    if not scene.panels:
        return Picture(scene, width, 1, [], {})
    factor = width / _DRAWING_WIDTH
    cells, width, height = _cells(list(scene.panels), width)
    stacks, views = [], {}
    for panel in scene.panels:
        cell = cells[panel.name]
        window = (windows or {}).get(panel.name, (panel.low, panel.high))
        view = views[panel.name] = _viewport(panel, cell, window)
        shrinks = factor < 1 and _is_wide_drawing(panel, scene)
        drawn = _shrunk(panel, view, factor) if shrinks else _drawn(panel, view)
        stacks.append([frame(view, cell, panel.title, panel.axes), *drawn])
    return Picture(scene, width, height, stacks, views)


def handle_marks(picture: Picture) -> Layer:
    """The handles as a still shows them. The live canvas draws its own."""
    shapes: list[Shape] = []
    for panel in picture.scene.panels:
        for handle in panel.handles:
            pixel, away = handle._place(picture.views[panel.name])
            halo = markers(np.array([pixel]), "circle", 12, handle.color, hollow=False)
            halo.stroke, halo.opacity = None, 0.2
            shapes += [halo, markers(np.array([pixel]), "circle", 5.5, handle.color, away)]
    return Layer(shapes)


def crowded(scene: Scene, width: float) -> list[str]:
    """Say which texts overlap at this width, and which leave the picture."""
    picture = lay_out(scene, width)
    texts = [shape for layer in picture.layers for shape in layer.shapes if isinstance(shape, Text)]
    boxes = [(text.text, text.box.inset(1)) for text in texts]
    pairs = combinations(boxes, 2)
    return [
        *(f"{a!r} overlaps {b!r}" for (a, box), (b, other) in pairs if box.overlap(other) > 6),
        *(
            f"{a!r} is cut off"
            for a, box in boxes
            if box.left < -2 or box.right > picture.width + 2
        ),
    ]
