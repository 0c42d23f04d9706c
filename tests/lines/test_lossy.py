"""The single lossy line, against scikit-rf, ngspice, exact theory and measured boards."""

import json
import shutil
import subprocess

import numpy as np
import pytest
import skrf
from hypothesis import given, strategies as st
from pytest import approx
from scipy.constants import c, mu_0
from skrf.media import Coaxial, DistributedCircuit, MLine

from rfcourse import InputError, networks
from rfcourse.lines import LossyLine

F = np.array([1e3, 1e5, 1e7, 1e9, 1e10])
PLAIN = LossyLine(300e-9, 80e-12, resistance=4, conductance=2e-4)
COAX = LossyLine.coax(0.9e-3, 3.15e-3, eps_r=2.25, tan_delta=3e-4)
BOARD = LossyLine.microstrip(3e-3, 4.4, 1.55e-3, tan_delta=0.02, thickness=50e-6)

lines = st.builds(
    LossyLine,
    st.floats(1e-8, 1e-5),
    st.floats(1e-12, 1e-9),
    resistance=st.floats(0, 100),
    conductance=st.floats(0, 0.1),
    skin_resistance=st.floats(0, 100),
    tan_delta=st.floats(0, 0.5),
)


def band(f):
    return skrf.Frequency.from_f(f, unit="Hz")


def test_constant_rlgc_agrees_with_scikit_rf():
    theirs = DistributedCircuit(band(F), z0_port=75, L=300e-9, C=80e-12, R=4, G=2e-4)
    assert PLAIN.z0(F) == approx(theirs.z0)
    assert PLAIN.propagation(F) == approx(theirs.gamma)
    assert PLAIN.speed(F) == approx(2 * np.pi * F / theirs.beta)
    assert PLAIN.s(F, 3.3, 75) == approx(theirs.line(3.3, "m").s, abs=1e-9)


def test_coax_agrees_with_scikit_rf_s_bessel_functions():
    f = np.array([1e3, 1e6, 1e7, 1e8, 1e9, 1e10])
    size = {"Dint": 0.9e-3, "Dout": 3.15e-3}
    theirs = Coaxial(band(f), **size, epsilon_r=2.25, tan_delta=3e-4, sigma=5.8e7)
    error = abs(COAX.loss_db_per_m(f) / (8.686 * theirs.alpha) - 1)
    assert (error < [0.05, 0.06, 0.02, 0.006, 0.002, 0.001]).all()
    assert COAX.z0(f[2:]) == approx(theirs.z0[2:], rel=1e-3)


def test_microstrip_agrees_with_scikit_rf():
    f = np.array([1e8, 1e9, 1e10])
    theirs = MLine(
        band(f), w=3e-3, h=1.55e-3, t=1e-9, ep_r=4.4, tand=0.02, rho=1e-30, rough=0, disp="none"
    )
    board = LossyLine.microstrip(3e-3, 4.4, 1.55e-3, tan_delta=0.02, conductivity=1e30)
    assert board.z0(f).real == approx(theirs.z0.real, rel=2e-3)
    assert board.speed(f) == approx(2 * np.pi * f / theirs.beta, rel=2e-3)
    assert board.propagation(f).real == approx(theirs.alpha, rel=0.03)  # Their tan δ drifts with f.


@pytest.mark.parametrize("width", [0.5e-3, 1e-3, 3e-3, 8e-3])
def test_the_strip_s_resistance_is_near_wheeler_s_incremental_inductance(width):
    def inductance(recess):
        w, h, t = width - 2 * recess, 1.6e-3 + 2 * recess, 35e-6 - 2 * recess
        strip = MLine(band([1e9]), w=w, h=h, t=t, ep_r=1 + 1e-9, rough=0, disp="none")
        return strip.z0[0].real / c

    wheeler = np.sqrt(np.pi * 1e9 * mu_0 / 5.8e7) / mu_0 * (inductance(1e-8) - inductance(0)) / 1e-8
    ours = LossyLine.microstrip(width, 4.4, 1.6e-3, tan_delta=0.02).skin_resistance
    assert ours == approx(wheeler, rel=0.15)


def spice(folder, circuit, analysis):
    control = [".control", "set numdgt=14", analysis, "wrdata out.txt v(1) v(2)", "quit", ".endc"]
    text = "\n".join(["line", *circuit, "RS 3 1 50", "RL 2 0 50", *control, ".end", ""])
    (folder / "in.cir").write_text(text, encoding="utf-8")
    subprocess.run(["ngspice", "-b", "in.cir"], cwd=folder, capture_output=True, check=True)
    return np.loadtxt(folder / "out.txt")


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
def test_a_ladder_of_400_cells_in_ngspice_has_the_same_s(tmp_path):
    count, circuit = 400, ["V1 3 0 DC 0 AC 2"]
    nodes = ["1", *(f"n{k}" for k in range(1, count)), "2"]
    for k, node in enumerate(nodes):
        dx = 2 / count / (2 if k in (0, count) else 1)
        circuit += [f"CC{k} {node} 0 {80e-12 * dx}", f"RG{k} {node} 0 {1 / (2e-4 * dx)}"]
        if k < count:
            circuit += [f"RR{k} {node} m{k} {4 * 2 / count}"]
            circuit += [f"LL{k} m{k} {nodes[k + 1]} {300e-9 * 2 / count}"]
    table = spice(tmp_path, circuit, "ac dec 3 1k 100meg")
    column = table[:, 1::3] + 1j * table[:, 2::3] - [1, 0]
    assert PLAIN.s(table[:, 0], 2)[:, :, 0] == approx(column, abs=1e-4)


