import hashlib
import json
import math

import numpy as np
import pytest

from rfcourse import InputError
from rfcourse.geometry import Circle
from rfcourse.homework import ask, sets, start
from rfcourse.networks import Line, SeriesL, match_l_section, to_network


def reflection(p):
    return (p.given.z_load - 50) / (p.given.z_load + 50)


def load_problem(**options):
    p = start("reflection", **{"student": "s1024"} | options)["load-reflection"]
    return p, (p.given.z_load - p.given.z0) / (p.given.z_load + p.given.z0)


def test_numbers_come_from_sha256_of_the_folded_id():
    key = json.dumps(["", "reflection", "load-reflection", "r", "s1024", 0, 0]).encode()
    r = 10 + int(hashlib.sha256(key).hexdigest(), 16) % 191
    assert load_problem(student=" S1024 ")[0].given.z_load == complex(r, 95) == 169 + 95j
    assert "reflection" in sets()


def test_hub_login_replaces_only_practice(monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_USER", "S7")
    assert [start("reflection", student=s).student for s in ("practice", "s8")] == ["s7", "s8"]


def test_the_three_classic_replies():
    p = start("reflection", student="s1024")["along-the-line"]
    gamma = p.given.gamma_load
    turned = p.check(gamma_in=gamma * np.exp(4j * np.pi * p.given.wavelengths))
    assert (turned.mistake, "wrong direction" in turned.feedback) == ("wrong-way", True)
    assert p.check(return_loss_db=-10 * math.log10(abs(gamma))).parts["return_loss_db"] == "wrong"
    assert "squared" in p.check(return_loss_db=-10 * math.log10(abs(gamma))).feedback
    assert "0.2121 + j0.2121 = 0.3∠45.0°" in p.check(gamma_in="0,3∠45°").feedback


@pytest.mark.parametrize(
    "answer",
    [math.nan, True, np.True_, (0, 5), [1, 2], np.eye(2), {"a": 1}, len, "x" * 10**6, 10**400],
    ids=lambda answer: type(answer).__name__,
)
def test_nonsense_is_unread(answer):
    assert load_problem()[0].check(answer).status == "unread"


@pytest.mark.parametrize(
    "answer", [..., None, "", 1e308 + 1e308j, math.inf, -50, "\ud800", [[]], {}]
)
def test_no_answer_breaks_any_type(sheet, answer):
    for p in sheet:
        result = p.check(**dict.fromkeys(p.check().parts, answer))
        assert not {"error", "correct"} & set(result.parts.values()), (p.id, result.feedback)
        json.dumps(result.record, allow_nan=False, ensure_ascii=False).encode()


def test_numpy_values_pass_and_overwritten_givens_do_not():
    p, gamma = load_problem()
    assert p.check(np.complex64(gamma)) and p.check(np.array([gamma]))
    assert "tuple" in p.check(0, 5).feedback
    p.given.z_load = p.given.z0
    result = p.check(0)
    assert result.status == "wrong" and "0.61" not in result.feedback
    assert result.record["given"]["z_load"]["value"] == [169, 95]


def test_a_matrix_in_another_unit_is_named():
    p = next(iter(start("multiconductor", student="s1024")))
    (part,) = p._variant.parts.values()
    assert p.check(part.reference).mistake == "unit"


def test_units(sheet):
    p = sheet["length"]
    meters = 2.5e7 / p.given.f
    assert p.check(meters * 1000) and p.check(f"{meters * 100} cm")
    assert p.check(meters).mistake == "unit"
    assert "close" in p.check(meters * 1020).feedback
    assert p.check(meters * 1000 + 1j).status == "unread"


def test_parts_earn_their_own_credit(sheet):
    p = sheet["parts"]
    gamma = reflection(p)
    assert p.check(angle=np.angle(gamma, deg=True) + 720).credit == 0.25
    result = p.check(loss=-20 * np.log10(abs(gamma)), why="It is passive.")
    assert (result.credit, result.status) == (0.75, "recorded")
    assert p.check(angel=3).status == "unread"


def test_collections(sheet):
    p = sheet["shapes"]
    g, z = reflection(p), p.given.z_load
    assert p.check([[g, "0"], ["0,5", -g]], Circle(g, 0.5), {-z, z})
    assert "3 of 4" in p.check(s=[[g, 1], [0.5, -g]]).feedback
    assert p.check(s=[g, 0, 0.5, -g]).parts["s"] == "unread"
    assert p.check(roots=[z, z]).parts["roots"] == "wrong"
    assert "not complete" in p.check(roots=-z).feedback
    assert p.check(circle=Circle.line(0, 1)).parts["circle"] == "unread"


def test_choice(sheet):
    p = sheet["choice"]
    right, wrong = ("inductive", "capacitive")[:: 1 if p.given.z_load.imag > 0 else -1]
    assert p.check(f" {right.upper()}.") and p.check(wrong).mistake == wrong
    assert p.check("resistive").status == "unread"


def test_function(sheet):
    p = sheet["function"]
    assert p.check(lambda z, z0: (z - z0) / (z + z0))
    assert p.check(lambda z, z0: ...).status == "blank"
    failing = p.check(lambda z, z0: (1 - z0 / z) / (1 + z0 / z))
    assert "Given 0, 75, it raised ZeroDivisionError" in failing.feedback


def test_any_design_that_works_passes(sheet):
    p = sheet["match"]
    chains = match_l_section(p.given.z_load, 1e9)
    assert len(chains) > 1 and all(p.check(c) and p.check(list(c)) for c in chains)
    assert p.check([Line(0.3, f0=1e9)] * 2).mistake == "lines-only"
    assert "It gives |Γ| = 0." in p.check([SeriesL(1e-9)]).feedback
    assert p.check([1, 2]).status == "unread"
    p = sheet["form"]
    assert p.check(z1=p.given.z_load.real, length="1 m")


def test_drag(sheet):
    p = sheet["drag"]
    e = p.explorer()
    untouched = p.check(e)
    assert untouched.status == "blank" and untouched.record["answers"]["answer"]["blank"]
    e.load = p.given.z_load.conjugate()
    assert p.check(e) and p.check(e.load) and p.check(p.explorer()).status == "blank"


def test_bench_repeats_and_hides_its_truth(sheet, samples, tmp_path):
    p = sheet["bench"]
    reading = p.bench.read()
    assert reading == start(samples, student="s1024")["bench"].bench.read() != p.bench.read()
    shown = f"{p!r} {p} {p.given} {p.bench!r} {p.bench.read!r} {p.check(...).record['given']}"
    assert f"{reading:.4f}"[:4] not in shown
    network = to_network(f=p.bench.f, s=np.full((5, 1, 1), reading))
    network.write_touchstone(str(tmp_path / "load"))
    assert p.check(network) and p.check(tmp_path / "load.s1p")
    assert p.check(network[:3]).status == "wrong"
    assert p.check(tmp_path / "absent.s1p").status == "unread"


def test_hints_progress_and_fresh_numbers():
    sheet = start("reflection", student="s1024", problems=["load-reflection", "along-the-line"])
    p = sheet["load-reflection"]
    assert "again" in p.hint() and p.hint().startswith("Hint 2 of 2")
    first, second = p.another(), p.another()
    assert (first.attempt, second.attempt) == (1, 2) and p.given != first.given != second.given
    assert "0 of 2" in sheet.progress()
    p.check(reflection(p))
    assert "1 of 2" in sheet.progress()


def test_an_assignment_keeps_its_answers():
    practice, _ = load_problem()
    assert "0.6157 + j0.1667" in practice.solution()
    p, gamma = load_problem(assignment="hw1")
    assert p.given != practice.given
    assert "other numbers" in p.solution() and f"{abs(gamma):.4g}" not in p.solution()
    p, gamma = load_problem(assignment="hw1", feedback="verdict")
    result = p.check(-gamma)
    assert (result.status, result.mistake) == ("wrong", None) and "admit" not in result.feedback
    assert "off" in p.hint() and "off" in p.solution()
    p, gamma = load_problem(assignment="hw1", feedback="receipt")
    assert {(r.status, r.credit) for r in map(p.check, (gamma, -gamma))} == {("recorded", 0)}


def test_an_assignment_withholds_answers_that_all_students_share(samples):
    sheet = start(samples, student="s1024", assignment="hw1")
    assert "give this answer away" in sheet["function"].solution()
    worked = sheet["parts"].solution()
    assert "Answer for loss" in worked and "passive" not in worked


def test_chosen_problems_and_old_versions(samples):
    sheet = start("Week 1", problems={f"{samples}/length@1": 3, "reflection/load-reflection": 2})
    assert [p.points for p in sheet] == [3, 2]
    assert sheet["length"].check(7.5e10 / sheet["length"].given.f).record["version"] == 1
    assert sheet["length"].check(7.5e10 / sheet["length"].given.f)
    with pytest.raises(InputError, match="The sets are"):
        start("reflexion")


def test_raises_only_for_nbgrader(monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    p, gamma = load_problem(feedback="receipt")
    p.check(gamma)
    for answer in (-gamma, ..., "?"):
        with pytest.raises(AssertionError):
            p.check(answer)


def test_quick_questions(capsys):
    question = ask("Which?", {"An *open*": "Because.", "$x<1$": "Think again."}, answer="a")
    assert capsys.readouterr().out == "Predict. Which?\n- A. An *open*\n- B. x<1\n"
    assert question.respond("An *open*") == "✓ Yes. Because."
    assert question.respond("$x<1$") == "✗ Not quite. Think again."
    question = ask("How long?", {0.01: "Half."}, answer=0.02, unit="mm", reply="Good.")
    assert "Good." in question.respond("2 cm") and "Half." in question.respond("10")
    assert "could not read" in question.respond("<b>")
    with pytest.raises(InputError, match="option's text or letter"):
        ask("Which?", {"x": "", "y": ""}, answer="z")
