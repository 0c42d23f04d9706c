"""A resonance as a circle, and what the coupling and a cable do to it."""

from typing import Any

import numpy as np

from rfcourse.explore.authoring import (
    Axis,
    Choice,
    Curve,
    Dot,
    Explorer,
    Guide,
    Handle,
    Mark,
    Panel,
    Readout,
    Real,
    Rectangle,
    Rim,
    Scene,
    Switch,
    Track,
    fmt,
    plot,
    segment,
    smith_chart,
)
from rfcourse.geometry import Circle

from .circuit import Circuit

_F0, _REACH = 1e9, 5e6
_LOW, _HIGH = _F0 - _REACH, _F0 + _REACH
_STEPS = np.linspace(_LOW, _HIGH, 41)
_WEAKEST, _STRONGEST = 0.05, 20
_MHZ = (995, 1005)
_FREQUENCY = Axis("frequency (MHz)", (996, 1000, 1004))


def _edges(circuit: Circuit) -> Any:
    """The half-power frequencies that lie within the sweep."""
    edges = circuit.half_power()
    return edges[abs(edges - _F0) <= _REACH]


def _megahertz(f: float) -> str:
    return fmt.number(f / 1e6, 2, "MHz")


class Resonator(Explorer):
    """A resonator at 1 GHz, swept from 995 to 1005 MHz: its circle, its level and its phase.

    Drag the point of resonance on the chart to change the coupling, and the marker to change the
    frequency. The panel "impedance", shown only on request, has the line that becomes the circle.
    """

    panel_names = ("impedance", "chart", "level", "phase")
    optional_panels = ("impedance",)
    examples = (
        {"coupling": 3, "twin": True},
        {"kind": "transmission", "delay": 40e-9},
        {"kind": "notch"},
    )

    kind = Choice(
        "reflection",
        ("reflection", "transmission", "notch"),
        "Measured by",
        "S11 of one port, S21 through the resonator, or S21 of a line that passes it.",
    )
    coupling = Real(
        0.5, _WEAKEST, _STRONGEST, "Coupling κ",
        "The power lost to the ports, over the power lost inside.", log=True, figures=3,
    )  # fmt: skip
    q_unloaded = Real(1000, 200, 5000, "Unloaded Q", "The resonator's own Q.", step=50)
    delay = Real(
        0, 0, 200e-9, "Total delay (ns)", "The cable's delay: there and back for a reflection.",
        step=1e-9, scale=1e-9,
    )  # fmt: skip
    twin = Switch(
        False, "Twin", "Add the other resonator that has the same |Γ| at every frequency.",
        when=lambda e: e.kind == "reflection",
    )  # fmt: skip
    marker = Switch(True, "Marker", "Show the marker f.")
    f = Real(
        _F0 - 1.5e6, _LOW, _HIGH, "", "The marker's frequency.",
        control=False, unit="Hz", figures=6,
    )  # fmt: skip

    def _seen(self, circuit: Circuit, f: Any) -> Any:
        return circuit.reading(f) * np.exp(-2j * np.pi * f * self.delay)

    def _symbol(self) -> str:
        return "Γ" if self.kind == "reflection" else "S_{21}"

    def build(self) -> Scene:
        circuit = Circuit(_F0, self.q_unloaded, self.coupling, self.kind)
        # Even steps follow the cable, and the others go evenly round the circle.
        around = _F0 + circuit.bandwidth / 2 * np.tan(np.linspace(-1.5, 1.5, 81))
        f = np.union1d(np.linspace(_LOW, _HIGH, 81), around.clip(_LOW, _HIGH))
        twin = circuit.twin() if self.twin and self.kind == "reflection" else None
        panels = [self._chart(circuit, twin, f), self._level(circuit, twin, f)]
        panels.append(self._phase(circuit, twin, f))
        if self.shows("impedance"):
            panels.insert(0, self._impedance(circuit))
        return Scene(panels, self._readouts(circuit, twin), self._note(twin))

    def _marker(self, circuit: Circuit, at: complex, on: Track, stops: Any) -> list[Mark]:
        """The handle for f. `stops` says where its panel shows some frequencies."""
        if not self.marker:
            return []
        snap = list(stops(np.append(_F0, _edges(circuit))))
        return [Handle("f", at, "f", spoken=_megahertz(self.f), color="source", on=on, snap=snap)]

    def _upright(self) -> list[Mark]:
        return [Guide(x=self.f / 1e6, color="source")] if self.marker else []

    def _impedance(self, circuit: Circuit) -> Panel:
        line = circuit.z(_STEPS)
        ends = np.linspace(_LOW, _HIGH, 401)
        top, r = 1.08 * abs(line.imag).max(), 1 / self.coupling
        track = Track(circuit.z(ends), ends, self.f)
        marks = [
            Guide(y=0, dash="solid", width=0.8),
            Curve(line, "input", width=1.5),
            Dot(line, "input", size=2.6),
            Dot(circuit.z(_edges(circuit)), "green", shape="diamond", size=6),
            *self._marker(circuit, circuit.z(self.f), track, circuit.z),
        ]
        return plot(
            "impedance", marks, x=(0, max(2 * r, 1)), y=(-top, top), aspect=0.8,
            x_axis="resistance r", y_axis="reactance x", title="The impedance z",
        )  # fmt: skip

    def _chart(self, circuit: Circuit, twin: Circuit | None, f: Any) -> Panel:
        marks: list[Mark] = []
        if self.kind == "reflection":
            marks.append(Dot(0, "muted", label="match", shape="plus", side="s"))
        else:
            marks += [Dot(at, "muted", label=str(at), shape="plus", side="sw") for at in (0, 1)]
        if not self.delay:
            far, near = float(self.kind != "transmission"), circuit.reading(_F0)
            whole = Circle((far + near) / 2, abs(far - near) / 2)
            marks.append(Rim(whole, "input", width=1, dash="dotted"))
        if twin:
            marks.append(Curve(self._seen(twin, f), "gold", dash="dashed", label="twin"))
        # The point of resonance moves in step with the ports' share of the loss.
        weak, critical, strong = (
            self._seen(circuit._replace(coupling=each), _F0) for each in (_WEAKEST, 1, _STRONGEST)
        )
        least, now, most = (each / (1 + each) for each in (_WEAKEST, self.coupling, _STRONGEST))
        marks += [
            Curve(self._seen(circuit, f), "input", width=1.5),
            Dot(self._seen(circuit, _STEPS), "input", size=2.6),
            Dot(self._seen(circuit, _edges(circuit)), "green", shape="diamond", size=6),
            Handle(
                "coupling",
                self._seen(circuit, _F0),
                "f_{0}",
                spoken=f"coupling {self.coupling:.3g}, loaded Q {circuit.q_loaded:.0f}",
                on=segment(weak, strong, (least, most), now),
                move=lambda share: {"coupling": share / (1 - share)},
                snap=[critical],
                side="nw",
            ),
        ]
        if self.marker:
            marks.append(Dot(self._seen(circuit, self.f), "source", label="f", size=5))
        title = f"The reading {self._symbol()}"
        grid = self.kind == "reflection"
        return smith_chart("chart", marks, title=title, impedance=grid, labels=False)

    def _level(self, circuit: Circuit, twin: Circuit | None, f: Any) -> Panel:
        floor = -20 if self.kind == "reflection" else -30
        levels = tuple(
            (db, ("≤" if db == floor else "") + fmt.short(db)) for db in range(floor, 1, 10)
        )

        def point(of: Circuit, f: Any) -> Any:
            return f / 1e6 + 20j * np.log10(np.maximum(abs(of.reading(f)), 10 ** (floor / 20)))

        edges = circuit.half_power()
        low, high = edges / 1e6
        row = 0.8j * floor
        track = segment(_MHZ[0] + row, _MHZ[1] + row, (_LOW, _HIGH), self.f)
        marks = [
            Rectangle(low - 40j, high + 10j, "green", opacity=0.1, edge=False),
            Curve(point(circuit, f), "input"),
            *([Curve(point(twin, f), "gold", dash="dashed")] if twin else []),
            Dot(point(circuit, edges), "green", shape="diamond"),
            *self._upright(),
            *self._marker(circuit, self.f / 1e6 + row, track, lambda f: f / 1e6 + row),
        ]
        return plot(
            "level", marks, x=_MHZ, y=(floor - 1, 1.5), x_axis=_FREQUENCY,
            y_axis=Axis(f"|{self._symbol()}| (dB)", levels), aspect=2.2, column=2,
        )  # fmt: skip

    def _phase(self, circuit: Circuit, twin: Circuit | None, f: Any) -> Panel:
        def trace(of: Circuit) -> Any:
            """The phase as an analyzer shows it, broken where it wraps or has none."""
            s = self._seen(of, f)
            degrees = np.where(abs(s) < 1e-9, np.nan, np.angle(s, deg=True))
            jumps = np.flatnonzero(abs(np.diff(degrees)) > 180) + 1
            return np.insert(f / 1e6 + 1j * degrees, jumps, np.nan)

        marks: list[Mark] = [Curve(trace(circuit), "input"), *self._upright()]
        if twin:
            marks.append(Curve(trace(twin), "gold", dash="dashed"))
        return plot(
            "phase", marks, x=_MHZ, y=(-195, 195), x_axis=_FREQUENCY,
            y_axis=Axis("phase (°)", (-180, 0, 180)), aspect=2.2, column=2,
        )  # fmt: skip

    def _readouts(self, circuit: Circuit, twin: Circuit | None) -> list[Readout]:
        def whole(q: float) -> str:
            return fmt.number(q, 0)

        reading = complex(self._seen(circuit, self.f))
        diameter = (2 if self.kind == "reflection" else 1) * self.coupling / (1 + self.coupling)
        level = 20 * np.log10(abs(reading)) if abs(reading) > 1e-9 else -np.inf
        return [
            Readout("coupling", "κ", self.coupling, f"{self.coupling:.3g}"),
            Readout("diameter", "diameter", diameter),
            Readout("q_unloaded", "Q_{0}", self.q_unloaded, whole),
            Readout("q_loaded", "Q_{L}", circuit.q_loaded, whole),
            Readout("bandwidth", "bandwidth", circuit.bandwidth, _megahertz),
            Readout("twin_coupling", "twin's κ", twin and twin.coupling, "{:.3g}".format),
            Readout("twin_q_unloaded", "twin's Q_{0}", twin and twin.q_unloaded, whole),
            Readout("f", "f", self.f, _megahertz),
            Readout("reading", self._symbol(), reading, fmt.polar),
            Readout("level_db", "level", float(level), fmt.number(level, 1, "dB")),
        ]

    def _note(self, twin: Circuit | None) -> str:
        if self.delay:
            turn = 360 * 2 * _REACH * self.delay
            return f"The cable turns the last point {turn:.0f}° more than the first."
        if self.kind == "transmission":
            return "The circle starts from 0. Stronger coupling passes more, over a wider band."
        if self.kind == "notch":
            return "The circle starts from 1, and never reaches 0."
        if abs(self.coupling - 1) < 0.005:
            same = " It is its own twin." if twin else ""
            return f"Critically coupled: the circle passes through the match.{same}"
        if self.coupling < 1:
            return "Under-coupled: the circle stops short of the match."
        return "Over-coupled: the circle goes round the match."
