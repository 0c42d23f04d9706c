"""The analyzer explorer's physics, against scikit-rf and against the lesson's formulas."""

import numpy as np
import pytest
import skrf
from hypothesis import given, settings, strategies as st
from pytest import approx
from skrf.calibration import OnePort

from rfcourse import explore
from rfcourse.explore.authoring import Curve

KIT = {
    "short_delay": 7e-12,
    "open_delay": 3e-12,
    "open_capacitance": 120e-15,
    "load_resistance": 57,
}
F = np.arange(1, 151) * 20e6
MEDIUM = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(F, unit="Hz"), gamma=2j * np.pi * F)


def trace(e, label, panel="chart"):
    marks = e.scene().panel(panel).marks
    [curve] = [mark for mark in marks if isinstance(mark, Curve) and mark.label == label]
    return np.asarray(curve.points)


def line(delay):
    """With γ = jω, a meter of this medium is a second of delay."""
    return MEDIUM.line(delay, unit="m")


@pytest.mark.parametrize("described", [False, True])
def test_scikit_rf_corrects_the_saved_sweeps_alike(described, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    e = explore.analyzer(**KIT, described=described)
    *standards, device = (skrf.Network(path) for path in e.export())
    ideal = [MEDIUM.short(), MEDIUM.open(), MEDIUM.match()]
    real = [
        line(7e-12) ** MEDIUM.short(),
        line(3e-12) ** MEDIUM.capacitor(120e-15) ** MEDIUM.short(),
        MEDIUM.resistor(57) ** MEDIUM.short(),
    ]
    corrected = OnePort(standards, real if described else ideal).apply_cal(device).s[:, 0, 0]
    assert trace(e, "corrected") == approx(corrected, abs=1e-6)
    assert trace(e, "raw") == approx(device.s[:, 0, 0], abs=1e-8)
    assert (abs(corrected - trace(e, "true")).max() < 1e-6) == described


def test_saving_again_replaces_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "simulated_open.s1p").write_text("mine")
    first, second = explore.analyzer().export(), explore.analyzer(device="cable").export()
    assert len({*first, *second}) == 8
    assert (tmp_path / "simulated_open.s1p").read_text() == "mine"


def test_the_board_is_a_capacitance_and_then_a_line():
    e = explore.analyzer(
        device="resistor", resistance=20, board_delay=130e-12, launch_capacitance=0.7e-12
    )
    whole = (
        MEDIUM.shunt_capacitor(0.7e-12) ** line(130e-12) ** MEDIUM.resistor(20) ** MEDIUM.short()
    )
    assert trace(e, "corrected") == approx(whole.s[:, 0, 0], abs=1e-6)
    e.update(remove_fixture=True, extension=50e-12)
    assert trace(e, "corrected") == approx(-3 / 7)


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.floats(30, 80), st.floats(10, 150))
def test_a_wrong_load_scales_every_impedance(load, resistance):
    e = explore.analyzer(load_resistance=load, resistance=resistance, panels=["chart"])
    shown, true = ((1 + g) / (1 - g) for g in (trace(e, "corrected"), trace(e, "true")))
    assert shown == approx(true * 50 / e.load_resistance)


@pytest.mark.parametrize("device", ["antenna", "cable"])
def test_small_faults_cost_the_lessons_quadratic(device):
    e = explore.analyzer(
        device=device, short_delay=0.2e-12, open_capacitance=6e-15, load_resistance=50.4
    )
    g, omega = trace(e, "true"), 2 * np.pi * F
    short, open, load = 2j * omega * 0.2e-12, -2j * omega * 6e-15 * 50, 0.4 / 100.4
    expected = -load * (1 - g**2) - open * g * (g + 1) / 2 - short * g * (g - 1) / 2
    assert abs(expected).max() > 0.005
    assert trace(e, "corrected") - g == approx(expected, abs=2e-4)


def test_each_partial_correction_gets_its_own_standards_right():
    e = explore.analyzer(device="resistor", resistance=50, standards="none")
    assert e.values["corrected"] == e.values["raw"] == trace(e, "raw")[74]
    e.standards = "load"
    assert e.values["error"] == approx(0)
    e.update(device="cable", standards="load and short", f=1e9)  # Half a wave, so nearly a short.
    assert e.values["corrected"] == approx(e.values["true"], abs=0.002)
    assert e.values["error"] > 0.1


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.integers(0, 300), st.integers(0, 400))
def test_the_angle_follows_the_delay_that_is_left(board, extension):
    e = explore.analyzer(device="nothing", board_delay=board * 1e-12, extension=extension * 1e-12)
    left = (board - extension) * 1e-12
    assert trace(e, "corrected", "phase").imag == approx(-720 * F * left, abs=1e-5)
