"""The guide's explorer in a cell of a stock JupyterLab, by real keys and mouse."""

import re

from playwright.sync_api import expect

from tools.figure_page import PATIENCE_MS, FigurePage
from tools.notebooks import ROOT
from tools.student import Student

WAIT = {"timeout": PATIENCE_MS}
GUIDE = (ROOT / "docs" / "writing-explorers.md").read_text(encoding="utf-8")
EXAMPLE = re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL)[0]


def test_it_is_dragged_copied_looked_up_and_seen_again_another_day(stock_lab):
    me = Student(stock_lab.open([EXAMPLE, "# paste", "# type"]))
    me.run_all()
    keys = me.page.keyboard
    live = FigurePage(me.cell("class Turning").locator(".rfcourse-explorer"))
    before = live.drawing()
    live.drag(live.handle("gamma_load"), 60, 40)
    assert live.drawing() != before
    live.click("Copy as code")
    code = me.page.evaluate("navigator.clipboard.readText()")
    assert code.startswith("Turning(gamma_load=")
    me.retype(me.cell("# paste"), "# paste", code)
    me.run()
    copy = FigurePage(me.cell(code).locator(".rfcourse-explorer"))
    assert copy.drawing() == live.drawing()

    me.retype(me.cell("# type"), "# type", "Turning(wavel")
    keys.press("Tab")
    me.sees(me.page.locator(".jp-Completer"), "wavelengths=")
    keys.press("Enter")
    keys.press("Shift+Tab")
    me.sees(me.page.locator(".jp-Tooltip"), "wavelengths: typing.Annotated[float, 'λ'] = 0.1")
    keys.press("Escape")
    name = me.save().relative_to(stock_lab.server.root).as_posix()

    stock_lab.restart()
    me = Student(stock_lab.visit(f"/lab/tree/{name}?reset"))
    me.sees(me.cell(code), "This figure is asleep")
    expect(me.cell(code).locator("img")).to_be_visible(**WAIT)
