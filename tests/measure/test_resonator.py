"""The resonator fit, against circuits, scikit-rf, real measurements and seeded simulation."""

import json
import warnings

import numpy as np
import pytest
import skrf
from hypothesis import given, settings, strategies as st
from pytest import approx
from skrf.qfactor import Qfactor

from benchmarks import resonator_fits
from rfcourse import InputError, InputWarning
from rfcourse.measure import fit_resonator

F = np.linspace(0.99e9, 1.01e9, 101)
KINDS = ["reflection", "transmission", "notch"]
#: The resistance that 50 Ω ports add to a series R, L, C.
PORTS = {"reflection": 50, "transmission": 100, "notch": 25}


def circuit(kind, r, inductance=8e-6, f=F, f0=1e9):
    """A series R, L, C as scikit-rf connects it: to a port, between two, or across a line."""
    line = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(f, unit="hz"), z0=50)
    capacitance = 1 / ((2 * np.pi * f0) ** 2 * inductance)
    parts = line.resistor(r) ** line.inductor(inductance) ** line.capacitor(capacitance)
    grounded = parts ** line.short()
    return {"reflection": grounded, "transmission": parts, "notch": line.shunt(grounded)}[kind]


def dip(f=F, coupling=0.5, q_unloaded=600, f0=1e9):
    z = (1 + 1j * q_unloaded * (f / f0 - f0 / f)) / coupling
    return (z - 1) / (z + 1)


def noise(size, seed=0):
    return size * np.random.default_rng(seed).normal(size=(len(F), 2)) @ [1, 1j]


def doubted(*arguments, **keywords):
    with pytest.warns(InputWarning) as caught:
        fit = fit_resonator(*arguments, **keywords)
    assert fit.doubts == tuple(str(each.message) for each in caught)
    return fit, " ".join(fit.doubts)


@pytest.mark.parametrize("r", [10, 150])
@pytest.mark.parametrize("kind", KINDS)
def test_a_circuit_gives_back_its_parts(kind, r):
    inductance = 5e-8 * (r + PORTS[kind])
    fit = fit_resonator(circuit(kind, r, inductance), kind=kind)
    reactance = 2e9 * np.pi * inductance
    assert fit.f0 == approx(1e9, rel=1e-8)
    assert fit.q_unloaded == approx(reactance / r, rel=1e-4)
    assert fit.q_loaded == approx(reactance / (r + PORTS[kind]), rel=1e-4)
    assert fit.coupling == approx(PORTS[kind] / r, rel=1e-4)
    assert fit.bandwidth == approx((r + PORTS[kind]) / (2 * np.pi * inductance), rel=1e-4)


@pytest.mark.parametrize("capacitance", [0.05e-12, 0.2e-12])
def test_a_tank_coupled_by_a_capacitor(capacitance):
    f0 = 1 / (2 * np.pi * np.sqrt(5e-9 * (5e-12 + capacitance)))
    f = f0 * np.linspace(0.995, 1.005, 151)
    w = 2 * np.pi * f
    z = 1 / (1j * w * capacitance) + 1 / (1 / 4e4 + 1j * w * 5e-12 + 1 / (1j * w * 5e-9))
    fit = fit_resonator(f, (z - 50) / (z + 50))
    assert fit.q_unloaded == approx(4e4 / (2 * np.pi * f0 * 5e-9), rel=2e-3)
    assert fit.coupling == approx(4e4 * 50 * (2 * np.pi * f0 * capacitance) ** 2, rel=0.01)


def test_a_notch_made_asymmetric_by_a_reactance_keeps_its_unloaded_q():
    line = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(F, unit="hz"), z0=50)
    network = line.inductor(5e-9) ** circuit("notch", 10, 2e-6) ** line.inductor(5e-9)
    size = abs(network.s[:, 1, 0])
    assert abs(size[35] - size[65]) > 0.1
    assert fit_resonator(network, kind="notch").q_unloaded == approx(400 * np.pi, rel=0.005)


@pytest.mark.slow
@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    kind=st.sampled_from(KINDS),
    r=st.floats(15, 200),
    turns=st.floats(-10, 60),
    loss_db=st.floats(0, 40),
    offset=st.floats(-6e6, 6e6),
    seed=st.integers(0, 99),
)
def test_no_cable_or_spacing_changes_the_answer(kind, r, turns, loss_db, offset, seed):
    f = np.sort(np.random.default_rng(seed).uniform(F[0], F[-1], 200))
    inductance = 5e-8 * (r + PORTS[kind])
    s = circuit(kind, r, inductance, f, 1e9 + offset).s[:, int(kind != "reflection"), 0]
    s = s * 10 ** (-loss_db / 20) * np.exp(-2j * np.pi * f * turns / 2e7)
    thru_db = -loss_db if kind == "transmission" else 0
    fit = fit_resonator(f[::-1], s[::-1], kind, thru_db=thru_db)
    assert fit.q_unloaded == approx(2 * np.pi * (1e9 + offset) * inductance / r, rel=1e-3)
    assert fit.delay == approx(turns / 2e7, abs=1e-10)
    assert fit.curve() == approx(s, abs=1e-4 * abs(s).max())


