"""What the kernel can tell of the notebook's cells: which one is running, and which ran again."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

_latest: dict[str, str] = {}
_followers: list[Callable[[], None]] = []


def shell() -> Any:
    """IPython's shell, or None in plain Python."""
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def in_notebook() -> bool:
    """Whether this is a Jupyter kernel, and not a script or a terminal."""
    return hasattr(shell(), "kernel")


@dataclass(frozen=True)
class Run:
    """One run of a cell. `cell` is its id, or empty where the front end sends none."""

    cell: str
    id: str
    source: str

    @property
    def replaced(self) -> bool:
        """Whether the cell has been run again, so that this run's output is off the page."""
        return bool(self.cell) and _latest[self.cell] != self.id


def running() -> Run | None:
    """The run that is under way. There is none outside a notebook, or in a widget's callback."""
    request = shell().get_parent() if in_notebook() else {}
    if request.get("header", {}).get("msg_type") != "execute_request":
        return None
    cell = str(request["metadata"].get("cellId") or "")
    run = Run(cell, request["header"]["msg_id"], request["content"]["code"])
    _latest[cell] = run.id
    events = shell().events
    if _cell_ended not in events.callbacks["post_run_cell"]:
        events.register("post_run_cell", _cell_ended)
    return run


def after_each_cell(follower: Callable[[], None]) -> Callable[[], None]:
    """Have `follower` called as each cell ends, once anything has asked what is `running`."""
    _followers.append(follower)
    return follower


def _cell_ended(_result: object) -> None:
    if running():
        for follower in _followers:
            follower()
