"""Lesson 04's tasks, done as a reader does them."""

import pytest
from pytest import approx

from tools.reader import Hand, figure


def readings(hand, name, key, presses, **how):
    """The readouts after each press."""
    seen = []
    for _ in range(presses):
        hand.press(name, key, **how)
        seen.append(hand.explorer.values)
    return seen


def test_the_input_passes_ten_and_comes_back():
    hand = Hand(figure("04", "try to keep the *input* in sight"))
    for length, z_in in [(0.25, 10), (0.5, 0.1)]:
        hand.set("wavelengths", length)
        assert hand.explorer.values["z_in"] == approx(z_in)


def test_up_and_right_both_head_for_the_open():
    hand = Hand(figure("04", "Drag the *load* straight up"))
    gaps = [abs(hand.explorer.values["gamma"] - 1)]
    for way in (-100j, 200):
        hand.drag("load", by=way, panel="impedance")
        gaps.append(abs(hand.explorer.values["gamma"] - 1))
    assert gaps[0] > 1.4 * gaps[1] > 2 * gaps[2]


def test_a_load_is_placed_to_an_ohm_or_two():
    hand = Hand(figure("04", "decide where $100 - j50$ Ω must lie"))
    hand.drag("load", to=0.4 - 0.2j)
    assert hand.explorer.load == approx(100 - 50j, abs=1.5)


def test_a_line_makes_a_resistance_and_a_quarter_wave_the_reciprocal():
    task = "Find the shortest line that makes it a pure resistance"
    hand = Hand(figure("04", task))
    hand.drag("wavelengths", to=0.8 + 0.02j)
    assert hand.explorer.wavelengths == approx(0.115, abs=5e-4)
    assert hand.explorer.values["z_in"] == approx(4.27, abs=0.006)
    hand.drag("wavelengths", to=-0.09 - 0.6j)
    assert hand.explorer.wavelengths == 0.25
    assert hand.explorer.values["z_in"] * hand.explorer.values["z"] == approx(1)
    hand = Hand(figure("04", task))
    assert approx(4.27, abs=0.006) in [v["z_in"] for v in readings(hand, "wavelengths", "left", 6)]
    assert approx(0.4 - 0.8j) in [v["z_in"] for v in readings(hand, "wavelengths", "right", 24)]


def test_the_susceptance_passes_through_zero_into_the_lower_half():
    hand = Hand(figure("04", "along its $g$ circle to where $b = 0$"))
    hand.drag("load", to=3 / 7, by=3j)
    assert hand.explorer.values["admittance"].imag == 0
    assert hand.explorer.values["admittance"] * 50 == approx(0.4, abs=0.005)
    hand.press("load", "down")
    assert hand.explorer.values["admittance"].imag > 0


def test_the_marker_finds_the_band():
    hand = Hand(figure("04", "The VSWR is below 2 from about 82 to 90 GHz", above=True))
    for key, edge in [("left", 82e9), ("right", 90e9)]:
        hand.press("f", key, 2, panel="chart")
        for _ in range(60):
            if hand.explorer.values["vswr"] < 2:
                hand.press("f", key, shift=True, panel="chart")
        assert hand.explorer.f == approx(edge, abs=0.8e9)


@pytest.mark.parametrize("width", [540, 860])
def test_the_circles_miss_touch_and_cross(width):
    task = "to the left until the circles touch"
    hand = Hand(figure("04", task), width)
    hand.drag("center2", to=0.4, by=2 + 3j)
    assert hand.explorer.values["kind"] == "parabolic"
    kinds = [v["kind"] for v in readings(Hand(figure("04", task), width), "center2", "left", 15)]
    touching = kinds.index("parabolic")
    assert set(kinds[:touching]) == {"hyperbolic"}
    assert set(kinds[touching + 1 :]) == {"elliptic"}


def test_beyond_the_rim_more_comes_back():
    hand = Hand(figure("04", "drag the *load* to the left, across $r = 0$"))
    sizes = [abs(v["gamma"]) for v in readings(hand, "load", "left", 4, panel="impedance")]
    assert approx(1) in sizes
    assert sizes[-1] > 1
    hand.drag("load", to=-0.5 + 1j, panel="impedance")
    assert hand.explorer.values["return_loss_db"] == approx(-4.15, abs=0.15)
