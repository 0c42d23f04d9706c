"""Each mix-up at the bench gets a message that names it."""

import warnings
from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest

from benchmarks.analyzer_fits import rows
from rfcourse import InputError, InputWarning
from rfcourse.measure import CalibrationKit, calibrate_one_path, calibrate_one_port, calibrate_trl
from rfcourse.networks import to_network
from tools.analyzer import Analyzer, two_port

BAND = np.linspace(2e9, 6e9, 21)
ROLES = {"one_path": ("short", "open", "load", "thru"), "trl": ("thru", "reflect", "line")}


def bench(method):
    """The function, and a way to measure its standards afresh, with new noise."""
    if method == "trl":
        vna = Analyzer(4, BAND, noise=1e-3)
        return calibrate_trl, lambda: vna.trl(vna.line(90))
    return calibrate_one_path, Analyzer(4, np.linspace(2e7, 1e9, 31), noise=1e-3).one_path


def said(function, **standards):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises((InputError, InputWarning)) as caught:
            function(**standards)
    return str(caught.value)


@pytest.mark.parametrize(
    ("method", "a", "b"), [(m, *pair) for m in ROLES for pair in combinations(ROLES[m], 2)]
)
def test_swapped_standards(method, a, b):
    function, measure = bench(method)
    standards = measure()
    message = said(function, **standards | {a: standards[b], b: standards[a]})
    assert message.startswith(
        (f"{a} and {b} seem to be swapped", f"{b} and {a} seem to be swapped")
    )


@pytest.mark.parametrize(
    ("method", "a", "b"), [(m, *pair) for m in ROLES for pair in permutations(ROLES[m], 2)]
)
def test_a_standard_given_twice_or_measured_twice(method, a, b):
    function, measure = bench(method)
    standards = measure()
    for twin in (standards[b], measure()[b]):
        message = said(function, **standards | {a: twin})
        assert all(word in message for word in ("repeated", a, b))


def test_one_standard_measured_three_times():
    vna = Analyzer(4, noise=1e-3)
    assert "repeated" in said(calibrate_one_port, **vna.one_port((0, 0, 0)))


def test_the_thru_is_no_load():
    standards = Analyzer(4).one_path()
    thru = standards.pop("thru")
    assert "seems to be the thru" in said(calibrate_one_port, **standards | {"load": thru})


def test_a_load_is_no_thru_even_beside_one_port_files():
    vna = Analyzer(4, noise=1e-5)
    standards = {name: vna.sweep(raw.s[:, :1, :1]) for name, raw in vna.one_port().items()}
    assert "no thru" in said(calibrate_one_path, **standards, thru=vna.read_load(0))
    assert "holds S21" in said(calibrate_one_path, **standards, thru=standards["load"])


def test_names_give_away_a_swap_that_a_narrow_sweep_hides():
    standards = Analyzer(4, np.linspace(2.4e9, 2.5e9, 11)).one_port((1, -1, 0))
    assert not calibrate_one_port(**standards).doubts
    standards["short"] = replace(standards["short"], name="cal_OPEN")
    standards["open"] = replace(standards["open"], name="cal_SHORT")
    assert "short (cal_OPEN) and open (cal_SHORT)" in said(calibrate_one_port, **standards)


@pytest.mark.parametrize("role", ["short", "load", "thru"])
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda raw: to_network(raw.s[:-1], raw.f[:-1]), r": {0} has 100 points"),
        (lambda raw: replace(raw, f=raw.f * 1.01), r"point 1 of {0} is at 20,200,000 Hz"),
        (lambda raw: replace(raw, f=raw.f / 1e6), r"point 1 of {0} is at 20 Hz"),
        (lambda raw: replace(raw, z0=raw.z0 * 1.5), r"impedance of {0} is 75 Ω"),
        (lambda raw: replace(raw, z0=raw.z0 + 1j), r"{0} does not have one real"),
        (lambda raw: raw.s, r"{0} must be the path"),
        (lambda raw: to_network(np.eye(3), raw.f), r"{0} has 3 ports"),
    ],
)
def test_the_sweep_that_differs_is_the_one_named(role, change, cause):
    standards = Analyzer(4).one_path()
    with pytest.raises(InputError, match=cause.format(role)):
        calibrate_one_path(**standards | {role: change(standards[role])})


