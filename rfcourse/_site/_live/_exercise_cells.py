"""Read an exercise notebook's code: how its sheet starts, and which cell does what.

Nothing is run. A span is a pair of offsets into a cell's source.
"""

import ast
import contextlib
import copy
import re
from collections import Counter
from collections.abc import Collection
from typing import Any

from nbformat import NotebookNode

from ..._courses import without_magics
from ..._errors import InputError


class _Cell:
    def __init__(self, number: int, source: str) -> None:
        self.number = number
        self._lines = re.findall(r"[^\r\n]*(?:\r\n?|\n|\Z)", source)
        try:
            self.tree = ast.parse(without_magics(source))
        except (SyntaxError, ValueError):
            self.tree = ast.parse("unread()")
        names = [node for node in ast.walk(self.tree) if isinstance(node, ast.Name)]
        self.reads = Counter(name.id for name in names if isinstance(name.ctx, ast.Load))
        self.writes = Counter(name.id for name in names if isinstance(name.ctx, ast.Store))

    def _offset(self, line: int, column: int) -> int:
        before = sum(map(len, self._lines[: line - 1]))
        return before + len(self._lines[line - 1].encode()[:column].decode())

    def span(self, node: Any) -> list[int]:
        start = self._offset(node.lineno, node.col_offset)
        return [start, self._offset(node.end_lineno, node.end_col_offset)]

    def place(self, node: ast.expr) -> dict[str, Any]:
        """Where the value of an argument goes: into the blank that it names, or in its stead."""
        match node:
            case ast.List(items) | ast.Tuple(items):
                return {"items": [self.place(item) for item in items]}
            case ast.Call(ast.Name("dict"), [], keywords):
                return {"keys": {str(each.arg): self.place(each.value) for each in keywords}}
            case ast.Name(name) if self.reads[name] == self.writes[name] == 1:
                for statement in self.tree.body:
                    if (assigned := _assigned(statement)) and assigned[0] == name:
                        node = assigned[1] if _is_blank(assigned[1]) else node
        return {"span": self.span(node)}


def _assigned(statement: ast.stmt) -> tuple[str, ast.expr] | None:
    match statement:
        case ast.Assign([ast.Name(name)], value):
            return name, value
    return None


