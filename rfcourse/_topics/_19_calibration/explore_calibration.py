"""An imperfect six-port, before and after its calibration."""

import cmath
import math
import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rfcourse import InputError, InputWarning
from rfcourse.explore.authoring import (
    Button,
    Caption,
    Complex,
    Curve,
    Disc,
    Dot,
    Explorer,
    Handle,
    Integer,
    Mark,
    Panel,
    Points,
    Raster,
    Readout,
    Real,
    Rim,
    Scene,
    Switch,
    fmt,
    plot,
    smith_chart,
)
from rfcourse.geometry import Circle, Mobius
from rfcourse.measure import SixPort, transformed_chart

from .._16_six_port.reflectometer import IDEAL, chart_grid, noisy
from ..common import ComplexArray, replaced

_FEWEST, _MOST, _SEEDS = 3, 8, 10_000
_RIM, _AXIS = Circle(0, 1), Circle.line(0, 1)
_THIRD = cmath.exp(2j * math.pi / 3)
_KIT = (0j, -1 + 0j, -_THIRD.conjugate(), -_THIRD)
#: Where an added standard may go.
_SPARE = (1, 1j, -1j, -1, 0, 0.5, -0.25 + 0.43j, -0.25 - 0.43j, 0.5j)
_CELLS = chart_grid(32)
#: Where errors are worked out: the map's cells, and then the rim, where the worst one usually is.
_LOADS = np.append(_CELLS, np.exp(2j * np.pi * np.arange(90) / 90))
_PASSIVE = abs(_LOADS) <= 1 + 1e-9


def _grid() -> ComplexArray:
    """Impedances along curves of constant r and x, one curve to a row. The first is the rim."""
    outward = np.tan(np.linspace(0, math.pi / 2 - 1e-4, 61))
    across = 1j * np.tan(np.linspace(1e-4 - math.pi / 2, math.pi / 2 - 1e-4, 61))
    resistances = [r + (1 + r) * across for r in (0, 0.2, 0.5, 1, 2, 5)]
    reactances = [1j * x + max(abs(x), 1) * outward for x in (0, 0.5, -0.5, 1, -1, 2, -2)]
    return np.array(resistances + reactances)


def _grid_marks(points: ComplexArray, color: str, label: str) -> list[Mark]:
    inner = np.pad(points[1:], ((0, 0), (0, 1)), constant_values=np.nan).ravel()
    return [Curve(inner, color, width=1, opacity=0.8), Curve(points[0], color, label=label)]


def _read(believed: SixPort, actual: SixPort, gamma: complex | ComplexArray) -> ComplexArray:
    """What an instrument reports, free of noise, if its constants are taken to be `believed`."""
    return np.asarray(believed.measure(actual.powers(gamma), method="radical-center"))


def _errors(believed: SixPort, actual: SixPort) -> np.ndarray:
    return abs(_read(believed, actual, _LOADS) - _LOADS)


@dataclass(frozen=True, eq=False)
class _Instrument:
    """The six-port as designed and as built, with the drawings that depend on nothing else."""

    design: SixPort
    actual: SixPort
    worst: float
    bent: list[Mark]
    transformed: list[Mark]
    top: float
    fold: Circle | None


@lru_cache(maxsize=8)
def _built(imperfection: float, q_radius: float) -> _Instrument:
    planned = np.array(IDEAL) * q_radius / 1.5
    design = SixPort.from_q_points(planned)
    q = planned + imperfection * np.array([0.1 + 0.06j, -0.03 + 0.12j, 0.06 - 0.07j])
    leakage = imperfection * (0.03 + 0.04j)
    moved = SixPort.from_q_points(q, q4=1 / leakage if imperfection > 1e-6 else math.inf)
    gains = 1 + imperfection * np.array([0.04, 0, -0.03, 0.02])
    actual, z = SixPort(moved.i * gains, moved.j * gains), _grid()
    bent = _read(design, actual, np.asarray(Mobius.smith()(z)))
    flat = transformed_chart(actual, z) @ np.array([1, 1j, 0])
    landmarks = [
        Dot(complex(*transformed_chart(actual, place)[:2]), "muted", label=name, size=3)
        for name, place in (("short", 0), ("match", 1), ("open", math.inf))
    ]
    # The fold runs through q3, q5 and q4. Its image is the edge that no load's spot can pass.
    ends, t = 1 - leakage * q[:2], np.linspace(-3, 4, 141)
    weights = np.column_stack([1 - t, t]) / ends
    ratios = actual.powers(weights @ q[:2] / weights.sum(axis=1))
    edge = (ratios[:, 0] + 1j * ratios[:, 2]) / ratios[:, 1]
    return _Instrument(
        design,
        actual,
        float(_errors(design, actual)[_PASSIVE].max()),
        _grid_marks(bent, "input", ""),
        [
            *_grid_marks(flat, "input", "r = 0"),
            Curve(edge, "bad", dash="dashed", label="edge", label_at=0.1),
            *landmarks,
        ],
        math.ceil(1.1 * max(flat.real.max(), flat.imag.max())),
        actual.q_circle(without=6),
    )


