"""Each student's feedback page."""

from collections.abc import Iterator, Mapping
from html import escape
from typing import NamedTuple

from ..homework import ONLY_PART, Template, Verdict, draw, markdown, solution_text
from ._assignment import Assignment, Item
from ._cells import show_number
from ._hand_marks import TOTAL, HandMark
from ._marking import Marked, Worked, verdict_text
from ._scores import Score, maxima


class Section(NamedTuple):
    """The HTML of one student's problem. `said` and `models` go by part.

    What is said of an explanation is only its text, since its heading depends on the hand marks.
    """

    prompt: str
    said: dict[str, str]
    solution: str
    models: dict[str, str]

    def explanation(self, part: str) -> str:
        """Return a written answer with its model answer, or nothing if the part holds none."""
        said, model = self.said.get(part or ONLY_PART, ""), self.models.get(part or ONLY_PART)
        if not said.startswith("<blockquote>"):
            return ""
        return f"{said}<details><summary>Model answer</summary>{model}</details>" if model else said


def section(worked: Worked) -> Section:
    """Return the question, the verdicts and, unless the problem is private, its solution."""
    variant = worked.variant
    said, models, solution = {}, {}, ""
    for name, verdict in worked.verdicts.items():
        if verdict.status == "recorded" and isinstance(verdict.data, str):
            part = variant.parts[name]
            said[name] = f"<blockquote>{escape(verdict.data)}</blockquote>"
            models[name] = markdown(str(Template(part.data or "", part.scope)))
        else:
            said[name] = markdown(verdict_text(name, verdict))
    all_right = all(verdict.status == "correct" for verdict in worked.verdicts.values())
    if not all_right and not variant.definition.private:
        steps = markdown(solution_text(variant))
        solution = f"<details open><summary>Worked solution</summary>{steps}</details>"
    return Section(markdown("\n\n".join(map(str, variant.prompt))), said, solution, models)


def _unanswered(assignment: Assignment, item: Item, file: Marked) -> Section:
    """Return a problem that the notebook holds no answer to, with the student's own numbers."""
    verdicts = {part.name: Verdict(part.status) for part in file.parts[item.label]}
    try:
        variant = draw(item.definition, file.signed, seed=assignment.setting.seed)
        if file.signed and all(verdict.status == "blank" for verdict in verdicts.values()):
            return section(Worked(item, variant, verdicts))
    except Exception:  # An instructor's own problem can raise anything.
        pass
    return Section("", {n: markdown(verdict_text(n, v)) for n, v in verdicts.items()}, "", {})


def _problem(item: Item, file: Marked, shown: Section, score: Score) -> Iterator[str]:
    yield shown.prompt
    for part in file.parts[item.label]:
        said = shown.said.get(part.name, "")
        if part.status == "recorded":
            waits = item.part_label(part.name) in score.waiting
            heading = (
                "Not marked yet: your instructor will read it." if waits else "Marked by hand."
            )
            name = "" if part.name == ONLY_PART else f"<code>{escape(part.name)}</code>: "
            said = f"<p>{name}<strong>✎ {heading}</strong></p>{said}"
        yield f'<div class="verdict {part.status}">{said}</div>'
    yield shown.solution


def _out_of(mark: float | None, most: float) -> str:
    return f"{show_number(mark) or '–'} / {show_number(most)}"


def _by_hand(row: HandMark | None, most: float) -> str:
    if row is None or (row.mark is None and not row.comment):
        return ""
    mark = ""
    if row.mark is not None:
        part = row.problem.partition(":")[2]
        worth = show_number(row.worth(most))
        mark = f" ({worth} for {part})" if part else f" ({worth})"
    return f"<p><b>From your instructor{escape(mark)}.</b> {escape(row.comment)}</p>"


def feedback_body(
    assignment: Assignment,
    score: Score,
    sections: Mapping[str, Section],
    hand: Mapping[str, HandMark],
) -> Iterator[str]:
    """Yield a student's page. It names no other student, and shows nobody else's solutions."""
    student, file = score.student, score.student.file
    most = maxima(assignment, student)
    total = "No mark yet" if score.total is None else _out_of(score.total, assignment.points)
    yield f"<h1>{escape(assignment.title)}</h1>"
    yield f"<p>{escape(student.id)}: <b>{total}</b>{' so far' if score.waiting else ''}</p>"
    yield _by_hand(hand.get(TOTAL), assignment.points)
    if file is None:
        yield "<p>No file was received from you.</p>"
    elif student.held:
        yield "<p>Your notebook is not signed with your own id. Please see your instructor.</p>"
    elif not file.parts:
        reasons = (doubt.partition(" --run")[0] for doubt in file.doubts)
        yield f"<p>Your file could not be marked. {escape(' '.join(reasons))}</p>"
    elif score.status == "review":
        yield "<p>Your instructor may still change this mark.</p>"
    marked = file if file and file.parts and not student.held else None
    blank = [
        item.definition.title
        for item in assignment.items
        if marked
        and score.marks[item.label] is None
        and all(part.status == "blank" for part in marked.parts[item.label])
    ]
    if blank:
        yield f"<p>Not answered: {escape('; '.join(blank))}.</p>"
    for item in assignment.items:
        labels = [label for label in most if label.partition(":")[0] == item.label]
        comments = "".join(_by_hand(hand.get(label), most[label]) for label in labels)
        if marked or comments:
            mark = _out_of(score.marks[item.label], item.points)
            yield f"<h2>{escape(item.definition.title)} <small>{mark}</small></h2>"
        if marked:
            shown = sections.get(item.label) or _unanswered(assignment, item, marked)
            yield from _problem(item, marked, shown, score)
        yield comments
    if file and file.digest:
        digest = f'<span class="name">{file.digest}</span>'
        yield f'<p class="muted"><small>SHA-256 of your file: {digest}</small></p>'
