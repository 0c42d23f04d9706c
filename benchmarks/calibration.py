"""Time calibrating and correcting against scikit-rf, on the same simulated sweeps.

Times are CPU time, the best of several interleaved rounds, from Networks to a corrected Network.
rfcourse's include all its checks of the standards.
"""

import numpy as np
from skrf import calibration

from rfcourse.measure import calibrate_one_path, calibrate_one_port, calibrate_trl
from rfcourse.networks import to_network
from tools.analyzer import Analyzer, two_port

from .network_math import POINTS, best_times


def cases():
    vna = Analyzer(0, np.linspace(2e9, 6e9, POINTS), switch=0.1)
    device = vna.device()

    def networks(sweeps):
        return [to_network(getattr(each, "s", each), vna.f) for each in sweeps]

    short, open, load, thru = measured = networks(vna.one_path().values())
    ideals = networks([*(two_port(g, 0, 0, g) for g in (-1, 1, 0)), two_port(0, 1, 1, 0)])
    forward, reverse = networks(vna.both_ways(device))
    ports, ideal_ports = ([each.s11 for each in three[:3]] for three in (measured, ideals))
    one = forward.s11
    yield (
        "One port",
        lambda: calibrate_one_port(short=ports[0], open=ports[1], load=ports[2]).correct(one),
        lambda: calibration.OnePort(ports, ideal_ports).apply_cal(one),
    )
    yield (
        "One path",
        lambda: calibrate_one_path(short=short, open=open, load=load, thru=thru).correct(
            forward, reverse
        ),
        lambda: calibration.TwoPortOnePath(measured, ideals, n_thrus=1).apply_cal(
            (forward, reverse)
        ),
    )
    standards = vna.trl(vna.line(90))
    switches, [raw] = networks(standards.pop("switch_terms")), networks([vna.read(device)])
    trl = dict(zip(standards, networks(standards.values()), strict=True))
    yield (
        "TRL",
        lambda: calibrate_trl(**trl, switch_terms=switches).correct(raw),
        lambda: calibration.TRL(list(trl.values()), switch_terms=switches).apply_cal(raw),
    )


def run() -> str:
    """Return the results as a Markdown table."""
    lines = [
        f"| {POINTS:,} points | rfcourse (ms) | scikit-rf (ms) | Times quicker "
        "| Largest difference |",
        "|---|--:|--:|--:|--:|",
    ]
    for name, ours, theirs in cases():
        difference = abs(ours().s - theirs().s).max()
        our_ms, their_ms = best_times(ours, theirs)
        lines.append(
            f"| {name} | {our_ms:.1f} | {their_ms:.0f} | {their_ms / our_ms:.0f} "
            f"| {difference:.0e} |"
        )
    return "\n".join(lines)
