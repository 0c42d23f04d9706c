"""The controls under a figure, and what it says when Python is silent, by real keys and mouse."""

from playwright.sync_api import expect

from tools.figure_page import PATIENCE_MS, FigurePage
from tools.student import Student

SHIFTER = "from rfcourse import explore\ne = explore.phase_shifter()\ne"
ACTIVE = "jupyterapp.shell.currentWidget.content.activeCellIndex"


def opened(lab, *cells):
    notebook = lab.open(list(cells), height=1200)
    notebook.run_all()
    return notebook, FigurePage(notebook.page.locator(".rfcourse-explorer"))


def test_controls_take_the_keys_that_they_use_and_keep_what_is_typed(lab):
    notebook, figure = opened(lab, SHIFTER, "1")
    page, keys = notebook.page, notebook.page.keyboard

    def after(*presses, read):
        for key in presses:
            keys.press(key)
        notebook.settle()
        assert page.evaluate(ACTIVE) == 0
        return notebook.evaluate(read)

    for label, text, name, value in (
        ("f0 (GHz)", "2.45", "f0", 2.45e9),
        ("εr", "3,55", "eps_r", 3.55),
    ):
        box = page.get_by_title(f"{label}: type a value").and_(page.locator("input"))
        box.click()
        keys.press("Control+a")
        keys.type(text)
        assert after("Enter", read=f"e.{name}") == value
        expect(box).to_have_value(text)
    page.get_by_label("Medium").focus()
    assert after("ArrowDown", read="e.medium") == "microstrip"
    assert after("x", "s", read="[e.f0, e.eps_r]") == [2.45e9, 3.55]
    page.locator(".rfcourse-number", has_text="Shift").locator(".noUi-handle").focus()
    assert after("ArrowDown", read="e.shift_deg") == 87.5
    figure.root.get_by_role("button", name="Reset").focus()
    assert after("Enter", read="e.code()") == "explore.phase_shifter()"
    Student(notebook).save()
    assert not notebook.errors


def test_a_silent_kernel_is_called_busy_until_it_has_really_gone(lab, tmp_path):
    free = tmp_path / "free"
    hold = (
        "import os, time\ndef hold(_):\n"
        f"    while not os.path.exists({str(free)!r}): time.sleep(0.1)\n"
        "e.observe(hold, 'rho')"
    )
    notebook, figure = opened(lab, SHIFTER, hold)
    me, status = Student(notebook), figure.root.locator(".rf-status")
    figure.handle("rho").press("ArrowUp")
    me.sees(status, "Python is busy")
    free.touch()
    expect(status).to_be_empty(timeout=PATIENCE_MS)
    me.restart_kernel()
    figure.handle("rho").press("ArrowUp")
    me.sees(status, "has stopped")
