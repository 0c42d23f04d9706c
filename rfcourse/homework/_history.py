"""What was checked before this kernel started, so that running a notebook again loses nothing.

The saved notebook travels with its owner, but Run All clears its records and a save may follow at
any moment. So each check is also kept in a journal in the user's Jupyter folder: one answer record
for each set of numbers and each notebook. The later of a notebook's own checks wins. Those made in
other notebooks serve only where it has none, as after it was cleared and moved.
"""

import contextlib
import hashlib
import json
import operator
import os
from pathlib import Path
from typing import Any

from .._errors import InputError
from .._files import replace_file
from .._kernel import in_notebook, running
from ._draft import Variant
from ._records import Record, has_givens, parse_record, read_saved
from ._saved import notebook_path


def _name(*identity: Any) -> str:
    return hashlib.sha256(json.dumps(identity).encode("ascii")).hexdigest()[:24]


def _folder(variant: Variant) -> Path | None:
    """The journal of one problem. A script has none, and an instructor's is no student's."""
    if not in_notebook() or os.environ.get("NBGRADER_EXECUTION") == "autograde":
        return None
    from jupyter_core.paths import jupyter_data_dir

    problem = _name(variant.definition.key, variant.definition.version, variant.seed)
    return Path(jupyter_data_dir(), "rfcourse", "checked", problem)


def _here() -> str:
    """How the names of this notebook's entries end."""
    return f"-{_name(str(notebook_path()))}.json"


def _journal(variant: Variant, *, own: bool) -> list[Record]:
    records = []
    for path in folder.glob("*.json") if (folder := _folder(variant)) else ():
        if path.name.endswith(_here()) == own:
            with contextlib.suppress(OSError, ValueError, RecursionError):
                records.append(parse_record(json.loads(path.read_bytes())))
    return records


def records(variant: Variant) -> list[Record]:
    """The earlier checks of this problem, with anybody's numbers. The one that wins is last."""
    found = _journal(variant, own=True)
    if path := notebook_path():
        with contextlib.suppress(OSError, InputError):
            found += read_saved(path).records
    wanted = (variant.definition.key, variant.definition.version, variant.seed)
    found = [r for r in found if (r.key, r.version, r.setting.seed) == wanted]
    by_time = operator.attrgetter("time")
    return [*sorted(_journal(variant, own=False), key=by_time), *sorted(found, key=by_time)]


def readings(variant: Variant, found: list[Record]) -> dict[str, Any]:
    """The last readable answer to each part among `found`, by this student with these numbers."""
    return {
        name: entry
        for record in found
        if (record.student, record.attempt) == (variant.student, variant.attempt)
        and has_givens(record, variant)
        for name, entry in record.answers.items()
        if "read" in entry and name in variant.parts
    }


def answers(variant: Variant) -> dict[str, Any]:
    """The `readings` of all the earlier checks."""
    return readings(variant, records(variant))


def remember(variant: Variant, record: dict[str, Any]) -> None:
    """Add a check to the journal, or raise `OSError`. A worked solution's check is not kept."""
    run, folder = running(), _folder(variant)
    if folder is None or (run and "### BEGIN SOLUTION" in run.source):
        return
    kept = readings(variant, [*_journal(variant, own=True), parse_record(record)])
    path = folder / (_name(variant.student, variant.attempt) + _here())
    replace_file(path, json.dumps(record | {"answers": kept}).encode("ascii"))
