"""The analyzer's calibrations: planted truths, scikit-rf, real sweeps and their file."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import skrf
from hypothesis import given, settings, strategies as st
from numpy.testing import assert_allclose

from rfcourse import InputError, InputWarning
from rfcourse.measure import (
    CalibrationKit,
    SixPortBench,
    calibrate_one_path,
    calibrate_one_port,
    calibrate_trl,
    load_calibration,
)
from rfcourse.networks import to_network
from tools.analyzer import Analyzer, two_port

BAND = np.linspace(2e9, 6e9, 21)
KIT = CalibrationKit(
    short_delay=31e-12,
    short_inductance=(20e-12, 1e-22),
    open_delay=29e-12,
    open_capacitance=(50e-15, -3e-25, 2e-35, -1.6e-46),
    load_delay=10e-12,
    load_resistance=51,
    load_inductance=0.1e-9,
    thru_delay=60e-12,
)
seeds = given(st.integers(0, 10**6))
few = settings(max_examples=12, derandomize=True, deadline=None)


def network(arrays):
    return to_network(arrays.s, arrays.f)


def test_the_kit_is_the_circuit_that_it_describes():
    f = np.linspace(1e8, 9e9, 9)
    media = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(f, "Hz"), gamma=2j * np.pi * f, z0=50)
    capacitance = 50e-15 - 3e-25 * f + 2e-35 * f**2 - 1.6e-46 * f**3
    circuits = (
        media.line(31e-12, "m") ** media.inductor(20e-12 + 1e-22 * f) ** media.short(),
        media.line(29e-12, "m") ** media.capacitor(capacitance) ** media.short(),
        media.line(10e-12, "m") ** media.resistor(51) ** media.inductor(1e-10) ** media.short(),
    )
    assert_allclose(KIT.reflections(f), [each.s[:, 0, 0] for each in circuits], atol=1e-9)


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"open_capacitance": 50}, "50 fF is 50e-15"),
        ({"open_capacitance": (50e-15, -310.13)}, "too large"),
        ({"short_delay": 30}, "30 ps is 30e-12"),
        ({"short_delay": [1e-12, 2e-12]}, "one number"),
        ({"load_resistance": 0}, "greater than zero"),
        ({"thru_delay": "60ps"}, "must be a number"),
    ],
)
def test_a_kit_in_the_wrong_units_is_refused(wrong, cause):
    with pytest.raises(InputError, match=cause):
        CalibrationKit(**wrong)


@few
@seeds
def test_short_open_load_and_thru_recover_a_planted_device(seed):
    vna = Analyzer(seed, np.linspace(0, 3e9, 21), mismatch=0.6, delay=1e-9, switch=0.2)
    standards = vna.one_path(KIT.reflections(vna.f), np.exp(-2j * np.pi * vna.f * 60e-12))
    calibration, device = calibrate_one_path(**standards, kit=KIT), vna.device()
    assert_allclose(calibration.correct_arrays(*vna.both_ways(device)).s, device, atol=1e-9)
    del standards["thru"]
    box = vna.boxes[0]
    for port in (calibrate_one_port(**standards, kit=KIT), calibration.one_port):
        assert_allclose(port.directivity, box[:, 0, 0], atol=1e-12)
        assert_allclose(port.source_match, box[:, 1, 1], atol=1e-12)
        assert_allclose(port.tracking, box[:, 0, 1] * box[:, 1, 0], atol=1e-12)
        found = port.correct_arrays(vna.read_load(device[:, 0, 0]))
        assert_allclose(found.s, device[:, :1, :1], atol=1e-9)


@few
@seeds
@pytest.mark.parametrize(("reflect", "near"), [(-0.9 + 0.3j, -1), (0.7 + 0.4j, 1)])
def test_trl_recovers_a_planted_device_however_poor_the_directivity(reflect, near, seed):
    vna = Analyzer(seed, BAND, mismatch=0.8, switch=0.2)
    calibration = calibrate_trl(**vna.trl(vna.line(90), reflect), reflect_near=near)
    assert_allclose(calibration.line, vna.line(90), atol=1e-9)
    assert_allclose(calibration.reflect, reflect, atol=1e-9)
    for device in (vna.device(), two_port(0.3 + 0 * BAND, 0, 0, -1j)):
        assert_allclose(calibration.correct_arrays(vna.read(device)).s, device, atol=1e-8)


def test_a_perfect_analyzer_changes_nothing():
    vna = Analyzer(0, BAND)
    vna.boxes = [two_port(0, 1, 1, 0 * BAND)] * 2
    device, standards = vna.device(), vna.trl(vna.line(90))
    del standards["switch_terms"]
    assert_allclose(calibrate_trl(**standards).correct(vna.read(device)).s, device, atol=1e-12)
    assert_allclose(calibrate_one_path(**vna.one_path()).correct(*vna.both_ways(device)).s, device)


def test_a_line_between_180_and_360_degrees_serves_too():
    vna = Analyzer(3, np.linspace(3.5e9, 4.5e9, 11))
    calibration, device = calibrate_trl(**vna.trl(vna.line(270))), vna.device()
    assert_allclose(calibration.correct(vna.read(device)).s, device, atol=1e-9)


def test_noisy_sweeps_give_what_scikit_rf_gives():
    vna = Analyzer(5, BAND, noise=1e-3)
    standards = {name: network(sweep) for name, sweep in vna.one_path().items()}
    ideals = [two_port(g, 0, 0, g) for g in (-1, 1, 0)] + [two_port(0, 1, 1, 0)]
    theirs = skrf.calibration.TwoPortOnePath(
        measured=list(standards.values()),
        ideals=[to_network(s, BAND) for s in ideals],
        n_thrus=1,
        source_port=1,
    )
    sweeps = tuple(map(network, vna.both_ways(vna.device())))
    found = calibrate_one_path(**standards).correct(*sweeps)
    assert isinstance(found, skrf.Network)
    assert_allclose(found.s, theirs.apply_cal(sweeps).s, atol=1e-9)


def test_the_result_keeps_the_reference_of_the_files_and_the_inputs_are_untouched():
    vna = Analyzer(1)
    standards = {name: to_network(raw.s, raw.f, 75) for name, raw in vna.one_port().items()}
    before = standards["load"].s.copy()
    found = calibrate_one_port(**standards).correct(standards["load"])
    assert_allclose([found.z0, found.s[:, 0] + 75], 75)
    assert np.array_equal(standards["load"].s, before)


def test_a_sweep_that_was_corrected_already_is_noticed():
    vna = Analyzer(1)
    calibration = calibrate_one_port(**vna.one_port())
    once = calibration.correct(replace(vna.read_load(0.5), name="antenna"))
    with pytest.warns(InputWarning, match="antenna_corrected.*twice"):
        calibration.correct(once)


def test_real_sweeps(shared):
    bench = shared / "files" / "bench"
    expected = json.loads((bench / "expected.json").read_text(encoding="utf-8"))

    def error(found, case, key):
        [k] = np.flatnonzero(np.isclose(found.f, expected[case]["f"]))
        return abs(found.s[k] - np.array(expected[case][key]) @ [1, 1j]).max()

    nano, trl = bench / "nanovna", bench / "trl"
    kit = {"short": nano / "short.s2p", "open": nano / "open.s2p", "load": nano / "match.s2p"}
    sweeps = nano / "hybrid_forward.s2p", str(nano / "hybrid_reverse.s2p")
    assert error(calibrate_one_port(**kit).correct(sweeps[0]), "one_port", "s11") < 1e-7
    hybrid = calibrate_one_path(**kit, thru=nano / "thru.s2p").correct(*sweeps)
    assert error(hybrid, "one_path", "s") < 1e-7
    with pytest.warns(InputWarning, match="swapped"):
        calibrate_one_port(**kit | {"short": kit["open"], "open": kit["short"]})

    calibration = calibrate_trl(
        **{name: trl / f"{name}.s2p" for name in ("thru", "reflect", "line")},
        switch_terms=(trl / "switch_forward.s1p", trl / "switch_reverse.s1p"),
    )
    assert error(calibration.correct(trl / "device.s2p"), "trl", "s") < 0.003


def cases():
    """Each method's calibration, its device's sweeps, and the device."""
    vna = Analyzer(7, [3e9, 4e9, 5e9], switch=0.1)
    device = vna.device()
    load, port = device[:, :1, :1], calibrate_one_port(**vna.one_port())
    return {
        "one_port": (port, [vna.read_load(load[:, 0, 0])], load),
        "one_path": (calibrate_one_path(**vna.one_path()), vna.both_ways(device), device),
        "trl": (calibrate_trl(**vna.trl(vna.line(90))), [vna.read(device)], device),
    }


SAMPLES = Path(__file__).with_name("analyzer_v1")


@pytest.mark.parametrize("method", ["one_port", "one_path", "trl"])
def test_saving_loses_nothing(method, tmp_path):
    calibration, sweeps, _ = cases()[method]
    calibration.save(tmp_path / "bench.json")
    again = load_calibration(tmp_path / "bench.json")
    assert repr(again) == repr(calibration)
    assert np.array_equal(again.correct(*sweeps).s, calibration.correct(*sweeps).s)
    again.save(tmp_path / "bench.json")


@pytest.mark.parametrize("method", ["one_port", "one_path", "trl"])
def test_a_file_of_version_1_still_corrects(method):
    case = json.loads((SAMPLES / "sweeps.json").read_text(encoding="utf-8"))[method]
    calibration = load_calibration(SAMPLES / f"{method}.json")
    sweeps = [to_network(np.array(raw) @ [1, 1j], calibration.f) for raw in case["raw"]]
    assert_allclose(calibration.correct(*sweeps).s, np.array(case["true"]) @ [1, 1j], atol=1e-9)


def test_saving_replaces_nothing_unasked_and_keeps_the_warnings(tmp_path):
    vna, path = Analyzer(2, BAND), tmp_path / "bench.json"
    calibrate_one_port(**vna.one_port()).save(path)
    with pytest.warns(InputWarning, match="within 20°"):
        doubtful = calibrate_trl(**vna.trl(vna.line(115)))
    with pytest.raises(InputError, match="overwrite=True"):
        doubtful.save(path)
    doubtful.save(path, overwrite=True)
    with pytest.warns(InputWarning, match="within 20°"):
        load_calibration(path)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "version 2.*upgrade"),
        ({"method": ["TRL"]}, 'damaged: "method"'),
        ({"tracking": None}, 'damaged: "tracking"'),
        ({"tracking": [[1, 0]]}, "for each frequency"),
        ({"f": [3, 2, 1]}, "rising"),
        ({"z0": "50"}, 'damaged: "z0"'),
        ({"doubts": [1]}, "texts"),
    ],
)
def test_a_damaged_file_is_named(change, cause, tmp_path):
    fields = json.loads((SAMPLES / "one_port.json").read_text(encoding="utf-8"))
    (tmp_path / "bench.json").write_text(json.dumps(fields | change), encoding="utf-8")
    with pytest.raises(InputError, match=f"bench.json.*{cause}"):
        load_calibration(tmp_path / "bench.json")


def test_a_six_ports_file_is_not_mistaken_for_one(tmp_path):
    SixPortBench.from_seed("s").six_port.save(tmp_path / "six.json")
    with pytest.raises(InputError, match="not an analyzer calibration"):
        load_calibration(tmp_path / "six.json")
