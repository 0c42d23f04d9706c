"""Mark one file from its records. Nothing in it is run, and nothing that it names is imported."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple

from .. import __version__
from .._errors import InputError
from ..homework import (
    ONLY_PART,
    Record,
    Submission,
    Variant,
    Verdict,
    latest,
    read_notebook,
    rejudge,
    student_id,
)
from ..homework.authoring import Explain
from ._assignment import Assignment, Item
from ._cells import printable
from ._inbox import File

PRACTICE = "practice"
NO_ANSWERS = (
    "No answers are saved in it: it was never run, or its outputs were cleared, or nothing was "
    "answered. --run can mark it by running it."
)
WAS_RUN = "It held no answers, so it was run"
_HEADINGS = {
    "correct": "✓ Correct.",
    "wrong": "✗ Not right.",
    "unread": "? It could not be read.",
    "blank": "○ Not answered.",
    "recorded": "✎ For your instructor to mark.",
    "error": "! The checker failed, so a person marks this.",
}
_FOLLOWED = {
    "correct": "✓ Counted as correct, given your earlier answer.",
    "wrong": "✗ Not right, though the step is.",
}
_NEVER = datetime.min.replace(tzinfo=UTC)
_SIGNATURE = re.compile(rb"""STUDENT ?= ?\\?["']([^"'\\\n]{1,100})\\?["']""")


class PartMark(NamedTuple):
    """How one part went. `status` is a verdict's, and "recorded" awaits a person."""

    name: str
    status: str
    mistake: str | None
    points: float


@dataclass(slots=True)
class Marked:
    """What is kept of one file. `parts` goes by a problem's label, and is empty if unmarkable.

    `doubts` need a person's eye, and `number` is its place in the marks folder. `versions` has
    the version of each problem that was judged, and `package` the rfcourse that recorded it.
    """

    path: str
    digest: str
    signed: str = ""
    is_notebook: bool = False
    time: datetime = _NEVER
    parts: dict[str, tuple[PartMark, ...]] = field(default_factory=dict)
    doubts: list[str] = field(default_factory=list)
    number: int = 0
    versions: dict[str, int] = field(default_factory=dict)
    package: str = ""


@dataclass
class Worked:
    """A problem with one student's numbers, and the verdict on each part."""

    item: Item
    variant: Variant
    verdicts: dict[str, Verdict]


def verdict_text(name: str, verdict: Verdict) -> str:
    """Return the Markdown of one part's verdict, with the checker's reply."""
    heading = (_FOLLOWED if verdict.followed else _HEADINGS).get(verdict.status)
    words = [] if name == ONLY_PART else [f"`{name}`:"]
    words.append(f"**{heading or _HEADINGS[verdict.status]}**")
    if verdict.echo and verdict.status != "recorded":
        words.append(f"You gave {verdict.echo}.")
    if verdict.status != "blank":
        words.append(verdict.reply)
    return " ".join(words)


def failure(error: Exception) -> str:
    """Return the doubt for a fault of the marking itself."""
    return printable(f"Marking failed: {type(error).__name__}: {error}")


def written_by(package: str) -> str:
    """Return a sentence on the rfcourse that wrote a record, if it was another."""
    if package == __version__:
        return ""
    return f"It was answered in rfcourse {package or '0.1.0'}, and this is {__version__}."


def _signature(content: bytes) -> str:
    """Find the id in the source of a file whose records are gone."""
    found = _SIGNATURE.search(content, 0, 1_000_000)
    try:
        return student_id(found[1].decode("utf-8")) if found else ""
    except (InputError, UnicodeError):
        return ""


def has_answer(record: Record) -> bool:
    """Say whether a record holds anything that could count."""
    return record.attempt == 0 and any("blank" not in entry for entry in record.answers.values())


