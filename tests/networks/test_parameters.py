import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose
from skrf import network as peer

from rfcourse import InputError, networks as nw

WAVES = ["power", "pseudo", "traveling"]
SERIES_100 = np.full((2, 2), 0.5)
THROUGH = np.array([[0, 1], [1, 0]])


def close(actual, expected):
    assert_allclose(actual, expected, rtol=1e-9, atol=1e-10)


def references(seed, points, ports):
    rng = np.random.default_rng(seed)
    return rng.uniform(20, 90, (points, ports)) + 1j * rng.uniform(-30, 30, (points, ports))


@pytest.mark.parametrize("waves", WAVES)
@pytest.mark.parametrize(
    ("ports", "points"), [(1, 5), (2, 5), (5, 7), (1, 200), (2, 1100), (4, 300)]
)
@pytest.mark.parametrize("gain", [0.9, 4])
def test_conversions_agree_with_scikit_rf(random_s, waves, ports, points, gain):
    s = random_s(ports, points, gain)
    z0, z_new = references(1, points, ports), references(2, points, ports)
    z, y = peer.s2z(s, z0, waves), peer.s2y(s, z0, waves)
    close(nw.s_to_z(s, z0, waves), z)
    close(nw.s_to_y(s, z0, waves), y)
    close(nw.z_to_s(z, z0, waves), s)
    close(nw.y_to_s(y, z0, waves), s)
    close(nw.renormalize(s, z0, z_new, waves=waves), peer.renormalize_s(s, z0, z_new, waves))


def test_worked_cases(worked):
    case = worked.z_to_s
    close(nw.z_to_s(case.Z, case.z0), case.expected.S)
    close(nw.s_to_y(case.expected.S, case.z0), case.expected.Y)
    case = worked.renorm
    close(nw.renormalize(case.S, case.z_old, case.z_new), case.expected.S)
    case = worked.complex_ref
    close(nw.z_to_s(case.Z, case.z0), case.expected.S_power)
    close(nw.z_to_s(case.Z, case.z0, waves="pseudo"), case.expected.S_pseudo)
    case = worked.shift
    turns = [case.theta1_deg / 360, case.theta2_deg / 360]
    close(nw.shift_planes(case.S, wavelengths=turns), case.expected.S)
    close(nw.s_to_t(worked.cascade.A), worked.cascade.expected.T_of_A)


def test_a_series_resistor_has_y_and_new_references_but_no_z():
    close(nw.s_to_y(SERIES_100, 50), [[0.01, -0.01], [-0.01, 0.01]])
    close(nw.renormalize(SERIES_100, 50, 75), [[0.4, 0.6], [0.6, 0.4]])
    with pytest.raises(InputError, match=r"Z does not exist.*series element"):
        nw.s_to_z(SERIES_100, 50)


def test_a_through_between_complex_references():
    close(abs(nw.renormalize(THROUGH, 50, [5 + 50j, 50])[1, 0]) ** 2, 0.18099547511312217)


@pytest.mark.parametrize("points", [8, 2000])
def test_one_singular_point_in_a_sweep_is_named(random_s, points):
    s = random_s(2, points)
    s[-3] = SERIES_100 + 1e-9
    with pytest.raises(InputError, match=f"1 of {points} points .first at index {points - 3}"):
        nw.s_to_z(s, 50)


def test_a_zero_pivot_is_not_mistaken_for_a_singular_matrix():
    s = np.array([[1, 0.5], [2, 1]], complex)
    close(nw.s_to_z(np.tile(s, (200, 1, 1)), 50)[-1], peer.s2z(s[None], 50)[0])


def test_a_large_impedance_is_not_refused():
    assert_allclose(nw.s_to_z(nw.z_to_s([[1e8]]))[0, 0], 1e8, rtol=1e-8)


def test_one_matrix_takes_a_sweep_of_references():
    z_new = np.linspace(20, 90, 150)
    close(nw.renormalize(SERIES_100, 50, z_new[:, None]), nw.series_impedance(100, z_new))
    close(nw.renormalize([[0]], 50, z_new)[:, 0, 0], nw.z_to_gamma(50, z_new))


