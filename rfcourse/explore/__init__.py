"""Figures that you drag. Call one as a notebook cell's last line: `explore.mobius()`.

Every parameter is a keyword and an attribute that can be set. docs/explorers.md lists what all
explorers share, and `help(explore.mobius)` the parameters of one.
"""

from importlib import import_module
from typing import Any

from .. import _catalog

__all__ = sorted([*_catalog.explorer_files(), "diagram"])


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"There is no explorer {name!r}. Choose from: {', '.join(__all__)}.")
    if name == "diagram":
        return import_module("._diagram", __name__).Diagram
    return _catalog.load(_catalog.explorer_files()[name]).EXPLORER


def __dir__() -> list[str]:
    return __all__
