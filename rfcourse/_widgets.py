"""Closing the widgets that no cell shows any more. ipywidgets would keep them all for ever."""

from collections.abc import Callable
from typing import Any

from ._kernel import Run, after_each_cell, in_notebook, running, shell

#: By the owner's id: the owner, what closes its widgets, and the runs that showed it.
_shown: dict[int, tuple[object, Callable[[], None], list[Run | None]]] = {}


def close(widget: Any) -> None:
    """Close a widget, with its children, layout and style."""
    parts = [getattr(widget, name, None) for name in ("layout", "style")]
    for part in [*getattr(widget, "children", ()), *filter(None, parts)]:
        close(part)
    widget.close()


def close_when_unseen(owner: object, close_widgets: Callable[[], None]) -> None:
    """Note that `owner` is being shown. Its widgets close once every such output is replaced.

    They stay while a variable names the owner, since other code may be using them.
    """
    if in_notebook():
        _shown.setdefault(id(owner), (owner, close_widgets, []))[2].append(running())


@after_each_cell
def _sweep() -> None:
    named = {id(value) for name, value in list(shell().user_ns.items()) if name[:1] != "_"}
    for key, (_, close_widgets, runs) in list(_shown.items()):
        runs[:] = [run for run in runs if run is None or not run.replaced]
        if not runs and key not in named:
            del _shown[key]
            close_widgets()
