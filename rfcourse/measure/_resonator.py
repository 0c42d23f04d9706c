"""A resonator's frequency, Q and coupling, from the circle that a sweep draws."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, RealArray, as_complex, as_real, not_negative, single
from .._errors import InputError, InputWarning
from .._format import engineering
from ..files import NetworkArrays, as_arrays
from ._resonator_checks import PLAUSIBLE, Evidence
from ._resonator_search import Solution, Sweep

Kind = Literal["reflection", "transmission", "notch"]

_KINDS = ("reflection", "transmission", "notch")
_FEWEST_POINTS, _MOST_POINTS = 10, 100_001
#: Below this, frequencies are likelier to be in MHz or GHz. A watch crystal is just above it.
_LOWEST_HZ = 30e3
_HIGHEST_HZ = 1e16
#: A larger relative standard uncertainty of either Q gets a warning.
_LOOSE = 0.03
#: A reflection's circle may lean this far, in radians, before its coupling counts as lossy.
_LEANING = 0.2


@dataclass(frozen=True, eq=False)
class ResonatorFit:
    """What `fit_resonator` found. Each `_uncertainty` is one standard deviation.

    `f0` is in Hz. `coupling` is the power lost to all the ports over the power lost inside, so
    `q_unloaded` = `q_loaded`·(1 + `coupling`). `delay` is the cable's, in seconds, there and back
    for a reflection. `f` and `s` are the points that were fitted, and `doubts` the warnings given.
    """

    kind: Kind
    f0: float
    q_loaded: float
    q_unloaded: float
    coupling: float
    f0_uncertainty: float
    q_loaded_uncertainty: float
    q_unloaded_uncertainty: float
    coupling_uncertainty: float
    delay: float
    doubts: tuple[str, ...]
    f: RealArray
    s: ComplexArray
    _evidence: Evidence = field(repr=False)
    _level: float = field(repr=False)

    @property
    def bandwidth(self) -> float:
        """The distance between the half-power frequencies in Hz: `f0`/`q_loaded`."""
        return self.f0 / self.q_loaded

    def curve(self, f: ArrayLike | None = None) -> ComplexArray:
        """Return the fitted S, cable included, at `f` Hz or else at the fitted points."""
        sweep, best = self._evidence.sweep, self._evidence.best
        u = (self.f if f is None else not_negative(f, "f")) / self._evidence.span - sweep.middle
        return self._level * np.tensordot(best.weights, sweep.columns(best.x, u), 1)

    def __repr__(self) -> str:
        """Give each number with its uncertainty, and a transmission's assumption."""
        finest = max(self.f0_uncertainty, 1e-4 * self.bandwidth)
        figures = max(2, 2 + math.floor(math.log10(self.f0)) - math.floor(math.log10(finest)))
        assumed = ", if the couplings are equal" if self.kind == "transmission" else ""
        return (
            f"ResonatorFit ({self.kind})\n"
            f"  f0          {engineering(self.f0, 'Hz', figures)} "
            f"± {engineering(self.f0_uncertainty, 'Hz', 2)}\n"
            f"  q_loaded    {_within(self.q_loaded, self.q_loaded_uncertainty)}\n"
            f"  q_unloaded  {_within(self.q_unloaded, self.q_unloaded_uncertainty)}{assumed}\n"
            f"  coupling    {_within(self.coupling, self.coupling_uncertainty)}"
        )


def _within(value: float, uncertainty: float) -> str:
    if math.isinf(value):
        return "too high to tell"
    decimals = max(0, 1 - math.floor(math.log10(max(uncertainty, 1e-5 * value))))
    return f"{value:.{decimals}f} ± {uncertainty:.{decimals}f}"


