"""From a lossless, reciprocal S matrix to a circuit of lines and stubs."""

from __future__ import annotations

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, RealArray
from .._errors import InputError, InputWarning
from ..networks import s_to_y
from ._checks import MAX_PORTS, TYPED, as_choice, as_matrices, as_number
from ._circuit import Circuit, Line

_EXACT = 1e-9
# The largest |cos θ| given to a line. Toward 1 its impedance grows without limit.
_LARGEST_SHARE = 0.99


def susceptance(s: ArrayLike) -> RealArray:
    """Return the real, symmetric B in Y = jB = (I − S)(I + S)⁻¹, normalized to the ports.

    `s`, of shape (..., n, n), must be lossless and reciprocal, with no eigenvalue at −1. One
    that misses by up to 0.01, as rounded entries do, is mended with a warning. Each entry off
    the diagonal of B costs one line.

    >>> susceptance([[0, -1j], [-1j, 0]]).round(9).tolist()
    [[0.0, 1.0], [1.0, 0.0]]
    """
    return _susceptance(*_lossless(as_matrices(s)))


def synthesize(
    s: ArrayLike, *, quarter_wave: bool = False, stubs: str = "shorted", negligible: float = 0.0
) -> Circuit:
    """Return a Circuit whose S at f0 is `s`, by the branch synthesis of Dueñas Jiménez.

    `s` is one matrix, as in `susceptance`. Each mutual entry b of B becomes a line, which also
    takes a share a of the diagonal at both its ends: Yc = √(b² − a²), cos θ = −a/b, and sin θ
    has the sign of b. The shares are the smallest, by least squares, that add up to the
    diagonal, held to |a| ≤ 0.99|b|. What remains at a port becomes a stub.

    A positive b gives a line under 180° and a negative b a long one. Changing every θ to
    360° − θ gives the conjugate of `s`, which is another junction.

    `quarter_wave` makes every line 90° or 270°, and leaves the whole diagonal to the stubs.
    `stubs` is "shorted" or "open"; a stub is 45° or 135° long. Entries of B no larger than
    `negligible`, or than the rounding in `s`, get no line or stub.

    >>> synthesize([[0, -1j], [-1j, 0]]).lines
    (Line(1, 2, 1, 90),)
    """
    matrix = as_matrices(s)
    ports = matrix.shape[-1]
    if matrix.size != ports**2:
        raise InputError(
            f"s has shape {matrix.shape}, but a circuit is designed at one frequency. "
            "Pick one matrix, as in s[0]."
        )
    if ports > MAX_PORTS:
        raise InputError(f"s has {ports} ports, and a circuit can have at most {MAX_PORTS}.")
    as_choice(stubs, "stubs", ("shorted", "open"))
    floor = max(as_number(negligible, "negligible", least=0), _EXACT)
    matrix, defect = _lossless(matrix.reshape(ports, ports))
    b = _susceptance(matrix, defect)
    floor = max(floor, min(5 * defect, 2 * TYPED))

    start, end = np.nonzero(np.triu(abs(b) > floor, 1))
    mutual = b[start, end]
    touches = np.eye(ports)[:, start] + np.eye(ports)[:, end]
    shares = np.zeros(len(mutual)) if quarter_wave else _shares(touches, b.diagonal(), mutual)

    lines = [
        _branch(int(i) + 1, int(k) + 1, entry, share)
        for i, k, entry, share in zip(start, end, mutual, shares, strict=True)
    ]
    for port, rest in enumerate(b.diagonal() - touches @ shares, 1):
        if abs(rest) <= floor:
            continue
        if stubs == "shorted":
            lines.append(Line(port, 0, abs(rest), 45 if rest < 0 else 135))
        else:
            lines.append(Line(port, ports + port, abs(rest), 45 if rest > 0 else 135))
    return Circuit(lines, ports)


def _shares(touches: RealArray, diagonal: RealArray, mutual: RealArray) -> RealArray:
    """Split the diagonal among the lines. What a weak line cannot take passes to the others."""
    limit = _LARGEST_SHARE * abs(mutual)
    shares = np.zeros(len(mutual))
    free = np.ones(len(mutual), bool)
    while free.any():
        rest = diagonal - touches[:, ~free] @ shares[~free]
        shares[free] = np.linalg.lstsq(touches[:, free], rest, rcond=1e-10)[0]
        full = abs(shares) > limit
        if not full.any():
            break
        shares = shares.clip(-limit, limit)
        free &= ~full
    return shares


def _branch(start: int, end: int, b: float, a: float) -> Line:
    """Return the line for which Yc/sin θ = b and −Yc cot θ = a."""
    admittance = math.sqrt((b - a) * (b + a))
    return Line(start, end, admittance, math.degrees(math.atan2(admittance / b, -a / b)) % 360)


def _lossless(s: ComplexArray) -> tuple[ComplexArray, float]:
    """Return the nearest lossless, reciprocal matrix, and by how much `s` missed being one."""
    transposed = s.swapaxes(-1, -2)
    skew = abs(s - transposed).max()
    if skew > TYPED:
        raise InputError(
            f"s is not reciprocal: Sik and Ski differ by up to {skew:.2g}. "
            "Lines and stubs can only make a symmetric matrix."
        )
    left, gains, right = np.linalg.svd((s + transposed) / 2)
    leak = abs(gains - 1).max()
    if leak > TYPED:
        raise InputError(
            f"s is not lossless: it returns {gains.min() ** 2:.1%} to {gains.max() ** 2:.1%} of "
            "the power, depending on the drive. Lossless lines return all of it. Check the "
            "phases, and give the entries to three decimals or more."
        )
    defect = float(max(skew, leak))
    if defect > _EXACT:
        warnings.warn(
            f"s is lossless and reciprocal only to within {defect:.1g}, as if rounded. "
            "The nearest matrix that is exactly so was used.",
            InputWarning,
            stacklevel=3,
        )
    return left @ right, defect


def _susceptance(s: ComplexArray, defect: float) -> RealArray:
    if np.linalg.svd(np.eye(s.shape[-1]) + s, compute_uv=False).min() < max(1e-6, 5 * defect):
        raise InputError(
            "s has an eigenvalue at −1: one drive sees a short circuit, so Y does not exist. "
            "Move that eigenvalue, or turn them all by moving the reference planes "
            "(networks.shift_planes), which keeps every |Sik|."
        )
    b = s_to_y(s, 1.0).imag
    b = (b + b.swapaxes(-1, -2)) / 2
    return np.where(abs(b) > 1e-14, b, 0.0)
