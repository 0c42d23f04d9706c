"""Find the blocks of an analyzer's CSV file, such as Keysight's, and read their numbers."""

import csv
import re
from array import array
from dataclasses import dataclass, field

import numpy as np

from .._arrays import RealArray
from .._decimals import with_point
from ._analyzer_columns import Heading, fill_channel, read_headings, read_trace_heading
from ._headings import read_heading, unit_name
from ._numbers import Numbers
from ._points import Points, Report
from ._table import COMMENT, Row, Table
from ._text import Text
from ._traces import Channel, assemble

_DELIMITERS = ",;\t|"
_PADDING = ' \t\xa0,;|"\ufeff\u200b'
# A spreadsheet may have more cells beside these two.
_BEGIN = re.compile(r'BEGIN(?: +(\w+))?(?:"?[,;\t|].*)?', re.IGNORECASE)
_END = re.compile(r'END(?: +\w+)?(?:"?[,;\t|].*)?', re.IGNORECASE)
# A FieldFox has its headings and their units in comments.
_SETTING = re.compile(r"!\s*(FREQ UNIT|DATA UNIT|DATA)\s+(.*)")


@dataclass
class _Block:
    """A header and its rows. `settings` are those that the comments above it made."""

    name: str
    line: int
    settings: dict[str, str]
    begun: bool
    header: str = ""
    rows: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def is_analyzer_csv(head: str) -> bool:
    """Say whether a file that begins with `head` has a BEGIN line, or a header of traces."""
    lines = (line.strip(_PADDING) for line in head.split("\n", 200)[:200])
    return any(_BEGIN.fullmatch(line) or _is_header(line) for line in lines)


def read_analyzer_csv(text: Text) -> tuple[Points, Report]:
    report = Report(text.name)
    channels = [_channel(report, text, block) for block in _blocks(report, text.content)]
    if not channels:
        raise report.error(None, "there is no header such as 'Freq(Hz),S11(REAL),S11(IMAG)'.")
    return assemble(report, channels), report


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    while cells and not cells[-1].strip():
        cells.pop()
    # A spreadsheet that expects another delimiter keeps a whole row in one cell.
    if len(cells) == 1 and delimiter in cells[0] and cells[0] != line:
        return _cells(cells[0], delimiter)
    return [cell.strip() for cell in cells]


def _delimiter(header: str) -> str:
    return max(_DELIMITERS, key=lambda mark: sum(map(bool, _cells(header, mark))))


def _is_header(line: str) -> bool:
    """Say whether a line has the headings of a frequency and of a trace."""
    if COMMENT.match(line) or not re.search(r"(?i)freq|\bf\b|hz", line):
        return False
    line = line.replace('"', "")
    cells = [cell for cell in _cells(line, _delimiter(line)) if len(cell) < 100]
    return any((read_heading(cell) or [""])[0] == "frequency" for cell in cells) and any(
        read_trace_heading(cell) or cell.startswith("Formatted Data") for cell in cells
    )


def _blocks(report: Report, content: str) -> list[_Block]:
    blocks: list[_Block] = []
    settings: dict[str, str] = {}
    block = None
    for number, raw in enumerate(content.split("\n"), 1):
        line = raw.strip(_PADDING)
        if not line:
            continue
        if block and block.header and line[0] in "0123456789+-.":
            block.rows.append(raw)
            block.lines.append(number)
        elif COMMENT.match(line):
            if setting := _SETTING.match(line):
                settings[setting[1]] = setting[2]
            if not blocks:
                report.comments.append(line[1:])
        elif begin := _BEGIN.fullmatch(line):
            _note_open(report, block)
            block = _Block(begin[1] or f"the block on line {number}", number, settings, True)
            block.header, settings = settings.get("DATA", ""), {}
            blocks.append(block)
        elif _END.fullmatch(line):
            block = None
        elif block and not block.rows and (not block.header or _is_header(line)):
            block.header, block.line = raw, number
        elif block and raw == block.header:
            pass
        elif _is_header(line):
            _note_open(report, block)
            block = _Block(f"the table on line {number}", number, settings, False, raw)
            blocks.append(block)
        elif block:
            block.rows.append(raw)
            block.lines.append(number)
        elif blocks and re.match(r"[+-]?\.?[0-9]", line):
            raise report.error(number, "there is data after END. Move it above, or remove it.")
    _note_open(report, block)
    if block and not block.begun and not content[-1].isspace():
        report.note(number, "there is no final newline, so the last number may be cut.")
    return blocks


def _note_open(report: Report, block: _Block | None) -> None:
    if block and block.begun:
        report.note(block.line, f"{block.name} has no END, so it may be cut short.")


def _channel(report: Report, text: Text, block: _Block) -> Channel:
    channel = Channel(block.name, block.line)
    if not block.rows:
        channel.fault = "there are no data rows. Export the sweep again."
        return channel
    delimiter = _delimiter(block.header)
    if block.header == block.settings.get("DATA"):
        delimiter, names = _delimiter(block.rows[0]), _cells(block.header, delimiter)
    else:
        names = _cells(block.header, delimiter)
    table = Table(text, delimiter, Row(block.line, tuple(names)), ())
    if headings := read_headings(channel, names, block.settings):
        channel.lines = np.array(block.lines)
        fill_channel(report, channel, headings, _values(table, block, headings))
    return channel


def _values(table: Table, block: _Block, headings: list[Heading]) -> RealArray:
    """Return the numbers under `headings`. Only rows that are not plain are read cell by cell."""
    delimiter, width = table.delimiter, len(table.header.cells)
    indices = [heading.index for heading in headings]
    mark = '"' if delimiter == "," else ","
    commas = any(mark in row for row in block.rows)
    # With both marks about, 300.000 may be a whole number, so every cell needs its context.
    doubtful = commas and any("." in row for row in block.rows)
    convert = commas and delimiter != ","
    flat, unread = array("d"), []
    for k, row in enumerate(block.rows):
        cells = (with_point(row) if convert else row).rstrip(delimiter).split(delimiter)
        try:
            if doubtful or len(cells) != width or "_" in row:
                raise ValueError
            flat.fromlist([float(cells[index]) for index in indices])
        except ValueError:
            flat.fromlist([0.0] * len(indices))
            unread.append(k)
    values = np.array(flat).reshape(-1, len(indices))
    if unread:
        sample = (_cells(row, delimiter) for row in block.rows[:: len(block.rows) // 500 + 1])
        seen = (cell for row in sample for index, cell in enumerate(row) if index in indices)
        numbers = Numbers(table, seen, None, can_name=False)
        for k in unread:
            whole = Row(block.lines[k], tuple(_cells(block.rows[k], delimiter)))
            values[k] = _careful_row(table, numbers, whole, headings)
    return values


def _careful_row(table: Table, numbers: Numbers, row: Row, headings: list[Heading]) -> list[float]:
    if len(row.cells) > len(table.header.cells):
        raise table.error(
            row.line,
            f"there are {len(row.cells)} cells for {len(table.header.cells)} headings. If commas "
            "are both the decimal mark and the delimiter, save the table with semicolons.",
        )
    values = []
    for heading in headings:
        cell = row.cell(heading.index)
        value, unit = numbers.read(cell, row.line, heading.text)
        if unit and unit_name(unit) != heading.unit:
            raise table.error(
                row.line,
                f"{cell[:40]!r} under {heading.text!r} has a unit that its heading does not. "
                "Give the unit in the heading alone.",
            )
        values.append(value)
    return values