def fit_resonator(
    f: Any,
    s: ArrayLike | None = None,
    kind: Kind = "reflection",
    *,
    band: tuple[float, float] | None = None,
    thru_db: float = 0.0,
) -> ResonatorFit:
    """Fit one resonance to the complex readings `s` at the frequencies `f`, in Hz.

    `f` may instead be a path or a `skrf.Network`, with no `s`: a reflection is its S11, and the
    other kinds its S21. `band` = (low, high) keeps only those frequencies. The model is

        S = cable·(a + b/(1 + j·Q_L·(f/f0 − f0/f)))

    where the cable has any delay and loss, and `a` is the reading far from resonance. Leakage that
    goes round the cable is added if the sweep shows it. The circle's diameter gives the share k of
    the lost power that leaves by the ports, and Q_0 = Q_L/(1 − k):

    - `"reflection"`, a dip in S11: k = Re(−b/a)/2. The coupling itself is taken to be lossless.
    - `"notch"`, a dip in the S21 of a line that passes the resonator: k = Re(−b/a).
    - `"transmission"`, a peak in S21 over the leakage `a`: k = |b|/thru. This assumes equal
      couplings, and that a thru in the resonator's place reads `thru_db`. One trace can show
      neither, so neither is in the uncertainty. `f0` and `q_loaded` do not depend on them.

    A sweep with no resonance, or of another kind, raises `InputError`. A doubtful fit gives an
    `InputWarning`. It takes from 10 to 100,001 points, spaced in any way.

    >>> f = np.linspace(0.99e9, 1.01e9, 101)
    >>> z = 25 * (1 + 600j * (f / 1e9 - 1e9 / f))
    >>> fit = fit_resonator(f, (z - 50) / (z + 50) * np.exp(-2j * np.pi * f * 80e-9))
    >>> round(fit.q_loaded), round(fit.q_unloaded), round(fit.coupling, 3)
    (200, 600, 2.0)
    """
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError(f"kind must be 'reflection', 'transmission' or 'notch', not {kind!r:.60}.")
    thru_db = single(as_real(thru_db, "thru_db"), "thru_db")
    if thru_db and kind != "transmission":
        raise InputError(f"thru_db is for kind='transmission'. A {kind} shows its own level.")
    if abs(thru_db) > 300:
        raise InputError(f"thru_db must be between −300 and 300 dB, not {thru_db:g}.")
    if s is None and not isinstance(f, np.ndarray | list | tuple):
        fit = _fit_network(as_arrays(f, "The measurement"), kind, band, thru_db)
    else:
        fit = _fit(*_points(f, s, band), kind, thru_db)
    for doubt in fit.doubts:
        warnings.warn(doubt, InputWarning, stacklevel=2)
    return fit


def _fit_network(network: NetworkArrays, kind: Kind, band: Any, thru_db: float) -> ResonatorFit:
    """Fit the trace that suits `kind`, and point from a two-port's doubtful S11 to its S21."""
    if kind != "reflection" and network.nports < 2:
        raise InputError(
            f"A {kind} is fitted to S21, and this is a one-port. Use kind='reflection', or "
            "give the frequencies and the trace as f and s."
        )
    f, s = _points(network.f, network.s[:, int(kind != "reflection"), 0], band)
    if kind != "reflection" or network.nports == 1:
        return _fit(f, s, kind, thru_db)
    other_kinds = (
        f"This is the S11 of a {network.nports}-port. For a peak in its S21 give "
        "kind='transmission', and for a dip kind='notch'."
    )
    try:
        fit = _fit(f, s, kind, thru_db)
    except InputError as error:
        raise InputError(f"{other_kinds} In S11: {error}") from None
    powers = abs(network.s[abs(network.f - fit.f0).argmin(), :, 0]) ** 2
    if powers[1:].sum() > 0.02 * (1 - powers[0]):
        other_kinds += (
            " Power leaves by another port, and a reflection fit counts it as lost inside, so "
            "q_unloaded is too low."
        )
    elif not fit.doubts:
        return fit
    return replace(fit, doubts=(other_kinds, *fit.doubts))


def _fit(f: RealArray, s: ComplexArray, kind: Kind, thru_db: float) -> ResonatorFit:
    span, peak = float(f[-1] - f[0]), float(abs(s).max())
    level = peak * math.sqrt((abs(s / peak) ** 2).mean())
    middle = float(f[0]) / span + 0.5
    # Under a bare peak, a slope cannot be told from leakage, which takes it up.
    sweep = Sweep((f - f[0]) / span - 0.5, s / level, middle, sloped=kind != "transmission")
    echo = sweep.echoes()
    others = sweep.resonances(echo.x[0])
    evidence = Evidence(sweep, span, echo, others[0]).with_bypass()
    if evidence.sweep.bypass:
        others = [evidence.best, *evidence.sweep.resonances(evidence.best.x[0])]
        evidence = replace(evidence, best=min(others, key=lambda each: each.misfit))
    evidence.require_resonance()
    if kind == "transmission":
        evidence = evidence.with_least_leakage()
    best = evidence.best

    reading = _Reading(evidence, kind, 10 ** (thru_db / 20) / level)
    values, errors = reading.numbers(best), reading.uncertainties(others)
    doubts = reading.kind_doubts(values[2], errors[2]) + evidence.doubts()
    f0, q_loaded, share, inverse_q = map(float, values)
    q_unloaded = 1 / inverse_q if inverse_q > errors[3] else math.inf
    finite = math.isfinite(q_unloaded)
    doubts += reading.rival_doubts(others) or _loose(values, errors)
    if f[-1] < _LOWEST_HZ:
        doubts.append(
            f"The frequencies end at {f[-1]:g} Hz. If they are in MHz or GHz, multiply them by "
            "1e6 or 1e9: f0 and the delay depend on it, though Q does not."
        )
    return ResonatorFit(
        kind=kind,
        f0=f0,
        q_loaded=q_loaded,
        q_unloaded=q_unloaded,
        coupling=q_unloaded / q_loaded - 1,
        f0_uncertainty=float(errors[0]),
        q_loaded_uncertainty=float(errors[1]),
        q_unloaded_uncertainty=float(errors[3]) * q_unloaded**2,
        coupling_uncertainty=float(errors[2]) / (1 - share) ** 2 if finite else math.inf,
        delay=float(best.x[0]) / span,
        doubts=tuple(doubts),
        f=f,
        s=s,
        _evidence=evidence,
        _level=level,
    )


