"""The reflectometer's trace and its bounces, against each other, ngspice and exact echoes."""

import math
import shutil
import subprocess

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from pytest import approx

from rfcourse import InputError, explore
from rfcourse._topics._21_real_lines.cable import SPEED, Cable, Flaw, Section
from rfcourse._topics._21_real_lines.panels import response
from tools.reader import Hand


def trace(cable, time, f_max=6e9):
    step = response(cable, f_max)
    return np.interp(time, step.time, step.gamma)


@st.composite
def cables(draw):
    """Every joint is at a multiple of 20 cm, so the trace is level at each odd nanosecond."""
    place, z = st.integers(1, 8).map(lambda k: k / 5), st.integers(30, 90)
    starts = draw(st.lists(place, max_size=2))
    sections = tuple(Section(start, start + draw(place), draw(z)) for start in starts)
    flaw = st.builds(Flaw, st.sampled_from(["series R", "shunt R"]), place, z)
    load = draw(st.sampled_from([0, 20, 50, 200, math.inf]))
    return Cable(draw(place), load, sections, draw(st.none() | flaw))


@settings(max_examples=25)
@given(cables())
def test_the_bounces_that_arrive_add_up_to_the_trace_from_the_sweep(cable):
    time = np.arange(1, 20, 2) * 1e-9
    home = [ray for ray in cable.rays(20e-9) if ray.end == 0]
    summed = [sum(r.size for r in home if r.time + r.start / SPEED < t) for t in time]
    assert trace(cable, time) == approx(summed, abs=0.008)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize(
    ("kind", "size", "part"),
    [
        ("series L", 30e-9, ["L1 4 5 30n"]),
        ("shunt C", 10e-12, ["C1 4 0 10p", "V2 4 5 0"]),
        ("series R", 40, ["R1 4 5 40"]),
        ("shunt R", 40, ["R1 4 0 40", "V2 4 5 0"]),
    ],
)
def test_the_trace_is_ngspice_s_transient(tmp_path, kind, size, part):
    # The source's edge is the integral of the Hamming window's pulse, 2 ns late.
    t = np.linspace(-2e-9, 2e-9, 401)
    x = 2 * 3e9 * t
    edge = np.cumsum(0.54 * np.sinc(x) + 0.23 * (np.sinc(x - 1) + np.sinc(x + 1)))
    points = [f"+ {a + 2.005e-9:.6g} {2 * b / edge[-1]:.6g}" for a, b in zip(t, edge, strict=True)]
    netlist = [
        *("tdr", "V1 9 0 PWL(0 0", *points, "+ )", "RS 9 1 50", *part, "RL 6 0 200"),
        *("T1 1 0 2 0 Z0=50 TD=1.5n", "T2 2 0 3 0 Z0=100 TD=1.5n"),
        *("T3 3 0 4 0 Z0=50 TD=2.5n", "T4 5 0 6 0 Z0=50 TD=2.5n"),
        *(".control", "tran 10p 22n", "wrdata out.txt v(1)", "quit", ".endc", ".end", ""),
    ]
    (tmp_path / "in.cir").write_text("\n".join(netlist), encoding="utf-8")
    subprocess.run(["ngspice", "-b", "in.cir"], cwd=tmp_path, capture_output=True, check=True)
    time, volts = np.loadtxt(tmp_path / "out.txt").T
    late = time > 3e-9
    cable = Cable(1.6, 200, (Section(0.3, 0.6, 100),), Flaw(kind, 1.1, size))
    assert trace(cable, time[late] - 2e-9, 3e9) == approx(volts[late] - 1, abs=0.004)


@pytest.mark.parametrize(
    ("kind", "size", "area"), [("series L", 9e-9, 9e-11), ("shunt C", 2e-12, -5e-11)]
)
def test_a_reactance_s_echo_has_the_area_of_its_time_constant(kind, size, area):
    time = np.linspace(5e-9, 15e-9, 1001)
    echo = trace(Cable(1.6, 50, flaw=Flaw(kind, 1, size)), time, 1e9)
    assert echo.sum() * 1e-11 == approx(area, rel=0.01, abs=0)


def test_the_loss_is_as_stated_at_1_ghz_and_grows_as_the_root():
    gamma = Cable(15, math.inf, loss_db_per_m=0.2).reflection(np.array([1e9, 4e9]))
    assert -20 * np.log10(abs(gamma)) == approx([6, 12], rel=0.02)


def test_the_cursor_reads_distance_and_impedance():
    values = explore.tdr(section_z=75, time=4.5e-9).values
    assert values["distance"] == approx(0.45)
    assert values["impedance"] == approx(75, abs=0.2)


def test_what_lies_beyond_the_load_is_not_seen_and_the_note_says_so():
    e = explore.tdr(length=0.8, sections=0, fault_position=1.2, time=12e-9, load=50)
    assert e.values["gamma"] == approx(0, abs=1e-6)
    assert "beyond the load" in e.scene().note


def test_a_section_keeps_its_length_as_it_is_dragged():
    hand = Hand(explore.tdr())
    hand.drag("section_start", to=1.0 - 0.25j)
    e = hand.explorer
    assert (e.section_start, e.section_length, e.section_z) == approx((0.85, 0.3, 30), rel=0.03)


@pytest.mark.parametrize("load", [-1, 50j, "open", [50, 75]])
def test_a_load_that_is_no_resistance_is_refused(load):
    with pytest.raises(InputError, match="load"):
        explore.tdr(load=load)
