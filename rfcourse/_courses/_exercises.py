"""Derive an exercise notebook from its worked solution.

In code, the lines from `### BEGIN SOLUTION` to `### END SOLUTION` give way to blanks: `name = ...`
for the block's last assignment and for any other name that the code after it needs, or
`return ...` inside a function. In Markdown, the text between `<!-- BEGIN SOLUTION -->` and
`<!-- END SOLUTION -->` is left out.
"""

import ast
import copy
import re
import textwrap
from urllib.parse import unquote

from nbformat import NotebookNode

from .._errors import InputError
from ._notebooks import without_magics

_MARK = r"^([ \t]*)(?:###|<!--) *{} SOLUTION *(?:-->)? *$"
_BLOCK = re.compile(_MARK.format("BEGIN") + r"\n(.*?)" + _MARK.format("END"), re.M | re.S)
MARKER = re.compile(r"\b(BEGIN|END)[ _]*SOLUTION", re.I)


def has_blocks(notebook: NotebookNode) -> bool:
    """Whether any cell marks a solution, well or badly."""
    return any(MARKER.search(cell.source) for cell in notebook.cells)


def derive(solution: NotebookNode) -> NotebookNode:
    """The exercise notebook, without outputs."""
    exercise = copy.deepcopy(solution)
    for index, cell in enumerate(exercise.cells):
        inside = "".join(block[2] for block in _BLOCK.finditer(cell.source))
        if MARKER.search(_BLOCK.sub("", cell.source) + inside):
            raise InputError(f"cell {index + 1}: BEGIN and END SOLUTION lines do not pair up")
        if cell.cell_type == "code":
            later = [c.source for c in solution.cells[index + 1 :] if c.cell_type == "code"]
            cell.source = _cut_code(cell.source, later)
            cell.outputs, cell.execution_count = [], None
        else:
            cell.source = _cut_markdown(cell.source)
            for name in list(cell.get("attachments", {})):
                if f"attachment:{name}" not in unquote(cell.source):
                    del cell.attachments[name]
    exercise.cells = [cell for cell in exercise.cells if cell.source]
    return exercise


def _retitle(match: re.Match[str]) -> str:
    text = re.sub(r"\b(Worked s|S)olutions\b", "Exercises", match[0])
    return re.sub(r"\b(worked )?solutions\b", "exercises", text)


def _cut_markdown(source: str) -> str:
    source = re.sub(r"\n{3,}", "\n\n", _BLOCK.sub("", source)).strip()
    return re.sub(r"^# .*|\[[^\]]*\]\(\.\./solutions/", _retitle, source, flags=re.M)


def _parse(source: str) -> ast.Module:
    try:
        return ast.parse(textwrap.dedent(without_magics(source)))
    except SyntaxError as error:
        raise InputError(f"not whole Python statements ({error.msg}):\n{source}") from None


def _names(node: ast.AST, context: type) -> list[str]:
    found = (n for n in ast.walk(node) if isinstance(n, ast.Name))
    return [name.id for name in found if isinstance(name.ctx, context)]


def _needed(after: list[str]) -> set[str]:
    """The names that this code reads before it sets them, up to the next solution block."""
    needed: set[str] = set()
    known: set[str] = set()
    for source in after:
        if _BLOCK.search(source):
            break
        for statement in _parse(source).body:
            needed |= set(_names(statement, ast.Load)) - known
            known |= set(_names(statement, ast.Store))
    return needed


def _cut_code(source: str, later: list[str]) -> str:
    if not _BLOCK.search(source):
        return source
    tree = _parse(source)
    spans = [
        range(source.count("\n", 0, block.start()) + 1, source.count("\n", 0, block.end()) + 2)
        for block in _BLOCK.finditer(source)
    ]

    def blank(block: re.Match[str]) -> str:
        span = spans[[b.start() for b in _BLOCK.finditer(source)].index(block.start())]
        needed = _needed(later) | {
            node.id
            for node in ast.walk(tree)
            if isinstance(node, ast.Name)
            and isinstance(node.ctx, ast.Load)
            and node.lineno >= span.stop
            and not any(node.lineno in other for other in spans)
        }
        body = _parse(block[2]).body
        ends_function = any(
            isinstance(node, ast.FunctionDef)
            and node.lineno < span.start
            and node.end_lineno in span
            for node in ast.walk(tree)
        )
        if ends_function or (body and isinstance(body[-1], ast.Return)):
            lines = ["return ..."]
        else:
            lines = _blanks(body, needed) or ["..." if block[1] else "# Your work goes here."]
        return textwrap.indent("\n".join(lines), block[1])

    return _BLOCK.sub(blank, source)


def _blanks(body: list[ast.stmt], needed: set[str]) -> list[str]:
    lines = []
    for statement in body:
        last = statement is body[-1]
        if isinstance(statement, ast.FunctionDef):
            if last or statement.name in needed:
                lines.append(
                    f"def {statement.name}({ast.unparse(statement.args)}):\n    return ..."
                )
        else:
            answer = last and isinstance(statement, ast.Assign | ast.AnnAssign | ast.AugAssign)
            lines += [f"{name} = ..." for name in _bound(statement) if answer or name in needed]
    return list(dict.fromkeys(lines))


def _bound(statement: ast.stmt) -> list[str]:
    """The names that a statement sets, without the variables of its comprehensions."""
    loops = (node for node in ast.walk(statement) if isinstance(node, ast.comprehension))
    local = {"_"}.union(*(_names(loop.target, ast.Store) for loop in loops))
    return [name for name in _names(statement, ast.Store) if name not in local]
