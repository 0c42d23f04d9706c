"""Waves into and out of a device with up to four ports."""

import math
from typing import Any

import numpy as np

from rfcourse import InputError, networks
from rfcourse.explore.authoring import (
    SERIES,
    SMALL,
    Arrow,
    Axis,
    Curve,
    Disc,
    Explorer,
    Guide,
    Handle,
    Label,
    Mark,
    Panel,
    Points,
    Port,
    Readout,
    Rectangle,
    Rim,
    Scene,
    Value,
    as_complex,
    fmt,
    plot,
    schematic,
)
from rfcourse.geometry import Circle

from ..common import ComplexArray, RealArray, replaced
from .matrix_entries import Entries, entries

#: The center of each port's dial, by the number of ports.
_DIALS = {
    1: (-3.3 + 0j,),
    2: (-3.3 + 0j, 3.3 + 0j),
    3: (-3.3 + 1.6j, 3.3 + 1.6j, 3.3 - 1.6j),
    4: (-3.3 + 1.6j, 3.3 + 1.6j, 3.3 - 1.6j, -3.3 - 1.6j),
}
#: The longest arrow that fits beside a dial.
_ROOM = 1.65


def _as_device(value: Any) -> Entries:
    matrix = as_complex(getattr(value, "s", value), "s")
    if matrix.shape not in [(n, n) for n in (1, 2, 3, 4)]:
        raise InputError(
            f"s must be one matrix of up to 4 ports, not of shape {matrix.shape}. "
            "From a Network, pick one frequency: network.s[k]."
        )
    if abs(matrix).max() > 1e3:
        raise InputError("s has an entry above 1000. Give S as ratios of waves.")
    return entries(matrix.round(14))


_DEVICES = {
    "series resistor": networks.series_impedance(100),
    "attenuator": networks.attenuator(6, phase_deg=60),
    "isolator": networks.isolator(phase_deg=60),
    "circulator": networks.circulator(phase_deg=60),
    "coupler": networks.coupler(10 * math.log10(2)),
}


def _body(name: str, ports: int, unit: float) -> list[Mark]:
    """The box, its leads, and a dial at each port whose circle has the radius `unit`."""
    half = 0.75 if ports <= 2 else 2.1
    marks = [schematic.block(-1.05 - half * 1j, 1.05 + half * 1j, "")]
    words = name.split()
    for k, word in enumerate(words):
        marks.append(Label(0.42j * ((len(words) - 1) / 2 - k), word, fixed=True))
    for k, center in enumerate(_DIALS[ports]):
        side, level = math.copysign(1, center.real), 1j * center.imag
        cross = center + unit * np.array([-1, 1, np.nan, -1j, 1j])
        marks += [
            schematic.wire(1.05 * side + level, 1.55 * side + level),
            Port(1.55 * side + level, str(k + 1), side="n"),
            Curve(cross, "grid", width=0.8),
            Rim(Circle(center, unit), "grid", width=1.2),
            Label(center - 1j * unit, "1 √W", "muted", side="s", size=SMALL, optional=True),
        ]
    return marks


class Scattering(Explorer):
    """The waves b = S·a that leave a device. Drag the phasor a that enters each port."""

    panel_names = ("waves", "power")
    handle_names = ("a",)
    presets = {name: {"s": s} for name, s in _DEVICES.items()}  # noqa: RUF012
    examples = ({"preset": "coupler", "a": [0.8, 0, 0, 0.6j]}, {"preset": "circulator"})

    s = Value(_as_device(_DEVICES["series resistor"]), _as_device, "An S matrix of 1 to 4 ports.")
    a = Points(
        [1 + 0j],
        "Incident waves",
        "The peak wave into each port, in √W. Ports beyond the list get none.",
        counts=(1, 4),
        most=1,
        unit="√W",
    )

    def build(self) -> Scene:
        s = np.array(self.s)
        a = np.array([*self.a, 0, 0, 0][: len(s)], complex)
        b = s @ a
        into, out = abs(a) ** 2 / 2, abs(b) ** 2 / 2
        power_in, power_out = float(into.sum()), float(out.sum())
        readouts = [
            Readout("a", "a", a, f"[{', '.join(fmt.polar(w, 2) for w in a)}]", "incident"),
            Readout("b", "b", b, f"[{', '.join(fmt.polar(w, 2) for w in b)}]", "reflected"),
            Readout("power_in", "power in", power_in, fmt.number(power_in, 3, "W")),
            Readout("power_out", "power out", power_out, fmt.number(power_out, 3, "W")),
        ]
        panels = [self._waves(a, b), _bars(into, out)]
        return Scene(panels, readouts, _note(power_in, power_out))

    def _waves(self, a: ComplexArray, b: ComplexArray) -> Panel:
        unit = _ROOM / max(abs(np.array(self.s)).sum(axis=1).max(), 1.35)
        marks = _body(self.preset or "S", len(a), unit)
        waves = tuple(a.tolist())
        for k, center in enumerate(_DIALS[len(a)]):

            def move(point: complex, k: int = k, center: complex = center) -> dict[str, Any]:
                wave = (point - center) / unit
                return {"a": replaced(waves, k, complex(round(wave.real, 4), round(wave.imag, 4)))}

            if abs(a[k]) > 0.02:
                marks.append(Arrow(center, center + unit * a[k], "incident"))
            if abs(b[k]) > 0.02:
                tip, name = center + unit * b[k], f"b_{{{k + 1}}}"
                marks.append(
                    Arrow(center, tip, "reflected", width=3.2, label=name, label_at=1, side="se")
                )
            marks.append(
                Handle(
                    "a",
                    center + unit * a[k],
                    f"a_{{{k + 1}}}",
                    spoken=f"{fmt.polar(a[k], 2)} in, {fmt.polar(b[k], 2)} out",
                    color="incident",
                    on=Disc(center, unit),
                    move=move,
                    snap=[center + unit * place for place in (0, 1, 1j, -1, -1j)],
                    index=k,
                )
            )
        corner = complex(5.1, 2.1 if len(a) <= 2 else 3.3)
        return Panel("waves", marks, -corner, corner, title="Phasors at each port")


def _bars(into: RealArray, out: RealArray) -> Panel:
    top = max(1.1, 0.55 * math.ceil(2.05 * max(into.sum(), out.sum())))
    marks: list[Mark] = [Guide(y=float(into.sum()))]
    for x, powers in enumerate((into, out)):
        level = 0.0
        for k, power in enumerate(powers):
            label = f"port {k + 1}" if power > 0.09 * top else ""
            low, high = complex(x - 0.42, level), complex(x + 0.42, level + power)
            if power > 1e-6:
                marks.append(Rectangle(low, high, SERIES[k + 2], label=label))
            level += power
    return plot(
        "power",
        marks,
        x=(-0.55, 1.55),
        y=(0, top),
        x_axis=Axis("", ((0, "in"), (1, "out"))),
        y_axis="power (W)",
        title="Power",
        aspect=0.98 if len(into) <= 2 else 0.62,
    )


def _note(power_in: float, power_out: float) -> str:
    if power_in < 1e-12:
        return "Nothing goes in, so nothing comes out."
    ratio = power_out / power_in
    if abs(ratio - 1) < 5e-4:
        return "All the power that goes in comes out."
    if ratio < 1:
        return f"The device absorbs {fmt.number(100 * (1 - ratio), 1, '%')} of the power."
    return f"{fmt.number(ratio, 3)} times as much power comes out as goes in: the device is active."
