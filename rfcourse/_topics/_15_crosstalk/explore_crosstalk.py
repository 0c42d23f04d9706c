"""An edge on one wire, and what a neighbor hears at each end."""

import math

import numpy as np

from rfcourse.explore.authoring import (
    Choice,
    Curve,
    Dot,
    Explorer,
    Integer,
    Mark,
    Panel,
    Readout,
    Real,
    Scene,
    fmt,
    matrix_panel,
    plot,
)
from rfcourse.lines import Multiconductor, Thevenin, WeakCoupling

from .._14_multiconductor.wire_bundle import (
    cross_section,
    line_of,
    moved_note,
    row,
    settled,
    sleeve_parameter,
    wires_parameter,
)
from ..common import RealArray
from .ended_wires import HIGH, LOW, ended_wires
from .spectrum import LONG_HZ, SHORT_HZ, spectrum

#: Half of it is launched, so that volts of crosstalk are also fractions of the edge.
_EMF = 2.0
_ENDS = {
    "own": "each wire's own √(L/C)",
    "resistors": "equal resistors",
    "network": "full matching network",
}
#: The voltage axes keep to a few sizes, in mV, so that a trace is seen to grow and shrink.
_RANGES = (50, 180, 600, 1500, 4000)


def _own_impedances(line: Multiconductor) -> RealArray:
    return np.sqrt(line.L.diagonal() / line.C.diagonal())


def _peak(volts: RealArray) -> float:
    return float(volts[np.abs(volts).argmax()])


def _ohms(value: float) -> str:
    return fmt.engineering(value, "Ω") if math.isfinite(value) else "none"


def _resistance(end: str) -> Real:
    label = f"{end.title()} R (Ω)"
    doc = f"The resistance from each wire to ground, if the {end} end is resistors."
    return Real(
        50, 5, 400, label, doc, step=1, when=lambda e: getattr(e, f"{end}_end") == "resistors"
    )


