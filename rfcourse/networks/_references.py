"""Reference impedances, the three definitions of a wave, and the reading of matrix arguments."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple, TypeGuard

import numpy as np

from .._arrays import ComplexArray, as_complex
from .._errors import InputError

if TYPE_CHECKING:
    from skrf import Network


class WaveBasis(NamedTuple):
    """The waves a = k·(v + z·i) and b = k·(v − w·i) at each port."""

    k: Any
    z: ComplexArray
    w: ComplexArray


def wave_basis(z0: ComplexArray, waves: str) -> WaveBasis:
    """Return the coefficients of one definition. The three agree for a real `z0`."""
    if waves == "power":
        return WaveBasis(0.5 / np.sqrt(z0.real), z0, z0.conj())
    if waves == "pseudo":
        return WaveBasis(0.5 * np.sqrt(z0.real) / abs(z0), z0, z0)
    if waves == "traveling":
        return WaveBasis(0.5 / np.sqrt(z0), z0, z0)
    raise InputError(f'waves must be "power", "pseudo" or "traveling", not {waves!r:.40}.')


def is_network(value: object) -> TypeGuard[Network]:
    """Recognize a `skrf.Network` without importing scikit-rf, or `files.NetworkArrays`."""
    return hasattr(value, "s_def") and hasattr(value, "nports")


def as_reference(z0: Any, name: str = "z0") -> ComplexArray:
    """Return reference impedances of any shape, each with a positive real part."""
    array = as_complex(z0, name)
    if (array.real <= 0).any():
        raise InputError(
            f"{name} must have a real part greater than zero, not {array.real.min():g} Ω."
        )
    return array


def port_references(z0: Any, matrix: ComplexArray, name: str = "z0") -> ComplexArray:
    """Return references of shape (..., n) that suit a matrix of shape (..., n, n)."""
    array = as_reference(z0, name)
    given, ports = array.shape, matrix.shape[-1]
    if array.ndim == 0 or (ports == 1 and given[-1] != 1):
        array = array[..., None]
    if array.shape[-1] not in (1, ports):
        raise InputError(
            f"{name} has shape {given}, but the network has {ports} ports. Give one value, one "
            "per port, or an array of shape (frequencies, ports) or (frequencies, 1)."
        )
    common_shape(**{name: array.shape[:-1], "the matrix": matrix.shape[:-2]})
    return np.broadcast_to(array, (*array.shape[:-1], ports))


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    """Return the shape to which sweeps broadcast, or name the ones that do not fit."""
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = " and ".join(f"{name} has {shape}" for name, shape in shapes.items() if shape)
        raise InputError(
            f"The sweeps have different shapes: {sizes}. Give each the same points, or one value."
        ) from None


def as_matrix(value: Any, name: str, *, ports: int | None = None) -> ComplexArray:
    """Return square matrices of shape (..., n, n), with n equal to `ports` if that is given."""
    if is_network(value):
        raise InputError(f"{name} must be an array here. Pass the Network's .s, .z or .y.")
    array = as_complex(value, name)
    if array.ndim < 2 or array.shape[-1] != array.shape[-2] or array.shape[-1] == 0:
        raise InputError(
            f"{name} must be a square matrix or a sweep of them, with shape (..., n, n), "
            f"not {array.shape}."
        )
    if ports is not None and array.shape[-1] != ports:
        raise InputError(f"{name} must be a {ports}-port, not a {array.shape[-1]}-port.")
    return array


def as_s(s: Any, name: str = "s", *, ports: int | None = None) -> ComplexArray:
    """Return the S of an array or a Network, for formulas that need real references."""
    if is_network(s):
        if np.imag(s.z0).any():
            raise InputError(
                f"{name} has complex reference impedances, and this calculation needs real "
                f"ones. Pass renormalize({name}, {name}.z0, 50) instead."
            )
        s = s.s
    return as_matrix(s, name, ports=ports)


def s_with_basis(
    s: Any, z0: Any, waves: str, name: str = "z0", *, ports: int | None = None
) -> tuple[ComplexArray, WaveBasis]:
    """Return S and the waves that it relates.

    A Network knows its own references and definition. An array is in 50 Ω if `z0` is None.
    """
    if not is_network(s):
        matrix = as_matrix(s, "s", ports=ports)
        return matrix, wave_basis(port_references(50 if z0 is None else z0, matrix, name), waves)
    matrix = as_matrix(s.s, "s", ports=ports)
    own = port_references(s.z0, matrix, "The Network's z0")
    if z0 is not None and not np.allclose(port_references(z0, matrix, name), own, rtol=1e-9):
        raise InputError(
            f"{name} differs from the Network's own reference impedances. Pass the Network's "
            "z0, or call renormalize to change them."
        )
    wave_basis(np.ones(1, complex), waves)
    return matrix, wave_basis(own, s.s_def)


def check_same_frequencies(a: Any, b: Any) -> None:
    """Refuse two Networks that were swept over different frequencies."""
    if not (is_network(a) and is_network(b)):
        return
    if a.f.shape != b.f.shape or not np.allclose(a.f, b.f, rtol=1e-9, atol=0):
        raise InputError(
            "The two Networks have different frequencies. Put one on the other's sweep first, "
            "with b.interpolate(a.frequency)."
        )
