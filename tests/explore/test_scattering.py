"""Waves into a device, against what its circuit must do."""

import numpy as np
import pytest

from rfcourse import InputError, explore
from tools.reader import Hand


@pytest.mark.parametrize("a2", [0, 1, -1, 0.6j])
def test_the_series_resistor_absorbs_what_its_current_says(a2):
    values = explore.scattering(a=[1, a2]).values
    current = 2 * np.sqrt(50) * (1 - a2) / (50 + 100 + 50)
    assert values["power_in"] - values["power_out"] == pytest.approx(abs(current) ** 2 * 100 / 2)


def test_the_coupler_combines_two_waves_in_quadrature():
    e = explore.scattering(preset="coupler", a=[1, 0, 0, -1j])
    assert e.values["b"] == pytest.approx([0, np.sqrt(2), 0, 0])
    assert "All the power" in e.scene().note


def test_the_circulator_passes_each_wave_to_the_next_port():
    b = explore.scattering(preset="circulator", a=[0.1, 0.2, 0.3]).values["b"]
    assert abs(b) == pytest.approx([0.3, 0.1, 0.2])


def test_only_the_right_drive_shows_an_active_device():
    e = explore.scattering(s=[[0.7, 0.7], [0.7, 0.7]])
    assert "absorbs 2.0%" in e.scene().note
    e.a = [1, 1]
    assert "1.960 times" in e.scene().note


def test_dragging_one_wave_keeps_the_others():
    e = explore.scattering(preset="coupler")
    Hand(e).drag("a", by=500j, index=3)
    assert e.a == pytest.approx((1, 0, 0, -1j), abs=1e-3)


@pytest.mark.parametrize("s", [np.eye(5), np.zeros((3, 2, 2))])
def test_a_sweep_or_too_many_ports_is_refused(s):
    with pytest.raises(InputError, match="one matrix of up to 4 ports"):
        explore.scattering(s=s)
