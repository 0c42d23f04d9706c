import numpy as np
import pytest
from hypothesis import given, strategies as st
from pytest import approx
from skrf.tlineFunctions import zl_2_zin

from rfcourse import InputError, networks as nw

WAVES = ["power", "pseudo", "traveling"]
NEPER_DB = 20 / np.log(10)
impedances = st.builds(complex, st.floats(0.1, 1e4), st.floats(-1e4, 1e4))


@pytest.mark.parametrize(
    ("z", "gamma"),
    [(3, 0.5), (-3, 2), (0, -1), (np.inf, 1), (-1, np.inf), (1 / (1 + 1j), -0.2 - 0.4j)],
)
def test_special_loads_both_ways(z, gamma):
    assert nw.z_to_gamma(z, 1) == approx(gamma)
    assert nw.gamma_to_z(gamma, 1) == approx(z)
    assert type(nw.z_to_gamma(z, 1)) is complex
    assert nw.z_to_gamma([z, 1], 1) == approx([gamma, 0])


@pytest.mark.parametrize(("waves", "gamma"), [("power", 0), ("pseudo", -1j), ("traveling", -1j)])
def test_complex_reference(waves, gamma):
    assert nw.z_to_gamma(50 - 50j, 50 + 50j, waves=waves) == approx(gamma)
    assert nw.z_to_s([[50 - 50j]], 50 + 50j, waves)[0, 0] == approx(gamma)


@given(impedances, impedances, st.sampled_from(WAVES))
def test_waves_agree_with_the_circuit(z, z0, waves):
    a, b = nw.vi_to_waves(z, 1, z0, waves=waves)
    assert b / a == approx(nw.z_to_gamma(z, z0, waves=waves))
    assert nw.waves_to_vi(a, b, z0, waves=waves) == approx((z, 1))
    assert nw.gamma_to_z(b / a, z0, waves=waves) == approx(z, rel=1e-5)
    assert nw.wave_power(*nw.vi_to_waves(z, 1, z0)) == approx(z.real / 2, rel=1e-5)


def test_vswr_and_return_loss_at_the_rim_and_center():
    assert np.isinf(nw.vswr(np.exp(1j * np.arange(50)))).all()
    assert nw.return_loss_db([0, 1, 10]) == approx([np.inf, 0, -20])
    assert str(nw.return_loss_db(1)) == "0.0"


def test_a_short_turns_clockwise_into_an_inductor_and_then_an_open():
    gamma = nw.move_toward_source(-1, wavelengths=[0.125, 0.25])
    assert gamma == approx([1j, 1])
    assert nw.gamma_to_z(gamma) == approx([50j, np.inf])


def test_a_capacitive_admittance_lies_in_the_lower_half():
    assert -nw.z_to_gamma(1 + 1j, 1) == approx(-0.2 - 0.4j)
    assert nw.Chain([nw.ShuntC(1 / (2 * np.pi * 50))]).gamma_in(50, 1) == approx(-0.2 - 0.4j)


def test_lossy_line(worked):
    case = worked.line
    gamma = nw.move_toward_source(
        nw.z_to_gamma(case.ZL), wavelengths=case.beta_l_deg / 360, loss_db=case.alpha_l * NEPER_DB
    )
    assert gamma == approx(case.expected.gamma_in)
    assert nw.gamma_to_z(gamma) == approx(case.expected.Zin)
    assert nw.vswr(gamma) == approx(case.expected.vswr_in)


def test_line_voltages_give_the_line_impedance():
    distance = np.linspace(0, 1, 9)
    incident, reflected = nw.line_voltages(
        nw.z_to_gamma(20 + 70j), wavelengths=distance, loss_db_per_wavelength=0.3 * NEPER_DB
    )
    expected = zl_2_zin(50, 20 + 70j, (0.3 + 2j * np.pi) * distance)
    assert 50 * (incident + reflected) / (incident - reflected) == approx(expected)
    assert abs(incident) == approx(np.exp(0.3 * distance))


def test_measured_vswr(worked):
    case = worked.lossy_vswr
    rate = case.alpha_lambda * NEPER_DB
    assert nw.measured_vswr(0.5j, loss_db_per_wavelength=rate) == approx(case.expected.ratio)
    assert nw.measured_vswr([0.5, 1], loss_db_per_wavelength=0) == approx([3, np.inf])


@given(st.floats(0.05, 0.9), st.floats(-3, 3))
def test_a_probe_scan_recovers_the_load(magnitude, phase):
    gamma = magnitude * np.exp(1j * phase)
    distance = np.arange(5000) / 10_000
    probe = abs(sum(nw.line_voltages(gamma, wavelengths=distance)))
    minimum = distance[probe.argmin()]
    assert nw.slotted_line(probe.max() / probe.min(), wavelengths=minimum) == approx(
        gamma, abs=1e-3
    )
    assert nw.slotted_line(nw.vswr(gamma), wavelengths=nw.first_minimum(gamma)) == approx(gamma)


def test_lines_and_guides():
    assert nw.coax_impedance(1, np.e, eps_r=4) == approx(59.9584916 / 2)
    assert nw.cutoff_frequency(22.86e-3) == approx(6.5571e9, rel=1e-5)
    assert nw.guide_wavelength(1e9, eps_r=4) == approx(0.149896229)
    beta = np.sqrt(2.1 * (2 * np.pi * 7e9 / 299792458) ** 2 - (np.pi / 0.02) ** 2)
    assert nw.guide_wavelength(7e9, eps_r=2.1, width=0.02) == approx(2 * np.pi / beta)
    assert nw.slotted_line(np.inf, wavelengths=0) == -1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: nw.vswr(1.01), "active load"),
        (lambda: nw.z_to_gamma(np.nan), "NaN"),
        (lambda: nw.z_to_gamma("50"), "number"),
        (lambda: nw.z_to_gamma(50, 50j), "real part"),
        (lambda: nw.z_to_gamma([1, 2, 3], [50, 75]), "different shapes"),
        (lambda: nw.z_to_gamma(50, waves="Power waves"), "pseudo"),
        (lambda: nw.guide_wavelength([10e9, 6e9], width=22.86e-3), "6 GHz.*cutoff is 6.557"),
        (lambda: nw.coax_impedance(7, 3), "larger"),
        (lambda: nw.slotted_line(0.5, wavelengths=0), "at least 1"),
        (lambda: nw.first_minimum(0), "matched"),
        (lambda: nw.line_voltages(0, wavelengths=1, loss_db_per_wavelength=-1), "zero or more"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
