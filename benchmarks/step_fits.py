"""How often a step response is wrong in silence, or doubted when it is right.

Each trial is a simulated cable of two sections and a load. The truth is the trace of a sweep with
no noise that is 16 times as fine, and a trace is wrong if it is anywhere more than 0.04 from that.
"""

import warnings

import numpy as np

from rfcourse import networks
from rfcourse.files import NetworkArrays
from rfcourse.lines import LossyLine
from rfcourse.measure import step_response

WRONG = 0.04
FROM_50_KHZ, HARMONIC = np.linspace(50e3, 900e6, 101), 9e6 * np.arange(1, 101)
#: The name, the sweep, the least and greatest length as parts of the range, and the noise.
CASES = (
    ("up to half the range", HARMONIC, (0.1, 0.5), 0.001),
    ("up to half the range, from 50 kHz", FROM_50_KHZ, (0.1, 0.5), 0.001),
    ("up to half the range, noise 0.01", HARMONIC, (0.1, 0.5), 0.01),
    ("nearly the whole range", HARMONIC, (0.6, 0.95), 0.001),
    ("1 to 4 ranges, from 50 kHz", FROM_50_KHZ, (1, 4), 0.001),
    ("1 to 4 ranges, from one step", HARMONIC, (1, 4), 0.001),
)


def cable(rng, meters):
    """Return S11 as a function of frequency."""
    split, z_second, load = rng.uniform(0.2, 0.8), rng.uniform(35, 75), 50 * 8 ** rng.uniform(-1, 1)
    first, second = (
        LossyLine(z / 2e8, 1 / (z * 2e8), resistance=0.03, skin_resistance=4, tan_delta=3e-4)
        for z in (50, z_second)
    )

    def s11(f):
        s = networks.cascade(first.s(f, split * meters), second.s(f, (1 - split) * meters))
        return networks.input_reflection(s, networks.z_to_gamma(load, 50))

    return s11


def trace(f, s11):
    return step_response(NetworkArrays(f, s11[:, None, None], np.array(50), "power", ""))


def rows(trials=400):
    """For each case: its name, the trials, those silently wrong, and the good ones doubted."""
    found, fine = [], 900e6 * np.arange(1, 1601) / 1600
    for name, f, lengths, noise in CASES:
        silent = doubted = 0
        for seed in range(trials):
            rng = np.random.default_rng(seed)
            s11 = cable(rng, rng.uniform(*lengths) * 0.8e8 / 9e6)
            with warnings.catch_warnings(action="ignore"):
                true = trace(fine, s11(fine))
                read = trace(f, s11(f) + noise * rng.normal(size=(len(f), 2)) @ [1, 1j] / 2**0.5)
            wrong = abs(read.gamma - np.interp(read.time, true.time, true.gamma)).max() > WRONG
            silent += bool(wrong and not read.doubts)
            doubted += bool(read.doubts and not wrong)
        found.append((f"`step_response`, {name}", trials, silent, doubted))
    return found
