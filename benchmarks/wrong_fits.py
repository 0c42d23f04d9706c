"""How often each fit is far off in silence, and how often it doubts a good answer.

Run `python -m benchmarks wrong_fits`. Each trial plants a truth, simulates noisy readings from a
seed, and fits them. docs/library/fits.md describes the cases.
"""

import importlib
import warnings
from collections import Counter
from functools import partial

import numpy as np

from rfcourse import InputError, InputWarning
from rfcourse.geometry import Circle
from rfcourse.lines import Multiconductor
from rfcourse.measure import (
    DriveCalibration,
    Reduction,
    SixPort,
    SixPortBench,
    calibration_matrix,
    deschamps,
    dual_six_port,
    fit_two_port,
    hoer,
    short_reflection,
)

FOUR, FIVE = [0, -1, 1, 1j], [0, -1, 1, 1j, -1j]
LINEAR = [0, -1, 1, 1j, 0.25 - 0.43j]
PROBES = np.append(0, [r * np.exp(2j * np.pi * (np.arange(8) + r) / 8) for r in (0.5, 0.9)])


def phases(rng, *shape):
    return np.exp(2j * np.pi * rng.random(shape))


def scatter(rng, rms, *shape):
    return rng.normal(0, rms / 2**0.5, (*shape, 2)) @ [1, 1j]


def read(rng, six_port, loads, noise):
    powers = six_port.powers(loads)
    return powers * np.exp(rng.normal(0, noise, powers.shape))


def bench(rng):
    return SixPortBench.from_seed(int(rng.integers(10**9))).six_port


def lopsided(_):
    """The six-port of the example in `SixPort.calibrate`."""
    return SixPort.from_q_points([2j, 2, -2], q4=10)


def rough(rng):
    turns = rng.random() + np.arange(3) / 3 + rng.uniform(-0.08, 0.08, 3)
    q = rng.uniform(1.2, 2.5, 3) * np.exp(2j * np.pi * turns)
    return SixPort.from_q_points(q, q4=phases(rng) / rng.uniform(0.02, 0.25))


def arbitrary(rng):
    return SixPort(*scatter(rng, 1, 2, 4))


def nearly_in_line(rng):
    q = np.array([-1.5, 1j * rng.uniform(0.02, 0.3), 1.5])
    return SixPort.from_q_points(q * phases(rng))


def worst_load(found, truth):
    with warnings.catch_warnings(action="ignore"):
        return abs(found.measure(truth.powers(PROBES)) - PROBES).max()


def calibrate(make, kit, noise, rng, /, **stated):
    truth = make(rng)
    return worst_load(SixPort.calibrate(kit, read(rng, truth, kit, noise), **stated), truth)


def linear(noise, rng):
    truth = bench(rng)
    matrix = calibration_matrix(LINEAR, read(rng, truth, LINEAR, noise))
    return worst_load(SixPort.from_matrix(matrix), truth)


def unknown_loads(rng, radii=(0.3, 0.65, 0.95)):
    turns = np.arange(12) / 12 + rng.uniform(0, 0.04, 12) + rng.random()
    return np.resize(radii, 12) * np.exp(2j * np.pi * turns)


def calibrate_unknown(kit, rng, **spread):
    """The last standard is given up to 0.15 off."""
    truth, given = rough(rng), [*kit[:3], kit[3] + rng.uniform(0, 0.15) * phases(rng)]
    loads = read(rng, truth, unknown_loads(rng, **spread), 0.01)
    found = SixPort.calibrate_unknown_loads(loads, given, read(rng, truth, kit, 0.01))
    return worst_load(found, truth)


def reduction(noise, rng):
    truth = bench(rng)
    found = Reduction.fit(read(rng, truth, unknown_loads(rng), noise))
    # w is b3/b4, so w1 and w2 are its values where detectors 5 and 6 read zero.
    waves = truth.i * truth.q_points[1:, None] + truth.j
    w1, w2 = waves[:, 0] / waves[:, 1]
    _, p4, p5, p6 = truth.powers(truth.q_points[0])
    w2 *= abs(w1) / w1
    exact = [p5 / p4 / abs(w1) ** 2, p6 / p4 / abs(w2) ** 2, abs(w1), w2.real + 1j * abs(w2.imag)]
    return abs(np.divide([found.zeta, found.rho, found.w1, found.w2], exact) - 1).max()


def one_reading(make, rng, order=(0, 1, 2, 3), **options):
    truth, gamma = make(rng), np.sqrt(rng.random()) * phases(rng)
    return abs(truth.measure(read(rng, truth, gamma, 0.01)[list(order)], **options) - gamma)


