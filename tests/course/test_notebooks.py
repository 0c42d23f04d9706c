"""What every stored notebook must keep to. nbval checks their outputs."""

import ast
import base64
import re
from urllib.parse import unquote

import pytest

from rfcourse._courses._exercises import derive
from rfcourse.homework._wording import _HEADINGS
from tools.notebooks import PNG_BYTES, RECORD, ROOT, WIDGET, find, read

LINK = re.compile(r"""\]\(([^)\s]+)\)|(?:href|src)=["']([^"']+)""")
NOT_PROSE = re.compile(r"```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$", re.S)


def each(*folders):
    return pytest.mark.parametrize(
        "path", find(*folders), ids=lambda p: f"{p.parent.name}/{p.stem}"
    )


def test_each_lesson_has_its_solutions_and_exercises():
    lessons, solutions, exercises = (
        [path.name for path in find(folder)] for folder in ("notebooks", "solutions", "exercises")
    )
    assert lessons[:1] == ["00_start.ipynb"]
    assert lessons[1:] == solutions == exercises


@each("solutions")
def test_the_exercises_are_in_step_and_hold_no_solution(path):
    def content(notebook):
        return [(cell.id, cell.cell_type, cell.source, cell.metadata) for cell in notebook.cells]

    solution, exercise = read(path), read(ROOT / "exercises" / path.name)
    assert content(exercise) == content(derive(solution)), f"run rfcourse refresh {path.stem}"
    right = _HEADINGS["correct"]
    assert right in str([cell.get("outputs") for cell in solution.cells])
    assert right not in str([cell.get("outputs") for cell in exercise.cells])
    first = next(cell for cell in exercise.cells if cell.cell_type == "code")
    assert re.search(r'^STUDENT = "practice"', first.source, re.M)


@each("solutions")
def test_solutions_use_only_what_a_student_may(path):
    code = "\n".join(cell.source for cell in read(path).cells if cell.cell_type == "code")
    names = []
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Attribute):
            names.append(node.attr)
        elif isinstance(node, ast.alias):
            names += node.name.split(".")
        elif isinstance(node, ast.ImportFrom):
            names += node.module.split(".")
    assert not [name for name in names if name.startswith("_") or name == "solution"]


@each("solutions")
def test_a_solution_block_loads_no_submodule_that_the_exercises_would_lack(path):
    """The exercises share a kernel, where another's `import a.b` would make `a.b` work for them."""

    def dotted(notebook):
        code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
        return set(re.findall(r"^\s*import (\w+\.[\w.]+)$", code, re.M))

    assert dotted(read(path)) == dotted(read(ROOT / "exercises" / path.name))


@each("notebooks", "solutions", "exercises")
def test_stored_outputs_are_complete_small_and_free_of_live_state(path):
    notebook = read(path)
    assert "widgets" not in notebook.metadata
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    counts = [cell.execution_count for cell in code]
    assert counts == list(range(1, len(code) + 1)), f"run rfcourse refresh {path.stem}"
    for output in (output for cell in code for output in cell.outputs):
        assert output.output_type != "error" and output.get("name") != "stderr"
        data = output.get("data", {})
        assert not {RECORD, WIDGET} & set(data)
        assert len(base64.b64decode(data.get("image/png", ""))) <= PNG_BYTES


@each("notebooks", "solutions", "exercises")
def test_links_resolve_in_a_workspace(path):
    delivered = {ROOT / "notebooks", ROOT / "exercises", path.parent}
    broken = []
    for cell in read(path).cells:
        prose = NOT_PROSE.sub("", cell.source) if cell.cell_type == "markdown" else ""
        for link in map("".join, LINK.findall(prose)):
            if not re.match(r"\w+:|#", link):
                target = (path.parent / unquote(link.partition("#")[0])).resolve()
                if not target.is_file() or not delivered & set(target.parents):
                    broken.append(link)
    assert not broken
