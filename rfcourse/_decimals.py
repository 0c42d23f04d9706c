"""Decimal points, decimal commas and groups of thousands, for every reader of numbers.

The digits themselves usually show which mark is the decimal one: 0,125 and 1.250,5 and 1,250,000.
They do not in 1,250 or 1.250, which are *ambiguous*. Then the setting decides:

- Typed alone, a point is the decimal mark, and a comma is refused.
- In a table, the other cells or the caller decide, or it is refused.
- Where thousands are never grouped, as in a mark or a Touchstone file, either is the decimal mark.
"""

import re

_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# One number has one kind of separator between its groups: a gap, or the other mark.
_WELL_FORMED = {
    mark: re.compile(
        rf"([0-9]*|[1-9][0-9]{{0,2}}(([ '’][0-9]{{3}})+|([{other}][0-9]{{3}})+))([{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}


def is_ambiguous(digits: str) -> bool:
    """Say whether the mark in `digits` could stand for decimals or for thousands."""
    return _AMBIGUOUS.fullmatch(digits) is not None


def is_ambiguous_alone(digits: str) -> bool:
    """Say whether `digits` must be refused when no other number shows what they mean."""
    return is_ambiguous(digits) and "," in digits


def decimal_marks(digits: str) -> list[str]:
    """Return the decimal marks with which `digits` are well formed, the point first.

    >>> [decimal_marks(digits) for digits in ("0,125", "1,250,000", "1,250", "1,2,5")]
    [[','], ['.'], ['.', ','], []]
    """
    return [mark for mark, pattern in _WELL_FORMED.items() if pattern.fullmatch(digits)]


def with_point(text: str) -> str:
    """Return `text`, in which thousands are not grouped, with a point for each decimal comma."""
    return text.replace(",", ".")


def ungrouped(digits: str, mark: str) -> str:
    """Return `digits`, whose decimal mark is `mark`, as Python writes them.

    >>> ungrouped("1.250,5", ",")
    '1250.5'
    """
    return with_point(re.sub(f"[^0-9{mark}]", "", digits))
