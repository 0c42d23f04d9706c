"""The calibration explorer agrees with the full calibration, and fails where that does."""

import numpy as np
import pytest

from rfcourse import explore
from rfcourse._topics._16_six_port.reflectometer import noisy
from rfcourse._topics._19_calibration.simulation import as_built, calibrated
from rfcourse.measure import SixPort


def mirror(e):
    marks = e.scene().panel("after").marks
    return next(mark.at for mark in marks if getattr(mark, "label", "") == "mirror load")


@pytest.mark.parametrize("imperfection", [0.5, 1.5])
def test_exact_readings_remove_all_the_error(imperfection):
    e = explore.calibration(noise=0, imperfection=imperfection)
    assert e.values["error_before"] > 0.1
    assert e.values["error_after"] < 1e-8
    assert e.values["after"] == pytest.approx(e.load)


def test_an_instrument_built_as_designed_needs_no_calibration():
    assert explore.calibration(imperfection=0).values["error_before"] < 1e-12


@pytest.mark.parametrize("preset", ["match and three shorts", "seven"])
def test_the_quick_fit_is_the_full_calibration(preset):
    e = explore.calibration(preset=preset)
    powers = noisy(as_built(1.0, 1.5).actual.powers(e.standards), e.noise, e.seed)
    full = SixPort.calibrate(e.standards, powers, noise=e.noise)
    quick = calibrated(e.standards, as_built(1.0, 1.5), e.noise, e.seed).fitted
    assert quick.q_points == pytest.approx(full.q_points, abs=1e-4)


def test_standards_on_one_circle_leave_the_mirror_load():
    e = explore.calibration(preset="four shorts")
    assert np.isnan(e.values["error_after"])
    assert mirror(e) == pytest.approx(1 / e.load.conjugate())
    e.preset = "short, open, match, resistor"
    assert mirror(e) == pytest.approx(e.load.conjugate())
    e.add()
    assert e.values["error_after"] < 0.05


def test_the_fold_hides_a_twin_from_two_detectors():
    e = explore.calibration(transformed=True, imperfection=0, load=0.3 + 0.55j)
    first = e.values["ratios"]
    e.load = mirror(e)
    assert e.values["ratios"][:2] == pytest.approx(first[:2])
    assert abs(e.values["ratios"][2] - first[2]) > 0.5


def test_the_fold_is_drawn_without_standards_that_cannot_be_dragged():
    def labels(handles):
        e = explore.calibration(transformed=True, handles=handles)
        return {getattr(mark, "label", "") for mark in e.scene().panels[-1].marks}

    assert {"fold", "1"} <= labels(None)
    assert {"fold", "1"} & labels(["load"]) == {"fold"}


@pytest.mark.parametrize("imperfection", [0, 1.5])
def test_the_edge_of_the_transformed_chart_is_where_two_circles_touch(imperfection):
    e = explore.calibration(transformed=True, imperfection=imperfection, q_radius=0.7)
    marks = e.scene().panel("transformed").marks
    edge = next(mark.points for mark in marks if getattr(mark, "label", "") == "edge")
    for p in edge[5::20]:
        one, two, _ = as_built(imperfection, 0.7).actual.circles([p.real, 1, p.imag, 1])
        touching = abs(one.radius + np.array([1, -1]) * two.radius)
        assert abs(touching - abs(one.center - two.center)).min() < 1e-6
