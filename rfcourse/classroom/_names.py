"""Find the student that a sheet's cell or an older row means, whatever their id is today."""

import re
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal

from .._decimals import with_point
from ._editions import Edition, MarksRow
from ._hand_marks import file_tag
from ._identity import Student
from ._roster import Roster, match_key, typed_id

_SCIENTIFIC = re.compile(r"\d(?:[.,]\d{1,20})?e\+0?\d\d?", re.IGNORECASE)
_SPREADSHEET_DIGITS = 15


def is_scientific(cell: str) -> bool:
    """Say whether a cell looks like 2.024E+11."""
    return bool(_SCIENTIFIC.fullmatch(cell))


def could_be(cell: str, id: str) -> bool:
    """Say whether a spreadsheet could have saved `id` as `cell`."""
    cell, id = match_key(typed_id(cell)), match_key(id)
    if cell == id or not (id.isascii() and id.isdecimal()):
        return cell == id
    if is_scientific(cell):
        value = Decimal(with_point(cell))
        # Past 15 digits, a spreadsheet may cut where it would otherwise round.
        digits = len(value.as_tuple().digits)
        step = 10 ** max(0, value.adjusted() + 1 - min(digits, _SPREADSHEET_DIGITS))
        return abs(int(value) - int(id)) <= (step if digits >= _SPREADSHEET_DIGITS else step // 2)
    if cell.isdecimal() and len(cell) == len(id) > _SPREADSHEET_DIGITS:
        step = 10 ** (len(id) - _SPREADSHEET_DIGITS)
        return int(cell) % step == 0 and abs(int(cell) - int(id)) < step
    return False


class Names:
    """Today's students, and the way to them from the ids of the edition `last`."""

    def __init__(self, students: Iterable[Student], roster: Roster, last: Edition) -> None:
        self.students = {match_key(student.id): student for student in students}
        self._roster = roster
        self._last = {match_key(row.student): row for row in last.marks}
        self._senders: defaultdict[str, list[Student]] = defaultdict(list)
        for student in self.students.values():
            if student.file and student.file.digest:
                self._senders[file_tag(student.file)].append(student)

    def student(self, id: str, row: MarksRow | None = None) -> Student | None:
        """Find by the id itself, else by the roster, else by the very file that its `row` had."""
        if student := self.students.get(match_key(id)):
            return student
        if person := self._roster.find(id):
            return self.students.get(match_key(person.id))
        if row := row or self._last.get(match_key(id)):
            senders = self._senders[row.file]
            found = [s for s in senders if s.file and row.path in ("", s.file.path)]
            return found[0] if len(found) == 1 else None
        return None

    def present_id(self, id: str, row: MarksRow | None = None) -> str:
        """Return the id of the row that `id` has today, or `id` if it has none."""
        return student.id if (student := self.student(id, row)) else id

    def rounded_from(self, cell: str) -> list[str]:
        """Return the ids that a spreadsheet could have rounded to `cell`, unless it is one."""
        key = match_key(cell)
        if key in self.students or not (is_scientific(cell) or len(key) > _SPREADSHEET_DIGITS):
            return []
        ids = {key: row.student for key, row in self._last.items()}
        ids |= {key: student.id for key, student in self.students.items()}
        return [id for id in ids.values() if could_be(cell, id)]

    def tags(self, id: str) -> set[str]:
        """Return the tags of the file that a student has, and had at the last run."""
        row, student = self._last.get(match_key(id)), self.student(id)
        return {row.file if row else "", file_tag(student.file) if student else ""} - {""}
