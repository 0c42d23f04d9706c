import itertools

import numpy as np
import pytest
import skrf
from hypothesis import given, strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import expm

from rfcourse import InputError
from rfcourse.lines import CoupledPair
from rfcourse.networks import cascade

ALL_ENDS = list(itertools.product(["port", "open", "short", "joined"], repeat=4))
KINDS = ["c-section", "low-pass", "band-pass-open", "band-pass-shorted"]


def telegrapher(pair, ends, z0, position=1.0):
    """S, and the strip voltages at `position`, from the L and C matrices with no modes."""
    even, odd = np.radians([pair.theta_even_deg, pair.theta_odd_deg])
    plus, minus = np.array([[1, 1], [1, 1]]) / 2, np.array([[1, -1], [-1, 1]]) / 2
    wl = pair.z_even * even * plus + pair.z_odd * odd * minus
    wc = even / pair.z_even * plus + odd / pair.z_odd * minus
    step = -1j * np.block([[0 * wl, wl], [wc, 0 * wl]])
    near, far = np.eye(4), expm(step)
    v = np.array([near[0], near[1], far[1], far[0]])
    i = np.array([near[2], near[3], -far[3], -far[2]])
    ports, opens, shorts, joined = (
        [n for n in range(4) if ends[n] == word] for word in ("port", "open", "short", "joined")
    )
    z0 = np.broadcast_to(z0, len(ports))[:, None]
    rows = [*(v[ports] + z0 * i[ports]) / (2 * z0**0.5), *i[opens], *v[shorts]]
    if joined:
        rows += [i[joined].sum(axis=0), *np.diff(v[joined], axis=0)]
    start = np.linalg.inv(rows)[:, : len(ports)]
    s = (v[ports] - z0 * i[ports]) / (2 * z0**0.5) @ start
    return s, (expm(step * position) @ start)[:2] / z0.T**0.5


def test_worked_four_port():
    s = CoupledPair(70, 36, 80, 72).s(50)
    expected = [
        0.012937246026 - 0.018314224629j,
        0.30260833627 + 0.070945900118j,
        -0.062374175689 - 0.011920033062j,
        0.21825135379 - 0.92261899639j,
    ]
    assert_allclose(s[0], expected, atol=1e-10)
    z = [-12.019998857j, -0.3228897926j, -16.61361138j, -54.466251452j]
    assert_allclose(skrf.network.s2z(s[None], 50)[0, 0], z, atol=1e-7)


def test_worked_c_section():
    section = CoupledPair(75, 35, 70, 62).terminate("c-section", 50)
    expected = [-0.13624832926 + 0.061082929362j, -0.40450389802 - 0.90226485302j]
    assert_allclose(section.s[0], expected, atol=1e-10)
    assert np.cosh(section.image().gamma) == pytest.approx(-0.41372784933)
    assert section.image().z_image1 ** 2 == pytest.approx(1796.887187)


def test_every_termination_agrees_with_the_telegrapher():
    pair = CoupledPair(110, 37, 131, 118)
    for ends in ALL_ENDS:
        z0 = [50, 20, 75, 130][: ends.count("port")]
        section = pair.terminate(ends, z0)
        s, strips = telegrapher(pair, ends, z0, position=0.3)
        assert_allclose(section.s, s, atol=1e-10)
        for column, port in enumerate(section.ports):
            even, odd = section.voltages(0.3, port=port)
            assert_allclose([even + odd, even - odd], strips[:, column], atol=1e-10)


@pytest.mark.parametrize("pair", [(100, 40, 90, 90), (100, 40, 180, 90), (50, 50, 90, 90)])
def test_every_termination_takes_its_limit_at_multiples_of_90_degrees(pair):
    x = np.array([0, 1, 2, 4])
    for ends in (ends for ends in ALL_ENDS if "port" in ends):
        on, off = (CoupledPair(*pair).at(x + step).terminate(ends) for step in (0, 1e-6))
        assert_allclose(on.s, off.s, atol=1e-4)
        assert_allclose(on.s @ on.s.conj().mT - np.eye(len(on.ports)), 0, atol=1e-9)
        assert_allclose(on.voltages([0, 0.4, 1]), off.voltages([0, 0.4, 1]), atol=1e-3)


@given(
    st.floats(5, 200),
    st.floats(1, 10),
    st.floats(0, 720),
    st.floats(0.8, 1),
    st.sampled_from(KINDS),
)
def test_sections_are_lossless_and_reciprocal(z_odd, rho, theta, speed, kind):
    s = CoupledPair(rho * z_odd, z_odd, theta, speed * theta).section(kind, (30, 80))
    assert_allclose(s @ s.conj().T, np.eye(2), atol=1e-7)
    assert s[0, 1] == pytest.approx(s[1, 0], abs=1e-7)


