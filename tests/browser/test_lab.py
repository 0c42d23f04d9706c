"""The harness, and the commands that start JupyterLab."""

import os
import sys

import nbformat
import pytest

from rfcourse.cli import main
from tools.harness import Lab, NoBrowserError, launch_browser


def test_the_harness_sees_values_errors_and_the_theme(lab):
    notebook = lab.open(["import ipywidgets\ns = ipywidgets.IntSlider()\ns", "1 / 0"], theme="dark")
    notebook.run_all()
    notebook.drag(notebook.page.locator(".noUi-handle"), 60, 0)
    notebook.execute("import numpy as np")
    assert notebook.evaluate("s.value") > 10
    assert notebook.evaluate("{'z': np.array([1j, np.inf])}") == {"z": [1j, float("inf")]}
    assert notebook.cell_errors() == ["cell 2: ZeroDivisionError: division by zero"]
    assert notebook.page.get_attribute("body", "data-jp-theme-light") == "false"
    assert nbformat.read(notebook.save(), 4).cells[0].outputs
    assert not notebook.errors
    notebook.page.evaluate("setTimeout(() => { throw new Error('planted') })")
    notebook.settle()
    assert "planted" in notebook.errors[0]
    lab.reset()
    assert lab.server.request("kernels") == []


def test_a_missing_browser_is_explained(monkeypatch):
    monkeypatch.setenv("RFCOURSE_BROWSER", "no-such-browser")
    with pytest.raises(NoBrowserError, match="install Chromium"):
        launch_browser(None)


def test_rfcourse_lab_opens_lesson_00_with_working_links_and_no_news(lab, monkeypatch):
    monkeypatch.setattr("tools.harness._SETTINGS", {})  # a new user has no settings
    with Lab(command=[sys.executable, "-m", "rfcourse", "lab", "work"], browser=lab.browser) as own:
        notebook = own.visit("/")
        assert notebook.path == own.server.root / "notebooks" / "00_start.ipynb"
        notebook.run_all()
        assert not notebook.cell_errors() + notebook.errors
        assert "not trusted" not in own.server.log
        assert not notebook.page.locator(".Toastify__toast").count()
        assert not list(own.server.home.glob("settings/**/notification*"))
        notebook.page.locator(".jp-RenderedMarkdown a[href*='.ipynb']").first.click()
        notebook.page.wait_for_function(
            "/(?<!00_start).ipynb$/.test(jupyterapp.shell.currentWidget?.context?.path)"
        )
        own.reset()


def test_a_courses_contents_page_opens_saved_and_its_news_leads_to_the_lesson(lab, tmp_path):
    work, listing = tmp_path / "work", 'format = 1\nname = "c"\nlessons = {}'
    words = ["lab", str(work), "--course", str(tmp_path / "course")]
    (tmp_path / "course").mkdir()
    (tmp_path / "course/course.toml").write_text(listing.format([1]), encoding="utf-8")
    assert main([*words, "--no-server"]) == 0
    (tmp_path / "course/course.toml").write_text(listing.format([1, 2]), encoding="utf-8")
    with Lab(command=[sys.executable, "-m", "rfcourse", *words], browser=lab.browser) as own:
        notebook = own.visit("/")
        notebook.settle()
        assert not notebook.page.evaluate("jupyterapp.shell.currentWidget.model.dirty")
        notebook.run_all()
        notebook.save()
        notebook.page.locator(".jp-RenderedMarkdown blockquote a").click()
        notebook.page.wait_for_function(
            "jupyterapp.shell.currentWidget?.context?.path === 'notebooks/02_reflection.ipynb'"
        )
        own.reset()
    assert main([*words, "--no-server"]) == 0
    assert not list(work.glob("contents.*.ipynb"))


@pytest.mark.skipif(sys.platform == "win32", reason="the command typed is for a POSIX shell")
def test_the_terminal_finds_the_command_with_no_environment_activated(lab, monkeypatch):
    monkeypatch.setenv("PATH", os.defpath)
    with Lab(command=[sys.executable, "-m", "rfcourse", "lab", "work"], browser=lab.browser) as own:
        notebook = own.visit("/")
        notebook.command("terminal:create-new", {"cwd": "exercises"})
        page = notebook.page
        page.wait_for_function(
            "jupyterapp.shell.currentWidget.content.session?.connectionStatus === 'connected'"
        )
        page.locator(".xterm-screen").click()
        page.keyboard.type("rfcourse verify 01_waves.ipynb > a 2>&1; mv a ../said.txt\n")
        page.wait_for_function(
            "window.said || void jupyterapp.serviceManager.contents.get('said.txt')"
            ".then(file => { window.said = file.content; }, () => {})",
            polling=200,
        )
        assert "No answers are saved" in page.evaluate("said")
        own.reset()