@pytest.mark.parametrize("kind", KINDS)
def test_leakage_that_goes_round_the_cable(kind):
    s = circuit(kind, 60, 6e-6).s[:, int(kind != "reflection"), 0]
    s = s * np.exp(-2j * np.pi * F * 70e-9) + 0.04j + noise(3e-4)
    fit = fit_resonator(F, s, kind)
    assert fit.q_unloaded == approx(200 * np.pi, rel=0.01)
    assert fit.curve() == approx(s, abs=2e-3)


def test_a_high_peak_is_not_given_leakage_that_it_does_not_need():
    s = circuit("transmission", 25).s[:, 1, 0]
    fit = fit_resonator(F, s + noise(5e-4), "transmission")
    assert fit.q_unloaded == approx(640 * np.pi, rel=0.003)


@pytest.mark.slow
def test_a_sweep_may_start_at_dc():
    f = np.linspace(0, 2e9, 401)
    s = np.append(1, dip(f[1:], q_unloaded=20)) * np.exp(-2j * np.pi * f * 3e-9)
    assert fit_resonator(f, s).q_unloaded == approx(20)


def test_the_curve_runs_between_the_points_and_beyond():
    f = np.linspace(0.98e9, 1.02e9, 333)
    fit = fit_resonator(F, dip() * np.exp(-2j * np.pi * F * 3e-6))
    assert fit.curve(f) == approx(dip(f) * np.exp(-2j * np.pi * f * 3e-6), abs=1e-5)
    assert fit.curve(1e9) == approx(1 / 3, abs=1e-5)


@pytest.mark.parametrize("kind", KINDS)
def test_scikit_rf_agrees(kind):
    s = circuit(kind, 60, 6e-6).s[:, int(kind != "reflection"), 0] + noise(3e-4)
    peer = Qfactor(
        skrf.Network(f=F, s=s, f_unit="hz"), res_type=kind.replace("notch", "absorption")
    )
    theirs, ours = peer.fit(), fit_resonator(F, s, kind)
    assert ours.q_loaded == approx(theirs.Q_L, rel=0.005)
    assert ours.q_unloaded == approx(peer.Q_unloaded(theirs, A=1.0), rel=0.01)


def test_the_cavity_of_npl(shared):
    folder = shared / "files" / "bench"
    expected = json.loads((folder / "expected.json").read_text())["reflection_cavity"]
    ghz, real, imaginary = np.loadtxt(folder / "npl/reflection_cavity.txt", comments="%").T[:3]
    fit = fit_resonator(ghz * 1e9, real + 1j * imaginary)
    assert fit.f0 == approx(expected["f0"], abs=0.01 * fit.bandwidth)
    assert fit.q_loaded == approx(expected["q_loaded"], rel=0.005)
    assert fit.q_unloaded == approx(expected["q_unloaded"], rel=0.005)


@pytest.mark.slow
def test_a_real_sweep_with_two_modes(shared):
    path = shared / "files/real/keysight_pnax_resonator.s2p"
    assert "near 1.961 GHz and 3.928 GHz" in doubted(path, kind="transmission")[1]
    with pytest.raises(InputError, match="S11 of a 2-port"):
        fit_resonator(path)
    assert "kind='transmission'" in doubted(path, band=(3.7e9, 4.1e9))[0].doubts[0]
    fit = fit_resonator(path, kind="transmission", band=(3.75e9, 4.1e9))
    peer = Qfactor(skrf.Network(path).s21["3.75-4.1ghz"], res_type="transmission")
    assert fit.q_loaded == approx(peer.fit().Q_L, rel=0.01)


def test_a_path_is_read_and_the_result_is_legible(tmp_path):
    skrf.Network(f=F, s=dip() + noise(0.002), f_unit="hz").write_touchstone(tmp_path / "cavity")
    fit = fit_resonator(tmp_path / "cavity.s1p")
    assert abs(fit.q_unloaded - 600) < 3 * fit.q_unloaded_uncertainty < 10
    assert f"q_unloaded  {fit.q_unloaded:.1f} ± {fit.q_unloaded_uncertainty:.1f}" in repr(fit)


def test_a_transmission_leans_on_the_thru_and_says_what_it_assumes():
    s = circuit("transmission", 100).s[:, 1, 0] / 2
    right = fit_resonator(F, s, "transmission", thru_db=20 * np.log10(0.5))
    wrong = fit_resonator(F, s, "transmission")
    assert wrong.q_loaded == approx(right.q_loaded)
    assert wrong.q_unloaded == approx(right.q_unloaded * 2 / 3, rel=1e-4)
    assert "if the couplings are equal" in repr(right)


