"""The views of `explore.measured`, against scikit-rf and circuits whose answers are known."""

import numpy as np
import pytest
import skrf
from hypothesis import given, settings, strategies as st
from pytest import approx

from rfcourse import InputError, explore
from rfcourse._topics._04_smith_chart import q_view, time_view
from rfcourse.explore._checks import drawing_fault
from rfcourse.explore.authoring import Curve
from rfcourse.files import NetworkArrays
from tools.reader import Hand

C = 299_792_458
VIEWS = ["magnitude", "vswr", "impedance", "group_delay", "time", "q"]
F = np.linspace(50e3, 900e6, 201)
WIDE = np.linspace(0.8e9, 2.4e9, 1601)
#: The frequency, unloaded Q and coupling of each resonator.
MODES = [(1e9, 200, 0.9), (1.5e9, 300, 0.3), (2.2e9, 400, 2.5)]


def network(f, s, z0=50, name="simulated"):
    s = np.asarray(s, complex)
    s = s[:, None, None] if s.ndim == 1 else s
    return NetworkArrays(f, s, np.full(s.shape[:2], z0, complex), "power", name)


def through(f, s21):
    return network(f, np.moveaxis([[0.01 + 0 * f, s21], [s21, 0.01 + 0 * f]], -1, 0))


def cable(meters, gamma, f=F):
    return network(f, gamma * np.exp(-4j * np.pi * f * meters / (0.66 * C)))


def resonators(kind):
    noise = np.random.default_rng(0).normal(size=(len(WIDE), 2)) @ [5e-4, 5e-4j]
    y = sum(k / (1 + 1j * q * (WIDE / f0 - f0 / WIDE)) for f0, q, k in MODES)
    s = {"reflection": (1 - y) / (1 + y), "notch": 1 / (1 + y), "transmission": y / (1 + y)}[kind]
    s = s * np.exp(-2j * np.pi * WIDE * 3e-9) + noise
    return (network(WIDE, s), "S11") if kind == "reflection" else (through(WIDE, s), "S21")


def curves(explorer, panel):
    return [mark for mark in explorer.scene().panel(panel).marks if type(mark) is Curve]


@pytest.mark.parametrize(
    ("view", "panel", "theirs"),
    [
        ("vswr", "vswr", lambda n: n.s_vswr),
        ("impedance", "resistance", lambda n: n.z.real),
        ("impedance", "reactance", lambda n: n.z.imag),
        ("group_delay", "group_delay", lambda n: n.group_delay.real * 1e12),
    ],
)
def test_a_plot_is_scikit_rfs(view, panel, theirs):
    antenna = skrf.data.ring_slot_meas
    (curve,) = curves(explore.measured(view=view), panel)
    assert curve.points.real == approx(antenna.f / 1e9)
    assert curve.points.imag == approx(theirs(antenna)[:, 0, 0], rel=1e-5)


def test_smoothing_quiets_the_delay_of_a_noisy_line():
    noise = np.random.default_rng(0).normal(size=len(F)) * 0.01
    line = through(F, np.exp(-2j * np.pi * F * 20e-9 + 1j * noise))
    explorer = explore.measured(line, parameter="S21", view="group_delay", f=450e6)
    rough = curves(explorer, "group_delay")[0].points.imag.std()
    explorer.smoothing = 10
    assert curves(explorer, "group_delay")[0].points.imag.std() < rough / 5
    assert explorer.values["group_delay"] == approx(20e-9, rel=0.005)
    assert "far apart" not in explorer.scene().note


@pytest.mark.parametrize("delay", [80e-9, 200e-9])
def test_a_delay_that_the_points_cannot_follow_is_doubted(delay):
    line = through(F, np.exp(-2j * np.pi * F * delay))
    note = explore.measured(line, parameter="S21", view="group_delay").scene().note
    assert "multiple of 222 ns" in note


def test_the_time_view_reads_a_cable():
    hand = Hand(explore.measured(cable(3, 0.2), view="time"))
    explorer = hand.explorer
    assert explorer.values["impedance"] == approx(75, abs=0.3)
    assert explorer.values["faults"][0].distance == approx(3, abs=0.005)
    explorer.velocity_factor = 0.33
    assert explorer.values["faults"][0].distance == approx(1.5, abs=0.005)
    hand.drag("time", to=1 + 50j, panel="profile")
    assert explorer.values["distance"] == approx(1, abs=0.005)
    assert explorer.values["time"] == approx(2 / (0.33 * C), rel=0.005)
    assert explorer.values["impedance"] == approx(50, abs=0.3)
    for _ in range(200):  # The keys stop on the fault.
        hand.press("time", "right", panel="profile")
        if explorer.values["distance"] > 1.495:
            break
    assert explorer.values["distance"] == approx(1.5, abs=0.002)
    explorer.whole_range = True
    assert curves(explorer, "step")[0].points.real.max() == approx(0.8 / 4.5e6 * 1e9, rel=0.002)


def test_the_time_view_follows_the_port_and_the_reference(shared):
    board = shared / "files" / "bench" / "fr4" / "stepped.s2p"
    ours, other, back = (
        explore.measured(board, view="time", time=0.8e-9, **keywords).values
        for keywords in ({}, {"z0": 40}, {"parameter": "S22"})
    )
    assert (ours["impedance"], other["impedance"]) == approx((24.6, 24.6), abs=1)
    assert other["gamma"] - ours["gamma"] == approx(0.1, abs=0.02)
    assert back["impedance"] > 70  # From the other end, the narrow section comes first.


