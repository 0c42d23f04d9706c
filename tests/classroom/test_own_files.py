"""A problem file takes its modules and data wherever it goes, and its solutions stay behind."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from rfcourse import InputError, InputWarning
from rfcourse.classroom import lint, release
from rfcourse.classroom._assignment import load_assignment
from rfcourse.classroom._gradescope import results
from rfcourse.homework import local_modules, start
from tools.notebooks import RECORD, ROOT, read
from tools.submissions import fill_in, nbgrader, records

PROBLEMS = """\
from pathlib import Path

import cable
from rfcourse.homework.authoring import Real, problem

HERE = Path(__file__).parent


@problem("loss", "The loss of a cable", private=True)
def loss(q):
    from parts.lengths import draw_length

    length = draw_length(q)
    per_meter = float((HERE / "data" / "per-meter.txt").read_text())
    q.give(length=length, per_meter=per_meter, name=cable.NAME)
    q.prompt("What do <<length>> m lose, with their connectors?")
    q.answer(Real())
    ### BEGIN SOLUTION
    import solver

    q.answer(Real(), solver.loss(length, per_meter) + cable.connectors())
    ### END SOLUTION
"""
FILES = {
    "hw.toml": 'format = 1\n[problems]\n"mine.py/loss" = 2\n',
    "mine.py": PROBLEMS,
    "cable.py": 'NAME = "RG-58"\n### BEGIN SOLUTION\ndef connectors():\n    return 1  # secret\n'
    "### END SOLUTION\n",
    "parts/__init__.py": "",
    "parts/lengths.py": "from . import limits\ndef draw_length(q):\n"
    "    return q.between('length', 1, limits.MOST, step=0.01)\n",
    "parts/limits.py": "MOST = 90\n",
    "parts/unused.py": "# secret\n",
    "solver.py": "from pathlib import Path\ndef loss(length, per_meter):  # secret\n"
    "    return length * per_meter * float(Path(__file__).with_name('key.txt').read_text())\n",
    "data/per-meter.txt": "0.5",
    "key.txt": "1",
}
PUBLIC = {
    "mine.py", "cable.py", "parts/__init__.py", "parts/lengths.py", "parts/limits.py",
    "data/per-meter.txt",
}  # fmt: skip
RIGHT = {"loss": {"answer": "p.given.length * p.given.per_meter + 1"}}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def listing(folder):
    return {p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file()}


def name_in(folder):
    return start(folder / "mine.py")["loss"].given.name


def answered(folder, student="s101"):
    found = records(load_assignment(str(folder / "hw.toml")), student).values()
    return json.dumps({"cells": [{"outputs": [{"data": {RECORD: r}} for r in found]}]}).encode()


@pytest.fixture
def own(tmp_path, monkeypatch):
    """An instructor's folder, which is not the working folder."""
    monkeypatch.chdir(tmp_path)
    return write(tmp_path / "own", FILES)


@pytest.fixture
def released(own):
    def run(**options):
        return release(str(own / "hw.toml"), Path("out"), **options)

    return run


@pytest.mark.slow
def test_students_get_what_they_need_and_the_markers_everything(own, released, tmp_path):
    roster = write(tmp_path, {"roster.txt": "s101\n"}) / "roster.txt"
    said = released(gradescope=True, nbgrader=True, paper=True, roster=roster)
    assert "need: cable.py, data/per-meter.txt, parts/__init__.py" in said
    assert "not handed out: key.txt, solver.py" in said
    for folder in (Path("out/students/hw"), Path("out/instructor/nbgrader/source/hw")):
        assert listing(folder) == PUBLIC | {"hw.ipynb"}
        assert not any(b"secret" in (folder / name).read_bytes() for name in PUBLIC)
    assert listing(Path("out/instructor/nbgrader/private/hw")) == PUBLIC | {"key.txt", "solver.py"}
    length = start(own / "mine.py", student="s101", seed="hw")["loss"].given.length
    assert f"{length / 2 + 1:.4g}" in Path("out/instructor/hw-key.html").read_text("utf-8")

    write(tmp_path, {"gradescope/submission/hw.ipynb": answered(own).decode()})
    shutil.rmtree(own)
    with zipfile.ZipFile("out/instructor/hw-gradescope.zip") as archive:
        archive.extractall("gradescope/source")
    assert [test["score"] for test in results(tmp_path / "gradescope")["tests"]] == [2]


@pytest.mark.slow
def test_lint_and_the_authors_tool_find_the_modules(own):
    assert lint(str(own / "hw.toml"), None) == (
        "1 problem tried for 200 students: no faults.",
        True,
    )
    command = [sys.executable, "-m", "rfcourse.homework", "lint", "own/mine.py"]
    assert subprocess.check_output(command, text=True) == "No faults found.\n"


