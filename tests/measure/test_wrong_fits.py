"""No fit is far off in silence. The simulations are those of `benchmarks/wrong_fits.py`."""

import math
import warnings

import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy.stats import chi2

from benchmarks import wrong_fits
from rfcourse import InputWarning
from rfcourse._doubt import likely_noise
from rfcourse.geometry import Circle
from rfcourse.lines import Multiconductor
from rfcourse.measure import (
    DriveCalibration,
    Reduction,
    SixPort,
    SixPortBench,
    calibration_matrix,
    deschamps,
    dual_six_port,
    fit_two_port,
    hoer,
    short_reflection,
)
from rfcourse.measure._valley import follow, shares

SOUND = [
    "`calibrate`, 5 standards, 1%",
    "`calibration_matrix`, 0.1%",
    "`calibrate_unknown_loads`, 1%",
    "`Reduction.fit`, 0.1%",
    "`measure`, 1%",
    "`fit_two_port`, 0, 1/6, 1/3 λ, 0.01",
    "`fit_two_port`, 8 shorts, 0.01",
    "`deschamps`, 8 shorts, 0.01",
    "`dual_six_port`, drives 120° apart, 0.005",
    "`DriveCalibration`, 0.003",
    "`Circle.fit`, over half a turn",
]
UNSOUND = [
    "`calibration_matrix`, 1%",
    "`calibrate_unknown_loads`, 1%, standards within 0.2",
    "`measure`, the same by radical center",
    "`fit_two_port`, 0, 0.25, 0.499 λ, 0.001",
    "`fit_two_port`, the same behind 10 to 26 dB",
    "`fit_two_port`, position reversed",
    "`deschamps`, pairs 0.01 λ apart, 0.01",
    "`dual_six_port`, drives 18° apart, 0.005",
    "`DriveCalibration`, 0.003, lines 30° apart",
    "`Circle.fit`, 7° to 70°",
    "`from_wires`, gaps down to 0.0001 radii",
]


@pytest.mark.slow
@pytest.mark.parametrize("name", SOUND)
def test_sound_use_is_right_and_silent(name):
    assert wrong_fits.tally(name, 20) == {("good", "silent"): 20}


@pytest.mark.slow
@pytest.mark.parametrize("name", UNSOUND)
def test_unsound_use_is_caught(name):
    counts = wrong_fits.tally(name, 10 if "unknown" in name else 30)
    assert counts["wrong", "warned"] >= 2
    assert counts["wrong", "silent"] <= 1


@pytest.mark.slow
def test_four_standards_at_one_percent_are_seldom_doubted_and_not_silently_wrong():
    counts = wrong_fits.tally("`calibrate`, 4 standards, 1%", 100)
    assert counts["wrong", "silent"] == 0
    assert counts["good", "silent"] >= 93


def test_the_benchmark_has_a_row_for_each_case(monkeypatch):
    name = "`fit_two_port`, 0, 0.25, 0.499 λ, 0.001"
    monkeypatch.setattr(wrong_fits, "CASES", {name: (math.inf, wrong_fits.CASES[name][1])})
    assert wrong_fits.rows(5) == [(name, 5, 0, 5)]


def test_a_bent_valley_is_weighed_as_a_grid_weighs_it():
    def linearized(x):
        return np.array([x[1] - x[0] ** 2, 0.1 * x[0], x[1] - 0.04]), np.array(
            [[-2 * x[0], 1], [0.1, 0], [0, 1]]
        )

    weight = np.array([10, 1, 1])
    valley = follow(
        lambda x: (linearized(x)[0] * weight, linearized(x)[1] * weight[:, None]),
        np.array([0.187, 0.035]),
        0.02,
        30,
    )
    x, y = np.meshgrid(*[np.linspace(-0.6, 0.6, 601)] * 2)
    density = np.exp(-(100 * (y - x**2) ** 2 + 0.01 * x**2 + (y - 0.04) ** 2) / 0.02**2 / 2)
    weights = shares(valley.log_volume - valley.chi2 / 2)
    for edge in (-0.15, 0, 0.15):
        expected = density[x > edge].sum() / density.sum()
        assert weights @ (valley.draws[..., 0] > edge).mean(axis=1) == pytest.approx(
            expected, abs=0.04
        )


@given(st.integers(1, 200))
def test_noise_is_underrated_by_luck_once_in_a_hundred_at_most(freedom):
    assert likely_noise(chi2.ppf(0.0101, freedom), freedom, 1) == 1
    assert likely_noise(9.0 * freedom, freedom, 1) == pytest.approx(3)
    assert likely_noise(1e-12, freedom, 1) < 1e-4


def test_a_calibration_is_least_squares_where_that_is_safe():
    bench, kit = SixPortBench.from_seed(3, noise=0.01), wrong_fits.FIVE
    free, held = (SixPort.calibrate(kit, bench.read(kit), start=s) for s in (None, bench.six_port))
    assert free.matrix == pytest.approx(held.matrix, abs=1e-5)


@pytest.mark.parametrize("digits", [4, 6])
def test_rounded_readings_are_not_drawn_toward_a_design(digits):
    truth, kit = wrong_fits.lopsided(None), wrong_fits.FOUR
    powers = (truth.powers(kit) * np.pi).round(digits)
    assert wrong_fits.worst_load(SixPort.calibrate(kit, powers), truth) < 30 * 10.0**-digits


