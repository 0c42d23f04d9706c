"""`rfcourse grade`: from a folder or a zip to marks, feedback pages and reports."""

import sqlite3
import warnings
from collections import Counter
from contextlib import ExitStack, closing
from html import escape
from pathlib import Path

from .._errors import InputError, InputWarning
from ..homework._text import Template
from ._assignment import Assignment, load_assignment
from ._cells import file_name, printable, save, show_number
from ._feedback import feedback_body, problem_html
from ._hand import HAND_FILE, MARKS_FILE, HandMarks
from ._html import markdown, write_page
from ._identity import assign
from ._inbox import File, files_of, list_entries
from ._marking import NO_ANSWERS, Marked, Worked, judge_submission, mark_file
from ._progress import progress
from ._reports import explanations_body, report_body, review_body
from ._roster import Roster, read_roster
from ._scores import STATUSES, Score, score
from ._sheet import GradeSheet


class _Texts:
    """Each file's long texts, kept in a temporary file until it is known whose they are."""

    def __init__(self, stack: ExitStack) -> None:
        self._store = stack.enter_context(closing(sqlite3.connect("")))
        self._store.execute(
            "create table texts (file, kind, label, html, primary key (file, kind, label))"
        )
        self.replies: dict[tuple[str, str], str] = {}

    def _put(self, file: Marked, kind: str, label: str, html: str) -> None:
        row = (file.number, kind, label, html.encode("utf-8", "replace"))
        self._store.execute("insert into texts values (?, ?, ?, ?)", row)

    def add(self, file: Marked, worked: Worked) -> None:
        self._put(file, "problem", worked.item.label, problem_html(worked))
        for name, verdict in worked.verdicts.items():
            label, part = worked.item.part_label(name), worked.variant.parts[name]
            if verdict.mistake:
                self.replies.setdefault((label, verdict.mistake), verdict.reply)
            if verdict.status == "recorded" and isinstance(verdict.data, str):
                model = markdown(str(Template(part.data or "", part.scope)))
                html = f"<blockquote>{escape(verdict.data)}</blockquote>"
                html += f"<details><summary>Model answer</summary>{model}</details>"
                self._put(file, "explanation", label, html)

    def get(self, file: Marked | None, kind: str) -> dict[str, str]:
        query = "select label, html from texts where file = ? and kind = ?"
        rows = self._store.execute(query, (file.number, kind)) if file else ()
        return {label: html.decode("utf-8") for label, html in rows}


def _mark(
    assignment: Assignment, file: File, number: int, texts: _Texts, run: float | None
) -> Marked:
    marked, worked = mark_file(assignment, file)
    marked.number = number
    try:
        if run and file.content and NO_ANSWERS in marked.doubts:
            from ._run import run_notebook

            marked.doubts.clear()
            submission = run_notebook(assignment, file.content, run)
            worked = judge_submission(assignment, submission, marked)
            marked.doubts = [
                "Running it gave no answers." if doubt == NO_ANSWERS else printable(doubt)
                for doubt in marked.doubts
            ]
        for problem in worked:
            texts.add(marked, problem)
    except Exception as error:  # One file never stops the batch.
        marked.doubts.append(printable(f"Not all went well: {type(error).__name__}: {error}"))
    return marked


def _save_marks(assignment: Assignment, scores: list[Score], hand: HandMarks) -> None:
    hand.warn_of_strangers(s.student.id for s in scores)
    hand.drop_empty_rows()
    for s in scores:
        for label in s.waiting:
            hand.row(s.student.id, label).file = s.tag
        for row in hand.of(s.student.id).values():
            row.student, row.file = s.student.id, row.file or s.tag
    header = ["student", "status", "total", *(item.label for item in assignment.items)]
    rows = [
        [s.student.id, s.status, *map(show_number, [s.total, *s.marks.values()])] for s in scores
    ]
    hand.save([header, *rows], [s.tag for s in scores])


def _write_pages(
    assignment: Assignment, scores: list[Score], hand: HandMarks, texts: _Texts, out: Path
) -> None:
    folder = out / "feedback"
    folder.mkdir(exist_ok=True)
    stale = set(folder.glob("*.html"))
    for s in progress(scores, "Writing feedback"):
        path = folder / f"{file_name(s.student.id)}.html"
        stale.discard(path)
        problems = texts.get(s.student.file, "problem")
        write_page(
            path, assignment.title, feedback_body(assignment, s, problems, hand.of(s.student.id))
        )
    for path in stale:
        if b'<meta name="generator" content="rfcourse">' in path.read_bytes()[:500]:
            path.unlink()
    for name, body in {
        "report": report_body(assignment, scores, texts.replies),
        "review": review_body(assignment, scores),
        "explanations": explanations_body(
            assignment, scores, hand, lambda f, label: texts.get(f, "explanation").get(label, "")
        ),
    }.items():
        write_page(out / f"{name}.html", f"{assignment.title}: {name}", body)


def _fill(sheet: GradeSheet, roster: Roster, scores: list[Score], out: Path) -> str:
    totals = {s.student.id: s.total for s in scores if s.total is not None and s.final}
    content, found = sheet.filled(roster, totals)
    path = out / f"{sheet.path.stem}-filled{sheet.path.suffix}"
    save(path, content)
    if absent := sorted(totals.keys() - found):
        message = f"{sheet.path.name} has no row for {printable(', '.join(absent))}."
        warnings.warn(message, InputWarning, stacklevel=2)
    return f"To upload: {path}, with {len(found)} finished marks in {sheet.heading!r}."


def grade(
    source: str,
    submissions: Path,
    out: Path,
    *,
    roster: Path | None = None,
    sheet: Path | None = None,
    column: str | None = None,
    scale: bool = False,
    run: float | None = None,
) -> str:
    """Mark `submissions` into the folder `out`, and return a summary.

    With `run`, notebooks that hold no answers are run, for at most that many seconds a cell.
    """
    if (column or scale) and not sheet:
        raise InputError("--column and --scale need --sheet, the exported sheet to fill.")
    if out.resolve() == submissions.resolve() or out.is_file():
        raise InputError("--out must be a folder of its own, such as marks.")
    assignment = load_assignment(source)
    people = read_roster(roster, sheet)
    to_fill = GradeSheet(sheet, assignment, column, scale) if sheet else None
    HandMarks(out, assignment)  # A fault in them is better found before the marking than after.
    with ExitStack() as stack:
        texts = _Texts(stack)
        entries = list_entries(submissions, stack, [*filter(None, (out, roster, sheet))])
        files: list[Marked] = []
        for entry in progress(entries, "Marking"):
            for file in files_of(entry):
                files.append(_mark(assignment, file, len(files), texts, run))
        hand = HandMarks(out, assignment)
        scores = [score(assignment, s, hand.of(s.id)) for s in assign(files, people)]
        _save_marks(assignment, scores, hand)
        _write_pages(assignment, scores, hand, texts, out)
    counts = Counter(s.status for s in scores)
    lines = [f"{assignment.title}: {len(scores)} student{'s' * (len(scores) != 1)}."]
    lines += [f"{counts[s]:6} {s:11} {STATUSES[s]}" for s in reversed(STATUSES) if counts[s]]
    lines.append(f"Marks: {out / MARKS_FILE}\nClass report: {out / 'report.html'}")
    if counts["ok"] < len(scores):
        lines.append(f"Review list: {out / 'review.html'}")
    if any(s.waiting for s in scores):
        lines.append(f"To mark by hand: read {out / 'explanations.html'}, fill {out / HAND_FILE}")
    if to_fill:
        lines.append(_fill(to_fill, people, scores, out))
    return "\n".join(lines)
