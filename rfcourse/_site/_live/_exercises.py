"""What a page needs to set its exercises."""

import contextlib
import json
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath
from typing import Any

from nbformat import NotebookNode

from ..._courses import Course, Handout
from ..._errors import InputError, InputWarning
from ...homework import PageProblem, lint_pins, load_set, versions_on
from . import _notebook_talk
from ._archives import zipped
from ._exercise_cells import ExerciseCells

_FOLDER = "exercises"
_BUNDLE = "exercises.zip"


def _materials(given: Handout) -> dict[str, bytes]:
    return {name: data for name, data in given.files.items() if not name.endswith(".ipynb")}


@contextlib.contextmanager
def _among(files: Mapping[str, bytes]) -> Iterator[None]:
    """Work where an exercise notebook would, with only what students get."""
    with tempfile.TemporaryDirectory(prefix="rfcourse-exercises-") as scratch:
        Path(scratch, _FOLDER).mkdir()
        for name, content in files.items():
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            Path(scratch, name).write_bytes(content)
        with contextlib.chdir(Path(scratch, _FOLDER)):
            yield


def _sheet(cells: ExerciseCells, given: Handout) -> dict[str, Any]:
    """How the sheet starts, where its cells are, and each version with the practice numbers."""
    arguments = json.loads(json.dumps(cells.arguments))
    with _among(_materials(given)):
        views = {
            key: [[d.version, PageProblem(arguments, key, d.version).view()] for d in versions]
            for key, versions in versions_on(arguments).items()
        }
    seed = arguments.get("seed")
    return {
        "arguments": arguments,
        "seed": (arguments.get("assignment") or "") if seed is None else str(seed),
        "problems": list(views.items()),
        "layout": cells.layout(views),
    }


def warn_of_moved_pins(course: Course, given: Handout) -> None:
    """A live site hands out numbers, so say if a lecturer's are not those that were pinned."""
    for path in (course.folder / name for name in given.files if name.endswith(".py")):
        if path.with_suffix(".pins.json").is_file():
            for fault in lint_pins(load_set(path)):
                warnings.warn(fault, InputWarning, stacklevel=2)


def describe(
    name: str, notebook: NotebookNode, given: Handout, site: dict[str, bytes]
) -> dict[str, Any] | None:
    """The data for `exercises.js`. The notebook, and the files that it needs, join the `site`."""
    path = PurePosixPath(name)
    if path.parent.name != _FOLDER:
        return None
    site[name] = given.files[name]
    data: dict[str, Any] = {"file": path.name, "bundle": None, "sheet": None}
    materials, text = _materials(given), "\n".join(cell.source for cell in notebook.cells)
    # A file is handed out because a notebook names it or its folder, or a module of its does.
    names = {
        word for each in map(PurePosixPath, materials) for word in (each.stem, *each.parts[1:])
    }
    if any(word in text for word in names):
        exercises = {n: c for n, c in given.files.items() if n.startswith(f"{_FOLDER}/")}
        if f"{_FOLDER}/{_BUNDLE}" not in site:
            site[f"{_FOLDER}/{_BUNDLE}"] = zipped(materials | exercises)
        data["bundle"] = _BUNDLE
    try:
        if (cells := ExerciseCells(notebook)).arguments:
            data["sheet"] = _sheet(cells, given)
            page = str(path.with_suffix(".html"))
            site[page] = _notebook_talk.mark(site[page])
    except Exception as error:  # A lecturer's problem may raise anything.
        why = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        message = f"{name} cannot be done on its page, which links to it instead: {why}"
        warnings.warn(message, InputWarning, stacklevel=2)
    return data
