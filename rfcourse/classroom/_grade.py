"""`rfcourse grade`: from a folder or a zip to marks, feedback pages and reports."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from functools import cache
from pathlib import Path

from .._errors import InputError
from .._format import counted
from ..homework import STUDENTS, Submission, lint_pins
from ._assignment import Assignment, load_assignment
from ._batches import Batches, batch_name, join
from ._cells import printable, show_number, some, warn
from ._editions import HAND_COLUMNS, Edition, Editions, explanation_labels, hand_rows
from ._edits import Edits
from ._first_format import EARLIER, earlier_students, forget_earlier, take_over
from ._hand_marks import HAND_FILE, MARKS_FILE, NO_FILE, TOTAL, HandMarks, file_tag
from ._handout import gather
from ._identity import Student, assign
from ._inbox import Entry, files_of, list_entries
from ._marking import NO_ANSWERS, WAS_RUN, Marked, failure, has_answer, judge_file, read_file
from ._marks_folder import Folder, open_folder
from ._names import Names
from ._pages import Pages
from ._platform_sheet import PlatformSheet
from ._progress import progress
from ._roster import Roster, read_roster, squash
from ._scores import STATUSES, Score, points_of, score
from ._store import FORMAT, FORMAT_FILE, Store, newer_folder
from ._typed_hand_marks import read_hand_marks
from ._typed_marks import read_marks
from ._typed_sheet import open_sheets
from ._versions import older_versions, settle_versions


def _read(
    assignment: Assignment, entries: list[Entry], run: float | None
) -> Iterator[tuple[Marked, Submission | None]]:
    handed_out = cache(lambda: gather(assignment, STUDENTS, public=True).files)
    for entry in progress(entries, "Reading"):
        for file in files_of(entry):
            marked, submission = read_file(file)
            if run and file.content and submission and not any(map(has_answer, submission.records)):
                from ._run_notebook import run_notebook

                try:
                    submission = run_notebook(file.content, handed_out(), run)
                    submission.remarks = [printable(remark) for remark in submission.remarks]
                except Exception as error:  # One file never stops the batch.
                    marked.doubts.append(failure(error))
            yield marked, submission


class _MarkingRun:
    """One run into a locked folder. `notes` gathers lines for the summary."""

    def __init__(
        self, assignment: Assignment, roster: Roster, folder: Folder, stack: ExitStack
    ) -> None:
        self.assignment, self.roster, self.folder, self.out = assignment, roster, folder, folder.out
        self.store = stack.enter_context(closing(Store(folder.store)))
        self._pages = Pages(self.store, stack.enter_context(closing(Store(""))))
        self.notes: list[str] = []
        self._check_format()
        self.batches = Batches(self.store)
        self.editions = Editions(self.store)
        self.hand = HandMarks(self.store.get("hand"))
        for name in (HAND_FILE, MARKS_FILE):
            folder.watch(name)
        self._hand_sheet, self._marks_sheet = open_sheets(self.out)

    def _check_format(self) -> None:
        about = {"format": FORMAT, "assignment": self.assignment.name}
        found, path = self.store.get("folder"), self.out / FORMAT_FILE
        if found is None and (path.exists() or (self.out / MARKS_FILE).exists()):
            try:
                found = json.loads(path.read_bytes())
                if found["format"] == 1:
                    take_over(self.out, found, self.store, points_of(self.assignment))
                elif found["format"] == FORMAT and (self.out / MARKS_FILE).exists():
                    raise ValueError
            except (FileNotFoundError, ValueError, LookupError, TypeError):
                raise InputError(
                    f"{self.out / MARKS_FILE} may hold changes made by hand, which cannot be told "
                    "without the folder's hidden files. Restore those, or mark into a new --out "
                    f"that holds a copy of {HAND_FILE}."
                ) from None
        if found and found["format"] not in (1, FORMAT):
            raise newer_folder(self.out)
        if found and (name := found.get("assignment")) != self.assignment.name:
            raise InputError(f"{self.out} holds the marks of {name!r}. Choose another --out.")
        self.store.put("folder", 0, about)
        self.folder.write(FORMAT_FILE, [json.dumps(about).encode("ascii")])

    def _shown(self, name: str) -> str:
        """Return a batch's path as it would be typed here."""
        return printable(batch_name(self.out.resolve() / name, Path()))

    def forget(self, source: Path) -> None:
        if self.batches.forget(batch_name(source, self.out)):
            return
        if str(source) != EARLIER or not forget_earlier(self.store):
            held = some(dict.fromkeys(self._shown(batch.name) for batch in self.batches.all))
            raise InputError(f"{self.out} holds no batch from {source}. It has: {held or 'none'}.")

    def judge(self) -> list[Student]:
        """Judge every file of every batch afresh, and return whose they are."""
        batches: list[list[Marked]] = [[] for _ in self.batches.all]
        for place, stored in progress(self.batches.files(), "Marking"):
            file, submission = self.batches.load(stored)
            self._pages.add(file, judge_file(self.assignment, file, submission))
            if NO_ANSWERS in file.doubts and any(d.startswith(WAS_RUN) for d in file.doubts):
                file.doubts[file.doubts.index(NO_ANSWERS)] = "Running it gave no answers."
            batches[place].append(file)
        students = join(assign(files, self.roster) for files in batches)
        earlier = list(earlier_students(self.store, self.assignment, self.roster, students))
        self._note_batches(len(earlier))
        return join([*([student] for student in earlier), students]) if earlier else students

    def _note_batches(self, earlier: int) -> None:
        *others, _ = self.batches.all
        names = dict.fromkeys(self._shown(batch.name) for batch in others)
        if names:
            self.notes.append(f"Also marked, from earlier runs: {some(names)}. --forget drops one.")
        if earlier:
            self.notes.append(
                f"Kept as rfcourse 0.1.0 judged them: {earlier}. Grade their folder again to "
                f"judge them afresh, or drop them with --forget {EARLIER}."
            )

    def settle_versions(self, students: list[Student]) -> None:
        sheet = self._hand_sheet
        typed = [sheet.cell(row, "problem") for row in sheet.rows] if sheet else []
        labels = {squash(label) for label in [*typed, *(row.problem for row in self.hand.rows())]}
        used = settle_versions(self.assignment, students, labels)
        if older := older_versions(self.assignment, used):
            self.notes.append(
                "The class answered an older version, and is marked on it. To fix that version, "
                f"write in the assignment file: {', '.join(older)}."
            )
        self.assignment = used

    def score(self, students: list[Student]) -> list[Score]:
        """Take in what was typed since the last run, and work out the marks."""
        last = self.editions.latest
        names = Names(students, self.roster, last)
        edits = Edits(self.assignment, self.hand, self.editions, names)
        if self._hand_sheet:
            read_hand_marks(self._hand_sheet, edits)
        elif any(self.hand.rows()):
            warn(
                f"{HAND_FILE} had gone, and is written again. To take a mark back, delete its row."
            )
        if self._marks_sheet:
            read_marks(self._marks_sheet, edits)
        self.hand.follow(names.present_id)
        for row in self.hand.rows():
            if row.mark is not None and not (student := names.student(row.student)):
                warn(f"{HAND_FILE} has a mark for {row.student!r}, who has no row in {MARKS_FILE}.")
            elif row.mark is not None and not row.file and student:
                self.hand.set_file(row.student, row.problem, file_tag(student.file))
        edits.warn_of_overruled()
        if edits.taken_back:
            self.notes.append(f"Hand marks taken back: {some(edits.taken_back)}.")
        scores = [score(self.assignment, s, self.hand.of(s.id)) for s in students]
        self._note_other_files(last, names, {s.student.id: s for s in scores})
        if scaled := [s.student.id for s in scores if s.scaled]:
            self.notes.append(f"Hand marks were scaled to the present points for: {some(scaled)}.")
        return scores

    def _note_other_files(self, last: Edition, names: Names, scores: dict[str, Score]) -> None:
        """Name the students whose notebook is not the one that counted at the last run."""
        gone, replaced = [], []
        for row in (row for row in last.marks if row.file != NO_FILE):
            student = names.student(row.student)
            if not (student and student.file):
                gone.append(row.student)
            elif (now := scores[student.id]).tag != row.file:
                totals = row.cells[TOTAL] or "blank", show_number(now.total) or "blank"
                replaced.append(f"{student.id} ({' to '.join(totals)})")
        if gone:
            self.notes.append(f"Their files have gone since the last run: {some(gone)}.")
        if replaced:
            self.notes.append(f"Another file counts than at the last run, for: {some(replaced)}.")

    def write(self, scores: list[Score]) -> None:
        explained = explanation_labels(self.assignment, scores)
        history = self.hand.stored()
        edition = self.editions.publish(
            points_of(self.assignment),
            scores,
            hand_rows(self.assignment, scores, self.hand, explained),
            typed=history != (self.store.get("hand") or []),
        )
        self.store.put("hand", 0, history)
        sheet = self._hand_sheet
        style = (sheet.delimiter, [*sheet.other_columns(HAND_COLUMNS)]) if sheet else (",", [])
        self.folder.write(HAND_FILE, [edition.hand_csv(*style)])
        self.folder.write(MARKS_FILE, [edition.marks_csv()])
        explanations = [row for row in edition.hand if row.problem in explained]
        self._pages.write(self.folder, self.assignment, scores, self.hand, explanations)

    def fill(self, sheet: PlatformSheet | None, scores: list[Score]) -> None:
        """Fill the platform's sheet, and warn of filled copies whose marks are out of date."""
        totals = {s.student.id: s.total for s in scores if s.total is not None and s.final}
        filled = self.store.get("filled") or {}
        if sheet:
            content, found = sheet.filled(self.roster, totals)
            name = f"{sheet.path.stem}-filled{sheet.path.suffix}"
            self.folder.write(name, [content])
            filled[name] = totals
            if absent := sorted(totals.keys() - found):
                warn(f"{sheet.path.name} has no row for {printable(', '.join(absent))}.")
            self.notes.append(
                f"To upload: {self.out / name}, with {len(found)} finished marks in "
                f"{sheet.heading!r}."
            )
        for name in filled:
            if filled[name] != totals and (self.out / name).exists():
                warn(f"{self.out / name} is out of date. Give its --sheet to fill it again.")
        self.store.put("filled", 0, filled)


