"""Finding problems: the course's sets, and instructors' own files."""

import dataclasses
import os
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from types import ModuleType

from .._catalog import load, problem_files
from .._errors import InputError
from ._draft import Definition
from ._importer import run_file
from ._sources import local_modules, public_source, read_source


@dataclasses.dataclass(frozen=True)
class ProblemSet:
    """The problems of one file. `versions` has them all, in the file's order.

    An author's own set is named like its file, with the `.py`. Its `sources` are the texts of that
    file and of the modules that it imports from beside it, by their paths from there.
    """

    name: str
    title: str
    path: Path
    versions: tuple[Definition, ...]
    sources: dict[str, str] = dataclasses.field(default_factory=dict, compare=False, repr=False)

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


def _modules(source: str, path: Path, *, public: bool) -> tuple[tuple[str, str], ...]:
    compile(source, str(path), "exec")  # So that a syntax error names its file.
    return tuple(local_modules(source, path.parent, public=public).items())


def _run(path: Path, source: str, modules: tuple[tuple[str, str], ...]) -> ProblemSet:
    found = _collect(run_file(path, source, dict(modules)), path.name, path)
    return dataclasses.replace(found, sources={path.name: source, **dict(modules)})


_run_once = lru_cache(maxsize=32)(_run)


def load_afresh(path: Path, *, public: bool = False) -> ProblemSet:
    """Run a problem file even if it has been run before. With `public`, run the students' copy."""
    source = public_source(read_source(path), path.name) if public else read_source(path)
    return _run(path, source, _modules(source, path, public=public))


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
    source, path = read_source(path), path.resolve()
    return _run_once(path, source, _modules(source, path, public=False))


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
