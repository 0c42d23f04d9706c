"""What keeps a drag smooth, counted and never timed. `python -m benchmarks` has the rates."""

import pytest
from playwright.sync_api import expect

from tools.figure_page import PATIENCE_MS, FigurePage

MOVES = 30
WATCH = """root => {
  const layers = root.querySelector(".rf-layers");
  const grid = [...layers.querySelectorAll(":scope > g > g")]
    .sort((a, b) => b.innerHTML.length - a.innerHTML.length)[0];
  window.seen = { grid: 0, set: 0, made: 0, apart: 0, busy: 0 };
  seen.under = !grid.matches(".rf-foreground *");
  const watch = (node, note) => new MutationObserver((records) => records.forEach(note))
    .observe(node, { subtree: true, childList: true, attributes: true, characterData: true });
  watch(layers, ({ target, type }) => {
    seen[grid.contains(target) ? "grid" : type === "childList" ? "made" : "set"]++;
    seen.apart += root.style.contain.includes("size");
  });
  jupyterapp.shell.currentWidget.sessionContext.statusChanged
    .connect((_, status) => { seen.busy += status === "busy"; });
}"""
SMITH = "from rfcourse import explore\ne = explore.smith_construction(line=True)\ne"


def opened(lab):
    notebook = lab.open([SMITH])
    notebook.run_all()
    return notebook, FigurePage(notebook.page.locator(".rfcourse-explorer"))


def hold_and_move(figure, handle):
    x, y = figure.center(handle)
    figure.page.mouse.move(x, y)
    figure.page.mouse.down()
    for step in range(1, MOVES + 1):
        figure.page.mouse.move(x - step, y + step / 2)
        figure.settle()


def test_a_drag_leaves_the_grid_the_notebook_and_its_indicators_alone(lab):
    notebook, figure = opened(lab)
    figure.root.evaluate(WATCH)
    hold_and_move(figure, figure.handle("load", "chart"))
    figure.page.mouse.up()
    figure.settle()
    seen = figure.page.evaluate("seen")
    assert (seen["grid"], seen["under"], seen["busy"]) == (0, True, 0)
    assert seen["set"] > 5 * max(seen["made"], MOVES)
    assert seen["apart"]
    expect(figure.root).to_have_css("contain", "none", timeout=PATIENCE_MS)

    notebook.run_all()
    assert figure.page.evaluate("seen.busy")


def test_patched_nodes_are_those_that_a_new_view_makes_and_controls_catch_up(lab):
    notebook, figure = opened(lab)
    box = figure.page.locator(".rfcourse-number:has-text('Length') input[type=text]")
    before = box.input_value()
    hold_and_move(figure, figure.handle("wavelengths"))
    expect(box).not_to_have_value(before, timeout=PATIENCE_MS)
    figure.page.mouse.up()
    figure.settle()
    notebook.settle()
    assert float(box.input_value()) == pytest.approx(notebook.evaluate("e.wavelengths"), abs=1e-3)

    patched = figure.drawing(), figure.root.locator(".rf-readouts").inner_html()
    figure.page.evaluate(
        """async () => {
          jupyterapp.shell.currentWidget.content.activeCellIndex = 0;
          await jupyterapp.commands.execute("notebook:duplicate-below");
        }"""
    )
    copy = FigurePage(figure.page.locator(".rfcourse-explorer").nth(1))
    assert (copy.drawing(), copy.root.locator(".rf-readouts").inner_html()) == patched
