"""The widget that shows a picture in the browser, and answers its requests.

The browser sends `{"do": [action, ...]}` and always gets one reply, which lets it send the
next. A reply, like a change made from Python, holds only what differs from the picture before.
Both sides patch their copy of the `picture` trait in place, so a view opened later, or a
reloaded page, starts from the present picture though the trait is never sent again.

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

from ._svg import palette_css

_HERE = files(__package__)
Description = dict[str, Any]
_DELIVERY_SECONDS = 2.0


def difference(old: Description, new: Description) -> Description:
    """The entries of `new` that differ; for a list, its length and the items that differ."""
    patch: Description = {"set": {}, "lists": {}}
    for key, value in new.items():
        before = old.get(key)
        if value == before:
            continue
        if isinstance(value, list) and isinstance(before, list):
            items = {
                str(k): item
                for k, item in enumerate(value)
                if k >= len(before) or item != before[k]
            }
            patch["lists"][key] = {"length": len(value), "items": items}
        else:
            patch["set"][key] = value
    return patch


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
        super().__init__(picture=describe() | {"version": 0})
        self._describe, self._act, self._lock = describe, act, lock
        self._replace = replace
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
                self.send(self._advance())
                then()

    def _advance(self) -> Description:
        base = self.picture["version"]
        new = self._describe() | {"version": base + 1}
        patch = difference(self.picture, new)
        self.picture.update(new)
        return {"base": base, **patch}

    def _answer(self, _widget: Any, request: Description, _buffers: Any) -> None:
        # JupyterLab may deliver this on another thread than the one that runs the cells.
        with self._lock:
            if request.get("no_reply_yet"):
                if self._last_answer and time.monotonic() - self._last_answer > _DELIVERY_SECONDS:
                    self._last_answer = None
                    self._replace()
                return
            reply: Description = {}
            self._answering = True
            try:
                try:
                    for action in request["do"]:
                        self._act(action)
                finally:  # The picture tells of a failure.
                    if request["do"]:
                        reply = self._advance()
                if request.get("have", reply.get("base")) != reply.get("base"):
                    reply = {"set": self.picture, "lists": {}}
            finally:
                self._answering = False
                self.send(reply | {"answers": request["id"]})
                self._last_answer = time.monotonic()
            then, self._then = self._then, None
            if then:
                then()
