"""From a scene to a picture: panels get their boxes, marks their pixels, labels their places."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from ._axes import TITLE_HEIGHT, frame, inner_box
from ._labels import place
from ._scene import Panel, Scene
from ._shapes import Layer
from ._viewport import Box, Viewport

#: The width of a still, and the range within which a live picture follows its container.
STILL_WIDTH, LEAST_WIDTH, MOST_WIDTH = 860.0, 540.0, 980.0
_GUTTER = 10.0

Window = tuple[complex, complex]


@dataclass(eq=False)
class Picture:
    """A scene in pixels, ready for either painter."""

    scene: Scene
    width: float
    height: float
    layers: list[Layer]
    views: dict[str, Viewport]


def _aspect(panel: Panel) -> float:
    span = panel.high - panel.low
    return panel.aspect or (span.real / span.imag if panel.equal else 1.4)


def _cells(panels: list[Panel], width: float) -> tuple[dict[str, Box], float, float]:
    """Share out the width: a row's columns have one height, and widths to suit their aspects."""
    grouped: dict[int, dict[object, list[Panel]]] = {}
    for panel in sorted(panels, key=lambda panel: panel.row):
        column = panel.name if panel.column is None else panel.column
        grouped.setdefault(panel.row, {}).setdefault(column, []).append(panel)
    rows = [list(row.values()) for row in grouped.values()]
    aspects = [[1 / sum(1 / _aspect(panel) for panel in stack) for stack in row] for row in rows]
    tallest = max(0.5 * width, 380) if len(rows) == 1 else max(0.42 * width, 300)
    width = min(width, max(tallest * sum(row) + _GUTTER * (len(row) - 1) for row in aspects))
    cells, top = {}, 0.0
    for row, shares in zip(rows, aspects, strict=True):
        unit = (width - _GUTTER * (len(row) - 1)) / sum(shares)
        least = max(sum(150 if panel.axes else 50 for panel in stack) for stack in row)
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


def lay_out(
    scene: Scene, width: float = STILL_WIDTH, windows: Mapping[str, Window] | None = None
) -> Picture:
    """Lay a scene out at most `width` pixels wide. `windows` replace panels' own limits."""
    if not scene.panels:
        return Picture(scene, width, 1, [], {})
    cells, width, height = _cells(list(scene.panels), width)
    layers, views = [], {}
    for panel in scene.panels:
        cell = cells[panel.name]
        window = (windows or {}).get(panel.name, (panel.low, panel.high))
        view = views[panel.name] = _viewport(panel, cell, window)
        drawn = [frame(view, cell, panel.title, panel.axes)]
        drawn += [mark.layer(view) for mark in panel.marks]
        layers += [*drawn, _labels(tuple(drawn[1:]), view.box)]
    return Picture(scene, width, height, layers, views)
