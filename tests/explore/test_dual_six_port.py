"""The dual six-port explorer reads b/a at each end of its device."""

import numpy as np
import pytest

from rfcourse import explore


@pytest.mark.parametrize("preset", ["filter", "attenuator", "isolator"])
def test_presets_are_passive_and_read_b_over_a(preset):
    e = explore.dual_six_port(preset=preset, drives=[0.5 + 1j])
    s, a = np.array([[e.s11, e.s12], [e.s21, e.s22]]), np.array([2, 1 + 2j])
    assert np.linalg.norm(s, 2) < 1
    assert [e.values["rho1"], e.values["rho2"]] == pytest.approx(s @ a / a)


def test_three_drives_give_the_device_and_close_ones_magnify_noise():
    e = explore.dual_six_port(drives=[1, 0.5j, -1.2])
    assert e.values["s12s21"] == pytest.approx(e.s12 * e.s21)
    e.noise = 0.01
    spread = e.values["error"]
    e.drives = np.exp([0, 0.2j, 0.4j])
    assert e.values["error"] > 10 * spread


def test_an_isolator_gives_no_fit():
    e = explore.dual_six_port(preset="isolator", drives=[1, 1j, -1])
    assert np.isnan(e.values["s11"])
    assert "No fit" in e.scene().note
