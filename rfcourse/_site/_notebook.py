"""A notebook and its stored outputs as one page."""

import base64
import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from .. import explore
from ._markdown import box, fence, from_jupyter, literal
from ._questions import question, stored_question

_EXPLORER = re.compile(r"explore\.(\w+)\((?:\"([^\"]+)\")?")
_OUTSIDE_EXPLORER = re.compile(r"(?:from \S+ import \w+\n)?(?:\w+\.)?(\w+)\(.*\)(?:\n  .*)*")
_SUFFIXES = {
    "image/png": ".png",
    "image/jpeg": ".jpg",
    "image/gif": ".gif",
    "image/svg+xml": ".svg",
}
_PROMPT = re.compile(r'p = sheet\["[^"]+"\]\np')
# The replies to an exercise that nobody has answered say nothing to a reader.
_UNANSWERED = re.compile(r"\.(check|progress)\(")


def summary(thing: object) -> str:
    """The first paragraph of a docstring, on one line."""
    return " ".join((inspect.getdoc(thing) or "").split("\n\n")[0].split())


def picture(path: str, alt: str) -> str:
    """The Markdown of a picture with its description."""
    return f"![{literal(' '.join(alt.replace('`', '').split()))}]({path})"


def _diagram_alt(name: str) -> str:
    draw = explore.diagrams(name.partition("/")[0])[name]
    scene = draw()
    titles = [panel.title for panel in scene.panels if panel.title]
    what = summary(draw) if inspect.isfunction(draw) else ""
    marks = (mark for panel in scene.panels for mark in panel.marks)
    words = (getattr(mark, key, "") for mark in marks for key in ("label", "text"))
    labels = ", ".join(dict.fromkeys(word for word in words if word and isinstance(word, str)))
    named = name.replace("/", ", ").replace("-", " ")
    parts = [what or named, *titles, scene.note, "" if what or not labels else f"Labels: {labels}"]
    text = ". ".join(part.rstrip(".") for part in parts if part)
    return re.sub(r"[_^]\{(.*?)\}", r"\1", f"Diagram: {text}.")


def _still(output: Any, path: str, heading: str) -> str:
    text = output.data.get("text/plain", "")
    readouts = "; ".join(line.strip() for line in text.split("\n  ")[1:])
    alt = output.metadata.get("image/png", {}).get("alt")
    if (found := _EXPLORER.match(text)) and found[1] in explore.__all__:
        name = found[1]
        if name == "diagram":
            return box("still", picture(path, _diagram_alt(found[2])))
        alt = f"{summary(getattr(explore, name))} {readouts}"
        what = f"{{py:class}}`explore.{name} <rfcourse.explore.{name}>`"
    elif found := _OUTSIDE_EXPLORER.fullmatch(text):
        alt = alt or f"The explorer {found[1]}, in: {heading}. {readouts}"
        what = f"`{found[1]}`"
    else:
        return box("still", picture(path, alt or f"The plot that this code draws, in: {heading}"))
    return box("still", f"{picture(path, alt)}\n\nA still of {what}. In Jupyter you can drag it.")


def outside_stills(page: str) -> list[tuple[str, str, str]]:
    """The description, the address and the name of each still of an outside explorer on a page."""
    return re.findall(r"(?m)^!\[(.*)\]\((\S+)\)\n\nA still of `(\w+)`", page)


def _save_picture(data: Any, stem: Path) -> str | None:
    """Write the picture that an output or an attachment holds, and return its address."""
    for mime, suffix in _SUFFIXES.items():
        if mime in data:
            is_text = data[mime].lstrip().startswith("<")
            content = data[mime].encode() if is_text else base64.b64decode(data[mime])
            stem.with_name(stem.name + suffix).write_bytes(content)
            return quote(stem.name + suffix)
    return None


def _cell_stem(path: Path, number: int) -> Path:
    """How the names of a cell's pictures begin. Sphinx gathers all pictures in one folder."""
    return path.with_name(f"{path.parent.name}-{path.stem}-{number}")


def _picture_stem(cell_stem: Path, number: int) -> Path:
    return cell_stem.with_name(f"{cell_stem.name}-{number}")


def explorer_outputs(notebook: Any, path: Path) -> Iterator[tuple[Path, str]]:
    """The stem of the picture and the stored text, for each of our own figures in a notebook."""
    for number, cell in enumerate(notebook.cells):
        for place, output in enumerate(cell.get("outputs", [])):
            if _EXPLORER.match(text := output.get("data", {}).get("text/plain", "")):
                yield _picture_stem(_cell_stem(path, number), place), text


def _outputs(cell: Any, stem: Path, heading: str) -> Iterator[str]:
    for number, output in enumerate(cell.outputs):
        data = output.get("data", {})
        if address := _save_picture(data, _picture_stem(stem, number)):
            yield _still(output, address, heading)
        elif markdown := data.get("text/markdown"):
            yield stored_question(cell.source, markdown) or box("reply", from_jupyter(markdown))
        elif text := output.get("text") or data.get("text/plain"):
            yield box("printed", fence(text))


def _code(cell: Any, source: str, stem: Path, heading: str) -> Iterator[str]:
    if asked := question(source):
        yield asked
        return
    hidden = cell.metadata.get("jupyter", {}).get("source_hidden")
    if source.strip() and not hidden and not _PROMPT.fullmatch(source):
        yield fence(source, "python")
    if not (stem.parent.name == "exercises" and _UNANSWERED.search(source)):
        yield from _outputs(cell, stem, heading)


def _with_attachments(source: str, cell: Any, stem: Path) -> str:
    for number, (name, data) in enumerate(cell.get("attachments", {}).items()):
        address = _save_picture(data, _picture_stem(stem, number)) or ""
        for spelling in (name, quote(name)):
            source = source.replace(f"attachment:{spelling}", address)
    return source


def convert(notebook: Any, path: Path) -> str:
    """Return the page of the notebook that belongs at `path`, and write its pictures there.

    What a code cell shows has the class `cell-N`, by which the live site's scripts find it.
    """
    blocks, heading = [], ""
    prose = (cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    if not any(re.search(r"(?m)^# ", source) for source in prose):
        blocks.append(f"# {literal(path.stem)}")
    for number, cell in enumerate(notebook.cells):
        source = re.sub(r"(?m)^ *### (BEGIN|END) SOLUTION *\n?", "", cell.source)
        stem = _cell_stem(path, number)
        if cell.cell_type == "markdown":
            blocks.append(from_jupyter(_with_attachments(source, cell, stem)))
            heading = [heading, *re.findall(r"(?m)^#+ (.+)", source)][-1]
        elif cell.cell_type == "code" and (shown := [*_code(cell, source, stem, heading)]):
            blocks.append(box(f"cell cell-{number}", "\n\n".join(shown)))
    return "\n\n".join(blocks)
