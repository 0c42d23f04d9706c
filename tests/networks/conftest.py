import json
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest


def _decode(value):
    if isinstance(value, dict):
        return SimpleNamespace(**{key: _decode(entry) for key, entry in value.items()})
    return np.array(value) @ [1, 1j] if isinstance(value, list) else value


@pytest.fixture(scope="session")
def worked():
    """Independently checked cases, stored with complex numbers as [re, im]."""
    path = Path(__file__).with_name("worked_cases.json")
    return _decode(json.loads(path.read_text(encoding="utf-8")))


@pytest.fixture
def random_s():
    """Make non-reciprocal sweeps whose largest singular value is `gain`."""
    rng = np.random.default_rng(1)

    def make(ports, points=5, gain=0.9):
        s = rng.normal(size=(points, ports, ports, 2)) @ [1, 1j]
        return gain * s / np.linalg.norm(s, 2, axis=(1, 2), keepdims=True)

    return make
