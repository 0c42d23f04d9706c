"""The two sheets that people type into. Each row is stamped, and kept just as it was written.

So a saved sheet is compared with the edition that it was opened from, however old that is.
"""

import hashlib
import json
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from ..homework.authoring import Explain
from ._assignment import Assignment
from ._cells import csv_bytes, csv_text, show_number, text_cell
from ._hand_marks import TOTAL, HandMark, HandMarks
from ._scores import Score, maxima
from ._store import Store

HAND_FORMAT = 1
STAMP = "rfcourse_stamp"
HAND_COLUMNS = ("student", "problem", "mark", "out_of", "comment", "file")
_STAMP = re.compile(r"(r(\d{1,9})-[0-9a-f]{6})(?:-(\d{1,9}))?")


@dataclass
class MarksRow:
    """One row of marks.csv. `cells` goes by heading, and `file` and `path` name the notebook."""

    student: str
    status: str
    cells: dict[str, str]
    file: str
    path: str = ""


@dataclass
class Edition:
    """What one run wrote. `points` has the maximum of the total and of each problem."""

    number: int
    points: dict[str, float]
    marks: list[MarksRow]
    hand: list[HandMark] = field(default_factory=list)
    stamp: str = ""

    def marks_csv(self) -> bytes:
        rows = [
            [row.student, row.status, *row.cells.values(), f"{self.stamp}-{k}"]
            for k, row in enumerate(self.marks)
        ]
        header = ["student", "status", *self.points, STAMP]
        return csv_bytes(csv_text([*map(text_cell, row)] for row in [header, *rows]))

    def hand_csv(self, delimiter: str, own: Sequence[str]) -> bytes:
        """Return hand-marks.csv, with at least the user's `own` columns."""
        point = "," if delimiter == ";" else "."
        own = list(dict.fromkeys([*own, *(name for row in self.hand for name in row.own)]))
        rows = [
            [
                text_cell(row.student),
                text_cell(row.problem),
                *(
                    "" if number is None else f"{number:.12g}".replace(".", point)
                    for number in (row.mark, row.out_of)
                ),
                text_cell(row.comment),
                row.file,
                f"{self.stamp}-{k}",
                *(row.own.get(name, "") for name in own),
            ]
            for k, row in enumerate(self.hand)
        ]
        title = [f"rfcourse hand marks (format {HAND_FORMAT})", *[""] * 5, self.stamp]
        return csv_bytes(csv_text([title, [*HAND_COLUMNS, STAMP, *own], *rows], delimiter))


def _edition(data: dict[str, Any]) -> Edition:
    marks, hand = [MarksRow(**r) for r in data["marks"]], [HandMark(**r) for r in data["hand"]]
    return Edition(data["number"], data["points"], marks, hand, data["stamp"])


class Editions:
    """All that a folder has written. Edition 0 is from before stamps, and may be absent."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._loaded: dict[int, Edition | None] = {}
        numbers = store.numbers("edition")
        self.latest = _edition(store.get("edition", numbers[-1])) if numbers else Edition(0, {}, [])

    def __iter__(self) -> Iterator[Edition]:
        return map(_edition, self._store.values("edition"))

    def find(self, stamp: str) -> tuple[Edition, int | None] | None:
        """Return the edition that wrote a stamp, and the place of its row, if any."""
        if not (found := _STAMP.fullmatch(stamp.lower())):
            return None
        if (number := int(found[2])) not in self._loaded:
            data = self._store.get("edition", number)
            self._loaded[number] = data and _edition(data)
        edition = self._loaded[number]
        if edition is None or edition.stamp != found[1]:
            return None
        return edition, int(found[3]) if found[3] else None

    def add(self, edition: Edition) -> None:
        self._store.put("edition", edition.number, asdict(edition))
        self.latest = edition

    def publish(
        self, points: dict[str, float], scores: list[Score], hand: list[HandMark], *, typed: bool
    ) -> Edition:
        """Return the edition with these rows: the last one again, if nothing has changed."""
        marks = [
            MarksRow(
                s.student.id,
                s.status,
                {name: show_number(mark) for name, mark in ({TOTAL: s.total} | s.marks).items()},
                s.tag,
                s.student.file.path if s.student.file else "",
            )
            for s in scores
        ]
        last = self.latest
        same = ([*last.points.items()], last.marks, last.hand) == ([*points.items()], marks, hand)
        if typed or not same or not last.stamp:
            edition = Edition(last.number + 1, points, marks, hand)
            digest = hashlib.sha256(json.dumps([last.stamp, asdict(edition)]).encode("ascii"))
            edition.stamp = f"r{edition.number}-{digest.hexdigest()[:6]}"
            self.add(edition)
        return self.latest


def explanation_labels(assignment: Assignment, scores: list[Score]) -> set[str]:
    """Return the parts that ask for an explanation, in any version that was answered."""
    labels = set()
    for item in assignment.items:
        names = {n for n, part in item.sample.parts.items() if isinstance(part.kind, Explain)}
        for file in filter(None, (s.student.file for s in scores)):
            names |= {p.name for p in file.parts.get(item.label, ()) if p.status == "recorded"}
        labels |= set(map(item.part_label, names))
    return labels


def hand_rows(
    assignment: Assignment, scores: list[Score], hand: HandMarks, first: Collection[str]
) -> list[HandMark]:
    """Return the rows of hand-marks.csv: what was typed, and an empty one for all that waits."""
    rows = {(row.student, row.problem): row for row in hand.rows()}
    for s in scores:
        most = maxima(assignment, s.student)
        for label in [*s.waiting, *hand.of(s.student.id)]:
            row = rows.setdefault((s.student.id, label), HandMark(s.student.id, label))
            if row.mark is None:
                row.out_of, row.file = round(most[label], 2) if label in most else None, s.tag
    order = {label: k for k, label in enumerate(maxima(assignment))}
    return sorted(
        rows.values(),
        key=lambda r: (
            r.problem not in first,
            order.get(r.problem, len(order)),
            r.problem,
            r.student,
        ),
    )
