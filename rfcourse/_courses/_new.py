"""`rfcourse new` and `rfcourse copy`: files to start from. Neither overwrites anything."""

import json
import os
import re
import secrets
from pathlib import Path

from .._errors import InputError
from .._files import replace_file
from ._course import COURSE_FILE, PARTS, Course, open_course, stock_course
from ._materials import materials
from ._notebooks import encode, read, stamp
from ._refresh import DERIVED, refresh
from ._stale import note_run, run_digest

# Each file has this after its name, so that no tool takes it for part of the package.
_SUFFIX = ".template"
_TEMPLATE = Path(__file__).with_name("template")


def _create(files: dict[str, bytes], folder: Path, *, also: tuple[str, ...] = ()) -> None:
    for name in (*files, *also):
        if os.path.lexists(folder / name):
            raise InputError(f"{folder / name} exists already, so nothing was written")
        for parent in (folder / name).parents:
            if parent.is_file():
                raise InputError(f"{parent} is a file, so nothing was written")
    for name, content in files.items():
        replace_file(folder / name, content)


def new_course(folder: Path) -> bool:
    """Write a small course into `folder`, and refresh it. Return whether it ran."""
    folder = folder.expanduser().resolve()
    files = {
        path.relative_to(_TEMPLATE).as_posix().removesuffix(_SUFFIX): path.read_bytes()
        for path in sorted(_TEMPLATE.rglob(f"*{_SUFFIX}"))
    }
    # The ending keeps two lecturers' courses apart on one student's machine.
    words = re.findall(r"[a-z0-9]+", folder.name.lower()) or ["course"]
    name = f"{'-'.join(words)[:40]}-{secrets.token_hex(2)}"
    files[COURSE_FILE] = files[COURSE_FILE].replace(b'"NAME"', json.dumps(name).encode())
    derived = (n.replace("solutions/", "exercises/") for n in files if n.startswith("solutions/"))
    _create(files, folder, also=tuple(derived))
    return refresh(open_course(folder))


def copy_lesson(course: Course, name: str) -> str:
    """Copy a stock lesson and its homework into the course, where they replace the originals."""
    stock = stock_course()
    lesson = stock.find(name)
    files: dict[str, bytes] = {}
    for part in PARTS:
        if path := stock.own(part, lesson):
            notebook = read(path)
            note_run(notebook, run_digest(stock, part, notebook))
            if part == "exercises":
                stamp(notebook, DERIVED)
            needed = materials(stock, part, notebook, public=False).files
            files |= {
                n: content for n, content in needed.items() if not (course.folder / n).exists()
            }
            files[f"{part}/{path.name}"] = encode(notebook)
    _create(files, course.folder)
    lines = [f"Wrote {course.folder / name}" for name in files]
    if lesson not in course.lessons:
        lines.append(f'Add "{lesson}" to the lessons in {COURSE_FILE}.')
    return "\n".join(lines)
