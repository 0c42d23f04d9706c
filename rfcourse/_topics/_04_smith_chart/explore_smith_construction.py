"""The impedance plane bending into the Smith chart."""

import cmath
import math
from dataclasses import replace

import numpy as np

from rfcourse.explore.authoring import (
    Complex,
    Curve,
    Dot,
    Explorer,
    Handle,
    Mark,
    Panel,
    Readout,
    Real,
    Rim,
    Scene,
    Switch,
    Track,
    fmt,
    plot,
    reach_for,
    smith_chart,
)
from rfcourse.geometry import Circle, Mobius
from rfcourse.networks import move_toward_source, return_loss_db, vswr, z_to_gamma

from .._03_mobius.steps import partway
from . import curves

_SMITH = Mobius.smith()
#: The first two of the seven steps do nothing to this map.
_STEPS = _SMITH.steps()[2:]
_TITLES = (
    "Start: z",
    "1. Shift by 1: z + 1",
    "2. Take the reciprocal: 1/(z + 1)",
    "3. Turn by 180°: −1/(z + 1)",
    "4. Double: −2/(z + 1)",
    "5. Shift by 1: Γ = 1 − 2/(z + 1)",
)
_STEP_NOTES = (
    "Passive loads fill the shaded half-plane, r ≥ 0. It has no far edge.",
    "The shift moves the half-plane clear of 0, the point that a reciprocal sends to ∞.",
    "The reciprocal brings ∞ in to 0, so every line closes into a circle through that point.",
    "The reciprocal put inductive loads below the axis. Half a turn puts them back on top.",
    "Doubling gives the disc a radius of 1.",
    "The last shift puts the match at 0.",
)
#: The view follows the grid: (steps done, x and y of its center, its half-width).
_FRAMES = np.array(
    [
        (0, 1.5, 0, 2.7),
        (1, 1.5, 0, 2.7),
        (1.5, 0.9, -0.6, 1.5),
        (2, 0.4, 0, 0.85),
        (2.5, 0, 0, 1.1),
        (3, -0.6, 0, 1.0),
        (4, -0.85, 0, 1.35),
        (5, 0, 0, 1.3),
    ]
)
_AXIS = Circle.line(0, 1)
_LANDMARKS = (("short", 0, "w"), ("match", 1, "s"), ("open", math.inf, "e"))


