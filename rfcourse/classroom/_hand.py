"""Marks given by hand. They live in hand-marks.csv, which marking adds to and never empties."""

import json
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .._errors import InputError, InputWarning
from ..files._table import Row, Table, read_table
from ._assignment import Assignment
from ._cells import csv_bytes, csv_text, read_number, save, show_number, text_cell
from ._roster import match_key, squash, typed_id

FORMAT = 1
TOTAL = "total"
HAND_FILE, MARKS_FILE, _STATE_FILE = "hand-marks.csv", "marks.csv", ".last-marks.json"
_COLUMNS = ("student", "problem", "mark", "out_of", "comment", "file")


@dataclass
class HandMark:
    """One row. `file` names the notebook that was marked, and `extra` is the user's own cells."""

    student: str
    problem: str
    mark: float | None = None
    comment: str = ""
    file: str = ""
    extra: Sequence[str] = ()


def file_tag(digest: str) -> str:
    """Return a short form of a hash, which a spreadsheet will not take for a number."""
    return f"sha-{digest[:12]}" if digest else ""


def _read(path: Path, needed: Sequence[str]) -> tuple[Table, list[str]]:
    names = [squash(name) for name in needed]
    table = read_table(path, is_heading=lambda c: squash(c) in names, example=",".join(needed))
    headings = [squash(cell) for cell in table.header.cells]
    for name in names:
        if headings.count(name) != 1:
            raise table.error(table.header.line, f"it needs one column headed {name!r}.")
    return table, headings


def _rows(table: Table) -> Iterator[Row]:
    for row in table.rows:
        if any(cell.strip() for cell in row.cells[len(table.header.cells) :]):
            raise table.error(row.line, "there are more cells than headings. Is a comma astray?")
        if row.cells != table.header.cells:
            yield row


