"""Engen's advice on where a six-port's q-points should lie."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ._model import require_one_frequency
from ._six_port import SixPort


@dataclass(frozen=True)
class EngenCriteria:
    """How a six-port stands against Engen's criteria. Triples are for detectors 3, 5 and 6.

    `leakage` is 1/|q4|, the share of the reflected wave in the reference; it should be 0.
    `magnitudes` are the |qk|, which should be near 0.5 or 1.5 and not near 1.
    `gaps_deg` are the three angles between neighboring q-points, smallest first; 120° is best.
    `dynamic_range_db` is the span 20·log10((|q| + 1)/(|q| − 1)) that passive loads ask of each
    detector, infinite if one can null it. `shortcomings` has a sentence for each criterion missed.
    """

    leakage: float
    magnitudes: tuple[float, ...]
    gaps_deg: tuple[float, ...]
    dynamic_range_db: tuple[float, ...]
    shortcomings: tuple[str, ...]


def engen_criteria(six_port: SixPort) -> EngenCriteria:
    """Judge `six_port`, at one frequency, by Engen's criteria (1977).

    Engen gives no tolerances. Here a criterion is met by a leakage of at most 0.1, by gaps within
    30° of 120°, and by each |q| within 0.2 of 0.5 or 1.5. A design that misses one can still be
    a good instrument. His remaining wish, a matched source, does not affect the power ratios.

    >>> criteria = engen_criteria(SixPort.from_q_points(1.5 * np.exp([0, 2.094j, -2.094j])))
    >>> round(criteria.dynamic_range_db[0], 1), criteria.shortcomings
    (14.0, ())
    """
    require_one_frequency(six_port.i, "engen_criteria")
    q = six_port.q_points
    sizes = abs(q)
    angles = np.sort(np.angle(q, deg=True))
    gaps = np.sort(np.diff(angles, append=angles[0] + 360))
    with np.errstate(divide="ignore"):
        leakage = float(1 / np.abs(six_port.q4))
        span = 20 * np.log10(1 + 2 / np.maximum(sizes - 1, 0))
    missed = []
    if leakage > 0.1:
        missed.append(f"The reference also sees the reflected wave: |q4| is {1 / leakage:.2f}.")
    if abs(gaps - 120).max() > 30:
        missed.append(
            "The q-points are {:.0f}°, {:.0f}° and {:.0f}° apart, not 120°.".format(*gaps)
        )
    for k, size in zip((3, 5, 6), sizes, strict=True):
        if min(abs(size - 0.5), abs(size - 1.5)) > 0.2:
            missed.append(f"|q{k}| is {size:.2f}, not near 0.5 or 1.5.")
    magnitudes, gaps_deg, span_db = (tuple(array.tolist()) for array in (sizes, gaps, span))
    return EngenCriteria(leakage, magnitudes, gaps_deg, span_db, tuple(missed))
