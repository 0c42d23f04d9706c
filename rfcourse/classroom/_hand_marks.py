"""Marks given by hand, kept as the history of what people typed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .._errors import InputError
from ._cells import show_number
from ._marking import Marked
from ._roster import match_key

TOTAL = "total"
HAND_FILE, MARKS_FILE = "hand-marks.csv", "marks.csv"
NO_FILE = "no-file"
# The fields of a row. Each of the user's own columns is one too, with OWN before its heading.
MARK, COMMENT, OWN = "mark", "comment", "own:"


def file_tag(file: Marked | None) -> str:
    """Return a short form of a file's hash, which a spreadsheet will not take for a number."""
    return f"sha-{file.digest[:12]}" if file and file.digest else NO_FILE


@dataclass
class HandMark:
    """One row. `file` names the notebook that was marked, and `own` has the user's own cells."""

    student: str
    problem: str
    mark: float | None = None
    out_of: float | None = None
    comment: str = ""
    file: str = ""
    own: dict[str, str] = field(default_factory=dict)

    def is_scaled(self, most: float) -> bool:
        """Say whether the mark was given out of other points than `most`."""
        return self.out_of is not None and abs(self.out_of - most) > 0.00501

    def worth(self, most: float) -> float:
        """Return the mark, out of `most`."""
        if self.mark and self.out_of and self.is_scaled(most):
            return round(min(1, self.mark / self.out_of) * most, 2)
        return self.mark or 0

    def fields(self) -> dict[str, Any]:
        """Return what a person can type. An empty field is None."""
        texts = {COMMENT: self.comment} | {OWN + name: cell for name, cell in self.own.items()}
        mark = None if self.mark is None else [self.mark, self.out_of]
        return {MARK: mark} | {name: text or None for name, text in texts.items()}


class Change(NamedTuple):
    """A `value` that was typed into the sheet `source`, and that `edition` was first to show."""

    value: Any
    edition: int
    source: str
    file: str = ""


def describe(value: Any) -> str:
    """Return a field's value for a message."""
    if isinstance(value, list):
        return f"{show_number(value[0])} of {show_number(value[1])}"
    return "nothing" if value is None else f"{value!r:.40}"


class HandMarks:
    """Every change to each field, by student and problem. The last change is what holds."""

    def __init__(self, stored: list[Any] | None) -> None:
        self._names: dict[str, str] = {}
        self._changes: dict[str, dict[tuple[str, str], list[Change]]] = {}
        for student, problem, name, changes in stored or ():
            for change in changes:
                self.add(student, problem, name, Change(*change))

    def stored(self) -> list[Any]:
        """Return the history in the form that it is opened from."""
        return [
            [self._names[key], problem, name, [list(change) for change in changes]]
            for key, fields in self._changes.items()
            for (problem, name), changes in fields.items()
        ]

    @property
    def students(self) -> list[str]:
        return list(self._names.values())

    def history(self, student: str, problem: str, name: str) -> list[Change]:
        return self._changes.get(match_key(student), {}).get((problem, name), [])

    def add(self, student: str, problem: str, name: str, change: Change) -> None:
        self._names.setdefault(key := match_key(student), student)
        self._changes.setdefault(key, {}).setdefault((problem, name), []).append(change)

    def set_file(self, student: str, problem: str, file: str) -> None:
        """Say which notebook the present mark is for."""
        if changes := self.history(student, problem, MARK):
            changes[-1] = changes[-1]._replace(file=file)

    def of(self, student: str) -> dict[str, HandMark]:
        """Return the rows that hold anything for a student, by problem."""
        rows: dict[str, HandMark] = {}
        for (problem, name), (*_, last) in self._changes.get(match_key(student), {}).items():
            if last.value is not None:
                row = rows.setdefault(problem, HandMark(self._names[match_key(student)], problem))
                if name == MARK:
                    (row.mark, row.out_of), row.file = last.value, last.file
                elif name == COMMENT:
                    row.comment = last.value
                else:
                    row.own[name.removeprefix(OWN)] = last.value
        return rows

    def rows(self) -> Iterator[HandMark]:
        return (row for student in self.students for row in self.of(student).values())

    def follow(self, present_id: Callable[[str], str]) -> None:
        """File each student's marks under the id that their row has today."""
        names, changes = self._names, self._changes
        self._names, self._changes = {}, {}
        for key, old in names.items():
            new = present_id(old)
            self._names[match_key(new)] = new
            fields = self._changes.setdefault(match_key(new), {})
            for (problem, name), own in changes[key].items():
                other = fields.get((problem, name), [])
                both = sorted([other, own], key=lambda c: bool(c) and c[-1].value is not None)
                fields[problem, name] = merged = [*both[0], *both[1]]
                if other and both[0][-1].value not in (None, merged[-1].value):
                    if name == MARK:
                        raise InputError(
                            f"{HAND_FILE} has two marks for {problem} of {new}, who has two ids "
                            "there. Delete one."
                        )
                    joined = f"{other[-1].value} {own[-1].value}"
                    merged[-1] = merged[-1]._replace(value=joined)
