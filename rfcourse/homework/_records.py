"""Answer records: writing one, and reading them all back from a saved notebook."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from .. import __version__
from .._errors import InputError
from ._data import from_json, same_data, to_json
from ._draft import Variant, draw, student_id
from ._judge import Verdict, judge
from ._library import ProblemSet, find
from ._parse import Unread

MIME = "application/vnd.rfcourse.answer+json"
FORMAT = 1
FEEDBACK_MODES = ("hints", "verdict", "receipt")
MAX_BYTES = 100_000_000
MAX_RECORDS = 5000
_TEXT_FIELDS = ("time", "assignment", "seed", "feedback", "set", "problem", "student")
_PACKAGE = re.compile(r"[0-9][0-9a-z.+]{0,39}")
_last_time = datetime.min.replace(tzinfo=UTC)


@dataclass(frozen=True)
class Setting:
    """How a sheet was set. `problems` holds the "set/problem" of everything on it.

    Whether `follow_through` earns credit is the assignment's to say, so no record holds it.
    """

    assignment: str = ""
    seed: str = ""
    feedback: str = "hints"
    problems: tuple[str, ...] = ()
    follow_through: bool = False


def make_record(variant: Variant, setting: Setting, answers: Mapping[str, Any]) -> dict[str, Any]:
    """Return the record of one check. Its time always advances, even on a coarse clock."""
    global _last_time
    _last_time = max(datetime.now(UTC), _last_time + timedelta(microseconds=1))
    return {
        "format": FORMAT,
        "package": __version__,
        "time": _last_time.isoformat(timespec="microseconds"),
        "assignment": setting.assignment,
        "seed": setting.seed,
        "feedback": setting.feedback,
        "sheet": list(setting.problems),
        "set": variant.definition.set,
        "problem": variant.definition.id,
        "version": variant.definition.version,
        "student": variant.student,
        "attempt": variant.attempt,
        "given": to_json(variant.given),
        "answers": dict(answers),
    }


@dataclass(frozen=True)
class Record:
    """A well-formed record. Its contents are still only what the submission claims.

    `package` is the version of rfcourse that wrote it, and is empty for 0.1.0.
    """

    time: datetime
    setting: Setting
    set: str
    problem: str
    version: int
    student: str
    attempt: int
    given: dict[str, Any]
    answers: dict[str, dict[str, Any]]
    package: str = ""

    @property
    def key(self) -> str:
        return f"{self.set}/{self.problem}"


@dataclass
class Submission:
    """The records of one notebook in order of time, and remarks on any that were left out."""

    records: list[Record] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def parse_record(data: Any) -> Record:
    """Check the layout of one record. Raise `InputError` if it cannot be used."""
    if not isinstance(data, dict) or type(data.get("format")) is not int:
        raise InputError("A damaged record was left out.")
    if data["format"] != FORMAT:
        raise InputError("A record in another format was left out. Upgrade rfcourse to read it.")
    sheet, answers, package = data.get("sheet"), data.get("answers"), data.get("package")
    try:
        if not (
            isinstance(sheet, list)
            and len(sheet) <= 500
            and all(
                isinstance(x, str) and len(x) <= 300 for x in [*map(data.get, _TEXT_FIELDS), *sheet]
            )
            and all(
                type(data.get(k)) is int and 0 <= data[k] < 10**9 for k in ("version", "attempt")
            )
            and isinstance(data.get("given"), dict)
            and isinstance(answers, dict)
            and all(isinstance(entry, dict) for entry in answers.values())
        ):
            raise ValueError
        time = datetime.fromisoformat(data["time"])
        return Record(
            time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC),
            Setting(data["assignment"], data["seed"], data["feedback"], tuple(sheet)),
            data["set"],
            data["problem"],
            data["version"],
            student_id(data["student"]),
            data["attempt"],
            data["given"],
            answers,
            package if isinstance(package, str) and _PACKAGE.fullmatch(package) else "",
        )
    except (ValueError, OverflowError):
        raise InputError("A damaged record was left out.") from None


def _load_notebook(content: bytes) -> list[Any]:
    if len(content) > MAX_BYTES:
        raise InputError(f"The file is over {MAX_BYTES // 10**6} MB. Clear its longest outputs.")
    head = content[:200].removeprefix(b"\xef\xbb\xbf").lstrip()
    for start, what in ((b"%PDF", "a PDF"), (b"<", "a web page"), (b"PK", "a zip archive")):
        if head.startswith(start):
            raise InputError(f"The file is {what}, not a notebook. Send the .ipynb file itself.")
    if not head:
        raise InputError("The file is empty. Save the notebook and send it again.")
    try:
        notebook = json.loads(content)
    except (ValueError, RecursionError):
        raise InputError(
            "The file is cut short, damaged or not a notebook. Save it and send it again."
        ) from None
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        raise InputError("The file is not a Jupyter notebook. Send the .ipynb file itself.")
    return notebook["cells"]


def _stored(cells: list[Any]) -> Iterator[Any]:
    for cell in cells:
        outputs = cell.get("outputs") if isinstance(cell, dict) else None
        for output in outputs if isinstance(outputs, list) else ():
            data = output.get("data") if isinstance(output, dict) else None
            if isinstance(data, dict) and MIME in data:
                yield data[MIME]


def read_notebook(content: bytes) -> Submission:
    """Read the records in a saved notebook. Nothing is run or imported.

    Raise `InputError`, with the reason, for a file that is no notebook or is past the limits.
    """
    submission = Submission()
    for count, data in enumerate(_stored(_load_notebook(content)), 1):
        if count > MAX_RECORDS:
            raise InputError(f"The notebook has over {MAX_RECORDS} checks. Clear those in loops.")
        try:
            submission.records.append(parse_record(data))
        except InputError as reason:
            if str(reason) not in submission.remarks:
                submission.remarks.append(str(reason))
    submission.records.sort(key=lambda record: record.time)
    return submission


def read_saved(path: Path) -> Submission:
    """Read the records in the notebook at `path`, and no more of the file than the limit."""
    with path.open("rb") as file:
        return read_notebook(file.read(MAX_BYTES + 1))


@dataclass
class Latest:
    """What counts for one problem: its latest `record`, and the latest answer to each part."""

    record: Record
    answers: dict[str, dict[str, Any]]
    conflicts: list[str]


def _answered(entry: Mapping[str, Any]) -> bool:
    return "blank" not in entry


def latest(records: Iterable[Record]) -> dict[str, Latest]:
    """Choose what is marked, by "set/problem".

    Only attempt 0 counts. The latest answer to each part wins, and a blank never displaces an
    answer. Answers to other numbers than the latest, or that disagree, are noted as conflicts.
    """
    groups: dict[str, list[Record]] = {}
    for record in sorted(records, key=lambda record: record.time):
        if record.attempt == 0:
            groups.setdefault(record.key, []).append(record)
    chosen = {}
    for key, group in groups.items():
        group = [r for r in group if any(map(_answered, r.answers.values()))] or group
        last = group[-1]
        identity = (last.student, last.setting.seed, last.version)
        same = [r for r in group if (r.student, r.setting.seed, r.version) == identity]
        conflicts = []
        if same != group:
            conflicts.append("It was also answered under another id, seed or version.")
        answers: dict[str, dict[str, Any]] = {}
        disagree = False
        for record in same:
            for name, entry in record.answers.items():
                if _answered(entry):
                    disagree |= name in answers and answers[name].get("read") != entry.get("read")
                    answers[name] = entry
        if disagree:
            conflicts.append("It has different answers; the latest counts.")
        chosen[key] = Latest(last, answers, conflicts)
    return chosen


def rejudge(
    item: Latest,
    *,
    student: str | None = None,
    seed: str | None = None,
    own: Iterable[ProblemSet] = (),
    follow_through: bool = False,
) -> tuple[Variant, dict[str, Verdict], bool]:
    """Draw the numbers again and judge afresh, for `student` and `seed` or else the record's.

    `own` holds the instructor's loaded files. The flag says whether the record's givens are the
    true ones. Raise `InputError` if the problem or its version is unknown.
    """
    record = item.record
    definition = find(record.set, record.problem, record.version, own)
    seed = record.setting.seed if seed is None else seed
    variant = draw(definition, student or record.student, seed=seed)
    verdicts = judge(variant, item.answers, follow_through=follow_through)
    return variant, verdicts, has_givens(record, variant)


def has_givens(record: Record, variant: Variant) -> bool:
    """Say whether a record was made with the numbers of `variant`."""
    try:
        return same_data(from_json(record.given), from_json(to_json(variant.given)))
    except (Unread, OverflowError):
        return False
