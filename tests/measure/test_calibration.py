import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given, strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from rfcourse import InputError, InputWarning
from rfcourse.files import load_powers
from rfcourse.measure import Reduction, SixPort, calibration_matrix, linear_rank

FOUR = [0, *-np.exp(2j * np.pi * np.arange(3) / 3)]
SHORTS = [0, 1, -1, 1j, -1j]
FIVE = [0, -1, 1, 1j, 0.5 * np.exp(-1j * np.pi / 3)]
SEVEN = [*FIVE, -1j, 0.5 * np.exp(0.75j * np.pi)]
KITS = [FOUR, SHORTS, FIVE, SEVEN, [0, -1, 1, 1j], [0.9, -0.8j, -0.5 + 0.5j, 0.2j], [*FOUR, 0, 0]]
GOLDEN = Path(__file__).with_name("calibration_v1.json")


def error(six_port, planted, noise=0.0):
    loads = planted.loads(20)
    return abs(six_port.measure(planted.read(loads, noise)) - loads)


def test_a_fit_from_the_design_finds_the_instrument_at_each_frequency():
    design = SixPort.from_q_points([2j, 2, -2])
    built = SixPort.from_q_points([[1.8j, 2.1 + 0.2j, -2], [0.3 + 2j, 1.7, -2.2]], q4=[9, 12j])
    powers = built.powers([FOUR])
    for start in (design, built):
        found = SixPort.calibrate(FOUR, powers, start=start)
        assert_allclose(found.q_points, built.q_points, atol=1e-7)
    assert SixPort.calibrate(FOUR, powers[1], start=design).q4 == pytest.approx(12j)
    for start in (built, design.matrix):
        with pytest.raises(InputError, match="start must be a SixPort"):
            SixPort.calibrate(FOUR, powers[0], start=start)


def test_a_start_in_the_wrong_valley_brings_a_warning():
    built = SixPort.from_q_points([2j, 2, -2], q4=10)
    inside_out = SixPort(built.j.conj(), built.i.conj())
    kit = [0.5, -1, 1, 1j, -1j]
    with pytest.warns(InputWarning, match="miss the best six-port"):
        SixPort.calibrate(kit, built.powers(kit), noise=0.001, start=inside_out)


def test_worked_four_standards(worked):
    case = worked("cal4.four_standards")
    found = SixPort.calibrate(case.z(case.standards), case.P)
    assert found.i / found.j == case.near(case.z(case.expected["A"]))
    assert found.j**2 == case.near(case.expected["B"])
    assert found.measure(case.P_dut) == case.near(case.z(case.expected["gamma"]))


def test_worked_linear_calibration(worked):
    case = worked("cal_linear.five")
    standards = case.z(case.standards)
    assert linear_rank(standards) == case.expected["rank"]
    assert calibration_matrix(standards, case.P) == case.near(case.expected["C"])
    assert SixPort.calibrate(standards, case.P).matrix == case.near(case.expected["C"])


def test_a_match_and_shorts_defeat_only_the_linear_method(worked):
    case, five = worked("cal_linear.concyclic"), worked("cal_linear.five")
    standards = case.z(case.standards)
    assert linear_rank(standards) == linear_rank([0, 1, -1, 0.5, 1j]) == case.expected["rank"]
    with pytest.raises(InputError, match="rank 14"):
        calibration_matrix(standards, case.P)
    assert SixPort.calibrate(standards, case.P).matrix == five.near(five.expected["C"])


@pytest.mark.parametrize("kit", KITS)
def test_planted_instruments_are_recovered(plant, kit):
    for planted in map(plant, range(8)):
        assert error(SixPort.calibrate(kit, planted.read(kit)), planted).max() < 1e-9


