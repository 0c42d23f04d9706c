"""The Markdown of prompts and replies as HTML. Mathematics becomes MathML."""

import re
from collections.abc import Callable
from functools import lru_cache
from html import escape

from ._text import plain

# A student's words come from the checker as code with every sign spelled as a number.
_NOT_MARKDOWN = re.compile(r"(<code>(?:[^\W_]|&#\d+;)*</code>|\$\$.+?\$\$|\$.+?\$)", re.DOTALL)
# A character that means nothing to Markdown holds the place of each such piece.
_SLOT = "\ue000"


@lru_cache(maxsize=2048)
def _blocks(text: str) -> str:
    import mistune

    return str(mistune.markdown(text, escape=True, plugins=("table",)))


@lru_cache(maxsize=4096)
def mathml(tex: str) -> str:
    """Return the MathML of a formula that has its dollar signs."""
    from latex2mathml.converter import convert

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


def markdown(text: str, typeset: Callable[[str], str] = mathml) -> str:
    """Return the HTML of Markdown with `$LaTeX$`. Any HTML in it is shown as text."""
    pieces = _NOT_MARKDOWN.split(text.replace(_SLOT, ""))
    inserts = (piece if piece[0] == "<" else typeset(piece) for piece in pieces[1::2])
    return re.sub(_SLOT, lambda _: next(inserts, ""), _blocks(_SLOT.join(pieces[::2])))
