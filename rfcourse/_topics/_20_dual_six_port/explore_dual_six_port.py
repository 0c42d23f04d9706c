"""A two-port driven from both ends at once."""

import math

import numpy as np

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Complex,
    Disc,
    Dot,
    Explorer,
    Handle,
    Mark,
    Panel,
    Points,
    Readout,
    Real,
    Rim,
    Scene,
    fmt,
    plot,
)
from rfcourse.geometry import Circle
from rfcourse.measure import SeededNoise, dual_six_port

from ..common import ComplexArray, replaced
from .drive import driven_ratios

_FITTED = {"s11": "fitted S_{11}", "s22": "fitted S_{22}", "s12s21": "fitted S_{12}S_{21}"}
_UNIT = Circle(0, 1)
_LEAST_DRIVE = 0.05
_FILTER = {"s11": -0.48 + 0.28j, "s12": 0.6 - 0.35j, "s21": 0.6 - 0.35j, "s22": 0.48 - 0.28j}
_ERRORS = SeededNoise("dual six-port").complex_normal(12).reshape(2, 6) / math.sqrt(2)


def _loci(s11: complex, s12: complex, s21: complex, s22: complex) -> list[Mark]:
    """Where the two readings go as the phase of an equal drive turns."""
    marks: list[Mark] = [Rim(_UNIT, "muted", width=1, label="|ρ| = 1", label_at=0.19)]
    for center, radius, color, name in ((s11, s12, "blue", "11"), (s22, s21, "green", "22")):
        if radius:
            marks.append(Rim(Circle(center, abs(radius)), color, width=1.4, dash="dashed"))
        marks.append(Dot(center, color, label=f"S_{{{name}}}", shape="plus", side="sw", size=5))
    return marks


class DualSixPort(Explorer):
    """What two six-ports read, ρ1 = S11 + S12·h and ρ2 = S22 + S21/h, for the drive h = a2/a1.

    Drag the drive. With three or more settings, S11, S22 and S12·S21 are found from ρ alone.
    """

    panel_names = ("drive", "readings")
    handle_names = ("drives",)
    presets = {  # noqa: RUF012
        "filter": _FILTER,
        "attenuator": {"s11": 0, "s12": 0.5, "s21": 0.5, "s22": 0},
        "isolator": {"s11": -0.2, "s12": 0, "s21": 0.9j, "s22": 0.2},
    }
    examples = ({"drives": (1, 1j, -1), "noise": 0.01},)

    drives = Points((-0.6 - 0.8j,), "", "One to six settings of h = a2/a1.", counts=(1, 6), most=2)
    s11 = Complex(_FILTER["s11"], "", "The device's S11.", most=1)
    s12 = Complex(_FILTER["s12"], "", "The device's S12.", most=1)
    s21 = Complex(_FILTER["s21"], "", "The device's S21.", most=1)
    s22 = Complex(_FILTER["s22"], "", "The device's S22.", most=1)
    noise = Real(0, 0, 0.03, "Error in ρ", "The rms error of each reading.", step=0.001)

    def build(self) -> Scene:
        drives = np.array(self.drives)
        live = abs(drives) >= _LEAST_DRIVE
        s = np.array([[self.s11, self.s12], [self.s21, self.s22]])
        errors = self.noise * _ERRORS[:, : len(drives)]
        rho1, rho2 = np.array(driven_ratios(s, drives[live])) + errors[:, live]
        marks = _loci(self.s11, self.s12, self.s21, self.s22)
        for index, first, second in zip(np.flatnonzero(live).tolist(), rho1, rho2, strict=True):
            one, two = [self._letter(index)] * 2 if len(drives) > 1 else ("ρ_{1}", "ρ_{2}")
            marks.append(Dot(first, "blue", label=one, size=5.5))
            marks.append(Dot(second, "green", label=two, size=5, shape="square"))
        handles = [self._handle(index) for index in range(len(drives))]
        equal = Rim(_UNIT, "muted", width=1.4, dash="dashed", label="|h| = 1", label_at=0.62)
        panels = [
            _plane("drive", [equal, *handles], 2.2, "h", "The drive h = a_{2}/a_{1}"),
            _plane("readings", marks, 1.6, "ρ", "The readings: ρ_{1} (dots), ρ_{2} (squares)"),
        ]
        found: dict[str, complex] = {"drive": self.drives[0]}
        if not live.all():
            note = (
                "With h near 0, port 2 is not driven, so ρ_{2} = b_{2}/a_{2} has no useful value."
            )
        elif len(drives) >= 3:
            found, note = self._fitted(rho1, rho2)
        else:
            found |= {"rho1": complex(rho1[0]), "rho2": complex(rho2[0])}
            note = "The dashed circles are where the readings go when |h| = 1."
            if max(abs(rho1[0]), abs(rho2[0])) > 1:
                note = "One |ρ| is above 1: that port sends out power that came in at the other."
        readouts = [
            Readout("drive", "h", found.get("drive"), fmt.polar, "source"),
            Readout("rho1", "ρ_{1}", found.get("rho1"), fmt.polar, "blue"),
            Readout("rho2", "ρ_{2}", found.get("rho2"), fmt.polar, "green"),
            *(Readout(name, label, found.get(name), fmt.polar) for name, label in _FITTED.items()),
            Readout("error", "worst error", found.get("error")),
        ]
        return Scene(panels, readouts, note)

    def _letter(self, index: int) -> str:
        return "ABCDEF"[index] if len(self.drives) > 1 else "h"

    def _handle(self, index: int) -> Handle:
        snap: list[complex | Circle] = [_UNIT]
        if len(self.drives) == 1 and self.shows("readings") and abs(self.s11) < 2 * abs(self.s12):
            snap.insert(0, -self.s11 / self.s12)  # The drive that makes ρ1 zero.
        return Handle(
            "drives",
            self.drives[index],
            self._letter(index),
            spoken=fmt.polar(self.drives[index]),
            color="source",
            move=lambda point: {"drives": replaced(self.drives, index, point)},
            on=Disc(0, 2),
            snap=snap,
            index=index,
        )

    def _fitted(self, rho1: ComplexArray, rho2: ComplexArray) -> tuple[dict[str, complex], str]:
        found = np.full(3, complex("nan"))
        note = "The fit uses the readings alone. It is never told the drives."
        try:
            fit = dual_six_port(rho1, rho2, warn=False)
            found = np.array([fit.s11, fit.s22, fit.s12s21])
        except InputError:
            note = "No fit: ρ_{1} and ρ_{2} must each take three different values."
        error = float(abs(found - [self.s11, self.s22, self.s12 * self.s21]).max())
        if error > 10 * self.noise > 1e-6:
            note = (
                "The fit magnifies the error in ρ more than tenfold. It needs ρ_{1} and ρ_{2} each "
                "to take three values well apart."
            )
        return dict(zip(_FITTED, found.tolist(), strict=True)) | {"error": error}, note


def _plane(name: str, marks: list[Mark], half: float, symbol: str, title: str) -> Panel:
    return plot(
        name,
        marks,
        x=(-half, half),
        y=(-half, half),
        x_axis=f"Re {symbol}",
        y_axis=f"Im {symbol}",
        title=title,
        equal=True,
        aspect=1.0,
    )
