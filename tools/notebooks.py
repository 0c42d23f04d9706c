"""Find the course's notebooks, run them, and put their outputs into the form that is stored."""

import base64
import copy
import hashlib
import io
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
import numpy as np
from nbclient import NotebookClient
from nbformat import NotebookNode
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
RECORD = "application/vnd.rfcourse.answer+json"
WIDGET = "application/vnd.jupyter.widget-view+json"
PNG_BYTES = 60_000
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


class NotebookError(Exception):
    """A notebook that cannot be stored as it is."""


def find(*folders: str, root: Path = ROOT) -> list[Path]:
    """The notebooks in these folders of the project, in order."""
    return [path for folder in folders for path in sorted((root / folder).glob("*.ipynb"))]


def read(path: Path) -> NotebookNode:
    """Read a notebook."""
    return nbformat.read(path, as_version=4)


def write(notebook: NotebookNode, path: Path) -> bool:
    """Write a notebook, unless the file holds it already. Returns whether it was written."""
    content = (nbformat.writes(notebook) + "\n").encode()
    if path.exists() and path.read_bytes() == content:
        return False
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content)
    return True


def tidy(notebook: NotebookNode) -> None:
    """Drop what depends on the machine, and give each cell that lacks an id a stable one."""
    notebook.metadata = nbformat.from_dict(METADATA)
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


@contextmanager
def scratch_folder(path: Path) -> Iterator[str]:
    """A temporary folder to run this notebook in, holding the data files that lie beside it."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if path.parent.is_dir():
            ignore = shutil.ignore_patterns("*.ipynb", ".*")
            shutil.copytree(path.parent, folder, ignore=ignore, dirs_exist_ok=True)
        yield folder


def execute(notebook: NotebookNode, path: Path) -> NotebookNode:
    """Run a copy of the notebook that belongs at `path`. An error or stderr is a NotebookError."""
    result = copy.deepcopy(notebook)
    with scratch_folder(path) as folder:
        # The outputs must not depend on what this user has checked.
        environment = os.environ | {"JUPYTER_DATA_DIR": f"{folder}/.data"}
        NotebookClient(
            result,
            kernel_name="python3",
            timeout=600,
            startup_timeout=180,
            allow_errors=True,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            extra_arguments=["--HistoryManager.enabled=False"],
        ).execute(cwd=folder, stderr=subprocess.DEVNULL, env=environment)
    for number, cell in enumerate(result.cells, 1):
        for output in cell.get("outputs", []):
            if output.output_type == "error" or output.get("name") == "stderr":
                text = output.get("text") or "\n".join(output.traceback)
                text = re.sub(r"\x1b\[[0-9;]*m", "", text)[-2500:]
                raise NotebookError(f"cell {number}:\n{cell.source}\n\n{text}")
    return result


def store_outputs(notebook: NotebookNode, previous: NotebookNode | None) -> None:
    """Drop widget references and answer records, and shrink the pictures.

    A picture that looks as it did in the `previous` version keeps its old bytes.
    """
    before = (
        {cell.get("id"): cell.get("outputs", []) for cell in previous.cells} if previous else {}
    )
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        for output in cell.outputs:
            for mime in (RECORD, WIDGET):
                output.get("data", {}).pop(mime, None)
                output.get("metadata", {}).pop(mime, None)
            if "image/png" in output.get("data", {}):
                _shrink(output)
        cell.outputs = [output for output in cell.outputs if output.get("data") != {}]
        for output, old in zip(cell.outputs, before.get(cell.id, []), strict=False):
            for mime, same in (("image/png", _same_png), ("image/svg+xml", _same_svg)):
                pair = [each.get("data", {}).get(mime) for each in (output, old)]
                if all(pair) and same(*pair):
                    output.data[mime] = old.data[mime]


def _picture(text: str) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(text))).convert("RGBA")


def _shrink(output: NotebookNode) -> None:
    """Use a palette, then fewer colors, then fewer pixels, until the picture is small enough."""
    original = _picture(output.data["image/png"])
    opaque = original.getchannel("A").getextrema() == (255, 255)
    picture, colors = original.convert("RGB") if opaque else original, 128
    # The octree would turn a white background gray, so it serves only for transparency.
    method = Image.Quantize.MAXCOVERAGE if opaque else Image.Quantize.FASTOCTREE
    scale = 1.0
    while True:
        size = (max(1, round(scale * picture.width)), max(1, round(scale * picture.height)))
        buffer = io.BytesIO()
        resized = picture.resize(size, Image.Resampling.LANCZOS)
        resized.quantize(colors, method).save(buffer, "PNG", optimize=True)
        if buffer.tell() <= PNG_BYTES:
            break
        colors, scale = (colors // 2, scale) if colors > 32 else (colors, 0.88 * scale)
    output.data["image/png"] = base64.b64encode(buffer.getvalue()).decode()
    if scale < 1:
        output.metadata.setdefault("image/png", {"width": original.width})


def _same_png(first: str, second: str) -> bool:
    a, b = (np.asarray(_picture(text), dtype=int) for text in (first, second))
    return a.shape == b.shape and bool(np.abs(a - b).max() <= 32)


def _same_svg(first: str, second: str) -> bool:
    """Equal but for the date and the random ids that matplotlib writes."""
    noise = re.compile(r"<dc:date>.*?</dc:date>|\b[a-z]+[0-9a-f]{10}\b")
    return noise.sub("", first) == noise.sub("", second)
