"""Fill one column of the instructor's exported sheet, and leave every other character alone."""

import math
import re
import warnings
from collections.abc import Mapping
from pathlib import Path

from .._errors import InputWarning
from ._assignment import Assignment
from ._cells import read_number, show_number
from ._roster import Roster, people_in, read_class_table, squash

# What Canvas and Blackboard put after a column's title.
_SUFFIX = re.compile(r"\s*(\(\d+\)|\[[^\]]*\]\s*(\|\d+)?)$")


class GradeSheet:
    """A sheet and the column to fill: `column`, or the one that is named like the assignment."""

    def __init__(self, path: Path, assignment: Assignment, column: str | None, scale: bool) -> None:
        self.path = path
        self._table = table = read_class_table(path)
        self._headings = [table.header.cell(k) for k in range(len(table.header.cells))]
        names = [column] if column else [assignment.name, assignment.title, "Grade", "Mark"]
        self._index = self._find(names)
        self.heading = self._headings[self._index]
        self._factor = 1.0
        most = self._maximum()
        if scale and not most:
            raise table.error(None, f"it gives no maximum for {self.heading!r}. Leave out --scale.")
        if scale and most:
            self._factor = most / assignment.points
        elif most and not math.isclose(most, assignment.points):
            warnings.warn(
                f"{self.heading!r} is out of {most:g}, but the assignment has "
                f"{assignment.points:g} points. Add --scale to convert the marks.",
                InputWarning,
                stacklevel=2,
            )

    def _find(self, names: list[str]) -> int:
        for name in names:
            for title in (str, lambda heading: _SUFFIX.sub("", heading)):
                found = [
                    k for k, h in enumerate(self._headings) if squash(title(h)) == squash(name)
                ]
                if len(found) == 1:
                    return found[0]
        listed = ", ".join(repr(heading) for heading in self._headings[:40] if heading)
        raise self._table.error(
            None, f"no single column is called {names[0]!r}. Give --column with one of: {listed}."
        )

    def _maximum(self) -> float | None:
        if stated := re.search(r"\[[^\]:]*:[^\d\]]*([\d.,]+)", self.heading):
            return read_number(stated[1])
        headings = [squash(heading) for heading in self._headings]
        for row in self._table.rows[:3]:
            if "maximumgrade" in headings:
                return read_number(row.cell(headings.index("maximumgrade")))
            if "pointspossible" in map(squash, row.cells):
                return read_number(row.cell(self._index))
        return None

    def _decimal_mark(self) -> str:
        cells = [cell.strip() for row in self._table.rows for cell in row.cells]
        marks = [found[1] for cell in cells if (found := re.fullmatch(r"\d+([.,])\d\d?", cell))]
        usual = "," if self._table.delimiter == ";" else "."
        return max(".,", key=lambda mark: (marks.count(mark), mark == usual))

    def filled(self, roster: Roster, totals: Mapping[str, float]) -> tuple[bytes, set[str]]:
        """Return the file with `totals` in its column, and whose rows it has. "EX" is kept."""
        table, text = self._table, self._table.text.content
        starts = [0, *(found.end() for found in re.finditer("\n", text))]
        delimiter, mark = table.delimiter, self._decimal_mark()
        cell = re.compile(rf'(?: *"(?:[^"]|"")*")?[^{re.escape(delimiter)}\n]*')
        pieces, done, found = [], 0, set()
        for row, listed in people_in(table):
            person = roster.find(listed.id)
            if person is None or person.id not in totals:
                continue
            found.add(person.id)
            if row.cell(self._index).upper() == "EX":
                continue
            end, padding = starts[row.line - 1], ""
            for k in range(self._index + 1):
                if k and text[end : end + 1] != delimiter:
                    start, padding = end, delimiter * (self._index + 1 - k)
                    break
                start = end + bool(k)
                end = next(cell.finditer(text, start)).end()
            value = show_number(totals[person.id] * self._factor).replace(".", mark)
            if delimiter in value or text[start:end].lstrip().startswith('"'):
                value = f'"{value}"'
            pieces += [text[done:start], padding, value]
            done = end
        return table.text.encode("".join(pieces) + text[done:]), found
