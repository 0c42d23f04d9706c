"""The user's copy of a course.

A manifest in the workspace holds the hash of each file as it was delivered. A file that still has
that hash may be updated; any other file is the user's work and is never written to.
"""

import hashlib
import json
import os
import sqlite3
from dataclasses import dataclass, field
from pathlib import Path

from .. import InputError, __version__
from .._courses import CONTENTS, COURSE_FILE, Course, handout, parse_notebook
from .._files import replace_file
from .._format import counted
from ._news import write_contents

MANIFEST = ".rfcourse.json"
_FORMAT = 1


@dataclass
class _Manifest:
    """The `course`'s name, and the hash and the edition of each file that was delivered.

    `added` are the lessons that came in an update, and have not been touched.
    """

    course: str = ""
    files: dict[str, str] = field(default_factory=dict)
    editions: dict[str, str] = field(default_factory=dict)
    added: list[str] = field(default_factory=list)


def workspace_folder(course: Course, folder: Path | None) -> Path:
    """The `folder`, or the course's own one in the user's home."""
    return (folder or Path.home() / f"rfcourse-{course.name or 'work'}").expanduser().resolve()


def prepare(course: Course, folder: Path | None, *, solutions: bool = False) -> Path:
    """Create or update the workspace, say what happened, and return its folder."""
    workspace = workspace_folder(course, folder)
    inside = workspace.is_relative_to(course.folder) and not course.is_stock
    around = any(
        course.folder.is_relative_to(workspace / part)
        for part in ("notebooks", "exercises", "solutions")
    )
    if workspace == course.folder or inside or around:
        raise InputError(
            f"a workspace in {workspace} would mix with the course's originals in "
            f"{course.folder}; name another folder"
        )
    if (workspace / COURSE_FILE).exists():
        raise InputError(f"{workspace} holds a course's originals; to open it, put --course first")
    try:
        news = _update(course, workspace, solutions)
    except OSError as error:
        if error.filename and Path(error.filename).is_relative_to(course.folder) and course.name:
            raise InputError(f"cannot read the course ({error})") from None
        raise InputError(
            f"cannot keep a workspace in {workspace} ({error}); name a folder you can write to"
        ) from None
    print(f"Your copy of the course is in {workspace}", *news, sep="\n", flush=True)
    return workspace


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _present(workspace: Path, name: str) -> str | None:
    path = workspace / name
    return _digest(path.read_bytes()) if path.is_file() else None


def _read_manifest(path: Path, news: list[str]) -> _Manifest:
    if not path.exists():
        return _Manifest()
    try:
        data = json.loads(path.read_bytes())
        if data["format"] <= _FORMAT:
            files, editions = dict(data["files"]), dict(data.get("editions", {}))
            return _Manifest(
                str(data.get("course", "")), files, editions, list(data.get("added", []))
            )
    except (ValueError, TypeError, KeyError, RecursionError):
        news.append(f"{MANIFEST} was damaged and has been rebuilt. None of your files was changed.")
        return _Manifest()
    raise InputError(
        f"{path.parent} was made by a newer rfcourse; upgrade rfcourse or name another folder"
    )


def _withdraw(workspace: Path, manifest: _Manifest, names: set[str]) -> int:
    """Remove the untouched notebooks among these. Other files may serve the user's own work."""
    removed = 0
    for name in names:
        ours = name.endswith(".ipynb") and (workspace / name).resolve().is_relative_to(workspace)
        if ours and _present(workspace, name) == manifest.files[name]:
            (workspace / name).unlink()
            del manifest.files[name]
            removed += 1
    return removed


def _update(course: Course, workspace: Path, solutions: bool) -> list[str]:
    news: list[str] = []
    manifest = _read_manifest(workspace / MANIFEST, news)
    if manifest.course not in ("", course.name):
        raise InputError(
            f"{workspace} is a workspace of the course {manifest.course}; "
            "give that course to --course, or name another folder"
        )
    delivered = manifest.files
    had_solutions = any((workspace / n).exists() for n in delivered if "solutions/" in n)
    given = handout(course, solutions=solutions or had_solutions)
    withdrawn = set() if course.is_stock else delivered.keys() - given.files.keys()
    page = given.files.pop(CONTENTS, None)
    lessons = (f"notebooks/{lesson}.ipynb" for lesson in course.lessons)
    added = [n for n in lessons if n in manifest.added or (delivered and n not in delivered)]
    removed, updated = _withdraw(workspace, manifest, withdrawn), 0
    for name, original in sorted(given.files.items()):
        latest, present = _digest(original), _present(workspace, name)
        target, edition = workspace / name, given.editions.get(name, latest)
        outdated = present is not None and present != latest and present == delivered.get(name)
        if outdated or not os.path.lexists(target):
            replace_file(target, original)
            updated += outdated
        elif present != latest:
            beside = target.with_name(f"{target.stem}.new-{edition[:6]}{target.suffix}")
            seen = edition in (delivered.get(name), manifest.editions.get(name))
            if not seen and not os.path.lexists(beside):
                replace_file(beside, original)
            if beside.exists():
                newest = beside.relative_to(workspace).as_posix()
                news.append(f"Kept your {name}. The course's newest is beside it: {newest}")
        delivered[name], manifest.editions[name] = latest, edition
    added = [name for name in added if _present(workspace, name) == delivered[name]]
    news += [f"New lesson: {name}" for name in added]
    if updated:
        news.append(f"Updated {counted(updated, 'file')} that you had not changed.")
    if removed:
        news.append(f"Removed {counted(removed, 'untouched notebook')} that left the course.")
    data = {"format": _FORMAT, "rfcourse": __version__, "files": delivered}
    if not course.is_stock:
        data |= {"course": course.name, "editions": manifest.editions, "added": added}
    replace_file(workspace / MANIFEST, json.dumps(data, indent=1).encode())
    if page:
        given.files[CONTENTS] = write_contents(workspace, page, news)
    try:
        _trust([content for name, content in given.files.items() if name.endswith(".ipynb")])
    except (OSError, sqlite3.Error) as error:
        news.append(f"Some outputs will show only after Run All: Jupyter could not sign ({error}).")
    return [*given.remarks, *news] if solutions else news


def _trust(notebooks: list[bytes]) -> None:
    """Sign the course's own notebooks, so that JupyterLab shows their stored outputs in full.

    A signature belongs to the content, so it does not cover a copy that was changed.
    """
    from nbformat import sign

    notary = sign.NotebookNotary()
    try:
        for content in notebooks:
            notary.sign(parse_notebook(content))
    finally:
        notary.store.close()