class HandMarks:
    """The hand marks in the folder `out`, with any cells that were changed in its marks.csv."""

    def __init__(self, out: Path, assignment: Assignment) -> None:
        self._out, self._name = out, assignment.name
        self._most = {TOTAL: assignment.points}
        for item in assignment.items:
            self._most |= {item.part_label(n): p for n, p in item.shares(item.sample).items()}
            self._most[item.label] = item.points
        self._labels = {squash(label): label for label in self._most}
        self._students: dict[str, dict[str, HandMark]] = {}
        self._delimiter = ","
        self._extra: list[str] = []
        state = self._state()
        if (out / HAND_FILE).exists():
            self._read_hand_file()
        if (out / MARKS_FILE).exists():
            self._read_changes(state)

    def of(self, student: str) -> dict[str, HandMark]:
        """Return a student's rows, by problem."""
        return self._students.get(match_key(student), {})

    def row(self, student: str, problem: str) -> HandMark:
        """Return the row for a problem, a part or the total, adding an empty one if need be."""
        rows = self._students.setdefault(match_key(student), {})
        return rows.setdefault(problem, HandMark(student, problem))

    def _state(self) -> dict[str, dict[str, str]]:
        """Return the cells that were last written to marks.csv, by student and column."""
        path = self._out / _STATE_FILE
        if not path.exists() and not (self._out / MARKS_FILE).exists():
            return {}
        try:
            state = json.loads(path.read_bytes())
            version, name = state["format"], state["assignment"]
            if version == FORMAT:
                header, *rows = state["rows"]
                cells = {match_key(row[0]): dict(zip(header, row, strict=True)) for row in rows}
        except (OSError, ValueError, LookupError, TypeError):
            raise InputError(
                f"{self._out / MARKS_FILE} may hold changes made by hand, which cannot be told "
                f"without a sound {_STATE_FILE}. Move both away, or choose another --out."
            ) from None
        if version != FORMAT:
            raise InputError(f"{self._out} was written by a newer rfcourse. Upgrade it.")
        if name != self._name:
            raise InputError(f"{self._out} holds the marks of {name!r}. Choose another --out.")
        return cells

    def _mark(self, table: Table, row: Row, column: int, problem: str) -> float | None:
        cell, most = row.cell(column), self._most[problem]
        mark = read_number(cell)
        if cell and (mark is None or mark > most + 0.005):
            raise table.error(
                row.line, f"the mark for {problem} is {cell!r:.40}. Give 0 to {show_number(most)}."
            )
        return mark

    def _read_hand_file(self) -> None:
        table, headings = _read(self._out / HAND_FILE, _COLUMNS[:3])
        above = "\n".join(table.text.content.split("\n")[: table.header.line - 1])
        if (stated := re.search(r"hand marks\W+format (\d+)", above)) and int(stated[1]) != FORMAT:
            raise table.error(1, f"it is in format {stated[1]}, not {FORMAT}. Upgrade rfcourse.")
        ours = [squash(name) for name in _COLUMNS]
        others = [
            k
            for k, heading in enumerate(headings)
            if heading not in ours and (heading or any(row.cell(k) for row in table.rows))
        ]
        self._delimiter, self._extra = table.delimiter, [table.header.cell(k) for k in others]
        for row in _rows(table):
            student, problem, _, _, comment, file = (
                row.cell(headings.index(name)) if name in headings else "" for name in ours
            )
            if not student or squash(problem) not in self._labels:
                known = ", ".join(self._most)
                raise table.error(row.line, f"give a student, and as the problem one of: {known}.")
            entry = self.row(typed_id(student), self._labels[squash(problem)])
            mark = self._mark(table, row, headings.index("mark"), entry.problem)
            if mark is not None:
                if entry.mark not in (None, mark):
                    raise table.error(row.line, f"{student} has two marks for {problem}. Keep one.")
                entry.mark, entry.file = mark, file
            if (comment := comment.removeprefix("'")) not in entry.comment:
                entry.comment = f"{entry.comment} {comment}".strip()
            if any(extra := [row.cell(k) for k in others]):
                entry.extra = extra

    def _read_changes(self, state: dict[str, dict[str, str]]) -> None:
        table, headings = _read(self._out / MARKS_FILE, ("student", TOTAL))
        written = {squash(name) for cells in state.values() for name in cells}
        for k, heading in enumerate(headings):
            if state and heading not in written and any(row.cell(k) for row in table.rows):
                raise table.error(
                    table.header.line,
                    f"your column {table.header.cell(k)!r} would be lost. Move it to {HAND_FILE}.",
                )
        for row in _rows(table):
            student = typed_id(row.cell(headings.index("student")))
            before = state.get(match_key(student), {})
            for k, heading in enumerate(headings):
                problem = self._labels.get(heading, "")
                old = read_number(before.get(problem, ""))
                if not student or not problem or not row.cell(k):
                    continue
                new = read_number(row.cell(k))
                if old is None or new is None or abs(new - old) > 1e-6:
                    entry = self.row(before.get("student", student), problem)
                    entry.mark, entry.file = (
                        self._mark(table, row, k, problem),
                        before.get("file", ""),
                    )

    def warn_of_strangers(self, students: Iterable[str]) -> None:
        """Warn of marks for anybody who is not among `students`. Their rows are kept."""
        for key in sorted(self._students.keys() - set(map(match_key, students))):
            if any(row.mark is not None for row in self._students[key].values()):
                message = f"{HAND_FILE} has a mark for {key!r}, who has no row in {MARKS_FILE}."
                warnings.warn(message, InputWarning, stacklevel=2)

    def drop_empty_rows(self) -> None:
        """Forget the rows that nobody has written in."""
        for key, rows in self._students.items():
            self._students[key] = {
                name: r for name, r in rows.items() if r.mark is not None or r.comment or r.extra
            }

    def save(self, marks: list[list[str]], tags: Sequence[str]) -> None:
        """Write the hand marks, then the table `marks`, then a note of it with each row's file."""
        order = {label: k for k, label in enumerate(self._most)}
        rows = sorted(
            (row for rows in self._students.values() for row in rows.values()),
            key=lambda row: (order[row.problem], row.student),
        )
        point = "," if self._delimiter == ";" else "."
        cells = [
            [
                text_cell(row.student),
                text_cell(row.problem),
                "" if row.mark is None else f"{row.mark:.10g}".replace(".", point),
                show_number(self._most[row.problem]).replace(".", point),
                text_cell(row.comment),
                row.file,
                *row.extra,
            ]
            for row in rows
        ]
        title = [f"rfcourse hand marks (format {FORMAT})", *[""] * (len(_COLUMNS) - 1)]
        text = csv_text([title, [*_COLUMNS, *self._extra], *cells], self._delimiter)
        save(self._out / HAND_FILE, csv_bytes(text))
        save(self._out / MARKS_FILE, csv_bytes(csv_text([*map(text_cell, r)] for r in marks)))
        noted = [[*row, tag] for row, tag in zip(marks, ["file", *tags], strict=True)]
        state = {"format": FORMAT, "assignment": self._name, "rows": noted}
        save(self._out / _STATE_FILE, json.dumps(state).encode("ascii"))
