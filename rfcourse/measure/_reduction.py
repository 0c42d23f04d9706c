"""Engen's reduction of a six-port to a four-port, from loads that need not be known."""

from __future__ import annotations

import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, RealArray, as_complex, as_positive, unwrap_scalar
from .._errors import InputError, InputWarning
from .._numerics import minimize_squares
from ._candidates import Candidates, Detectors, chance, noise_scale
from ._constants import ConstantsWithLoads
from ._model import (
    EXACT,
    LEAST_NOISE,
    NEGLIGIBLE,
    OTHERS,
    REFERENCE,
    UNDERFLOW,
    as_powers,
    deviation,
    off_circle,
    squared,
)
from ._solve import FAR, least_squares
from ._standards import MOST_READINGS, balanced, local_fits, require_spread
from ._valley import REACH, RISK, follow, noise_from, shares

_ON_FEW_CIRCLES = (
    "The unknown loads lie on only one or two circles, as a sliding short's do, or the q-points "
    "share a circle. Spread the loads over three radii, for example with two attenuators."
)
_MIRROR = (
    "between the calibration and its mirror image. Check its value, or use one further from the "
    "circle through the other standards."
)
#: How far off a rough standard may well be, on the Riemann sphere: about 0.1 to 0.15 in Γ.
_ROUGH = 0.085


@dataclass(frozen=True)
class Reduction:
    """The five real constants that make a six-port read one complex ratio, w = b3/b4.

        p3 = |w|²,   p5 = zeta·|w − w1|²,   p6 = rho·|w − w2|²,   where pk = Pk/P4

    `zeta`, `rho` and `w1` are positive and `w2` is complex. w is a Möbius map of Γ, so three
    standards finish the calibration. Powers cannot give the sign of Im w2: see `mirrored`.
    """

    zeta: float
    rho: float
    w1: float
    w2: complex

    def __post_init__(self) -> None:
        values = [as_positive(getattr(self, name), name) for name in ("zeta", "rho", "w1")]
        w2 = as_complex(self.w2, "w2")
        if w2.ndim or any(value.ndim for value in values):
            raise InputError("zeta, rho, w1 and w2 must each be one number.")
        if not w2.imag:
            raise InputError("w2 must not be real: the three centers would lie on one line.")

    @classmethod
    def fit(cls, load_powers: ArrayLike, *, refine: bool = True, start: Self | None = None) -> Self:
        """Find the constants from nine or more unknown loads, taking Im w2 positive.

        Every row (P3, P4, P5, P6) of `load_powers` gives a point (p3, p5, p6) on one paraboloid,
        whose nine coefficients give the constants in closed form. That step fails easily in
        noise. With `refine`, the constants are then fitted by least squares, starting also from
        a symmetric design and from `start`, the design values, if you give them.

        It warns if the loads, at the noise that they show, may leave a constant 20% off.
        """
        powers = as_powers(load_powers, "load_powers")
        guesses = _closed_form(powers)
        if not (refine or guesses):
            raise InputError(
                "Noise has left the closed form with the root of a negative number. "
                "Use refine=True, or measure more loads."
            )
        given = [np.array(_as_vector(start))] if start else []
        fits = _polish([*guesses, *given, _symmetric(powers)], powers)
        x = fits[0][0] if refine else guesses[0]
        if refine:
            scatter = np.sqrt(fits[0][1] / (len(powers) - 5))
            _require_off_circle(_radical_w(*_as_constants(x), _ratios(powers)), scatter)
        _check_constants(x, fits, powers, refine)
        return cls(*_as_constants(x))

    def w(self, powers: ArrayLike) -> complex | ComplexArray:
        """Return w for readings `powers` (P3, P4, P5, P6): the radical center in the w plane."""
        ratios = _ratios(as_powers(powers))
        return unwrap_scalar(_radical_w(self.zeta, self.rho, self.w1, self.w2, ratios))

    def mirrored(self) -> Self:
        """Return the other reduction that fits the same powers. It gives w* in place of w."""
        return replace(self, w2=complex(self.w2).conjugate())


def _as_vector(reduction: Reduction) -> list[float]:
    w2 = complex(reduction.w2)
    logs = np.log([reduction.zeta, reduction.rho, reduction.w1, abs(w2.imag)])
    return [*logs, w2.real / reduction.w1]


