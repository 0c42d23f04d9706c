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
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from .._catalog import problem_files
from .._errors import InputError
from .._files import replace_file
from .._kernel import in_notebook, running
from ._draft import Definition, Variant
from ._records import Record, has_givens, parse_record, read_saved
from ._saved import notebook_path

_TIME = operator.attrgetter("time")
_stand_ins: list[list[Record]] = []


def _name(*identity: Any) -> str:
    return hashlib.sha256(json.dumps(identity).encode("ascii")).hexdigest()[:24]


def _folder(definition: Definition, seed: str) -> Path | None:
    """The journal of one problem. A script has none, and an instructor's is no student's."""
    if not in_notebook() or os.environ.get("NBGRADER_EXECUTION") == "autograde":
        return None
    from jupyter_core.paths import jupyter_data_dir

    problem = _name(definition.key, definition.version, seed)
    return Path(jupyter_data_dir(), "rfcourse", "checked", problem)


def _here() -> str:
    """How the names of this notebook's entries end."""
    return f"-{_name(str(notebook_path()))}.json"


def _journal(definition: Definition, seed: str, *, own: bool) -> list[Record]:
    records = []
    for path in folder.glob("*.json") if (folder := _folder(definition, seed)) else ():
        if path.name.endswith(_here()) == own:
            with contextlib.suppress(OSError, ValueError, RecursionError):
                records.append(parse_record(json.loads(path.read_bytes())))
    return records


@contextlib.contextmanager
def as_if_saved(records: list[Record]) -> Iterator[None]:
    """Let the `records` that a web page has kept stand for those of a saved notebook."""
    _stand_ins.append(records)
    try:
        yield
    finally:
        _stand_ins.pop()


def saved_records() -> list[Record]:
    """The records in the running notebook's file, if it has one."""
    if _stand_ins:
        return _stand_ins[-1]
    if path := notebook_path():
        with contextlib.suppress(OSError, InputError):
            return read_saved(path).records
    return []


def begun_version(versions: Sequence[Definition], seed: str, saved: list[Record]) -> int | None:
    """Which of a problem's `versions` this notebook last checked, given its `saved` records."""
    known = {(d.key, d.version, seed) for d in versions}
    found = [r for r in saved if (r.key, r.version, r.setting.seed) in known]
    found = found or [r for d in versions for r in _journal(d, seed, own=True)]
    if found:
        return max(found, key=_TIME).version
    # A notebook from 0.1.0 has cells for the course's first versions, whether checked yet or not.
    begun = (r for r in saved if not r.package and r.setting.seed == seed)
    is_from_then = any(versions[0].key in record.setting.problems for record in begun)
    return 1 if is_from_then and versions[0].set in problem_files() else None


def records(variant: Variant, saved: list[Record] | None = None) -> list[Record]:
    """The earlier checks of this problem, with anybody's numbers. The one that wins is last.

    `saved` is what `saved_records` gave, if it has been called already.
    """
    definition, seed = variant.definition, variant.seed
    found = _journal(definition, seed, own=True) + (saved_records() if saved is None else saved)
    wanted = (definition.key, definition.version, seed)
    found = [r for r in found if (r.key, r.version, r.setting.seed) == wanted]
    return [*sorted(_journal(definition, seed, own=False), key=_TIME), *sorted(found, key=_TIME)]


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


def answers(variant: Variant, saved: list[Record] | None = None) -> dict[str, Any]:
    """The `readings` of all the earlier checks."""
    return readings(variant, records(variant, saved))


def remember(variant: Variant, record: dict[str, Any]) -> None:
    """Add a check to the journal, or raise `OSError`. A worked solution's check is not kept."""
    run, folder = running(), _folder(variant.definition, variant.seed)
    if folder is None or (run and "### BEGIN SOLUTION" in run.source):
        return
    earlier = _journal(variant.definition, variant.seed, own=True)
    all_parts = readings(variant, [*earlier, parse_record(record)])
    path = folder / (_name(variant.student, variant.attempt) + _here())
    replace_file(path, json.dumps(record | {"answers": all_parts}).encode("ascii"))