CABLE = 0.9 * np.exp(-2j * np.pi * F * 130e-9)
REFUSED = {
    "noise": (noise(1), "No resonance stands out"),
    "cable": (CABLE, "No resonance stands out"),
    "noisy cable": (CABLE + noise(0.01), "No resonance stands out"),
    "flat": (0 * F + 0.5j, "every reading is the same"),
    "zero": (0 * F, "every reading is the same"),
    "ripple": (CABLE + 0.1 + noise(1e-3), "standing wave"),
    "exact ripple": (CABLE * (1 + 0.1 * np.exp(-2j * np.pi * F * 40e-9)), "standing wave"),
    "skirt": (dip(f0=1.02e9), "No resonance lies within"),
    "glitch": (CABLE + 0.2 * (F[30] == F) + noise(1e-3), "Only the point at 99"),
    "conjugate": (dip().conj(), "counterclockwise"),
    "magnitudes": (abs(dip()), "no phase"),
    "peak": ((1 - dip()) / 2, "kind='transmission'"),
    "matrices": (np.ones((101, 2, 2)), "one trace"),
    "nan": (np.where(F[3] == F, np.nan, dip()), "NaN"),
    "no readings": (None, "Give frequencies and readings"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_its_cause(name):
    s, words = REFUSED[name]
    with pytest.raises(InputError, match=words):
        fit_resonator(F, s)


@pytest.mark.parametrize(
    ("s", "keywords", "words"),
    [
        (dip(), {"kind": "S11"}, "kind must be"),
        (dip(), {"band": (0.99, 1.01)}, "Give band in Hz"),
        (dip(), {"band": 1e9}, r"band must be \(low, high\)"),
        (dip(), {"thru_db": -3}, "thru_db is for"),
        (dip(coupling=3), {"kind": "notch"}, "round the origin"),
        (dip(coupling=3), {"kind": "transmission"}, "dips at resonance"),
        (3 * (1 - dip()), {"kind": "transmission"}, "6.02 dB above the thru"),
    ],
)
def test_keywords_that_do_not_suit_the_trace(s, keywords, words):
    with pytest.raises(InputError, match=words):
        fit_resonator(F, s, **keywords)


def test_limits_on_the_points_and_the_ports():
    with pytest.raises(InputError, match="the sweep has 9"):
        fit_resonator(F[:9], dip()[:9])
    with pytest.raises(InputError, match="at most 100,001"):
        fit_resonator(np.arange(100_002), np.ones(100_002))
    with pytest.raises(InputError, match="twice"):
        fit_resonator(F * 1e9, dip())
    with pytest.raises(InputError, match="one-port"):
        fit_resonator(circuit("reflection", 50), kind="notch")


NARROW = np.linspace(0.9992e9, 1.0008e9, 101)
DOUBTED = {
    "two": (F, dip(f0=0.995e9) * dip(f0=1.004e9), "two resonances, near 995"),
    "coarse": (F, dip(q_unloaded=4000), "Too few points"),
    "narrow": (NARROW, dip(NARROW), "span is too narrow"),
    "GHz": (F / 1e9, dip(), "MHz or GHz"),
    "noisy": (F, dip() + noise(0.05), "loaded Q is poorly fixed"),
    "lossless": (F, dip(coupling=1e9, q_unloaded=4e11) + noise(1e-3), "unloaded Q is poorly"),
    "leaning": (F, 1 + (dip() - 1) * np.exp(0.6j), "leans 34°"),
    "ripple": (F, dip() + 0.03 * CABLE, "fits this sweep poorly"),
}


@pytest.mark.parametrize("name", DOUBTED)
def test_a_warning_names_its_cause(name):
    f, s, words = DOUBTED[name]
    fit, said = doubted(f, s)
    assert words in said
    assert fit.q_unloaded > fit.q_loaded
    assert "nan" not in repr(fit)


def test_the_reflection_of_a_two_port_is_doubted():
    assert "another port" in doubted(circuit("transmission", 50))[1]


@pytest.mark.slow
def test_a_rival_solution_is_reported_and_widens_the_uncertainty():
    s = 0.8 / (1 + 150j * (F / 1e9 - 1e9 / F)) + 0.03
    rivals = []
    for seed in range(20):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            fit = fit_resonator(F, s + noise(0.003, seed=seed), "transmission")
        assert abs(fit.q_unloaded - 750) < 0.1 * 750 or fit.doubts
        rivals += [fit for doubt in fit.doubts if "rival" in doubt]
    assert len(rivals) > 5
    assert all(fit.q_unloaded_uncertainty > 0.02 * fit.q_unloaded for fit in rivals)


@pytest.mark.slow
@pytest.mark.parametrize("name", list(resonator_fits.CASES)[:3])
def test_the_uncertainty_covers_the_truth(name):
    wrong, alarms, refused, sigmas = resonator_fits.tally(name, 60)
    assert (wrong, refused) == (0, 0)
    assert alarms <= 4
    assert 0.55 < (sigmas < 1).mean() < 0.85
    assert (sigmas < 2).mean() > 0.9


@pytest.mark.slow
def test_no_case_of_the_benchmark_is_silently_wrong():
    assert [row for row in resonator_fits.rows(4) if row[2]] == []
