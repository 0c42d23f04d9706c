"""What every set of the course must satisfy. Choose one with `-k smith_chart`."""

import pytest

from rfcourse.homework import sets
from rfcourse.homework._library import load_stock
from rfcourse.homework._lint import STUDENTS, lint_makeup, lint_problem
from rfcourse.homework._pins import lint_pins

pytestmark = pytest.mark.parametrize("name", sets(), ids=lambda name: name.replace("-", "_"))


@pytest.mark.slow
def test_every_problem_works_for_200_students(name):
    found = load_stock(name)
    faults = []
    for definition in found.versions:
        current = definition in found.current
        faults += lint_problem(definition, STUDENTS[: 200 if current else 10], lazy=current)
    assert not faults, "\n".join(faults)


def test_has_six_problems_of_several_kinds(name):
    faults = lint_makeup(load_stock(name))
    assert not faults, "\n".join(faults)


def test_numbers_are_pinned(name):
    faults = lint_pins(load_stock(name))
    assert not faults, "\n".join(faults)