def test_modules_of_one_name_stay_apart_and_an_edit_is_seen(own, tmp_path):
    other = write(tmp_path / "other", FILES | {"parts/limits.py": "MOST = 1\n"})
    edit(other / "cable.py", "RG-58", "RG-59")
    sheets = [start(folder / "mine.py") for folder in (own, other)]
    first, second = (sheet["loss"].given for sheet in sheets)
    assert (first.name, second.name) == ("RG-58", "RG-59")
    assert first.length > second.length == 1
    edit(own / "cable.py", "RG-58", "RG-11")
    assert name_in(own) == "RG-11"
    assert "cable" not in sys.modules


@pytest.mark.parametrize(("file", "old"), [("cable.py", "return 1"), ("key.txt", "1")])
def test_marks_follow_an_edited_module_or_data_file(own, grade, file, old):
    submissions = {"a.ipynb": answered(own)}
    assert grade(submissions, name=str(own / "hw.toml")).marks == {"s101": ("ok", "2")}
    edit(own / file, old, f"{old}0")
    assert grade(submissions, name=str(own / "hw.toml")).marks == {"s101": ("ok", "0")}


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("import a.b as c", {"a/__init__.py", "a/b.py", "d.py"}),
        ("from a import B", {"a/__init__.py"}),
        ("def f():\n    from bare import e", {"bare/e.py"}),
        ("from . import d", {"d.py", "a/__init__.py", "a/b.py"}),
        ("import random, numpy.linalg, rfcourse.lines, absent", set()),
    ],
)
def test_local_modules(tmp_path, source, found):
    empty = ["a/__init__.py", "bare/e.py", "random.py", "numpy/linalg.py", "rfcourse/__init__.py"]
    write(tmp_path, dict.fromkeys(empty, "") | {"a/b.py": "from .. import d", "d.py": "import a.b"})
    assert set(local_modules(source, tmp_path)) == found


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_module_as_windows_saves_it(own, encoding):
    text = FILES["cable.py"].replace("RG-58", "90°").replace("\n", "\r\n")
    (own / "cable.py").write_bytes(text.encode(encoding))
    if encoding == "utf-8-sig":
        assert name_in(own) == "90°"
    else:
        with pytest.raises(InputError, match=r"cable\.py is not in UTF-8"):
            name_in(own)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("mine.py", "import cable", "import cable, solver", "solver.py only in solution blocks"),
        ("cable.py", "### END SOLUTION", "", r"cable\.py: Each '### BEGIN"),
        ("cable.py", '"RG-58"', "RG58", r"cable\.py, line 1: NameError"),
        ("parts/limits.py", "90", "", r"SyntaxError.*limits\.py, line 1"),
        ("mine.py", 'HERE / "data"', 'HERE / ".." / "own" / "data"', "FileNotFoundError"),
        ("mine.py", ".NAME", ".NAME, n=len([*HERE.glob('*.toml')])", "other questions or answers"),
        (
            "mine.py",
            "import cable",
            "import cable, sys\nsys.path += [str(Path(__file__).parent / 'parts')]\nimport unused",
            "No module named 'unused'",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::rfcourse.InputWarning")
def test_what_would_leak_or_fail_is_not_released(
    own, released, monkeypatch, file, old, new, message
):
    monkeypatch.setattr(sys, "path", [*sys.path])
    edit(own / file, old, new)
    if "solver" in new:
        edit(own / file, "    import solver\n", "")
    with pytest.raises(InputError, match=message):
        released()
    sys.modules.pop("unused", None)
    assert not Path("out").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("import elsewhere", "imports elsewhere, which is not released"),
        ("__import__('elsewhere')", "calls __import__"),
        ("Path({far!r}, 'elsewhere.py').read_text()", r"opens .*elsewhere\.py, which is not"),
        ("def later():\n    return open(HERE / 'hw.toml')", r"names hw\.toml"),
    ],
)
def test_what_cannot_be_released_is_named(own, released, tmp_path, monkeypatch, line, message):
    far = str(write(tmp_path / "far", {"elsewhere.py": ""}))
    monkeypatch.syspath_prepend(far)
    monkeypatch.setenv("PYTHONPATH", far, prepend=os.pathsep)
    edit(own / "mine.py", "@problem", f"{line.format(far=far)}\n@problem")
    with pytest.warns(InputWarning, match=message):
        released()
    assert listing(Path("out/students/hw")) == PUBLIC | {"hw.ipynb"}


@pytest.mark.slow
def test_a_path_from_the_working_folder_serves_students_but_no_autograder(
    own, released, monkeypatch
):
    edit(own / "mine.py", "Path(__file__).parent", "Path()")
    monkeypatch.chdir(own)
    released()
    with pytest.raises(InputError, match=r"autograder's copy fails.*per-meter\.txt"):
        released(gradescope=True)


