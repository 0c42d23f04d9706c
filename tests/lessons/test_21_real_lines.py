"""The tasks of lesson 21, done by mouse and by keys."""

import math

import numpy as np
import pytest
from pytest import approx

from rfcourse._topics._21_real_lines.panels import level
from rfcourse.networks import z_to_gamma
from tools.reader import Hand, figure

by_mouse_and_keys = pytest.mark.parametrize("by", ["mouse", "keys"])


def press_until(hand, name, key, done, **keywords):
    for _ in range(200):
        if done():
            return
        hand.press(name, key, **keywords)
    raise AssertionError(f"{key} never got {name} there")


def reads(hand, nanoseconds, name="gamma"):
    hand.drag("time", to=nanoseconds)
    return hand.explorer.values[name]


@by_mouse_and_keys
def test_one_load_is_left_alone_and_loss_hides_the_others(by):
    hand = Hand(figure("21", "drop the *load* on the *fixed point*"))
    e = hand.explorer
    hand.set("cells", 100)
    if by == "mouse":
        hand.drag("gamma_load", to=0, by=2 + 1j)
    else:
        press_until(hand, "gamma_load", "down", lambda: e.gamma_load.imag < 0.03)
        press_until(hand, "gamma_load", "left", lambda: e.gamma_load.real < 0.02)
    assert "looks the same" in e.scene().note
    assert e.values["z_in"] == approx(50, abs=0.2)
    hand.set("resistance", 40)
    fixed = z_to_gamma(e.values["fixed_point"])
    for load in (1, -1, 1j):
        hand.drag("gamma_load", to=load)
        assert z_to_gamma(e.values["z_in"]) == approx(fixed, abs=0.025)


@by_mouse_and_keys
def test_50_ohms_is_3_mm_wide_and_the_copper_wins_below_10_mhz(by):
    hand = Hand(figure("21", "Drag the strip's *edge*"))
    e = hand.explorer
    assert round(e.values["z0"]) == 88
    if by == "mouse":
        hand.drag("width", to=1.5 + 1.7j)
    else:
        press_until(hand, "width", "right", lambda: e.values["z0"] < 51)
    assert (e.width, round(e.values["z0"])) == (0.00306, 50)
    assert e.values["board_db_per_m"] / e.values["loss_db_per_m"] == approx(0.9, abs=0.01)
    if by == "mouse":
        hand.drag("f", to=7, by=2)
    else:
        press_until(hand, "f", "left", lambda: "copper" in e.scene().note)
    assert e.f == 1e7
    assert e.values["copper_db_per_m"] == approx(e.values["board_db_per_m"], rel=0.02)


def test_each_arrow_that_comes_home_is_a_jump():
    hand = Hand(figure("21", "which arrow makes each jump?"))
    levels = [reads(hand, t) for t in (2, 6, 10, 14)]
    assert levels == approx([0, 0.5, 0.125, 0.03125], abs=6e-4)
    hand.set("section_z", 30)
    assert reads(hand, 6) == approx(-0.25, abs=1e-3)


@by_mouse_and_keys
def test_only_resistances_leave_a_lasting_mark(by):
    hand = Hand(figure("21", "which ones leave a lasting mark?"))
    e = hand.explorer
    if by == "mouse":
        hand.drag("fault_position", to=1.2)
    else:
        press_until(hand, "fault_position", "right", lambda: e.fault_position > 1.19)
    signs = {"series L": (1, 0), "shunt C": (-1, 0), "series R": (1, 1), "shunt R": (-1, -1)}
    for kind, expected in signs.items():
        hand.set("fault", kind)
        seen = [reads(hand, 10 * e.fault_position + later) for later in (0.1, 2.5)]
        assert tuple(np.sign(np.round(seen, 1))) == expected
    hand.set("fault", "none")
    assert math.isinf(reads(hand, 18, "impedance"))
    if by == "mouse":
        hand.drag("load", to=1.6 - 1.1j)
    else:
        press_until(hand, "load", "down", lambda: e.load == 0)
    assert reads(hand, 18, "impedance") == 0


@by_mouse_and_keys
def test_the_first_section_masks_the_second_and_makes_a_ghost(by):
    hand = Hand(figure("21", "Is everything on the trace really in the cable?"))
    e = hand.explorer
    assert round(e.values["impedance"]) == 34
    assert reads(hand, 6.5) == approx(1 / 3 - 8 / 27, abs=1e-3)
    hand.drag("time", to=10.5)
    if by == "mouse":
        hand.drag("section_start", to=0.35, by=2j)
    else:
        press_until(hand, "section_start", "down", lambda: e.section_z < 53)
    assert e.section_z == 50
    assert e.values["impedance"] == approx(30, abs=0.05)
    if by == "mouse":
        hand.drag("section_start", to=0.35 + 1j * level(170))
    else:
        press_until(hand, "section_start", "up", lambda: e.section_z == 150)
    assert round(e.values["impedance"]) == 40
    assert reads(hand, 7.5) - reads(hand, 8.5) > 0.09  # At 0.8 m the cable is uniform.


@by_mouse_and_keys
def test_a_section_needs_twice_the_resolution_to_read_true(by):
    hand = Hand(figure("21", "Lower the sweep to 0.9 GHz"))
    e = hand.explorer
    assert e.values["impedance"] == approx(100, abs=0.5)
    hand.set("f_max", 0.9)
    assert round(e.values["impedance"]) == 69
    twice = 2 * e.values["resolution"]
    if by == "mouse":
        hand.drag("section_length", to=0.6 + twice)
    else:
        press_until(hand, "section_length", "right", lambda: e.section_length > twice)
    assert reads(hand, 6 + 5 * e.section_length, "impedance") == approx(100, abs=0.5)


def test_heaviside_s_conductance_and_the_longest_cell():
    hand = Hand(figure("21", "Find the *G* that makes it 50 Ω again"))
    e = hand.explorer
    assert e.values["z0"].imag < -7
    hand.set("conductance", 20)
    assert e.values["z0"] == approx(50)
    hand.set("cell_length", 12)
    assert abs(e.values["fixed_point"] - 50) == approx(1, abs=0.05)


def test_a_lossy_cable_creeps_up_and_its_edge_has_a_tail():
    hand = Hand(figure("21", "Is it level before the resistor?"))
    near, far, after, later = (reads(hand, t, "impedance") for t in (5, 115, 123, 150))
    assert 50 < near < far - 0.3
    assert after > later + 1 > 21
