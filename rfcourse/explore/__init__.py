"""Figures that you drag. Call one as a notebook cell's last line: `explore.mobius()`.

Every parameter is a keyword and an attribute that can be set. docs/explorers.md lists what all
explorers share, and `help(explore.mobius)` the parameters of one. To write your own, see
`rfcourse.explore.authoring`.
"""

from importlib import import_module
from typing import Any

from .. import _catalog

__all__ = sorted([*_catalog.explorer_files(), "diagram"])


def __getattr__(name: str) -> Any:
    """Load an explorer when it is first used."""
    if name == "authoring":
        return import_module(".authoring", __name__)
    if name in ("diagram", "diagrams"):  # The second is for the other packages alone.
        module = import_module("._diagram", __name__)
        return module.Diagram if name == "diagram" else module.diagrams
    if name == "PlainControls":  # So is this.
        return import_module("._plain_controls", __name__).PlainControls
    if name not in __all__:
        raise AttributeError(f"There is no explorer {name!r}. Choose from: {', '.join(__all__)}.")
    from ._base import Explorer

    module = _catalog.load(_catalog.explorer_files()[name])
    classes = (value for value in vars(module).values() if isinstance(value, type))
    return next(c for c in classes if issubclass(c, Explorer) and c.__module__ == module.__name__)


def __dir__() -> list[str]:
    return __all__
