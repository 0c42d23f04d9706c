"""A measured sweep on the chart, beside its magnitude and phase."""

import math
from os import PathLike
from typing import IO, TYPE_CHECKING, Any, ClassVar

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Axis,
    Caption,
    Explorer,
    Guide,
    Handle,
    Mark,
    Menu,
    Panel,
    Readout,
    Scene,
    Track,
    Upload,
    Value,
    as_positive,
    as_real,
    fmt,
    plot,
    smith_chart,
)
from rfcourse.networks import gamma_to_z, renormalize, vswr

from .measurement import open_measurement, parameter_name, sample_path
from .traces import Trace, polar_chart, trace_of

if TYPE_CHECKING:
    from skrf import Network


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
    examples = ({"z0": 25}, {"path_or_network": sample_path("ring slot.s2p"), "parameter": "S21"})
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
        None, _frequency, "The marker, in hertz; None for the deepest dip or peak.", unit="Hz"
    )
    z0 = Value(
        None, _reference, "Every port's new reference in ohms; None for the file's own.", unit="Ω"
    )

    def __init__(
        self,
        path_or_network: "str | PathLike[str] | IO[Any] | Network | None" = None,
        **parameters: Any,
    ) -> None:
        self._given, self._data = path_or_network, open_measurement(path_or_network)
        super().__init__(**parameters)

    @property
    def path_or_network(self) -> "str | PathLike[str] | IO[Any] | Network | None":
        """What is shown: a Touchstone file's path, or a Network."""
        return self._given

    @path_or_network.setter
    def path_or_network(self, given: Any) -> None:
        self.update(path_or_network=given)

    def update(self, **changes: Any) -> None:
        """Set several parameters and redraw once. If any of `changes` is refused, none is made."""
        before = self._given, self._data
        if "path_or_network" in changes:
            given = changes.pop("path_or_network")
            self._given, self._data = given, open_measurement(given)
            parameter = self.parameter if self.parameter in self._data.parameters else "S11"
            changes = {"f": None, "parameter": parameter} | changes
        try:
            super().update(**changes)
        except Exception:
            self._given, self._data = before
            raise

    def arguments(self) -> dict[str, Any]:
        """Return the arguments that `code` writes, the file's path first."""
        source = self._data.source
        return ({"path_or_network": source} if source else {}) | super().arguments()

    def build(self) -> Scene:
        data, notes = self._data, list(self._data.notes)
        i, j = data.indices(self.parameter)
        z0 = self.z0
        try:
            trace = trace_of(data, i, j, z0)
        except InputError as error:
            z0, trace = None, trace_of(data, i, j, None)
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
        self, trace: Trace, index: int, reflection: bool, missing: bool
    ) -> list[Panel]:
        data, symbol = self._data, f"S_{{{self.parameter[1:]}}}"
        f = float(data.f[index])
        spoken = f"{fmt.engineering(f, 'Hz', 5)}, {fmt.number(trace.db[index], 1, 'dB')}"

        def marks(name: str) -> list[Mark]:
            if missing:
                return [Caption(f"{symbol} is zero throughout: not measured", corner="center")]
            points, at = trace.points[name], trace.points[name][index]
            # On a plot only the pointer's frequency counts: following the curve traps it in a dip.
            way = points if name == "chart" else points.real + 1j * at.imag
            track = Track(way, data.f, f, discrete=True)
            if name == "chart":
                return [*trace.marks[name], Handle("f", at, "marker", spoken=spoken, on=track)]
            return [*trace.marks[name], Guide(x=at.real), Handle("f", at, spoken=spoken, on=track)]

        title = data.name if len(data.name) <= 44 else f"{data.name[:21]}…{data.name[-21:]}"
        if reflection:
            chart = smith_chart("chart", marks("chart"), include=[trace.largest], title=title)
        else:
            chart = polar_chart(marks("chart"), trace.largest, title)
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

    def _readouts(self, trace: Trace, index: int, z0: float | None) -> list[Readout]:
        data = self._data
        i, j = data.indices(self.parameter)
        f, s, db = float(data.f[index]), complex(trace.s[index]), float(trace.db[index])
        own = data.z0[index]
        readouts = [
            Readout("f", "f", f, fmt.engineering(f, "Hz", 6), "load"),
            Readout("s", f"S_{{{self.parameter[1:]}}}", s, fmt.polar),
            Readout("db", "level", db, fmt.number(db, 2, "dB")),
        ]
        if (i, j) in data.missing:
            readouts = readouts[:1]
        elif i == j:
            impedance = _impedance(s, own[i] if z0 is None else z0, data.waves)
            ratio = vswr(s) if abs(s) <= 1 else math.nan
            readouts += [
                Readout("impedance", "Z", impedance, fmt.rectangular(impedance, 1, "Ω")),
                Readout("vswr", "VSWR", ratio, fmt.number),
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