def _is_blank(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value is ...


def _is_start(node: ast.AST) -> bool:
    match node:
        case ast.Call(ast.Name("start") | ast.Attribute(ast.Name("homework"), "start")):
            return True
        case ast.Call(ast.Attribute(ast.Attribute(_, "homework"), "start")):
            return True
    return False


def _constant(node: ast.expr, known: dict[str, tuple[_Cell, ast.expr]]) -> Any:
    try:
        return ast.literal_eval(known[node.id][1] if isinstance(node, ast.Name) else node)
    except (ValueError, TypeError, KeyError):
        raise InputError(f"`{ast.unparse(node):.60}` in `start` is not a plain value") from None


def _signature(cell: _Cell, call: ast.Call, known: dict[str, tuple[_Cell, ast.expr]]) -> Any:
    """Where the id goes, what is written `before` it, and whether it is "practice" so far."""
    node = next((each.value for each in call.keywords if each.arg == "student"), None)
    if node is None:
        end = max(cell.span(argument)[1] for argument in [*call.args, *call.keywords])
        return {"cell": cell.number, "span": [end, end], "before": ", student=", "isPractice": True}
    if isinstance(node, ast.Name) and node.id in known:
        cell, node = known[node.id]
    is_practice = isinstance(node, ast.Constant) and node.value == "practice"
    return {"cell": cell.number, "span": cell.span(node), "before": "", "isPractice": is_practice}


class ExerciseCells:
    """A notebook's cells. `arguments` are those of its `start` without the id, if it has one.

    `InputError` says why a notebook that has a sheet cannot be read.
    """

    def __init__(self, notebook: NotebookNode) -> None:
        self._notebook = notebook
        code = [(k, cell) for k, cell in enumerate(notebook.cells) if cell.cell_type == "code"]
        self._cells = [_Cell(number, cell.source) for number, cell in code]
        self.arguments: dict[str, Any] = {}
        starts = sum(_is_start(node) for cell in self._cells for node in ast.walk(cell.tree))
        if starts > 1:
            raise InputError("it calls `start` more than once")
        known: dict[str, tuple[_Cell, ast.expr]] = {}
        for cell in self._cells:
            for name, value in filter(None, map(_assigned, cell.tree.body)):
                if isinstance(value, ast.Call) and _is_start(value):
                    self._sheet, self._first = name, cell
                    self._read_start(cell, value, known)
                known[name] = (cell, value)
        if starts and not self.arguments:
            raise InputError("it has no line like `sheet = start(...)`")

    def _read_start(self, cell: _Cell, call: ast.Call, known: dict[str, Any]) -> None:
        given = dict(zip(["name"], call.args, strict=False))
        given |= {str(each.arg): each.value for each in call.keywords if each.arg != "student"}
        if "name" not in given or any(each.arg is None for each in call.keywords):
            raise InputError("the arguments of `start` are not written out")
        self.arguments = {name: _constant(node, known) for name, node in given.items()}
        self._student = _signature(cell, call, known)

    def _is_opening(self, cell: _Cell) -> bool:
        return cell.number in (self._first.number, self._student["cell"])

    def _key(self, node: ast.expr, keys: Collection[str], held: dict[str, str]) -> str | None:
        """The problem that `node` stands for. `held` has those that variables hold."""
        match node:
            case ast.Name(name):
                return held.get(name)
            case ast.Subscript(ast.Name(self._sheet), ast.Constant(id)):
                return next((key for key in keys if id in (key, key.rpartition("/")[2])), None)
        return None

    def layout(self, keys: Collection[str]) -> dict[str, Any]:
        """Return where the problems `keys` are asked and answered, and the bare `notebook`.

        The cells in `routine` do nothing that a form does not. What those in `personal` show
        depends on the id.
        """
        found: dict[str, Any] = {
            "notebook": self._bare(),
            "sheet": self._sheet,
            "student": self._student,
            "start": self._first.number,
            "progress": None,
            "problems": {key: {"question": None, "explorer": None, "checks": []} for key in keys},
            "routine": [],
            "personal": [],
        }
        held: dict[str, str] = {}
        personal = {self._sheet}
        for cell in self._cells:
            routine = [self._note(s, cell, found, held) for s in cell.tree.body]
            if self._is_opening(cell) or personal & cell.reads.keys():
                found["personal"].append(cell.number)
                personal |= cell.writes.keys()
                if all(routine):
                    found["routine"].append(cell.number)
        return found

    def _note(self, statement: ast.stmt, cell: _Cell, found: Any, held: dict[str, str]) -> bool:
        """Note what a statement does in `found`, and say whether it is routine."""
        problems = found["problems"]
        for node in ast.walk(statement):
            match node:
                case ast.Call(ast.Attribute(owner, "check") as method, args, keywords) if (
                    key := self._key(owner, problems, held)
                ):
                    named = {str(each.arg): cell.place(each.value) for each in keywords}
                    check = {"args": [cell.place(each) for each in args], "named": named}
                    brackets = [cell.span(method)[1], cell.span(node)[1]]
                    problems[key]["checks"].append(check | {"cell": cell.number, "span": brackets})
                case ast.Call(ast.Attribute(owner, "explorer")) if key := self._key(
                    owner, problems, held
                ):
                    problems[key]["explorer"] = cell.number
                case ast.Call(ast.Attribute(ast.Name(self._sheet), "progress")):
                    found["progress"] = cell.number
        if not isinstance(statement, ast.Assign | ast.Expr):
            return isinstance(statement, ast.Import | ast.ImportFrom | ast.Pass)
        value = statement.value
        key = self._key(value, problems, held)
        if assigned := _assigned(statement):
            held.pop(assigned[0], None)
            held |= {assigned[0]: key} if key else {}
        elif key and problems[key]["question"] is None:
            problems[key]["question"] = cell.number
        match value:
            case ast.Call(ast.Attribute(_, "check" | "explorer" | "progress")) | ast.Name():
                return True
        return bool(key) or _is_blank(value) or (self._is_opening(cell) and _is_setup(value))

    def _bare(self) -> dict[str, Any]:
        """The notebook without its outputs, which are for other numbers."""
        notebook = copy.deepcopy(self._notebook)
        notebook.metadata.pop("rfcourse", None)
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.outputs, cell.execution_count = [], None
        return dict(notebook)


def _is_setup(node: ast.expr) -> bool:
    with contextlib.suppress(ValueError, TypeError):
        ast.literal_eval(node)
        return True
    return _is_start(node) or ast.unparse(node).startswith("sys.path.")
