"""The live site's figures, by mouse, keys and finger."""

import json
import re
import subprocess
import sys

import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from rfcourse import explore
from tools.explorers import NAMES
from tools.figure_page import PATIENCE_MS, FigurePage
from tools.live_site import PHONE, Host

expect.set_options(timeout=PATIENCE_MS)
HEIGHTS = "[...document.querySelectorAll('.rfcourse-figure')].map(f => f.parentNode.offsetHeight)"
CLIPBOARD = {"permissions": ["clipboard-read", "clipboard-write"]}


def in_gallery(tab, name):
    """An explorer once it is live, and its frame, which holds the controls too."""
    frame = tab.page.locator(f"#explore-{name.replace('_', '-')} .rfcourse-figure")
    frame.scroll_into_view_if_needed()
    return FigurePage(frame.locator(".rfcourse-explorer")), frame


def state(figure):
    """The explorer that Copy as code gives."""
    figure.click("Copy as code")
    return eval(figure.root.locator(".rf-status code").inner_text(), {"explore": explore})


def test_every_figure_of_every_lesson_opens_in_the_page(new_tab, live_site):
    recipes = []
    for path in sorted(live_site.glob("notebooks/*.html")):
        text = path.read_text(encoding="utf-8")
        stills = json.loads(re.search('id="rfcourse-live">(.*?)</script>', text)[1])["stills"]
        assert len(stills) >= text.count("A still of") > 0
        recipes += [(still["recipe"], still["outline"]["picture"]["readouts"]) for still in stills]
    page = new_tab().open("gallery.html").page
    shown = page.evaluate(
        """async (recipes) => {
          const { python } = await import("./_static/live/python.js");
          const open = ([recipe]) => python.call("figures.open", { recipe, width: 700 });
          const opened = await Promise.all(recipes.map(open));
          return opened.map(({ picture }) => picture.readouts.length);
        }""",
        recipes,
    )
    assert shown == [len(readouts) for _, readouts in recipes]


def test_the_gallery_wakes_in_place_and_each_explorer_answers_the_mouse(new_tab, host):
    tab = new_tab().open("gallery.html")
    page = tab.page
    expect(page.locator(".rf-caption progress").first).to_be_in_viewport()
    expect(page.locator(".rf-cover img").first).to_be_visible()
    heights = page.evaluate(HEIGHTS)
    tab.figure(0)
    assert page.locator(".rfcourse-explorer").count() < len(NAMES) / 2
    for index in range(len(NAMES)):
        tab.figure(index)
    assert page.evaluate(HEIGHTS) == heights
    for name in NAMES:
        figure, _ = in_gallery(tab, name)
        before = figure.drawing()
        down = -24 if name == "analyzer" else 24  # Its last handle starts at the bottom.
        figure.drag(figure.root.locator("[data-handle]").last, -30, down)
        assert figure.drawing() != before, name
        figure.click("Reset")
        assert figure.drawing() == before, name
    results = Axe().run(page, context=".rfcourse-figure").response
    assert results["passes"]
    assert [v["id"] for v in results["violations"] if v["impact"] in ("serious", "critical")] == []


def test_controls_files_and_links(new_tab, host, tmp_path):
    tab = new_tab(**CLIPBOARD).open("gallery.html")
    page = tab.page

    figure, frame = in_gallery(tab, "smith_construction")
    slider, box = frame.get_by_role("slider", name="Z0"), frame.get_by_label("Z0 (Ω): type")
    slider.focus()
    for _ in range(5):
        page.keyboard.press("ArrowRight")
    frame.get_by_label("Admittance").check()
    figure.settle()
    moved = state(figure)
    assert (moved.z0, moved.admittance) == (50 + 5 * type(moved).z0.step, True)
    box.fill("a lot")
    box.press("Enter")
    expect(frame.locator(".rf-note")).to_contain_text("takes a number from")
    expect(box).to_have_value(f"{moved.z0:g}")
    box.fill("62.5")
    box.press("Enter")
    frame.get_by_role("button", name="Play").click()
    expect(frame.get_by_label("Step: type")).not_to_have_value("5.00")
    frame.get_by_role("button", name="Stop").click()
    figure.drag(figure.handle("load", "chart"), 30, 40)
    sent = state(figure)
    assert sent.z0 == 62.5
    figure.click("Copy link")
    expect(frame).to_contain_text("The link is copied")
    link = page.evaluate("navigator.clipboard.readText()")

    figure, frame = in_gallery(tab, "matching")
    for _ in range(2):
        frame.get_by_label("Add a part").select_option("shunt L")
        figure.settle()
    frame.get_by_role("button", name="Remove").click()
    figure.settle()
    assert [kind for kind, _ in state(figure).elements] == ["series L", "shunt C", "shunt L"]

    figure, frame = in_gallery(tab, "phase_shifter")
    with page.expect_download() as download:
        frame.locator('[data-control="export"] button').click()
    download.value.save_as(tmp_path / "mine.s4p")
    figure, frame = in_gallery(tab, "measured")
    requests = []
    tab.context.on("request", lambda request: requests.append(request.url))
    with page.expect_file_chooser() as chooser:
        frame.get_by_role("button", name="Open your own file").click()
    chooser.value.set_files(tmp_path / "mine.s4p")
    expect(frame).to_contain_text("stays on this device")
    frame.get_by_label("Show").select_option("S21")
    expect(frame.locator(".rf-readouts")).to_contain_text("S21")
    assert [url for url in requests if "/_images/" not in url] == []

    reader = new_tab()
    reader.page.goto(link)
    frame = reader.page.locator("#explore-smith-construction .rfcourse-figure")
    expect(frame.get_by_label("Z0 (Ω): type")).to_have_value("62.5")
    expect(frame).to_be_in_viewport()
    assert state(FigurePage(frame.locator(".rfcourse-explorer"))).state() == sent.state()
    reader.page.goto(link[:-9])
    expect(frame).to_contain_text("The link was not followed. It is cut short")
    reader.page.goto(link.replace("figure=", "figure=no"))
    expect(reader.page.get_by_role("alert")).to_contain_text("does not have")


