"""A coupled pair with a choice of ends: the coupler, the filter sections and the C-section."""

import cmath
import math
from dataclasses import replace
from typing import Any

import numpy as np

from rfcourse.explore.authoring import (
    Axis,
    Caption,
    Choice,
    Curve,
    Dot,
    Explorer,
    Guide,
    Handle,
    Integer,
    Mark,
    Panel,
    Readout,
    Real,
    Scene,
    Switch,
    fmt,
    plot,
    rounded,
    segment,
    smith_chart,
)
from rfcourse.lines import CoupledSection, coupler, dc_block
from rfcourse.networks import ImageParameters, gamma_to_z, terminate, z_to_gamma

from .._01_waves.line_plot import gamma_plane
from .ohm_ruler import ohm_ruler
from .section_plots import FLOOR_DB, TOP_NEPERS, Circuit, decibels, sweep
from .strips import ended_pair, in_two_rows

_ENDS = ("port", "open", "short", "joined")
_OHMS = (5.0, 300.0)
_LOADS = tuple(complex(z_to_gamma(ohms)).real for ohms in _OHMS)
#: The upper strip's height above the middle, at ρ = 10 and at ρ = 1.
_NEAREST, _FARTHEST = 0.13, 0.95
#: Levels under this are too small to tell from the rounding of the impedances.
_FAINT_DB = -80
_RHO = Real(1, 1, _OHMS[1] / _OHMS[0], "")
_RHO.name = "rho"
_ALONG = np.linspace(0, 1, 31)
_TURN = np.exp(2j * np.pi * np.linspace(0, 1, 73))
_THETA = Axis("electrical length θ (°)", (0, 45, 90, 135, 180))
#: Each named circuit's title, and what it does.
_KINDS = {
    "coupler": ("Coupler", "The coupled wave leaves backward, by port 2."),
    "c-section": ("C-section", "The wave goes out along one strip and back along the other."),
    "low-pass": ("Low-pass section", "Direct current passes, and nothing at θ = 90°."),
    "band-pass-open": ("Band-pass, open ends", "No metal joins the ports, so it blocks DC."),
    "band-pass-shorted": ("Band-pass, shorted ends", "At DC each port is shorted to ground."),
}


def _preset(ends: str, z_even: float, z_odd: float, *ohms: float) -> dict[str, Any]:
    values: dict[str, Any] = {f"end{k + 1}": end for k, end in enumerate(ends.split())}
    values |= {"z_even": round(z_even, 2), "z_odd": round(z_odd, 2)}
    return values | dict(zip(("z_source", "z_load"), ohms or (50, 50), strict=True))


def _half_spacing(rho: float) -> float:
    return _FARTHEST - (_FARTHEST - _NEAREST) * min(math.log10(rho), 1) ** 0.7


def _spaced(half: float) -> dict[str, float]:
    return {"rho": 10 ** (((_FARTHEST - half) / (_FARTHEST - _NEAREST)) ** (1 / 0.7))}


