"""Steady-state behavior, against the chain matrix and conservation laws."""

import numpy as np
import pytest
from hypothesis import given, strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import expm

from rfcourse import InputError, InputWarning
from rfcourse.lines import (
    CoupledPair,
    Multiconductor,
    Norton,
    Thevenin,
    maxwell_to_mutual,
    mutual_to_maxwell,
)

L = np.array([[350e-9, 70e-9], [70e-9, 350e-9]])
C = np.array([[120e-12, -12e-12], [-12e-12, 120e-12]])
PAIR = Multiconductor(L, C)
LOSSY = Multiconductor(L, C, [5, 9])
DRIVE = Thevenin(50, [1, 0])


@st.composite
def lines(draw):
    """Lines of every kind: with and without loss, with equal and unequal speeds."""
    n, rng = draw(st.integers(1, 5)), np.random.default_rng(draw(st.integers(0, 10**6)))

    def maxwell():
        mutual = rng.uniform(0, 0.2, (n, n))
        return mutual_to_maxwell(mutual + mutual.T + np.eye(n))

    c = maxwell() * 1e-10
    inductance = np.linalg.inv(c if draw(st.booleans()) else maxwell() * 1e-10) / 2e8**2
    loss = draw(st.sampled_from(["none", "tangent", "resistance", "all"]))
    return Multiconductor(
        inductance,
        c,
        np.diag(rng.uniform(1, 20, n)) + 2 if loss in ("resistance", "all") else None,
        maxwell() * 1e-3 if loss == "all" else None,
        loss_tangent=0.02 if loss == "tangent" else 0,
    ), (0.02 if loss == "tangent" else 0)


def z_and_y(line, f, tangent=0):
    omega = 2 * np.pi * f
    return line.R + 1j * omega * line.L, line.G + omega * (1j + tangent) * line.C


def chain(line, f, length, tangent=0):
    z, y = z_and_y(line, f, tangent)
    return expm(-length * np.block([[0 * z, z], [y, 0 * y]]))


@given(lines(), st.sampled_from([0, 1e-3, 1e4, 1e8, 3e9]), st.floats(0, 2), st.booleans())
def test_s_agrees_with_the_chain_matrix(drawn, f, length, per_port):
    line, tangent = drawn
    n = line.count
    z0 = np.linspace(20, 120, 2 * n) if per_port else 75.0
    s = line.s(f, length, z0)
    root = np.sqrt(np.full(2 * n, z0))[:, None]
    v, i = (np.eye(2 * n) + s) * root, (np.eye(2 * n) - s) / root
    near, far = np.vstack([v[:n], i[:n]]), np.vstack([v[n:], -i[n:]])
    assert_allclose(chain(line, f, length, tangent) @ near, far, atol=1e-9)
    assert_allclose(s, s.T, atol=1e-11)
    assert np.linalg.norm(s, 2) < 1 + 1e-11


@given(lines(), st.sampled_from(["equimodulus", "biorthonormal"]))
def test_modes_diagonalize_z_and_y_separately(drawn, normalization):
    line, tangent = drawn
    f = np.geomspace(1e6, 1e9, 4)
    modes = line.modes(f, normalization=normalization)
    for k, zc in enumerate(line.characteristic_impedance(f)):
        z, y = z_and_y(line, f[k], tangent)
        u, w, gamma, own = modes.voltage[k], modes.current[k], modes.gamma[k], modes.impedance[k]
        eye = np.eye(line.count)
        assert_allclose(w.T @ u, eye, atol=1e-8)
        assert_allclose(w.T @ z @ w / (gamma * own), eye, atol=1e-8)
        assert_allclose(u.T @ y @ u / (gamma / own), eye, atol=1e-8)
        assert_allclose((u * own) @ u.T, zc, atol=1e-7)
        assert_allclose(modes.speed[k] * gamma.imag, 2 * np.pi * f[k])
        assert (gamma.real >= 0).all()
        if normalization == "equimodulus":
            assert_allclose((u * u).sum(0), (w * w).sum(0))
            assert (own.real > 0).all()
        else:
            assert_allclose(np.linalg.norm(u, axis=0), 1)


@given(lines())
def test_the_matching_network_absorbs_every_mode(drawn):
    line, f = drawn[0], np.array([1e7, 4e8])
    end = Norton.from_network(line.matching_network(f))
    assert abs(line.reflection(f, end)).max() < 1e-9
    assert abs(line.modes(f).reflection(end)).max() < 1e-8
    assert_allclose(line.input_impedance(f, 0.7, end), line.characteristic_impedance(f), atol=1e-7)


