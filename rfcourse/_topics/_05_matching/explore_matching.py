"""A matching network, built by dragging its parts along their arcs."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from rfcourse import InputError, networks as nw
from rfcourse.explore.authoring import (
    Button,
    Curve,
    Disc,
    Dot,
    Explorer,
    Handle,
    Mark,
    Menu,
    Panel,
    Readout,
    Real,
    Rim,
    Scene,
    Switch,
    Track,
    Value,
    fmt,
    rounded,
    smith_chart,
)
from rfcourse.geometry import Circle

from ..common import replaced
from . import parts
from .arcs import Arc, arc_and_stops
from .band import band_of, return_loss_plot
from .circuit import circuit
from .load import MeasuredLoad, check_load

_RIM = 1 + 1e-9
#: Frequencies over f, crowded toward 1 so that a narrow match is drawn and measured.
_BAND = 1 + 0.6 * np.linspace(-1, 1, 161) * (0.1 + 0.9 * np.linspace(-1, 1, 161) ** 2)
_TARGETS = (
    Rim(Circle(0.5, 0.5), "resistance", width=1.3, opacity=0.7, label="r = 1", label_at=0.82),
    Rim(Circle(-0.5, 0.5), "admittance", width=1.3, opacity=0.7, label="g = 1", label_at=0.68),
)
#: The resistances that the chart labels.
_ROUND_LOADS = nw.z_to_gamma([0.2, 0.5, 1, 2, 5], 1).tolist()
_SOLVERS = {
    "L-section": nw.match_l_section,
    "stub": nw.match_single_stub,
    "quarter wave": nw.match_quarter_wave,
}


class Matching(Explorer):
    """A load and the lossless parts that match it: their path, circuit and return loss.

    Add parts, then drag each along its arc until the path ends at the center. Given a `load`,
    it starts with no parts.
    """

    panel_names = ("chart", "circuit", "return_loss")
    handle_names = ("load", "elements", "f")
    examples = (
        {"load": 30 - 70j, "elements": [["line", 0.095], ["shorted stub", 0.1]]},
        {
            "load": {"f": [1e9, 2e9, 3e9], "gamma": [0.7j, 0.3 + 0.2j, 0.5 - 0.4j]},
            "f": 2e9,
            "elements": [["series C", 3e-12], ["quarter wave", 70], ["open stub", 0.03]],
        },
    )
    extra_controls: ClassVar = {
        "add": Menu("Add a part…", list(parts.KINDS)),
        "remove": Button("Remove the last part"),
        "solution": Menu(
            "Next solution by…", list(_SOLVERS), act=lambda e, name: e._next_solution(name)
        ),
    }

    load = Value(
        15 + 10j,
        check_load,
        "An impedance in ohms, the same at every frequency; or a measured one-port, as a "
        'Touchstone file\'s path, a Network, or {"f": hertz, "gamma": reflections in 50 Ω}.',
        unit="Ω",
    )
    elements = Value(
        (("series L", 2.055e-9), ("shunt C", 4.862e-12)),
        parts.check_parts,
        'Up to six [kind, value] from the load on: "series L" and "shunt L" in henries; '
        '"series C" and "shunt C" in farads; "line", "open stub" and "shorted stub" in '
        'wavelengths at f, then their ohms if not z0; "quarter wave" in ohms.',
    )
    f = Real(
        1e9, 1, 1e13, "Frequency", "The design frequency.", control=False, figures=5, unit="Hz"
    )
    z0 = Real(50, 1, 600, "Z0 (Ω)", "The source's impedance.", control=False)
    limit_db = Real(
        20,
        3,
        35,
        "Band limit (dB)",
        "The return loss that bounds the band.",
        step=1,
        when=lambda e: e.shows("return_loss"),
    )
    admittance = Switch(False, "Admittance grid", "Overlay constant conductance and susceptance.")
    targets = Switch(True, "r = 1 and g = 1", "Draw the two circles that lead to the center.")

    def __init__(self, **parameters: Any) -> None:
        if "load" in parameters:  # The opening parts suit only the opening load.
            parameters = {"elements": ()} | parameters
        super().__init__(**parameters)

    def arguments(self) -> dict[str, Any]:
        """Return the arguments that `code` writes. A load changes what the others default to."""
        arguments = super().arguments()
        if "load" in arguments:
            arguments["elements"] = self.elements
        if isinstance(self.load, MeasuredLoad):
            arguments |= {"load": self.load.path or self.load, "f": self.f}
        return arguments

    @property
    def chain(self) -> nw.Chain:
        """The elements as a `networks.Chain`, in SI units."""
        return nw.Chain(parts.element(spec, self._f0(), self.z0) for spec in self.elements)

    @chain.setter
    def chain(self, chain: Iterable[nw.Element]) -> None:
        self.elements = [parts.spec_of(part, self._f0(), self.z0) for part in nw.Chain(chain)]

    def add(self, kind: str) -> None:
        """Add a part of this `kind`, such as "shunt C", at the source's end."""
        if len(self.elements) == parts.MOST_PARTS:
            raise InputError(f"There is room for {parts.MOST_PARTS} parts. Remove one first.")
        self.elements = [*self.elements, parts.first_guess(str(kind), self._f0(), self.z0)]

    def remove(self) -> None:
        """Take away the part nearest the source."""
        self.elements = self.elements[:-1]

    def update(self, **changes: Any) -> None:
        """Set several parameters and redraw once. A measured load brings `f` into its band."""
        if "load" in changes and "f" not in changes:
            load = changes["load"] = check_load(changes["load"])
            if isinstance(load, MeasuredLoad) and not load.f[0] <= self.f <= load.f[-1]:
                changes["f"] = max(float(load.f[len(load.f) // 2]), 1)
        super().update(**changes)

    def _next_solution(self, name: str) -> None:
        f = self._f0()
        found = [
            tuple(parts.spec_of(part, f, self.z0) for part in chain)
            for chain in _SOLVERS[name](self._z_load(f), f, self.z0)
        ]
        shown = found.index(self.elements) if self.elements in found else -1
        self.elements = found[(shown + 1) % len(found)]

    def _f0(self) -> float:
        """The design frequency, or the nearest at which the load was measured."""
        if isinstance(self.load, MeasuredLoad):
            return float(min(max(self.f, self.load.f[0]), self.load.f[-1]))
        return self.f

    def _z_load(self, f: Any) -> Any:
        return self.load.z(f) if isinstance(self.load, MeasuredLoad) else self.load

    def _sweep(self) -> Any:
        band = self._f0() * _BAND
        if not isinstance(self.load, MeasuredLoad):
            return band
        low, high = self.load.f[0], self.load.f[-1]
        own = self.load.f if len(self.load.f) <= 2001 else []
        return np.unique([*own, *np.linspace(low, high, 161), *band[(low < band) & (band < high)]])

    def build(self) -> Scene:
        f0, f, chain = self._f0(), self._sweep(), self.chain
        z_load = self._z_load(f0)
        start, end = nw.z_to_gamma(z_load, self.z0), chain.gamma_in(z_load, f0, self.z0)
        z_swept = self._z_load(f)
        size = abs(chain.gamma_in(z_swept, f, self.z0))
        band = band_of(f, size, f0, self.limit_db)
        measured = isinstance(self.load, MeasuredLoad)
        bare = nw.z_to_gamma(z_swept, self.z0) + 0 * f
        plot = return_loss_plot(
            f, f0, bare, size if self.elements else None, self.limit_db, tunable=measured
        )
        name = "load" if measured else "Z_{L}"
        aspect = 2.7 if self.shows("return_loss") or not self.shows("chart") else 1.0
        panels = [
            self._chart(chain, z_load, start),
            replace(circuit(self.elements, self.z0, name), column=1, aspect=aspect),
            replace(plot, column=1),
        ]
        z_in, loss = nw.gamma_to_z(end, self.z0), nw.return_loss_db(end)
        y_in = nw.gamma_to_z(-end, 1)
        width = (band[1] - band[0]) / f0 if band else 0.0
        beyond = "over " if band and (band[0] == f[0] or band[1] == f[-1]) else ""
        percent = (
            beyond + fmt.number(100 * width, 1 if width > 0.001 else 3, "%") if band else "none"
        )
        readouts = [
            Readout("load", "Z_{L}", z_load, fmt.rectangular(z_load, 1, "Ω"), "load"),
            Readout("z_in", "Z_{in}", z_in, fmt.rectangular(z_in, 1, "Ω"), "input"),
            Readout("y", "y_{in}", y_in, fmt.rectangular, "admittance"),
            Readout("gamma_in", "Γ_{in}", end, fmt.polar, "input"),
            Readout("return_loss_db", "return loss", loss, _decibels),
            Readout("bandwidth", f"{self.limit_db:g} dB band", width, percent, "good"),
        ]
        return Scene(panels, readouts, self._note(start, end))

    def _chart(self, chain: nw.Chain, z_load: complex, start: complex) -> Panel:
        f = self._f0()
        marks: list[Mark] = [*(_TARGETS if self.targets else ()), Dot(0, "good", size=3)]
        handles: list[Mark] = []
        paths = chain.paths(z_load, f, self.z0) if abs(start) <= _RIM else []
        movable = self.handles is None or "elements" in self.handles
        for k, (spec, path) in enumerate(zip(self.elements, paths, strict=False)):
            arc, stops = arc_and_stops(spec, complex(path[0]), complex(path[-1]), f, self.z0)
            color = parts.color_of(spec[0])
            if movable:
                marks.append(Curve(arc.points, color, width=1.6, dash="dotted"))
            marks.append(Curve(path, color, width=3, arrows=[0.55]))

            def move(value: float, k: int = k, arc: Arc = arc) -> dict[str, Any]:
                return {"elements": replaced(self.elements, k, arc.part(value))}

            handles.append(
                Handle(
                    "elements",
                    path[-1],
                    parts.name_of(k, spec),
                    spoken=f"{spec[0]}, {parts.value_text(spec)}, reflection {fmt.polar(path[-1])}",
                    color=color,
                    on=Track(arc.points, arc.values, arc.now, closed=arc.closed),
                    move=move,
                    snap=stops,
                    index=k,
                )
            )
        if isinstance(self.load, MeasuredLoad):
            trace = nw.z_to_gamma(self.load.z(self.load.f), self.z0)
            marks += [
                Curve(trace, "load", width=1.2, opacity=0.7),
                Dot(start, "load", label="load"),
            ]
        else:
            marks.append(
                Handle(
                    "load",
                    start,
                    "load",
                    spoken=fmt.rectangular(z_load, 1, "ohms"),
                    on=Disc(radius=0.99),
                    move=lambda gamma: {"load": rounded(nw.gamma_to_z(gamma, self.z0), 4)},
                    snap=[*_ROUND_LOADS, Circle.line(0, 1)],
                    side="nw",
                )
            )
        title = f"At {fmt.engineering(f, 'Hz', 4)}"
        return smith_chart(
            "chart", marks + handles, include=[start], admittance=self.admittance, title=title
        )

    def _note(self, start: complex, end: complex) -> str:
        if self._f0() != self.f:
            asked, shown = (fmt.engineering(f, "Hz", 4) for f in (self.f, self._f0()))
            return f"The load was not measured at {asked}. This is the nearest frequency, {shown}."
        if abs(start) > _RIM:
            return "Negative resistance: |Γ| > 1, and no lossless part can bring it into the chart."
        if abs(start) > 1 - 1e-9:
            return "This load absorbs nothing, so lossless parts can only move it round the rim."
        back = f"{fmt.number(100 * abs(end) ** 2, 1, '%')} of the power comes back."
        if abs(end) < 0.02:
            return f"Matched: {back}"
        if abs(abs(end - 0.5) - 0.5) < 0.01:
            return f"On r = 1: a series part can finish the job. So far {back}"
        if abs(abs(end + 0.5) - 0.5) < 0.01:
            return f"On g = 1: a shunt part can finish the job. So far {back}"
        return f"Off center: {back}"


def _decibels(loss: float) -> str:
    """Beyond 60 dB the figure tells only of rounding."""
    return "over 60 dB" if loss > 60 else fmt.number(loss, 1, "dB")