@pytest.mark.parametrize(("kit", "by_detector"), [(FIVE, False), (SEVEN, False), (SEVEN, True)])
def test_linear_methods_recover_planted_instruments(plant, kit, by_detector):
    for planted in map(plant, range(8)):
        matrix = calibration_matrix(kit, planted.read(kit), by_detector=by_detector)
        assert error(SixPort.from_matrix(matrix), planted).max() < 1e-9
    with pytest.raises(InputError, match="seven standards"):
        calibration_matrix(FIVE, planted.read(FIVE), by_detector=True)


@given(st.integers(0, 10**6))
def test_any_instrument_and_any_four_standards(plant, seed):
    planted = plant(seed)
    truth, kit = SixPort(planted.scatter(4), planted.scatter(4)), planted.loads(4)
    assume(abs(np.linalg.det([np.ones(4), abs(kit) ** 2, kit.real, kit.imag])) > 0.01)
    found = SixPort.calibrate(kit, truth.powers(kit))
    assert_allclose(found.matrix, truth.matrix / truth.matrix[1, 0], rtol=1e-7, atol=1e-7)


@pytest.mark.parametrize("kit", [FOUR, SHORTS, FIVE])
@pytest.mark.parametrize(
    ("q", "q4"),
    [
        (1.5 * np.exp(2j * np.pi * np.arange(3) / 3), np.inf),
        (0.5 * np.exp(2j * np.pi * np.arange(3) / 3), np.inf),
        ([0, 1.5, 1.5j], np.inf),
        ([0, 1.5, 1.5j], -4 + 1j),
        ([2, 2j, -1.5 - 1j], 0),
    ],
)
def test_exact_layouts_and_nulled_detectors(kit, q, q4):
    truth = SixPort.from_q_points(q, q4=q4)
    found = SixPort.calibrate(kit, truth.powers(kit))
    assert found.measure(truth.powers(0.3 + 0.4j)) == pytest.approx(0.3 + 0.4j, abs=1e-9)


def test_with_noise_the_full_fit_beats_the_linear_methods(plant):
    errors = []
    for planted in map(plant, range(25)):
        powers = planted.read(SEVEN, 0.001)
        fits = [SixPort.calibrate(SEVEN, powers, noise=0.001)]
        for alone in (False, True):
            fits.append(SixPort.from_matrix(calibration_matrix(SEVEN, powers, by_detector=alone)))
        errors.append([error(fit, planted) for fit in fits])
    full, joint, by_detector = np.median(errors, axis=(0, 2))
    assert full < joint < by_detector
    assert full < 0.001


def test_a_noise_floor_stops_a_null_from_ruling_the_fit():
    truth = SixPort.from_q_points([1.02, 1.5j, -1 - 1j])
    powers = truth.powers(SEVEN)
    powers[2, 0] += 0.002
    found = SixPort.calibrate(SEVEN, powers, noise=1e-4, floor=0.002)
    assert abs(found.q_points - truth.q_points).max() < 0.002


@pytest.mark.parametrize("noise", [0, 0.01])
@pytest.mark.parametrize(
    ("kit", "cause"),
    [
        ([0, 1, -1], "at least four"),
        ([0, 1, -1, -1], "Only 3"),
        ([1, -1, 1j, -1j, 0.6 + 0.8j], "one circle or line"),
        ([0, 1, -1, 0.5], "one circle or line"),
    ],
)
def test_standards_that_cannot_fix_the_constants(plant, kit, cause, noise):
    planted = plant(0)
    with pytest.raises(InputError, match=cause):
        SixPort.calibrate(kit, planted.read(kit, noise))
    with pytest.raises(InputError, match=cause):
        SixPort.calibrate_unknown_loads(planted.read(planted.three_radii()), kit, planted.read(kit))


def test_two_instruments_with_the_same_readings_are_refused():
    twins = SixPort.from_q_points([1.5j, 1.5j, 1.5j], q4=8)
    with pytest.raises(InputError, match="More than one six-port"):
        SixPort.calibrate(FOUR, twins.powers(FOUR))


