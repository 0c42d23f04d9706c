"""The Smith chart's grid as an uncalibrated six-port reads it, and as its power ratios draw it."""

import math
from functools import lru_cache

import numpy as np

from rfcourse.explore.authoring import Curve, Dot, Mark, Panel, plot
from rfcourse.geometry import Mobius
from rfcourse.measure import transformed_chart

from ..common import ComplexArray
from .simulation import Instrument, reported


def _grid() -> ComplexArray:
    """Impedances along curves of constant r and x, one curve to a row. The first is the rim."""
    outward = np.tan(np.linspace(0, math.pi / 2 - 1e-4, 61))
    across = 1j * np.tan(np.linspace(1e-4 - math.pi / 2, math.pi / 2 - 1e-4, 61))
    resistances = [r + (1 + r) * across for r in (0, 0.2, 0.5, 1, 2, 5)]
    reactances = [1j * x + max(abs(x), 1) * outward for x in (0, 0.5, -0.5, 1, -1, 2, -2)]
    return np.array(resistances + reactances)


def _grid_marks(points: ComplexArray, rim_label: str = "") -> list[Mark]:
    inner = np.pad(points[1:], ((0, 0), (0, 1)), constant_values=np.nan).ravel()
    return [Curve(inner, "input", width=1, opacity=0.8), Curve(points[0], "input", label=rim_label)]


@lru_cache(maxsize=8)
def bent_grid(built: Instrument) -> list[Mark]:
    """The grid as it is read by trusting the design."""
    return _grid_marks(reported(built.design, built.actual, np.asarray(Mobius.smith()(_grid()))))


@lru_cache(maxsize=8)
def _transformed_grid(built: Instrument) -> tuple[list[Mark], float]:
    """The grid in the plane p3 + j·p5, and the size of a square that holds it."""
    actual = built.actual
    flat = transformed_chart(actual, _grid()) @ np.array([1, 1j, 0])
    # The fold runs through q3, q5 and q4. Its image is the edge that no load's spot can pass.
    q, t = actual.q_points[:2], np.linspace(-3, 4, 141)
    weights = np.column_stack([1 - t, t]) / (1 - built.leakage * q)
    powers = actual.powers(weights @ q / weights.sum(axis=1))
    edge = (powers[:, 0] + 1j * powers[:, 2]) / powers[:, 1]
    marks = _grid_marks(flat, "r = 0")
    marks.append(Curve(edge, "bad", dash="dashed", label="edge", label_at=0.1))
    for name, z in (("short", 0), ("match", 1), ("open", math.inf)):
        marks.append(Dot(complex(*transformed_chart(actual, z)[:2]), "muted", label=name, size=3))
    return marks, math.ceil(1.1 * max(flat.real.max(), flat.imag.max()))


def transformed_panel(built: Instrument, spot: complex) -> Panel:
    """The chart in power ratios, with a load's `spot` at p3 + j·p5."""
    grid, top = _transformed_grid(built)
    return plot(
        "transformed",
        [*grid, Dot(spot, "load", label="spot", shape="diamond", size=6)],
        x=(0, top),
        y=(0, top),
        x_axis="p_{3} = P_{3}/P_{4}",
        y_axis="p_{5} = P_{5}/P_{4}",
        title="The Smith chart in power ratios",
        aspect=1.0,
    )
