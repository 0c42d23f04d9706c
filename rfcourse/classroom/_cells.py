"""Text and numbers made safe for a message, a cell or a file's name, and files saved whole."""

import csv
import hashlib
import io
import re
import unicodedata
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path

from .._decimals import with_point
from .._errors import InputError, InputWarning
from .._files import replace_file
from .._format import trimmed

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


def printable(text: str, limit: int = 300) -> str:
    """Return `text` on one line, without control characters, cut in the middle past `limit`."""
    if len(text) > limit:
        text = text[: limit // 2] + "…" + text[1 - limit // 2 :]
    return text if text.isprintable() else "".join(c if c.isprintable() else "?" for c in text)


def warn(message: str) -> None:
    """Tell the instructor of something that does not stop the command."""
    warnings.warn(message, InputWarning, stacklevel=2)


def some(names: Iterable[str]) -> str:
    """List a few names, and count the rest."""
    listed = [printable(name, 120) for name in names]
    rest = f" and {len(listed) - 8} more" if len(listed) > 8 else ""
    return ", ".join(listed[:8]) + rest


def text_cell(text: str) -> str:
    """Return a cell that no spreadsheet takes for a formula."""
    return "'" + text if re.match(r"\s*[=+\-@]|['\t\r\n\0]", text) else text


def show_number(value: float | None) -> str:
    """Write a mark to two decimals at most. No mark is an empty string."""
    return "" if value is None else trimmed(value, 2)


def read_number(cell: str) -> float | None:
    """Read a mark with a decimal point or comma. Anything else gives None."""
    cell = unicodedata.normalize("NFKC", cell).strip()
    found = re.fullmatch(r"'?\+?((?:\d{1,9}(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d\d?)?)", cell)
    return float(with_point(found[1])) if found else None


def file_name(student: str) -> str:
    """Return a name that is valid on every system and differs between students."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_.@-]{0,79}", student) and not _DEVICES.fullmatch(student):
        return student
    digest = hashlib.sha256(student.encode("utf-8", "replace")).hexdigest()[:10]
    return f"{re.sub(r'[^a-z0-9]+', '-', student.lower()).strip('-')[:40]}~{digest}"


def csv_text(rows: Iterable[Sequence[str]], delimiter: str = ",") -> str:
    """Return `rows` as CSV. The cells are written as they are given."""
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator="\n").writerows(rows)
    return out.getvalue()


def csv_bytes(text: str) -> bytes:
    """Encode as UTF-8, with the byte-order mark that Excel needs if there is more than ASCII."""
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def save(path: Path, content: bytes) -> None:
    """Replace a file in one step, or say why it cannot be written."""
    try:
        replace_file(path, content)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written ({error.strerror}). If it is open, close it and try again."
        ) from None
