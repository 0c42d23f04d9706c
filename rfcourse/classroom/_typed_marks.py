"""Find what was typed into marks.csv."""

from collections import defaultdict

from ..files import Row
from ._cells import printable, read_number, warn
from ._editions import STAMP, Edition, MarksRow
from ._edits import UNKNOWN, Edits, Place
from ._hand_marks import HAND_FILE, MARK, MARKS_FILE
from ._names import is_scientific
from ._roster import match_key, typed_id
from ._scores import maxima
from ._typed_sheet import TypedSheet


def _differs(cell: str, written: str) -> bool:
    new, old = read_number(cell), read_number(written)
    return old is None or new is None or abs(new - old) > 1e-6


class _MarksReader:
    def __init__(self, sheet: TypedSheet, edits: Edits) -> None:
        self._sheet, self._edits = sheet, edits
        self._found = {row: edits.editions.find(sheet.cell(row, STAMP)) for row in sheet.rows}
        used = {found[0].number: found[0] for found in self._found.values() if found}
        self._written: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
        self._points: defaultdict[str, set[float]] = defaultdict(set)
        self._labels = dict.fromkeys(maxima(edits.assignment))
        unstamped = not all(self._found.values())
        for edition in edits.editions if unstamped else used.values():
            self._labels |= dict.fromkeys(edition.points)
            for label, points in edition.points.items():
                self._points[label].add(points)
            for old in edition.marks if unstamped else ():
                key = match_key(edits.names.present_id(old.student, old))
                for label, cell in old.cells.items():
                    self._written[key, label].add(cell)
        latest = edits.editions.latest
        self.since = min(used, default=UNKNOWN if latest.stamp else latest.number)
        self._base = used.get(self.since, latest)
        self._unclaimed = list(latest.marks)
        self.shown: dict[tuple[str, str], float | None] = {}

    def check_columns(self) -> None:
        for name, k in self._sheet.other_columns(["student", "status", *self._labels]).items():
            if any(row.cell(k) for row in self._sheet.rows):
                raise Place(MARKS_FILE, self._sheet.header.line, 0).error(
                    f"your column {name!r:.40} would be lost. Move it to {HAND_FILE}."
                )

    def _changed(self, row: Row, old: MarksRow | None) -> dict[str, str]:
        cells = {label: self._sheet.cell(row, label) for label in self._labels}
        before = old.cells if old else {}
        return {n: cell for n, cell in cells.items() if cell and _differs(cell, before.get(n, ""))}

    def _stamped(self, row: Row, edition: Edition, old: MarksRow) -> None:
        place, cell = Place(MARKS_FILE, row.line, edition.number), self._sheet.cell(row, "student")
        names, changed = self._edits.names, self._changed(row, old)
        named = names.student(typed_id(cell))
        if not self._sheet.is_of(row, old.student) and (
            named is not names.student(old.student, old) if named else changed
        ):
            raise place.error(
                f"this row was written for {printable(old.student)}, but names {cell!r:.40}. Undo "
                "a sort that left out some columns, or empty the stamp of a row that you added."
            )
        hand = self._edits.hand.of(self._edits.filed_under(old.student, edition))
        for label, written in old.cells.items():
            is_emptied = written and self._sheet.has(label) and not self._sheet.cell(row, label)
            if is_emptied and label in hand and hand[label].mark is not None:
                warn(
                    f"{printable(old.student)}'s hand mark for {label} stays. To take it back, "
                    f"empty it in {HAND_FILE}, not in {MARKS_FILE}."
                )
        self._take(place, row, old.student, edition, changed)

    def _unstamped(self, row: Row) -> None:
        """With no stamp, only a value that no run wrote there is known to have been typed."""
        edits, place = self._edits, Place(MARKS_FILE, row.line, self.since)
        student = typed_id(self._sheet.cell(row, "student"))
        ids = edits.names.rounded_from(student)
        if len(ids) > 1 or (not ids and is_scientific(student)):
            same = (r for r in self._unclaimed if r.student in ids and not self._changed(row, r))
            if (untouched := next(same, None)) is None:
                raise place.rounded(student)
            self._unclaimed.remove(untouched)
            return
        student = ids[0] if ids else student
        latest = edits.editions.latest
        changed = self._changed(row, edits.row_in(latest, student))
        if changed and not student:
            return
        for label, cell in changed.items():
            written = self._written[match_key(edits.names.present_id(student)), label]
            repeats = not all(_differs(cell, old) for old in written)
            if repeats or (self.since == UNKNOWN and len(self._points[label]) > 1):
                raise place.error(
                    f"this row has no stamp, so {cell!r:.20} for {label} may be left over from "
                    f"an earlier run. Put your own marks in {HAND_FILE}, and delete {MARKS_FILE}."
                )
        self._take(place, row, student, self._base, changed)

    def _take(
        self, place: Place, row: Row, student: str, edition: Edition, changed: dict[str, str]
    ) -> None:
        edits = self._edits
        filed = edits.filed_under(student, edition)
        for label in self._labels:
            self.shown[match_key(filed), label] = read_number(self._sheet.cell(row, label))
        for label, cell in changed.items():
            if (most := edits.most(student, label, edition)) is None:
                raise place.error(f"{label} was not set when this row was written.")
            cure = ", as when this sheet was written, or type it after the next run"
            value = [edits.read_mark(place, cell, label, most, cure), most]
            edits.take(place, filed, label, MARK, value, edits.tag(student, edition))

    def read(self, row: Row) -> None:
        edition, index = self._found[row] or (None, None)
        if edition and index is not None and index < len(edition.marks):
            self._stamped(row, edition, edition.marks[index])
        elif self._sheet.cell(row, STAMP):
            raise Place(MARKS_FILE, row.line, 0).error(
                "this row's stamp is not from this folder, so what was typed in it cannot be "
                f"told. Put your own marks in {HAND_FILE}, and delete {MARKS_FILE}."
            )
        else:
            self._unstamped(row)


def read_marks(sheet: TypedSheet, edits: Edits) -> None:
    """Take the cells of marks.csv that differ from what was written in their row."""
    reader = _MarksReader(sheet, edits)
    reader.check_columns()
    for row in sheet.rows:
        reader.read(row)
    if edits.editions.latest.stamp:
        edits.warn_if_older(MARKS_FILE, reader.since, reader.shown)
