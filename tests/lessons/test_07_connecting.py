"""The tasks of lesson 07, done by mouse and by keys."""

import pytest
from pytest import approx

from rfcourse import networks as nw
from tools.reader import Hand, figure


@pytest.mark.parametrize("by", ["mouse", "keys"])
def test_the_echoes_line_up_and_alternate(by):
    hand = Hand(figure("07", "round the dotted circle, where its size stays 0.8"))
    e = hand.explorer
    for load, key, taken in ((0.8, "right", "1.00 mW"), (-0.8, "left", "0.048 mW")):
        if by == "mouse":
            hand.drag("gamma_load", to=load, by=2 + 2j)
        else:
            for _ in range(80):
                if abs(e.gamma_load - load) > 1e-3:
                    hand.press("gamma_load", "down" if e.gamma_load.imag > 1e-3 else key)
        assert e.gamma_load == approx(load, abs=1e-3)
        assert e.scene().note.endswith(f"The load takes {taken}.")


def test_the_load_keeps_its_size_on_the_dotted_circle():
    hand = Hand(figure("07", "round the dotted circle, where its size stays 0.8"))
    hand.drag("gamma_load", to=0.48 + 0.64j, by=2 - 2j)
    assert abs(hand.explorer.gamma_load) == approx(0.8, abs=1e-3)


@pytest.mark.parametrize("by", ["mouse", "keys"])
def test_three_rounds_of_tuning_reach_8_74_db(by):
    hand = Hand(figure("07", "How high can you push $G_T$?"))
    e, s = hand.explorer, nw.simulated_transistor(3e9)

    def move(name, to):
        if by == "mouse":
            return hand.drag(name, to=to, by=1 + 1j)
        for _ in range(40):
            if abs(way := to - getattr(e, name)) > 0.01:
                across, up = ("left", "right")[way.real > 0], ("down", "up")[way.imag > 0]
                key = across if abs(way.real) > abs(way.imag) else up
                hand.press(name, key, shift=abs(way) < 0.05)

    for _ in range(3):
        move("gamma_source", nw.input_reflection(s, e.gamma_load).conjugate())
        move("gamma_load", nw.output_reflection(s, e.gamma_source).conjugate())
    assert list(e.values.values()) == approx([8.74] * 3, abs=0.006)
