"""The shifter's two paths compared: their outputs, lags, delays and match."""

import numpy as np

from rfcourse.explore.authoring import Arrow, Axis, Caption, Curve, Label, Mark, Panel, fmt, plot
from rfcourse.lines import Schiffman

from .board import MOST_TRIM_DEG, Board

_SWEEP = np.linspace(0, 2, 81)
#: The range of f/f0 in the close views, and their points.
VIEW = (0.3, 1.7)
CLOSE = np.linspace(*VIEW, 101)
FREQUENCY = "frequency f/f_{0}"
_UNIT_CIRCLE = Curve(np.exp(2j * np.pi * np.linspace(0, 1, 49)), "grid", width=1)


def phasors(x: float, section: float, reference: float) -> Panel:
    """The two outputs at `x` times f0, where the paths lag by these angles in degrees."""
    turns = np.exp(-1j * np.radians(np.linspace(section, reference, 25)))
    marks: list[Mark] = [
        _UNIT_CIRCLE,
        Curve(0.35 * turns, "green", width=1.6),
        Arrow(0, turns[0], "blue"),
        Arrow(0, turns[-1], "orange", dash="dashed"),
        Label(1.2 * turns[0], "2", "blue", bold=True),
        Label(1.2 * turns[-1], "4", "orange", bold=True),
        Label(-0.45 * turns[12], fmt.number(reference - section, 1, "°"), "green"),
    ]
    title = f"Outputs, {fmt.number(x)} f_{{0}}"
    return Panel("phasors", marks, -1.4 - 1.4j, 1.4 + 1.4j, title=title, zoomable=False)


def phase(design: Schiffman, x: float, *at_cursor: float) -> Panel:
    """Both lags against frequency, and the gap between the two `at_cursor`, at `x` times f0."""
    section, reference = design.phases_deg(_SWEEP)
    top = 2 * (180 + design.shift_deg + MOST_TRIM_DEG)
    marks = [
        Curve(_SWEEP + 1j * section, "blue", label="C-section", label_at=0.72, side="se"),
        Curve(
            (0j, 2 + 1j * reference[-1]),
            "orange",
            dash="dashed",
            label="reference",
            label_at=0.8,
            side="nw",
        ),
        Arrow(x + 1j * at_cursor[0], x + 1j * at_cursor[1], "green", both=True, width=1.5),
        Label(x + 1j * at_cursor[1], "Δφ", "green", side="nw"),
    ]
    lag_axis = Axis("phase lag (°)", tuple(range(0, 811, 90 if top < 650 else 180)))
    return plot(
        "phase",
        marks,
        x=(0, 2),
        y=(0, top),
        x_axis=FREQUENCY,
        y_axis=lag_axis,
        title="Lag of each path",
        aspect=1.15,
        row=1,
    )


def delay(design: Schiffman, f0: float) -> Panel:
    section, reference = (1e9 * delay for delay in design.delays(_SWEEP, f0))
    marks = [
        Curve(_SWEEP + 1j * section, "blue", label="C-section", label_at=0.2, side="se"),
        Curve(_SWEEP + 1j * reference, "orange", dash="dashed", label="reference", label_at=0.15),
    ]
    return plot(
        "delay",
        marks,
        x=(0, 2),
        y=(0, 1.3e9 / f0),
        x_axis=FREQUENCY,
        y_axis="group delay (ns)",
        title="Delay of each path",
        aspect=1.15,
        row=1,
    )


def match(design: Schiffman, made: Board) -> Panel:
    reflection = abs(design.pair.at(CLOSE).section("c-section")[:, 0, 0])
    marks: list[Mark] = [Curve(CLOSE + 1j * reflection, "bad")]
    if made.unknown:
        marks = [Caption("Unknown, since no strips give this ρ.", "muted")]
    elif design.speed_ratio == 1:
        cause = "Equal speeds" if made.coupled else "No coupling"
        marks.append(Caption(f"{cause}: no reflection.", "muted"))
    return plot(
        "match",
        marks,
        x=VIEW,
        y=(-0.01, max(0.4, 1.05 * reflection.max())),
        x_axis=FREQUENCY,
        y_axis="|S_{11}|",
        title="C-section's reflection",
        aspect=1.15,
        row=1,
    )
