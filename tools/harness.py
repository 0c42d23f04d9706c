"""Drive a real JupyterLab in Chromium, for the browser tests and the benchmarks.

    with Lab() as lab:
        notebook = lab.open(["from rfcourse import explore", "e = explore.mobius()\\ne"])
        notebook.run_all()
        notebook.drag(notebook.page.locator("[data-handle]").first, 40, 0)
        print(notebook.evaluate("e.values"), notebook.errors)

The browser is the one named by RFCOURSE_BROWSER, else Chromium or Chrome on PATH, else the one
that `playwright install chromium` fetched.
"""

import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote

import nbformat
from playwright.sync_api import Browser, Playwright, sync_playwright

from rfcourse._lab._present import slides_html
from rfcourse._lab._server import NO_DELAY
from tools.notebook_page import NotebookPage, as_notebook

_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_SETTINGS: dict[str, dict[str, Any]] = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
    "notebook-extension/tracker": {"windowingMode": "none", "scrollPastEnd": False},
}
# What the classroom tests install, and a student's JupyterLab does not have.
_EXTRA_IN_PAGE = ("@jupyter/nbgrader", "@jupyter-notebook/lab-extension")
_EXTRA_IN_SERVER = (
    "nbgitpuller",
    "notebook",
    "nbgrader.server_extensions.assignment_list",
    "nbgrader.server_extensions.course_list",
    "nbgrader.server_extensions.formgrader",
    "nbgrader.server_extensions.validate_assignment",
)

NOTEBOOK_7 = (sys.executable, "-m", "notebook", "work", "--allow-root")


def disable_extras(config: Path, *, keep: Sequence[str] = ()) -> None:
    """Write settings into the folder `config` that turn those extensions off, but for `keep`."""
    server = {name: False for name in (*_EXTRA_IN_SERVER, "jupyter_lsp") if name not in keep}
    for name, values in {
        "labconfig/page_config.json": {"disabledExtensions": dict.fromkeys(_EXTRA_IN_PAGE, True)},
        "jupyter_server_config.json": {"ServerApp": {"jpserver_extensions": server}},
    }.items():
        (config / name).parent.mkdir(parents=True, exist_ok=True)
        (config / name).write_text(json.dumps(values), encoding="utf-8")


class NoBrowserError(RuntimeError):
    """No Chromium could be found."""


def launch_browser(playwright: Playwright) -> Browser:
    """Start a headless Chromium, or raise NoBrowserError saying how to get one."""
    setting = os.environ.get("RFCOURSE_BROWSER")
    names = [setting] if setting else [*_BROWSERS, playwright.chromium.executable_path]
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        raise NoBrowserError(
            "no browser found: install Chromium, run `python -m playwright install chromium`, "
            "or set RFCOURSE_BROWSER to the path of Chrome or Edge"
        )
    return playwright.chromium.launch(executable_path=found, args=["--disable-gpu"])


class Server:
    """A JupyterLab on loopback that reads and writes none of the user's settings.

    `home` is an empty folder for it, and `root` the folder that it serves. `command` replaces
    `python -m jupyterlab ROOT`, and `stock` leaves Nagle's algorithm on. With `NOTEBOOK_7` for
    its command it is Jupyter Notebook.
    """

    def __init__(self, home: Path, *, stock: bool = False, command: Sequence[str] = ()) -> None:
        self.home = home
        self.root = home / "work"
        self.root.mkdir(parents=True, exist_ok=True)
        self.token = secrets.token_hex(16)
        for name, values in _SETTINGS.items():
            self.configure(name, values)
        disable_extras(home / "config", keep=["notebook"] if command == NOTEBOOK_7 else [])
        self._environment = os.environ | {
            "JUPYTER_CONFIG_PATH": str(home / "config"),  # ahead of the environment's own
            "JUPYTER_CONFIG_DIR": str(home / "config"),
            "JUPYTER_DATA_DIR": str(home / "data"),
            "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
            "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
            "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
            "IPYTHONDIR": str(home / "ipython"),
            "JUPYTER_TOKEN": self.token,
        }
        plain = [sys.executable, "-m", "jupyterlab", str(self.root), "--allow-root"]
        flags = [
            "--no-browser",
            "--ip=127.0.0.1",
            "--port=0",
            "--expose-app-in-browser",
            "--LabApp.news_url=None",
            "--LabApp.extension_manager=readonly",
        ]
        self._command = [*(command or (plain if stock else [*plain, NO_DELAY])), *flags]
        self.start()

    def start(self) -> None:
        """Start the process: at first, or on the same folders after `stop`."""
        for stale in (self.home / "runtime").glob("jpserver-*.json"):
            stale.unlink()
        with (self.home / "log.txt").open("ab") as log:
            self._process = subprocess.Popen(
                self._command,
                env=self._environment,
                cwd=self.home,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        self.url = ""

    @property
    def log(self) -> str:
        """What the server has printed."""
        return (self.home / "log.txt").read_text(encoding="utf-8", errors="replace")

    def configure(self, plugin: str, values: dict[str, Any]) -> None:
        """Set one of JupyterLab's settings for the pages opened from now on."""
        path = self.home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values), encoding="utf-8")

    def wait(self) -> None:
        """Wait until the server answers."""
        deadline = time.monotonic() + 180
        while self._process.poll() is None and time.monotonic() < deadline:
            try:
                info = next((self.home / "runtime").glob("jpserver-*.json"))
                self.url = f"http://127.0.0.1:{json.loads(info.read_bytes())['port']}"
                self.request("status")
            except (StopIteration, OSError, ValueError):
                time.sleep(0.1)
            else:
                return
        raise RuntimeError(f"JupyterLab did not start:\n{self.log}")

    def request(self, path: str, method: str = "GET") -> Any:
        """Call the server's REST interface, as in `request("kernels")`."""
        headers = {"Authorization": f"token {self.token}"}
        request = urllib.request.Request(f"{self.url}/api/{path}", headers=headers, method=method)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(request, timeout=60) as reply:
            return json.loads(reply.read() or "null")

    def stop(self) -> None:
        """Stop the server and its kernels."""
        self._process.terminate()
        try:
            self._process.wait(30)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()


