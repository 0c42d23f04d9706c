"""Find what was typed into hand-marks.csv."""

from collections.abc import Iterator
from typing import NamedTuple

from ..files import Row
from ._cells import printable, read_number
from ._editions import HAND_COLUMNS, STAMP, Edition
from ._edits import UNKNOWN, Edits, Place
from ._hand_marks import HAND_FILE, MARK, HandMark
from ._names import could_be, is_scientific
from ._roster import match_key, squash, typed_id
from ._scores import maxima
from ._typed_sheet import TypedSheet


class _Pair(NamedTuple):
    """A row as it was written and as it was saved. One that `is_added` was empty before."""

    place: Place
    old: HandMark
    new: HandMark
    is_added: bool = False


class _HandReader:
    def __init__(self, sheet: TypedSheet, edits: Edits) -> None:
        self._sheet, self._edits = sheet, edits
        editions = edits.editions
        self._found = {row: editions.find(sheet.cell(row, STAMP)) for row in sheet.rows}
        titled = next(filter(None, map(editions.find, sheet.title.cells)), None)
        used = [found[0] for found in ([titled] if titled else self._found.values()) if found]
        self.base = min(used, key=lambda edition: edition.number, default=None)
        self.since = self.base.number if self.base else UNKNOWN
        self._own = sheet.other_columns(HAND_COLUMNS)
        labels = [*maxima(edits.assignment), *(row.problem for row in editions.latest.hand)]
        for student in edits.names.students.values():
            labels += maxima(edits.assignment, student) if student.file else ()
        self._labels = {squash(label): label for label in labels}

    def _written(self, row: Row) -> tuple[Edition, HandMark] | None:
        """Return what was written in a row, unless it has been made into another."""
        edition, index = self._found[row] or (None, None)
        if edition is None or index is None or index >= len(edition.hand):
            return None
        old, names = edition.hand[index], self._edits.names
        cell = typed_id(self._sheet.cell(row, "student"))
        if self._sheet.is_of(row, old.student):
            same = squash(self._sheet.cell(row, "problem")) == squash(old.problem)
            return (edition, old) if same else None
        place = Place(HAND_FILE, row.line, edition.number)
        if could_be(cell, old.student):
            raise place.rounded(cell)
        if names.student(old.student) and not names.student(cell):
            raise place.error(
                f"this row was written for {printable(old.student)}, but names {cell!r:.40}, who "
                "has no row of marks. Mend the id, or empty the stamp of a row that you added."
            )
        return None

    def _whose(self, place: Place, row: Row) -> tuple[str, str]:
        names, student = self._edits.names, typed_id(self._sheet.cell(row, "student"))
        typed = self._sheet.cell(row, "problem")
        problem = self._labels.get(squash(typed))
        whole = typed.partition(":")[0]
        if whole in self._edits.editions.latest.points and squash(whole) not in self._labels:
            problem = typed  # It was set at the last run, and has been dropped since.
        if not student or not problem:
            known = ", ".join(maxima(self._edits.assignment))
            raise place.error(f"give a student, and as the problem one of: {known}.")
        if (ids := names.rounded_from(student)) or is_scientific(student):
            # Among stamped rows, one without a stamp may be a copy that names another's file.
            file = "" if self.base else self._sheet.cell(row, "file")
            ids = ids if len(ids) == 1 else [id for id in ids if file in names.tags(id)]
            if len(ids) == 1:
                return ids[0], problem
            if any(self._sheet.cell(row, name) for name in (MARK, "comment")):
                raise place.rounded(student)
        return student, problem

    def _saved(self, place: Place, row: Row, old: HandMark, edition: Edition) -> HandMark:
        """Return a row as it was saved. A column that is absent changes nothing."""
        sheet, edits = self._sheet, self._edits
        new = HandMark(old.student, old.problem, comment=old.comment, file=old.file)
        if cell := sheet.cell(row, MARK):
            stated = sheet.cell(row, "out_of")
            new.out_of = old.out_of or edits.most(old.student, old.problem, edition)
            new.out_of = read_number(stated) if stated else new.out_of
            if not new.out_of and (stated or new.out_of is None) and new.out_of != old.out_of:
                raise place.error(f"out_of is {stated!r:.40}. Give the points of {old.problem}.")
            most = new.out_of or 0
            new.mark = edits.read_mark(place, cell, old.problem, most, ", or change out_of")
        if sheet.has("comment"):
            new.comment = sheet.cell(row, "comment").removeprefix("'")
        if sheet.has("file"):
            new.file = sheet.cell(row, "file")
        new.file = new.file or edits.tag(old.student, edition)
        new.own = {name: row.cell(k) for name, k in self._own.items()}
        return new

    def rows(self) -> Iterator[_Pair]:
        """Yield each row as it was written and as it was saved, under its student's filed id."""
        for row in self._sheet.rows:
            if written := self._written(row):
                edition, old = written
                place = Place(HAND_FILE, row.line, edition.number)
            else:
                edition = self.base or self._edits.editions.latest
                place = Place(HAND_FILE, row.line, self.since)
                old = HandMark(*self._whose(place, row))
            new = self._saved(place, row, old, edition)
            new.student = self._edits.filed_under(old.student, edition)
            yield _Pair(place, old, new, is_added=not written)


def read_hand_marks(sheet: TypedSheet, edits: Edits) -> None:
    """Take the cells of hand-marks.csv that were changed, and the rows added or deleted."""
    reader = _HandReader(sheet, edits)
    groups: dict[tuple[str, str], list[_Pair]] = {}
    for pair in reader.rows():
        groups.setdefault((match_key(pair.new.student), pair.new.problem), []).append(pair)
    if base := reader.base:
        for old in base.hand:
            deleted = HandMark(edits.filed_under(old.student, base), old.problem)
            group = groups.setdefault((match_key(deleted.student), old.problem), [])
            if not any(
                p.old.student == old.student or p.place.since != base.number
                for p in group
                if not p.is_added
            ):
                group.append(_Pair(Place(HAND_FILE, None, base.number), old, deleted))
    shown = {key: _take_rows(group, edits) for key, group in groups.items()}
    if edits.editions.latest.stamp:
        edits.warn_if_older(HAND_FILE, reader.since, shown)


def _take_rows(group: list[_Pair], edits: Edits) -> float | None:
    """Take all the rows for one student's problem as one, and return its mark."""
    place, old, new, _ = max(
        group, key=lambda pair: (not pair.is_added, pair.place.since, pair.old.mark is not None)
    )
    before = old.fields()
    for other_place, other_old, other, _ in group:
        if other is new:
            continue
        if other_place.since < place.since and other.fields() == other_old.fields():
            continue
        place = Place(HAND_FILE, place.line or other_place.line, place.since)
        if other.mark is not None:
            if new.mark is not None and new.fields()[MARK] != other.fields()[MARK]:
                raise other_place.error(
                    f"{printable(new.student)} has two marks for {new.problem}. Keep one."
                )
            new.mark, new.out_of, new.file = other.mark, other.out_of, other.file
        if other.comment not in new.comment:
            new.comment = f"{new.comment} {other.comment}".strip()
        new.own |= {name: cell for name, cell in other.own.items() if cell}
    after = new.fields()
    for name in after | before:
        if after.get(name) != before.get(name):
            edits.take(place, new.student, new.problem, name, after.get(name), new.file)
    if new.file != old.file and old.file:
        history = edits.hand.history(new.student, new.problem, MARK)
        if history and history[-1].value == after[MARK]:
            edits.hand.set_file(new.student, new.problem, new.file)
    return new.mark
