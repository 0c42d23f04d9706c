import dataclasses
import re
from pathlib import Path

import pytest

from rfcourse import InputError
from rfcourse.homework import load_set, public_source, start
from rfcourse.homework._lint import STUDENTS, lint, lint_makeup, lint_problem
from rfcourse.homework._pins import lint_pins, write_pins
from rfcourse.homework._practice import worked_example

GUIDE = Path(__file__).resolve().parents[2] / "docs" / "writing-problems.md"
EXAMPLES = re.findall(r"```python\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture
def written(tmp_path):
    def write(source):
        (tmp_path / "mine.py").write_text(source, encoding="utf-8")
        return load_set(tmp_path / "mine.py")

    return write


@pytest.mark.slow
def test_samples_of_every_type_are_sound(samples):
    assert lint(load_set(samples), STUDENTS[:20]) == lint_makeup(load_set(samples)) == []


def test_the_guides_problems_are_sound(written):
    found = written("\n".join(code for code in EXAMPLES if "@problem" in code))
    assert len(found.current) == 2 and lint(found) == []
    assert len(lint_makeup(found)) == 3


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("<<in_air:mm>>", "<<in_vacuum>>", "names no variable"),
        ("<<in_air:mm>>", "<<in_air / 2>>", "unfilled field"),
        ('r"In air, ', '"In \\f" r"', "control character"),
        ("c/f = <<in_air:mm>>$", "c/f", "unmatched $"),
        ('Real("mm")', 'Real("mm", rel=1e-5)', "rounded as asked"),
        ("in_air / 4)", "length)", "lands on the answer"),
        ('q.slip("free-space-wavelength", in_air / 4)', "", "two slips"),
        ("q.hint(", "str(", "no hint"),
        ("step=1e7", "step=4e9", "distinct numbers"),
        ("299_792_458", "1 / 0", "ZeroDivisionError at line"),
        ("299_792_458", "np.random.default_rng().uniform(1e8, 3e8)", "one run to the next"),
    ],
)
def test_finds_an_authors_fault(written, old, new, fault):
    assert old in EXAMPLES[0]
    assert fault in "\n".join(lint(written(EXAMPLES[0].replace(old, new)), STUDENTS[:30]))


LAZY = """
import math
from rfcourse.homework.authoring import *

@problem("p", "P")
def p(q):
    x, y = q.between("x", 1, 99, step=0.1), q.between("y", 1, 99, step=0.1)
    q.give(x=x)
    q.prompt("Take <<x>>.")
    {}
    q.hint("Think.")
    q.step("So.")
"""
NUMBER = "q.answer(Real(), a := {}); q.slip('sign', -a); q.slip('ten', 10 * a, 'Ten.')".format
DESIGN = "q.answer(Design(lambda d: ({}, ''), form=Real()), 2 * x); q.slip('sign', -x)".format


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        (NUMBER("2 * x"), None),
        (NUMBER("1 + x / 2000"), "the one answer"),
        (NUMBER("1 + x / 1200"), "the one answer"),
        (NUMBER("x"), "the given x is itself the answer for 200"),
        (NUMBER("2 * x") + "; q.give(y=y); q.figure(lambda: b'', '')", "p.given holds y"),
        (NUMBER("2 * y") + "; q.figure(lambda: b'', '')", None),
        (DESIGN("abs(d / x - 2) < 0.02"), None),
        (DESIGN("d > 1.5 * x"), "passes for 200 of 200"),
        (DESIGN("abs(d / x - 2) < 0.02 or d == 0"), "the one answer 0 passes"),
        (DESIGN("abs(d / x - 2) < 0.02 or d < -1e9"), "the absurd answer"),
        (NUMBER("2 * x") + "; q.slips(lambda sign=False: -x if sign else x)", "making no slip"),
        (NUMBER("2 * x") + "; q.slips(lambda reciprocal=False: 2 * x)", "changes nothing"),
        (NUMBER("2 * x") + "; q.slips(lambda odd=False: 2 * x)", "'odd' needs a reply"),
        (NUMBER("2 * x") + "; q.follows(lambda later: later)", "must name earlier parts"),
        (
            f"q.answer(Real(), 3 * x, part='b'); {NUMBER('2 * x')}; q.follows(lambda b: b)",
            "q.follows, given the right earlier parts",
        ),
    ],
)
def test_plays_the_lazy_student_in_a_whole_class_however_short_the_roster(written, body, fault):
    faults = "\n".join(lint(written(LAZY.format(body)), STUDENTS[:3]))
    assert fault in faults if fault else not faults


@pytest.mark.slow
@pytest.mark.parametrize(
    "problem",
    [
        "multiconductor/last-to-arrive",
        "sliding-short/ruler-and-compass",
        "coupled-lines/power-tap",
        "six-port/place-q-points",
    ],
)
def test_the_lazy_student_beats_first_versions_but_gets_no_help_from_the_solution(problem):
    name, id = problem.split("/")
    assert "the one answer" in "".join(lint_problem(load_set(name).find(id, 1), STUDENTS[:3]))
    for student in STUDENTS[:10]:
        p = start("hw", student=student, assignment="hw", problems=[f"{problem}@1"])[id]
        if shown := worked_example(p._variant):
            result = p.check(**{name: part.data for name, part in shown.parts.items()})
            assert "correct" not in result.parts.values()
        else:
            assert "give this answer away" in p.solution()


