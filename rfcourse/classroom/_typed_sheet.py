"""marks.csv and hand-marks.csv as a spreadsheet saved them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..files import Row, read_table
from ._editions import HAND_COLUMNS, HAND_FORMAT, STAMP
from ._hand_marks import HAND_FILE, MARKS_FILE, TOTAL
from ._names import could_be
from ._roster import match_key, squash, typed_id

_TITLE = re.compile(r"hand marks\W+format (\d+)")


class TypedSheet:
    """A sheet with the columns `needed`. Sorting may have put rows above its headings."""

    def __init__(self, path: Path, needed: Sequence[str]) -> None:
        names = [squash(name) for name in needed]
        table = read_table(path, is_heading=lambda c: squash(c) in names, example=",".join(needed))
        self.name, self.delimiter, self.header = path.name, table.delimiter, table.header
        self.headings = [squash(cell) for cell in table.header.cells]
        for name in names:
            if self.headings.count(name) != 1:
                raise table.error(table.header.line, f"it needs one column headed {name!r}.")
        top = "\n".join(table.text.content.split("\n")[: table.header.line - 1])
        reader = csv.reader(io.StringIO(top), delimiter=table.delimiter)
        above = [Row(reader.line_num, tuple(cells)) for cells in reader]
        self.rows: list[Row] = []
        self.title = Row(0, ())
        for row in [*above, *table.rows]:
            if stated := _TITLE.search(row.cell(0)) or _TITLE.search(self.cell(row, "student")):
                if int(stated[1]) != HAND_FORMAT:
                    message = f"it is in format {stated[1]}, not {HAND_FORMAT}. Upgrade rfcourse."
                    raise table.error(row.line, message)
                self.title = row
            elif row.line < table.header.line and sum(map(bool, row.cells)) < 3:
                continue
            elif any(cell.strip() for cell in row.cells[len(self.headings) :]):
                raise table.error(
                    row.line, "there are more cells than headings. Is a comma astray?"
                )
            elif row.cells != table.header.cells:
                self.rows.append(row)
        self._uses = Counter(self.cell(row, STAMP) for row in self.rows)

    def has(self, heading: str) -> bool:
        return squash(heading) in self.headings

    def cell(self, row: Row, heading: str) -> str:
        name = squash(heading)
        return row.cell(self.headings.index(name)) if name in self.headings else ""

    def other_columns(self, known: Sequence[str]) -> dict[str, int]:
        """Return the places of the user's own columns. Spaces tell equal headings apart."""
        ours = {squash(name) for name in (*known, STAMP)}
        columns: dict[str, int] = {}
        for k, heading in enumerate(self.headings):
            if heading not in ours and (heading or any(row.cell(k) for row in self.rows)):
                name = self.header.cell(k)
                while name in columns:
                    name += " "
                columns[name] = k
        return columns

    def is_of(self, row: Row, student: str) -> bool:
        """Say whether a row is still that of the `student` whom its stamp was written for."""
        cell = self.cell(row, "student")
        if match_key(student) in (match_key(cell), match_key(typed_id(cell))):
            return True
        # A row that was copied for a classmate is rounded to the same id.
        return could_be(cell, student) and self._uses[self.cell(row, STAMP)] == 1


def open_sheets(out: Path) -> tuple[TypedSheet | None, TypedSheet | None]:
    """Return the folder's hand-marks.csv and marks.csv, where they exist."""
    hand, marks = out / HAND_FILE, out / MARKS_FILE
    return (
        TypedSheet(hand, HAND_COLUMNS[:3]) if hand.exists() else None,
        TypedSheet(marks, ("student", TOTAL)) if marks.exists() else None,
    )
