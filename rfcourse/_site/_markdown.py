"""Markdown as Jupyter reads it, and plain text, rewritten for Sphinx's MyST parser."""

import posixpath
import re
from collections.abc import Callable, Collection, Iterable
from urllib.parse import unquote

from .._courses import CONTENTS

_FENCE = r"^ *(?P<fence>`{3,}).*?^ *(?P=fence) *$"
_CODE = re.compile(rf"{_FENCE}|`[^`\n]+`", re.DOTALL | re.MULTILINE)
_CODE_OR_MATH = re.compile(
    rf"{_CODE.pattern}|\\\$|(?P<math>\$\$.+?\$\$|\$[^$]+\$)", re.DOTALL | re.MULTILINE
)
_CODE_OR_LINK = re.compile(
    rf"{_CODE_OR_MATH.pattern}|(?<!!)\[(?P<text>[^][]+)\]\((?P<path>[^\s():#]+)(?P<rest>#\S*?)?\)",
    re.DOTALL | re.MULTILINE,
)


def fence(text: str, language: str = "text") -> str:
    """A block of code or a directive, which no run of backticks in `text` can close."""
    ticks = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{ticks}{language}\n{text.rstrip()}\n{ticks}"


def box(style: str, text: str) -> str:
    """A block of Markdown with this CSS class."""
    return fence(f"\n{text}", f"{{container}} {style}")


def fold(summary: str, text: str) -> str:
    """Markdown that opens when its `summary` is clicked."""
    return f"<details><summary>\n\n{summary}\n\n</summary>\n\n{text}\n\n</details>"


def contents(pages: Iterable[str], caption: str = "", *, hidden: bool = True) -> str:
    """A part of the navigation."""
    options = [":maxdepth: 1"]
    if hidden:
        options.append(":hidden:")
    if caption:
        options.append(f":caption: {caption}")
    return fence("\n".join([*options, "", *pages]), "{toctree}")


def _outside_code(text: str, change: Callable[[str], str]) -> str:
    pieces, start = [], 0
    for code in _CODE.finditer(text):
        pieces += [change(text[start : code.start()]), code[0]]
        start = code.end()
    return "".join([*pieces, change(text[start:])])


def literal(text: str) -> str:
    """Plain text, in which only `code` is markup: the star of Γ* starts no emphasis."""
    return _outside_code(text, lambda part: re.sub(r"([\\*_$<>\[\]|&#{}~])", r"\\\1", part))


def _formula(found: re.Match[str]) -> str:
    """Jupyter finds formulas before it parses Markdown, so there a bar ends no table cell."""
    if not found["math"]:
        return found[0]
    tex = re.sub(r"\s*\n\s*", " ", found[0])
    return re.sub(r"(?<!\\)\\\|", r"\\Vert ", tex).replace("|", r"\vert ")


def from_jupyter(text: str) -> str:
    """Keep formulas whole, and have those in the summary of a `<details>` typeset too."""
    text = _CODE_OR_MATH.sub(_formula, text)
    text = _outside_code(text, lambda part: part.replace("<summary>", "<summary>\n\n"))
    return _outside_code(text, lambda part: re.sub("</summary>|</details>", r"\n\n\g<0>\n\n", part))


def relink(text: str, page: str, targets: Collection[str]) -> str:
    """Point the links of `page` at the site's pages and files. Any other link becomes text."""

    def change(found: re.Match[str]) -> str:
        if not found["path"]:
            return found[0]
        path = found["path"].replace(f"../{CONTENTS}", "../index.md")
        for link in (re.sub(r"\.ipynb$", ".md", path), f"{path.rstrip('/')}/index.md"):
            if posixpath.normpath(f"{posixpath.dirname(page)}/{unquote(link)}") in targets:
                return f"[{found['text']}]({link}{found['rest'] or ''})"
        return found["text"]

    return _CODE_OR_LINK.sub(change, text)
