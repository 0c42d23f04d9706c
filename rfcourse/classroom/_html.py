"""Pages that need no network and run no script. Mathematics becomes MathML."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from html import escape
from pathlib import Path

import mistune
from latex2mathml.converter import convert

from ..homework import plain

# A student's words come from the checker as code with every sign spelled as a number.
_NOT_MARKDOWN = re.compile(r"(<code>(?:[^\W_]|&#\d+;)*</code>|\$\$.+?\$\$|\$.+?\$)", re.DOTALL)
# A character that means nothing to Markdown holds the place of each such piece.
_SLOT = "\ue000"
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_STYLE = Path(__file__).with_name("pages.css").read_text(encoding="utf-8")
_blocks = lru_cache(maxsize=2048)(mistune.create_markdown(escape=True, plugins=["table"]))


@lru_cache(maxsize=4096)
def _typeset(tex: str) -> str:
    try:
        text = convert(tex.strip("$"), display="block" if tex.startswith("$$") else "inline")
    except Exception:  # It has no common class of error.
        return f"<i>{escape(plain(tex))}</i>"
    text = text.replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")
    # As in TeX, Greek capitals stand upright, and bars and slashes get no space around them.
    text = re.sub(
        r"<mi>(&#x003(?:9[1-9A-F]|A[0-9]);)</mi>", r'<mi mathvariant="normal">\1</mi>', text
    )
    return re.sub(r"<mo[^>]*>(&#x0007C;|&#x0002F;|&#x02220;)</mo>(?!</mrow>)", r"<mi>\1</mi>", text)


def markdown(text: str) -> str:
    """Return the HTML of Markdown with `$LaTeX$`. Any HTML in it is shown as text."""
    pieces = _NOT_MARKDOWN.split(text.replace(_SLOT, ""))
    inserts = (piece if piece[0] == "<" else _typeset(piece) for piece in pieces[1::2])
    return re.sub(_SLOT, lambda _: next(inserts, ""), str(_blocks(_SLOT.join(pieces[::2]))))


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a table. The headings are text, and the cells are HTML."""
    head = "".join(f"<th>{escape(heading)}</th>" for heading in headings)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>\n" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>"


def page(title: str, body: Iterable[str]) -> Iterator[str]:
    """Yield the pieces of a whole page around the pieces of its `body`."""
    yield (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="generator" content="rfcourse">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<title>{escape(title)}</title><style>\n{_STYLE}</style></head><body>\n"
    )
    yield from body
    yield "\n</body></html>\n"


def page_bytes(title: str, body: Iterable[str]) -> Iterator[bytes]:
    """Encode a page piece by piece, so that a long one is never all in memory."""
    return (piece.encode("utf-8", "replace") for piece in page(title, body))
