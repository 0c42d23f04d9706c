import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from tools.harness import Lab
from tools.notebooks import find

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


@pytest.mark.parametrize("path", find("notebooks"), ids=lambda path: path.stem)
def test_every_slide_of_a_lesson_fits_and_a_handle_drags(lab, path):
    notebook = lab.present(path)
    overflows, dragged = [], False
    for slide in notebook.slides():
        if slide.overflow:
            overflows.append(f"{slide.title}: {slide.overflow}")
        handles = notebook.page.locator(".rfcourse-onscreen [data-handle]:visible")
        if not dragged and handles.count():
            # A readout is computed in the kernel, so new text shows that the figure is live.
            screen = notebook.page.locator(".rfcourse-onscreen")
            before = screen.all_text_contents()
            notebook.drag(handles.first, 25, -15)
            dragged = screen.all_text_contents() != before
    assert not overflows
    assert dragged
    assert not notebook.cell_errors() + notebook.errors
