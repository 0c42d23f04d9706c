"""A two-port between a source and a load: waves, gains and stability."""

import cmath
import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from rfcourse import InputError, networks
from rfcourse.explore.authoring import (
    SMALL,
    Arrow,
    Complex,
    Curve,
    Disc,
    Dot,
    Explorer,
    Guide,
    Handle,
    Label,
    Mark,
    Panel,
    Port,
    Readout,
    Rectangle,
    Rim,
    Scene,
    Switch,
    Track,
    Value,
    fmt,
    plot,
    smith_chart,
)
from rfcourse.geometry import Circle

from .._06_s_matrix.device import (
    FREQUENCY,
    Entries,
    Sweep,
    as_device,
    as_frequency,
    entries,
    transistor,
)
from . import circles

#: The power available from the source, in watts.
_AVAILABLE = 1e-3
#: An echo within this many degrees of the wave before it counts as in step.
_IN_STEP_DEG = 3
_EVERY_PANEL = ("circuit", "input", "output", "echoes", "sweep")


class _Flow(NamedTuple):
    """The powers in W that a1, b1, a2 and b2 carry."""

    a1: float
    b1: float
    a2: float
    b2: float


def _decibels(gain: Callable[[], float]) -> float:
    """A gain in dB, or NaN where it does not exist."""
    try:
        ratio = gain()
    except InputError:
        return math.nan
    return 10 * math.log10(ratio) if ratio > 0 else -math.inf


def _milliwatts(power: float) -> str:
    decimals = 3 if 5e-7 < abs(power) < 1e-4 else 2 if abs(power) < 0.01 else 1
    return fmt.number(power * 1e3, decimals, "mW")


@lru_cache(maxsize=16)
def _merits(s: Entries) -> tuple[Readout, ...]:
    k, mu = networks.stability_k(s), networks.stability_mu(s)
    most = _decibels(lambda: networks.max_gain(s))
    text = "none" if math.isnan(most) else fmt.number(most, 2, "dB")
    return (
        Readout("max_gain_db", "G_{max}", most, text),
        Readout("k", "K", k, fmt.number(k)),
        Readout("mu", "μ", mu, fmt.number(mu)),
    )


@lru_cache(maxsize=16)
def _blocks(name: str, detail: str) -> tuple[Mark, ...]:
    name = name if len(name) <= 20 else name[:19] + "…"
    return (
        Curve([-6.2, -2, np.nan, 2, 6.2], width=1.6),
        Rectangle(-8.1 - 0.7j, -6.2 + 0.7j, "source", opacity=0.12, label="source"),
        Rectangle(-2 - 0.9j, 2 + 0.9j, "muted", opacity=0.12),
        Rectangle(6.2 - 0.7j, 8.1 + 0.7j, "load", opacity=0.12, label="load"),
        Label(0.5j if detail else 0.3j, name, fixed=True, size=SMALL, bold=True),
        Label(0j, detail, "muted", fixed=True, size=SMALL),
        Port(-2.3, "1", side="n"),
        Port(2.3, "2", side="n"),
    )


def _circuit(name: str, detail: str, flow: _Flow) -> Panel:
    marks = list(_blocks(name, detail))
    largest = max(_AVAILABLE, *flow)
    for symbol, power, start, end, color in (
        ("a_{1}", flow.a1, -5.6 + 0.35j, -3 + 0.35j, "incident"),
        ("b_{1}", flow.b1, -3 - 0.35j, -5.6 - 0.35j, "reflected"),
        ("b_{2}", flow.b2, 3 + 0.35j, 5.6 + 0.35j, "transmitted"),
        ("a_{2}", flow.a2, 5.6 - 0.35j, 3 - 0.35j, "reflected"),
    ):
        width = 0.8 + 4.2 * math.sqrt(power / largest) if power > 0 else 0.8
        marks.append(Arrow(start, end, color, width=width, dash="solid" if power > 0 else "dashed"))
        at = complex((start + end).real / 2, 2.4 * start.imag)
        marks.append(Label(at, f"{symbol}: {_milliwatts(power)}", color, fixed=True))
    kept = flow.a1 - flow.b1 + flow.a2 - flow.b2
    if not math.isnan(kept):
        verb = "adds" if kept < -1e-9 else "absorbs"
        marks.append(
            Label(-0.5j if detail else -0.3j, f"{verb} {_milliwatts(abs(kept))}", fixed=True)
        )
    return Panel("circuit", marks, -8.3 - 1.15j, 8.3 + 1.15j, zoomable=False)


def _chart(name: str, title: str, marks: list[Mark], half: float) -> Panel:
    corner = half * (1 + 1j)
    return replace(
        smith_chart(name, marks, title=title, labels=False, row=1), low=-corner, high=corner
    )


def _echoes(trip: complex, row: int) -> Panel:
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
def _mu_curve(sweep: Sweep) -> tuple[Any, tuple[Mark, ...]]:
    points = sweep.f / fmt.prefix(sweep.f.max())[0] + 1j * np.clip(sweep._mu, -1, 3)
    return points, (Guide(y=1, label="μ = 1"), Curve(points))


