"""Reflection and transmission of a length of line, without eigenvectors of ZY.

A piece short enough for its chain matrix to be harmless is turned into scattering blocks
and joined to itself until it has the full length. Every number stays bounded and nothing
divides by Z, Y or sinh γl, so DC, half waves, heavy loss and a defective ZY are no special
cases. A lossless line has a bounded chain matrix at any length, and takes one step.
"""

from typing import Any

import numpy as np

from ..._arrays import ComplexArray
from ..._errors import InputError
from ._matrices import PerMeter

MAX_RADIANS = 1e9
_BATCH_ENTRIES = 2**14


def batches(total: int, count: int) -> list[slice]:
    """Cut `total` matrices of `count` rows into runs that keep working memory small."""
    size = max(1, _BATCH_ENTRIES // count**2)
    return [slice(start, start + size) for start in range(0, total, size)]


def section(line: PerMeter, s: Any, length: Any, z0: float) -> tuple[ComplexArray, ComplexArray]:
    """Return r and t of S = [[r, t], [t, r]]; complex frequency and length broadcast."""
    s, length = np.broadcast_arrays(s, length)
    shape = (*s.shape, line.count, line.count)
    s, length = s.ravel(), length.ravel()
    loss = (np.abs(line.R).max() * np.abs(line.G).max()) ** 0.5
    if (np.abs(s) * line.slowness[-1] + loss > MAX_RADIANS / np.maximum(length, 1e-30)).any():
        raise InputError(
            f"The line is more than {MAX_RADIANS:g} radians or nepers long. "
            "Check the units: f in Hz, length in m, L in H/m and C in F/m."
        )
    r, t = np.empty((2, s.size, line.count, line.count), complex)
    blocks = _lossless if line.lossless else _lossy
    for run in batches(s.size, line.count):
        r[run], t[run] = blocks(line, s[run], length[run], z0)
    return r.reshape(shape), t.reshape(shape)


def whole(r: ComplexArray, t: ComplexArray) -> ComplexArray:
    """Assemble the 2N-port S."""
    n = r.shape[-1]
    s = np.empty((*r.shape[:-2], 2 * n, 2 * n), complex)
    s[..., :n, :n] = s[..., n:, n:] = r
    s[..., :n, n:] = s[..., n:, :n] = t
    return s


def _from_chain(a: Any, b: Any, c: Any) -> tuple[Any, Any]:
    """Scattering blocks of the normalized chain matrix [[a, b], [c, aᵀ]]."""
    upper, lower = a + b, c + a.mT
    half = np.linalg.inv(upper + lower)
    return (upper - lower) @ half, 2 * half


def _lossless(line: PerMeter, s: Any, length: Any, z0: float) -> tuple[Any, Any]:
    angle = np.multiply.outer(s.imag * length, line.slowness)
    sin, u, w = np.sin(angle), line.voltage, line.current

    def combine(left: Any, weights: Any, right: Any) -> Any:
        return ((left * weights[:, None, :]).reshape(-1, len(u)) @ right.T).reshape(-1, *u.shape)

    return _from_chain(
        combine(u, np.cos(angle), w),
        1j * combine(u, sin * (line.slowness / z0), u),
        1j * combine(w, sin * (z0 / line.slowness), w),
    )


def _lossy(line: PerMeter, s: Any, length: Any, z0: float) -> tuple[Any, Any]:
    z, y = line.series(s), line.shunt(s)
    zy = z @ y
    radians = np.sqrt(np.abs(zy).sum(-1).max(-1)) * length
    doublings = np.ceil(np.log2(np.maximum(radians / 2, 1)))
    piece = (length / 2**doublings)[:, None, None]

    # Power series of cosh x and sinh(x)/x in x² = ZY·piece², exact to rounding for |x| ≤ 2.
    eye = np.eye(line.count)
    square = zy * piece**2
    term = square / 2
    cosh, sinhc = eye + term, eye + term / 3
    for k in range(4, 24, 2):
        term = term @ square
        term *= 1 / (k * (k - 1))
        cosh += term
        sinhc += term * (1 / (k + 1))
    r, t = _from_chain(cosh, sinhc @ z * (piece / z0), y @ sinhc * (piece * z0))

    for done in range(int(doublings.max())):
        short = doublings > done
        r_half, t_half = r[short], t[short]
        inside = np.linalg.solve(eye - r_half @ r_half, t_half)
        r[short], t[short] = r_half + t_half @ r_half @ inside, t_half @ inside
    return r, t
