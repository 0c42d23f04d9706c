"""The drawing layer. Its public part is the Smith chart as matplotlib axes.

Scenes and their marks are public in `rfcourse.explore.authoring`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

# For the other packages alone.
# ruff: noqa: F401
from . import _schematic as schematic
from ._axes import round_step
from ._feed import Feed
from ._handles import Area, Disc, Handle, Track, arc, segment
from ._layout import (
    LEAST_WIDTH,
    MOST_WIDTH,
    ROW_WIDTH,
    STILL_WIDTH,
    Picture,
    Window,
    crowded,
    lay_out,
    size_at,
)
from ._marks import Arrow, Caption, Curve, Dot, Guide, Label, Mark, Motion, Rectangle, Region, Rim
from ._matrices import matrix_panel
from ._raster import Raster
from ._scene import Axis, Panel, Readout, Scene, plot
from ._smith import reach_for, smith_chart
from ._standalone import svg_file
from ._style import SERIES
from ._svg import paint, palette_css
from ._symbols import Ground, Part, Port
from ._text import SMALL, plain
from ._viewport import Viewport

if TYPE_CHECKING:
    from ._canvas import Canvas
    from ._smith_axes import smith_axes
    from ._still import figure

__all__ = ["smith_axes"]
#: These need matplotlib or Jupyter, and load when they are used.
_LATE = {
    "Canvas": "._canvas",
    "figure": "._still",
    "smith_axes": "._smith_axes",
}


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_LATE[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
