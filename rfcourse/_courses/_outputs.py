"""Running a notebook, and putting its outputs into the form that is stored."""

import base64
import copy
import io
import os
import re
import subprocess
from pathlib import Path

import numpy as np
from nbformat import NotebookNode
from PIL import Image

from .._errors import InputError
from ..homework import MIME as RECORD

WIDGET = "application/vnd.jupyter.widget-view+json"
PNG_BYTES = 60_000


def execute(notebook: NotebookNode, folder: Path) -> NotebookNode:
    """Run a copy of the notebook in a scratch `folder`. An error or stderr is an InputError."""
    from nbclient import NotebookClient
    from nbclient.exceptions import CellTimeoutError, DeadKernelError

    result = copy.deepcopy(notebook)
    # The outputs must not depend on who this user is, or on what they have checked.
    environment = os.environ | {"JUPYTER_DATA_DIR": str(folder / ".data")}
    environment.pop("JUPYTERHUB_USER", None)
    client = NotebookClient(
        result,
        kernel_name="python3",
        timeout=600,
        startup_timeout=180,
        allow_errors=True,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--HistoryManager.enabled=False"],
    )
    try:
        client.execute(cwd=str(folder), stderr=subprocess.DEVNULL, env=environment)
    except (CellTimeoutError, DeadKernelError) as error:
        raise InputError(str(error)) from None
    for number, cell in enumerate(result.cells, 1):
        meant = "raises-exception" in cell.metadata.get("tags", [])
        for output in [] if meant else cell.get("outputs", []):
            if output.output_type == "error" or output.get("name") == "stderr":
                text = output.get("text") or "\n".join(output.traceback)
                text = re.sub(r"\x1b\[[0-9;]*m", "", text)[-2500:]
                raise InputError(f"cell {number}:\n{cell.source}\n\n{text}")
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
