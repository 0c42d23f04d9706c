"""The files that were handed in, read one at a time. No archive is ever extracted."""

import io
import os
import re
import zipfile
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from .._errors import InputError
from ..homework import MAX_BYTES

MAX_FILES = 20_000
MAX_TOTAL = 20 * 10**9
# For a zip that one student sent, with any zips inside it.
MAX_INNER_FILES = 500
MAX_INNER_TOTAL = 200 * 10**6
MAX_NESTING = 2

_CLUTTER = re.compile(
    r"(^|/)(__MACOSX|__pycache__|\.ipynb_checkpoints|\.git|\.DS_Store|Thumbs\.db|desktop\.ini"
    r"|\._[^/]*)(/|$)"
)


@dataclass(frozen=True)
class File:
    """A file's path in the batch, and its content. `fault` says why it cannot be used."""

    path: str
    content: bytes | None
    fault: str = ""


@dataclass(frozen=True)
class Entry:
    path: str
    size: int
    open: Callable[[], IO[bytes]]


def _check_limits(what: str, files: int, size: int, most_files: int, most_size: int) -> None:
    if files > most_files:
        raise InputError(f"{what} holds over {most_files:,} files, which is the limit.")
    if size > most_size:
        raise InputError(f"{what} holds over {most_size // 10**6:,} MB, which is the limit.")


def _open_member(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    if info.flag_bits & 1:
        raise InputError("The file is locked with a password.")
    # Python unpacks the other methods without a bound on memory.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("The file is packed by an unusual method. Send an ordinary zip.")
    return archive.open(info)


def _list_zip(file: IO[bytes], what: str, most_files: int) -> list[Entry]:
    """List an archive. Its last record states the size of the list, so that is looked at first."""
    file.seek(max(0, file.seek(0, os.SEEK_END) - 66_000))
    tail = file.read()
    if (at := tail.rfind(b"PK\x05\x06")) >= 0:
        listing = int.from_bytes(tail[at + 12 : at + 16], "little")
        if 1000 * most_files < listing < 2**32 - 1:
            _check_limits(what, most_files + 1, 0, most_files, 0)
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError):
        raise InputError(f"{what} is cut short, damaged or not a zip archive.") from None
    named = ((info.filename.replace("\\", "/"), info) for info in archive.infolist())
    return [
        Entry(name, info.file_size, partial(_open_member, archive, info))
        for name, info in named
        if not name.endswith("/") and not _CLUTTER.search(name)
    ]


def _open_plain(path: Path) -> IO[bytes]:
    if path.is_symlink() or not path.is_file():
        raise InputError("It is a link or an unreadable folder, and was not followed.")
    return path.open("rb")


def _list_folder(root: Path, skip: Collection[Path]) -> list[Entry]:
    entries: list[Entry] = []
    waiting = [root]
    while waiting and len(entries) <= MAX_FILES:
        for path in waiting.pop().iterdir():
            name = path.relative_to(root).as_posix()
            if path in skip or _CLUTTER.search(name):
                continue
            if not path.is_symlink() and path.is_dir() and os.access(path, os.R_OK | os.X_OK):
                waiting.append(path)
            else:
                entries.append(Entry(name, path.lstat().st_size, partial(_open_plain, path)))
    return entries


def _usable_size(entries: list[Entry]) -> int:
    return sum(entry.size for entry in entries if entry.size <= MAX_BYTES)


def _read(entry: Entry, path: str) -> File:
    if entry.size > MAX_BYTES:
        return File(path, None, f"The file is over {MAX_BYTES // 10**6} MB, which is the limit.")
    try:
        with entry.open() as file:
            return File(path, file.read(entry.size + 1))
    except InputError as reason:
        return File(path, None, str(reason))
    except Exception as error:  # Damage shows as an error of zipfile, zlib, struct or the system.
        return File(path, None, f"The file is damaged or cannot be read ({type(error).__name__}).")


def _unpack(file: File, depth: int, spent: list[int]) -> Iterator[File]:
    """Yield the file, or what is in it. `spent` counts the files and bytes of one student's zip."""
    if file.content is None or not file.path.lower().endswith(".zip"):
        yield file
        return
    try:
        if depth > MAX_NESTING:
            raise InputError(f"Zips are nested over {MAX_NESTING} deep, which is the limit.")
        entries = _list_zip(io.BytesIO(file.content), "The zip", MAX_INNER_FILES)
        spent[0] += len(entries)
        spent[1] += _usable_size(entries)
        _check_limits("The zip", spent[0], spent[1], MAX_INNER_FILES, MAX_INNER_TOTAL)
        if not entries:
            raise InputError("The zip is empty.")
    except InputError as reason:
        yield File(file.path, file.content, str(reason))
        return
    for entry in entries:
        yield from _unpack(_read(entry, f"{file.path}/{entry.path}"), depth + 1, spent)


def list_entries(source: Path, stack: ExitStack, skip: Collection[Path] = ()) -> list[Entry]:
    """List a folder, a zip or one notebook, leaving out `skip`. `stack` keeps a zip open."""
    if source.is_dir():
        entries = _list_folder(source.resolve(), {path.resolve() for path in skip})
    elif not source.is_file():
        raise InputError(f"there is no folder or zip called {source}. Check the path.")
    elif source.suffix.lower() == ".ipynb":
        entries = [
            Entry(source.name, source.stat().st_size, partial(_open_plain, source.resolve()))
        ]
    else:
        entries = _list_zip(stack.enter_context(source.open("rb")), str(source), MAX_FILES)
    _check_limits(str(source), len(entries), _usable_size(entries), MAX_FILES, MAX_TOTAL)
    if not entries:
        raise InputError(f"there are no files in {source}. Check the path.")
    return sorted(entries, key=lambda entry: entry.path)


def files_of(entry: Entry) -> Iterator[File]:
    """Yield the file of one entry, or the files inside it if it is a zip."""
    return _unpack(_read(entry, entry.path), 1, [0, 0])
