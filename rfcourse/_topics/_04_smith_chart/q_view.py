"""The view of a resonance: in each file, the one nearest the marker, with its fitted circle."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Curve,
    Dot,
    Mark,
    Panel,
    Readout,
    Rectangle,
    Scene,
    fmt,
    plot,
    reach_for,
    round_step,
)
from rfcourse.measure import ResonatorFit, fit_resonator

from .measurement import with_remarks
from .resonances import Resonance, band_around, find_resonances, is_peaked
from .sweep_views import Marker, frequency_axis, graph_of
from .traces import Overlay, Trace, decibels, kept, marked, padded

Band = tuple[float, float]
_MOST_DOTS = 500


class Choices(NamedTuple):
    """The explorer's parameters of these names."""

    kind: str
    bandwidths: float
    band: Band | None
    thru_db: float


@dataclass(eq=False)
class _Attempt:
    """The `fit` to a trace's `band`, or None, and its doubts or why there is none."""

    trace: Trace
    band: Band
    fit: ResonatorFit | None
    remarks: list[str]


@kept
def kind_of(overlay: Overlay, trace: Trace, kind: str) -> str:
    if kind != "auto":
        return kind
    if overlay.is_reflection:
        return "reflection"
    return "transmission" if is_peaked(trace.s) else "notch"


@kept
def _resonances(overlay: Overlay, trace: Trace, kind: str) -> list[Resonance]:
    return find_resonances(trace.f, trace.s, peaks=kind == "transmission")


@kept
def _fitted(overlay: Overlay, trace: Trace, kind: Any, band: Band, thru_db: float) -> _Attempt:
    f: Any = trace.f
    s: Any = trace.s
    if kind == "reflection" and overlay.is_reflection:
        # With the whole network, the fit can see power leave by another port.
        order = np.roll(np.arange(trace.network.nports), -trace.i)
        s, z0 = trace.network.s[:, order][:, :, order], trace.network.z0[:, order]
        f, s = replace(trace.network, s=s, z0=z0), None
    try:
        fit, doubts = with_remarks(lambda: fit_resonator(f, s, kind, band=band, thru_db=thru_db))
    except InputError as error:
        return _Attempt(trace, band, None, [str(error)])
    return _Attempt(trace, band, fit, doubts)


def _attempt(overlay: Overlay, trace: Trace, f: float, choices: Choices) -> _Attempt:
    kind, band = kind_of(overlay, trace, choices.kind), choices.band
    if band is None:
        band = float(trace.f[0]), float(np.nextafter(trace.f[-1], np.inf))
        if found := _resonances(overlay, trace, kind):
            nearest = min(found, key=lambda resonance: abs(resonance.f - f))
            chosen = nearest if band[0] <= f <= band[1] else found[0]
            band = band_around(chosen, found, trace.f, choices.bandwidths)
    band = max(band[0], 1e-9 * band[1]), band[1]  # A detuning f/f0 − f0/f has no value at DC.
    return _fitted(overlay, trace, kind, band, choices.thru_db if kind == "transmission" else 0)


@kept
def _close_ups(overlay: Overlay, attempts: tuple[_Attempt, ...], main: _Attempt) -> list[Panel]:
    """The fitted bands on the chart, and in dB against the distance from each one's middle."""
    half = max((attempt.band[1] - attempt.band[0]) / 2 for attempt in attempts)
    unit, letter = fmt.prefix(half)
    chart: list[Mark] = []
    marks: list[Mark] = []
    drawn = [np.zeros(0, complex)]
    largest = 0.0
    for attempt in attempts:
        trace, fit, (low, high) = attempt.trace, attempt.fit, attempt.band
        inside = (low <= trace.f) & (trace.f <= high)
        if not inside.any():
            continue
        f, s = trace.f[inside], trace.s[inside]
        middle = fit.f0 if fit else (f[0] + f[-1]) / 2
        largest = max(largest, float(abs(s).max()))
        drawn.append((f - middle) / unit + 1j * decibels(s))
        for shown, points in (chart, s), (marks, drawn[-1]):
            joined = trace.tag or len(points) > _MOST_DOTS
            shown.append(trace.curve(points) if joined else Dot(points, trace.color, size=2.2))
        if fit:
            f = np.union1d(np.linspace(f[0], f[-1], 300), _round_the_circle(fit))
            drawn.append((f - middle) / unit + 1j * decibels(fit.curve(f)))
            for shown, points in (chart, fit.curve(f)), (marks, drawn[-1]):
                label = "fit" if attempt is main else ""
                shown.append(Curve(points, "ink", width=1.1, label=label, label_at=0.12))
        if fit and attempt is main:
            s0 = fit.curve([fit.f0])[0]
            chart.append(Dot(s0, "ink", label="f_{0}", shape="diamond"))
    every = np.concatenate(drawn) if largest else np.array([-1 - 1j, 1])
    reach = reach_for([largest]) if largest > 0.5 or not largest else round_step(largest)
    origin = "f_{0}" if all(attempt.fit for attempt in attempts) else "the band's middle"
    return [
        overlay.chart(chart, largest, reach, overlay.title(main.trace)),
        plot(
            "resonance",
            marks,
            x=padded(every.real.min(), every.real.max(), 0),
            y=padded(every.imag.min(), every.imag.max(), 0.01),
            x_axis=f"from {origin} ({letter}Hz)",
            y_axis=f"|{overlay.symbol}| (dB)",
            aspect=2.2,
            column=1,
        ),
    ]


