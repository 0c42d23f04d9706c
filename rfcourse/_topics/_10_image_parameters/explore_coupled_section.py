"""A coupled pair with a choice of ends: the coupler, the filter sections and the C-section."""

import math
from dataclasses import replace
from typing import Any, ClassVar

from rfcourse.explore.authoring import Choice, Explorer, Integer, Real, Scene, Switch, rounded
from rfcourse.lines import coupler, dc_block

from . import panels, summary
from .ohm_ruler import ohm_ruler
from .section_plots import FLOOR_DB, OHMS, TOP_NEPERS, Circuit, sweep
from .strips import in_two_rows

_ENDS = ("port", "open", "short", "joined")
#: Checks the property `rho` as a parameter would be checked.
_RHO = Real(1, 1, OHMS[1] / OHMS[0], "")
_RHO.name = "rho"


def _preset(ends: str, z_even: float, z_odd: float, *ohms: float) -> dict[str, Any]:
    values: dict[str, Any] = {f"end{k + 1}": end for k, end in enumerate(ends.split())}
    values |= {"z_even": round(z_even, 2), "z_odd": round(z_odd, 2)}
    return values | dict(zip(("z_source", "z_load"), ohms or (50, 50), strict=True))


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
    presets: ClassVar = {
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
    z_even = Real(130, *OHMS, "Ze (Ω)", "The even-mode impedance.", step=0.5)
    z_odd = Real(30, *OHMS, "Zo (Ω)", "The odd-mode impedance.", step=0.5)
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
    z_source = Real(50, *OHMS, "Source (Ω)", "The first port's reference impedance.", step=0.5)
    z_load = Real(50, *OHMS, "Load (Ω)", "The other ports' reference impedance.", step=0.5)
    grid = Switch(
        True, "Smith grid", "Draw the Smith chart in the Γ plane.", when=lambda e: e.shows("chart")
    )

    @property
    def rho(self) -> float:
        """The ratio Ze/Zo. Setting it keeps √(Ze·Zo), as far as their limits allow."""
        return max(self.z_even / self.z_odd, 1.0)

    @rho.setter
    def rho(self, value: float) -> None:
        root = math.sqrt(_RHO.validate(self, value))
        mean = math.sqrt(self.z_even * self.z_odd)
        mean = min(max(mean, OHMS[0] * root), OHMS[1] / root)
        self.update(z_even=rounded(mean * root, 6), z_odd=rounded(mean / root, 6))

    def _circuit(self) -> Circuit:
        ends = (self.end1, self.end2, self.end3, self.end4)
        z_odd = min(self.z_odd, self.z_even)
        return Circuit(
            ends, self.z_even, z_odd, self.speed_ratio, self.cells, self.z_source, self.z_load
        )

    def build(self) -> Scene:
        circuit, theta = self._circuit(), self.theta_deg
        swept = sweep(circuit)
        cell = circuit.cell(min(max(theta, 1e-3), 180 - 1e-3))
        image = cell.image() if len(cell.ports) == 2 else None
        makers = {
            "circuit": lambda: panels.strips(cell, self.rho, summary.title(cell)),
            "modes": lambda: panels.voltages("modes", cell),
            "strips": lambda: panels.voltages("strips", cell),
            "chart": lambda: panels.chart(circuit, cell, image, grid=self.grid),
            "image": lambda: panels.against_theta(
                "image", swept.impedances, theta, (0, swept.top), "|Z_{I}| (Ω)", "Image impedance"
            ),
            "attenuation": lambda: panels.against_theta(
                "attenuation",
                swept.propagation,
                theta,
                (-0.1, TOP_NEPERS),
                "α (Np)",
                "Decay per cell",
            ),
            "response": lambda: panels.against_theta(
                "response", swept.response, theta, (FLOOR_DB, 3), "level (dB)", circuit.title
            ),
        }
        shown = [make() for name, make in makers.items() if self.shows(name)]
        if len(shown) <= 2:
            shown = [replace(panel, row=0) for panel in shown]
        shown = in_two_rows(shown, (4.0, 3.2))
        if self.shows("ohms"):
            shown = [replace(shown[0], aspect=2.8)] if len(shown) == 1 else shown
            shown.append(ohm_ruler(self.z_even, self.z_odd, *OHMS))
        note = summary.note(circuit, cell, image)
        if self.z_odd > self.z_even:
            note = "Z_{o} cannot exceed Z_{e}. This shows both modes at Z_{e}."
        return Scene(shown, summary.readouts(circuit, theta, cell, image), note)
