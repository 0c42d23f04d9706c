"""The step response, against bounce diagrams, scikit-rf, ngspice and a measured board."""

import json
import shutil
import subprocess

import numpy as np
import pytest
import skrf
from hypothesis import given, settings, strategies as st
from pytest import approx

from rfcourse import InputError, InputWarning, networks
from rfcourse.files import NetworkArrays
from rfcourse.lines import LossyLine
from rfcourse.measure import step_response

C = 299_792_458
NANOVNA = np.linspace(50e3, 900e6, 101)
HARMONIC = np.arange(1, 401) * 10e6
SWEEPS = {
    "nanovna": NANOVNA,
    "harmonic": np.arange(1, 101) * 9e6,
    "with DC": np.arange(101) * 9e6,
    "offset": np.linspace(2e6, 900e6, 101),
    "late start": np.linspace(10e6, 1e9, 1601),
    "log": np.geomspace(1e5, 1e9, 1001),
    "segments": np.r_[np.linspace(1e6, 100e6, 100), np.linspace(105e6, 1e9, 120)],
    "rounded": np.round(np.linspace(0.3e6, 1e9, 138), -3),
}


def one_port(f, gamma, z0=50):
    return NetworkArrays(f, (gamma + 0j * f)[:, None, None], z0, "power", "")


def echo(f, time):
    return np.exp(-2j * np.pi * f * time)


def line(f, sections, z_load, z0=50):
    """Sections of (impedance, one-way delay) in front of a load, by the tangent formula."""
    z = z_load
    for impedance, delay in reversed(sections):
        tangent = 1j * np.tan(2 * np.pi * f * delay)
        z = impedance * (z + impedance * tangent) / (impedance + z * tangent)
    return one_port(f, (z - z0) / (z + z0), z0)


def at(step, times, values="gamma"):
    return np.interp(times, step.time, getattr(step, values))


@pytest.mark.parametrize("f", SWEEPS.values(), ids=SWEEPS)
def test_every_kind_of_sweep_gives_the_bounce_diagram(f):
    step = step_response(line(f, [(50, 3e-9), (75, 4e-9)], 20))
    near, far = 0.2, -55 / 95
    arrivals = [0, near, *((1 - near**2) * far * (-near * far) ** n for n in range(5))]
    assert at(step, 2e-9 + 8e-9 * np.arange(7)) == approx(np.cumsum(arrivals), abs=0.004)
    assert step.dc == approx(-30 / 70, abs=0.004)
    assert at(step, 10e-9, "impedance") == approx(75, abs=0.5)


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.floats(0, 3), st.integers(40, 200), st.floats(0, 0.93), st.floats(-1, 1))
def test_an_echo_anywhere_in_the_range_is_a_clean_step(start, points, part, size):
    f = (start + np.arange(points + round(20 * start))) * 5e6
    time = part * 0.8 / max(5e6, f[0]) * 0.97
    step = step_response(one_port(f, size * echo(f, time)))
    away = abs(step.time - time) > 1.5 * step.resolution
    assert step.gamma[away] == approx(size * (step.time[away] > time), abs=0.01)


@pytest.mark.parametrize("window", ["rectangular", "hamming", "hann", "blackman"])
def test_the_stated_resolution_is_the_rise_time(window):
    step = step_response(one_port(HARMONIC, echo(HARMONIC, 5e-9)), window=window)
    edge = abs(step.time - 5e-9) < 0.8 * step.resolution
    start, stop = np.interp([0.1, 0.9], step.gamma[edge], step.time[edge])
    assert stop - start == approx(step.resolution, rel=0.02)
    assert step.time[0] < -step.resolution
    assert step.time[-1] == approx(step.range, rel=1e-3) == approx(80e-9, rel=1e-3)
    assert [fault.time for fault in step.faults(1)] == approx([5e-9], rel=1e-3)


def test_it_states_how_it_was_made():
    assert repr(step_response(one_port(HARMONIC, 0.2 * echo(HARMONIC, 1e-9), 75))).split("\n") == [
        "Step response against 75 Ω. Times are round trips.",
        "  window      hamming",
        "  resolution  229 ps (10–90% rise)",
        "  range       80.0 ns (a later echo folds back into it)",
        "  Γ at DC     0.200 (extrapolated, to be flat before the step)",
    ]
    assert step_response(one_port(NANOVNA, 0.2)).dc_method == "measured"


