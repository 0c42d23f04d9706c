import numpy as np
import pytest
import skrf
from hypothesis import given, strategies as st
from numpy.testing import assert_allclose

from rfcourse import InputError
from rfcourse.lines import CoupledPair, RichardsEquivalent, coupler, dc_block

FILTERS = ["low-pass", "band-pass-open", "band-pass-shorted"]
THETA = np.arange(7, 360, 12)


def test_worked_coupler():
    pair = coupler(10, 50)
    assert (pair.z_even, pair.z_odd) == pytest.approx((69.371294336, 36.037961003))
    expected = [0, 0.24325212771 + 0.13323467751j, 0, 0.46153846154 - 0.84265008847j]
    assert_allclose(pair.at(60 / 90).s(50)[:, 0], expected, atol=1e-10)
    uneven = CoupledPair(pair.z_even, pair.z_odd, 94, 86).s(50)
    assert 20 * np.log10(abs(uneven[2, 0])) == pytest.approx(-24, abs=0.1)


def test_worked_low_pass():
    element = RichardsEquivalent("low-pass", 50, 20)
    pair = element.pair(35)
    assert (pair.z_even, pair.z_odd) == pytest.approx((107.41657387, 32.583426132))
    assert pair.cutoff_deg == pytest.approx(57.688466763)
    expected = [[0.81915204429, 40.150350545j], [0.011471528727j, 0.6585030265]]
    assert_allclose(element.abcd(35), expected)
    image = pair.terminate("low-pass").image()
    assert (image.z_image1, image.z_image2) == pytest.approx((65.983810836, 53.043314044))


@pytest.mark.parametrize(
    ("kind", "a", "b", "c", "z_image"),
    [
        ("band-pass-open", 0.60391110524, 19.731060906j, 0.032197527543j, 24.755058495),
        ("band-pass-shorted", -0.60391110524, -128.79011017j, -0.0049327652265j, 161.58313667),
    ],
)
def test_worked_band_pass(kind, a, b, c, z_image):
    pair = CoupledPair(100, 40, 75)
    assert_allclose(RichardsEquivalent.from_pair(kind, pair).abcd(75), [[a, b], [c, a]])
    image = pair.terminate(kind).image()
    assert (image.z_image1, np.cosh(image.gamma)) == pytest.approx((z_image, a))


@given(st.sampled_from(FILTERS), st.floats(10, 150), st.floats(1.05, 10))
def test_the_equivalent_equals_the_pair_and_leads_back_to_it(kind, z_odd, rho):
    pair = CoupledPair(rho * z_odd, z_odd, THETA)
    element = RichardsEquivalent.from_pair(kind, pair)
    assert_allclose(skrf.network.a2s(element.abcd(THETA), 50), pair.section(kind), atol=1e-8)
    assert (element.pair().z_even, element.pair().z_odd) == pytest.approx((pair.z_even, z_odd))


def test_kuroda_form():
    element = RichardsEquivalent("low-pass", 50, 20)
    z_stub, z_unit = element.kuroda()
    cos, sin = np.cos(0.7), np.sin(0.7)
    shunt = np.array([[1, 0], [1j * sin / cos / z_stub, 1]])
    unit = np.array([[cos, 1j * z_unit * sin], [1j * sin / z_unit, cos]])
    assert_allclose(shunt @ unit, element.abcd(np.degrees(0.7)))


@pytest.mark.parametrize("kind", FILTERS)
def test_design_from_cutoff_and_image_impedance(kind):
    element = RichardsEquivalent.from_image(kind, 60, 65)
    image = element.pair([0, 64.9, 65.1, 90, 114.9, 115.1, 180]).terminate(kind).image()
    middle = np.array([0, 0, 1, 1, 1, 0, 0], bool)
    assert (image.passband == (~middle if kind == "low-pass" else middle)).all()
    assert image.z_image1[0 if kind == "low-pass" else 3] == pytest.approx(60)


def test_worked_dc_block():
    ends = (11.7, 148.64)
    s = CoupledPair(123.4, 40, 90, 90).section("band-pass-open", ends)
    assert s[1, 0] == pytest.approx(-0.99999999838j, abs=1e-10)
    pair = dc_block(*ends, 40)
    assert pair.z_even == pytest.approx(123.40474807)
    assert dc_block(11.7, 168.64, 40).z_even == pytest.approx(128.84, abs=0.005)
    s = pair.at([0, 0.934, 1, 1.066]).section("band-pass-open", ends)
    assert_allclose(abs(s[:, 0, 0]), [1, 0.316, 0, 0.316], atol=3e-3)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: coupler(-10), "above 0 dB"),
        (lambda: dc_block(50, 0, 40), "z_load"),
        (lambda: RichardsEquivalent("c-section", 50, 20), "low-pass"),
        (lambda: RichardsEquivalent("low-pass", 50, -20), "z_stub"),
        (lambda: RichardsEquivalent("low-pass", 50, 20).abcd(90), "transmission zero"),
        (lambda: RichardsEquivalent("band-pass-open", 50, 20).abcd(0), "transmission zero"),
        (lambda: RichardsEquivalent("band-pass-open", 50, 20).kuroda(), "low-pass"),
        (lambda: RichardsEquivalent.from_image("low-pass", 50, 100), "between 0°"),
        (lambda: RichardsEquivalent.from_pair("low-pass", CoupledPair(50, 50)), "Uncoupled"),
        (lambda: RichardsEquivalent.from_pair("low-pass", CoupledPair(90, 50, 9, 8)), "equal"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
