"""nbgrader and Gradescope give the marks that `rfcourse grade` gives, or call for a person."""

import csv
import json
import os
import shutil
import subprocess
import zipfile
from importlib.util import find_spec
from pathlib import Path

import nbformat
import pytest

from rfcourse.classroom import release
from rfcourse.classroom._gradescope import results
from tools.notebooks import RECORD, read
from tools.submissions import fill_in, nbgrader

PROBLEMS = """\
from rfcourse.homework.authoring import Design, Explain, Function, Real, problem


@problem("chain", "Two steps")
def chain(q):
    q.prompt("Give 10, and three times that.")
    q.answer(Real(), 10, part="first")
    q.answer(Real(), 30, part="second")
    q.follows(lambda first: 3 * first)


@problem("double", "A function")
def double(q):
    q.prompt("Double it.")
    q.answer(Function([1, 2]), lambda x: 2 * x)


@problem("faulty", "A checker that fails")
def faulty(q):
    q.prompt("Give anything.")
    q.answer(Design(lambda x: 1 / 0, form=Real()), 1)


@problem("why", "An explanation")
def why(q):
    q.prompt("Why?")
    q.answer(Explain(), "Because.")
"""
POINTS = {"chain": 2, "double": 4, "faulty": 8, "why": 16}
FOLLOWED = {"chain": {"first": "7", "second": "21"}}
NOISY = """\
import logging, os, subprocess, sys, warnings
{setup}
def noisy(x):
    logging.warning("root")
    logging.getLogger("mine").error("named")
    warnings.simplefilter("always")
    warnings.warn("warned")
    print("printed", file=sys.stderr)
    print("original", file=sys.__stderr__)
    os.write(2, b"descriptor")
    subprocess.run([sys.executable, "-c", "import sys; sys.stderr.write('child')"])
    return {factor} * x
"""


def set_homework(folder, follow_through):
    (folder / "own.py").write_text(PROBLEMS, encoding="utf-8")
    lines = ["format = 1", f"follow_through = {json.dumps(follow_through)}", "[problems]"]
    lines += [f'"own.py/{id}" = {points}' for id, points in POINTS.items()]
    (folder / "lab.toml").write_text("\n".join(lines), encoding="utf-8")
    release(str(folder / "lab.toml"), folder / "release", gradescope=True, nbgrader=True)
    return folder / "release"


@pytest.mark.slow
@pytest.mark.parametrize("follow_through", [False, True])
def test_gradescope_and_grade_agree(tmp_path, monkeypatch, grade, follow_through):
    released = set_homework(tmp_path, follow_through)
    monkeypatch.chdir(released / "students" / "lab")
    setup, names = read(Path("lab.ipynb")).cells[2].source, {"STUDENT": "s101"}
    assert ("follow_through" in setup) == follow_through
    exec(setup, names)
    sheet = names["sheet"]
    checks = [sheet["chain"].check(first=7), sheet["chain"].check(second=21)]
    assert checks[-1].credit == (0.5 if follow_through else 0)
    checks += [sheet["faulty"].check(2), sheet["why"].check("It is so.")]
    outputs = [{"data": {RECORD: check.record}} for check in checks]
    content = json.dumps({"cells": [{"outputs": outputs}]}).encode()
    row = grade({"a.ipynb": content}, name=str(tmp_path / "lab.toml")).rows["s101"]
    assert row["chain"] == ("1" if follow_through else "0")

    root = tmp_path / "autograder"
    with zipfile.ZipFile(released / "instructor" / "lab-gradescope.zip") as archive:
        archive.extractall(root / "source", ["assignment.toml", "own.py"])
    (root / "submission").mkdir()
    (root / "submission" / "a.ipynb").write_bytes(content)
    outcome = results(root)
    assert [(t["name"], t["score"], t["max_score"], t.get("status")) for t in outcome["tests"]] == [
        ("chain:first", 0, 1, None),
        ("chain:second", int(follow_through), 1, None),
        ("double", 0, 4, None),
        ("faulty", 0, 8, None),
        ("why (marked by hand)", 0, 0, "passed"),
    ]
    assert "follows from your" in outcome["tests"][1]["output"]
    assert outcome["tests"][-1]["output"] == "Received. A person marks it, out of 16.\nIt is so."
    assert "REVIEW: The checker failed on faulty." in outcome["output"]


def autograde(course, students):
    """Submit {student: (code to run first, answers)}, and return nbgrader's scores."""
    if not find_spec("nbgrader"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nbgrader is not installed")
    nbgrader(course, "generate_assignment", "lab")
    for student, (code, answers) in students.items():
        folder = shutil.copytree(course / "release" / "lab", course / "submitted" / student / "lab")
        notebook = fill_in(read(folder / "lab.ipynb"), student, answers)
        notebook.cells.insert(3, nbformat.v4.new_code_cell(code))
        # The line that nbgrader adds costs no marks if it is left in.
        for cell in notebook.cells:
            cell.source = cell.source.replace("# YOUR CODE HERE", "raise NotImplementedError()")
        nbformat.write(notebook, folder / "lab.ipynb")
    nbgrader(course, "autograde", "lab")
    nbgrader(course, "export")
    with (course / "grades.csv").open(encoding="utf-8", newline="") as file:
        return {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}


@pytest.mark.slow
def test_real_nbgrader_scores_the_verdict_and_nothing_else(tmp_path, monkeypatch):
    course = set_homework(tmp_path, follow_through=True) / "instructor" / "nbgrader"
    monkeypatch.delenv("PYTEST_CURRENT_TEST")  # With it, a kernel does not watch its descriptors.
    consoles, run = [], subprocess.run

    def run_and_listen(*args, **kwargs):
        consoles.append(run(*args, **kwargs))
        return consoles[-1]

    monkeypatch.setattr(subprocess, "run", run_and_listen)
    function = {"double": {"answer": "noisy"}}
    students = {
        "plain": (NOISY.format(setup="", factor=2), function | FOLLOWED),
        "logged": (NOISY.format(setup="logging.basicConfig()", factor=2), function),
        "wrong": (NOISY.format(setup="", factor=3), function | {"faulty": {"answer": "2"}}),
    }
    assert autograde(course, students) == {"plain": 5, "logged": 4, "wrong": 0}
    [notice] = course.glob("autograded/*/lab/MARK-BY-HAND.txt")
    line = notice.read_text(encoding="utf-8")
    assert line.startswith("wrong, lab: MARK BY HAND: The checker failed on faulty (ZeroDivision")
    assert any(line in console.stderr for console in consoles)
    cells = [cell.source for cell in read(course / "release" / "lab" / "lab.ipynb").cells]
    assert "delete the line `raise NotImplementedError()`" in cells[0]
    told = "then delete the two lines below.\n# YOUR CODE HERE\nraise NotImplementedError()"
    assert sum(cell.endswith(told) for cell in cells) == 3


@pytest.mark.slow
def test_real_nbgrader_gives_no_follow_through_unless_it_is_on(tmp_path):
    course = set_homework(tmp_path, follow_through=False) / "instructor" / "nbgrader"
    answers = FOLLOWED | {"double": {"answer": "lambda x: 2 * x"}}
    assert autograde(course, {"s101": ("", answers)}) == {"s101": 4}
