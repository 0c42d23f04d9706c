"""Pages that need no network and run no script."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_STYLE = Path(__file__).with_name("pages.css").read_text(encoding="utf-8")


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
