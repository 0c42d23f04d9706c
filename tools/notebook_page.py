"""One notebook, open in the browser that tools.harness started."""

import ast
import json
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from playwright.sync_api import ConsoleMessage, Locator, Page

from tools.clean_slate import clean_slate

_PANEL = "window.jupyterapp?.shell.currentWidget"
_EVALUATE = f"""async expression => {{
  const request = {{code: "", silent: true, user_expressions: {{value: expression}}}};
  const reply = await {_PANEL}.sessionContext.session.kernel.requestExecute(request).done;
  return reply.content.user_expressions.value;
}}"""
# numpy values become plain Python, and what JSON cannot hold becomes its repr.
_AS_JSON = """__import__("json").dumps(({}), default=lambda v:
    {{"__complex__": [v.real, v.imag]}} if isinstance(v, complex)
    else v.tolist() if hasattr(v, "tolist") else dict(v) if hasattr(v, "items") else repr(v))"""

_MEASURE_SLIDE = """() => {
  const cells = [...document.querySelectorAll(".rfcourse-onscreen")];
  const over = [], text = cells.map(cell => cell.innerText).join("\\n").trim();
  const below = Math.max(...cells.map(cell => cell.getBoundingClientRect().bottom)) - innerHeight;
  if (below > 0) over.push(`${Math.ceil(below)} px too tall`);
  const boxes = ".jp-RenderedMarkdown, .jp-OutputArea-output, mjx-container[display], .cm-scroller";
  const parts = cells.flatMap(cell => [cell, ...cell.querySelectorAll(boxes)]);
  const beyond = Math.max(...parts.map(part => Math.max(
    part.scrollWidth - part.clientWidth, part.getBoundingClientRect().right - innerWidth)));
  if (beyond > 4) over.push(`${Math.ceil(beyond)} px too wide`);
  return [text.split("\\n")[0].slice(0, 60), text, over.join(", ")];
}"""


def as_notebook(source: Path | Sequence[Any]) -> nbformat.NotebookNode:
    """Read a notebook file, or make a notebook of code strings or nbformat cells."""
    if isinstance(source, Path):
        notebook = nbformat.read(source, 4)
    else:
        cells = [nbformat.v4.new_code_cell(c) if isinstance(c, str) else c for c in source]
        notebook = nbformat.v4.new_notebook(cells=cells)
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    return notebook


class Slide(NamedTuple):
    """One screen of a deck. `overflow` says how far it sticks out, and is empty when it fits."""

    title: str
    text: str
    overflow: str


