"""The text of an author's code: the modules that it imports, and what students get of it."""

import ast
import os
import re
import sys
from collections.abc import Iterator
from importlib.machinery import PathFinder
from pathlib import Path

from .._errors import InputError

_BLOCK = re.compile(r"^[ \t]*### BEGIN SOLUTION.*?### END SOLUTION[^\n]*\n?", re.DOTALL | re.M)


def read_source(path: Path) -> str:
    """Return the text of a Python file."""
    try:
        if "\0" not in (source := path.read_text(encoding="utf-8-sig")):
            return source
    except UnicodeError:
        pass
    raise InputError(f"{path} is not in UTF-8. Save it again in that encoding.")


def public_source(source: str, name: str = "") -> str:
    """Return the Python file `name` as students get it, without its solution blocks."""
    public = _BLOCK.sub("", source)
    if re.search(r"(?i)#.*(BEGIN|END)\s*SOLUTION", public):
        rule = "Each '### BEGIN SOLUTION' needs its '### END SOLUTION', spelled so."
        raise InputError(f"{name}: {rule}" if name else rule)
    return public


def imported_names(statement: ast.AST, file: str) -> Iterator[list[str]]:
    """Yield the parts of each dotted name that a statement in `file` may import as a module."""
    if isinstance(statement, ast.Import):
        yield from (alias.name.split(".") for alias in statement.names)
    elif isinstance(statement, ast.ImportFrom):
        base = file.split("/")[: -statement.level] if statement.level else []
        base += statement.module.split(".") if statement.module else []
        yield from ([*base, alias.name] for alias in statement.names)


def _has(folder: Path, name: str) -> bool:
    """Like Python, mind the case even where the disk does not."""
    return folder.is_dir() and name in os.listdir(folder)


def module_files(parts: list[str], folder: Path) -> list[str]:
    """Return the files in `folder` that importing a dotted name runs, outermost first."""
    if parts[0] == "rfcourse" or parts[0] in sys.stdlib_module_names:
        return []
    files, here = [], Path()
    for part in parts:
        is_folder = _has(folder / here, part) and (folder / here / part).is_dir()
        if is_folder and _has(folder / here / part, "__init__.py"):
            files.append(here / part / "__init__.py")
        elif _has(folder / here, f"{part}.py"):
            files.append(here / f"{part}.py")
            break
        elif not is_folder:
            break
        elif here == Path() and (installed := PathFinder.find_spec(part)) and installed.origin:
            break  # A bare folder gives way to an installed package.
        here /= part
    return [file.as_posix() for file in files]


def local_modules(source: str, folder: Path, *, public: bool = False) -> dict[str, str]:
    """Return the text of each module in `folder` that the code `source` imports, by its path there.

    Imports inside functions count, and so do those of the modules themselves. With `public`, each
    text is without its solution blocks, and what only such blocks import is left out.
    """
    found: dict[str, str] = {}
    waiting = [("", public_source(source) if public else source)]
    while waiting:
        file, text = waiting.pop()
        for node in ast.walk(ast.parse(text, file or "<source>")):
            for parts in imported_names(node, file):
                for name in module_files(parts, folder):
                    if name not in found:
                        full = read_source(folder / name)
                        found[name] = public_source(full, name) if public else full
                        waiting.append((name, found[name]))
    return dict(sorted(found.items()))
