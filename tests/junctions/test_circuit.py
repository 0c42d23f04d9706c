import shutil
import subprocess

import numpy as np
import pytest
from hypothesis import given, strategies as st
from pytest import approx

from rfcourse import InputError
from rfcourse.junctions import Circuit, Symmetry, coupler_s, five_port_s, prism, ring

# Each preset, its S at f0, and the last steps of 0.001 inside its 20 dB band.
PRESETS = [
    (ring("short"), five_port_s(), (0.948, 1.057)),
    (ring("long"), five_port_s().conj(), (0.985, 1.014)),
    (ring("stub"), five_port_s(), (0.967, 1.034)),
    (ring("open-stub"), five_port_s(), (0.977, 1.025)),
    (prism("long"), coupler_s(), (0.994, 1.006)),
    (prism("short"), coupler_s().conj(), (0.980, 1.021)),
    (prism("quarter-wave-rungs"), coupler_s().conj(), (0.980, 1.021)),
    (prism("double-star"), coupler_s().conj(), (0.978, 1.022)),
]
TANGLE = Circuit(
    [
        (1, 2, 0.7, 180),
        (2, 9, 1.3, 33),
        (9, 0, 0.4, 71),
        (9, 3, 2, 360),
        (1, 7, 1, 50),
        (3, 3, 1, 80),
    ],
    3,
)
lines = st.tuples(
    st.integers(1, 5),
    st.integers(0, 5),
    st.sampled_from([0.5, 1, 1.7]),
    st.sampled_from([0, 45, 90, 180, 360, 179.999999]) | st.floats(1, 400),
)


@pytest.mark.parametrize(("circuit", "s", "band"), PRESETS)
def test_presets(circuit, s, band):
    assert circuit.s(1.0) == approx(s, abs=1e-13)
    assert circuit.conjugate().s(1.0) == approx(s.conj(), abs=1e-13)
    low, high = circuit.band()
    assert band[0] - 0.001 < low < band[0] and band[1] < high < band[1] + 0.001
    assert abs(circuit.s([low, high])[:, 0, 0]) == approx([0.1, 0.1])


@pytest.mark.parametrize(
    ("circuit", "f_over_f0", "row"),
    [
        (ring(), 0.9, [-0.010225324466 + 0.189580125471j, 0.292660004606 - 0.347691924723j]),
        (ring(), 1.1, [-0.092321757017 - 0.137546379292j, 0.170506739349 - 0.501521764309j]),
        (ring("long"), 1.0, [0, 0.25 + 0.433012701892j, -0.5]),
        (ring("stub"), 1.1, [-0.183743943982 - 0.183616273834j, 0.122980090907 - 0.516264676884j]),
        (prism(), 0.9, [-0.161928299618 + 0.426683234153j, -0.093614531659 - 0.10689090577j]),
        (prism(), 1.0, [0, 0, 0, 0.288675134595 - 0.5j, -0.57735026919]),
        (prism(), 1.1, [-0.247906677851 - 0.307347035023j, 0.101815730497 - 0.103215965706j]),
    ],
)
def test_first_rows_from_ngspice(circuit, f_over_f0, row):
    assert circuit.s(f_over_f0)[0, : len(row)] == approx(row, abs=1e-8)


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize("circuit", [TANGLE, *(preset[0] for preset in PRESETS)])
def test_sweep_agrees_with_ngspice(circuit, tmp_path):
    ports = range(1, circuit.ports + 1)
    netlist = [
        "junction",
        "I1 0 1 DC 0 AC 0.04",
        *(f"R{k} {k} 0 50" for k in ports),
        *(
            f"T{n} {line.start} 0 {line.end} 0 Z0={line.impedance()} TD={line.length_deg / 360e9}"
            for n, line in enumerate(circuit.lines)
        ),
        ".options noopac",
        ".control",
        "set numdgt=14",
        "ac lin 11 0.5G 1.5G",
        "wrdata out.txt " + " ".join(f"v({k})" for k in ports),
        "quit",
        ".endc",
        ".end",
    ]
    (tmp_path / "in.cir").write_text("\n".join(netlist) + "\n", encoding="utf-8")
    subprocess.run(["ngspice", "-b", "in.cir"], cwd=tmp_path, capture_output=True, check=True)
    table = np.loadtxt(tmp_path / "out.txt")
    column = table[:, 1::3] + 1j * table[:, 2::3] - np.eye(circuit.ports)[0]
    assert circuit.s(table[:, 0] / 1e9)[:, :, 0] == approx(column, abs=1e-9)