class NotebookPage:
    """`page` is Playwright's page; `errors` collects its uncaught and logged errors."""

    def __init__(self, page: Page, root: Path) -> None:
        self.page = page
        self.errors: list[str] = []
        self._root = root
        page.on("pageerror", lambda error: self._note(error.stack or error.message))
        page.on("console", self._on_console)

    def _on_console(self, message: ConsoleMessage) -> None:
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            self._note(message.text)

    def _note(self, error: str) -> None:
        # On a busy machine anywidget may time out; the canvas then has itself replaced.
        if "[anywidget] Failed to initialize model" not in error:
            self.errors.append(error)

    @property
    def path(self) -> Path:
        """The notebook's file."""
        return self._root / self.page.evaluate(f"{_PANEL}.context.path")

    def command(self, name: str, arguments: dict[str, Any] | None = None) -> None:
        """Run a JupyterLab command and wait for it."""
        script = "async ([name, args]) => { await jupyterapp.commands.execute(name, args); }"
        self.page.evaluate(script, [name, arguments or {}])

    def wait_for_kernel(self) -> None:
        """Wait until the notebook shows and its kernel is connected."""
        kernel = f"{_PANEL}?.sessionContext?.session?.kernel"
        self.page.wait_for_function(f"{kernel}?.connectionStatus === 'connected'", polling=100)
        self.page.evaluate(f"async () => {{ await jupyterapp.restored; await {kernel}.info; }}")
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def close_side_panels(self) -> None:
        """Give the notebook the window's width."""
        self.page.evaluate("jupyterapp.shell.collapseLeft(); jupyterapp.shell.collapseRight()")

    def run_all(self) -> None:
        """Run every cell, and wait until the outputs are drawn."""
        self.command("notebook:run-all-cells")
        self.settle()

    def run_instead(self, source: Path | Sequence[Any]) -> None:
        """Put another notebook in this page and kernel, which saves starting both, and run it."""
        self.errors.clear()
        load = f"notebook => {_PANEL}.model.fromJSON(notebook)"
        self.page.evaluate(load, as_notebook([""]))
        self.execute(clean_slate(tempfile.mkdtemp(dir=self._root)))
        self.page.evaluate(load, as_notebook(source))
        self.run_all()

    def present_instead(self, source: Path | Sequence[Any]) -> None:
        """Do as `run_instead` in a page that shows slides, and show the new ones."""
        self.page.evaluate("rfcourseSlides.idle()")
        self.command("deck:stop")
        self.run_instead(source)
        self.page.evaluate(f"{_PANEL}.content.deselectAll()")
        self.command("deck:start")

    def settle(self) -> None:
        """Wait until the kernel has answered and the notebook has stopped changing its markup."""
        before = None
        for _ in range(40):
            self.evaluate("0")
            self.page.wait_for_timeout(150)
            now = self.page.evaluate(
                f"""() => {{ const node = {_PANEL}.node;
                  return node.textContent.includes("Loading widget...")
                    || node.querySelector('[data-settled="false"]')
                    ? null : node.querySelectorAll("*").length; }}"""
            )
            if now is not None and now == before:
                return
            before = now

    def evaluate(self, expression: str) -> Any:
        """The value of a Python expression in the notebook's kernel.

        Complex numbers stay complex, arrays and tuples become lists, other objects their repr.
        """
        reply = self.page.evaluate(_EVALUATE, _AS_JSON.format(expression))
        if reply["status"] != "ok":
            raise RuntimeError(f"{expression}: {reply['ename']}: {reply['evalue']}")
        return json.loads(
            ast.literal_eval(reply["data"]["text/plain"]),
            object_hook=lambda d: complex(*d["__complex__"]) if "__complex__" in d else d,
        )

    def execute(self, code: str) -> None:
        """Run Python statements in the notebook's kernel, outside any cell."""
        self.evaluate(f"exec({code!r}, globals())")

    def drag(self, target: Locator, dx: float, dy: float, *, steps: int = 8) -> None:
        """Drag an element from its middle by (dx, dy) pixels, and wait for the picture."""
        target.scroll_into_view_if_needed()
        box = target.bounding_box()
        if box is None:
            raise RuntimeError(f"{target} is not visible")
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=steps)
        self.page.mouse.up()
        self.settle()

    def cell_errors(self) -> list[str]:
        """Exceptions and stderr in the cells' outputs."""
        found = []
        for number, cell in enumerate(self.page.evaluate(f"{_PANEL}.model.toJSON().cells"), 1):
            for output in cell.get("outputs", []):
                if output["output_type"] == "error":
                    found.append(f"cell {number}: {output['ename']}: {output['evalue']}")
                elif output.get("name") == "stderr":
                    found.append(f"cell {number}: stderr: {''.join(output['text'])}")
        return found

    def save(self) -> Path:
        """Save the notebook and return its file."""
        self.page.evaluate(f"async () => {{ await {_PANEL}.context.save(); }}")
        return self.path

    def wait_for_slides(self) -> None:
        """Wait until the lesson has run and its first slide shows."""
        self.page.wait_for_function("window.rfcourseSlides?.ready", polling=100)
        self.settle()

    def slides(self) -> Iterator[Slide]:
        """Step through the deck from its start, stopping at each screen once all of it shows."""
        self.page.evaluate("rfcourseSlides.first()")
        while True:
            if not self.page.locator(".rfcourse-later").count():
                yield Slide(*self.page.evaluate(_MEASURE_SLIDE))
            if not self.page.evaluate("rfcourseSlides.next()"):
                return

    def overflows(self) -> list[str]:
        """The screens of the deck that do not fit the window."""
        slides = enumerate(self.slides(), 1)
        return [f"slide {n} ({s.title}): {s.overflow}" for n, s in slides if s.overflow]
