"""Open a marks folder of format 1, which kept no answers.

Its feedback pages hold the verdict on every part, so a student's row is rebuilt from those. It
stands until their notebook is marked again, and follows changes of points, roster and hand marks.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from html import unescape
from pathlib import Path
from typing import Any

from .._errors import InputError
from ..homework import ONLY_PART
from ._assignment import Assignment, Item
from ._cells import file_name, read_number, some
from ._editions import Edition, Editions, MarksRow
from ._feedback import Section
from ._hand_marks import NO_FILE, TOTAL, file_tag
from ._identity import Student
from ._marking import Marked, PartMark
from ._roster import Roster, match_key
from ._store import Store

EARLIER = "earlier"
_VERDICT = re.compile(r'<div class="verdict (\w+)">(.*?)</div>', re.DOTALL)
_REVIEWED = re.compile(
    r'<tr><td><a class="name"[^>]*>([^<]*)</a></td><td>[\d.]*</td><td>(.*?)</td>'
    r'<td><span class="name">([^<]*)<'
)
# The remarks that scoring makes anew.
_SCORED = re.compile(
    r"\S+: (Not answered|To be marked by hand|The answer could not be read|[\d.]+, given by hand"
    r"|The checker failed\. It needs a mark by hand|The hand mark was given for another file)\."
)


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""


def _problem(html: str) -> dict[str, Any]:
    statuses, said = {}, {}
    for status, text in _VERDICT.findall(html):
        named = re.match(r"<p><code>([^<]+)</code>:", text)
        name = unescape(named[1]) if named else ONLY_PART
        explanation = text[text.find("<blockquote>") :] if "<blockquote>" in text else ""
        statuses[name] = "error" if status == "recorded" and not explanation else status
        said[name] = explanation or text
    solution = re.search(r"<details open>.*</details>", html, re.DOTALL)
    prompt = html.partition("</h2>")[2].partition('<div class="verdict')[0]
    return {"statuses": statuses, "section": [prompt, said, solution[0] if solution else "", {}]}


def _from_page(page: str, row: MarksRow, points: dict[str, float]) -> dict[str, Any] | None:
    """Read a student's feedback page, if it is of their file. Note the `points` that it shows."""
    digest = re.search(r"SHA-256 of your file: (\w{64})<", page)
    if not page or (f"sha-{digest[1][:12]}" if digest else NO_FILE) != row.file:
        return None
    top, *sections = page.partition("<body>")[2].split("<h2>")
    labels = [label for label in row.cells if label != TOTAL]
    problems = {}
    if _VERDICT.search(page):
        if len(sections) != len(labels):
            return None
        for label, html in zip(labels, sections, strict=True):
            problems[label] = _problem(html)
            if stated := re.search(r" / ([\d.]+)</small></h2>", html):
                points[label] = float(stated[1])
    if stated := re.search(r": <b>[\d.]+ / ([\d.]+)</b>", top):
        points[TOTAL] = float(stated[1])
    return {
        "digest": digest[1] if digest else "",
        "held": "<p>Your notebook is not signed with your own id." in top,
        "problems": problems,
    }


def take_over(out: Path, state: Any, store: Store, today: dict[str, float]) -> None:
    """Put into `store` the rows that were last written, and what the pages say of each."""
    header, *table = state["rows"]
    reviewed = {
        unescape(id): ([unescape(r) for r in remarks.split("<br>")], unescape(path))
        for id, remarks, path in reversed(_REVIEWED.findall(_text(out / "review.html")))
    }
    points = {label: today[label] for label in header[2:-1] if label in today}
    rows = []
    for number, (student, status, *cells, tag) in enumerate(table):
        row = MarksRow(student, status, dict(zip(header[2:-1], cells, strict=True)), tag or NO_FILE)
        rows.append(row)
        if tag or status == "unmarked":
            page = _text(out / "feedback" / f"{file_name(student)}.html")
            remarks, path = reviewed.get(student, ([], "an earlier batch"))
            doubts = [remark for remark in remarks if not _SCORED.fullmatch(remark)]
            if status in ("review", "unmarked") and not remarks:
                doubts = [f"Its status was {status} when it was last marked."]
            data = {"student": student, "tag": row.file, "path": path, "doubts": doubts}
            store.put(EARLIER, -1 - number, data | {"page": _from_page(page, row, points)})
    for label in header[2:-1]:
        best = max((read_number(row.cells[label]) or 0 for row in rows), default=0)
        points.setdefault(label, best or 1)
    Editions(store).add(Edition(0, points, rows))