def _as_constants(x: RealArray) -> tuple[float, float, float, complex]:
    zeta, rho, w1, v2 = np.exp(np.clip(x[:4], -50, 50)).tolist()
    return zeta, rho, w1, complex(x[4] * w1, v2)


def _ratios(powers: RealArray) -> RealArray:
    if not powers[..., REFERENCE].all():
        raise InputError("The reference P4 is zero in a reading, so Pk/P4 has no value.")
    return powers[..., OTHERS] / powers[..., REFERENCE, None]


def _radical_w(zeta: float, rho: float, w1: float, w2: complex, ratios: RealArray) -> Any:
    x, y, z = ratios[..., 0], ratios[..., 1] / zeta, ratios[..., 2] / rho
    u = (x - y + w1**2) / (2 * w1)
    return u + 1j * (x - z + abs(w2) ** 2 - 2 * u * w2.real) / (2 * w2.imag)


def _from_sides(zeta: float, rho: float, a: float, b: float, c: float) -> list[RealArray]:
    """Return the constants for a = |w1 − w2|², b = |w2|², c = w1², if those make a triangle."""
    if not (np.isfinite([zeta, rho, a, b, c]).all() and min(zeta, rho, a, b, c) > 0):
        return []
    u2 = (b + c - a) / (2 * np.sqrt(c))
    if b - u2**2 <= NEGLIGIBLE * b:
        return []
    return [np.array(_as_vector(Reduction(zeta, rho, np.sqrt(c), u2 + 1j * np.sqrt(b - u2**2))))]


def _closed_form(powers: RealArray) -> list[RealArray]:
    """Return the constants from the paraboloid's coefficients, or nothing if noise forbids."""
    if powers.ndim != 2 or not 9 <= len(powers) <= MOST_READINGS:
        raise InputError(
            f"The reduction needs from nine to {MOST_READINGS} unknown loads, one row "
            f"(P3, P4, P5, P6) each, but load_powers has shape {powers.shape}."
        )
    balanced(powers)
    p3, p5, p6 = _ratios(powers).T
    terms = np.column_stack([p3**2, p5**2, p6**2, p3 * p5, p3 * p6, p5 * p6, p3, p5, p6])
    scale = np.linalg.norm(terms, axis=0) + UNDERFLOW
    solution, _, rank, _ = np.linalg.lstsq(terms / scale, -np.ones(len(terms)), rcond=NEGLIGIBLE)
    if rank < 9:
        raise InputError(f"{_ON_FEW_CIRCLES} (The equations have rank {rank} and need 9.)")
    k1, k2, k3, k4, k5, _, k7, k8, k9 = solution / scale
    with np.errstate(all="ignore"):
        c = (2 * k5 - k7 * k9) / (2 * k1 * k9 - k5 * k7)
        b = (2 * k4 - k7 * k8) / (2 * k1 * k8 - k4 * k7)
        a = b + c + k7 / k1
        return _from_sides(1 / np.sqrt(a * c * k2), 1 / np.sqrt(a * b * k3), a, b, c)


def _symmetric(powers: RealArray) -> RealArray:
    """Return the constants of q-points 120° apart at |q| = √3, scaled to these readings."""
    p3, p5, p6 = _ratios(powers).mean(axis=0)
    side = p3 * 9 / 3.5
    return _from_sides(p5 / p3, p6 / p3, side, side, side)[0]


def _from_detectors(i: ComplexArray, j: ComplexArray) -> list[RealArray]:
    """Return the constants of a six-port whose (I, J) are known."""
    minors = squared(np.outer(i, j) - np.outer(j, i))
    with np.errstate(all="ignore"):
        zeta, rho = minors[1, 2:] / minors[0, 1]
        a = minors[2, 3] / (zeta * rho * minors[0, 1])
        return _from_sides(zeta, rho, a, minors[0, 3] / minors[1, 3], minors[0, 2] / minors[1, 2])


