"""What the six-port explorers share: the instruments, their noise and their colors."""

import cmath
import math
from functools import lru_cache
from typing import Literal

import numpy as np

from rfcourse import junctions
from rfcourse.explore.authoring import Raster
from rfcourse.measure import SeededNoise, SixPort, dobrowolski_junction, ring_junction

from ..common import ComplexArray, RealArray
from .repeats import rms_errors

#: The three detectors that draw circles: number, color, dash.
DETECTORS: tuple[tuple[int, str, Literal["solid", "dashed", "dashdot"]], ...] = (
    (3, "blue", "solid"),
    (5, "green", "dashed"),
    (6, "purple", "dashdot"),
)
#: Engen's layout.
IDEAL = (cmath.rect(1.5, 2 * math.pi / 3), 1.5 + 0j, cmath.rect(1.5, -2 * math.pi / 3))


def chart_grid(count: int) -> ComplexArray:
    """The middles of `count` × `count` cells that cover the chart, as a `Raster` wants them."""
    steps = (2 * np.arange(count) + 1) / count - 1
    return steps + 1j * steps[:, None]


@lru_cache(maxsize=64)
def instrument(q_points: tuple[complex, ...], q4: complex) -> SixPort:
    """The six-port with these q-points. It is kept, with whatever it has worked out."""
    return SixPort.from_q_points(q_points, q4=q4)


@lru_cache(maxsize=128)
def circuit_q_points(circuit: str, f_over_f0: float) -> tuple[tuple[complex, ...], complex]:
    """(q3, q5, q6) and q4 of a reflectometer built from short lines."""
    if circuit == "ring":
        s = ring_junction(junctions.ring().s(f_over_f0))
    else:
        s = dobrowolski_junction(junctions.prism().s(f_over_f0))
    six_port = SixPort.from_junction(s)
    return tuple(six_port.q_points.tolist()), complex(six_port.q4)


@lru_cache(maxsize=8)
def error_map(six_port: SixPort, noise: float) -> Raster:
    """The rms error for each load, over the relative noise. With no noise, the map is for 1%."""
    label = "rms error ÷ noise" + ("" if noise else ", at 1%")
    noise, cells = noise or 0.01, chart_grid(28)
    rms, seen = np.full(cells.shape, np.inf), abs(cells) < 1.09
    if six_port.can_measure:
        rms[seen] = rms_errors(six_port, cells[seen], noise) / noise
    return Raster(rms, -1 - 1j, 1 + 1j, limits=(0.5, 3), label=label, disc=True)


@lru_cache(maxsize=32)
def _draws(seed: int, count: int) -> RealArray:
    return SeededNoise("explorer", seed).normal(count)


def noisy(powers: RealArray, noise: float, seed: int) -> RealArray:
    """The powers with relative noise. A seed's errors stay the same as the load moves."""
    return powers * np.exp(noise * _draws(seed, powers.size).reshape(powers.shape))
