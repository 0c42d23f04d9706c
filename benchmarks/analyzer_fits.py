"""How often an analyzer's calibration is wrong in silence, or doubted when it is right.

Each trial is a new simulated analyzer with noise of 0.001 on every raw reading. A result is wrong
if, at a frequency of the sweep, the corrected device is more than 0.2 off.
"""

import warnings

import numpy as np

from rfcourse import InputError
from rfcourse.measure import calibrate_one_path, calibrate_one_port, calibrate_trl
from tools.analyzer import Analyzer, two_port

WRONG = 0.2
DEVICE = two_port(0.5j, 0.3, 0.6, -0.4)


def mixed_up(vna, measure, roles):
    """The standards, with two swapped or one measured in place of another."""
    a, b = vna.rng.choice(roles, 2, replace=False)
    standards = measure()
    return standards | {a: measure()[b]} | ({b: standards[a]} if vna.rng.random() < 0.5 else {})


def one_port(vna, mix):
    standards = mixed_up(vna, vna.one_port, ["short", "open", "load"]) if mix else vna.one_port()
    return calibrate_one_port(**standards).correct_arrays(vna.read_load(0.5j)).s - 0.5j


def one_path(vna, mix):
    roles = ["short", "open", "load", "thru"]
    standards = mixed_up(vna, vna.one_path, roles) if mix else vna.one_path()
    return calibrate_one_path(**standards).correct_arrays(*vna.both_ways(DEVICE)).s - DEVICE


def trl(vna, mix, degrees=90):
    def measure():
        return vna.trl(vna.line(degrees))

    standards = mixed_up(vna, measure, ["thru", "reflect", "line"]) if mix else measure()
    return calibrate_trl(**standards).correct_arrays(vna.read(DEVICE)).s - DEVICE


def any_line(vna, _):
    return trl(vna, False, vna.rng.uniform(0, 360))


WIDE, OCTAVE = np.linspace(20e6, 3e9, 101), np.linspace(2e9, 4e9, 101)
CASES = (
    ("`calibrate_one_port`", one_port, WIDE, False),
    ("`calibrate_one_port`, standards mixed up", one_port, WIDE, True),
    ("`calibrate_one_path`", one_path, WIDE, False),
    ("`calibrate_one_path`, standards mixed up", one_path, WIDE, True),
    ("`calibrate_trl`", trl, OCTAVE, False),
    ("`calibrate_trl`, standards mixed up", trl, OCTAVE, True),
    ("`calibrate_trl`, a line of any length to 360°", any_line, OCTAVE, True),
)


def rows(trials=400):
    """For each case: its name, the trials, those silently wrong, and the sound ones doubted."""
    found = []
    for name, method, f, faulty in CASES:
        silent = doubted = 0
        for seed in range(trials):
            with warnings.catch_warnings(record=True) as said:
                warnings.simplefilter("always")
                try:
                    error = abs(method(Analyzer(seed, f, noise=1e-3, switch=0.1), faulty)).max()
                except InputError as refusal:
                    said.append(refusal)
            silent += not said and error > WRONG
            doubted += bool(said) and not faulty
        found.append((name, trials, int(silent), doubted))
    return found
