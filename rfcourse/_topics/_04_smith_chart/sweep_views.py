"""The views against frequency: magnitude and phase, VSWR, impedance and group delay."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from rfcourse.explore.authoring import (
    Axis,
    Dot,
    Guide,
    Handle,
    Mark,
    Panel,
    Readout,
    Scene,
    Track,
    fmt,
    plot,
    reach_for,
)
from rfcourse.networks import vswr

from ..common import RealArray
from .traces import Overlay, Trace, in_view, kept, marked, padded

#: Each view's plots, beside the chart.
PLOTS = {
    "magnitude": ("magnitude", "phase"),
    "vswr": ("magnitude", "vswr"),
    "impedance": ("resistance", "reactance"),
    "group_delay": ("magnitude", "group_delay"),
}


@dataclass(eq=False)
class Graph:
    """A quantity's `values` for each trace, which its `axis` counts in `unit`s."""

    values: dict[Trace, RealArray]
    axis: Axis
    limits: tuple[float, float]
    unit: float = 1.0
    notes: list[str] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)

    def height(self, trace: Trace, index: int) -> float:
        return in_view(float(self.values[trace][index]) / self.unit, self.limits)


def group_delay(trace: Trace, smoothing: int) -> RealArray:
    """−dφ/dω at each point, across `smoothing` points on each side of it."""
    phase, points = np.unwrap(np.angle(trace.s)), np.arange(len(trace.f))
    low, high = np.maximum(points - smoothing, 0), np.minimum(points + smoothing, points[-1])
    with np.errstate(invalid="ignore"):
        delay = (phase[low] - phase[high]) / (2 * np.pi * (trace.f[high] - trace.f[low]))
    return np.where((trace.s[low] == 0) | (trace.s[high] == 0), np.nan, delay)


def _ratios(trace: Trace) -> RealArray:
    size = abs(trace.s)
    return np.where(size <= 1, vswr(np.minimum(size, 1)), np.nan)


def _bounded(
    values: dict[Trace, RealArray], usual: float, part: float, least: float
) -> tuple[tuple[float, float], bool]:
    """Limits that a pole does not flatten all else against, and whether a curve leaves them.

    They hold all that is within ±`usual`, and at least that `part` of each curve.
    """
    finite = [each[np.isfinite(each)] for each in values.values()]
    finite = [each for each in finite if len(each)] or [np.array([usual])]
    most = max(usual, *(2 * float(np.quantile(abs(each), part)) for each in finite))
    every = np.concatenate(finite)
    low, high = np.clip([every.min(), every.max()], -most, most).tolist()
    low, high = padded(low, high, least)
    return (low, high), any(((each < low) | (each > high)).any() for each in values.values())


def _delay_graph(overlay: Overlay, smoothing: int) -> Graph:
    values = {trace: group_delay(trace, smoothing) for trace in overlay.traces}
    (low, high), cut = _bounded(values, 1e-12, 0.97, 1e-13)
    low, high = padded(low, high, 0) if high - low > 0.02 * abs(high) else (0.98 * low, 1.02 * high)
    low, high = sorted((low, high))
    unit, letter = fmt.prefix(max(-low, high))
    remarks = []
    for trace in overlay.traces:
        turns = abs(np.angle(trace.s[1:] * trace.s[:-1].conj()))
        if not len(turns):
            remarks.append((trace.place, "A group delay needs two frequencies or more."))
        elif np.median(turns) > np.pi / 2 or np.median(np.nan_to_num(values[trace])) < -1e-12:
            period = fmt.engineering(1 / float(np.median(np.diff(trace.f))), "s")
            remark = f"If the points are too far apart, the delay is off by a multiple of {period}."
            remarks.append((trace.place, remark))
    notes = overlay.said(remarks)
    if cut:
        notes.append("Spikes in the delay leave the plot: zoom out.")
    return Graph(values, Axis(f"group delay ({letter}s)"), (low / unit, high / unit), unit, notes)