def _parts(item: Item, problem: Any, file: Marked) -> tuple[PartMark, ...]:
    """Share today's points among the parts that were judged, in the version that has them."""
    statuses = problem["statuses"] if problem else {ONLY_PART: "blank"}
    status = next(iter(statuses.values()), "blank")
    if problem and problem["section"][0]:
        # The course's own problems were all in their first version then.
        is_own = item.definition.set.endswith(".py")
        likely = sorted(item.versions, key=lambda d: d.version, reverse=is_own)
        for definition in [item.definition, *likely] if item.fixed and is_own else likely:
            option = item if definition is item.definition else replace(item, definition=definition)
            if option.sample.parts.keys() == statuses.keys():
                file.versions[item.label] = definition.version
                shares = option.shares(option.sample).items()
                return tuple(PartMark(name, statuses[name], None, p) for name, p in shares)
        status = "error"
    return tuple(PartMark(n, status, None, p) for n, p in item.shares(item.sample).items())


def earlier_sections(store: Store, file: Marked) -> dict[str, Section]:
    """Return the problems of a rebuilt row as its page showed them."""
    problems = store.get(EARLIER, file.number)["page"]["problems"]
    return {n: Section(*p["section"]) for n, p in problems.items() if n in file.versions}


def forget_earlier(store: Store) -> bool:
    """Drop the rebuilt rows, and say whether there were any."""
    numbers = store.numbers(EARLIER)
    for number in numbers:
        store.delete(EARLIER, number)
    return bool(numbers)


def earlier_students(
    store: Store, assignment: Assignment, roster: Roster, present: Iterable[Student]
) -> Iterator[Student]:
    """Yield the rebuilt rows, and drop for good those whose students' files are `present` again.

    If most files are, this is their own folder, and any file of a student replaces their row.
    """
    sent = {match_key(s.id): {file_tag(f) for f in (s.file, *s.others)} for s in present if s.file}
    tags = set().union(*sent.values()) - {NO_FILE}
    numbers = store.numbers(EARLIER)
    is_own_folder = 2 * sum(store.get(EARLIER, n)["tag"] in tags for n in numbers) >= len(numbers)
    lost = []
    for number in numbers:
        data = store.get(EARLIER, number)
        id = person.id if (person := roster.find(data["student"])) else data["student"]
        page = data["page"]
        own = sent.get(match_key(id), set())
        if data["tag"] in own or (is_own_folder and (own or data["tag"] in tags)):
            store.delete(EARLIER, number)
        elif page is None:
            lost.append(id)
        else:
            file = Marked(data["path"], page["digest"], doubts=data["doubts"], number=number)
            file.is_notebook = bool(page["problems"]) or page["held"]
            for item in assignment.items if page["problems"] else ():
                file.parts[item.label] = _parts(item, page["problems"].get(item.label), file)
                version = file.versions.get(item.label, item.definition.version)
                if item.fixed and version != item.definition.version:
                    file.doubts.append(
                        f"{item.label}: It is version {version}, and was judged as that."
                    )
            yield Student(id, file, doubts=list(file.doubts), held=page["held"])
    if lost:
        raise InputError(
            f"the marks of {some(sorted(lost))} would be lost, since their notebooks are not here "
            "and their feedback pages have gone. Grade their folder first, or add --forget "
            f"{EARLIER}."
        )
