"""Vanishing and huge numbers are drawn, and drawn truly, by the explorers of the first lessons."""

import math

import pytest
from pytest import approx

from rfcourse import explore
from rfcourse.drawing._marks import Rim
from rfcourse.explore._declared import declared
from rfcourse.explore._parameters import Complex, Points, Real
from rfcourse.geometry import Circle, Mobius
from tools.reader import Hand

TINY = (5e-324, 1e-300, 1e-160, 2e-30, 1e-15)


def extremes(parameter):
    if isinstance(parameter, Points):
        return [[0, size * 1j, 1] for size in (*TINY, parameter.most)]
    if isinstance(parameter, Complex):
        return [*TINY, *(-50 + 1j * size for size in TINY), 1j * parameter.most]
    if isinstance(parameter, Real):
        return [*(parameter.least + size for size in TINY), parameter.most]
    return []


@pytest.mark.parametrize("name", ["line_waves", "mobius", "pencils", "smith_construction"])
def test_every_number_may_be_extreme(name):
    make = getattr(explore, name)
    for example in ({}, make().examples[0]):
        for key, parameter in declared(make).parameters.items():
            for value in extremes(parameter):
                assert make(**example | {key: value})._session.picture().views


@pytest.mark.parametrize("c", [1e-300, 1e-20, 1e-14, 1e-10])
def test_a_vanishing_c_leaves_a_shift(c):
    e = explore.mobius(c=c)
    assert e.values["probe_image"] == approx(e.probe - 1)
    assert e.values["image_center"] == approx(e.center - 1)
    upright, level = [mark.points for mark in e.scene().panels[1].marks if type(mark) is Rim][:2]
    assert [line.point for line in upright] == approx([k / 2 - 1 for k in range(-6, 7)], abs=1e-6)
    assert [line.point for line in level] == approx([0.5j * k for k in range(-6, 7)])


@pytest.mark.parametrize("c", [5e-324, 1e-300, 1e-14])
def test_the_library_maps_a_line_past_a_distant_pole(c):
    image = Mobius(1, -1, c, 1)(Circle.line(1j, 1 + 1j))
    assert (image.point, image.direction) == approx((1j, 1))


def test_the_formula_keeps_a_small_coefficient():
    assert "(0.001z + 1)" in repr(explore.mobius(c=0.001))
    assert "(2×10^−7z + 1)" in repr(explore.mobius(c=2e-7))


def test_a_small_circle_is_recognized_on_its_magnet():
    hand = Hand(explore.mobius(pole=2 + 2j, center=2.3 + 2.03j, radius=0.1))
    hand.drag("center", to=2.09 + 2.05j)
    assert hand.explorer.values["image_radius"] == math.inf