@pytest.mark.parametrize("waves", WAVES)
@pytest.mark.parametrize("half", [1, 2])
def test_abcd_agrees_with_the_z_matrix(random_s, waves, half):
    s, z0 = random_s(2 * half), references(3, 5, 2 * half)
    z = peer.s2z(s, z0, waves)
    z11, z12, z21, z22 = (z[:, i : i + half, j : j + half] for i in (0, half) for j in (0, half))
    c = np.linalg.inv(z21)
    abcd = np.block([[z11 @ c, z11 @ c @ z22 - z12], [c, c @ z22]])
    close(nw.s_to_abcd(s, z0, waves), abcd)
    close(nw.abcd_to_s(abcd, z0, waves), s)


def test_t_matrices_multiply(random_s):
    a, b = random_s(4), random_s(4)
    close(nw.t_to_s(nw.s_to_t(a) @ nw.s_to_t(b)), nw.cascade(a, b))
    close(nw.s_to_t(a[:, :2, :2]), peer.s2t(a[:, :2, :2])[:, ::-1, ::-1])


@pytest.mark.parametrize("waves", WAVES)
def test_a_network_brings_its_own_references(random_s, waves):
    s, z0 = random_s(2), references(4, 5, 2)
    network = nw.to_network(s, np.arange(1, 6) * 1e9, z0, waves=waves)
    close(nw.s_to_z(network), network.z)
    close(nw.renormalize(network, network.z0, 50), peer.z2s(network.z, 50))
    with pytest.raises(InputError, match="Network's own"):
        nw.s_to_z(network, 50)
    with pytest.raises(InputError, match="complex reference"):
        nw.s_to_t(network)


def test_a_result_can_be_saved_as_touchstone(random_s, tmp_path):
    s, f = random_s(3), np.arange(1, 6) * 1e9
    nw.to_network(s, f, 75).write_touchstone(str(tmp_path / "result.s3p"))
    saved = skrf.Network(str(tmp_path / "result.s3p"))
    close(saved.s, s)
    close(saved.f, f)
    close(saved.z0, 75)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: nw.s_to_z([[1]]), "Z does not exist"),
        (lambda: nw.s_to_y(THROUGH), "Y does not exist"),
        (lambda: nw.s_to_y(nw.shunt_impedance(30 + 7j)), "Y does not exist"),
        (lambda: nw.s_to_t(nw.isolator().T), "T does not exist"),
        (lambda: nw.s_to_abcd(np.eye(2)), "ABCD does not exist"),
        (lambda: nw.z_to_s([[-50]]), "S does not exist"),
        (lambda: nw.series_impedance(-100), "S does not exist"),
        (lambda: nw.s_to_t(nw.circulator()), "3-port"),
        (lambda: nw.s_to_z([0.1, 0.2]), "square"),
        (lambda: nw.s_to_z(SERIES_100, [50, 50, 50]), "2 ports"),
        (lambda: nw.shift_planes(THROUGH, wavelengths=[1, 2, 3]), "2 ports"),
        (lambda: nw.to_network(THROUGH, [2, 1]), "rise"),
        (lambda: nw.to_network([THROUGH] * 3, [1, 2]), "2 frequencies"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize("z0", [50, [20, 75 + 10j, 300], np.linspace(20, 90, 2500)[:, None]])
@pytest.mark.parametrize(("to_s", "unit"), [(nw.z_to_s, 50), (nw.y_to_s, 1 / 50)])
def test_a_long_sweep_of_z_or_y_agrees_with_its_single_points(to_s, unit, z0):
    rng = np.random.default_rng(1)
    sizes = 10.0 ** rng.uniform(-6, 6, (2500, 1, 1))
    matrix = unit * sizes * (rng.normal(size=(2500, 3, 3)) + 1j * rng.normal(size=(2500, 3, 3)))
    matrix[7] = unit * np.array([[-1, 1, 0], [1, -1, 0], [0, 0, 1]])  # a zero pivot in 50 Ω
    by_lapack = to_s(matrix[None], z0)[0]
    assert abs(to_s(matrix, z0) - by_lapack).max() < 1e-10


@pytest.mark.parametrize(("to_s", "unit"), [(nw.z_to_s, 50), (nw.y_to_s, 1 / 50)])
def test_a_missing_s_in_a_long_sweep_is_named(to_s, unit):
    matrix = np.tile(unit * np.eye(2), (2500, 1, 1))
    matrix[2100] = unit * (np.outer([1, 0.3], [0.7, 1.1]) - np.eye(2))
    with pytest.raises(InputError, match=r"S does not exist at 1 of 2500 .*index 2100"):
        to_s(matrix)
