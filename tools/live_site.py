"""Serve a built site as the plainest web host would, and read it in a browser.

with Host(folder) as host, sync_playwright() as playwright:
    tab = Tab(launch_browser(playwright), host)
    figure = tab.open("notebooks/04_smith_chart.html").figure(1)
"""

import threading
from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote, unquote, urlsplit

from playwright.sync_api import Browser, expect

from tools.figure_page import PATIENCE_MS, FigurePage

SUB_PATH = "/~ee340/spring term/"
PHONE = {
    "viewport": {"width": 390, "height": 844},
    "device_scale_factor": 2,
    "is_mobile": True,
    "has_touch": True,
}


class _Handler(SimpleHTTPRequestHandler):
    def __init__(self, host: "Host", *arguments: Any) -> None:
        self.host = host
        super().__init__(*arguments, directory=str(host.folder))

    def guess_type(self, path: Any) -> str:
        old = Path(path).suffix in (".html", ".css", ".js", ".png", ".gif", ".svg", "")
        return super().guess_type(path) if old else "application/octet-stream"

    def do_GET(self) -> None:
        path = unquote(urlsplit(self.path).path)
        name = path.removeprefix(SUB_PATH)
        if name == path or any(part in name for part in self.host.withheld):
            self.send_error(HTTPStatus.NOT_FOUND)
        else:
            self.path = f"/{quote(name)}"
            super().do_GET()

    def copyfile(self, source: Any, outputfile: Any) -> None:
        content = source.read()
        self.host.sent.append((unquote(self.path[1:]), len(content)))
        outputfile.write(content)

    def log_message(self, format: str, *arguments: Any) -> None:
        """Stay quiet."""


class _Server(ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A browser that leaves a page drops its connections, which is no fault."""


class Host:
    """Serves `folder` on loopback under a sub-path, with no compression and no header for caches.

    It knows only the oldest types of file. `sent` lists each file that it sent, with its size. A
    path that holds any text in `withheld` is not found.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.sent: list[tuple[str, int]] = []
        self.withheld: list[str] = []
        self._server = _Server(("127.0.0.1", 0), partial(_Handler, self))
        self.url = f"http://127.0.0.1:{self._server.server_port}{quote(SUB_PATH)}"

    def __enter__(self) -> Self:
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.shutdown()
        self._server.server_close()


class Tab:
    """A new reader's browser. `errors` has what a script threw, and any request to another host."""

    def __init__(self, browser: Browser, host: Host, **options: Any) -> None:
        self.host = host
        self.errors: list[str] = []
        desktop: dict[str, Any] = {"viewport": {"width": 1280, "height": 900}}
        self.context = browser.new_context(**(desktop | options))
        self.context.set_default_timeout(PATIENCE_MS)
        self.context.on("request", lambda request: self._note(request.url))
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))

    def _note(self, url: str) -> None:
        if not url.startswith((self.host.url, "blob:", "data:")):
            self.errors.append(f"a request outside the site: {url}")

    def open(self, page: str) -> Self:
        """Go to a page, by its path in the site."""
        self.page.goto(self.host.url + page)
        return self

    def figure(self, index: int = 0) -> FigurePage:
        """Scroll to one of the page's figures, and wait until it is live."""
        frame = self.page.locator(".rfcourse-figure").nth(index)
        frame.scroll_into_view_if_needed()
        root = frame.locator(".rfcourse-explorer")
        expect(root).to_be_visible(timeout=3 * PATIENCE_MS)
        return FigurePage(root)

    def close(self) -> None:
        """Close its pages and forget all that they stored."""
        self.context.close()