def four_magnitudes(rng):
    gamma = np.sqrt(rng.random()) * phases(rng)
    sizes = abs(np.array([1, gamma, 1 + gamma, 1 - gamma])) * np.exp(rng.normal(0, 0.005, 4))
    return abs(np.array(hoer(*sizes)) - gamma).min()


def two_port(rng, through=(0.6, 0.9)):
    """(S11, S22, S12·S21)."""
    return np.append(rng.uniform(0, 0.4, 2), rng.uniform(*through) ** 2) * phases(rng, 3)


def worst_term(fit, truth):
    return abs([fit.s11, fit.s22, fit.s12s21] - truth).max()


def sliding(method, positions, noise, rng, through=(0.6, 0.9), way=1):
    truth, loads = two_port(rng, through), short_reflection(positions, 1)
    seen = truth[0] + truth[2] * loads / (1 - truth[1] * loads) + scatter(rng, noise, len(loads))
    return worst_term(method(loads.conj() if way < 0 else loads, seen), truth)


def dual(turns, rng):
    truth, h = two_port(rng), np.exp(2j * np.pi * np.array(turns))
    s21 = np.sqrt(truth[2])
    rho = np.array([truth[0] + s21 * h, truth[1] + s21 / h]) + scatter(rng, 0.005, 2, len(h))
    return worst_term(dual_six_port(*rho), truth)


def drive(line_turns, mismatch, rng):
    sent = np.array([np.ones(4), 1j ** np.arange(4)])
    sources = mismatch * np.array([0.25, 1]) * phases(rng, 2)

    def ratios(s):
        a = np.linalg.solve(np.eye(2) - sources[:, None] * s, sent)
        return s @ a / a + scatter(rng, 0.003, 2, 4)

    lines = np.exp(-2j * np.pi * np.array(line_turns))
    readings = np.stack([ratios(np.array([[0, t], [t, 0]])) for t in lines], axis=1)
    device = np.array([[0.5, 0.8], [0.8, 0.5]]) * phases(rng, 2, 2)
    return abs(DriveCalibration.fit(lines, *readings).s(*ratios(device)) - device).max()


def arc(turns, rng):
    points = np.exp(2j * np.pi * (rng.random() + rng.uniform(*turns) * np.arange(8) / 8))
    circle = Circle.fit(points + scatter(rng, 0.01, 8))
    return max(abs(circle.center), abs(circle.radius - 1))


def close_wires(rng):
    """Two wires far above the plane, or one near it, against the exact two-cylinder formula."""
    half, harmonics = 1 + 10 ** rng.uniform(-4, 0.5), int(rng.choice([1, 2, 4, 8, 16, 32]))
    if rng.random() < 0.5:
        found = Multiconductor.from_wires(0, half, 1, harmonics=harmonics).L[0, 0]
    else:
        found = Multiconductor.from_wires([-half, half], 1e4, 1, harmonics=harmonics).L[0] @ [1, -1]
    return abs(found / (2e-7 * np.arccosh(half)) - 1)


def case(name, wrong, trial, *arguments, **options):
    return name, (wrong, partial(trial, *arguments, **options))


