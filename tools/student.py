"""What a student does in a notebook page, by the real mouse and keys alone."""

from pathlib import Path

from playwright.sync_api import Locator, expect

from tools.figure_page import PATIENCE_MS
from tools.notebook_page import NotebookPage


class Student:
    """Works in JupyterLab and in Notebook 7 alike."""

    def __init__(self, notebook: NotebookPage) -> None:
        self.notebook, self.page = notebook, notebook.page

    def cell(self, words: str) -> Locator:
        """Scroll to the first cell whose source holds `words`, and return it."""
        index = self.page.evaluate(
            """async words => {
              const notebook = jupyterapp.shell.currentWidget.content;
              const has = cell => cell.model.sharedModel.getSource().includes(words);
              const index = notebook.widgets.findIndex(has);
              await notebook.scrollToItem(index, "center");
              return index;
            }""",
            words,
        )
        assert index >= 0, f"no cell holds {words!r}"
        return self.page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]:visible')

    def sees(self, place: Locator, words: str) -> None:
        """Wait until `words` show there."""
        expect(place).to_contain_text(words, timeout=PATIENCE_MS, use_inner_text=True)

    def retype(self, cell: Locator, line: str, text: str) -> None:
        """Replace the line of code that holds `line`."""
        cell.locator(".cm-line", has_text=line).first.click()
        self.page.keyboard.press("Home")
        self.page.keyboard.press("Shift+End")
        self.page.keyboard.insert_text(text)

    def run(self, cell: Locator | None = None) -> None:
        """Click into a cell, or leave the focus where it is, and press Shift+Enter."""
        if cell:
            cell.locator(".cm-line").first.click()
        self.page.keyboard.press("Shift+Enter")
        self.notebook.settle()

    def menu(self, title: str, item: str) -> None:
        """Choose from the menu bar."""
        self.page.locator(".lm-MenuBar-item", has_text=title).first.click()
        self.page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()

    def run_all(self) -> None:
        """Run ▸ Run All Cells."""
        self.menu("Run", "Run All Cells")
        self.notebook.settle()

    def restart_kernel(self) -> None:
        """Kernel ▸ Restart Kernel."""
        self.notebook.execute("before_the_restart = 1")
        self.menu("Kernel", "Restart Kernel…")
        with self.page.expect_response("**/restart*"):
            self.page.locator(".jp-Dialog .jp-mod-accept").click()
        self.notebook.wait_for_kernel()
        assert not self.notebook.evaluate("'before_the_restart' in dir()")

    def save(self) -> Path:
        """Press Ctrl+S wherever the focus is, and wait until the file is written."""
        with self.page.expect_response(
            lambda reply: reply.request.method == "PUT" and "/api/contents/" in reply.url
        ):
            self.page.keyboard.press("Control+s")
        return self.notebook.path
