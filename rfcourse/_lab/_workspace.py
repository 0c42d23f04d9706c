"""The user's copy of the course.

A manifest in the workspace holds the hash of each file as it was delivered. A file that still has
that hash may be updated; any other file is the user's work and is never written to.
"""

import hashlib
import json
import os
import sqlite3
from pathlib import Path

from .. import InputError, __version__
from .._files import replace_file

MANIFEST = ".rfcourse.json"
_FORMAT = 1


def course_folder() -> Path:
    """Where the course's own notebooks are: inside the package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "_course" if (package / "_course").is_dir() else package.parent


def find_lesson(name: str) -> str:
    """The path, within a workspace, of the lesson with this number or name."""
    lessons = sorted((course_folder() / "notebooks").glob("[0-9][0-9]_*.ipynb"))
    if not lessons:
        raise InputError("this installation has no lessons; install rfcourse again")
    key = Path(name.strip()).name.lower().removesuffix(".ipynb").zfill(2)
    key = key.replace("-", "_").replace(" ", "_")
    for path in lessons:
        if key in (path.stem, *path.stem.split("_", 1)):
            return f"notebooks/{path.name}"
    known = ", ".join(path.stem for path in lessons)
    raise InputError(f"there is no lesson {name!r}; give the number or name of one of {known}")


def prepare(folder: Path | None, *, solutions: bool = False) -> Path:
    """Create or update the workspace, say what happened, and return its folder."""
    workspace = (folder or Path.home() / "rfcourse-work").expanduser().resolve()
    if workspace == course_folder():
        raise InputError(f"{workspace} holds the course's originals; name another folder")
    try:
        news = _update(workspace, solutions)
    except OSError as error:
        raise InputError(
            f"cannot keep a workspace in {workspace} ({error}); name a folder you can write to"
        ) from None
    print(f"Your copy of the course is in {workspace}", *news, sep="\n", flush=True)
    return workspace


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _read_manifest(path: Path, news: list[str]) -> dict[str, str]:
    if not path.exists():
        return {}
    try:
        manifest = json.loads(path.read_bytes())
        newer = manifest["format"] > _FORMAT
        delivered = {} if newer else dict(manifest["files"])
    except (ValueError, TypeError, KeyError, RecursionError):
        news.append(f"{MANIFEST} was damaged and has been rebuilt. None of your files was changed.")
        return {}
    if newer:
        raise InputError(
            f"{path.parent} was made by a newer rfcourse; upgrade rfcourse or name another folder"
        )
    return delivered


def _originals(solutions: bool) -> list[str]:
    source = course_folder()
    folders = ["notebooks", "exercises", *(["solutions"] if solutions else [])]
    files = (path for folder in folders for path in (source / folder).rglob("*") if path.is_file())
    names = (path.relative_to(source).as_posix() for path in files)
    return sorted(name for name in names if "/." not in name)


def _update(workspace: Path, solutions: bool) -> list[str]:
    news: list[str] = []
    delivered = _read_manifest(workspace / MANIFEST, news)
    solutions = solutions or any((workspace / n).exists() for n in delivered if "solutions/" in n)
    notebooks, updated = [], 0
    for name in _originals(solutions):
        original = (course_folder() / name).read_bytes()
        latest, target = _digest(original), workspace / name
        present = _digest(target.read_bytes()) if target.is_file() else None
        outdated = present is not None and present != latest and present == delivered.get(name)
        if outdated or not os.path.lexists(target):
            replace_file(target, original)
            updated += outdated
        elif present != latest:
            beside = target.with_name(f"{target.stem}.new-{latest[:6]}{target.suffix}")
            if delivered.get(name) != latest and not os.path.lexists(beside):
                replace_file(beside, original)
            if beside.exists():
                news.append(f"Kept your {name}. The course's newest is beside it: {beside.name}")
        delivered[name] = latest
        if target.suffix == ".ipynb":
            notebooks.append(original)
    if updated:
        news.append(f"Updated {updated} file{'s' * (updated > 1)} that you had not changed.")
    manifest = {"format": _FORMAT, "rfcourse": __version__, "files": delivered}
    replace_file(workspace / MANIFEST, json.dumps(manifest, indent=1).encode())
    try:
        _trust(notebooks)
    except (OSError, sqlite3.Error) as error:
        news.append(f"Some outputs will show only after Run All: Jupyter could not sign ({error}).")
    return news


def _trust(notebooks: list[bytes]) -> None:
    """Sign the course's own notebooks, so that JupyterLab shows their stored outputs in full.

    A signature belongs to the content, so it does not cover a copy that was changed.
    """
    from nbformat import reader, sign

    notary = sign.NotebookNotary()
    try:
        for content in notebooks:
            notary.sign(reader.reads(content.decode("utf-8")))
    finally:
        notary.store.close()
