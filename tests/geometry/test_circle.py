import cmath
import math

import numpy as np
import pytest
from hypothesis import assume, given, strategies as st
from pytest import approx

from rfcourse import InputError
from rfcourse.geometry import Circle, cross_ratio

INF = complex("inf")
# Quarters make exact coincidences, such as touching circles, common.
quarters = st.integers(-12, 12).map(lambda k: k / 4)
points = st.builds(complex, quarters, quarters)
discs = st.builds(Circle, points, st.integers(1, 12).map(lambda k: k / 4))
lines = st.builds(lambda p, step: Circle.line(p, p + step), points, points.filter(bool))
circles = discs | discs.map(Circle.reversed) | lines
PROBES = np.random.default_rng(1).normal(scale=2, size=(60, 2)) @ [1, 1j]


def form(circle, z):
    p = np.stack([z, np.ones_like(z)], axis=-1)
    return np.einsum("...i,ik,...k", p, circle.matrix, p.conj()).real


def test_matrix_has_the_conjugate_on_the_right():
    assert Circle(1 + 2j, 2).matrix == approx(np.array([[1, -1 + 2j], [-1 - 2j, 1]]))
    assert Circle.line(0.5j, 1 + 0.5j).matrix == approx(np.array([[0, 1j], [-1j, 1]]))


@given(circles)
def test_inside_is_where_the_form_is_negative_and_on_the_left(circle):
    assert (circle.contains(PROBES) == (form(circle, PROBES) < 0)).all()
    assert (circle.reversed().contains(PROBES) != circle.contains(PROBES)).all()
    assert circle.contains(circle.point + 0.01j * circle.direction) is True
    assert circle.contains(INF) is circle.is_exterior
    assert abs(circle.point) <= abs(circle.points()).min() + 1e-12


@given(circles)
def test_a_circle_is_rebuilt_from_its_matrix_or_three_points(circle):
    assert Circle.from_matrix(7 * circle.matrix).matrix == approx(circle.matrix)
    assert Circle.through(*circle.points(7)[[0, 2, 5]]).matrix == approx(circle.matrix, abs=1e-9)


@pytest.mark.parametrize("three", [(1, 2, math.inf), (INF, 1, 2), (2, -math.inf, 1), (2, 3, 1)])
def test_through_points_in_line_keeps_the_cyclic_order(three):
    line = Circle.through(*three)
    assert line == Circle.line(0, 1)
    assert (line.center, line.radius) == (INF, math.inf)


def test_small_distant_circle_is_not_taken_for_a_line():
    circle = Circle.through(*Circle(1e6, 1e-4).points(4)[:3])
    assert circle.radius == approx(1e-4, rel=1e-5)


def test_point_circles():
    assert Circle.from_matrix(Circle(0.3 + 0.1j, 0).matrix).radius == 0
    assert Circle.from_matrix([[0, 0], [0, 1]]) == Circle(INF, 0)
    assert not Circle(1, 0).contains(1)
    assert Circle(INF, 0).reversed().contains([1, INF]).tolist() == [True, False]


def test_fit_recovers_an_arc_and_a_line():
    arc = 3 - 1j + 0.2 * np.exp(1j * np.linspace(0, 1, 400))
    exact = Circle.fit(arc[[0, 100, 399]])
    assert (exact.center, exact.radius) == approx((3 - 1j, 0.2))
    noise = np.random.default_rng(2).normal(scale=2e-3, size=(400, 2)) @ [1, 1j]
    assert Circle.fit(arc + noise).radius == approx(0.2, rel=0.04)
    line = Circle.fit(1j + (0.6 + 0.8j) * np.linspace(0, 1, 9))
    assert line.is_line
    assert line.matrix == approx(Circle.line(1j, 0.6 + 1.8j).matrix)


