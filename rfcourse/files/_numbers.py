"""Read the numbers in a table's cells, whichever decimal mark they were saved with."""

import math
import re
import unicodedata
from collections.abc import Iterable

from .._decimals import decimal_marks, is_ambiguous, is_ambiguous_alone, ungrouped
from ._table import Table
from ._text import plain_minus

_CELL = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,]|[ '’](?=[0-9]{3}))*)"
    r"(?P<exponent>e[+-]?[0-9]+)? ?(?P<unit>[^0-9.,+-]*)",
    re.IGNORECASE,
)


def tidy(cell: str) -> str:
    """Undo typesetting, and the wrappers with which spreadsheets keep a number as text."""
    if not cell.isascii():
        # A raised digit must not join the number before it, as normalization would make it.
        cell = re.sub("[⁰¹²³⁴-⁹]", r"^\g<0>", cell).replace("º", "°")
        cell = plain_minus(unicodedata.normalize("NFKC", cell))
    if cell.startswith('="') and cell.endswith('"'):
        cell = cell[2:-1]
    return cell.lstrip("'").strip()


def looks_numeric(cell: str) -> bool:
    """Say whether a cell is a number, with or without a unit."""
    return _CELL.fullmatch(tidy(cell)) is not None


def read_typed(text: str) -> tuple[float, str]:
    """Return a number that was typed alone, and its unit. Raise `ValueError` if it is unclear."""
    match = _CELL.fullmatch(tidy(text[:80]))
    marks = _possible_marks(match) if match else []
    if match is None or not marks:
        raise ValueError(f"{text[:40]!r} is not a number.")
    digits = match["digits"]
    if len(marks) == 2 and is_ambiguous_alone(digits):
        raise ValueError(f"The comma in {digits!r} can be read two ways. Use a decimal point.")
    return _value(match, marks[0]), match["unit"].strip()


class Numbers:
    """Reads cells in the light of the whole table, which usually shows what 1,234 means."""

    def __init__(
        self, table: Table, cells: Iterable[str], decimal: str | None, *, can_name: bool = True
    ) -> None:
        """`can_name` says whether the caller's own caller can give `decimal`."""
        self._table, self._decimal, self._can_name = table, decimal, can_name
        self._shown: set[str] = set()
        self._grouped = False
        for cell in cells:
            match = _CELL.fullmatch(tidy(cell))
            if match and len(marks := _possible_marks(match)) == 1:
                self._shown.add(marks[0])
                self._grouped |= ("," if marks[0] == "." else ".") in match["digits"]

    def read(self, cell: str, line: int, heading: str) -> tuple[float, str]:
        """Return a cell's number and the text that follows it, which should be a unit."""
        match = _CELL.fullmatch(tidy(cell))
        marks = _possible_marks(match) if match else []
        if match is None or not marks:
            if re.fullmatch(r"\([0-9.,]+\)|[0-9.,]+-", tidy(cell)):
                problem = (
                    f"{cell[:40]!r} has an unclear sign. If it is negative, put a minus first."
                )
            else:
                what = f"{cell[:40]!r} is not a number" if cell else "the cell is empty"
                problem = f"{what}. Enter the reading, or remove the row."
            raise self._table.error(line, f"under {heading!r}, {problem}")
        digits, mark = match["digits"], marks[0]
        if len(marks) == 2 and is_ambiguous(digits):
            mark = self._choose(digits, line)
        value = _value(match, mark)
        if not math.isfinite(value):
            raise self._table.error(line, f"{cell[:40]!r} is too large. Correct it.")
        return value, match["unit"]

    def _choose(self, digits: str, line: int) -> str:
        if self._decimal:
            return self._decimal
        mark = digits[-4]
        if self._shown == {mark} or (len(self._shown) == 1 and self._grouped):
            return next(iter(self._shown))
        if not self._shown and mark == "." and self._table.delimiter != ";":
            return mark
        cure = "Name the decimal mark with decimal=',' or decimal='.', or save"
        raise self._table.error(
            line,
            f"{digits!r} could be {digits[:-4]}.{digits[-3:]} or {digits[:-4]}{digits[-3:]}. "
            f"{cure if self._can_name else 'Save'} the table with one kind of decimal mark and no "
            "thousands separators.",
        )


def _value(match: re.Match[str], mark: str) -> float:
    return float(match["sign"] + ungrouped(match["digits"], mark) + (match["exponent"] or ""))


def _possible_marks(match: re.Match[str]) -> list[str]:
    """Return the decimal marks with which these digits are a well-formed number."""
    digits = match["digits"]
    if match["exponent"] and is_ambiguous(digits):
        return [digits[-4]]
    return decimal_marks(digits)
