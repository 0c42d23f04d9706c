"""Lesson 20's tasks, and the errors that its text states."""

import numpy as np
import pytest

from rfcourse import measure
from tools.reader import Hand, figure


def test_the_readings_turn_opposite_ways():
    hand = Hand(figure("20", "Which way does each reading turn?"))
    e, turns = hand.explorer, []
    for angle in np.radians([-60, 30, 120, 210, 300]):
        hand.drag("drives", to=np.exp(1j * angle), by=2)
        turns.append([e.values["rho1"] - e.s11, e.values["rho2"] - e.s22])
    steps = np.diff(np.unwrap(np.angle(turns), axis=0), axis=0)
    assert steps == pytest.approx(np.tile([np.pi / 2, -np.pi / 2], (4, 1)), abs=0.06)
    assert np.abs(turns) == pytest.approx(abs(e.s12), abs=1e-3)


@pytest.mark.parametrize("by", ["mouse", "keys"])
def test_a_drive_of_four_fifths_matches_port_1(by):
    hand = Hand(figure("20", "look perfectly matched"))
    e = hand.explorer
    if by == "mouse":
        hand.drag("drives", to=0.8, by=2)
    for _ in range(60 if by == "keys" else 0):
        if abs(gap := 0.8 - e.drives[0]) < 1e-3:
            break
        across, up = "right" if gap.real > 0 else "left", "up" if gap.imag > 0 else "down"
        hand.press("drives", across if abs(gap.real) > abs(gap.imag) else up)
    assert abs(e.values["rho1"]) < 1e-4


def test_drives_apart_keep_the_error_small_and_together_they_do_not():
    hand = Hand(figure("20", "Then push all three together"))
    e = hand.explorer
    for second, third in ((120, -120), (-90, 150), (70, -100)):
        hand.drag("drives", to=np.exp(1j * np.radians(second)), index=1)
        hand.drag("drives", to=np.exp(1j * np.radians(third)), index=2)
        assert e.values["error"] < 0.03
    hand.drag("drives", to=np.exp(0.25j), index=1)
    hand.drag("drives", to=np.exp(-0.2j), index=2)
    assert e.values["error"] > 0.1
    assert "magnifies" in e.scene().note


def test_the_sweep_is_good_to_a_few_parts_in_a_thousand_whatever_the_noise_drawn():
    bench = measure.DualSixPortBench.from_seed("lesson 20", noise=0)
    rng = np.random.default_rng(0)

    def noisy(powers):
        return powers * (1 + 0.001 * rng.standard_normal(powers.shape))

    for _ in range(2):
        rho = [
            measure.SixPort.calibrate(
                bench.standards, noisy(bench.read_standards(port)), noise=0.001
            ).measure(noisy(powers))
            for port, powers in zip((1, 2), bench.read_device(), strict=True)
        ]
        phase_deg = np.angle(bench.s[:, 1, 0], deg=True)
        s = measure.dual_six_port(*rho).reciprocal_s(s21_phase_deg=phase_deg)
        assert 0.001 < abs(s - bench.s).max() < 0.005
