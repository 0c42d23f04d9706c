"""A measured sweep on the chart, beside its magnitude and phase."""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    SMALL,
    Axis,
    Caption,
    Curve,
    Dot,
    Explorer,
    Guide,
    Handle,
    Label,
    Mark,
    Menu,
    Panel,
    Readout,
    Rim,
    Scene,
    Track,
    Upload,
    Value,
    as_positive,
    as_real,
    fmt,
    plot,
    reach_for,
    smith_chart,
)
from rfcourse.geometry import Circle
from rfcourse.networks import gamma_to_z, renormalize, vswr

from ..common import ComplexArray, RealArray
from .measurement import Measurement, open_measurement, parameter_name

#: An exact zero has no level in decibels, so it is drawn here.
_FLOOR_DB = -200.0


@dataclass(eq=False)
class _Trace:
    """One S-parameter: its values, and for each panel its points and the marks that stay put."""

    s: ComplexArray
    db: RealArray
    points: dict[str, ComplexArray]
    marks: dict[str, list[Mark]]
    db_limits: tuple[float, float]
    largest: float


@lru_cache(maxsize=8)
def _trace(data: Measurement, i: int, j: int, z0: float | None) -> _Trace:
    s = (data.s if z0 is None else data.renormalized(z0))[:, i, j]
    x = data.f / fmt.prefix(data.f[-1])[0]
    db = 20 * np.log10(np.maximum(np.abs(s), 10 ** (_FLOOR_DB / 20)))
    phase = np.angle(s, deg=True)
    points = {"chart": s, "magnitude": x + 1j * db, "phase": x + 1j * phase}
    wraps = np.flatnonzero(np.abs(np.diff(phase)) > 180) + 1
    color = "input" if i == j else "transmitted"
    marks: dict[str, list[Mark]] = {
        "chart": [Curve(s, color, arrows=(0.25, 0.75))],
        "magnitude": [Curve(points["magnitude"], color)],
        "phase": [Curve(np.insert(points["phase"], wraps, np.nan), color)],
    }
    if len(s) <= 30:
        for name, found in points.items():
            marks[name].append(Dot(found, color, size=2.5))
    for end in {0, len(s) - 1}:
        label = fmt.engineering(data.f[end], "Hz", 4)
        marks["chart"].append(Dot(s[end], color, label=label, size=3, shape="square", side="se"))
    margin = max(0.08 * float(np.ptp(db)), 0.01)
    limits = (float(db.min()) - margin, float(db.max()) + margin)
    return _Trace(s, db, points, marks, limits, float(np.abs(s).max()))


@lru_cache(maxsize=8)
def _polar_grid(reach: float) -> tuple[Mark, ...]:
    """A transmission is no reflection, so it gets rings and spokes, not the Smith grid."""
    radii = [reach * k / 5 for k in range(1, 6)]
    ways = {angle: cmath.rect(reach, math.radians(angle)) for angle in range(-150, 181, 30)}
    return (
        Curve([point for way in ways.values() for point in (0, way, np.nan)], "faint", width=0.8),
        Rim([Circle(0, radius) for radius in radii], "grid", width=0.8),
        Rim(Circle(0, 1), "ink", width=1.3),
        *(Label(r, fmt.short(r), "muted", side="nw", size=SMALL, optional=True) for r in radii),
        *(
            Label(1.11 * way, f"{fmt.short(angle)}°", "muted", size=SMALL, optional=True)
            for angle, way in ways.items()
        ),
    )


def _frequency(value: Any) -> float:
    f = as_real(value, "f")
    if f.ndim or f < 0:
        raise InputError(f"f must be one frequency in hertz, not {value!r:.60}.")
    return float(f)


def _reference(value: Any) -> float:
    z0 = as_positive(value, "z0")
    if z0.ndim:
        raise InputError("z0 must be one value for all ports. Use networks.renormalize for more.")
    return float(z0)


def _references(explorer: "Measured") -> dict[float, str]:
    values = sorted({0, 12.5, 25, 50, 75, 100, 200, 300, explorer.z0 or 0})
    return {z0: f"{z0:g} Ω" if z0 else "the file's own" for z0 in values}


