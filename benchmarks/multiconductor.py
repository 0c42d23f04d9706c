"""CPU time and peak memory of multiconductor sweeps, beside SciPy's expm of the chain matrix."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.linalg import expm

from rfcourse.lines import Multiconductor, Thevenin

LENGTH, Z0 = 0.5, 50.0


def cable(count: int, resistance: float) -> Multiconductor:
    x = np.arange(count) * 3e-3
    return Multiconductor.from_wires(
        x, 3e-3, 4e-4, insulation=6e-4, eps_r_insulation=3, harmonics=8, R=resistance
    )


def chain_s(line: Multiconductor, f: np.ndarray) -> np.ndarray:
    """The usual route to S: exponentiate the chain matrix, then convert it."""
    n, s = line.count, 2j * np.pi * f[:, None, None]
    z, y = (line.R + s * line.L) / Z0, (line.G + s * line.C) * Z0
    chain = expm(LENGTH * np.block([[0 * z, z], [y, 0 * y]]))
    upper, lower = chain[:, :n, :n] + chain[:, :n, n:], chain[:, n:, :n] + chain[:, n:, n:]
    t = 2 * np.linalg.inv(upper + lower)
    r = (upper - lower) @ t / 2
    return np.block([[r, t], [t, r]])


def pointer_move() -> None:
    """All that a crosstalk figure computes when one of six wires is dragged."""
    line, t = cable(6, 0), np.linspace(0, 10e-9, 400)
    line.modes(1e9)
    source = Thevenin(100, [1, 0, 0, 0, 0, 0])
    edge = line.transient(10e-9, LENGTH, source, 200, rise_time=2e-10)
    edge.v_near(t)
    edge.v_far(t)
    line.weak_coupling(LENGTH).waveform(t, rise_time=2e-10)


def cpu_ms(call: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return 1e3 * min(times)


def peak_mb(call: Callable[[], object]) -> float:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def run() -> str:
    """Return the results as a Markdown table."""
    lines = [
        "| Task | CPU (ms) | ÷ expm | Peak (MB) | ÷ expm | Largest difference in S |",
        "|---|--:|--:|--:|--:|--:|",
    ]
    for count in (2, 8, 32):
        for resistance, points in ((5, 251), (5, 1001), (0, 1001)):
            line, f = cable(count, resistance), np.linspace(0, 3e9, points)
            ours, peer = partial(line.s, f, LENGTH, Z0), partial(chain_s, line, f)
            difference = abs(ours() - peer()).max()
            cpu, peak = cpu_ms(ours, 2), peak_mb(ours)
            lines.append(
                f"| S of {count} {'lossy' if resistance else 'lossless'} conductors, "
                f"{points:,} frequencies | {cpu:.1f} | {cpu / max(cpu_ms(peer, 2), 1e-3):.2f} "
                f"| {peak:.1f} | {peak / peak_mb(peer):.2f} | {difference:.0e} |"
            )
    lines.append(
        f"| One pointer move with six wires | {cpu_ms(pointer_move, 20):.1f} | "
        f"| {peak_mb(pointer_move):.1f} | | |"
    )
    return "\n".join(lines)


if __name__ == "__main__":
    print(run())