def test_warn_changes_no_calibration():
    bench, kit = SixPortBench.from_seed(1, noise=0.01), [0, 0.1, 0.1j, -0.1]
    with pytest.warns(InputWarning, match="chance of an error above 0.2") as said:
        found = SixPort.calibrate(kit, bench.read(kit))
    assert said[0].filename == __file__
    assert (SixPort.calibrate(kit, bench.read(kit), warn=False).matrix == found.matrix).all()


def test_a_load_and_its_mirror_image_are_rivals_only_within_the_noise():
    six_port = SixPort.from_q_points([-1.5, 0.01j, 1.5])
    powers = six_port.powers([0.5, 0.6j]) * [1.0001, 1, 1, 1]
    powers[1, 0] *= 1.002
    with pytest.warns(InputWarning, match="Two loads far apart both fit reading 1"):
        six_port.measure(powers, noise=0.02)
    assert six_port.measure(powers[1], noise=0.002) == pytest.approx(0.6j, abs=0.01)


def seen(loads, noise=0.0):
    return 0.1 + 0.5 * loads / (1 - 0.3j * loads) + noise * np.exp(2j * np.arange(len(loads)) ** 2)


def test_a_stated_noise_settles_whether_three_readings_will_do():
    loads = short_reflection([0, 0.25, 0.499], 1)
    with pytest.warns(InputWarning, match="Spread the short's positions"):
        fit_two_port(loads, seen(loads))
    assert fit_two_port(loads, seen(loads), noise=1e-5).s22 == pytest.approx(0.3j)
    h = np.exp([0, 0.2j, 0.4j])
    with pytest.warns(InputWarning, match="Spread the settings"):
        dual_six_port(0.5 * h, 0.5 / h)
    assert dual_six_port(0.5 * h, 0.5 / h, noise=1e-5).uncertainty.max() < 0.002


EIGHT = short_reflection(wrong_fits.EIGHT, 1)
BENCH = SixPortBench.from_seed(5, noise=0.001)
LOUD = SixPortBench.from_seed(5, noise=0.05)
DRIVES = np.exp([0, 0.02j])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fit_two_port(EIGHT, seen(EIGHT)[[0, 2, 1, 3, 7, 5, 6, 4]]), "its own load"),
        (lambda: fit_two_port(EIGHT, seen(EIGHT, 0.2), noise=0.001), "its own load"),
        (lambda: fit_two_port(EIGHT.conj(), seen(EIGHT)), "opposite way"),
        (lambda: fit_two_port([EIGHT[:3]] * 2, [seen(EIGHT[:3]), seen(EIGHT[:3]) / 99]), "index 1"),
        (lambda: deschamps(EIGHT, seen(EIGHT, 0.1)), "construction"),
        (lambda: BENCH.six_port.measure(BENCH.read(0.5)[[0, 2, 1, 3]]), "the order is"),
        (lambda: BENCH.six_port.measure(BENCH.read(0.5), method="radical-center", noise=2), "0.02"),
        (lambda: calibration_matrix(wrong_fits.LINEAR, LOUD.read(wrong_fits.LINEAR)), "linear"),
        (lambda: Reduction.fit(LOUD.read_unknown_loads()), "20% off"),
        (
            lambda: SixPort.calibrate_unknown_loads(
                BENCH.read_unknown_loads(), [-1, 1, 0, 0.04j], BENCH.read([-1, 1, 0, 0.06j])
            ),
            "barely choose",
        ),
        (lambda: hoer(1, 0.9, 1.92, 0.1), "near the real axis"),
        (lambda: hoer(2, 1, 2.7203, 1.6125, quadrature=1.72), "five magnitudes disagree"),
        (lambda: DriveCalibration(0 * DRIVES, 0 * DRIVES, DRIVES).s(DRIVES, 1 / DRIVES), "phases"),
        (lambda: Circle.fit([0, 1 + 0.01j, 2]), "too short an arc"),
        (lambda: Circle.fit(np.random.default_rng(0).normal(size=(200, 2)) @ [1, 1j]), "scatter"),
        (lambda: Multiconductor.from_wires([0, 2.01], 9, 1, harmonics=2), "Raise harmonics"),
        (lambda: Multiconductor.from_wires(0, 1.00001, 1, harmonics=32), "Widen the gap"),
    ],
)
def test_a_warning_names_its_cause_and_its_caller(call, cause):
    with pytest.warns(InputWarning, match=cause) as said:
        call()
    assert [warning.filename for warning in said] == [__file__]


@given(st.integers(0, 10**6), st.sampled_from([1, 2, 4]))
def test_a_silent_bundle_is_within_two_percent_of_a_converged_one(seed, harmonics):
    rng = np.random.default_rng(seed)
    radius, sleeve = rng.uniform(0.3, 1, 3), rng.choice([0, 0.3])
    outer, gaps = radius + sleeve, 10 ** rng.uniform(-1.3, 0.5, 3)
    x = np.cumsum([0, *(outer[1:] + outer[:-1] + gaps[:2])])
    shape = {"insulation": sleeve, "eps_r_insulation": 4}
    with warnings.catch_warnings(record=True, action="always") as said:
        line = Multiconductor.from_wires(
            x, outer.max() + gaps[2], radius, harmonics=harmonics, **shape
        )
    exact = Multiconductor.from_wires(
        x, outer.max() + gaps[2], radius, harmonics=24, warn=False, **shape
    )
    error = max(abs(line.C.diagonal() / exact.C.diagonal() - 1))
    assert said or error < 0.02
