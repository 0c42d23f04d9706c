"""The server behind the slides never writes over a notebook that it shows by its path."""

import asyncio

import nbformat
import pytest
from jupyter_client.kernelspec import KernelSpecManager
from nbformat.v4 import new_markdown_cell, new_notebook
from tornado.web import HTTPError
from traitlets.config import Configurable

from rfcourse._lab._contents import SlideContents


def test_a_talk_is_served_with_slides_and_saved_only_by_another_name(tmp_path):
    nbformat.write(new_notebook(cells=[new_markdown_cell("# A")]), tmp_path / "talk.ipynb")
    before = (tmp_path / "talk.ipynb").read_bytes()
    server = Configurable()
    server.kernel_spec_manager = KernelSpecManager()
    contents = SlideContents(parent=server, root_dir=str(tmp_path), read_only=True)

    async def lecture():
        model = await contents.get("talk.ipynb")
        assert not model["writable"]
        assert model["content"].cells[0].metadata.slideshow == {"slide_type": "slide"}
        with pytest.raises(HTTPError, match="another name"):
            await contents.save(model, "talk.ipynb")
        await contents.save(model, "kept.ipynb")

    try:
        asyncio.run(lecture())
    finally:
        contents.notary.store.close()
    assert (tmp_path / "talk.ipynb").read_bytes() == before
    assert (tmp_path / "kept.ipynb").is_file()
