"""Lesson 01's tasks, done as a reader does them."""

import cmath
import math

import pytest
from pytest import approx

from tools.reader import Hand, figure


def bars_mw(hand):
    [power] = [panel for panel in hand.explorer.scene().panels if panel.name == "power"]
    return [float(mark.text) for mark in power.marks if hasattr(mark, "text")]


@pytest.mark.parametrize("width", [540, 860])
def test_the_open_doubles_the_voltage_and_the_short_cancels_it(width):
    hand = Hand(figure("01", "Drag the dot marked 150 Ω up to *open*"), width)
    for height, load, volts in [(2, math.inf, 2), (-2, 0, 0), (0.03, 50, 1)]:
        hand.drag("load", to=0.09 + 1j * height)
        assert hand.explorer.load == load
        assert hand.explorer.values["voltage"] == approx(volts)


def test_keys_visit_the_open_the_match_and_the_short():
    hand = Hand(figure("01", "At which resistance does the reflected wave vanish?"))
    hand.press("load", "up", 13)
    assert hand.explorer.load == math.inf
    hand.press("load", "down", 25)
    assert hand.explorer.load == 50
    hand.press("load", "down", 25)
    assert hand.explorer.load == 0


@pytest.mark.parametrize("by_keys", [False, True])
def test_a_second_resistance_keeps_the_same_power(by_keys):
    hand = Hand(figure("01", "Find a second resistance that also keeps 7.5 mW"))
    if by_keys:
        hand.press("load", "down", 24)
    else:
        hand.drag("load", to=0.09 - 0.9j, by=2j)
    assert hand.explorer.load == approx(50 / 3, abs=0.01)
    assert bars_mw(hand) == [10, 2.5, 7.5]


@pytest.mark.parametrize(("key", "last_ohms"), [("down", 26), ("up", 96)])
def test_nine_milliwatts_are_kept_from_26_to_96_ohms(key, last_ohms):
    hand = Hand(figure("01", "anything from 26 Ω to 96 Ω keeps 9 mW", above=True))
    hand.drag("load", to=0.09)
    hand.press("load", key, 31, shift=True)
    inside, kept = hand.explorer.load.real, bars_mw(hand)[2]
    hand.press("load", key, shift=True)
    assert kept > 9 > bars_mw(hand)[2]
    assert (inside - last_ohms) * (hand.explorer.load.real - last_ohms) < 0


@pytest.mark.parametrize(("capacitance", "speed", "z0"), [(100e-12, 2e8, 50), (400e-12, 1e8, 25)])
def test_a_ladder_solved_by_circuit_theory_has_the_speed_and_impedance_taught(
    capacitance, speed, z0
):
    slices, omega = 4000, 2 * math.pi * 30e6
    v, i = z0, 1
    for _ in range(slices):  # One meter, from the load back to the input.
        i += 1j * omega * capacitance / slices * v
        v += 1j * omega * 250e-9 / slices * i
    assert v / i == approx(z0, rel=1e-3)
    assert omega / cmath.phase(v) == approx(speed, rel=1e-3)
