"""The two-port explorer's plots: the sum of the echoes, and stability across a sweep."""

from functools import lru_cache

import numpy as np

from rfcourse.explore.authoring import (
    Arrow,
    Curve,
    Dot,
    Guide,
    Handle,
    Mark,
    Panel,
    Track,
    fmt,
    plot,
)

from .device import Sweep


def echoes(trip: complex, row: int) -> Panel:
    """The terms of 1 + ΓS·Γin + (ΓS·Γin)² + …, tip to tail."""
    marks: list[Mark] = []
    if abs(trip) < 100:
        corners = np.concatenate([[0], np.cumsum(trip ** np.arange(60))])
        marks.append(Curve(corners[1:][abs(corners[1:]) < 1e3], "reflected", width=1.2))
        marks.append(Arrow(0, 1, "source", label="first wave", side="s"))
        for n in (1, 2, 3, 4):
            if abs(trip) ** n > 0.08:
                label = "echoes" if n == 1 else ""
                marks.append(Arrow(corners[n], corners[n + 1], "reflected", width=1.6, label=label))
    if abs(trip) < 1:
        marks.append(Dot(1 / (1 - trip), "incident", label="sum", size=5))
    size = 3.2 if abs(trip) < 0.7 else 6.4
    return plot(
        "echoes",
        marks,
        x=(-0.1 * size, size),
        y=(-0.5 * size, 0.5 * size),
        x_axis="real part",
        y_axis="imaginary part",
        title="The waves that add up to a_{1}/b_{S}",
        equal=True,
        aspect=1.1,
        row=row,
    )


@lru_cache(maxsize=4)
def _mu_curve(sweep: Sweep) -> Curve:
    """Cached, since a measured sweep may be too long for its drawing to be reused otherwise."""
    return Curve(sweep.f / fmt.prefix(sweep.f.max())[0] + 1j * np.clip(sweep.mu, -1, 3))


def stability(sweep: Sweep, index: int, row: int) -> Panel:
    """μ against frequency, with a handle on the point at `index`."""
    curve = _mu_curve(sweep)
    points, f = np.asarray(curve.points), float(sweep.f[index])
    handle = Handle(
        "f",
        points[index],
        fmt.engineering(f, "Hz"),
        spoken=f"{fmt.engineering(f, 'Hz')}, mu {fmt.number(sweep.mu[index])}",
        color="teal",
        on=Track(points, sweep.f, f, discrete=True),
        side="se",
    )
    margin, cut_off = 0.04 * np.ptp(points.real), bool((points.imag != sweep.mu).any())
    return plot(
        "sweep",
        [Guide(y=1, label="μ = 1"), curve, handle],
        x=(points.real.min() - margin, points.real.max() + margin),
        y=(min(points.imag.min() - 0.1, 0), max(points.imag.max() + 0.2, 1.3)),
        x_axis=f"frequency ({fmt.prefix(sweep.f.max())[1]}Hz)",
        y_axis="stability factor μ" + (", cut off at −1 and 3" if cut_off else ""),
        title="Stability across the sweep",
        aspect=1.1,
        row=row,
    )