def _sweep_panel(sweep: Sweep, index: int, row: int) -> Panel:
    points, marks = _mu_curve(sweep)
    f = float(sweep.f[index])
    handle = Handle(
        "f",
        points[index],
        fmt.engineering(f, "Hz"),
        spoken=f"{fmt.engineering(f, 'Hz')}, mu {fmt.number(sweep._mu[index])}",
        color="teal",
        on=Track(points, sweep.f, f, discrete=True),
        side="se",
    )
    margin, cut_off = 0.04 * np.ptp(points.real), bool((points.imag != sweep._mu).any())
    return plot(
        "sweep",
        [*marks, handle],
        x=(points.real.min() - margin, points.real.max() + margin),
        y=(min(points.imag.min() - 0.1, 0), max(points.imag.max() + 0.2, 1.3)),
        x_axis=f"frequency ({fmt.prefix(sweep.f.max())[1]}Hz)",
        y_axis="stability factor μ" + ", cut off at −1 and 3" * cut_off,
        title="Stability across the sweep",
        aspect=1.1,
        row=row,
    )


class TwoPort(Explorer):
    """A two-port between a source with 1 mW available and a load. Drag either one.

    `two_port("mine.s2p")` opens a Touchstone file, and `two_port(network)` a `skrf.Network`.
    A matched source that cannot be dragged is left off the charts.
    """

    panel_names = _EVERY_PANEL
    optional_panels = ("echoes", "sweep")
    handle_names = ("gamma_source", "gamma_load", "f")
    extra_controls = {"f": FREQUENCY}  # noqa: RUF012
    examples = (
        {"panels": _EVERY_PANEL, "f": 3e9},
        {"image": True, "stability": False, "handles": ["gamma_load"], "gamma_source": 0},
        {"s": [[0, 1], [1, 0]], "stability": False},
    )

    s = Value(
        None,
        as_device,
        "A 2 × 2 matrix, a Touchstone file or a Network; None for a simulated transistor.",
    )
    f = Value(None, as_frequency, "The frequency in Hz. The nearest point of the sweep is shown.")
    gamma_source = Complex(0, "Source", "The source's reflection coefficient.", most=1)
    gamma_load = Complex(0.3 + 0.3j, "Load", "The load's reflection coefficient.", most=1)
    image = Switch(False, "Image of the chart", "Draw the Γin of every passive load.")
    stability = Switch(True, "Stability circles", "Draw them, and shade the stable side.")
    gain_circles = Switch(False, "Gain circles", "Draw circles of operating and available gain.")

    def __init__(self, s: Any = None, **parameters: Any) -> None:
        super().__init__(s=s, **parameters)

    def _sweep(self) -> Sweep | None:
        if self.s is None:
            return transistor()
        return self.s if isinstance(self.s, Sweep) else None

    def build(self) -> Scene:
        sweep = self._sweep()
        index = sweep._nearest(self.f) if sweep else 0
        s = entries(sweep.s[index]) if sweep else self.s
        f = float(sweep.f[index]) if sweep else math.nan
        matrix = np.array(s)
        gamma_in = networks.input_reflection(matrix, self.gamma_load)
        gamma_out = networks.output_reflection(matrix, self.gamma_source)
        trip = self.gamma_source * gamma_in if np.isfinite(gamma_in) else complex(math.inf)
        flow = self._flow(matrix, trip)

        panels = []
        if self.shows("circuit"):
            detail = fmt.engineering(f, "Hz") if sweep else ""
            panels.append(_circuit(sweep._name if sweep else "two-port", detail, flow))
        if self.shows("input"):
            panels.append(self._input(s, gamma_in))
        if self.shows("output"):
            panels.append(self._output(s, gamma_in, gamma_out))
        row = 2 if self.shows("input") and self.shows("output") else 1
        if self.shows("echoes"):
            panels.append(_echoes(trip, row))
        if self.shows("sweep") and sweep:
            panels.append(_sweep_panel(sweep, index, row))
        note = f"{_note(gamma_in, gamma_out, trip, flow)} {sweep._remark if sweep else ''}"
        readouts = [
            Readout("gamma_load", "Γ_{L}", self.gamma_load, fmt.polar(self.gamma_load), "load"),
            Readout("gamma_in", "Γ_{in}", gamma_in, fmt.polar(gamma_in), "input"),
            Readout(
                "gamma_source", "Γ_{S}", self.gamma_source, fmt.polar(self.gamma_source), "source"
            ),
            Readout("gamma_out", "Γ_{out}", gamma_out, fmt.polar(gamma_out), "teal"),
            *self._gains(matrix, flow),
            *_merits(s),
        ]
        return Scene(panels, readouts, note.strip())

    def _flow(self, s: Any, trip: complex) -> _Flow:
        unsettled = _Flow(*[math.nan] * 4)
        if not abs(trip) < 1 - 1e-9:
            return unsettled
        wave = math.sqrt(2 * _AVAILABLE * max(1 - abs(self.gamma_source) ** 2, 0))
        try:
            a, b = networks.port_waves(
                s, gamma_source=self.gamma_source, gamma_load=self.gamma_load, b_source=wave
            )
        except InputError:
            return unsettled
        return _Flow(*(float(abs(wave)) ** 2 / 2 for wave in (a[0], b[0], a[1], b[1])))

    def _gains(self, s: Any, flow: _Flow) -> list[Readout]:
        delivered = flow.b2 * max(1 - abs(self.gamma_load) ** 2, 0)
        transducer = (
            delivered if math.isnan(delivered) else _decibels(lambda: delivered / _AVAILABLE)
        )
        operating = _decibels(lambda: networks.operating_gain(s, gamma_load=self.gamma_load))
        available = _decibels(lambda: networks.available_gain(s, gamma_source=self.gamma_source))
        return [
            Readout("transducer_gain_db", "G_{T}", transducer, fmt.number(transducer, 2, "dB")),
            Readout("operating_gain_db", "G_{P}", operating, fmt.number(operating, 2, "dB")),
            Readout("available_gain_db", "G_{A}", available, fmt.number(available, 2, "dB")),
        ]

    def _has_source(self) -> bool:
        return bool(self.gamma_source) or self.handles is None or "gamma_source" in self.handles

    def _circles(self, s: Entries, plane: str) -> list[Mark]:
        return [
            *(circles.stable_side(s, plane) if self.stability else ()),
            *(circles.gain_contours(s, plane) if self.gain_circles else ()),
        ]

    def _best(self, s: Entries, plane: str) -> tuple[complex, ...]:
        return circles.best_end(s, plane) if self.gain_circles else ()

    def _input(self, s: Entries, gamma_in: complex) -> Panel:
        marks = self._circles(s, "source") if self._has_source() else []
        marks += circles.chart_image(s) if self.image else ()
        marks.append(Dot(gamma_in, "input", label="Γ_{in}", size=5, side="sw"))
        if self._has_source():
            in_step = cmath.rect(min(abs(gamma_in), 1), -cmath.phase(gamma_in))
            marks.append(
                Handle(
                    "gamma_source",
                    self.gamma_source,
                    "source Γ_{S}",
                    spoken=fmt.polar(self.gamma_source),
                    color="source",
                    on=Disc(),
                    snap=[0, *self._best(s, "source"), in_step],
                )
            )
        return _chart("input", "At port 1", marks, circles.half_width(s))

    def _output(self, s: Entries, gamma_in: complex, gamma_out: complex) -> Panel:
        marks = self._circles(s, "load")
        magnets: list[complex | Circle] = [0, 1, -1, *self._best(s, "load")]
        if self._has_source():
            magnets.append(gamma_out.conjugate())
            if self.shows("echoes") and 0 < abs(gamma_out) < 1:
                alike = Circle(0, abs(gamma_out))
                magnets += [-gamma_out.conjugate(), alike]
                marks.append(Rim(alike, "load", width=1.3, dash="dotted"))
            marks.append(Dot(gamma_out, "teal", label="Γ_{out}", size=5, side="sw", shape="square"))
        marks.append(
            Handle(
                "gamma_load",
                self.gamma_load,
                "load Γ_{L}",
                spoken=f"{fmt.polar(self.gamma_load)}, input reflection {fmt.polar(gamma_in)}",
                on=Disc(),
                snap=magnets,
            )
        )
        half = circles.half_width(s) if self.shows("input") else 1.23
        return _chart("output", "At port 2", marks, half)


