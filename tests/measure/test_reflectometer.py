import numpy as np
import pytest
import skrf
from hypothesis import assume, given, strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import least_squares

from rfcourse import InputError, InputWarning
from rfcourse.geometry import Circle
from rfcourse.junctions import coupler_s, prism, ring
from rfcourse.measure import (
    SixPort,
    dobrowolski_junction,
    engen_criteria,
    hoer,
    ring_junction,
    transformed_chart,
)

THIRDS = np.exp(2j * np.pi * np.array([1, 0, 2]) / 3)
IDEAL = SixPort.from_q_points(1.5 * THIRDS)
LEAKY = SixPort.from_q_points([2j, 1.6, -1 - 1j], q4=3 - 2j)
METHODS = ["least-squares", "radical-center"]
lattice = st.builds(lambda x, y: complex(x, y) / 4, st.integers(-8, 8), st.integers(-8, 8))


def test_hoer_leaves_two_candidates_until_a_quadrature_reading(worked):
    case = worked("hoer.mirror")
    readings = case.incident, case.reflected, case.v, case.iZ
    assert np.array(hoer(*readings)) == case.near(case.z(case.expected["candidates"]))
    assert hoer(*readings, quadrature=abs(2 + 2j * (0.3 - 0.4j))) == pytest.approx(0.3 - 0.4j)
    assert hoer(1, 0.49, 1.5, 0.5) == (0.5, 0.5)
    with pytest.raises(InputError, match="amplitudes, not powers"):
        hoer(*np.square(readings))


@pytest.mark.parametrize("name", ["qpoints.dobrowolski", "qpoints.mismatched"])
def test_worked_junctions(worked, name):
    case = worked(name)
    detectors = case.z(case.detector_gamma)
    six_port = SixPort.from_junction(case.z(case.S), gamma_detectors=detectors)
    absorbed = np.sqrt(1 - abs(detectors) ** 2)
    assert six_port.i / absorbed == case.near(case.z(case.expected["I"]))
    assert six_port.j / absorbed == case.near(case.z(case.expected["J"]))
    assert six_port.q_points == case.near(case.z(case.expected["q3_q5_q6"]))
    assert -1 / six_port.q4 == case.near(case.z(case.expected["A4"]))
    powers = six_port.powers(case.z(case.gamma))
    assert powers[[0, 2, 3]] / powers[1] == case.near(case.expected["absorbed_ratios"])


def test_published_circuits(worked):
    case = worked("qpoints.dobrowolski")
    assert dobrowolski_junction() == case.near(case.z(case.S))
    assert_allclose(dobrowolski_junction(prism("long").s(1.0)), case.z(case.S), atol=1e-9)
    short = SixPort.from_junction(dobrowolski_junction(prism("short").s([0.9, 1.0])))
    assert_allclose(short[1].q_points, 3**0.5 * THIRDS.conj())
    assert abs(short.q4).round(2).tolist() == [1.45, np.inf]
    for s in (ring_junction(), ring_junction(ring().s(1.0), coupling_db=20)):
        assert_allclose(SixPort.from_junction(s).q_points, 2 * THIRDS[[0, 2, 1]])
    assert abs(s[3, 0]) == pytest.approx(0.1)


def test_dobrowolski_wiring_against_scikit_rf():
    x, y = (skrf.Network(f=[1e9], f_unit="Hz", s=prism().s([0.93]), name=name) for name in "xy")
    ends = [(y, 0), (y, 4), (x, 3), (y, 5), (x, 4), (x, 5), (y, 2), (x, 1)]
    wires = [[(skrf.circuit.Circuit.Port(x.frequency, f"p{k}"), 0), e] for k, e in enumerate(ends)]
    whole = skrf.circuit.Circuit([*wires, [(y, 1), (x, 0)], [(y, 3), (x, 2)]]).network
    assert_allclose(dobrowolski_junction(prism().s(0.93)), whole.s[0, :6, :6], atol=1e-9)
    assert SixPort.from_junction(whole.subnetwork(range(6))).f.tolist() == [1e9]


def test_engen_criteria():
    ideal = engen_criteria(IDEAL)
    assert ideal.shortcomings == ()
    assert_allclose(ideal.gaps_deg, 120)
    for junction, span in ((dobrowolski_junction(), 11.4), (ring_junction(), 9.5)):
        found = engen_criteria(SixPort.from_junction(junction))
        assert_allclose(found.dynamic_range_db, span, atol=0.05)
        assert len(found.shortcomings) == 3
    poor = engen_criteria(SixPort.from_q_points([0.5, 0.5j, -1.5], q4=2))
    assert poor.dynamic_range_db[0] == np.inf
    assert poor.leakage == 0.5
    assert ["reference" in poor.shortcomings[0], "180°" in poor.shortcomings[1]] == [True, True]


def test_worked_noisy_reading(worked):
    case = worked("solve.noisy")
    six_port = SixPort.from_q_points(case.z(case.q))
    linear = six_port.measure(case.P, method="radical-center")
    assert linear == case.near(case.z(case.expected["radical_centre"]))
    assert six_port.measure(case.P) == case.near(case.z(case.expected["wls"]))
    assert six_port.chi_squared(case.P, noise=0.01) == case.near(case.expected["chi2"])
    assert type(six_port.measure(case.P)) is complex


