"""Homework and a lecturer's course, worked in a real JupyterLab and on a real JupyterHub."""

import os
import shutil
import sys
from importlib.util import find_spec

import nbformat
import pytest

from rfcourse.cli import main
from tools.hub import Hub, publish
from tools.notebooks import ROOT
from tools.student import Student

GAMMA = "(p.given.z_load - p.given.z0) / (p.given.z_load + p.given.z0)"


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run a command line in an instructor's folder, and return the last line that it printed."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "examples" / "my_problems.py", tmp_path)
    problems = '"reflection/load-reflection" = 2\n"my_problems.py/padded-load" = 3\n'
    (tmp_path / "hw1.toml").write_text(f"format = 1\n[problems]\n{problems}", encoding="utf-8")
    (tmp_path / "in").mkdir()

    def run(*words):
        assert main(words) == 0
        return capsys.readouterr().out.splitlines()[-1]

    return run


@pytest.fixture(scope="module")
def hub(session_lab, tmp_path_factory):
    """A hub whose course has not been published yet."""
    if sys.platform == "win32":
        pytest.skip("JupyterHub does not run on Windows")
    needed = ("jupyterhub", "nbgitpuller", "configurable_http_proxy")
    if not all(map(find_spec, needed)) or not shutil.which("git"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"it needs git and {needed}")
    folder = tmp_path_factory.mktemp("hub")
    with Hub(folder / "hub", session_lab.browser, folder / "for-students") as running:
        yield running


def type_over(notebook, line, text):
    """Replace the first line of code that is `line`, with the keyboard."""
    Student(notebook).retype(notebook.page.locator("body"), line, text)


def answer(notebook, *answers):
    for text in answers:
        type_over(notebook, "answer = ...", f"answer = {text}")
    notebook.run_all()
    assert not notebook.cell_errors()


def marks(folder):
    """The rows of marks.csv, without the stamp that ends each."""
    rows = (folder / "marks" / "marks.csv").read_text(encoding="utf-8").splitlines()[1:]
    return [row.rpartition(",")[0] for row in rows]


def test_a_notebook_answered_and_saved_in_the_browser_is_marked(lab, command, tmp_path):
    command("release", "hw1.toml")
    released = tmp_path / "release" / "students" / "hw1"
    notebook = lab.open(released / "hw1.ipynb")
    shutil.copy(released / "my_problems.py", notebook.path.parent)
    type_over(notebook, 'STUDENT = "practice"', 'STUDENT = "s1024"')
    answer(notebook, GAMMA, "p.given.load_db + p.given.pad_db")
    shutil.copy(notebook.save(), tmp_path / "in")
    command("grade", "hw1.toml", "in")
    assert marks(tmp_path) == ["s1024,ok,2,2,0"]

    # Opened elsewhere the notebook is not trusted, and saving it must still keep its records.
    elsewhere = lab.open(tmp_path / "in" / "hw1.ipynb")
    type_over(elsewhere, "sheet.progress()", "# finished")
    assert b"# finished" in elsewhere.save().read_bytes()
    shutil.copy(elsewhere.path, tmp_path / "in")
    command("grade", "hw1.toml", "in")
    assert marks(tmp_path) == ["s1024,ok,2,2,0"]

    page = elsewhere.page.context.new_page()
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.goto((tmp_path / "marks" / "feedback" / "s1024.html").as_uri())
    assert fetched == [page.url]
    assert "This counts the pad once" in page.inner_text("body")
    assert page.locator("math msub").first.is_visible()


def test_two_students_on_a_hub_follow_the_link_and_sign_with_their_logins(hub, command, tmp_path):
    command("release", "hw1.toml")
    repo = publish(tmp_path / "release" / "students")
    link = command("release", "hw1.toml", "--hub", hub.url, "--repo", repo)
    stranger = hub.log_in(link, "s9999").page
    assert "Invalid username or password" in stranger.inner_text(".login_error")
    givens = []
    for user, gamma in (("S1024", GAMMA), ("s1025", f"-{GAMMA}")):
        notebook = hub.open(link, user)
        answer(notebook, gamma, "p.given.load_db + 2 * p.given.pad_db")
        givens.append(notebook.evaluate("vars(p.given)"))
        shutil.copy(notebook.save(), tmp_path / "in" / f"{len(givens)}.ipynb")
    assert givens[0] != givens[1]
    command("grade", "hw1.toml", "in", "--roster", str(ROOT / "examples" / "roster.csv"))
    assert marks(tmp_path) == ["s1024,ok,5,2,3", "s1025,ok,3,0,3", "s1026,missing,,,"]


@pytest.mark.slow
def test_a_hub_delivers_a_lecturers_course_and_its_update_and_keeps_the_work(
    hub, command, tmp_path
):
    course, home = tmp_path / "course", hub.home / "s1026"
    command("new", "course")
    command("publish", str(hub.course), "--course", "course")
    home.mkdir()
    (home / "random.py").write_text("raise SystemExit('a student wrote this')", encoding="utf-8")

    notebook = hub.open(hub.url, "s1026")
    workspace = notebook.path.parent
    assert (workspace.parent, notebook.path.name) == (home, "contents.ipynb")
    notebook.page.locator(".jp-RenderedMarkdown a[href*='notebooks/pads']").first.click()
    notebook.page.wait_for_url("**/pads.ipynb")
    notebook.wait_for_kernel()
    notebook.run_all()
    assert not notebook.cell_errors()
    figure = notebook.page.locator(".rfcourse-explorer:has([data-handle])").first
    before = figure.inner_text()
    notebook.drag(figure.locator("[data-handle]").first, -40, 30)
    assert figure.inner_text() != before
    notebook.page.evaluate(
        "jupyterapp.shell.currentWidget.model.sharedModel"
        ".addCell({cell_type: 'markdown', source: 'My own notes'})"
    )
    lesson = notebook.save()
    work = lesson.read_bytes()
    assert b"My own notes" in work
    hub.stop_server(notebook)

    revised = nbformat.read(course / "notebooks" / "pads.ipynb", 4)
    revised.cells[0].source += "\n\nA second edition."
    nbformat.write(revised, course / "notebooks" / "pads.ipynb")
    with (course / "notebooks" / "pad_explorer.py").open("a", encoding="utf-8") as module:
        module.write("# A second edition.\n")
    command("refresh", "--course", "course")
    command("publish", str(hub.course), "--course", "course")

    notebook = hub.open(hub.url, "s1026")
    assert lesson.read_bytes() == work
    (beside,) = lesson.parent.glob("pads.new-*.ipynb")
    assert b"A second edition" in beside.read_bytes()
    assert b"A second edition" in (lesson.parent / "pad_explorer.py").read_bytes()
    assert beside.name in (home / "rfcourse-news.txt").read_text(encoding="utf-8")
    secret = b"q.answer(Decibels(), 10 * log10(ratio))"
    assert secret in (course / "notebooks" / "hw1_problems.py").read_bytes()
    assert not [path for path in home.rglob("*") if path.is_file() and secret in path.read_bytes()]
    assert not (workspace / "solutions").exists()
    hub.stop_server(notebook)

    (hub.course / "course.toml").write_text("lessons = [", encoding="utf-8")
    notebook = hub.log_in(hub.url, "s1026")
    notebook.page.get_by_text("could not be brought up to date").wait_for()
    assert lesson.read_bytes() == work
