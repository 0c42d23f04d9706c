"""The pictures on a built page: each gets its size, and its narrow still if it has one."""

import html
import re
from pathlib import Path
from urllib.parse import quote, unquote

from sphinx.util.images import get_image_size

NARROW = ".narrow.svg"
_PHONE = "screen and (max-width: 640px)"
_LEGIBLE_PIXELS = 9
_IMAGE = re.compile(r'<img\b[^>]*?\ssrc="([^":]+)"[^>]*>')
_SIZED = re.compile(r'\s(width|height)="|\sstyle="[^"]*height')


def _size(path: Path) -> str:
    size = get_image_size(path) if path.is_file() else None
    return f' width="{round(size[0])}" height="{round(size[1])}"' if size else ""


def _has_small_type(svg: Path) -> bool:
    """A wide drawing such as a circuit cannot be stacked, so it shrinks, type and all."""
    sizes = re.findall(r'<text [^>]*font-size="([\d.]+)"', svg.read_text(encoding="utf-8"))
    return any(float(size) < _LEGIBLE_PIXELS for size in sizes)


def with_pictures(page: str, folder: Path) -> str:
    """Rewrite the HTML of a `page` that lies in `folder`."""

    def change(found: re.Match[str]) -> str:
        tag, address = found[0], unquote(html.unescape(found[1]))
        if not _SIZED.search(tag):
            tag = f"<img{_size(folder / address)}{tag.removeprefix('<img')}"
        narrow = address.rpartition(".")[0] + NARROW
        if size := _size(folder / narrow):
            source = f'<source media="{_PHONE}" srcset="{quote(narrow)}"{size}>'
            style = ' class="small-type"' if _has_small_type(folder / narrow) else ""
            return f"<picture{style}>{source}{tag}</picture>"
        return tag

    return _IMAGE.sub(change, page)
