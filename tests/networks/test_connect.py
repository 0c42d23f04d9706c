import numpy as np
import pytest
from numpy.testing import assert_allclose
from skrf import network as peer

from rfcourse import InputError, networks as nw

F = np.arange(1, 6) * 1e9


def test_cascade_of_four_ports(worked):
    case = worked.cascade
    assert_allclose(nw.cascade(case.A, case.B), case.expected.S, atol=1e-10)


@pytest.mark.parametrize(("i", "j"), [(0, 0), (1, 3), (2, 1)])
def test_connections_agree_with_scikit_rf(random_s, i, j):
    a, b = random_s(3), random_s(4)
    assert_allclose(nw.connect(a, b, ports=(i, j)), peer.connect_s(a, i, b, j), atol=1e-12)
    other = (j + 2) % 4
    assert_allclose(nw.connect(b, ports=(j, other)), peer.innerconnect_s(b, j, other), atol=1e-12)
    load = random_s(1)
    expected = peer.connect_s(b, j, load, 0)
    assert_allclose(nw.terminate(b, load[:, 0, 0], port=j), expected, atol=1e-12)


def test_several_pairs_at_once(random_s):
    a, b = random_s(4), random_s(4)
    expected = (nw.to_network(a, F) ** nw.to_network(b, F)).s
    assert_allclose(nw.connect(a, b, ports=[(3, 1), (2, 0)]), expected, atol=1e-12)


def test_networks_join_whatever_their_references(random_s):
    z0 = [[30 + 10j, 75], [20 - 5j, 90 + 30j], [60, 40]]
    blocks = [nw.to_network(random_s(2), F, pair, waves="pseudo") for pair in z0]
    first, second, third = (nw.s_to_abcd(block) for block in blocks)
    expected = nw.abcd_to_s(first @ second @ third, [30 + 10j, 40])
    assert_allclose(nw.cascade(*blocks), expected, atol=1e-12)
    load = nw.to_network([[0]], F, 120)
    assert_allclose(
        nw.terminate(blocks[2], load), nw.terminate(blocks[2], nw.z_to_gamma(120, 40)), atol=1e-12
    )
    assert_allclose(nw.cascade(blocks[2], load), nw.terminate(blocks[2], load), atol=1e-12)


def test_arrays_between_networks_take_their_reference(random_s):
    a, b = random_s(2), random_s(2)
    pad = nw.attenuator(3)
    result = nw.cascade(nw.to_network(a, F, 75), pad, nw.to_network(b, F, 75))
    assert_allclose(result, nw.cascade(a, pad, b))
    with pytest.raises(InputError, match="different reference"):
        nw.cascade(nw.to_network(a, F, 75), pad, nw.to_network(b, F, 50))


def test_two_series_capacitors_at_zero_hertz_are_an_open():
    block = nw.SeriesC(1e-12).s([0, 1e9])
    assert_allclose(nw.cascade(block, block), nw.SeriesC(0.5e-12).s([0, 1e9]), atol=1e-12)


@pytest.mark.parametrize(
    ("s", "lossless", "passive", "reciprocal"),
    [
        (nw.attenuator(3, phase_deg=20), False, True, True),
        (nw.isolator(phase_deg=20), False, True, False),
        (nw.circulator(phase_deg=20), True, True, False),
        (nw.coupler(10), True, True, True),
        (nw.line_section(80, wavelengths=0.1), True, True, True),
        ([[0, 0], [2, 0]], False, False, False),
    ],
)
def test_ideal_devices(s, lossless, passive, reciprocal):
    network = nw.to_network(s, F)
    network.renormalize(30 + 20j, s_def="pseudo")
    for value in (s, network):
        assert np.all(nw.is_lossless(value, tolerance=1e-6) == lossless)
        assert np.all(nw.is_passive(value, tolerance=1e-6) == passive)
        assert np.all(nw.is_reciprocal(value, tolerance=1e-6) == reciprocal)


def test_a_circulator_with_a_load_is_an_isolator():
    assert_allclose(nw.terminate(nw.circulator(phase_deg=90), 0), [[0, 0], [-1j, 0]], atol=1e-12)


def test_elements_have_their_textbook_chain_matrices():
    z, angle = 60 - 5j, 0.1 + 0.4j * np.pi
    assert_allclose(nw.s_to_abcd(nw.series_impedance(z, 75), 75), [[1, z], [0, 1]], atol=1e-12)
    assert_allclose(nw.s_to_abcd(nw.shunt_impedance(z, 75), 75), [[1, 0], [1 / z, 1]], atol=1e-12)
    line = nw.line_section(z, 75, wavelengths=0.2, loss_db=2 / np.log(10))
    cosh, sinh = np.cosh(angle), np.sinh(angle)
    assert_allclose(nw.s_to_abcd(line, 75), [[cosh, z * sinh], [sinh / z, cosh]])


def test_absorbed_power(worked):
    case = worked.passivity
    assert_allclose(nw.power_gains(case.S)[0], case.expected.max_eig_SHS)
    assert_allclose(nw.absorbed_power(case.S, case.a), case.expected.P_absorbed)
    assert nw.is_passive(case.S)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda s: nw.terminate(s, 2), "oscillates"),
        (lambda s: nw.terminate(s, 0, port=2), "from 0 to 1"),
        (lambda s: nw.connect(s, ports=(0, 0)), "twice"),
        (lambda s: nw.connect(s, ports=(0, 1)), "Keep one free"),
        (lambda s: nw.connect(s, s, ports=1), "pair"),
        (lambda s: nw.connect(s, s, ports=(0.5, 1)), "whole number"),
        (lambda s: nw.cascade(s, nw.circulator()), "Use connect"),
        (lambda s: nw.cascade([s] * 2, [s] * 3), "different shapes"),
        (lambda s: nw.cascade(nw.to_network(s, F), nw.to_network(s, 2 * F)), "frequencies"),
        (lambda s: nw.absorbed_power(s, 1), "one wave for each"),
        (lambda s: nw.coupler(-10), "give 10"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call(nw.series_impedance(100))
