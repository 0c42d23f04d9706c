"""The view in time: each file's step response, as Γ and as an impedance along the line."""

from dataclasses import dataclass

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Dot,
    Guide,
    Handle,
    Mark,
    Readout,
    Scene,
    fmt,
    plot,
    rounded,
    segment,
)
from rfcourse.measure import Fault, StepResponse, step_response
from rfcourse.networks import SPEED_OF_LIGHT

from ..common import RealArray
from .measurement import with_remarks
from .traces import Overlay, Trace, in_view, kept, marked, padded

#: The plot of impedance stops at this many times the reference, since an open end is at infinity.
_HIGHEST = 5
_MOST_LISTED = 6


@dataclass(eq=False)
class _Step:
    response: StepResponse
    #: The heights of its curves, by panel.
    heights: dict[str, RealArray]
    #: For the speed of light.
    faults: list[Fault]

    def at(self, time: float, panel: str) -> float:
        return float(np.interp(time, self.response.time, self.heights[panel]))

    def impedance(self, time: float) -> float:
        gamma = max(self.at(time, "step"), -1)
        return self.response.z0 * (1 + gamma) / (1 - gamma) if gamma < 1 else np.inf


@kept
def _steps(overlay: Overlay, window: str) -> tuple[dict[Trace, _Step], list[str]]:
    """The step response of each file that has one, and what is to be said of them all."""
    steps, remarks = {}, []
    for trace in overlay.traces:
        try:
            response, doubts = with_remarks(
                lambda: step_response(trace.network, port=trace.i, window=window)  # noqa: B023
            )
        except InputError as error:
            doubts = [str(error)]
        else:
            heights = {"step": response.gamma, "profile": np.minimum(response.impedance, 1e6)}
            steps[trace] = _Step(response, heights, response.faults(1))
        remarks += [(trace.place, doubt) for doubt in doubts]
    return steps, overlay.said(remarks)


@kept
def _span(overlay: Overlay, window: str, whole: bool) -> tuple[float, float]:
    """The times to show: by default, to a little after the last edge."""
    steps = _steps(overlay, window)[0].values()
    ends = []
    for step in steps:
        last = max((fault.time for fault in step.faults), default=np.inf)
        wanted = np.inf if whole else 1.3 * last + 12 * step.response.resolution
        ends.append(min(wanted, float(step.response.time[-1])))
    # A matched line has no edge, and should not squeeze the others into a corner.
    end = max([end for end, step in zip(ends, steps, strict=True) if step.faults or whole] or ends)
    return min(float(step.response.time[0]) for step in steps), end


@kept
def _curves(
    overlay: Overlay, window: str, whole: bool, panel: str, scale: float
) -> tuple[list[Mark], tuple[float, float], bool]:
    """A panel's curves, with `scale` of its x for each second; its limits; whether one leaves."""
    steps, end = _steps(overlay, window)[0], _span(overlay, window, whole)[1]
    marks: list[Mark] = []
    seen = []
    for trace, step in steps.items():
        shown = step.response.time <= end
        seen.append(step.heights[panel][shown])
        marks.append(trace.curve(scale * step.response.time[shown] + 1j * seen[-1]))
    low, high = float(min(map(np.min, seen))), float(max(map(np.max, seen)))
    if panel == "step":
        return marks, padded(low, high, 0.02), False
    z0 = max(step.response.z0 for step in steps.values())
    most = max(_HIGHEST * z0, 1.2 * min(float(np.median(seen[0])), 4 * _HIGHEST * z0))
    most = most if high > 5 * most else high
    return marks, padded(low, most, 0.04 * z0), high > most


def _listed(faults: list[Fault], velocity_factor: float) -> str:
    largest = sorted(faults, key=lambda fault: -abs(fault.size))[:_MOST_LISTED]
    texts = [
        f"{fault.kind} of {'+' if fault.size > 0 else ''}{fmt.number(fault.size)} at "
        + _length(max(fault.distance, 0) * velocity_factor)
        for fault in sorted(largest)
    ]
    if more := len(faults) - len(largest):
        texts.append(f"{more} smaller")
    return "; ".join(texts) or "none over 0.02"


def _length(meters: float) -> str:
    return fmt.engineering(round(meters, 5), "m")


