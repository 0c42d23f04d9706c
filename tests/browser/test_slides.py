import sys

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from tools.harness import Lab

WORDS = "A load reflects part of the wave that comes along the line. "


def text(source, kind):
    return new_markdown_cell(source, metadata={"slideshow": {"slide_type": kind}})


def hidden(source):
    return new_code_cell(source, metadata={"jupyter": {"source_hidden": True}})


def test_rfcourse_present_shows_my_copy_as_live_slides(lab, tmp_path):
    cells = [
        text("# Predict", "slide"),
        text("Speaker only", "notes"),
        text("The answer", "fragment"),
        text("Reader only", "skip"),
        text("Drag it", "subslide"),
        hidden("import ipywidgets\ns = ipywidgets.IntSlider()\ns"),
        text("The end", "slide"),
    ]
    (tmp_path / "notebooks").mkdir()
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(
        new_notebook(cells=cells, metadata=kernel), tmp_path / "notebooks/00_start.ipynb"
    )
    command = [sys.executable, "-m", "rfcourse", "present", "0", str(tmp_path)]
    with Lab(command=command, browser=lab.browser) as own:
        notebook = own.visit("/", width=1280, height=720)
        notebook.wait_for_slides()
        page = notebook.page

        def press(key, *, shows, hides):
            page.keyboard.press(key)
            expect(page.locator(".jp-RenderedMarkdown", has_text=shows)).to_be_visible(
                timeout=60_000
            )
            expect(page.locator(".jp-RenderedMarkdown", has_text=hides)).to_be_hidden(
                timeout=60_000
            )

        press("Shift", shows="Predict", hides="The answer")
        press("Space", shows="The answer", hides="Speaker only")
        press("ArrowLeft", shows="Predict", hides="The answer")
        press("ArrowRight", shows="The answer", hides="Reader only")
        press("ArrowRight", shows="Drag it", hides="Predict")
        assert "import" not in "".join(page.locator(".rfcourse-onscreen").all_inner_texts())

        notebook.drag(page.locator(".noUi-handle"), 60, 0)
        dragged = notebook.evaluate("s.value")
        page.locator(".noUi-handle").focus()
        press("ArrowRight", shows="Drag it", hides="The end")
        notebook.settle()
        assert notebook.evaluate("s.value") > dragged > 0
        press("PageDown", shows="The end", hides="Drag it")
        page.get_by_label("Leave the slides").click()
        press("Shift", shows="Reader only", hides="no such text")
        assert not notebook.errors
        assert not (own.server.home / "settings" / "@deathbeds").exists()
        own.reset()


def test_long_slides_are_broken_and_only_a_long_cell_overflows(lab):
    wide = "$$" + "x + " * 60 + "x$$"
    cells = [text(15 * WORDS, "slide"), new_markdown_cell(15 * WORDS), text(60 * WORDS, "slide")]
    slides = list(lab.present([*cells, text(wide, "slide")]).slides())
    assert [slide.overflow[-4:] for slide in slides] == ["", "", "tall", "wide"]


def test_a_control_keeps_only_the_keys_that_it_uses(lab):
    controls = (
        "import ipywidgets as w\n"
        "menu, tick = w.Dropdown(options='abc'), w.Checkbox()\n"
        "box = w.Text(continuous_update=False)\n"
        "w.VBox([menu, tick, box, w.Button(description='Press'), w.IntSlider()])"
    )
    cells = [text("One", "slide"), text("Two", "slide"), hidden(controls)]
    notebook = lab.present([*cells, *(text(word, "slide") for word in ("Three", "Four", "Five"))])
    page = notebook.page
    menu, tick, box, button, slider = (
        page.locator(f".jp-OutputArea {selector}")
        for selector in (
            "select",
            "[type=checkbox]",
            "[type=text]",
            ".widget-button",
            ".noUi-handle",
        )
    )

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)
        page.evaluate("rfcourseSlides.idle()")
        return page.locator(".rfcourse-remote span").inner_text()[0]

    def choose():
        menu.click()
        press("Escape")

    def send():
        box.click()
        press("x", "Enter")

    assert press("Space") == "2"
    for touch, keys in (
        (choose, ["Space", "ArrowRight"]),
        (tick.click, ["Space", "ArrowRight", "ArrowDown"]),
        (button.click, ["Space", "ArrowRight"]),
        (slider.click, ["Space", "PageDown"]),
        (box.click, ["ArrowDown"]),
        (send, ["Space", "ArrowRight"]),
    ):
        for key in keys:
            touch()
            assert press(key) == "3", (touch, key)
            assert press("ArrowLeft") == "2"
    choose()
    assert press("ArrowDown") == "2"
    assert press("Tab", "Space") == "2"
    box.click()
    assert press("End", "a", "b", "ArrowLeft", "Space", "Enter") == "2"
    notebook.settle()
    # Three clicks and a Space on the check box leave it as it was.
    assert notebook.evaluate("menu.value, tick.value, box.value") == ["b", False, "xxa b"]


def test_a_slide_makes_room_for_what_comes_late(lab):
    late = hidden("import ipywidgets\nreply = ipywidgets.HTML('Vote')\nreply")
    notebook = lab.present([text(10 * WORDS, "slide"), late, text("After", "fragment")])
    end = notebook.page.get_by_text("The last line")
    for height in (400, 600):  # The first needs smaller type, the second a screen to itself.
        notebook.page.locator(".widget-html").click()
        markup = f"<div style='height: {height}px'></div><p>The last line</p>"
        notebook.execute(f"reply.value = {markup!r}")
        notebook.settle()
        expect(end).to_be_in_viewport(ratio=1, timeout=60_000)
        expect(notebook.page.locator("p", has_text="After")).to_be_hidden()
    notebook.page.keyboard.press("Space")
    expect(notebook.page.locator("p", has_text="After")).to_be_in_viewport(timeout=60_000)


def test_the_longest_line_of_code_fits_any_projector(lab):
    notebook = lab.present([text("Code", "slide"), new_code_cell("x = 1  # " + "x" * 91)])
    for width, height in ((1280, 720), (1920, 1080), (1024, 768)):
        notebook.page.set_viewport_size({"width": width, "height": height})
        assert not notebook.overflows()
