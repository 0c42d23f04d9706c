"""The instructor's pages: the class report, the review list and the explanations."""

import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from html import escape
from itertools import groupby
from urllib.parse import quote

from ..homework import ONLY_PART, markdown
from ._assignment import Assignment
from ._cells import file_name, show_number
from ._hand_marks import HAND_FILE, HandMark
from ._html import table
from ._marking import Marked
from ._scores import STATUSES, Score

_OUTCOMES = {
    "correct": "correct",
    "followed": "follows from an earlier part",
    "slip": "a known slip",
    "wrong": "otherwise wrong",
    "unread": "unreadable",
    "blank": "not answered",
    "recorded": "an explanation, marked by you",
    "error": "checker failed",
}
_NAVIGATION = (
    '<nav><a href="report.html">Class report</a><a href="review.html">Review list</a>'
    '<a href="explanations.html">Explanations</a></nav>'
)


def _top(assignment: Assignment, name: str) -> str:
    return f"{_NAVIGATION}<h1>{escape(assignment.title)}: {name}</h1>"


def _link(id: str) -> str:
    return f'<a class="name" href="feedback/{quote(file_name(id))}.html">{escape(id)}</a>'


def _bar(counts: Mapping[str, int], whole: int) -> str:
    shown = [(name, counts[name]) for name in _OUTCOMES if counts.get(name)]
    spans = "".join(
        f'<span class="{name}" style="width:{count / whole:.1%}" '
        f'title="{count} {_OUTCOMES[name]}"></span>'
        for name, count in shown
    )
    spoken = ", ".join(f"{count} {_OUTCOMES[name]}" for name, count in shown)
    return f'<div class="bar" role="img" aria-label="{spoken}">{spans}</div>'


def _histogram(totals: list[float], most: float) -> str:
    counts = Counter(min(9, int(10 * total / most + 1e-9)) for total in totals)
    tallest = max(counts.values())
    columns = "".join(
        f'<div>{counts[k] or ""}<b style="height:{110 * counts[k] / tallest:.0f}px"></b>'
        f"{10 * k}–{10 * k + 10}%</div>"
        for k in range(10)
    )
    return f'<div class="histogram">{columns}</div>'


def report_body(
    assignment: Assignment, scores: list[Score], replies: Mapping[tuple[str, str], str]
) -> Iterator[str]:
    """Yield the class report, which names nobody. `replies` has one for each part and slip."""
    yield _top(assignment, "class report")
    statuses = Counter(score.status for score in scores)
    tally = ", ".join(f"{statuses[name]} {name}" for name in reversed(STATUSES) if statuses[name])
    yield f"<p>{len(scores)} students: {tally}.</p>"
    files = [s.student.file for s in scores if s.student.file and not s.student.held]
    files = [file for file in files if file.parts]
    totals = [score.total for score in scores if score.total is not None]
    if not files or not totals:
        yield "<p>No notebook has a mark yet. The review list says why.</p>"
        return
    names: dict[str, str] = {}
    outcomes: dict[str, Counter[str]] = {}
    slips: Counter[tuple[str, str]] = Counter()
    for item in assignment.items:
        for part in (part for file in files for part in file.parts[item.label]):
            label = item.part_label(part.name)
            if label not in names:
                suffix = "" if part.name == ONLY_PART else f" <small>{escape(part.name)}</small>"
                names[label], outcomes[label] = escape(item.definition.title) + suffix, Counter()
            if part.mistake == "follow-through":
                outcomes[label]["followed"] += 1
            elif part.mistake:
                outcomes[label]["slip"] += 1
                slips[label, part.mistake] += 1
            else:
                outcomes[label][part.status] += 1

    yield "<h2>How each problem went</h2><p>"
    seen = [name for name in _OUTCOMES if any(counts[name] for counts in outcomes.values())]
    yield " ".join(f'<span class="key {name}">{_OUTCOMES[name]}</span>' for name in seen) + "</p>"
    if "followed" in seen:
        earns = "earns its points" if assignment.setting.follow_through else "earns nothing"
        yield f'<p class="muted">A part that follows rightly from a wrong one {earns}.</p>'
    rows = [
        [
            names[label],
            _bar(n, n.total()),
            "" if n["recorded"] else f"{n['correct'] / n.total():.0%}",
        ]
        for label, n in outcomes.items()
    ]
    yield table(["Problem", f"{len(files)} notebooks", "Correct"], rows)

    yield "<h2>The most common slips</h2>"
    common = slips.most_common(15)
    rows = [
        [
            f"<b>{escape(slip.replace('+', ' and '))}</b> in {names[label]}"
            f'<div class="muted">{markdown(replies.get((label, slip), ""))}</div>',
            _bar({"slip": count}, common[0][1]),
            str(count),
        ]
        for (label, slip), count in common
    ]
    headings = ["Slip, and what one student was told", "", "Students"]
    yield table(headings, rows) if rows else "<p>No known slip was seen.</p>"

    mean, median = (show_number(f(totals)) for f in (statistics.fmean, statistics.median))
    yield f"<h2>Totals</h2><p>Mean {mean} and median {median}, out of {assignment.points:g}.</p>"
    yield _histogram(totals, assignment.points)