def test_bad_readings_are_reported(plant):
    powers = plant(1).read(SEVEN)
    with pytest.warns(InputWarning, match="belongs to its standard"):
        SixPort.calibrate(SEVEN, powers[[0, 2, 1, 3, 4, 5, 6]])
    for bad, cause in [
        (10 * np.log10(powers), "dBm"),
        (powers * [1, 1, 0, 1], "Detector 5"),
        (powers[:6], "row .* per standard"),
    ]:
        with pytest.raises(InputError, match=cause):
            SixPort.calibrate(SEVEN, bad)
    crowded = [0, 0.02, 0.02j, -0.02, -0.02j]
    with pytest.warns(InputWarning, match="barely fix|Two different"):
        SixPort.calibrate(crowded, plant(1).read(crowded, 1e-4))


def test_a_band_names_the_frequency_where_the_shorts_coincide(plant):
    planted, f = plant(0), np.array([1e9, 1.2e9, 1.5e9])
    kit = np.insert(-np.exp(-2j * np.pi * np.outer(f / 3e9, range(3))), 0, 0, axis=1)
    powers = np.array([planted.read(row) for row in kit])
    with pytest.raises(InputError, match=r"At 1\.5 GHz: Only 3"):
        SixPort.calibrate(kit, powers, f=f)
    band = SixPort.calibrate(kit[:2], powers[:2], f=f[:2])
    assert band[1].f == 1.2e9
    assert error(band[1], planted).max() < 1e-9


@pytest.mark.parametrize("refine", [False, True])
def test_worked_reduction(worked, refine):
    case = worked("reduce.sol")
    found = Reduction.fit(case.P_unknown, refine=refine).mirrored()
    for name in ("zeta", "rho", "w1"):
        assert getattr(found, name) == case.near(case.expected[name])
    assert found.w2 == case.near(case.z(case.expected["w2"]))
    p3, p4, p5, _ = case.P_dut
    w = found.w(case.P_dut)
    assert (abs(w) ** 2, found.zeta * abs(w - found.w1) ** 2) == pytest.approx((p3 / p4, p5 / p4))


def test_the_last_standard_picks_the_mirror(worked):
    case = worked("reduce.sol")
    for rough, answer in [(1j, "gamma"), (0.3 + 0.6j, "gamma"), (-1j, "gamma_wrong_mirror")]:
        found = SixPort.calibrate_unknown_loads(case.P_unknown, [-1, 1, 0, rough], case.P_standards)
        assert found.measure(case.P_dut) == case.near(case.z(case.expected[answer]))
    with pytest.raises(InputError, match="mirror image"):
        SixPort.calibrate_unknown_loads(case.P_unknown, [-1, 1, 0, 0.5 + 0.01j], case.P_standards)


@pytest.mark.parametrize("kit", [[-1, 1, 0, 1j], FOUR[::-1], [1, 1j, -1, -1j, 0]])
def test_unknown_loads_recover_planted_instruments(plant, kit):
    for planted in map(plant, range(6)):
        rough = [*kit[:-1], kit[-1] + 0.15]
        loads = planted.read(planted.three_radii())
        found = SixPort.calibrate_unknown_loads(loads, rough, planted.read(kit))
        assert error(found, planted).max() < 1e-9


@pytest.mark.filterwarnings("ignore:The readings scatter by about")
def test_the_reduction_survives_noise_that_breaks_its_closed_form(plant):
    errors, broken, kit = [], 0, [-1, 1, 0, 1j]
    for planted in map(plant, range(15)):
        loads = planted.read(planted.three_radii(), 0.01)
        try:
            Reduction.fit(loads, refine=False)
        except InputError:
            broken += 1
            assert Reduction.fit(loads, start=Reduction(1, 1, 1, 0.5 + 0.87j)).w2.imag > 0
        found = SixPort.calibrate_unknown_loads(loads, kit, planted.read(kit, 0.01))
        errors.append(error(found, planted))
    assert broken >= 5
    assert np.median(errors) < 0.025
    assert np.max(errors) < 0.2


