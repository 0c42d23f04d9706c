"""`rfcourse refresh`: run a course's notebooks, store their outputs, and derive its exercises."""

import ast
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from nbformat import NotebookNode

from .._errors import InputError
from .._files import replace_file
from ._course import COURSE_FILE, Course, lessons_in, match
from ._exercises import derive, has_blocks
from ._materials import materials
from ._notebooks import (
    cells_digest,
    is_stamped,
    keep_edited,
    read,
    stamp,
    tidy,
    without_magics,
    write,
)
from ._outputs import execute, store_outputs
from ._privacy import CHECKED, private_problems, refuse_answers
from ._stale import note_run, run_digest

# The stamp of an exercise notebook in which nobody has typed.
DERIVED = "derived"
_MISSING = ("FileNotFoundError", "ModuleNotFoundError", "is missing", "no file")
_WHY_MISSING = (
    "A notebook runs with the files that it imports or names by their paths, as it will for "
    f"students. List any others under `files` in {COURSE_FILE}. From an exercise, a file beside "
    "the lesson is ../notebooks/NAME."
)


def _run(course: Course, part: str, notebook: NotebookNode) -> tuple[NotebookNode, bool]:
    """Run a notebook among copies of its files. Also say whether any of them is private."""
    public = part != "solutions"
    if public and has_blocks(notebook):
        raise InputError("it marks a solution, which students would get. Those go in solutions/.")
    needed = materials(course, part, notebook, public=public)
    private = private_problems(course.folder, needed.files) if public else []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        Path(scratch, part).mkdir()
        for name, content in needed.files.items():
            replace_file(Path(scratch, name), content)
        try:
            result = execute(notebook, Path(scratch, part))
        except InputError as error:
            if any(words in str(error) for words in _MISSING):
                raise InputError(f"{error}\n\n{_WHY_MISSING}") from None
            raise
    refuse_answers(result, private)
    return result, public and bool(needed.secret)


def _only_asks(source: str) -> bool:
    try:
        body = ast.parse(without_magics(source)).body
    except (SyntaxError, ValueError):
        return False
    rest = [ast.unparse(s) for s in body if not isinstance(s, ast.Import | ast.ImportFrom)]
    return bool(rest) and all(re.match(r"(\w+\.)*ask\(", statement) for statement in rest)


def _collapse_questions(lesson: NotebookNode) -> None:
    """Hide the code that holds a question's answer, unless the cell says whether to."""
    for cell in lesson.cells:
        if cell.cell_type == "code" and _only_asks(cell.source):
            cell.metadata.setdefault("jupyter", {}).setdefault("source_hidden", True)


def _set_aside(path: Path, stored: NotebookNode, result: NotebookNode) -> str:
    """Keep an exercise notebook that somebody wrote in, before it is derived again."""
    if is_stamped(stored, DERIVED) or cells_digest(stored) == cells_digest(result):
        return ""
    return f". It had changes of yours, which are kept in {keep_edited(path).name}"


def _store(course: Course, path: Path, solution: NotebookNode | None = None) -> NotebookNode:
    """Refresh the notebook at `path`, or derive it from a `solution`."""
    part = path.parent.name
    print(f"{part}/{path.name}: ", end="", flush=True)
    before = path.read_bytes() if path.exists() else None
    stored = None if before is None else read(path)
    notebook = read(path) if solution is None else derive(solution)
    tidy(notebook)
    if part == "notebooks":
        _collapse_questions(notebook)
    digest = run_digest(course, part, notebook)
    result, secret = _run(course, part, notebook)
    tidy(result)
    store_outputs(result, stored)
    if not course.is_stock:
        note_run(result, digest)
    if secret:
        stamp(result, CHECKED, outputs=True)
    if before != (path.read_bytes() if path.exists() else None):
        raise InputError("it was saved while it ran, and is left as it was saved. Refresh again.")
    remark = ""
    # The stock exercises are under version control, and marked there as generated.
    if solution is not None and not course.is_stock:
        stamp(result, DERIVED)
        remark = _set_aside(path, stored, result) if stored else ""
    print(("written" if write(result, path) else "unchanged") + remark)
    return result


def _homework(course: Course, lesson: str) -> None:
    exercise = course.folder / "exercises" / f"{lesson}.ipynb"
    path = course.own("solutions", lesson)
    solution = _store(course, path) if path else None
    if solution and has_blocks(solution):
        _store(course, exercise, solution)
    elif exercise.is_file():
        _store(course, exercise)
    elif solution:
        print(f"exercises/{exercise.name}: ", end="")
        raise InputError("no answer lies between '### BEGIN SOLUTION' and '### END SOLUTION'.")


def _select(course: Course, names: Sequence[str]) -> list[tuple[str, str]]:
    """Each lesson that these names stand for, with "notebooks" or "solutions" for its part."""
    drafts = (path.stem for path in course.folder.glob("solutions/[!.]*.ipynb"))
    known = sorted({*course.lessons, *lessons_in(course.folder), *drafts})
    chosen = []
    for name in names or course.lessons:
        lesson = match(name, known) if names else name
        if lesson is None:
            raise InputError(f"no lesson or solution of this course matches {name!r}")
        folder = Path(name).parent.name
        if folder not in ("solutions", "exercises"):
            chosen.append((lesson, "notebooks"))
        if folder != "notebooks":
            chosen.append((lesson, "solutions"))
    return list(dict.fromkeys(chosen))


def refresh(course: Course, names: Sequence[str] = ()) -> bool:
    """Refresh the lessons with these numbers, names or paths, or all. Return whether all ran.

    A notebook whose results have not changed is left byte for byte alone.
    """
    ok = True
    for lesson, part in _select(course, names):
        try:
            if part == "solutions":
                _homework(course, lesson)
            elif path := course.own(part, lesson):
                _store(course, path)
        except InputError as error:
            print(f"FAILED, {error}")
            ok = False
    for lesson in lessons_in(course.folder):
        if lesson not in course.lessons and not course.is_stock:
            print(f"notebooks/{lesson}.ipynb is not in {COURSE_FILE}, so students do not get it.")
    return ok
