"""Finding the peaks of a wide sweep, so that one of them can be fitted."""

from typing import NamedTuple

import numpy as np

from ..common import ComplexArray, RealArray

_MOST, _FEWEST_POINTS = 60, 15


class Resonance(NamedTuple):
    """A peak or dip at `f` Hz, `width` wide at half power, that stands `height` out in |S|."""

    f: float
    width: float
    height: float


def is_peaked(s: ComplexArray) -> bool:
    """Whether a transmission is mostly low with peaks, and not mostly high with dips."""
    size = abs(s)
    middle = float(np.median(size))
    return bool(size.max() - middle > middle - size.min())


def _bases(values: list[float]) -> list[float]:
    """For each value, the lowest one back to the last that was higher."""
    bases: list[float] = []
    waiting: list[tuple[float, float]] = []
    for value in values:
        lowest = value
        while waiting and waiting[-1][0] <= value:
            lowest = min(lowest, waiting.pop()[1])
        waiting.append((value, lowest))
        bases.append(lowest)
    return bases


def find_resonances(f: RealArray, s: ComplexArray, *, peaks: bool) -> list[Resonance]:
    """The peaks or dips that stand clear of the noise, the tallest first."""
    if len(f) < 3:
        return []
    sign = 1 if peaks else -1
    y = sign * abs(s)
    base = np.maximum(_bases(y.tolist()), _bases(y[::-1].tolist())[::-1])
    # In noise of deviation σ, the median second difference is 1.65σ, and the tallest peak 8σ.
    least = max(6 * float(np.median(abs(np.diff(y, 2)))), 1e-6 * float(abs(y).max()))
    found: list[Resonance] = []
    for top in np.argsort(base - y, kind="stable")[:_MOST]:
        if y[top] - base[top] <= least:
            break
        half = sign * np.sqrt((y[top] ** 2 + base[top] ** 2) / 2)
        outside = np.flatnonzero(y <= half)
        after = int(np.searchsorted(outside, top))
        low, high = f[outside[after - 1]], f[outside[after]]
        peak = Resonance(float(f[top]), float(high - low), float(y[top] - base[top]))
        if not any(_is_part(peak, taller) for taller in found):
            found.append(peak)
    return found


def _is_part(peak: Resonance, taller: Resonance) -> bool:
    """Whether it is another point of a flat top, or a ripple on a flank."""
    reach = 1.5 if peak.height < 0.1 * taller.height else 0.25
    return abs(peak.f - taller.f) < reach * taller.width


def band_around(
    chosen: Resonance, found: list[Resonance], f: RealArray, bandwidths: float
) -> tuple[float, float]:
    """So many `bandwidths` of the sweep `f`, but at most halfway to a neighbor that matters."""
    low, high = (chosen.f + way * bandwidths * chosen.width / 2 for way in (-1, 1))
    for other in found:
        apart = other.f - chosen.f
        if other.height > 0.1 * chosen.height and abs(apart) > chosen.width / 2:
            edge = chosen.f + apart / 2
            low, high = (low, min(high, edge)) if apart > 0 else (max(low, edge), high)
    middle = int(np.searchsorted(f, chosen.f))
    fewest = f[max(middle - _FEWEST_POINTS // 2, 0) : middle + _FEWEST_POINTS // 2 + 1]
    return float(max(min(low, fewest[0]), f[0])), float(min(max(high, fewest[-1]), f[-1]))
