"""Each student's feedback page."""

from collections.abc import Iterator, Mapping
from html import escape

from ..homework._draft import SOLE
from ..homework._judge import Verdict
from ..homework._wording import solution_text
from ._assignment import Assignment
from ._cells import show_number
from ._hand import TOTAL, HandMark
from ._html import markdown
from ._marking import Worked, verdict_text
from ._scores import Score


def problem_html(worked: Worked) -> str:
    """Return the question, the verdicts and, unless the problem is private, its solution."""
    variant = worked.variant
    pieces = [markdown("\n\n".join(map(str, variant.prompt)))]
    for name, verdict in worked.verdicts.items():
        said = markdown(verdict_text(name, verdict))
        if verdict.status == "recorded" and isinstance(verdict.data, str):
            said += f"<blockquote>{escape(verdict.data)}</blockquote>"
        pieces.append(f'<div class="verdict {verdict.status}">{said}</div>')
    all_right = all(verdict.status == "correct" for verdict in worked.verdicts.values())
    if not all_right and not variant.definition.private:
        solution = markdown(solution_text(variant))
        pieces.append(f"<details open><summary>Worked solution</summary>{solution}</details>")
    return "".join(pieces)


def _out_of(mark: float | None, most: float) -> str:
    return f"{show_number(mark) or '–'} / {show_number(most)}"


def _by_hand(row: HandMark | None) -> str:
    if row is None or (row.mark is None and not row.comment):
        return ""
    part = row.problem.partition(":")[2]
    mark = f" ({show_number(row.mark)}{f' for {part}' * bool(part)})" * (row.mark is not None)
    return f"<p><b>From your instructor{escape(mark)}.</b> {escape(row.comment)}</p>"


def feedback_body(
    assignment: Assignment, score: Score, problems: Mapping[str, str], hand: Mapping[str, HandMark]
) -> Iterator[str]:
    """Yield a student's page. It names no other student, and shows nobody else's solutions."""
    student, file = score.student, score.student.file
    total = "No mark yet" if score.total is None else _out_of(score.total, assignment.points)
    yield f"<h1>{escape(assignment.title)}</h1>"
    yield f"<p>{escape(student.id)}: <b>{total}</b>{' so far' * bool(score.waiting)}</p>"
    yield _by_hand(hand.get(TOTAL))
    if file is None:
        yield "<p>No file was received from you.</p>"
    elif not file.parts:
        reasons = (doubt.partition(" --run")[0] for doubt in file.doubts)
        yield f"<p>Your file could not be marked. {escape(' '.join(reasons))}</p>"
    elif student.held:
        yield "<p>Your notebook is not signed with your own id. Please see your instructor.</p>"
    elif score.status == "review":
        yield "<p>Your instructor may still change this mark.</p>"
    shown = file is not None and bool(file.parts) and not student.held
    for item in assignment.items:
        labels = dict.fromkeys([item.label, *map(item.part_label, item.sample.parts)])
        comments = "".join(_by_hand(hand.get(label)) for label in labels)
        if shown or comments:
            mark = _out_of(score.marks[item.label], item.points)
            yield f"<h2>{escape(item.definition.title)} <small>{mark}</small></h2>"
        if file and shown:
            status = file.parts[item.label][0].status
            said = markdown(verdict_text(SOLE, Verdict(status)))
            yield problems.get(item.label, f'<div class="verdict {status}">{said}</div>')
        yield comments
    if file and file.digest:
        yield f'<p class="muted"><small>SHA-256 of your file: {file.digest}</small></p>'
