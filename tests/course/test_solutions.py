"""The worked solutions solve the problems, not just the numbers that they were written with."""

import copy
import re
import subprocess

import nbformat
import pytest
from jupyter_client import AsyncKernelManager
from jupyter_core.utils import run_sync
from nbclient import NotebookClient

from rfcourse.classroom._assignment import load_assignment
from rfcourse.classroom._notebook import student_notebook
from rfcourse.homework import start
from rfcourse.homework._records import latest, read_notebook, rejudge
from rfcourse.homework.authoring import Explain
from tools.clean_slate import clean_slate
from tools.notebooks import find, read, scratch_folder

STUDENT = "s1024"
READING = "# Read from the figure"


@pytest.fixture(scope="module")
def kernel():
    """One kernel for all the solutions."""
    manager = AsyncKernelManager(kernel_name="python3")
    run_sync(manager.start_kernel)(
        extra_arguments=["--HistoryManager.enabled=False"], stderr=subprocess.DEVNULL
    )
    yield manager
    run_sync(manager.shutdown_kernel)(now=True)


def run_and_save(notebook, path, kernel):
    """Run a notebook that belongs at `path`. No cell may raise or warn."""
    client = NotebookClient(
        notebook, kernel, timeout=600, startup_timeout=180, store_widget_state=False
    )
    with scratch_folder(path) as folder:
        notebook.cells.insert(0, nbformat.v4.new_code_cell(clean_slate(folder)))
        try:
            client.execute()
        finally:
            client.kc.stop_channels()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    return nbformat.writes(notebook).encode()


def by_hand(item, part):
    return isinstance(rejudge(item, student=STUDENT)[0].parts[part].kind, Explain)


@pytest.mark.parametrize("path", find("solutions"), ids=lambda path: path.stem)
def test_a_second_student_gets_every_problem_right_in_any_order(path, kernel):
    notebook = read(path)
    first = next(cell for cell in notebook.cells if cell.cell_type == "code")
    first.source = first.source.replace('STUDENT = "practice"', f"STUDENT = {STUDENT!r}")
    checks = [c for c in notebook.cells if c.cell_type == "code" and ".check(" in c.source]
    for cell in reversed(checks):
        notebook.cells.append(copy.deepcopy(cell))
        notebook.cells[-1].id += "-again"
    saved = run_and_save(notebook, path, kernel)
    marked = latest(read_notebook(saved).records)
    assert not [item.conflicts for item in marked.values() if item.conflicts]

    name = path.stem[3:].replace("_", "-")
    assert set(marked) == {f"{name}/{problem.id}" for problem in start(name, student=STUDENT)}
    # A solution that types in what its own figure shows cannot serve another student.
    typed = [re.search(r'sheet\["(.+?)"', c.source)[1] for c in checks if READING in c.source]
    assert all(start(name)[id]._variant.figure for id in typed)
    not_right = {
        (key, part): verdict.status
        for key, item in marked.items()
        if item.record.problem not in typed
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


@pytest.mark.parametrize("released", [False, True], ids=["exercises", "released"])
@pytest.mark.parametrize("path", find("exercises"), ids=lambda path: path.stem)
def test_cells_and_advice_work_whichever_problem_ran_last(path, released):
    assignment = load_assignment(path.stem[3:].replace("_", "-"))
    notebook = nbformat.reads(student_notebook(assignment).decode(), 4) if released else read(path)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    assert code[-1] == "sheet.progress()"
    assert "Ready to hand in" in notebook.cells[-2].source
    assert not [s for s in code if re.search(r"\bp\b", s) and not s.startswith("p = sheet[")]

    names = {}
    for source in code[: 1 + released]:
        exec(source, names)
    words = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    for p in names["sheet"]:
        words += [p.prompt, *(p.hint() for _ in p._variant.hints), *map(str, p._variant.hints)]
        words += map(str, p._variant.steps)
    assert not re.findall(r"\bp\.(?:hint|solution|another)", " ".join(words))
    typed = " ".join(code for text in words for code in re.findall("`([^`]+)`", text))
    libraries = r"np|skrf|explore|geometry|junctions|lines|measure|networks|[A-Z][a-z]\w+"
    assert set(re.findall(rf"(?<![\w.])({libraries})[.(]", typed)) <= set(names)
