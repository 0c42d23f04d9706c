"""Matrices written out in a panel."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import _format as fmt
from .._arrays import RealArray
from ._marks import Mark
from ._scene import Panel
from ._shapes import Layer, Path, Text, joined
from ._text import FONT
from ._viewport import Box, Viewport


@dataclass(eq=False)
class Tables(Mark):
    """Square matrices of one size that fill the panel. Each is (heading, matrix, decimals)."""

    tables: Sequence[tuple[str, RealArray, int]]

    def _draw(self, view: Viewport) -> Layer:
        box, count, n = view.box, len(self.tables), len(self.tables[0][1])

        def type_size(shape: tuple[int, int]) -> float:
            across, down = shape
            wide, tall = box.width / across / (3.1 * n + 2), box.height / down / (1.15 * n + 1.7)
            return min(FONT, wide, tall)

        across, down = max((count, 1), (1, count), key=type_size)
        size, width, height = type_size((across, down)), box.width / across, box.height / down
        step = complex(min((width - 2 * size) / n, 4 * size), min(height / (n + 1.5), 1.7 * size))
        layer = Layer()
        for k, (heading, matrix, decimals) in enumerate(self.tables):
            x, y = box.left + width * (k % across + 0.5), box.top + height * (k // across + 0.5)
            body = Box.around(complex(x, y + step.imag / 2), n * step.real / 2, n * step.imag / 2)
            bracket = np.array([4 + 1j * body.top, 1j * body.top, 1j * body.bottom])
            bracket = np.append(bracket, 4 + 1j * body.bottom)
            brackets = joined([body.left - 2 + bracket, body.right + 2 - bracket.conj()])
            layer.shapes += [
                Text(complex(x, body.top - 0.65 * step.imag), heading, size=size, bold=True),
                Path(brackets, "ink", 1.2),
            ]
            for i, numbers in enumerate(matrix.tolist()):
                for j, number in enumerate(numbers):
                    right = body.left + (j + 0.5) * step.real + 1.35 * size
                    at = complex(right, body.top + (i + 0.5) * step.imag)
                    color = "ink" if i == j else "purple"
                    layer.shapes.append(Text(at, fmt.number(number, decimals), color, size, "end"))
        return layer


def matrix_panel(
    name: str,
    matrices: Sequence[tuple[str, RealArray, int]],
    *,
    title: str = "",
    aspect: float = 1.0,
    row: int = 0,
) -> Panel:
    """A panel of real square `matrices` of one size. Each is (heading, matrix, decimals)."""
    marks = [Tables(matrices)]
    return Panel(name, marks, 0, 1 + 1j, title=title, aspect=aspect, row=row, zoomable=False)
