"""Take what was typed into a sheet, unless it would undo or bring back a later hand mark."""

from dataclasses import dataclass
from typing import Any

from .._errors import InputError
from ..files import located
from ._assignment import Assignment
from ._cells import printable, read_number, show_number, some, warn
from ._editions import Edition, Editions, MarksRow
from ._hand_marks import HAND_FILE, MARK, TOTAL, Change, HandMarks, describe, file_tag
from ._names import Names
from ._roster import match_key
from ._scores import maxima

UNKNOWN = -1


@dataclass(frozen=True)
class Place:
    """A row of a saved sheet, which was opened from the edition `since`."""

    sheet: str
    line: int | None
    since: int

    def error(self, message: str) -> InputError:
        return InputError(located(self.sheet, self.line, message))

    def rounded(self, cell: str) -> InputError:
        return self.error(
            f"a spreadsheet rounded an id to {cell}, and whose row this is cannot be told. Type "
            "the whole id with a ' before it."
        )


class Edits:
    """Adds edits to the `hand` marks. `notes` says what a person should know of that."""

    def __init__(
        self, assignment: Assignment, hand: HandMarks, editions: Editions, names: Names
    ) -> None:
        self.assignment, self.hand, self.editions, self.names = assignment, hand, editions, names
        self.next = editions.latest.number + 1
        self.taken_back: list[str] = []
        self._filed = {match_key(names.present_id(id)): id for id in hand.students}
        self._has_marks = set(map(match_key, hand.students))
        self._most = maxima(assignment)
        self._rows: dict[int, dict[str, MarksRow]] = {}

    def row_in(self, edition: Edition, student: str) -> MarksRow | None:
        """Return the row of marks that a student had in an edition, under any id."""
        if edition.number not in self._rows:
            rows = {match_key(self.names.present_id(r.student, r)): r for r in edition.marks}
            self._rows[edition.number] = rows | {match_key(r.student): r for r in edition.marks}
        rows = self._rows[edition.number]
        return rows.get(match_key(student)) or rows.get(match_key(self.names.present_id(student)))

    def filed_under(self, student: str, edition: Edition) -> str:
        """Return the id under which the hand marks of a student of `edition` are kept so far."""
        if match_key(student) in self._has_marks:
            return student
        present = self.names.present_id(student, self.row_in(edition, student))
        return self._filed.get(match_key(present), present)

    def tag(self, student: str, edition: Edition) -> str:
        """Return the tag of the file that a student had in an edition, or else has today."""
        if row := self.row_in(edition, student):
            return row.file
        return file_tag(found.file) if (found := self.names.student(student)) else ""

    def most(self, student: str, problem: str, edition: Edition) -> float | None:
        """Return the points that a problem, a part or the total had in an edition."""
        most = self._most | maxima(self.assignment, self.names.student(student))
        whole = problem.partition(":")[0]
        if problem not in most:
            return edition.points.get(problem)
        return round(most[problem] * edition.points.get(whole, most[whole]) / most[whole], 2)

    def read_mark(self, place: Place, cell: str, problem: str, most: float, cure: str) -> float:
        """Read a mark of 0 to `most`. `cure` is for one that only today's points would allow."""
        mark = read_number(cell)
        if mark is None or mark > most + 0.00501:
            today = self._most.get(problem, 0)
            advice = cure if mark is not None and mark <= today else ""
            raise place.error(
                f"the mark for {problem} is {cell!r:.40}. Give 0 to {show_number(most)}{advice}."
            )
        return round(mark, 6)

    def take(
        self, place: Place, student: str, problem: str, name: str, value: Any, file: str = ""
    ) -> None:
        """Take one field's typed `value`, minding the changes made since its sheet was written."""
        history = self.hand.history(student, problem, name)
        present = history[-1].value if history else None
        if value == present:
            return
        source = f"{place.sheet} {place.since}"
        later = [change for change in history if change.edition > place.since]
        what = f"{printable(student)}'s {problem}" + ("" if name == MARK else " note")
        new, old = describe(value), describe(present)
        outdated = f"this older copy has {new} for {what}, which has since become {old}."
        if place.since == UNKNOWN:
            outdated = f"with no stamp, {new} for {what} may be older than the present {old}."
        same_copy = all(change.source == source for change in later)
        if any(change.value == value for change in later) or (value is None and not same_copy):
            warn(located(place.sheet, place.line, f"{outdated} That stays."))
            return
        if later and later[-1].edition == self.next:
            raise place.error(f"{what} is {new} here, but was also changed to {old}. Keep one.")
        if not same_copy:
            cure = "Empty this cell" if present is None else "Type that here too"
            raise place.error(f"{outdated} {cure}, and change it after the next run.")
        if later:
            message = f"{new} replaces {old} for {what}. Both were typed into a copy of one run."
            warn(located(place.sheet, place.line, message))
        elif name == MARK and value is None:
            self.taken_back.append(f"{student} {problem}")
        # Hand marks that a folder had before its first stamp come before anything typed since.
        inherited = place.since == UNKNOWN and not self.editions.latest.stamp
        change = Change(value, 0 if inherited else self.next, source, file)
        self.hand.add(student, problem, name, change)

    def warn_of_overruled(self) -> None:
        """Warn of marks just typed that cannot count, since a total was given by hand before."""

        def is_new(student: str, problem: str) -> bool:
            return self.hand.history(student, problem, MARK)[-1].edition == self.next

        for student in self.hand.students:
            marked = [name for name, row in self.hand.of(student).items() if row.mark is not None]
            new = [name for name in marked if is_new(student, name)]
            if new and TOTAL in marked and TOTAL not in new:
                warn(
                    f"{printable(student)}'s total was given by hand, so {some(new)} does not "
                    f"change it. To let it, empty that total in {HAND_FILE}."
                )

    def warn_if_older(self, sheet: str, since: int, shown: dict[tuple[str, str], Any]) -> None:
        """Say that a sheet was an older copy, and which later marks are not `shown` in it."""
        if since >= self.editions.latest.number:
            return
        later = [
            f"{row.student} {row.problem}"
            for row in self.hand.rows()
            if row.mark is not None
            and since < self.hand.history(row.student, row.problem, MARK)[-1].edition < self.next
            and shown.get((match_key(row.student), row.problem)) != row.mark
        ]
        staying = f" These hand marks stay: {some(later)}." if later else ""
        undone = [
            f"{student} {problem}"
            for (student, problem), mark in shown.items()
            if mark is not None
            and (history := self.hand.history(student, problem, MARK))
            and history[-1].value is None
            and since < history[-1].edition < self.next
        ]
        staying += f" These stay taken back: {some(undone)}." if undone else ""
        staying += " To change them, use the sheet that is written now." if staying else ""
        warn(f"{sheet} is not from the last run, so only what was typed into it counts.{staying}")
