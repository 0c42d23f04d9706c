"""Oriented circles and lines."""

from __future__ import annotations

import cmath
import math
import warnings
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import BoolArray, ComplexArray, RealArray, Scalar, as_complex, unwrap_scalar
from .._doubt import likely_noise
from .._errors import InputError, InputWarning
from ._meeting import meet
from ._points import (
    INFINITY,
    ROUNDING,
    as_count,
    as_number,
    as_point,
    from_homogeneous,
    homogeneous,
    show,
)

# A pole that is further off than the inverse of this bends no line that a float can place.
_NO_POLE = 1e-100


class Circle:
    """A circle or a line, with an inside that lies on the left of travel.

    `Circle(center, radius)` is a disc, run counterclockwise; `reversed()` gives its exterior.
    A `radius` of 0 is a single point, and only then may `center` be infinite.

    >>> Circle.through(1, 1j, -1)
    Circle(center=0, radius=1)
    >>> Circle(0, 1).reversed().contains(2)
    True
    """

    # A line keeps its point nearest the origin in `_anchor`; a circle keeps its center there.
    __slots__ = ("_anchor", "_direction", "_exterior", "_radius")

    def __init__(self, center: complex, radius: float) -> None:
        self._anchor = as_point(center, "center")
        self._radius = as_number(radius, "radius") + 0.0
        self._exterior = False
        self._direction = 0j
        if self._radius < 0:
            raise InputError(
                f"radius must not be negative, but it is {radius:g}. "
                "For the outside of a disc use Circle(center, radius).reversed()."
            )
        if self._radius and self._anchor == INFINITY:
            raise InputError("center must be finite. For a straight line use Circle.line(p, q).")

    @classmethod
    def line(cls, p: complex, q: complex) -> Circle:
        """Return the line from `p` toward `q`, with the inside on its left."""
        p, q = as_point(p, "p", infinite=False), as_point(q, "q", infinite=False)
        if p == q:
            raise InputError(f"A line needs two different points, but both are {show(p)}.")
        return straight(min(p, q, key=abs), q - p)

    @classmethod
    def through(cls, p: complex, q: complex, r: complex) -> Circle:
        """Return the circle run from `p` through `q` to `r`, with the inside on its left.

        It is a line if the points are in line or one is infinite.
        """
        p, q, r = as_point(p, "p"), as_point(q, "q"), as_point(r, "r")
        if len({p, q, r}) < 3:
            raise InputError("A circle needs three different points. Move one of them.")
        turns = [(p, q, r), (q, r, p), (r, p, q)]
        for first, second, third in turns:
            if third == INFINITY:
                return cls.line(first, second)
        # Start at the corner that faces the longest side, so that p lies between r and q.
        p, q, r = max(turns, key=lambda turn: abs(turn[1] - turn[2]))
        u, v = q - p, r - p
        area = (u.conjugate() * v).imag
        noise = abs(u) * max(abs(p), abs(r)) + abs(v) * max(abs(p), abs(q))
        if abs(area) <= min(ROUNDING * noise, 1e-3 * abs(u * v)):
            return cls.line(r, q)
        spoke = (abs(u) ** 2 * v - abs(v) ** 2 * u) / (2j * area)
        return curved(p + spoke, abs(spoke), area < 0)

    @classmethod
    def fit(cls, points: ArrayLike, *, warn: bool = True) -> Circle:
        """Return the disc that best fits three or more `points`, or a line if they are in line.

        This is Taubin's least-squares fit, which stays nearly unbiased on a short arc. Unless
        `warn` is false, it warns when the center or the radius may be off by a fifth of the
        radius. It reckons with noise of 1% of the points' spread, or the nearest that they allow.
        """
        z = as_complex(points, "points")
        if sum(size > 1 for size in z.shape) > 1:
            raise InputError(
                "points must be one list of complex numbers. Write (x, y) as x + 1j*y."
            )
        z = z.ravel()
        if np.unique(z).size < 3:
            raise InputError("A circle fit needs at least three different points.")
        mean, spread = complex(z.mean()), float(np.std(z))
        w = (z - mean) / spread
        rows = np.column_stack([(abs(w) ** 2 - 1) / 2, w.real, w.imag])
        _, weights, vectors = np.linalg.svd(rows, full_matrices=False)
        if weights[1] <= 1e-12 * weights[0]:
            raise InputError("The points lie at only two places. A circle fit needs three.")
        bend, x, y = vectors[-1].tolist()
        if abs(bend) * weights[1] <= ROUNDING * weights[0] * (1 + abs(mean) / spread):
            along = complex(-y, x)
            return straight(mean, along if ((z[-1] - z[0]) / along).real >= 0 else -along, spread)
        if warn:
            _check_fit(weights, vectors, len(z))
        return curved(mean - spread * complex(x, y) / bend, spread / abs(bend), False)

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> Circle:
        """Return the circle of a Hermitian `matrix`, in the convention of `Circle.matrix`."""
        given = as_complex(matrix, "matrix")
        if given.shape != (2, 2):
            raise InputError(f"A circle's matrix must be 2 × 2, not of shape {given.shape}.")
        size = abs(given).max()
        if not size or abs(given - given.conj().T).max() > 1e-9 * size:
            raise InputError(
                "A circle's matrix [[a, b], [c, d]] must be Hermitian and not zero: "
                "a and d real, and c the conjugate of b."
            )
        top, _, c, bottom = (given / size).ravel().tolist()
        a, d = top.real, bottom.real
        if c and abs(a) * max(abs(c), abs(d)) <= 1e-15 * abs(c) ** 2:
            return straight(-d / (2 * c.conjugate()), 1j * c)
        if not a:
            return curved(INFINITY, 0.0, d < 0)
        square = abs(c) ** 2 - a * d
        if square < -1e-12 * abs(c) ** 2:
            raise InputError(
                "The matrix has a positive determinant, so its circle is imaginary: "
                "no point lies on it."
            )
        radius = math.sqrt(square) / abs(a) if square > 1e-15 * abs(c) ** 2 else 0.0
        return curved(-c / a, radius, a < 0)

    @property
    def center(self) -> complex:
        """The center; infinite for a line."""
        return INFINITY if self._direction else self._anchor

    @property
    def radius(self) -> float:
        """The radius; infinite for a line."""
        return self._radius

    @property
    def is_line(self) -> bool:
        """Whether this is a straight line, whose inside is a half-plane."""
        return self._direction != 0

    @property
    def is_exterior(self) -> bool:
        """Whether the inside is the outside of a disc. False for a line."""
        return self._exterior

    @property
    def point(self) -> complex:
        """The point of the line or rim that is nearest to the origin."""
        if self._direction or not self._radius:
            return self._anchor
        return self._anchor + self._radius * self._spoke()

    @property
    def direction(self) -> complex:
        """The unit direction of travel at `point`; the inside is on its left."""
        return self._direction or (-1j if self._exterior else 1j) * self._spoke()

    def _spoke(self) -> complex:
        return -self._anchor / abs(self._anchor) if 0 < abs(self._anchor) < math.inf else 1 + 0j

    @property
    def matrix(self) -> ComplexArray:
        """The Hermitian C for which [z 1] C [z* 1]ᵀ is 0 on the circle and negative inside.

        A disc has [[1, −m*], [−m, |m|² − R²]] and its exterior the negative of that. A line
        through p with outward unit normal n has [[0, n*], [n, −2 Re(n* p)]].
        """
        m = self._anchor
        if self._direction:
            a, c = 0.0, -1j * self._direction
            d = -2 * (c.conjugate() * m).real
        elif m == INFINITY:
            a, c, d = 0.0, 0j, 1.0
        else:
            a, c, d = 1.0, -m, (abs(m) - self._radius) * (abs(m) + self._radius)
        sign = -1 if self._exterior else 1
        return sign * np.array([[a, c.conjugate()], [c, d]]) + 0j

    def contains(self, z: ArrayLike) -> bool | BoolArray:
        """Return whether each point `z` is strictly inside. Infinity lies on every line."""
        points, finite = homogeneous(z, "z")
        far = finite == 0
        if self._direction:
            inside = (((points - self._anchor) * self._direction.conjugate()).imag > 0) & ~far
        elif self._anchor == INFINITY:
            inside = ~far & self._exterior
        else:
            distance = np.where(far, math.inf, abs(points - self._anchor))
            inside = distance > self._radius if self._exterior else distance < self._radius
        return unwrap_scalar(inside)

    def points(self, count: int = 181) -> ComplexArray:
        """Return `count` points for plotting, in the order of travel.

        A circle's are evenly spaced, and the last repeats the first. A line's thin out
        toward its far ends.
        """
        count = as_count(count, "count")
        if self._direction:
            along = np.tan(np.pi * ((np.arange(count) + 0.5) / count - 0.5))
            return self._anchor + self._direction * max(1.0, abs(self._anchor)) * along
        turn = np.linspace(0, -2 * np.pi if self._exterior else 2 * np.pi, count)
        return self._anchor + self._radius * np.exp(1j * turn)

    def reversed(self) -> Circle:
        """Return the same circle run the other way, so that inside and outside swap."""
        if self._direction:
            return straight(self._anchor, -self._direction)
        return curved(self._anchor, self._radius, not self._exterior)

    @overload
    def reflect(self, z: Circle) -> Circle: ...
    @overload
    def reflect(self, z: Scalar) -> complex: ...  # type: ignore[overload-overlap]
    @overload
    def reflect(self, z: ArrayLike) -> ComplexArray: ...
    def reflect(self, z: Circle | ArrayLike) -> Circle | complex | ComplexArray:
        """Invert a point, an array or a Circle `z`: m + R²/(z − m)*, or a line's mirror image.

        The inside of a Circle goes to the inside of its image.

        >>> Circle(0, 2).reflect(Circle.line(1, 1 - 1j))
        Circle(center=2, radius=2)
        """
        if not self._radius:
            raise InputError("Nothing can be inverted in a single point. Use a radius above 0.")
        m = self._anchor
        if self._direction:
            a, b, c, d = self._direction**2, 0j, 0j, 1 + 0j
        else:
            a, b, c, d = 0j, complex(self._radius**2), 1 + 0j, 0j
        if isinstance(z, Circle):
            near = image(z, 1, -m, 0, 1)
            if near._direction:
                near = straight(near._anchor.conjugate(), -near._direction.conjugate())
            else:
                near = curved(near._anchor.conjugate(), near._radius, near._exterior)
            return image(image(near, a, b, c, d), 1, m, 0, 1)
        top, bottom = homogeneous(z, "z")
        top = (top - m * bottom).conj()
        top, bottom = a * top + b * bottom, c * top + d * bottom
        return from_homogeneous(top + m * bottom, bottom)

    def intersections(self, other: Circle) -> tuple[complex, ...]:
        """Return the two crossings with `other`, the one point of contact, or nothing.

        Two lines also share infinity, which comes last. A circle has no crossing with itself.
        """
        kind, points = meet(self, as_circle(other, "other"))
        return points if kind in ("elliptic", "parabolic") else ()

    def angle_with(self, other: Circle) -> float:
        """Return the angle, 0 to π radians, between the directions of travel at a crossing.

        For two discs a distance s apart, cos φ = (R1² + R2² − s²)/(2 R1 R2). Möbius maps
        preserve it. `other` must cross or touch this circle.
        """
        kind, _ = meet(self, as_circle(other, "other"))
        if kind == "hyperbolic" or not (self._radius and other._radius):
            raise InputError("An angle needs two circles that meet, each with a radius above 0.")
        if self._direction and other._direction:
            return abs(cmath.phase(other._direction / self._direction))
        small, large = sorted((self, other), key=lambda circle: circle._radius)
        r1, r2, gap = small._radius, large._radius, small._anchor - large._anchor
        if large._direction:
            cosine = (gap / large._direction).imag / r1
        else:
            cosine = (r1**2 + (r2 - abs(gap)) * (r2 + abs(gap))) / (2 * r1 * r2)
        if self._exterior != other._exterior:
            cosine = -cosine
        if kind != "elliptic":
            return 0.0 if cosine > 0 else math.pi
        return math.acos(max(-1.0, min(1.0, cosine)))

    def _key(self) -> tuple[complex, float, bool, complex]:
        return self._anchor, self._radius, self._exterior, self._direction

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Circle) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        if self._direction:
            return f"Circle(point={show(self._anchor, 1)}, direction={show(self._direction)})"
        text = f"Circle(center={show(self._anchor, self._radius)}, radius={self._radius:.6g})"
        return f"{text}.reversed()" if self._exterior else text


