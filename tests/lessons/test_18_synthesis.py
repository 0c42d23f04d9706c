"""Lesson 18's tasks."""

import numpy as np
import pytest

from tools.reader import Hand, figure


def width(hand):
    low, high = hand.explorer.values["band"]
    return high - low


def test_five_lines_vanish_at_two_places_by_mouse():
    hand = Hand(figure("18", "find where five of the ten lines vanish"))
    assert hand.explorer.values["lines"] == 10
    for angle_deg in (-120, 120):
        hand.drag("s1_deg", to=np.exp(1j * np.radians(angle_deg)), by=2)
        assert (hand.explorer.s1_deg, hand.explorer.values["lines"]) == (angle_deg, 5)


def test_keys_find_both_places_and_no_other():
    hand = Hand(figure("18", "find where five of the ten lines vanish"))
    sparse = set()
    for _ in range(110):
        hand.press("s1_deg", "down")
        if hand.explorer.values["lines"] <= 5:
            sparse.add(hand.explorer.s1_deg)
    assert sparse == {-120, 120}


def test_the_four_rings_have_the_printed_bands():
    hand = Hand(figure("18", "Read the band where"))
    widths = [width(hand)]
    for changes in (
        {"quarter_wave": True},
        {"stubs": "open"},
        {"quarter_wave": False, "preset": "long ring"},
    ):
        for name, value in changes.items():
            hand.set(name, value)
        widths.append(width(hand))
    assert widths == pytest.approx([0.110, 0.067, 0.048, 0.029], abs=6e-4)


def test_the_prisms_are_matched_over_four_percent_and_one():
    hand = Hand(figure("18", "judge the bandwidth"))
    assert round(width(hand), 2) == 0.04
    hand.set("preset", "long prism")
    assert round(width(hand), 2) == 0.01


def test_one_eigenvalue_moves_the_band_and_a_small_turn_costs_six_lines():
    hand = Hand(figure("18", "Here is the whole chain"))
    hand.drag("s2_deg", to=np.exp(1j * np.radians(10)))
    assert hand.explorer.values["band"] == pytest.approx((1.04, 1.145), abs=0.01)
    hand.set("preset", "short prism")
    hand.set("together", True)
    assert hand.explorer.values["lines"] == 9
    hand.press("s1_deg", "up")
    assert hand.explorer.values["lines"] == 15