def _after_largest(faults: list[Fault], resolution: float) -> float:
    """Where the largest change has settled, since half way up an edge is no impedance at all."""
    if not faults:
        return 2 * resolution
    largest = max(faults, key=lambda fault: abs(fault.size))
    gaps = [(fault.time - largest.time) / 2 for fault in faults if fault.time > largest.time]
    return largest.time + (min([*gaps, 2 * resolution]) if largest.kind == "step" else 0)


def time_scene(
    overlay: Overlay,
    place: int,
    time: float | None,
    velocity_factor: float,
    window: str,
    whole: bool,
) -> Scene:
    """Γ against the round trip, over the impedance against distance, on one scale."""
    steps, notes = _steps(overlay, window)
    if not steps:
        raise InputError(" ".join(notes))
    main = marked(list(steps), place)
    step, speed = steps[main], velocity_factor * SPEED_OF_LIGHT / 2
    response, faults = step.response, [fault for fault in step.faults if fault.kind != "repeat"]
    start, end = _span(overlay, window, whole)
    first, last = float(response.time[0]), min(end, float(response.time[-1]))
    if time is None:
        time = min(_after_largest(faults, response.resolution), last)
    elif not first - 1e-3 * last <= time <= 1.001 * last:
        notes = ["That time is outside the plot, so the marker is at its end.", *notes]
    time = min(max(time, first), last)
    distance, gamma, impedance = time * speed, step.at(time, "step"), step.impedance(time)
    reached = {t: each for t, each in steps.items() if time <= each.response.time[-1]}

    (seconds, s), (meters, m) = fmt.prefix(end), fmt.prefix(end * speed)
    panels = []
    for name, scale, x_axis, y_axis in (
        ("step", 1 / seconds, f"round trip ({s}s)", "Γ of a step"),
        ("profile", speed / meters, f"distance ({m}m)", "impedance (Ω)"),
    ):
        curves, y, cut = _curves(overlay, window, whole, name, scale)
        places = {
            t: complex(time * scale, in_view(each.at(time, name), y)) for t, each in reached.items()
        }
        at = places.pop(main)
        level = 1j * at.imag
        handle = Handle(
            "time",
            at,
            "marker" if name == "step" else "",
            spoken=f"{_length(distance)}, {fmt.number(impedance, 1, 'Ω')}",
            color=main.marker_color,
            on=segment(first * scale + level, last * scale + level, (first, last), time),
            move=lambda value: {"time": rounded(value, 5)},
            snap=[fault.time * scale + level for fault in faults],
        )
        dots = (Dot(point, trace.color, hollow=True) for trace, point in places.items())
        margin = 0.02 * (end - start)
        panels.append(
            plot(
                name,
                [*curves, Guide(x=at.real), *dots, handle],
                x=((start - margin) * scale, (end + margin) * scale),
                y=y,
                x_axis=x_axis,
                y_axis=y_axis,
                title=overlay.title(main) if name == "step" else "",
                aspect=4 if name == "step" else 4.4,
                column=0,
            )
        )
        if cut:
            notes = [*notes, "The impedance leaves the plot toward an open circuit."]

    def both(seconds: float) -> str:
        return f"{fmt.engineering(seconds, 's')} ({_length(seconds * speed)})"

    readings = {t.place: each.impedance(time) for t, each in reached.items()}
    readouts = [
        Readout("time", "round trip", time, fmt.engineering(round(time, 14), "s", 4)),
        Readout("distance", "distance", distance, _length),
        Readout("gamma", "Γ", gamma, fmt.number(gamma, 3)),
        Readout("impedance", "Z", impedance, fmt.number(impedance, 1, "Ω")),
        Readout("resolution", "resolution", response.resolution, both),
        Readout("range", "range", response.range, both),
        Readout(
            "faults",
            "changes in Γ",
            [fault._replace(distance=fault.time * speed) for fault in faults],
            _listed(faults, velocity_factor),
        ),
        *overlay.key({k: (z, fmt.number(z, 1, "Ω")) for k, z in readings.items()}),
    ]
    how = (
        f"Referred to {fmt.short(round(response.z0, 2))} Ω, with Γ at DC {response.dc_method}. "
        f"Distances are for a velocity factor of {fmt.short(velocity_factor)}. "
        "Only the first change reads true."
    )
    return Scene(panels, readouts, " ".join([*notes, how]))
