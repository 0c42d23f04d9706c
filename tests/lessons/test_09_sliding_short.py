"""The tasks of lesson 09, done by mouse and by keys."""

import numpy as np
import pytest
from pytest import approx

from rfcourse._topics._09_sliding_short.bench import place
from rfcourse.drawing._marks import Dot, Label
from tools.reader import Hand, figure

by_mouse_and_keys = pytest.mark.parametrize("by", ["mouse", "keys"])
CHORDS = "Then switch on the chords, and finally *Reveal*"


def marks(explorer, name, kind):
    [panel] = [panel for panel in explorer.scene().panels if panel.name == name]
    return [mark for mark in panel.marks if isinstance(mark, kind)]


def dots(explorer):
    return next(dot.at for dot in marks(explorer, "input", Dot) if np.ndim(dot.at))


@by_mouse_and_keys
def test_20_mm_is_one_whole_turn(by):
    hand = Hand(figure("09", "Pull the short slowly from 0 to 20 mm"))
    e, seen = hand.explorer, []
    for x, key in ((0, "left"), (0.02, "right")):
        if by == "mouse":
            hand.drag("position", to=place(x, 0.04) + 0.18, by=2, panel="bench")
        for _ in range(40):
            if by == "keys" and e.position != x:
                hand.press("position", key, panel="bench")
        assert e.position == x
        seen.append(e.values["gamma_in"])
    assert seen[0] == approx(seen[1])


def test_the_dots_bunch_near_s11_until_s22_is_zero():
    hand = Hand(figure("09", "drag $S_{22}$ slowly to zero"))
    e = hand.explorer
    gaps = abs(dots(e) - np.roll(dots(e), 1))
    assert abs(gaps.argmin() - abs(dots(e) - e.s11).argmin()) <= 1
    hand.drag("s22", to=0, by=2 + 1j)
    assert e.s22 == 0
    assert abs(dots(e) - e.s11) == approx(abs(e.s21) ** 2)


def assert_chords_find_s11(hand):
    hand.set("chords", True)
    hand.set("reveal", True)
    values = hand.explorer.values
    assert values["deschamps_s11"] == approx(values["true_s11"], abs=0.03)


def test_eight_readings_give_the_chords():
    hand = Hand(figure("09", CHORDS))
    hand.click("take_eight")
    assert_chords_find_s11(hand)


@by_mouse_and_keys
def test_two_pairs_of_ones_own_give_the_chords(by):
    hand = Hand(figure("09", CHORDS))
    e = hand.explorer
    for first in (np.exp(0.3j), np.exp(2j)):
        hand.drag("position", to=first)
        hand.click("take_reading")
        [ring] = next(dot.at for dot in marks(e, "load", Dot) if dot.hollow)
        assert ring == approx(-first, abs=0.02)
        if by == "mouse":
            hand.drag("position", to=ring, by=3 + 2j)
        for _ in range(90):
            if by == "keys" and abs(hand.handle("position")[1].at - ring) > 0.005:
                hand.press("position", "up")
        hand.click("take_reading")
        assert not any(dot.hollow for dot in marks(e, "load", Dot))
    assert_chords_find_s11(hand)


def test_spreading_the_readings_cuts_the_error_of_s22():
    hand = Hand(figure("09", "Note the error of $S_{22}$"))
    e = hand.explorer

    def error():
        return [float(m.text[1:]) for m in marks(e, "errors", Label) if m.text[0] == "±"][1]

    assert round(error(), 2) == 0.28
    assert "may be much larger" in e.scene().note
    hand.click("take_eight")
    assert round(error(), 3) == 0.008
    assert "63%" in e.scene().note


def test_tracking_shrinks_the_real_readings_and_the_fit_passes_through_them():
    hand = Hand(figure("09", "Which of the three errors is to blame?"))
    e = hand.explorer
    assert round(1 / abs(e.values["s12s21"])) == 6
    for x, reading in e.readings:
        assert abs(reading) < 0.17
        at = place(x.real, e.values["guide_wavelength"]) + 0.18
        hand.drag("position", to=at, by=1, panel="bench")
        [predicted] = [dot.at for dot in marks(e, "input", Dot) if dot.label == "predicted"]
        assert predicted == approx(reading, abs=3e-4)


def test_an_imperfect_short_closes_on_s11():
    hand = Hand(figure("09", "Which point does the circle shrink toward?"))
    e = hand.explorer
    hand.set("magnitude", 0)
    assert dots(e) == approx(e.s11)
    hand.set("magnitude", 0.8)
    hand.set("loss_db_per_m", 100)
    first_lap, second_lap = abs(dots(e) - e.s11).reshape(2, -1)
    assert (second_lap < first_lap).all()
