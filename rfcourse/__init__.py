"""A microwave course in Jupyter: explorers, lessons and homework that checks itself.

The subpackages load when first used, so importing this one is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._errors import InputError, InputWarning

if TYPE_CHECKING:
    from .files import load

__version__ = "0.2.0"
__all__ = ["InputError", "InputWarning", "load"]

_PACKAGES = (
    "drawing",
    "explore",
    "files",
    "geometry",
    "homework",
    "junctions",
    "lines",
    "measure",
    "networks",
)


def __getattr__(name: str) -> Any:
    if name == "load":
        return import_module(".files", __name__).load
    if name in _PACKAGES:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, *_PACKAGES])
