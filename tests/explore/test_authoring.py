"""An outside author's explorers: the guide's example, each hook, and the generic checks."""

import inspect
import math
import re
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Annotated, ClassVar

import numpy as np
import pytest
import traitlets

from rfcourse import InputError, explore
from rfcourse.drawing import lay_out, paint
from rfcourse.explore import _literal
from rfcourse.explore.authoring import (
    Button,
    Curve,
    Dot,
    Explorer,
    Handle,
    Label,
    Menu,
    Readout,
    Real,
    Rim,
    Scene,
    Switch,
    Upload,
    Value,
    check_explorer,
    fmt,
    plot,
    segment,
    write_fresh,
)  # fmt: skip
from rfcourse.geometry import Circle
from rfcourse.homework import start
from tools.explorers import NAMES, upload
from tools.reader import Hand

GUIDE = Path(__file__).parents[2] / "docs" / "writing-explorers.md"


def graph(*marks, name="graph"):
    return plot(name, marks, x=(0, 10), y=(0, 10), x_axis="x", y_axis="y")


class Slide(Explorer):
    gap = Real(2e-3, 0, 10e-3, "Gap (mm)", scale=1e-3)

    def handle(self, name="gap", **options):
        track = segment(5j, 10 + 5j, (0, 10e-3), self.gap)
        return Handle(name, self.gap * 1e3 + 5j, "gap", on=track, **options)

    def build(self):
        return Scene([graph(self.handle())], [Readout("gap", "g", self.gap * 1e3)], "A note.")