def _misses(ratios: RealArray, x: RealArray) -> RealArray:
    """Return |w|² − p3 for each load, as the relative noise that would explain it."""
    zeta, rho, w1, w2 = _as_constants(x)
    w = _radical_w(zeta, rho, w1, w2, ratios)
    along_w2 = w.imag / w2.imag
    along_w1 = (w.real - along_w2 * w2.real) / w1
    d3 = ratios[:, 0] * (along_w1 + along_w2 - 1)
    d5, d6 = -ratios[:, 1] / zeta * along_w1, -ratios[:, 2] / rho * along_w2
    spread = d3**2 + d5**2 + d6**2 + (d3 + d5 + d6) ** 2 + (1e-4 * w1**2) ** 2
    return (squared(w) - ratios[:, 0]) / np.sqrt(spread)


def _polish(guesses: list[RealArray], powers: RealArray) -> list[tuple[RealArray, float]]:
    """Return the different minima of Σ`_misses`² that the guesses lead to, the least first."""
    residuals = partial(_misses, _ratios(powers))
    fits = [
        minimize_squares(residuals, x, x_tolerance=1e-13, sum_tolerance=1e-8, most_steps=200)
        for x in guesses
    ]
    different: list[tuple[RealArray, float]] = []
    for x, total in sorted(fits, key=lambda fit: fit[1]):
        if all(abs(x - other).max() > 0.01 for other, _ in different):
            different.append((x, total))
    return different


def _check_constants(
    found: RealArray, fits: list[tuple[RealArray, float]], powers: RealArray, refined: bool
) -> None:
    """Warn if too many of the constants that the readings allow are far from those `found`."""
    ratios, least = _ratios(powers), fits[0][1]
    noise = max(noise_from(least, len(powers) - 5), LEAST_NOISE)

    def linearized(x: RealArray) -> tuple[RealArray, RealArray]:
        misses = np.array([_misses(ratios, near) for near in x + 1e-7 * np.eye(6, 5)])
        return misses[5], (misses[:5] - misses[5]).T / 1e-7

    highest = least / noise**2 + REACH
    valleys = [
        follow(linearized, x, noise, highest) for x, total in fits if total / noise**2 < highest
    ]
    weights = shares(np.concatenate([one.log_volume - one.chi2 / 2 for one in valleys]))
    draws = np.concatenate([one.draws for one in valleys])
    risk = weights @ (abs(draws - found).max(axis=-1) > FAR).mean(axis=-1)
    if risk > RISK:
        cure = "Measure more loads, spread over three radii" if refined else "Use refine=True"
        warnings.warn(
            f"The readings scatter by about {100 * noise:.2g}%, and with these loads that may "
            f"leave the constants more than {FAR:.0%} off. {cure}, or use "
            "SixPort.calibrate_unknown_loads, whose standards help to fix them.",
            InputWarning,
            stacklevel=3,
        )


def _require_off_circle(w: ComplexArray, scatter: float) -> None:
    """Refuse loads that leave one circle only through noise, which hides their lack of rank."""
    if off_circle((w - w.mean()) / w.std()) < min(4 * scatter, 0.02):
        raise InputError(_ON_FEW_CIRCLES)


def _error_box(standards: ComplexArray, w: ComplexArray) -> ComplexArray:
    """Return the matrix of the Möbius map from Γ to w that fits the standards best."""
    scale = abs(w).mean()
    equations = np.column_stack([standards, np.ones(len(w)), -standards * w / scale, -w / scale])
    return np.linalg.svd(equations)[2][-1].conj().reshape(2, 2) * [[scale], [1]]


def _mirror_pair(
    x: RealArray, standards: ComplexArray, powers: RealArray, sigma: RealArray
) -> tuple[ComplexArray, list[tuple[float, Detectors]]]:
    """Return each reading's w, and the two six-ports with the reduction `x`, the better first.

    The standards' readings come last. Each six-port comes with how far it misses the standards.
    """
    zeta, rho, w1, w2 = _as_constants(x)
    # In the w plane the instrument is a six-port with a perfect reference.
    slope = np.sqrt([1, 0, zeta, rho]) + 0j
    offset = np.array([0, 1, -slope[2] * w1, -slope[3] * w2])
    start = _radical_w(zeta, rho, w1, w2, _ratios(powers))
    w, _ = least_squares(slope, offset, powers, sigma, start)
    known = w[-len(standards) :]
    options = []
    for seen, constant in ((known, offset), (known.conj(), offset.conj())):
        (e1, e2), (e3, e4) = _error_box(standards[:-1], seen[:-1])
        # The distance on the Riemann sphere stays finite when a match is mirrored to infinity.
        top, bottom = e4 * seen - e2, e1 - e3 * seen
        sizes = (squared(top) + squared(bottom)) * (1 + squared(standards)) + UNDERFLOW
        miss = float(np.sqrt((squared(top - standards * bottom) / sizes).sum()))
        options.append((miss, (slope * e1 + constant * e3, slope * e2 + constant * e4)))
    return w, sorted(options, key=lambda option: option[0])


