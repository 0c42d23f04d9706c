"""Which stored outputs are older than the code or the files that they came from."""

import hashlib
from collections.abc import Iterator

from nbformat import NotebookNode, from_dict

from ._course import PARTS, Course
from ._exercises import derive, has_blocks
from ._materials import materials
from ._notebooks import cells_digest, read


def run_digest(course: Course, part: str, notebook: NotebookNode) -> str:
    """A hash of a notebook's code, and of the files that the code uses. Empty if it has no code."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    if not cells:
        return ""
    code = from_dict({"cells": cells})
    digest = hashlib.sha256(cells_digest(code).encode())
    files = materials(course, part, code, public=part != "solutions").files
    for name in sorted(files):
        digest.update(files[name].replace(b"\r\n", b"\n"))  # git may change the line endings.
    return digest.hexdigest()[:16]


def note_run(notebook: NotebookNode, digest: str) -> None:
    """Note in the notebook the `run_digest` that its outputs belong to."""
    notebook.metadata.setdefault("rfcourse", {})["run"] = digest


def _stale(course: Course, solutions: bool) -> Iterator[str]:
    for lesson in course.lessons:
        own = {part: read(path) for part in PARTS if (path := course.own(part, lesson))}
        worked = own.get("solutions") if solutions else own.pop("solutions", None)
        for part, notebook in own.items():
            noted = notebook.metadata.get("rfcourse", {}).get("run", "")
            derived = (
                derive(worked) if part == "exercises" and worked and has_blocks(worked) else None
            )
            if derived and cells_digest(derived) != cells_digest(notebook):
                yield f"{part}/{lesson}.ipynb differs from its solutions."
            elif noted != run_digest(course, part, notebook):
                yield f"{part}/{lesson}.ipynb has outputs older than its code or its files."


def stale_notice(course: Course, *, solutions: bool) -> str:
    """What to tell a lecturer whose notebooks need refreshing. Empty if none does."""
    lines = [] if course.is_stock else [f"  {line}" for line in _stale(course, solutions)]
    if not lines:
        return ""
    return "\n".join(["", "Out of date:", *lines, "Run rfcourse refresh, then this command again."])