def _round_the_circle(fit: ResonatorFit) -> Any:
    """Frequencies among those fitted that are evenly spread round the resonance's circle."""
    f = fit.f0 + fit.bandwidth / 2 * np.tan(np.linspace(-1.5, 1.5, 121))
    return f[(fit.f[0] <= f) & (f <= fit.f[-1])]


def _within(value: float, uncertainty: float) -> str:
    if math.isinf(value):
        return "too high to tell"
    decimals = max(0, 1 - math.floor(math.log10(max(uncertainty, 1e-3 * value))))
    return f"{fmt.number(value, decimals)} ± {fmt.number(uncertainty, decimals)}"


def _center(fit: ResonatorFit) -> str:
    return fmt.engineering(fit.f0, "Hz", max(4, 3 + math.ceil(math.log10(fit.q_loaded))))


def _readouts(fit: ResonatorFit | None) -> list[Readout]:
    labels = {"q_loaded": "loaded Q", "q_unloaded": "unloaded Q", "coupling": "coupling"}
    if fit is None:
        blank = {"f0": "f_{0}", "bandwidth": "bandwidth"} | labels
        return [Readout(name, label) for name, label in blank.items()]
    readouts = [
        Readout("f0", "f_{0}", fit.f0, _center(fit)),
        Readout("bandwidth", "bandwidth", fit.bandwidth, fmt.engineering(fit.bandwidth, "Hz")),
    ]
    for name, label in labels.items():
        value, uncertainty = getattr(fit, name), getattr(fit, f"{name}_uncertainty")
        readouts.append(Readout(name, label, value, _within(value, uncertainty)))
    return readouts


def q_scene(overlay: Overlay, place: int, f: float | None, choices: Choices) -> Scene:
    """The whole sweep with the marker, which picks a resonance, and two close views of that."""
    trace = marked(overlay.traces, place)
    kind = kind_of(overlay, trace, choices.kind)
    found = _resonances(overlay, trace, kind)
    if f is None:
        low, high = choices.band or (trace.f[0], trace.f[-1])
        f = next((each.f for each in found if low <= each.f <= high), float(low + high) / 2)
    marker = Marker(overlay, trace, f)
    attempts = {each: _attempt(overlay, each, marker.f, choices) for each in overlay.traces}
    main = attempts[trace]
    chart, close = _close_ups(overlay, tuple(attempts.values()), main)

    graph, unit = graph_of(overlay, "magnitude", 1), frequency_axis(overlay)[0]
    corner, opposite = (x / unit + 1j * y for x, y in zip(main.band, graph.limits, strict=True))
    shade = Rectangle(corner, opposite, "muted", opacity=0.16, edge=False)
    readings = {}
    for each, attempt in attempts.items():
        readings[each.place] = math.nan, "no fit"
        if fit := attempt.fit:
            loaded, unloaded = (readout.text for readout in _readouts(fit)[2:4])
            text = f"{_center(fit)}, loaded Q {loaded}, unloaded {unloaded}"
            readings[each.place] = fit.q_loaded, f"{text} (doubtful)" if fit.doubts else text
    told = [tried for tried in attempts.values() if tried is main or not tried.fit]
    notes = marker.notes + overlay.said((t.trace.place, text) for t in told for text in t.remarks)
    if main.fit:
        notes.append(f"The shaded band is fitted as a {kind}; ± is one standard deviation.")
        if kind == "transmission":
            thru = fmt.number(choices.thru_db, 1, "dB")
            notes.append(f"The unloaded Q assumes equal couplings, and a thru of {thru}.")
    else:
        notes.append(f"The shaded band was tried as a {kind}.")
    if len(found) > 1 and choices.band is None:
        notes.append("Drag the marker to another resonance to fit that.")
    return Scene(
        [chart, marker.plot("magnitude", graph, (shade,), "marker"), close],
        [marker.readout(), *_readouts(main.fit), *overlay.key(readings)],
        " ".join(notes),
    )