@pytest.mark.parametrize(
    ("radii", "noise", "cause"),
    [
        ([0.9] * 12, 0, "rank 5"),
        ([0.9, 0.5] * 6, 0, "rank 8"),
        ([0.9] * 12, 0.001, "sliding short"),
        ([0.9, 0.6, 0.3, 0.1] * 2, 0, "nine"),
    ],
)
def test_too_few_kinds_of_unknown_load(plant, radii, noise, cause):
    for planted in map(plant, range(4)):
        loads = planted.read(radii * np.exp(0.53j * np.arange(len(radii))), noise)
        with pytest.raises(InputError, match=cause):
            SixPort.calibrate_unknown_loads(loads, FOUR, planted.read(FOUR, noise))
        with pytest.raises(InputError, match=cause):
            Reduction.fit(loads)


@pytest.mark.parametrize(
    ("unit", "convert"), [("mW", lambda p: p * 1e3), ("dBm", lambda p: 10 * np.log10(p) + 30)]
)
def test_calibrating_from_a_table(plant, tmp_path, unit, convert):
    planted = plant(3)
    table = np.column_stack([convert(planted.read(SHORTS)), np.real(SHORTS), np.imag(SHORTS)])
    header = ",".join([*(f"P{k} ({unit})" for k in range(3, 7)), "re", "im"])
    np.savetxt(tmp_path / "kit.csv", table, delimiter=",", header=header, comments="")
    read = load_powers(tmp_path / "kit.csv")
    assert error(SixPort.calibrate(read.standards, read.powers[read.known]), planted).max() < 1e-9


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_version_1_file_still_loads(tmp_path, encoding):
    file = tmp_path / "copy.json"
    file.write_text(GOLDEN.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    band = SixPort.load(file)
    assert band.f.tolist() == [2e9, 3e9]
    assert_allclose(band.q_points, [[2j, 2, -2], [1.5j, 1.5, -1.5]])
    assert band.q4.tolist() == [np.inf, 4]


def test_saving_is_exact_and_never_replaces_other_work(plant, tmp_path):
    six_port, file = SixPort.calibrate(FOUR, plant(0).read(FOUR)), tmp_path / "mine.json"
    six_port.save(file)
    six_port.save(str(file))
    with pytest.raises(InputError, match="overwrite=True"):
        SixPort.load(GOLDEN).save(file)
    assert_array_equal(SixPort.load(file).matrix, six_port.matrix)
    SixPort.load(GOLDEN).save(file, overwrite=True)
    assert json.loads(file.read_bytes()) == json.loads(GOLDEN.read_bytes())
    with pytest.raises(InputError, match="Cannot write"):
        six_port.save(tmp_path / "absent" / "mine.json")
    with pytest.raises(InputError, match="Cannot write"):
        six_port.save(tmp_path, overwrite=True)


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def fill_up(descriptor):
        raise OSError(28, "No space left on device")

    file = tmp_path / "mine.json"
    file.write_bytes(GOLDEN.read_bytes())
    monkeypatch.setattr("os.fsync", fill_up)
    with pytest.raises(InputError, match="No space left"):
        SixPort.from_q_points([2j, 2, -2]).save(file, overwrite=True)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [GOLDEN.read_bytes()]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "upgrade"),
        ({"format": "notebook"}, "not a six-port calibration"),
        ({"i": [[1, 0]]}, "damaged"),
        ({"j": None}, "damaged"),
        ({"f": [1e9]}, "damaged"),
    ],
)
def test_damaged_files_are_refused(tmp_path, change, cause):
    file = tmp_path / "bad.json"
    with pytest.raises(InputError, match="Cannot read"):
        SixPort.load(file)
    file.write_bytes(GOLDEN.read_bytes()[:-20])
    with pytest.raises(InputError, match="not JSON"):
        SixPort.load(file)
    file.write_text(json.dumps(json.loads(GOLDEN.read_bytes()) | change), encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        SixPort.load(file)
