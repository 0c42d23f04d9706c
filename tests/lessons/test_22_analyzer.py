"""The tasks of lesson 22, done by mouse and by keys."""

import re
import shlex

import numpy as np
import pytest
import skrf
from pytest import approx

from rfcourse.cli import main
from rfcourse.explore.authoring import Curve, Dot
from tools.notebooks import ROOT, read
from tools.reader import Hand, figure

by_mouse_and_keys = pytest.mark.parametrize("by", ["mouse", "keys"])


def lesson_text():
    return "\n".join(cell.source for cell in read(ROOT / "notebooks/22_analyzer.ipynb").cells)


def mark(e, panel, kind, label):
    marks = e.scene().panel(panel).marks
    return next(each for each in marks if isinstance(each, kind) and each.label == label)


def move(hand, by, name, to, key, done):
    """Drag a handle to within two pixels of a point, or press a key until it is `done`."""
    if by == "mouse":
        hand.drag(name, to=to, by=1 + 1j)
    for _ in range(80):
        if by == "keys" and not done():
            hand.press(name, key)
    assert done()


def test_the_short_unwinds_the_loops_and_the_open_finishes():
    hand = Hand(figure("22", "Which standard unwinds the loops?"))
    e, errors = hand.explorer, []
    for standards in ("none", "load", "load and short", "load, short and open"):
        hand.set("standards", standards)
        errors.append(e.values["error"])
    assert errors[0] > 1 and errors[1] > 1 and 0.1 < errors[2] < 0.6
    assert errors[3] == approx(0)
    hand.drag("resistance", to=0.4)
    assert e.resistance > 100 and e.values["error"] == approx(0)


@by_mouse_and_keys
def test_the_open_makes_gain_and_the_short_hides_it(by):
    hand = Hand(figure("22", "Now drag the *short* until the ripple vanishes"))
    e, turn = hand.explorer, np.exp(-1j * np.radians(10.8))
    move(
        hand,
        by,
        "open_capacitance",
        turn,
        "up",
        lambda: e.open_capacitance == approx(1e-13, abs=1e-16),
    )
    assert round(e.values["peak_db"], 2) == 0.65
    move(hand, by, "short_delay", -turn, "up", lambda: e.short_delay == approx(5e-12, abs=3e-14))
    assert e.values["peak_db"] < 0 and e.values["error"] > 0.15
    hand.set("described", True)
    assert e.values["error"] == approx(0)


@by_mouse_and_keys
def test_the_best_antenna_is_a_copy_of_the_load(by):
    hand = Hand(figure("22", "This kit's load is really 60 Ω"))
    e = hand.explorer
    move(hand, by, "resistance", 1 / 11, "right", lambda: e.resistance == 60)
    assert e.values["z"] == approx(50)


@by_mouse_and_keys
def test_the_extension_shrinks_the_bare_pads_to_a_dot(by):
    hand = Hand(figure("22", "until the sweep shrinks to a dot at the open"))
    e = hand.explorer
    move(hand, by, "extension", 3, "up", lambda: e.extension == approx(180e-12, abs=1e-14))
    assert mark(e, "chart", Curve, "corrected").points == approx(1)


def test_the_lessons_lines_extend_the_port_of_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "board_corrected.s1p").write_text("# GHz S MA R 50\n1 1 -129.6\n2 1 -259.2\n")
    names = {"np": np}
    exec(re.search(r"```python\n(.*?)```", lesson_text(), re.S)[1], names)
    assert names["board"].s == approx(1)


def test_no_extension_undoes_the_connector():
    hand = Hand(figure("22", "Then tick *Remove the fixture*"))
    e = hand.explorer
    level = mark(e, "level", Curve, "corrected").points
    for picoseconds in range(0, 400, 20):
        hand.set("extension", picoseconds)
        assert mark(e, "level", Curve, "corrected").points == approx(level)
        assert e.values["error"] > 0.1
    hand.set("remove_fixture", True)
    assert e.values["error"] == approx(0)


@by_mouse_and_keys
def test_the_probe_meets_its_image_twice_and_everywhere_at_180_degrees(by):
    hand = Hand(figure("22", "the two places where its *image* meets it"))
    e = hand.explorer
    hand.set("show_fixed", True)
    for label in ("X(0) = e_{00}", "X(∞)"):
        point = mark(e, "plane", Dot, label).at
        if by == "mouse":
            hand.drag("probe", to=point, by=2 + 2j)
        for _ in range(120):
            if by == "keys" and abs(way := point - e.probe) > 0.001:
                across, up = "right" if way.real > 0 else "left", "up" if way.imag > 0 else "down"
                hand.press("probe", across if abs(way.real) > abs(way.imag) else up)
        assert e.values["moved"] < 0.005
    hand.drag("probe", to=0.8 + 0.5j)
    before = e.values
    move(hand, by, "theta_deg", 180 + 0.45j, "right", lambda: e.theta_deg == 180)
    assert before["moved"] > 0.5 and e.values["moved"] == approx(0)
    assert e.values["error"] > 30 * before["error"]


@pytest.mark.slow
def test_the_lessons_command_corrects_the_saved_sweeps(tmp_path, monkeypatch):
    hand = Hand(figure("22", "No analyzer yet?"))
    monkeypatch.chdir(tmp_path)
    hand.click("export")
    command = shlex.split(re.search(r"rfcourse (calibrate simulated.*)", lesson_text())[1])
    peaks = []
    for more in ([], ["--open-capacitance", "100fF", "--out", "described.s1p"]):
        assert not main([*command, *more])
        name = "described.s1p" if more else "simulated_device_corrected.s1p"
        peaks.append(skrf.Network(name).s_db.max())
    assert round(peaks[0], 2) == 0.65 and peaks[1] < 0
