import re
from pathlib import Path

import pytest

from rfcourse import InputError
from rfcourse.homework import start
from rfcourse.homework._library import load_set, public_source
from rfcourse.homework._lint import STUDENTS, lint, lint_makeup
from rfcourse.homework._pins import write_pins

GUIDE = Path(__file__).resolve().parents[2] / "docs" / "writing-problems.md"
EXAMPLES = re.findall(r"```python\n(.*?)```", GUIDE.read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture
def written(tmp_path):
    def write(source):
        (tmp_path / "mine.py").write_text(source, encoding="utf-8")
        return load_set(tmp_path / "mine.py")

    return write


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


@pytest.mark.parametrize(
    ("old", "new"), [("12e9", "13e9"), ("f=f", "f=2 * f"), ('cable")', 'cable", version=2)')]
)
def test_pins_notice_moved_numbers(written, old, new):
    write_pins(found := written(EXAMPLES[0]))
    assert lint(found, STUDENTS[:5]) == []
    assert "pin" in lint(written(EXAMPLES[0].replace(old, new)), STUDENTS[:5])[0]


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
