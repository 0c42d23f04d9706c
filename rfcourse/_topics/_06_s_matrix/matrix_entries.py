"""A matrix as immutable plain data."""

import numpy as np

from ..common import ComplexArray

Entries = tuple[tuple[complex, ...], ...]


def entries(matrix: ComplexArray) -> Entries:
    """A matrix as plain data, which can be a parameter or the key of a cache.

    Entries so small that their products would underflow become zero.
    """
    return tuple(map(tuple, np.where(abs(matrix) < 1e-30, 0, matrix).tolist()))