class Crosstalk(Explorer):
    """A 2 V source sends an edge of about 1 V down wire 1. What does the victim hear?

    Drag the wires, and change the ends and the rise time. The exact voltages stand beside the
    weak-coupling estimate, which assumes that every wire ends in its own √(L/C).
    """

    panel_names = ("wires", "circuit", "near", "far", "reflection", "spectrum")
    optional_panels = ("reflection", "spectrum")
    handle_names = ("wires", "frequency")
    presets = {  # noqa: RUF012
        "two wires": {"wires": row(2, 4, 2.5)},
        "three wires": {"wires": row(3, 4, 2.5)},
        "six wires": {"wires": row(6, 2.8, 2.5)},
    }
    examples = (
        {"preset": "six wires", "near_end": "resistors", "far_end": "resistors"},
        {"far_end": "network", "panels": ("circuit", "reflection", "spectrum")},
    )

    wires = wires_parameter(row(2, 4, 2.5))
    eps_r = sleeve_parameter()
    length = Real(1, 0.05, 2, "Length (m)", "The line's length.", step=0.05)
    rise_time = Real(
        1e-9,
        0.1e-9,
        5e-9,
        "Rise time (ns)",
        "The time that the edge takes to rise.",
        scale=1e-9,
        step=0.05e-9,
    )
    near_end = Choice("own", _ENDS, "Near end", "What stands behind the source.")
    r_near = _resistance("near")
    far_end = Choice(
        "own", _ENDS | {"open": "open", "short": "shorted"}, "Far end", "What ends the wires."
    )
    r_far = _resistance("far")
    victim = Integer(
        2,
        2,
        6,
        "Victim",
        "The wire to listen to, counting from 1; the last if there are fewer.",
        when=lambda e: len(e.wires) > 2,
    )
    frequency = Real(
        30e6,
        LONG_HZ[0],
        SHORT_HZ[1],
        "f (Hz)",
        'The cursor of the panel "spectrum".',
        control=False,
        figures=3,
    )

    @property
    def line(self) -> Multiconductor:
        """The line that is drawn."""
        return line_of(settled(self.wires), self.eps_r)

    def _victim_index(self) -> int:
        return min(self.victim, len(self.wires)) - 1

    def _end(self, kind: str, resistance: float) -> tuple[RealArray, list[str]]:
        """An end's impedances, and the labels of its parts in the circuit."""
        line, k = self.line, self._victim_index()
        if kind == "network":
            branches = line.matching_network()[[0, k, 0], [0, k, k]]
            return line.characteristic_impedance(1e9).real, list(map(_ohms, branches))
        if kind in ("open", "short"):
            return np.full(line.count, math.inf if kind == "open" else 0), [kind] * 2
        z = _own_impedances(line) if kind == "own" else np.full(line.count, resistance)
        return z, [_ohms(z[0]), _ohms(z[k])]

    def build(self) -> Scene:
        line, k, n = self.line, self._victim_index(), len(self.wires)
        behind, near_labels = self._end(self.near_end, self.r_near)
        far, far_labels = self._end(self.far_end, self.r_far)
        near = Thevenin(behind, emf=_EMF * np.eye(n)[0])
        modes, weak = line.modes(1e9), line.weak_coupling(self.length, victim=k)
        t = self._times(self.length / modes.speed)
        edge = line.transient(t[-1], self.length, near, far, rise_time=self.rise_time)
        heard = edge.voltage(t, np.array([[0], [self.length]]))[..., k]
        reflection = modes.reflection(far).real
        echo = float(np.linalg.norm(reflection, 2))

        names = [str(wire + 1) for wire in range(n)]
        colors = ["incident"] + ["orange" if wire == k else "muted" for wire in range(1, n)]
        title = "The circuit" if n == 2 else f"Two of the {n} wires; all are ended alike"
        circuit = ended_wires(near_labels, far_labels, k + 1)
        table = [("row: mode out; column: mode in", reflection, 2)]
        wide = 2.0 if self.shows("wires") or self.shows("reflection") else 4.6
        panels = [
            cross_section(settled(self.wires), self.eps_r, names, colors, 2.0),
            Panel("circuit", circuit, LOW, HIGH, title=title, aspect=wide, zoomable=False),
            *self._traces(t, heard, weak),
            matrix_panel(
                "reflection", table, title="What the far end reflects, by mode", aspect=1.8
            ),
        ]
        near_peak, far_peak = map(_peak, heard)
        own = _own_impedances(line)
        readouts = [
            Readout("near_peak", "near peak", near_peak, fmt.number(1e3 * near_peak, 1, "mV")),
            Readout("far_peak", "far peak", far_peak, fmt.number(1e3 * far_peak, 1, "mV")),
            Readout("k_near", "k_{near}", weak.k_near, fmt.number(weak.k_near, 3)),
            Readout("k_far", "k_{far}", weak.k_far, fmt.number(weak.k_far, 3)),
            Readout("delay", "T", weak.delay, fmt.number(1e9 * weak.delay, 2, "ns")),
            Readout("impedances", "√(L/C)", own, ", ".join(fmt.number(z, 1) for z in own) + " Ω"),
            Readout("echo", "worst echo", echo, fmt.number(echo, 3)),
        ]
        if self.shows("spectrum"):
            panel, readings = spectrum(line, self.length, (near, far), k, weak, self.frequency)
            panels.append(panel)
            readouts += readings
        note = self._note(far_peak, self.length * float(np.ptp(1 / modes.speed)))
        return Scene(panels, readouts, moved_note(self.wires) + note)

    def _times(self, delays: RealArray) -> RealArray:
        """Even steps, and the corners of the first arrivals, which steps could miss."""
        end = 3.6 * delays[-1] + 1.5 * self.rise_time
        arrivals = np.concatenate([[0], delays, 2 * delays, 3 * delays])
        return np.unique([*np.linspace(0, end, 160), *arrivals, *(arrivals + self.rise_time)])

    def _traces(self, t: RealArray, heard: RealArray, weak: WeakCoupling) -> list[Panel]:
        starts = weak.delay * np.arange(3)
        corners = np.add.outer([*starts, *(starts + self.rise_time)], [-1e-15, 1e-15])
        when = np.sort(np.append(corners, t[-1]))
        estimates = weak.waveform(when, rise_time=self.rise_time)
        largest = 1.05e3 * max(np.abs(heard).max(), min(np.abs(estimates).max(), 0.55))
        reach = next((size for size in _RANGES if size >= largest), largest)
        dips = 1e3 * min(heard.min(), estimates[1].min()) < -0.3 * reach
        panels = []
        for name, exact, estimate in zip(("near", "far"), heard, estimates, strict=True):
            guess = 1e9 * when + 1e3j * estimate
            top = complex(guess[np.abs(estimate).argmax()])
            marks: list[Mark] = [
                Curve(1e9 * t + 1e3j * exact, "orange", width=2.4, label="exact", label_at=0.93),
                Curve(guess, width=1.4, dash="dashed"),
            ]
            if abs(top.imag) > reach:
                marks.append(Dot(top, label="estimate"))
            else:
                flat = guess[np.abs(estimate) >= 0.999 * np.abs(estimate).max()]
                marks.append(Dot(flat[-1], size=0, label="estimate", side="ne"))
            panel = plot(
                name,
                marks,
                x=(0, 1e9 * t[-1]),
                y=(-reach * (1 if dips else 0.35), reach),
                x_axis="time (ns)",
                y_axis="voltage (mV)",
                title=f"Wire {self._victim_index() + 1}, {name} end",
                aspect=1.9,
                row=1,
            )
            panels.append(panel)
        return panels

    def _note(self, far_peak: float, skew: float) -> str:
        if self.far_end == "short":
            return "A short holds the far end at zero, and sends every mode back."
        quiet_ends = self.near_end == self.far_end != "resistors"
        if self.eps_r == 1 and quiet_ends and abs(far_peak) < 5e-4:
            return "One medium, one speed: the modes arrive together and cancel at the far end."
        if self.far_end == "network":
            return "The full network absorbs every mode. The estimate assumes other ends."
        if (self.near_end, self.far_end) != ("own", "own"):
            return "The estimate assumes that each wire ends in its own √(L/C). These ends do not."
        if len(self.wires) > 2:
            return "The estimate sees only two of the wires. The exact voltages include them all."
        if self.eps_r == 1:
            return "The modes arrive together. What the far end hears is made by the ends."
        if skew > self.rise_time:
            return "The modes arrive more than a rise time apart: the far pulse can only widen."
        return "The near end hears a long echo. The far end hears the modes arriving out of step."
