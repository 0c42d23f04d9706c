"""The tasks of lesson 06, done by mouse and by keys."""

import numpy as np
import pytest
from pytest import approx

from tools.reader import Hand, figure

by_mouse_and_keys = pytest.mark.parametrize("by", ["mouse", "keys"])
KEYS = {1: "right", -1: "left", -1j: "down"}


def drive(hand, port, wave, by):
    """Take a port's wave to the rim of its dial, overshooting a little as a hand does."""
    if by == "keys":
        hand.press("a", KEYS[wave], 30, index=port - 1)
    else:
        dial = hand.handle("a", index=port - 1)[1].on
        hand.drag("a", to=dial.center + 1.15 * dial.radius * wave, by=2 + 2j, index=port - 1)
    return hand.explorer.values


@by_mouse_and_keys
def test_the_resistor_stays_cold_in_phase_and_takes_all_in_antiphase(by):
    hand = Hand(figure("06", "Where does the resistor stay cold?"))
    assert drive(hand, 2, 1, by)["power_out"] == approx(1)
    assert drive(hand, 2, -1, by)["power_out"] == approx(0, abs=1e-9)


@by_mouse_and_keys
def test_the_largest_ratio_is_1_96(by):
    hand = Hand(figure("06", "What is the largest ratio you can reach?"))
    drive(hand, 2, 1, by)
    assert hand.explorer.scene().note.startswith("1.960 times")


@by_mouse_and_keys
def test_everything_leaves_the_coupler_by_port_2(by):
    hand = Hand(figure("06", "so that *everything* leaves by port 2"))
    assert abs(drive(hand, 4, -1j, by)["b"]) == approx([0, np.sqrt(2), 0, 0], abs=1e-9)


def test_the_menu_shows_which_devices_lose_power():
    hand = Hand(figure("06", "Which are lossless? Which are reciprocal?"))
    drive(hand, 2, 1, "mouse")
    for device, lossless in (("attenuator", False), ("isolator", False), ("circulator", True)):
        hand.set("preset", device)
        assert hand.explorer.scene().note.startswith("All the power") == lossless
