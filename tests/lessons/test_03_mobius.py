"""Lesson 03's tasks, done as a reader does them."""

import cmath
import math

import pytest
from pytest import approx

from tools.reader import Hand, figure


def notes(hand, name, key, presses, **how):
    """The sentence under the figure after each press."""
    seen = []
    for _ in range(presses):
        hand.press(name, key, **how)
        seen.append(hand.explorer.scene().note)
    return seen


def test_the_image_straightens_and_turns_inside_out():
    hand = Hand(figure("03", "Stop when the rim touches it"))
    hand.drag("center", to=-1 + cmath.rect(0.93, 0.3))
    assert "a straight line" in hand.explorer.scene().note
    hand.drag("center", to=-0.6)
    assert "inside out" in hand.explorer.scene().note


@pytest.mark.parametrize("width", [540, 860])
@pytest.mark.parametrize(("name", "key"), [("center", "left"), ("radius", "right")])
def test_keys_stop_once_on_the_straight_line(name, key, width):
    seen = notes(Hand(figure("03", "Stop when the rim touches it"), width), name, key, 16)
    line = next(k for k, note in enumerate(seen) if "a straight line" in note)
    assert "outside, so" in seen[line - 1]
    assert "inside out" in seen[line + 1]


def test_the_point_that_goes_to_the_center_is_the_poles_inverse():
    hand = Hand(figure("03", "Hunt for it with the *probe*"))
    hand.drag("probe", to=-0.2 + 0.4j)
    e = hand.explorer
    assert e.values["probe_image"] == approx(e.values["image_center"], abs=1e-3)
    assert (e.probe - e.center) * (e.pole - e.center).conjugate() == approx(0.81, abs=1e-3)


def test_the_rim_is_its_own_inverse_and_the_centers_is_at_infinity():
    task = "Drag the *point* to the rim"
    hand = Hand(figure("03", task))
    hand.drag("point", to=0.22 + 0.9j)
    assert hand.explorer.values["inverse"] == approx(hand.explorer.point, abs=1e-3)
    hand.drag("point", to=-1.02)
    assert cmath.isinf(hand.explorer.values["inverse"])
    hand = Hand(figure("03", task))
    assert "A point on the rim is its own inverse." in notes(hand, "point", "left", 14)
    hand.press(
        "point", "down", round(0.7 * (hand.pixel("plane", 1) - hand.pixel("plane", 0)).real / 8)
    )
    assert any("at ∞" in note for note in notes(hand, "point", "left", 16))


def test_the_cross_ratios_agree_and_turn_real_on_the_circle():
    hand = Hand(figure("03", "compare the two cross ratios"))
    for index, place in enumerate([-2 - 1j, 2 - 1j, 2j]):
        hand.drag("images", to=place, index=index)
    values = hand.explorer.values
    assert values["image_cross_ratio"] == approx(values["cross_ratio"])
    assert abs(values["cross_ratio"].imag) > 0.5
    hand.drag("probe", to=-0.65 + 1j)
    assert hand.explorer.values["image_cross_ratio"].imag == approx(0, abs=0.005)


def test_right_of_the_fixed_point_the_image_goes_down():
    hand = Hand(figure("03", "Put the *probe* on the upper *fixed* point"))
    hand.drag("probe", to=1j, by=2 + 2j)
    assert hand.explorer.probe == 1j
    hand.press("probe", "right")
    moved = hand.explorer.map(hand.explorer.probe) - 1j
    assert math.degrees(cmath.phase(moved)) == approx(-90, abs=5)


def test_a_circle_through_the_center_inverts_to_a_line():
    task = "until its circle passes through *center 1*"
    hand = Hand(figure("03", task))
    hand.drag("center2", to=0.12)
    assert hand.explorer.values["image_radius"] == math.inf
    assert any("is a line" in n for n in notes(Hand(figure("03", task)), "center2", "left", 15))