PINNED = """
from rfcourse.homework.authoring import *

@problem("p", "P", points=2)
def p(q):
    x = q.between("x", 1, 99, step=0.1)
    q.give(x=x)
    q.prompt("Take <<x>>.")
    q.answer(Real("pF", rel=0.01), 1e-13 * x, part="a", weight=1)
    q.answer(Angle(period=180), 3 * x if x < 80 else x, part="b")
    q.follows(lambda a: 3e13 * a)
    q.answer({"m": Matrix(2, Gamma(tol=0.02))}, {"m": [x, 0j]}, part="c")
    q.answer(Design(lambda d: (abs(d / x - 1) < 0.02, ""), form=Real()), x, part="d")
    q.answer(Choice({"yes": "No.", "no": "Yes."}), "yes", part="e")
    q.answer(Function([1, 2]), lambda k: k**2, part="f")
"""


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("1, 99", "1, 98", "other numbers"),
        ("x=x", "x=2 * x", "other numbers"),
        ("points=2", "points=2, version=2", "pinned but gone"),
        ("points=2", "points=3", "other points"),
        ("weight=1", "weight=2", "weights"),
        ("rel=0.01", "rel=0.011", "tolerances"),
        ("tol=0.02", "tol=0.03", "tolerances"),
        ("period=180", "period=360", "tolerances"),
        ('"pF"', '"nF"', "tolerances"),
        ("1e-13 * x", "1.001e-13 * x", "other answers"),
        ("else x", "else -x", "other answers"),
        ("0j]", "0.01j]", "other answers"),
        ("< 0.02", "< 0.021", "other answers"),
        ('), "yes"', '), "no"', "other answers"),
        ("k**2", "2**k", "other answers"),
        ("3e13", "4e13", "other follow-through"),
        ("Take", "Consider", None),
        ("No.", "Not so.", None),
        ("1e-13 * x", "1e-13 * x * (1 + 1e-12)", None),
        ("0j]", "1e-15j]", None),
        ("    q.follows", "    q.slip('sign', 3 * x, redraw=False)\n    q.follows", None),
    ],
)
def test_pins_notice_what_moves_a_mark_and_nothing_else(written, old, new, fault):
    assert old in PINNED
    write_pins(written(PINNED))
    faults = "\n".join(lint_pins(written(PINNED.replace(old, new))))
    assert fault in faults if fault else not faults


def test_only_a_set_of_the_course_needs_a_pin_for_every_problem(written):
    write_pins(written(PINNED))
    grown = written(PINNED + "more = problem('more', 'More')(p.build)")
    assert lint_pins(grown) == []
    [fault] = lint_pins(dataclasses.replace(grown, name="ours"))
    assert "ours/more@1 is not pinned" in fault


PRESET = """
from rfcourse.explore.authoring import Explorer, Real as Slider, Scene, smith_chart
from rfcourse.homework.authoring import *

class Line(Explorer):
    r = Slider(50, 1, 1000, "R")
    turns = Slider(1, 1, 9, "Turns")
    presets = {"double": dict(turns=2), "triple": dict(turns=3)}

    @property
    def seen(self):
        return self.r * self.turns

    @seen.setter
    def seen(self, value):
        self.turns = value / self.r

    def build(self):
        return Scene([smith_chart("chart", [])])

@problem("p", "P")
def p(q):
    r = q.between("r", 10, 300, step=0.1)
    q.prompt("Double <<r>>.")
    q.explorer(Line, r=r, seen=r)
    q.answer(Dragged(seen=Real()), 2 * r)
    q.hint("Twice.")
    q.step("Twice.")
"""


@pytest.mark.parametrize(
    ("old", "new", "faulted"),
    [
        ("seen=r", "seen=r", True),
        ("seen=r", "seen=r, controls=['preset']", True),
        ("seen=r", "seen=r, controls=['turns']", False),
        ("2 * r", "(2 if r < 40 else 4) * r", False),
    ],
)
def test_a_preset_on_offer_may_not_answer_for_much_of_the_class(written, old, new, faulted):
    faults = lint(written(PRESET.replace(old, new)), STUDENTS[:3])
    assert len(faults) == faulted
    assert all("preset 'double' passes for 200 of 200" in fault for fault in faults)


def test_pins_in_format_1_still_hold_the_draws(written):
    pins = written(PINNED).path.with_suffix(".pins.json")
    pins.write_bytes(Path(__file__).with_name("format_1.pins.json").read_bytes())
    assert lint_pins(written(PINNED)) == []
    assert "other numbers" in lint_pins(written(PINNED.replace("1, 99", "1, 98")))[0]
    pins.write_text("<<<<<<< HEAD", encoding="utf-8")
    assert "damaged" in lint_pins(written(PINNED))[0]


def test_a_private_problem_is_handed_out_without_its_solver(samples, tmp_path):
    source = samples.read_text(encoding="utf-8")
    (tmp_path / samples.name).write_text(public_source(source), encoding="utf-8")
    public, full = (start(path)["secret"] for path in (tmp_path / samples.name, samples))
    assert public.given == full.given and "off" in public.solution()
    assert [public.check(x).status for x in (5, "?", ...)] == ["recorded", "unread", "blank"]
    assert full.check(5).status == "wrong"
    with pytest.raises(InputError, match="END SOLUTION"):
        public_source(source.replace("### END SOLUTION", ""))


def test_a_fault_of_the_checker_is_its_own_outcome(written):
    source = EXAMPLES[0].replace("without its root", "<<missing>>")
    p = start(written(source).path)["quarter-wave"]
    result = p.check(299_792_458e3 / p.given.f / p.given.eps_r / 4)
    assert result.status == "error" and "does not count against you" in result.feedback
