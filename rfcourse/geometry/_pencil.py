"""Pencils: the families of circles spanned by two."""

from __future__ import annotations

import cmath
import math

from .._errors import InputError
from ._circle import Circle, as_circle, straight
from ._meeting import Kind, meet
from ._mobius import Mobius
from ._points import INFINITY, as_count, as_point, show


class Pencil:
    """The circles n1·C1 + n2·C2, for the matrices of `c1` and `c2` and all real n1 and n2.

    Every pencil is the Möbius image of a plain one: lines through the origin (elliptic),
    parallel lines (parabolic) or circles about the origin (hyperbolic).

    >>> Pencil(Circle(1.25, 0.75), Circle(-1.25, 0.75))
    Pencil(hyperbolic, limit points 1 and -1)
    """

    def __init__(self, c1: Circle, c2: Circle) -> None:
        kind, points = meet(as_circle(c1, "c1"), as_circle(c2, "c2"))
        if kind is None:
            raise InputError("c1 and c2 are the same circle. A pencil needs two different ones.")
        self._kind: Kind = kind
        self._points = tuple(point + 0j for point in points)
        self._from_plain = _from_plain(c1, c2, points)

    @property
    def kind(self) -> Kind:
        """How the members lie: "elliptic" cross, "parabolic" touch, "hyperbolic" never meet."""
        return self._kind

    @property
    def limit_points(self) -> tuple[complex, ...]:
        """The members of radius 0: two if hyperbolic, one if parabolic, none if elliptic."""
        return () if self._kind == "elliptic" else self._points

    @property
    def common_points(self) -> tuple[complex, ...]:
        """The points on every member: two if elliptic, one if parabolic, none if hyperbolic."""
        return () if self._kind == "hyperbolic" else self._points

    @property
    def radical_axis(self) -> Circle | None:
        """The one member that is a line; None if all are lines or all are concentric."""
        return None if INFINITY in self._points else self.through(INFINITY)

    def through(self, z: complex) -> Circle:
        """Return the member that passes through `z`, which must not be a common point."""
        w = self._from_plain.inverse()(as_point(z, "z"))
        if self._kind == "hyperbolic":
            return self._from_plain(Circle(w, 0.0) if w == INFINITY else Circle(0j, abs(w)))
        if w == INFINITY or (self._kind == "elliptic" and not w):
            raise InputError(f"Every member passes through {show(z)}. Choose another point.")
        return self._from_plain(straight(0j, w) if self._kind == "elliptic" else straight(w, 1))

    def members(self, count: int = 9) -> tuple[Circle, ...]:
        """Return `count` members spread over the whole pencil, for drawing it."""
        count = as_count(count, "count")
        angles = [math.pi * (k + 0.5) / count for k in range(count)]
        if self._kind == "elliptic":
            plain = [straight(0j, cmath.rect(1, angle + math.pi / 2)) for angle in angles]
        elif self._kind == "parabolic":
            plain = [straight(1j / math.tan(angle), 1, 1.0) for angle in angles]
        else:
            plain = [Circle(0j, math.tan(angle / 2)) for angle in angles]
        return tuple(self._from_plain(circle) for circle in plain)

    def orthogonal(self) -> Pencil:
        """Return the pencil of the circles that cross every member at right angles."""
        partner = object.__new__(Pencil)
        partner._points, partner._from_plain = self._points, self._from_plain
        if self._kind == "parabolic":
            partner._kind = "parabolic"
            partner._from_plain = self._from_plain @ Mobius(1j, 0.0, 0.0, 1.0)
        else:
            partner._kind = "hyperbolic" if self._kind == "elliptic" else "elliptic"
        return partner

    def __repr__(self) -> str:
        role = {"elliptic": "through", "parabolic": "touching at", "hyperbolic": "limit points"}
        points = " and ".join(show(point, 1) for point in self._points)
        return f"Pencil({self._kind}, {role[self._kind]} {points})"


def _from_plain(c1: Circle, c2: Circle, points: tuple[complex, ...]) -> Mobius:
    """Return the map onto the pencil from its plain form, whose parallel lines are horizontal."""
    p = points[0]
    size = max((c.radius for c in (c1, c2) if 0 < c.radius < math.inf), default=1.0)
    if len(points) == 2:
        q = points[1]
        return Mobius(size, p, 0.0, 1.0) if q == INFINITY else Mobius(q, p, 1.0, 1.0)
    larger = max(c1, c2, key=lambda circle: circle.radius)
    if p == INFINITY:
        return Mobius(larger.direction, larger.point, 0.0, 1.0)
    tangent = larger.direction * size if larger.is_line else 1j * (p - larger.center)
    return Mobius(p, tangent, 1.0, 0.0)
