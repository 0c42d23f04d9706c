import numpy as np
import pytest
from pytest import approx

from tools.reader import Hand, figure


@pytest.mark.parametrize("keys", [False, True])
def test_the_pulse_parts_into_three(keys):
    hand = Hand(figure("14", "Count the pulses on each wire"))
    if keys:
        hand.press("time", "right", 90)
    else:
        hand.drag("time", by=700)
    speeds = hand.explorer.line.modes(1e9).speed
    tails, fronts = (speeds * (hand.explorer.time + half) for half in (-0.45e-9, 0.45e-9))
    assert (tails[:-1] > fronts[1:]).all()


def test_distance_and_a_near_ground_weaken_the_coupling():
    hand = Hand(figure("14", "What does the ground do to the coupling"))

    def coupling():
        return hand.explorer.line.L[0, 1] / hand.explorer.line.L[0, 0]

    assert coupling() == approx(0.40, abs=0.005)
    hand.drag("wires", to=-7 + 3j)
    assert coupling() < 0.1
    hand.drag("wires", to=-1.1 + 0.5j)
    hand.press("wires", "down", 8, index=1)
    assert 0.15 < coupling() < 0.2


@pytest.mark.parametrize("keys", [False, True])
@pytest.mark.parametrize(("mode", "pattern"), [(1, None), (2, (1, 0, -1)), (3, (0.41, -1, 0.41))])
def test_each_mode_can_be_launched_alone(mode, pattern, keys):
    hand = Hand(figure("14", "until the pulse stays in one piece"))
    if pattern is None:
        pattern = hand.explorer.line.modes(1e9).voltage.real[:, 0]
        pattern = pattern / pattern[abs(pattern).argmax()]
        assert pattern == approx([1, 1, 1], abs=0.1)
    for wire, volts in enumerate(pattern):
        if not keys:
            at = hand.handle("launch", index=wire)[1].at
            hand.drag("launch", to=at + 1j * (volts - hand.explorer.launch[wire]), index=wire)
        for _ in range(30 * keys):
            miss = volts - hand.explorer.launch[wire]
            if abs(miss) > 0.011:
                way = "up" if miss > 0 else "down"
                hand.press("launch", way, shift=bool(abs(miss) < 0.09), index=wire)
    assert f"mode {mode} alone" in hand.explorer.scene().note


def test_the_pair_left_behind_has_its_odd_mode():
    hand = Hand(figure("14", "Pull wire 1 far to the left"))
    hand.drag("wires", to=-8 + 3j)
    slowest = hand.explorer.line.modes(1e9).voltage.real[:, 2]
    assert slowest / slowest[1] == approx([0, 1, -1], abs=0.1)
    hand.set("preset", "six wires")
    signs = np.sign(hand.explorer.line.modes(1e9).voltage.real)
    assert np.count_nonzero(np.diff(signs, axis=0), axis=0).tolist() == [0, 1, 2, 3, 4, 5]


def test_bare_wires_never_split_the_pulse():
    hand = Hand(figure("14", "Then try to split the pulse again"))
    hand.set("eps_r", 1)
    hand.drag("wires", to=-4 + 5j)
    hand.drag("launch", by=25j, index=1)
    assert hand.explorer.values["speeds"] == approx([299_792_458] * 3)
