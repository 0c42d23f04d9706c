"""Lesson 00's tasks, done as a reader does them."""

import cmath

import numpy as np
import pytest
from pytest import approx

from tools.reader import Hand, figure


def press_until(hand, name, key, done, **how):
    for _ in range(40):
        hand.press(name, key, **how)
        if done(hand.explorer):
            return
    raise AssertionError(f"{key} never brought {name} there")


@pytest.mark.parametrize(("panel", "match"), [("chart", 0), ("impedance", 1)])
def test_no_power_comes_back_from_the_match(panel, match):
    task = "Find the one place where no power comes back"
    hand = Hand(figure("00", task))
    hand.drag("load", to=match, by=2 - 2j, panel=panel)
    assert hand.explorer.values["gamma"] == 0
    hand = Hand(figure("00", task))
    press_until(hand, "load", "down", lambda e: e.load.imag == 0, panel=panel)
    key = "left" if hand.explorer.load.real > 50 else "right"
    press_until(hand, "load", key, lambda e: e.values["gamma"] == 0, panel=panel)


@pytest.mark.parametrize("width", [540, 700, 860, 980])
def test_a_quarter_wave_makes_the_short_an_open(width):
    task = "Drag the dot marked *plane* to a quarter of a wavelength"
    hand = Hand(figure("00", task), width)
    hand.drag("wavelengths", to=-0.25, by=3)
    assert cmath.isinf(hand.explorer.values["z_in"])
    hand = Hand(figure("00", task), width)
    press_until(hand, "wavelengths", "left", lambda e: e.wavelengths >= 0.25)
    assert cmath.isinf(hand.explorer.values["z_in"])


def test_the_sliding_short_draws_a_circle():
    hand = Hand(figure("00", "runs round a perfect circle"))
    points = []
    for _ in range(4):
        hand.drag("position", by=14)
        points.append(hand.explorer.values["gamma_in"])
    a, b, c, d = points
    assert np.abs(np.diff(points)).min() > 0.05
    assert ((a - c) * (b - d) / ((a - d) * (b - c))).imag == approx(0, abs=1e-9)


def test_less_coupling_narrows_the_band():
    task = "Drag the dot marked *coupling ρ* down"
    hand = Hand(figure("00", task))
    low, high = hand.explorer.values["band"]
    assert high / low > 2
    hand.drag("rho", by=150j, panel="paths")
    low, high = hand.explorer.values["band"]
    assert hand.explorer.rho == 1
    assert (low, high) == approx((85 / 90, 95 / 90), abs=1e-3)  # Two plain lines, to ±5°.
    press_until(Hand(figure("00", task)), "rho", "down", lambda e: e.rho == 1, panel="paths")


def test_two_detectors_leave_two_candidates():
    hand = Hand(figure("00", "switch off one detector"))
    hand.drag("load", by=-40 + 30j)
    assert hand.explorer.values["measured"] == approx(hand.explorer.load)
    hand.set("p3", False)
    assert "two candidates" in hand.explorer.scene().note