EIGHT, THIRDS = np.arange(8) / 16, np.arange(3) / 6
#: Each name has the error that counts as wrong, and a trial that returns its error.
CASES = dict([
    case("`calibrate`, 4 standards, 1%", 0.2, calibrate, bench, FOUR, 0.01),
    case("`calibrate`, 4 standards, 1%, lopsided", 0.2, calibrate, lopsided, FOUR, 0.01),
    case("`calibrate`, 4 standards, 1%, rough", 0.2, calibrate, rough, FOUR, 0.01),
    case("`calibrate`, 4 standards, 1%, arbitrary", 0.2, calibrate, arbitrary, FOUR, 0.01),
    case("`calibrate`, 4 standards, 0.1%", 0.2, calibrate, bench, FOUR, 0.001, noise=0.001),
    case("`calibrate`, 4 standards, 0.1% unstated", 0.2, calibrate, bench, FOUR, 0.001),
    case("`calibrate`, 5 standards, 1%", 0.2, calibrate, bench, FIVE, 0.01),
    case("`calibrate`, 5 standards, 1%, lopsided", 0.2, calibrate, lopsided, FIVE, 0.01),
    case("`calibration_matrix`, 0.1%", 0.2, linear, 0.001),
    case("`calibration_matrix`, 1%", 0.2, linear, 0.01),
    case("`calibrate_unknown_loads`, 1%", 0.2, calibrate_unknown, [-1, 1, 0, 1j]),
    case("`calibrate_unknown_loads`, 1%, radii 0.8 and 0.95", 0.2, calibrate_unknown,
         [-1, 1, 0, 1j], radii=(0.8, 0.95)),
    case("`calibrate_unknown_loads`, 1%, standards within 0.2", 0.2, calibrate_unknown,
         [-0.1, 0.1, 0, 1j]),
    case("`calibrate_unknown_loads`, 1%, the last at 0.5 + 0.1j", 0.2, calibrate_unknown,
         [-1, 1, 0, 0.5 + 0.1j]),
    case("`Reduction.fit`, 0.1%", 0.2, reduction, 0.001),
    case("`Reduction.fit`, 1%", 0.2, reduction, 0.01),
    case("`measure`, 1%", 0.2, one_reading, bench),
    case("`measure`, 1%, q-points nearly in line", 0.2, one_reading, nearly_in_line),
    case("`measure`, the same by radical center", 0.2, one_reading, nearly_in_line,
         method="radical-center"),
    case("`measure`, 1%, P3 and P4 swapped", 0.2, one_reading, bench, order=(1, 0, 2, 3)),
    case("`hoer`, 1%", 0.1, four_magnitudes),
    case("`fit_two_port`, 0, 1/6, 1/3 λ, 0.01", 0.1, sliding, fit_two_port, THIRDS, 0.01),
    case("`fit_two_port`, 0, 0.25, 0.499 λ, 0.001", 0.1, sliding, fit_two_port,
         [0, 0.25, 0.499], 0.001),
    case("`fit_two_port`, 8 shorts, 0.01", 0.1, sliding, fit_two_port, EIGHT, 0.01),
    case("`fit_two_port`, the same behind 10 to 26 dB", 0.1, sliding, fit_two_port, EIGHT, 0.01,
         through=(0.05, 0.3)),
    case("`fit_two_port`, position reversed", 0.1, sliding, fit_two_port, EIGHT, 0.01, way=-1),
    case("`deschamps`, 8 shorts, 0.01", 0.1, sliding, deschamps, EIGHT, 0.01),
    case("`deschamps`, pairs 0.01 λ apart, 0.01", 0.1, sliding, deschamps,
         [0, 0.01, 0.25, 0.26], 0.01),
    case("`dual_six_port`, drives 120° apart, 0.005", 0.1, dual, [0, 1 / 3, 2 / 3]),
    case("`dual_six_port`, drives 18° apart, 0.005", 0.1, dual, [0, 0.05, 0.1]),
    case("`DriveCalibration`, 0.003", 0.1, drive, [0, 0.2, 0.4, 0.6], 0.25),
    case("`DriveCalibration`, 0.003, lines 30° apart", 0.1, drive, [0, 1 / 12, 1 / 6], 0.1),
    case("`Circle.fit`, over half a turn", 0.2, arc, (0.5, 1)),
    case("`Circle.fit`, 7° to 70°", 0.2, arc, (0.02, 0.2)),
    case("`from_wires`, gaps down to 0.0001 radii", 0.02, close_wires),
])  # fmt: skip


def tally(name, trials):
    """Count the trials by outcome: ("wrong" or "good", "silent" or "warned"), or "refused"."""
    wrong, trial = CASES[name]
    counts = Counter()
    for seed in range(trials):
        with warnings.catch_warnings(record=True, action="always", category=InputWarning) as said:
            try:
                error = trial(np.random.default_rng(seed))
            except InputError:
                counts["refused"] += 1
                continue
        counts["good" if error <= wrong else "wrong", "warned" if said else "silent"] += 1
    return counts


def rows(trials=400):
    """Return (name, trials, silently wrong, warned or refused though good) for each case.

    A refusal leaves no answer to judge, so every one counts against the fit.
    """
    counts = {name: tally(name, trials) for name in CASES}
    return [
        (name, trials, found["wrong", "silent"], found["good", "warned"] + found["refused"])
        for name, found in counts.items()
    ]


def run() -> str:
    """Return these rates and those of the other modules, as a Markdown table."""
    lines = ["| Case | Trials | Silently wrong | Doubted though good |", "|---|--:|--:|--:|"]
    for module in ("wrong_fits", "analyzer_fits", "step_fits", "resonator_fits"):
        for row in importlib.import_module(f"benchmarks.{module}").rows():
            lines.append(f"| {' | '.join(map(str, row))} |")
    return "\n".join(lines)
