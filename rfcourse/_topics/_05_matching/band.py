"""A matching network's return loss against frequency, and the band in which it is good."""

from typing import Any

import numpy as np

from rfcourse.explore.authoring import (
    SMALL,
    Axis,
    Curve,
    Guide,
    Handle,
    Label,
    Mark,
    Panel,
    Rectangle,
    fmt,
    plot,
    segment,
)
from rfcourse.networks import return_loss_db

_DEEPEST_DB = 40


def band_of(f: Any, size: Any, f0: float, limit_db: float) -> tuple[float, float] | None:
    """The frequencies to either side of `f0` at which return loss first falls to `limit_db`."""
    middle, limit = int(np.argmin(abs(f - f0))), 10 ** (-limit_db / 20)
    if size[middle] > limit:
        return None
    edges = []
    for way in (-1, 1):
        side, along = size[middle::way], f[middle::way]
        k = int(np.argmax(side > limit))
        edges.append(
            np.interp(limit, side[k - 1 : k + 1], along[k - 1 : k + 1]) if k else along[-1]
        )
    return float(edges[0]), float(edges[1])


def return_loss_plot(
    f: Any, f0: float, bare: Any, size: Any, limit_db: float, *, tunable: bool
) -> Panel:
    """Plot the reflections of the `bare` load and, unless `size` is None, of load and parts."""
    unit, letter = fmt.prefix(f0)
    x, now = f / unit, f0 / unit
    curves: list[tuple[str, Any, dict[str, Any]]] = [
        ("load alone", bare, {"color": "load", "width": 1.6, "dash": "dashed"}),
        ("with parts", size, {"color": "input"}),
    ]
    if size is None:
        curves.pop()
    losses = [np.clip(return_loss_db(gamma), -_DEEPEST_DB, _DEEPEST_DB) for _, gamma, _ in curves]
    least = min(0, np.min(losses))
    key_height = 0.2 * (_DEEPEST_DB - least)

    marks: list[Mark] = []
    if band := band_of(f, abs(curves[-1][1]), f0, limit_db):
        low, high = (edge / unit for edge in band)
        marks.append(Rectangle(low, high + 1j * _DEEPEST_DB, "good", opacity=0.12, edge=False))
    marks.append(Guide(y=limit_db, color="good", width=1, label=f"{limit_db:g} dB"))
    # The curves often cross or run together, where a label beside them could mean either.
    for k, ((name, _, look), loss) in enumerate(zip(curves, losses, strict=True)):
        sample = x[0] + np.ptp(x) * (0.49 * k + np.array([0.03, 0.11]))
        sample = sample + 1j * (_DEEPEST_DB + 0.55 * key_height)
        marks += [
            Curve(x + 1j * loss, **look),
            Curve(sample, **look),
            Label(sample[1], name, look["color"], side="e", size=SMALL, fixed=True),
        ]
    if tunable and x[-1] > x[0]:
        level = 0.8j * _DEEPEST_DB
        marks += [
            Curve([now + 1j * least, now + 1j * _DEEPEST_DB], "muted", width=1.2, dash="dashed"),
            Handle(
                "f",
                now + level,
                "f",
                spoken=fmt.engineering(f0, "hertz", 4),
                color="source",
                on=segment(x[0] + level, x[-1] + level, (f[0], f[-1]), f0),
                side="e",
            ),
        ]
    ends = {_DEEPEST_DB: "≥", -_DEEPEST_DB: "≤"}
    levels = range(_DEEPEST_DB, int(least) - 1, -10 if least > -15 else -20)
    ticks = tuple((level, ends.get(level, "") + fmt.number(level, 0)) for level in levels)
    return plot(
        "return_loss",
        marks,
        x=(x[0], x[-1]),
        y=(least, _DEEPEST_DB + key_height),
        x_axis=f"frequency ({letter}Hz)",
        y_axis=Axis("return loss (dB)", ticks),
        aspect=1.75,
    )
