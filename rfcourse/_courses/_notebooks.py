"""Reading and writing notebooks, and telling whether one has changed."""

import hashlib
import json
import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from .._errors import InputError
from .._files import replace_file
from ..files import MEGABYTE, read_text

KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def parse_notebook(content: bytes | str) -> NotebookNode:
    """The notebook that this JSON holds. It is not validated, so no cell is given a random id."""
    notebook = nbformat.convert(nbformat.reader.reads(content), 4)
    for cell in notebook.cells:
        if not (isinstance(cell.cell_type, str) and isinstance(cell.source, str)):
            raise ValueError("a cell has no type or no text")
    return notebook


def read(path: Path) -> NotebookNode:
    """Read a notebook."""
    content = path.read_bytes()
    if not content.lstrip().startswith(b"{"):
        content = read_text(path, wanted="a notebook", limit=200 * MEGABYTE).content.encode()
    try:
        return parse_notebook(content)
    except (ValueError, TypeError, AttributeError, KeyError, nbformat.ValidationError):
        raise InputError(
            f"{path} is damaged, or is no notebook. Save it again from Jupyter."
        ) from None


def encode(notebook: NotebookNode) -> bytes:
    """The bytes of a notebook's file."""
    return (nbformat.v4.writes(notebook) + "\n").encode()


def write(notebook: NotebookNode, path: Path) -> bool:
    """Write a notebook, unless the file holds it already. Returns whether it was written."""
    content = encode(notebook)
    if path.exists() and path.read_bytes() == content:
        return False
    replace_file(path, content)
    return True


def tidy(notebook: NotebookNode) -> None:
    """Drop what depends on the machine, and give each cell that lacks an id a stable one."""
    for key in ("widgets", "rfcourse"):
        notebook.metadata.pop(key, None)
    notebook.metadata.update(kernelspec=KERNEL, language_info={"name": "python"})
    notebook.nbformat_minor = 5
    taken = {cell.get("id") for cell in notebook.cells}
    for cell in notebook.cells:
        for key in ("execution", "trusted", "collapsed", "scrolled"):
            cell.metadata.pop(key, None)
        seed = cell.source
        while not cell.get("id"):
            seed = hashlib.sha256(seed.encode()).hexdigest()[:8]
            if seed not in taken:
                cell.id = seed
                taken.add(seed)


def cells_digest(notebook: NotebookNode, *, outputs: bool = False) -> str:
    """A hash of what is written in the cells, which opening and saving leave as it is."""
    cells = [
        [cell.cell_type, cell.source, cell.get("outputs") if outputs else None]
        for cell in notebook.cells
    ]
    return hashlib.sha256(json.dumps(cells, sort_keys=True).encode()).hexdigest()[:16]


def stamp(notebook: NotebookNode, mark: str, *, outputs: bool = False) -> None:
    """Note in the notebook that `mark` is true of its cells as they are."""
    notebook.metadata.setdefault("rfcourse", {})[mark] = cells_digest(notebook, outputs=outputs)


def is_stamped(notebook: NotebookNode, mark: str, *, outputs: bool = False) -> bool:
    """Whether the notebook got this `mark`, and has not changed since."""
    return notebook.metadata.get("rfcourse", {}).get(mark) == cells_digest(
        notebook, outputs=outputs
    )


def without_magics(source: str) -> str:
    """A cell as plain Python, line for line."""
    return re.sub(r"(?m)^([ \t]*)(?:%%?|!)[A-Za-z].*", r"\1pass", source)


def keep_edited(path: Path) -> Path:
    """Copy a notebook that somebody wrote in, before it is replaced. Return the copy's path."""
    content = path.read_bytes()
    beside = path.with_stem(f"{path.stem}.edited-{hashlib.sha256(content).hexdigest()[:6]}")
    replace_file(beside, content)
    return beside
