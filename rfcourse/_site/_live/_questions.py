"""What a page needs to answer its *Predict* questions."""

from typing import Any

from nbformat import NotebookNode


def describe(notebook: NotebookNode) -> list[dict[str, Any]]:
    """The data for `questions.js`."""
    return []
