"""See which data files an instructor's code reads."""

import os
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import FrameType
from typing import Any

from ..homework import is_authors

_watches: list[set[Path]] = []


def _is_library_starting() -> bool:
    """What a library reads as it is imported is its own affair."""
    frame: FrameType | None = sys._getframe()
    while frame and not is_authors(frame):
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            return True
        frame = frame.f_back
    return False


def _hear(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open" and _watches:
        path, _, flags = arguments
        if not (isinstance(path, int) or flags & os.O_WRONLY or _is_library_starting()):
            _watches[-1].add(Path(os.path.abspath(os.fsdecode(path))))


@cache
def _listen() -> None:
    sys.addaudithook(_hear)  # It can never be removed.


def _is_installed(path: Path) -> bool:
    libraries = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    libraries.append(str(Path(__file__).parents[1]))
    return any(path.is_relative_to(library) for library in libraries)


@contextmanager
def opened_files() -> Iterator[list[Path]]:
    """Fill a list, by the end of the block, with the files read in it, except installed ones."""
    opened: set[Path] = set()
    found: list[Path] = []
    _listen()
    _watches.append(opened)
    try:
        yield found
    finally:
        _watches.pop()
        found += sorted(path for path in opened if path.is_file() and not _is_installed(path))
