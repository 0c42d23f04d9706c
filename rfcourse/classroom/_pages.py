"""The pages of a marks folder."""

from pathlib import Path

from ._assignment import Assignment
from ._cells import file_name
from ._feedback import Section, feedback_body, section
from ._first_format import earlier_sections
from ._hand_marks import HandMark, HandMarks
from ._html import page_bytes
from ._marking import Marked, Worked, failure
from ._marks_folder import Folder
from ._progress import progress
from ._reports import explanations_body, report_body, review_body
from ._scores import Score
from ._store import Store


def _is_ours(path: Path) -> bool:
    return path.is_file() and b'name="generator" content="rfcourse">' in path.read_bytes()[:500]


class Pages:
    """Each file's long texts wait on disk, in `texts`, until it is known whose they are."""

    def __init__(self, store: Store, texts: Store) -> None:
        self._store, self._texts = store, texts
        self._replies: dict[tuple[str, str], str] = {}

    def add(self, file: Marked, problems: list[Worked]) -> None:
        """Keep what is to be said of a file's problems."""
        sections = {}
        for worked in problems:
            try:
                sections[worked.item.label] = section(worked)
            except Exception as error:  # One file never stops the batch.
                file.doubts.append(failure(error))
            for name, verdict in worked.verdicts.items():
                if verdict.mistake:
                    slip = worked.item.part_label(name), verdict.mistake
                    self._replies.setdefault(slip, verdict.reply)
        self._texts.put("sections", file.number, sections)

    def _sections(self, file: Marked | None) -> dict[str, Section]:
        if file is None:
            return {}
        if (stored := self._texts.get("sections", file.number)) is None:
            return earlier_sections(self._store, file)
        return {label: Section(*pieces) for label, pieces in stored.items()}

    def _explanation(self, file: Marked, label: str) -> str:
        problem, _, part = label.partition(":")
        found = self._sections(file).get(problem)
        return found.explanation(part) if found else ""

    def write(
        self,
        folder: Folder,
        assignment: Assignment,
        scores: list[Score],
        hand: HandMarks,
        explanations: list[HandMark],
    ) -> None:
        """Write every page, and remove the feedback of anybody who has no row."""
        stale = {f"feedback/{path.name}" for path in folder.out.glob("feedback/*.html")}
        for s in progress(scores, "Writing feedback"):
            stale.discard(name := f"feedback/{file_name(s.student.id)}.html")
            body = feedback_body(
                assignment, s, self._sections(s.student.file), hand.of(s.student.id)
            )
            folder.write(name, page_bytes(assignment.title, body))
        for name in sorted(stale):
            if _is_ours(folder.out / name):
                folder.remove(name)
        for name, body in {
            "report": report_body(assignment, scores, self._replies),
            "review": review_body(assignment, scores),
            "explanations": explanations_body(assignment, scores, explanations, self._explanation),
        }.items():
            folder.write(f"{name}.html", page_bytes(f"{assignment.title}: {name}", body))
