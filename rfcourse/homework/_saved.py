"""Finding the running notebook's own file, and telling its owner what that file holds."""

import contextlib
import os
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

from .._errors import InputError
from .._kernel import in_notebook, shell
from ._library import ProblemSet
from ._records import Record, latest, read_saved
from ._text import literal
from ._verify import report

_SAVE = "Press Ctrl+S (⌘S on a Mac), then run this cell again."


def notebook_path() -> Path | None:
    """The file that the kernel was started for. It may have been renamed or moved since."""
    if not in_notebook():
        return None
    if os.environ.get("NBGRADER_EXECUTION") == "autograde":
        # nbgrader runs a cleared copy in autograded/STUDENT/ASSIGNMENT.
        here = Path.cwd()
        return here / "../../../submitted" / here.parent.name / here.name / f"{here.name}.ipynb"
    name = shell().user_ns.get("__vsc_ipynb_file__") or os.environ.get("JPY_SESSION_NAME")
    return Path(name) if name else None


def _find(named: Path, checks: Collection[datetime]) -> tuple[Path, list[Record]] | None:
    """The file with the latest of this kernel's `checks`, which follows a rename or a Save As."""
    found = {}
    for path in (named, *Path().glob("*.ipynb")):
        with contextlib.suppress(OSError, InputError):
            if path == named or (checks and path.stat().st_mtime > min(checks).timestamp() - 60):
                records = read_saved(path).records
                ours = [record.time.timestamp() for record in records if record.time in checks]
                if ours or path == named:
                    found[path] = (max(ours, default=0), records)
    best = max(found, key=lambda path: found[path][0], default=None)
    return (best, found[best][1]) if best else None


def hand_in_text(
    student: str,
    answers: Mapping[str, Mapping[str, Any]],
    checks: Collection[datetime],
    own: Sequence[ProblemSet],
) -> str:
    """Say in Markdown whether the saved file is fit to hand in, or nothing outside Jupyter.

    `answers` are the kernel's, by "set/problem", and `checks` the times of its records. `own`
    holds the problem files that it has loaded.
    """
    if (named := notebook_path()) is None:
        return ""
    if (found := _find(named, checks)) is None:
        return (
            "**The saved file was not found.** If you have moved the notebook, choose **Kernel ▸ "
            f"Restart Kernel and Run All Cells** first. {_SAVE}"
        )
    path, saved = found[0], latest(found[1])

    def is_saved(key: str) -> bool:
        item = saved.get(key)
        return all(
            item and item.record.student == student and item.answers.get(part) == entry
            for part, entry in answers[key].items()
        )

    if unsaved := [f"`{key.rpartition('/')[2]}`" for key in answers if not is_saved(key)]:
        return (
            f"**Not saved yet.** The file {literal(path.name)} lacks your latest answer to "
            f"{', '.join(unsaved)}. {_SAVE} If this line stays, run that answer's cell again first."
        )
    listed = "  \n".join(literal(line.strip()) for line in report(path, own)[0].splitlines())
    return f"**The saved file**, which is what you hand in:\n\n{listed}"
