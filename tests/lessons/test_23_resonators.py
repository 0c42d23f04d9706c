"""The tasks of lesson 23, done by mouse and by keys, and its formulas by other routes."""

import numpy as np
import pytest
from pytest import approx

from rfcourse import explore, measure, networks
from rfcourse.drawing._marks import Curve
from tools.notebooks import ROOT, read
from tools.reader import Hand, figure

by_mouse_and_keys = pytest.mark.parametrize("by", ["mouse", "keys"])


def curves(explorer, name):
    [panel] = [panel for panel in explorer.scene().panels if panel.name == name]
    return [mark.points for mark in panel.marks if type(mark) is Curve]


def turns(trace):
    return np.angle(trace[1:] / trace[:-1]).sum() / (2 * np.pi)


@by_mouse_and_keys
def test_the_diamonds_are_one_and_a_half_megahertz_apart(by):
    hand = Hand(figure("23", "Stop at each of the two diamonds"))
    e, stops = hand.explorer, []
    for x in (-3, 3):
        if by == "mouse":
            hand.drag("f", to=2 + 1j * x, by=2j)
        for _ in range(60):
            if by == "keys" and abs(e.values["reading"] - (2 + 1j * np.sign(x)) / 3) > 0.003:
                hand.press("f", "up")
        stops.append(e.f)
    assert stops == approx([999.25e6, 1000.75e6], abs=2e3)


@by_mouse_and_keys
def test_the_deepest_dip_has_half_the_q(by):
    hand = Hand(figure("23", "Find the deepest dip"))
    e = hand.explorer
    if by == "mouse":
        hand.drag("coupling", to=0, by=3)
    for _ in range(60):
        if by == "keys" and e.coupling != 1:
            hand.press("coupling", "left")
    assert e.values["q_loaded"] == 500
    hand.drag("coupling", to=-0.3)
    assert turns(curves(e, "chart")[-1]) < -0.8


def test_the_twins_dips_never_part():
    hand = Hand(figure("23", "try to pull their dips apart"))
    e = hand.explorer
    assert (e.values["q_loaded"], e.values["twin_q_unloaded"]) == approx((750, 1000))
    for place in (-0.8, 0.4):
        hand.drag("coupling", to=place)
        ours, twins = curves(e, "level")
        assert ours.imag == approx(twins.imag)
        assert sorted(round(turns(trace)) for trace in curves(e, "chart")) == [-1, 0]


def test_a_cable_takes_an_under_coupled_trace_round_the_match():
    hand = Hand(figure("23", "Slide the *Total delay* up to 100 ns"))
    e = hand.explorer
    [before] = curves(e, "level")
    assert round(turns(curves(e, "chart")[-1])) == 0
    hand.set("delay", 100)
    assert round(turns(curves(e, "chart")[-1])) == -1
    assert curves(e, "level")[0] == approx(before)


def test_a_high_peak_is_wide_and_a_notch_never_goes_round_zero():
    hand = Hand(figure("23", "What do you pay for a peak near 0 dB?"))
    e = hand.explorer
    hand.drag("coupling", to=0.9)
    assert e.values["bandwidth"] == approx(10e6, rel=0.1)
    hand.set("kind", "notch")
    hand.drag("coupling", to=-0.9)
    assert e.coupling == 20
    assert curves(e, "chart")[-1].real.min() > 0


def test_the_energy_rings_down_at_the_stated_rate():
    resistance, inductance, capacitance = 2 + 3, 1e-6, 1e-12
    rates = np.linalg.eigvals([[-resistance / inductance, -1 / inductance], [1 / capacitance, 0]])
    omega, q_loaded = 1e9, 1e9 * inductance / resistance
    f0 = omega / (2 * np.pi)
    pole = rates[rates.imag > 0].item() / (2j * np.pi)
    assert pole == approx(f0 + 0.5j * f0 / q_loaded, rel=1e-5)
    assert pole / f0 - f0 / pole == approx(1j / q_loaded)
    assert -2 * rates.real == approx(omega / q_loaded)


def test_the_calls_for_your_own_files_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    f = np.linspace(3.5e9, 4.3e9, 401)
    peak = 0.5 / (1 + 80j * (f / 3.9e9 - 3.9e9 / f))
    networks.to_network((1 - peak)[:, None, None], f).write_touchstone("cavity")
    for name, s21 in (("trap", 1 - peak), ("filter", peak * 10 ** (-1.2 / 20))):
        networks.to_network(s21[:, None, None] * [[0, 1], [1, 0]], f).write_touchstone(name)
    cells = read(ROOT / "notebooks/23_resonators.ipynb").cells
    [code] = [cell.source.split("```")[1] for cell in cells if "```python" in cell.source]
    names = {"measure": measure, "explore": explore}
    *fits, view = (eval(line, names) for line in code.splitlines()[1:])
    assert [fit.q_unloaded for fit in fits] == approx([80 / 0.75, 160, 160], rel=1e-3)
    assert view.values["q_unloaded"] == approx(80 / 0.75, rel=1e-3)
