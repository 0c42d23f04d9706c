"""Checks that no answer to a private problem is in what students get."""

import re
from collections.abc import Iterable
from pathlib import Path

from nbformat import NotebookNode

from .._errors import InputError
from ..homework import MIME, Definition, draw, load_afresh

# The stamp of a notebook that was run with the students' files, and answered nothing private.
CHECKED = "checked"


def private_problems(folder: Path, names: Iterable[str]) -> list[Definition]:
    """The private problems in these files, as students get them. One that tells is an error."""
    found = []
    for name in names:
        text = (folder / name).read_bytes() if name.endswith(".py") else b""
        if not (re.search(rb"\bprivate\s*=", text) and re.search(rb"@(\w+\.)*problem\b", text)):
            continue
        try:
            private = [d for d in load_afresh(folder / name, public=True).versions if d.private]
            variants = [draw(definition, "practice") for definition in private]
        except Exception as error:
            raise InputError(
                f"{name} fails without its solution blocks: {type(error).__name__}: {error}"
            ) from None
        for variant in variants:
            if variant.steps or any(part.data is not None for part in variant.parts.values()):
                raise InputError(
                    f"{variant.definition.key} is private, but its answer or steps lie outside "
                    "'### BEGIN SOLUTION' and '### END SOLUTION'."
                )
        found += private
    return found


def refuse_answers(notebook: NotebookNode, private: Iterable[Definition]) -> None:
    """Raise if a notebook that has just been run checks an answer to one of these problems."""
    keys = {definition.key for definition in private}
    for number, cell in enumerate(notebook.cells, 1):
        for output in cell.get("outputs", []):
            record = output.get("data", {}).get(MIME, {})
            key = f"{record.get('set')}/{record.get('problem')}"
            if key in keys and any("blank" not in entry for entry in record["answers"].values()):
                raise InputError(
                    f"cell {number} answers the private problem {key}, and students would get it. "
                    "Work it in solutions/, between '### BEGIN SOLUTION' and '### END SOLUTION'."
                )
