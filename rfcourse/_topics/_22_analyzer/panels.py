"""The analyzer explorer's panels."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from rfcourse.explore.authoring import (
    Axis,
    Curve,
    Dot,
    Handle,
    Mark,
    Panel,
    Rectangle,
    Track,
    fmt,
    plot,
    segment,
    smith_chart,
)
from rfcourse.measure import CalibrationKit
from rfcourse.networks import z_to_gamma

from ..common import ComplexArray, RealArray
from .simulation import F, delayed

RAW, CORRECTED = "purple", "input"
_GHZ = F / 1e9
_ACROSS = Axis("frequency (GHz)", (0, 1, 2, 3))
_FLOOR_DB = -40.0
_SHORT_DELAYS, _CAPACITANCES = np.linspace(0, 20e-12, 41), np.linspace(0, 200e-15, 41)
_SHORTS, _OPENS = (
    np.array([CalibrationKit(**{name: x}).reflections(F[-1])[k] for x in values])
    for k, name, values in (
        (0, "short_delay", _SHORT_DELAYS),
        (1, "open_capacitance", _CAPACITANCES),
    )
)


class Traces(NamedTuple):
    """Three sweeps of Γ, and the index of the marker. `raw` is None if it is not to be drawn."""

    raw: ComplexArray | None
    corrected: ComplexArray
    true: ComplexArray
    marker: int
    #: The label of `corrected`, which is "raw" while nothing has been done to it.
    name: str

    def curves(self, place: Callable[[ComplexArray], Any]) -> list[Mark]:
        """Each sweep as a labeled curve through the points that `place` makes of it."""
        marks: list[Mark] = []
        if self.raw is not None:
            marks.append(Curve(place(self.raw), RAW, width=1.3, label="raw", label_at=0.9))
        return [
            *marks,
            Curve(place(self.corrected), CORRECTED, width=3, label=self.name, label_at=0.72),
            Curve(place(self.true), width=1.5, dash="dashed", label="true", label_at=0.3, side="s"),
        ]


def level_db(gamma: ComplexArray) -> RealArray:
    return np.asarray(20 * np.log10(np.maximum(abs(gamma), 1e-6)))


def _on_the_axis(
    name: str, label: str, ohms: float, limits: tuple[float, float], stops: Sequence[float]
) -> Handle:
    values = np.linspace(*limits, 141)
    return Handle(
        name,
        z_to_gamma(ohms, 50),
        label,
        spoken=fmt.number(ohms, 1, "ohms"),
        on=Track(z_to_gamma(values, 50), values, ohms),
        snap=[z_to_gamma(stop, 50) for stop in stops],
        side="n",
    )


def device_handle(resistance: float, load_resistance: float) -> Handle:
    return _on_the_axis("resistance", "device", resistance, (10, 150), [load_resistance, 50])


def kit_chart(kit: CalibrationKit) -> Panel:
    """The standards at the top of the sweep, where they stray farthest from ideal."""
    short, open, _ = map(complex, kit.reflections(F[-1]))
    capacitance = float(np.sum(kit.open_capacitance))
    opens = _OPENS * delayed(2 * kit.open_delay, F[-1])
    marks: list[Mark] = [
        Dot([-1, 0, 1], shape="plus", size=7),
        Handle(
            "short_delay",
            short,
            "short",
            spoken=fmt.number(kit.short_delay * 1e12, 1, "picoseconds"),
            on=Track(_SHORTS, _SHORT_DELAYS, kit.short_delay),
            snap=[-open],
        ),
        Handle(
            "open_capacitance",
            open,
            "open",
            spoken=fmt.number(capacitance * 1e15, 0, "femtofarads"),
            on=Track(opens, _CAPACITANCES, capacitance),
            snap=opens[::20].tolist(),
            side="sw",
        ),
        _on_the_axis("load_resistance", "load", kit.load_resistance or 50, (30, 80), [50]),
    ]
    return smith_chart("kit", marks, title="The kit at 3 GHz (+ is ideal)", labels=False)


def chart(traces: Traces, handles: Sequence[Handle]) -> Panel:
    dots = [Dot(traces.true[traces.marker]), Dot(traces.corrected[traces.marker], CORRECTED)]
    marks = [*traces.curves(lambda gamma: gamma), *dots, *handles]
    return smith_chart("chart", marks, include=traces.corrected, title="Γ, 20 MHz to 3 GHz")


def level(traces: Traces, *, total: bool) -> Panel:
    """20 log |Γ|. If the device reflects all but `total`ly, the scale is a fine one."""
    low, high = _FLOOR_DB, 5.0
    if total:
        drawn = [gamma for gamma in (traces.raw, traces.corrected) if gamma is not None]
        reach = abs(level_db(np.array(drawn))).max()
        high = next((step for step in (1, 2, 5, 10) if reach <= step), 20)
        low = -high

    def place(gamma: ComplexArray) -> ComplexArray:
        return np.asarray(_GHZ + 1j * np.maximum(level_db(gamma), low))

    f = float(F[traces.marker])
    marks: list[Mark] = [
        Rectangle(0, 3 + 1j * high, "bad", opacity=0.07, edge=False),
        *traces.curves(place),
        Handle(
            "f",
            place(traces.corrected)[traces.marker],
            "marker",
            spoken=fmt.engineering(f, "Hz"),
            color=CORRECTED,
            on=Track(place(traces.corrected), F, f, discrete=True),
            side="sw",
        ),
    ]
    return plot(
        "level",
        marks,
        x=(0, 3),
        y=(low, high),
        x_axis=_ACROSS,
        y_axis="level (dB)",
        title="Level: above 0 dB is gain",
    )


def _unwrapped_deg(gamma: ComplexArray) -> RealArray:
    return np.degrees(np.unwrap(np.angle(gamma.round(9) + 0)))


def phase(traces: Traces, extension: float | None, board_delay: float) -> Panel:
    """The angle, followed through its turns. Its end is the handle of the `extension`, if any."""
    slope, delay = 720 * F, extension or 0
    before = _unwrapped_deg(traces.corrected * delayed(2 * delay))
    true, longest = _unwrapped_deg(traces.true), 400e-12
    before += 360 * round((true[0] - before[0]) / 360)
    corrected = _GHZ + 1j * (before + slope * delay)
    marks: list[Mark] = [
        Curve(corrected, CORRECTED, width=3, label=traces.name, label_at=0.6, side="s"),
        Curve(_GHZ + 1j * true, width=1.5, dash="dashed", label="true", label_at=0.3),
    ]
    start = 3 + 1j * before[-1]
    end = start + 1j * slope[-1] * longest
    if extension is not None:
        handle = Handle(
            "extension",
            corrected[-1],
            "extension",
            spoken=fmt.number(extension * 1e12, 0, "picoseconds"),
            on=segment(start, end, (0, longest), extension),
            snap=[start + 1j * slope[-1] * board_delay],
            side="nw",
        )
        marks.append(handle)
    # The limits do not depend on the extension, so the scale holds still in a drag.
    angles = np.concatenate([before, true, [end.imag]])
    low, high = math.floor(angles.min() / 180 - 0.2), math.ceil(angles.max() / 180 + 0.2)
    step = 180 * math.ceil((high - low) / 6)
    ticks = tuple(tick for tick in range(180 * low, 180 * high + 1, 180) if tick % step == 0)
    return plot(
        "phase",
        marks,
        x=(0, 3.15),
        y=(180 * low, 180 * high),
        x_axis=_ACROSS,
        y_axis=Axis("angle (°)", ticks),
        title="Angle, through all its turns",
    )
