"""What a page needs to set its exercises."""

from typing import Any

from nbformat import NotebookNode

from ..._courses import Handout


def describe(
    name: str, notebook: NotebookNode, given: Handout, site: dict[str, bytes]
) -> dict[str, Any] | None:
    """The data for `exercises.js`."""
    return None
