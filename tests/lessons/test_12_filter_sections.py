import math

import pytest
from pytest import approx

from rfcourse.drawing._marks import Rectangle
from tools.reader import Hand, figure


def test_the_isolated_port_gets_all_the_power():
    hand = Hand(figure("12", 'Make end 2 "open" and end 3 a "port"'))
    assert hand.explorer.values["levels_db"][1] == -math.inf
    hand.set("end2", "open")
    hand.set("end3", "port")
    assert hand.explorer.values["levels_db"][1] == approx(0, abs=1e-9)


@pytest.mark.parametrize("keys", [False, True])
def test_lower_terminations_bring_the_power_back(keys):
    hand = Hand(figure("12", "Drag the strips apart to ρ ≈ 2"))
    while hand.explorer.rho > 2.05:
        if keys:
            hand.press("rho", "up", shift=hand.explorer.rho < 2.6)
        else:
            hand.drag("rho", by=-1j)
    assert hand.explorer.values["z_image"][0] == approx(22, abs=1)
    assert hand.explorer.values["levels_db"][1] < -2
    hand.set("z_source", 22)
    hand.set("z_load", 22)
    assert hand.explorer.values["levels_db"][1] > -0.02


@pytest.mark.parametrize("keys", [False, True])
def test_a_lower_odd_impedance_widens_the_dip(keys):
    hand = Hand(figure("12", "Drag $Z_e$ along its ruler"))
    edges = []
    for z_even, z_odd in ((123.5, 40), (103.5, 20)):
        hand.drag("theta_deg", to=90)
        if not keys:
            hand.drag("z_odd", to=z_odd)
            hand.drag("z_even", to=z_even + 1j)
        elif z_odd == 40:
            hand.press("z_even", "right", 17)
            hand.press("z_even", "right", 2, shift=True)
        else:
            hand.press("z_odd", "left", 8)
            hand.press("z_even", "left", 8)
        assert hand.explorer.values["levels_db"][0] < -50
        while hand.explorer.values["levels_db"][0] < -11:
            hand.press("theta_deg", "right", shift=hand.explorer.values["levels_db"][0] > -13)
        edges.append(hand.explorer.theta_deg - 90)
    assert edges[1] > 1.2 * edges[0]


def test_the_low_pass_and_the_band_pass_exchange_their_bands():
    hand = Hand(figure("12", "Add cells and watch the edge sharpen"))

    def stop_bands():
        marks = hand.explorer.scene().panel("response").marks
        bands = [mark for mark in marks if isinstance(mark, Rectangle)]
        return [edge.real for band in bands for edge in (band.corner, band.opposite)]

    hand.set("cells", 5)
    low, high = stop_bands()
    assert math.cos(math.radians(low)) == approx(hand.explorer.values["coupling"], abs=1e-3)
    hand.set("preset", "band-pass-shorted")
    _, low, high, _ = stop_bands()
    assert math.cos(math.radians(low)) == approx(hand.explorer.values["coupling"], abs=1e-3)
    assert low + high == approx(180, abs=0.01)
