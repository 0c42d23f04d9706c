"""Decide whose each file is, from the id in it, its path in the download, and the roster."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from ._marking import PRACTICE, Marked
from ._roster import Roster, match_key

_BLACKBOARD = re.compile(r"(.+?)_[^\W\d_]+_(\d{4}(?:-\d\d){5})(?:_.*|\.txt)")
_MOODLE = re.compile(r"(.*?)_(\d+)_assignsubmission_.*")
_CANVAS = re.compile(r"(.*?)_(?:LATE_)?(\d+)_(?:\d+_.+|(?:text|link)\.html)")
_ANONYMOUS = re.compile(r"(?:LATE_)?(anon_[^_]+)_\d+_.+")
_WORD = re.compile(r"[^\W_]+")


@dataclass(frozen=True)
class Origin:
    """What a path says of its sender: a `label`, a platform's `number`, and words to look up."""

    label: str = ""
    number: str = ""
    words: tuple[str, ...] = ()
    attempt: str = ""


@dataclass(slots=True)
class Student:
    """One row of the marks: the file that counts, if any, and the `others` that came with it."""

    id: str
    file: Marked | None = None
    others: list[Marked] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    held: bool = False


def _phrases(name: str) -> list[str]:
    """Return each run of words in a name that could be an id, the longest first."""
    spans = [word.span() for word in _WORD.finditer(name)][:30]
    runs = {name[start:end] for k, (start, _) in enumerate(spans) for _, end in spans[k : k + 8]}
    usable = (run for run in runs if len(run) > 2 or run in (name, PurePosixPath(name).stem))
    return sorted(usable, key=lambda run: (-len(run), run))


def origin(path: str) -> Origin:
    """Read a path of Blackboard, Moodle or Canvas, or else of a plain folder."""
    names = path.split("/")
    for name in names:
        if found := _MOODLE.fullmatch(name):
            return Origin(f"{found[1]} {found[2]}", f"moodle {found[2]}", (found[1],))
        if found := _BLACKBOARD.fullmatch(name):
            # The title and the user name can both hold underscores.
            pieces = found[1].split("_")
            endings = tuple("_".join(pieces[k:]) for k in range(len(pieces)))
            return Origin(endings[min(1, len(endings) - 1)], "", endings, found[2])
        if found := _ANONYMOUS.fullmatch(name):
            return Origin(found[1])
        if (found := _CANVAS.fullmatch(name)) and not re.search(r"_20\d\d_\d\d?_\d\d?\b", name):
            return Origin(f"{found[1]} {found[2]}", f"canvas {match_key(found[2])}", (found[1],))
    return Origin(words=tuple(phrase for name in names for phrase in _phrases(name)))


def _shape(id: str) -> str:
    """Return the pattern of an id such as s1024, or nothing for one with under three digits."""
    shape, digits = re.subn(r"\d", "0", id.casefold())
    return shape if digits >= 3 else ""


class _Resolver:
    """Finds senders. Without a roster, the ids that sign the batch stand in for one."""

    def __init__(self, files: list[Marked], roster: Roster) -> None:
        self._roster = roster
        signed = {file.signed for file in files} - {"", PRACTICE}
        self._signed = {match_key(id): id for id in sorted(signed)}
        self._shapes = {_shape(id) for id in signed} - {""}

    def known(self, word: str) -> str:
        if self._roster.people:
            return person.id if (person := self._roster.find(word)) else ""
        return self._signed.get(match_key(word), "")

    def signer(self, file: Marked) -> str:
        return "" if file.signed in ("", PRACTICE) else self.known(file.signed) or file.signed

    def named(self, file: Marked) -> str:
        """Return the student whom the file's path names, if it names one."""
        source = origin(file.path)
        if source.number and (person := self._roster.find(source.number)):
            return person.id
        found = [id for word in source.words if (id := self.known(word))]
        if not found and not self._roster.people:
            words = (word.casefold() for word in source.words)
            # A year has the pattern of a four-digit id.
            found = [
                w for w in words if _shape(w) in self._shapes and not re.fullmatch(r"20\d\d", w)
            ]
        if not source.label and self.signer(file) in found and "/" not in file.path:
            return self.signer(file)
        return found[0] if found else ""


