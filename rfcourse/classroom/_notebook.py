"""The students' notebook, plain or for nbgrader."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ..homework import ONLY_PART, Fields, Part, form_of, prompt_text
from ..homework.authoring import Design, Dragged, Explain, Function
from ._assignment import Assignment, Item

_PROMISES = {
    "hints": "`p.check` tells you whether you are right. For a hint, run "
    '`sheet["..."].hint()`, with the name that the problem has in its own cells.',
    "verdict": "`p.check` tells you whether you are right.",
    "receipt": "`p.check` shows how your answer was read, but not whether it is right.",
}
_PACKAGES = ("explore", "geometry", "junctions", "lines", "measure", "networks")
_HAND_IN = (
    "Choose **Run ▸ Run All Cells**, and **save** with Ctrl+S (⌘S on a Mac). Then run the cell "
    "below once more: it reads the saved file and lists what would be marked. When it says *Ready "
    "to hand in*, send this `.ipynb` file as it is, with its outputs."
)
_FOR_NBGRADER = (
    "When you have answered a problem, **delete the line `raise NotImplementedError()`** in its "
    "cell, since it stops **Run All Cells**. The cells below it check your answers. Run them all, "
    "and save, before you submit."
)
_WHILE_NBGRADER_MARKS = """\
import os
from pathlib import Path

FOLDER = ""
if os.environ.get("NBGRADER_EXECUTION") == "autograde":
    STUDENT, FOLDER = Path.cwd().parent.name, {folder}

"""
Cell = dict[str, Any]


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _cell(kind: str, source: str, **nbgrader: Any) -> Cell:
    cell: Cell = {"cell_type": kind, "metadata": {}, "source": source}
    if nbgrader:
        flags = {"schema_version": 3, "grade": False, "solution": False, "task": False}
        cell["metadata"]["nbgrader"] = flags | {"locked": "solution" not in nbgrader} | nbgrader
    return cell | ({"execution_count": None, "outputs": []} if kind == "code" else {})


def _imports(assignment: Assignment) -> str:
    """Import whatever the problems' words tell a student to type."""
    samples = [item.sample for item in assignment.items]
    texts = [text for v in samples for text in (prompt_text(v), *v.hints, *v.steps)]
    code = " ".join(span for text in texts for span in re.findall("`([^`]+)`", str(text)))
    used = {"explore", "networks", *re.findall(r"(?<![\w.])\w+", code)}
    shapes = ", ".join(name for name in ("Circle", "Mobius") if name in used)
    lines = [
        "import numpy as np",
        *(["import skrf"] if "skrf" in used else []),
        "",
        f"from rfcourse import {', '.join(name for name in _PACKAGES if name in used)}",
        *([f"from rfcourse.geometry import {shapes}"] if shapes else []),
        "from rfcourse.homework import start",
    ]
    return "\n".join(lines) + "\n\n"


def _start(assignment: Assignment, *, in_folder: bool = False) -> str:
    setting, own = assignment.setting, {found.name for found in assignment.own}
    problems = "".join(
        f"        {'FOLDER + ' if in_folder and item.definition.set in own else ''}"
        f"{_quoted(f'{item.key}@{item.definition.version}')}: {item.points!r},\n"
        for item in assignment.items
    )
    follows = "    follow_through=True,\n" if setting.follow_through else ""
    return (
        f"sheet = start(\n    {_quoted(assignment.title)},\n    student=STUDENT,\n"
        f"    assignment={_quoted(setting.assignment or assignment.name)},\n"
        f"    seed={_quoted(setting.seed)},\n    feedback={_quoted(setting.feedback)},\n"
        f"{follows}    problems={{\n{problems}    }},\n)\nsheet"
    )


def _variable(part: Part) -> str:
    taken = ("p", "e", "np", "skrf", "sheet", "start", *_PACKAGES)
    return f"{part.name}_" if part.name in taken else part.name


def _explorer(assignment: Assignment, number: int) -> str:
    """The variable for a problem's explorer. It is numbered where there are several."""
    several = sum(bool(item.sample.explorer) for item in assignment.items) > 1
    return f"e{number}" if several else "e"


