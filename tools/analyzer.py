"""A simulated network analyzer. It solves for every wave, and shares no code with a calibration."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rfcourse.files import NetworkArrays


def two_port(s11: ArrayLike, s12: ArrayLike, s21: ArrayLike, s22: ArrayLike) -> np.ndarray:
    entries = np.broadcast_arrays(s11, s12, s21, s22)
    return np.stack(entries, axis=-1).reshape(*entries[0].shape, 2, 2).astype(complex)


class Analyzer:
    """Random error boxes, whose reflections reach `mismatch`, behind cables of up to `delay`."""

    def __init__(
        self,
        seed: int,
        f: ArrayLike | None = None,
        *,
        mismatch: float = 0.3,
        delay: float = 3e-9,
        noise: float = 0.0,
        switch: float = 0.0,
    ) -> None:
        self.rng, self.noise = np.random.default_rng(seed), noise
        self.f = np.linspace(20e6, 3e9, 101) if f is None else np.asarray(f, float)

        def path(low: float, high: float, longest: float) -> np.ndarray:
            size, time = self.rng.uniform(low, high), self.rng.uniform(0, longest)
            return size * np.exp(-2j * np.pi * self.f * time - 0.1 * self.f / self.f[-1])

        def echo(size: float) -> np.ndarray:
            return path(size / 10, size, 2 * delay) * np.exp(2j * np.pi * self.rng.random())

        # Port 1 of each box faces the receivers, and port 2 the device.
        self.boxes = [
            two_port(echo(mismatch), path(0.4, 0.9, delay), path(0.4, 0.9, delay), echo(mismatch))
            for _ in range(2)
        ]
        self.switches = [echo(switch), echo(switch)]

    def sweep(self, s: np.ndarray) -> NetworkArrays:
        """Plain arrays as a measurement."""
        s = np.broadcast_to(s, (len(self.f), *np.shape(s)[-2:])).astype(complex)
        return NetworkArrays(self.f, s, np.full(s.shape[:2], 50 + 0j), "power", "")

    def read(self, s: np.ndarray, *, one_path: bool = False) -> NetworkArrays:
        """The raw sweep of a two-port. Waves 0 to 5 leave box 1, the device and box 2."""
        whole = np.zeros((len(self.f), 6, 6), complex)
        whole[:, :2, :2], whole[:, 2:4, 2:4], whole[:, 4:, 4:] = self.boxes[0], s, self.boxes[1]
        raw = np.zeros((len(self.f), 2, 2), complex)
        for column, (driven, idle) in enumerate([(0, 4), (4, 0)][: 2 - one_path]):
            joins = np.zeros_like(whole)
            joins[:, [1, 2, 3, 5], [2, 1, 5, 3]] = 1
            joins[:, idle, idle] = self.switches[column]
            waves = np.linalg.solve(np.eye(6) - whole @ joins, whole[:, :, [driven]])
            noise = self.rng.normal(size=(len(self.f), 2, 2)) @ [1, 1j] * self.noise / 2**0.5
            raw[:, :, column] = waves[:, [0, 4], 0] + noise
        return self.sweep(raw)

    def read_load(self, gamma: ArrayLike) -> NetworkArrays:
        return self.read(two_port(gamma, 0, 0, 0), one_path=True)

    def line(self, degrees: float) -> np.ndarray:
        """A matched line that is this long in the middle of the band, with a little loss."""
        return np.exp(-1j * np.radians(degrees) * (1 - 0.01j) * self.f / self.f.mean())

    def one_port(self, gammas: Sequence[ArrayLike] = (-1, 1, 0)) -> dict[str, NetworkArrays]:
        return dict(zip(("short", "open", "load"), map(self.read_load, gammas), strict=True))

    def one_path(
        self, gammas: Sequence[ArrayLike] = (-1, 1, 0), thru: ArrayLike = 1
    ) -> dict[str, NetworkArrays]:
        return self.one_port(gammas) | {
            "thru": self.read(two_port(0, thru, thru, 0), one_path=True)
        }

    def trl(self, line: ArrayLike, reflect: ArrayLike = -1) -> dict[str, Any]:
        return {
            "thru": self.read(two_port(0, 1, 1, 0)),
            "reflect": self.read(two_port(reflect, 0, 0, reflect)),
            "line": self.read(two_port(0, line, line, 0)),
            "switch_terms": [self.sweep(term[:, None, None]) for term in self.switches],
        }

    def both_ways(self, s: np.ndarray) -> tuple[NetworkArrays, NetworkArrays]:
        return self.read(s, one_path=True), self.read(s[..., ::-1, ::-1], one_path=True)

    def device(self) -> np.ndarray:
        """A random two-port: neither reciprocal nor symmetric, and sometimes active."""
        return 0.4 * self.rng.normal(size=(len(self.f), 2, 2, 2)) @ [1, 1j]