def _quantity(overlay: Overlay, name: str, smoothing: int) -> Graph:
    traces, symbol = overlay.traces, overlay.symbol
    if name == "magnitude":
        limits = padded(min(t.db.min() for t in traces), max(t.db.max() for t in traces), 0.01)
        return Graph({trace: trace.db for trace in traces}, Axis(f"|{symbol}| (dB)"), limits)
    if name == "phase":
        axis = Axis(f"phase of {symbol} (°)", (-180, -90, 0, 90, 180))
        return Graph({trace: np.angle(trace.s, deg=True) for trace in traces}, axis, (-200, 200))
    if name == "group_delay":
        return _delay_graph(overlay, smoothing)
    if name == "vswr":
        values = {trace: _ratios(trace) for trace in traces}
        (_, high), cut = _bounded(values, 10, 0, 0.02)
        notes = ["The VSWR leaves the plot where the match is poor: zoom out."] if cut else []
        gaps = [trace.place for trace in traces if np.isnan(values[trace]).any()]
        notes += overlay.said((place, "There is no VSWR where |Γ| is over 1.") for place in gaps)
        return Graph(values, Axis("VSWR"), (1 - 0.06 * (high - 1), high), notes=notes)
    letter, part = ("R", np.real) if name == "resistance" else ("X", np.imag)
    values = {t: np.where(np.isinf(t.impedance), np.inf, part(t.impedance)) for t in traces}
    reference = max(float(abs(trace.network.z0[0, trace.i])) for trace in traces)
    limits, cut = _bounded(values, 10 * reference, 0.5, 0.01 * reference)
    unit, prefix = fmt.prefix(max(-limits[0], limits[1], 10) / 10)
    return Graph(
        values,
        Axis(f"{name} {letter} ({prefix}Ω)"),
        (limits[0] / unit, limits[1] / unit),
        unit,
        ["Near an open circuit the impedance leaves the plot: zoom out."] if cut else [],
        [Guide(y=0, color="grid", dash="solid")],
    )


@kept
def frequency_axis(overlay: Overlay) -> tuple[float, str, tuple[float, float]]:
    """The frequency axis's unit in hertz, its label and its limits."""
    low, high = min(t.f[0] for t in overlay.traces), max(t.f[-1] for t in overlay.traces)
    (unit, letter), margin = fmt.prefix(high), 0.02 * (high - low)
    return unit, f"frequency ({letter}Hz)", ((low - margin) / unit, (high + margin) / unit)


@kept
def graph_of(overlay: Overlay, name: str, smoothing: int) -> Graph:
    """One plot, with the marks that stay put."""
    graph = _quantity(overlay, name, smoothing)
    for trace, values in graph.values.items():
        # A pole is drawn far off the plot, so that the curve is seen to leave.
        points = trace.f / frequency_axis(overlay)[0] + 1j * np.clip(values / graph.unit, -1e9, 1e9)
        if name == "phase":
            points = np.insert(points, np.flatnonzero(abs(np.diff(values)) > 180) + 1, np.nan)
        graph.marks.append(trace.curve(points))
        if len(values) <= 30:
            graph.marks.append(Dot(points, trace.color, size=2.5))
    return graph


@kept
def _chart_marks(overlay: Overlay, main: Trace) -> tuple[list[Mark], float]:
    marks: list[Mark] = []
    for trace in overlay.traces:
        # Its outermost point is the likeliest to be clear of the others.
        outermost = float(abs(trace.s).argmax() / max(len(trace.s) - 1, 1))
        marks.append(replace(trace.curve(trace.s, arrows=(0.25, 0.75)), label_at=outermost))
        if len(trace.s) <= 30:
            marks.append(Dot(trace.s, trace.color, size=2.5))
    for end in () if main.tag else {0, len(main.s) - 1}:
        label = fmt.engineering(main.f[end], "Hz", 4)
        marks.append(Dot(main.s[end], main.color, label=label, size=3, shape="square", side="se"))
    return marks, max(float(abs(trace.s).max()) for trace in overlay.traces)


