import numpy as np
import pytest
from hypothesis import assume, given, strategies as st
from pytest import approx

import rfcourse
from rfcourse import InputError, networks as nw

LOADS = (np.linspace(0.013, 0.987, 12)[:, None] * np.exp(1j * np.arange(25))).ravel()


def polar(low, high):
    return st.builds(
        lambda r, angle: r * np.exp(1j * angle), st.floats(low, high), st.floats(-3, 3)
    )


transistors = st.builds(
    lambda *entries: np.reshape(entries, (2, 2)),
    polar(0.05, 0.9),
    polar(0.01, 0.3),
    polar(0.5, 5),
    polar(0.05, 0.9),
)


def test_source_two_port_and_load(worked):
    case, expected = worked.source_load, worked.source_load.expected
    source, load = nw.z_to_gamma(case.Zg), nw.z_to_gamma(case.ZL)
    wave = nw.source_wave(case.Vg, case.Zg)
    a, b = nw.port_waves(case.S, gamma_source=source, gamma_load=load, b_source=wave)
    assert b == approx(case.S @ a)
    assert nw.wave_power(a, b) == approx([expected.P_in, -expected.P_in * expected.Gp])
    assert nw.available_power(wave, source) == approx(expected.P_avail)
    assert nw.input_reflection(case.S, load) == approx(expected.gamma_in)
    assert nw.input_map(case.S)(load) == approx(expected.gamma_in)
    assert nw.operating_gain(case.S, gamma_load=load) == approx(expected.Gp)
    assert nw.transducer_gain(case.S, gamma_source=source, gamma_load=load) == approx(expected.GT)


def test_available_gain_is_the_gain_into_a_conjugate_load(random_s):
    s, source = random_s(2), 0.3 - 0.4j
    load = np.conj(nw.output_reflection(s, source))
    expected = nw.transducer_gain(s, gamma_source=source, gamma_load=load)
    assert nw.available_gain(s, gamma_source=source) == approx(expected)


def test_worked_circles(worked):
    radial, ring = worked.radial, worked.phase_circle
    for circle, expected in [
        (nw.fixed_phase_circle(radial.S, radial.phi_deg), radial.expected),
        (nw.fixed_magnitude_circle(ring.S, ring.gamma_abs), ring.expected),
        (nw.gain_circle(worked.gain_circle.S, 14), worked.gain_circle.expected),
    ]:
        assert (circle.center, circle.radius) == approx((expected.center, expected.radius))
    assert nw.fixed_phase_circle([[0, 0.5], [0.5, 0.2]]).is_line


def test_worked_stability(worked):
    s, expected = worked.stability.S, worked.stability.expected
    circle = nw.stability_circle(s)
    assert (circle.center, circle.radius) == approx((expected.load_center, expected.load_radius))
    assert (nw.stability_k(s), nw.stability_mu(s)) == approx((expected.K, expected.mu))


def test_maximum_gain(worked):
    s, expected = worked.gain_circle.S, worked.gain_circle.expected
    source, load = nw.conjugate_match(s)
    assert (nw.max_gain(s), load) == approx((expected.Gmax, expected.gamma_ML))
    assert nw.transducer_gain(s, gamma_source=source, gamma_load=load) == approx(expected.Gmax)
    peak = nw.gain_circle(s, 10 * np.log10(nw.max_gain(s)))
    assert (peak.center, peak.radius) == approx((load, 0))
    for too_much in (16.8, 20, 40):
        with pytest.raises(InputError, match="No passive load"):
            nw.gain_circle(s, too_much)


@given(transistors)
def test_stability_circles_contain_the_stable_terminations(s):
    for plane, reflection in (("load", nw.input_reflection), ("source", nw.output_reflection)):
        stable = abs(reflection(s, LOADS)) < 1
        assert (nw.stability_circle(s, plane=plane).contains(LOADS) == stable).all()
    assert abs(nw.stability_circle(s).point) == approx(nw.stability_mu(s))


