"""Several files in one `explore.measured`."""

import io
import math
from pathlib import Path

import numpy as np
import pytest
import skrf
from pytest import approx

from rfcourse import InputError, explore
from rfcourse.explore.authoring import Curve
from tools.reader import Hand


def text(gamma, mhz=(1, 2, 3), z0=50):
    return f"# MHz S RI R {z0}\n" + "".join(f"{f} {gamma} 0\n" for f in mhz)


def saved(name, *arguments, **keywords):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text(*arguments, **keywords), "ascii")
    return name


def curves(explorer, panel="magnitude"):
    return [mark for mark in explorer.scene().panel(panel).marks if type(mark) is Curve]


def tags(explorer):
    return [curve.label for curve in curves(explorer)]


def copied(explorer):
    return eval(explorer.code(), {"explore": explore})


def choose(explorer, control, **contents):
    """Send several files at once, as the browser does, and return the note."""
    parts = [[f"{name}.s1p", len(content)] for name, content in contents.items()]
    joined = "".join(contents.values()).encode()
    message = {"name": "files", "size": len(joined), "start": 0, "parts": parts}
    explorer.controls[control]._handle_custom_msg(message, [joined])
    return explorer._session.describe()["note"]


def test_eight_files_differ_in_label_and_in_stroke_and_a_ninth_is_refused():
    paths = [saved(f"a long name for sweep {k}.s1p", k / 10 + 0.1) for k in range(9)]
    explorer = explore.measured(path for path in paths[:8])
    for panel in "chart", "magnitude", "phase":
        assert "".join(curve.label for curve in curves(explorer, panel)) == "ABCDEFGH"
        assert len({(curve.dash, curve.width) for curve in curves(explorer, panel)}) == 8
    assert "B (dashed) = a long name for sweep 1.s1p: −13.98 dB" in repr(explorer)
    assert "no room" in choose(explorer, "add", ninth=text(0.5))
    for bad in paths, [], {}:
        with pytest.raises(InputError, match="from 1 to 8 files"):
            explore.measured(bad)


def test_a_dict_names_the_curves_and_its_code_recreates_it():
    explorer = explore.measured(
        {"raw": saved("a.s1p", 0.5), "corrected": Path(saved("b.s1p", 0.1))}
    )
    assert tags(explorer) == ["raw", "corrected"]
    choose(explorer, "add", c=text(0.2))
    assert explorer.path_or_network == {
        "raw": "a.s1p",
        "corrected": Path("b.s1p"),
        "c.s1p": "c.s1p",
    }
    assert repr(copied(explorer)).split("\n")[:-1] == repr(explorer).split("\n")[:-1]


def test_files_of_one_name_are_told_apart():
    paths = [saved("old/a.s1p", 0.5), saved("new/a.s1p", 0.1)]
    assert tags(explore.measured(paths)) == ["old/a", "new/a"]
    twins = explore.measured([skrf.Network(f=[1e9], s=[0.1], name="dut")] * 2)
    assert tags(twins) == ["dut (1)", "dut (2)"]
    assert twins.code() == "explore.measured([network_1, network_2])"


def test_each_file_is_read_at_its_own_nearest_point_or_not_at_all():
    paths = [saved("a.s1p", 0.1), saved("b.s1p", 0.01, (1.9, 5)), saved("c.s1p", 0.5, (7, 8))]
    hand = Hand(explore.measured(paths, f=2e6))
    explorer = hand.explorer
    assert (explorer.values["file_0"], explorer.values["file_1"]) == approx((-20, -40))
    assert "−40.00 dB at 1.90000 MHz" in repr(explorer)
    assert math.isnan(explorer.values["file_2"])
    hand.set("marker_on", 2)
    assert (explorer.values["f"], explorer.values["s"]) == (7e6, 0.5)
    assert "outside" not in explorer.scene().note


