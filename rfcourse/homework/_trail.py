"""Seeing to it that every answer which the kernel counts has a record on the page.

Only a cell's own output is saved. A check that is shown inside a widget is not in it, and nor is
one whose cell has since been run without it.
"""

import sys
from datetime import datetime
from typing import Any

from .._kernel import Run, after_each_cell, in_notebook, running, shell
from ._output import show
from ._records import MIME

_waiting: list[tuple["Trail", Run]] = []


def _captured() -> bool:
    """Whether what is displayed now goes to an `Output` widget or to `%%capture`."""
    if type(shell().display_pub).__name__ == "CapturingDisplayPublisher":
        return True
    if (widgets := sys.modules.get("ipywidgets")) is None:
        return False
    opened = list(widgets.widgets.widget._instances.values())
    return any(isinstance(each, widgets.Output) and each.msg_id for each in opened)


def _output() -> Run | None:
    """The run whose output takes what is displayed now."""
    return run if (run := running()) and not _captured() else None


class Trail:
    """One problem's records: the `times` of all, and where each part's latest was shown."""

    def __init__(self, title: str) -> None:
        self.times: set[datetime] = set()
        self._title = title
        self._places: dict[str, tuple[dict[str, Any], Run | None]] = {}

    def note(self, record: dict[str, Any], output: Run | None) -> bool:
        """Note where a record is shown, if anywhere. Return whether it holds an answer."""
        self.times.add(datetime.fromisoformat(record["time"]))
        answered = [name for name, entry in record["answers"].items() if "blank" not in entry]
        self._places |= dict.fromkeys(answered, (record, output))
        return bool(answered)

    def leave(self, text: str, record: dict[str, Any]) -> None:
        """Show the feedback `text` with its record."""
        run, output = running(), _output()
        if self.note(record, output) and in_notebook():
            if run is None:
                text += "\n\nTo keep this answer in the notebook, run `sheet.progress()` and save."
            elif output is None:
                _waiting.append((self, run))
        show(text, {MIME: record})

    def restore(self) -> None:
        """Show again, with their own times, the records that are not on the page."""
        if (output := _output()) is None:
            return
        lost: dict[str, dict[str, Any]] = {}
        for name, (record, run) in self._places.items():
            if run is None or run.replaced:
                again = lost.setdefault(record["time"], record | {"answers": {}})
                again["answers"][name] = record["answers"][name]
                self._places[name] = (record, output)
        for record in lost.values():
            show(f"✎ Your latest answer to *{self._title}* is recorded here.", {MIME: record})


@after_each_cell
def _restore_captured() -> None:
    if not _captured():
        for trail, run in _waiting:
            if run == running():
                trail.restore()
        _waiting.clear()
