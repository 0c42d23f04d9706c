"""One reading of a six-port, and the construction that turns it into Γ."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..._arrays import RealArray
from ...drawing._axes import round_step
from ...geometry import Circle
from ...measure import ErrorEllipse
from .._kit import SMALL, Arrow, Caption, Curve, Dot, Label, Mark, Panel, Rim, fmt
from ._reflectometer import DETECTORS


@dataclass
class Reading:
    """Four powers, and what follows from them. Whatever they do not fix is None or empty."""

    powers: RealArray
    circles: dict[int, Circle] = field(default_factory=dict)
    axes: list[Circle] = field(default_factory=list)
    candidates: Sequence[complex] = ()
    fold: Circle | None = None
    best: complex | None = None
    radical: complex | None = None
    ellipse: ErrorEllipse | None = None


def construction(reading: Reading, *, labeled: bool) -> list[Mark]:
    """The circles, their radical axes and the error ellipse."""
    marks: list[Mark] = []
    if reading.axes:
        marks.append(Rim(reading.axes, "muted", width=1.3, dash="dotted"))
    for k, color, dash in DETECTORS:
        if k in reading.circles:
            rim = Rim(reading.circles[k], color, dash=dash, label_at=0.15)
            marks.append(replace(rim, label=f"circle {k}") if labeled else rim)
    if reading.ellipse is not None and reading.ellipse.major < 100:
        marks.append(Curve(reading.ellipse.points(41, sigmas=2.45), "load", width=1.4))
    return marks


def close_up(reading: Reading, truth: complex, noise: float) -> Panel:
    """The construction round the load, magnified to suit the noise."""
    major = reading.ellipse.major if reading.ellipse else 0
    half = max(min(3.2 * major, 1), 4.5 * noise, 1e-4)
    marks = [*construction(reading, labeled=False), Dot(truth, "load", size=5)]
    if reading.best is not None:
        marks += [
            Dot(reading.radical, "ink", shape="square", hollow=True),
            Dot(reading.best, "ink", shape="diamond"),
            Caption("◆ least squares\n□ radical center"),
        ]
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
