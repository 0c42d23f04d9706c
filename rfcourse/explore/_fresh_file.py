"""Writing a file from a button, where the reader gave no name and nothing may be replaced."""

import contextlib
import itertools
import os
import re
import tempfile
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

from .._errors import InputError

_folder = ContextVar("folder", default=Path())


@contextlib.contextmanager
def in_scratch_folder() -> Iterator[None]:
    """Have `write_fresh` leave nothing behind, while a check presses every button."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        token = _folder.set(Path(folder))
        try:
            yield
        finally:
            _folder.reset(token)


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


def write_fresh(name: str, text: str) -> Path:
    """Write `text` in the working folder, replacing no file, and return the path.

    If the `name` is "a.csv", it takes the first free one of a.csv, a-2.csv, a-3.csv, …
    """
    first = _folder.get() / name
    try:
        return next(path for path in _names(first) if _create(path, text.encode()))
    except OSError as error:
        raise InputError(f"Could not write {first} here: {error.strerror}.") from None


def _place(first: Path, content: bytes) -> tuple[Path, bool]:
    """A file that holds `content`, and whether it is new."""
    for path in _names(first):
        if _holds(path, content):
            return path, False
        if _create(path, content):
            break
    return path, True


@contextlib.contextmanager
def kept_copy(name: str, content: bytes) -> Iterator[Path]:
    """Give the path of a file that holds `content`. A new one goes again if the block fails.

    It is in the working folder, or in a temporary one if that cannot be written.
    """
    name = re.sub(r'^[~.]|[<>:"/\\|?*\x00-\x1f]', "_", name)
    try:
        try:
            path, is_new = _place(Path(name), content)
        except OSError:
            path, is_new = _place(Path(tempfile.mkdtemp(prefix="rfcourse-"), name), content)
    except OSError as error:
        raise InputError(f"Could not keep a copy of {name}: {error.strerror}.") from None
    try:
        yield path
    except Exception:
        if is_new:
            path.unlink(missing_ok=True)
        raise
