"""Any sweep, brought to the frequencies Δf, 2Δf, 3Δf … that a transform to time needs."""

import numpy as np

from .._arrays import ComplexArray, RealArray
from .._errors import InputError
from .._format import engineering

#: The part of the period 1/Δf that is shown. The rest is the time before the step, which is quiet.
SHOWN = 0.8
_FEWEST = 16
_NEIGHBORS = 24
#: The delays that interpolation allows for, in periods, and the noise power that it expects.
_EARLIEST, _LATEST, _NOISE = -0.04, SHOWN + 0.02, 1e-5


def harmonics(f: RealArray) -> RealArray:
    """Return Δf, 2Δf … up to the top of the sweep `f`. Δf is its widest gap, from 0 Hz on."""
    gaps = np.diff(f, prepend=0)
    widest = int(gaps.argmax())
    # A file's frequencies are rounded, so an even sweep's gaps differ a little.
    count = int(f[-1] / gaps[widest] * 1.001 + 0.01) if f[-1] > 0 else 0
    if _is_harmonic(above := f[f > 0]):
        count = len(above)
    if count >= _FEWEST:
        return f[-1] * np.arange(1, count + 1) / count
    top, most = engineering(f[-1], "Hz"), engineering(f[-1] / _FEWEST, "Hz")
    if len(f) < _FEWEST:
        raise InputError(
            f"A step response needs at least {_FEWEST} frequencies, and this sweep has {len(f)}. "
            "Sweep again with more points."
        )
    if f[0] * _FEWEST > f[-1]:
        raise InputError(
            f"The sweep starts at {engineering(f[0], 'Hz')}, too far above DC for a step, which is "
            f"mostly low frequencies. To stop at {top}, start at {most} or lower. A waveguide "
            "passes no DC, so it has no step response."
        )
    raise InputError(
        f"The sweep has no point between {engineering(f[widest - 1], 'Hz')} and "
        f"{engineering(f[widest], 'Hz')}, too wide a gap for a step response. Use a linear sweep, "
        f"or one with no gap over {most}."
    )


def _is_harmonic(f: RealArray) -> bool:
    return bool(len(f)) and bool(abs(f / f[-1] * len(f) - np.arange(1, len(f) + 1)).max() < 1e-3)


def interpolate(known: RealArray, values: ComplexArray, wanted: RealArray) -> ComplexArray:
    """Return a spectrum at the frequencies `wanted`. All frequencies are in units of Δf.

    A long cable turns Γ most of the way round from one point to the next, so a line or a spline
    through the points would cut the corner. This is the least-squares estimate (kriging) for a real
    signal whose echoes may come at any time in the range.
    """
    # Of a dense stretch, a few points in each Δf say it all.
    nearest = _nearest(known, wanted)
    bins = np.floor(4 * known + 0.5)
    spread = np.flatnonzero(np.diff(bins, prepend=-1))
    found = values[nearest]
    between = np.flatnonzero(abs(known[nearest] - wanted) > 1e-4)
    known, values = known[spread], values[spread]
    mirrored = known > 0  # Γ(−f) is the conjugate of Γ(f).
    x = np.concatenate([-known[mirrored][::-1], known])
    y = np.concatenate([values[mirrored][::-1].conj(), values])
    # With the middle delay taken out, the correlation of two points is a real sinc.
    turn, width = 1j * np.pi * (_EARLIEST + _LATEST), _LATEST - _EARLIEST
    y = y * np.exp(turn * x)
    for start in range(0, len(between), 2000):
        some = between[start : start + 2000]
        first = np.searchsorted(x, wanted[some]) - _NEIGHBORS // 2
        near = np.clip(first, 0, len(x) - _NEIGHBORS)[:, None] + np.arange(_NEIGHBORS)
        offsets = x[near] - wanted[some, None]
        among = np.sinc(width * (offsets[:, :, None] - offsets[:, None, :]))
        among += _NOISE * np.eye(_NEIGHBORS)
        weights = np.linalg.solve(among, np.sinc(width * offsets)[..., None])[..., 0]
        found[some] = (weights * y[near]).sum(axis=1) * np.exp(-turn * wanted[some])
    return found


def _nearest(known: RealArray, wanted: RealArray) -> np.ndarray:
    return np.searchsorted((known[1:] + known[:-1]) / 2, wanted)
