"""The course that `rfcourse new` writes, from the lecturer's folder to a student's marks."""

import csv
import runpy

import nbformat
import pytest

from rfcourse._courses._outputs import execute
from rfcourse.cli import main
from rfcourse.explore.authoring import check_explorer
from rfcourse.networks import gamma_to_z, z_to_gamma
from tools.notebooks import read

pytestmark = pytest.mark.slow


def run(*words):
    return main([str(word) for word in words])


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("new") / "My Γ course"
    assert run("new", folder) == 0
    return folder


def test_the_explorer_is_sound_and_agrees_with_three_resistors(course):
    pad = runpy.run_path(str(course / "notebooks/pad_explorer.py"))["Pad"]
    check_explorer(pad)
    k = 10 ** (4 / 20)
    arm, leg = 50 * (k - 1) / (k + 1), 100 * k / (k**2 - 1)
    seen = z_to_gamma(arm + 1 / (1 / leg + 1 / (arm + gamma_to_z(0.3 - 0.5j, 50))), 50)
    assert pad(gamma_load=0.3 - 0.5j, loss_db=4).values["gamma_in"] == pytest.approx(seen)


def test_the_solutions_are_right_and_the_assignment_is_released(course, tmp_path):
    assert str(read(course / "solutions/pads.ipynb")).count("**✓ Correct") == 2
    assert run("lint", course / "hw1.toml") == 0
    assert run("release", course / "hw1.toml", "--out", tmp_path) == 0


def test_a_student_works_the_published_copy_and_the_lecturer_marks_it(course, tmp_path):
    copy, work, sent = tmp_path / "copy", tmp_path / "work", tmp_path / "sent"
    assert run("publish", copy, "--course", course, "--solutions") == 0
    assert run("lab", work, "--course", copy, "--solutions", "--no-server") == 0
    assert not (work / "solutions/pads.ipynb").exists()
    assert b"ratio" not in (work / "notebooks/pad_problems.py").read_bytes()

    notebook = read(course / "solutions/pads.ipynb")
    notebook.cells[1].source = notebook.cells[1].source.replace('"practice"', '"s1024"')
    worked = execute(notebook, work / "exercises")
    assert str(worked).count("**✓ Correct") == 1
    sent.mkdir()
    nbformat.write(worked, sent / "s1024.ipynb")
    assert run("grade", course / "notebooks/pad_problems.py", sent, "--out", tmp_path / "m") == 0
    with (tmp_path / "m/marks.csv").open(encoding="utf-8-sig") as sheet:
        [row] = csv.DictReader(sheet)
    assert (row["student"], float(row["total"])) == ("s1024", 2)
