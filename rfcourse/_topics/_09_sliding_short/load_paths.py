"""A path of loads, and what a two-port makes of it in five steps."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from rfcourse.explore.authoring import Curve, Dot, Mark, Rim
from rfcourse.geometry import Circle, Mobius
from rfcourse.measure import short_reflection

from .analysis import Terms

TITLES = (
    "Start: Γ_{L}",
    "1. Take the reciprocal: 1/Γ_{L}",
    "2. Shift: 1/Γ_{L} − S_{22}",
    "3. Reciprocal: 1/(1/Γ_{L} − S_{22})",
    "4. Turn and scale by S_{12}S_{21}",
    "5. Shift by S_{11}: Γ_{in}",
)
#: Below this |S12·S21|, the image is drawn as one point.
OPAQUE = 1e-9
_RECIPROCAL = Mobius.smith().steps()[3]
_TICKS = 16
_COMPASS = ("e", "ne", "n", "nw", "w", "sw", "s", "se")


@lru_cache(maxsize=32)
def after(two_port: Terms, step: float) -> Mobius:
    """Γin = S11 + S12·S21/(1/Γ_L − S22), after a number of its steps that need not be whole."""
    s11, s22, product = two_port
    s11, s22 = (0 if abs(term) < OPAQUE else term for term in (s11, s22))
    part = [min(max(round(step, 9) - done, 0.0), 1.0) for done in range(5)]
    product = product if abs(product) > OPAQUE else OPAQUE
    return (
        Mobius(product ** part[3], s11 * part[4], 0, 1)
        @ _RECIPROCAL.partial(part[2])
        @ Mobius(1, -s22 * part[1], 0, 1)
        @ _RECIPROCAL.partial(part[0])
    )


@dataclass(frozen=True)
class ShortPath:
    """The loads of a short over one guide wavelength, which has `loss_db` one way."""

    magnitude: float
    loss_db: float

    def loads(self, wavelengths: Any) -> Any:
        return short_reflection(wavelengths, 1, gamma=-self.magnitude, loss_db_per_m=self.loss_db)

    def landmarks(self) -> Any:
        return self.loads(np.arange(_TICKS * (2 if self.loss_db else 1)) / (2 * _TICKS))

    def marks(self, mapping: Mobius, color: str) -> list[Mark]:
        line: Mark
        if self.loss_db or self.magnitude < 1e-6:
            line = Curve(mapping(self.loads(np.linspace(0, 1, 481))), color, width=1.8)
        else:
            line = Rim(mapping(Circle(0, self.magnitude)), color, width=1.8)
        first, second = mapping(self.loads(np.array([0.001, 0.002]))).tolist()
        way = mapping(self.loads(np.linspace(0, 1 / (2 * _TICKS), 9) + 0.25))
        # Left of the way is outside the final circle, clear of S11 and its label.
        left = np.nan_to_num(np.angle(1j * (second - first)))
        side = _COMPASS[round(left / (math.pi / 4)) % 8]
        return [
            line,
            Curve(way, color, width=1.8, arrows=[0.7]),
            Dot(mapping(self.landmarks()), color, size=2.8),
            Dot(mapping(-self.magnitude), color, label="0 mm", size=2.8, side=side),
        ]


@dataclass(frozen=True)
class ResistorPath:
    """The loads of a resistor from short to open: a diameter, with the open at `turn`."""

    turn: complex

    def landmarks(self) -> Any:
        return self.turn * np.linspace(-1, 1, 11)

    def marks(self, mapping: Mobius, color: str) -> list[Mark]:
        # Points crowd toward the match, which some steps send to infinity.
        half = np.geomspace(1e-4, 1, 160)
        points = mapping(self.turn * np.concatenate([-half[::-1], [0], half]))
        named = (("short", -1, "sw"), ("match", 0, "s"), ("open", 1, "se"))
        return [
            Rim(mapping(Circle.line(0, self.turn)), color, width=1, dash="dotted"),
            Curve(points, color, width=2.6),
            Dot(mapping(self.landmarks()), color, size=2.8),
            *(Dot(mapping(t * self.turn), label=name, side=side) for name, t, side in named),
        ]


Path = ShortPath | ResistorPath


@lru_cache(maxsize=16)
def path_marks(path: Path, mapping: Mobius, color: str) -> tuple[Mark, ...]:
    return tuple(path.marks(mapping, color))


@lru_cache(maxsize=16)
def reach(path: Path, two_port: Terms, step: float) -> float:
    """The half-width of a view that holds the path, changing smoothly between whole steps."""

    def whole(done: int) -> float:
        sizes = abs(after(two_port, done)(path.landmarks()))
        return float(np.clip(1.2 * sizes[np.isfinite(sizes)].max(initial=0), 1.3, 4))

    done = math.floor(step)
    return whole(done) + (step - done) * (whole(min(done + 1, 5)) - whole(done))
