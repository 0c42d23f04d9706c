"""One reading of a six-port, and the construction that turns it into Γ."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from rfcourse import InputError
from rfcourse.geometry import Circle
from rfcourse.measure import ErrorEllipse, SixPort

from ..common import ComplexArray, RealArray
from .repeats import repeats

#: The ellipse that would hold 95% of the answers, if slopes told the whole story.
SIGMAS = 2.45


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
    out = np.hypot(errors.real / ellipse.major, errors.imag / ellipse.minor) / SIGMAS
    fair = np.searchsorted(weights.cumsum(), (np.arange(60) + 0.5) / 60)
    rms = float(np.sqrt(weights @ abs(errors) ** 2))
    inside, strays = weights[out <= 1].sum(), weights[out > 2].sum()
    stray = max(answers[fair][out[fair] > 2].tolist(), key=lambda z: abs(z - load), default=None)
    return Scatter(ellipse, answers[fair], rms, inside, strays, stray)


@dataclass
class Reading:
    """Four powers, and what follows from the `used` ones. What they do not fix is None or empty.

    `mirror` is a second load that reads the same, and `fold` the circle of all four q-points, if
    they share one. `best` is the least-squares answer, and `radical` the radical center.
    """

    powers: RealArray
    used: list[int]
    circles: dict[int, Circle] = field(default_factory=dict)
    axes: list[Circle] = field(default_factory=list)
    mirror: complex | None = None
    fold: Circle | None = None
    best: complex | None = None
    radical: complex | None = None
    scatter: Scatter | None = None

    def explanation(self, *, leaky: bool) -> str:
        """What the circles tell of the load. A `leaky` reference sees the reflected wave too."""
        count = len(self.circles)
        if self.fold is not None:
            shape = "line" if self.fold.is_line else "circle"
            return (
                f"The q-points share one {shape}. A load and its mirror image in that {shape} "
                "give the same four powers."
            )
        if count < 2:
            return (
                "One circle: every load on it gives this same reading."
                if count
                else "The reference alone draws no circle. Switch a detector on."
            )
        if count == 2:
            if self.mirror is None:
                return "These two circles do not cross, so they fix the load poorly."
            if abs(self.mirror) > 1:
                return (
                    "Two circles, two candidates. This mirror load has |Γ| > 1: it is not passive."
                )
            return (
                "Two circles, two candidates, and both are passive. A third detector must choose."
            )
        if self.best is None:
            return "No finite load gives these powers."
        if self.scatter:
            miss = "With noise the circles miss, but the dotted radical axes still meet."
            return f"{miss} {self.scatter.verdict()}"
        if leaky:
            return (
                "The reference sees some of the reflected wave, so the circles are off their "
                "q-points. They still meet on the load."
            )
        return "Three powers, three circles, one common point: the load, with its phase."


def read(
    six_port: SixPort, powers: RealArray, used: list[int], truth: complex | None, noise: float
) -> Reading:
    """Find the circles of the detectors `used`, and solve them unless `truth` is hidden."""
    reading = Reading(powers, used)
    with suppress(InputError):
        found = zip((3, 5, 6), six_port.circles(powers), strict=True)
        reading.circles = {k: c for k, c in found if k in used and c is not None}
        circles = list(reading.circles.values())
        if len(used) == 3 and not six_port.can_measure:
            reading.fold = six_port.q_circle()
        if truth is None:
            return reading
        if reading.fold is not None:
            reading.mirror = reading.fold.reflect(truth)
        elif len(circles) == 2:
            crossings = sorted(circles[0].intersections(circles[1]), key=lambda z: abs(z - truth))
            reading.mirror = crossings[1] if len(crossings) == 2 else None
        elif len(circles) == 3:
            center = complex(six_port.measure(powers, method="radical-center", warn=False))
            reading.best = reading.radical = center
            if noise:
                reading.best = complex(six_port.measure(powers, warn=False))
                reading.axes = [axis for axis in six_port.radical_axes(powers) if axis]
                reading.scatter = scatter(six_port, truth, noise)
    return reading