@given(circles, circles)
def test_reflection_is_its_own_inverse_and_carries_the_inside(mirror, circle):
    assert mirror.reflect(mirror.reflect(PROBES)) == approx(PROBES)
    assert mirror.reflect(mirror.points(5)) == approx(mirror.points(5))
    assert (
        mirror.reflect(circle).contains(mirror.reflect(PROBES)) == circle.contains(PROBES)
    ).all()


def test_inversion_swaps_center_and_infinity():
    assert Circle(1j, 2).reflect([1j, INF]).tolist() == [INF, 1j]
    assert Circle.line(1, 1j).reflect(math.inf) == INF


@given(circles, circles)
def test_crossings_and_angle_agree_with_the_mixed_determinant(first, second):
    (a1, b1), (c1, d1) = first.matrix
    (a2, b2), (c2, d2) = second.matrix
    mixed = (a1 * d2 + a2 * d1 - b1 * c2 - b2 * c1).real / 2
    cosine = -mixed / math.sqrt(((a1 * d1 - b1 * c1) * (a2 * d2 - b2 * c2)).real)
    assume(not np.allclose(abs(first.matrix), abs(second.matrix)))
    crossings = first.intersections(second)
    assert len(crossings) == (1 if abs(cosine) == approx(1) else 2 if abs(cosine) < 1 else 0)
    for z in filter(cmath.isfinite, crossings):
        assert (form(first, z), form(second, z)) == approx((0, 0), abs=1e-9)
    if crossings:
        assert math.cos(first.angle_with(second)) == approx(cosine)


def test_touching_circles():
    x_one, x_half = Circle(1 + 1j, 1), Circle(1 + 2j, 2)
    assert x_one.intersections(x_half) == approx((1,))
    assert x_one.angle_with(x_half) == 0
    assert x_one.angle_with(Circle(1 - 1j, 1)) == math.pi
    assert x_one.intersections(x_one) == ()


def test_cross_ratio():
    z = [1, 2, 1j, -1]
    assert cross_ratio(*z) == approx(0.9 - 0.3j)
    assert cross_ratio(*z[1:], z[0]) == approx(3j)
    assert Circle(0, 2).reflect(z) == approx([4, 2, 4j, -4])
    assert cross_ratio(*Circle(0, 2).reflect(z)) == approx(0.9 + 0.3j)
    assert cross_ratio([3, INF, 0], 1, 0, math.inf).tolist() == [3, INF, 0]


def test_repr_is_rounded():
    assert repr(Circle(-1e-17 - 1j / 3, 1).reversed()) == (
        "Circle(center=-0.333333j, radius=1).reversed()"
    )
    assert repr(Circle.line(1j, -1j)) == "Circle(point=0, direction=-1j)"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Circle(0, -1), "negative"),
        (lambda: Circle(0, 1j), "real"),
        (lambda: Circle(math.nan, 1), "NaN"),
        (lambda: Circle((0, 1), 1), "one number"),
        (lambda: Circle(INF, 1), "Circle.line"),
        (lambda: Circle.line(1, 1), "different"),
        (lambda: Circle.through(1, INF, -math.inf), "different"),
        (lambda: Circle.fit([]), "three"),
        (lambda: Circle.fit([0, 1, 1, 0]), "three"),
        (lambda: Circle.fit([(0, 1), (1, 0), (2, 2)]), "complex"),
        (lambda: Circle.from_matrix(np.eye(2)), "imaginary"),
        (lambda: Circle.from_matrix([[1, 1j], [1j, 0]]), "Hermitian"),
        (lambda: Circle(0, 0).reflect(1), "single point"),
        (lambda: Circle(0, 1).angle_with(Circle(5, 1)), "meet"),
        (lambda: Circle(0, 1).intersections(3), "Circle"),
        (lambda: Circle(0, 1).points(0), "whole number"),
        (lambda: cross_ratio(1, 1, 2, 2), "three different"),
        (lambda: cross_ratio([1, 2], [3, 4, 5], 6, 7), "one size"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
