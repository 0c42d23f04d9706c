"""The contents page of a workspace, which is written at each start, with the news."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from .._courses import CONTENTS, is_written_in, keep_edited, with_news
from .._files import replace_file


def _kernel_metadata() -> dict[str, Any]:
    """What JupyterLab puts in a notebook as it opens. Where that differs, it shows as unsaved."""
    from ipykernel.ipkernel import IPythonKernel
    from jupyter_client.kernelspec import NoSuchKernel, get_kernel_spec

    metadata: dict[str, Any] = {"language_info": IPythonKernel.language_info}
    with suppress(NoSuchKernel, OSError, ValueError):
        spec = get_kernel_spec("python3")
        names = {"display_name": spec.display_name, "language": spec.language, "name": "python3"}
        metadata["kernelspec"] = names
    return metadata


def write_contents(workspace: Path, page: bytes, news: list[str]) -> bytes:
    """Write the contents `page` and return it. One that was typed in is kept, which is `news`."""
    path = workspace / CONTENTS
    old = path.read_bytes() if path.is_file() else None
    if old and is_written_in(old):
        news.append(f"What you wrote in {CONTENTS} is kept in {keep_edited(path).name}")
    page = with_news(page, news, _kernel_metadata())
    if page != old:
        replace_file(path, page)
    return page
