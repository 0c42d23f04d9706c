"""A student's days, by real keys and mouse, in JupyterLab and Notebook 7 as they come."""

import json
import shutil

import pytest
from playwright.sync_api import expect

from rfcourse.cli import main
from rfcourse.homework import start
from tools.figure_page import PATIENCE_MS, FigurePage
from tools.harness import NOTEBOOK_7, Lab
from tools.notebooks import ROOT
from tools.reader import Hand
from tools.student import Student

WAIT = {"timeout": PATIENCE_MS}


@pytest.fixture(params=["jupyterlab", "notebook-7"])
def home(request, session_lab):
    """A server of the student's own, and how to open a file in it."""
    command, view = (NOTEBOOK_7, "notebooks") if request.param == "notebook-7" else ((), "lab/tree")
    with Lab(stock=True, command=command, browser=session_lab.browser) as lab:
        lab.server.configure("notebook-extension/tracker", {})
        lab.student = lambda path: Student(lab.visit(f"/{view}/{path}?reset", height=1000))
        yield lab
        lab.reset()


def test_a_lesson_is_studied_over_two_days(home):
    shutil.copy(ROOT / "notebooks" / "04_smith_chart.ipynb", home.server.root)
    question, figure = "Passive loads fill the half-plane", "reactances=False"
    me = home.student("04_smith_chart.ipynb")
    me.sees(me.cell(figure), "To wake it, choose Run ▸ Run All Cells")
    me.run_all()
    vote = me.cell(question).get_by_role("button", name="A disc")
    vote.focus()
    me.page.wait_for_timeout(500)  # Jupyter may still be moving the focus after Run All.
    vote.press("Enter")
    me.sees(me.cell(question), "Yes.")

    cell = me.cell(figure)
    live = FigurePage(cell.locator(".rfcourse-explorer"))
    assert "asleep" not in cell.inner_text()
    before = live.drawing()
    live.drag(live.handle("load", "chart"), 30, 40)
    assert live.drawing() != before
    me.save()
    live.click("Copy as code")
    me.save()
    me.run()
    assert live.drawing() == before
    assert b"widget-view" in me.save().read_bytes()

    me.restart_kernel()
    for words in (question, figure):
        me.sees(me.cell(words), "is asleep")
    # Notebook 7 raises one of its own as it loads its settings.
    assert not [error for error in me.notebook.errors if "'schema'" not in error]

    home.restart()
    me = home.student("04_smith_chart.ipynb")
    me.page.wait_for_timeout(3000)  # Jupyter looks for a widget for two seconds, then complains.
    me.sees(me.cell(question), "The outside of a circle")
    expect(me.cell(question).locator("mjx-container").first).to_be_visible(**WAIT)
    me.sees(me.cell(figure), "This figure is asleep")
    for words in (figure, "smith-chart/landmarks"):
        expect(me.cell(words).locator("img")).to_be_visible(**WAIT)
    assert "Error displaying" not in me.page.locator(".jp-Notebook").text_content()
    me.run_all()
    live = FigurePage(me.cell(figure).locator(".rfcourse-explorer"))
    live.press(live.handle("load", "chart"), "ArrowDown")
    assert live.drawing() != before
    assert "asleep" not in me.page.locator(".jp-Notebook").text_content()
    slider = me.cell("step=1.15").locator(".noUi-handle")
    slider.press("ArrowDown")
    expect(me.cell("step=1.15").locator("input")).not_to_have_value("1.15", **WAIT)
    expect(slider).to_be_focused()


def drag_to_the_answer(me, student):
    """Drag the load of set 04 to where this student's admittance belongs."""
    p = start("smith-chart", student=student)["place-an-admittance"]
    live = FigurePage(me.cell(".explorer()").locator(".rfcourse-explorer"))
    width = live.root.evaluate("root => root.clientWidth")
    hand, y = Hand(p.explorer(), width), p.given.y_load * p.given.z0
    way = hand.pixel("chart", (1 - y) / (1 + y)) - hand.pixel("chart", 0)
    live.drag(live.handle("load"), round(way.real), round(way.imag))


def test_a_set_is_done_over_three_days_and_handed_in(home, tmp_path):
    root, answer = home.server.root, "p.check(load)"
    shutil.copy(ROOT / "exercises" / "04_smith_chart.ipynb", root / "set.ipynb")
    me = home.student("set.ipynb")
    me.retype(me.cell("STUDENT ="), "STUDENT =", 'STUDENT = "s1024"')
    me.run_all()
    drag_to_the_answer(me, "s1024")
    me.run()  # The focus is on the handle, so this runs the figure's own cell.
    me.retype(me.cell(answer), "load = ...", "load = e")
    me.run()
    me.sees(me.cell(answer), "Correct")
    me.run_all()
    me.sees(me.cell(answer), "Correct")
    me.sees(me.cell("sheet.progress()"), "Not saved yet")

    # The next day the file is in another folder, and was never saved with its answer.
    me.menu("Edit", "Clear Outputs of All Cells")
    me.save()
    home.restart()
    (root / "term").mkdir()
    (root / "set.ipynb").rename(root / "term" / "set.ipynb")
    me = home.student("term/set.ipynb")
    me.run_all()
    me.sees(me.cell(answer), "Correct")
    me.save()

    # The day after, it is on a computer that has never seen it.
    home.restart()
    shutil.rmtree(home.server.home / "data")
    (home.server.home / "data").mkdir()
    me = home.student("term/set.ipynb")
    me.run_all()
    me.sees(me.cell(answer), "Correct")
    saved = me.save()
    me.run(me.cell("sheet.progress()"))
    me.sees(me.cell("sheet.progress()"), "place-an-admittance: correct")
    me.sees(me.cell("sheet.progress()"), "up-the-mast: MISSING")
    (tmp_path / "in").mkdir()
    shutil.copy(saved, tmp_path / "in")
    assert main(["grade", "smith-chart", str(tmp_path / "in"), "--out", str(tmp_path / "out")]) == 0
    heading, row = (tmp_path / "out" / "marks.csv").read_text(encoding="utf-8").splitlines()
    assert dict(zip(heading.split(","), row.split(","), strict=True))["place-an-admittance"] == "1"

    me.retype(me.cell("STUDENT ="), "STUDENT =", 'STUDENT = "s1025"')
    me.run_all()
    me.sees(me.cell(answer), "Not answered yet")
    assert not me.notebook.cell_errors()


def test_a_notebook_saved_by_the_first_release_shows_stills_for_our_widgets_alone(lab):
    sample = ROOT / "tests" / "browser" / "saved_v1.json"
    (lab.server.root / "old.ipynb").write_bytes(sample.read_bytes())
    lab.server.request("contents/old.ipynb/trust", "POST")
    me = Student(lab.visit("/lab/workspaces/old/tree/old.ipynb", height=1400))
    me.sees(me.cell("IntSlider"), "Error displaying widget: model not found")
    me.sees(me.cell("ask("), "This question is asleep")
    me.sees(me.cell("explore.mobius"), "This figure is asleep")
    assert me.page.locator(".rfcourse-still img").count() == 2
    assert me.page.get_by_text("Error displaying widget").count() == 1
    outputs = [
        [
            [output["data"].keys() for output in cell["outputs"]]
            for cell in json.loads(text)["cells"]
        ]
        for text in (sample.read_bytes(), me.save().read_bytes())
    ]
    assert outputs[0] == outputs[1]
