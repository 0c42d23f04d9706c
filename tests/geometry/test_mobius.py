import cmath
import math
from functools import reduce

import numpy as np
import pytest
from hypothesis import given, strategies as st
from pytest import approx

from rfcourse import InputError
from rfcourse.geometry import Circle, Mobius, cross_ratio

INF = complex("inf")
SMITH = Mobius.smith()
PROBES = np.random.default_rng(1).normal(scale=2, size=(60, 2)) @ [1, 1j]
thirds = st.integers(-6, 6).map(lambda k: k / 3)
points = st.builds(complex, thirds, thirds)
maps = (
    st.tuples(points, points, points | st.just(0), points)
    .filter(lambda g: abs(g[0] * g[3] - g[1] * g[2]) > 0.01)
    .map(lambda g: Mobius(*g))
)
discs = st.builds(Circle, points, st.integers(1, 6).map(lambda k: k / 3))
lines = st.builds(lambda p, step: Circle.line(p, p + step), points, points.filter(bool))
circles = discs | discs.map(Circle.reversed) | lines


def unit(matrix):
    return matrix / np.linalg.norm(matrix)


@given(maps, circles)
def test_image_is_the_congruence_and_keeps_the_inside(m, circle):
    inverse = np.linalg.inv(m.matrix)
    assert unit(m(circle).matrix) == approx(
        unit(inverse.T @ circle.matrix @ inverse.conj()), abs=1e-9
    )
    assert (m(circle).contains(m(PROBES)) == circle.contains(PROBES)).all()


@pytest.mark.parametrize("k", [-3, -1, 0, 0.5, 1, 50])
def test_smith_grid(k):
    resistance, reactance = SMITH(Circle.line(k, k - 1j)), SMITH(Circle.line(1j * k, 1j * k + 1))
    assert unit(resistance.matrix) == approx(unit(np.array([[k + 1, -k], [-k, k - 1]])))
    assert unit(reactance.matrix) == approx(unit(np.array([[k, -k + 1j], [-k - 1j, k]])))
    assert resistance.angle_with(reactance) == approx(math.pi / 2)
    assert (resistance.is_line, reactance.is_line) == (k == -1, k == 0)


@given(maps.filter(lambda m: m.c), st.floats(0, 7), st.sampled_from([1e-6, 0.7, 1e6]))
def test_a_rim_through_the_pole_gives_a_line_and_then_turns_inside_out(m, angle, radius):
    center = m.pole + cmath.rect(radius, angle)
    assert m(Circle(center, radius)).is_line
    assert m(Circle.line(center, m.pole)).is_line
    smaller, larger = m(Circle(center, radius * 0.9999)), m(Circle(center, radius * 1.0001))
    assert (smaller.is_line, smaller.is_exterior, larger.is_exterior) == (False, False, True)


def test_small_and_distant_circles_keep_their_accuracy():
    assert SMITH(Circle(1 + 2j, 1e-12)).radius == approx(1e-12 / 4, rel=1e-12, abs=0)
    assert SMITH(Circle(1e9 - 1, 1)).radius == approx(2e-18, rel=1e-12, abs=0)
    assert SMITH(Circle(-1, 1e-15)).radius == approx(2e15)
    assert SMITH(Circle(-1, 0)) == Circle(INF, 0)
    assert SMITH(Circle(INF, 0)) == Circle(1, 0)


def test_new_center_is_the_image_of_the_poles_inverse_point():
    circle = Circle(1 + 1j, 0.8)
    assert SMITH(circle).center == approx(SMITH(circle.reflect(SMITH.pole)))
    assert abs(SMITH(circle).center - SMITH(circle.center)) > 0.01


@given(maps)
def test_infinity_goes_in_and_out(m):
    far = m.a / m.c if m.c else INF
    assert (m(m.pole), m(math.inf)) == (INF, far)
    assert m([m.pole, complex(math.inf, math.nan)]) == approx([INF, far])


@given(maps, maps)
def test_group_laws_and_cross_ratio(first, second):
    assert (second @ first)(PROBES) == approx(second(first(PROBES)))
    assert (first.inverse() @ first).fixed_points() == ()
    assert cross_ratio(*first(PROBES[:4])) == approx(cross_ratio(*PROBES[:4]))
    three = [0, INF, 1j]
    assert Mobius.through(three, first(three))(PROBES) == approx(first(PROBES))


@given(maps)
def test_fixed_points_stay(m):
    for z in m.fixed_points():
        assert m(z) == approx(z)


def test_similar_triangles_give_a_map_that_keeps_lines_straight():
    for three in PROBES.reshape(-1, 3):
        assert Mobius.through(three, (0.3 + 0.1j) * three + 2.7).pole == INF


def test_fixed_points_of_each_kind():
    assert SMITH.fixed_points() == (1j, -1j)
    assert Mobius(2, 1, 0, 1).fixed_points() == (-1, INF)
    assert Mobius(1, 1, 0, 1).fixed_points() == (INF,)
    assert (SMITH @ Mobius(1, 0.3, 0, 1) @ SMITH.inverse()).fixed_points() == approx((1,))
    assert (SMITH @ SMITH)(2j) == approx(-1 / 2j)


def test_seven_steps_of_the_smith_map():
    z, region, stages = 1 + 2j, Circle.line(1j, 0), []
    for step in SMITH.steps():
        z, region = step(z), step(region)
        stages.append(z)
    assert stages == [1 + 2j, 1 + 2j, 2 + 2j, 0.25 - 0.25j, -0.25 + 0.25j, -0.5 + 0.5j, 0.5 + 0.5j]
    assert region == Circle(0, 1)
    assert [step.amount for step in SMITH.steps()] == [0, 1, 1, None, math.pi, 2, 1]
    assert repr(SMITH.steps()[3:6]) == "(Step(reciprocal), Step(rotate by 180°), Step(dilate by 2))"


@given(maps)
def test_steps_compose_to_the_map_and_move_smoothly(m):
    steps = m.steps()
    assert len(steps) == (7 if m.c else 3)
    assert reduce(lambda z, step: step(z), steps, PROBES) == approx(m(PROBES))
    for step in steps:
        half = step.partial(0.5)
        assert step.partial(0)(PROBES) == approx(PROBES)
        assert step.partial(1) == step
        assert half(half(PROBES)) == approx(step(PROBES))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Mobius(0.1, 0.2, 0.3, 0.6), "ad − bc"),
        (lambda: Mobius(1, math.inf, 0, 1), "finite"),
        (lambda: Mobius.through([0, 1], [0, 1]), "three"),
        (lambda: Mobius.through([0, 1, 2], [INF, 1, INF]), "images must all differ"),
        (lambda: SMITH("1+2j"), "number"),
        (lambda: SMITH(math.nan), "NaN"),
        (lambda: SMITH.steps()[0].partial(2), "between"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
