"""Repeatable random numbers for simulated instruments. Marks depend on every value."""

from __future__ import annotations

import hashlib
import json
import struct
from collections.abc import Sequence
from numbers import Complex, Integral

import numpy as np

from .._arrays import ComplexArray, RealArray, as_real, single
from .._errors import InputError

Key = Sequence[str | complex]


def _digits(value: float) -> str:
    rounded = float(f"{round(value, 9):.10g}")
    return str(int(rounded)) if rounded.is_integer() else f"{rounded:.10g}"


def _spelling(part: object) -> str | list[str]:
    if isinstance(part, str):
        return part
    if isinstance(part, Integral):
        return [str(int(part)), "0"]
    if isinstance(part, Complex):
        number = complex(part)
        return [_digits(number.real), _digits(number.imag)]
    raise InputError(f"A seed must be text or a number, not {part!r:.60}.")


class SeededNoise:
    """Random numbers that depend only on `key`: not on earlier draws, nor on any version.

    The key is text and numbers, such as a student's seed, what is drawn and where. Asking twice
    gives the same numbers, and asking for more leaves the first ones as they were. So give each
    independent quantity a key of its own.

    Equal numbers are the same key whatever their type. Floats are rounded to nine decimals and
    ten digits, so give tiny quantities in a unit that makes them large, such as picoseconds.

    >>> SeededNoise("s1024", "gain").uniform(2, 0.8, 1.2).round(3).tolist()
    [1.077, 1.084]
    """

    def __init__(self, *key: str | complex) -> None:
        self._key = key
        self._text = json.dumps([_spelling(part) for part in key], separators=(",", ":"))

    def uniform(self, count: int, low: float = 0.0, high: float = 1.0) -> RealArray:
        """Return `count` numbers spread evenly between `low` and `high`."""
        # Block n is SHA-256 of the key, a colon and n. Each 64-bit word of it gives one number.
        words: list[int] = []
        for block in range((_as_count(count) + 3) // 4):
            digest = hashlib.sha256(f"{self._text}:{block}".encode("ascii")).digest()
            words += struct.unpack(">4Q", digest)
        fractions = np.array([((word >> 12) + 0.5) / 2**52 for word in words[:count]])
        low, high = single(as_real(low, "low"), "low"), single(as_real(high, "high"), "high")
        return low + (high - low) * fractions

    def normal(self, count: int) -> RealArray:
        """Return `count` numbers with mean 0 and standard deviation 1."""
        return self.complex_normal((_as_count(count) + 1) // 2).view(float)[:count]

    def complex_normal(self, count: int) -> ComplexArray:
        """Return `count` numbers whose real and imaginary parts are each `normal`: rms √2."""
        draws = self.uniform(2 * _as_count(count))  # Box and Muller's transform.
        return np.sqrt(-2 * np.log(draws[::2])) * np.exp(2j * np.pi * draws[1::2])

    def __repr__(self) -> str:
        return f"SeededNoise({', '.join(map(repr, self._key))})"


def _as_count(count: int) -> int:
    if not isinstance(count, int | np.integer) or count < 0:
        raise InputError(f"count must be a whole number, zero or more, not {count!r:.60}.")
    return int(count)
