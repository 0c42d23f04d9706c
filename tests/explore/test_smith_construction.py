"""The impedance plane and the chart agree, at every step."""

import math

import numpy as np
import pytest
from pytest import approx

from rfcourse import explore
from rfcourse.explore.authoring import Curve, Rim
from tools.reader import Hand


def load_in(e, panel):
    return next(h.at for h in e.scene().panel(panel).handles if h.name == "load")


def labeled(e, panel, start):
    curves = [mark for mark in e.scene().panel(panel).marks if isinstance(mark, Curve)]
    found = next(mark for mark in curves if mark.label.startswith(start)).points
    return found[~np.isnan(found)] if isinstance(found, np.ndarray) else found


def test_the_readouts():
    values = explore.smith_construction(load=75 + 150j, z0=75).values
    assert values == approx(
        {
            "impedance": 75 + 150j,
            "z": 1 + 2j,
            "admittance": 1 / (75 + 150j),
            "gamma": 0.5 + 0.5j,
            "vswr": 3 + 2 * math.sqrt(2),
            "return_loss_db": 10 * math.log10(2),
        }
    )


def test_the_load_is_dragged_in_either_plane():
    e = explore.smith_construction()
    Hand(e).drag("load", to=1 + 2j, panel="impedance")
    assert (e.load, load_in(e, "chart")) == approx((50 + 100j, 0.5 + 0.5j), rel=0.01)
    Hand(e).drag("load", to=-0.5j, panel="chart")
    assert (e.load, load_in(e, "impedance")) == approx((30 - 40j, 0.6 - 0.8j), rel=0.01)


@pytest.mark.parametrize(("gamma", "load"), [(-1, 0), (0, 50), (1, complex("inf"))])
def test_the_load_snaps_to_the_landmarks(gamma, load):
    e = explore.smith_construction()
    Hand(e).drag("load", to=gamma, by=2j, panel="chart")
    assert e.load == load


def test_the_five_steps():
    places = [1 + 2j, 2 + 2j, 0.25 - 0.25j, -0.25 + 0.25j, -0.5 + 0.5j, 0.5 + 0.5j]
    for step, place in enumerate(places):
        e = explore.smith_construction(load=50 + 100j, step=step)
        assert load_in(e, "chart") == approx(place)
        assert ("upper half" in e.scene().note) == (step == 5)


def test_the_families_come_one_at_a_time():
    def colors(**keywords):
        marks = explore.smith_construction(**keywords).scene().panel("chart").marks
        return {mark.color for mark in marks if isinstance(mark, Curve)} - {"ink"}

    assert colors(resistances=False, reactances=False) == set()
    assert colors(reactances=False) == {"resistance"}
    assert colors(resistances=False) == {"reactance"}


def test_the_curves_through_the_load():
    e = explore.smith_construction(admittance=True, constant_gamma=True, constant_q=True)
    r, g = labeled(e, "chart", "r ="), labeled(e, "chart", "g =")
    assert (r.center, r.radius, g.center, g.radius) == approx((1 / 3, 2 / 3, -2 / 7, 5 / 7))
    assert abs(labeled(e, "chart", "x =") - (1 + 1j)) == approx(1)
    assert abs(labeled(e, "chart", "b =") - (-1 + 1.25j)) == approx(1.25)
    arcs = labeled(e, "chart", "Q = 2.00")
    assert abs(arcs.real + 1j * (abs(arcs.imag) + 0.5)) == approx(math.sqrt(1.25))
    ring, ratio = labeled(e, "impedance", "|Γ| ="), e.values["vswr"]
    assert (ring.center - ring.radius, ring.center + ring.radius) == approx((1 / ratio, ratio))


@pytest.mark.parametrize("wavelengths", [0, 0.1, 0.25, 0.4])
def test_a_line_gives_the_tangent_formula(wavelengths):
    e = explore.smith_construction(line=True, wavelengths=wavelengths)
    z, t = 0.5 + 1j, math.tan(2 * math.pi * wavelengths)
    assert e.values["z_in"] == approx((z + 1j * t) / (1 + 1j * z * t))


def test_dragging_the_input_a_quarter_turn_clockwise_is_an_eighth_of_a_wave():
    e = explore.smith_construction(line=True)
    Hand(e).drag("wavelengths", to=-1j * e.values["gamma"])
    assert e.wavelengths == approx(0.125, abs=5e-4)


def test_an_active_load_is_shown_outside_the_rim():
    e = explore.smith_construction(load=-25)
    assert e.values["gamma"] == approx(-3)
    assert e.scene().panel("chart").low.real < -3
    assert math.isnan(e.values["vswr"]) and "Negative resistance" in e.scene().note
    assert any(isinstance(mark, Rim) for mark in e.scene().panel("chart").marks)