def fit_unknown_loads(
    standards: ComplexArray, standard_powers: RealArray, load_powers: RealArray, noise: float
) -> tuple[ComplexArray, ComplexArray, list[str]]:
    """Return (I, J) from the reduction and the error box, and any doubts about them."""
    require_spread(standards)
    if len(np.unique(standards[:-1].round(8))) < 3:
        raise InputError("Three different standards must come before the last, rough one.")
    noise = max(noise, LEAST_NOISE)
    powers = np.vstack([load_powers, standard_powers])
    sigma = deviation(powers, noise, 0)
    count = len(load_powers)
    guesses = [*_closed_form(load_powers), _symmetric(load_powers)]
    with suppress(InputError):
        for fit in local_fits(standards, standard_powers, sigma[count:])[:2]:
            guesses += _from_detectors(fit.i, fit.j)
    (x, total), *others = _polish(guesses, powers)
    scatter = float(np.sqrt(total / (len(powers) - 5)))
    w, ((miss, found), (other_miss, _)) = _mirror_pair(x, standards, powers, sigma)
    if scatter < 5 * noise:
        _require_off_circle(w[:count], scatter)
    if other_miss < max(1.5 * miss, 5 * min(scatter, noise)):
        raise InputError(f"The last standard cannot choose {_MIRROR}")
    if scatter > 5 * noise:
        return *found, [
            f"The readings scatter by {100 * scatter:.2g}%, far more than the stated noise. Check "
            "that all are from one instrument at one frequency, and in watts, not dBm; if the "
            "detectors really are this noisy, raise `noise`."
        ]
    # The odds are under 20 to 1, if the standard is as rough as its miss, or at least `_ROUGH`.
    if other_miss**2 - miss**2 < 3 * max(miss, _ROUGH) ** 2:
        return *found, [f"The last standard can barely choose {_MIRROR}"]
    near = [x for x, other in others if other < total + REACH * max(noise, scatter) ** 2]
    rivals = [_mirror_pair(x, standards, powers, sigma)[1][0][1] for x in near]
    unknown = np.vstack([load_powers, standard_powers[-1]])
    return _weigh([found, *rivals], standards[:-1], standard_powers[:-1], unknown, noise)


def _weigh(
    answers: list[Detectors],
    standards: ComplexArray,
    powers: RealArray,
    loads: RealArray,
    noise: float,
) -> tuple[ComplexArray, ComplexArray, list[str]]:
    """Hold the first of the `answers` against a fit of all 11 constants to every reading."""
    minima = []
    for answer in answers:
        near = ConstantsWithLoads(*answer, standards, powers, loads, noise)
        x, chi2 = near.fit()
        minima.append(
            (ConstantsWithLoads(*near.detectors(x), standards, powers, loads, noise), chi2)
        )
    least, freedom = min(chi2 for _, chi2 in minima), 3 * len(standards) + len(loads) - 11
    found, excess = answers[0], np.sqrt(least / freedom)
    if excess > 5:
        return *found, [
            f"The standards miss the best six-port by {excess:.0f} times the stated noise. Check "
            "that each row of standard_powers belongs to its standard. Only the last may be rough."
        ]
    if least < EXACT:
        return *found, []
    found, risk = Candidates(minima, noise_scale(least, freedom)).choose(found, excess)
    if risk <= RISK:
        return *found, []
    return *found, [
        f"These loads and standards barely fix the constants at this noise. {chance(risk)} "
        "Spread the loads over three radii and the standards further apart, or lower `noise` if "
        "the detectors are better than that."
    ]
