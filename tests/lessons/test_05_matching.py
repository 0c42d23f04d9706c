"""The tasks of lesson 05, done by mouse and by keys."""

import itertools

import numpy as np
import pytest
from pytest import approx

from rfcourse import homework, networks as nw
from rfcourse.drawing._shapes import Text
from tools.reader import Hand, figure

STUB = "Lengthen *1. line* until it meets $g = 1$"


def press_until(hand, key, done, index=0):
    for _ in range(150):
        hand.press("elements", key, index=index)
        if done(hand.explorer):
            return
    raise AssertionError("the keys never got there")


def on_g_1(e):
    return abs(e.values["y"].real - 1) < 0.005


def matched(e):
    return e.values["return_loss_db"] > 50


@pytest.mark.parametrize("by", ["mouse", "keys"])
def test_two_moves_reach_the_center(by):
    hand = Hand(figure("05", "Drag *1. series L* until it sits on the circle $g = 1$"))
    if by == "mouse":
        hand.drag("elements", to=nw.z_to_gamma(10 + 20j), by=2 + 1j)
        hand.drag("elements", to=0, by=1 + 2j, index=1)
    else:
        press_until(hand, "up", on_g_1)
        press_until(hand, "up", matched, index=1)
    (_, inductance), (_, capacitance) = hand.explorer.elements
    assert (inductance * 1e9, capacitance * 1e12) == approx((3.18, 6.37), abs=0.006)


def test_the_menu_visits_four_l_sections_and_returns_to_its_heading():
    e = figure("05", "Choose *L-section* from the menu, again and again")
    menu, bands = e.controls["solution"], {}
    for _ in range(4):
        menu.set_state({"index": 1})  # As the browser does.
        assert (menu.index, menu.label) == (0, "Next solution by…")
        bands[tuple(kind for kind, _ in e.elements)] = e.values["bandwidth"]
    assert len(bands) == 4
    assert max(bands, key=bands.get) == ("shunt C", "series C")
    assert max(bands.values()) == approx(0.29, abs=0.005)
    assert sum("series C" not in kinds for kinds in bands) == 1


@pytest.mark.parametrize("by", ["mouse", "keys"])
def test_the_stub_matches_at_both_crossings(by):
    hand = Hand(figure("05", STUB))
    e = hand.explorer
    for b, line, stub, band in ((1.88, 0.095, 0.078, 0.08), (-1.88, 0.225, 0.422, 0.02)):
        if by == "mouse":
            hand.drag("elements", to=-nw.z_to_gamma(1 + 1j * b, 1), by=1 + 1j)
            hand.drag("elements", to=0, by=1 + 1j, index=1)
        else:
            press_until(hand, "up", on_g_1)
            press_until(hand, "up", matched, index=1)
        assert matched(e)
        assert [round(value, 3) for _, value in e.elements] == [line, stub]
        assert e.values["bandwidth"] == approx(band, abs=0.005)


@pytest.mark.parametrize("width", [540, 620, 700, 980])
def test_the_stub_figure_keeps_its_labels_apart(width):
    hand = Hand(figure("05", STUB), width)
    shapes = [s for layer in hand.explorer._session.picture().layers for s in layer.shapes]
    names = ("1. line", "2. stub", "load", "load alone", "with parts", "g = 1", "r = 1", "20 dB")
    labels = [shape for shape in shapes if isinstance(shape, Text) and shape.text in names]
    assert {label.text for label in labels} == set(names)
    for one, other in itertools.combinations(labels, 2):
        assert not one.box.inset(-1).overlap(other.box), (one.text, other.text)


@pytest.mark.parametrize("by", ["mouse", "keys"])
def test_a_smaller_step_gives_a_wider_band(by):
    hand = Hand(figure("05", "Drag the *quarter wave* to the center"))
    e = hand.explorer
    for load, band in ((150, 22), (100, 37)):
        if by == "mouse":
            hand.drag("load", to=nw.z_to_gamma(load), by=2 * (load == 100))
            hand.drag("elements", to=0, by=2)
        else:
            for _ in range(10):
                if e.load.real > load:
                    hand.press("load", "left")
            press_until(hand, "down", matched)
        assert e.load == approx(load, abs=0.2)
        assert e.elements[0][1] == approx(np.sqrt(50 * load), abs=0.1)
        assert round(100 * e.values["bandwidth"]) == band


def test_the_antenna_works_at_94_ghz_and_no_longer_at_86():
    hand = Hand(figure("05", "Make it work at 94 GHz"))
    e = hand.explorer
    hand.set("add", "line")
    hand.set("add", "open stub")
    press_until(hand, "up", on_g_1)
    press_until(hand, "up", lambda e: e.values["return_loss_db"] > 40, index=1)
    alone = e.load.z(86e9)
    assert nw.return_loss_db(nw.z_to_gamma(alone)) > 20
    assert nw.return_loss_db(e.chain.gamma_in(alone, 86e9)) < 10


def test_the_homework_figure_draws_the_goal_that_its_problem_sets():
    problem = homework.start("matching", student="ada")["drag-a-match"]
    prompt = " ".join(str(problem).split())
    assert f"at least {problem.explorer().limit_db:g} dB" in prompt
