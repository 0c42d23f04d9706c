"""What the live canvas promises, in real JupyterLab."""

import pytest
from playwright.sync_api import expect

from tools.figure_page import FigurePage

SMITH = "from rfcourse import explore\ne = explore.smith_construction()\ne"
WAIT = {"timeout": 60_000}


def opened(lab, *cells, **page):
    notebook = lab.open(list(cells), **page)
    notebook.run_all()
    return notebook, FigurePage(notebook.page.locator(".rfcourse-explorer").first)


def test_one_figure_through_all_its_tools(lab):
    notebook, figure = opened(lab, SMITH + ";e.load = 50;display(e);e.load = 100", "e", height=1400)
    page, chart, plane = (
        figure.page,
        figure.handle("load", "chart"),
        figure.handle("load", "impedance"),
    )
    second = FigurePage(page.locator(".rfcourse-explorer").nth(1))
    expect(figure.root).to_contain_text("100.0 + j0.0 Ω", **WAIT)

    before = figure.center(plane)
    figure.drag(chart, -30, -60)
    load = notebook.evaluate("e.load")
    assert load.imag > 10
    assert figure.center(plane)[1] < before[1] - 10
    assert second.drawing() == figure.drawing()

    figure.click("Copy as code")
    expect(figure.root.locator("code")).to_be_visible()
    code = page.evaluate("navigator.clipboard.readText()")
    assert notebook.evaluate(f"{code}.load") == load

    steps = []
    for key in ("ArrowRight", "Shift+ArrowRight"):
        x = figure.center(chart)[0]
        figure.press(chart, key)
        steps.append(figure.center(chart)[0] - x)
    assert steps == pytest.approx([8, 1], abs=0.5)

    whole = figure.drawing()
    figure.click("Zoom in")
    zoomed, (x, y) = figure.drawing(), figure.center(chart)
    page.mouse.move(x - 60, y + 60)
    page.mouse.down()
    page.mouse.move(x - 30, y + 60)
    page.mouse.up()
    figure.settle()
    assert zoomed != whole
    assert figure.center(chart)[0] == pytest.approx(x + 30, abs=1)
    figure.click("Fit")
    assert figure.drawing() == whole

    notebook.execute("e.load = 10 - 20j")
    expect(second.root).to_contain_text("10.0 − j20.0 Ω", **WAIT)
    notebook.save()
    page.reload()
    expect(figure.root).to_contain_text("10.0 − j20.0 Ω", **WAIT)
    figure.click("Reset")
    assert notebook.evaluate("e.load") == 25 + 50j


def test_a_slow_kernel_neither_holds_the_handle_back_nor_builds_a_queue(stock_lab):
    slow = (
        "import time\nseen = []\n"
        "e.observe(lambda change: (seen.append(change.new), time.sleep(0.5)), 'load')"
    )
    notebook, figure = opened(stock_lab, SMITH, slow)
    handle, mouse = figure.handle("load", "chart"), figure.page.mouse
    x, y = figure.center(handle)
    mouse.move(x + 5, y)
    mouse.down()
    mouse.move(x + 5 - 60, y + 120, steps=60)
    assert figure.center(handle) == pytest.approx((x - 60, y + 120), abs=1)
    under_way = notebook.evaluate("len(seen)")
    mouse.up()
    figure.settle()
    assert figure.center(handle) == pytest.approx((x - 60, y + 120), abs=1)
    assert notebook.evaluate("len(seen)") <= under_way + 3


def test_a_finger_drags_on_a_narrow_dark_page(lab):
    notebook, figure = opened(lab, SMITH, theme="dark", width=720, touch=True)
    assert figure.root.evaluate("root => root.scrollWidth <= root.clientWidth + 1")
    title = figure.root.locator("text").first
    assert title.evaluate("node => getComputedStyle(node).fill") == "rgb(232, 234, 240)"
    assert title.bounding_box()["height"] > 12
    x, y = figure.center(figure.handle("load", "chart"))
    screen = figure.page.context.new_cdp_session(figure.page)
    for kind, drop in (
        ("touchStart", 0),
        ("touchMove", 40),
        ("touchMove", 130),
        ("touchEnd", None),
    ):
        fingers = [] if drop is None else [{"x": x, "y": y + drop}]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    expect(figure.root).to_contain_text("Capacitive", **WAIT)
    assert notebook.evaluate("e.load").imag < 0


def test_motion_plays_without_the_kernel_and_pauses(lab):
    _, figure = opened(lab, "from rfcourse import explore\nexplore.line_waves()")
    path = figure.root.locator("[data-motion]").first
    version = figure.root.get_attribute("data-version")
    expect(path).not_to_have_attribute("d", path.get_attribute("d"), **WAIT)
    assert figure.root.get_attribute("data-version") == version
    figure.click("Pause")
    pose = path.get_attribute("d")
    figure.page.wait_for_timeout(300)
    assert path.get_attribute("d") == pose


def test_a_figure_recovers_when_anywidget_times_out(lab):
    notebook = lab.open([SMITH])
    notebook.page.evaluate(
        """() => {
          const original = AbortSignal.timeout;
          AbortSignal.timeout = () => {
            AbortSignal.timeout = original;
            window.timedOut = true;
            const controller = new AbortController();
            queueMicrotask(() => controller.abort());
            return controller.signal;
          };
        }"""
    )
    notebook.run_all()
    figure = FigurePage(notebook.page.locator(".rfcourse-explorer"))
    before = figure.drawing()
    figure.drag(figure.handle("load"), 30, 30)
    assert figure.drawing() != before
    assert notebook.page.evaluate("window.timedOut")


def test_a_slider_follows_a_handle_without_pulling_it_onto_a_notch(lab):
    code = "from rfcourse import explore\ne = explore.smith_construction(line=True, z0=70.71)\ne"
    notebook, figure = opened(lab, code)
    figure.drag(figure.handle("wavelengths"), -40, 25)
    dragged = notebook.evaluate("e.code()")
    notebook.settle()
    assert notebook.evaluate("e.code()") == dragged
    assert "z0=70.71" in dragged
    figure.page.locator(".noUi-handle").first.press("ArrowRight")
    expect(figure.root).to_have_attribute("data-settled", "true")
    notebook.settle()
    assert notebook.evaluate("e.z0") == 72