@dataclass(frozen=True)
class _Outcome:
    """A calibration and its error, or else the circle that spoils it, if there is just one."""

    fitted: SixPort | None = None
    errors: Raster | None = None
    worst: float = math.nan
    circle: Circle | None = None


def _spoiling_circle(actual: SixPort, standards: ComplexArray, noise: float) -> Circle | None:
    """The circle that the standards are so near that their mirror images read the same."""
    with suppress(InputError), np.errstate(all="ignore"):
        circle = Circle.fit(standards)
        change = np.log(actual.powers(circle.reflect(standards)) / actual.powers(standards))
        change -= change.mean(axis=1, keepdims=True)
        if np.linalg.norm(change) < max(5 * noise, 0.005):
            return circle
    return None


@lru_cache(maxsize=8)
def _calibrated(
    standards: tuple[complex, ...], built: _Instrument, noise: float, seed: int
) -> _Outcome:
    """Calibrate from the design values, which is quick enough to follow a drag."""
    actual, known = built.actual, np.round(standards, 15)
    if circle := _spoiling_circle(actual, known, noise):
        return _Outcome(circle=circle)
    try:
        powers = noisy(actual.powers(known), noise, seed)
        # The map of the error shows how poor a calibration is.
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            fitted = SixPort.calibrate(known, powers, start=built.design)
        errors = _errors(fitted, actual)
    except InputError:
        return _Outcome()
    cells = errors[: _CELLS.size].reshape(_CELLS.shape)
    shading = Raster(cells, -1 - 1j, 1 + 1j, limits=(0, 0.05), label="error in Γ", disc=True)
    return _Outcome(fitted, shading, float(errors[_PASSIVE].max()))


