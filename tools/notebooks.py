"""Find and run this checkout's notebooks, for the tests and the benchmarks."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from nbformat import NotebookNode

from rfcourse._courses import _outputs
from rfcourse._courses._notebooks import read
from rfcourse._courses._outputs import PNG_BYTES, RECORD, WIDGET

__all__ = ["PNG_BYTES", "RECORD", "ROOT", "WIDGET", "execute", "find", "read", "scratch_folder"]

ROOT = Path(__file__).resolve().parents[1]


def find(*folders: str, root: Path = ROOT) -> list[Path]:
    """The notebooks in these folders of the project, in order."""
    return [path for folder in folders for path in sorted((root / folder).glob("*.ipynb"))]


@contextmanager
def scratch_folder(path: Path) -> Iterator[str]:
    """A temporary folder to run this notebook in, holding the data files that lie beside it."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if path.parent.is_dir():
            ignore = shutil.ignore_patterns("*.ipynb", ".*")
            shutil.copytree(path.parent, folder, ignore=ignore, dirs_exist_ok=True)
        yield folder


def execute(notebook: NotebookNode, path: Path) -> NotebookNode:
    """Run a copy of the notebook that belongs at `path`. An error or stderr is an InputError."""
    with scratch_folder(path) as folder:
        return _outputs.execute(notebook, Path(folder))
