import numpy as np
import pytest
from hypothesis import given, strategies as st
from numpy.testing import assert_allclose

from rfcourse import InputError, InputWarning
from rfcourse.measure import DriveCalibration, dual_six_port

DRIVES = np.array([1, 0.8j, -1.1, -1j, 0.7 + 0.7j, -0.6 + 0.6j])
LINES = np.exp([0, -1.5j, -3.5j])
DEVICE = np.array([[0.2 + 0.1j, 0.3j], [0.7 - 0.2j, -0.1 + 0.3j]])


def ratios(s, sources=(0.1j, 0.25)):
    """Bounce the waves between the two-port and its mismatched sources until they settle."""
    a = sent = np.array([np.ones(6), DRIVES])
    for _ in range(60):
        a = sent + np.array(sources)[:, None] * (s @ a)
    return s @ a / a


def drive(sources=(0.1j, 0.25)):
    readings = [ratios(np.array([[0, t], [t, 0]]), sources) for t in LINES]
    return DriveCalibration.fit(LINES, *np.swapaxes(readings, 0, 1))


def test_worked_case(worked):
    case = worked("dual.reciprocal")
    fit = dual_six_port(case.z(case.rho1), case.z(case.rho2))
    for name in ("S11", "S22", "S12S21"):
        assert getattr(fit, name.lower()) == case.near(case.z(case.expected[name]))
    assert fit.uncertainty is None


@given(st.integers(0, 10**6))
def test_any_two_port_is_recovered(seed):
    rng = np.random.default_rng(seed)
    s = rng.uniform(0.2, 0.9, (2, 2)) * np.exp(2j * np.pi * rng.random((2, 2)))
    fit = dual_six_port(*ratios(s))
    assert_allclose([fit.s11, fit.s22, fit.s12s21], [s[0, 0], s[1, 1], s[0, 1] * s[1, 0]])
    assert_allclose(drive().s(*ratios(s)), s)


def test_the_uncertainty_matches_the_scatter():
    noise = np.random.default_rng(0).normal(0, 0.002, (2, 3000, 6, 2)) @ [1, 1j]
    fit = dual_six_port(*(ratios(DEVICE)[:, None] + noise))
    predicted = np.sqrt((fit.uncertainty**2).mean(axis=0))
    assert_allclose(np.std([fit.s11, fit.s22, fit.s12s21], axis=1), predicted, rtol=0.05)


def test_the_drive_constants_are_the_sources_reflections():
    found = drive()
    assert_allclose([found.k3, -found.k1 / found.k3, -found.k2], [DRIVES, [0.1j] * 6, [0.25] * 6])


def test_matched_sources_leave_the_drive_constants_open():
    with pytest.warns(InputWarning, match="do not fix k1 and k2"):
        found = drive((0, 0))
    assert_allclose(found.s(*ratios(DEVICE, (0, 0))), DEVICE)


def test_an_isolator_needs_the_drive_calibration():
    isolator = DEVICE * [[1, 0], [1, 1]]
    with pytest.raises(InputError, match="S12·S21 is zero"):
        dual_six_port(*ratios(isolator))
    with pytest.warns(InputWarning, match="hardly changes"):
        dual_six_port(*ratios(isolator + 1e-4))
    assert_allclose(drive().s(*ratios(isolator)), isolator, atol=1e-12)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dual_six_port([1, 2], [1, 2]), "three drive settings"),
        (lambda: dual_six_port([1, 2, 3], [1, 2]), "every drive setting"),
        (lambda: dual_six_port([1, 2, 1], [3, 1, 3]), "repeat"),
        (lambda: dual_six_port([1, 2, 3], [1, 2, 3]), "own six-port"),
        (lambda: DriveCalibration.fit([1, 1, 1j], np.ones((3, 2)), np.ones((3, 2))), "three lines"),
        (lambda: DriveCalibration.fit([1, 1j], np.ones((3, 2)), np.ones((3, 2))), "shape"),
        (lambda: drive().s([1, 2], [1, 2]), "same settings"),
    ],
)
def test_refusals_name_the_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