class SectionExplorer(Explorer):
    """Two coupled strips, 1–4 and 2–3. Choose what ends them, and see what you have made.

    Drag the strips together, and the cursor through the bands. The panels "strips" (the two
    strips' voltages), "attenuation" (α), "chart" (the load seen through each number of cells)
    and "ohms" (Ze and Zo, to drag) show when asked for. Voltages are those of one cell.
    """

    panel_names = (
        "circuit",
        "modes",
        "strips",
        "chart",
        "image",
        "attenuation",
        "response",
        "ohms",
    )
    optional_panels = ("strips", "chart", "attenuation", "ohms")
    handle_names = ("rho", "theta_deg", "z_load", "z_even", "z_odd")
    presets = {  # noqa: RUF012 (the base declares it a ClassVar)
        "coupler": _preset("port port port port", coupler(10).z_even, coupler(10).z_odd),
        "low-pass": _preset("port short open port", 100, 25),
        "band-pass-open": _preset("port open port open", 130, 30),
        "band-pass-shorted": _preset("port short port short", 100, 20),
        "dc-block": _preset(
            "port open port open", dc_block(11.7, 148.64, 40).z_even, 40, 11.7, 148.64
        ),
        "c-section": _preset("port port joined joined", 100, 25),
    }
    examples = (
        {"panels": ["chart", "attenuation"], "cells": 4, "z_load": 100, "theta_deg": 70},
        {"preset": "coupler", "panels": ["circuit", "strips", "response"]},
        {"preset": "low-pass"},
        {"preset": "dc-block", "panels": ["response", "ohms"]},
    )

    end1 = Choice("port", _ENDS, "End 1", "What ends terminal 1.")
    end2 = Choice("open", _ENDS, "End 2", "What ends terminal 2, beside 1.")
    end3 = Choice("port", _ENDS, "End 3", "What ends terminal 3, diagonal to 1.")
    end4 = Choice("open", _ENDS, "End 4", "What ends terminal 4, on the same strip as 1.")
    z_even = Real(130, *_OHMS, "Ze (Ω)", "The even-mode impedance in ohms.", step=0.5)
    z_odd = Real(30, *_OHMS, "Zo (Ω)", "The odd-mode impedance in ohms.", step=0.5)
    theta_deg = Real(
        75, 0, 180, "θ (°)", "The cursor: the mean length of the modes.", control=False
    )
    speed_ratio = Real(1, 1, 2, "θe/θo", "The odd mode's speed over the even mode's.", step=0.01)
    cells = Integer(
        1,
        1,
        8,
        "Cells",
        "How many two-ports in a row; every second one is turned round.",
        when=lambda e: len(e._circuit().ports) == 2,
    )
    z_source = Real(50, *_OHMS, "Source (Ω)", "The first port's reference impedance.", step=0.5)
    z_load = Real(50, *_OHMS, "Load (Ω)", "The other ports' reference impedance.", step=0.5)
    grid = Switch(
        True, "Smith grid", "Draw the Smith chart in the Γ plane.", when=lambda e: e.shows("chart")
    )

    @property
    def rho(self) -> float:
        """Ze/Zo. Setting it keeps √(Ze·Zo), as far as the limits on the two allow."""
        return max(self.z_even / self.z_odd, 1.0)

    @rho.setter
    def rho(self, value: float) -> None:
        root = math.sqrt(_RHO.validate(self, value))
        mean = math.sqrt(self.z_even * self.z_odd)
        mean = min(max(mean, _OHMS[0] * root), _OHMS[1] / root)
        self.update(z_even=rounded(mean * root, 6), z_odd=rounded(mean / root, 6))

    def _circuit(self) -> Circuit:
        ends = (self.end1, self.end2, self.end3, self.end4)
        z_odd = min(self.z_odd, self.z_even)
        return Circuit(
            ends, self.z_even, z_odd, self.speed_ratio, self.cells, self.z_source, self.z_load
        )

    def build(self) -> Scene:
        circuit = self._circuit()
        swept = sweep(circuit)
        cell = circuit.cell(min(max(self.theta_deg, 1e-3), 180 - 1e-3))
        image = cell.image() if len(cell.ports) == 2 else None
        makers = {
            "circuit": lambda: self._drawing(cell),
            "modes": lambda: _voltages("modes", cell),
            "strips": lambda: _voltages("strips", cell),
            "chart": lambda: self._chart(cell, image),
            "image": lambda: self._plot(
                "image", swept.impedances, (0, swept.top), "|Z_{I}| (Ω)", "Image impedance"
            ),
            "attenuation": lambda: self._plot(
                "attenuation", swept.propagation, (-0.1, TOP_NEPERS), "α (Np)", "Decay per cell"
            ),
            "response": lambda: self._plot(
                "response", swept.response, (FLOOR_DB, 3), "level (dB)", self._between(cell)
            ),
        }
        panels = [make() for name, make in makers.items() if self.shows(name)]
        if len(panels) <= 2:
            panels = [replace(panel, row=0) for panel in panels]
        panels = in_two_rows(panels, (4.0, 3.2))
        if self.shows("ohms"):
            panels = [replace(panels[0], aspect=2.8)] if len(panels) == 1 else panels
            panels.append(ohm_ruler(self.z_even, self.z_odd, *_OHMS))
        return Scene(panels, self._readouts(circuit, cell, image), self._note(cell, image))

    def _between(self, cell: CoupledSection) -> str:
        count = f"{self.cells} cells" if self.cells > 1 and len(cell.ports) == 2 else "S"
        return f"{count} from {self.z_source:.4g} Ω to {self.z_load:.4g} Ω"

    def _drawing(self, cell: CoupledSection) -> Panel:
        half = _half_spacing(self.rho)
        handle = Handle(
            "rho",
            1.5 + 1j * half,
            f"ρ = {fmt.number(self.rho)}",
            spoken=f"rho {fmt.number(self.rho)}, coupling factor {cell.pair.coupling:.2f}",
            color="ink",
            on=segment(1.5 + 1j * _NEAREST, 1.5 + 1j * _FARTHEST, (_NEAREST, _FARTHEST), half),
            move=_spaced,
            side="n",
        )
        title = _KINDS[cell.kind][0] if cell.kind else "Coupled pair"
        marks = [*ended_pair(cell.ends, half=half), handle]
        return Panel("circuit", marks, -1.75 - 1.55j, 4.75 + 1.55j, title=title, aspect=2.0)

    def _plot(
        self, name: str, marks: list[Mark], y: tuple[float, float], y_axis: str, title: str
    ) -> Panel:
        floor = 1j * (y[0] + 0.07 * (y[1] - y[0]))
        handle = Handle(
            "theta_deg",
            self.theta_deg + floor,
            "θ",
            spoken=f"{fmt.short(self.theta_deg)} degrees",
            color="ink",
            on=segment(floor, 180 + floor, (0, 180), self.theta_deg),
            snap=[90 + floor],
            side="e",
        )
        return plot(
            name,
            [*marks, Guide(x=self.theta_deg, dash="dotted"), handle],
            x=(0, 180),
            y=y,
            x_axis=_THETA,
            y_axis=y_axis,
            title=title,
            aspect=1.6,
            row=1,
        )

    def _chart(self, cell: CoupledSection, image: ImageParameters | None) -> Panel:
        """The load seen through one cell, two cells and so on."""
        load = complex(z_to_gamma(self.z_load))
        marks: list[Mark] = []
        magnets = []
        if image is not None:
            z_image = image.z_image1
            if (
                image.passband
                and 1e-3 < z_image.real < 1e6
                and cmath.isclose(z_image, image.z_image2, rel_tol=1e-6)
            ):
                orbit = gamma_to_z(z_to_gamma(self.z_load, z_image.real) * _TURN, z_image.real)
                marks.append(Curve(z_to_gamma(orbit), "input", width=1.2, dash="dashed"))
                magnets.append(complex(z_to_gamma(z_image.real)))
            at_50 = cell.pair.terminate(cell.ends)
            for count in range(1, self.cells + 1):
                seen = complex(terminate(at_50.chain(count), load)[0, 0])
                marks.append(Dot(seen, "input", size=3.5, label=str(count)))
            marks.append(Dot(z_to_gamma(z_image), "purple", label="Z_{I}", hollow=True, side="s"))
        handle = Handle(
            "z_load",
            load,
            "load",
            spoken=f"load {fmt.short(self.z_load)} ohms",
            on=segment(_LOADS[0], _LOADS[1], (_LOADS[0], _LOADS[1]), load.real),
            move=lambda gamma: {"z_load": complex(gamma_to_z(gamma)).real},
            snap=magnets,
            side="se",
        )
        plane = (smith_chart if self.grid else gamma_plane)("chart", [*marks, handle])
        return replace(plane, title="The load through 1, 2, … cells")

    def _readouts(
        self, circuit: Circuit, cell: CoupledSection, image: ImageParameters | None
    ) -> list[Readout]:
        k = cell.pair.coupling
        readouts = [
            Readout("theta_deg", "θ", self.theta_deg, fmt.number(self.theta_deg, 1, "°")),
            Readout("coupling", "k", k, fmt.number(k, 3)),
        ]
        if image is not None:
            ohms = (complex(image.z_image1), complex(image.z_image2))
            texts = dict.fromkeys(_ohms(z) for z in ohms)
            alpha = float(image.gamma.real)
            readouts += [
                Readout("z_image", "Z_{I}", ohms, " and ".join(texts), "input"),
                Readout("alpha", "α", alpha, fmt.number(alpha, 2, "Np")),
            ]
        if cell.ports:
            levels = decibels(circuit.outputs(cell))
            levels = np.where(levels < _FAINT_DB, -np.inf, levels)
            words = [f"{circuit.name(i)} {_level(level)}" for i, level in enumerate(levels)]
            readouts.append(Readout("levels_db", "at θ", tuple(levels.tolist()), ", ".join(words)))
        return readouts

    def _note(self, cell: CoupledSection, image: ImageParameters | None) -> str:
        if self.z_odd > self.z_even:
            return "Z_{o} cannot exceed Z_{e}. This shows both modes at Z_{e}."
        if not cell.ports:
            return 'Make at least one end a "port".'
        if len(cell.ports) == 1:
            return "One port and no loss: all the power comes back."
        if self.z_odd == self.z_even:
            if self.speed_ratio > 1:
                return "The impedances are equal, but unequal speeds still couple the strips."
            return "No coupling: each strip is a plain line."
        words = _KINDS[cell.kind][1] if cell.kind else ""
        if self.speed_ratio > 1 and cell.kind == "coupler":
            words = "The modes arrive out of step, so a wave also leaves forward, by port 3."
        if cell.ends.count("joined") == 1:
            words = 'One "joined" end has nothing to join, so it is open.'
        if image is not None:
            words += (
                " The cursor is in a pass band: Z_{I} is real."
                if image.passband
                else " The cursor is in a stop band (shaded): Z_{I} is reactive (dotted)."
            )
        return words.strip()


