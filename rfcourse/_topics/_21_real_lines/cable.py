"""A simulated cable with sections and a fault: its sweep, and the bounces of a step in it."""

import heapq
import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from rfcourse.files import NetworkArrays
from rfcourse.lines import LossyLine
from rfcourse.networks import input_reflection, series_impedance, shunt_impedance, z_to_gamma

from ..common import ComplexArray, RealArray

Z0 = 50.0
#: In m/s: 20 cm per nanosecond, as in polyethylene.
SPEED = 2e8
#: Each kind of fault, with the unit of its size.
FAULT_UNITS = {"series L": "H", "shunt C": "F", "series R": "Ω", "shunt R": "Ω"}
_FAINTEST, _MOST_RAYS = 0.002, 150


def one_port(f: RealArray, gamma: ComplexArray) -> NetworkArrays:
    """A simulated sweep, in the form of one read from a file."""
    return NetworkArrays(f, gamma[:, None, None], np.full((len(f), 1), Z0 + 0j), "power", "cable")


class Section(NamedTuple):
    """A stretch of the impedance `z`, from `start` to `end` in meters."""

    start: float
    end: float
    z: float


class Flaw(NamedTuple):
    """One lumped part in the cable. `kind` is a key of `FAULT_UNITS`."""

    kind: str
    position: float
    size: float

    def s(self, f: RealArray) -> ComplexArray:
        jw = 2j * np.pi * f
        if self.kind == "shunt C":
            return shunt_impedance(1 / (jw * self.size), Z0)
        z = self.size * (jw if self.kind == "series L" else np.ones_like(jw))
        return shunt_impedance(z, Z0) if self.kind == "shunt R" else series_impedance(z, Z0)


class Ray(NamedTuple):
    """A step of `size` volts that leaves `start` at `time`, and travels to `end`."""

    time: float
    start: float
    end: float
    size: float


@dataclass(frozen=True)
class Cable:
    """A 50 Ω cable that ends in the resistance `load`. A later section covers an earlier one.

    `loss_db_per_m` is the skin's, at 1 GHz.
    """

    length: float
    load: float
    sections: tuple[Section, ...] = ()
    flaw: Flaw | None = None
    loss_db_per_m: float = 0.0
    speed: float = SPEED

    def pieces(self) -> list[Section]:
        """The uniform stretches, in order from the analyzer."""
        cuts = [x for section in self.sections for x in section[:2]]
        cuts += [self.flaw.position] if self.flaw else []
        inside = {round(x, 9) for x in cuts if 1e-9 < x < self.length - 1e-9}
        return [
            Section(a, b, self.impedance_at((a + b) / 2))
            for a, b in pairwise([0.0, *sorted(inside), self.length])
        ]

    def impedance_at(self, x: float) -> float:
        return next((z for start, end, z in reversed(self.sections) if start <= x < end), Z0)

    def _flaw_at(self, x: float) -> Flaw | None:
        return self.flaw if self.flaw and abs(self.flaw.position - x) <= 1e-9 else None

    def reflection(self, f: RealArray) -> ComplexArray:
        """S11 against 50 Ω at the frequencies `f`, which are above zero."""
        gamma: Any = np.full(f.shape, z_to_gamma(self.load, Z0))
        skin = 2 * Z0 * self.loss_db_per_m * math.log(10) / 20
        for start, end, z in reversed(self.pieces()):
            if flaw := self._flaw_at(end):
                gamma = input_reflection(flaw.s(f), gamma)
            line = LossyLine(z / self.speed, 1 / (z * self.speed), skin_resistance=skin)
            gamma = input_reflection(line.s(f, end - start, Z0), gamma)
        return np.asarray(gamma)

    def _split(self, x: float, z_from: float, z_to: float) -> tuple[float, float]:
        """What a joint sends back and passes on, once any L or C there has settled."""
        flaw = self._flaw_at(x)
        kind, r = (flaw.kind, flaw.size) if flaw else ("", 0.0)
        seen = 1 / (1 / z_to + 1 / r) if kind == "shunt R" and z_to else z_to
        seen += r if kind == "series R" else 0
        back = z_to_gamma(seen, z_from).real
        return back, (1 + back) * (1 - r / seen if kind == "series R" else 1)

    def rays(self, until: float) -> list[Ray]:
        """The bounces of a 1 V step that begin before `until` seconds, with no loss.

        Steps that leave one joint together are added, and the faintest are dropped.
        """
        pieces = self.pieces()
        waiting, queue, rays = {(0, 0, 1): 1.0}, [(0, 0, 1)], list[Ray]()
        while queue and len(rays) < _MOST_RAYS:
            femtoseconds, k, way = key = heapq.heappop(queue)
            size, (start, end) = waiting.pop(key), pieces[k][:2][::way]
            if abs(size) < _FAINTEST:
                continue
            rays.append(Ray(femtoseconds * 1e-15, start, end, size))
            arrival = femtoseconds + max(round(abs(end - start) / self.speed * 1e15), 1)
            beyond = k + way
            if beyond < 0 or arrival * 1e-15 >= until:
                continue
            last = beyond == len(pieces)
            back, on = self._split(end, pieces[k].z, self.load if last else pieces[beyond].z)
            for key, part in (((arrival, k, -way), back), ((arrival, beyond, way), on)):
                if key[1] < len(pieces):
                    if key not in waiting:
                        heapq.heappush(queue, key)
                    waiting[key] = waiting.get(key, 0) + size * part
        return rays
