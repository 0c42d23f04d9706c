"""Calibration from known standards, at one frequency."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, RealArray, as_complex
from .._errors import InputError, InputWarning
from ._candidates import Candidates, chance, noise_scale, q_distance
from ._constants import Constants
from ._model import (
    CONE,
    EXACT,
    NEGLIGIBLE,
    OTHERS,
    REFERENCE,
    UNDERFLOW,
    USUAL_NOISE,
    as_powers,
    deviation,
    lift,
    nearest_detectors,
    off_circle,
    rows,
    squared,
)
from ._valley import REACH, RISK, noise_from

MOST_READINGS = 1000


class Fit(NamedTuple):
    """One local minimum of χ², and how much it magnifies noise along its weakest direction."""

    i: ComplexArray
    j: ComplexArray
    chi2: float
    magnification: float


def paired(standards: Any, powers: Any, name: str = "powers") -> tuple[ComplexArray, RealArray]:
    """Return the standards, (n,) or (frequencies, n), with their readings to match."""
    readings = as_powers(powers, name)
    known = as_complex(standards, "standards")
    if readings.ndim not in (2, 3) or known.shape not in (
        readings.shape[:-1],
        readings.shape[1:-1] or None,
    ):
        raise InputError(
            f"standards has shape {known.shape} and {name} has shape {readings.shape}. Give one "
            "row (P3, P4, P5, P6) per standard: (n,) with (n, 4), or over a band "
            "(frequencies, n) with (frequencies, n, 4)."
        )
    if known.shape[-1] > MOST_READINGS:
        raise InputError(f"Give at most {MOST_READINGS} standards, not {known.shape[-1]}.")
    known = np.broadcast_to(known, readings.shape[:-1])
    return known, readings


def require_spread(standards: ComplexArray) -> None:
    """Refuse standards that cannot tell a six-port from its mirror image."""
    if len(standards) < 4:
        raise InputError(
            f"A six-port needs at least four standards, not {len(standards)}. "
            "A match and three offset shorts will do."
        )
    if off_circle(standards) > NEGLIGIBLE:
        return
    different = len(np.unique(standards.round(8)))
    if different < 4:
        raise InputError(
            f"Only {different} of the standards are different, and a six-port needs four. Offset "
            "shorts coincide when their lengths differ by a half wavelength; add another length."
        )
    raise InputError(
        "The standards all lie on one circle or line, so a q-point and its mirror image in that "
        "circle give the same readings. Add a standard off it: a match if all are lossless, "
        "an offset short if all are real."
    )


def balanced(powers: RealArray) -> tuple[RealArray, RealArray]:
    """Return the readings with source levels and detector gains evened out, and those gains."""
    if not powers.any(axis=0).all():
        dead = 3 + int(np.argmin(powers.any(axis=0)))
        raise InputError(f"Detector {dead} reads zero for every load. Check its connection.")
    gains = (powers / powers.sum(axis=1, keepdims=True)).mean(axis=0)
    even = powers / gains
    return even / even.sum(axis=1, keepdims=True), gains


def _linear_system(standards: ComplexArray, powers: RealArray) -> RealArray:
    """Return the equations (P4·Ck − Pk·C4)·g = 0, shaped (detector k, standard, row, column)."""
    g = lift(standards)
    system = np.zeros((3, len(g), 4, 4))
    for block, k in zip(system, OTHERS, strict=True):
        block[:, k] = powers[:, REFERENCE, None] * g
        block[:, REFERENCE] = -powers[:, k, None] * g
    return system


def _null_vector(system: RealArray) -> tuple[RealArray, int]:
    _, values, vectors = np.linalg.svd(system, full_matrices=len(system) < system.shape[1])
    return vectors[-1], int((values > NEGLIGIBLE * values[0]).sum())


def linear_rank(standards: ArrayLike) -> int:
    """Return the rank of the linear calibration's equations. `calibration_matrix` needs 15.

    The rank depends on the `standards` (their reflection coefficients) alone: it is the same for
    every six-port that can measure. `SixPort.calibrate` needs less, since it has 11 unknowns.

    >>> linear_rank([0, -1, 1, 1j, -1j]), linear_rank([0, -1, 1, 1j, 0.25 - 0.43j])
    (14, 15)
    """
    known = as_complex(standards, "standards")
    if known.ndim != 1 or not 0 < len(known) <= MOST_READINGS:
        raise InputError(f"standards must be a list of 1 to {MOST_READINGS} reflections.")
    # These are the readings of a six-port whose C is the identity, with its 1 in the reference.
    readings = lift(known)[:, [1, 0, 2, 3]]
    return min(15, _null_vector(_linear_system(known, readings).reshape(-1, 16))[1])


def calibration_matrix(
    standards: ArrayLike, powers: ArrayLike, *, by_detector: bool = False
) -> RealArray:
    """Return the 4×4 matrix C in P = level·C·(1, |Γ|², Re Γ, Im Γ), by linear algebra alone.

    Each of the `standards` (known Γ), with its row of `powers` (P3, P4, P5, P6), gives three
    equations (Ck − pk·C4)·g = 0. Five standards are enough if no four share a circle or line.
    With `by_detector`, each detector is solved alone and the three estimates of C4 are averaged;
    that takes seven standards and passes on more noise. C is scaled so that C4 starts with 1.

    `SixPort.from_matrix` makes an instrument of C. `SixPort.calibrate` is more accurate, and a
    warning says so when the noise in these readings may have put C far off.
    """
    known, readings = paired(standards, powers)
    if known.ndim != 1:
        raise InputError("calibration_matrix works at one frequency: give powers of shape (n, 4).")
    even, gains = balanced(readings)
    system = _linear_system(known, even)
    rank = linear_rank(known)
    if rank < 15:
        raise InputError(
            f"These standards give equations of rank {rank}, and the linear method needs 15: five "
            "standards with no four on one circle or line. Add a partly reflecting load, or use "
            "SixPort.calibrate, which needs only four standards."
        )
    if by_detector:
        c = np.zeros((4, 4))
        for block, k in zip(system, OTHERS, strict=True):
            vector, rank = _null_vector(block[:, [REFERENCE, k]].reshape(-1, 8))
            if rank < 7 or abs(vector[0]) < NEGLIGIBLE:
                raise InputError(
                    "One detector at a time needs seven standards, with at most five on one "
                    "circle or line. Add standards, or leave by_detector off."
                )
            c[REFERENCE] += vector[:4] / vector[0] / 3
            c[k] = vector[4:] / vector[0]
    else:
        vector, rank = _null_vector(system.reshape(-1, 16))
        c = vector.reshape(4, 4)
        if rank < 15 or abs(c[REFERENCE, 0]) < NEGLIGIBLE:
            raise InputError(
                "These readings do not fix C: the q-points share a circle or line, or P4 does not "
                "see the incident wave. Check that the order is (P3, P4, P5, P6)."
            )
    c = c * gains[:, None]
    c /= c[REFERENCE, 0]
    _check_matrix(c, known, readings)
    return c


def _check_matrix(c: RealArray, standards: ComplexArray, powers: RealArray) -> None:
    """Hold C against the full fit, whose four or more spare equations measure the noise."""
    sigma = deviation(powers, USUAL_NOISE, 0)
    fits = local_fits(standards, powers, sigma)
    if fits[0].chi2 < EXACT:
        return
    scale = noise_from(fits[0].chi2, 3 * len(standards) - 11)
    risk = _candidates(fits, standards, powers, sigma, scale).risk(nearest_detectors(c))
    if risk > RISK:
        warnings.warn(
            f"The readings scatter by about {100 * scale * USUAL_NOISE:.2g}%, which the linear "
            f"method magnifies with these standards. {chance(risk)} Check that each row of powers "
            "belongs to its standard; then add standards, or use SixPort.calibrate.",
            InputWarning,
            stacklevel=3,
        )


def _sphere(count: int) -> tuple[ComplexArray, ComplexArray]:
    """Return pairs (I, J) whose q-points cover the Riemann sphere evenly, starting at infinity."""
    height = np.arange(count) / count
    return np.sqrt(height) * np.exp(2.399963j * np.arange(count)), np.sqrt(1 - height) + 0j


def _starts(standards: ComplexArray, powers: RealArray) -> tuple[list[RealArray], ...]:
    """Return candidates for C, by the four-standard method extended to any standards.

    Once the reference's row is guessed, every other row follows from linear equations. The
    guess is right when those rows belong to real detectors, that is, lie on `CONE`. Noise can
    hide a minimum from that test, so a second list has the references that a design would have.
    """
    even, gains = balanced(powers)
    g = lift(standards)
    reference = int(np.argmax(even.min(axis=0) / even.max(axis=0)))
    ratios = (even + 1e-15) / (even[:, reference, None] + 1e-15)
    wanted = ratios.T[:, :, None] * g
    maps = np.linalg.pinv(g) @ wanted
    left_over = np.linalg.qr((g @ maps - wanted).reshape(-1, 4)).R
    cones = maps.transpose(0, 2, 1) @ CONE @ maps
    sizes = wanted.mean(axis=1)

    def residuals(i: ComplexArray, j: ComplexArray) -> RealArray:
        row = rows(i, j)
        size = row @ sizes.T
        off_cone = ((row @ cones) * row).sum(axis=-1).T / size**2
        return np.hstack([off_cone, row @ left_over.T / size.sum(axis=1, keepdims=True)])

    i, j = _sphere(96)
    for _ in range(14):
        here = residuals(i, j)
        along = np.stack(
            [residuals(i + h * j.conj(), j - h * i.conj()) - here for h in (1e-7, 1e-7j)], axis=1
        )
        normal = along @ along.transpose(0, 2, 1) + 1e-26 * np.eye(2)
        normal += 1e-12 * np.eye(2) * normal
        move = -1e-7 * np.linalg.solve(normal, along @ here[..., None])[..., 0] @ [1, 1j]
        move /= np.maximum(1, abs(move) / 0.2)
        scale = np.sqrt(1 + squared(move))
        i, j = (i + move * j.conj()) / scale, (j - move * i.conj()) / scale

    cost = (residuals(i, j) ** 2).sum(axis=1)
    guesses: list[RealArray] = []
    while len(guesses) < 4 and np.isfinite(cost.min()):
        best = np.argmin(cost)
        guesses.append(maps @ rows(i[best], j[best]) * gains[:, None])
        cost[abs(i * j[best] - j * i[best]) < 0.01] = np.inf
    leaky = rows(
        np.asarray(0.1 * np.exp(2j * np.pi * np.arange(3) / 3), complex), np.ones(3, complex)
    )
    return guesses, [maps @ row * gains[:, None] for row in leaky]


def _refine(start: RealArray, standards: ComplexArray, powers: RealArray, sigma: RealArray) -> Fit:
    """Fit the 11 constants to every reading, setting out from the matrix `start`."""
    near = Constants(*nearest_detectors(start), standards, powers, sigma)
    found, chi2 = near.fit()
    # Unweighted, so that one reading near a null does not make all the others look weak.
    values = np.linalg.svd(near.jacobian(found) / near.weight.reshape(-1, 1), compute_uv=False)
    return Fit(*near.detectors(found), chi2, float(1 / max(values[-1], UNDERFLOW)))


def local_fits(
    standards: ComplexArray, powers: RealArray, sigma: RealArray, start: RealArray | None = None
) -> list[Fit]:
    """Return the different six-ports that fit the readings locally, the best first.

    With `start`, a matrix C, there is no search: the one fit is that reached from there.
    """
    level = powers.max(axis=1, keepdims=True)
    powers, sigma = powers / level, sigma / level
    if start is None:
        guesses, designs = _starts(standards, powers)
        fits = [_refine(guess, standards, powers, sigma) for guess in guesses]
        if len(standards) == 4 and all(fit.chi2 >= EXACT for fit in fits):
            fits += [_refine(guess, standards, powers, sigma) for guess in designs]
    else:
        fits = [_refine(start, standards, powers, sigma)]
    different: list[Fit] = []
    for fit in sorted(fits, key=lambda fit: fit.chi2):
        if all(q_distance(fit[:2], other[:2]) > 0.01 for other in different):
            different.append(fit)
    return different


def _candidates(
    fits: list[Fit], standards: ComplexArray, powers: RealArray, sigma: RealArray, noise: float
) -> Candidates:
    minima = [(Constants(fit.i, fit.j, standards, powers, sigma), fit.chi2) for fit in fits]
    return Candidates(minima, noise)


def _leakage_penalty(fit: Fit) -> float:
    """Return −2·ln of the odds on an exact fit: a reference sees little of the reflected wave."""
    i4, j4 = squared(fit.i[REFERENCE]), squared(fit.j[REFERENCE])
    return float(4 * np.log((j4 + 25 * i4) / (j4 + i4)))


def fit_standards(
    standards: ComplexArray,
    powers: RealArray,
    start: RealArray | None = None,
    *,
    noise: float,
    floor: float,
    warn: bool,
) -> tuple[ComplexArray, ComplexArray, list[str]]:
    """Return the (I, J) that the standards make likeliest, and any doubts about them."""
    require_spread(standards)
    sigma = deviation(powers, noise, floor)
    fits = local_fits(standards, powers, sigma, start)
    exact = sorted((fit for fit in fits if fit.chi2 < EXACT), key=_leakage_penalty)
    best, freedom = (exact or fits)[0], 3 * len(standards) - 11
    scale = noise_scale(best.chi2, freedom)
    close = [fit for fit in fits if fit.chi2 < best.chi2 + REACH * scale**2]
    twins = len(exact) > 1 and _leakage_penalty(exact[1]) < _leakage_penalty(best) + 4
    if twins or all(fit.magnification > 1e7 for fit in exact[:1] or close):
        raise InputError(
            "More than one six-port gives these readings, so the standards do not fix the 11 "
            "constants. Add a different standard, and check that each detector is its own."
        )
    found, excess = best[:2], np.sqrt(best.chi2 / freedom)
    if excess > 5:
        return *found, [
            f"The readings miss the best six-port by {excess:.0f} times the stated noise. Check "
            "that each row of powers belongs to its standard and is in watts, not dBm; if the "
            "detectors really are this noisy, raise `noise`."
        ]
    if len(exact) == 1 or (start is not None and not warn):
        return *found, []
    candidates = _candidates(close, standards, powers, sigma, scale)
    if exact or start is not None:
        risk = candidates.risk(found)
    else:
        found, risk = candidates.choose(found, excess)
    if risk <= RISK:
        return *found, []
    if any(fit.chi2 < best.chi2 + 6 * scale**2 for fit in close if fit is not best):
        return *found, [
            f"Two different six-ports fit these readings within the noise. {chance(risk)} Add a "
            "standard to settle it, or lower `noise` if the detectors are better than that."
        ]
    return *found, [
        f"These standards barely fix the constants at this noise. {chance(risk)} Add a "
        "standard, spread them further apart and away from any one circle, or lower `noise` if "
        "the detectors are better than that."
    ]


def over_band(
    fit: Any, arrays: Sequence[Any], f: RealArray | None, warn: bool = True
) -> tuple[ComplexArray, ComplexArray]:
    """Run `fit` once, or at each frequency, and say where a problem was met."""
    band = arrays[0].ndim == 2
    results, doubts = [], dict[str, list[str]]()
    for k in range(len(arrays[0]) if band else 1):
        place = f"{f.flat[k] / 1e9:g} GHz" if f is not None else f"frequency index {k}"
        try:
            i, j, found = fit(*(array[k] if band else array for array in arrays))
        except InputError as error:
            if band:
                raise InputError(f"At {place}: {error}") from None
            raise
        results.append((i, j))
        for doubt in found if warn else ():
            doubts.setdefault(doubt[:24], [doubt]).append(place)
    for doubt, first, *rest in doubts.values():
        where = f"At {first}" + (f" and {len(rest)} more: " if rest else ": ")
        warnings.warn(where + doubt if band else doubt, InputWarning, stacklevel=3)
    pairs = np.array(results) if band else np.array(results[0])
    return pairs[..., 0, :], pairs[..., 1, :]
