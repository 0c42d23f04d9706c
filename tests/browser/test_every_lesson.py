"""Every lesson as live slides, one after another in the same page and kernel."""

import pytest
from nbformat.v4 import new_markdown_cell

from tools.notebooks import find


@pytest.fixture(scope="module")
def notebook(session_lab):
    yield session_lab.present([new_markdown_cell("No lesson yet")])
    session_lab.reset()


@pytest.mark.parametrize("path", find("notebooks"), ids=lambda path: path.stem)
def test_every_slide_of_a_lesson_fits_and_a_handle_drags(notebook, path):
    notebook.present_instead(path)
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
