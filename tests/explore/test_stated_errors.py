"""Every error that a six-port figure states, against plain Monte Carlo trials, near failure too."""

import re

import numpy as np
import pytest
from scipy.optimize import least_squares

from rfcourse import InputError, explore
from rfcourse._topics._16_six_port.reflectometer import IDEAL, chart_grid, noisy
from rfcourse._topics._19_calibration.simulation import as_built, calibrated
from rfcourse.explore.authoring import Curve, Dot, Raster
from rfcourse.geometry import Circle
from rfcourse.measure import SixPort


def with_q5(q5, **more):
    return {"q_points": (IDEAL[0], q5, IDEAL[2]), "noise": 0.03} | more


def marks(e, kind, panel="chart"):
    return [mark for mark in e.scene().panel(panel).marks if isinstance(mark, kind)]


def trials(e, loads, count):
    """What `measure` answers for random readings: a row for each load."""
    q4 = e.values.get("q4", e.q4)
    loads = np.atleast_1d(loads)[:, None, None]
    q3, q5, q6 = (abs(loads - q) ** 2 for q in e.values["q_points"])
    powers = np.concatenate([q3, abs(1 - loads * (1 / q4)) ** 2, q5, q6], axis=-1)
    errors = (e.noise or 0.01) * np.random.default_rng(0).standard_normal((len(loads), count, 4))
    six_port = SixPort.from_q_points(e.values["q_points"], q4=q4)
    return six_port.measure(powers * np.exp(errors), warn=False)


def share_within(outline, points):
    """The share of the points inside a convex outline that runs counterclockwise."""
    sides = (np.diff(outline).conj() * (points[:, None] - outline[:-1])).imag
    return (sides > 0).all(axis=1).mean()


@pytest.mark.parametrize(
    "state",
    [
        with_q5(1.5, load=0.7),
        with_q5(1.5, load=-1, noise=0.1),
        with_q5(1.5, load=0.2j, noise=1e-5),
        with_q5(0, load=-0.3 + 0.6j, noise=0.1),
        with_q5(0.5, load=0.52),
        with_q5(-0.62, load=-0.5),
        with_q5(-0.62, load=-0.2 + 0.5j),
        with_q5(-0.62, load=-0.68 + 0.6j),
        with_q5(-0.7, load=0.7),
        with_q5(-0.74, load=0, noise=0.005),
        {"q_points": (-1, 0.1j, 1), "load": 0.5 + 0.3j, "noise": 0.05},
        {"preset": "dobrowolski", "f_over_f0": 0.9, "noise": 0.03},
        {"preset": "ring", "f_over_f0": 0.8, "noise": 0.05},
    ],
)
def test_the_rms_error_the_ellipse_and_the_dots(state):
    e = explore.six_port(**state)
    [answers] = trials(e, e.load, 12_000)
    errors = abs(answers - e.load)
    assert e.values["rms_error"] == pytest.approx(np.sqrt(np.mean(errors**2)), rel=0.1)
    [ellipse] = [curve.points for curve in marks(e, Curve) if curve.color == "load"]
    held, *far = (int(number) / 100 for number in re.findall(r"(\d+)%", e.scene().note))
    assert held == pytest.approx(share_within(ellipse, answers), abs=0.04)
    for share in far:
        assert share == pytest.approx(1 - share_within(2 * ellipse - e.load, answers), abs=0.04)
    [dots] = [dot.at for dot in marks(e, Dot, "close_up") if np.ndim(dot.at)]
    assert np.mean(abs(dots - e.load) < np.median(errors)) == pytest.approx(0.5, abs=0.17)


@pytest.mark.parametrize(
    "state",
    [
        with_q5(1.5),
        with_q5(1.5, noise=0.1),
        with_q5(-0.3),
        with_q5(-0.62),
        with_q5(-0.7),
        with_q5(-1),
        {"preset": "ring", "f_over_f0": 0.9},
        {"preset": "dobrowolski", "f_over_f0": 0.8},
    ],
)
def test_the_error_map(state):
    e = explore.six_port(error_map=True, **state)
    [shading] = marks(e, Raster)
    cells = chart_grid(len(shading.values))[1::4, 1::4]
    loads, shown = cells[abs(cells) < 1], shading.values[1::4, 1::4][abs(cells) < 1]
    rms = np.sqrt(np.mean(abs(trials(e, loads, 2000) - loads[:, None]) ** 2, axis=1))
    ratios = shown.clip(*shading.limits) / (rms / (e.noise or 0.01)).clip(*shading.limits)
    # Where jumps are rare, the trials themselves are unsure.
    assert ratios.min() > 0.55
    assert np.mean(abs(np.log(ratios)) < 0.25) > 0.8


