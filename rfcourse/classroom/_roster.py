"""Who is in the class, from a roster or from a learning platform's exported sheet."""

import contextlib
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import takewhile
from pathlib import Path

from .._errors import InputError
from ..files import SIZE_LIMIT, Row, Table, read_table, read_text
from ..homework import student_id
from ._cells import warn
from ._moodle import Worksheet, heading_lines, worksheet

# Headings of columns that identify a student. The first that a file has names the student.
_ID_HEADINGS = (
    *("sisloginid", "username", "login", "loginid", "netid", "studentid", "sid", "idnumber"),
    *("studentnumber", "studentno", "sisuserid", "userid", "user", "id", "student"),
)
_NAME_HEADING = re.compile(r"(?<!user)(?<!login)name|^student$|nom|naam|navn|namn|apellido")
# Labels of rows that state a column's maximum, and of other rows that are not students.
MAXIMUM_LABELS = ("pointspossible", "outof", "maxpoints", "maximumpoints", "maximumgrade")
_NEVER_NAMES = (*MAXIMUM_LABELS, "manualposting")
_SUMMARY_LABELS = (
    *("total", "totals", "sum", "count", "average", "mean", "median"),
    *("max", "maximum", "min", "minimum", "points", "muted"),
)
_ADDRESS = re.compile(r"[^\s@]+@[^\s@]+")


def squash(heading: str) -> str:
    """Return a heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", heading).casefold())


def name_words(name: str) -> set[str]:
    """Return the words of a person's name, as they are compared."""
    return set(map(squash, re.split(r"[\s,._-]+", name))) - {""}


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


def is_about_person(heading: str) -> bool:
    """Say whether a column holds ids, names or addresses."""
    return _is_heading(heading) or bool(_NAME_HEADING.search(squash(heading)))


@dataclass(eq=False)
class Person:
    """A student: the `id` shown, all the `keys` that name them, and their platform's numbers.

    `names` holds the words of their name, and `teams` what may be the name of their Moodle team.
    """

    id: str
    keys: set[str]
    numbers: set[str] = field(default_factory=set)
    names: set[str] = field(default_factory=set)
    teams: set[str] = field(default_factory=set)


def _table(path: Path, is_heading: Callable[[str], bool]) -> Table:
    table = read_table(path, is_heading=is_heading, example="id,name,email")
    return replace(table, rows=tuple(row for row in table.rows if row.cells != table.header.cells))


def read_class_table(path: Path) -> Table:
    """Read a roster or a sheet. A bare list of ids, one on each line, needs no header."""
    text = read_text(path, wanted="a table saved as text (.csv or .txt)", limit=SIZE_LIMIT)
    for line in heading_lines(text.content):
        with contextlib.suppress(InputError):
            if worksheet(table := _table(path, line.__contains__)):
                return table
    lines = enumerate((line.strip().strip('"') for line in text.content.split("\n")), 1)
    bare = Table(text, ",", Row(0, ("id",)), tuple(Row(k, (line,)) for k, line in lines if line))
    is_list = not any(re.search(r"[\s,;|]", row.cells[0]) for row in bare.rows)
    try:
        table = _table(path, _is_heading)
    except InputError:
        if is_list:
            return bare
        raise
    # The login ismail is no heading of addresses.
    is_login = _is_email(squash(table.header.cell(0))) and "@" not in text.content
    return bare if is_list and is_login else table


