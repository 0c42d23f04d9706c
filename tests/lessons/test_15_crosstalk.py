import pytest
from pytest import approx

from tools.reader import Hand, figure


def peaks(hand):
    return [round(1e3 * hand.explorer.values[name]) for name in ("near_peak", "far_peak")]


def test_only_the_far_end_cares():
    hand = Hand(figure("15", "Double the length, and put it back"))
    assert peaks(hand) == [109, 126]
    hand.set("length", 2)
    assert peaks(hand) == [109, 252]
    hand.set("length", 1)
    hand.set("rise_time", 0.5)
    assert peaks(hand) == [109, 252]


def test_the_far_pulse_stops_at_half_and_vanishes_in_air():
    hand = Hand(figure("15", "Shorten the rise time until"))
    hand.set("rise_time", 0.1)
    assert peaks(hand)[1] == approx(500, abs=10)
    hand.set("eps_r", 1)
    near, far = peaks(hand)
    assert near == 93
    assert abs(far) <= 1


def test_only_the_network_absorbs_both_modes():
    hand = Hand(figure("15", "try to make both zero"))
    echoes = []
    for ohms in (100, 154, 124):
        hand.set("r_far", ohms)
        echoes.append(hand.explorer.values["echo"])
    assert echoes == approx([0.21, 0.21, 0.11], abs=0.005)
    hand.set("far_end", "network")
    assert hand.explorer.values["echo"] == approx(0, abs=1e-9)


def test_the_network_silences_the_victim_only_at_both_ends():
    hand = Hand(figure("15", "Last, use the network at both ends"))
    hand.set("far_end", "open")
    assert peaks(hand)[1] == 186
    hand.set("far_end", "network")
    assert peaks(hand) == [93, 93]
    hand.set("near_end", "network")
    assert peaks(hand) == [0, 0]


@pytest.mark.parametrize("keys", [False, True])
@pytest.mark.parametrize(
    ("place", "ways", "heard", "ohms"),
    [(4 + 2.5j, ("left", "right"), [37, 37], 127), (2 + 1.2j, ("down", "down"), [42, 26], 77)],
)
def test_spacing_or_a_near_ground_buys_quiet(place, ways, heard, ohms, keys):
    hand = Hand(figure("15", "Get both peaks under 45 mV"))
    if keys:
        for _ in range(8):
            if max(peaks(hand)) >= 45:
                hand.press("wires", ways[0])
                hand.press("wires", ways[1], index=1)
    else:
        hand.drag("wires", to=-place.conjugate())
        hand.drag("wires", to=place, index=1)
        assert peaks(hand) == approx(heard, abs=1)
        assert hand.explorer.values["impedances"] == approx([ohms, ohms], abs=2)
    assert max(peaks(hand)) < 45


@pytest.mark.parametrize("keys", [False, True])
def test_the_cursor_finds_the_dip_at_half_a_wave(keys):
    hand = Hand(figure("15", "Drag the cursor *f* into the first deep dip"))
    axis = hand.explorer.scene().panel("spectrum").low
    for length, megahertz in ((1, 125), (0.5, 250)):
        hand.set("length", length)
        while hand.explorer.frequency < 0.9e6 * megahertz:
            hand.press("frequency", "right") if keys else hand.drag("frequency", by=8)
        levels = {}
        for _ in range(20):
            hand.press("frequency", "right", shift=True) if keys else hand.drag("frequency", by=1)
            levels[hand.explorer.frequency] = hand.explorer.values["near_db"]
        dip = min(levels, key=levels.get)
        assert levels[dip] < -40
        assert dip == approx(1 / (2 * hand.explorer.values["delay"]), rel=0.03)
        assert dip == approx(1e6 * megahertz, rel=0.01)
    assert hand.explorer.scene().panel("spectrum").low == axis
