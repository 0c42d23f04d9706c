"""One real number without a sign: its decimal mark, its digit groups and its power of ten."""

import math
import re

from .._decimals import decimal_marks, is_ambiguous_alone, ungrouped
from ._unread import Unread

# Digits are joined across a gap only in threes from the decimal mark: 25 10 is two numbers.
_WHOLE = r"[1-9][0-9]{0,2}(?:[ '][0-9]{3})+"
_FRACTION = r"[.,](?:[0-9]{3}[ '])+(?!1 ?/)[0-9]{1,4}"
_GROUPED = rf"(?:(?:{_WHOLE}|[0-9]*){_FRACTION}|{_WHOLE}(?:[.,][0-9]*)?)(?![0-9.,]| ?/ ?[0-9])"
_DIGITS = rf"(?:{_GROUPED}|[.,]?[0-9](?:_?[0-9]|[.,])*)"
POWER = r"10 ?\^ ?(?:\([+-]?[0-9]{1,3}\)|[+-]?[0-9]{1,3})"
NUMBER = rf"(?:{POWER}|{_DIGITS}(?:[eE][+-]?[0-9]{{1,3}}| ?[*xX] ?{POWER})?)"


def _decimal(text: str) -> float:
    if is_ambiguous_alone(text):
        raise Unread(
            f"{text} is ambiguous: the comma could mark decimals or thousands. "
            f"Write {ungrouped(text, ',')} or {ungrouped(text, '.')}."
        )
    marks = decimal_marks(text)
    # In an answer, points group thousands only before decimals: 1.250.500 may be a slip.
    if not marks or (marks == [","] and "." in text and not text.partition(",")[2]):
        raise Unread(f"{text} is not one number. Use one decimal point.")
    return float(ungrouped(text, marks[0]))


def read_number(text: str) -> float:
    """Return the value of a match of `NUMBER`."""
    text = re.sub(r"[ '_()]", "", text)
    if power := re.fullmatch(r"(?:(.*)[*xX])?10\^(.*)|(.*)[eE](.*)", text):
        value = _decimal(power[1] or power[3] or "1") * float(f"1e{power[2] or power[4]}")
    else:
        value = _decimal(text)
    if not math.isfinite(value):
        raise Unread("The number is too large.")
    return value