def test_references_that_differ_are_named_and_can_be_made_one():
    explorer = explore.measured([saved("a.s1p", 0.2), saved("b.s1p", 0, z0=75)], view="impedance")
    assert "references differ" in explorer.scene().note
    assert (explorer.values["file_0"], explorer.values["file_1"]) == approx((75, 75))
    explorer.update(z0=50, view="vswr")
    assert "differ" not in explorer.scene().note
    assert (explorer.values["file_0"], explorer.values["file_1"]) == approx((1.5, 1.5))


def test_a_file_that_cannot_give_the_view_leaves_the_others_working():
    two_port = skrf.Network(f=[1e6, 2e6], s=np.full((2, 2, 2), 0.5), name="pad")
    explorer = explore.measured([saved("a.s1p", 0.2, range(1, 41)), two_port], parameter="S21")
    assert (tags(explorer), explorer.values["s"]) == (["pad"], 0.5)
    assert "a: The file has no S_{21}." in explorer.scene().note
    explorer.update(parameter="S11", view="time", marker_on=1)
    assert explorer.values["impedance"] == approx(75, abs=0.2)
    assert "pad: A step response needs at least 16" in explorer.scene().note


def test_another_files_warning_is_not_lost():
    explorer = explore.measured([saved("a.s1p", 0.2), io.StringIO("Bench 3\n" + text(0.1))])
    assert "read that file's warnings" in explorer.scene().note
    explorer.marker_on = 1
    assert "title" in explorer.scene().note


def test_a_file_is_taken_off_and_put_back_and_the_last_stays():
    hand = Hand(
        explore.measured(
            [saved(f"{n}.s1p", g) for n, g in zip("abc", (0.1, 0.2, 0.3), strict=True)]
        )
    )
    explorer = hand.explorer
    strokes = [(curve.color, curve.dash) for curve in curves(explorer)]
    menu = explorer.controls["files"]
    menu.label = "take off a.s1p"
    assert [(curve.color, curve.dash) for curve in curves(explorer)] == strokes[1:]
    assert explorer.values["s"] == copied(explorer).values["s"] == 0.2
    menu.label = "take off b.s1p"
    menu.label = "take off c.s1p"
    assert "must stay" in explorer._session.complaint
    menu.label = "put back a.s1p"
    assert tags(explorer) == ["a", "c"]
    choose(explorer, "add", d=text(0.4))
    assert explorer.path_or_network == ["a.s1p", "c.s1p", "d.s1p"]


def test_several_uploads_replace_or_add_and_a_bad_one_is_named(tmp_path):
    explorer = explore.measured()
    assert "kept as a.s1p, b.s1p" in choose(explorer, "upload", a=text(0.1), b=text(0.2))
    note = choose(explorer, "add", cut="# MHz S RI R 50\n1 0.5\n", a=text(0.3), b=text(0.2))
    assert "Opened only a-2.s1p. cut.s1p, line 2" in note
    assert "b.s1p is already shown" in note
    assert tags(copied(explorer)) == ["a", "b", "a-2"]
    choose(explorer, "upload", cut="", c=text(0.4), d=text(0.5))
    assert tags(explorer) == ["c", "d"]
    assert not (tmp_path / "cut.s1p").exists()


def test_a_bad_file_in_a_list_changes_nothing():
    explorer = explore.measured([saved("a.s1p", 0.1), saved("b.s1p", 0.2)], hidden=[0])
    before = explorer._session.describe()
    with pytest.raises(InputError, match="absent"):
        explorer.path_or_network = ["a.s1p", "absent.s1p"]
    assert explorer._session.describe() == before


def test_a_network_of_ten_ports_opens():
    s = np.arange(100).reshape(1, 10, 10) / 1000 + 0.001
    explorer = explore.measured(skrf.Network(f=[1e9], s=s))
    assert explorer.controls["parameter"].value == "S1,1"
    explorer.parameter = "S10,2"
    assert explorer.values["s"] == approx(0.092)
