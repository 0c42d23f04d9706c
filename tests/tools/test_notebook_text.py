import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools.notebook_text import WIDGET, convert

ROOT = Path(__file__).parents[2]


def lesson(*, picture="AAAA", run=1, opening=()):
    data = {"image/png": picture * 500, "text/plain": "Γ = 0.5", WIDGET: {"model_id": str(run)}}
    outputs = [
        new_output("stream", text="matched\n"),
        new_output("execute_result", data, execution_count=run),
        new_output("error", ename="InputError", evalue="too long", traceback=[]),
    ]
    figure = new_code_cell("explore.mobius()", outputs=outputs, execution_count=run)
    return new_notebook(cells=[*map(new_markdown_cell, opening), figure])


def text(notebook):
    return convert(nbformat.writes(notebook).encode()).decode()


def test_sources_and_outputs_are_shown_and_another_run_changes_nothing():
    shown = text(lesson())
    for part in ("explore.mobius()", "matched", "Γ = 0.5", "InputError: too long"):
        assert part in shown
    assert "AAAA" not in shown
    assert shown == text(lesson(run=2))


@pytest.mark.parametrize("content", [b"", b"<<<<<<< ours\n{", b"[]", b"{}", b"\xff"])
def test_what_is_no_notebook_is_shown_as_it_stands(content):
    assert convert(content) == content


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_git_shows_a_new_cell_and_a_changed_picture_in_a_few_lines(tmp_path):
    def git(*words):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
        command = ["git", *identity, "-c", "commit.gpgsign=false", *words]
        return subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")

    shutil.copy(ROOT / ".gitattributes", tmp_path)
    git("init")
    script = ROOT / "tools" / "notebook_text.py"
    git("config", "diff.notebook.textconv", f"'{sys.executable}' '{script}'")
    nbformat.write(lesson(), tmp_path / "a.ipynb")
    git("add", ".")
    git("commit", "-m", "First")
    nbformat.write(lesson(picture="BBBB", run=2, opening=["# Ω"]), tmp_path / "a.ipynb")
    unstaged = git("diff", "--no-color")
    git("commit", "-am", "Second")
    for diff in (unstaged, git("log", "-p", "-1", "--no-color")):
        hunks = diff.partition("\n@@")[2].splitlines()
        changed = [line[:14] for line in hunks if line.startswith(("+", "-")) and line[1:]]
        assert changed == ["+--- markdown", "+# Ω", "-  | [image/pn", "+  | [image/pn"]
