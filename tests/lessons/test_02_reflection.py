"""Lesson 02's tasks, done as a reader does them."""

import cmath
import math

import pytest
from pytest import approx

from rfcourse.drawing._marks import Arrow
from tools.reader import Hand, figure


def plane_stops(hand, presses):
    """The readouts after each press of Left on the plane, by the plane's distance."""
    seen = {}
    for _ in range(presses):
        hand.press("wavelengths", "left")
        seen[hand.explorer.wavelengths] = hand.explorer.values
    return seen


def test_the_rim_holds_inductors_above_and_capacitors_below():
    hand = Hand(figure("02", "Drag the load around the rim"))
    for place in (0.8 + 0.8j, -0.8 - 0.8j):
        hand.drag("load", to=place)
        assert hand.explorer.load.real == 0
        assert hand.explorer.load.imag * place.imag > 0
    hand.drag("load", to=0.02)
    assert hand.explorer.values["gamma_load"] == 0


def test_gamma_turns_clockwise_and_a_short_becomes_an_open():
    hand = Hand(figure("02", "Then drag the load onto *short*"))
    before = hand.explorer.values["gamma_in"]
    hand.drag("wavelengths", by=-20)
    turn = hand.explorer.values["gamma_in"] / before
    assert abs(turn) == approx(1)
    assert turn.imag < 0
    hand.drag("load", to=-0.98)
    for panel, place in [("waves", -0.25), ("chart", 1)]:
        hand.drag("wavelengths", to=-0.15, panel="waves")
        hand.drag("wavelengths", to=place, by=2 + 2j, panel=panel)
        assert cmath.isinf(hand.explorer.values["z_in"])


def test_keys_make_the_short_and_find_the_open():
    hand = Hand(figure("02", "Then drag the load onto *short*"))
    hand.press("load", "down", 9)
    hand.press("load", "left", 30)
    assert hand.explorer.load == 0
    assert cmath.isinf(plane_stops(hand, 9)[0.25]["z_in"])


@pytest.mark.parametrize(("place", "volts", "ohms"), [(0.5, 1.5, 150), (0.25, 0.5, 50 / 3)])
def test_the_arrows_line_up_at_a_peak_and_oppose_at_a_dip(place, volts, ohms):
    task = "Put the plane at a peak of the envelope"
    hand = Hand(figure("02", task))
    hand.drag("wavelengths", to=-place, by=3)
    for values in (hand.explorer.values, plane_stops(Hand(figure("02", task)), 22)[place]):
        assert (values["voltage"], values["z_in"]) == approx((volts, ohms))
    arrows = [mark for mark in hand.explorer.scene().panels[1].marks if isinstance(mark, Arrow)]
    assert [arrow.end - arrow.start for arrow in arrows] == approx([volts, 1, volts - 1])
    assert len({round(arrow.start.imag, 3) for arrow in arrows}) == 3  # None hides another.


def test_the_first_dip_is_where_the_text_says():
    task = "Slide the probe into the first dip"
    hand = Hand(figure("02", task))
    hand.drag("wavelengths", to=-0.32, by=2)
    assert hand.explorer.wavelengths == 0.3194
    assert hand.explorer.values["voltage"] == approx(0.6, abs=5e-4)
    assert 0.3194 in plane_stops(Hand(figure("02", task)), 9)


def test_loss_counts_twice():
    hand = Hand(figure("02", "Then raise the loss"))
    hand.drag("wavelengths", to=-1)
    hand.set("loss_db_per_wavelength", 4)
    values = hand.explorer.values
    assert 20 * math.log10(abs(values["gamma_in"] / values["gamma_load"])) == approx(-8)


def test_loss_parts_the_two_vswrs_and_a_match_leaves_a_slope():
    hand = Hand(figure("02", "Raise the loss and watch them part"))
    assert hand.explorer.values == approx({"vswr": 3, "measured_vswr": 3})
    hand.set("loss_db_per_wavelength", 2)
    trip = 10 ** (0.5 / 20)
    assert hand.explorer.values == approx({"vswr": 3, "measured_vswr": 1.5 / (trip - 0.5 / trip)})
    hand.drag("load", to=0.02)
    assert math.isnan(hand.explorer.values["measured_vswr"])