def _summary(assignment: Assignment, scores: list[Score], out: Path) -> list[str]:
    counts = Counter(s.status for s in scores)
    lines = [f"{assignment.title}: {counted(len(scores), 'student')}."]
    lines += [f"{counts[s]:6} {s:11} {STATUSES[s]}" for s in reversed(STATUSES) if counts[s]]
    lines.append(f"Marks: {out / MARKS_FILE}\nClass report: {out / 'report.html'}")
    if counts["ok"] < len(scores):
        lines.append(f"Review list: {out / 'review.html'}")
    if any(s.waiting for s in scores):
        lines.append(f"To mark by hand: read {out / 'explanations.html'}, fill {out / HAND_FILE}")
    return lines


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
    forget: Sequence[Path] = (),
) -> str:
    """Add `submissions` to the marks in the folder `out`, and return a summary.

    With `run`, notebooks that hold no answers are run, for at most that many seconds a cell.
    The batches in `forget` are dropped first.
    """
    if (column or scale) and not sheet:
        raise InputError("--column and --scale need --sheet, the exported sheet to fill.")
    if out.resolve() == submissions.resolve() or out.is_file():
        raise InputError("--out must be a folder of its own, such as marks.")
    assignment = load_assignment(source)
    people = read_roster(roster, sheet)
    to_fill = PlatformSheet(sheet, assignment, column, scale) if sheet else None
    with ExitStack() as stack:
        entries = list_entries(submissions, stack, [*filter(None, (out, roster, sheet))])
        this = _MarkingRun(assignment, people, stack.enter_context(open_folder(out)), stack)
        for batch in forget:
            this.forget(batch)
        this.batches.add(batch_name(submissions, out), _read(assignment, entries, run))
        students = this.judge()
        this.settle_versions(students)
        scores = this.score(students)
        this.write(scores)
        this.fill(to_fill, scores)
        this.store.save()
    for own in assignment.own:
        for fault in lint_pins(own, assignment.taken_from(own)):
            this.notes.append(f"These marks may be wrong: {fault}")
    return "\n".join([*_summary(assignment, scores, out), *this.notes])
