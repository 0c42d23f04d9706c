"""Möbius maps and their elementary steps."""

from __future__ import annotations

import cmath
import math
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, Scalar, as_complex
from .._errors import InputError
from ._circle import Circle, image
from ._points import (
    CANCELED,
    INFINITY,
    ROUNDING,
    add,
    as_number,
    as_point,
    from_homogeneous,
    homogeneous,
    show,
)

StepName = Literal["rotate", "dilate", "translate", "reciprocal"]


class Mobius:
    """The map w = (az + b)/(cz + d), for finite `a`, `b`, `c` and `d` with ad − bc ≠ 0.

    Call it on a point, an array or a Circle. `second @ first` applies `first`, then `second`.

    >>> smith = Mobius(1, -1, 1, 1)
    >>> smith(1 + 2j)
    (0.5+0.5j)
    >>> smith(Circle.line(1, 1 - 1j))
    Circle(center=0.5, radius=0.5)
    """

    __slots__ = ("_entries",)

    def __init__(self, a: complex, b: complex, c: complex, d: complex) -> None:
        a, b = as_point(a, "a", infinite=False), as_point(b, "b", infinite=False)
        c, d = as_point(c, "c", infinite=False), as_point(d, "d", infinite=False)
        if not add(a * d, -b * c):
            raise InputError(
                "ad − bc is zero, so this map would send every point to the same place. "
                "Change one of the coefficients."
            )
        self._entries = (a + 0j, b + 0j, c + 0j, d + 0j)

    @staticmethod
    def identity() -> Mobius:
        """Return the map w = z."""
        return Mobius(1.0, 0.0, 0.0, 1.0)

    @staticmethod
    def smith() -> Mobius:
        """Return Γ = (z − 1)/(z + 1), from normalized impedance to reflection coefficient."""
        return Mobius(1.0, -1.0, 1.0, 1.0)

    @staticmethod
    def through(points: ArrayLike, images: ArrayLike) -> Mobius:
        """Return the one map that sends three `points` to three `images`, infinity included.

        It is scaled so that c = 1, or d = 1 when c = 0.

        >>> Mobius.through([0, 1, math.inf], [-1, 0, 1])
        Mobius(a=1, b=-1, c=1, d=1)
        """
        a, b, c, d = (_standard(images, "images").inverse() @ _standard(points, "points"))._entries
        given = np.asarray(points, complex)
        if np.isfinite(given).all() and abs(c) * abs(given).max() <= ROUNDING * abs(d):
            c = 0j
        scale = c or d
        return Mobius(a / scale, b / scale, c / scale, d / scale)

    @property
    def a(self) -> complex:
        """The factor of z in the numerator."""
        return self._entries[0]

    @property
    def b(self) -> complex:
        """The constant in the numerator."""
        return self._entries[1]

    @property
    def c(self) -> complex:
        """The factor of z in the denominator."""
        return self._entries[2]

    @property
    def d(self) -> complex:
        """The constant in the denominator."""
        return self._entries[3]

    @property
    def matrix(self) -> ComplexArray:
        """[[a, b], [c, d]]. Any nonzero multiple is the same map."""
        return np.array(self._entries).reshape(2, 2)

    @property
    def pole(self) -> complex:
        """The point −d/c that goes to infinity; infinite when c = 0."""
        return -self.d / self.c + 0j if self.c else INFINITY

    @overload
    def __call__(self, z: Circle) -> Circle: ...
    @overload
    def __call__(self, z: Scalar) -> complex: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, z: ArrayLike) -> ComplexArray: ...
    def __call__(self, z: Circle | ArrayLike) -> Circle | complex | ComplexArray:
        """Map a point, an array or a Circle `z`. A Circle's inside goes to its image's inside."""
        a, b, c, d = self._entries
        if isinstance(z, Circle):
            return image(z, a, b, c, d)
        if isinstance(z, complex | float | int):
            z = as_point(z, "z")
            top, bottom = (a, c) if z == INFINITY else (a * z + b, add(c * z, d))
            w = top / bottom + 0j if bottom else INFINITY
            return w if cmath.isfinite(w) else INFINITY
        x, y = homogeneous(z, "z")
        below = c * x + d * y
        return from_homogeneous(
            a * x + b * y, np.where(abs(below) > CANCELED * abs(c * x), below, 0)
        )

    def __matmul__(self, first: Mobius) -> Mobius:
        if not isinstance(first, Mobius):
            return NotImplemented
        a, b, c, d = self._entries
        e, f, g, h = first._entries
        return Mobius(add(a * e, b * g), add(a * f, b * h), add(c * e, d * g), add(c * f, d * h))

    def inverse(self) -> Mobius:
        """Return the map that undoes this one: z = (dw − b)/(−cw + a)."""
        a, b, c, d = self._entries
        return Mobius(d, -b, -c, a)

    def fixed_points(self) -> tuple[complex, ...]:
        """Return the roots of cz² + (d − a)z − b = 0: two points, or one if they coincide.

        Infinity is one of them when c = 0, and comes last. The identity moves no point, so it
        has none to single out and gives an empty tuple.

        >>> Mobius.smith().fixed_points()
        (1j, -1j)
        """
        a, b, c, d = self._entries
        gap = add(a, -d)
        if not c:
            if gap:
                return -b / gap + 0j, INFINITY
            return (INFINITY,) if b else ()
        square = gap * gap + 4 * b * c
        if abs(square) <= ROUNDING * abs(gap) * (abs(a) + abs(d)):
            return (gap / (2 * c) + 0j,)
        root = cmath.sqrt(square)
        larger = max(gap + root, gap - root, key=abs)
        return larger / (2 * c) + 0j, -2 * b / larger + 0j

    def steps(self) -> tuple[Step, ...]:
        """Return the elementary steps that make up the map, in the order of application.

        As w = a/c + κ/(cz + d) with κ = −(ad − bc)/c, there are seven: rotate and dilate by c,
        translate by d, take the reciprocal, rotate and dilate by κ, translate by a/c. When c = 0
        there are three: rotate and dilate by a/d, translate by b/d.
        """
        a, b, c, d = self._entries
        if not c:
            return _affine_steps(a / d, b / d)
        reciprocal = Step("reciprocal", None, Mobius(0.0, 1.0, 1.0, 0.0))
        return (*_affine_steps(c, d), reciprocal, *_affine_steps(b - a * d / c, a / c))

    def __eq__(self, other: object) -> bool:
        return self._entries == other._entries if isinstance(other, Mobius) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._entries)

    def __repr__(self) -> str:
        a, b, c, d = self._entries
        scale = math.sqrt(abs(a * d - b * c))
        return "Mobius(a={}, b={}, c={}, d={})".format(*(show(x, scale) for x in self._entries))