def _bundle(path: str, top: int) -> str:
    """Return what files that came together share: a platform's label, or a folder or zip."""
    names = path.split("/")[top:]
    return origin(path).label or (names[0] if len(names) > 1 else "")


def _owners(files: list[Marked], resolver: _Resolver) -> list[str]:
    folders = [file.path.split("/")[:-1] for file in files]
    top = 0
    while all(len(f) > top and f[top] == folders[0][top] for f in folders):
        top += 1
    bundles = [_bundle(file.path, top) for file in files]
    named = [resolver.named(file) for file in files]
    signers = [resolver.signer(file) for file in files]
    inside: defaultdict[str, set[str]] = defaultdict(set)
    for bundle, signer in zip(bundles, signers, strict=True):
        inside[bundle] |= {signer} - {""}
    # A folder that holds several students' work, such as a section's, is not a sender.
    labels = [
        origin(file.path).label or (bundle if len(inside[bundle]) == 1 else "")
        for file, bundle in zip(files, bundles, strict=True)
    ]
    senders: defaultdict[str, set[str]] = defaultdict(set)
    for label, name, signer in zip(labels, named, signers, strict=True):
        if signer and label and name in ("", signer):
            senders[signer].add(label)
    owners = []
    members: defaultdict[str, set[str]] = defaultdict(set)
    for bundle, label, name, signer in zip(bundles, labels, named, signers, strict=True):
        # When two senders use one id, and nothing tells whose it is, each keeps a row.
        owners.append(name or (label if len(senders[signer]) > 1 else "") or signer)
        if owners[-1] and bundle:
            members[bundle].add(owners[-1])
    for k, (file, bundle) in enumerate(zip(files, bundles, strict=True)):
        if not owners[k]:
            path = "/".join(file.path.split("/")[top:])
            fallback = origin(file.path).label or re.sub(r"\.\w{1,5}$", "", path) or file.path
            owners[k] = min(members[bundle]) if len(members[bundle]) == 1 else fallback
    return owners


def _choose(student: Student, files: list[Marked], resolver: _Resolver) -> None:
    """Let the student's latest markable notebook count."""
    files.sort(
        key=lambda f: (
            bool(f.parts),
            resolver.signer(f) == student.id,
            f.is_notebook,
            not f.path.endswith(".txt"),
            origin(f.path).attempt,
            f.time,
        )
    )
    student.file, student.others = files[-1], files[:-1]
    student.doubts += files[-1].doubts
    if any(other.is_notebook for other in student.others):
        student.doubts.append("Several notebooks came for this id. The latest usable one counts.")


def check_signature(student: Student, signer: str, roster: Roster) -> None:
    """Doubt a notebook whose `signer` is not its student. Another's numbers earn nothing yet."""
    if not signer:
        student.doubts.append(f'It is signed "{PRACTICE}", whose numbers everybody has.')
        student.held = True
    elif signer != student.id:
        student.doubts.append(f"It is signed {signer}, but came from {student.id}.")
        student.held = not roster.people or roster.find(signer) is not None
    elif roster.people and roster.find(signer) is None:
        student.doubts.append("This id is not on the roster.")


def assign(files: list[Marked], roster: Roster) -> list[Student]:
    """Return a row for each student who sent something or is on the roster, in order of id."""
    resolver = _Resolver(files, roster)
    sent: defaultdict[str, list[Marked]] = defaultdict(list)
    for file, owner in zip(files, _owners(files, resolver), strict=True):
        sent[owner].append(file)
    students = {id: Student(id) for id in [*sent, *(person.id for person in roster.people)]}
    users: defaultdict[str, list[Student]] = defaultdict(list)
    for id, own in sent.items():
        student = students[id]
        _choose(student, own, resolver)
        if student.file and student.file.parts:
            signer = resolver.signer(student.file)
            check_signature(student, signer, roster)
            users[signer].append(student)
    for signer, group in users.items():
        for student in group if signer and len(group) > 1 else ():
            other = next(other.id for other in group if other is not student)
            student.doubts.append(f"The notebook from {other} has the same id.")
            student.held |= student.id != signer
    return [students[id] for id in sorted(students)]
