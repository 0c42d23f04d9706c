"""The drawing layer. Its public part is the Smith chart as matplotlib axes."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._smith_axes import smith_axes

__all__ = ["smith_axes"]


def __getattr__(name: str) -> Any:
    if name == "smith_axes":
        from ._smith_axes import smith_axes

        return smith_axes
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
