"""What a marks folder remembers: the answers handed in, the hand marks, and the sheets written."""

import json
import sqlite3
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .._errors import InputError

FORMAT = 2
FORMAT_FILE = ".last-marks.json"


def newer_folder(out: Path) -> InputError:
    """Return the error for a folder in a format that is yet to come."""
    return InputError(f"{out} was written by a newer rfcourse. Upgrade it.")


class Store:
    """JSON values on disk, each under a kind and a number. An empty `path` is a temporary file."""

    def __init__(self, path: Path | str) -> None:
        self._base = sqlite3.connect(path)
        try:
            # It is a copy until the run ends well, so it needs no journal.
            self._base.execute("pragma journal_mode = off")
            self._base.execute("create table if not exists data (kind, number, value)")
            self._base.execute("create unique index if not exists place on data (kind, number)")
        except sqlite3.Error:
            self._base.close()
            raise

    def put(self, kind: str, number: int, value: Any) -> None:
        packed = zlib.compress(json.dumps(value).encode("ascii"), 1)
        self._base.execute("replace into data values (?, ?, ?)", (kind, number, packed))

    def get(self, kind: str, number: int = 0) -> Any:
        """Return a value, or None."""
        query = "select value from data where kind = ? and number = ?"
        if (row := self._base.execute(query, (kind, number)).fetchone()) is None:
            return None
        try:
            return json.loads(zlib.decompress(row[0]))
        except zlib.error:
            error = sqlite3.DatabaseError()
            error.sqlite_errorname = "SQLITE_CORRUPT"
            raise error from None

    def delete(self, kind: str, number: int) -> None:
        self._base.execute("delete from data where kind = ? and number = ?", (kind, number))

    def numbers(self, kind: str) -> list[int]:
        query = "select number from data where kind = ? order by number"
        return [number for (number,) in self._base.execute(query, (kind,))]

    def values(self, kind: str) -> Iterator[Any]:
        return (self.get(kind, number) for number in self.numbers(kind))

    def save(self) -> None:
        self._base.commit()

    def close(self) -> None:
        self._base.close()
