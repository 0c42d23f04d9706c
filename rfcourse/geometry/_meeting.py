"""How two circles lie: crossing, touching or apart."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Literal

from ._points import INFINITY

if TYPE_CHECKING:
    from ._circle import Circle

Kind = Literal["elliptic", "parabolic", "hyperbolic"]
Meeting = tuple[Kind | None, tuple[complex, ...]]

# Circles that miss each other by this part of their coordinates are taken to touch.
TOUCHING = 1e-12


def meet(first: Circle, second: Circle) -> Meeting:
    """Return the kind of pencil that two circles span (None if they coincide) and its points.

    The points are the two crossings, the point of contact, or the two limit points.
    """
    small, large = sorted((first, second), key=lambda circle: circle.radius)
    if small.is_line:
        return _meet_lines(small, large)
    m, r = small.center, small.radius
    if m == INFINITY or (large.center == INFINITY and not large.is_line):
        if large.is_line:
            return "parabolic", (INFINITY,)
        finite = min(m, large.center, key=abs)
        return (None, ()) if finite == INFINITY else ("hyperbolic", (finite, INFINITY))

    # The radical axis crosses the line of centers at m + x·axis.
    if large.is_line:
        axis = 1j * large.direction
        x = ((large.point - m) / axis).real
        miss = abs(x) - r
        noise = TOUCHING * (abs(m) + abs(large.point) + r)
    else:
        s, big = abs(large.center - m), large.radius
        noise = TOUCHING * (abs(m) + abs(large.center) + big)
        if s <= noise:
            return (None, ()) if big - r <= noise else ("hyperbolic", (m, INFINITY))
        axis = (large.center - m) / s
        x = ((s - big) * (s + big) + r * r) / (2 * s)
        miss = max(s - big - r, big - r - s)

    if abs(miss) <= (min(noise, 1e-3 * r) if r else noise):
        return "parabolic", (m + axis * math.copysign(r, x),)
    half = math.sqrt(abs((r - x) * (r + x)))
    if miss < 0:
        return "elliptic", (m + axis * complex(x, half), m + axis * complex(x, -half))
    far = x + math.copysign(half, x)
    points = (m + axis * r * r / far, m + axis * far)
    return "hyperbolic", points if small is first else points[::-1]


def _meet_lines(first: Circle, second: Circle) -> Meeting:
    sine = (first.direction / second.direction).imag
    offset = ((second.point - first.point) / second.direction).imag
    if abs(sine) > TOUCHING:
        return "elliptic", (first.point + first.direction * offset / sine, INFINITY)
    if abs(offset) <= TOUCHING * abs(first.point):
        return None, ()
    return "parabolic", (INFINITY,)
