"""The files that a notebook needs: what it imports or names, and what those import or name.

Nothing else leaves a course's folder, so marks, drafts and backups may lie anywhere in it.
"""

import ast
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from nbformat import NotebookNode

from .._errors import InputError
from ..homework import local_modules, public_source
from ._course import COURSE_FILE, Course
from ._exercises import MARKER
from ._notebooks import without_magics

_QUOTED = re.compile(r"""(?=["']([^"'\n]{1,200})["']|\]\(<?([^)>#"\n]{1,200}))""")
_IN_PROSE = re.compile(r"(?=`([^`\n]{1,200})`)|(?<![\w./-])([\w./-]{1,200}\.\w+)")
_NEVER_SUFFIXES = (".ipynb", ".pyc", ".pins.json")
_MARKS_FOLDER_HOLDS = (".rfcourse", ".last-marks.json")


@dataclass
class Materials:
    """Files by their paths in the course. `secret` names those that have solution blocks."""

    files: dict[str, bytes] = field(default_factory=dict)
    secret: list[str] = field(default_factory=list)


def _is_lecturers(path: Path, root: Path) -> bool:
    """Whether a file stays with the lecturer even if something names it."""
    inner = path.relative_to(root)
    if any(part.startswith(".") or part == "__pycache__" for part in inner.parts):
        return True
    for folder in (root / parent for parent in inner.parents[:-1]):
        released = folder.name == "instructor" and folder.with_name("students").is_dir()
        if released or any((folder / name).exists() for name in _MARKS_FOLDER_HOLDS):
            return True
    if path.suffix.lower() == ".toml":
        return path.name == COURSE_FILE or b"[problems]" in path.read_bytes().replace(b"\0", b"")
    return path.name.lower().endswith(_NEVER_SUFFIXES)


def _imported(code: str, folder: Path, *, public: bool) -> Iterator[Path]:
    if "import" not in code:
        return
    try:
        code = ast.unparse(ast.parse(code))  # Without comments, so no block is cut from it.
    except (SyntaxError, ValueError):
        return  # It cannot run, so it imports nothing.
    try:
        yield from (folder / name for name in local_modules(code, folder, public=public))
    except SyntaxError as error:
        where = folder / str(error.filename)
        raise InputError(f"{where}, line {error.lineno}: {error.msg}") from None


def _named(text: str, folders: list[Path], root: Path) -> Iterator[Path]:
    """What `text` names, seen from any of these folders. Prose may name data, but not code."""
    quoted = {"".join(found).strip() for found in _QUOTED.findall(text)}
    prose = {"".join(found) for found in _IN_PROSE.findall(text)}
    # A problem is named as "file.py/problem".
    names = {re.sub(r"(?<=\.py)/.*", "", name) for name in {*quoted, *map(unquote, quoted)}}
    for name in sorted(names | {name for name in prose if ".py" not in name.lower()}):
        if any(part.endswith((".", " ")) and part != ".." for part in Path(name).parts):
            continue  # Windows drops these endings, so "..." would name the folder itself.
        for folder in folders:
            path = os.path.normpath(os.path.join(folder, name))
            if f"{path}{os.sep}".startswith(os.path.join(root, "")) and os.path.exists(path):
                yield Path(path)


def _needs(text: str, code: list[str], places: list[Path], root: Path, public: bool) -> list[Path]:
    named = list(_named(text, places, root))
    # A folder that the code names may have been put on `sys.path`.
    folders = dict.fromkeys([places[0], *(path for path in named if path.is_dir())])
    imported = [path for c in code for f in folders for path in _imported(c, f, public=public)]
    return [*named, *imported]


def materials(course: Course, part: str, notebook: NotebookNode, *, public: bool) -> Materials:
    """What a notebook in the course's folder `part` needs. With `public`, as students get it."""
    root, found = course.folder, Materials()
    places = [root / part, root / "notebooks"]
    text = "\n".join(cell.source for cell in notebook.cells)
    code = [without_magics(cell.source) for cell in notebook.cells if cell.cell_type == "code"]
    waiting = _needs(text, code, places, root, public)
    waiting += [path for entry in course.files for path in (entry, *entry.rglob("*"))]
    while waiting:
        path = waiting.pop()
        name = path.relative_to(root).as_posix()
        if name in found.files or not path.is_file() or _is_lecturers(path, root):
            continue
        if part != "solutions" and path.resolve().is_relative_to(root / "solutions"):
            continue
        content = path.read_bytes()
        if path.suffix == ".py":
            full = content.decode("utf-8-sig", "surrogateescape")
            if (handed_out := public_source(full, name)) != full:
                found.secret.append(name)
            source = handed_out if public else full
            if source != full:
                content = source.encode("utf-8", "surrogateescape")
            waiting += _needs(source, [source], [path.parent, *places], root, public)
        if public and MARKER.search(content.replace(b"\0", b"").decode("latin-1")):
            raise InputError(
                f"students would get {name}, which marks a solution. Only a .py file can have "
                "its solutions cut out, from '### BEGIN SOLUTION' to '### END SOLUTION'."
            )
        found.files[name] = content
    return found
