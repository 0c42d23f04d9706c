"""The crosstalk explorer, against even and odd modes worked by hand."""

import numpy as np
import pytest

from rfcourse import explore


def even_and_odd(e):
    """The pair's (Ze, Zo) and (Te, To)."""
    inductance, capacitance = (m[0, 0] + m[0, 1] * np.array([1, -1]) for m in (e.line.L, e.line.C))
    return np.sqrt(inductance / capacitance), e.length * np.sqrt(inductance * capacitance)


def test_the_near_plateau_is_the_difference_of_two_dividers():
    e = explore.crosstalk()
    z, _ = even_and_odd(e)
    even, odd = z / (z + e.values["impedances"][0])
    assert e.values["near_peak"] == pytest.approx(even - odd, rel=1e-3)
    assert e.values["k_near"] == pytest.approx(even - odd, rel=0.02)


@pytest.mark.parametrize("rise_time", [0.1e-9, 0.5e-9, 3e-9])
def test_the_far_pulse_grows_with_the_skew_up_to_half_the_edge(rise_time):
    e = explore.crosstalk(rise_time=rise_time, near_end="network", far_end="network")
    _, (even, odd) = even_and_odd(e)
    assert e.values["far_peak"] == pytest.approx(min((odd - even) / rise_time, 1) / 2, rel=1e-3)
    assert e.values["near_peak"] == pytest.approx(0, abs=1e-12)


def test_one_medium_silences_the_far_end_only_with_the_right_ends():
    e = explore.crosstalk(eps_r=1)
    assert e.values["far_peak"] == pytest.approx(0, abs=5e-5)
    assert "cancel" in e.scene().note
    e.far_end = "open"
    assert abs(e.values["far_peak"]) > 0.1
    e.update(preset="six wires", near_end="network", far_end="network", victim=4)
    assert e.values["far_peak"] == pytest.approx(0, abs=1e-9)


def test_only_the_full_network_absorbs_every_mode():
    e = explore.crosstalk(far_end="resistors")
    z, _ = even_and_odd(e)
    for r in (50, z[1], np.sqrt(z.prod()), z[0], 400):
        e.r_far = r
        assert e.values["echo"] == pytest.approx(abs((r - z) / (r + z)).max())
        assert e.values["echo"] > 0.1
    e.update(preset="six wires", far_end="network")
    assert e.values["echo"] == pytest.approx(0, abs=1e-12)


def test_a_victim_beyond_the_last_wire_is_the_last():
    asked, last = (explore.crosstalk(preset="three wires", victim=k) for k in (6, 3))
    assert asked.values["near_peak"] == last.values["near_peak"]
    assert asked.scene().panel("near").title == "Wire 3, near end"


@pytest.mark.parametrize("frequency", [2e6, 125e6, 5e9])
def test_the_cursor_reads_the_difference_of_the_two_modes(frequency):
    e = explore.crosstalk(panels=["spectrum"], frequency=frequency)
    z, delay = even_and_odd(e)
    r, theta = e.values["impedances"][0], 2 * np.pi * frequency * delay
    gain = np.cos(theta) + 1j * z / r * np.sin(theta)
    far = 1 / (gain + np.cos(theta) + 1j * r / z * np.sin(theta))  # 1 V of EMF in each mode
    for name, (even, odd) in (("near_db", gain * far), ("far_db", far)):
        assert e.values[name] == pytest.approx(20 * np.log10(abs(even - odd)), abs=1e-6)


@pytest.mark.parametrize("length", [0.05, 0.25, 0.3, 2])
def test_the_spectrum_shows_the_first_dip_at_any_length(length):
    e = explore.crosstalk(panels=["spectrum"], length=length)
    panel = e.scene().panel("spectrum")
    assert panel.low.real < np.log10(1 / even_and_odd(e)[1].sum()) < panel.high.real