@pytest.mark.parametrize("method", METHODS)
@given(q=st.lists(lattice, min_size=4, max_size=4), gamma=lattice, power=st.integers(-15, 6))
def test_measure_inverts_powers_at_any_level_even_on_a_q_point(method, q, gamma, power):
    six_port = SixPort.from_q_points(q[:3], q4=q[3])
    assume(six_port.can_measure)
    found = six_port.measure(six_port.powers(gamma) * 10.0**power, method=method)
    assert found == pytest.approx(gamma, abs=1e-9)


@pytest.mark.parametrize(("noise", "floor"), [(0.05, 0), (0.01, 0.1), (0, 0.1)])
def test_least_squares_agrees_with_a_general_minimizer(noise, floor):
    rng = np.random.default_rng(2)
    readings = LEAKY.powers(0.9 * np.exp(1j * np.arange(8))) * rng.normal(1, 0.05, (8, 4))
    for powers, found in zip(
        readings, LEAKY.measure(readings, noise=noise, floor=floor, warn=False), strict=True
    ):

        def misfit(x, powers=powers):
            return (x[2] * LEAKY.powers(x[0] + 1j * x[1]) - powers) / np.hypot(
                noise * powers, floor
            )

        x = least_squares(misfit, [0, 0, 1], xtol=1e-14, ftol=1e-14).x
        assert found == pytest.approx(x[0] + 1j * x[1], abs=1e-6)


def test_least_squares_stays_finite_on_a_poor_layout():
    six_port = SixPort.from_q_points([-1, 0.05j, 1], q4=6)
    readings = six_port.powers(0.7j) * np.random.default_rng(0).normal(1, 0.05, (500, 4))
    with pytest.warns(InputWarning, match="Two loads far apart|No load gives"):
        assert abs(six_port.measure(readings)).max() < 1e4


@pytest.mark.parametrize(
    ("size", "worst"), [(0.5, 1.47), (1, 1.29), (1.5, 1.80), (3**0.5, 1.82), (2, 1.84), (3, 2.12)]
)
def test_error_map_of_the_symmetric_layout(size, worst):
    grid = np.linspace(0, 1, 40)[:, None] * np.exp(1j * np.radians(np.arange(0.01, 60.2, 0.5)))
    rms = SixPort.from_q_points(size * THIRDS).error_ellipse(grid, noise=0.01).rms / 0.01
    assert rms[0, 0] == pytest.approx(size / 3**0.5)
    assert rms.max() == pytest.approx(worst, abs=0.011)


@pytest.mark.parametrize("seed", range(4))
def test_scatter_fills_the_predicted_ellipse(plant, seed):
    planted, gamma = plant(seed), 0.85 * 1j**seed
    built = SixPort.from_junction(planted.s, gamma_detectors=planted.detectors)
    six_port = SixPort(built.i * planted.gains**0.5, built.j * planted.gains**0.5)
    readings = planted.read([gamma] * 4000, noise=0.003)
    ellipse = six_port.error_ellipse(gamma, noise=0.003)
    errors = (six_port.measure(readings) - gamma) * np.exp(-1j * ellipse.angle)
    whitened = np.cov(errors.real / ellipse.major, errors.imag / ellipse.minor)
    assert_allclose(whitened, np.eye(2), atol=0.08)
    assert six_port.chi_squared(readings, noise=0.003).mean() == pytest.approx(1, abs=0.08)
    assert np.std(six_port.measure(readings, method="radical-center")) > errors.std()
    reach = abs(ellipse.points(sigmas=2) - gamma)
    assert (reach.max(), reach.min()) == pytest.approx((2 * ellipse.major, 2 * ellipse.minor))


def test_a_noise_floor_widens_the_ellipse_as_predicted():
    readings = IDEAL.powers(0.9) + np.random.default_rng(1).normal(0, 0.01, (4000, 4))
    scatter = np.std(IDEAL.measure(readings, noise=0, floor=0.01))
    assert IDEAL.error_ellipse(0.9, noise=0, floor=0.01).rms == pytest.approx(scatter, rel=0.04)
    assert IDEAL.error_ellipse(0.9, noise=0).rms == 0
    assert IDEAL.measure(IDEAL.powers(0.9), noise=0) == pytest.approx(0.9)


def test_apollonius_circles_pass_through_the_load_and_axes_through_the_linear_answer():
    powers = LEAKY.powers(0.2 - 0.5j)
    for circle, q in zip(LEAKY.circles(powers), LEAKY.q_points, strict=True):
        assert abs(0.2 - 0.5j - circle.center) == pytest.approx(circle.radius)
        assert circle.reflect(q) == pytest.approx(LEAKY.q4)
    noisy = powers * [1.1, 1, 0.9, 1.05]
    center = LEAKY.measure(noisy, method="radical-center", warn=False)
    assert_allclose([axis.reflect(center) for axis in LEAKY.radical_axes(noisy)], center)
    assert_allclose([c.center for c in IDEAL.circles(IDEAL.powers(0.3))], IDEAL.q_points)


