"""The six-port explorer shows what the geometry says."""

import numpy as np
import pytest

from rfcourse import InputError, explore
from rfcourse.explore.authoring import Dot, Handle, Raster, Rectangle, Rim
from tools.reader import Hand


def marks(e, kind, panel="chart"):
    return [mark for mark in e.scene().panel(panel).marks if isinstance(mark, kind)]


def circles(e):
    return [rim.points for rim in marks(e, Rim) if rim.label]


def bars(e):
    return [bar.opposite.imag for bar in marks(e, Rectangle, "powers")]


def test_bars_are_squared_distances():
    assert bars(explore.six_port(q_points=[2j, 2, -2], load=0.5)) == [4.25, 1, 2.25, 6.25]


@pytest.mark.parametrize("preset", ["ideal", "hoer", "dobrowolski", "ring"])
@pytest.mark.parametrize("f_over_f0", [0.9, 1, 1.1])
def test_three_circles_pass_through_the_load(preset, f_over_f0):
    e = explore.six_port(preset=preset, f_over_f0=f_over_f0, load=-0.2 + 0.7j)
    assert [abs(e.load - c.center) / c.radius for c in circles(e)] == pytest.approx([1, 1, 1])


def test_a_circle_then_two_candidates_then_one_answer():
    e = explore.six_port(q_points=[0.5j, -0.5j, 1.5], p5=False, p6=False)
    assert len(circles(e)) == 1
    assert not {"mirror", "measured"} & e.values.keys()
    e.p5 = True
    assert e.values["mirror"] == pytest.approx(-0.3 + 0.4j)
    e.p6 = True
    assert e.values["measured"] == pytest.approx(0.3 + 0.4j)
    assert "mirror" not in e.values


def test_a_q_point_dropped_near_the_line_of_the_others_brings_the_mirror_load():
    e = explore.six_port()
    Hand(e).drag("q_points", to=-0.73 + 0.1j, index=1)
    assert e.values["mirror"] == pytest.approx(-1.8 + 0.4j)
    assert "mirror" in eval(e.code()).values


def test_hoer_cannot_tell_the_conjugate():
    assert explore.six_port(preset="hoer").values["mirror"] == pytest.approx(0.3 - 0.4j)


def test_circuits_drift_and_a_drag_starts_from_where_they_are():
    e = explore.six_port(preset="dobrowolski")
    assert np.abs(e.values["q_points"]) == pytest.approx([3**0.5] * 3)
    e.f_over_f0 = 0.9
    assert abs(e.values["q4"]) == pytest.approx(1.45, abs=0.005)
    before = e.values["q_points"]
    Hand(e).drag("q_points", to=2j, index=0)
    assert e.circuit == "none"
    assert e.q_points[1:] == pytest.approx(before[1:])


def test_the_scatter_of_readings_is_the_rms_error_shown():
    e = explore.six_port(noise=0.01, load=0.9)
    errors = []
    for _ in range(300):
        e.another()
        errors.append([e.values["measured"] - 0.9, e.values["radical_center"] - 0.9])
    rms = np.sqrt(np.mean(np.abs(errors) ** 2, axis=0))
    assert rms == pytest.approx([0.0124, 0.0165], rel=0.12)
    assert e.values["rms_error"] == pytest.approx(0.0124, abs=2e-4)


def test_the_error_map_is_kept_while_the_load_moves():
    e = explore.six_port(noise=0.02, error_map=True)
    (before,) = marks(e, Raster)
    e.load = -0.5
    assert marks(e, Raster)[0] is before
    assert before.values[14, 14] == pytest.approx(1.5 / 3**0.5, abs=0.01)


def test_a_hidden_load_shows_only_when_revealed():
    e = explore.six_port(hidden=True, noise=0.01)
    assert set(e.values) == {"guess", "q_points"}
    assert not marks(e, Dot)
    assert "load" not in [handle.name for handle in marks(e, Handle)]
    e.update(reveal=True, noise=0)
    secret = e.values["load"]
    assert bars(e)[2] == pytest.approx(abs(secret - 1.5) ** 2)
    e.another()
    assert "load" not in e.values


def test_powers_of_ones_own_may_be_in_any_unit():
    e = explore.six_port(q_points=[2j, 2, -2], powers=[8.5e-3, 2e-3, 4.5e-3, 12.5e-3])
    assert [abs(0.5 - c.center) - c.radius for c in circles(e)] == pytest.approx([0, 0, 0])
    with pytest.raises(InputError, match="P4 above zero"):
        e.powers = [1, 0, 1, 1]


def test_a_readout_that_is_asked_for_waits_as_a_dash():
    e = explore.six_port(readouts=["mirror"])
    assert np.isnan(e.values["mirror"])
    e.preset = "hoer"
    assert e.values == {"mirror": pytest.approx(0.3 - 0.4j)}
