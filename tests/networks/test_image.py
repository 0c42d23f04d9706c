import numpy as np
import pytest
import skrf
from hypothesis import given, strategies as st
from numpy.testing import assert_allclose

from rfcourse import InputError
from rfcourse.networks import ImageParameters


def tee(z1, y, z2):
    """Chain matrix of a series z1, a shunt y and a series z2."""
    z1, y, z2 = np.broadcast_arrays(z1, y, z2)
    rows = [[1 + z1 * y, z1 + z2 + z1 * y * z2], [y, 1 + y * z2]]
    return np.moveaxis(np.array(rows, complex), (0, 1), (-2, -1))


def line(z0, theta_deg):
    cos, sin = np.cos(np.radians(theta_deg)), np.sin(np.radians(theta_deg))
    return np.moveaxis(np.array([[cos, 1j * z0 * sin], [1j * sin / z0, cos]]), (0, 1), (-2, -1))


LOSSY = np.array([[0.74 + 0.22j, 11.06 + 39.98j], [0.004 + 0.01j, 0.9 + 0.098j]])


@pytest.mark.parametrize("z0", [None, 50, (20, 130)])
def test_worked_lossy_case(z0):
    if z0 is None:
        cell = ImageParameters.from_abcd(LOSSY)
    else:
        cell = ImageParameters.from_s(skrf.network.a2s(LOSSY[None], np.array(z0))[0], z0)
    assert cell.z_image1 == pytest.approx(56.703033693 + 8.3128176896j)
    assert cell.z_image2 == pytest.approx(67.164144647 - 2.3482143241j)
    assert cell.gamma == pytest.approx(0.26672155242 + 0.65794969553j)
    assert type(cell.gamma) is complex


passive = st.builds(complex, st.floats(0.01, 3), st.floats(-5, 5))


@given(passive, passive, passive)
def test_each_image_impedance_is_seen_through_the_cell(z1, y, z2):
    (a, b), (c, d) = abcd = tee(50 * z1, y / 50, 50 * z2)
    cell = ImageParameters.from_abcd(abcd)
    one, two = cell.z_image1, cell.z_image2
    assert (a * two + b) / (c * two + d) == pytest.approx(one)
    assert (d * one + b) / (c * one + a) == pytest.approx(two)
    assert two / (a * two + b) == pytest.approx(np.exp(-cell.gamma) * np.sqrt(two) / np.sqrt(one))
    assert min(one.real, two.real, cell.gamma.real) > 0


@pytest.mark.parametrize("signs", [(1, 1, 1), (-1, -1, -1), (1, 1, -1), (-1, 1, 1), (1, -1, 0)])
def test_lossless_branches_are_the_limit_of_small_loss(signs):
    x = np.linspace(0.013, 4, 97)[:, None] * np.multiply(signs, [60, 0.025, 23])
    ideal = ImageParameters.from_abcd(tee(*(1j * x.T)))
    lossy = ImageParameters.from_abcd(tee(*(1j * x.T + 1e-8 * abs(x.T))))
    assert_allclose(ideal.z_image1, lossy.z_image1, rtol=1e-4)
    assert_allclose(ideal.z_image2, lossy.z_image2, rtol=1e-4)
    assert_allclose(ideal.gamma, lossy.gamma, atol=1e-4)
    assert (ideal.passband == (ideal.gamma.real == 0)).all()
    assert (ideal.passband == (ideal.z_image1.imag == 0)).all()


def test_negative_ad_is_a_stop_band_although_its_size_is_below_one():
    cell = ImageParameters.from_abcd(tee(60j, 0.025j, 0))
    assert cell.passband is False
    assert cell.gamma == pytest.approx(np.arcsinh(0.5**0.5) + 0.5j * np.pi)


def test_a_line_keeps_its_impedance_and_phase_through_every_quarter_wave():
    theta = np.arange(0, 721, 15)
    cell = ImageParameters.from_abcd(np.stack([line(73, theta), line(20, theta)]))
    assert_allclose(cell.z_image1, np.outer([73, 20], np.ones(len(theta))))
    assert_allclose(cell.gamma, [1j * np.radians(theta)] * 2, atol=1e-12)
    assert cell.passband.all()


def test_a_sweep_settles_an_asymmetric_quarter_wave_cell():
    cell = ImageParameters.from_abcd(line(50, [80, 90, 100]) @ np.diag([2, 0.5]))
    assert_allclose([cell.z_image1, cell.z_image2], [[50] * 3, [12.5] * 3])


def test_lone_quarter_and_half_wave_lines():
    cell = ImageParameters.from_abcd(line(73, 90))
    assert (cell.z_image1, cell.z_image2, cell.gamma) == pytest.approx((73, 73, 0.5j * np.pi))
    with pytest.raises(InputError, match="every impedance"):
        ImageParameters.from_abcd(line(73, 180))


def test_band_edges_and_transmission_zeros():
    edge = ImageParameters.from_abcd(tee(50j, 0.02j, 0))
    assert (edge.z_image1, edge.z_image2) == (0, np.inf)
    assert edge.gamma == pytest.approx(0.5j * np.pi)
    blocked = ImageParameters.from_s([[1j, 0], [0, 1]])
    assert blocked.z_image1 == pytest.approx(50j)
    assert (blocked.z_image2, blocked.gamma, blocked.passband) == (np.inf, np.inf, False)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ImageParameters.from_abcd([[1, 50], [1, 1]]), "reciprocal"),
        (lambda: ImageParameters.from_s([[0, 0], [1, 0]]), "reciprocal"),
        (lambda: ImageParameters.from_s(np.eye(3)), "two-port"),
        (lambda: ImageParameters.from_s(np.eye(2), [50, 50, 50]), "z0"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize("z0", [50, [25, 75], 40 + 15j])
def test_a_network_brings_its_own_references(z0):
    abcd = tee(20j * np.arange(1, 4), 0.01j, 5)
    network = skrf.Network(f=[1, 2, 3], f_unit="GHz", s=skrf.network.a2s(abcd, 50), z0=50)
    network.renormalize(np.tile(np.broadcast_to(z0, 2), (3, 1)))
    found, expected = ImageParameters.from_s(network), ImageParameters.from_abcd(abcd)
    assert_allclose(found.z_image1, expected.z_image1)
    assert_allclose(found.z_image2, expected.z_image2)
    assert_allclose(found.gamma, expected.gamma)
    with pytest.raises(InputError, match="Network's own"):
        ImageParameters.from_s(network, 99)
