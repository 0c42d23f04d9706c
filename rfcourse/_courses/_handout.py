"""What students get of a course. Workspaces, the site and the published copy all come from here."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from nbformat import NotebookNode

from .._errors import InputError
from . import _order
from ._course import COURSE_FILE, PARTS, Course, stock_course
from ._exercises import has_blocks
from ._materials import materials
from ._notebooks import encode, is_stamped, read, tidy
from ._output_folder import OutputFolder
from ._privacy import CHECKED, private_problems
from ._stale import stale_notice

COPY_RECORD = ".rfcourse-copy.json"
_COPY = OutputFolder(COPY_RECORD, "the students' copy")


@dataclass
class Handout:
    """Files by their paths in a workspace, and `remarks` on what was left out.

    A notebook's links follow the list of lessons. `editions` has a hash of each without them.
    """

    files: dict[str, bytes] = field(default_factory=dict)
    editions: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)


def _paths(course: Course, solutions: bool) -> Iterator[tuple[str, Path]]:
    for lesson in course.lessons:
        if course.own("solutions", lesson) and not course.own("exercises", lesson):
            raise InputError(f"solutions/{lesson}.ipynb has no exercises yet; run rfcourse refresh")
        for part in PARTS if solutions else PARTS[:2]:
            if path := course.notebook(part, lesson):
                yield part, path


def _gather(course: Course, solutions: bool) -> tuple[Handout, dict[str, NotebookNode]]:
    """The files, before any link is changed, and the notebooks among them."""
    given, notebooks, stock = Handout(), {}, stock_course()
    for part, path in _paths(course, solutions):
        name, notebook = f"{part}/{path.name}", read(path)
        owner = course if course.own(part, path.stem) else stock
        needed = materials(owner, part, notebook, public=True)
        private = [definition.set for definition in private_problems(owner.folder, needed.files)]
        if part == "solutions" and (secret := needed.secret or private):
            given.remarks.append(f"Left out {name}, since {secret[0]} has private solutions.")
            continue
        if part != "solutions" and has_blocks(notebook):
            raise InputError(f"students would get {name}, which marks a solution; cut that out")
        if needed.secret and not is_stamped(notebook, CHECKED, outputs=True):
            raise InputError(
                f"{name} uses {needed.secret[0]}, which has private solutions, and has changed "
                "since it was checked for them; run rfcourse refresh"
            )
        given.files |= needed.files | {name: path.read_bytes()}
        notebooks[name] = notebook
    return given, notebooks


def handout(course: Course, *, solutions: bool) -> Handout:
    """All that a student's workspace holds. `solutions` adds those that tell nothing private."""
    given, notebooks = _gather(course, solutions)
    if course.is_stock:
        return given
    titles = {n: _order.title(notebooks[f"notebooks/{n}.ipynb"], n) for n in course.lessons}
    for name, notebook in notebooks.items():
        part = name.partition("/")[0]
        tidy(notebook)
        given.editions[name] = hashlib.sha256(encode(notebook)).hexdigest()
        if part == "notebooks":
            _order.set_footer(notebook, Path(name).stem, titles, notebooks)
        _order.unlink_missing(notebook, part, [*notebooks, _order.CONTENTS])
        given.files[name] = encode(notebook)
    given.files[_order.CONTENTS] = encode(_order.contents(course.title, titles, notebooks))
    return given


def publish(course: Course, out: Path, *, solutions: bool) -> str:
    """Write the folder that students give to `--course`, and return a list of what is in it."""
    if course.is_stock:
        raise InputError("the stock course comes with rfcourse; start your own with rfcourse new")
    given, _ = _gather(course, solutions)
    files = {name: given.files[name] for name in given.files if (course.folder / name).is_file()}
    files[COURSE_FILE] = (course.folder / COURSE_FILE).read_bytes()
    for entry in course.files:
        if not any((course.folder / name).is_relative_to(entry) for name in files):
            raise InputError(f"{COURSE_FILE}: files lists {entry}, which has nothing for students.")
    stale = stale_notice(course, solutions=solutions)
    out = out.expanduser()
    _COPY.write(files, out)
    return "\n".join(
        [
            f"The students' copy is in {out}. It holds:",
            *(f"  {name}" for name in sorted(files)),
            *given.remarks,
            stale
            or "Zip it or push it to git. Students open it with: rfcourse lab --course FOLDER",
        ]
    )