def test_on_a_phone_a_finger_drags_a_handle_and_scrolls_elsewhere(new_tab):
    tab = new_tab(**PHONE, color_scheme="dark").open("notebooks/09_sliding_short.html")
    page = tab.page
    touch = tab.context.new_cdp_session(page)

    def swipe(x, y, dx, dy):
        for step in range(7):
            point = {"x": x + dx * step / 6, "y": y + dy * step / 6}
            kind = "touchMove" if step else "touchStart"
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    tab.figure(0)
    heights = page.evaluate(HEIGHTS)
    figures = [tab.figure(index) for index in range(len(heights))]
    assert page.evaluate(HEIGHTS) == heights
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
    figure = next(f for f in figures if f.handle("position").count())
    assert figure.root.evaluate("root => getComputedStyle(root).color") > "rgb(200"
    handle = figure.handle("position")
    handle.evaluate("node => node.scrollIntoView({block: 'center', behavior: 'instant'})")
    before, top = figure.drawing(), page.evaluate("scrollY")
    swipe(*figure.center(handle), 40, 20)
    figure.settle()
    assert figure.drawing() != before
    assert page.evaluate("scrollY") == top
    swipe(30, 700, 0, -200)
    page.wait_for_function(f"scrollY > {top}")


def test_when_python_cannot_load_the_stills_stay_with_a_reason(new_tab, host):
    host.withheld.append("worker.js")
    tab = new_tab().open("notebooks/04_smith_chart.html")
    still = tab.page.locator(".still:has(.rfcourse-figure)").first
    still.scroll_into_view_if_needed()
    expect(still).to_contain_text("This stays a still. Python's script did not load.")
    expect(still.get_by_role("img")).to_be_visible()
    assert tab.page.locator(".rfcourse-explorer, [data-handle], progress").count() == 0
    host.withheld.clear()
    tab.page.evaluate("dispatchEvent(new Event('online'))")
    tab.figure(0)


OWN = [
    "import numpy as np, scipy\nfrom rfcourse import explore\n"
    "from rfcourse.explore.authoring import *\nREACH = np.sqrt(0.64)\nunused = scipy.__version__",
    "class InCell(Explorer):\n"
    "    gamma = Complex(0.2, 'Load', most=REACH)\n"
    "    turns = Integer(1, -2, 3, '<b>Turns</b>')\n"
    "    def build(self):\n"
    "        marks = [Handle('gamma', self.gamma, 'load', on=Disc())]\n"
    "        return Scene([smith_chart('chart', marks)], note=f'</script>{self.turns} turns')\n"
    "e = InCell()\ne.turns = 2\ne",
    "class Heavy(InCell):\n"
    "    def build(self):\n"
    "        from scipy import special\n"
    "        return super().build()\n"
    "Heavy()",
    "explore.measured('../data/my load.s1p')",
]


@pytest.fixture
def own_site(tmp_path):
    def run(*words):
        command = [sys.executable, "-m", "rfcourse", *words]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)

    run("new", "c")
    course = tmp_path / "c"
    cells = [new_markdown_cell("# Own"), *map(new_code_cell, OWN)]
    nbformat.write(new_notebook(cells=cells), course / "notebooks/own.ipynb")
    (course / "data").mkdir()
    (course / "data/my load.s1p").write_text("# MHz S RI\n1 0.5 0\n2 0.25 0\n")
    listed = (course / "course.toml").read_text(encoding="utf-8")
    listed = re.sub(r"(?s)lessons = \[.*?\]", 'lessons = ["pads", "own"]', listed)
    (course / "course.toml").write_text(listed, encoding="utf-8")
    run("refresh", "c")
    built = run("site", "out", "--live", "--course", "c", "--solutions")
    with Host(tmp_path / "out") as host:
        yield host, built.stderr


def test_a_lecturers_own_explorers_are_live_or_say_why_not(own_site, new_tab):
    host, remarks = own_site
    assert re.fullmatch(
        r".*own.ipynb, cell 4: the figure stays a still. It needs scipy.*\n", remarks
    )
    tab = new_tab(host).open("notebooks/own.html")
    page = tab.page
    expect(tab.figure(0).root).to_contain_text("</script>2 turns")
    page.get_by_role("slider", name="<b>Turns</b>").press("Home")
    expect(tab.figure(0).root).to_contain_text("</script>-2 turns")
    expect(page.locator(".cell-3 .still")).to_contain_text("This stays a still. It needs scipy")
    expect(tab.figure(1).root).to_contain_text("my load.s1p")
    for name in ("notebooks/pads.html", "gallery.html"):
        figure = tab.open(name).figure(0)
        before = figure.drawing()
        figure.drag(figure.handle("gamma_load"), -30, 30)
        assert figure.drawing() != before


def test_the_zoom_buttons_keep_the_handle_last_held_in_its_place(new_tab):
    figure, _ = in_gallery(new_tab().open("gallery.html"), "scattering")
    first, second = (figure.handle("a", "waves", index) for index in (0, 1))

    def across():
        return [figure.center(handle)[0] for handle in (first, second)]

    figure.press(second, "ArrowUp")
    before = across()
    figure.click("Zoom in")
    assert across()[0] < before[0] - 10
    assert across()[1] == pytest.approx(before[1], abs=1)
