import math

import numpy as np
import pytest
from pytest import approx

from rfcourse import InputError
from rfcourse.geometry import Circle, Mobius, Pencil

INF = complex("inf")
PAIRS = [
    ("elliptic", Circle(0, 1), Circle(1 + 1j, 2)),
    ("elliptic", Circle(0, 1), Circle.line(0.5, 1j)),
    ("elliptic", Circle.line(1, 2j), Circle.line(0, 1 + 1j)),
    ("parabolic", Circle(1 + 1j, 1), Circle(1 + 2j, 2)),
    ("parabolic", Circle(0, 1), Circle.line(1j, 1 + 1j)),
    ("parabolic", Circle.line(0, 1 + 1j), Circle.line(2 + 1j, 1)),
    ("parabolic", Circle(1j, 0), Circle(0, 1)),
    ("parabolic", Circle(INF, 0), Circle.line(1, 1j)),
    ("hyperbolic", Circle(0, 1), Circle(3j, 0.5)),
    ("hyperbolic", Circle(0.2, 0.5), Circle(0, 1)),
    ("hyperbolic", Circle(1j, 1), Circle(1j, 2)),
    ("hyperbolic", Circle(0, 1), Circle.line(3, 3j)),
    ("hyperbolic", Circle(1, 0), Circle(1j, 0)),
    ("hyperbolic", Circle(INF, 0), Circle(1j, 2)),
]


def in_span(circle, c1, c2):
    rows = [c.matrix.ravel() / np.linalg.norm(c.matrix) for c in (circle, c1, c2)]
    return np.linalg.matrix_rank(rows, tol=1e-9) == 2


@pytest.mark.parametrize(("kind", "c1", "c2"), PAIRS)
def test_members_are_combinations_of_the_two_matrices(kind, c1, c2):
    pencil = Pencil(c1, c2)
    assert pencil.kind == kind
    assert len(pencil.limit_points) + len(pencil.common_points) == 2
    z = 0.37 - 0.81j
    member = pencil.through(z)
    assert member.reflect(z) == approx(z)
    members = [member, *pencil.members(5), *(Circle(p, 0) for p in pencil.limit_points)]
    assert len(set(members)) == len(members)
    assert all(in_span(circle, c1, c2) for circle in members)


@pytest.mark.parametrize(("kind", "c1", "c2"), PAIRS)
def test_orthogonal_pencil(kind, c1, c2):
    pencil = Pencil(c1, c2)
    partner = pencil.orthogonal()
    assert partner.common_points == pencil.limit_points
    for one in pencil.members(3):
        assert [one.angle_with(other) for other in partner.members(4)] == approx([math.pi / 2] * 4)


@pytest.mark.parametrize(("kind", "c1", "c2"), PAIRS)
def test_kind_survives_a_map(kind, c1, c2):
    m = Mobius(0.3 + 1j, 0.7, 1.1 - 0.2j, 0.9j)
    assert Pencil(m(c1), m(c2)).kind == kind


def test_radical_axis_has_equal_power_to_both_circles():
    z = Pencil(Circle(0, 1), Circle(3j, 0.5)).radical_axis.points(5)
    assert abs(z) ** 2 - 1 == approx(abs(z - 3j) ** 2 - 0.25)
    assert Pencil(Circle(0, 1), Circle(0, 2)).radical_axis is None


def test_pencils_of_the_smith_chart():
    to_z = Mobius.smith().inverse()
    assert Pencil(to_z(Circle(0, 0.2)), to_z(Circle(0, 0.5))).limit_points == approx((1, -1))
    q_arcs = Pencil(*(Circle(-1j / q, math.hypot(1, 1 / q)) for q in (1, 3)))
    assert sorted(q_arcs.common_points, key=lambda z: z.real) == approx([-1, 1])


def test_bad_input_names_its_cause():
    with pytest.raises(InputError, match="same circle"):
        Pencil(Circle(0, 1), Circle(0, 1).reversed())
    with pytest.raises(InputError, match="Every member"):
        Pencil(Circle(1, 1), Circle(2, 2)).through(0)
