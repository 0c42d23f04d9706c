"""Our figures drawn again for a phone, from the calls that their stored outputs begin with."""

import ast
import warnings
from collections.abc import Iterator, Mapping
from contextlib import chdir, suppress
from pathlib import Path
from typing import Any

from .. import drawing, explore
from .._courses import parse_notebook
from ._notebook import explorer_outputs

#: A phone's column of text is from 290 to 400 pixels wide.
WIDTH = 340


def _literal(node: ast.expr) -> Any:
    match node:
        case ast.Call(ast.Name("float"), [ast.Constant("inf")], []):
            return float("inf")
        case ast.List(items):
            return [*map(_literal, items)]
    return ast.literal_eval(node)


def _reopened(text: str) -> Any:
    match ast.parse(text.partition("\n")[0], mode="eval").body:
        case ast.Call(ast.Attribute(ast.Name("explore"), name), arguments, keywords) if (
            name in explore.__all__
        ):
            given = {str(word.arg): _literal(word.value) for word in keywords}
            return getattr(explore, name)(*map(_literal, arguments), **given)
    return None


def narrow_still(text: str) -> str | None:
    """The SVG of the figure whose stored `text` this is. None unless it reads just the same.

    The call is read as data. It may name a variable or a file that only its notebook had.
    """
    with suppress(Exception), warnings.catch_warnings(action="ignore"):
        figure = _reopened(text)
        if figure and repr(figure).partition("\n")[2] == text.partition("\n")[2]:
            return drawing.svg_file(figure.scene(), WIDTH)
    return None


def narrow_stills(files: Mapping[str, bytes], source: Path) -> Iterator[tuple[str, str]]:
    """Each narrow still, after the stem of the picture that it stands in for.

    `files` are those that students get, whose data lie in `source`.
    """
    for name in set(explore.__all__) - {"diagram"}:
        yield f"gallery-{name}", drawing.svg_file(getattr(explore, name)().scene(), WIDTH)
    for name, content in files.items():
        if name.endswith(".ipynb"):
            for stem, text in explorer_outputs(parse_notebook(content), source / name):
                with chdir(stem.parent):
                    svg = narrow_still(text)
                if svg:
                    yield stem.name, svg