def _note(gamma_in: complex, gamma_out: complex, trip: complex, flow: _Flow) -> str:
    if math.isnan(flow.a1):
        if cmath.isfinite(trip) and abs(trip) >= 1 - 1e-9:
            out_of_step = abs(math.degrees(cmath.phase(trip)))
            if out_of_step <= _IN_STEP_DEG:
                return "The echoes come back in step and do not die away: this can oscillate."
            return (
                f"The echoes do not die away, but each is {out_of_step:.0f}° out of step. "
                "At a frequency where they line up, this can oscillate."
            )
        return "The echoes do not die away, so no waves or gain are shown: this can oscillate."
    if abs(gamma_in) > 1 + 1e-9:
        return (
            "|Γ_{in}| > 1: port 1 returns more than it is sent. This load is unstable, "
            "because some passive source would make it oscillate."
        )
    if abs(gamma_out) > 1 + 1e-9:
        return (
            "|Γ_{out}| > 1: port 2 returns more than it is sent. This source is unstable, "
            "because some passive load would make it oscillate."
        )
    return (
        f"Of the {_milliwatts(_AVAILABLE)} available, {_milliwatts(flow.a1 - flow.b1)} enters "
        f"port 1. The load takes {_milliwatts(flow.b2 - flow.a2)}."
    )