def test_an_instrument_that_cannot_measure_is_shaded_all_over():
    [shading] = marks(explore.six_port(preset="hoer", error_map=True), Raster)
    assert (shading.values >= shading.limits[1]).all()


@pytest.mark.parametrize("preset", ["match and three shorts", "bunched", "seven"])
@pytest.mark.parametrize(("imperfection", "q_radius"), [(1, 1.5), (1.5, 1.5), (0.5, 0.7)])
def test_no_random_load_is_read_worse_than_the_worst_error(preset, imperfection, q_radius):
    e = explore.calibration(preset=preset, imperfection=imperfection, q_radius=q_radius)
    built = as_built(imperfection, q_radius)
    fitted = calibrated(e.standards, built, e.noise, e.seed).fitted
    size, turn = np.random.default_rng(0).random((2, 20_000))
    loads = size**0.1 * np.exp(2j * np.pi * turn)
    for name, believed in (("error_before", built.design), ("error_after", fitted)):
        x = np.linalg.solve(believed.matrix, built.actual.powers(loads).T)
        worst = abs((x[2] + 1j * x[3]) / x[0] - loads).max()
        assert e.values[name] == pytest.approx(worst, rel=0.01)


@pytest.mark.parametrize("height", [0, 0.005, 0.01, 0.016, 0.03])
def test_the_note_warns_just_while_the_mirror_instrument_fits_within_five_sigma(height):
    e = explore.calibration(standards=(-1, 1, 0, 0.5 + 1j * height))
    actual, kit = as_built(1.0, 1.5).actual, np.array(e.standards)[:, None]
    mirrored = Circle.fit(kit[:, 0], warn=False).reflect(np.insert(actual.q_points, 1, actual.q4))

    def misfit(x, logs):
        left = logs - 2 * np.log(abs(1 - kit * x.view(complex)))
        left -= left.mean(axis=0)
        return (left - left.mean(axis=1, keepdims=True)).ravel() / e.noise

    readings = [np.log(noisy(actual.powers(kit[:, 0]), e.noise, seed)) for seed in range(15)]
    fits = [least_squares(misfit, (1 / mirrored).view(float), args=[logs]) for logs in readings]
    assert (np.median([2 * fit.cost for fit in fits]) < 25) == ("mirror image" in e.scene().note)
    assert all(abs(fit.x.view(complex) - 1 / mirrored).max() < 0.3 for fit in fits)


def test_the_dual_readings_are_wrong_by_about_the_stated_error():
    drives = np.exp(1j * np.arange(6))
    e = explore.dual_six_port(drives=drives, noise=0.02)
    dots = [dot.at for dot in marks(e, Dot, "readings") if dot.shape != "plus"]
    exact = np.column_stack([e.s11 + e.s12 * drives, e.s22 + e.s21 / drives]).ravel()
    assert np.sqrt(np.mean(abs(dots - exact) ** 2)) == pytest.approx(0.02, rel=0.15)


@pytest.mark.parametrize("spread", [2, 0.5, 0.1])
def test_the_dual_fits_error_is_a_typical_one(spread):
    h = np.exp(1j * spread * np.arange(3))
    e = explore.dual_six_port(drives=h, noise=0.01)
    noise = np.random.default_rng(0).standard_normal((2, 2000, 6)).view(complex) * 0.01 / 2**0.5
    rho1, rho2 = e.s11 + e.s12 * h + noise[0], e.s22 + e.s21 / h + noise[1]
    rows = np.stack([rho2, rho1, -np.ones_like(rho1)], axis=-1)
    s11, s22, delta = np.linalg.solve(rows, (rho1 * rho2)[..., None])[..., 0].T
    worst = np.abs([s11 - e.s11, s22 - e.s22, s11 * s22 - delta - e.s12 * e.s21]).max(axis=0)
    assert np.percentile(worst, 10) < e.values["error"] < np.percentile(worst, 90)


@pytest.mark.parametrize("size", [5e-324, 1e-300, 1e-160, 1e-12, 1e300])
def test_extreme_sizes_are_drawn_or_refused(size):
    cluster = [size, 1j * size, -size]
    for explorer, state in (
        (explore.six_port, {"q4": size, "noise": 0.03, "error_map": True}),
        (explore.six_port, {"noise": size, "error_map": True}),
        (explore.six_port, {"q_points": cluster, "load": 0, "p6": False, "noise": 0.01}),
        (explore.calibration, {"standards": [*cluster, 0], "imperfection": size}),
        (explore.dual_six_port, {"drives": [1, 1j, -1], "s12": size, "noise": size}),
        (explore.junction, {"s1_deg": size, "s2_deg": 180 - size}),
    ):
        if size > 1:
            with pytest.raises(InputError, match="must be"):
                explorer(**state)
        else:
            assert explorer(**state)._session.picture().views
