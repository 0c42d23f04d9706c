"""A real JupyterHub on loopback, with the example configuration, for tests and benchmarks.

Only the ports, the course, the login and the spawner differ from it: it needs no system accounts.
"""

import os
import secrets
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Self

import psutil
from playwright.sync_api import Browser

from tools.harness import disable_extras
from tools.notebook_page import NotebookPage
from tools.notebooks import ROOT

_CONFIG = """\
load_subconfig({example!r})
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[1]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.JupyterHub.authenticator_class = "dummy"
c.DummyAuthenticator.password = {password!r}
c.Authenticator.allow_all = False
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r}
c.Spawner.environment |= {{"JUPYTER_CONFIG_PATH": {config!r}, "RFCOURSE_COURSE": {course!r}}}
c.Spawner.args += ["--allow-root", "--LabApp.expose_app_in_browser=True", "--LabApp.news_url=None"]
"""


def publish(folder: Path) -> str:
    """Make `folder` a git repository with one commit, and return its address."""
    identity = ["-c", "user.name=instructor", "-c", "user.email=instructor@example.edu"]
    for words in (["init", "-b", "main"], ["add", "."], [*identity, "commit", "-m", "Release"]):
        subprocess.run(["git", *words], cwd=folder, check=True, capture_output=True)
    return folder.as_uri()


def _free_ports(count: int) -> list[int]:
    with ExitStack() as stack:
        sockets = [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)
        ]
        return [each.getsockname()[1] for each in sockets]


class Hub:
    """A hub in the empty folder `home`, as a context manager. Its users are the example's.

    It serves the published copy in `course`, or else the stock course.
    """

    def __init__(self, home: Path, browser: Browser, course: Path | None = None) -> None:
        self.home, self.course, self._browser = home, course, browser
        self._password = secrets.token_hex(16)
        ports = _free_ports(3)
        self.url = f"http://127.0.0.1:{ports[0]}"
        disable_extras(home / "config", keep=["nbgitpuller"])
        settings = _CONFIG.format(
            example=str(ROOT / "examples" / "jupyterhub_config.py"),
            ports=ports,
            password=self._password,
            homes=str(home / "{username}"),
            config=str(home / "config"),
            course=str(course or ""),
        )
        (home / "hub_config.py").write_text(settings, encoding="utf-8")
        self._pages = ExitStack()
        with (home / "log.txt").open("wb") as log:
            self.process = psutil.Popen(
                [sys.executable, "-m", "jupyterhub", "-f", "hub_config.py"],
                cwd=home,
                env={k: v for k, v in os.environ.items() if not k.lower().endswith("_proxy")},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )

    @property
    def log(self) -> str:
        """What the hub and the students' servers have printed."""
        return (self.home / "log.txt").read_text(encoding="utf-8", errors="replace")

    def __enter__(self) -> Self:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + 180
        while self.process.poll() is None and time.monotonic() < deadline:
            if "JupyterHub is now running" in self.log:
                with suppress(OSError), direct.open(f"{self.url}/hub/health", timeout=30):
                    return self
            time.sleep(0.2)
        self.__exit__()
        raise RuntimeError(f"JupyterHub did not start:\n{self.log}")

    def __exit__(self, *_: object) -> None:
        family = [self.process]
        try:
            with suppress(psutil.Error):
                family += self.process.children(recursive=True)
            self._pages.close()
        finally:
            for member in family:
                with suppress(psutil.Error):
                    member.kill()
            self.process.wait()

    def log_in(self, link: str, user: str) -> NotebookPage:
        """Follow `link` in a new browser session, and log in as `user` when asked."""
        context = self._pages.enter_context(self._browser.new_context())
        context.set_default_timeout(180_000)
        page = context.new_page()
        page.goto(link)
        page.fill("#username_input", user)
        page.fill("#password_input", self._password)
        page.click("#login_submit")
        return NotebookPage(page, self.home / user.lower())

    def open(self, link: str, user: str) -> NotebookPage:
        """Log in, and wait for the notebook that `link` leads to."""
        notebook = self.log_in(link, user)
        notebook.page.wait_for_url("**/user/*/lab**")
        notebook.wait_for_kernel()
        return notebook

    def stop_server(self, notebook: NotebookPage) -> None:
        """Leave the `notebook`, and stop its student's server from the hub's control panel."""
        page = notebook.page
        page.goto(f"{self.url}/hub/home")
        page.click("#stop")
        page.locator("#stop").wait_for(state="hidden")
        page.context.close()
