import numpy as np
import pytest
from hypothesis import given, strategies as st
from pytest import approx

from rfcourse import InputError, InputWarning
from rfcourse.junctions import Symmetry, coupler_s, five_port_s, prism, ring, synthesize


def table(circuit):
    return np.array(sorted((*sorted(line[:2]), *line[2:]) for line in circuit.lines))


@pytest.mark.parametrize(
    ("s", "options", "preset"),
    [
        (five_port_s(), {}, ring("short")),
        (five_port_s().conj(), {}, ring("long")),
        (five_port_s(), {"quarter_wave": True}, ring("stub")),
        (five_port_s(), {"quarter_wave": True, "stubs": "open"}, ring("open-stub")),
        (coupler_s(), {}, prism("long")),
        (coupler_s().conj(), {}, prism("short")),
    ],
)
def test_synthesis_gives_the_presets(s, options, preset):
    assert table(synthesize(s, **options)) == approx(table(preset))


def test_long_prism_values():
    lines = synthesize(coupler_s()).lines
    assert len(lines) == 9
    assert lines[0] == approx((1, 2, 1.138550085107, 279.59406822686), abs=1e-7)
    assert lines[2] == approx((1, 4, 1.990719207463, 275.521832763484), abs=1e-7)


def test_branch_line_coupler():
    s = -np.array([[0, 1j, 1, 0], [1j, 0, 0, 1], [1, 0, 0, 1j], [0, 1, 1j, 0]]) / np.sqrt(2)
    expected = [(1, 2, np.sqrt(2), 90), (1, 4, 1, 90), (2, 3, 1, 90), (3, 4, np.sqrt(2), 90)]
    assert table(synthesize(s)) == approx(np.array(expected))


@given(
    st.integers(1, 8), st.integers(0, 10_000), st.booleans(), st.sampled_from(["shorted", "open"])
)
def test_any_lossless_reciprocal_matrix_is_realized(ports, seed, quarter_wave, stubs):
    rng = np.random.default_rng(seed)
    u = np.linalg.qr(rng.normal(size=(ports, ports)))[0]
    s = u * np.exp(1j * rng.uniform(-np.pi, np.pi, ports)) @ u.T
    assert synthesize(s, quarter_wave=quarter_wave, stubs=stubs).s(1.0) == approx(s, abs=1e-9)


@pytest.mark.parametrize("gap", [1e-1, 1e-3, 1e-5])
def test_an_eigenvalue_near_minus_one(gap):
    s = Symmetry("five-port").s(np.exp(1j * np.array([0.4, np.pi - gap, 2])))
    assert synthesize(s).s(1.0) == approx(s, abs=1e-8)


def test_open_ports_need_no_lines():
    assert synthesize(np.eye(3)).lines == ()


@pytest.mark.parametrize("decimals", [3, 4, 6])
@pytest.mark.parametrize("s", [five_port_s(), coupler_s()])
def test_rounded_entries_give_the_same_circuit(s, decimals):
    with pytest.warns(InputWarning, match="rounded"):
        circuit = synthesize(s.round(decimals))
    assert table(circuit) == approx(table(synthesize(s)), rel=2e-3)


def test_a_rounded_eigenvalue_at_minus_one_is_still_refused():
    five = Symmetry("five-port")
    with pytest.warns(InputWarning), pytest.raises(InputError, match="−1"):
        synthesize(five.s(five.matched(180)).round(3))


def test_weak_lines_need_no_stubs_and_negligible_entries_get_no_line():
    s = five_port_s() * np.exp(0.005j)
    assert len(synthesize(s).lines) == 10
    circuit = synthesize(s, negligible=0.02)
    assert len(circuit.lines) == 5
    assert circuit.s(1.0) == approx(s, abs=0.01)


@pytest.mark.parametrize(
    ("s", "cause"),
    [
        ([[0, 1], [1, 0]], "reference planes"),
        ([[0, 0.5], [0.5, 0]], "not lossless"),
        (np.roll(np.eye(3), 1, axis=0), "not reciprocal"),
        ([1, 0], "square"),
        (ring().s([0.9, 1]), "one frequency"),
        (ring(), "circuit.s"),
        (np.eye(25), "at most"),
    ],
)
def test_bad_input_names_its_cause(s, cause):
    with pytest.raises(InputError, match=cause):
        synthesize(s)
