"""Telling a student what a saved notebook would be marked on."""

import os
from collections.abc import Sequence
from pathlib import Path

from .._catalog import problem_files
from .._errors import InputError
from ._draft import ONLY_PART
from ._judge import Verdict
from ._library import ProblemSet
from ._records import Latest, latest, read_saved, rejudge
from ._text import plain

_WORDS = {
    "blank": "MISSING: not answered",
    "unread": "UNREADABLE",
    "wrong": "answered, not right yet",
    "error": "answered, but the checker failed (this does not count against you)",
}
_NOT_JUDGED = (
    "An instructor's own problem is not judged here, since that would run a file that the "
    "notebook names. The notebook's own checks judge it, unless it is private."
)


def _as_stored(item: Latest) -> dict[str, Verdict]:
    """Describe answers to an instructor's own problem, whose file a record may not make us run."""
    return {
        name: Verdict("unread" if "unread" in entry else "recorded", echo=str(entry.get("typed")))
        for name, entry in item.answers.items()
    } or {ONLY_PART: Verdict("blank")}


def _can_judge(item: Latest, own: Sequence[ProblemSet]) -> bool:
    return item.record.set in (*problem_files(), *(found.name for found in own))


def _describe(key: str, item: Latest, own: Sequence[ProblemSet]) -> tuple[list[str], bool]:
    remarks = list(item.conflicts)
    sound = True
    words = _WORDS
    if _can_judge(item, own):
        try:
            _, verdicts, sound = rejudge(item, own=own)
        except InputError as reason:
            return [f"  {key}: CANNOT BE MARKED. {reason}"], False
        if not sound:
            remarks.append("Its numbers are not yours. Run the notebook again and save.")
    else:
        verdicts, words = _as_stored(item), _WORDS | {"recorded": "answered, not judged here"}
    lines = []
    for name, verdict in verdicts.items():
        status = verdict.status
        if item.record.setting.feedback == "receipt" and status in ("correct", "wrong"):
            status = "recorded"
        label = key if name == ONLY_PART else f"{key}, {name:.60}"
        echo = f" ({plain(verdict.echo[:2000]):.200})" if verdict.echo else ""
        lines.append(f"  {label}: {words.get(status, status)}{echo}")
        sound &= status not in ("blank", "unread")
    return lines + [f"    Note: {remark}" for remark in remarks], sound


def report(path: str | os.PathLike[str], own: Sequence[ProblemSet] = ()) -> tuple[str, bool]:
    """Return a list of what would be marked in the notebook at `path`, and whether it is ready.

    It is ready when it is signed with one real id and every problem has a readable answer,
    right or not. Of instructors' problems, only those in the loaded files `own` are judged.
    """
    path = Path(path)
    try:
        submission = read_saved(path)
    except OSError as error:
        return f"{path} cannot be opened: {error.strerror}.", False
    except InputError as reason:
        return f"{path.name}: {reason}", False
    chosen = latest(submission.records)
    warnings = list(submission.remarks)
    if not chosen:
        advice = "No answers are saved in it. Run every cell, save the notebook, and try again."
        return "\n".join([f"{path.name}: {advice}", *warnings]), False
    students = sorted({item.record.student for item in chosen.values()})
    if "practice" in students:
        warnings.append('It is signed "practice". Set STUDENT to your id, run all, and save.')
    elif len(students) > 1:
        warnings.append("It is signed with several ids. Restart, run all, and save.")
    listed = [key for item in chosen.values() for key in item.record.setting.problems]
    lines, ready = [f"{path.name}, signed {', '.join(students)}:"], not warnings
    for key in dict.fromkeys([*listed, *chosen]):
        if key in chosen:
            described, sound = _describe(key, chosen[key], own)
        else:
            described, sound = [f"  {key}: MISSING: no check of it is saved"], False
        lines += described
        ready &= sound
    if not all(_can_judge(item, own) for item in chosen.values()):
        lines.append(_NOT_JUDGED)
    lines += [*warnings, "Ready to hand in." if ready else "Not ready to hand in."]
    return "\n".join("".join(c if c.isprintable() else " " for c in s) for s in lines), ready
