"""Wires over ground, against exact cases and a charge simulation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.constants import c, epsilon_0

from rfcourse import InputError, InputWarning
from rfcourse.lines import Multiconductor

wires = Multiconductor.from_wires


def simulated_capacitance(center, core, outer, eps_r, points=120):
    """Fit rings of line charges to the boundary conditions of sleeved wires, point by point."""
    n, ring = len(center), np.exp(2j * np.pi * np.arange(points) / points)

    def circle(k, radius):
        return center[k] + radius * ring

    def potential(at, charges):
        return -np.log(abs(at[:, None] - charges))

    def flux(at, charges):
        return -(ring[:, None] / (at[:, None] - charges)).real * outer

    air = np.concatenate([circle(k, 0.8 * outer) for k in range(n)])
    matrix, volts = np.zeros((n, 3, points, 3 * n * points)), np.zeros((n, 3, points, n))
    for k in range(n):
        rim, sleeve = circle(k, outer), np.r_[circle(k, 0.8 * core), circle(k, 1.15 * outer)]
        own = slice((n + 2 * k) * points, (n + 2 * k + 2) * points)
        matrix[k, 0, :, own], volts[k, 0, :, k] = potential(circle(k, core), sleeve), 1
        for row, field, weight in ((1, potential, 1), (2, flux, eps_r)):
            matrix[k, row, :, : n * points] = field(rim, air) - field(rim, air.conj())
            matrix[k, row, :, own] = -weight * field(rim, sleeve)
    charges = np.linalg.solve(matrix.reshape(3 * n * points, -1), volts.reshape(-1, n))
    return 2 * np.pi * epsilon_0 * charges[: n * points].reshape(n, points, n).sum(1)


@pytest.mark.parametrize("eps_r", [1, 4])
def test_close_sleeved_wires_agree_with_a_charge_simulation(eps_r):
    center = np.array([0.9j, 1.7 + 1.3j, 0.4 + 2.7j])
    line = wires(
        center.real, center.imag, 0.5, insulation=0.3, eps_r_insulation=eps_r, harmonics=12
    )
    assert_allclose(line.C, simulated_capacitance(center, 0.5, 0.8, eps_r), rtol=1e-5)


def test_a_lone_wire_has_the_exact_inductance():
    assert_allclose(wires(0, 1.125, 1, harmonics=8).L, 2e-7 * np.arccosh(1.125), rtol=1e-3)
    assert_allclose(wires(0, 1.125, 1, harmonics=32).L, 2e-7 * np.arccosh(1.125), rtol=1e-10)


def test_eight_harmonics_serve_gaps_of_a_quarter_radius():
    rough, fine = (wires([0, 2.25, 4.5], 1.25, 1, harmonics=k).C for k in (8, 32))
    assert abs(rough - fine).max() < 1e-3 * fine.max()


def test_insulation_parts_the_speeds_and_leaves_l_alone():
    x = np.arange(6) * 8e-3
    bare = wires(x, 6e-3, 5e-4, eps_r=2)
    clad, exact = (
        wires(x, 6e-3, 5e-4, eps_r=2, insulation=5e-4, eps_r_insulation=5, harmonics=k)
        for k in (0, 8)
    )
    assert_allclose(bare.modes(1e9).speed, c / 2**0.5)
    assert_allclose(clad.L, bare.L)
    speed = clad.modes(1e9).speed
    assert (np.diff([c / 2**0.5, *speed, c / 5**0.5]) < -1e4).all()
    assert_allclose(speed, exact.modes(1e9).speed, rtol=0.01)


def test_sleeves_may_touch_as_in_a_ribbon_cable():
    ribbon = wires(np.arange(6) * 2, 1, 0.4, insulation=0.6, eps_r_insulation=3, harmonics=8)
    assert (ribbon.mutual_capacitance > 0).all()


def test_thin_wire_formulas_warn_when_wires_are_close():
    with pytest.warns(InputWarning, match="harmonics=8"):
        wires([0, 3], 10, 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: wires([0, 9, 10.5], 5, 1), "Wires 1 and 2 touch or overlap"),
        (lambda: wires([0, 2], 5, 1), "Wires 0 and 1 touch or overlap"),
        (lambda: wires([0, 3], 5, 1, insulation=1, eps_r_insulation=2), "overlap"),
        (lambda: wires([0, 9], [5, 1], 1), "Wire 1 .* ground plane"),
        (lambda: wires([0, 9], [5, 5, 5], 1), "one per wire"),
        (lambda: wires([], 5, 1), "one per wire"),
        (lambda: wires(0, 5, 0), "radius"),
        (lambda: wires(0, 5, 1, eps_r=0.5), "1 or more"),
        (lambda: wires(0, 5, 1, insulation=1), "need eps_r_insulation"),
        (lambda: wires(0, 5, 1, harmonics=2.5), "whole number"),
        (lambda: wires(np.arange(9999) * 9, 5, 1), "at most"),
    ],
)
def test_bad_wires_name_their_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
