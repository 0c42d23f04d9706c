"""How to open a notebook's figure again, without running the rest of the notebook.

A figure's stored text begins with the call that recreates it. The names in that call may come from
earlier cells, so the statements that they depend on go with it.
"""

import ast
import builtins
from collections.abc import Iterable, Iterator
from contextlib import suppress
from copy import copy
from typing import NamedTuple

from nbformat import NotebookNode

from ..._courses import without_magics

_OUTSIDE = "application/vnd.rfcourse.explorer+json"
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)


class Recipe(NamedTuple):
    """The arguments of `make` in `_page/_figures.py`."""

    folder: str
    setup: str
    call: str


def stock_recipe(folder: str, call: str) -> Recipe:
    """The recipe for a `call` to one of the course's own explorers."""
    return Recipe(folder, "from rfcourse import explore", call)


def _walk(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes of a statement, but not the insides of what it defines."""
    yield node
    if not isinstance(node, _DEFINITIONS):
        for child in ast.iter_child_nodes(node):
            yield from _walk(child)


def _bound(statement: ast.stmt) -> Iterator[str]:
    for node in _walk(statement):
        if isinstance(node, _DEFINITIONS):
            yield node.name
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id


def _altered(statement: ast.stmt) -> Iterator[str]:
    """The names whose values it may change in place, as `a[0] = 1` and `a.append(1)` do."""
    for node in _walk(statement):
        part: ast.AST | None = None
        if isinstance(node, ast.Attribute | ast.Subscript) and isinstance(node.ctx, ast.Store):
            part = node
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
            part = node.value.func if isinstance(node.value.func, ast.Attribute) else None
        while isinstance(part, ast.Attribute | ast.Subscript):
            part = part.value
        if isinstance(part, ast.Name):
            yield part.id


def _used(node: ast.AST) -> set[str]:
    """The names that it reads from the notebook. A function's own variables are not among them."""
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    names = {name for child in ast.iter_child_nodes(node) for name in _used(child)}
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        own = {each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg)}
        if isinstance(node, ast.FunctionDef):
            own |= {name for statement in node.body for name in _bound(statement)}
        return (names - own) | _used(node.args)
    return names


def _needed(names: set[str], statements: list[ast.stmt]) -> list[ast.stmt]:
    """Those of the `statements` that give these `names` their values, in order."""
    wanted, kept = names | {"sys"}, set[ast.stmt]()
    imports = [s for s in statements if isinstance(s, ast.Import | ast.ImportFrom)]
    # A module's functions, called for what they show, change nothing that a figure reads.
    modules = {name for statement in imports for name in _bound(statement)} - {"sys"}
    touched = {s: {*_bound(s)} | ({*_altered(s)} - modules) for s in statements}
    while found := [s for s in statements if s not in kept and touched[s] & wanted]:
        kept.update(found)
        wanted = wanted.union(*map(_used, found))
    if "*" not in wanted and wanted.difference(["sys"], dir(builtins), *touched.values()):
        return _needed(names | {"*"}, statements)
    return [statement for statement in statements if statement in kept]


def _statements(cells: Iterable[NotebookNode]) -> Iterator[ast.stmt]:
    for cell in cells:
        if cell.cell_type == "code":
            with suppress(SyntaxError, ValueError):
                body = ast.parse(without_magics(cell.source)).body
                for statement in body:
                    if isinstance(statement, ast.Import | ast.ImportFrom):
                        # One at a time, since `import numpy, scipy` is half possible.
                        for alias in statement.names:
                            single = copy(statement)
                            single.names = [alias]
                            yield single
                    else:
                        yield statement


def recipe(folder: str, notebook: NotebookNode, number: int, output: NotebookNode) -> Recipe | None:
    """The recipe for an `output` of the cell at `number`, or None if that is not an explorer."""
    data = output.get("data", {})
    code = data.get("text/plain", "").partition("\n  ")[0]
    if _OUTSIDE not in data:
        return stock_recipe(folder, code) if code.startswith("explore.") else None
    imported, _, call = code.rpartition("\n")
    names = set() if imported else {call.partition("(")[0].partition(".")[0]}
    needed = _needed(names, list(_statements(notebook.cells[: number + 1])))
    return Recipe(folder, "\n".join([*map(ast.unparse, needed), imported]), call)
