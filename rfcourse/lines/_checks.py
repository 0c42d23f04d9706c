"""Checks for the arguments that describe one design, and so are single numbers."""

from typing import Any

from .._arrays import as_real
from .._errors import InputError


def number(value: Any, name: str) -> float:
    """Return `value` as one finite real number."""
    array = as_real(value, name)
    if array.ndim:
        raise InputError(f"{name} must be a single number, not an array. Make one design each.")
    return float(array)


def positive(value: Any, name: str) -> float:
    """Return `value` as one finite number above zero."""
    result = number(value, name)
    if result <= 0:
        raise InputError(f"{name} must be greater than zero, not {result:g}.")
    return result


def mode_impedances(z_even: Any, z_odd: Any) -> tuple[float, float]:
    """Return the two mode impedances, which must be in the physical order."""
    even, odd = positive(z_even, "z_even"), positive(z_odd, "z_odd")
    if even < odd:
        raise InputError(
            f"z_even ({even:g} Ω) is below z_odd ({odd:g} Ω), but coupling always raises the "
            "even-mode impedance and lowers the odd one. Swap them."
        )
    return even, odd
