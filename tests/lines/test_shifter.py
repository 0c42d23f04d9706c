import numpy as np
import pytest
from hypothesis import given, strategies as st
from numpy.testing import assert_allclose

from rfcourse import InputError
from rfcourse.lines import (
    CoupledPair,
    CoupledStripline,
    PhaseShifter,
    Schiffman,
    Stripline,
    c_section_delay,
    c_section_phase_deg,
)

X = np.linspace(0, 2, 2001)


def lag_deg(s21):
    return -np.degrees(np.unwrap(np.angle(s21)))


@pytest.mark.parametrize("rho", [1, 2.25, 9])
def test_c_section_phase_and_delay_are_those_of_the_circuit(rho):
    s = CoupledPair(50 * rho**0.5, 50 / rho**0.5, 180 * X).section("c-section")
    assert_allclose(s[:, 0, 0], 0, atol=1e-9)
    lag = lag_deg(s[:, 1, 0])
    assert_allclose(c_section_phase_deg(180 * X, rho), lag, atol=1e-7)
    assert_allclose(c_section_delay(180 * X, rho, 1), np.gradient(lag, 2 * X) / 360, rtol=1e-3)


def test_worked_designs():
    flat = Schiffman.flat(180)
    assert (flat.rho, flat.pair.z_even, flat.pair.z_odd) == pytest.approx((4, 100, 25))
    assert flat.difference_deg(80 / 90) == pytest.approx(178.85080028)
    assert (flat.ripple_deg, flat.band_ratio) == (0, 1)
    assert flat.delays(1, 1e9) == pytest.approx((1e-9, 1e-9), abs=1e-18)
    classic = Schiffman(90, 3)
    assert (classic.ripple_deg, classic.band_ratio) == pytest.approx((4.8238120536, 2.3254592933))
    best = Schiffman.for_band(90, 2.34)
    assert (best.rho, best.ripple_deg) == pytest.approx((3.013, 4.925), abs=1e-3)


@pytest.mark.parametrize(
    ("shift", "ripple", "rho", "ratio", "flat_ratio"),
    [
        (45, 0.5, 1.645, 1.72, 1.41),
        (45, 5, 2.042, 3.37, 2.26),
        (90, 1, 2.473, 1.63, 1.37),
        (90, 3, 2.760, 2.04, 1.60),
        (180, 2, 4.726, 1.52, 1.31),
        (180, 5, 5.496, 1.77, 1.46),
    ],
)
def test_design_table(shift, ripple, rho, ratio, flat_ratio):
    design = Schiffman.equal_ripple(shift, ripple)
    assert design.rho == pytest.approx(rho, abs=6e-4)
    assert design.band_ratio == pytest.approx(ratio, abs=6e-3)
    assert Schiffman.flat(shift).band(ripple).ratio == pytest.approx(flat_ratio, abs=6e-3)


@given(st.floats(1, 720), st.floats(1e-4, 0.2))
def test_any_shift_gets_the_ripple_asked_for(shift, fraction):
    ripple = shift * fraction
    design = Schiffman.equal_ripple(shift, ripple)
    assert design.ripple_deg == pytest.approx(ripple)
    band = design.band(ripple)
    assert band.low + band.high == pytest.approx(2)
    assert band.ratio == pytest.approx(design.band_ratio)
    assert design.worst_error_deg(*band) == pytest.approx(ripple)
    assert Schiffman.for_band(shift, band.ratio).rho == pytest.approx(design.rho)


@given(st.floats(1, 5), st.floats(262, 278), st.floats(1, 1.15), st.floats(0.3, 15))
def test_the_band_is_what_a_fine_sweep_of_the_circuit_shows(rho, reference, speed, tolerance):
    design = Schiffman(90, rho, reference_deg=reference, speed_ratio=speed)
    s = design.s(X)
    outside = abs(lag_deg(s[:, 3, 2]) - lag_deg(s[:, 1, 0]) - 90) > tolerance + 1e-9
    if outside[1000]:
        assert design.band(tolerance) is None
    else:
        edges = X[outside & (X < 1)].max(), X[outside & (X > 1)].min()
        assert_allclose(design.band(tolerance), edges, atol=1.1e-3)


