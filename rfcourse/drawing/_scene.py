"""A scene: what an explorer shows, with no word of how it is painted."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from .._format import number, rectangular
from ._handles import Handle
from ._marks import Mark


@dataclass(frozen=True)
class Axis:
    """A labeled axis. `ticks` may fix the ticks: their values, or (value, text) pairs."""

    label: str
    ticks: tuple[Any, ...] | None = None


@dataclass(eq=False)
class Panel:
    """One pane of a scene, showing at least the data from corner `low` to corner `high`.

    With `axes` it has a frame and ticks. With `equal`, x and y share one scale. `aspect` is the
    width over the height that it would like, by default its data's if `equal`, else 1.4.
    Panels fill each `row` from the left, and those that share a `column` there are stacked.
    """

    name: str
    marks: Sequence[Mark]
    low: complex
    high: complex
    _: KW_ONLY
    title: str = ""
    axes: tuple[Axis, Axis] | None = None
    equal: bool = True
    aspect: float | None = None
    row: int = 0
    column: int | None = None
    zoomable: bool = True

    @property
    def handles(self) -> list[Handle]:
        """The marks that can be dragged."""
        return [mark for mark in self.marks if isinstance(mark, Handle)]


def plot(
    name: str,
    marks: Sequence[Mark],
    *,
    x: tuple[float, float],
    y: tuple[float, float],
    x_axis: str | Axis,
    y_axis: str | Axis,
    title: str = "",
    equal: bool = False,
    aspect: float | None = None,
    row: int = 0,
    column: int | None = None,
) -> Panel:
    """A panel with axes. Its marks' points are `x + 1j * y`."""
    across, up = (axis if isinstance(axis, Axis) else Axis(axis) for axis in (x_axis, y_axis))
    return Panel(
        name,
        marks,
        complex(x[0], y[0]),
        complex(x[1], y[1]),
        title=title,
        axes=(across, up),
        equal=equal,
        aspect=aspect,
        row=row,
        column=column,
    )


def _written(value: Any) -> str:
    if isinstance(value, complex):
        return rectangular(value, 3)
    return number(value, 3) if isinstance(value, float) else str(value)


class Readout:
    """A number under the figure: `value` for Python, and `label` and `text` for the reader.

    `text` may be a function of the value, such as `fmt.polar`; without it a number gets three
    decimals. One with neither a value nor words is blank: it shows, as a dash, only where a
    lesson asks for it by `name`.
    """

    def __init__(
        self,
        name: str,
        label: str,
        value: Any = None,
        text: str | Callable[[Any], str] = _written,
        color: str = "ink",
    ) -> None:
        self._blank = value is None and callable(text)
        if self._blank:
            value, text = math.nan, "—"
        self.name, self.label, self.value, self.color = name, label, value, color
        self.text = text(value) if callable(text) else text

    def __repr__(self) -> str:
        return f"<Readout {self.name}: {self.text}>"


@dataclass(eq=False)
class Scene:
    """Panels, readouts, and a sentence or two that explain the present state.

    As a cell's last line it shows as a still picture.
    """

    panels: Sequence[Panel]
    readouts: Sequence[Readout] = ()
    note: str = ""

    @property
    def values(self) -> Mapping[str, Any]:
        """The readouts' values, by name."""
        return {readout.name: readout.value for readout in self.readouts}

    def panel(self, name: str) -> Panel:
        """Return the panel called `name`."""
        return {panel.name: panel for panel in self.panels}[name]

    def png(self, width: float | None = None) -> bytes:
        """Return the picture as a PNG file's bytes, laid out for `width` pixels (860)."""
        from ._still import STILL_WIDTH, figure

        return figure(self, width or STILL_WIDTH)._repr_png_()

    def _repr_png_(self) -> bytes:
        return self.png()

    def __repr__(self) -> str:
        return f"<Scene: {', '.join(panel.name for panel in self.panels)}>"