@given(transistors, polar(0.1, 0.9))
def test_a_termination_lies_on_the_circle_of_its_own_gain(s, gamma):
    assume(max(abs(nw.input_reflection(s, gamma)), abs(nw.output_reflection(s, gamma))) < 0.99)
    for plane, gain in (
        ("load", lambda value: nw.operating_gain(s, gamma_load=value)),
        ("source", lambda value: nw.available_gain(s, gamma_source=value)),
    ):
        circle = nw.gain_circle(s, 10 * np.log10(gain(gamma)), plane=plane)
        assert abs(gamma - circle.center) == approx(circle.radius, abs=1e-5)
        stable = LOADS[nw.stability_circle(s, plane=plane).contains(LOADS)]
        assert (circle.contains(stable) == (gain(stable) > gain(gamma))).all()


def test_one_way_devices():
    s = [[0.6, 0], [2, 0.5j]]
    assert nw.stability_k(s) == np.inf
    assert nw.conjugate_match(s) == approx((0.6, -0.5j))
    assert nw.max_gain(s) == approx(4 / 0.64 / 0.75)
    assert nw.gain_circle(s, 10 * np.log10(4 / 0.64)).point == approx(0)
    assert nw.fixed_magnitude_circle(s).radius == 0
    assert nw.input_reflection(s, -2j) == 0.6
    assert nw.stability_circle(s).contains(LOADS).all()
    assert nw.stability_circle(nw.isolator()).contains(LOADS).all()
    assert not nw.stability_circle([[2, 0], [1, 0]]).contains(LOADS).any()


def test_lossless_two_ports_can_always_be_matched():
    s = nw.series_impedance(1j * np.linspace(-300, 300, 41))
    source, load = nw.conjugate_match(s)
    assert nw.max_gain(s) == approx(1)
    assert nw.transducer_gain(s, gamma_source=source, gamma_load=load) == approx(1)


def test_the_pole_and_the_infinite_load():
    assert nw.input_reflection([[0.1, 0.5], [0.5, 0.5]], [2, np.inf]) == approx([np.inf, -0.4])


def test_a_measured_transistor(shared):
    network = rfcourse.load(shared / "files/real/nxp_bfu520_noise.s2p")
    assert nw.stability_k(network) == approx(network.stability)
    stable = nw.stability_mu(network) > 1
    assert 0 < stable.sum() < len(stable)
    assert nw.max_gain(network.s[stable]) == approx(network.max_gain[stable])
    rim = network.stability_circle(1)[:, 0]
    first = nw.stability_circle(network)[0]
    assert abs(rim - first.center) == approx(first.radius)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda s: nw.max_gain(s), "not unconditionally stable"),
        (lambda s: nw.operating_gain(s, gamma_load=0.9), "no power enters"),
        (lambda s: nw.transducer_gain(s, gamma_load=50), "z_to_gamma"),
        (lambda s: nw.port_waves(s, gamma_source=1, gamma_load=0.5), "no steady state"),
        (lambda s: nw.stability_circle(s, plane="input"), '"source"'),
        (lambda s: nw.input_map([s, nw.isolator()]), "index 1.*S12·S21 is zero"),
        (lambda s: nw.input_map(nw.circulator()), "2-port"),
        (lambda s: nw.gain_circle(nw.attenuator(0), 0), "Every load"),
        (lambda s: nw.gain_circle(nw.attenuator(0), -3), "No passive load"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call([[0, 1], [2, 0]])


def test_the_simulated_transistor_has_its_low_frequency_gain():
    base_current = 1 / (50 + 6 + 500 + 0.5 * (1 + 0.2 * 500 * 1000 / 1050.5))
    by_hand = -2 * base_current * 0.2 * 500 * (1000 * 50 / 1050.5)
    assert nw.simulated_transistor(1e3)[1, 0] == pytest.approx(by_hand, rel=1e-3)
