"""Every handle of every explorer, in real JupyterLab, by mouse and by keyboard."""

import pytest

from rfcourse import explore
from tools.explorers import NAMES, handle_tour
from tools.figure_page import FigurePage

WAYS = {"ArrowRight": (24, -16), "ArrowLeft": (-24, 16), "ArrowUp": (0, -24), "ArrowDown": (0, 24)}


@pytest.fixture(scope="module")
def notebook(session_lab):
    """One page and kernel for all the explorers."""
    yield session_lab.open([""], height=1100)
    session_lab.reset()


@pytest.mark.parametrize("name", NAMES)
def test_handles_move_the_picture_and_the_value(notebook, name):
    tour = handle_tour(name)
    calls = [getattr(explore, name)(**keywords).code() for keywords, _ in tour]
    cells = [f"e{k} = {call}\ne{k}" for k, call in enumerate(calls)]
    notebook.run_instead(["from rfcourse import explore", *cells])
    for k, (_, handles) in enumerate(tour):
        figure = FigurePage(notebook.page.locator(".rfcourse-explorer").nth(k))
        assert notebook.evaluate(f"e{k}.code()") == calls[k], "showing it changed its state"
        for panel, attribute, index in handles:
            handle = figure.handle(attribute, panel, index)
            assert handle.get_attribute("aria-label")
            assert handle.get_attribute("aria-valuetext")
            for device in ("keyboard", "mouse"):
                before = figure.drawing(), notebook.evaluate(f"repr(e{k}.{attribute})")
                for key, (dx, dy) in WAYS.items():  # At the end of its track, one way is closed.
                    if device == "keyboard":
                        figure.press(handle, key)
                    else:
                        figure.drag(handle, dx, dy)
                    value = notebook.evaluate(f"repr(e{k}.{attribute})")
                    if figure.drawing() != before[0] and value != before[1]:
                        break
                else:
                    pytest.fail(f"{attribute} in {panel} ignores the {device}")
                figure.click("Reset")
    assert notebook.cell_errors() == []
    assert notebook.errors == []
