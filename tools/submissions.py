"""Simulated students' notebooks, for the tests and the benchmarks of marking."""

import contextlib
import io
import json
import os
import random
import re
import subprocess
import sys
import sysconfig
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rfcourse.classroom._assignment import Assignment
from rfcourse.homework import Problem
from rfcourse.homework._draft import draw
from rfcourse.homework._records import MIME


def fill_in(notebook: Any, student: str, answers: Mapping[str, Mapping[str, str]]) -> Any:
    """Type an id, and code for each problem's parts, into a released notebook."""
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        cell.source = cell.source.replace('STUDENT = "practice"', f"STUDENT = {student!r}")
        if found := re.match(r'p = sheet\["(.+)"\]', cell.source):
            lines = cell.source.replace("raise NotImplementedError()", "").split("\n")
            typed = answers.get(found[1], {})
            names = (line.partition(" = ")[0] for line in lines)
            cell.source = "\n".join(
                f"{name} = {typed[name]}" if name in typed else line
                for name, line in zip(names, lines, strict=True)
            )
    return notebook


def records(assignment: Assignment, student: str, *, slips: float = 0) -> dict[str, Any]:
    """Check the reference of every problem, or by the chance `slips` a slip. Return the records."""
    chance = random.Random(student)
    found = {}
    for item in assignment.items:
        variant = draw(item.definition, student, seed=assignment.setting.seed)
        answers = {}
        for name, part in variant.parts.items():
            value, data = part.reference, part.data
            if part.slips and chance.random() < slips:
                slip = part.slips[int(len(part.slips) * chance.random() ** 2)]
                value, data = slip.value, slip.data
            answers[name] = value if callable(value) else data
        with contextlib.redirect_stdout(io.StringIO()):
            found[item.key] = (
                Problem(variant, assignment.setting, item.points).check(answers).record
            )
    return found


def with_records(template: bytes, found: Mapping[str, Any]) -> bytes:
    """Return a notebook that was run, with the records `found` in place of its own."""
    notebook = json.loads(template)
    for output in (o for cell in notebook["cells"] for o in cell.get("outputs", ())):
        if record := output.get("data", {}).get(MIME):
            output["data"][MIME] = found[f"{record['set']}/{record['problem']}"]
    return json.dumps(notebook, indent=1).encode("ascii")


def nbgrader(course: Path, *arguments: str) -> None:
    """Run real nbgrader in the folder `course`, with none of the user's settings."""
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    # nbgrader looks for its helper alembic on PATH, and this environment need not be activated.
    search = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])
    places = {name: str(course.parent / "jupyter" / name) for name in names}
    done = subprocess.run(
        [sys.executable, "-m", "nbgrader", *arguments],
        cwd=course,
        env=os.environ | places | {"PATH": search},
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode:
        raise RuntimeError(f"nbgrader {' '.join(arguments)} failed:\n{done.stderr}")
