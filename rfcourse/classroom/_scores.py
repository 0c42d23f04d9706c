"""A student's marks and status: the checker's verdicts, then whatever was given by hand."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ._assignment import Assignment
from ._cells import show_number
from ._hand_marks import TOTAL, HandMark, file_tag
from ._identity import Student

STATUSES = {
    "unmarked": "Nothing could be marked. The mark is blank.",
    "review": "Something needs your eye. Where the mark is blank, it waits for you.",
    "incomplete": "Something was not answered or could not be read, and earns nothing.",
    "pending": "An explanation awaits your mark. The total is what is earned so far.",
    "missing": "On the roster, but sent nothing. The mark is blank.",
    "by-hand": "You gave or changed a mark.",
    "ok": "Marked without remark.",
}


@dataclass(slots=True)
class Score:
    """One row of marks. `waiting` lists the parts that need a hand mark before it is `final`."""

    student: Student
    status: str = "ok"
    total: float | None = None
    marks: dict[str, float | None] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    waiting: list[str] = field(default_factory=list)
    scaled: bool = False

    @property
    def final(self) -> bool:
        return self.total is not None and not self.waiting

    @property
    def tag(self) -> str:
        return file_tag(self.student.file)


def points_of(assignment: Assignment) -> dict[str, float]:
    """Return the maximum of each column of marks."""
    return {TOTAL: assignment.points} | {item.label: item.points for item in assignment.items}


def maxima(assignment: Assignment, student: Student | None = None) -> dict[str, float]:
    """Return the points of the total, each problem and each part, in the student's versions."""
    most = {TOTAL: assignment.points}
    parts = student.file.parts if student and student.file else {}
    for item in assignment.items:
        shares = {part.name: part.points for part in parts.get(item.label, ())}
        for name, points in (shares or item.shares(item.sample)).items():
            most[item.part_label(name)] = points
        most[item.label] = item.points
    return most


def score(assignment: Assignment, student: Student, hand: Mapping[str, HandMark]) -> Score:
    """Work out a student's row. A mark by hand for a part, a problem or the total always wins."""
    result = Score(student)
    most = maxima(assignment, student)
    typed = {name: row for name, row in hand.items() if row.mark is not None}
    given = {name: row.worth(most[name]) for name, row in typed.items() if name in most}
    parts = student.file.parts if student.file else {}
    remarks: dict[str, list[str]] = {status: [] for status in STATUSES}
    explained = set()
    earned = 0.0
    for item in assignment.items:
        points: list[float] = []
        for part in parts.get(item.label, ()):
            label = item.part_label(part.name)
            awarded = part.points if part.status == "correct" else 0.0
            earned += awarded
            explained |= {label} if part.status == "recorded" else set()
            if label in given or item.label in given:
                points.append(given.get(label, 0))
            elif student.held:
                continue
            elif part.status == "blank":
                remarks["incomplete"].append(f"{label}: Not answered.")
            elif part.status == "recorded":
                remarks["pending"].append(f"{label}: To be marked by hand.")
                result.waiting.append(label)
            elif part.status == "error":
                remarks["review"].append(f"{label}: The checker failed. It needs a mark by hand.")
                result.waiting.append(label)
            else:
                points.append(awarded)
                if part.status == "unread":
                    remarks["incomplete"].append(f"{label}: The answer could not be read.")
        if not parts:
            points = [given[n] for n in map(item.part_label, item.sample.parts) if n in given]
        result.marks[item.label] = given.get(item.label, round(sum(points), 2) if points else None)

    known = [mark for mark in result.marks.values() if mark is not None]
    by_hand = TOTAL in given or all(item.label in given for item in assignment.items)
    if by_hand or (parts and not student.held):
        result.total = given.get(TOTAL, sum(known))
    if by_hand:
        remarks = {status: [] for status in STATUSES}
        result.waiting = []
    elif student.file is None:
        remarks["missing"].append("Nothing was handed in.")
    else:
        remarks["review" if parts or student.held else "unmarked"][:0] = student.doubts
        if student.held and parts:
            remarks["review"].append(f"As signed, it would earn {show_number(earned)}.")
    if given and result.total is None:
        remarks["review"].append("It has no total until you give one, or mark every problem.")
    for name, row in typed.items():
        if name not in given:
            remarks["review"].append(f"{name}: The hand mark is for nothing that was set.")
        elif row.is_scaled(most[name]):
            result.scaled = True
            remarks["by-hand"].append(
                f"{name}: {show_number(row.mark)} of {show_number(row.out_of)}, given by hand, "
                f"counts as {show_number(given[name])} of {show_number(most[name])}."
            )
        elif (whole := name.partition(":")[0]) != name and whole in given:
            remarks["review"].append(f"{name}: The hand mark gives way to that for {whole}.")
        elif name == TOTAL and known and abs(sum(known) - given[name]) > 0.005:
            remarks["by-hand"].append(
                f"{name}: {show_number(row.mark)}, given by hand. The problems add up to "
                f"{show_number(sum(known))}."
            )
        elif name not in explained:
            remarks["by-hand"].append(f"{name}: {show_number(row.mark)}, given by hand.")
        if row.file not in ("", result.tag):
            remarks["review"].append(f"{name}: The hand mark was given for another file.")
    result.status = next((status for status in STATUSES if remarks[status]), "ok")
    result.remarks = [remark for group in remarks.values() for remark in group]
    return result
