"""What a victim hears of a steady sine, against frequency, with a cursor to read it by."""

import math
from typing import Any

import numpy as np

from rfcourse.explore.authoring import (
    Axis,
    Caption,
    Curve,
    Dot,
    Guide,
    Handle,
    Mark,
    Panel,
    Readout,
    fmt,
    plot,
    segment,
)
from rfcourse.lines import Multiconductor, Thevenin, WeakCoupling

from ..common import RealArray

#: The axis stays put as the length changes, except that a very short line gets the higher one.
LONG_HZ, SHORT_HZ = (2e6, 500e6), (20e6, 5e9)
_FLOOR_DB = -62
_TICKS = tuple(
    (math.log10(megahertz * 1e6), str(megahertz))
    for megahertz in (digit * 10**power for power in range(4) for digit in (1, 2, 5))
)


def _decibels(volts: Any) -> Any:
    return 20 * np.log10(np.maximum(abs(volts), 1e-15))


def spectrum(
    line: Multiconductor,
    length: float,
    ends: tuple[Thevenin, RealArray],
    victim: int,
    weak: WeakCoupling,
    cursor: float,
) -> tuple[Panel, list[Readout]]:
    """The panel "spectrum", and its readings at the frequency `cursor`."""
    null = 1 / (2 * weak.delay)
    low, high = LONG_HZ if 1.2 * null < LONG_HZ[1] else SHORT_HZ
    f = np.sort(np.r_[np.geomspace(low, high, 280), np.arange(null, high, null)])
    state = line.solve(np.append(f, cursor), length, *ends)
    levels = _decibels(np.array([state.v_near[:, victim], state.v_far[:, victim]]))
    x, at, span = np.log10(f), math.log10(cursor), (math.log10(low), math.log10(high))
    marks: list[Mark] = [Guide(x=at, dash="dotted")]
    readouts = [Readout("frequency", "f", cursor, fmt.engineering(cursor, "Hz"))]
    unseen = []
    for end, color, level, estimate, place in zip(
        ("near", "far"), ("blue", "green"), levels, weak.spectrum(f), (0.3, 0.45), strict=True
    ):
        name, read = f"{end} end", float(level[-1])
        marks += [
            Curve(x + 1j * level[:-1], color, label=name, label_at=place, side="nw"),
            Curve(x + 1j * _decibels(estimate), color, width=1.2, dash="dashed"),
            Dot(at + 1j * read, color),
        ]
        text = fmt.number(read if read > -200 else -math.inf, 1, "dB")
        readouts.append(Readout(f"{end}_db", f"{name} at f", read, text, color))
        if level[:-1].max() < _FLOOR_DB:
            unseen.append(name)
    if unseen:
        marks.append(Caption(f"{' and '.join(unseen)}: below the chart", "muted"))
    floor = 1j * (_FLOOR_DB + 5)
    handle = Handle(
        "frequency",
        at + floor,
        f"f = {readouts[0].text}",
        spoken=f"{readouts[0].text}, near end {readouts[1].text}",
        color="ink",
        on=segment(span[0] + floor, span[1] + floor, span, at),
        move=lambda power: {"frequency": 10**power},
        side="e",
    )
    panel = plot(
        "spectrum",
        [*marks, handle],
        x=span,
        y=(_FLOOR_DB, max(0, levels.max() + 2)),
        x_axis=Axis("frequency (MHz)", _TICKS),
        y_axis="dB relative to 1 V",
        title=f"A steady sine: wire {victim + 1}, exact (solid) and estimated (dashed)",
        aspect=3.2,
        row=2,
    )
    return panel, readouts
