"""The map from a load to its raw reading: finding it from three standards, and undoing it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._arrays import ComplexArray


class ThreeTerms(NamedTuple):
    """The map m = directivity + tracking·Γ/(1 − source_match·Γ), at each frequency."""

    directivity: ComplexArray
    source_match: ComplexArray
    tracking: ComplexArray

    def undo(self, reading: ComplexArray) -> ComplexArray:
        """Return the Γ that gives this reading."""
        excess = reading - self.directivity
        with np.errstate(all="ignore"):
            return excess / (self.tracking + self.source_match * excess)


def through(gammas: Sequence[ComplexArray], readings: Sequence[ComplexArray]) -> ThreeTerms:
    """Return the one map that sends three loads to three readings.

    Each pair gives m = e00 + e11·Γm + Δ·Γ with Δ = e10·e01 − e00·e11, which is linear in e00, e11
    and Δ. Taking the third equation from the others leaves two, for e11 and Δ.
    """
    (g1, g2, g3), (m1, m2, m3) = gammas, readings
    a1, a2, b1, b2 = g1 * m1 - g3 * m3, g2 * m2 - g3 * m3, g1 - g3, g2 - g3
    with np.errstate(all="ignore"):
        determinant = a1 * b2 - a2 * b1
        match = ((m1 - m3) * b2 - (m2 - m3) * b1) / determinant
        delta = (a1 * (m2 - m3) - a2 * (m1 - m3)) / determinant
        directivity = m3 - g3 * (match * m3 + delta)
        return ThreeTerms(directivity, match, delta + directivity * match)
