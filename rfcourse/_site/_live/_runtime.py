"""Python for a web page."""

from pathlib import Path


def runtime(folder: Path | None) -> dict[str, bytes]:
    """The files that `python.js` loads, by their paths beside it."""
    return {}
