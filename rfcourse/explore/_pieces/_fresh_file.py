"""Writing a file from a button, where the reader gave no name and nothing may be replaced."""

import os
from pathlib import Path

from ..._errors import InputError


def write_fresh(stem: str, ending: str, text: str) -> Path:
    """Write `text` in the working folder, under the first free name of stem, stem-2, stem-3, …"""
    path, number = Path(stem + ending), 1
    while True:
        try:
            with path.open("x", encoding="utf-8") as file:
                file.write(text)
            return path
        except OSError as error:
            # Windows reports a folder of that name as a refusal, not as a name in use.
            if not (isinstance(error, FileExistsError) or os.path.isdir(path)):
                raise InputError(
                    f"Could not write {path} here: {error.strerror}. "
                    "Call save() with a path in another folder."
                ) from None
        number += 1
        path = Path(f"{stem}-{number}{ending}")
