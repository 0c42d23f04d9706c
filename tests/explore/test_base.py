"""The behavior that the base class gives, seen through one explorer."""

import pytest

from rfcourse import InputError, explore
from rfcourse.explore._parameters import Complex
from tools.explorers import NAMES, examples
from tools.reader import Hand


def test_a_refused_update_changes_nothing():
    explorer = explore.smith_construction(load=10)
    with pytest.raises(InputError, match="z0 must be a number from"):
        explorer.update(load=20, z0=-1)
    assert explorer.load == explorer.values["impedance"] == 10


@pytest.mark.parametrize("load", ["25+50j", None, [1, 2], float("nan"), True])
def test_a_bad_value_names_its_parameter(load):
    with pytest.raises(InputError, match="load"):
        explore.smith_construction(load=load)


@pytest.mark.parametrize("keyword", ["panels", "handles", "readouts", "controls"])
def test_a_misspelled_name_lists_the_choices(keyword):
    with pytest.raises(InputError, match="Choose from"):
        explore.smith_construction(**{keyword: ["chrat"]})


def test_a_lesson_can_pare_a_figure_down():
    explorer = explore.smith_construction(
        panels=["chart"], handles=[], readouts=["gamma"], controls=["step"], explain=False
    )
    assert list(explorer.values) == ["gamma"]
    assert list(explorer.controls) == ["step"]
    assert [panel.handles for panel in explorer.scene().panels] == [[]]
    assert explorer.scene().note == ""


def test_controls_and_attributes_follow_each_other():
    explorer = explore.smith_construction()
    explorer.controls["z0"].value = 75
    assert explorer.z0 == 75
    explorer.z0 = 25
    assert explorer.controls["z0"].value == 25


@pytest.mark.parametrize("text", ["0.5-2j", " 0.5 − j2", "0.5 - 2i", "0.5-J2.0"])
def test_typed_complex_numbers(text):
    assert Complex(0, "a")._from_widget(text) == 0.5 - 2j


def test_a_typing_error_shows_under_the_figure():
    explorer = explore.mobius(set_by="coefficients")
    explorer.controls["a"].value = "two"
    assert "such as" in explorer._session.describe()["note"]
    assert explorer.a == 1
    assert explorer.controls["a"].value == "1"


def test_a_panel_holds_its_limits_until_the_drag_ends():
    explorer = explore.smith_construction()
    session = explorer._session
    before = session.picture().views["chart"]
    corner = [before.box.left, before.box.top]
    session.act({"kind": "drag", "target": ["chart", "load", 0], "to": corner})
    assert session.picture().views["chart"].low == pytest.approx(before.low)
    session.act({"kind": "release"})
    assert abs(session.picture().views["chart"].low) > 1.3 * abs(before.low)


def test_a_drag_does_not_send_the_grid_again():
    explorer = explore.smith_construction()
    canvas, sent = explorer._session.canvas(), []
    canvas.send = sent.append
    step = {"kind": "step", "target": ["chart", "load", 0], "by": [1, 0], "fine": False}
    canvas._answer(canvas, {"id": "a", "do": [step]}, [])
    (reply,) = sent
    assert reply["answers"] == "a"
    assert len(str(reply)) < len(str(canvas.picture)) / 4


def test_saving_explains_a_bad_path(tmp_path):
    with pytest.raises(InputError, match=r"\.pdf"):
        explore.mobius().save(tmp_path / "figure")
    with pytest.raises(InputError, match="does not exist"):
        explore.mobius().save(tmp_path / "no" / "figure.pdf")


def test_a_slider_that_repeats_what_it_was_told_changes_nothing():
    explorer = explore.smith_construction(z0=70.71)
    slider = explorer.controls["z0"]
    assert slider.value == 71
    slider.set_state({"value": 71.00000000000001})
    assert explorer.z0 == 70.71
    explorer.z0 = 80
    explorer.z0 = 90
    slider.set_state({"value": 79.99999999999999})
    assert explorer.z0 == slider.value == 90
    slider.set_state({"value": 91.00000000000001})
    assert explorer.z0 == 91


@pytest.mark.parametrize("text", ["2.45", "2,45", " 2.45 GHz", "245e-2"])
def test_a_typed_value_is_kept_between_the_notches(text):
    explorer = explore.phase_shifter()
    Hand(explorer).type("f0", text)
    slider = explorer.controls["f0"]
    slider.set_state({"value": slider.value * (1 + 1e-15)})
    assert explorer.f0 == 2.45e9


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "not a number"), ("1,000", "two ways"), ("2450", "from"), ("2.4 MHz", "not 2.4 MHz")],
)
def test_a_typed_value_that_will_not_do_is_refused_in_the_labels_unit(text, cause):
    explorer = explore.phase_shifter(f0=2.45e9)
    Hand(explorer).type("f0", text)
    assert cause in explorer._session.complaint and "(GHz)" in explorer._session.complaint
    assert explorer.f0 == 2.45e9
    assert explorer._session.controls()._rows["f0"].children[-1].value == "2.45"


@pytest.mark.parametrize("name", NAMES)
def test_every_slider_keeps_a_typed_value(name):
    for keywords in examples(name):
        explorer = getattr(explore, name)(**keywords)
        for key, row in explorer._session.controls()._rows.items():
            if row.layout.display != "none":
                parameter, now = getattr(type(explorer), key), getattr(explorer, key)
                step = 0.37 * parameter.step * (1 if now + parameter.step < parameter.most else -1)
                typed = f"{(now + step) / parameter.scale:.6g}"
                Hand(explorer).type(key, typed)
                assert getattr(explorer, key) == pytest.approx(float(typed) * parameter.scale), key


def test_a_fine_step_in_a_zoomed_panel_is_not_lost_in_rounding():
    explorer = explore.smith_construction()
    explorer._session.act({"kind": "zoom", "target": "chart", "factor": 200})
    Hand(explorer).press("load", "right", shift=True, panel="chart")
    assert 0 < abs(explorer.load - (25 + 50j)) < 0.1