class Step(Mobius):
    """One elementary map, as returned by `Mobius.steps`."""

    __slots__ = ("_amount", "_name")

    def __init__(self, name: StepName, amount: float | complex | None, whole: Mobius) -> None:
        self._name, self._entries = name, whole._entries
        self._amount: Any = amount  # Its type goes with the name.

    @property
    def name(self) -> StepName:
        """One of "rotate", "dilate", "translate" and "reciprocal"."""
        return self._name

    @property
    def amount(self) -> float | complex | None:
        """The angle in radians, the factor or the complex shift; None for the reciprocal."""
        return self._amount

    def partial(self, t: float) -> Mobius:
        """Return the map a fraction `t`, 0 to 1, of the way from the identity to this step.

        It is never singular: the reciprocal turns the Riemann sphere about the points ±1.
        """
        t = as_number(t, "t")
        if not -1e-9 <= t <= 1 + 1e-9:
            raise InputError(f"t must be between 0 and 1, not {t:g}.")
        if t >= 1:
            return Mobius(*self._entries)
        if self._name == "rotate":
            return Mobius(cmath.rect(1, t * self._amount), 0.0, 0.0, 1.0)
        if self._name == "dilate":
            return Mobius(self._amount**t, 0.0, 0.0, 1.0)
        if self._name == "translate":
            return Mobius(1.0, t * self._amount, 0.0, 1.0)
        cosine, sine = math.cos(t * math.pi / 2), math.sin(t * math.pi / 2)
        return Mobius(cosine, 1j * sine, 1j * sine, cosine)

    def __repr__(self) -> str:
        if self._name == "reciprocal":
            return "Step(reciprocal)"
        if self._name == "rotate":
            return f"Step(rotate by {show(math.degrees(self._amount), 180)}°)"
        return f"Step({self._name} by {show(self._amount)})"


def _affine_steps(factor: complex, shift: complex) -> tuple[Step, Step, Step]:
    """Split factor·z + shift into a rotation, a dilation and a translation."""
    size = abs(factor)
    return (
        Step("rotate", cmath.phase(factor + 0j), Mobius(factor / size, 0.0, 0.0, 1.0)),
        Step("dilate", size, Mobius(size, 0.0, 0.0, 1.0)),
        Step("translate", shift + 0j, Mobius(1.0, shift, 0.0, 1.0)),
    )


def _standard(points: ArrayLike, name: str) -> Mobius:
    """Return the map that sends three points to 0, 1 and infinity."""
    given = as_complex(points, name, infinite=True)
    if given.shape != (3,):
        raise InputError(f"{name} must be a list of three numbers, not of shape {given.shape}.")
    (x1, y1), (x2, y2), (x3, y3) = (
        (1.0, 0.0) if cmath.isinf(z) else (z, 1.0) for z in given.tolist()
    )
    top, bottom = add(x2 * y3, -x3 * y2), add(x2 * y1, -x1 * y2)
    if not (top and bottom and add(x1 * y3, -x3 * y1)):
        raise InputError(f"The three {name} must all differ. Move one of them.")
    return Mobius(top * y1, -top * x1, bottom * y3, -bottom * x3)
