"""Homework from release to marks, answered in a real JupyterLab and on a real JupyterHub."""

import os
import shutil
import sys
from importlib.util import find_spec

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


@pytest.mark.skipif(sys.platform == "win32", reason="JupyterHub does not run on Windows")
def test_two_students_on_a_hub_follow_the_link_and_sign_with_their_logins(
    session_lab, command, tmp_path
):
    needed = ("jupyterhub", "nbgitpuller", "configurable_http_proxy")
    if not all(map(find_spec, needed)) or not shutil.which("git"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"it needs git and {needed}")
    command("release", "hw1.toml")
    repo = publish(tmp_path / "release" / "students")
    with Hub(tmp_path / "hub", session_lab.browser) as hub:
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
