"""A button that brings a file of any size from the reader's computer.

Jupyter's server drops a connection that carries a message of over 10 MB, so the browser sends the
file in pieces: `{"name", "size", "start"}` with the bytes from `start` on. A file that is over the
limit, or cannot be read, is reported with no bytes. Several files go joined as one, and
`parts` has each one's name and size. Any reply means that the file is dealt with.
"""

import io
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from importlib.resources import files
from typing import Any

import anywidget
import ipywidgets
import traitlets

from ..files import MEGABYTE


class UploadButton(anywidget.AnyWidget, ipywidgets.FileUpload):
    """A `FileUpload` that calls `refuse(reason)` for a file it cannot take."""

    _esm = (files(__package__) / "upload.js").read_text(encoding="utf-8")

    #: As a `FileUpload` has it, but never sent back to the browser.
    value: Any = traitlets.Tuple()
    description = traitlets.Unicode().tag(sync=True)
    limit = traitlets.Int().tag(sync=True)
    piece = traitlets.Int(MEGABYTE // 2).tag(sync=True)

    def __init__(self, label: str, refuse: Callable[[str], None], megabytes: int) -> None:
        super().__init__(description=label, limit=megabytes * MEGABYTE)
        self._refuse = refuse
        self._received = bytearray()
        self.on_msg(self._receive)

    def _receive(self, _widget: Any, message: dict[str, Any], buffers: Sequence[Any]) -> None:
        name, size = message["name"], message["size"]
        parts = message.get("parts") or [(name, size)]
        if message.get("start") == 0:
            self._received.clear()
        if buffers:
            self._received += buffers[0]
            if message["start"] + self.piece < size:
                return
        content, self._received = bytes(self._received), bytearray()
        try:
            if size > self.limit:
                limit = f"over the limit of {self.limit // MEGABYTE} MB"
                self._refuse(
                    f"{name}: together, the files are {limit}. Choose fewer at once."
                    if len(parts) > 1
                    else f"{name}: the file is {limit}. Save less in it, and choose it again."
                )
            elif len(content) != size:
                self._refuse(f"{name}: the file did not arrive whole. Choose it again.")
            else:
                read, now = io.BytesIO(content).read, datetime.now(UTC)
                self.value = tuple(
                    traitlets.Bunch(
                        name=name, type="", size=n, content=memoryview(read(n)), last_modified=now
                    )
                    for name, n in parts
                )
        finally:
            self.send({})
