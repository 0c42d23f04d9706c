"""Circles, Möbius maps and pencils in the complex plane.

A line is a circle through infinity, and every circle has an inside, on the left of travel.
Infinity is one point: any infinite number is accepted for it, and `complex("inf")` is returned.
"""

from ._circle import Circle
from ._mobius import Mobius, Step
from ._pencil import Pencil
from ._points import cross_ratio

__all__ = ["Circle", "Mobius", "Pencil", "Step", "cross_ratio"]
