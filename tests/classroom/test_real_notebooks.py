"""The submissions that break the usual tools, as notebooks that a kernel really ran."""

import hashlib
import subprocess

import nbformat
import psutil
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from nbformat.v4 import new_code_cell, new_notebook

from rfcourse.classroom import release
from rfcourse.homework import start
from tools.notebooks import ROOT, execute, read
from tools.submissions import fill_in

pytestmark = pytest.mark.slow

LOOP = "while True: pass"
STOPPERS = {"s106": LOOP, "s107": "input()", "s108": "1 / 0"}


def place(notebook, problem):
    """The index of the cell in which a problem is answered."""
    sources = [cell.source for cell in notebook.cells]
    return next(k for k, s in enumerate(sources) if f'["{problem}"]' in s and "p.check" in s)


@pytest.fixture(scope="module")
def released(course, tmp_path_factory):
    out = tmp_path_factory.mktemp("release")
    release(str(course / "hw1.toml"), out)
    return out / "students" / "hw1"


@pytest.fixture(scope="module")
def saved(released, right):
    """Each student's saved file. They share one kernel, which is reset between them."""
    ids = [f"s{k}" for k in range(101, 113)] + ["practice"]
    books = {id: fill_in(read(released / "hw1.ipynb"), id, right) for id in ids}
    first, last = (place(books["s101"], name) for name in ("load-reflection", "swr"))
    books["s103"].cells.insert(first, new_code_cell(books["s103"].cells[first].source))
    del books["s104"].cells[first]
    books["s105"].cells.insert(first, new_code_cell(r"print('\n'.join(map(str, range(10**6))))"))
    books["s109"].cells.append(new_code_cell(books["s109"].cells[first].source))
    books["s109"].cells[first].source = "p.check(...)"
    books["s110"].cells.insert(first, new_code_cell("p.given.z_load, p.given.z0 = 100, 50"))
    books["s111"] = fill_in(read(released / "hw1.ipynb"), "s111", {})
    to_run = {id: list(book.cells) for id, book in books.items()}
    for id, code in STOPPERS.items():
        books[id].cells.insert(last, new_code_cell(code))
        to_run[id] = books[id].cells[: last + 1]  # Run All stops there
    everything = new_notebook()
    everything.cells = [
        c for cells in to_run.values() for c in [new_code_cell("%reset -f"), *cells]
    ]
    NotebookClient(
        everything,
        kernel_name="python3",
        allow_errors=True,
        startup_timeout=180,
        timeout_func=lambda cell: 2 if cell.source == LOOP else 300,
        interrupt_on_timeout=True,
        extra_arguments=["--HistoryManager.enabled=False"],
    ).execute(cwd=str(released), stderr=subprocess.DEVNULL)
    return {id: nbformat.writes(book).encode() for id, book in books.items()}


def cleared(content, *extra):
    notebook = nbformat.reads(content.decode(), 4)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    notebook.cells[3:3] = map(new_code_cell, extra)
    return nbformat.writes(notebook).encode()


@pytest.mark.parametrize(
    ("student", "name"),
    [
        pytest.param("s101", "hw1.ipynb", id="numpy values"),
        pytest.param("s102", "hw1 (1).ipynb", id="renamed"),
        pytest.param("s102", "hw1.ipynb.txt", id="another ending"),
        pytest.param("s103", "hw1.ipynb", id="a cell duplicated"),
        pytest.param("s105", "hw1.ipynb", id="a million printed lines"),
        pytest.param("s109", "hw1.ipynb", id="the answer in a new cell"),
    ],
)
def test_full_marks(saved, grade, student, name):
    assert student != "s105" or saved[student].count(b"\n") > 10**6
    result = grade({name: saved[student]})
    assert list(result.rows[student].items()) == [
        ("student", student),
        ("status", "ok"),
        ("total", "6"),
        ("load-reflection", "2"),
        ("pad", "3"),
        ("swr", "1"),
    ]


def test_a_deleted_check_is_reported_as_not_answered(saved, grade):
    result = grade({"hw1.ipynb": saved["s104"]})
    assert result.marks == {"s104": ("incomplete", "4")}
    assert "load-reflection: Not answered." in result.page("review")
    assert "Not answered" in result.page("feedback/s104")


@pytest.mark.parametrize(
    ("student", "error"),
    [("s106", b"KeyboardInterrupt"), ("s107", b"StdinNotImplemented"), ("s108", b"ZeroDivision")],
)
def test_what_was_checked_before_a_stop_counts(saved, grade, student, error):
    assert error in saved[student]
    assert grade({"hw1.ipynb": saved[student]}).marks == {student: ("incomplete", "5")}


