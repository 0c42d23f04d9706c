"""A coupled section against its electrical length: image parameters and S-parameters."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from rfcourse.explore.authoring import SERIES, SMALL, Caption, Curve, Guide, Label, Mark, Rectangle
from rfcourse.lines import CoupledPair, CoupledSection
from rfcourse.networks import ImageParameters, renormalize

#: Just inside 0° and 180°, where most sections have nothing to show but a limit.
_GRID = np.linspace(0.02, 179.98, 181) + 0.01
_DASHES: Any = ("dashed", "solid", "dotted", "dashdot")
FLOOR_DB, TOP_NEPERS = -50.0, 3.5
#: The limits of every impedance.
OHMS = (5.0, 300.0)
_TWO_PORTS = Caption("Image parameters need exactly two ports.", "muted", corner="center")


@dataclass(frozen=True)
class Circuit:
    """`cells` copies of an ended pair, between a source and a load."""

    ends: tuple[str, ...]
    z_even: float
    z_odd: float
    speed_ratio: float
    cells: int
    z_source: float
    z_load: float

    @property
    def ports(self) -> list[int]:
        return [k + 1 for k, end in enumerate(self.ends) if end == "port"]

    @property
    def title(self) -> str:
        count = f"{self.cells} cells" if self.cells > 1 and len(self.ports) == 2 else "S"
        return f"{count} from {self.z_source:.4g} Ω to {self.z_load:.4g} Ω"

    def cell(self, theta_deg: Any) -> CoupledSection:
        """One cell whose two modes are `theta_deg` long on average."""
        odd = 2 * theta_deg / (1 + self.speed_ratio)
        pair = CoupledPair(self.z_even, self.z_odd, self.speed_ratio * odd, odd)
        references = [self.z_source, *[self.z_load] * 3][: len(self.ports)]
        return pair.terminate(self.ends, references or 50)

    def outputs(self, cell: CoupledSection) -> Any:
        """The waves that leave each port of the whole chain, for a unit wave into the first."""
        if len(self.ports) != 2 or self.cells == 1:
            return cell.s[..., 0]
        if self.z_source == self.z_load:
            return cell.chain(self.cells)[..., 0]
        chain = cell.pair.terminate(self.ends, self.z_source).chain(self.cells)
        return renormalize(chain, self.z_source, cell.z0)[..., 0]

    def name(self, index: int) -> str:
        """The S-parameter of the port at `index`. A chain's ports are just its two ends."""
        if len(self.ports) == 2 and self.cells > 1:
            return ("reflected", "through")[index]
        return f"|S_{{{self.ports[index]}{self.ports[0]}}}|"


def decibels(wave: Any) -> Any:
    return 20 * np.log10(np.maximum(abs(wave), 1e-15))


class Sweep:
    """The marks that do not depend on the cursor."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        cutoff = CoupledPair(circuit.z_even, circuit.z_odd).cutoff_deg
        near = np.array([-0.3, -0.1, -0.003, 0.003, 0.1, 0.3])
        self.theta = np.sort(abs(np.r_[_GRID, cutoff + near, 180 - cutoff + near]))
        self.cell = circuit.cell(self.theta)
        self.image: ImageParameters | None = self.cell.image() if len(circuit.ports) == 2 else None
        self.top = 150.0 if max(circuit.z_source, circuit.z_load) <= 100 else 300.0

    @cached_property
    def bands(self) -> list[tuple[float, float, bool]]:
        """Each band's edges in degrees, and whether it passes."""
        if self.image is None:
            return []
        passing = np.asarray(self.image.passband)
        steps = np.flatnonzero(np.diff(passing))
        edges = [0.0, *((self.theta[steps] + self.theta[steps + 1]) / 2), 180.0]
        kinds = passing[[0, *(steps + 1)]]
        return [(edges[k], edges[k + 1], bool(kind)) for k, kind in enumerate(kinds)]

    def _shading(self, low: float, high: float, named: bool = False) -> list[Mark]:
        marks: list[Mark] = []
        for start, stop, passes in self.bands:
            if not passes:
                corners = (start + 1j * low, stop + 1j * high)
                marks.append(Rectangle(*corners, "muted", opacity=0.13, edge=False))
            if named and stop - start > 22:
                at, word = (start + stop) / 2 + 1j * high, "pass" if passes else "stop"
                marks.append(Label(at, word, "muted", side="s", size=SMALL))
        return marks

    def _overhead(self, name: str, sizes: Any, top: float, passes: bool, color: str) -> list[Mark]:
        """A label in each pass band, or each stop band, in which a curve never shows."""
        return [
            Label((start + stop) / 2 + 0.8j * top, f"↑ {name} above the chart", color, size=SMALL)
            for start, stop, kind in self.bands
            if kind == passes and (sizes[(self.theta > start) & (self.theta < stop)] > top).all()
        ]

    @cached_property
    def impedances(self) -> list[Mark]:
        if self.image is None:
            return [_TWO_PORTS]
        marks = self._shading(0, self.top, named=True)
        marks.append(Guide(y=self.circuit.z_load, color="load", label="load"))
        sizes = np.minimum(abs(np.array([self.image.z_image1, self.image.z_image2])), 1e4)
        curves = {"Z_{I}": sizes[0]}
        if not np.allclose(sizes[0], sizes[1], rtol=1e-4):
            curves = {"Z_{I1}": sizes[0], "Z_{I2}": sizes[1]}
        for (name, size), color in zip(curves.items(), ("input", "purple"), strict=False):
            points, passing = self.theta + 1j * size, np.asarray(self.image.passband)
            marks += [
                Curve(np.where(passing, points, np.nan), color, label=name, label_at=0.3),
                Curve(np.where(passing, np.nan, points), color, width=1.4, dash="dotted"),
                *self._overhead(name, size, self.top, True, color),
            ]
        return marks

    @cached_property
    def propagation(self) -> list[Mark]:
        if self.image is None:
            return [_TWO_PORTS]
        alpha = np.minimum(self.image.gamma.real, 50)
        curve = Curve(self.theta + 1j * alpha, "bad", label="α", label_at=0.1, side="e")
        overhead = self._overhead("α", alpha, TOP_NEPERS, False, "bad")
        return [*self._shading(-0.1, TOP_NEPERS, named=True), curve, *overhead]

    @cached_property
    def response(self) -> list[Mark]:
        circuit = self.circuit
        if not circuit.ports:
            return [Caption("No port: nothing goes in.", "muted", corner="center")]
        marks, silent = self._shading(FLOOR_DB, 3), []
        for k, level in enumerate(decibels(circuit.outputs(self.cell)).T):
            if level.max() < FLOOR_DB:
                silent.append(circuit.name(k))
                continue
            marks.append(
                Curve(
                    self.theta + 1j * level,
                    SERIES[(1, 0, 3, 2)[k]],
                    dash=_DASHES[k],
                    width=2 if k else 1.5,
                    label=circuit.name(k),
                    label_at=(0.1, 0.8, 0.3, 0.35)[k],
                    side="s",
                )
            )
        if silent:
            text = f"{' and '.join(silent)}: below the chart"
            marks.append(Label(90 - 40j, text, "muted", size=SMALL))
        return marks


@lru_cache(maxsize=8)
def sweep(circuit: Circuit) -> Sweep:
    return Sweep(circuit)
