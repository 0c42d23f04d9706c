"""Time matrix conversions and renormalization against scikit-rf, on the same random sweeps.

Run `python benchmarks/network_math.py`. Times are CPU time, the best of several interleaved
rounds. rfcourse's include its argument checks and its test for singular matrices.
"""

import time
from functools import partial

import numpy as np
from skrf.network import renormalize_s, s2y, s2z, y2s, z2s

from rfcourse import networks

POINTS = 10_001
ROUNDS = 7


def passive_sweep(ports: int) -> np.ndarray:
    """Return random non-reciprocal S matrices whose largest singular value is 0.95."""
    parts = np.random.default_rng(ports).normal(size=(2, POINTS, ports, ports))
    s = parts[0] + 1j * parts[1]
    return 0.95 * s / np.linalg.norm(s, 2, axis=(1, 2), keepdims=True)


def best_times(*calls) -> list[float]:
    """Return each call's least CPU time, in ms."""
    times = np.empty((ROUNDS, len(calls)))
    for row in times:
        for column, call in enumerate(calls):
            start = time.process_time()
            call()
            row[column] = time.process_time() - start
    return (1e3 * times.min(axis=0)).tolist()


def run() -> str:
    """Return the results as a Markdown table."""
    lines = [
        f"| {POINTS:,} points | Ports | rfcourse (ms) | scikit-rf (ms) "
        "| Times quicker | Largest relative difference |",
        "|---|--:|--:|--:|--:|--:|",
    ]
    for ports in (2, 4):
        s = passive_sweep(ports)
        z_new = np.linspace(30, 75, ports)
        cases = [
            ("S to Z", networks.s_to_z, s2z, (s, 50)),
            ("S to Y", networks.s_to_y, s2y, (s, 50)),
            ("Z to S", networks.z_to_s, z2s, (s2z(s, 50), 50)),
            ("Y to S", networks.y_to_s, y2s, (s2y(s, 50), 50)),
            ("Renormalize", networks.renormalize, renormalize_s, (s, 50, z_new)),
        ]
        for name, ours, theirs, arguments in cases:
            expected = theirs(*arguments)
            difference = abs(ours(*arguments) - expected).max() / abs(expected).max()
            our_ms, their_ms = best_times(partial(ours, *arguments), partial(theirs, *arguments))
            lines.append(
                f"| {name} | {ports} | {our_ms:.1f} | {their_ms:.1f} "
                f"| {their_ms / our_ms:.1f} | {difference:.0e} |"
            )
    return "\n".join(lines)


if __name__ == "__main__":
    print(run())
