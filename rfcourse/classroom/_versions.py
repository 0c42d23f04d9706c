"""Where the assignment fixes no version of a problem, the class's answers do."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from ._assignment import Assignment, Item
from ._identity import Student
from ._marking import PartMark, written_by
from ._roster import squash


def _in_use(item: Item, students: Sequence[Student], hand_marked: Collection[str]) -> Item:
    files = [student.file for student in students if student.file]
    votes = Counter(file.versions[item.label] for file in files if item.label in file.versions)
    options = [item if d is item.definition else replace(item, definition=d) for d in item.versions]

    def support(option: Item) -> tuple[int, int]:
        version = option.definition.version
        if votes:
            return votes[version], version
        # Nobody answered it, so only the parts that were marked by hand can tell.
        labels = (squash(option.part_label(name)) for name in option.sample.parts if name)
        return sum(label in hand_marked for label in labels if label != squash(item.label)), version

    return max(options, key=support)


def settle_versions(
    assignment: Assignment, students: Sequence[Student], hand_marked: Collection[str]
) -> Assignment:
    """Return the assignment in the versions that most answered, and doubt those who differ.

    What a student left unanswered gets that version's parts. `hand_marked` has squashed labels.
    """
    items = []
    for item in assignment.items:
        if not item.fixed and len(item.versions) > 1:
            item = _in_use(item, students, hand_marked)
            usual = item.definition.version
            for student in students:
                if not (file := student.file) or not file.parts:
                    continue
                if (version := file.versions.get(item.label)) is None:
                    status = file.parts[item.label][0].status
                    shares = item.shares(item.sample).items()
                    file.parts[item.label] = tuple(PartMark(n, status, None, p) for n, p in shares)
                elif version != usual:
                    student.doubts.append(
                        f"{item.label}: It is version {version}, and is judged as that. Most "
                        f"answered version {usual}. {written_by(file.package)}".strip()
                    )
        items.append(item)
    return replace(assignment, items=tuple(items))


def older_versions(written: Assignment, used: Assignment) -> list[str]:
    """Return, as an assignment file would name them, the problems used in an older version."""
    return [
        f'"{item.key}@{item.definition.version}"'
        for newest, item in zip(written.items, used.items, strict=True)
        if item.definition.version != newest.definition.version
    ]
