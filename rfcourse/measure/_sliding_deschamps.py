"""Deschamps' ruler-and-compass reduction of sliding-short readings."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays import ComplexArray, RealArray
from .._errors import InputError, InputWarning
from ..geometry import Circle
from ._sliding_readings import as_readings, describe, third_gap
from ._sliding_short import fit_two_port
from ._two_port_doubts import MISPAIRED, UNCERTAIN, largest, reckoned, warn_if_uncertain

# How far loads may be from opposite, or from one magnitude: about 1°, or 2%.
_TOLERANCE = 0.02
# Shorts set by hand miss by more. This is 4°, or 0.2 mm where λg is 40 mm.
_BY_HAND = 0.07
_MOST_READINGS = 2000


@dataclass(frozen=True, eq=False, repr=False)
class Deschamps:
    """The result of `deschamps`, with all that is drawn on the way to it.

    `s11`, `s22` and `s12s21` are the estimates; only the product S12·S21 is found. `s11` is
    also the last point of the drawing, the iconocenter.

    `circle` is fitted to the readings. Each row of `chords` holds the two ends of a chord, and
    the chords meet at `crossing`, which is not S11. `guides` holds three more segments. Two
    stand at right angles to the line from the center to the crossing, one on each of those
    points, and run to opposite sides of the circle. The third joins their far ends, and cuts
    that line at the iconocenter.
    """

    s11: complex
    s22: complex
    s12s21: complex
    circle: Circle
    chords: ComplexArray
    crossing: complex
    guides: ComplexArray

    def __repr__(self) -> str:
        return describe(self)


def deschamps(gamma_load: ArrayLike, gamma_in: ArrayLike, *, warn: bool = True) -> Deschamps:
    """Find S11, S22 and S12·S21 by Deschamps' construction, at one frequency.

    Only the product S12·S21 is found. `gamma_load` holds loads of one magnitude (to 2%), in any
    order, and `gamma_in` the reflection seen with each; up to 2000 of them. At least two pairs
    of loads must be opposite (to 4°): shorts a quarter of a guide wavelength apart. The
    two-port must have |S22·Γ_L| < 1, as every passive one does.

    The readings lie on a circle with center c and radius r, and the chords that join opposite
    loads' readings meet at X. With ξ = (X − c)/r and p = ξ/(1 + √(1 − |ξ|²)):

        S11 = c + r·p,   S22 = −p*·k,   S12·S21 = r·(1 − |p|²)·k

    Here |k| = 1/|Γ_L|, and k has the mean angle of (w − p)/((1 − p*·w)·Γ_L), where
    w = (Γ_in − c)/r. With noisy readings, X is the point of least squared distance to the chords.

    A pair that is 1° from opposite moves its chord by up to r/100. So pairs that miss by more
    count for less, and are used only if some two chords' loads are 30° apart or more.

    Unless `warn` is false, the result is held against `fit_two_port`, and a warning comes if the
    two differ by 0.05 or the fit is that uncertain.

    >>> loads = np.array([-1, 1j, 1, -1j])
    >>> deschamps(loads, 0.1 + 0.48 * loads / (1 - 0.2 * loads))
    Deschamps(s11=0.1000+0.0000j, s22=0.2000+0.0000j, s12s21=0.4800+0.0000j)
    """
    load, seen = as_readings(gamma_load, gamma_in)
    if load.ndim != 1 or load.size > _MOST_READINGS:
        raise InputError(
            f"deschamps draws one frequency, with up to {_MOST_READINGS} readings, but these have "
            f"shape {load.shape}. Pick one frequency, or use fit_two_port."
        )
    magnitude = abs(load).mean()
    if third_gap(load) <= _TOLERANCE * magnitude:
        raise InputError(
            "There are fewer than three distinct loads, so the readings fix no circle. Shorts "
            "half a guide wavelength apart are the same load: step by an eighth of one."
        )
    if abs(abs(load) - magnitude).max() > _TOLERANCE * magnitude:
        raise InputError(
            f"The construction needs loads of one magnitude, but these run from "
            f"{abs(load).min():.3g} to {abs(load).max():.3g}. Use fit_two_port."
        )
    turn = load / abs(load)
    pairs = _opposite_pairs(turn)
    chords, misses = seen[pairs], abs(turn[pairs].sum(axis=1))
    crossing = _crossing(chords, (_TOLERANCE / np.maximum(misses, _TOLERANCE)) ** 2)
    circle = Circle.fit(seen, warn=False)
    if circle.is_line or abs(crossing - circle.center) >= circle.radius:
        raise InputError(
            "The chords do not cross inside the circle, so the readings are too noisy or are "
            "paired with the wrong loads. Check the guide wavelength, or use fit_two_port."
        )
    center, radius = circle.center, circle.radius
    xi = (crossing - center) / radius
    height = (1 - abs(xi) ** 2) ** 0.5
    p = xi / (1 + height)
    w = (seen - center) / radius
    straightened = (w - p) / (1 - p.conjugate() * w)
    rotation = (straightened / turn).mean()
    if abs(rotation) <= abs((straightened * turn).mean()):
        raise InputError(
            "The readings go round their circle the opposite way to the loads, which no passive "
            "two-port does. Check that position grows away from the two-port; for an active "
            "two-port, use fit_two_port."
        )
    k = rotation / abs(rotation) / magnitude
    across = 1j * radius * np.exp(1j * np.angle(xi))
    above, below = center + across, crossing - height * across
    result = Deschamps(
        s11=complex(center + radius * p),
        s22=complex(-p.conjugate() * k),
        s12s21=complex(radius * (1 - abs(p) ** 2) * k),
        circle=circle,
        chords=chords,
        crossing=crossing,
        guides=np.array([[center, above], [crossing, below], [above, below]]),
    )
    if warn:
        _check(result, load, seen)
    return result


def _check(result: Deschamps, load: ComplexArray, seen: ComplexArray) -> None:
    try:
        fit = fit_two_port(load, seen, refine=True, noise=1, warn=False)
    except InputError as error:
        warnings.warn(str(error), InputWarning, stacklevel=3)
        return
    assert fit.covariance is not None
    gain, noise = largest(fit.covariance), reckoned(fit.residuals, len(load) - 3, None)
    apart = max(
        abs(getattr(result, name) - getattr(fit, name)) for name in ("s11", "s22", "s12s21")
    )
    if gain * noise <= UNCERTAIN < apart:
        warnings.warn(
            f"The construction is {apart:.2g} from the least-squares fit, because its chords "
            "magnify the noise. Spread the pairs of loads evenly, or use fit_two_port.",
            InputWarning,
            stacklevel=3,
        )
    weak = "The readings barely fix the circle. Take more, spread over half a guide wavelength."
    warn_if_uncertain("The construction", gain, noise, weak, MISPAIRED, stacklevel=4)


def _opposite_pairs(turn: ComplexArray) -> NDArray[np.int_]:
    """Pair each load with the one most nearly opposite to it, where that is near enough."""
    miss = abs(turn[:, None] + turn)
    for allowed, least_spread in ((_BY_HAND, 0.5), (_TOLERANCE, 2 * _TOLERANCE)):
        paired = np.flatnonzero(miss.min(axis=1) <= allowed)
        if paired.size and third_gap(turn[paired]) > least_spread:
            pairs = np.column_stack([paired, miss.argmin(axis=1)[paired]])
            return np.unique(np.sort(pairs, axis=1), axis=0)
    raise InputError(
        "The construction needs two different pairs of opposite loads: shorts a quarter of a "
        "guide wavelength apart. Step the short by λg/8 or λg/16, or use fit_two_port."
    )


def _crossing(chords: ComplexArray, weights: RealArray) -> complex:
    start, along = chords[:, 0], chords[:, 1] - chords[:, 0]
    if abs(along).min() > 1e-13 * abs(chords).max():
        normal = 1j * weights * along / abs(along)
        rows = np.column_stack([normal.real, normal.imag])
        point, _, rank, _ = np.linalg.lstsq(rows, (start * normal.conj()).real, rcond=1e-10)
        if rank == 2:
            return complex(*point)
    raise InputError(
        "The chords have no length or are parallel, so they do not cross. Check that the "
        "reading moves when the short does, and that each reading goes with its own load."
    )