class Marker:
    """The point of the `main` trace that is nearest to `f`, and of the others that reach there."""

    def __init__(self, overlay: Overlay, main: Trace, f: float) -> None:
        self.overlay, self.main, self.index = overlay, main, main.nearest(f)
        self.f = float(main.f[self.index])
        self.notes = []
        if not main.f[0] <= f <= main.f[-1]:
            self.notes = ["That frequency is outside the sweep, so the marker is at its end."]
        self.indices = {
            trace: trace.nearest(self.f)
            for trace in overlay.traces
            if trace.f[0] * (1 - 1e-9) <= self.f <= trace.f[-1] * (1 + 1e-9)
        }

    def handle(self, at: complex, way: object, label: str = "") -> Handle:
        main, level = self.main, fmt.number(self.main.db[self.index], 1, "dB")
        return Handle(
            "f",
            at,
            label,
            spoken=f"{fmt.engineering(self.f, 'Hz', 5)}, {level}",
            color=main.marker_color,
            on=Track(way, main.f, self.f, discrete=True),
        )

    def plot(self, name: str, graph: Graph, under: tuple[Mark, ...] = (), label: str = "") -> Panel:
        """A graph against frequency, with this marker on it."""
        unit, across, x = frequency_axis(self.overlay)
        places = {
            trace: complex(trace.f[index] / unit, graph.height(trace, index))
            for trace, index in self.indices.items()
        }
        at = places.pop(self.main)
        marks = [
            *under,
            *graph.marks,
            Guide(x=at.real),
            *(Dot(place, trace.color, hollow=True) for trace, place in places.items()),
            # Only the pointer's frequency counts: following the curve would trap it in a dip.
            self.handle(at, self.main.f / unit + 1j * at.imag, label),
        ]
        y, axis = graph.limits, graph.axis
        return plot(name, marks, x=x, y=y, x_axis=across, y_axis=axis, aspect=2.2, column=1)

    def readout(self) -> Readout:
        return Readout("f", "f", self.f, fmt.engineering(self.f, "Hz", 6), self.main.marker_color)


def sweep_scene(overlay: Overlay, view: str, place: int, f: float | None, smoothing: int) -> Scene:
    """The chart and two plots, with the marker on the file at `place`."""
    main = marked(overlay.traces, place)
    if f is None:
        f = float(main.f[main.db.argmin() if overlay.is_reflection else main.db.argmax()])
    marker = Marker(overlay, main, f)
    graphs = {name: graph_of(overlay, name, smoothing) for name in PLOTS[view]}
    fixed, largest = _chart_marks(overlay, main)
    others = [Dot(t.s[k], t.color, hollow=True) for t, k in marker.indices.items() if t is not main]
    marks = [*fixed, *others, marker.handle(main.s[marker.index], main.s, "marker")]
    panels = [overlay.chart(marks, largest, reach_for([largest]), overlay.title(main))]
    panels += [marker.plot(name, graph) for name, graph in graphs.items()]

    readings = {}
    for trace, index in marker.indices.items():
        reading = _readouts(overlay, trace, index, view, smoothing)[_COMPARED[view]]
        near = math.isclose(trace.f[index], marker.f, rel_tol=1e-6)
        where = "" if near else f" at {fmt.engineering(trace.f[index], 'Hz', 6)}"
        readings[trace.place] = reading.value, reading.text + where
    for trace in overlay.traces:
        readings.setdefault(trace.place, (math.nan, "not swept here"))
    own = _readouts(overlay, main, marker.index, view, smoothing).values()
    notes = [*marker.notes, *dict.fromkeys(note for each in graphs.values() for note in each.notes)]
    if overlay.is_reflection and largest > 1.1:
        notes.append("|Γ| passes 1, so the chart is widened: the device gives power there.")
    return Scene(panels, [marker.readout(), *own, *overlay.key(readings)], " ".join(notes))


#: The readout that each view gives for every file.
_COMPARED = {name: name for name in PLOTS} | {"magnitude": "db"}


def _readouts(
    overlay: Overlay, trace: Trace, index: int, view: str, smoothing: int
) -> dict[str, Readout]:
    s, db = complex(trace.s[index]), float(trace.db[index])
    readouts = [
        Readout("s", overlay.symbol, s, fmt.polar),
        Readout("db", "level", db, fmt.number(db, 2, "dB")),
    ]
    if overlay.is_reflection:
        impedance = complex(trace.impedance[index])
        readouts += [
            Readout("impedance", "Z", impedance, fmt.rectangular(impedance, 1, "Ω")),
            Readout("vswr", "VSWR", vswr(s) if abs(s) <= 1 else math.nan, fmt.number),
        ]
    if view == "group_delay":
        delay = float(graph_of(overlay, view, smoothing).values[trace][index])
        readouts.append(Readout(view, "group delay", delay, fmt.engineering(delay, "s", 4)))
    own = trace.data.z0[index]
    readouts.append(Readout("file_z0", "file's Z_{0}", own, trace.data.reference_text(index)))
    if trace.z0 is not None:
        readouts.append(Readout("z0", "renormalized to", trace.z0, f"{fmt.short(trace.z0)} Ω"))
    return {readout.name: readout for readout in readouts}