def test_a_cable_beyond_the_range_is_named_in_the_figure():
    assert "longer cable" in explore.measured(cable(30, 1), view="time").scene().note


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["reflection", "transmission", "notch"])
def test_the_marker_picks_each_resonance_of_a_wide_sweep(kind):
    sweep, parameter = resonators(kind)
    hand = Hand(explore.measured(sweep, parameter=parameter, view="q"))
    for f0, q, coupling in MODES:
        hand.drag("f", to=f0 / 1e9 + 0.04 + 0j, panel="magnitude")
        values = hand.explorer.values
        assert values["f0"] == approx(f0, rel=3e-4)
        assert (values["q_unloaded"], values["coupling"]) == approx((q, coupling), rel=0.03)
        assert values["q_loaded"] == approx(q / (1 + coupling), rel=0.02)
        assert f"fitted as a {kind}" in hand.explorer.scene().note


@pytest.mark.slow
def test_a_band_and_a_thru_reach_the_fit():
    sweep, _ = resonators("transmission")
    padded = network(WIDE, sweep.s / 10)
    explorer = explore.measured(padded, parameter="S21", view="q", band=(1.47e9, 1.53e9))
    assert explorer.values["q_unloaded"] < 250
    explorer.thru_db = -20
    assert explorer.values["q_unloaded"] == approx(300, rel=0.02)
    explorer.band = (5e9, 6e9)
    assert "f0" not in explorer.values
    assert "Too few points" in explorer.scene().note


@pytest.mark.slow
def test_a_measured_cavity(shared):
    table = np.loadtxt(shared / "files" / "bench" / "npl" / "reflection_cavity.txt", comments="%")
    values = explore.measured(network(table[:, 0] * 1e9, table[:, 1:3] @ [1, 1j]), view="q").values
    assert (values["q_loaded"], values["q_unloaded"]) == approx((708, 862), rel=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("view", "module", "slow", "handle", "panel"),
    [
        ("time", time_view, "step_response", "time", "step"),
        ("q", q_view, "fit_resonator", "f", "magnitude"),
    ],
)
def test_a_drag_neither_transforms_nor_fits_again(monkeypatch, view, module, slow, handle, panel):
    calls, real = [], getattr(module, slow)
    monkeypatch.setattr(module, slow, lambda *a, **k: calls.append(1) or real(*a, **k))
    sweep = cable(3, 0.2) if view == "time" else resonators("reflection")[0]
    hand = Hand(explore.measured(sweep, view=view))
    before = hand.explorer.code()
    for _ in range(5):
        hand.drag(handle, by=-6, panel=panel)
    assert hand.explorer.code() != before
    assert len(calls) == 1


@pytest.mark.parametrize("view", ["vswr", "impedance", "time"])
def test_a_view_of_a_reflection_says_so_of_a_transmission(view):
    explorer = explore.measured(through(F, 0.5 + 0 * F), parameter="S21", view=view)
    assert "is a transmission" in explorer.scene().note
    explorer.parameter = "S11"
    assert explorer.values["impedance"] == approx(51, abs=0.1)


def test_a_panel_of_another_view_names_that_view():
    with pytest.raises(InputError, match='view="time"'):
        explore.measured(panels=["profile"])
    alone = explore.measured(cable(1, 0.2), view="time", panels=["profile"], readouts=["distance"])
    assert ([p.name for p in alone.scene().panels], [*alone.values]) == (["profile"], ["distance"])


@pytest.mark.slow
@settings(max_examples=30, derandomize=True, deadline=None)
@given(
    st.sampled_from([1, 2, 3, 40]),
    st.sampled_from([0, 1e6, 1e10]),
    st.lists(st.sampled_from([0, 1, -1, 1j, 0.3, 5, 1e-12]), min_size=1, max_size=3),
    st.sampled_from([50, 30 - 20j]),
)
def test_any_sweep_is_drawn_in_every_view(points, start, values, z0):
    sweep = network(start + 1e6 * np.arange(points), np.resize(values, points), z0)
    for files in sweep, [cable(1, 0.2), sweep]:
        explorer = explore.measured(files, marker_on=int(files is not sweep))
        for explorer.view in VIEWS:
            assert not drawing_fault(explorer)


@pytest.mark.slow
@pytest.mark.parametrize("view", VIEWS)
def test_on_real_files_a_curve_is_whole_or_said_to_leave(shared, view):
    paths = [*(shared / "files" / "real").glob("*.s?p"), *shared.glob("files/bench/*/*.s?p")]
    assert len(paths) > 20
    for path in paths:
        explorer = explore.measured(path, view=view)
        assert not drawing_fault(explorer), path.name
        scene = explorer.scene()
        for panel in (panel for panel in scene.panels if panel.axes):
            y = np.concatenate(
                [curve.points.imag for curve in curves(explorer, panel.name)] or [[]]
            )
            leaves = ((y < panel.low.imag) | (y > panel.high.imag)).any()
            assert not leaves or "the plot" in scene.note, (path.name, panel.name)
