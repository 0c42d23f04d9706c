"""Text in figures: `_{...}` lowers a run, `^{...}` raises it, and all else is literal."""

import re
from functools import lru_cache

FONT = 13.5
SMALL = 11.5
SCRIPT_SCALE = 0.76
#: How far a lowered (-1) or raised (+1) run lies below the baseline, in font sizes.
SCRIPT_DROP = {-1: 0.22, 0: 0.0, 1: -0.38}

_SCRIPT = re.compile(r"([_^])\{([^{}]*)\}")
# Advance widths of a Helvetica-like face, in font sizes.
_WIDTHS = (
    dict.fromkeys("ijl|'′", 0.24)
    | dict.fromkeys(" .,:;ftI/![]·", 0.29)
    | dict.fromkeys("r()-°*", 0.36)
    | dict.fromkeys("mMWwΩω∠∞%→←", 0.84)
)


@lru_cache(maxsize=4096)
def runs(text: str) -> tuple[tuple[str, int], ...]:
    """Split text into (characters, level), with level -1 lowered, 0 plain and +1 raised."""
    pieces = _SCRIPT.split(text)
    found = [(pieces[0], 0)]
    for sign, script, plain in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        found += [(script, -1 if sign == "_" else 1), (plain, 0)]
    return tuple(run for run in found if run[0])


def plain(text: str) -> str:
    """Return the text without its markup, for speech and reprs."""
    return "".join(("^" if level > 0 else "") + part for part, level in runs(text))


@lru_cache(maxsize=4096)
def width(text: str, size: float) -> float:
    """Estimate the text's width in pixels."""
    return size * sum(
        (SCRIPT_SCALE if level else 1) * _WIDTHS.get(letter, 0.69 if letter.isupper() else 0.56)
        for part, level in runs(text)
        for letter in part
    )


def wrap(text: str, size: float, limit: float) -> list[str]:
    """Break text at spaces into lines at most `limit` pixels wide."""
    lines: list[str] = []
    for word in re.findall(r"(?:[_^]\{[^{}]*\}|\S)+", text):
        if lines and width(f"{lines[-1]} {word}", size) <= limit:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
