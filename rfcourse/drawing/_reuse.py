"""Letting equal marks share their pixels, so that a drag paints only what moves."""

from collections.abc import Hashable
from functools import lru_cache
from typing import Any

import numpy as np

from ..geometry import Circle
from ._shapes import Layer
from ._viewport import Viewport

#: Several frames of the busiest explorer.
_MOST_MARKS = 512
#: A longer curve would make its key and its drawing too large to hold on to.
_MOST_POINTS = 1024
_PLAIN = frozenset([str, float, complex, int, bool, type(None), Circle])


class _Unshared(Exception):
    """This value is too large to be a key, or of a kind that cannot be compared."""


def _key(value: Any) -> Hashable:
    if type(value) in _PLAIN or isinstance(value, np.number):
        return value
    if type(value) in (tuple, list) and len(value) <= _MOST_POINTS:
        return tuple([item if type(item) in _PLAIN else _key(item) for item in value])
    if type(value) is np.ndarray and value.size <= _MOST_POINTS and value.dtype.kind in "iufc":
        return value.shape, value.dtype, value.tobytes()
    raise _Unshared


@lru_cache(maxsize=_MOST_MARKS)
def _drawings(_kind: type, _look: Hashable) -> dict[Viewport, Layer]:
    return {}


def shared_drawings(kind: type, look: tuple[Any, ...]) -> dict[Viewport, Layer]:
    """Where marks of this `kind` and `look` keep what they drew in each view."""
    try:
        return _drawings(kind, _key(look))
    except _Unshared:
        return {}
