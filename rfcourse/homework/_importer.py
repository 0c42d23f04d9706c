"""Run an author's file so that it imports the modules beside it, and nobody else's.

They become one package under a name of its own, with its own `__import__`. So `sys.path` stays as
it is, and two folders, or two copies of one, can each have a module of the same name.
"""

import builtins
import importlib
import itertools
import sys
from collections.abc import Mapping, Sequence
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any

_numbers = itertools.count(1)


class _Package:
    """Loads the `sources`, which go by their paths in `folder`. It never reads the disk."""

    def __init__(self, folder: Path, sources: Mapping[str, str]) -> None:
        self.name = f"rfcourse_problems_{next(_numbers)}"
        self._folder, self._sources = folder, sources
        self._builtins = vars(builtins) | {"__import__": self._import}
        self._files = {self.name: ""}  # A bare folder has no file.
        for file in sources:
            for parent in Path(file).parents[:-1]:
                self._files.setdefault(self.module_name(parent), "")
            self._files[self.module_name(Path(file))] = file

    def module_name(self, path: Path) -> str:
        parts = path.parent.parts if path.name == "__init__.py" else path.with_suffix("").parts
        return ".".join([self.name, *(part.replace(".", "-") for part in parts)])

    def spec(self, name: str) -> ModuleSpec | None:
        if (file := self._files.get(name)) is None:
            return None
        is_package = not file or Path(file).name == "__init__.py"
        loader: Any = self
        return ModuleSpec(name, loader, is_package=is_package)

    def create_module(self, spec: ModuleSpec) -> None:
        """Leave that to Python."""

    def exec_module(self, module: ModuleType) -> None:
        if file := self._files[module.__name__]:
            path = str(self._folder / file)
            vars(module).update(__file__=path, __builtins__=self._builtins)
            exec(compile(self._sources[file], path, "exec"), vars(module))

    def _import(
        self,
        name: str,
        globals: Mapping[str, object] | None = None,
        locals: Mapping[str, object] | None = None,
        fromlist: Sequence[str] = (),
        level: int = 0,
    ) -> ModuleType:
        if level == 0 and f"{self.name}.{name.partition('.')[0]}" in self._files:
            globals, level = {"__package__": self.name}, 1
        return builtins.__import__(name, globals, locals, fromlist, level)


class _Finder:
    @staticmethod
    def find_spec(name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        top = sys.modules.get(name.partition(".")[0])
        loader = getattr(top, "__loader__", None)
        return loader.spec(name) if isinstance(loader, _Package) else None


def is_authors(frame: FrameType) -> bool:
    """Say whether a frame runs code of a problem file, or of a module beside it."""
    return isinstance(frame.f_globals.get("__loader__"), _Package)


def run_file(path: Path, source: str, modules: Mapping[str, str]) -> ModuleType:
    """Run `source` afresh as the file at `path`, with the texts of the `modules` beside it."""
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)
    package = _Package(path.parent, {**modules, path.name: source})
    spec = package.spec(package.name)
    assert spec is not None
    top = sys.modules[package.name] = module_from_spec(spec)
    package.exec_module(top)
    return importlib.import_module(package.module_name(Path(path.name)))
