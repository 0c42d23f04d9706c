"""Setting: the assignment file, the students' folder, paper, lint and the exports."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path

import nbformat
import pytest

from rfcourse.cli import main
from rfcourse.homework import start
from tools.notebooks import RECORD, ROOT, read
from tools.submissions import fill_in, nbgrader

EXAMPLES = ROOT / "examples"


@pytest.fixture
def command(capsys, course, tmp_path, monkeypatch):
    """Run a command line in a copy of the instructor's folder, and return what it printed."""
    shutil.copytree(course, tmp_path, dirs_exist_ok=True)
    (tmp_path / "roster.csv").write_text(
        "id,email\ns101,a@example.edu\ns102,b@example.edu\n", "utf-8"
    )
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        code = main(line.split() if isinstance(line, str) else list(map(str, line)))
        said = "".join(capsys.readouterr())
        assert code == status, said
        return said

    return run


def edit(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.slow
def test_students_get_a_valid_notebook_and_no_solution(command):
    command("release hw2.toml --nbgrader --gradescope --paper --roster roster.csv")
    folder = Path("release/students/hw2")
    assert {path.name for path in Path("release/students").rglob("*.*")} == {
        "hw2.ipynb",
        "own_problems.py",
    }
    notebook = read(folder / "hw2.ipynb")
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert code[0].source == 'STUDENT = "practice"'
    assert 'assignment="hw2"' in code[1].source
    assert '"reflection/load-reflection@1": 2' in code[1].source
    assert not any(cell.outputs for cell in code)
    assert not re.search("secret|/ 20", (folder / "own_problems.py").read_text(encoding="utf-8"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mode", "status", "named"),
    [("hints", "wrong", True), ("verdict", "wrong", False), ("receipt", "recorded", False)],
)
def test_the_feedback_mode_and_the_seed_reach_the_student(
    command, monkeypatch, mode, status, named
):
    edit("hw1.toml", "[problems]", f'feedback = "{mode}"\nseed = 2027\n[problems]')
    command("release hw1.toml")
    monkeypatch.chdir("release/students/hw1")
    names = {"STUDENT": "s101"}
    exec(read(Path("hw1.ipynb")).cells[2].source, names)
    p = names["sheet"]["load-reflection"]
    assert p.given == start("reflection", student="s101", seed="2027")["load-reflection"].given
    result = p.check((p.given.z0 - p.given.z_load) / (p.given.z0 + p.given.z_load))
    assert (result.status, result.mistake == "y-for-z") == (status, named)


@pytest.mark.slow
def test_release_overwrites_nobodys_work(command):
    command("release hw1.toml")
    command("release hw1.toml")
    edit("release/students/hw1/hw1.ipynb", "answer = ...", "answer = 1")
    assert "Add --force" in command("release hw1.toml", 2)
    command("release hw1.toml --force")
    for name in ("hw1.toml", "own_problems.py"):
        shutil.copy(name, "release/students/hw1")
    assert "your own problem file" in command("release release/students/hw1/hw1.toml --force", 2)


def test_a_private_answer_outside_its_block_is_never_released(command):
    edit("own_problems.py", "### BEGIN SOLUTION", "")
    edit("own_problems.py", "### END SOLUTION", "")
    assert "outside the solution block" in command("release hw1.toml", 2)
    assert "outside the solution block" in command("lint hw1.toml --roster roster.csv", 1)
    assert not Path("release").exists()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "", "format = 1"),
        ("format = 1", "format = 2", "Upgrade rfcourse"),
        ("title", "titel", "'titel' is not a setting"),
        ("title =", "feedback =", "hints, verdict, receipt"),
        ('title = "Homework 1"', 'name = "../x"', "needs a name"),
        ('"Homework 1"', "Homework 1", "line 2"),
        ("= 3", "= -3", "above 0"),
        ("= 3", "= nan", "above 0"),
        ("= 3", '= 3\nseed = "a"', "Move it above"),
        ("/pad", "/pod", "It has: pad, swr, why"),
        ("/swr", "/pad@1", "listed twice"),
        ("own_problems.py/pad", "gone.py/pad", "gone.py is missing"),
        ("reflection/load", "reflexion/load", "There is no set"),
    ],
)
def test_a_faulty_assignment_names_its_fault(command, old, new, message):
    edit("hw1.toml", old, new)
    [line] = command("release hw1.toml", 2).splitlines()
    assert line.startswith("rfcourse release: hw1.toml: ")
    assert message in line


@pytest.mark.slow
def test_lint_finds_the_student_for_whom_a_problem_fails(command):
    assert "3 problems tried for 2 students: no faults" in command(
        "lint hw1.toml --roster roster.csv"
    )
    loss = start("own_problems.py", student="s102", seed="hw1")["pad"].given.loss_db
    edit("own_problems.py", "2 * loss_db,", f"1 / (loss_db - {loss}),")
    assert re.search(
        "ZeroDivisionError at line.*s102", command("lint hw1.toml --roster roster.csv", 1)
    )
    edit("own_problems.py", "@problem(", "@porblem(")
    assert "own_problems.py, line 6: NameError" in command("lint hw1.toml", 2)


@pytest.mark.slow
def test_the_example_works(command):
    examples = shutil.copytree(EXAMPLES, Path("examples"))  # A release writes pins there.
    words = [examples / "hw1.toml", "--roster", examples / "roster.csv"]
    assert "no faults" in command(["lint", *words])
    command(["release", *words, "--paper"])
    assert "2 * pad_db" not in Path("release/students/hw1/my_problems.py").read_text("utf-8")


