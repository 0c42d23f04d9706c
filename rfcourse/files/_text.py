"""Turn a path or an open file into text, and remember how it was saved."""

import codecs
import difflib
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from .._errors import InputError

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

MEGABYTE = 1_000_000

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    "utf-32-le": codecs.BOM_UTF32_LE,
    "utf-32-be": codecs.BOM_UTF32_BE,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
    "utf-8": codecs.BOM_UTF8,
}
_SPREADSHEET = "a spreadsheet workbook. Open it and save the sheet as text"
_OTHER_FORMATS = (
    (rb"PK\x03\x04.*(xl/|opendocument\.spreadsheet)", _SPREADSHEET),
    (rb"\xd0\xcf\x11\xe0", _SPREADSHEET),
    (rb"PK\x03\x04|PK\x05\x06", "a zip archive. Unpack it and choose a file from inside"),
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a", "a compressed archive. Unpack it first"),
    (rb"%PDF-", "a PDF document. Look for the data file that it describes"),
    (rb"\x80[\x02-\x05]", "a Python pickle, which is never opened because it could run code"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture. Export the data, not the screen"),
    (rb"\{\\rtf", "rich text. Save it as plain text"),
    (rb"(?i)\s*<(!doctype html|html)", "a web page. Download the raw file, not the page"),
)
_DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—﹣－", "-"))


@dataclass(frozen=True)
class Text:
    """A decoded file. `content` has LF line ends, whatever `newline` the file had."""

    name: str
    content: str
    encoding: str
    bom: bool
    newline: str

    def encode(self, content: str) -> bytes:
        """Return `content`, which has LF line ends, saved the way this file was."""
        mark = _MARKS[self.encoding] if self.bom else b""
        return mark + content.replace("\n", self.newline).encode(self.encoding)


def located(name: str, line: int | None, message: str) -> str:
    """Put the file's name, and the line if there is one, before a message."""
    return f"{name}: {message}" if line is None else f"{name}, line {line}: {message}"


def file_error(name: str, line: int | None, message: str) -> InputError:
    """Return the error for a fault at this place in a file."""
    return InputError(located(name, line, message))


def plain_minus(text: str) -> str:
    """Replace the dashes that word processors put in place of a minus sign."""
    return text if text.isascii() else text.translate(_DASHES)


def read_text(source: Source, *, wanted: str, limit: int) -> Text:
    """Read and decode at most `limit` bytes. `wanted` names the format, for messages."""
    if isinstance(source, str | os.PathLike):
        name, data = _read_path(source, wanted, limit)
    elif hasattr(source, "read"):
        name, data = _read_open_file(source, limit)
    else:
        raise InputError(
            f"Give the path of {wanted}, or an open file, not {type(source).__name__}."
        )
    if len(data) > limit:
        raise _too_large(name, limit)
    if isinstance(data, str):
        content, encoding, bom = data, "utf-8", data.startswith("\ufeff")
    else:
        for pattern, what in _OTHER_FORMATS:
            if re.match(pattern, data[:8192], re.DOTALL):
                raise file_error(name, None, f"this is {what}. What is needed is {wanted}.")
        content, encoding, bom = _decode(name, data)
    # Old instruments pad a file with NUL or end it with Ctrl-Z.
    content = content.lstrip("\ufeff").rstrip("\0\x1a")
    if 0 < content.count("\0") < 4:
        line = len(content[: content.index("\0") + 1].splitlines())
        raise file_error(name, line, "there is a NUL character. Remove it, or copy the file again.")
    if "\0" in content:
        raise file_error(name, None, f"this is a binary file. What is needed is {wanted}.")
    if not content or content.isspace():
        raise file_error(name, None, "the file is empty. Save or copy it again.")
    first_end = re.search(r"\r\n?|\n", content)
    if "\r" in content:
        content = re.sub(r"\r\r\n|\r\n?", "\n", content)
    return Text(name, content, encoding, bom, first_end[0] if first_end else "\n")


def _too_large(name: str, limit: int) -> InputError:
    return file_error(
        name, None, f"the file is over the limit of {limit // MEGABYTE} MB. Save fewer points."
    )


def _read_path(source: str | os.PathLike[str], wanted: str, limit: int) -> tuple[str, Any]:
    given = os.fspath(source)
    if "\n" in given or "\0" in given:
        raise InputError(
            f"{given!r:.60} is not a path. For a Windows path write r'C:\\lab\\name'; "
            "for a file's content pass io.StringIO(text)."
        )
    path = Path(os.path.expanduser(given))
    try:
        if path.is_dir():
            raise file_error(str(path), None, f"this is a folder. Name {wanted} inside it.")
        if path.stat().st_size > limit:
            raise _too_large(path.name, limit)
        with path.open("rb") as file:
            return path.name, file.read(limit + 1)
    except FileNotFoundError:
        raise file_error(given, None, _not_found(path)) from None
    except OSError as error:
        raise file_error(
            given[:200], None, f"it cannot be read ({error.strerror}). Check the path."
        ) from None


def _not_found(path: Path) -> str:
    if re.match(r"(https?|ftp):", str(path)):
        return "there is no such file. Download it first and give the path of the copy."
    folder = path.absolute().parent
    try:
        names = os.listdir(folder)
    except OSError:
        return f"there is no such file: the folder {folder} does not exist. Check the path."
    # A shared ending alone would make open.s2p look like load.s2p.
    stems = {Path(name).stem for name in names}
    alike = set(difflib.get_close_matches(path.stem, stems))
    close = difflib.get_close_matches(path.name, [n for n in names if Path(n).stem in alike], 1, 0)
    cure = f"Did you mean {close[0]}?" if close else "Put it there, or give its full path."
    return f"there is no such file in {folder}. {cure}"


def _read_open_file(file: IO[bytes] | IO[str], limit: int) -> tuple[str, Any]:
    given = getattr(file, "name", None)
    name = Path(given).name if given and isinstance(given, str | os.PathLike) else "data"
    try:
        return name, file.read(limit + 1)
    except UnicodeError:
        raise file_error(
            name, None, "it was opened with the wrong encoding. Open it with mode 'rb'."
        ) from None
    except (OSError, ValueError) as error:
        raise file_error(name, None, f"it cannot be read ({error}). Open it again.") from None


def _decode(name: str, data: bytes) -> tuple[str, str, bool]:
    marked = next((code for code, mark in _MARKS.items() if data.startswith(mark)), None)
    head = data[:200]
    if marked and marked != "utf-8":
        encodings = [marked]
    elif head[1::2].count(0) > len(head) / 4 and 0 not in head[::2]:
        encodings = ["utf-16-le"]
    elif head[::2].count(0) > len(head) / 4 and 0 not in head[1::2]:
        encodings = ["utf-16-be"]
    else:
        encodings = ["utf-8", "cp1252", "latin-1"]
    body = data[len(_MARKS[marked]) :] if marked else data
    for encoding in encodings:
        try:
            return body.decode(encoding), encoding, encoding == marked
        except UnicodeDecodeError:
            continue
    raise file_error(name, None, "the text is damaged or cut short. Save or copy it again.")