@pytest.mark.parametrize(("line", "length"), [(COAX, 30), (BOARD, 0.5)])
def test_nothing_arrives_before_light_could(line, length):
    f = np.arange(2**14 + 1) * 0.3e6 * (1 if line is COAX else 10)
    fade = np.exp(-((5 * f / f[-1]) ** 2))
    time = np.arange(2**15) / (2 * f[-1])
    early = time < 0.97 * length / line.speed(f[-1]) - 6 / f[-1]

    def before(s21):
        pulse = np.fft.irfft(s21 * fade)
        return np.ptp(pulse[early]) / pulse.max()

    s21 = line.s(f, length)[:, 1, 0]
    assert before(s21) < 1e-5
    # The same loss with a constant delay, as a careless model has it, fails this.
    assert before(abs(s21) * np.exp(-2j * np.pi * f * length / line.speed(1e9))) > 1e-3


@pytest.mark.slow
@given(lines, st.floats(0, 1e11), st.floats(0, 1e4), st.floats(0, 1))
def test_a_length_is_passive_and_the_cascade_of_its_parts(line, f, length, part):
    whole = line.s(f, length)
    assert np.linalg.norm(whole, 2) <= 1 + 1e-9
    parts = networks.cascade(line.s(f, length * part), line.s(f, length * (1 - part)))
    assert parts == approx(whole, abs=1e-5)


@given(lines, st.floats(1e3, 1e10), st.floats(0, 10))
def test_z0_is_the_load_that_a_length_leaves_alone(line, f, length):
    gamma = networks.z_to_gamma(line.z0(f), 50)
    assert networks.input_reflection(line.s(f, length), gamma) == approx(gamma, abs=1e-8)
    assert line.z0(f).real > 0 and line.speed(f) > 0 and line.loss_db_per_m(f) >= 0


def test_at_dc_a_line_is_its_resistance():
    assert COAX.s(0, 100) == approx(networks.series_impedance(100 / (5.8e7 * np.pi * 0.45e-3**2)))
    assert LossyLine(250e-9, 100e-12).s(0, 1) == approx(np.array([[0, 1], [1, 0]]))


@pytest.mark.parametrize(
    ("eps_r", "tan_delta", "f_max", "eps_error", "loss_error"),
    [
        (4.4, 0.02, 2e9, 0.012, 0.24),
        (4.43, 0.016, 3e9, 0.013, 0.05),
        (4.43, 0.016, 1e10, 0.08, 0.35),
    ],
)
def test_measured_fr4_boards(shared, eps_r, tan_delta, f_max, eps_error, loss_error):
    folder = shared / "files" / "bench"
    short, long = (skrf.Network(folder / "fr4" / f"thru_{mm}mm.s2p") for mm in (100, 200))
    ratio, f = long.s[:, 1, 0] / short.s[:, 1, 0], short.f
    eps_eff = (np.unwrap(np.angle(ratio)) * c / (2 * np.pi * f * 0.1)) ** 2
    loss = -20 * np.log10(abs(ratio)) / 0.1
    stated = json.loads((folder / "expected.json").read_text(encoding="utf-8"))["fr4"]
    k = abs(f - stated["f"]).argmin()
    assert (eps_eff[k], loss[k]) == approx((stated["eps_eff"], stated["loss_db_per_m"]), rel=1e-5)

    line = LossyLine.microstrip(3e-3, eps_r, 1.55e-3, tan_delta=tan_delta, thickness=50e-6)
    at = [abs(f - x).argmin() for x in (0.5e9, 1e9, 2e9, 3e9, 5e9, 1e10) if x <= f_max]
    assert (c / line.speed(f[at])) ** 2 == approx(eps_eff[at], rel=eps_error)
    assert line.loss_db_per_m(f[at]) == approx(loss[at], rel=loss_error)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: LossyLine(250, 100), "henries and farads"),
        (lambda: LossyLine(0, 1e-10), "inductance must be greater"),
        (lambda: LossyLine(1e-7, 1e-10, resistance=-1), "resistance must be zero or more"),
        (lambda: LossyLine([1e-7, 2e-7], 1e-10), "one number"),
        (lambda: LossyLine.coax(0.9, 3.15), "in meters"),
        (lambda: LossyLine.coax(3e-3, 1e-3), "inner conductor first"),
        (lambda: LossyLine.microstrip(3, 4.4, 1.6, tan_delta=0.02), "in meters"),
        (lambda: LossyLine.microstrip(3e-3, 4.4, 1.6e-3, tan_delta=2), "2% as 0.02"),
        (lambda: LossyLine.microstrip(3e-3, 4.4, 1.6e-3, tan_delta=0, thickness=0.035), "meters"),
        (lambda: COAX.z0(0), "f must be greater"),
        (lambda: COAX.s(1e9, -1), "length must be zero or more"),
        (lambda: COAX.s(np.nan, 1), "NaN"),
    ],
)
def test_bad_input_names_its_cause(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_its_repr_makes_it_again():
    assert eval(repr(PLAIN)) == PLAIN