def as_circle(value: Any, name: str) -> Circle:
    """Return `value`, which must be a Circle."""
    if not isinstance(value, Circle):
        raise InputError(f"{name} must be a Circle, such as Circle(0, 1), not {value!r:.60}.")
    return value


def curved(center: complex, radius: float, exterior: bool) -> Circle:
    """Build a disc or its exterior from values that need no checks."""
    circle = object.__new__(Circle)
    circle._anchor, circle._radius = center + 0j, radius
    circle._exterior, circle._direction = exterior, 0j
    return circle


def straight(point: complex, direction: complex, scale: float = 0.0) -> Circle:
    """Build a line. It goes through the origin if it misses by rounding on `point` or `scale`."""
    direction /= abs(direction)
    offset = (point * direction.conjugate()).imag
    if abs(offset) <= 1e-14 * max(abs(point), scale):
        offset = 0.0
    line = curved(1j * direction * offset, math.inf, False)
    line._direction = direction + 0j
    return line


def image(circle: Circle, a: complex, b: complex, c: complex, d: complex) -> Circle:
    """Return the image of `circle` under (az + b)/(cz + d), inside going to inside.

    This is the congruence (G⁻¹)ᵀ C (G⁻¹)* written out in center and radius, because the entry
    |m|² − R² of C would lose the radius of a small or distant circle.
    """
    m, radius, direction = circle._anchor, circle._radius, circle._direction
    det = a * d - b * c
    if direction:
        if not c:
            return straight((a * m + b) / d, direction * a / d, abs(b / d))
        if abs(c) * max(abs(m), 1) < _NO_POLE * abs(d):
            return image(circle, det / d, b, 0, d)
        pole = -d / c
        height = ((pole - m) * direction.conjugate()).imag
        if abs(height) <= ROUNDING * (abs(pole) + abs(m)):
            if abs(c) * max(abs(m), 1) < ROUNDING * abs(d):  # a/c is too far off to place it.
                return image(circle, det / d, b, 0, d)
            return straight(a / c, det / (c * c * direction))
        step = -2j * height * direction
        center = (a * (pole + step) + b) / (c * step)
        return curved(center, abs(det / (c * c * step)), height > 0)
    if not radius:
        top, bottom = (a, c) if m == INFINITY else (a * m + b, c * m + d)
        return curved(top / bottom if bottom else INFINITY, 0.0, circle._exterior)
    q = c * m + d
    reach = abs(c) * radius
    gap = abs(q) - reach
    if abs(gap) <= min(ROUNDING * (abs(c * m) + abs(d)), 1e-3 * reach):
        # The point opposite the pole has cz + d = 2q.
        spoke = q / c
        tangent = (-1j if circle._exterior else 1j) * spoke
        return straight((a * (m + spoke) + b) / (2 * q), tangent * det / (q * q), abs(a / c))
    power = gap * (abs(q) + reach)
    center = ((a * m + b) * q.conjugate() - a * c.conjugate() * radius * radius) / power
    return curved(center, radius * abs(det / power), circle._exterior != (gap < 0))


def _check_fit(weights: RealArray, vectors: RealArray, count: int) -> None:
    """Warn if Taubin's fit, given by its singular values and vectors, is uncertain.

    The last vector is ±(1, −x, −y)/radius for the center (x, y), in units of the points' spread,
    and the last value is the root sum square of their distances from the circle.
    """
    noise = float(likely_noise(weights[2] ** 2, count - 3, 0.01))
    bend = abs(vectors[2, 0])
    # Noise turns that vector toward each other one; a rival circle has a value as small.
    turn = noise * weights[:2] / (weights[:2] ** 2 - weights[2] ** 2 + 1e-30)
    # That changes the radius, and moves the center by this share of it.
    moves = vectors[:2, 1:] - vectors[:2, :1] * vectors[2, 1:] / vectors[2, 0]
    error = float(np.linalg.norm(turn[:, None] * moves))
    if noise * bend > 0.25:
        cause = "The points scatter widely round the best circle. Check that they lie on one."
    elif error > 0.1:
        cause = (
            "The points cover too short an arc for their noise. Give more of the circle, or use "
            "Circle.through for three exact points."
        )
    else:
        return
    message = f"The fitted radius and center may be far off. {cause}"
    warnings.warn(message, InputWarning, stacklevel=3)