class Measured(Explorer):
    """A Touchstone file or a `skrf.Network`, with one marker to drag along all three panels.

    With no `path_or_network` it shows the measured antenna that scikit-rf installs, and a
    button to upload your own file, which is then kept in the working folder.
    """

    panel_names = ("chart", "magnitude", "phase")
    handle_names = ("f",)
    examples = ({"z0": 25},)
    extra_controls: ClassVar = {
        "parameter": Menu(
            "Show", lambda e: e._data.parameters, when=lambda e: e._data.s.shape[-1] > 1
        ),
        "z0": Menu(
            "Reference",
            _references,
            chosen=lambda e: e.z0 or 0,
            act=lambda e, z0: e.update(z0=z0 or None),
        ),
        "upload": Upload(
            "Open your own file", act=lambda e, path: e.update(path_or_network=path), megabytes=250
        ),
    }

    parameter = Value("S11", parameter_name, 'The S-parameter to show, such as "S21".')
    f = Value(
        None, _frequency, "The marker's frequency in hertz; None for the deepest dip or peak."
    )
    z0 = Value(
        None, _reference, "Renormalize every port to this, in ohms; None for the file's own."
    )

    def __init__(self, path_or_network: Any = None, **parameters: Any) -> None:
        self._given, self._data = path_or_network, open_measurement(path_or_network)
        super().__init__(**parameters)

    @property
    def path_or_network(self) -> Any:
        """What is shown: a Touchstone file's path, or a Network."""
        return self._given

    @path_or_network.setter
    def path_or_network(self, given: Any) -> None:
        self._given, self._data = given, open_measurement(given)
        kept = self.parameter in self._data.parameters
        self.update(f=None, parameter=self.parameter if kept else "S11")

    def arguments(self) -> dict[str, Any]:
        """Return the arguments that `code` writes, the file's path first."""
        source = self._data.source
        return ({"path_or_network": source} if source else {}) | super().arguments()

    def build(self) -> Scene:
        data, notes = self._data, list(self._data.notes)
        i, j = data.indices(self.parameter)
        z0 = self.z0
        try:
            trace = _trace(data, i, j, z0)
        except InputError as error:
            z0, trace = None, _trace(data, i, j, None)
            notes.insert(0, f"Not renormalized. {error}")
        if self.f is None:
            index = int(np.argmin(trace.db) if i == j else np.argmax(trace.db))
        else:
            index = int(np.argmin(np.abs(data.f - self.f)))
            if not data.f[0] <= self.f <= data.f[-1]:
                notes.insert(0, "That frequency is outside the sweep, so the marker is at its end.")
        if i == j and trace.largest > 1.1:
            notes.append("|Γ| passes 1, so the chart is widened: the device gives power there.")
        reference = "the file's own Z_{0}" if z0 is None else f"{fmt.short(z0)} Ω"
        note = " ".join(notes) or f"Referred to {reference}. The arrows show rising frequency."
        panels = self._sweep_panels(trace, index, i == j, (i, j) in data.missing)
        return Scene(panels, self._readouts(trace, index, z0), note)

    def _sweep_panels(
        self, trace: _Trace, index: int, reflection: bool, missing: bool
    ) -> list[Panel]:
        data, symbol = self._data, f"S_{{{self.parameter[1:]}}}"
        f = float(data.f[index])
        spoken = f"{fmt.engineering(f, 'Hz', 5)}, {fmt.number(trace.db[index], 1, 'dB')}"

        def marks(name: str) -> list[Mark]:
            if missing:
                return [Caption(f"{symbol} is zero throughout: not measured", corner="center")]
            points = trace.points[name]
            # On a plot only the pointer's frequency counts: following the curve traps it in a dip.
            way = points if name == "chart" else points.real + 1j * points[index].imag
            track = Track(way, data.f, f, discrete=True)
            label = "marker" * (name == "chart")
            handle = Handle("f", points[index], label, spoken=spoken, on=track)
            return [*trace.marks[name], *[Guide(x=points[index].real)] * (not label), handle]

        title = data.name if len(data.name) <= 44 else f"{data.name[:21]}…{data.name[-21:]}"
        if reflection:
            chart = smith_chart("chart", marks("chart"), include=[trace.largest], title=title)
        else:
            reach = reach_for([trace.largest])
            corner = 1.23 * reach * (1 + 1j)
            chart = Panel(
                "chart", [*_polar_grid(reach), *marks("chart")], -corner, corner, title=title
            )
        factor, letter = fmt.prefix(data.f[-1])
        margin = (data.f[-1] - data.f[0]) * 0.02
        x = ((data.f[0] - margin) / factor, (data.f[-1] + margin) / factor)
        plots = (
            ("magnitude", trace.db_limits, Axis(f"|{symbol}| (dB)")),
            ("phase", (-200, 200), Axis(f"phase of {symbol} (°)", (-180, -90, 0, 90, 180))),
        )
        x_axis = f"frequency ({letter}Hz)"
        return [
            chart,
            *(
                plot(name, marks(name), x=x, y=y, x_axis=x_axis, y_axis=axis, aspect=2.2, column=1)
                for name, y, axis in plots
            ),
        ]

    def _readouts(self, trace: _Trace, index: int, z0: float | None) -> list[Readout]:
        data = self._data
        i, j = data.indices(self.parameter)
        f, s, db = float(data.f[index]), complex(trace.s[index]), float(trace.db[index])
        own = data.z0[index]
        readouts = [
            Readout("f", "f", f, fmt.engineering(f, "Hz", 6), "load"),
            Readout("s", f"S_{{{self.parameter[1:]}}}", s, fmt.polar(s)),
            Readout("db", "level", db, fmt.number(db, 2, "dB")),
        ]
        if (i, j) in data.missing:
            readouts = readouts[:1]
        elif i == j:
            impedance = _impedance(s, own[i] if z0 is None else z0, data.waves)
            ratio = vswr(s) if abs(s) <= 1 else math.nan
            readouts += [
                Readout("impedance", "Z", impedance, fmt.rectangular(impedance, 1, "Ω")),
                Readout("vswr", "VSWR", ratio, fmt.number(ratio)),
            ]
        readouts.append(Readout("file_z0", "file's Z_{0}", own, data.reference_text(index)))
        if z0 is not None:
            readouts.append(Readout("z0", "renormalized to", z0, f"{fmt.short(z0)} Ω"))
        return readouts


def _impedance(gamma: complex, reference: complex, waves: str) -> complex:
    """The impedance behind a reflection, whose reference may be complex."""
    if reference.imag:
        gamma = complex(renormalize([[gamma]], reference, abs(reference), waves=waves)[0, 0])
    return complex(gamma_to_z(gamma, abs(reference)))
