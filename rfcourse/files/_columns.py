"""A table of readings as named columns of numbers in SI units."""

import cmath
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._arrays import ComplexArray, RealArray
from .._decimals import with_point
from .._errors import InputError
from ._headings import SYMBOLS, UNITS, read_heading, unit_name
from ._numbers import Numbers, looks_numeric, tidy
from ._phases import doubt_about_degrees, exceeds_a_turn
from ._points import from_pairs
from ._table import COMMENT, Row, read_table
from ._text import Source, located

_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average|avg)\W*", re.IGNORECASE)
_REFLECTION_FORMS = (
    ("real part", "imaginary part"),
    ("magnitude", "phase"),
    ("return loss", "phase"),
    ("reflection", "phase"),
    ("reflection",),
)


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    quantity: str
    unit: str


class Columns:
    """The columns of a table that have known headings, and its rows of data."""

    def __init__(self, source: Source, *, example: str, decimal: str | None) -> None:
        if decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {decimal!r}.")
        self.table = read_table(
            source, is_heading=lambda cell: bool(read_heading(cell)), example=example, spaces=True
        )
        self.notes: list[str] = []
        self._example = example
        header = self.table.header
        headings = [header.cell(index) for index in range(len(header.cells))]
        self._named = max(index for index, heading in enumerate(headings) if heading) + 1
        self._columns = [
            Column(index, heading, *meaning)
            for index, heading in enumerate(headings)
            if (meaning := read_heading(heading))
        ]
        rows = list(self.table.rows)
        if rows and self._take_units(rows[0]):
            del rows[0]
        self.rows = [row for row in rows if self._holds_data(row)]
        if not self.rows:
            raise self.table.error(header.line, "there are no readings below the header.")
        numeric = [column.index for column in self._columns if column.quantity != "label"]
        cells = (row.cell(index) for row in self.rows for index in numeric)
        self._numbers = Numbers(self.table, cells, decimal)

    def note(self, line: int | None, message: str) -> None:
        self.notes.append(located(self.table.text.name, line, message))

    def has(self, quantity: str) -> bool:
        return any(column.quantity == quantity for column in self._columns)

    def column(self, quantity: str) -> Column:
        """Return the one column that holds a quantity."""
        found = [column for column in self._columns if column.quantity == quantity]
        if not found:
            raise self.missing(quantity)
        if len(found) > 1 and {column.unit == "db" for column in found} == {True, False}:
            found = [column for column in found if column.unit != "db"]
        if len(found) > 1:
            raise self.table.error(
                self.table.header.line,
                f"both {found[0].heading!r} and {found[1].heading!r} could be the {quantity} "
                "column. Remove or rename one.",
            )
        return found[0]

    def missing(self, quantity: str) -> InputError:
        header = self.table.header
        found = ", ".join(repr(cell.strip()) for cell in header.cells if cell.strip())
        return self.table.error(
            header.line,
            f"there is no {quantity} column among {found:.200}. "
            f"Use headings such as '{self._example}'.",
        )

    def values(self, quantity: str, rows: Sequence[Row]) -> RealArray:
        """Return a quantity in SI units, with a phase in degrees and no decibels left."""
        column, factors = self.column(quantity), UNITS[quantity]
        read = [
            self._numbers.read(row.cell(column.index), row.line, column.heading) for row in rows
        ]
        values = np.array([value for value, _ in read])
        units = [unit_name(unit) or column.unit for _, unit in read]
        if quantity == "phase" and "" in units and exceeds_a_turn(values):
            self._doubt_degrees(column, values, units)
            units = [unit or "deg" for unit in units]
        for row, unit in zip(rows, units, strict=True):
            if unit not in factors:
                raise self._unit_error(column, row, unit)
        if quantity == "return loss":
            self.refuse(column, rows, values < -1, "is negative. If it is |Γ| in dB, say 'dB'")
            values, units = -values, ["db"] * len(rows)
        with np.errstate(over="ignore"):
            values = np.select(
                [np.array(units) == "db", np.array(units) == "dbm"],
                [10 ** (values / 20), 1e-3 * 10 ** (values / 10)],
                values * [factors[unit] for unit in units],
            )
        self.refuse(column, rows, ~np.isfinite(values), "is too large. Check it and its unit")
        return values

    def refuse(self, column: Column, rows: Sequence[Row], bad: np.ndarray, why: str) -> None:
        """Raise an error for the first of `rows` that `bad` marks, if there is one."""
        if bad.any():
            row = rows[int(bad.argmax())]
            raise self.table.error(
                row.line, f"{row.cell(column.index)!r} under {column.heading!r} {why}."
            )

    def reflection_columns(self) -> list[Column]:
        """Return the columns that give a reflection coefficient, or none if there are none."""
        for form in _REFLECTION_FORMS:
            if all(map(self.has, form)):
                return [self.column(quantity) for quantity in form]
        for form in _REFLECTION_FORMS:
            if any(map(self.has, form)):
                raise self.missing(next(part for part in form if not self.has(part)))
        return []

    def reflections(self, rows: Sequence[Row]) -> ComplexArray:
        """Return the complex reflection in each of `rows`."""
        first, *rest = self.reflection_columns()
        if not rest:
            gamma = np.array([_complex(row.cell(first.index)) for row in rows])
            self.refuse(first, rows, np.isnan(gamma), "is not a complex number like 0.3-0.4j")
            if not gamma.imag.any() and self.has("position"):
                raise self.missing("phase")
        elif first.quantity == "real part":
            gamma = from_pairs(
                self.values("real part", rows), self.values("imaginary part", rows), "ri"
            )
        else:
            magnitude = self.values(first.quantity, rows)
            self.refuse(
                first, rows, magnitude < 0, "is negative. If it is in dB, add '(dB)' to the heading"
            )
            gamma = from_pairs(magnitude, self.values("phase", rows), "ma")
        if (large := abs(gamma) > 1.1).any():
            self.note(
                rows[int(large.argmax())].line,
                f"|Γ| is {abs(gamma[large][0]):.3g}, which no passive load gives. Check the "
                "headings: a positive loss in dB belongs under 'return loss'.",
            )
        elif first.unit == "db" or first.quantity == "return loss":
            self._doubt_sign(first, gamma)
        return gamma

    def _doubt_sign(self, column: Column, gamma: ComplexArray) -> None:
        """Warn of a small loss with the wrong sign, which is a gain in nearly every row."""
        if np.mean(abs(gamma) > 1.001) > 0.75:
            self.note(
                self.table.header.line,
                f"{column.heading!r} puts |Γ| above 1 in most rows. Check its sign: a passive "
                "load has a positive 'return loss', and a negative magnitude in dB.",
            )

    def _doubt_degrees(self, column: Column, values: RealArray, units: list[str]) -> None:
        """Warn if the cells without a unit, which are taken as degrees, could be radians."""
        doubt = None if "deg" in units else doubt_about_degrees(values, column.heading)
        if "rad" in units:
            doubt = (
                f"some cells under {column.heading!r} are in radians, but those with no unit were "
                "read as degrees. Add '(deg)' or '(rad)' to the heading."
            )
        if doubt:
            self.note(self.table.header.line, doubt)

    def _unit_error(self, column: Column, row: Row, unit: str) -> InputError:
        known = [SYMBOLS.get(name, name) for name in UNITS[column.quantity] if name]
        problem = f"has the unknown unit {unit!r:.40}" if unit else "has no unit"
        cure = (
            "Remove it"
            if "" in UNITS[column.quantity]
            else f"Put one of {', '.join(known)} in the heading, "
            f"as in '{column.quantity} ({known[0]})'"
        )
        return self.table.error(
            row.line, f"{row.cell(column.index)!r:.40} under {column.heading!r} {problem}. {cure}."
        )

    def _take_units(self, row: Row) -> bool:
        """Use `row` as a second header row of units, if that is what it is."""
        units = {
            column: unit_name(row.cell(column.index))
            for column in self._columns
            if column.quantity != "label"
        }
        fits = (not unit or unit in UNITS[column.quantity] for column, unit in units.items())
        if not (any(units.values()) and all(fits)):
            return False
        self._columns = [replace(one, unit=units.get(one) or one.unit) for one in self._columns]
        return True

    def _holds_data(self, row: Row) -> bool:
        header = self.table.header
        filled = [cell for index in range(len(row.cells)) if (cell := row.cell(index))]
        if not filled or row.cells == header.cells:
            return False
        has_readings = sum(map(looks_numeric, filled)) > 1
        is_label = any(one.index == 0 and one.quantity == "label" for one in self._columns)
        if COMMENT.match(row.cell(0)) and not (is_label and has_readings):
            return False
        is_remark = not any(map(looks_numeric, filled)) and not re.match(r"\W?\d", filled[0])
        if _SUMMARY.fullmatch(filled[0]) or (is_remark and len(filled) < len(self._columns)):
            self.note(row.line, f"{filled[0][:40]!r} starts no reading, so the row was skipped.")
            return False
        for index in range(self._named, len(row.cells)):
            cell = row.cell(index)
            commas = self.table.delimiter == ","
            beyond = index >= len(header.cells)
            if cell and looks_numeric(cell) + commas + beyond >= 2:
                raise self.table.error(
                    row.line,
                    f"{cell[:40]!r} has no heading. Name its column, or, if commas are both the "
                    "decimal mark and the delimiter, save the table with semicolons.",
                )
        return True


def _complex(cell: str) -> complex:
    """Read 0.3-0.4j, 0.3 - j0.4 or a spreadsheet's 0,3-0,4i. Anything else gives NaN."""
    text = re.sub(r"\s*([+-])\s*", r"\1", with_point(tidy(cell)).lower()).replace("i", "j")
    try:
        value = complex(re.sub(r"j ?([0-9.].*)", r"\1j", text))
    except ValueError:
        return cmath.nan
    return value if cmath.isfinite(value) and "_" not in text else cmath.nan
