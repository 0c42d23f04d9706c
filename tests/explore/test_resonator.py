"""The resonator explorer's numbers, against a circuit of R, L, C and a transformer."""

import numpy as np
import pytest
import skrf
from hypothesis import given, settings, strategies as st
from pytest import approx

from rfcourse import explore
from rfcourse.drawing._marks import Curve

couplings, qs = st.floats(0.05, 20), st.floats(200, 5000)
frequencies = st.floats(995e6, 1005e6)


def by_chain_matrix(kind, coupling, q_unloaded, f):
    r = {"reflection": 50, "transmission": 100, "notch": 25}[kind] / coupling
    inductance = q_unloaded * r / (2e9 * np.pi)
    capacitance = 1 / ((2e9 * np.pi) ** 2 * inductance)
    z = r + 2j * np.pi * f * inductance + 1 / (2j * np.pi * f * capacitance)
    if kind == "reflection":
        return skrf.network.z2s(np.array([[[z]]]), 50).item()
    chain = [[1, z], [0, 1]] if kind == "transmission" else [[1, 0], [1 / z, 1]]
    return skrf.network.a2s(np.array([chain]), 50)[0, 1, 0]


@pytest.mark.parametrize("kind", ["reflection", "transmission", "notch"])
@settings(max_examples=10, derandomize=True, deadline=None)
@given(coupling=couplings, q_unloaded=qs, f=frequencies)
def test_the_reading_is_the_circuits(kind, coupling, q_unloaded, f):
    e = explore.resonator(kind=kind, coupling=coupling, q_unloaded=q_unloaded, f=f, delay=7.3e-9)
    expected = by_chain_matrix(kind, coupling, q_unloaded, f) * np.exp(-2j * np.pi * f * 7.3e-9)
    assert e.values["reading"] == approx(expected, abs=1e-8)


@pytest.mark.parametrize("coupling", [0.1, 1, 6])
def test_the_bandwidth_is_where_the_absorbed_power_halves(coupling):
    f = np.linspace(995e6, 1005e6, 100_001)
    z = (1 + 1000j * (f / 1e9 - 1e9 / f)) / coupling
    absorbed = z.real / abs(z + 1) ** 2
    width = np.ptp(f[absorbed >= absorbed.max() / 2])
    assert explore.resonator(coupling=coupling).values["bandwidth"] == approx(width, rel=1e-3)


@settings(max_examples=10, derandomize=True, deadline=None)
@given(coupling=couplings, q_unloaded=qs)
def test_the_twin_has_the_same_level_everywhere(coupling, q_unloaded):
    e = explore.resonator(coupling=coupling, q_unloaded=q_unloaded, twin=True)
    [level] = [panel for panel in e.scene().panels if panel.name == "level"]
    ours, twins = (mark.points for mark in level.marks if isinstance(mark, Curve))
    assert ours.imag == approx(twins.imag, abs=1e-6)
    assert e.values["twin_coupling"] == approx(1 / coupling)


def test_a_perfect_match_is_drawn_and_read():
    e = explore.resonator(coupling=1, f=1e9)
    assert e.values["level_db"] == -np.inf
    assert "Critically" in e.scene().note
