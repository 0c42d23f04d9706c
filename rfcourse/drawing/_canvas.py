"""The widget that shows a picture in the browser, and answers its requests.

`_feed.py` describes the messages. Both sides patch their copy of the `picture` trait in place, so a
view opened later, or a reloaded page, starts from the present picture though the trait is never
sent again.

If a busy page takes over two seconds to load a widget's script, anywidget drops every message to
that widget from then on. The view can still send, so it reports `{"no_reply_yet": true}` until it
hears something, and a canvas that has long since answered it asks to be replaced.
"""

import time
from collections.abc import Callable
from importlib.resources import files
from threading import RLock
from typing import Any

import anywidget
import traitlets

from ._feed import Description, Feed
from ._svg import palette_css

_HERE = files(__package__)
_DELIVERY_SECONDS = 2.0


class Canvas(anywidget.AnyWidget):
    """Shows what `describe()` returns, and passes the reader's actions to `act`."""

    _esm = (_HERE / "canvas.js").read_text(encoding="utf-8")
    _css = palette_css() + (_HERE / "canvas.css").read_text(encoding="utf-8")

    picture = traitlets.Dict().tag(sync=True)

    def __init__(
        self,
        describe: Callable[[], Description],
        act: Callable[[Description], None],
        replace: Callable[[], None],
        lock: RLock,
    ) -> None:
        feed = Feed(describe, act)
        super().__init__(picture=feed.picture)
        self._feed, self._replace, self._lock = feed, replace, lock
        self._answering = False
        self._then: Callable[[], None] | None = None
        self._last_answer: float | None = None
        self.on_msg(self._answer)

    def redraw(self, then: Callable[[], None]) -> None:
        """Bring every view up to date, and `then` what can wait until the picture has gone."""
        with self._lock:
            if self._answering:
                self._then = then
            else:
                self.send(self._feed.advance())
                then()

    def _answer(self, _widget: Any, request: Description, _buffers: Any) -> None:
        # JupyterLab may deliver this on another thread than the one that runs the cells.
        with self._lock:
            if request.get("no_reply_yet"):
                if self._last_answer and time.monotonic() - self._last_answer > _DELIVERY_SECONDS:
                    self._last_answer = None
                    self._replace()
                return
            self._answering = True
            try:
                self._feed.answer(request, self.send)
            finally:
                self._answering = False
                self._last_answer = time.monotonic()
            then, self._then = self._then, None
            if then:
                then()
