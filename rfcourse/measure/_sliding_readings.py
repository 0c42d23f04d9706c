"""Checks and wording shared by the two ways of reducing sliding-short readings."""

from typing import Any

import numpy as np

from .._arrays import ComplexArray, RealArray, as_complex
from .._errors import InputError

_LARGEST = 1e6
#: Anything less counts as zero, before its square can underflow.
_SMALLEST = 1e-60


def as_readings(gamma_load: Any, gamma_in: Any) -> tuple[ComplexArray, ComplexArray]:
    """Return loads and readings as arrays of one shape, with the loads along the last axis."""
    sweeps = [one.f for given in (gamma_load, gamma_in) for one in _networks(given)]
    if any(f.shape != sweeps[0].shape or not np.allclose(f, sweeps[0], 1e-9, 0) for f in sweeps):
        raise InputError("The networks are on different sweeps. Use the same frequencies for all.")
    load, seen = _as_array(gamma_load, "gamma_load"), _as_array(gamma_in, "gamma_in")
    try:
        if load.shape[-1] != seen.shape[-1]:
            raise ValueError
        load, seen = np.broadcast_arrays(load, seen)
    except ValueError:
        raise InputError(
            f"gamma_load has shape {load.shape} but gamma_in has {seen.shape}. Give one reading "
            "for each load; a sweep has shape (frequencies, loads)."
        ) from None
    if load.shape[-1] < 3 or not load.size:
        raise InputError(
            "Three unknowns need at least three distinct loads, along the last axis, but the "
            f"readings have shape {load.shape}. Take readings at more positions."
        )
    return load, seen


def _networks(given: Any) -> list[Any]:
    is_list = isinstance(given, list | tuple) and all(hasattr(one, "nports") for one in given)
    return list(given) if is_list else []


def _as_array(given: Any, name: str) -> ComplexArray:
    networks = _networks(given)
    if hasattr(given, "nports") or any(one.nports != 1 for one in networks):
        raise InputError(f"{name} needs one one-port network for each load, in a list.")
    if networks:
        given = np.stack([one.s[:, 0, 0] for one in networks], axis=-1)
    array = np.atleast_1d(as_complex(given, name))
    if (abs(array) > _LARGEST).any():
        raise InputError(f"{name} must hold reflection coefficients, of magnitude below 1e6.")
    return np.where(abs(array) < _SMALLEST, 0, array)


def third_gap(points: ComplexArray) -> RealArray:
    """Return how far the points get from the first of them and from the one farthest from it.

    This is zero exactly when there are fewer than three distinct points.
    """
    from_first = abs(points - points[..., :1])
    farthest = np.take_along_axis(points, from_first.argmax(axis=-1, keepdims=True), axis=-1)
    return np.minimum(from_first, abs(points - farthest)).max(axis=-1)


def where(mask: Any) -> str:
    """Name the first point of a sweep at which `mask` holds, or nothing for a single point."""
    if np.ndim(mask) == 0:
        return ""
    return f" at index {', '.join(map(str, np.argwhere(mask)[0]))} of the sweep"


def describe(result: Any) -> str:
    """Return a short, rounded `repr` of a result that has s11, s22 and s12s21."""
    kind, names = type(result).__name__, ("s11", "s22", "s12s21")
    if np.ndim(result.s11):
        return f"{kind}({', '.join(names)} at {np.size(result.s11)} points)"
    shown = (f"{name}={getattr(result, name):z.4f}" for name in names)
    return f"{kind}({', '.join(shown)})"