@pytest.mark.slow
@pytest.mark.parametrize(("ours", "theirs"), [("hamming", "hamming"), ("rectangular", "boxcar")])
def test_against_scikit_rf(ours, theirs):
    f = np.arange(401) * 10e6
    sweep = line(f, [(50, 1e-9), (30, 0.7e-9), (80, 1e-9)], 60)
    network = skrf.Network(f=f, f_unit="hz", s=sweep.s, z0=50)
    time, gamma = network.step_response(window=theirs, pad=8000)
    shown = (time > 0) & (time < 20e-9)
    step = step_response(network, window=ours)
    assert at(step, time[shown]) == approx(gamma[shown], abs=0.012)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
def test_against_a_transient_in_ngspice(tmp_path):
    netlist = """tdr
        V1 s 0 PWL(0 0 10p 2)
        R1 s a 50
        T1 a 0 b 0 Z0=50 TD=2n
        C1 b 0 4p
        T2 b 0 c 0 Z0=75 TD=3n
        L1 c d 12n
        R2 d 0 30
        .control
        tran 5p 25n
        wrdata out.txt v(a)
        quit
        .endc
        .end"""
    (tmp_path / "in.cir").write_text("\n".join(map(str.strip, netlist.split("\n"))) + "\n", "utf-8")
    subprocess.run(["ngspice", "-b", "in.cir"], cwd=tmp_path, capture_output=True, check=True)
    time, volts = np.loadtxt(tmp_path / "out.txt").T
    f = np.linspace(3e5, 20e9, 2001)
    far = line(f, [(75, 3e-9)], 30 + 2j * np.pi * f * 12e-9).s[:, 0, 0]
    z = 1 / ((1 - far) / (1 + far) / 50 + 2j * np.pi * f * 4e-12)
    step = step_response(line(f, [(50, 2e-9)], z))
    # The window rounds the edges.
    smooth = abs(time[:, None] - [0, 4e-9, 10e-9]).min(axis=1) > 0.2e-9
    assert at(step, time[smooth] - 5e-12) == approx(volts[smooth] - 1, abs=0.005)


def test_a_measured_board(shared):
    bench = shared / "files" / "bench"
    expected = json.loads((bench / "expected.json").read_text("utf-8"))["stepped"]
    step = step_response(bench / "fr4" / "stepped.s2p")
    early = step.time < 2e-9
    z, time = step.impedance[early], step.time[early]
    assert (z.min(), z.max()) == approx((expected["lowest_ohm"], expected["highest_ohm"]), abs=0.3)
    assert time[z.argmin()] == approx(expected["lowest_at_s"], abs=2e-11)
    assert time[z.argmax()] == approx(expected["highest_at_s"], abs=2e-11)
    # From the other end, the narrow section comes first.
    back = step_response(bench / "fr4" / "stepped.s2p", port=1).impedance[early]
    assert back.argmax() < back.argmin()


def test_faults_have_their_distance_size_and_kind():
    f = np.linspace(50e3, 3e9, 801)
    meter = 1 / (0.66 * C)
    sections = [(50, meter), (20, 0.01 * meter), (50, 0.99 * meter), (90, 0.02 * meter)]
    step = step_response(line(f, [*sections, (50, 1.28 * meter), (75, 2.1 * meter)], 1e-9))
    faults = step.faults(0.66, smallest=0.05)
    assert [x.kind for x in faults[:4]] == ["dip", "bump", "step", "step"]
    assert [x.distance for x in faults[:4]] == approx([1.005, 2.01, 3.3, 5.4], abs=0.015)
    assert (faults[2].size, faults[3].size) == approx((0.2, -0.96), abs=0.03)
    assert faults[2].impedance == approx(75, abs=2)
    assert {x.kind for x in faults[4:]} == {"repeat"}
    assert np.interp(faults[3].time, step.time, step.distance(0.66)) == approx(faults[3].distance)


def test_the_bounces_of_one_cable_are_not_more_faults():
    faults = step_response(line(HARMONIC, [(50, 1e-9), (100, 3e-9)], 1e12)).faults(0.7)
    assert [x.kind for x in faults] == ["step", "step", "repeat", "repeat", "repeat"]
    assert step_response(one_port(HARMONIC, 0)).faults(0.7) == []


@pytest.mark.parametrize(("end", "least", "most"), [(1, 1e4, np.inf), (-1, 0, 0.2)])
def test_an_open_or_a_short_never_reads_a_negative_impedance(end, least, most):
    step = step_response(one_port(NANOVNA, end * echo(NANOVNA, 30e-9)))
    after = step.impedance[step.time > 33e-9]
    assert ((least <= after) & (after <= most)).all()