def test_overwritten_givens_are_judged_on_the_true_ones(saved, grade):
    result = grade({"hw1.ipynb": saved["s110"]})
    assert result.rows["s110"]["load-reflection"] == "0"
    assert "0.333" in result.page("feedback/s110")


def test_files_that_cannot_be_marked_get_a_blank_mark_a_reason_and_a_hash(saved, grade):
    html, _ = HTMLExporter().from_notebook_node(nbformat.reads(saved["s103"].decode(), 4))
    bad = {
        "a.ipynb": (saved["s102"][:-200], "s102", "cut short"),
        "s120.pdf": (b"%PDF-1.7\n", "s120", "a PDF"),
        "s103.html": (html.encode(), "s103", "a web page"),
        "b.ipynb": (cleared(saved["s104"]), "s104", "never run"),
        "c.ipynb": (saved["s111"], "s111", "nothing was answered"),
        "empty.ipynb": (b"", "empty", "is empty"),
    }
    result = grade({"good.ipynb": saved["s101"]} | {name: case[0] for name, case in bad.items()})
    assert result.marks == {"s101": ("ok", "6")} | {c[1]: ("unmarked", "") for c in bad.values()}
    for content, student, reason in bad.values():
        [line] = [row for row in result.page("review").splitlines() if f">{student}</a>" in row]
        assert reason in line
        assert hashlib.sha256(content).hexdigest() in line
        assert reason in result.page(f"feedback/{student}")


def test_a_friends_id_is_flagged(saved, grade):
    result = grade({"s101.ipynb": saved["s101"], "s150.ipynb": saved["s101"]})
    assert result.marks == {"s101": ("review", "6"), "s150": ("review", "")}
    assert "It is signed s101, but came from s150." in result.page("review")
    assert "s101" not in result.page("feedback/s150")


def test_practice_goes_to_review(saved, grade):
    result = grade({"s101.ipynb": saved["s101"], "mine.ipynb": saved["practice"]})
    assert result.marks == {"s101": ("ok", "6"), "mine": ("review", "")}
    assert "As signed, it would earn 6." in result.page("review")


def test_run_marks_a_cleared_notebook_through_every_mishap(saved, grade, tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_USER", "instructor")
    trace, child = tmp_path / "ran", tmp_path / "child"
    mishaps = [
        f"open({str(trace)!r}, 'w').close()\nopen('litter', 'w').close()\n%matplotlib inline",
        "import os; assert 'JUPYTERHUB_USER' not in os.environ",
        "import subprocess, sys\n"
        "sleeper = subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(300)'])\n"
        f"open({str(child)!r}, 'w').write(str(sleeper.pid))",
        "while True: print('x' * 1000)",
        "input()",
        "big = bytearray(3 * 10**9)",
    ]
    files = {"a.ipynb": cleared(saved["s112"], *mishaps), "b.ipynb": saved["s101"]}
    assert grade(files).marks["s112"] == ("unmarked", "")
    assert not trace.exists()

    result = grade(files, "--run", "--timeout", 8)
    assert result.marks == {"s101": ("ok", "6"), "s112": ("review", "6")}
    assert "not a sandbox" in result.said
    assert (
        "so it was run; code cell 6 ran out of time, code cell 7 raised EOFError, "
        in result.page("review")
    )
    assert "code cell 8 raised MemoryError" in result.page("review")
    assert trace.exists()
    assert not list(tmp_path.rglob("litter"))
    pid = int(child.read_text(encoding="utf-8"))
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_run_ends_a_notebook_that_will_not_be_interrupted(grade, monkeypatch):
    monkeypatch.setattr("rfcourse.classroom._run_notebook._START_SECONDS", 0)
    stubborn = new_code_cell(f"import signal; signal.signal(2, signal.SIG_IGN)\n{LOOP}")
    files = {"s101.ipynb": nbformat.writes(new_notebook(cells=[stubborn])).encode()}
    result = grade(files, "--run", "--timeout", 0.5)
    assert result.marks == {"s101": ("unmarked", "")}
    assert "it ran out of time" in result.page("review")


def test_the_worked_reflection_set_is_marked_with_no_configuration(grade):
    path = ROOT / "solutions" / "02_reflection.ipynb"
    notebook = fill_in(read(path), "S1024 ", {})
    # The solution types in what its own figure shows, and this student has another.
    [reading] = [cell for cell in notebook.cells if "# Read from the figure" in cell.source]
    reading.source = reading.source.partition("\n")[0]
    reading.source += "\np.check(p._variant.parts['answer'].data)"
    result = grade(
        {path.name: nbformat.writes(execute(notebook, path)).encode()}, name="reflection"
    )
    points = {problem.id: f"{problem.points:g}" for problem in start("reflection")}
    total = f"{sum(map(float, points.values())):g}"
    assert result.rows == {"s1024": {"student": "s1024", "status": "ok", "total": total} | points}
