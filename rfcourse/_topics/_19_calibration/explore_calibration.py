"""An imperfect six-port, before and after its calibration."""

import cmath
import math
from contextlib import suppress
from dataclasses import replace

from rfcourse import InputError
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
    Readout,
    Real,
    Rim,
    Scene,
    Switch,
    fmt,
    smith_chart,
)
from rfcourse.geometry import Circle

from ..common import replaced
from .grids import bent_grid, transformed_panel
from .simulation import Instrument, Outcome, as_built, calibrated, reported

_FEWEST, _MOST, _SEEDS = 3, 8, 10_000
_RIM, _AXIS = Circle(0, 1), Circle.line(0, 1)
_THIRD = cmath.exp(2j * math.pi / 3)
_KIT = (0j, -1 + 0j, -_THIRD.conjugate(), -_THIRD)
#: Where an added standard may go.
_SPARE = (1, 1j, -1j, -1, 0, 0.5, -0.25 + 0.43j, -0.25 - 0.43j, 0.5j)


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

    standards = Points(
        _KIT, "", "Γ of three to eight known loads.", counts=(_FEWEST, _MOST), most=1
    )
    load = Complex(-0.3 + 0.45j, "Load", "The reflection coefficient to measure.", most=1)
    imperfection = Real(
        1,
        0,
        1.5,
        "Imperfection",
        "The instrument's flaws, as a multiple of typical ones.",
        step=0.05,
    )
    q_radius = Real(
        1.5, 0.5, 2.5, "|q|", "How far from the center the design puts its q-points.", step=0.05
    )
    noise = Real(
        0.005,
        0,
        0.03,
        "Noise (%)",
        "The standard deviation of a standard's power, as a fraction of it.",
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
        built = as_built(self.imperfection, self.q_radius)
        outcome = calibrated(self.standards, built, self.noise, self.seed)
        flat = self.transformed if self.panels is None else self.shows("transformed")
        before = complex(reported(built.design, built.actual, self.load))
        ratios = built.actual.powers(self.load)
        ratios = ratios[[0, 2, 3]] / ratios[1]
        panels = [self._before(built, before)] if self.panels or not flat else []
        if flat:
            panels.append(transformed_panel(built, complex(*ratios[:2])))
        panels.append(self._after(outcome, built, flat))
        after = complex("nan")
        with suppress(InputError):
            if outcome.fitted:
                after = complex(reported(outcome.fitted, built.actual, self.load))
        readouts = [Readout("load", "load Γ", self.load, fmt.polar, "load")]
        if flat or "ratios" in (self.readouts or ()):
            text = ", ".join(fmt.number(ratio) for ratio in ratios)
            readouts.append(Readout("ratios", "p_{3}, p_{5}, p_{6}", tuple(ratios.tolist()), text))
        readouts += [
            Readout("before", "read before", before, fmt.polar, "input"),
            Readout("after", "read after", after, fmt.polar),
            Readout("error_before", "worst error before", built.worst),
            Readout("error_after", "worst error after", outcome.worst),
        ]
        return Scene(panels, readouts, self._note(outcome, flat))

    def _load(self) -> Handle:
        return Handle("load", self.load, "load", spoken=fmt.polar(self.load), on=Disc(), side="w")

    def _before(self, built: Instrument, reading: complex) -> Panel:
        marks = [
            *bent_grid(built),
            Curve([self.load, reading], "ink", width=1.2),
            Dot(reading, "input", label="reading", size=5, side="e"),
            self._load(),
            Caption("bent grid: the chart as read", "input", corner="sw"),
        ]
        return _chart("before", marks, "Before: trusting the design")

    def _after(self, outcome: Outcome, built: Instrument, flat: bool) -> Panel:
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
        return _chart("after", [*marks, self._load()], title)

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

    def _note(self, outcome: Outcome, flat: bool) -> str:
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


def _chart(name: str, marks: list[Mark], title: str) -> Panel:
    chart = smith_chart(name, marks, labels=False, title=title)
    return replace(chart, low=-1.36 - 1.36j, high=1.36 + 1.36j)
