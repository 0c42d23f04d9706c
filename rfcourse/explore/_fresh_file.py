"""Writing a file from a button, where the reader gave no name and nothing may be replaced."""

import itertools
import os
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .._errors import InputError


def _names(first: Path) -> Iterator[Path]:
    yield first
    for number in itertools.count(2):
        yield first.with_stem(f"{first.stem}-{number}")


def _create(path: Path, content: bytes) -> bool:
    """Write a new file, or return False if the name is in use."""
    try:
        file = path.open("xb")
    except OSError:
        # Windows reports a folder of that name as a refusal, not as a name in use.
        if os.path.lexists(path):
            return False
        raise
    try:
        with file:
            file.write(content)
    except OSError:
        path.unlink()
        raise
    return True


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.stat().st_size == len(content) and path.read_bytes() == content
    except OSError:
        return False


def write_fresh(stem: str, ending: str, text: str) -> Path:
    """Write `text` in the working folder, under the first free name of stem, stem-2, stem-3, …"""
    first = Path(stem + ending)
    try:
        return next(path for path in _names(first) if _create(path, text.encode()))
    except OSError as error:
        raise InputError(
            f"Could not write {first} here: {error.strerror}. "
            "Call save() with a path in another folder."
        ) from None


def keep_copy(name: str, content: bytes) -> Path:
    """The path of a file that holds `content`: one already there, or else a fresh one.

    It is in the working folder, or in a temporary one if that cannot be written.
    """
    name = re.sub(r'^[~.]|[<>:"/\\|?*\x00-\x1f]', "_", name)

    def keep(folder: Path) -> Path:
        paths = _names(folder / name)
        return next(path for path in paths if _holds(path, content) or _create(path, content))

    try:
        try:
            return keep(Path())
        except OSError:
            return keep(Path(tempfile.mkdtemp(prefix="rfcourse-")))
    except OSError as error:
        raise InputError(f"Could not keep a copy of {name}: {error.strerror}.") from None
