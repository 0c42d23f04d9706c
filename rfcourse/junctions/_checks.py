"""Argument checks shared within the package."""

from collections.abc import Collection
from typing import Any

from .._arrays import ComplexArray, as_complex, as_real, single
from .._errors import InputError

MAX_PORTS = 24
# How far a matrix typed to three decimals may be from the one that was meant.
TYPED = 0.01


def as_number(value: Any, name: str, *, least: float | None = None) -> float:
    """Return one finite real number, no smaller than `least`."""
    number = single(as_real(value, name), name)
    if least is not None and number < least:
        raise InputError(f"{name} must be at least {least:g}, not {number:g}.")
    return number


def as_choice(value: Any, name: str, choices: Collection[str]) -> str:
    """Return `value`, which must be one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(f'"{choice}"' for choice in choices)
        raise InputError(f"{name} must be one of {listed}, not {value!r:.60}.")
    return value


def as_matrices(value: Any) -> ComplexArray:
    """Return the argument `s` as square matrices (..., n, n). A Network gives its own."""
    s = getattr(value, "s", value)
    if callable(s):
        raise InputError("s must be a matrix. For a circuit's matrix at f0, use circuit.s(1.0).")
    s = as_complex(s, "s")
    if s.ndim < 2 or s.shape[-1] != s.shape[-2] or not s.size:
        raise InputError(f"s must be a square matrix, not of shape {s.shape}.")
    return s
