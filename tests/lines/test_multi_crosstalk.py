"""Crosstalk in time and its estimates, against exact series and an ngspice ladder."""

import os
import shutil
import subprocess
from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rfcourse import InputError
from rfcourse.lines import Multiconductor, Norton, Thevenin

L = np.array([[350e-9, 70e-9], [70e-9, 350e-9]])
C = np.array([[120e-12, -12e-12], [-12e-12, 120e-12]])
PAIR = Multiconductor(L, C)
DRIVE = Thevenin(50, [1, 0])
RIBBON = Multiconductor.from_wires(
    [0, 3, 7], [3, 4, 2.5], 0.5, insulation=0.7, eps_r_insulation=4, harmonics=8
)


@pytest.mark.parametrize("rise_time", [5e-11, 3e-10, 8e-9])
@pytest.mark.parametrize("r0", [5, 50, 400])
def test_pair_follows_the_bounce_series(r0, rise_time):
    t, n = np.linspace(-1e-9, 20e-9, 3001), np.arange(40)
    far = []
    for sign in (1, -1):
        series, shunt = L[0] @ [1, sign], C[0] @ [1, sign]
        z, delay = np.sqrt(series / shunt), 0.2 * np.sqrt(series * shunt)
        g = (r0 - z) / (r0 + z)
        ramps = np.clip((t[:, None] - (2 * n + 1) * delay) / rise_time, 0, 1)
        far.append(z / (2 * (z + r0)) * (1 + g) * ramps @ g ** (2 * n))
    edge = PAIR.transient(20e-9, 0.2, Thevenin(r0, [1, 0]), r0, rise_time=rise_time)
    assert_allclose(edge.v_far(t).T, [far[0] + far[1], far[0] - far[1]], atol=3e-3)


def test_a_pulse_splits_into_modes_and_the_full_network_absorbs_them():
    network, modes = RIBBON.matching_network(), RIBBON.modes(1e9)
    source = Thevenin(RIBBON.characteristic_impedance(1e9), [2, 0, 0])
    shape = {"rise_time": 5e-11, "width": 1.5e-10}
    pulse = RIBBON.transient(30e-9, 2, source, Norton.from_network(network), **shape)
    peaks = pulse.voltage_by_mode(1e-10 + 1.5 / modes.speed, 1.5)
    for k in range(3):
        assert_allclose(peaks[k, :, k], (modes.voltage[:, k] * modes.current[0, k]).real)
    z = np.linspace(0, 2, 400)
    assert_allclose(pulse.voltage_by_mode(5e-9, z).sum(-1), pulse.voltage(5e-9, z), atol=1e-14)
    assert abs(pulse.voltage(12e-9, z)).max() < 1e-12
    grounded = RIBBON.transient(30e-9, 2, source, network.diagonal(), **shape)
    assert abs(grounded.voltage(12e-9, z)).max() > 0.05


@pytest.mark.parametrize("duration", [1e-10, 1e-9, 12e-9])
def test_both_methods_agree_where_echoes_never_die(duration):
    ends = Thevenin([0, np.inf, 0], [1, 0, 0]), Thevenin([np.inf, 0, 0], [0, 0, 0.5])
    t, z = np.linspace(0, duration, 700)[:, None], [0, 0.1, 0.3]
    lossless, lossy = (
        Multiconductor(RIBBON.L, RIBBON.C, resistance)
        .transient(duration, 0.3, *ends, rise_time=1e-9, width=2e-9)
        .voltage(t, z)
        for resistance in (0, 1e-9)
    )
    assert_allclose(lossless, lossy, atol=5e-3)


def test_weak_coupling_is_the_limit_of_the_exact_answer():
    line = Multiconductor([[3e-7, 9e-10], [9e-10, 6e-7]], [[1e-10, -5e-14], [-5e-14, 5e-11]])
    z0, f, t = np.sqrt([3000, 12000]), np.linspace(0, 1e9, 21), np.linspace(0, 5e-9, 38)
    for aggressor, victim in ((0, 1), (1, 0)):
        weak = line.weak_coupling(0.2, aggressor=aggressor, victim=victim)
        source = Thevenin(z0, 2 * np.eye(2)[aggressor])
        state = line.solve(f, 0.2, source, z0)
        assert_allclose(
            weak.spectrum(f), np.array([state.v_near, state.v_far])[..., victim], 0, 2e-6
        )
        shape = {"rise_time": 3e-10, "width": 1e-9}
        edge = line.transient(5e-9, 0.2, source, z0, **shape)
        exact = np.array([edge.v_near(t), edge.v_far(t)])[..., victim]
        assert_allclose(weak.waveform(t, **shape), exact, atol=2e-6)
    state = line.solve(1e4, 0.2, Thevenin([20, 70], [1, 0]), [300, 150])
    short = line.weak_coupling(0.2).short_line(1e4, r_source=20, r_load=300, r_near=70, r_far=150)
    assert_allclose(short, [state.v_near[1], state.v_far[1]], rtol=1e-3)