def test_a_mismatched_shifter_has_the_phases_and_delays_of_its_s():
    shifter = PhaseShifter(90, CoupledPair(85, 36, 95, 86), 265, z0=45, z_reference=70)
    s = shifter.s(X)
    lags = np.array([lag_deg(s[:, 1, 0]), lag_deg(s[:, 3, 2])])
    assert_allclose(shifter.phases_deg(X), lags, atol=1e-7)
    delays = np.gradient(lags, X, axis=1, edge_order=2) / 360
    assert_allclose(shifter.delays(X, 1), delays, rtol=1e-4)
    error = abs(lags[1] - lags[0] - 90)[700:1201]
    assert shifter.worst_error_deg(0.7, 1.2) == pytest.approx(error.max(), abs=1e-3)


def test_the_phase_follows_s21_past_a_transmission_zero():
    design = Schiffman(90, 3, speed_ratio=2.5)
    s21 = design.s(X)[:, 1, 0]
    assert_allclose(abs(s21) * np.exp(-1j * np.radians(design.phases_deg(X)[0])), s21, atol=1e-9)


def test_two_plain_lines_hold_only_a_narrow_band():
    plain = Schiffman(90, 1)
    assert_allclose(plain.difference_deg(X), 90 * X, atol=1e-10)
    assert plain.band(9) == pytest.approx((0.9, 1.1))
    assert (plain.ripple_deg, plain.band_ratio) == (0, 1)
    assert plain.band(100).ratio == np.inf


def test_a_tolerance_below_the_ripple_keeps_only_the_middle():
    assert Schiffman(90, 3).band(4.8).ratio < 1.6
    assert Schiffman(90, 3, reference_deg=280).band(5) is None
    assert Schiffman(90, 3, reference_deg=630).band(5).ratio < 1.05


def test_microstrip_speeds_spoil_the_match():
    s = Schiffman(90, 2.25, speed_ratio=1.1).s(1)
    assert abs(s[0, 0]) == pytest.approx(0.22, abs=0.005)


def test_a_design_survives_the_trip_through_its_dimensions():
    design, f0 = Schiffman.equal_ripple(90, 2), 2e9
    strips = CoupledStripline.design(design.pair.z_even, design.pair.z_odd, 2.2, 1.6e-3)
    line = Stripline.design(50, 2.2, 1.6e-3)
    assert line.length(f0, 270) == pytest.approx(0.75 * 299792458 / f0 / 2.2**0.5)
    reference = line.theta_deg(f0, line.length(f0, 270))
    built = PhaseShifter(90, strips.pair(f0, strips.length(f0)), reference, z_reference=line.z0)
    assert built.worst_error_deg(*design.band(2)) == pytest.approx(2)


def test_repr_rebuilds_the_design():
    assert repr(Schiffman(90, 3)) == "Schiffman(90, 3)"
    assert repr(Schiffman(45, 2, speed_ratio=1.1)) == "Schiffman(45, 2, speed_ratio=1.1)"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Schiffman(90, 0.5), "from 1"),
        (lambda: Schiffman.flat(-90), "swap the two outputs"),
        (lambda: Schiffman.equal_ripple(45, 50), "under 45°"),
        (lambda: Schiffman.equal_ripple(45, -1), "from 0°"),
        (lambda: Schiffman.for_band(90, 0.5), "f_high/f_low"),
        (lambda: Schiffman(90, 3).band(-1), "tolerance_deg"),
        (lambda: Schiffman(90, 3).worst_error_deg(1e9, 2e9), "multiples of f0"),
        (lambda: PhaseShifter(90, CoupledPair(80, 30, [80, 90]), 270), "not a sweep"),
        (lambda: PhaseShifter(90, CoupledPair(80, 30), 270e3), "meters"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
