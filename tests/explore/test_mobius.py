"""The Möbius explorer shows what the map really does."""

import math

import numpy as np
import pytest
from pytest import approx

from rfcourse import InputError, explore
from rfcourse.explore.authoring import Dot, Region, Rim
from tools.reader import Hand

PIXEL = 0.017


def marks(e, panel, kind):
    return [mark for mark in e.scene().panel(panel).marks if type(mark) is kind]


def image(e):
    return marks(e, "w", Region)[0].outline


def formula(e, z):
    return (e.a * z + e.b) / (e.c * z + e.d)


@pytest.mark.parametrize("preset", explore.mobius.presets)
@pytest.mark.parametrize("center", [0.3 + 0.6j, -0.8 + 0.2j])
def test_the_rim_and_the_shaded_inside_go_to_their_images(preset, center):
    e = explore.mobius(preset=preset, center=center)
    turn = np.exp(1j * np.arange(12))
    rim = formula(e, center + e.radius * turn)
    assert abs(rim - e.values["image_center"]) == approx(e.values["image_radius"])
    assert image(e).contains(formula(e, center + 0.9 * e.radius * turn)).all()
    assert not image(e).contains(formula(e, center + 1.1 * e.radius * turn)).any()
    assert e.values["probe_image"] == approx(formula(e, e.probe))


def test_the_center_goes_off_center_unless_there_is_no_pole():
    values = explore.mobius(center=1, radius=1).values
    assert (values["center_image"], values["image_center"]) == approx((0, -1 / 3))
    values = explore.mobius(preset="turn and shift").values
    assert values["center_image"] == approx(values["image_center"])


def test_dragged_through_the_pole_the_disc_becomes_a_half_plane_then_an_outside():
    e = explore.mobius()
    assert not image(e).is_exterior and "outside" in e.scene().note
    Hand(e).drag("center", to=-1 + 0.9 * np.exp(0.7j), by=2)
    assert image(e).is_line and "straight line" in e.scene().note
    Hand(e).drag("center", to=-0.7)
    assert image(e).is_exterior and "inside out" in e.scene().note


def test_the_rim_and_the_pole_are_dragged():
    e = explore.mobius(center=1)
    Hand(e).drag("radius", to=2.5)
    Hand(e).drag("pole", to=-2 + 1j)
    assert (e.radius, -e.d / e.c) == approx((1.5, -2 + 1j), abs=PIXEL)


def test_the_probe_finds_the_point_that_goes_to_the_true_center():
    e = explore.mobius(center=1, radius=1)
    Hand(e).drag("probe", to=0.5, by=3)
    assert e.values["probe_image"] == approx(e.values["image_center"])
    hidden = explore.mobius(center=1, radius=1, show_centers=False)
    Hand(hidden).drag("probe", to=0.5, by=3)
    assert abs(hidden.probe - 0.5) > 0.03


def test_dragging_one_of_three_pairs_leaves_the_others_and_the_cross_ratio():
    e = explore.mobius(set_by="points")
    Hand(e).drag("images", to=2 + 1j, index=1)
    dragged = e.images[1]
    Hand(e).drag("points", to=-2 - 1j, index=0)
    assert e.points[1:] == (1, 1 + 2j)
    assert (e.points[0], dragged) == approx((-2 - 1j, 2 + 1j), abs=PIXEL)
    assert [formula(e, z) for z in e.points] == approx([-1, dragged, 0.5 + 0.5j])
    assert e.values["cross_ratio"] == approx(e.values["image_cross_ratio"])
    Hand(e).drag("probe", to=2.5 - 2j)
    assert abs(e.values["cross_ratio"].imag) > 0.05
    circle = marks(e, "z", Region)[0].outline
    Hand(e).drag("probe", to=circle.center - 1j * circle.radius, by=2)
    assert e.values["cross_ratio"].imag == approx(0, abs=0.005)


def test_the_grid_and_the_fixed_points():
    e = explore.mobius()
    upright = marks(e, "w", Rim)[0].points
    assert any((c.center, c.radius) == approx((0.5, 0.5)) for c in upright if not c.is_line)
    for panel in ("z", "w"):
        assert [dot.at for dot in marks(e, panel, Dot) if dot.label == "fixed"] == [1j, -1j]


def test_each_of_the_seven_steps():
    e = explore.mobius(preset="all seven steps")
    z, k = e.probe, e.b - e.a * e.d / e.c
    below = e.c * z + e.d
    stages = [z, z * e.c / abs(e.c), e.c * z, below, 1 / below, k / abs(k) / below, k / below]
    for step, expected in enumerate([*stages, formula(e, z)]):
        e.step = step
        assert e.values["probe_image"] == approx(expected)


def test_coefficients_can_be_typed_and_a_singular_set_is_explained():
    e = explore.mobius(set_by="coefficients")
    e.controls["a"].value = "2 - j0.5"
    assert e.a == 2 - 0.5j
    e.update(a=1, b=1)
    assert "not a Möbius map" in e.scene().note
    with pytest.raises(InputError, match="no pole"):
        explore.mobius(c=0).pole = 1


@pytest.mark.parametrize(
    ("entries", "text"),
    [((1, -1, 1, 1), "(z − 1) / (z + 1)"), ((0, 1, 2, 0), "1 / (2z)"), ((2, 0, 0, 1), "2z")],
)
def test_the_formula_reads_as_it_is_meant(entries, text):
    e = explore.mobius(**dict(zip("abcd", entries, strict=True)))
    assert e.scene().readouts[0].text == text


def test_a_probe_on_the_pole_goes_to_infinity():
    assert abs(explore.mobius(probe=-1).values["probe_image"]) == math.inf
