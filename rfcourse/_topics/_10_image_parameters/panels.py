"""The coupled-section explorer's panels, for one cell at the cursor."""

import cmath
import math
from dataclasses import replace
from typing import Any

import numpy as np

from rfcourse.explore.authoring import (
    Axis,
    Caption,
    Curve,
    Dot,
    Guide,
    Handle,
    Mark,
    Panel,
    fmt,
    plot,
    segment,
    smith_chart,
)
from rfcourse.lines import CoupledSection
from rfcourse.networks import ImageParameters, gamma_to_z, terminate, z_to_gamma

from .._01_waves.line_plot import gamma_plane
from .section_plots import OHMS, Circuit
from .strips import ended_pair

_LOADS = tuple(complex(z_to_gamma(ohms)).real for ohms in OHMS)
#: The upper strip's height above the middle, at ρ = 10 and at ρ = 1.
_NEAREST, _FARTHEST = 0.13, 0.95
_ALONG = np.linspace(0, 1, 31)
_TURN = np.exp(2j * np.pi * np.linspace(0, 1, 73))
_THETA = Axis("electrical length θ (°)", (0, 45, 90, 135, 180))
#: Where each of two voltage curves has its label, and its dash.
_STYLES: Any = ((0.3, "solid"), (0.7, "dashed"))


def _half_spacing(rho: float) -> float:
    return _FARTHEST - (_FARTHEST - _NEAREST) * min(math.log10(rho), 1) ** 0.7


def _spaced(half: float) -> dict[str, float]:
    return {"rho": 10 ** (((_FARTHEST - half) / (_FARTHEST - _NEAREST)) ** (1 / 0.7))}


def strips(cell: CoupledSection, rho: float, title: str) -> Panel:
    """The pair from above. Its upper strip is dragged to set ρ."""
    half = _half_spacing(rho)
    handle = Handle(
        "rho",
        1.5 + 1j * half,
        f"ρ = {fmt.number(rho)}",
        spoken=f"rho {fmt.number(rho)}, coupling factor {cell.pair.coupling:.2f}",
        color="ink",
        on=segment(1.5 + 1j * _NEAREST, 1.5 + 1j * _FARTHEST, (_NEAREST, _FARTHEST), half),
        move=_spaced,
        side="n",
    )
    marks = [*ended_pair(cell.ends, half=half), handle]
    return Panel("circuit", marks, -1.75 - 1.55j, 4.75 + 1.55j, title=title, aspect=2.0)


def against_theta(
    name: str, marks: list[Mark], theta_deg: float, y: tuple[float, float], y_axis: str, title: str
) -> Panel:
    """A plot against electrical length, with the cursor at `theta_deg`."""
    floor = 1j * (y[0] + 0.07 * (y[1] - y[0]))
    handle = Handle(
        "theta_deg",
        theta_deg + floor,
        "θ",
        spoken=f"{fmt.short(theta_deg)} degrees",
        color="ink",
        on=segment(floor, 180 + floor, (0, 180), theta_deg),
        snap=[90 + floor],
        side="e",
    )
    return plot(
        name,
        [*marks, Guide(x=theta_deg, dash="dotted"), handle],
        x=(0, 180),
        y=y,
        x_axis=_THETA,
        y_axis=y_axis,
        title=title,
        aspect=1.6,
        row=1,
    )


def chart(
    circuit: Circuit, cell: CoupledSection, image: ImageParameters | None, *, grid: bool
) -> Panel:
    """The load seen through one cell, two cells and so on."""
    load = complex(z_to_gamma(circuit.z_load))
    marks: list[Mark] = []
    magnets = []
    if image is not None:
        z_image = image.z_image1
        if (
            image.passband
            and 1e-3 < z_image.real < 1e6
            and cmath.isclose(z_image, image.z_image2, rel_tol=1e-6)
        ):
            orbit = gamma_to_z(z_to_gamma(circuit.z_load, z_image.real) * _TURN, z_image.real)
            marks.append(Curve(z_to_gamma(orbit), "input", width=1.2, dash="dashed"))
            magnets.append(complex(z_to_gamma(z_image.real)))
        at_50 = cell.pair.terminate(cell.ends)
        for count in range(1, circuit.cells + 1):
            seen = complex(terminate(at_50.chain(count), load)[0, 0])
            marks.append(Dot(seen, "input", size=3.5, label=str(count)))
        marks.append(Dot(z_to_gamma(z_image), "purple", label="Z_{I}", hollow=True, side="s"))
    handle = Handle(
        "z_load",
        load,
        "load",
        spoken=f"load {fmt.short(circuit.z_load)} ohms",
        on=segment(_LOADS[0], _LOADS[1], (_LOADS[0], _LOADS[1]), load.real),
        move=lambda gamma: {"z_load": complex(gamma_to_z(gamma)).real},
        snap=magnets,
        side="se",
    )
    plane = (smith_chart if grid else gamma_plane)("chart", [*marks, handle])
    return replace(plane, title="The load through 1, 2, … cells")


def voltages(name: str, cell: CoupledSection) -> Panel:
    """|V| along the pair, for the "modes" or for the "strips"."""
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