def _id_columns(table: Table, headings: list[str], moodle: Worksheet | None) -> list[int]:
    """Return the columns that identify a student. The first names their row."""
    columns = [headings.index(h) for h in (*_ID_HEADINGS, "identifier") if h in headings]
    columns = [k for k in columns if not moodle or k != moodle.participant]
    cells = [[cell for row in table.rows if (cell := row.cell(k))] for k in range(len(headings))]
    distinct = [k for k, column in enumerate(cells) if 0 < len(column) == len(set(column))]
    emails = [k for k, heading in enumerate(headings) if _is_email(heading)]
    if not emails and (moodle or not columns):
        emails = [k for k in distinct if all(map(_ADDRESS.fullmatch, cells[k]))][:1]
    # Beside another id or an address, "Student" may well be a name.
    if "student" in headings and len(columns + emails) > 1:
        index = headings.index("student")
        if index in columns and (len(columns) > 1 or any(" " in cell for cell in cells[index])):
            columns.remove(index)
    translated = [
        k
        for k in (moodle.details if moodle else ())
        if k in distinct
        and all(re.fullmatch(r"[A-Z]*[a-z\d._-]*\d\w*|[a-z._-]+", c) for c in cells[k])
    ]
    return list(dict.fromkeys(columns + emails + translated))


def row_label(row: Row) -> str:
    """Return the first cell of a row that is not empty."""
    return next(filter(None, map(row.cell, range(len(row.cells)))), "")


def _is_summary(row: Row, table: Table, columns: list[int]) -> bool:
    """Tell a row of means or totals from that of a student who is called Mean or Max."""
    label = row_label(row)
    if squash(label) in _NEVER_NAMES or re.match(r"#(?!\d+$)", label):
        return True
    if squash(label) not in _SUMMARY_LABELS:
        return False
    others = [cell for cell in map(row.cell, range(len(row.cells))) if cell not in ("", label)]
    if any("@" in cell for cell in others):
        return False
    for k in columns:
        id = typed_id(row.cell(k))
        if id == label:
            if label.islower() or not others or any(cell[0].isalpha() for cell in others):
                return False
        elif id.isdecimal():
            rest = {typed_id(other.cell(k)) for other in table.rows if other is not row} - {""}
            if id not in rest and len(id) >= min([4, *map(len, rest)]):
                return False
        elif re.fullmatch(r"\S*[^\W\d]\S*|\d+(-\d+)+", id):
            return False
    return True


def canvas_notes(table: Table) -> list[Row]:
    """Return the rows above the students in which Canvas states points and posting policies."""
    headings = [squash(cell) for cell in table.header.cells]
    if "id" not in headings[1:] or not any(
        re.search(r"\(\d+\)\s*$", h) for h in table.header.cells
    ):
        return []
    return list(takewhile(lambda row: not row.cell(headings.index("id")), table.rows[:2]))


def people_in(table: Table) -> Iterator[tuple[Row, Person]]:
    """Yield each student's row, and who they are."""
    headings = [squash(cell) for cell in table.header.cells]
    moodle = worksheet(table)
    columns = _id_columns(table, headings, moodle)
    if not columns and not moodle:
        raise table.error(table.header.line, "no column holds ids. Head one 'id' or 'email'.")
    names = [k for k, h in enumerate(headings) if k not in columns and _NAME_HEADING.search(h)]
    for row in table.rows:
        if _is_summary(row, table, columns):
            continue
        ids = [id for k in columns if (id := typed_id(row.cell(k)))]
        person = Person("", set(), names={word for k in names for word in name_words(row.cell(k))})
        if "id" in headings and (number := typed_id(row.cell(headings.index("id")))).isdecimal():
            person.numbers.add(f"canvas {match_key(number)}")
        word, number = moodle.word_and_number(row) if moodle else ("", "")
        if moodle and word:
            person.numbers.add(f"moodle {number}")
            person.names |= name_words(f"{word} {row.cell(1)}") if ids else set()
            person.teams = {squash(row.cell(k)) for k in moodle.teams if k not in columns} - {""}
            ids = ids or [word + number]
        if not ids:
            if row not in canvas_notes(table):
                message = (
                    f"{table.text.name}, line {row.line}: this row has no id, and is left out."
                )
                warn(message)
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
        yield row, replace(person, id=ids[0], keys={match_key(id) for id in ids + logins})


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
            person.names |= new.names
            person.teams |= new.teams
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
