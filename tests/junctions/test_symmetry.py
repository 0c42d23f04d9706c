import itertools

import numpy as np
import pytest
from pytest import approx

from rfcourse import InputError
from rfcourse.junctions import (
    Symmetry,
    coupler_s,
    five_port_s,
    purcell_s,
    search_eigenvalues,
    search_entries,
    susceptance,
)

FIVE, COUPLER, PURCELL = ALL = [Symmetry(name) for name in ("five-port", "coupler", "purcell")]


def degrees(values):
    return (np.angle(values, deg=True).round(3) % 360).tolist()


@pytest.mark.parametrize(
    ("symmetry", "order", "free"), [(FIVE, 10, 3), (COUPLER, 12, 4), (PURCELL, 6, 5)]
)
def test_operations_form_a_group_that_commutes_with_s(symmetry, order, free):
    operations = symmetry.operations
    assert len({p.tobytes() for p in operations.values()}) == order
    for second, first in itertools.product(operations, repeat=2):
        product = operations[symmetry.product(second, first)]
        assert (product == operations[second] @ operations[first]).all()
    values = np.exp(1j * np.array([0.3, 1.1, 2.9, 4.0]))[: max(symmetry.modes) + 1]
    s, u = symmetry.s(values), symmetry.basis
    assert u.T @ u == approx(np.eye(symmetry.ports))
    assert s @ u == approx(u * values[list(symmetry.modes)])
    assert symmetry.eigenvalues(s) == approx(values)
    assert symmetry.pattern.max() + 1 == free
    for p in operations.values():
        assert p @ s == approx(s @ p)
        assert (p @ symmetry.pattern == symmetry.pattern @ p).all()


def test_five_port_group_and_basis():
    assert [FIVE.product(*pair) for pair in [("R2", "F1"), ("F1", "R"), ("F1", "F2")]] == [
        "F2",
        "F3",
        "R3",
    ]
    wave = np.exp(-2j * np.pi / 5 * np.arange(5))
    assert FIVE.operations["R"] @ wave == approx(np.exp(2j * np.pi / 5) * wave)
    assert FIVE.basis[1] == approx([0.447, 0.195, -0.512, 0.372, 0.602], abs=1e-3)
    assert FIVE.pattern[0].tolist() == [0, 1, 2, 2, 1]


def test_ideal_junctions():
    expected = [-0.5 - 0.866j, 0.963 - 0.268j, -0.713 + 0.7j]
    assert FIVE.eigenvalues(five_port_s().round(3)) == approx(expected, abs=1e-3)
    assert susceptance(five_port_s())[0, :3] == approx([-0.577, 1.155, 0], abs=1e-3)
    assert FIVE.s(FIVE.matched(240)) == approx(five_port_s())
    assert COUPLER.s(COUPLER.matched(150, handedness=-1)) == approx(coupler_s())
    s = PURCELL.s(np.exp(1j * np.radians([150, -30, 30, -150])))
    assert s == approx(purcell_s())
    assert s[0, :4] == approx([0, 0.289 + 0.5j, 0, -0.577], abs=1e-3)
    assert susceptance(s)[0] == approx([0.577, -2, -1.155, 0, -1.155, 0], abs=1e-3)


@pytest.mark.parametrize("handedness", [1, -1])
@pytest.mark.parametrize(
    ("symmetry", "powers"),
    [(FIVE, [0] + [1 / 4] * 4), (COUPLER, [0] * 3 + [1 / 3] * 3), (PURCELL, [0, 1 / 3] * 3)],
)
def test_matched_junctions_split_equally(symmetry, powers, handedness):
    s = symmetry.s(symmetry.matched([0, 17, 200], handedness=handedness))
    assert abs(s[:, 0]) ** 2 == approx(np.tile(powers, (3, 1)))


def test_entry_search_finds_two_rings_and_two_pentagrams():
    hits = search_entries("five-port")
    assert [degrees(hit.s[0, 1:3]) for hit in hits] == [
        [60, 180],
        [180, 300],
        [180, 60],
        [300, 180],
    ]
    rows = np.array([[1, -2, 0], [-1, 0, 2], [1, 0, -2], [-1, 2, 0]]) / np.sqrt(3)
    assert np.array([hit.susceptance[0, :3] for hit in hits]) == approx(rows)
    assert repr(hits[-1]) == (
        "Hit(eigenphases [240.0, 344.5, 135.5]°, first row of B [-0.577, 1.155, 0.0, 0.0, 1.155])"
    )
    assert search_entries(FIVE, offset_deg=100) == []


@pytest.mark.parametrize(("symmetry", "s"), [(COUPLER, coupler_s()), (PURCELL, purcell_s())])
def test_six_port_search_finds_both_signs_and_conjugates(symmetry, s):
    hits = search_entries(symmetry)
    assert len(hits) == 4
    for target in (s, -s, s.conj(), -s.conj()):
        assert any(np.allclose(hit.s, target) for hit in hits)


@pytest.mark.parametrize("symmetry", ALL)
def test_the_two_searches_agree(symmetry):
    by_entries = sorted(degrees(hit.eigenvalues) for hit in search_entries(symmetry))
    assert [degrees(hit.eigenvalues) for hit in search_eigenvalues(symmetry)] == by_entries


def test_grid_search_needs_half_degree_steps():
    assert search_eigenvalues(FIVE, step_deg=1) == []
    assert [degrees(hit.eigenvalues) for hit in search_eigenvalues(FIVE, step_deg=0.5)] == [
        [120, 15.5, 224.5],
        [120, 224.5, 15.5],
        [240, 135.5, 344.5],
        [240, 344.5, 135.5],
    ]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Symmetry("ring"), "five-port"),
        (lambda: FIVE.s([1] * 5), "3 distinct"),
        (lambda: FIVE.eigenvalues(coupler_s()), "5 ports"),
        (lambda: PURCELL.eigenvalues(coupler_s()), "order of the ports"),
        (lambda: FIVE.product("R", "M"), "first must be"),
        (lambda: FIVE.matched(0, handedness=0), "1 or -1"),
        (lambda: search_entries(FIVE, step_deg=1e-6), "at least"),
        (lambda: search_eigenvalues(COUPLER, step_deg=1), "five-port only"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
