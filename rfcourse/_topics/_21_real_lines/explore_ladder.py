"""A load seen through more and more cells of a line, and the load that they leave alone."""

import cmath
import math

import numpy as np

from rfcourse.explore.authoring import (
    Complex,
    Curve,
    Disc,
    Dot,
    Explorer,
    Guide,
    Handle,
    Integer,
    Mark,
    Readout,
    Real,
    Scene,
    fmt,
    plot,
    smith_chart,
)
from rfcourse.geometry import Mobius
from rfcourse.lines import LossyLine
from rfcourse.networks import gamma_to_z, z_to_gamma

from .cable import Z0

_L, _C, _F = 250e-9, 100e-12, 100e6
_MOST_CELLS = 100


def _ohms(z: complex) -> str:
    return fmt.rectangular(z, 1, "Ω")


class Ladder(Explorer):
    """A ladder of T cells, cut from a line of 250 nH/m and 100 pF/m, at 100 MHz.

    Drag the load. Each dot is what it looks like through one more cell, on a 50 Ω chart.
    """

    examples = ({"resistance": 60, "conductance": 0.01},)

    gamma_load = Complex(0.3 + 0.4j, "Load", "The load's reflection against 50 Ω.", most=1)
    cells = Integer(80, 0, _MOST_CELLS, "Cells", "How many cells stand before the load.")
    resistance = Real(0, 0, 150, "R (Ω/m)", "The series resistance.", step=1)
    conductance = Real(0, 0, 0.06, "G (mS/m)", "The shunt conductance.", step=1e-3, scale=1e-3)
    cell_length = Real(
        0.05, 0.01, 0.6, "Cell (cm)", "One cell's length; λ is 2 m.", step=0.01, scale=0.01
    )

    def build(self) -> Scene:
        jw = 2j * math.pi * _F
        series = (self.resistance + jw * _L) * self.cell_length
        shunt = (self.conductance + jw * _C) * self.cell_length
        half, to_gamma = Mobius(1, series / 2, 0, 1), Mobius(1, -Z0, 1, Z0)
        cell = to_gamma @ half @ Mobius(1, 0, shunt, 1) @ half @ to_gamma.inverse()
        (a, b), (c, d) = cell.matrix.tolist()
        seen = [complex(self.gamma_load)]
        for _ in range(self.cells):
            seen.append((a * seen[-1] + b) / (c * seen[-1] + d))
        z = np.asarray(gamma_to_z(np.array(seen), Z0))
        z_fixed = cmath.sqrt(series / shunt + series**2 / 4)
        fixed = z_to_gamma(z_fixed, Z0)

        spoken = _ohms(z[0])
        load = Handle("gamma_load", seen[0], "load", spoken=spoken, on=Disc(), snap=[fixed, 1, -1])
        on_chart: list[Mark] = [
            Curve(seen, "input", width=0.8, opacity=0.5),
            Dot(np.array(seen), "input", size=2.2),
            Dot(seen[-1], "input", label="input", size=6),
            Dot(fixed, "purple", label="fixed point", shape="square", size=3.5, side="s"),
            load,
        ]
        count, z_in = np.arange(len(z)), complex(z[-1])
        z = np.where(np.isfinite(z), z, 1e9)
        on_plot: list[Mark] = [
            Guide(y=z_fixed.real, color="purple", label="fixed, real"),
            Guide(y=z_fixed.imag, color="purple", label="fixed, imaginary"),
            Curve(count + 1j * z.imag, "reactance", dash="dashed", label="imaginary", side="s"),
            Curve(count + 1j * z.real, "resistance", label="real"),
        ]
        along = plot(
            "impedance",
            on_plot,
            x=(0, _MOST_CELLS),
            y=(-110, 170),
            x_axis="cells before the load",
            y_axis="Z_{in} (Ω)",
            aspect=1.15,
        )
        line = LossyLine(_L, _C, resistance=self.resistance, conductance=self.conductance)
        readouts = [
            Readout("z_in", "Z_{in}", z_in, _ohms, "input"),
            Readout("fixed_point", "fixed point", z_fixed, _ohms, "purple"),
            Readout("z0", "the line's Z_{0}", line.z0(_F), _ohms),
        ]
        if abs(seen[0] - fixed) < 1e-3:
            note = "This load looks the same through any number of cells."
        elif self.resistance or self.conductance:
            note = "With loss, every load spirals in to the fixed point."
        else:
            note = "With no loss, a load circles the fixed point for ever."
        return Scene([smith_chart("chart", on_chart), along], readouts, note)
