"""Open figures as a page would, with only the packages that it has, while the site is built.

`python -m rfcourse._page._rehearsal FILE` runs in the `notebooks` folder of a copy of the course.
FILE holds the `packages` and the `recipes`, and is replaced by each figure's outline or error.
"""

import json
import os
import sys
from collections.abc import Collection
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any


class Only(MetaPathFinder, Loader):
    """Lets any module be found, but loads only Python's own, these `packages` and `root`'s."""

    def __init__(self, packages: Collection[str], root: Path) -> None:
        self._known, self._root = {*packages, *sys.stdlib_module_names}, root

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if path or name in self._known or name.startswith("_sysconfigdata"):
            return None
        spec = PathFinder.find_spec(name)
        if not spec or not spec.origin or Path(spec.origin).resolve().is_relative_to(self._root):
            return None
        spec.loader = self
        return spec

    def exec_module(self, module: ModuleType) -> None:
        raise ModuleNotFoundError(f"No module named {module.__name__!r}", name=module.__name__)


def _outline(recipe: dict[str, str]) -> dict[str, Any]:
    from ._figures import make, outline

    try:
        return outline(make(**recipe))
    except ModuleNotFoundError as error:
        return {"error": f"It needs {error.name}, which a web page does not have."}
    except (Exception, SystemExit) as error:
        why = f"{type(error).__name__}: {error}".replace(f"{Path.cwd().parent}{os.sep}", "")
        return {"error": f"It does not open by itself. {why:.300}", "may_lack_file": True}


if __name__ == "__main__":
    file = Path(sys.argv[1])
    task = json.loads(file.read_bytes())
    sys.meta_path.insert(0, Only(task["packages"], Path("..").resolve()))
    file.write_text(json.dumps([_outline(recipe) for recipe in task["recipes"]]), encoding="ascii")