def _blank(part: Part, explorer: str) -> str:
    form, name = form_of(part.kind), _variable(part)
    if isinstance(form, Explain):
        return f'{name} = """..."""'
    if isinstance(form, Function):
        return f"{name} = ...  # define your function above, and put its name here"
    if isinstance(form, Dragged):
        return f"{name} = ...  # drag the figure, then put {explorer} here"
    if isinstance(part.kind, Design) and type(form) is Fields:
        return f"{name} = dict({', '.join(f'{field}=...' for field in form._kinds)})"
    return f"{name} = ..."


def _argument(part: Part) -> str:
    return _variable(part) if part.name == ONLY_PART else f"{part.name}={_variable(part)}"


def _question(item: Item, number: int, explorer: str) -> Iterator[Cell]:
    yield _cell("markdown", f"## {number}. {item.definition.title}")
    yield _cell("code", f"p = sheet[{_quoted(item.label)}]\np")
    if item.sample.explorer:
        lines = [f"{explorer} = sheet[{_quoted(item.label)}].explorer()"]
        make = item.sample.explorer[0]
        if isinstance(make, type) and not make.__module__.startswith("rfcourse."):
            lines.append(f"{make.__name__} = type({explorer})  # the name that Copy as code uses")
        yield _cell("code", "\n".join([*lines, explorer]))


def _opening(assignment: Assignment, handing_in: str) -> Iterator[Cell]:
    paragraphs = [
        f"# {assignment.title}",
        assignment.instructions,
        "Put your id in the first cell, since your numbers depend on it. (On a JupyterHub, leave "
        "it: your login is used.) Replace each `...` with your answer. "
        + _PROMISES[assignment.setting.feedback],
        handing_in,
    ]
    yield _cell("markdown", "\n\n".join(filter(None, paragraphs)))
    yield _cell("code", 'STUDENT = "practice"')


def _encode(cells: list[Cell]) -> bytes:
    notebook = {
        "cells": [cell | {"id": f"cell-{k}"} for k, cell in enumerate(cells)],
        "metadata": {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return (json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode()


def student_notebook(assignment: Assignment) -> bytes:
    """Return the notebook to hand out. It holds no numbers, since each student's are drawn."""
    setup = _cell("code", _imports(assignment) + _start(assignment))
    cells = [*_opening(assignment, "The last section says how to hand in."), setup]
    for number, item in enumerate(assignment.items, 1):
        parts, explorer = item.sample.parts.values(), _explorer(assignment, number)
        # Naming the problem again keeps an answer from going to whichever was shown last.
        lines = [f"p = sheet[{_quoted(item.label)}]", *(_blank(part, explorer) for part in parts)]
        lines.append(f"p.check({', '.join(map(_argument, parts))})")
        cells += [*_question(item, number, explorer), _cell("code", "\n".join(lines))]
    cells += [
        _cell("markdown", f"## Before you hand in\n\n{_HAND_IN}"),
        _cell("code", "sheet.progress()"),
    ]
    return _encode(cells)


def nbgrader_notebook(assignment: Assignment) -> bytes:
    """Return nbgrader's source notebook, with a test cell for each part that marks itself."""
    folder = _quoted(f"../../../private/{assignment.name}/")
    setup = _WHILE_NBGRADER_MARKS.format(folder=folder) + _start(assignment, in_folder=True)
    cells = [
        *_opening(assignment, _FOR_NBGRADER),
        _cell("code", _imports(assignment) + setup, grade_id="setup"),
    ]
    for number, item in enumerate(assignment.items, 1):
        explorer = _explorer(assignment, number)
        cells += _question(item, number, explorer)
        problem, name = f"sheet[{_quoted(item.label)}]", f"q{number}-{item.definition.id}"
        parts = item.sample.parts.values()
        if checked := [part for part in parts if not isinstance(part.kind, Explain)]:
            lines = [
                f"p = {problem}",
                *(_blank(part, explorer) for part in checked),
                "# Answer above, then delete the two lines below.",
                "### BEGIN SOLUTION",
                "### END SOLUTION",
            ]
            cells.append(_cell("code", "\n".join(lines), grade_id=name, solution=True))
        for k, (part, points) in enumerate(
            zip(parts, item.shares(item.sample).values(), strict=True), 1
        ):
            graded = {"grade_id": f"{name}-part{k}", "grade": True, "points": points}
            if isinstance(part.kind, Explain):
                cells.append(_cell("markdown", "Your explanation.", solution=True, **graded))
            else:
                cells.append(_cell("code", f"{problem}.check({_argument(part)});", **graded))
    return _encode(cells)
