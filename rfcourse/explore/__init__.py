"""Figures that you drag. Call one as a notebook cell's last line: `explore.mobius()`.

Every parameter is a keyword and an attribute that can be set. docs/explorers.md lists what all
explorers share, and `help(explore.mobius)` the parameters of one.
"""

from importlib import import_module
from pathlib import Path
from typing import Any

# The explorer `name` is the class that `_explorers/_name.py` calls EXPLORER. It loads when used.
__all__ = sorted(
    path.stem[1:] for path in Path(__file__).with_name("_explorers").glob("_[a-z]*.py")
)


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"There is no explorer {name!r}. Choose from: {', '.join(__all__)}.")
    return import_module(f"._explorers._{name}", __name__).EXPLORER


def __dir__() -> list[str]:
    return __all__
