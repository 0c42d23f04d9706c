import numpy as np
import pytest
from pytest import approx
from skrf.tlineFunctions import zl_2_zin

from rfcourse import explore
from rfcourse.explore.authoring import Arrow, Curve, Motion, Rectangle
from tools.reader import Hand

NEPER_DB = 20 / np.log(10)


def marks(explorer, panel, kind):
    return [mark for mark in explorer.scene().panel(panel).marks if type(mark) is kind]


def phasors(explorer):
    """The incident, reflected and total phasors along the line, from their moving curves."""
    return [
        motion.frames[0].points.imag - 1j * motion.frames[1].points.imag
        for motion in marks(explorer, "waves", Motion)
    ]


@pytest.mark.parametrize("loss", [0, 2.5])
def test_input_impedance_agrees_with_scikit_rf(loss):
    e = explore.line_waves(load=20 - 35j, z0=75, wavelengths=0.83, loss_db_per_wavelength=loss)
    expected = zl_2_zin(75, 20 - 35j, (loss / NEPER_DB + 2j * np.pi) * 0.83)
    assert e.values["z_in"] == approx(expected.item())


def test_the_drawn_waves_travel_the_right_way_and_obey_the_load():
    e = explore.line_waves(load=30 + 40j, loss_db_per_wavelength=1)
    incident, reflected, voltage = phasors(e)
    assert (np.diff(np.unwrap(np.angle(incident))) > 0).all()  # Points run away from the load.
    assert (np.diff(np.unwrap(np.angle(reflected))) < 0).all()
    assert abs(incident[-1]) == approx(1)
    e.quantity = "current"
    assert voltage[0] / (phasors(e)[2][0] / 50) == approx(30 + 40j)


def test_a_short_turns_clockwise_to_the_top_of_the_chart():
    e = explore.line_waves(load=0, wavelengths=0.125)
    assert e.values["gamma_in"] == approx(1j)
    assert (marks(e, "chart", Curve)[1].points.imag > -1e-12).all()


def test_the_phasors_add_up_to_the_probe_reading():
    e = explore.line_waves(loss_db_per_wavelength=2, wavelengths=0.37)
    total, incident, reflected = (a.end - a.start for a in marks(e, "phasors", Arrow))
    assert abs(total) == approx(e.values["voltage"])
    assert reflected / incident == approx(e.values["gamma_in"])


def test_the_measured_vswr_is_what_the_probe_curve_shows():
    e = explore.line_waves(load=150, wavelengths=0, panels=["probe"])
    assert e.values["measured_vswr"] == approx(3)
    e.loss_db_per_wavelength = 0.2 * NEPER_DB
    curve = next(c for c in marks(e, "probe", Curve) if len(c.points) > 100).points.imag
    assert e.values["vswr"] == approx(3)
    assert e.values["measured_vswr"] == approx(2.6057, abs=1e-4)
    assert curve[:25].max() / curve[25:75].min() == approx(2.6057, abs=0.01)


def test_the_power_kept_is_that_in_the_resistor():
    e = explore.line_waves(load=150, wavelengths=0, panels=["power"])
    heights = [bar.opposite.imag for bar in marks(e, "power", Rectangle)]
    assert heights == approx([10, 2.5, 1e3 * e.values["voltage"] ** 2 / (2 * 150)])


def test_dragging_reaches_short_match_and_open_exactly():
    chart, scale = explore.line_waves(), explore.line_waves(load=150, panels=["waves"])
    for gamma, load in ((-1, 0), (0, 50), (1, np.inf)):
        Hand(chart).drag("load", to=gamma + 0.01j)
        Hand(scale).drag("load", to=0.09 + 1.8j * gamma + 0.02j)
        assert chart.load == scale.load == load


def test_an_active_load_is_shown_and_flagged():
    e = explore.line_waves(load=-150)
    assert e.scene().panel("chart").high.real > abs(e.values["gamma_load"]) == approx(2)
    assert e.scene().panel("waves").high.imag > 3
    assert np.isnan(e.values["vswr"]) and "Negative resistance" in e.scene().note
    assert "infinite" in explore.line_waves(load=-50).scene().note


def test_a_ripple_swamped_by_loss_has_no_peak_to_dip_ratio():
    e = explore.line_waves(
        load=52, wavelengths=0, loss_db_per_wavelength=2, readouts=["measured_vswr"]
    )
    assert "Vmax/Vmin = —" in repr(e)
    assert "swamps" in repr(e)
