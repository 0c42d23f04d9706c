"""A scene: what an explorer shows, with no word of how it is painted."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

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


@dataclass(frozen=True)
class Readout:
    """A number under the figure: `value` for Python, and `label` and `text` for the reader."""

    name: str
    label: str
    value: Any
    text: str
    color: str = "ink"


@dataclass(eq=False)
class Scene:
    """Panels, readouts, and a sentence or two that explain the present state."""

    panels: Sequence[Panel]
    readouts: Sequence[Readout] = ()
    note: str = ""

    @property
    def values(self) -> Mapping[str, Any]:
        return {readout.name: readout.value for readout in self.readouts}

    def panel(self, name: str) -> Panel:
        return {panel.name: panel for panel in self.panels}[name]