def test_the_reference_is_the_ports_own():
    assert at(step_response(line(NANOVNA, [], 93, z0=75)), 9e-9, "impedance") == approx(93, abs=0.1)
    z0 = 60 - 5j + HARMONIC / 1e9
    step = step_response(one_port(HARMONIC, (93 - z0.conj()) / (93 + z0), z0[:, None]))
    assert at(step, 9e-9, "impedance") == approx(93, abs=0.1)


def test_a_dc_block_does_not_tilt_the_trace():
    f = SWEEPS["with DC"]
    with pytest.warns(InputWarning, match="DC block"):
        step = step_response(one_port(f, 1 / (1 + 2j * np.pi * f * 100 * 1e-6)))
    assert abs(step.gamma).max() < 0.005


def test_noise_and_skin_loss_raise_no_doubt():
    noise = np.random.default_rng(1).normal(size=(20, 101, 2)) @ [0.003, 0.003j]
    cable = echo(NANOVNA, 50e-9) * np.exp(-0.1 * np.sqrt(1j * NANOVNA / 1e8))
    for drawn in noise:
        step = step_response(one_port(NANOVNA, cable + drawn))
        assert step.faults(0.66)[0].time == approx(50e-9, abs=0.2e-9)
        assert abs(step.gamma[step.time < 48e-9]).max() < 0.02


@pytest.mark.parametrize("seed", range(5))
def test_noise_that_may_tilt_the_trace_is_named(seed):
    noise = np.random.default_rng(seed).normal(size=(400, 2)) @ [1, 1j]
    assert not step_response(one_port(HARMONIC, 0.002 * noise)).doubts
    with pytest.warns(InputWarning, match=r"[Nn]ois"):
        step_response(one_port(HARMONIC, 0.012 * noise))


@pytest.mark.parametrize("name", ["nanovna", "offset", "late start", "log", "segments"])
@pytest.mark.parametrize("ranges", [1.1, 1.6, 2.9])
def test_a_cable_longer_than_the_range_is_named(name, ranges):
    f = SWEEPS[name]
    reach = step_response(one_port(f, 0)).range
    with pytest.warns(InputWarning, match="beyond the range of .* more points"):
        step = step_response(one_port(f, echo(f, ranges * reach)))
    assert step.doubts[0] in repr(step)


def test_bounces_that_outlast_the_range_are_named():
    with pytest.warns(InputWarning, match="still bouncing"):
        step_response(line(HARMONIC, [(75, 30e-9)], 1e12))


def test_a_plane_behind_the_device_is_named():
    with pytest.warns(InputWarning, match="plane in front of the device"):
        step_response(one_port(HARMONIC, 0.5 * echo(HARMONIC, -3e-9)))


@pytest.mark.parametrize(
    ("f", "cause"),
    [
        (np.linspace(8.2e9, 12.4e9, 401), "starts at 8.20 GHz.* 775 MHz or lower.*waveguide"),
        (np.geomspace(1e3, 1e9, 61), "no point between 794 MHz and 1.00 GHz"),
        (np.arange(1, 6) * 1e6, "this sweep has 5"),
        (np.array([0.0]), "this sweep has 1"),
    ],
)
def test_a_sweep_that_cannot_give_a_step_is_refused(f, cause):
    with pytest.raises(InputError, match=cause):
        step_response(one_port(f, 0.1))


def test_bad_arguments_are_refused():
    s = np.zeros((101, 2, 2), complex)
    s[:, 1, 0] = 1
    forward = NetworkArrays(NANOVNA, s, 50, "power", "")
    step = step_response(forward)
    for call, cause in [
        (lambda: step_response(forward, port=1), "S22 was not measured"),
        (lambda: step_response(forward, port=2), "counts from 0"),
        (lambda: step_response(forward, window="kaiser"), "hamming"),
        (lambda: step_response(s), "path of a Touchstone file"),
        (lambda: step.distance(66), "such as 0.66"),
        (lambda: step.faults(0), "greater than zero"),
        (lambda: step.faults(0.66, smallest=0), "smallest"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


@pytest.mark.parametrize(
    ("f", "meters", "cause"),
    [
        (np.linspace(50e3, 900e6, 101), 12, "first point's phase"),
        (2.25e6 * np.arange(1, 401), 32, "bends before the step"),
    ],
)
def test_a_lossy_cable_that_outlasts_the_range_is_doubted(f, meters, cause):
    coax = LossyLine.coax(0.9e-3, 3.15e-3, eps_r=2.25, tan_delta=3e-4)
    s11 = networks.input_reflection(coax.s(f, meters), networks.z_to_gamma(20, 50))
    with pytest.warns(InputWarning, match=cause):
        step_response(networks.to_network(s11[:, None, None], f))
