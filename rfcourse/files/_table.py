"""Split a spreadsheet's text export into rows of strings, and write it back the same way."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from .._errors import InputError
from ._text import MEGABYTE, Source, Text, file_error, read_text

SIZE_LIMIT = 20 * MEGABYTE

#: The start of a comment. A spreadsheet's own errors, such as #N/A, are not comments.
COMMENT = re.compile(r"!|//|#(?!N/A|[A-Z/0]+[!?]|#+$)")

_HEADER_SEARCH = 200  # rows
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
# Between spaces, a unit in brackets stays with the word before it.
_SPACED_CELL = re.compile(r"[^\s#]\S*(?: [(\[][^)\]]*[)\]])?")


@dataclass(frozen=True)
class Row:
    """The cells of one row, exactly as saved, and the line on which it starts."""

    line: int
    cells: tuple[str, ...]

    def cell(self, index: int) -> str:
        """Return a cell without the space around it; one past the row's end is empty."""
        return self.cells[index].strip().strip("\ufeff\u200b") if index < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """A header and the rows below it that are not empty. Empty columns keep their places."""

    text: Text
    delimiter: str
    header: Row
    rows: tuple[Row, ...]

    def error(self, line: int | None, message: str) -> InputError:
        """Return the error for a fault on this line of the table's file."""
        return file_error(self.text.name, line, message)

    def encode(self, rows: Iterable[Sequence[str]]) -> bytes:
        """Return the file with `rows`, header first, in place of its own.

        The title, any `sep=` line, the delimiter, line ends, encoding and byte-order mark are
        kept. Every cell is quoted if every heading was. Cells are written as they are given.
        """
        lines = self.text.content.split("\n")
        above, header = lines[: self.header.line - 1], lines[self.header.line - 1]
        all_quoted = header.count('"') >= 2 * len(self.header.cells)
        out = io.StringIO()
        out.writelines(f"{line}\n" for line in above)
        csv.writer(
            out,
            delimiter=self.delimiter,
            lineterminator="\n",
            quoting=csv.QUOTE_ALL if all_quoted else csv.QUOTE_MINIMAL,
        ).writerows(rows)
        try:
            return self.text.encode(out.getvalue())
        except UnicodeEncodeError as error:
            raise self.error(
                None,
                f"{error.object[error.start]!r} cannot be written in this file's encoding, "
                f"{self.text.encoding}. Save the file as UTF-8 and try again.",
            ) from None


def read_table(
    source: Source, *, is_heading: Callable[[str], bool], example: str, spaces: bool = False
) -> Table:
    """Read a table of up to 20 MB whose cells are parted by commas, semicolons, tabs or bars.

    The delimiter and the header are those that give the most cells which `is_heading` accepts;
    whatever is above is a title. `example` is a good header, for the message when none is
    found. `spaces=True` also accepts columns that are parted by spaces alone.
    """
    text = read_text(source, wanted="a table saved as text (.csv or .txt)", limit=SIZE_LIMIT)
    declared = _SEP_LINE.match(text.content)
    usual = ",;\t |" if spaces else ",;\t|"
    delimiters = declared[1] if declared and declared[1] != '"' else usual
    best: tuple[tuple[int, bool], str, Row] | None = None
    for delimiter in delimiters:
        # Spaces and bars also occur inside headings, so they are a last resort.
        if delimiter in " |" and best and best[0][0] > 1:
            break
        for row in _first_rows(text, delimiter):
            known = sum(0 < len(cell) < 200 and is_heading(cell.strip()) for cell in row.cells)
            rank = (known, len(row.cells) > 1)
            if known > (delimiter == " ") and (best is None or rank > best[0]):
                best = rank, delimiter, row
    if best is None:
        raise file_error(
            text.name, None, f"no header was found. Put a row such as '{example}' above the data."
        )
    _, delimiter, header = best
    rows = tuple(row for row in _rows(text, delimiter) if row.line > header.line)
    return Table(text, delimiter, header, rows)


def _first_rows(text: Text, delimiter: str) -> Iterator[Row]:
    try:
        yield from islice(_rows(text, delimiter), _HEADER_SEARCH)
    except InputError:
        return  # The wrong delimiter can upset the quotes. With the right one it is raised later.


def _rows(text: Text, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        for line, content in enumerate(io.StringIO(text.content), 1):
            if cells := _SPACED_CELL.findall(content):
                first = f"#{cells[0]}" if content.startswith("#") else cells[0]
            yield Row(line, (first, *cells[1:]))
        return
    # Decoded text holds no NUL, so a last line of one shows whether a quote was left open.
    reader = csv.reader(
        io.StringIO(text.content + "\n\0"), delimiter=delimiter, skipinitialspace=True
    )
    line = 1
    try:
        for cells in reader:
            if cells == ["\0"]:
                return
            if cells and cells[-1].endswith("\0"):
                break
            if any(cell.strip() for cell in cells):
                yield Row(line, tuple(cells))
            line = reader.line_num + 1
    except csv.Error:
        pass
    raise file_error(
        text.name, line, 'a quotation mark (") is never closed, or a cell is far too long. Mend it.'
    )
