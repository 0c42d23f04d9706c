"""Telling whether three sweeps are the short, the open and the load that they are said to be.

Any three different readings fix a map, so a mix-up leaves no residual. It shows only in error terms
that no analyzer has.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from ..._arrays import ComplexArray, RealArray
from ..._errors import InputError
from ._raw import Raw, mostly, where
from ._three_terms import ThreeTerms, through

#: Standards nearer than this, or readings nearer than this part of their spread, are one point.
_SAME = 0.04
#: Standards nearer than this magnify the errors of their readings about tenfold.
_NEAR = 0.35


def require_three_points(sweeps: Sequence[Raw], gammas: Sequence[ComplexArray]) -> None:
    """Refuse standards that are the same, or that read the same."""
    f, pairs = sweeps[0].f, list(combinations(range(3), 2))
    gaps = [abs(sweeps[i].s[:, 0, 0] - sweeps[j].s[:, 0, 0]) for i, j in pairs]
    spread = np.max(gaps, axis=0)
    for (i, j), gap in zip(pairs, gaps, strict=True):
        both, apart = f"{sweeps[i]} and {sweeps[j]}", abs(gammas[i] - gammas[j])
        if (same := apart < 1e-9).any() or mostly(same := apart < _SAME):
            raise InputError(
                f"The kit makes {both} the same standard {where(f, same)}. Check its delays, or "
                "leave those frequencies out."
            )
        if mostly(same := gap <= _SAME * spread * apart) or (same := gap <= 1e-9 * spread).any():
            raise InputError(
                f"{both} read the same {where(f, same)}, so one standard seems to be repeated. "
                "Three different ones are needed: measure them again, and check the files' names."
            )


def require_passive(
    sweeps: Sequence[Raw], gammas: Sequence[ComplexArray], terms: ThreeTerms
) -> None:
    """Refuse a source match above 1, which is what swapping the load with either other gives."""
    active = ~(abs(terms.source_match) < 1)
    if not (mostly(active) or (active := ~np.isfinite(terms.source_match)).any()):
        return
    for i, j in ((0, 2), (1, 2), (0, 1)):
        readings = [raw.s[:, 0, 0] for raw in sweeps]
        readings[i], readings[j] = readings[j], readings[i]
        if (abs(through(gammas, readings).source_match) < 1).mean() > 0.8:
            raise InputError(
                f"{sweeps[i]} and {sweeps[j]} seem to be swapped: the one given as "
                f"{sweeps[i].role} reads like the {sweeps[j].role}. Check which file is which."
            )
    raise InputError(
        f"{sweeps[0]}, {sweeps[1]} and {sweeps[2]} do not read like those three standards: the "
        f"analyzer's port would reflect more than it receives {where(sweeps[0].f, active)}. Check "
        "for swapped or repeated standards, a loose cable, and the kit's description."
    )


def doubts(
    sweeps: Sequence[Raw], gammas: Sequence[ComplexArray], terms: ThreeTerms
) -> Iterator[str]:
    """Yield what looks wrong, but might be right."""
    short, open, load = sweeps
    f = short.f
    if _is_named(short, "open") and _is_named(open, "short"):
        yield f"{short} and {open} seem to be swapped, to judge by their names."
    elif _inverts_at_dc(f, terms.tracking):
        yield (
            f"{short} and {open} seem to be swapped: toward 0 Hz the short reads positive and the "
            "open negative. That turns every corrected Γ into −Γ, so check which file is which. "
            "If they are right, this analyzer inverts its raw readings, which does no harm."
        )
    for i, j in combinations(range(3), 2):
        if (near := abs(gammas[i] - gammas[j]) < _NEAR).any():
            yield (
                f"The kit's {sweeps[i].role} and {sweeps[j].role} are nearly the same standard "
                f"{where(f, near)}, so noise is magnified there. Use offsets that are more alike."
            )
    if (active := abs(terms.source_match) >= 1).any():
        yield (
            f"The source match comes out above 1 {where(f, active)}, which no analyzer has. The "
            "standards are lost in noise there, or not as described. Do not trust those points."
        )
    leaked, passed = (abs(raw.s[:, 1:, 0]).sum(axis=1) for raw in (short, load))
    if mostly(passed > np.maximum(10 * leaked, 0.1 * abs(terms.tracking))):
        yield (
            f"{load} passes a signal to port 2, so it seems to be the thru. Measure the load "
            "with nothing between the ports."
        )


def _is_named(raw: Raw, word: str) -> bool:
    return set(re.findall("short|open", raw.name.lower())) == {word}


def _inverts_at_dc(f: RealArray, tracking: ComplexArray) -> bool:
    """Whether the tracking's phase surely starts from 180°, where a cable's starts from 0°.

    A straight line and a parabola through the lowest frequencies must agree, and both must fit:
    a waveguide's phase, or a narrow sweep's, says nothing about 0 Hz.
    """
    count = max(8, int(np.searchsorted(f, 4 * f[0])))
    if len(f) < 5:
        return False
    x, phase = f[:count] / f[:count][-1], np.unwrap(np.angle(tracking[:count]))
    if x[0] > 0.8:
        return False
    for degree in (1, 2):
        curve = np.polynomial.Polynomial.fit(x, phase, degree)
        if abs(curve(x) - phase).max() > 0.5 or np.cos(curve(0)) > -np.cos(np.radians(30)):
            return False
    return True