@given(lines(), st.sampled_from([0, 1e8]))
def test_voltages_along_the_line_with_opens_and_shorts(drawn, f):
    line, tangent = drawn
    n, z = line.count, np.array([0, 0.3, 0.9])
    emf = np.arange(1, n + 1)
    state = line.solve(f, 0.9, Thevenin(40, emf), [np.inf, 0, 75 + 5j, 0, np.inf][:n])
    assert_allclose(state.v_near + 40 * state.i_near, emf)
    assert abs(state.i_far[0]) < 1e-14
    assert n == 1 or abs(state.v_far[1]) < 1e-12
    expected = [chain(line, f, at, tangent) @ np.r_[state.v_near, state.i_near] for at in z]
    assert_allclose(np.hstack([state.voltage(z), state.current(z)]), expected, atol=1e-10)
    assert_allclose(np.r_[state.v_far, state.i_far], expected[-1], atol=1e-10)


def test_a_long_sweep_equals_its_points():
    line = Multiconductor.from_wires(np.arange(8) * 0.01, 0.01, 1e-3, R=3)
    f = np.linspace(0, 2e9, 600).reshape(2, 300)
    near = Norton(0.02, np.eye(8)[0])
    s, state = line.s(f, 1), line.solve(f, 1, near, 100)
    along = line.solve(f[:, :2], 1, near, 100).voltage([0.2, 0.5, 0.7])
    for at in [(0, 0), (0, 299), (1, 299)]:
        assert_allclose(s[at], line.s(f[at], 1), atol=1e-13)
        assert_allclose(state.v_far[at], line.solve(f[at], 1, near, 100).v_far, atol=1e-13)
    assert_allclose(along[1, 0, 2], line.solve(f[1, 0], 1, near, 100).voltage(0.7), atol=1e-13)


def test_agrees_with_the_coupled_pair():
    f = np.linspace(1e7, 5e9, 23)
    series, shunt = L[0, 0] + L[0, 1] * np.array([1, -1]), C[0, 0] + C[0, 1] * np.array([1, -1])
    even, odd = np.sqrt(series / shunt)
    pair = CoupledPair(even, odd, *np.outer(np.sqrt(series * shunt), 360 * f * 0.1))
    order = [0, 1, 3, 2]
    assert_allclose(PAIR.s(f, 0.1, 60), pair.s(60)[:, order][:, :, order], atol=1e-12)
    bridge = 2 * even * odd / (even - odd)
    assert_allclose(PAIR.matching_network(), [[even, bridge], [bridge, even]])


def test_uncoupled_conductors_need_no_bridge():
    line = Multiconductor(np.diag([250e-9, 1e-6]), np.eye(2) * 1e-10)
    assert_allclose(line.matching_network(), [[50, np.inf], [np.inf, 100]])


def test_half_wave_line_is_an_inverting_through():
    line = Multiconductor.from_wires([0, 0.01, 0.03], [0.01, 0.02, 0.01], 1e-3)
    assert_allclose(line.s(299_792_458, 0.5), -np.roll(np.eye(6), 3, axis=0), atol=1e-13)


def test_homogeneous_pair_has_no_far_end_crosstalk_until_mismatched():
    line = Multiconductor.from_wires([0, 0.01], 0.01, 1e-3, eps_r=2.2)
    z0 = np.sqrt(line.modes(1e8).impedance.real.prod())
    f = np.linspace(0, 1e9, 31)
    assert abs(line.s(f, 1, z0)[:, [0, 3], 0]).max() < 1e-13
    assert abs(line.s(f, 1, 50)[:, 3, 0]).max() > 0.05
    assert abs(line.reflection(1e8, z0)).max() > 0.05


def test_dc():
    assert_allclose(LOSSY.s(0, 10)[:, 0], [1 / 3, 0, 2 / 3, 0], atol=1e-15)
    leaky = Multiconductor(1e-6, 1e-10, R=50, G=0.02)
    assert_allclose(leaky.s(0, 400)[1, 0], np.exp(-400.0), rtol=1e-10)
    assert_allclose(leaky.characteristic_impedance(0), [[50]])
    assert_allclose(PAIR.characteristic_impedance(0), PAIR.characteristic_impedance(1e9))
    assert_allclose(PAIR.modes(0).speed, PAIR.modes(1e9).speed)


def test_reflection_relates_the_waves_at_the_load():
    load = np.array([[110 + 30j, 10], [10, 40]])
    zc = LOSSY.characteristic_impedance(1e7)
    state = LOSSY.solve(1e7, 2, DRIVE, load)
    forward, backward = state.v_far + zc @ state.i_far, state.v_far - zc @ state.i_far
    assert_allclose(LOSSY.reflection(1e7, load) @ forward, backward)


def test_a_coarse_sweep_follows_the_same_modes_as_a_fine_one():
    line = Multiconductor(L * [[1, 1], [1, 1.6]], C, R=[30, 2])
    f = np.geomspace(1e4, 1e9, 301)
    assert_allclose(line.modes(f[::300]).gamma, line.modes(f).gamma[::300])


