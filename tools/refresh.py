"""Run the lessons and solutions, store their outputs, and derive the exercises.

    python tools/refresh.py                  everything
    python tools/refresh.py 4 six_port       these, by number or name, in all three folders
    python tools/refresh.py notebooks/04_smith_chart.ipynb

A notebook whose results have not changed is left byte for byte alone.
"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from nbformat import NotebookNode

from tools import notebooks
from tools.exercises import derive
from tools.notebooks import NotebookError


def select(names: Sequence[str], root: Path) -> list[Path]:
    """The lessons and solutions that these numbers, names or paths stand for; all, for none."""
    sources = notebooks.find("notebooks", "solutions", root=root)
    chosen = []
    for name in names:
        if name.endswith(".ipynb"):
            path = Path(name).resolve()
            if path.parent.name == "exercises":
                path = path.parents[1] / "solutions" / path.name
            found = [path] if path.is_file() else []
        else:
            key = name.zfill(2).replace("-", "_")
            found = [p for p in sources if key in (p.stem, *p.stem.split("_", 1))]
        if not found:
            raise NotebookError(f"no lesson or solution matches {name!r}")
        chosen += found
    return list(dict.fromkeys(chosen)) if names else sources


def _store(notebook: NotebookNode, path: Path) -> None:
    print(f"{path.parent.name}/{path.name}: ", end="", flush=True)
    result = notebooks.execute(notebook, path)
    notebooks.tidy(result)
    notebooks.store_outputs(result, notebooks.read(path) if path.exists() else None)
    print("written" if notebooks.write(result, path) else "unchanged")


def main(arguments: Sequence[str] | None = None, *, root: Path = notebooks.ROOT) -> int:
    """Refresh the chosen notebooks, and return 1 if any failed."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", help="lesson numbers, names or notebook files")
    try:
        paths = select(parser.parse_args(arguments).names, root)
    except NotebookError as error:
        parser.error(str(error))
    failed = False
    for path in paths:
        try:
            notebook = notebooks.read(path)
            notebooks.tidy(notebook)
            _store(notebook, path)
            if path.parent.name == "solutions":
                _store(derive(notebook), path.parents[1] / "exercises" / path.name)
        except NotebookError as error:
            print(f"FAILED, {error}")
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
