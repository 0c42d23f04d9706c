"""Everything that an explorer or a diagram is built from, in one import."""

from ... import _format as fmt
from ...drawing._handles import Area, Disc, Handle, Track, arc, segment
from ...drawing._marks import (
    Arrow,
    Caption,
    Curve,
    Dot,
    Guide,
    Label,
    Mark,
    Motion,
    Rectangle,
    Region,
    Rim,
)
from ...drawing._raster import Raster
from ...drawing._scene import Axis, Panel, Readout, Scene, plot
from ...drawing._smith import reach_for, smith_chart, smith_grid
from ...drawing._style import SERIES
from ...drawing._symbols import Ground, Part, Port
from ...drawing._text import SMALL
from .._base import Explorer
from .._controls import Button, Custom
from .._parameters import Choice, Complex, Integer, Points, Real, Switch, Value, replaced, rounded

__all__ = [
    "SERIES", "SMALL", "Area", "Arrow", "Axis", "Button", "Caption", "Choice", "Complex", "Curve",
    "Custom", "Disc", "Dot", "Explorer", "Ground", "Guide", "Handle", "Integer", "Label", "Mark",
    "Motion", "Panel", "Part", "Points", "Port", "Raster", "Readout", "Real", "Rectangle", "Region",
    "Rim", "Scene", "Switch", "Track", "Value", "arc", "fmt", "plot", "reach_for", "replaced",
    "rounded", "segment", "smith_chart", "smith_grid",
]  # fmt: skip
