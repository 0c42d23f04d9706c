"""Repeatable random numbers for simulated instruments.

A number depends only on its key, such as `(seed, "reading", gamma)`: never on what was drawn
before it, nor on a library's version. Marks depend on these values, so they must not change.

A key holds text and numbers. Equal numbers are the same key whatever their type, and floats are
rounded to nine decimals and ten digits, so that a different last bit makes no difference.
Give tiny quantities in a unit that makes them large, such as picoseconds.
"""

import hashlib
import json
import struct
from collections.abc import Sequence
from numbers import Complex, Integral

import numpy as np

from .._arrays import ComplexArray, RealArray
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


def uniform(key: Key, count: int, low: float = 0.0, high: float = 1.0) -> RealArray:
    """Return `count` numbers spread evenly between `low` and `high`.

    Block n is SHA-256 of the key as JSON, a colon and n. Each 64-bit word of it gives one number,
    so asking for more numbers leaves the first ones as they were.

    >>> uniform(("s1024", "gain"), 2).shape
    (2,)
    """
    text = json.dumps([_spelling(part) for part in key], separators=(",", ":"))
    words: list[int] = []
    for block in range((count + 3) // 4):
        words += struct.unpack(">4Q", hashlib.sha256(f"{text}:{block}".encode("ascii")).digest())
    fractions = np.array([((word >> 12) + 0.5) / 2**52 for word in words[:count]])
    return low + (high - low) * fractions


def complex_normal(key: Key, count: int) -> ComplexArray:
    """Return `count` numbers whose real and imaginary parts are each standard normal."""
    draws = uniform(key, 2 * count)
    return np.sqrt(-2 * np.log(draws[::2])) * np.exp(2j * np.pi * draws[1::2])


def normal(key: Key, count: int) -> RealArray:
    """Return `count` standard normal numbers, by the Box–Muller transform."""
    return complex_normal(key, (count + 1) // 2).view(float)[:count]