class SmithConstruction(Explorer):
    """The plane of z = Z/Z0 beside what the map Γ = (z − 1)/(z + 1) makes of it.

    Drag the load in either plane, and scrub or play the five steps from one to the other.
    """

    panel_names = ("impedance", "chart")
    handle_names = ("load", "wavelengths")
    examples = (
        {"step": 1.6, "admittance": True, "constant_gamma": True, "constant_q": True},
        {"line": True},
    )

    load = Complex(25 + 50j, "Load", "The load's impedance in ohms.", infinite=True, unit="Ω")
    z0 = Real(50, 1, 600, "Z0 (Ω)", "The reference impedance.", step=1)
    step = Real(5, 0, 5, "Step", "How many of the five steps are done.", step=0.05, play=True)
    resistances = Switch(True, "Constant r", "Draw the curves of constant resistance.")
    reactances = Switch(True, "Constant x", "Draw the curves of constant reactance.")
    admittance = Switch(False, "Admittance", "Overlay constant conductance and susceptance.")
    constant_gamma = Switch(False, "Constant |Γ|", "Draw the loads with this load's |Γ|.")
    constant_q = Switch(False, "Constant Q", "Draw the loads with this load's Q = |x|/r.")
    line = Switch(False, "Line", "Look through a lossless line, and add the wavelength scale.")
    wavelengths = Real(
        0.15, 0, 0.5, "Length (λ)", "That line's length.", step=0.005, when=lambda e: e.line
    )

    def _finished(self) -> bool:
        return self.step == len(_STEPS) and self.resistances and self.reactances

    def build(self) -> Scene:
        z = self.load / self.z0 if cmath.isfinite(self.load) else self.load
        gamma = z_to_gamma(self.load, self.z0)
        panels = [self._impedance_plane(z), self._chart(z, gamma)]
        note = _note(z, gamma) if self.step == len(_STEPS) else _STEP_NOTES[math.ceil(self.step)]
        return Scene(panels, self._readouts(z, gamma), note)

    def _grid(self, mapping: Mobius, named: tuple[float, ...] = ()) -> tuple[Mark, ...]:
        grid = curves.impedance_grid(mapping, self.resistances, self.reactances, named)
        return grid + curves.admittance_grid(mapping) if self.admittance else grid

    def _impedance_plane(self, z: complex) -> Panel:
        identity = Mobius.identity()
        marks = [
            *self._grid(identity),
            *self._line_marks(_SMITH(z), _SMITH.inverse()),
            *self._load_marks(z, identity),
        ]
        return plot(
            "impedance",
            marks,
            x=(-0.9, 4.5),
            y=(-2.7, 2.7),
            x_axis="resistance r",
            y_axis="reactance x",
            title="Impedance plane: z = Z/Z_{0} = r + jx",
            equal=True,
            aspect=1.0,
        )

    def _chart(self, z: complex, gamma: complex) -> Panel:
        mapping = partway(_STEPS, self.step)
        marks = [
            *self._line_marks(gamma, mapping @ _SMITH.inverse(), on_chart=self._finished()),
            *self._load_marks(z, mapping),
        ]
        roomy = self.step < len(_STEPS) or not 3 < abs(gamma) < math.inf
        if not roomy:  # The view has widened until the chart is too small for its labels.
            marks = [
                mark for mark in marks if not (isinstance(mark, Dot) and mark.color == "muted")
            ]
        if self._finished():
            return smith_chart(
                "chart",
                marks,
                include=[gamma],
                title="Smith chart: Γ = (z − 1)/(z + 1)",
                admittance=self.admittance,
                wavelengths=self.line and roomy,
                labels=roomy,
            )
        x, y, half = (float(np.interp(self.step, _FRAMES[:, 0], part)) for part in _FRAMES.T[1:])
        done = self.step == len(_STEPS)
        half = max(half, 1.08 * reach_for([gamma])) if done else half
        named: tuple[float, ...] = (1,) if self.step else ()
        if done:  # The curves through the load have labels of their own.
            own = z.real if self.resistances else abs(z.imag)
            named = tuple(value for value in (0.5, 1, 2) if abs(value - own) > 0.1)
        return plot(
            "chart",
            [*self._grid(mapping, named), *marks],
            x=(x - half, x + half),
            y=(y - half, y + half),
            x_axis="Re Γ" if done else "real part",
            y_axis="Im Γ" if done else "imaginary part",
            title="Γ = (z − 1)/(z + 1)" if done else _TITLES[math.ceil(self.step)],
            equal=True,
            aspect=1.0,
        )

    def _line_marks(self, gamma: complex, mapping: Mobius, on_chart: bool = False) -> list[Mark]:
        """The path from the load to the line's input, after a map of the Γ plane."""
        if not self.line or not 1e-9 < abs(gamma) < 1e6:
            return []
        path = move_toward_source(gamma, wavelengths=np.linspace(0, self.wavelengths, 121))
        end = complex(path[-1])
        points = mapping(path)
        marks: list[Mark] = [
            Rim(mapping(Circle(0, abs(gamma))), "muted", width=1, dash="dotted"),
            Curve(np.where(abs(points) < 30, points, np.nan), "ink", width=2.4, arrows=[0.55]),
        ]
        if not on_chart:
            return [*marks, Dot(mapping(end), "input", label="input", size=5)]
        lengths = np.linspace(0, 0.5, 121)
        turn = move_toward_source(gamma, wavelengths=lengths)
        spokes = [1.3 * gamma / abs(gamma), 0, 1.3 * end / abs(end)]
        handle = Handle(
            "wavelengths",
            end,
            "input",
            spoken=f"{fmt.number(self.wavelengths, 3)} wavelengths, reflection {fmt.polar(end)}",
            color="input",
            on=Track(turn, lengths, self.wavelengths, closed=True),
            snap=[_AXIS, -gamma],
        )
        return [Curve(spokes, "muted", width=1, dash="dashed"), *marks, handle]

    def _load_marks(self, z: complex, mapping: Mobius) -> list[Mark]:
        """The load, the curves through it and the landmarks, after a map of the z plane."""
        marks = self._curves_through(z, mapping) if 0 < abs(z) < 1e6 else []
        if self.step < len(_STEPS) and mapping != Mobius.identity():  # No room for their labels.
            marks = [replace(mark, label="") for mark in marks if isinstance(mark, Curve)]
        places = [mapping(place) for _, place, _ in _LANDMARKS]
        for (name, _, side), place in zip(_LANDMARKS, places, strict=True):
            if abs(place) < 5:
                marks.append(Dot(place, "muted", label=name, side=side, size=2.5))
        back = mapping.inverse()

        def move(point: complex) -> dict[str, complex]:
            moved = back(point)
            if abs(moved) < 1e-9:  # A snap to the short, with the dust of its trip through pixels.
                moved = 0j
            return {"load": moved * self.z0 if cmath.isfinite(moved) else moved}

        spoken = f"{fmt.rectangular(self.load, 1, 'ohms')}, reflection {fmt.polar(_SMITH(z))}"
        snap: list[complex | Circle] = [*places, mapping(curves.PASSIVE), mapping(_AXIS)]
        return [*marks, Handle("load", mapping(z), "load", spoken=spoken, move=move, snap=snap)]

    def _curves_through(self, z: complex, mapping: Mobius) -> list[Mark]:
        marks: list[Mark] = []
        if self.resistances and not self.line:
            marks.append(curves.constant_r(z, mapping))
        if self.reactances and not self.line:
            marks.append(curves.constant_x(z, mapping))
        if self.admittance:
            marks += curves.constant_g_and_b(z, mapping)
        if self.constant_gamma and 0 < (size := abs(_SMITH(z))) < 1e6:
            marks.append(curves.constant_gamma(size, mapping))
        if self.constant_q:
            marks.append(curves.constant_q(z, mapping))
        return marks

    def _readouts(self, z: complex, gamma: complex) -> list[Readout]:
        y = curves.RECIPROCAL(self.load)
        ratio = vswr(gamma) if z.real >= 0 else math.nan
        loss = return_loss_db(gamma) if cmath.isfinite(gamma) else -math.inf
        millisiemens = y * 1e3 if cmath.isfinite(y) else y
        readouts = [
            Readout("impedance", "Z", self.load, fmt.rectangular(self.load, 1, "Ω"), "load"),
            Readout("z", "z", z, fmt.rectangular),
            Readout("admittance", "Y", y, fmt.rectangular(millisiemens, 2, "mS"), "admittance"),
            Readout("gamma", "Γ", gamma, fmt.polar),
            Readout("vswr", "VSWR", ratio, fmt.number),
            Readout("return_loss_db", "return loss", loss, fmt.number(loss, 2, "dB")),
        ]
        if self.line:
            gamma_in = move_toward_source(gamma, wavelengths=self.wavelengths)
            z_in = _SMITH.inverse()(gamma_in)
            readouts += [
                Readout("gamma_in", "Γ_{in}", gamma_in, fmt.polar, "input"),
                Readout("z_in", "z_{in}", z_in, fmt.rectangular, "input"),
            ]
        return readouts


def _note(z: complex, gamma: complex) -> str:
    if cmath.isinf(z):
        return "An open circuit: z is at ∞, which the chart holds at Γ = 1."
    if cmath.isinf(gamma):
        return "z = −1 is the map's pole: Γ is infinite, a wave out with no wave in."
    if z.real < 0:
        return (
            "Negative resistance: |Γ| > 1, outside the chart. The load gives power; it has no VSWR."
        )
    if z.real == 0:
        return "No resistance: |Γ| = 1, on the rim. All the power comes back."
    if z == 1:
        return "A match: Γ = 0, and nothing comes back."
    kind = "Inductive: upper half." if z.imag > 0 else "Capacitive: lower half."
    kind = kind if z.imag else "Resistive: on the axis."
    return f"{kind} {fmt.number(100 * abs(gamma) ** 2, 1, '%')} of the power comes back."