def test_the_device_must_have_the_same_sweep_but_may_be_rounded():
    vna = Analyzer(4, np.linspace(1e9, 2e9, 31))
    calibration, raw = calibrate_one_port(**vna.one_port()), vna.read_load(0.5)
    rounded = replace(raw, f=np.array([float(f"{f:g}") for f in raw.f]))
    assert calibration.correct(rounded).s == pytest.approx(0.5)
    with pytest.raises(InputError, match=r"the device has 30 points.*the calibration has 31"):
        calibration.correct(to_network(raw.s[1:], raw.f[1:]))
    narrow = Analyzer(4, 1e9 + 100 * np.arange(11))
    with pytest.raises(InputError, match="sweeps differ"):
        calibrate_one_port(**narrow.one_port()).correct(
            replace(narrow.read_load(0), f=narrow.f + 100)
        )


def test_one_file_for_both_ways_round():
    vna = Analyzer(4)
    raw = replace(vna.both_ways(vna.device())[0], name="filter")
    with pytest.warns(InputWarning, match="only for a symmetric"):
        calibrate_one_path(**vna.one_path()).correct(raw, raw)


def test_offsets_that_bring_two_standards_together():
    kit, vna = CalibrationKit(open_delay=85e-12), Analyzer(4, delay=0)
    with pytest.warns(InputWarning, match=r"short and open are nearly the same.*2\.6\d+ GHz to 3"):
        calibrate_one_port(**vna.one_port(kit.reflections(vna.f)), kit=kit)


@pytest.mark.parametrize(
    ("degrees", "cause"),
    [
        (30, r"within 20° of 0° .* at 4 of 21 frequencies \(2.000 GHz to 2.600 GHz\)"),
        (115, r"within 20° of 180° .* \(5.600 GHz to 6.000 GHz\)"),
    ],
)
def test_a_line_near_0_or_180_degrees_in_part_of_the_band(degrees, cause):
    vna = Analyzer(4, BAND, noise=1e-4)
    with pytest.warns(InputWarning, match=cause) as caught:
        calibration = calibrate_trl(**vna.trl(vna.line(degrees)))
    assert [warning.filename for warning in caught] == [__file__]
    device = vna.device()
    assert abs(calibration.correct(vna.read(device)).s - device)[6:15].max() < 0.01


@pytest.mark.parametrize(("degrees", "cause"), [(0.5, "0° longer"), (180, "is 180° from")])
def test_a_line_at_0_or_180_degrees(degrees, cause):
    vna = Analyzer(4, np.linspace(4e9, 4.02e9, 5), noise=1e-4)
    with pytest.raises(InputError, match=cause):
        calibrate_trl(**vna.trl(np.exp(-1j * np.radians(degrees) * vna.f / vna.f.mean())))


def test_doubtful_reflects():
    vna = Analyzer(4, BAND)
    line, offset = vna.line(90), -vna.line(100)
    assert "seems to be a load" in said(calibrate_trl, **vna.trl(line, 0.02))
    assert "wrong sign" in said(calibrate_trl, **vna.trl(line, offset))
    found = calibrate_trl(**vna.trl(line, offset), reflect_near=-vna.line(80))
    assert found.reflect == pytest.approx(offset)
    standards = vna.trl(line, 1)
    standards["reflect"] = replace(standards["reflect"], name="Open")
    assert "reflect_near=1" in said(calibrate_trl, **standards)
    assert "reflect_near must" in said(calibrate_trl, **standards, reflect_near=0)


def test_wrong_switch_terms():
    vna = Analyzer(4, BAND, mismatch=0.5, switch=0.6, noise=1e-4)
    standards = vna.trl(vna.line(90))
    terms = standards.pop("switch_terms")
    assert "swapped" in said(calibrate_trl, **standards, switch_terms=terms[::-1])
    assert "missing switch terms" in said(calibrate_trl, **standards)
    assert "a pair" in said(calibrate_trl, **standards, switch_terms=terms[0])
    assert "two ports" in said(calibrate_trl, **standards, switch_terms=[standards["thru"]] * 2)


def test_trl_needs_all_four_traces():
    vna = Analyzer(4, BAND)
    standards, half = vna.trl(vna.line(90)), vna.read(two_port(0, 1, 1, 0), one_path=True)
    assert "use the one-path" in said(calibrate_trl, **standards | {"thru": half})
    with pytest.raises(InputError, match="S12 and S22 of the device"):
        calibrate_trl(**standards).correct(half)


@pytest.mark.slow
def test_no_simulated_bench_is_silently_wrong_or_wrongly_doubted():
    assert [row for row in rows(20) if any(row[2:])] == []
