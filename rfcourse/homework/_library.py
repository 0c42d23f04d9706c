"""Finding problems: the course's sets, and instructors' own files."""

import dataclasses
import os
import re
import sys
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from types import ModuleType

from .._catalog import load, problem_files
from .._errors import InputError
from ._draft import Definition

_BLOCK = re.compile(r"^[ \t]*### BEGIN SOLUTION.*?### END SOLUTION[^\n]*\n?", re.DOTALL | re.M)


@dataclasses.dataclass(frozen=True)
class ProblemSet:
    """The problems of one file. `versions` has them all, in the file's order."""

    name: str
    title: str
    path: Path
    versions: tuple[Definition, ...]

    @property
    def current(self) -> list[Definition]:
        """The newest version of each problem."""
        return [self.find(id) for id in dict.fromkeys(d.id for d in self.versions)]

    def versions_of(self, id: str) -> tuple[Definition, ...]:
        """Return every version of the problem `id`."""
        return tuple(d for d in self.versions if d.id == id)

    def find(self, id: str, version: int | None = None) -> Definition:
        """Return the problem `id` in `version`, or in its newest."""
        if not self.versions_of(id):
            known = ", ".join(dict.fromkeys(d.id for d in self.versions))
            raise InputError(f"{self.name} has no problem {id!r:.60}. It has: {known}.")
        found = [d for d in self.versions_of(id) if version in (None, d.version)]
        if not found:
            raise InputError(f"{self.name}/{id} has no version {version}. Upgrade rfcourse.")
        return max(found, key=lambda d: d.version)


def _collect(module: ModuleType, name: str, path: Path) -> ProblemSet:
    found = [item for item in vars(module).values() if isinstance(item, Definition)]
    if len({(d.id, d.version) for d in found}) < len(found):
        raise InputError(f"{path.name} has two problems with the same id and version.")
    if not found:
        raise InputError(f"{path.name} has no problems. Mark each function with @problem.")
    title = (module.__doc__ or name).strip().splitlines()[0].rstrip(".")
    return ProblemSet(name, title, path, tuple(dataclasses.replace(d, set=name) for d in found))


@cache
def load_stock(name: str) -> ProblemSet:
    """Import one of the course's own sets. This is safe for a name read from a submission."""
    if name not in problem_files():
        known = ", ".join(problem_files())
        raise InputError(f"There is no set {name!r:.60}. The sets are: {known}.")
    path = problem_files()[name]
    return _collect(load(path), name, path)


@lru_cache(maxsize=32)
def load_source(source: str, path: Path) -> ProblemSet:
    """Run the text of a problem file. The set's name is the file's, with its `.py`."""
    module = ModuleType(f"rfcourse_problems_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    exec(compile(source, str(path), "exec"), vars(module))
    return _collect(module, path.name, path)


def load_set(name: str | os.PathLike[str]) -> ProblemSet:
    """Load one of the course's sets, or run the `.py` file at a path that the user trusts."""
    path = Path(name)
    if path.suffix != ".py":
        return load_stock(str(name).strip().lower().replace("_", "-"))
    for stock, file in problem_files().items():
        if file == path.resolve():
            return load_stock(stock)
    if not path.is_file():
        raise InputError(f"The problem file {path} is missing. Put it beside the notebook.")
    return load_source(path.read_text(encoding="utf-8-sig"), path.resolve())


def find(set: str, id: str, version: int | None, own: Iterable[ProblemSet] = ()) -> Definition:
    """Find the problem that a record names, among the course's sets and those in `own`."""
    return (next((s for s in own if s.name == set), None) or load_stock(set)).find(id, version)


def resolve(entry: str, default: str = "") -> tuple[ProblemSet, str, int | None]:
    """Read "set/problem", "file.py/problem" or "problem" of `default`; "@2" fixes the version."""
    source, _, last = entry.rpartition("/")
    id, at, version = last.partition("@")
    if at and not version.isdecimal():
        raise InputError(f"In {entry!r}, the version after @ must be a whole number.")
    return load_set(source or default), id, int(version) if at else None


def public_source(source: str) -> str:
    """Return a problem file as students get it, without its solution blocks."""
    public = _BLOCK.sub("", source)
    if re.search(r"(?i)#.*(BEGIN|END)\s*SOLUTION", public):
        raise InputError("Each '### BEGIN SOLUTION' needs its '### END SOLUTION', spelled so.")
    return public