@pytest.mark.parametrize("speed", [1, 0.9])
def test_every_two_port_has_image_parameters_that_ignore_the_reference(speed):
    theta = np.arange(0, 361, 7.5)
    pair = CoupledPair(100, 40, theta, speed * theta)
    for ends in (ends for ends in ALL_ENDS if ends.count("port") == 2):
        one, other = pair.terminate(ends, 50).image(), pair.terminate(ends, (20, 90)).image()
        assert_allclose(one.z_image1, other.z_image1, rtol=1e-5, equal_nan=False)
        assert_allclose(one.gamma.real, other.gamma.real, atol=1e-5, equal_nan=False)
        assert_allclose(one.gamma.imag, other.gamma.imag, atol=1e-5, equal_nan=False)
        assert (one.gamma.real >= 0).all()
        assert (one.passband == other.passband).all()


@pytest.mark.parametrize("theta", [0, 60, 90, 180, np.arange(0, 361, 15)])
def test_the_c_section_has_one_image_impedance_at_every_angle(theta):
    image = CoupledPair(90, 30, theta).terminate("c-section").image()
    assert_allclose(image.z_image1, np.sqrt(2700), rtol=1e-7)
    assert np.shape(image.gamma) == np.shape(theta)


def test_unequal_speeds_make_the_c_section_a_filter():
    odd = np.array([60, 90, 120])
    assert_allclose(CoupledPair(90, 30, 2 * odd, odd).section("c-section")[:, 1, 0], 0, atol=1e-9)
    odd = np.array([73.2, 90, 106.8])
    s = CoupledPair(25 * 3**0.5, 25 / 3**0.5, 3 * odd, odd).section("c-section")
    assert_allclose(s[:, 0, 0], 0, atol=2e-3)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("cells", [1, 2, 5])
def test_propagation_constants_add_along_a_chain(kind, cells):
    section = CoupledPair(100, 40, np.arange(21, 170, 8)).terminate(kind)
    abcd = skrf.network.s2a(section.chain(cells), 50)
    expected = np.cosh(cells * section.image().gamma) ** 2
    assert_allclose(abcd[:, 0, 0] * abcd[:, 1, 1], expected, rtol=1e-6)


def test_a_chain_facing_one_way_is_a_matrix_power():
    section = CoupledPair(100, 40, [20, 50, 130]).terminate("low-pass")
    cubed = np.linalg.matrix_power(skrf.network.s2a(section.s, 50), 3)
    assert_allclose(section.chain(3, alternate=False), skrf.network.a2s(cubed, 50), atol=1e-10)


def test_chains_stay_lossless_through_transmission_zeros():
    pair = CoupledPair(100, 40, np.arange(0, 181, 7.5))
    for ends in (ends for ends in ALL_ENDS if ends.count("port") == 2):
        section = pair.terminate(ends)
        s = section.chain(4)
        assert_allclose(s, cascade(*[section.s, section.s[:, ::-1, ::-1]] * 2), atol=1e-7)
        assert_allclose(s @ s.conj().mT - np.eye(2), 0, atol=1e-8)


def test_mirror_images_are_recognized():
    pair = CoupledPair(100, 40)
    assert pair.terminate(["port", "open", "short", "port"]).kind == "low-pass"
    assert pair.terminate(["joined", "joined", "port", "port"]).kind == "c-section"
    assert pair.terminate(["port", "joined", "port", "open"]).kind == "band-pass-open"
    assert pair.terminate(["port", "open", "open", "port"]).kind is None


def test_shapes_follow_the_angles():
    section = CoupledPair(100, 40).at(np.ones((3, 5))).terminate("low-pass")
    assert section.s.shape == (3, 5, 2, 2)
    assert section.voltages(np.linspace(0, 1, 7))[0].shape == (3, 5, 7)
    assert repr(section.pair) == "CoupledPair(100, 40, <15 angles>, <15 angles>)"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda p: CoupledPair(40, 100), "Swap"),
        (lambda p: CoupledPair([100, 90], 40), "single number"),
        (lambda p: CoupledPair(100, 40, -1), "zero or more"),
        (lambda p: CoupledPair(100, 40, [1, 2], [1, 2, 3]), "shape"),
        (lambda p: p.section("high-pass"), "band-pass-open"),
        (lambda p: p.section("low-pass", (50, 50, 50)), "2 ports"),
        (lambda p: p.s(50 + 1j), "real"),
        (lambda p: p.terminate(["port"] * 3), "four words"),
        (lambda p: p.terminate("coupler").image(), "two-port"),
        (lambda p: p.terminate("low-pass").chain(2.5), "whole number"),
        (lambda p: p.terminate("low-pass", (50, 60)).chain(2), "same z0"),
        (lambda p: p.terminate("low-pass").voltages(0.5, port=2), r"\(1, 4\)"),
        (lambda p: p.terminate("low-pass").voltages(2), "0 to 1"),
        (lambda p: p.terminate(["open"] * 4).voltages(0), "nothing drives"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call(CoupledPair(100, 40))
