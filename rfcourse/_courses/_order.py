"""The teaching order as students see it: a contents page, and the links between lessons."""

import posixpath
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any
from urllib.parse import quote, unquote

from nbformat import NotebookNode, ValidationError, from_dict

from ._course import Course
from ._notebooks import encode, is_stamped, parse_notebook, stamp, tidy

CONTENTS = "contents.ipynb"
_WRITTEN = "written"
_LINK = r"\[((?:\\.|[^][\\])+)\]\(([^\s():#]+\.ipynb)(?:#[^\s()]*)?\)"
_FOOTER = re.compile(rf"{_LINK}( · {_LINK})*")
_CODE_OR_LINK = re.compile(rf"```.*?```|`[^`\n]+`|{_LINK}", re.DOTALL)


def first_page(course: Course) -> str:
    """The notebook that a workspace opens on."""
    return f"notebooks/{course.lessons[0]}.ipynb" if course.is_stock else CONTENTS


def _literal(text: str) -> str:
    return re.sub(r"[\\`*_$<>\[\]]", r"\\\g<0>", text)


def _markdown(source: str, id: str, slide_type: str) -> NotebookNode:
    metadata = {"slideshow": {"slide_type": slide_type}}
    return from_dict({"cell_type": "markdown", "id": id, "metadata": metadata, "source": source})


def title(notebook: NotebookNode, lesson: str) -> str:
    """The Markdown of a lesson's first heading, fit to be the text of a link."""
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    found = re.search(r"(?m)^# +(.*\S)", text)
    return re.sub(r"(?<!\\)[][]", r"\\\g<0>", found[1]) if found else _literal(lesson)


def contents(course_title: str, titles: Mapping[str, str], names: Collection[str]) -> NotebookNode:
    """The page that lists the lessons, with those of their notebooks that are among `names`."""
    lines = [f"# {_literal(course_title)}", "", "Take the lessons in this order.", ""]
    for lesson, text in titles.items():
        labels = {"notebooks": f"**{text}**", "exercises": "exercises", "solutions": "solutions"}
        links = [
            f"[{label}]({part}/{quote(lesson)}.ipynb)"
            for part, label in labels.items()
            if f"{part}/{lesson}.ipynb" in names
        ]
        lines.append(f"- {' · '.join(links)}")
    cells = [_markdown("\n".join(lines), "contents", "slide")]
    notebook = from_dict({"cells": cells, "metadata": {}, "nbformat": 4})
    tidy(notebook)
    return notebook


def with_news(page: bytes, news: Sequence[str], metadata: Mapping[str, Any]) -> bytes:
    """The contents page with this `metadata`, and `news` on top. Notebooks' paths become links."""
    notebook = parse_notebook(page)
    notebook.metadata.update(metadata)
    lines = ["**News**", ""]
    for line in news:
        pieces = re.split(r"((?:notebooks|exercises|solutions)/[^/]+?\.ipynb)", line)
        linked = (
            f"[{_literal(piece)}]({quote(piece)})" if at % 2 else _literal(piece)
            for at, piece in enumerate(pieces)
        )
        lines.append(f"- {''.join(linked)}")
    if news:
        notebook.cells.insert(0, _markdown("\n".join(f"> {x}" for x in lines), "news", "skip"))
    for cell in notebook.cells:
        cell.metadata.update(editable=False, deletable=False)
    stamp(notebook, _WRITTEN)
    return encode(notebook)


def is_written_in(page: bytes) -> bool:
    """Whether a contents page holds anything but what `with_news` put there."""
    try:
        notebook = parse_notebook(page)
        notebook.cells = [cell for cell in notebook.cells if cell.source.strip()]
        return not is_stamped(notebook, _WRITTEN)
    except (ValueError, TypeError, AttributeError, KeyError, ValidationError):
        return True


def set_footer(
    notebook: NotebookNode, lesson: str, titles: Mapping[str, str], names: Collection[str]
) -> None:
    """End a lesson with links to its neighbors in this course, in place of any others."""
    order = list(titles)
    at = order.index(lesson)
    links = [f"[← {titles[other]}]({quote(other)}.ipynb)" for other in order[:at][-1:]]
    links.append(f"[Contents](../{CONTENTS})")
    if f"exercises/{lesson}.ipynb" in names:
        links.append(f"[Exercises](../exercises/{quote(lesson)}.ipynb)")
    links += [f"[{titles[other]} →]({quote(other)}.ipynb)" for other in order[at + 1 :][:1]]
    last = notebook.cells[-1].source.strip() if notebook.cells else ""
    if _FOOTER.fullmatch(last) and re.search(r"\[← | →\]|\[(Exercises|Contents)\]", last):
        notebook.cells.pop()
    notebook.cells.append(_markdown(" · ".join(links), "course-footer", "skip"))


def unlink_missing(notebook: NotebookNode, part: str, names: Collection[str]) -> None:
    """Turn each link to a notebook that is not among `names` into its text."""

    def change(found: re.Match[str]) -> str:
        if found[2] and posixpath.normpath(f"{part}/{unquote(found[2])}") not in names:
            return found[1]
        return found[0]

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _CODE_OR_LINK.sub(change, cell.source)
