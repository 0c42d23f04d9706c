"""What a sheet's column is out of. No number goes where it would mean something else."""

import math
import re
import warnings

from .._errors import InputError
from ..files import Row, Table
from ._cells import read_number, warn
from ._moodle import worksheet
from ._roster import MAXIMUM_LABELS, canvas_notes, is_about_person, people_in, row_label, squash

_AMOUNT = r"(\d(?:[\d.,]*\d)?)"
_BLACKBOARD = re.compile(rf"\[[^\[\]:：]*[:：]([^\d\]]*){_AMOUNT}([^\[\]]*)\]\s*(\|\d+)?$")
_BRACKETED = re.compile(r"\((\d+)\)$")
_STATED = re.compile(
    rf"(?:(?<!\d)/|\s/|\bout of|\bmax(?:imum|points)?\b[.:]?)\s*{_AMOUNT}(?![\d/])"
    rf"|[(\[]\s*{_AMOUNT}\s*(?:pts?|points?|marks?)\b",
    re.IGNORECASE,
)
_IN_PERCENT = re.compile(r"(?:^|[^\d\s])\s*%|\bpercent(?:age)?\b", re.IGNORECASE)
_IN_WORDS = re.compile(r"\((?:letter|pass/fail)\)", re.IGNORECASE)
_SUFFIX = re.compile(r"\s*(\([^()]*\)|\[[^\]]*\]\s*(\|\d+)?|/\s*\d+)$")
# Blackboard translates the names of its display types.
_SCORE = re.compile(
    r"|score|points?|punkte|punktzahl|puntuación|pontuação|punteggio|poäng|puan|分数|分數|점수"
)
_PERCENTAGE = re.compile(r"(per|por|pour|pro)[cz]ent\w*|百分比")
_WORD_GRADE = re.compile(
    r"[a-f][+−-]?|(?:in)?complete|pass(?:ed)?|fail(?:ed)?|(?:un)?satisfactory", re.IGNORECASE
)
_NO_GRADE = ("", "ex", "na")


def title_of(heading: str) -> str:
    """Return a heading without the id or the maximum that follows its title."""
    return _SUFFIX.sub("", heading)


def _maximum(cell: str) -> float | None:
    """Read a maximum, which may have a separator of thousands before its decimals."""
    return read_number(re.sub(r"(?<=\d)[.,\s](?=\d{3}[.,])", "", cell))


