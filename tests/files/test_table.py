import io

import pytest

from rfcourse import InputError
from rfcourse.files._table import read_table


def read(data):
    return read_table(
        io.BytesIO(data), is_heading=lambda cell: cell.lower() in ("id", "grade"), example="id"
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "text",
    [
        'Grades, week 3\n\nID,,Grade,Note\ns1024,,7,"très bien, €"\n',
        "sep=;\nID;;Grade;Note\ns1024;;7;très bien, €\n",
        '"ID"\t""\t"Grade"\t"Note"\n"s1024"\t""\t"7"\t"très bien, €"\n',
    ],
)
def test_a_table_is_written_back_as_it_was_saved(text, newline, encoding):
    data = text.replace("\n", newline).encode(encoding)
    table = read(data)
    assert [row.cells for row in table.rows] == [("s1024", "", "7", "très bien, €")]
    assert table.encode(row.cells for row in (table.header, *table.rows)) == data


def test_lines_count_empty_rows_and_cells_that_span_lines():
    table = read(b'title\nid,grade\n"a\nb",1\n,\n\nc,2')
    assert [row.line for row in (table.header, *table.rows)] == [2, 3, 7]


def test_one_column():
    assert [row.cell(0) for row in read(b"id\ns1\ns2\n").rows] == ["s1", "s2"]


def test_an_open_quote_does_not_swallow_rows():
    with pytest.raises(InputError, match="line 2: a quotation mark"):
        read(b'id,grade\ns1,"7\ns2,8\n')


def test_text_that_the_encoding_lacks():
    with pytest.raises(InputError, match="UTF-8"):
        read("id,é\n".encode("cp1252")).encode([["Γ"]])