class Calibration(Explorer):
    """A simulated six-port, read with its design values and then with calibrated ones.

    Drag the standards. Only their readings are noisy, so the error shown is the calibration's.
    """

    panel_names = ("before", "transformed", "after")
    handle_names = ("load", "standards")
    presets = {  # noqa: RUF012
        "match and three shorts": {"standards": _KIT},
        "four shorts": {"standards": (-1, 1j, 1, -1j)},
        "short, open, match, resistor": {"standards": (-1, 1, 0, 0.5)},
        "bunched": {"standards": (0, -1, -0.96 + 0.28j, -0.96 - 0.28j)},
        "seven": {"standards": (0, -1, 1, 1j, -1j, 0.25 - 0.43j, -0.35 + 0.35j)},
    }
    extra_controls = {  # noqa: RUF012
        "add": Button("Add a standard", when=lambda e: len(e.standards) < _MOST),
        "remove": Button("Remove one", when=lambda e: len(e.standards) > _FEWEST),
        "another": Button("Fresh noise", when=lambda e: e.noise > 0),
    }
    examples = ({"transformed": True}, {"preset": "short, open, match, resistor"})

    standards = Points(_KIT, "", "Three to eight known loads.", counts=(_FEWEST, _MOST), most=1)
    load = Complex(-0.3 + 0.45j, "Load", "The reflection coefficient to measure.", most=1)
    imperfection = Real(
        1, 0, 1.5, "Imperfection", "How far the instrument is from its design.", step=0.05
    )
    q_radius = Real(
        1.5, 0.5, 2.5, "|q|", "How far from the center the design puts its q-points.", step=0.05
    )
    noise = Real(
        0.005,
        0,
        0.03,
        "Noise (%)",
        "The relative standard deviation of the standards' powers.",
        step=0.001,
        scale=0.01,
    )
    transformed = Switch(
        False,
        "Transformed chart",
        'Show the panel "transformed" in place of "before".',
        when=lambda e: e.panels is None,
    )
    seed = Integer(1, 0, _SEEDS - 1, "Seed", "Fixes the noise.", control=False)

    def add(self) -> None:
        """Add a standard, well away from the others."""
        spare = max(_SPARE, key=lambda z: min(abs(z - other) for other in self.standards))
        self.standards = (*self.standards, spare)

    def remove(self) -> None:
        """Remove the last standard."""
        self.standards = self.standards[:-1]

    def another(self) -> None:
        """Read the standards again, with fresh noise."""
        self.seed = (self.seed + 1) % _SEEDS

    def build(self) -> Scene:
        built = _built(self.imperfection, self.q_radius)
        outcome = _calibrated(self.standards, built, self.noise, self.seed)
        flat = self.transformed if self.panels is None else self.shows("transformed")
        before = complex(_read(built.design, built.actual, self.load))
        ratios = built.actual.powers(self.load)
        ratios = ratios[[0, 2, 3]] / ratios[1]
        panels = [self._before(built, before)] if self.panels or not flat else []
        if flat:
            panels.append(_transformed(built, complex(*ratios[:2])))
        panels.append(self._after(outcome, built, flat))
        readouts = [Readout("load", "load Γ", self.load, fmt.polar(self.load), "load")]
        if flat or "ratios" in (self.readouts or ()):
            text = ", ".join(fmt.number(ratio) for ratio in ratios)
            readouts.append(Readout("ratios", "p_{3}, p_{5}, p_{6}", tuple(ratios.tolist()), text))
        after = complex("nan")
        with suppress(InputError):
            if outcome.fitted:
                after = complex(_read(outcome.fitted, built.actual, self.load))
        readouts += [
            Readout("before", "read before", before, fmt.polar(before), "input"),
            Readout("after", "read after", after, fmt.polar(after)),
            Readout("error_before", "worst error before", built.worst, fmt.number(built.worst, 3)),
            Readout(
                "error_after", "worst error after", outcome.worst, fmt.number(outcome.worst, 3)
            ),
        ]
        return Scene(panels, readouts, self._note(outcome, flat))

    def _load(self) -> Handle:
        return Handle("load", self.load, "load", spoken=fmt.polar(self.load), on=Disc(), side="w")

    def _before(self, built: _Instrument, reading: complex) -> Panel:
        marks = [
            *built.bent,
            Curve([self.load, reading], "ink", width=1.2),
            Dot(reading, "input", label="reading", size=5, side="e"),
            self._load(),
            Caption("bent grid: the chart as read", "input", corner="sw"),
        ]
        chart = smith_chart("before", marks, labels=False, title="Before: trusting the design")
        return _widened(chart)

    def _after(self, outcome: _Outcome, built: _Instrument, flat: bool) -> Panel:
        fold = built.fold if flat else None
        # Beside the transformed chart, standards that cannot be dragged would only distract.
        bare = (
            fold and not outcome.circle and "standards" not in (self.handles or self.handle_names)
        )
        marks: list[Mark] = [outcome.errors] if outcome.errors and not bare else []
        mirror = outcome.circle or fold
        if mirror:
            label = "the standards' circle" if outcome.circle else "fold"
            marks += [
                Rim(mirror, "bad", dash="dashed", label=label, label_at=0.3),
                Dot(mirror.reflect(self.load), "load", label="mirror load", hollow=True, size=6),
            ]
        if fold and not outcome.circle:
            q3, q5, _ = built.actual.q_points.tolist()
            marks += [Dot(q3, "blue", label="q_{3}"), Dot(q5, "green", label="q_{5}")]
        title = "The Γ plane"
        if not bare:
            marks += [self._standard(index) for index in range(len(self.standards))]
            title = "After: calibrated on the standards" if outcome.fitted else "No calibration"
        return _widened(smith_chart("after", [*marks, self._load()], labels=False, title=title))

    def _standard(self, index: int) -> Handle:
        others = self.standards[:index] + self.standards[index + 1 :]
        snap: list[complex | Circle] = [0, -1, 1, _RIM, _AXIS]
        with suppress(InputError):
            snap += [Circle.through(*others)] if len(others) == 3 else []
        return Handle(
            "standards",
            self.standards[index],
            str(index + 1),
            spoken=f"Standard {index + 1}: {fmt.polar(self.standards[index])}",
            color="green",
            on=Disc(),
            move=lambda point: {"standards": replaced(self.standards, index, point)},
            snap=snap,
            index=index,
        )

    def _note(self, outcome: _Outcome, flat: bool) -> str:
        if outcome.circle:
            return (
                "The standards lie on one circle or line, or too near one for this noise. The "
                "instrument's mirror image in it may fit them as well, and reports the mirror load."
            )
        if not outcome.fitted:
            return "These standards cannot fix the 11 constants. Spread them apart."
        if flat:
            return "A load and its mirror image in the fold share p_{3} and p_{5}, but not p_{6}."
        if not self.shows("after"):
            verdict = "wrong" if self.imperfection else "right too"
            return f"The powers are exact. The formula is right. Its constants are {verdict}."
        count = len(self.standards)
        return f"{count} standards give {3 * count} power ratios to fix 11 constants."


def _widened(chart: Panel) -> Panel:
    chart.low, chart.high = -1.36 - 1.36j, 1.36 + 1.36j
    return chart


def _transformed(built: _Instrument, load: complex) -> Panel:
    return plot(
        "transformed",
        [*built.transformed, Dot(load, "load", label="spot", shape="diamond", size=6)],
        x=(0, built.top),
        y=(0, built.top),
        x_axis="p_{3} = P_{3}/P_{4}",
        y_axis="p_{5} = P_{5}/P_{4}",
        title="The Smith chart in power ratios",
        aspect=1.0,
    )
