"""A two-port between a source and a load: waves, gains and stability."""

import cmath
import math
from dataclasses import replace
from os import PathLike
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from rfcourse import networks
from rfcourse.explore.authoring import (
    Complex,
    Disc,
    Dot,
    Explorer,
    Handle,
    Mark,
    Menu,
    Panel,
    Readout,
    Rim,
    Scene,
    Switch,
    Value,
    fmt,
    smith_chart,
)
from rfcourse.geometry import Circle

from .._06_s_matrix.matrix_entries import Entries, entries
from . import circles, plots, power
from .device import Sweep, as_device, as_frequency, transistor

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from skrf import Network

_EVERY_PANEL = ("circuit", "input", "output", "echoes", "sweep")


def _chart(name: str, title: str, marks: list[Mark], half: float) -> Panel:
    corner = half * (1 + 1j)
    return replace(
        smith_chart(name, marks, title=title, labels=False, row=1), low=-corner, high=corner
    )


class TwoPort(Explorer):
    """A two-port between a source with 1 mW available and a load. Drag either one.

    `two_port("mine.s2p")` opens a Touchstone file, and `two_port(network)` a `skrf.Network`.
    A matched source that cannot be dragged is left off the charts.
    """

    panel_names = _EVERY_PANEL
    optional_panels = ("echoes", "sweep")
    handle_names = ("gamma_source", "gamma_load", "f")
    extra_controls: ClassVar = {
        "f": Menu(
            "Frequency",
            lambda e: e._sweep().f.tolist(),
            words=lambda f: fmt.engineering(f, "Hz", 4),
            chosen=lambda e: float(e._sweep().f[e._sweep().nearest(e.f)]),
            slider=True,
            when=lambda e: e._sweep() is not None,
        )
    }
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
    f = Value(None, as_frequency, "The frequency in Hz; the sweep's nearest point.", unit="Hz")
    gamma_source = Complex(0, "Source", "The source's reflection coefficient.", most=1)
    gamma_load = Complex(0.3 + 0.3j, "Load", "The load's reflection coefficient.", most=1)
    image = Switch(False, "Image of the chart", "Draw the Γin of every passive load.")
    stability = Switch(True, "Stability circles", "Draw stability circles, stable side shaded.")
    gain_circles = Switch(False, "Gain circles", "Draw circles of operating and available gain.")

    def __init__(
        self, s: "ArrayLike | PathLike[str] | Network | None" = None, **parameters: Any
    ) -> None:
        super().__init__(s=s, **parameters)

    def arguments(self) -> dict[str, Any]:
        """Return the arguments that `code` writes. A file is given by its name."""
        from_file = isinstance(self.s, Sweep) and self.s.path
        return super().arguments() | ({"s": self.s.path} if from_file else {})

    def _sweep(self) -> Sweep | None:
        if self.s is None:
            return transistor()
        return self.s if isinstance(self.s, Sweep) else None

    def build(self) -> Scene:
        sweep = self._sweep()
        index = sweep.nearest(self.f) if sweep else 0
        s = entries(sweep.s[index]) if sweep else self.s
        matrix, source, load = np.array(s), self.gamma_source, self.gamma_load
        gamma_in = networks.input_reflection(matrix, load)
        gamma_out = networks.output_reflection(matrix, source)
        trip = source * gamma_in if np.isfinite(gamma_in) else complex(math.inf)
        flow = power.settled_flow(matrix, source, load, trip)

        panels = []
        if self.shows("circuit"):
            detail = fmt.engineering(sweep.f[index], "Hz") if sweep else ""
            panels.append(power.circuit(sweep.name if sweep else "two-port", detail, flow))
        if self.shows("input"):
            panels.append(self._input(s, gamma_in))
        if self.shows("output"):
            panels.append(self._output(s, gamma_in, gamma_out))
        row = 2 if self.shows("input") and self.shows("output") else 1
        if self.shows("echoes"):
            panels.append(plots.echoes(trip, row))
        if self.shows("sweep") and sweep:
            panels.append(plots.stability(sweep, index, row))
        note = f"{power.note(gamma_in, gamma_out, trip, flow)} {sweep.remark if sweep else ''}"
        readouts = [
            Readout("gamma_load", "Γ_{L}", load, fmt.polar, "load"),
            Readout("gamma_in", "Γ_{in}", gamma_in, fmt.polar, "input"),
            Readout("gamma_source", "Γ_{S}", source, fmt.polar, "source"),
            Readout("gamma_out", "Γ_{out}", gamma_out, fmt.polar, "teal"),
            *power.gains(matrix, source, load, flow),
            *power.merits(s),
        ]
        return Scene(panels, readouts, note.strip())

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