def _level(level: float) -> str:
    if level < _FAINT_DB:
        return f"under {fmt.number(_FAINT_DB, 0, 'dB')}"
    return fmt.number(level, 1, "dB")


def _ohms(z: complex) -> str:
    if abs(z) > 1e5:
        return "∞"
    if abs(z.real) >= abs(z.imag):
        return fmt.number(z.real, 1, "Ω")
    return f"{'−' * (z.imag < 0)}j{fmt.number(abs(z.imag), 1, 'Ω')}"


def _voltages(name: str, cell: CoupledSection) -> Panel:
    marks: list[Mark] = [Caption("No port: no voltage.", "muted", corner="center")]
    top = 1.5
    if cell.ports:
        even, odd = np.asarray(cell.voltages(_ALONG))
        curves = [("even", even, "even"), ("odd", odd, "odd")]
        if name == "strips":
            curves = [("strip 1–4", even + odd, "green"), ("strip 2–3", even - odd, "purple")]
        top = max(top, 0.5 * math.ceil(2.3 * max(abs(v).max() for _, v, _ in curves)))
        marks = [
            Curve(_ALONG + 1j * abs(v), color, label=label, label_at=at, dash=dash)
            for (label, v, color), (at, dash) in zip(curves, _STYLES, strict=True)
        ]
    return plot(
        name,
        marks,
        x=(0, 1),
        y=(0, top),
        x_axis=Axis("position along the strips", ((0, "ends 1, 2"), (1, "ends 4, 3"))),
        y_axis="|V| (V)",
        title=f"{'Mode' if name == 'modes' else 'Strip'} voltages for 1 V in",
        aspect=2.0,
    )


_STYLES: Any = ((0.3, "solid"), (0.7, "dashed"))
