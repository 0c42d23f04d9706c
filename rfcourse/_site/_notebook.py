"""A notebook and its stored outputs as one page."""

import ast
import base64
import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import nbformat

from .. import explore
from ..explore._diagram import diagrams
from ..homework import Complex, Real, ask
from ._markdown import box, fence, fold, from_jupyter, literal

_EXPLORER = re.compile(r"explore\.(\w+)\((?:\"([^\"]+)\")?")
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
    draw = diagrams(name.partition("/")[0])[name]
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
    found = _EXPLORER.match(text)
    if not found:
        alt = output.metadata.get("image/png", {}).get("alt")
        return box("still", picture(path, alt or f"The plot that this code draws, in: {heading}"))
    name = found[1]
    if name == "diagram":
        return box("still", picture(path, _diagram_alt(found[2])))
    readouts = "; ".join(line.strip() for line in text.splitlines()[1:])
    image = picture(path, f"{summary(getattr(explore, name))} {readouts}")
    caption = f"A still of {{py:class}}`explore.{name} <rfcourse.explore.{name}>`."
    return box("still", f"{image}\n\n{caption} In Jupyter you can drag it.")


def question(source: str) -> str | None:
    """A cell that only calls `ask`, with the replies folded away. None for any other cell."""
    try:
        match ast.parse(source).body:
            case [ast.Expr(ast.Call(ast.Name("ask"), arguments, keywords))]:
                call = inspect.signature(ask).bind(
                    *map(ast.literal_eval, arguments),
                    **{str(word.arg): ast.literal_eval(word.value) for word in keywords},
                )
            case _:
                return None
    except (SyntaxError, ValueError, TypeError):
        return None
    call.apply_defaults()
    given = call.arguments
    options, answer = given["options"] or {}, given["answer"]
    parts = [f"**Predict.** {from_jupyter(given['question'])}"]
    if isinstance(answer, str):
        for letter, (option, reply) in zip(ascii_uppercase, options.items(), strict=False):
            right = option == answer if answer in options else letter == answer.upper()
            verdict = "✓ Yes." if right else "✗ Not quite."
            label = f"**{letter}.** {from_jupyter(option)}"
            parts.append(fold(label, f"**{verdict}** {from_jupyter(reply)}"))
    else:
        kind = (Complex if isinstance(answer, complex) else Real)(given["unit"])
        value = literal(kind._show(kind._from_value(answer)))
        parts.append(fold("The answer", f"**{value}.** {from_jupyter(given['reply'])}"))
    return box("question", "\n\n".join(parts))


def _outputs(cell: Any, stem: Path, heading: str) -> Iterator[str]:
    for number, output in enumerate(cell.outputs):
        data = output.get("data", {})
        if "image/png" in data:
            file = stem.with_name(f"{stem.name}-{number}.png")
            file.write_bytes(base64.b64decode(data["image/png"]))
            yield _still(output, file.name, heading)
        elif "text/markdown" in data:
            yield box("reply", from_jupyter(data["text/markdown"]))
        elif text := output.get("text") or data.get("text/plain"):
            yield box("printed", fence(text))


def convert(path: Path, folder: Path) -> str:
    """Return the page of the notebook at `path`, and write its pictures to `folder`."""
    blocks, heading = [], ""
    for number, cell in enumerate(nbformat.read(path, as_version=4).cells):
        source = re.sub(r"(?m)^ *### (BEGIN|END) SOLUTION *\n?", "", cell.source)
        if cell.cell_type == "markdown":
            blocks.append(from_jupyter(source))
            heading = [heading, *re.findall(r"(?m)^#+ (.+)", source)][-1]
        elif cell.cell_type == "code" and (asked := question(source)):
            blocks.append(asked)
        elif cell.cell_type == "code":
            hidden = cell.metadata.get("jupyter", {}).get("source_hidden")
            if source.strip() and not hidden and not _PROMPT.fullmatch(source):
                blocks.append(fence(source, "python"))
            if not (path.parent.name == "exercises" and _UNANSWERED.search(source)):
                blocks += _outputs(
                    cell, folder / f"{path.parent.name}-{path.stem}-{number}", heading
                )
    return "\n\n".join(blocks)
