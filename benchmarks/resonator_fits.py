"""How often `fit_resonator` is wrong in silence, and how often its uncertainty covers the truth.

Run `python -m benchmarks.resonator_fits [TRIALS]`. Every sweep is simulated, from a fixed seed.

A fit is silently wrong if it gives no warning, and either Q is over 10% off or the sweep holds no
resonance of that kind. A false alarm is a warning with both Qs within 10%, or the refusal of a
sweep that does hold one resonance.
"""

import sys
import warnings
import zlib
from functools import partial

import numpy as np

from rfcourse import InputError, InputWarning
from rfcourse.measure import fit_resonator

WRONG = 0.1
NAMES = ("f0", "q_loaded", "q_unloaded", "coupling")


def _between(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _phase(rng):
    return np.exp(2j * np.pi * rng.random())


def _noise(rng, size, count):
    return size * (rng.normal(size=count) + 1j * rng.normal(size=count))


def _cable(rng, f, turns):
    """Up to 3 dB of loss that grows as √f, and up to that many turns across the sweep."""
    delay = rng.uniform(0, turns) / (f[-1] - f[0])
    loss_db = rng.uniform(0, 3) * np.sqrt(f / f.mean())
    return 10 ** (-loss_db / 20) * np.exp(-2j * np.pi * f * delay) * _phase(rng)


def resonator(
    rng,
    kind="reflection",
    *,
    coupling=(0.2, 5),
    bandwidths=(4, 12),
    noise=0.003,
    points=201,
    turns=3,
    off_center=0.2,
    uneven=False,
    ripple=0.0,
    bypass=0.0,
    second=False,
):
    """Return (f, s, keywords, truth) for a series R, L, C. `noise` is per circle's diameter."""
    f0, q, beta = _between(rng, 1e7, 2e10), _between(rng, 300, 1e5), _between(rng, *coupling)
    q *= 1 + beta
    span = _between(rng, *bandwidths) * f0 * (1 + beta) / q
    u = np.sort(rng.uniform(-0.5, 0.5, points)) if uneven else np.linspace(-0.5, 0.5, points)
    f = f0 + min(span, f0) * (u + rng.uniform(-off_center, off_center))
    z = 1 + 1j * q * (f / f0 - f0 / f)  # In units of its own resistance.
    cable, keywords = _cable(rng, f, turns), {"kind": kind}
    diameter = beta / (1 + beta)
    if kind == "reflection":
        s, diameter = (z - beta) / (z + beta), 2 * diameter
    elif kind == "notch":
        s = 1 - beta / (z + beta) * (1 + 1j * np.tan(rng.uniform(-0.7, 0.7)))
    else:
        s = beta / (z + beta) + diameter * _between(rng, 0.001, 0.3) * _phase(rng)
        keywords["thru_db"] = 20 * np.log10(np.interp(f0, f, abs(cable)))
    if second:
        other = f0 + rng.choice([-1, 1]) * rng.uniform(0.1, 0.25) * span
        z = 1 + 1j * q * _between(rng, 0.5, 2) * (f / other - other / f)
        s = s * (z - beta) / (z + beta)
    s = s + ripple * diameter * _phase(rng) * np.exp(-2j * np.pi * rng.uniform(0.5, 6) * u)
    s = s * cable + bypass * diameter * np.exp(1j * q)
    s = s + _noise(rng, noise * diameter, points)
    return f, s, keywords, None if second else (f0, q / (1 + beta), q, beta)


def mistaken(rng, kind, taken_for, **how):
    """A resonator of one kind, fitted as another."""
    f, s, _, _ = resonator(rng, kind, **how)
    return f, s, {"kind": taken_for}, None


def conjugated(rng):
    """A resonator in the physicists' sign of time."""
    f, s, keywords, _ = resonator(rng, rng.choice(["reflection", "transmission", "notch"]))
    return f, s.conj(), keywords, None


def nothing(rng, what):
    """A sweep with no resonance in it, fitted as any kind."""
    points = int(rng.choice([21, 101, 401]))
    u = np.linspace(-0.5, 0.5, points)
    f = 1e9 * (1 + _between(rng, 0.001, 1) * u)

    def echo():
        turns = _between(rng, 0.2, 8)
        return _between(rng, 0.01, 0.3) * _phase(rng) * np.exp(-2j * np.pi * turns * u)

    s = {
        "noise": lambda: 0 * u,
        "cable": lambda: 1 + 0 * u,
        "ripple": lambda: 1 + echo(),
        "ripples": lambda: 1 + echo() + echo(),
        "slope": lambda: 1 / (1 + 1j * f / _between(rng, 2e8, 5e9)),
        "glitch": lambda: 1 + 0.3 * _phase(rng) * (np.arange(points) == rng.integers(points)),
    }[what]()
    s = s * _cable(rng, f, 4) + _noise(rng, _between(rng, 1e-5, 1e-2), points)
    return f, s, {"kind": str(rng.choice(["reflection", "transmission", "notch"]))}, None


CASES = {
    "Reflection": resonator,
    "Transmission, with leakage": partial(resonator, kind="transmission", coupling=(0.01, 2)),
    "Notch, asymmetric": partial(resonator, kind="notch"),
    "Up to 60 turns of cable": partial(resonator, turns=60),
    "Uneven steps, off center": partial(resonator, uneven=True, off_center=0.35, turns=20),
    "30 to 100 bandwidths": partial(resonator, bandwidths=(30, 100), points=801),
    "21 points": partial(resonator, points=21, bandwidths=(3, 4), off_center=0.1),
    "Noise of 5% of the circle": partial(resonator, noise=0.05),
    "Transmission, noise of 5%": partial(resonator, kind="transmission", noise=0.05),
    "Noise of 30% of the circle": partial(resonator, noise=0.3),
    "0.5 to 2 bandwidths": partial(resonator, bandwidths=(0.5, 2), noise=0.01),
    "Coupling of 20 to 500": partial(resonator, coupling=(20, 500), noise=0.01),
    "Ripple of 1% of the circle": partial(resonator, ripple=0.01),
    "Ripple of 5% of the circle": partial(resonator, ripple=0.05),
    "Leakage of 5% round the cable": partial(resonator, bypass=0.05),
    "Transmission, the same": partial(
        resonator, kind="transmission", coupling=(0.01, 2), bypass=0.05
    ),
    "Two resonances": partial(resonator, second=True, bandwidths=(8, 30)),
    "Conjugated data": conjugated,
    "Transmission taken for reflection": partial(
        mistaken, kind="transmission", taken_for="reflection"
    ),
    "Notch taken for transmission": partial(mistaken, kind="notch", taken_for="transmission"),
    "Pure noise": partial(nothing, what="noise"),
    "Bare cable": partial(nothing, what="cable"),
    "Standing-wave ripple": partial(nothing, what="ripple"),
    "Two ripples": partial(nothing, what="ripples"),
    "Broad slope": partial(nothing, what="slope"),
    "One bad point": partial(nothing, what="glitch"),
}


def outcomes(name, trials):
    """Yield (fit, truth) for each trial of a case. A refused fit is None."""
    for trial in range(trials):
        rng = np.random.default_rng([zlib.crc32(name.encode()), trial])
        f, s, keywords, truth = CASES[name](rng)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            try:
                fit = fit_resonator(f, s, **keywords)
            except InputError:
                fit = None
        yield fit, truth


def tally(name, trials):
    """Return the counts of silent wrong fits, false alarms and refusals, and the errors in σ."""
    wrong = alarms = refused = 0
    sigmas = []
    for fit, truth in outcomes(name, trials):
        if fit is None:
            refused += 1
            alarms += truth is not None
        elif truth is None:
            wrong += not fit.doubts
        else:
            errors = abs(np.array([getattr(fit, each) for each in NAMES]) - truth)
            good = (errors / truth)[1:3].max() <= WRONG
            wrong += not good and not fit.doubts
            alarms += bool(good and fit.doubts)
            if not fit.doubts:
                sigmas.append(errors / [getattr(fit, f"{each}_uncertainty") for each in NAMES])
    return wrong, alarms, refused, np.array(sigmas)


def rows(trials=200):
    """Return (name, trials, silently wrong, warned or refused though good) for each case."""
    return [(f"fit_resonator: {name}", trials, *tally(name, trials)[:2]) for name in CASES]


def main(trials=200):
    """Print the rates, and how many silent fits have f0, Q_L, Q_0 and β within 1σ and 2σ."""
    print(
        f"| Of {trials} | Silently wrong | False alarms | Refused | Within 1σ, % | Within 2σ, % |"
    )
    print("|---|--:|--:|--:|---|---|")
    for name in CASES:
        *counts, sigmas = tally(name, trials)
        shares = [
            ", ".join(f"{100 * share:.0f}" for share in (sigmas <= limit).mean(axis=0))
            if len(sigmas) >= trials / 4
            else ""
            for limit in (1, 2)
        ]
        print("|", " | ".join(map(str, [name, *counts, *shares])), "|", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
