"""The course that `rfcourse new` writes, from the lecturer's folder to a student's marks."""

import csv
import re
import runpy
import shutil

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


def total(problems, notebook, folder):
    """Mark a notebook that has been run."""
    (folder / "sent").mkdir()
    nbformat.write(notebook, folder / "sent/s1024.ipynb")
    assert run("grade", problems, folder / "sent", "--out", folder / "marks") == 0
    with (folder / "marks/marks.csv").open(encoding="utf-8-sig") as sheet:
        [row] = csv.DictReader(sheet)
    assert row["student"] == "s1024"
    return float(row["total"])


def test_the_assignment_is_released_worked_and_marked(course, tmp_path):
    assert run("lint", course / "hw1.toml") == 0
    assert run("release", course / "hw1.toml", "--out", tmp_path) == 0
    handed_out = tmp_path / "students/hw1"
    assert b"ratio" not in (handed_out / "hw1_problems.py").read_bytes()
    notebook = read(handed_out / "hw1.ipynb")
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    code[0].source = 'STUDENT = "s1024"'
    answers = [
        "p.check((g.z_load - g.z0) / (g.z_load + g.z0))",
        "e.gamma_load = g.gamma_in * 10 ** (g.loss_db / 10); p.check(e)",
        "p.check(10 * np.log10((g.vswr - 1) * (g.limit + 1) / (g.vswr + 1) / (g.limit - 1)))",
    ]
    for cell, answer in zip([c for c in code if "p.check(" in c.source], answers, strict=True):
        cell.source = f"{cell.source.splitlines()[0]}\ng = p.given\n{answer}"
    worked = execute(notebook, handed_out)
    assert str(worked).count("**✓ Correct") == 2
    assert total(course / "hw1.toml", worked, tmp_path) == 10


def test_a_student_works_the_published_copy_and_the_lecturer_marks_it(course, tmp_path, capsys):
    copy, work = tmp_path / "copy", tmp_path / "work"
    assert run("lint", course / "notebooks/pad_problems.py") == 0
    assert run("publish", copy, "--course", course, "--solutions") == 0
    assert capsys.readouterr().out.splitlines()[-1].startswith("Zip it")
    assert not list(copy.rglob("hw1*"))
    assert run("lab", work, "--course", copy, "--solutions", "--no-server") == 0

    notebook = read(work / "solutions/pads.ipynb")
    notebook.cells[1].source = notebook.cells[1].source.replace('"practice"', '"s1024"')
    worked = execute(notebook, work / "exercises")
    assert total(course / "notebooks/pad_problems.py", worked, tmp_path) == 2


def test_the_sample_can_be_removed_as_the_guide_says(course, tmp_path):
    own = shutil.copytree(course, tmp_path / "own")
    for path in list(own.glob("*/pad*")):
        path.unlink()
    for path in own.glob("*.toml"):
        path.write_text(re.sub(r'.*("pads"|/pad_).*', "", path.read_text("utf-8")), "utf-8")
    assert run("refresh", own) == run("publish", tmp_path / "copy", "--course", own) == 0
    assert run("release", own / "hw1.toml", "--out", tmp_path / "release") == 0
