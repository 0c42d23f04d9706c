"""The TRL explorer's map and its fixed points."""

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from pytest import approx

from rfcourse import explore
from rfcourse._topics._22_analyzer.explore_trl import _X
from rfcourse.explore.authoring import Dot

(E00, E01), (E10, E11) = _X


def reading(gamma):
    return E00 + E10 * E01 * gamma / (1 - E11 * gamma)


def dots(e, label):
    marks = e.scene().panel("plane").marks
    return next(mark.at for mark in marks if isinstance(mark, Dot) and mark.label == label)


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.integers(5, 175), st.sampled_from([0, 180]), st.complex_numbers(max_magnitude=1))
def test_without_noise_any_line_finds_the_readings_of_zero_and_infinity(theta, more, gamma):
    e = explore.trl(theta_deg=theta + more, noise=0, probe=reading(gamma))
    assert np.reshape(dots(e, ""), (-1, 2)) == approx(np.tile([E00, reading(1e12)], (30, 1)))
    assert dots(e, "image") == approx(reading(gamma * np.exp(-2j * np.radians(theta))), abs=1e-3)


@pytest.mark.parametrize("theta", [10, 20, 45, 135, 160, 200, 270])
def test_the_scatter_grows_as_one_over_the_sine(theta):
    best, here = (explore.trl(theta_deg=x, noise=0.001).values for x in (90, theta))
    assert here["error"] / best["error"] == approx(here["magnification"], rel=0.3)
    assert here["magnification"] == approx(1 / abs(np.sin(np.radians(theta))))


@pytest.mark.parametrize("theta", [0, 180, 360])
def test_a_line_like_the_thru_fixes_every_point(theta):
    e = explore.trl(theta_deg=theta, noise=0)
    assert e.values["moved"] == approx(0, abs=1e-9)
    assert not len(dots(e, ""))
    assert "Every point is fixed" in e.scene().note
