"""Pencils and inversion, as the explorer draws them."""

import math

import pytest
from pytest import approx

from rfcourse import explore
from rfcourse.explore.authoring import Rim
from tools.reader import Hand


def rims(e, color):
    marks = e.scene().panel("plane").marks
    return next(m.points for m in marks if isinstance(m, Rim) and m.color == color)


def power(z, center, radius):
    return abs(z - center) ** 2 - radius**2


KINDS = {
    "apart": "hyperbolic",
    "nested": "hyperbolic",
    "touching": "parabolic",
    "crossing": "elliptic",
}


@pytest.mark.parametrize(("preset", "kind"), KINDS.items())
def test_the_kind_the_radical_axis_and_the_orthogonal_pencil(preset, kind):
    e = explore.pencils(preset=preset, orthogonal=True)
    assert e.values["kind"] == kind
    axis = rims(e, "purple")
    z = axis.point + 0.7 * axis.direction
    members = [c for c in rims(e, "muted") if not c.is_line]
    for center, radius in [(e.center2, e.radius2), *((c.center, c.radius) for c in members)]:
        assert power(z, center, radius) == approx(power(z, e.center1, e.radius1))
        for other in rims(e, "green"):
            assert power(other.center, center, radius) == approx(other.radius**2)


def test_limit_points_and_the_crossing_angle():
    e = explore.pencils(center1=1.25, radius1=0.75, center2=-1.25, radius2=0.75)
    assert e.values["points"] == approx((1, -1))
    e.update(center1=0, radius1=1.5, center2=2.5, radius2=2)
    assert e.values["angle_deg"] == approx(90)


def test_a_drag_finds_the_touching_place():
    e = explore.pencils()
    Hand(e).drag("center2", to=e.center1 + 2 * complex(math.cos(0.4), math.sin(0.4)), by=3)
    assert e.values["kind"] == "parabolic"
    Hand(e).drag("radius2", to=e.center2 + 1.2j)
    assert e.values["kind"] == "elliptic"


def test_circles_with_one_center_and_equal_circles_are_explained():
    e = explore.pencils(center1=0, center2=0)
    assert "∞" in e.scene().note
    e.radius2 = e.radius1
    assert "the same" in e.scene().note


def test_a_points_inverse():
    e = explore.pencils(show="point", center1=1j, radius1=1, point=2 + 1j, orthogonal=True)
    assert e.values["inverse"] == approx(0.5 + 1j)
    for circle in rims(e, "green"):
        assert power(0.5 + 1j, circle.center, circle.radius) == approx(0, abs=1e-9)
        assert power(1j, circle.center, circle.radius) == approx(1)
    Hand(e).drag("point", to=1j, by=2)
    assert e.values["inverse_distance"] == math.inf


def test_a_circles_inverse():
    e = explore.pencils(show="circle", center1=0, radius1=1, center2=3, radius2=1)
    assert (e.values["image_center"], e.values["image_radius"]) == approx((3 / 8, 1 / 8))
    Hand(e).drag("center2", to=0.6 + 0.8j, by=2)
    assert "line" in e.scene().note
