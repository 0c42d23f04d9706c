"""Set 21: the physics by other routes, and what a student is told about a wrong answer."""

import numpy as np
import pytest
import skrf
from pytest import approx
from skrf.media import DistributedCircuit

from rfcourse import InputError
from rfcourse._topics._21_real_lines.cable import Cable, Section, one_port
from rfcourse.homework import start
from rfcourse.homework._draft import draw
from rfcourse.homework._judge import judge, store
from rfcourse.homework._library import load_stock
from rfcourse.homework._lint import STUDENTS
from rfcourse.measure import step_response

C0 = 299_792_458


def variants(id, count=12):
    [definition] = [d for d in load_stock("real-lines").current if d.id == id]
    return [draw(definition, student, seed="") for student in STUDENTS[:count]]


def verdicts(variant, follow_through=False, **answers):
    stored = {name: store(variant.parts[name], raw) for name, raw in answers.items()}
    return judge(variant, stored, follow_through=follow_through)


def passes(variant, **answers):
    return all(verdicts(variant, **answers)[name].status == "correct" for name in answers)


def mistake(id, *answer, **parts):
    return start("real-lines")[id].check(*answer, **parts).mistake


def test_the_telephone_pair_is_scikit_rf_s():
    for v in variants("telephone-pair"):
        g = v.given
        band = skrf.Frequency.from_f([g["f"]], unit="Hz")
        line = DistributedCircuit(band, R=g["resistance"], L=g["inductance"], C=g["capacitance"])
        assert passes(v, z0=line.z0[0], loss=8686 * line.alpha[0])


def test_the_endless_ladder_is_the_limit_of_a_long_one():
    def long_ladder(series, shunt):
        series, z = series + 1e-9, 50
        for _ in range(3000):
            z = series + 1 / (shunt + 1 / z)
        return z

    [part] = variants("endless-ladder", 1)[0].parts.values()
    for probe in [(10, 0.01), (1, 1), (2 + 30j, 0.001 + 0.012j), (0.5 + 5j, 0.002j)]:
        assert part.reference(*probe) == approx(long_ladder(*probe))


def test_the_data_sheet_s_two_laws_pass_through_both_readings():
    for v in variants("data-sheet"):
        g, x = v.given, v.given["f"] / 1e9
        b, a = np.polyfit([0.1**0.5, 1], [g["loss_100_mhz"] / 0.1**0.5, g["loss_1_ghz"]], 1)
        assert passes(v, copper=a, loss_db=g["length"] * (a * x**0.5 + b * x))


def test_the_three_levels_are_those_of_a_sweep():
    f = np.arange(1, 1001) * 2e6
    for v in variants("three-levels"):
        cable = Cable(1.5, v.given["load"], (Section(0.5, 1.5, v.given["z_line"]),))
        step = step_response(one_port(f, cable.reflection(f)))
        first, second, third = np.interp([10e-9, 20e-9, 30e-9], step.time, step.gamma)
        assert passes(v, first=first, second=second, third=third)


def test_a_planned_sweep_that_passes_does_see_that_far_and_that_sharply():
    for v in variants("plan-a-sweep"):
        [part] = v.parts.values()
        f_max, points = part.reference["f_max"], part.reference["points"]
        f, speed = np.arange(1, points + 1) * f_max / points, v.given["velocity_factor"] * C0
        cable = Cable(0.98 * v.given["length"], 100, speed=speed)
        step = step_response(one_port(f, cable.reflection(f)))
        [end] = step.faults(v.given["velocity_factor"])
        assert end.distance == approx(cable.length, abs=0.05)
        assert step.resolution * speed / 2 <= v.given["resolution"]


@pytest.mark.slow
@pytest.mark.parametrize("sweep", [(400e6, 401), (250e6, 201), (600e6, 401)])
def test_the_buried_cable_yields_to_any_sensible_sweep(sweep):
    for student in STUDENTS[:60]:
        p = start("real-lines", student=student)["buried-cable"]
        step = step_response(p.bench.sweep(*sweep))
        splice, end = step.faults(p.given.velocity_factor)[:2]
        z, far = splice.impedance, end.size / (1 - splice.size**2)
        load = z * (1 + far) / (1 - far)
        assert passes(p._variant, distance=splice.distance, impedance=z, load=load)


@pytest.mark.parametrize("sweep", [(400, 401), (4e8, 1000), (4e8, 100.5), ([1e8, 2e8], 101)])
def test_the_bench_states_its_limits(sweep):
    with pytest.raises(InputError, match="from"):
        start("real-lines")["buried-cable"].bench.sweep(*sweep)


def test_a_wrong_first_level_is_followed_through():
    for v in variants("three-levels"):
        z, load = v.given["z_line"], v.given["load"]
        first, far = (50 - z) / (50 + z), (load - z) / (load + z)
        second = first + (1 - first**2) * far
        found = verdicts(v, True, first=first, second=second)
        assert found["first"].status != "correct"
        assert found["second"].status == "correct"
        assert not passes(v, second=second)


def test_slips_are_named():
    sheet = start("real-lines")
    g = sheet["telephone-pair"].given
    z0 = (g.inductance / g.capacitance) ** 0.5
    assert mistake("telephone-pair", z0=z0) == "lossless"
    assert mistake("telephone-pair", loss=8686 * g.resistance / (2 * z0)) == "low-loss"
    assert mistake("endless-ladder", lambda z, y: (z / y + 0j) ** 0.5) == "short-cell"
    g = sheet["data-sheet"].given
    assert mistake("data-sheet", loss_db=g.loss_1_ghz * g.f / 1e9 * g.length) == "all-linear"
    g = sheet["two-boards"].given
    assert mistake("two-boards", loss=-20 * np.log10(g.sizes[1]) / g.lengths[1]) == "one-board"
    g = sheet["three-levels"].given
    assert mistake("three-levels", second=(g.load - 50) / (g.load + 50)) == "settled"
    p = sheet["buried-cable"]
    splice, end = step_response(p.bench.sweep(4e8, 401)).faults(p.given.velocity_factor)[:2]
    assert mistake("buried-cable", distance=2 * splice.distance) == "one-way"
    assert mistake("buried-cable", load=end.impedance) == "masked"


def test_the_masked_reading_earns_no_follow_through_and_a_tilted_trace_is_named():
    for v in variants("buried-cable"):
        z, load = v.parts["impedance"].reference, v.parts["load"].reference
        first, far = (z - 50) / (z + 50), (load - z) / (load + z)
        second = first + (1 - first**2) * far
        masked = 50 * (1 + second) / (1 - second)
        for impedance in (masked, 60, 1.1 * z):
            found = verdicts(v, True, impedance=impedance, load=masked)
            assert found["load"].status == "wrong"
    z = start("real-lines")["buried-cable"]._variant.parts["impedance"].reference
    assert mistake("buried-cable", impedance=1.06 * z) == "tilted"


def test_a_top_frequency_in_hertz_is_named():
    assert mistake("plan-a-sweep", f_max=5e8, points=300) == "hertz"