class Lab:
    """A server and a browser, as a context manager. `stock` and `command` are the Server's.

    Playwright starts once in a thread, so give a second Lab the `browser` of the first.
    """

    def __init__(
        self, *, stock: bool = False, command: Sequence[str] = (), browser: Browser | None = None
    ) -> None:
        self._pages: list[NotebookPage] = []
        self._count = 0
        with ExitStack() as stack:
            home = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
            self.server = Server(Path(home), stock=stock, command=command)
            stack.callback(self.server.stop)
            if browser is None:
                browser = launch_browser(stack.enter_context(sync_playwright()))
                stack.callback(browser.close)
            self.browser = browser
            self.server.wait()
            self._stack = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def open(
        self,
        source: Path | Sequence[Any],
        *,
        theme: str = "light",
        width: int = 1280,
        height: int = 900,
        touch: bool = False,
    ) -> NotebookPage:
        """Open a copy of a notebook file, or a new notebook of code strings or nbformat cells."""
        self._count += 1
        name = source.name if isinstance(source, Path) else "notebook.ipynb"
        path = self.server.root / str(self._count) / name
        path.parent.mkdir()
        nbformat.write(as_notebook(source), path)
        address = f"/lab/workspaces/w{self._count}/tree/{self._count}/{quote(name)}"
        notebook_page = self.visit(address, theme=theme, width=width, height=height, touch=touch)
        notebook_page.close_side_panels()
        return notebook_page

    def present(self, source: Path | Sequence[Any], *, theme: str = "light") -> NotebookPage:
        """Open a notebook as `open` does, and show it at 1280×720 as `rfcourse present` does."""
        notebook_page = self.open(source, theme=theme, width=1280, height=720)
        notebook_page.page.evaluate(
            "html => document.body.append(document.createRange().createContextualFragment(html))",
            slides_html(),
        )
        notebook_page.wait_for_slides()
        return notebook_page

    def visit(
        self,
        address: str,
        *,
        theme: str = "light",
        width: int = 1280,
        height: int = 900,
        touch: bool = False,
    ) -> NotebookPage:
        """Go to an address that shows a notebook, and wait for its kernel."""
        self.server.configure("apputils-extension/themes", {"theme": f"JupyterLab {theme.title()}"})
        shutil.rmtree(self.server.home / "settings" / "@deathbeds", ignore_errors=True)  # deck mode
        context = self.browser.new_context(
            viewport={"width": width, "height": height},
            has_touch=touch,
            permissions=["clipboard-read", "clipboard-write"],
        )
        context.set_default_timeout(120_000)
        notebook_page = NotebookPage(context.new_page(), self.server.root)
        self._pages.append(notebook_page)
        joint = "&" if "?" in address else "?"
        notebook_page.page.goto(f"{self.server.url}{address}{joint}token={self.server.token}")
        notebook_page.wait_for_kernel()
        return notebook_page

    def restart(self) -> None:
        """Begin another day: close every page, stop the server, and start a new one."""
        self.reset()
        self.server.stop()
        self.server.start()
        self.server.wait()

    def reset(self) -> None:
        """Close every page and shut down every kernel."""
        while self._pages:
            self._pages.pop().page.context.close()
        for session in self.server.request("sessions"):
            self.server.request(f"sessions/{session['id']}", "DELETE")