def _file(file: Marked) -> str:
    digest = file.digest or "not read, so no hash"
    return f'<span class="name">{escape(file.path)}</span><span class="hash">{digest}</span>'


def review_body(assignment: Assignment, scores: list[Score]) -> Iterator[str]:
    """Yield the list of everybody whose status is not "ok", the most pressing first."""
    yield _top(assignment, "review list")
    yield (
        f"<p>To settle a case, type the mark into <code>marks.csv</code> or <code>{HAND_FILE}"
        "</code> and run <code>rfcourse grade</code> again.</p>"
    )
    if all(score.status == "ok" for score in scores):
        yield "<p><b>Nothing needs review.</b></p>"
    for status, meaning in STATUSES.items():
        group = [score for score in scores if score.status == status != "ok"]
        if not group:
            continue
        yield f'<h2>{status} <small>{len(group)}</small></h2><p class="muted">{meaning}</p>'
        if status in ("pending", "missing"):
            yield f"<p>{', '.join(_link(score.student.id) for score in group)}</p>"
            continue
        rows = (
            [
                _link(score.student.id),
                show_number(score.total),
                "<br>".join(map(escape, score.remarks)),
                "".join(
                    _file(file)
                    for file in [score.student.file, *score.student.others]
                    if file and (file is score.student.file or file.is_notebook)
                ),
            ]
            for score in group
        )
        yield table(["Student", "Total", "Reason", "File and its SHA-256"], rows)
    unused = [
        [_link(score.student.id), escape(" ".join(file.doubts)), _file(file)]
        for score in scores
        for file in score.student.others
        if not file.parts
    ]
    if unused:
        yield f"<h2>Other files</h2><details><summary>{len(unused)} were not used</summary>"
        yield table(["Student", "Reason", "File and its SHA-256"], unused) + "</details>"


def explanations_body(
    assignment: Assignment,
    scores: Iterable[Score],
    rows: Iterable[HandMark],
    written: Callable[[Marked, str], str],
) -> Iterator[str]:
    """Yield an entry for each of `rows`. `written` gives a file's explanation, as HTML."""
    yield _top(assignment, "explanations")
    by_id = {score.student.id: score for score in scores}
    items = {item.label: item for item in assignment.items}
    groups = [(label, list(group)) for label, group in groupby(rows, lambda row: row.problem)]
    if not groups:
        yield "<p>There are no explanations to mark.</p>"
        return
    yield (
        f"<p>Type the marks into <code>{HAND_FILE}</code>, which starts with these rows in this "
        "order, and run <code>rfcourse grade</code> again.</p>"
    )
    for label, group in groups:
        item = items[label.partition(":")[0]]
        yield f"<h2>{escape(item.definition.title)} <small>{escape(label)}</small></h2>"
        yield markdown("\n\n".join(map(str, item.sample.prompt)))
        yield '<p class="muted">Each student may have other numbers.</p>'
        for row in group:
            file = score.student.file if (score := by_id.get(row.student)) else None
            name = _link(row.student) if score else escape(row.student)
            mark = f"{show_number(row.mark) or '–'} / {show_number(row.out_of)}"
            answer = (file and written(file, label)) or "<p>No explanation was handed in.</p>"
            yield f"<h3>{name} <small>{mark}</small></h3>{answer}\n"
