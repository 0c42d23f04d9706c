"""The modes explorer, against the transient solver and a plain eigenvalue problem."""

import itertools

import numpy as np
import pytest
from hypothesis import given, strategies as st

from rfcourse import InputError, explore
from rfcourse._topics._14_multiconductor.wire_bundle import settled
from rfcourse.explore.authoring import Curve
from rfcourse.lines import Norton, Thevenin
from tools.reader import Hand

UNEVEN = [-3e-3 + 2e-3j, -1e-3 + 3e-3j, 1.5e-3 + 4e-3j]


def test_speeds_are_those_of_the_eigenvalues():
    e = explore.line_modes(wires=UNEVEN)
    values = np.sort(np.linalg.eigvals(e.line.L @ e.line.C).real)
    assert e.values["speeds"] == pytest.approx(values**-0.5)


def test_the_drawn_pulse_has_the_heights_of_a_solved_transient():
    launch = [1, -0.3, 0.2]
    e = explore.line_modes(wires=UNEVEN, launch=launch, time=10e-9)
    marks = e.scene().panel("pulse").marks
    lanes = next(m for m in marks if isinstance(m, Curve) and m.color == "ink").points
    lanes = lanes.reshape(3, -1)[:, :-1]
    far = Norton.from_network(e.line.matching_network())
    half = 0.2e-9
    solved = e.line.transient(12e-9, 3, Thevenin(0, emf=launch), far, rise_time=half, width=half)
    for z in e.values["speeds"] * e.time:
        drawn = [np.interp(z, lane.real, lane.imag) - lane.imag[0] for lane in lanes]
        assert drawn == pytest.approx(solved.voltage(e.time + half, z), abs=1e-3)


def test_an_eigenvector_travels_whole():
    e = explore.line_modes(wires=UNEVEN)
    pattern = np.linalg.eig(e.line.L @ e.line.C)[1][:, 0].real
    e.launch = pattern
    assert np.count_nonzero(e.values["amounts"].round(9)) == 1
    assert "one piece" in e.scene().note


def test_bare_wires_do_not_split_a_pulse():
    e = explore.line_modes(wires=UNEVEN, eps_r=1)
    assert e.values["speeds"] == pytest.approx([299_792_458] * 3)
    assert "nothing splits" in e.scene().note


def test_a_dragged_wire_stops_at_its_neighbor_and_at_the_ground():
    e = explore.line_modes()
    others = e.wires[1:]
    Hand(e).drag("wires", to=0.2 + 3.5j, index=0)
    assert e.wires[1:] == others
    assert min(abs(e.wires[0] - other) for other in others) == pytest.approx(2e-3, abs=1e-5)
    Hand(e).drag("wires", to=-5 - 1j, index=0)
    assert e.wires[0] == pytest.approx(-5e-3 + 1e-3j, abs=4e-5)  # To a pixel.
    assert e.wires[0].imag == pytest.approx(1e-3)
    assert "moved" not in e.scene().note


def test_dragging_a_source_sets_only_its_voltage():
    e = explore.line_modes()
    Hand(e).drag("launch", to=-10j, index=2)
    assert e.launch == (1, 0, -1)


def test_typed_overlaps_are_moved_clear_and_explained():
    assert "moved clear" in explore.line_modes(wires=[3e-3j, 3e-3j]).scene().note


@given(st.lists(st.complex_numbers(max_magnitude=0.01), min_size=2, max_size=6))
def test_settled_wires_never_overlap(wires):
    placed = settled(tuple(wires))
    assert min(wire.imag for wire in placed) >= 1e-3
    assert all(abs(a - b) > 1.999999e-3 for a, b in itertools.combinations(placed, 2))


@pytest.mark.parametrize("launch", [[], [2, 0], 1, [0] * 7])
def test_a_bad_launch_is_refused(launch):
    with pytest.raises(InputError, match="launch"):
        explore.line_modes(launch=launch)
