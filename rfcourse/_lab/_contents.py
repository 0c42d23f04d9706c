"""Notebooks as the slides' server reads them."""

import re
from typing import Any

from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager
from tornado.web import HTTPError
from traitlets import Bool


def make_presentable(notebook: Any, kernels: list[str]) -> None:
    """Give a notebook what it lacks: a kernel that is here, and slides, one for each heading."""
    if notebook.metadata.get("kernelspec", {}).get("name") not in kernels:
        notebook.metadata["kernelspec"] = {"name": "python3", "display_name": "Python 3"}
    types = [cell.metadata.get("slideshow", {}).get("slide_type") for cell in notebook.cells]
    if "slide" in types or "subslide" in types:
        return
    untyped = [c for c, kind in zip(notebook.cells, types, strict=True) if kind in (None, "", "-")]
    for cell in untyped:
        heading = cell.cell_type == "markdown" and re.match(r"\s*#{1,6} ", cell.source)
        if heading or cell is untyped[0]:
            cell.metadata["slideshow"] = {"slide_type": "slide"}


class SlideContents(AsyncLargeFileManager):
    """Jupyter's files, with each notebook fit to show."""

    read_only = Bool(False, help="Write over no notebook. Save As makes a new one.", config=True)

    async def get(self, path: str, *args: Any, **kwargs: Any) -> Any:
        """Read a file or a folder."""
        model = await super().get(path, *args, **kwargs)
        if model["type"] == "notebook":
            model["writable"] = model["writable"] and not self.read_only
            if model["content"] and self.parent:
                kernels = self.parent.kernel_spec_manager.find_kernel_specs()
                make_presentable(model["content"], list(kernels))
        return model

    async def save(self, model: Any, path: str = "") -> Any:
        """Write a file."""
        if self.read_only and model.get("type") == "notebook" and await self.file_exists(path):
            raise HTTPError(403, "The slides leave this file as it is. Save it by another name.")
        return await super().save(model, path)
