import json
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from rfcourse.junctions import coupler_s
from rfcourse.measure import dobrowolski_junction


@pytest.fixture(scope="session")
def worked():
    """Look up a worked case by name. Its pairs [re, im] become numbers through `z`."""
    cases = json.loads(Path(__file__).with_name("worked_cases.json").read_text(encoding="utf-8"))

    def case(name):
        found = cases[name]
        return SimpleNamespace(
            **found["inputs"],
            expected=found["expected"],
            near=lambda value: pytest.approx(np.array(value), abs=found["tolerance"]),
            z=lambda pairs: np.array(pairs) @ [1, 1j],
        )

    return case


class Planted:
    """A random imperfect junction, read by solving for all its waves, with no q-point model."""

    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)
        flaws = 0.015 * self.scatter(6, 6)
        ideal = dobrowolski_junction(coupler_s().conj() if seed % 2 else None)
        self.s = 0.95 * ideal + flaws + flaws.T
        self.detectors, self.source = 0.06 * self.scatter(4), 0.15 * self.scatter()
        self.gains = self.rng.uniform(0.3, 3, 4)

    def scatter(self, *shape):
        return self.rng.normal(size=shape) + 1j * self.rng.normal(size=shape)

    def loads(self, count):
        return np.sqrt(self.rng.random(count)) * np.exp(2j * np.pi * self.rng.random(count))

    def three_radii(self):
        turns = np.arange(12) / 4 + 0.15 * self.rng.random(12)
        return np.repeat([0.3, 0.6, 0.95], 4) * np.exp(2j * np.pi * turns)

    def read(self, loads, noise=0.0):
        ends = np.array([[self.source, load, *self.detectors] for load in loads])
        b = np.linalg.inv(np.eye(6) - self.s * ends[:, None, :]) @ self.s[:, 0]
        powers = abs(b[:, 2:]) ** 2 * (1 - abs(self.detectors) ** 2) * self.gains
        powers *= self.rng.uniform(0.5e-3, 2e-3, (len(powers), 1))
        return powers * (1 + noise * self.rng.normal(size=powers.shape))


@pytest.fixture(scope="session")
def plant():
    return Planted