def test_the_guides_example_runs_as_it_stands_and_has_all_that_ours_have(tmp_path):
    first, *others = re.findall(r"```python\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)
    assert len(first.splitlines()) <= 22
    cell = {"__name__": "__main__"}
    exec("\n".join([first, *others]), cell)
    assert check_explorer(cell["Mirrored"])
    explorer = cell["Turning"](wavelengths=0.25)
    Hand(explorer).drag("gamma_load", to=0.3 + 0.4j)
    assert explorer.values["gamma_in"] == pytest.approx(-0.3 - 0.4j, abs=0.01)
    assert eval(explorer.code(), cell).state() == explorer.state()
    bundle = explorer._repr_mimebundle_()
    assert bundle["image/png"].startswith(b"\x89PNG")
    assert "application/vnd.rfcourse.explorer+json" in bundle
    explorer.save(tmp_path / "turning.svg")
    assert "<svg" in (tmp_path / "turning.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("namespace", "call"),
    [
        ({"Slide": Slide}, "Slide("),
        ({"Mine": Slide, "_": Slide}, "Mine("),
        ({"mine": sys.modules[__name__]}, "mine.Slide("),
        ({"Slide": dict}, f"from {__name__} import Slide\nSlide("),
    ],
)
def test_copied_code_names_the_class_as_the_notebook_does(namespace, call, monkeypatch):
    monkeypatch.setattr(_literal, "shell", lambda: SimpleNamespace(user_ns=namespace))
    assert Slide(gap=0.004).code() == f"{call}gap=0.004)"


def test_code_copied_from_a_problems_explorer_runs_in_its_notebook(tmp_path, monkeypatch):
    example = re.findall(r"```python\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)[0]
    (tmp_path / "turning_figure.py").write_text(example, "utf-8")
    (tmp_path / "mine.py").write_text(
        "from rfcourse.homework.authoring import Real, problem\n"
        "from turning_figure import Turning\n"
        "@problem('turn', 'Turn')\n"
        "def turn(q):\n"
        "    q.explorer(Turning, wavelengths=0.2)\n"
        "    q.answer(Real(), 1)\n"
    )
    cell = {}
    monkeypatch.setattr(_literal, "shell", lambda: SimpleNamespace(user_ns=cell))
    monkeypatch.syspath_prepend(tmp_path)
    explorer = start("mine.py")["turn"].explorer()
    assert explorer.code() == "from turning_figure import Turning\nTurning(wavelengths=0.2)"
    exec(explorer.code(), cell)
    assert explorer.code() == "Turning(wavelengths=0.2)"


def test_a_subclass_of_ours_is_copied_under_its_own_name():
    class Plain(explore.smith_construction):
        pass

    assert Plain(z0=75).code() == "Plain(z0=75)"


def test_the_signature_has_the_keywords_and_their_si_units():
    gap = inspect.signature(Slide).parameters["gap"]
    assert (gap.default, gap.annotation) == (2e-3, Annotated[float, "m"])
    assert "gap: Gap (mm). From 0 to 0.01 m." in Slide.__doc__


@pytest.mark.parametrize("name", NAMES)
def test_our_signatures_are_true(name):
    make = getattr(explore, name)
    keywords = inspect.signature(make).parameters.values()
    assert all(keyword.kind is not keyword.VAR_KEYWORD for keyword in keywords)
    assert {keyword.name for keyword in keywords} > set(make().state())
    for keyword in keywords:
        if keyword.name != "load":  # A load of one's own starts `matching` with no parts.
            assert make(**{keyword.name: keyword.default}).state() == make().state(), keyword


def test_a_handle_speaks_its_parameter_with_the_unit():
    assert Slide()._session.describe()["handles"][0]["spoken"] == "2.000 mm"


def test_panels_and_handles_need_no_declaring():
    assert Slide(panels=["graph"], handles=[]).scene().panel("graph").handles == []
    for keyword, name in (("panels", "graph"), ("handles", "gap")):
        with pytest.raises(InputError, match=f"Choose from: {name}"):
            Slide(**{keyword: ["other"]})


def test_an_authors_private_names_are_free():
    class Bare(traitlets.HasTraits):
        pass

    assert {name for name in {*dir(Slide())} - {*dir(Bare())} if re.match("_[a-z]", name)} == {
        "_repr_mimebundle_",
        "_session",
    }


def test_an_authors_mistakes_are_named():
    with pytest.raises(InputError, match="Every explorer has 'values'"):
        type("Bad", (Explorer,), {"values": Switch(True, "Values")})
    with pytest.raises(InputError, match="put a Button"):
        type("Bad", (Slide,), {"presets": {"wide": lambda e: {"gap": 2 * e.gap}}})
    with pytest.raises(InputError, match="Did you mean 'gap'"):
        type("Bad", (Slide,), {"presets": {"wide": {"gaps": 0.01}}})
    with pytest.raises(NotImplementedError, match="build"):
        type("Bad", (Explorer,), {})()
    with pytest.raises(TypeError, match="must return a Scene"):
        type("Bad", (Explorer,), {"build": lambda self: graph()})()
    with pytest.raises(InputError, match="limits that rise"):
        Real(1, 2, 0, "Gap")
    with pytest.raises(InputError, match="no brackets"):
        check_explorer(Slide())


def test_a_bug_in_a_drag_shows_under_the_figure_and_loses_nothing():
    class Dividing(Slide):
        def build(self):
            return Scene([graph(self.handle(), Dot(1 / self.gap))])

    explorer = Dividing()
    canvas, sent = explorer._session.canvas(), []
    canvas.send = sent.append
    drag = {"kind": "drag", "target": ["graph", "gap", 0], "to": [0, 0]}
    with pytest.raises(ZeroDivisionError):
        canvas._answer(canvas, {"id": "a", "do": [drag]}, [])
    assert "ZeroDivisionError" in sent[-1]["set"]["note"]
    assert explorer.gap == 2e-3


def test_a_blank_readout_shows_only_when_asked_for():
    class Blank(Slide):
        def build(self):
            return Scene([graph()], [Readout("g", "g", self.gap or None, fmt.short)])

    assert Blank().scene().readouts[0].text == "0.002"
    assert Blank(gap=0).values == {}
    asked = Blank(gap=0, readouts=["g"])
    assert math.isnan(asked.values["g"]) and "g = —" in repr(asked)


class Busy(Slide):
    count = Value(1, int, "A count.")
    extra_controls: ClassVar = {
        "count": Menu(
            "Count", lambda e: range(1, 4 if e.gap < 5e-3 else 6), words="{} dots".format
        ),
        "add": Menu("Add…", {1: "one", 2: "two"}),
        "export": Button("Export"),
        "read": Upload("Open", megabytes=1),
    }

    def add(self, more):
        self.count += more

    def export(self):
        self.notice(f"Wrote {write_fresh('count.txt', str(self.count)).name}.")

    def read(self, path):
        if not Path(path).read_bytes().isdigit():
            raise InputError("That is no count.")
        self.count = Path(path).read_text("ascii")

    def build(self):
        return Scene([graph(self.handle(), Dot(np.arange(self.count) + 1j))], note="A note.")


def test_menus_follow_the_state():
    explorer = Busy()
    count, add = explorer.controls["count"], explorer.controls["add"]
    explorer.gap = 6e-3
    count.label = "5 dots"
    assert explorer.count == 5
    add.label = "two"
    assert (explorer.count, add.label, count.index) == (7, "Add…", None)


def test_a_notice_lasts_until_the_next_change(tmp_path):
    explorer = Busy()
    for name in ("count.txt", "count-2.txt"):
        explorer.controls["export"].click()
        assert explorer.scene().note == f"Wrote {name}. A note."
    explorer.gap = 0
    assert explorer.scene().note == "A note."


def test_an_upload_is_kept_only_if_it_is_used(tmp_path):
    explorer = Busy()
    upload(explorer.controls["read"], "bad.txt", b"three")
    assert explorer._session.complaint == "That is no count."
    upload(explorer.controls["read"], "good.txt", b"3")
    assert explorer.count == 3
    assert [path.name for path in tmp_path.iterdir()] == ["good.txt"]


def test_the_checks_pass_a_sound_explorer_and_leave_no_file(tmp_path):
    assert check_explorer(Busy) == "No faults found in Busy."
    assert not list(tmp_path.iterdir())


def drawing(marks):
    return {"build": lambda self: Scene([graph(*marks(self))])}


@pytest.mark.parametrize(
    ("members", "fault"),
    [
        ({"idle": Switch(True, "Idle")}, "control 'idle' changes nothing"),
        ({"extra_controls": {"state": Button("Do")}}, "control 'state' changes nothing"),
        ({"handle_names": ("gap", "other")}, "but the examples show"),
        (drawing(lambda e: [e.handle("gpa")]), "not named after a parameter"),
        (drawing(lambda e: [e.handle(move=lambda _: {})]), "does not change its attribute"),
        (drawing(lambda e: [e.handle(), Dot(1e-3 / e.gap)]), r"Bad\(gap=0\) raises ZeroDivision"),
        (drawing(lambda e: [e.handle(), Label(1 + 1j, f"{e.gap or math.nan}")]), "shows nan"),
        (drawing(lambda e: [e.handle(), *[Label(8 + 8j, "word", fixed=True)] * 2]), "overlaps"),
        ({"examples": ({"gap": 0},), "arguments": lambda e: {"gap": object()}}, "Copy as code"),
        ({"examples": ({"gap": 0},), "arguments": lambda e: {}}, "opens another state"),
    ],
)
def test_the_checks_find_each_fault(members, fault):
    with pytest.raises(InputError, match=fault):
        check_explorer(type("Bad", (Slide,), members))


def test_equal_marks_are_painted_once_and_unequal_ones_never_confused():
    def layers(shift, **options):
        marks = [Curve(np.arange(9) + shift, **options), Rim([Circle(5 + shift, 2)], **options)]
        picture = lay_out(Scene([graph(*marks, Handle("x", 3 + shift, "x", move=lambda x: {}))]))
        return picture.layers[1:4], paint(picture)["layers"]

    (first, painted), (again, _) = layers(1j), layers(1j)
    assert all(a is b for a, b in zip(first, again, strict=True))
    assert not any(a is b for a, b in zip(first, layers(1j + 1e-12)[0], strict=True))
    assert layers(1j, dash="dashed")[1] != painted