def _relevant(assignment: Assignment, submission: Submission, marked: Marked) -> list[Record]:
    """Keep the answers to this assignment, and note who signed them and anything amiss."""
    wanted = assignment.setting
    answered = [record for record in submission.records if has_answer(record)]
    if not answered:
        marked.doubts.append(NO_ANSWERS)
        return []
    listed = [record for record in answered if record.key in wanted.problems]
    records = [record for record in listed if record.setting.seed == wanted.seed]
    signers = Counter(record.student for record in reversed(records or answered))
    marked.signed = max(signers, key=lambda id: (id != PRACTICE, signers[id]))
    if not records:
        last = (listed or answered)[-1]
        source = f"the practice set {last.set!r:.60}"
        if last.setting.seed or last.setting.assignment:
            source = f"assignment {last.setting.assignment!r:.60}, seed {last.setting.seed!r:.60}"
        marked.doubts.append(f"Its answers belong to {source}, and not to this assignment.")
        return []
    unanswered = {key.rpartition("/")[2] for key in {*wanted.problems} - {r.key for r in records}}
    once_set = (r for r in answered if r.key in {*r.setting.problems} - {*wanted.problems})
    renamed = [record.key for record in once_set if record.problem in unanswered]
    if renamed:
        marked.doubts.append(
            f"It answers {printable(renamed[0])}, which is not set. Was the problem file renamed?"
        )
    marked.time, marked.package = records[-1].time, records[-1].package
    if len(records) < len(listed):
        marked.doubts.append("Answers to another assignment's numbers were left out.")
    if len(signers) > 1:
        ids = printable(", ".join(sorted(signers)))
        marked.doubts.append(f"It has several ids ({ids}), and is judged as {marked.signed}.")
    if wanted.assignment and any(
        (r.setting.assignment, r.setting.feedback) != (wanted.assignment, wanted.feedback)
        for r in records
    ):
        marked.doubts.append("Its assignment name or feedback mode is not the released one.")
    return records


def _judge(assignment: Assignment, submission: Submission, marked: Marked) -> list[Worked]:
    marked.doubts += submission.remarks
    chosen = latest(_relevant(assignment, submission, marked))
    worked = []
    for item in assignment.items if chosen else ():
        doubts: list[str] = []
        variant, statuses = item.sample, dict.fromkeys(item.sample.parts, Verdict("blank"))
        if found := chosen.get(item.key):
            doubts += found.conflicts
            try:
                variant, statuses, true_givens = rejudge(
                    found,
                    student=marked.signed,
                    seed=assignment.setting.seed,
                    own=assignment.own,
                    follow_through=assignment.setting.follow_through,
                )
            except Exception as error:  # An instructor's own problem can raise anything.
                statuses = dict.fromkeys(variant.parts, Verdict("error"))
                doubts.append(printable(f"{type(error).__name__}: {error}"))
            else:
                worked.append(Worked(item, variant, statuses))
                version = marked.versions[item.label] = found.record.version
                differences = []
                if not true_givens and (file := item.definition.set).endswith(".py"):
                    differences += [
                        f"Its givens are not those that {file} draws for this student, and it is "
                        "judged on the file's. If you edited that file after handing it out, "
                        "restore it and mark again."
                    ]
                elif not true_givens:
                    differences += ["Its givens are not this student's; judged on the true ones."]
                if item.fixed and version != item.definition.version:
                    differences += [f"It is version {version}, and is judged as that."]
                if differences:
                    doubts.append(
                        " ".join([*differences, written_by(found.record.package)]).strip()
                    )
        parts = []
        for name, points in item.shares(variant).items():
            status = statuses[name].status
            if status == "recorded" and not isinstance(variant.parts[name].kind, Explain):
                status = "error"
            parts.append(PartMark(name, status, statuses[name].mistake, points))
        marked.parts[item.label] = tuple(parts)
        marked.doubts += [f"{item.label}: {doubt}" for doubt in doubts]
    return worked


def read_file(file: File) -> tuple[Marked, Submission | None]:
    """Read one file's records. Whatever is wrong with it becomes a doubt, never an exception."""
    digest = "" if file.content is None else hashlib.sha256(file.content).hexdigest()
    marked = Marked(printable(file.path), digest)
    marked.is_notebook = ".ipynb" in file.path.lower().rpartition("/")[2]
    if file.fault or file.content is None:
        marked.doubts.append(file.fault)
        return marked, None
    marked.signed = _signature(file.content)
    try:
        submission = read_notebook(file.content)
    except Exception as error:
        marked.doubts.append(str(error) if isinstance(error, InputError) else failure(error))
        return marked, None
    marked.is_notebook = True
    return marked, submission


def judge_file(
    assignment: Assignment, marked: Marked, submission: Submission | None
) -> list[Worked]:
    """Fill in `marked` from its records, if any, and return the problems that were checked."""
    try:
        return _judge(assignment, submission, marked) if submission else []
    except Exception as error:  # One file never stops the batch.
        marked.parts.clear()
        marked.versions.clear()
        marked.doubts.append(failure(error))
        return []


def mark_file(assignment: Assignment, file: File) -> tuple[Marked, list[Worked]]:
    """Read and judge one file."""
    marked, submission = read_file(file)
    return marked, judge_file(assignment, marked, submission)
