"""Moodle's grading worksheet. Its words are translated, so it is known by its layout.

The columns are: participant, the name and ids (not under blind marking), status, any team and
marker, grade, its maximum or the words of its scale, any workflow, a lock, and times of change.
"""

import re
from dataclasses import dataclass

from ..files import Row, Table
from ._cells import read_number

_PARTICIPANT = re.compile(r"([^\W\d]\D\D+)([1-9]\d*)")
_HEADING_LINE = re.compile(r'^(?=([^@\n]+)\n[\s,;]*"?[^\W\d][^\d\n,;\t]+\d+"?[,;\t])', re.MULTILINE)


@dataclass(frozen=True)
class Worksheet:
    """Where things are. The `grade` is known only by the maximum or the scale that follows it."""

    participant: int
    grade: int | None

    def word_and_number(self, row: Row) -> tuple[str, str]:
        """Split "Participant 7301". A row of another kind gives two empty strings."""
        found = _PARTICIPANT.fullmatch(row.cell(self.participant))
        return (found[1], found[2]) if found else ("", "")

    @property
    def details(self) -> range:
        """The columns after the name that may hold an id."""
        return range(2, (self.grade or 0) - 1)

    @property
    def teams(self) -> range:
        """The columns that may hold a team's name."""
        return range(max(2, (self.grade or 0) - 2), self.grade or 0)


def heading_lines(content: str) -> list[str]:
    """Return the first lines of a file that stand above what may be a participant's row."""
    return _HEADING_LINE.findall(content, 0, 20_000)[:3]


def _is_time(cell: str) -> bool:
    return cell in ("-", "'-") or bool(
        len(cell) > 10 and re.search(r"\d ?[:.h時时시] ?\d\d\D*$", cell)
    )


def _states_scale(grades: set[str], following: set[str]) -> bool:
    if len(following) != 1:
        return False
    if read_number(stated := min(following)) is None:
        return "\n" in stated
    return all(read_number(cell) is not None for cell in grades - {"", "-"})


def worksheet(table: Table) -> Worksheet | None:
    """Return the layout of a table that is a worksheet, in any language."""
    headings = [cell.strip().casefold() for cell in table.header.cells]
    is_english = "identifier" in headings
    layout = Worksheet(headings.index("identifier") if is_english else 0, None)
    rows = [row for row in table.rows if layout.word_and_number(row)[0]]
    words = {layout.word_and_number(row)[0] for row in rows}
    # Somebody may have added a row of means.
    if len(words) != 1 or 2 * len(rows) < len(table.rows):
        return None
    # An id such as stud1024 has the form of a participant too.
    word = words.pop()
    could_be_id = word.isascii() and " " not in word and "/" not in word
    if could_be_id and not word.istitle():
        return None
    columns = [{row.cell(k) for row in rows} for k in range(len(headings))]
    times = [k for k in range(4, len(columns)) if all(map(_is_time, columns[k]))]
    before_times = range(2, min(times, default=len(columns)) - 1)
    grade = max((k for k in before_times if _states_scale(*columns[k : k + 2])), default=None)
    if is_english and "grade" in headings:
        grade = headings.index("grade")
    if is_english:
        is_worksheet = bool(times) or not could_be_id
    elif times:
        is_worksheet = grade is not None or len(times) > 1 or not could_be_id
    elif grade is None or could_be_id:
        is_worksheet = False
    else:
        has_decimals = re.fullmatch(r"\d+[.,]\d\d", min(columns[grade + 1]))
        is_worksheet = bool(has_decimals) or grade + 3 < len(columns)
    return Worksheet(layout.participant, grade) if is_worksheet else None