def _points(f: Any, s: Any, band: Any) -> tuple[RealArray, ComplexArray]:
    """Return the checked points within `band`, by rising frequency."""
    if s is None or isinstance(s, str):
        raise InputError(
            "Give frequencies and readings, fit_resonator(f, s), or a file and the kind by name, "
            "fit_resonator(path, kind='notch')."
        )
    f, s = not_negative(f, "f"), as_complex(s, "s")
    if s.shape[1:] == (1, 1):
        s = s[:, 0, 0]
    if f.ndim != 1 or s.shape != f.shape:
        raise InputError(
            f"s must be one trace, with a reading for each frequency, such as s[:, 1, 0]. "
            f"Here f has the shape {f.shape} and s has {s.shape}."
        )
    order = np.argsort(f, kind="stable")
    if band is not None:
        ends = as_real(band, "band", infinite=True)
        if ends.shape != (2,) or ends[0] >= ends[1]:
            raise InputError(f"band must be (low, high) in Hz, not {band!r:.60}.")
        order = order[(f[order] >= ends[0]) & (f[order] <= ends[1])]
    f, s = f[order], s[order]
    count = len(np.unique(f))
    if count < _FEWEST_POINTS:
        where, cure = (
            ("the sweep", "") if band is None else ("band", "Give band in Hz, and wider. ")
        )
        raise InputError(
            f"Too few points: a fit needs {_FEWEST_POINTS} frequencies, and {where} has {count}. "
            f"{cure}About 200 points over 5 bandwidths is a good sweep."
        )
    if len(f) > _MOST_POINTS:
        raise InputError(
            f"A fit takes at most {_MOST_POINTS:,} points, not {len(f):,}. Choose "
            "band=(low, high) around the resonance."
        )
    if f[-1] > _HIGHEST_HZ:
        raise InputError(f"The frequencies reach {f[-1]:g} Hz. Were they multiplied by 1e9 twice?")
    if (s == s[0]).all():
        raise InputError("No resonance: every reading is the same. Was this trace measured?")
    if abs(s.imag).max() <= 1e-12 * abs(s).max():
        raise InputError(
            "s has no phase, so it draws no circle, and no resonance can be fitted. Give complex "
            "readings, not magnitudes or dB."
        )
    return f, s


def _loose(values: RealArray, errors: RealArray) -> list[str]:
    """Return what to say if either Q is poorly fixed."""
    if errors[1] > _LOOSE * values[1]:
        return [
            f"The loaded Q is poorly fixed, to ±{errors[1] / values[1]:.0%}. Average more, and "
            "sweep about 5 bandwidths around the resonance."
        ]
    if errors[3] > _LOOSE * values[3]:
        known = values[3] > errors[3]
        how = f"to ±{errors[3] / values[3]:.0%}" if known else "and too high to tell"
        cure = "sweep about 5 bandwidths" if values[2] < 0.7 else "couple more weakly"
        return [f"The unloaded Q is poorly fixed, {how}. Average more, or {cure}."]
    return []


