import math

import pytest
from pytest import approx

from tools.reader import Hand, figure


def test_nothing_reaches_end_3():
    hand = Hand(figure("11", "Can you get any voltage to end 3?"))
    coupled = hand.explorer.values["levels_db"][1]
    hand.drag("rho", by=10j)
    assert hand.explorer.values["levels_db"][1] > coupled + 2
    for theta in (170, 40):
        hand.drag("theta_deg", to=theta)
        assert hand.explorer.values["levels_db"][2] == -math.inf


def test_arrow_keys_move_the_strip_their_own_way():
    hand = Hand(figure("11", "Drag the upper strip closer"))
    height, rho = hand.handle("rho")[1].at.imag, hand.explorer.rho
    hand.press("rho", "down", 2)
    assert hand.handle("rho")[1].at.imag < height
    assert hand.explorer.rho > rho


@pytest.mark.parametrize("width", [540, 860])
@pytest.mark.parametrize("keys", [False, True])
def test_the_echoes_cancel_at_25_and_at_20_ohms(keys, width):
    hand = Hand(figure("11", "drag $Z_o$ along its ruler"), width)
    for z_even, z_odd, raises, lowers in ((100, 25, 0, 8), (125, 20, 10, 2)):
        if keys:
            hand.press("z_even", "right", raises)
            hand.press("z_odd", "left", lowers)
        else:
            hand.drag("z_even", to=z_even + 1j)
            hand.drag("z_odd", to=z_odd)
        assert (hand.explorer.z_even, hand.explorer.z_odd) == (z_even, z_odd)
        assert hand.explorer.values["levels_db"][::2] == (-math.inf, -math.inf)


@pytest.mark.parametrize("keys", [False, True])
def test_the_leak_does_not_shrink_with_the_coupling(keys):
    hand = Hand(figure("11", "drag the strips apart to ρ ≈ 1.22"))
    hand.set("speed_ratio", 1.1)
    assert hand.explorer.values["levels_db"][2] == approx(-23, abs=1)
    while hand.explorer.rho > 1.245:
        if keys:
            hand.press("rho", "up", shift=hand.explorer.rho < 1.5)
        else:
            hand.drag("rho", by=-1j)
    assert hand.explorer.rho == approx(1.22, abs=0.025)
    _, coupled, leak, _ = hand.explorer.values["levels_db"]
    assert (coupled, leak) == approx((-20, -23), abs=1)
    assert coupled - leak < 3.5
