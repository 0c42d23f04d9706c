"""Fill one column of the instructor's exported sheet, and leave every other character alone."""

import re
from collections.abc import Mapping
from pathlib import Path

from ._assignment import Assignment
from ._cells import read_number, show_number, some, warn
from ._column_scale import Column, title_of
from ._moodle import worksheet
from ._roster import Roster, people_in, read_class_table, squash


class PlatformSheet:
    """A sheet and the column to fill: `column`, or the one that is named like the assignment."""

    def __init__(self, path: Path, assignment: Assignment, column: str | None, scale: bool) -> None:
        self.path = path
        self._table = table = read_class_table(path)
        self._headings = [table.header.cell(k) for k in range(len(table.header.cells))]
        index = self._find([column] if column else [assignment.name, assignment.title])
        chosen = "named" if column else "matched"
        if index is None and not column:
            moodle, chosen = worksheet(table), "guessed"
            index = (moodle.grade or 0) if moodle else self._find(["Grade", "Mark"])
        if index is None:
            listed = ", ".join(repr(heading) for heading in self._headings[:40] if heading)
            raise table.error(
                None,
                f"no single column is called {column or assignment.name!r}. "
                f"Give --column with one of: {listed}.",
            )
        self._index, self.heading = index, self._headings[index]
        self._factor, self._sign = Column(table, index).conversion(assignment.points, chosen, scale)

    def _find(self, names: list[str]) -> int | None:
        for name in names:
            # "HW1" and "HW1 (%)" differ only in punctuation.
            for form in (str.casefold, squash, lambda heading: squash(title_of(heading))):
                wanted = name.casefold() if form is str.casefold else squash(name)
                found = [k for k, heading in enumerate(self._headings) if form(heading) == wanted]
                if len(found) == 1:
                    return found[0]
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
        pieces, done, found, replaced = [], 0, set(), []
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
            value = show_number(totals[person.id] * self._factor).replace(".", mark) + self._sign
            old, new = (read_number(c.rstrip("% ")) for c in (row.cell(self._index), value))
            if old not in (None, new):
                replaced.append(f"{person.id} ({row.cell(self._index)} to {value})")
            if delimiter in value or text[start:end].lstrip().startswith('"'):
                value = f'"{value}"'
            pieces += [text[done:start], padding, value]
            done = end
        if replaced:
            warn(f"{self.path.name} had other marks, which its copy replaces: {some(replaced)}.")
        return table.text.encode("".join(pieces) + text[done:]), found