class Column:
    """One column of a sheet, and what the sheet shows of its scale."""

    def __init__(self, table: Table, index: int) -> None:
        self._table, self._index = table, index
        self._heading = table.header.cell(index)
        with warnings.catch_warnings(action="ignore"):  # Reading the roster has warned already.
            self._students = [row for row, _ in people_in(table)]
        self._cells = [row.cell(index) for row in self._students]

    def conversion(self, points: float, chosen: str, scale: bool) -> tuple[float, str]:
        """Return the factor from `points` to this column, and the sign that follows a number.

        The column was `chosen` as "named" by the instructor, "matched" with the assignment's
        name, or "guessed". Raise `InputError` unless it is clear what a number in it means.
        """
        most, in_percent = self._stated_by_platform() or self._stated_by_hand()
        if any(re.fullmatch(r"[\d.,]+\s*%", cell) for cell in self._cells):
            return 100 / points, "%"
        if in_percent:
            return 100 / points, ""
        if most is None:
            self._check_takes_points(points, chosen, scale)
        elif not scale and not math.isclose(most, points):
            # The rest of such a column may be for other work, so points are a fair thing to write.
            warn(
                f"{self._heading!r} is out of {most:g}, but the assignment has {points:g} points. "
                "Add --scale to convert the marks."
            )
        return most / points if scale and most else 1, ""

    def _refusal(self, reason: str) -> InputError:
        return self._table.error(None, f"{self._heading!r} {reason}.")

    def _not_numbers(self, what: str) -> InputError:
        return self._refusal(
            f"takes {what}, not points. Set it to points and export the sheet again, or leave "
            "out --sheet and enter the grades from marks.csv"
        )

    def _stated_by_platform(self) -> tuple[float | None, bool] | None:
        """Return the maximum, and whether grades are percentages, for a platform's own column."""
        table, index = self._table, self._index
        if (moodle := worksheet(table)) and moodle.grade in (index, None):
            following = self._students[0].cell(index + 1) if moodle.grade else ""
            if most := _maximum(following):
                return most, False
            if "\n" in following:
                raise self._not_numbers(
                    f"the words of a scale ({', '.join(following.splitlines())})"
                )
            raise table.error(
                None,
                "this Moodle worksheet states no maximum grade. Set the assignment's grade type "
                "to Point, and download the worksheet again.",
            )
        if found := _BLACKBOARD.search(self._heading):
            return self._blackboard(*(found[k].strip() for k in (1, 2, 3)))
        notes = canvas_notes(table)
        is_canvas = notes or {"student", "id", "sisloginid"} <= set(map(squash, table.header.cells))
        if is_canvas and _BRACKETED.search(self._heading):
            words = (c for c in self._cells if squash(c) not in _NO_GRADE and c[0].isalpha())
            if word := next(words, ""):
                raise self._not_numbers(f"grades such as {word!r}")
            if notes and (most := _maximum(notes[-1].cell(index))):
                return most, False
            raise self._refusal(
                "has no points in Canvas's row Points Possible. Export it with some"
            )
        return None

    def _blackboard(self, before: str, amount: str, display: str) -> tuple[float | None, bool]:
        if before:
            raise self._refusal("is calculated by Blackboard. Name another with --column")
        if _PERCENTAGE.fullmatch(squash(display)):
            return None, True
        if not _SCORE.fullmatch(squash(display)):
            raise self._refusal(
                f"is shown as {display}, not as Score or Percentage. Change its primary display "
                "and download the sheet again. If that word means Score, put Score in its place"
            )
        if most := _maximum(re.sub(r"^([1-9]\d*)(?:,(?=\d{3}$)|\.(?=\d00$))", r"\1", amount)):
            return most, False
        raise self._refusal("has no points in Blackboard. Give it some, and download it again")

    def _stated_by_hand(self) -> tuple[float | None, bool]:
        """Look for a maximum in the heading, in a row of its own, and in a column of its own."""
        if _IN_WORDS.search(self._heading):
            raise self._not_numbers("words")
        if word := next(filter(_WORD_GRADE.fullmatch, self._cells), ""):
            raise self._not_numbers(f"grades such as {word!r}")
        table = self._table
        stated = [found[1] or found[2] for found in _STATED.finditer(self._heading)]
        stated += [row.cell(self._index) for row in table.rows if self._states_maxima(row)]
        own = squash(self._heading)
        for k, heading in enumerate(map(squash, table.header.cells)):
            beside = k == self._index + 1 and heading.removeprefix(own) in (*MAXIMUM_LABELS, "max")
            cells = {row.cell(k) for row in self._students} - {""}
            if (beside or (heading, own) == ("maximumgrade", "grade")) and len(cells) == 1:
                stated += cells
        most = next(filter(None, map(_maximum, stated)), None)
        return most, bool(_IN_PERCENT.search(self._heading))

    def _states_maxima(self, row: Row) -> bool:
        label = squash(row_label(row))
        # Below the students, "Max" is more likely the best mark.
        is_above = row.line < self._students[0].line
        return label in MAXIMUM_LABELS or (is_above and label in ("max", "maximum", "points"))

    def _check_takes_points(self, points: float, chosen: str, scale: bool) -> None:
        """A column of the instructor's own holds points, unless something speaks against it."""
        cure = f"End its heading with its maximum, as in '{self._heading} /{points:g}'"
        if scale:
            raise self._refusal(f"states no maximum to convert to. {cure}, or leave out --scale")
        highest = max(filter(None, map(read_number, self._cells)), default=0)
        if highest > 1.5 * points:  # Some room for bonus points.
            raise self._refusal(
                f"holds {highest:g}, but the assignment has {points:g} points. {cure}"
            )
        if chosen == "named":
            return
        bracketed = _BRACKETED.search(self._heading)
        others = (h for h in self._table.header.cells if h.strip() not in ("", self._heading))
        if (bracketed and int(bracketed[1]) != points) or (
            chosen == "guessed" and not all(map(is_about_person, others))
        ):
            raise self._refusal(
                f"states no maximum. If it takes points out of {points:g}, add --column "
                f'"{self._heading}". Otherwise end its heading with its maximum, such as /100'
            )
        if chosen == "guessed":
            message = f"{self._heading!r} states no maximum, so it gets points out of {points:g}."
            warn(message)
