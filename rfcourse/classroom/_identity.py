"""Decide whose each file is, from the id in it, its path in the download, and the roster."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from ._marking import PRACTICE, Marked
from ._path_labels import is_batch, is_routine, origin
from ._roster import Roster
from ._senders import Senders


@dataclass(slots=True)
class Student:
    """One row of the marks: the file that counts, if any, and the `others` that came with it."""

    id: str
    file: Marked | None = None
    others: list[Marked] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    held: bool = False


def _below_top(files: list[Marked]) -> list[list[str]]:
    """Return the names in each path, without the folders that hold everything."""
    paths = [file.path.split("/") for file in files]
    top = 0
    while paths and all(len(path) > top + 1 and path[top] == paths[0][top] for path in paths):
        top += 1
    return [path[top:] for path in paths]


def _bundles(files: list[Marked], paths: list[list[str]], signers: list[str]) -> list[str]:
    """Return what files that came together share: a platform's label, or a folder or zip.

    A folder that holds several students' work, such as a section's or a day's, is no bundle.
    """
    inside: defaultdict[tuple[str, ...], set[str]] = defaultdict(set)
    for path, signer in zip(paths, signers, strict=True):
        for depth in range(1, len(path)):
            inside[tuple(path[:depth])] |= {signer} - {""}
    bundles = []
    for file, path in zip(files, paths, strict=True):
        folders = (tuple(path[:depth]) for depth in range(1, len(path)))
        own = (f for f in folders if len(inside[f]) < 2 and not is_batch(f[-1]))
        bundles.append(origin(file.path).label or "/".join(next(own, ())))
    return bundles


def _names(
    files: list[Marked], signers: list[str], senders: Senders
) -> tuple[list[str], list[str]]:
    """Return whom each path names, and whom else it may name.

    An unsure name matters only if that student sent nothing else. It is then believed where the
    file has no signature to speak against it, or its signer has handed in another.
    """
    namings = [senders.named(file) for file in files]
    present = {n.id if n.is_sure else signer for n, signer in zip(namings, signers, strict=True)}
    claims = Counter(s for s, _ in {(s, n.id) for n, s in zip(namings, signers, strict=True)})
    named, suspected = [], []
    for (id, is_sure), signer in zip(namings, signers, strict=True):
        unsure = "" if is_sure or id in present else id
        believed = is_sure or (unsure and (not signer or claims[signer] > 1))
        named.append(id if believed else "")
        suspected.append("" if believed else unsure)
    return named, suspected


def _label(file: Marked, path: list[str], bundle: str) -> str:
    """Name the sender of a bundle alike in every download: Ann, in A/Ann and in week2/Ann."""
    if not bundle or origin(file.path).label:
        return bundle
    return min(path[bundle.count("/") : -1], key=lambda name: is_routine(name.replace(" ", "")))


def _full_name(file: Marked) -> str:
    """Moodle numbers a student afresh in each assignment, such as one for late work."""
    source = origin(file.path)
    return source.words[0] if source.is_moodle and " " in source.words[0] else ""


def _owners(files: list[Marked], senders: Senders) -> list[tuple[str, str]]:
    """Return whose each file is, and whose else it may be."""
    paths = _below_top(files)
    signers = [senders.signer(file) for file in files]
    bundles = _bundles(files, paths, signers)
    # A file that came with a signed notebook has its signer too.
    beside = {bundle: s for bundle, s in zip(bundles, signers, strict=True) if bundle and s}
    vouching = [s or beside.get(bundle, "") for bundle, s in zip(bundles, signers, strict=True)]
    named, suspected = _names(files, vouching, senders)
    labels = [_label(*each) for each in zip(files, paths, bundles, strict=True)]
    sources: defaultdict[str, set[str]] = defaultdict(set)
    for k, file in enumerate(files):
        if team := senders.team(file):
            named[k] = signers[k] if signers[k] in team else bundles[k] if signers[k] else ""
        if signers[k] and bundles[k] and named[k] in ("", signers[k]):
            sources[signers[k]].add(_full_name(file) or labels[k])
    owners = []
    members: defaultdict[str, set[str]] = defaultdict(set)
    for bundle, label, name, signer in zip(bundles, labels, named, signers, strict=True):
        # When two senders use one id, and nothing tells whose it is, each keeps a row.
        owners.append(name or (label if len(sources[signer]) > 1 else "") or signer)
        if owners[-1] and bundle:
            members[bundle].add(owners[-1])
    for k, (file, path, bundle) in enumerate(zip(files, paths, bundles, strict=True)):
        if not owners[k]:
            stem = re.sub(r"\.\w{1,5}$", "", "/".join(path))
            fallback = origin(file.path).label or stem or file.path
            owners[k] = min(members[bundle]) if len(members[bundle]) == 1 else fallback
    return list(zip(owners, suspected, strict=True))


def _choose(student: Student, files: list[Marked], senders: Senders) -> None:
    """Let the student's latest markable notebook count."""
    files.sort(
        key=lambda f: (
            bool(f.parts),
            senders.signer(f) == student.id,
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
    for other in student.others:
        if other.parts and (signer := senders.signer(other)) not in ("", student.id):
            student.doubts.append(f"{other.path} is signed {signer}, and does not count.")
    if student.id in (team := senders.team(student.file)) and len(team) > 1:
        mates = ", ".join(sorted(team - {student.id}))
        student.doubts.append(f"It came from a team with {mates}, and counts only for its signer.")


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
    senders = Senders(files, roster)
    sent: defaultdict[str, list[Marked]] = defaultdict(list)
    suspects = {}
    for file, (owner, suspect) in zip(files, _owners(files, senders), strict=True):
        sent[owner].append(file)
        if suspect not in ("", owner):
            suspects[owner] = suspect
    students = {id: Student(id) for id in [*sent, *(person.id for person in roster.people)]}
    users: defaultdict[str, list[Student]] = defaultdict(list)
    for id, own in sent.items():
        student = students[id]
        _choose(student, own, senders)
        if student.file and student.file.parts:
            signer = senders.signer(student.file)
            check_signature(student, signer, roster)
            users[signer].append(student)
        if id in suspects:
            student.doubts.append(f"Its path may name {suspects[id]}, who sent nothing else.")
    for signer, group in users.items():
        for student in group if signer and len(group) > 1 else ():
            other = next(other.id for other in group if other is not student)
            student.doubts.append(f"The notebook from {other} has the same id.")
            student.held |= student.id != signer
    return [students[id] for id in sorted(students)]
