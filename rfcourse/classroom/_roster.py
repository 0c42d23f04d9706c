"""Who is in the class, from a roster or from a learning platform's exported sheet."""

import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from .._errors import InputError, InputWarning
from ..files._table import SIZE_LIMIT, Row, Table, read_table
from ..files._text import read_text
from ..homework._draft import student_id

# Headings of columns that identify a student. The first that a file has names the student.
_ID_HEADINGS = (
    *("sisloginid", "username", "login", "loginid", "netid", "studentid", "sid", "idnumber"),
    *("studentnumber", "studentno", "sisuserid", "userid", "user", "id", "student"),
)
_PARTICIPANT = re.compile(r"[^\W\d][^\d]{5,}(\d+)")
_NOT_STUDENTS = ("pointspossible", "manualposting", "muted", "total", "totals", "average", "mean")


def squash(heading: str) -> str:
    """Return a heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", heading).casefold())


def match_key(id: str) -> str:
    """Return an id as it is matched. Spreadsheets drop leading zeros, so those do not count."""
    id = unicodedata.normalize("NFC", id).strip().casefold()
    return (id.lstrip("0") or "0") if id.isdecimal() else id


def typed_id(cell: str) -> str:
    """Undo what spreadsheets do to an id: a leading apostrophe, ="…", or a trailing .0."""
    found = re.fullmatch(r'="(.*)"|\'(.+)|(\d+)[.,]0{1,2}', cell)
    return next(filter(None, found.groups()), "") if found else cell


def _is_email(heading: str) -> bool:
    return bool(re.search(r"e?mail|courriel|correo", heading)) and len(heading) < 30


def _is_heading(cell: str) -> bool:
    heading = squash(cell)
    known = heading in (*_ID_HEADINGS, "identifier", "name", "fullname", "lastname", "firstname")
    return known or ("@" not in cell and _is_email(heading))


@dataclass(eq=False)
class Person:
    """A student: the `id` shown, all the `keys` that name them, and their platform's numbers."""

    id: str
    keys: set[str]
    numbers: set[str] = field(default_factory=set)


def read_class_table(path: Path) -> Table:
    """Read a roster or a sheet. A bare list of ids, one on each line, needs no header."""
    try:
        table = read_table(path, is_heading=_is_heading, example="id,name,email")
    except InputError:
        text = read_text(path, wanted="a table saved as text (.csv or .txt)", limit=SIZE_LIMIT)
        lines = enumerate((line.strip().strip('"') for line in text.content.split("\n")), 1)
        rows = tuple(Row(number, (line,)) for number, line in lines if line)
        if any(re.search(r"[\s,;|]", row.cells[0]) for row in rows):
            raise
        return Table(text, ",", Row(0, ("id",)), rows)
    repeats = (row for row in table.rows if row.cells != table.header.cells)
    return replace(table, rows=tuple(repeats))


def _participant_column(table: Table, headings: list[str]) -> int | None:
    """Find the column of Moodle's worksheet that holds "Participant 7301", in any language."""
    if "identifier" in headings:
        index = headings.index("identifier")
    elif len(headings) >= 7 and any(map(_is_email, headings)):
        index = 0
    else:
        return None
    return index if all(_PARTICIPANT.fullmatch(row.cell(index)) for row in table.rows) else None


def people_in(table: Table) -> Iterator[tuple[Row, Person]]:
    """Yield each student's row, and who they are."""
    headings = [squash(cell) for cell in table.header.cells]
    participant = _participant_column(table, headings)
    columns = [headings.index(h) for h in (*_ID_HEADINGS, "identifier") if h in headings]
    columns = [k for k in columns if k != participant]
    emails = [k for k, heading in enumerate(headings) if _is_email(heading)]
    # Beside another id or an address, "Student" may well be a name.
    if "student" in headings and len(columns + emails) > 1:
        index = headings.index("student")
        if len(columns) > 1 or any(" " in row.cell(index) for row in table.rows):
            columns.remove(index)
    if not columns and not emails and participant is None:
        raise table.error(table.header.line, "no column holds ids. Head one 'id' or 'email'.")
    for row in table.rows:
        first = next(filter(None, map(row.cell, range(len(row.cells)))), "")
        if squash(first) in _NOT_STUDENTS or first.startswith("#"):
            continue
        ids = [id for k in columns + emails if (id := typed_id(row.cell(k)))]
        numbers = set()
        if "id" in headings and (number := typed_id(row.cell(headings.index("id")))).isdecimal():
            numbers.add(f"canvas {match_key(number)}")
        if participant is not None and (found := _PARTICIPANT.fullmatch(row.cell(participant))):
            numbers.add(f"moodle {found[1]}")
            ids = ids or [found[0]]
        if not ids:
            message = f"{table.text.name}, line {row.line}: this row has no id, and is left out."
            warnings.warn(message, InputWarning, stacklevel=2)
            continue
        if re.fullmatch(r"\d[.,]\d+E\+\d+", ids[0], re.IGNORECASE):
            raise table.error(
                row.line, f"a spreadsheet rounded an id to {ids[0]}. Store it as text."
            )
        try:
            ids = [student_id(id) for id in ids]
        except InputError:
            raise table.error(
                row.line, "an id is over 100 characters, or not on one line."
            ) from None
        logins = [id.partition("@")[0] for id in ids if "@" in id[1:]]
        yield row, Person(ids[0], {match_key(id) for id in ids + logins}, numbers)


class Roster:
    """The class. Any of a student's ids finds them, unless two students share it."""

    def __init__(self) -> None:
        self.people: list[Person] = []
        self._by_id: dict[str, Person] = {}
        self._by_key: dict[str, Person | None] = {}

    def add(self, people: Iterable[Person]) -> None:
        """Add the people of one file, joining each to the person of an earlier file, if any."""
        earlier = dict(self._by_key)
        joined: set[Person] = set()
        for new in people:
            person = self._by_id.get(match_key(new.id))
            # The longest key is the surest: a whole address comes before its first half.
            for key in sorted(new.keys, key=lambda key: (-len(key), key)):
                if person is None and (known := earlier.get(key)) not in joined:
                    person = known
            if person is None:
                person = new
                self.people.append(new)
            joined.add(person)
            self._by_id[match_key(new.id)] = person
            person.keys |= new.keys
            person.numbers |= new.numbers
            for key in new.keys | new.numbers:
                if self._by_key.setdefault(key, person) is not person:
                    self._by_key[key] = None

    def find(self, id: str) -> Person | None:
        """Return whom an id, an address or a platform's number belongs to."""
        return self._by_id.get(key := match_key(id)) or self._by_key.get(key)


def read_roster(*paths: Path | None) -> Roster:
    """Read the students of all the files that are given."""
    roster = Roster()
    for path in filter(None, paths):
        table = read_class_table(path)
        people = [person for _, person in people_in(table)]
        if not people:
            raise table.error(None, "it lists no students.")
        roster.add(people)
    return roster