def test_each_file_that_a_figure_may_read_is_released(own, released):
    write(own, {f"{name}.png": name for name in "abc"})
    figure = "q.figure((HERE / (q.pick('trace', 'abc') + '.png')).read_bytes, 'A trace')"
    edit(own / "mine.py", "    q.answer(Real())", f"    {figure}\n    q.answer(Real())")
    released()
    assert listing(Path("out/students/hw")) > {"a.png", "b.png", "c.png"}


@pytest.mark.slow
def test_a_module_that_became_private_is_taken_out_of_an_earlier_release(own, released):
    left = write(Path("out/students/hw"), {"solver.py": FILES["solver.py"]}) / "solver.py"
    with pytest.raises(InputError, match=r"solver\.py is not for students"):
        released()
    released(force=True)
    assert not left.exists()


@pytest.mark.slow
def test_two_folders_cannot_release_different_modules_under_one_name(own, released):
    other = write(own / "other", FILES)
    (other / "mine.py").rename(other / "more.py")
    edit(own / "hw.toml", "= 2\n", '= 2\n"other/more.py/loss" = 1\n')
    released()
    edit(other / "cable.py", "RG-58", "RG-59")
    with pytest.raises(InputError, match=r"two different files would be released as cable\.py"):
        released(force=True)


@pytest.mark.slow
def test_a_notebook_that_was_never_run_finds_the_modules(own, released, grade):
    released()
    notebook = fill_in(read(Path("out/students/hw/hw.ipynb")), "s101", RIGHT)
    submissions = {"a.ipynb": nbformat.writes(notebook).encode()}
    assert grade(submissions, "--run", name=str(own / "hw.toml")).marks == {"s101": ("review", "2")}


@pytest.mark.slow
def test_nbgrader_marks_with_the_private_modules(own, released):
    pytest.importorskip("nbgrader")
    released(nbgrader=True)
    shutil.rmtree(own)
    course = Path("out/instructor/nbgrader").resolve()
    nbgrader(course, "generate_assignment", "hw")
    folder = shutil.copytree(course / "release/hw", course / "submitted/s101/hw")
    assert listing(folder) == PUBLIC | {"hw.ipynb"}
    nbformat.write(fill_in(read(folder / "hw.ipynb"), "s101", RIGHT), folder / "hw.ipynb")
    nbgrader(course, "autograde", "hw")
    nbgrader(course, "export")
    assert (course / "grades.csv").read_text("utf-8").strip().endswith(",2.0,2.0")


@pytest.mark.slow
def test_the_guides_own_explorer_is_released_answered_and_marked(tmp_path, grade, monkeypatch):
    guide = (ROOT / "docs" / "writing-problems.md").read_text(encoding="utf-8")
    dial, problems = (b for b in re.findall(r"```py\w*\n(.*?)```", guide, re.S) if "Dial" in b)
    source = str(write(tmp_path / "own", {"dial.py": dial, "turn.py": problems}) / "turn.py")
    assert lint(source, None)[0].endswith("no faults.")
    release(source, tmp_path)
    folder = tmp_path / "students" / "turn"
    assert listing(folder) == {"turn.ipynb", "turn.py", "dial.py"}

    # One student drags, one pastes what Copy as code gave, and one drags to the load itself.
    hidden = (tmp_path / "own").rename(tmp_path / "hidden")
    books = {}
    for id, sign, answer in (("s1", -1, "e"), ("s2", -1, "eval(e.code())"), ("s3", 1, "e")):
        drawn = start(hidden / "turn.py", student=id)["quarter-turn"]._variant.drawn
        drag = f"e.update(gamma={sign * complex(drawn['x'], drawn['y'])}) or {answer}"
        books[id] = fill_in(read(folder / "turn.ipynb"), id, {"quarter-turn": {"answer": drag}})
    together = nbformat.v4.new_notebook()
    together.cells = [cell for book in books.values() for cell in book.cells]
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    NotebookClient(
        together,
        kernel_name="python3",
        startup_timeout=180,
        store_widget_state=False,
        extra_arguments=["--HistoryManager.enabled=False"],
    ).execute(cwd=str(folder), stderr=subprocess.DEVNULL)
    shown = [output.get("data", {}) for c in books["s1"].cells for output in c.get("outputs", ())]
    pictures = [data["text/plain"].partition("(")[0] for data in shown if "image/png" in data]
    assert pictures == ["The load", "Dial"]

    hidden.rename(tmp_path / "own")
    marked = grade(
        {f"{id}.ipynb": nbformat.writes(b).encode() for id, b in books.items()}, name=source
    )
    assert marked.marks == {"s1": ("ok", "1"), "s2": ("ok", "1"), "s3": ("ok", "0")}
