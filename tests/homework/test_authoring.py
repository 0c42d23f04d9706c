"""What an author brings of their own: explorers, pictures, benches and pins."""

import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from rfcourse.explore.authoring import Curve, Scene, fmt, plot
from rfcourse.homework import _history, _pins, _problem, draw, lint_problem, load_set, paint, start
from rfcourse.homework.__main__ import main
from rfcourse.homework._records import MIME
from rfcourse.homework.authoring import Real, problem

OWN = Path(__file__).with_name("own_explorer.py")
SCENE = Scene(
    [plot("line", [Curve([0, 1 + 1j], "load")], x=(0, 1), y=(0, 1), x_axis="x", y_axis="y")]
)


def solved(p):
    explorer = p.explorer()
    explorer.update(low=p.given.low, high=2 * p.given.low, order=p.given.order)
    return explorer


def test_an_outside_explorer_passes_lint_and_is_judged():
    assert lint_problem(load_set(OWN).find("octave"), ["s1", "s2", "s3"], lazy=False) == []
    p = start(OWN, student="s1")["octave"]
    assert p.check(p.explorer()).status == "blank"
    explorer = solved(p)
    assert p.check(explorer).status == "correct"
    explorer.high = 1.5 * explorer.low
    assert p.check(explorer).mistake == "narrow"


def test_an_outside_explorer_for_other_numbers_replaces_nothing():
    sheet = start(OWN, student="s1")
    p = sheet["octave"]
    assert p.check(solved(p))
    for other, whose in ((sheet["twin"], "another problem"), (p.another(), "practice numbers")):
        assert f"belongs to {whose}" in p.check(solved(other)).feedback
        assert "1 of 2 done" in sheet.progress()


@pytest.fixture
def notebook(tmp_path, monkeypatch):
    """The saved file of the running notebook."""
    path = tmp_path / "hw.ipynb"
    monkeypatch.setattr(_history, "notebook_path", lambda: path)
    return path


def test_a_drag_comes_back_though_no_single_step_leads_to_it(notebook):
    p = start(OWN, student="s1")["octave"]
    dragged = solved(p)
    outputs = [{"data": {MIME: p.check(dragged).record}}]
    notebook.write_text(json.dumps({"cells": [{"outputs": outputs}]}), encoding="utf-8")
    reopened = start(OWN, student="s1")["octave"].explorer()
    assert reopened.state() == pytest.approx(dragged.state())
    assert start(OWN, student="s2")["octave"].explorer().low == 1e9


def test_progress_reads_the_history_from_the_notebook_once(notebook, sheet, monkeypatch):
    notebook.write_text('{"cells": []}', encoding="utf-8")
    reads, read_saved = [], _history.read_saved
    monkeypatch.setattr(_history, "read_saved", lambda path: reads.append(path) or read_saved(path))
    sheet.progress()
    assert len(sheet) > 1 and reads == [notebook]


def built(more):
    def build(q):
        q.answer(Real(), 1)
        more(q)

    return problem("mine", "Mine")(build)


def test_a_figure_is_a_scene_an_explorer_or_a_function_that_gives_one():
    def figure(given):
        return paint(draw(built(lambda q: q.figure(given, "A line")), "s1").figure[0]())

    explorer = start(OWN)["octave"].explorer()
    assert figure(SCENE) == figure(lambda: SCENE) == figure(paint(SCENE))
    assert figure(explorer) == figure(lambda: explorer) == paint(explorer.scene()) != paint(SCENE)
    assert paint(SCENE).startswith(b"\x89PNG")
    large = draw(built(lambda q: q.figure(SCENE, "A line", width=1400)), "s1").figure[0]()
    assert paint(large) == SCENE.png(1400) != paint(SCENE)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (lambda q: q.figure("chart.png", "A chart"), "show a Scene .* not str"),
        (lambda q: q.figure(lambda: SCENE.panels[0], "A chart"), "show a Scene .* not Panel"),
        (lambda q: q.figure(lambda: None, "A chart"), "show a Scene .* not NoneType"),
        (lambda q: q.figure(SCENE, "A chart", width="wide"), "width must be a whole number"),
        (lambda q: q.picture(lambda answer: [answer]), "show a Scene .* not list"),
        (lambda q: q.explorer("Band"), "has no 'Band'.* its class, without quotes"),
        (lambda q: q.explorer(start(OWN)["twin"].explorer()), "class or name, not a Band"),
    ],
)
def test_lint_says_what_a_picture_or_an_explorer_must_be(more, message):
    [fault] = lint_problem(built(more), ["s1"])
    assert re.search(f"InputError.*{message}", fault)


def test_a_bench_names_its_instruments_when_another_is_asked_for():
    with pytest.raises(AttributeError, match=r"no 'reed'\. It has: f, read"):
        _problem.Bench({"f": 1, "read": abs}).reed()


def test_pin_works_once_tells_what_moved_and_survives_a_failed_write(tmp_path, monkeypatch, capsys):
    source = (
        "from rfcourse.homework.authoring import Real, problem\n"
        "one = problem('one', 'One')(lambda q: q.answer(Real(), q.between('x', 1, {})))"
    )
    file, pins = tmp_path / "mine.py", tmp_path / "mine.pins.json"
    file.write_text(source.format(99), encoding="utf-8")
    main(["pin", str(file)])
    first = pins.read_bytes()
    file.write_text(source.format(98), encoding="utf-8")

    def full_disk(_):
        raise OSError("No space left on device")

    with monkeypatch.context() as patch, pytest.raises(OSError):
        patch.setattr("os.fsync", full_disk)
        main(["pin", str(file)])
    assert pins.read_bytes() == first
    calls, pin = [], _pins._pin
    monkeypatch.setattr(_pins, "_pin", lambda *args: calls.append(args) or pin(*args))
    main(["pin", str(file)])
    assert "Pinned anew: mine.py/one@1 draws other numbers" in capsys.readouterr().out
    assert len(calls) == 1 and pins.read_bytes() != first


def test_fmt_offers_six_documented_functions():
    assert dir(fmt) == ["engineering", "number", "polar", "prefix", "rectangular", "short"]
    assert all(inspect.getdoc(getattr(fmt, name)) for name in dir(fmt))


VERDICTS = """
import sys
from rfcourse.homework import start
for p in start(sys.argv[1], student="s1"):
    str(p), p.hint(), p.solution(), p.check("0,5")
    parts = p._variant.parts.items()
    result = p.check(**{n: x.reference if callable(x.reference) else x.data for n, x in parts})
    assert result.status in ("correct", "recorded"), p
print("\\n", *sys.modules)
"""


@pytest.mark.parametrize("name", ["reflection", Path(__file__).with_name("sample_problems.py")])
def test_numbers_and_verdicts_need_numpy_alone(name):
    printed = subprocess.check_output([sys.executable, "-X", "utf8", "-c", VERDICTS, name])
    loaded = {module.partition(".")[0] for module in printed.decode().splitlines()[-1].split()}
    heavy = {"IPython", "ipykernel", "ipywidgets", "anywidget", "traitlets", "matplotlib"}
    heavy |= {"scipy", "skrf", "nbformat", *(name for name in loaded if "jupyter" in name)}
    assert "numpy" in loaded and not loaded & heavy