def test_prism_splits_into_two_ports():
    f_over_f0 = np.linspace(0.3, 1.9, 17)
    edge, rung = prism().lines[0], prism().lines[-1]
    t, r = (np.radians(line.length_deg) * f_over_f0 for line in (edge, rung))
    b = rung.admittance / np.sin(r)
    triangle = np.array([2 * np.tan(t / 2), -(1 + 2 * np.cos(t)) / np.sin(t)])
    u = edge.admittance * triangle - b * np.cos(r)
    s1, s2, s3, s4 = Symmetry("coupler").eigenvalues(prism().s(f_over_f0)).T
    assert np.array([s1 - s2, s3 - s4]) / 2 == approx(-2j * b / ((1 + 1j * u) ** 2 + b**2))


@pytest.mark.parametrize("nudge", [0, 1e-15, 1e-12, 1e-9])
def test_trapped_resonances_leave_the_ports_defined(nudge):
    twins = Circuit([(1, 2, 1, 180), (1, 2, 2, 180)], 2)
    assert twins.s(1 + nudge) == approx(np.array([[0, -1], [-1, 0]]), abs=1e-7)
    stubs = Circuit([(1, 2, 1, 90), (1, 3, 1, 90)], 1)
    assert stubs.s(1 + nudge) == approx(-1, abs=1e-7)
    assert ring().s(nudge) == approx(0.4 - np.eye(5), abs=1e-7)


@given(st.lists(lines, max_size=8), st.integers(1, 4))
def test_any_circuit_is_lossless_and_reciprocal(lines, ports):
    s = Circuit(lines, ports).s([0, 0.5, 1, 1.3, 2])
    assert abs(s - s.swapaxes(1, 2)).max() < 1e-6
    assert abs(s @ s.conj() - np.eye(ports)).max() < 1e-6


def test_shapes_and_descriptions():
    assert ring().s(np.ones((2, 3))).shape == (2, 3, 5, 5)
    assert ring().s([]).shape == (0, 5, 5)
    assert TANGLE.open_ends == (7,)
    assert TANGLE.band() is None
    assert Circuit([(1, 2, 1, 10)], 2).band() == (0, 2)
    assert TANGLE.table(75).splitlines()[5].split() == [
        "open",
        "stub",
        "at",
        "1",
        "1.0000",
        "75.00",
        "50.00",
    ]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Circuit((1, 2, 1, 90), 2), "list of"),
        (lambda: Circuit([(1, 2, 90)], 2), "list of"),
        (lambda: Circuit([(1, 2, 1, 90)], [1, 2]), "a count"),
        (lambda: Circuit([(1, 2, 1, 90)], 0), "whole number"),
        (lambda: Circuit([(1, 2.5, 1, 90)], 2), "whole numbers"),
        (lambda: Circuit([(0, 0, 1, 90)], 2), "grounded"),
        (lambda: Circuit([(1, 2, 0, 90)], 2), "admittance"),
        (lambda: Circuit([(1, 2, 1, -90)], 2), "negative"),
        (lambda: Circuit([(1, 2, 1, 90)] * 301, 2), "at most"),
        (lambda: ring().s(2.4e9), "Divide"),
        (lambda: ring().band(-20), "greater than zero"),
        (lambda: prism("tall"), "double-star"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
