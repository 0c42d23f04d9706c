import itertools
import json

import numpy as np
import pytest
from pytest import approx

from rfcourse import InputError, explore
from rfcourse._topics._10_image_parameters.section_plots import sweep
from rfcourse.explore.authoring import Dot


@pytest.mark.slow
def test_every_choice_of_ends_is_drawn_and_conserves_power():
    e = explore.coupled_section(cells=2, z_load=70)
    for ends in itertools.product(["port", "open", "short", "joined"], repeat=4):
        e.update(**{f"end{k + 1}": end for k, end in enumerate(ends)})
        json.dumps(e._session.describe(), allow_nan=False)
        if "port" in ends:
            assert sum(10 ** (level / 10) for level in e.values["levels_db"]) == approx(1)


def test_the_coupler_couples_backward():
    levels = explore.coupled_section(preset="coupler", theta_deg=90).values["levels_db"]
    assert levels == approx((-np.inf, -10, -np.inf, -0.458), abs=0.005)


@pytest.mark.parametrize("preset", ["low-pass", "band-pass-open", "band-pass-shorted"])
def test_bands_meet_where_the_cosine_is_the_coupling(preset):
    e = explore.coupled_section(preset=preset)
    cutoff = np.degrees(np.arccos(e.values["coupling"]))
    first, middle, _ = sweep(e._circuit()).bands
    assert middle[:2] == approx((cutoff, 180 - cutoff), abs=0.01)
    assert first[2] == (preset == "low-pass") != middle[2]


def test_the_dc_block_is_matched_at_mid_band():
    assert explore.coupled_section(preset="dc-block", theta_deg=90).values["levels_db"][0] < -60


def test_a_load_equal_to_the_image_impedance_stays_put():
    e = explore.coupled_section(panels=["chart"], theta_deg=60, cells=5, z_load=20 * 3**0.5)
    dots = [mark.at for mark in e.scene().panel("chart").marks if isinstance(mark, Dot)]
    assert dots == approx([(e.z_load - 50) / (e.z_load + 50)] * 6)


def test_rho_keeps_the_mean_impedance():
    e = explore.coupled_section(preset="coupler", rho=4)
    assert (e.z_even, e.z_odd) == approx((100, 25), rel=1e-4)
    with pytest.raises(InputError, match="rho"):
        e.rho = 0.5


def test_a_curve_above_the_chart_is_announced():
    def said(e, panel):
        marks = e.scene().panel(panel).marks
        return any("above the chart" in getattr(mark, "text", "") for mark in marks)

    e = explore.coupled_section(preset="band-pass-shorted", panels=["image", "attenuation"])
    assert not said(e, "image")
    assert not said(e, "attenuation")
    e.update(z_even=300, z_odd=250)
    assert said(e, "image")
    e.z_odd = 300
    assert said(e, "attenuation")


def test_the_note_allows_for_unequal_speeds():
    e = explore.coupled_section(preset="coupler", speed_ratio=1.5, theta_deg=90)
    assert "by port 3" in e.scene().note
    e.rho = 1
    assert e.values["levels_db"][2] > -20
    assert "still couple" in e.scene().note
