import math

import pytest
from pytest import approx

from rfcourse.drawing._marks import Dot
from tools.reader import Hand, figure

#: The sealed cell at 60°: Zu = 50 Ω and k = 5/8.
Z_IMAGE = 50 / math.sin(math.pi / 3) * math.sqrt(1 - (0.5 / 0.625) ** 2)


def dots(hand):
    marks = hand.explorer.scene().panel("chart").marks
    found = {mark.label: mark.at for mark in marks if isinstance(mark, Dot)}
    return {label: found[label] for label in (*"1234", "Z_{I}")}


@pytest.mark.parametrize("keys", [False, True])
def test_the_dots_close_up_at_the_image_impedance(keys):
    hand = Hand(figure("10", "until the dots close up into one point"))
    assert abs(dots(hand)["1"] - dots(hand)["2"]) > 0.3
    if keys:
        while hand.explorer.z_load > 35:
            hand.press("z_load", "left")
    else:
        hand.drag("z_load", to=dots(hand)["Z_{I}"], by=3)
    assert hand.explorer.z_load == approx(Z_IMAGE, abs=0.005)
    assert round(Z_IMAGE, 1) == 34.6
    assert all(abs(dot - dots(hand)["Z_{I}"]) < 1e-3 for dot in dots(hand).values())


@pytest.mark.parametrize("keys", [False, True])
def test_in_the_stop_band_the_dots_run_into_the_rim(keys):
    hand = Hand(figure("10", "Drag θ from 60° down to 30°"))
    if keys:
        while hand.explorer.theta_deg > 31:
            hand.press("theta_deg", "left")
    else:
        hand.drag("theta_deg", to=30)
    assert hand.explorer.theta_deg == approx(30, abs=2.5)
    seen = dots(hand)
    assert abs(seen["Z_{I}"]) == approx(1)
    misses = [abs(seen[count] - seen["Z_{I}"]) for count in "1234"]
    assert misses == sorted(misses, reverse=True)
    assert misses[-1] < 0.01


def test_any_number_of_cells_is_matched_at_ninety_degrees():
    hand = Hand(figure("10", "Raise the number of cells from 2 to 6"))
    hand.drag("theta_deg", to=90, by=2)
    for cells in range(3, 7):
        hand.set("cells", cells)
        assert hand.explorer.values["levels_db"] == approx((-math.inf, 0), abs=1e-9)