def test_paper_has_each_students_numbers_and_the_key_their_answers(command):
    assert "needs --roster" in command("release hw2.toml --paper", 2)
    assert "need a computer: swr" in command("release hw2.toml --paper --roster roster.csv")
    sheets, key = (
        Path(f"release/instructor/hw2-{n}.html").read_text("utf-8") for n in ("sheets", "key")
    )
    pages = zip(sheets.split('<div class="sheet">')[1:], key.split("<h2>")[1:], strict=True)
    for student, (sheet, answers) in zip(("s101", "s102"), pages, strict=True):
        loss = start("own_problems.py", student=student, seed="hw2")["pad"].given.loss_db
        assert student in sheet
        assert f"{loss:g} dB" in sheet
        assert f"{2 * loss:.4g}" in answers
        assert "crosses it twice" in answers
    assert not re.search(r"crosses it twice|p\.given", sheets)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Gradescope runs on Linux")
def test_the_gradescope_script_on_the_documented_layout(command, notebook, tmp_path):
    command("release hw1.toml --gradescope --roster roster.csv")
    root = tmp_path / "autograder"
    with zipfile.ZipFile("release/instructor/hw1-gradescope.zip") as archive:
        assert all(
            archive.getinfo(n).external_attr >> 16 & 0o111 for n in ("setup.sh", "run_autograder")
        )
        archive.extractall(root / "source")
    subprocess.run(["bash", "-n", root / "source" / "setup.sh"], check=True)
    Path(shutil.copy(root / "source" / "run_autograder", root)).chmod(0o755)
    (root / "submission").mkdir()
    search = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def submit(content, *emails):
        (root / "submission" / "hw1 (1).ipynb").write_bytes(content)
        metadata = {"users": [{"email": email} for email in emails]}
        (root / "submission_metadata.json").write_text(json.dumps(metadata), encoding="utf-8")
        subprocess.run(
            [root / "run_autograder"], cwd=root, env=os.environ | {"PATH": search}, check=False
        )
        return json.loads((root / "results" / "results.json").read_bytes())

    results = submit(notebook("s101"), "A@example.edu")
    assert results["output"] == "Marked hw1 (1).ipynb as s101."
    assert [(t["name"], t["score"], t["visibility"]) for t in results["tests"]] == [
        ("load-reflection", 2, "visible"),
        ("pad:s21", 2, "after_published"),
        ("pad:twice", 1, "after_published"),
        ("swr", 1, "visible"),
    ]
    assert [test["score"] for test in submit(notebook("s101", slips=1))["tests"]] == [0, 0, 1, 0]
    for content, reason in (
        (notebook("s101"), "signed s101, but came from s102"),
        (b"%PDF", "a PDF"),
    ):
        results = submit(content, "b@example.edu")
        assert results["score"] == 0
        assert re.match(f"NOT MARKED.*{reason}", results["output"])
    (root / "source" / "own_problems.py").unlink()
    assert "the autograder failed" in submit(notebook("s101"))["output"]


@pytest.mark.slow
def test_real_nbgrader_gives_a_wrong_answer_zero(command, right):
    if not find_spec("nbgrader"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("nbgrader is not installed")
    with Path("hw2.toml").open("a", encoding="utf-8") as file:
        file.write('"smith-chart/place-an-admittance" = 5\n')
    command("release hw2.toml --nbgrader")
    course = Path("release/instructor/nbgrader").resolve()
    nbgrader(course, "generate_assignment", "hw2")
    assert not any(
        b"secret" in path.read_bytes() for path in (course / "release" / "hw2").iterdir()
    )
    loss = start("own_problems.py", student="s101", seed="hw2")["pad"].given.loss_db
    typed = {
        # This student leaves the id alone, as on a hub, and types a number of their own.
        "s101": ("practice", right | {"pad": {"s21": "2", "twice": repr(2 * loss)}}),
        "s102": ("s102", {"load-reflection": {"answer": "0.99"}, "pad": {"twice": "'much'"}}),
    }
    for student, (id, answers) in typed.items():
        folder = shutil.copytree(course / "release" / "hw2", course / "submitted" / student / "hw2")
        answers = answers | {"place-an-admittance": {"answer": "e"}}
        notebook = fill_in(read(folder / "hw2.ipynb"), id, answers)
        if student == "s101":  # Only the saved record tells where this student dragged.
            p = start("smith-chart", student=student, assignment="hw2")["place-an-admittance"]
            record = {RECORD: p.check(1 / p.given.y_load).record}
            notebook.cells[-1].outputs = [nbformat.v4.new_output("display_data", record)]
        nbformat.write(notebook, folder / "hw2.ipynb")
    nbgrader(course, "autograde", "hw2")
    nbgrader(course, "export")
    with (course / "grades.csv").open(encoding="utf-8", newline="") as file:
        scores = {r["student_id"]: (r["score"], r["max_score"]) for r in csv.DictReader(file)}
    assert scores == {"s101": ("9.0", "15.0"), "s102": ("0.0", "15.0")}


@pytest.mark.parametrize("rare", ["loss_db > 2", "q._variant.student != 's777'"])
def test_a_private_problem_that_redraws_in_its_solution_is_not_released(command, rare):
    edit(
        "own_problems.py",
        "### BEGIN SOLUTION",
        f"### BEGIN SOLUTION\n    q.require({rare} or q._redraws)",
    )
    Path("class.csv").write_text("\n".join(f"s{k}" for k in range(700, 780)), "utf-8")
    assert "Move every draw and q.require" in command("release hw2.toml --roster class.csv", 2)
    assert not Path("release").exists()
