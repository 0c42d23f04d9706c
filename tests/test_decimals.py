"""Every reader of numbers, side by side on the same digits. None stands for a refusal."""

import contextlib
import io

import pytest

from rfcourse.classroom._cells import read_number
from rfcourse.files import load_reflections, read_typed
from rfcourse.homework._parse import Unread
from rfcourse.homework.authoring import Real


def in_table(text):
    return load_reflections(io.StringIO(f"x (m);re;im\n{text};0;0\n")).position.item()


def outcome(read, text):
    with contextlib.suppress(ValueError, Unread):
        return read(text)


@pytest.mark.parametrize(
    ("text", "answer", "box", "cell", "mark"),
    [
        ("0,125", 0.125, 0.125, 0.125, 0.125),
        ("12,5", 12.5, 12.5, 12.5, 12.5),
        (",5", 0.5, 0.5, 0.5, 0.5),
        ("1234,500", 1234.5, 1234.5, 1234.5, 1234.5),
        ("1,250", None, None, None, 1.25),
        ("1.250", 1.25, 1.25, None, 1.25),
        ("1,250e3", None, 1250, 1250, 1250),
        ("1,250.5", 1250.5, 1250.5, 1250.5, None),
        ("1.250,5", 1250.5, 1250.5, 1250.5, None),
        ("1 250,125", 1250.125, 1250.125, 1250.125, None),
        ("1,250,500", 1250500, 1250500, 1250500, None),
        ("1.250.500", None, 1250500, 1250500, None),
        ("1.250 500", 1.2505, None, None, None),
        ("1,2,5", None, None, None, None),
    ],
)
def test_what_each_reader_makes_of_a_comma(text, answer, box, cell, mark):
    readers = (Real()._read, lambda typed: read_typed(typed)[0], in_table, read_number)
    assert [outcome(read, text) for read in readers] == [answer, box, cell, mark]
