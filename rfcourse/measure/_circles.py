"""The circles that a six-port's readings and q-points draw in the Γ plane."""

import numpy as np

from .._arrays import ComplexArray, RealArray
from .._errors import InputError
from ..geometry import Circle
from ._model import CONE, NEGLIGIBLE, OTHERS, REFERENCE, squared


def _circle(a: float, c: complex, d: float) -> Circle:
    """Return the circle a·|Γ|² + 2·Re(c*·Γ) + d = 0."""
    return Circle.from_matrix([[a, c.conjugate()], [c, d]])


def circles(i: ComplexArray, j: ComplexArray, powers: RealArray) -> tuple[Circle | None, ...]:
    """Return the circles P4·|Ik·Γ + Jk|² = Pk·|I4·Γ + J4|², each with qk inside."""
    if powers.ndim > 1:
        raise InputError("Circles are drawn for one reading (P3, P4, P5, P6) at a time.")
    forms = np.array([squared(i), i.conj() * j, squared(j)]).T
    sizes = np.sqrt(squared(i) + squared(j))
    apart = abs(i * j[REFERENCE] - j * i[REFERENCE]) > 1e-7 * sizes * sizes[REFERENCE]
    found = []
    for k in OTHERS:
        a, c, d = (powers[REFERENCE] * forms[k] - powers[k] * forms[REFERENCE]).tolist()
        found.append(_circle(a.real, c, d.real) if apart[k] and (a or c or d) else None)
    return tuple(found)


def _radical_axis(first: Circle | None, second: Circle | None) -> Circle | None:
    if first is None or second is None:
        return None
    one, two = first.matrix, second.matrix
    terms = one * two[0, 0], two * one[0, 0]
    _, (c, d) = (terms[0] - terms[1]).tolist()
    if abs(c) <= 1e-12 * (abs(terms[0][1, 0]) + abs(terms[1][1, 0])):
        return None
    return _circle(0, c, d.real)


def radical_axes(three: tuple[Circle | None, ...]) -> tuple[Circle | None, ...]:
    """Return the line left by subtracting each circle's equation from the next one's."""
    return tuple(_radical_axis(three[k], three[(k + 1) % 3]) for k in range(3))


def common_circle(unit_rows: RealArray) -> Circle | None:
    """Return a circle through the q-points of these rows of C, from a null vector of C."""
    _, values, vectors = np.linalg.svd(unit_rows)
    null = vectors[(values > NEGLIGIBLE).sum() :]
    if not len(null):
        return None
    # Coinciding q-points leave a choice of circles; take one that is far from being a point.
    vector = np.linalg.eigh(null @ np.linalg.inv(CONE) @ null.T)[1][:, 0] @ null
    a, d, x, y = np.where(abs(vector) < NEGLIGIBLE, 0, vector) * np.copysign(1, vector[0])
    return _circle(a, -complex(x, y), d)