@dataclass(frozen=True, eq=False)
class _Reading:
    """What the fitted circle means for one `kind` of resonator. `thru` is in the sweep's units."""

    evidence: Evidence
    kind: Kind
    thru: float

    def numbers(self, solution: Solution) -> RealArray:
        """Return f0, Q_L, the ports' share k of the lost power, and 1/Q_0."""
        (center, width), (a, b) = solution.x[2:], solution.weights[:2]
        spans = center + self.evidence.sweep.middle
        if self.kind == "transmission":
            share = abs(b) / self.thru
        else:
            share = (-b / a).real / (2 if self.kind == "reflection" else 1)
        q_loaded = spans / (2 * width)
        return np.array([spans * self.evidence.span, q_loaded, share, (1 - share) / q_loaded])

    def uncertainties(self, others: list[Solution]) -> RealArray:
        """Return the standard uncertainties of `numbers`.

        With the delay held, the model is nearly linear. The delay is not: it can trade with the
        leakage, so its part comes from fitting again at other delays, and from the rivals. It
        is half of the farthest move that raises χ² by 4, which suits a flat valley too.
        """
        sweep, best, variance = self.evidence.sweep, self.evidence.best, self.evidence.variance
        sizes = [1, 1, best.x[3], best.x[3], *np.repeat(abs(best.weights), 2) + 1e-3]
        nudges = np.diag(1e-5 * np.array(sizes))
        curves, numbers = [], []
        for nudge in nudges if sweep.sloped else np.delete(nudges, 1, axis=0):
            ends = [
                best._replace(x=best.x + way[:4], weights=best.weights + way[4:].view(complex))
                for way in (nudge, -nudge)
            ]
            up, down = (end.weights @ sweep.columns(end.x) for end in ends)
            curves.append((up - down).view(float))
            numbers.append(self.numbers(ends[0]) - self.numbers(ends[1]))
        inverse = np.linalg.pinv(np.array(curves[1:]))
        held = variance * ((inverse @ np.array(numbers[1:])) ** 2).sum(axis=0)

        own = curves[0] - curves[0] @ inverse @ np.array(curves[1:])
        step = 2e-5 * math.sqrt(variance / max(own @ own, 1e-300))
        step = min(1.3 * step, 0.02 * variance**0.25 / math.sqrt(best.x[3]))
        nearby = sweep.along_delay(best, step, 4 * variance)
        moved = [
            (self.numbers(other) - self.numbers(best)) ** 2 / max(self._rise(other), 4)
            for other in nearby + [each for each in others if self._rise(each) < PLAUSIBLE]
        ]
        return np.sqrt(held + np.max(moved, axis=0))

    def _rise(self, other: Solution) -> float:
        return (other.misfit - self.evidence.best.misfit) / self.evidence.variance

    def rival_doubts(self, others: list[Solution]) -> list[str]:
        """Return what to say if another solution, with another Q, fits about as well."""
        ours = self.numbers(self.evidence.best)
        for other in others:
            theirs = self.numbers(other)
            apart = (abs(theirs - ours) > 2 * _LOOSE * abs(ours))[[1, 3]].any()
            if apart and self._rise(other) < PLAUSIBLE and theirs[1] > 0 and 0 < theirs[2] < 1:
                sides = ["over" if each[2] > 0.5 else "under" for each in (ours, theirs)]
                return [
                    f"A rival solution fits about as well, with another cable delay: {sides[1]}-"
                    f"coupled with an unloaded Q of {1 / theirs[3]:.4g}, where this one is "
                    f"{sides[0]}-coupled. Sweep a wider span, which tells the cable from the "
                    "resonator."
                ]
        return []

    def kind_doubts(self, share: float, error: float) -> list[str]:
        """Refuse a circle that this kind of resonator cannot draw, and doubt an unlikely one."""
        a, b = self.evidence.best.weights[:2]
        too_large = share > 1 + max(3 * error, 0.01)
        if self.kind == "transmission":
            dip = "This trace dips at resonance. Use kind='notch' for S21, or 'reflection' for S11."
            if abs(a + b) < abs(a):
                if too_large:
                    raise InputError(dip)
                return [f"{dip} If it is a transmission, the leakage is as strong as the peak."]
            if too_large:
                raise InputError(
                    f"The peak is {20 * math.log10(share):.2f} dB above the thru, which no passive "
                    "resonator gives. Calibrate, or give a thru's reading as thru_db."
                )
            return []
        if share <= 0 or too_large or abs(b) > 4 * abs(a):
            if second := self.evidence.second_resonance():
                raise InputError(second)
            if self.kind == "notch" and 0 < share <= 2.05 and abs(b) < 2.1 * abs(a):
                raise InputError(
                    "This circle goes round the origin, which a notch's cannot. If it is an "
                    "over-coupled S11, use kind='reflection'."
                )
            raise InputError(
                f"This trace peaks at resonance, where a {self.kind} dips. If it is the S21 "
                "through a resonator, use kind='transmission'."
            )
        lean = abs(np.angle(-b / a))
        if self.kind == "reflection" and lean > _LEANING + 3 * error / share:
            return [
                f"The circle leans {math.degrees(lean):.0f}° away from the origin, and a "
                "reflection's should not, so q_unloaded is doubtful. Calibrate at the resonator's "
                "connector. If this is the S21 of a line that passes it, use kind='notch'."
            ]
        return []
