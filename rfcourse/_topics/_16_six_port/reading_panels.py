"""Drawings of one reading of a six-port: its circles, a close-up of them, and its powers."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rfcourse.explore.authoring import (
    SMALL,
    Arrow,
    Axis,
    Curve,
    Dot,
    Label,
    Mark,
    Panel,
    Rectangle,
    Rim,
    fmt,
    plot,
    round_step,
)

from .reading import SIGMAS, Reading
from .reflectometer import DETECTORS

_BARS = {3: "blue", 4: "gold", 5: "green", 6: "purple"}


def construction(reading: Reading, *, labeled: bool) -> list[Mark]:
    """The circles, their radical axes and the error ellipse."""
    marks: list[Mark] = []
    if reading.axes:
        marks.append(Rim(reading.axes, "muted", width=1.3, dash="dotted"))
    for k, color, dash in DETECTORS:
        if k in reading.circles:
            rim = Rim(reading.circles[k], color, dash=dash, label_at=0.15)
            marks.append(replace(rim, label=f"circle {k}") if labeled else rim)
    if reading.scatter and reading.scatter.drawn:
        marks.append(Curve(reading.scatter.ellipse.points(41, sigmas=SIGMAS), "load", width=1.4))
    if reading.scatter and not (labeled and reading.scatter.as_predicted):
        marks.append(Dot(reading.scatter.answers, "ink" if labeled else "load", size=1.4))
        if labeled and reading.scatter.stray is not None:
            marks.append(Dot(reading.scatter.stray, label="strays", size=3))
    return marks


def close_up(reading: Reading, truth: complex, noise: float) -> Panel:
    """The construction round the load, magnified to suit the scatter."""
    half = 4.5 * noise
    if reading.scatter:
        half = max(half, min(3.2 * float(reading.scatter.ellipse.major), 1))
        others = np.array([*reading.scatter.answers, reading.best, reading.radical]) - truth
        reach = 1.2 * np.maximum(abs(others.real), abs(others.imag))
        half = float(reach.max(initial=half, where=reach < 0.8))
    marks = [*construction(reading, labeled=False), Dot(truth, "load", size=5)]
    for at, sign in ((reading.radical, "□"), (reading.best, "◆")):
        if at is not None:  # The readouts carry the key, which here would lie across the circles.
            away = max(abs((at - truth).real), abs((at - truth).imag)) > half
            dot = Dot(at, label=sign if away else "", shape="diamond", size=5)
            marks.append(dot if sign == "◆" else replace(dot, shape="square", size=4, hollow=True))
    bar, start = round_step(half / 3), truth - half * (0.9 + 0.88j)
    marks += [
        Arrow(start, start + bar, "ink", width=1.2, both=True),
        Label(start + bar, fmt.short(bar), side="e", size=SMALL, fixed=True),
    ]
    corner = half * (1 + 1j)
    return Panel(
        "close_up",
        marks,
        truth - corner,
        truth + corner,
        title="Close-up of the load",
        aspect=1 / (1 / 0.64 - 1 / 1.6),
        column=1,
    )


def power_bars(reading: Reading, q: Sequence[complex], *, stacked: bool) -> Panel:
    """The four powers, on a scale that holds any passive load's. It is lower if `stacked`."""
    most = max((min(max(map(abs, q)), 1e3) + 1) ** 2, float(reading.powers.max()) / 1.15)
    marks: list[Mark] = []
    for (k, color), power in zip(_BARS.items(), reading.powers.tolist(), strict=True):
        if k == 4 or k in reading.used:
            marks.append(Rectangle(k - 0.3, complex(k + 0.3, power), color, opacity=0.4))
            marks.append(Label(complex(k, power), fmt.number(power), color, side="n", fixed=True))
        else:
            marks.append(Label(k, "off", "muted", side="n", fixed=True))
    return plot(
        "powers",
        marks,
        x=(2.4, 6.6),
        y=(0, most * (1.5 if stacked else 1.25)),
        x_axis=Axis("", tuple((k, f"P_{{{k}}}") for k in _BARS)),
        y_axis="relative power",
        title="Detectors (P_{4}: reference)",
        aspect=1.6 if stacked else 0.64,
        column=1,
    )
