"""Pictures of the waves on a line: in motion, as a probe reads them, as phasors and as power."""

import math
from typing import Any

import numpy as np

from rfcourse import networks as nw
from rfcourse.explore.authoring import (
    SMALL,
    Arrow,
    Axis,
    Curve,
    Dot,
    Label,
    Mark,
    Motion,
    Panel,
    Rectangle,
    Region,
    fmt,
    plot,
)

from .line import Line
from .line_plot import FINELY, LENGTH

_ALONG = np.linspace(0, LENGTH, 101)
_STYLES: dict[str, dict[str, Any]] = {
    "incident": {"color": "incident", "dash": "dashed", "width": 1.6},
    "reflected": {"color": "reflected", "dash": "dotted", "width": 2.2},
    "total": {"color": "ink", "width": 2.6},
}


def envelope(line: Line, quantity: str) -> list[Mark]:
    """The limits of the total wave's swing."""
    edge = -FINELY + 1j * line.size(FINELY, quantity)
    peak = max(edge[70:171], key=lambda point: point.imag)
    return [
        Region(np.concatenate([edge, edge[::-1].conj()]), "muted", opacity=0.1),
        Curve(edge, "muted", width=1),
        Label(peak, "envelope", "muted", side="n", size=SMALL),
        Curve(edge.conj(), "muted", width=1),
    ]


def _moving(wave: Any, style: dict[str, Any]) -> Motion:
    return Motion.oscillating(lambda turn: Curve(-_ALONG + 1j * (wave * turn).real, **style))


def moving_waves(line: Line, quantity: str, *, parts: bool) -> list[Mark]:
    """The total wave, and with `parts` the two that make it, above their key."""
    incident, reflected = line.waves(_ALONG, quantity)
    waves = {"incident": incident, "reflected": reflected, "total": incident + reflected}
    marks: list[Mark] = []
    for k, (name, style) in enumerate(_STYLES.items()):
        if parts or name == "total":
            left = complex(-LENGTH + 0.46 * k, -1.17 * line.top)
            right = left + 0.13
            ends = (right, left) if name == "reflected" else (left, right)
            marks += [
                _moving(waves[name], style),
                Curve(ends, **style) if name == "total" else Arrow(*ends, **style),
                Label(right, name, style["color"], side="e", fixed=True),
            ]
    return marks


def peak_and_dip(line: Line, distance: float) -> list[Mark]:
    """What a probe near `distance` should note: V max, V min and the first dip's distance d."""
    if abs(line.gamma) <= 0.02 or line.swamped_near(distance):
        return []
    peak, dip = line.maximum_near(distance), nw.first_minimum(line.gamma)
    level = -0.06j * line.top
    return [
        *(
            Dot(complex(-place, line.size(place)), label=name, side=side, size=3)
            for place, name, side in ((peak, "V_{max}", "n"), (peak + 0.25, "V_{min}", "s"))
        ),
        Curve([-dip + level, -dip + 1j * line.size(dip)], "muted", width=1, dash="dashed"),
        Arrow(level, level - dip, "muted", width=1.2, both=True, label="d", side="s"),
    ]


def phasors(line: Line, distance: float, quantity: str) -> Panel:
    """The two waves and their sum at one place, turned so that the incident one is level."""
    incident, reflected = line.waves(distance, quantity)
    incident, reflected = abs(incident), reflected * abs(incident) / incident
    total, reach = incident + reflected, line.top - 0.9
    names = ("V^{−}", "V") if quantity == "voltage" else ("−V^{−}", "Z_{0}I")
    # Arrows in one line would hide each other, so they are drawn side by side.
    aside = 0.06j * reach if abs(reflected.imag) < 0.01 * abs(reflected) else 0
    up = total.imag > 0 and not aside
    echo_side = "n" if aside else "e"
    ring = incident + abs(reflected) * np.exp(2j * np.pi * np.linspace(0, 1, 49))
    return plot(
        "phasors",
        [
            Curve(ring, "muted", width=0.8, dash="dashed"),
            Arrow(-aside, total - aside, width=2.6, label=names[1], side="n" if up else "s"),
            Arrow(0, incident, "incident", label="V^{+}", label_at=0.3, side="s" if up else "n"),
            Arrow(incident + aside, total + aside, "reflected", label=names[0], side=echo_side),
        ],
        x=(1 - reach, 1 + reach),
        y=(-reach, reach),
        x_axis="in phase with V^{+} (V)",
        y_axis="90° ahead (V)",
        title="Phasors at the plane",
        equal=True,
    )


def power_bars(line: Line, distance: float, z0: float, title: str) -> Panel:
    """The incident, reflected and net power at one place."""
    a, b = (voltage / math.sqrt(z0) for voltage in line.waves(distance))
    powers = [1e3 * watts for watts in (nw.wave_power(a), nw.wave_power(b), nw.wave_power(a, b))]
    names = ("in", "back", "net" if distance and line.loss else "kept")
    marks: list[Mark] = []
    for k, color in enumerate(("incident", "reflected", "transmitted")):
        marks += [
            Rectangle(k - 0.32, k + 0.32 + 1j * powers[k], color),
            Label(k + 1j * max(powers[k], 0), fmt.number(powers[k]), color, side="n"),
        ]
    most = max(1e3 * nw.wave_power(1 / math.sqrt(z0)), *powers)
    return plot(
        "power",
        marks,
        x=(-0.6, 2.6),
        y=(min(0, 1.1 * powers[2]), 1.15 * most),
        x_axis=Axis("", tuple(enumerate(names))),
        y_axis="power (mW)",
        title=title,
    )
