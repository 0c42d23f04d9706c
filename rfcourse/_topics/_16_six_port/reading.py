"""One reading of a six-port, and the construction that turns it into Γ."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from rfcourse.explore.authoring import (
    SMALL,
    Arrow,
    Curve,
    Dot,
    Label,
    Mark,
    Panel,
    Rim,
    fmt,
    round_step,
)
from rfcourse.geometry import Circle
from rfcourse.measure import ErrorEllipse, SixPort

from ..common import ComplexArray, RealArray
from .reflectometer import DETECTORS
from .repeats import repeats

#: The ellipse that would hold 95% of the answers, if slopes told the whole story.
_SIGMAS = 2.45


@dataclass(frozen=True)
class Scatter:
    """Where repeated least-squares answers fall, beside the `ellipse` that slopes predict.

    `answers` is a fair sample of them. `inside` is the share within the ellipse as drawn, and
    `strays` the share that are more than twice as far out. `stray` is the farthest such answer in
    the sample, if it holds one.
    """

    ellipse: ErrorEllipse
    answers: ComplexArray
    rms: float
    inside: float
    strays: float
    stray: complex | None

    @property
    def drawn(self) -> bool:
        return bool(self.ellipse.major < 100)

    @property
    def as_predicted(self) -> bool:
        return abs(self.inside - 0.95) < 0.025 and abs(self.rms / float(self.ellipse.rms) - 1) < 0.1

    def verdict(self) -> str:
        """A sentence or two on how far the ellipse can be trusted."""
        if not self.drawn:
            return "The circles run side by side here, so the error ellipse has no end."
        if self.as_predicted:
            return "The ellipse holds about 95% of repeated least-squares answers (small dots)."
        held = f"about {self.inside:.0%} of repeated least-squares answers (small dots)"
        if self.rms > 1.1 * self.ellipse.rms and self.strays:
            if self.stray is None:
                return f"The ellipse holds {held}. Misses too rare to plot raise the rms error."
            share = f"About {self.strays:.0%}" if self.strays > 0.015 else "A few"
            return f"The ellipse holds {held}. {share} land far off, and raise the rms error."
        return f"The ellipse is only a rough guide here. It holds {held}."


@lru_cache(maxsize=8)
def scatter(six_port: SixPort, load: complex, noise: float) -> Scatter:
    """Measure the load many times over."""
    ellipse = six_port.error_ellipse(load, noise=noise)
    (answers,), weights = repeats(six_port, np.array([load]), noise, 900)
    errors = (answers - load) * np.exp(-1j * ellipse.angle)
    out = np.hypot(errors.real / ellipse.major, errors.imag / ellipse.minor) / _SIGMAS
    fair = np.searchsorted(weights.cumsum(), (np.arange(60) + 0.5) / 60)
    rms = float(np.sqrt(weights @ abs(errors) ** 2))
    inside, strays = weights[out <= 1].sum(), weights[out > 2].sum()
    stray = max(answers[fair][out[fair] > 2].tolist(), key=lambda z: abs(z - load), default=None)
    return Scatter(ellipse, answers[fair], rms, inside, strays, stray)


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
    scatter: Scatter | None = None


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
        marks.append(Curve(reading.scatter.ellipse.points(41, sigmas=_SIGMAS), "load", width=1.4))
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
            dot = Dot(at, label=sign * away, shape="diamond", size=5)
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
