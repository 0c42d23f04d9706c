"""The worked solutions solve the problems, not just the numbers that they were written with."""

import nbformat
import pytest

from rfcourse.homework import start
from rfcourse.homework._records import latest, read_notebook, rejudge
from rfcourse.homework.authoring import Explain
from tools.notebooks import execute, find, read

STUDENT = "s1024"


def by_hand(item, part):
    return isinstance(rejudge(item, student=STUDENT)[0].parts[part].kind, Explain)


@pytest.mark.parametrize("path", find("solutions"), ids=lambda path: path.stem)
def test_a_second_student_gets_every_problem_right(path):
    notebook = read(path)
    first = next(cell for cell in notebook.cells if cell.cell_type == "code")
    first.source = first.source.replace('STUDENT = "practice"', f"STUDENT = {STUDENT!r}")
    saved = nbformat.writes(execute(notebook, path)).encode()
    marked = latest(read_notebook(saved).records)

    name = path.stem[3:].replace("_", "-")
    assert set(marked) == {f"{name}/{problem.id}" for problem in start(name, student=STUDENT)}
    not_right = {
        (key, part): verdict.status
        for key, item in marked.items()
        for part, verdict in rejudge(item, student=STUDENT)[1].items()
        if verdict.status != ("recorded" if by_hand(item, part) else "correct")
    }
    assert not not_right


@pytest.mark.parametrize("path", find("exercises"), ids=lambda path: path.stem)
def test_a_pasted_copy_as_code_call_runs_in_the_exercises(path):
    names = {}
    exec(next(cell for cell in read(path).cells if cell.cell_type == "code").source, names)
    for problem in names["sheet"]:
        if problem._variant.explorer:
            code = problem.explorer().code()
            assert eval(code, names).code() == code
