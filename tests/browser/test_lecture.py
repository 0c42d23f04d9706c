"""A lecturer's hour: `rfcourse present` on a real lesson, by keys and mouse, on two days."""

import itertools
import sys

import nbformat
from playwright.sync_api import expect

from tools.harness import Lab
from tools.notebook_page import _MEASURE_SLIDE

WAIT = {"timeout": 120_000}
STOPS = ("slide", "subslide", "fragment")
REVEALED = """async () => {
  await rfcourseSlides.idle();
  return jupyterapp.shell.currentWidget.content.widgets.flatMap((cell, k) =>
    cell.node.matches(".rfcourse-onscreen:not(.rfcourse-later)") ? [k] : []);
}"""


def kind(cell):
    return cell.metadata.get("slideshow", {}).get("slide_type")


class Lecture:
    def __init__(self, lab, path, **window):
        self.notebook = lab.visit("/", **window)
        self.notebook.wait_for_slides()
        self.page = self.notebook.page
        self.cells = nbformat.read(path, 4).cells
        self.order = [k for k, cell in enumerate(self.cells) if kind(cell) not in ("skip", "notes")]

    def revealed(self):
        return self.page.evaluate(REVEALED)

    def visible(self, selector):
        return self.page.locator(f".rfcourse-onscreen {selector}").locator("visible=true")

    def forward(self, key):
        """Press a key, which must bring on the very next cell and pass no stop beyond it."""
        last = self.revealed()[-1]
        self.page.keyboard.press(key)
        new = [k for k in self.revealed() if k > last]
        assert new, f"{key} did nothing after cell {last}"
        assert new == [k for k in self.order if k > last][: len(new)], f"{key} skipped a cell"
        assert not any(kind(self.cells[k]) in STOPS for k in new[1:]), f"{key} passed a stop"

    def go_to(self, selector):
        while not self.visible(selector).count():
            self.forward("PageDown")
        return self.visible(selector).first

    def vote(self, option):
        self.go_to(".rfcourse-ask")
        self.visible(".rfcourse-ask button").nth(option).click()
        reply = self.visible(".rfcourse-ask [role=status]")
        expect(reply).to_contain_text(("Yes.", "Not quite.")[self.is_wrong(option)], **WAIT)
        self.notebook.settle()
        self.revealed()
        expect(reply).to_be_in_viewport(ratio=1)

    def is_wrong(self, option):
        """By the lesson's own source."""
        [source] = [s for k in self.revealed() if (s := self.cells[k].source).startswith("ask(")]

        def ask(_question, options, answer):
            return answer not in (list(options)[option], "ABCDEF"[option])

        return eval(source, {"ask": ask})

    def changes(self, act):
        """Do something to the figure, and see the kernel redraw it on the same screen."""
        figure, cells = self.visible(".rfcourse-explorer[data-version]").first, self.revealed()
        version = figure.get_attribute("data-version")
        before = figure.locator(".rf-layers").inner_html()
        act()
        expect(figure).not_to_have_attribute("data-version", version, **WAIT)
        self.notebook.settle()
        assert figure.locator(".rf-layers").inner_html() != before
        assert self.revealed() == cells


def test_a_lecture_with_votes_is_given_saved_and_given_again(lab, tmp_path, monkeypatch):
    monkeypatch.setattr("tools.harness._SETTINGS", {})  # a new user has no settings
    command = [sys.executable, "-m", "rfcourse", "present", "smith-chart", str(tmp_path)]
    path = tmp_path / "notebooks" / "04_smith_chart.ipynb"
    with Lab(command=command, browser=lab.browser) as monday:
        lecture = Lecture(monday, path, width=1280, height=720)
        page, notebook = lecture.page, lecture.notebook
        assert lecture.revealed() == [0]

        slider = lecture.go_to(".noUi-handle")
        lecture.changes(lambda: notebook.drag(slider, 30, 0))
        lecture.changes(lambda: slider.press("ArrowRight"))
        lecture.forward("Space")
        lecture.vote(0)
        lecture.forward("ArrowRight")
        lecture.go_to(".noUi-handle")
        lecture.forward("ArrowRight")
        lecture.vote(1)
        lecture.forward("Space")

        box = lecture.go_to("input[type=checkbox]")
        for key in ("Space", "ArrowRight"):
            lecture.changes(box.click)
            ticked = box.is_checked()
            lecture.forward(key)
            page.keyboard.press("ArrowLeft")
            expect(box).to_be_checked(checked=ticked, **WAIT)
        handle = lecture.visible("[data-handle]").first
        lecture.changes(lambda: notebook.drag(handle, 20, -20))
        lecture.changes(lambda: page.keyboard.press("ArrowUp"))
        lecture.forward("Space")
        expect(page.locator(".Toastify__toast")).to_have_count(0)

        with page.expect_response(
            lambda reply: reply.request.method == "PUT" and ".ipynb" in reply.url
        ):
            page.keyboard.press("Control+s")
        assert not notebook.cell_errors() + notebook.errors
        saved = nbformat.read(path, 4).cells
        assert [cell.source for cell in saved] == [cell.source for cell in lecture.cells]
        assert saved != lecture.cells
        monday.reset()

    with Lab(command=command, browser=lab.browser) as tuesday:
        lecture = Lecture(tuesday, path, width=1920, height=1080)
        assert lecture.cells == saved
        assert lecture.revealed() == [0]
        lecture.vote(1)
        lecture.forward("Space")
        slider = lecture.go_to(".noUi-handle")
        lecture.changes(lambda: lecture.notebook.drag(slider, 30, 0))
        for key in itertools.cycle(("Space", "ArrowRight", "PageDown", "ArrowDown")):
            _, text, overflow = lecture.page.evaluate(_MEASURE_SLIDE)
            assert "Error displaying" not in text
            assert not overflow
            if lecture.revealed()[-1] == lecture.order[-1]:
                break
            lecture.forward(key)
        assert not lecture.notebook.cell_errors() + lecture.notebook.errors
        tuesday.reset()
