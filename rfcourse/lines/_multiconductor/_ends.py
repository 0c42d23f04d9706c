"""The networks at the ends of a line, each reduced to A·V + B·I = source.

I is the current into the line. Rows of either kind can be mixed, so opens and shorts are exact.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import ComplexArray, as_complex
from ..._errors import InputError
from ._matrices import swap_form


@dataclass(frozen=True, eq=False)
class Thevenin:
    """An end of a line with V = emf − z·I, where I flows into the line.

    `z` (Ω) is one impedance from every conductor to the reference, a list with one per
    conductor, or impedance matrices of shape (..., n, n). In a number or a list, 0 is an exact
    short and `math.inf` an exact open. `emf` (V) lists one source per conductor.
    """

    z: ArrayLike
    emf: ArrayLike | None = None


@dataclass(frozen=True, eq=False)
class Norton:
    """An end of a line with I = current − y·V, where I flows into the line.

    `y` (S) is one admittance from every conductor to the reference, a list with one per
    conductor, or admittance matrices of shape (..., n, n). In a number or a list, 0 is an exact
    open and `math.inf` an exact short. `current` (A) lists one source per conductor.
    """

    y: ArrayLike
    current: ArrayLike | None = None

    @classmethod
    def from_network(cls, branches: ArrayLike, current: ArrayLike | None = None) -> Norton:
        """The end made of resistors, or other impedances, as a schematic shows them.

        `branches` (Ω) has those to the reference on its diagonal and those between conductors
        elsewhere, with `math.inf` for none: the form of `Multiconductor.matching_network`.
        `current` (A) lists one source per conductor.

        >>> Norton.from_network([[50, 200], [200, 100]]).y.real.round(3).tolist()
        [[0.025, -0.005], [-0.005, 0.015]]
        """
        z = as_complex(branches, "branches", infinite=True)
        if z.ndim < 2 or z.shape[-1] != z.shape[-2]:
            raise InputError(f"branches must be a square matrix, but its shape is {z.shape}.")
        if (z == 0).any():
            raise InputError(
                "branches holds 0 Ω. Write math.inf where there is no resistor, "
                "and use Thevenin for a short."
            )
        y = np.divide(1, z, out=np.zeros_like(z), where=np.isfinite(z))
        if np.abs(y - y.mT).max(initial=0) > 1e-6 * np.abs(y).max(initial=0):
            raise InputError("branches is not symmetric. Write each resistor at [i, j] and [j, i].")
        return cls(swap_form(y), current)


End: TypeAlias = Thevenin | Norton | ArrayLike


class Rows(NamedTuple):
    """The equations a·V + b·I = source of one end."""

    a: ComplexArray
    b: ComplexArray
    source: ComplexArray


def rows(end: End, name: str, count: int, sweep: tuple[int, ...] = ()) -> Rows:
    """Check an end against the line's size and the shape of the sweep, and give its equations."""
    if not isinstance(end, Thevenin | Norton):
        end = Thevenin(end)
    given, drive = (end.z, end.emf) if isinstance(end, Thevenin) else (end.y, end.current)
    value = as_complex(given, name, infinite=True)
    source = as_complex(np.zeros(count) if drive is None else drive, f"The source of {name}")
    if count == 1:
        source = np.atleast_1d(source)
    if source.shape not in ((count,), (*sweep, count)):
        raise InputError(
            f"The source of {name} needs one value for each of the {count} conductors, "
            f"with 0 where there is none, but its shape is {source.shape}."
        )
    if value.shape not in ((), (count,), (count, count), (*sweep, count, count)):
        raise InputError(
            f"{name} must be one number, {count} numbers, a {count}×{count} matrix, or one such "
            f"matrix per frequency, but its shape is {value.shape}."
        )
    cut = np.isinf(value)
    unit = np.eye(count, dtype=complex)
    if value.ndim < 2:
        if (cut & (source != 0)).any():
            raise InputError(
                f"{name} has a source behind an open or across a short, where it drives nothing. "
                "Give that conductor a finite impedance."
            )
        unit, value = unit * ~cut, unit * np.where(cut, 1, value)
    elif cut.any():
        raise InputError(
            f"The matrix of {name} must be finite. Give opens and shorts in a list with one "
            "value per conductor, or a network of resistors through Norton.from_network."
        )
    return Rows(unit, value, source) if isinstance(end, Thevenin) else Rows(value, unit, source)


def solve_ends(matrix: Any, right: Any, trouble: str, f: Any = None) -> Any:
    """Solve matrix·x = right, whose rows are of order one, or refuse with `trouble`."""
    try:
        inverse = np.linalg.inv(matrix)
        if np.abs(inverse).max(initial=0) < 1e12:
            return inverse @ right
    except np.linalg.LinAlgError:
        pass
    if f is not None:
        worst = np.linalg.svd(matrix, compute_uv=False)[..., -1].argmin()
        trouble = f"At {np.ravel(f)[worst]:g} Hz: {trouble}"
    raise InputError(trouble)


def wave_rows(end: Rows, voltage: Any, current: Any) -> tuple[Any, Any, Any]:
    """Rewrite an end as p·(waves into the line) + q·(waves out of it) = source.

    The columns of `voltage` and `current` belong to the unit waves. Rows are scaled to order one.
    """
    by_voltage, by_current = end.a @ voltage, end.b @ current
    size = (np.abs(by_voltage) + np.abs(by_current)).max(-1, keepdims=True)
    p, q = (by_voltage + by_current) / size, (by_voltage - by_current) / size
    return p, q, end.source[..., None] / size


def bounce(end: Rows, voltage: Any, current: Any) -> tuple[Any, Any]:
    """Return the end's reflection matrix, and the waves that its source launches."""
    p, q, source = wave_rows(end, voltage, current)
    trouble = "The end cancels the line's own impedance. Check it for a negative resistance."
    inverse = solve_ends(p, np.eye(p.shape[-1]), trouble)
    return -inverse @ q, (inverse @ source)[..., 0]