def test_barely_split_modes_are_not_taken_for_defective():
    x, height = [0, 3, 5, 9, 11, 14], [2, 6, 3, 2, 5, 3]
    for resistance in np.geomspace(1e-7, 1e-2, 60):
        line = Multiconductor.from_wires(x, height, 0.5, R=resistance)
        modes = line.modes(1e9)
        assert_allclose(modes.current.T @ modes.voltage, np.eye(6), atol=1e-6)
        rebuilt = (modes.voltage * modes.impedance) @ modes.voltage.T
        assert_allclose(rebuilt, line.characteristic_impedance(1e9), atol=1e-3)


def test_degenerate_modes_move_smoothly():
    def full(own, shared):
        return np.eye(3) * (own - shared) + shared

    line = Multiconductor(full(5e-7, 1.5e-7), full(9e-11, -1.5e-11), full(6, 1))
    patterns = line.modes(np.geomspace(1e5, 1e9, 40)).voltage
    assert abs(np.diff(patterns, axis=0)).max() < 1e-9


@pytest.mark.parametrize("insulation", [0, 5e-4])
def test_follow_keeps_patterns_steady_while_a_wire_moves(insulation):
    modes = None
    for x in np.linspace(-0.02, 0.02, 200):
        line = Multiconductor.from_wires(
            [-0.004, 0.004, x], [4e-3, 4e-3, 9e-3], 5e-4, insulation=insulation, eps_r_insulation=3
        )
        before, modes = modes, line.modes(1e8, follow=modes)
        assert before is None or abs(modes.voltage - before.voltage).max() < 0.15


def test_mutual_capacitances_hold_the_same_charge():
    mutual, v = np.array([[5, 1, 2], [1, 6, 3], [2, 3, 7]]), np.array([1, -2, 0.5])
    charge = mutual.diagonal() * v + (mutual * (v[:, None] - v)).sum(1)
    assert_allclose(mutual_to_maxwell(mutual) @ v, charge)
    assert_allclose(maxwell_to_mutual(mutual_to_maxwell(mutual)), mutual)
    assert_allclose(PAIR.mutual_capacitance * 1e12, [[108, 12], [12, 108]])


def test_field_solver_noise_warns():
    with pytest.warns(InputWarning, match="small positive"):
        Multiconductor(np.eye(3), [[1, -0.2, 1e-4], [-0.2, 1, -0.2], [1e-4, -0.2, 1]])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Multiconductor([[1, 0.2], [0.1, 1]], C), "L is not symmetric"),
        (lambda: Multiconductor([[1, 2], [2, 1]], C), "L is not positive definite"),
        (lambda: Multiconductor(L, [[1, -1], [-1, 1]]), "C is not positive definite"),
        (lambda: Multiconductor(L, abs(C)), "mutual capacitances"),
        (lambda: Multiconductor(L, [[1, 3], [3, 1]]), "mutual capacitances"),
        (lambda: Multiconductor(L, C, G=abs(C)), "mutual conductances"),
        (lambda: Multiconductor(L, C, R=-1), "R is not positive semidefinite"),
        (lambda: Multiconductor(L, np.eye(3)), "sizes agree"),
        (lambda: Multiconductor([1, 2], C), "square"),
        (lambda: Multiconductor([], []), "square"),
        (lambda: Multiconductor(L * np.nan, C), "NaN"),
        (lambda: mutual_to_maxwell(C), "negative entry"),
        (lambda: PAIR.s(-1, 1), "f must be zero or more"),
        (lambda: PAIR.s(1e9, [1, 2]), "length must be one number"),
        (lambda: PAIR.s(1e9, 1, [50, 50]), "each of the 4 ports"),
        (lambda: LOSSY.s(1e300, 1), "Check the units"),
        (lambda: LOSSY.modes(0), "DC"),
        (lambda: LOSSY.modes(1e200), "in Hz"),
        (lambda: LOSSY.characteristic_impedance([0, 1]), "DC"),
        (lambda: PAIR.modes(1, normalization="unit"), "normalization"),
        (lambda: PAIR.modes(1, follow=PAIR.modes([1, 2])), "follow"),
        (lambda: PAIR.solve(1, 1, 50, 50), "Neither end has a source"),
        (lambda: PAIR.solve(1, 1, Thevenin(50, 1), 50), "each of the 2 conductors"),
        (lambda: PAIR.solve(1, 1, DRIVE, [1, 2, 3]), "far must be"),
        (lambda: PAIR.solve(1, 1, DRIVE, np.diag([50, np.inf])), "in a list"),
        (lambda: PAIR.solve(1, 1, Thevenin(np.inf, [1, 0]), 50), "behind an open"),
        (lambda: PAIR.solve([1, 0], 1, Thevenin([50, np.inf], [1, 0]), np.inf), "At 0 Hz.*floats"),
        (lambda: Multiconductor(1, 1).solve(1, 0.5, Thevenin(0, 1), 0), "resonate"),
        (lambda: Multiconductor(1, 1).input_impedance(1, 0.25, 0), "infinite"),
        (lambda: PAIR.solve(1, 1, DRIVE, 50).voltage(1.1), "on the line"),
        (lambda: Norton.from_network(np.diag([50, 50])), "no resistor"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
