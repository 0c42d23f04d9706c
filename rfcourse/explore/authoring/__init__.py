"""Everything needed to write an explorer or to draw a scene: see "Writing explorers".

Points are complex numbers. `fmt` writes numbers, and `schematic` has the parts of block diagrams.
"""

from ... import _format as fmt
from ..._arrays import as_complex, as_positive, as_real
from ..._files import replace_file
from ...drawing import (
    SERIES,
    SMALL,
    Area,
    Arrow,
    Axis,
    Caption,
    Curve,
    Disc,
    Dot,
    Ground,
    Guide,
    Handle,
    Label,
    Mark,
    Motion,
    Panel,
    Part,
    Port,
    Raster,
    Readout,
    Rectangle,
    Region,
    Rim,
    Scene,
    Track,
    arc,
    matrix_panel,
    plot,
    reach_for,
    round_step,
    schematic,
    segment,
    smith_chart,
)
from .._actions import Button, Menu, Upload
from .._base import Explorer
from .._checks import check_explorer
from .._fresh_file import write_fresh
from .._parameters import Choice, Complex, Integer, Points, Real, Switch, Value, rounded

__all__ = [
    "SERIES", "SMALL", "Area", "Arrow", "Axis", "Button", "Caption", "Choice", "Complex", "Curve",
    "Disc", "Dot", "Explorer", "Ground", "Guide", "Handle", "Integer", "Label", "Mark", "Menu",
    "Motion", "Panel", "Part", "Points", "Port", "Raster", "Readout", "Real", "Rectangle", "Region",
    "Rim", "Scene", "Switch", "Track", "Upload", "Value", "arc", "as_complex", "as_positive",
    "as_real", "check_explorer", "fmt", "matrix_panel", "plot", "reach_for", "replace_file",
    "round_step", "rounded", "schematic", "segment", "smith_chart", "write_fresh",
]  # fmt: skip