def test_six_matched_bare_wires_have_no_far_end_crosstalk():
    line = Multiconductor.from_wires(np.arange(6) * 3, [2, 3, 5, 2, 4, 3], 0.5, harmonics=8)
    source = Thevenin(line.characteristic_impedance(0), [2, 0, 0, 0, 0, 0])
    result = line.transient(
        9e-9, 1, source, Norton.from_network(line.matching_network()), rise_time=1e-10
    )
    far = result.v_far(np.linspace(0, 9e-9, 500))
    assert abs(far[:, 1:]).max() < 1e-12
    assert_allclose(far[-1, 0], 1)
    assert not result.v_near(-1e300).any()


def test_unequal_bare_wires_have_no_far_end_coefficient():
    weak = Multiconductor.from_wires([0, 10], [10, 15], [0.5, 1]).weak_coupling(1)
    assert abs(weak.k_far) < 1e-15 < weak.k_near


def edge(line=PAIR, duration=5e-9, length=0.2, far=50, rise_time=1e-10, width=None):
    return line.transient(duration, length, DRIVE, far, rise_time=rise_time, width=width)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: edge(far=50 + 5j), "resistive"),
        (lambda: edge(far=-20), "negative resistance"),
        (lambda: edge(far=[1e12, -20]), "negative resistance"),
        (lambda: edge(rise_time=0), "rise_time"),
        (lambda: edge(width=1e-11), "half height"),
        (lambda: edge(duration=5), "rise times"),
        (lambda: edge(length=1e-9), "delay"),
        (lambda: edge(Multiconductor(L, C, loss_tangent=0.01)), "not causal"),
        (lambda: edge(Multiconductor(L, C, 1)).voltage_by_mode(0, 0), "lossy"),
        (lambda: edge().v_far(6e-9), "past the duration"),
        (lambda: edge().voltage([0, 0, 0], [0, 0]), "broadcast"),
        (lambda: PAIR.weak_coupling(1, victim=0), "two different"),
        (lambda: PAIR.weak_coupling(1, victim=2), "from 0 to 1"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def ladder(line, length, near, far, analysis, folder, cells=100):
    """Simulate Π cells in ngspice; return its time or frequency, and the 2n end voltages."""
    if not shutil.which("ngspice") and not os.environ.get("CI"):
        pytest.skip("ngspice is not installed")
    n, dz = line.count, length / cells
    cards = ["ladder", "V1 emf 0 AC 1 PWL(0 0 1n 1)"]
    for i in range(n):
        cards += [f"Rn{i} {0 if i else 'emf'} n0_{i} {near[i]}", f"Rf{i} n{cells}_{i} 0 {far[i]}"]
    for k in range(cells + 1):
        share = dz / 2 if k in (0, cells) else dz
        for i in range(n):
            cards.append(f"C{k}_{i} n{k}_{i} 0 {line.C[i].sum() * share}")
            if line.G.any():
                cards.append(f"Rg{k}_{i} n{k}_{i} 0 {1 / (line.G[i, i] * share)}")
            if k < cells:
                end = f"m{k}_{i}" if line.R.any() else f"n{k + 1}_{i}"
                cards.append(f"L{k}_{i} n{k}_{i} {end} {line.L[i, i] * dz}")
                if line.R.any():
                    cards.append(f"R{k}_{i} {end} n{k + 1}_{i} {line.R[i, i] * dz}")
        for i, j in combinations(range(n), 2):
            cards.append(f"C{k}_{i}_{j} n{k}_{i} n{k}_{j} {-line.C[i, j] * share}")
            if k < cells:
                coupling = line.L[i, j] / np.sqrt(line.L[i, i] * line.L[j, j])
                cards.append(f"K{k}_{i}_{j} L{k}_{i} L{k}_{j} {coupling}")
    probes = " ".join(f"v(n{k}_{i})" for k in (0, cells) for i in range(n))
    cards += [".control", "set wr_singlescale", "set num_threads=1", analysis]
    cards += [f"wrdata out.txt {probes}", "quit", ".endc", ".end", ""]
    (folder / "ladder.cir").write_text("\n".join(cards), encoding="ascii")
    subprocess.run(["ngspice", "-b", "ladder.cir"], cwd=folder, check=True, capture_output=True)
    table = np.loadtxt(folder / "out.txt")
    return table[:, 0], table[:, 1:]


@pytest.mark.parametrize("loss", [{}, {"R": [60, 150, 20], "G": [1e-3, 4e-3, 2e-3]}])
def test_agrees_with_an_ngspice_ladder(loss, tmp_path):
    line = Multiconductor(RIBBON.L, RIBBON.C, **loss)
    f, parts = ladder(line, 0.3, [50] * 3, [50] * 3, "ac lin 7 1meg 300meg", tmp_path)
    column = 2 * (parts[:, ::2] + 1j * parts[:, 1::2]) - np.eye(6)[0]
    assert_allclose(line.s(f, 0.3, 50)[..., 0], column, atol=3e-4)

    near, far = [30, 200, 75], [400, 20, 1000]
    t, volts = ladder(line, 0.3, near, far, "tran 4p 6n", tmp_path)
    result = line.transient(6e-9, 0.3, Thevenin(near, [1, 0, 0]), far, rise_time=1e-9)
    error = abs(np.hstack([result.v_near(t), result.v_far(t)]) - volts)
    assert error.max() < 0.015  # The ladder rounds each corner of the ramp.
    assert error.mean() < 5e-4
