"""Incident, reflected and total waves on a line."""

import cmath
import math
from dataclasses import replace
from typing import Any

import numpy as np

from rfcourse import networks as nw
from rfcourse.explore.authoring import (
    SMALL,
    Arrow,
    Choice,
    Complex,
    Curve,
    Disc,
    Dot,
    Explorer,
    Handle,
    Label,
    Mark,
    Panel,
    Readout,
    Real,
    Scene,
    Switch,
    Track,
    fmt,
    reach_for,
    segment,
    smith_chart,
)
from rfcourse.geometry import Circle

from . import pictures
from .line import RIM, Line
from .line_plot import FINELY, LENGTH, gamma_plane, line_plot, wires

#: The reflections on the scale of resistances.
_HUNDREDTHS = np.arange(-100, 101) / 100
#: A larger |Γ| is taken as the pole Z = −Z0, where there is no incident wave to draw.
_MOST = 100.0


class LineWaves(Explorer):
    """A line between a matched source and a load, with its waves in motion.

    Drag the load, and the plane at which you look. The incident wave leaves the source at 1 V
    peak. The panel "probe" is a slotted line, and "power" shows where the power goes.
    """

    panel_names = ("waves", "probe", "phasors", "chart", "power")
    optional_panels = ("probe", "power")
    handle_names = ("load", "wavelengths")
    examples = (
        {"loss_db_per_wavelength": 2, "grid": False, "panels": ["probe", "chart"]},
        {"load": 150, "panels": ["waves", "power"]},
    )

    load = Complex(25 + 50j, "Load", "The load's impedance in ohms.", infinite=True, unit="Ω")
    z0 = Real(50, 1, 600, "Z0 (Ω)", "The line's impedance.", control=False)
    wavelengths = Real(
        0.2, 0, LENGTH, "Plane", "The plane's distance from the load.", control=False, unit="λ"
    )
    loss_db_per_wavelength = Real(0, 0, 4, "Loss (dB per λ)", "The one-way loss.", step=0.1)
    quantity = Choice(
        "voltage",
        ["voltage", "current"],
        "Show",
        "What the waves and phasors show.",
        when=lambda e: e.shows("waves") or e.shows("phasors"),
    )
    parts = Switch(
        True,
        "Incident and reflected",
        "Draw the two waves as well as their sum.",
        when=lambda e: e.shows("waves"),
    )
    envelope = Switch(
        True, "Envelope", "Draw the limits of the swing.", when=lambda e: e.shows("waves")
    )
    grid = Switch(
        True, "Smith grid", "Draw the Smith chart in the Γ plane.", when=lambda e: e.shows("chart")
    )

    def build(self) -> Scene:
        gamma = nw.z_to_gamma(self.load, self.z0)
        pole = abs(gamma) > _MOST
        line = Line(0 if pole else gamma, self.loss_db_per_wavelength)
        long = [name for name in ("waves", "probe") if self.shows(name)]
        square = [name for name in ("phasors", "chart", "power") if self.shows(name)]
        beside = len(long) == len(square) == 1
        places = {name: (row, 1.75 if beside else 3.0) for row, name in enumerate(long)}
        square_aspect = 1.45 if long and len(square) == 2 else 1.0
        places |= dict.fromkeys(square, (0 if beside else 2, square_aspect))
        panels = [
            replace(getattr(self, f"_{name}")(line), row=row, aspect=aspect)
            for name, (row, aspect) in places.items()
        ]
        if pole:
            panels = [replace(panel, marks=panel.handles[-1:]) for panel in panels]
            note = "Z_{L} is at or near −Z_{0}, where Γ is infinite: a wave out with no wave in."
            return Scene(panels, self._readouts(line)[:1], note)
        return Scene(panels, self._readouts(line), self._note(line))

    def _has_plane(self) -> bool:
        """A plane that is fixed at the load is left out."""
        return bool(self.wavelengths) or self.handles is None or "wavelengths" in self.handles

    def _plane_handle(self, at: complex, label: str, on: Track, snap: Any, side: str) -> Handle:
        spoken = f"{fmt.number(self.wavelengths, 3)} wavelengths from the load"
        return Handle(
            "wavelengths", at, label, spoken=spoken, color="input", on=on, snap=snap, side=side
        )

    def _slider(self, line: Line, low: float, high: float, foot: float, label: str) -> list[Mark]:
        """The plane or probe: a handle that runs along the line, and a pointer down to `foot`."""
        if not self._has_plane():
            return []
        x, y = -self.wavelengths, 1j * sum(wires(low, high)) / 2
        track = segment(y, y - LENGTH, (0, LENGTH), self.wavelengths)
        stops = [y - stop for stop in line.stops()]
        return [
            Curve([x + 1j * foot, x + 1j * wires(low, high)[1]], "input", width=1.2),
            self._plane_handle(x + y, label, track, stops, "w" if x > -0.4 else "e"),
        ]

    def _waves(self, line: Line) -> Panel:
        top = line.top
        marks = pictures.envelope(line, self.quantity) if self.envelope else []
        marks += pictures.moving_waves(line, self.quantity, parts=self.parts)
        marks += self._slider(line, -top, top, -top, "plane")
        alone = not self.shows("chart") and (self.handles is None or "load" in self.handles)
        if alone:
            marks += self._resistance(top)
        return line_plot(
            "waves",
            marks,
            levels=[top * k / 2 for k in range(-2, 3)],
            y_axis="voltage (V)" if self.quantity == "voltage" else "Z_{0} × current (V)",
            z0=self.z0,
            below=0.17,
            right=0.36 if alone else 0.14,
        )

    def _resistance(self, top: float) -> list[Mark]:
        """Without the Γ plane, the load's resistance is dragged on a scale beside the line."""
        reactance = self.load.imag if cmath.isfinite(self.load) else 0.0
        now = nw.z_to_gamma(max(self.load.real, 0), self.z0).real
        middle, half = 0.09 + 0j, 0.9j * top

        def move(value: float) -> dict[str, complex]:
            return {"load": nw.gamma_to_z(value, self.z0) + 1j * reactance}

        names = {-1: "short", 0: f"{self.z0:g} Ω", 1: "open"}
        stops = [middle + k * half for k in names]
        quarter_power = [middle - half / 2, middle + half / 2] if self.shows("power") else []
        return [
            Curve(stops, "muted", width=1.2),
            Dot(np.array(stops), "muted", size=2.5),
            *(
                Label(middle + k * half + 0.015, name, "muted", side="e", size=SMALL, optional=True)
                for k, name in names.items()
                if abs(k - now) > 0.15
            ),
            Handle(
                "load",
                middle + now * half,
                fmt.number(self.load.real, 0, "Ω"),
                spoken=fmt.rectangular(self.load, 1, "ohms"),
                on=Track(middle + half * _HUNDREDTHS, _HUNDREDTHS, now, discrete=True),
                move=move,
                snap=stops + quarter_power,
                side="e",
            ),
        ]

    def _probe(self, line: Line) -> Panel:
        reading = line.size(self.wavelengths)
        marks: list[Mark] = [Curve(-FINELY + 1j * line.size(FINELY), width=2.2)]
        if self.explain:
            marks += pictures.peak_and_dip(line, self.wavelengths)
        marks.append(Dot(complex(-self.wavelengths, reading), "input"))
        return line_plot(
            "probe",
            marks + self._slider(line, 0, line.top, reading, "probe"),
            levels=[line.top * k / 4 for k in range(5)],
            y_axis="probe reading |V| (V)",
            z0=self.z0,
            below=0.2,
        )

    def _phasors(self, line: Line) -> Panel:
        return pictures.phasors(line, self.wavelengths, self.quantity)

    def _chart(self, line: Line) -> Panel:
        marks: list[Mark] = []
        if self._has_plane():
            track, seen = line.gamma_at(FINELY), line.gamma_at(self.wavelengths)
            on = Track(track, FINELY, self.wavelengths)
            path = line.gamma_at(np.linspace(0, self.wavelengths, 12 + int(150 * self.wavelengths)))
            marks += [
                Curve(track if line.loss else track[:101], "muted", width=1, dash="dashed"),
                Curve(path, "input", arrows=[0.55]),
                self._plane_handle(seen, "Γ_{in}", on, [Circle.line(0, 1)], "se"),
            ]
        else:
            marks.append(Arrow(0, line.gamma, "load", width=1.4))
        marks.append(
            Handle(
                "load",
                nw.z_to_gamma(self.load, self.z0),
                "load",
                spoken=f"{fmt.rectangular(self.load, 1, 'ohms')}, Γ {fmt.polar(line.gamma)}",
                on=Disc(),
                move=lambda gamma: {"load": self._passive(gamma)},
                snap=[-1, 0, 1],
            )
        )
        title = "Reflection Γ = V^{−}/V^{+}"
        if self.grid:
            return smith_chart("chart", marks, include=[line.gamma], title=title)
        return replace(gamma_plane("chart", marks, reach=reach_for([line.gamma])), title=title)

    def _passive(self, gamma: complex) -> complex:
        load = nw.gamma_to_z(gamma, self.z0) if abs(gamma + 1) > 1e-9 else 0j
        return complex(max(load.real, 0), load.imag) if abs(load) < 1e6 else complex("inf")

    def _power(self, line: Line) -> Panel:
        title = "Power at the plane" if self._has_plane() else "Power at the load"
        return pictures.power_bars(line, self.wavelengths, self.z0, title)

    def _readouts(self, line: Line) -> list[Readout]:
        seen, reading = line.gamma_at(self.wavelengths), float(line.size(self.wavelengths))
        z_in = nw.gamma_to_z(seen, self.z0)
        ratio = nw.vswr(min(abs(seen), 1.0)) if abs(seen) <= RIM else math.nan
        measured = line.vswrs_near(self.wavelengths)[1]
        distance = fmt.number(self.wavelengths, 3, "λ")
        return [
            Readout("load", "Z_{L}", self.load, fmt.rectangular(self.load, 1, "Ω"), "load"),
            Readout("gamma_load", "Γ_{L}", line.gamma, fmt.polar, "load"),
            Readout("wavelengths", "ℓ", self.wavelengths, distance, "input"),
            Readout("gamma_in", "Γ_{in}", seen, fmt.polar, "input"),
            Readout("z_in", "Z_{in}", z_in, fmt.rectangular(z_in, 1, "Ω"), "input"),
            Readout("voltage", "|V|", reading, fmt.number(reading, 3, "V")),
            Readout("vswr", "VSWR at the plane", ratio, fmt.number),
            Readout("measured_vswr", "V_{max}/V_{min}", measured, fmt.number),
        ]

    def _note(self, line: Line) -> str:
        size = abs(line.gamma)
        if size > RIM:
            return "Negative resistance: more comes back than went in. |Γ| > 1 has no VSWR."
        if size < 5e-4:
            return "A match: nothing comes back, and the wave only travels."
        if line.swamped_near(self.wavelengths):
            return "The slope from the loss swamps this small ripple: a probe can read no VSWR."
        if line.loss:
            local, measured = (fmt.number(ratio) for ratio in line.vswrs_near(self.wavelengths))
            return (
                f"Loss makes Γ spiral in. At the peak nearest the plane, |Γ| means a VSWR of "
                f"{local}, but that peak over the next dip is {measured}."
            )
        if size > 1 - 1e-9:
            return "All the power comes back. The total wave stands still and swings in place."
        share = fmt.number(100 * size**2, 1, "%")
        return f"The echo has {fmt.number(size)} of the amplitude, and {share} of the power."