@given(q=st.lists(lattice | st.just(np.inf), min_size=4, max_size=4), gamma=lattice)
def test_every_layout_can_be_drawn(q, gamma):
    six_port = SixPort.from_q_points(q[:3], q4=q[3])
    powers = six_port.powers(gamma)
    assume(powers.any())
    assert all(axis is None or axis.is_line for axis in six_port.radical_axes(powers))
    assert six_port.error_ellipse(gamma, noise=0.01).rms > 0
    assert (six_port.q_circle() is None) == six_port.can_measure
    twin = six_port.mirror(gamma, without=6)
    if abs(twin) < 1e6:
        mine, theirs = powers[:3], six_port.powers(twin)[:3]
        assert_allclose(mine * theirs.sum(), theirs * mine.sum(), atol=1e-7 * (1 + theirs.sum()))


@pytest.mark.parametrize(
    ("q", "q4", "twin"), [([-1, 0, 1], np.inf, 0.3 - 0.4j), ([2, 2j, -2], -2j, 4.8 + 6.4j)]
)
def test_concyclic_q_points_give_a_mirror_load_and_no_measurement(q, q4, twin):
    six_port = SixPort.from_q_points(q, q4=q4)
    assert six_port.mirror(0.3 + 0.4j) == pytest.approx(twin)
    assert IDEAL.mirror(0.3) is None
    for method in METHODS:
        with pytest.raises(InputError, match="one circle or line"):
            six_port.measure(six_port.powers(0.3), method=method)


def test_the_error_is_unbounded_where_the_circles_touch():
    ellipse = SixPort.from_q_points([-1, 0, 1]).error_ellipse(0.5, noise=0.01)
    assert (ellipse.major, abs(ellipse.angle)) == (np.inf, pytest.approx(np.pi / 2))
    with pytest.raises(InputError, match="no end"):
        ellipse.points()


def test_transformed_chart_folds(worked):
    case = worked("chart.fold")
    six_port, z = SixPort.from_q_points(case.z(case.q)), case.z(case.impedance)
    assert transformed_chart(six_port, z) == case.near(case.expected["p3_p5_p6"])
    twin = six_port.mirror((z - 1) / (z + 1), without=6)
    assert twin == case.near(case.z(case.expected["twin_gamma"]))
    ratios = transformed_chart(six_port, (1 + twin) / (1 - twin))
    assert ratios == case.near(case.expected["twin_p3_p5_p6"])
    assert abs(six_port.q_circle(without=6).point) == pytest.approx(3**0.5 / 2)


def test_a_grid_circle_is_a_plane_section_of_the_chart():
    curve = transformed_chart(LEAKY, 0.5 + 1j * np.linspace(-5, 5, 30))
    assert np.linalg.matrix_rank(curve - curve[0], tol=1e-9) == 2
    assert isinstance(LEAKY.q_circle(without=3), Circle)


def test_a_band_has_frequency_first():
    band = SixPort.from_junction(ring_junction(ring().s([0.9, 1, 1.1])))
    loads = np.array([[0.1, 0.2j, 0.3], [0.4, -0.5, 0.6j], [0, 0.7, -0.8j]])
    assert_allclose(band.powers(loads)[2], band[2].powers(loads[2]))
    assert_allclose(band.powers(loads[0])[2], band[2].powers(0.3))
    assert_allclose(band.measure(band.powers(loads)), loads, atol=1e-12)
    assert band.error_ellipse(0.5, noise=0.01).rms[0] == band[0].error_ellipse(0.5, noise=0.01).rms
    with pytest.raises(InputError, match="frequency first"):
        band.powers([0, 1])
    with pytest.raises(InputError, match="one frequency"):
        band.circles([1, 1, 1, 1])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: IDEAL.measure([-3, 1, 1, 1]), "negative power.*dBm"),
        (lambda: IDEAL.measure([0, 0, 0, 0]), "source on"),
        (lambda: IDEAL.measure([1, 0, 1, 1]), "P4 is not zero"),
        (lambda: IDEAL.measure([1, 1, 1]), "last axis"),
        (lambda: IDEAL.measure([1, np.nan, 1, 1]), "NaN"),
        (lambda: IDEAL.measure([1, 1, 1, 1], method="best"), "radical-center"),
        (lambda: IDEAL.error_ellipse(0, noise=2), "fraction"),
        (lambda: IDEAL.mirror(0, without=2), "3 to 6"),
        (lambda: SixPort.from_q_points([1, 2]), "three q_points"),
        (lambda: SixPort.from_junction(np.eye(5)), "6×6"),
        (lambda: SixPort.from_junction(coupler_s()), "S21 is zero"),
        (lambda: SixPort.from_junction(ring_junction(), gamma_detectors=1), "below 1"),
        (lambda: SixPort([1, 0, 0, 1], [1, 1, 0, 2j]).measure([1, 1, 0, 1]), "Detector 5"),
        (lambda: dobrowolski_junction(prism()), "S matrix"),
    ],
)
def test_refusals_name_the_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
