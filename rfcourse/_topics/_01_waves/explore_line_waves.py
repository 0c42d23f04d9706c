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
    Axis,
    Choice,
    Complex,
    Curve,
    Disc,
    Dot,
    Explorer,
    Handle,
    Label,
    Mark,
    Motion,
    Panel,
    Readout,
    Real,
    Rectangle,
    Region,
    Scene,
    Switch,
    Track,
    fmt,
    plot,
    reach_for,
    segment,
    smith_chart,
)
from rfcourse.geometry import Circle

from .line_plot import LENGTH, gamma_plane, line_plot, wires

_ALONG = np.linspace(0, LENGTH, 101)
_FINELY = np.linspace(0, LENGTH, 251)
_QUARTERS = np.arange(0, LENGTH + 0.01, 0.25)
#: The reflections on the scale of resistances.
_HUNDREDTHS = np.arange(-100, 101) / 100
_AXIS = Circle.line(0, 1)
_RIM = 1 + 1e-9
#: A larger |Γ| is taken as the pole Z = −Z0, where there is no incident wave to draw.
_MOST = 100.0


class _Line:
    """The waves for one load and loss. The incident wave leaves the source at 1 V."""

    def __init__(self, gamma: complex, loss: float) -> None:
        self.gamma, self.loss = gamma, loss
        self.top = 2.0 if abs(gamma) <= _RIM else 2.0 * math.ceil((1 + abs(gamma)) / 2)
        self._scale = 1 / abs(
            nw.line_voltages(0, wavelengths=LENGTH, loss_db_per_wavelength=loss)[0]
        )

    def voltages(self, distance: Any) -> tuple[Any, Any]:
        incident, reflected = nw.line_voltages(
            self.gamma, wavelengths=distance, loss_db_per_wavelength=self.loss
        )
        return incident * self._scale, reflected * self._scale

    def size(self, distance: Any) -> Any:
        return abs(np.add(*self.voltages(distance)))

    def seen(self, distance: Any) -> Any:
        return nw.move_toward_source(self.gamma, wavelengths=distance, loss_db=self.loss * distance)

    def stops(self) -> list[float]:
        """Where the plane clicks into place: where Γ is real, and at each quarter wave."""
        real = nw.first_minimum(self.gamma) % 0.25 + _QUARTERS[:-1] if self.gamma else ()
        return [*real, *_QUARTERS]

    def maximum_near(self, distance: float) -> float:
        """The nearest place where the waves are in phase, with its next minimum on the line."""
        first = (nw.first_minimum(self.gamma) + 0.25) % 0.5
        return float(min(first, first + 0.5, key=lambda place: abs(place - distance)))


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

    load = Complex(25 + 50j, "Load", "The load's impedance in ohms.", infinite=True)
    z0 = Real(50, 1, 600, "Z0 (Ω)", "The line's impedance in ohms.", control=False)
    wavelengths = Real(
        0.2, 0, LENGTH, "Plane", "The distance from the load to the plane.", control=False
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
        line = _Line(0 if pole else gamma, self.loss_db_per_wavelength)
        long = [name for name in ("waves", "probe") if self.shows(name)]
        square = [name for name in ("phasors", "chart", "power") if self.shows(name)]
        beside = len(long) == len(square) == 1
        panels = [
            replace(getattr(self, f"_{name}")(line), row=row, aspect=1.75 if beside else 3.0)
            for row, name in enumerate(long)
        ] + [
            replace(
                getattr(self, f"_{name}")(line),
                row=0 if beside else 2,
                aspect=1.45 if long and len(square) == 2 else 1.0,
            )
            for name in square
        ]
        if pole:
            panels = [replace(panel, marks=panel.handles[-1:]) for panel in panels]
            note = "Z_{L} is at or near −Z_{0}, where Γ is infinite: a wave out with no wave in."
            return Scene(panels, self._readouts(line)[:1], note)
        return Scene(panels, self._readouts(line), self._note(line))

    def _has_plane(self) -> bool:
        """A plane that is fixed at the load is left out."""
        return bool(self.wavelengths) or self.handles is None or "wavelengths" in self.handles

    def _signed(self, line: _Line, distance: Any) -> tuple[Any, Any]:
        incident, reflected = line.voltages(distance)
        return incident, reflected if self.quantity == "voltage" else -reflected

    def _plane_handle(self, at: complex, label: str, on: Track, snap: Any, side: str) -> Handle:
        spoken = f"{fmt.number(self.wavelengths, 3)} wavelengths from the load"
        return Handle(
            "wavelengths", at, label, spoken=spoken, color="input", on=on, snap=snap, side=side
        )

    def _slider(self, line: _Line, low: float, high: float, foot: float, label: str) -> list[Mark]:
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

    def _waves(self, line: _Line) -> Panel:
        top = line.top
        incident, reflected = self._signed(line, _ALONG)
        marks: list[Mark] = []
        if self.envelope:
            edge = -_FINELY + 1j * abs(np.add(*self._signed(line, _FINELY)))
            peak = max(edge[70:171], key=lambda point: point.imag)
            marks += [
                Region(np.concatenate([edge, edge[::-1].conj()]), "muted", opacity=0.1),
                Curve(edge, "muted", width=1),
                Label(peak, "envelope", "muted", side="n", size=SMALL),
                Curve(edge.conj(), "muted", width=1),
            ]
        waves: list[tuple[str, Any, dict[str, Any]]] = [
            ("incident", incident, {"color": "incident", "dash": "dashed", "width": 1.6}),
            ("reflected", reflected, {"color": "reflected", "dash": "dotted", "width": 2.2}),
            ("total", incident + reflected, {"width": 2.6}),
        ]
        for k, (name, wave, style) in list(enumerate(waves))[0 if self.parts else 2 :]:
            marks.append(_moving(wave, style))
            start = complex(-LENGTH + 0.46 * k, -1.17 * top)
            ends = (start, start + 0.13)[:: -1 if name == "reflected" else 1]
            marks += [
                Curve(ends, **style) if name == "total" else Arrow(ends[0], ends[1], **style),
                Label(start + 0.13, name, style.get("color", "ink"), side="e", fixed=True),
            ]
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

    def _probe(self, line: _Line) -> Panel:
        reading = line.size(self.wavelengths)
        marks: list[Mark] = [Curve(-_FINELY + 1j * line.size(_FINELY), width=2.2)]
        if self.explain and abs(line.gamma) > 0.02 and not self._swamped(line):
            peak = line.maximum_near(self.wavelengths)
            dip = nw.first_minimum(line.gamma)
            for place, name, side in ((peak, "V_{max}", "n"), (peak + 0.25, "V_{min}", "s")):
                marks.append(Dot(complex(-place, line.size(place)), label=name, side=side, size=3))
            level = -0.06j * line.top
            marks += [
                Curve([-dip + level, -dip + 1j * line.size(dip)], "muted", width=1, dash="dashed"),
                Arrow(level, level - dip, "muted", width=1.2, both=True, label="d", side="s"),
            ]
        marks.append(Dot(complex(-self.wavelengths, reading), "input"))
        return line_plot(
            "probe",
            marks + self._slider(line, 0, line.top, reading, "probe"),
            levels=[line.top * k / 4 for k in range(5)],
            y_axis="probe reading |V| (V)",
            z0=self.z0,
            below=0.2,
        )

    def _phasors(self, line: _Line) -> Panel:
        incident, reflected = self._signed(line, self.wavelengths)
        incident, reflected = abs(incident), reflected * abs(incident) / incident
        total, reach = incident + reflected, line.top - 0.9
        names = ("V^{−}", "V") if self.quantity == "voltage" else ("−V^{−}", "Z_{0}I")
        # Arrows in one line would hide each other, so they are drawn side by side.
        aside = 0.06j * reach if abs(reflected.imag) < 0.01 * abs(reflected) else 0
        up = total.imag > 0 and not aside
        ring = incident + abs(reflected) * np.exp(2j * np.pi * np.linspace(0, 1, 49))
        return plot(
            "phasors",
            [
                Curve(ring, "muted", width=0.8, dash="dashed"),
                Arrow(-aside, total - aside, width=2.6, label=names[1], side="n" if up else "s"),
                Arrow(
                    0, incident, "incident", label="V^{+}", label_at=0.3, side="s" if up else "n"
                ),
                Arrow(
                    incident + aside,
                    total + aside,
                    "reflected",
                    label=names[0],
                    side="n" if aside else "e",
                ),
            ],
            x=(1 - reach, 1 + reach),
            y=(-reach, reach),
            x_axis="in phase with V^{+} (V)",
            y_axis="90° ahead (V)",
            title="Phasors at the plane",
            equal=True,
        )

    def _chart(self, line: _Line) -> Panel:
        marks: list[Mark] = []
        if self._has_plane():
            track, seen = line.seen(_FINELY), line.seen(self.wavelengths)
            on = Track(track, _FINELY, self.wavelengths)
            path = line.seen(np.linspace(0, self.wavelengths, 12 + int(150 * self.wavelengths)))
            marks += [
                Curve(track if line.loss else track[:101], "muted", width=1, dash="dashed"),
                Curve(path, "input", arrows=[0.55]),
                self._plane_handle(seen, "Γ_{in}", on, [_AXIS], "se"),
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

    def _powers(self, line: _Line) -> tuple[float, float, float]:
        a, b = (v / math.sqrt(self.z0) for v in line.voltages(self.wavelengths))
        return nw.wave_power(a), nw.wave_power(b), nw.wave_power(a, b)

    def _power(self, line: _Line) -> Panel:
        powers = [1e3 * power for power in self._powers(line)]
        names = ("in", "back", "net" if self.wavelengths and line.loss else "kept")
        marks: list[Mark] = []
        for k, color in enumerate(("incident", "reflected", "transmitted")):
            marks += [
                Rectangle(k - 0.32, k + 0.32 + 1j * powers[k], color),
                Label(k + 1j * max(powers[k], 0), fmt.number(powers[k]), color, side="n"),
            ]
        most = max(1e3 * nw.wave_power(1 / math.sqrt(self.z0)), *powers)
        return plot(
            "power",
            marks,
            x=(-0.6, 2.6),
            y=(min(0, 1.1 * powers[2]), 1.15 * most),
            x_axis=Axis("", tuple(enumerate(names))),
            y_axis="power (mW)",
            title="Power at the plane" if self._has_plane() else "Power at the load",
        )

    def _vswrs(self, line: _Line) -> tuple[float, float]:
        """The local VSWR at the maximum nearest the plane, and what a probe makes of it.

        The second is NaN where the loss lifts the dip above the peak.
        """
        if abs(line.gamma) > _RIM:
            return math.nan, math.nan
        there = _size(line.seen(line.maximum_near(self.wavelengths))) if line.gamma else 0
        measured = nw.measured_vswr(there, loss_db_per_wavelength=line.loss)
        return nw.vswr(there), measured if measured >= 1 else math.nan

    def _swamped(self, line: _Line) -> bool:
        return abs(line.gamma) <= _RIM and math.isnan(self._vswrs(line)[1])

    def _readouts(self, line: _Line) -> list[Readout]:
        seen, reading = line.seen(self.wavelengths), float(line.size(self.wavelengths))
        z_in = nw.gamma_to_z(seen, self.z0)
        ratio = nw.vswr(_size(seen)) if abs(seen) <= _RIM else math.nan
        measured = self._vswrs(line)[1]
        distance = fmt.number(self.wavelengths, 3, "λ")
        return [
            Readout("load", "Z_{L}", self.load, fmt.rectangular(self.load, 1, "Ω"), "load"),
            Readout("gamma_load", "Γ_{L}", line.gamma, fmt.polar(line.gamma), "load"),
            Readout("wavelengths", "ℓ", self.wavelengths, distance, "input"),
            Readout("gamma_in", "Γ_{in}", seen, fmt.polar(seen), "input"),
            Readout("z_in", "Z_{in}", z_in, fmt.rectangular(z_in, 1, "Ω"), "input"),
            Readout("voltage", "|V|", reading, fmt.number(reading, 3, "V")),
            Readout("vswr", "VSWR at the plane", ratio, fmt.number(ratio)),
            Readout("measured_vswr", "V_{max}/V_{min}", measured, fmt.number(measured)),
        ]

    def _note(self, line: _Line) -> str:
        size = abs(line.gamma)
        if size > _RIM:
            return "Negative resistance: more comes back than went in. |Γ| > 1 has no VSWR."
        if size < 5e-4:
            return "A match: nothing comes back, and the wave only travels."
        if self._swamped(line):
            return "The slope from the loss swamps this small ripple: a probe can read no VSWR."
        if line.loss:
            local, measured = (fmt.number(ratio) for ratio in self._vswrs(line))
            return (
                f"Loss makes Γ spiral in. At the peak nearest the plane, |Γ| means a VSWR of "
                f"{local}, but that peak over the next dip is {measured}."
            )
        if size > 1 - 1e-9:
            return "All the power comes back. The total wave stands still and swings in place."
        share = fmt.number(100 * size**2, 1, "%")
        return f"The echo has {fmt.number(size)} of the amplitude, and {share} of the power."


def _size(gamma: complex) -> float:
    return min(abs(gamma), 1.0)


def _moving(wave: Any, style: dict[str, Any]) -> Motion:
    return Motion.oscillating(lambda turn: Curve(-_ALONG + 1j * (wave * turn).real, **style))
