"""The folders and zips that were marked into one marks folder, and the students in them all.

Each file's records are kept, so that it is judged afresh at every run even if the file has gone.
"""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from ..homework import FORMAT, Record, Submission, parse_record
from ._identity import Student
from ._marking import PRACTICE, Marked, failure
from ._roster import match_key
from ._store import Store


class StoredFile(NamedTuple):
    """A file whose answers are in the store under `number`."""

    number: int
    path: str
    digest: str
    signer: str

    def is_succeeded(self, signers: Mapping[str, str], digests: set[str]) -> bool:
        """Say whether new files, with `signers` by path, hold this one or its owner's next."""
        if self.path not in signers:
            return self.digest in digests
        return self.signer == signers[self.path] or not (self.signer and signers[self.path])


@dataclass
class Batch:
    """The files of one folder or zip. It is `replaced` once other work has come under its name."""

    name: str
    files: list[StoredFile]
    replaced: bool = False


def batch_name(source: Path, out: Path) -> str:
    """Name a batch by its path from the marks folder, so that both can be moved together."""
    with suppress(ValueError):  # There is no such path to another drive.
        return Path(os.path.relpath(source.resolve(), out.resolve())).as_posix()
    return source.resolve().as_posix()


def _record_data(record: Record) -> dict[str, Any]:
    names = ("set", "problem", "version", "student", "attempt", "given", "answers", "package")
    return {name: getattr(record, name) for name in names} | {
        "format": FORMAT,
        "time": record.time.isoformat(),
        "assignment": record.setting.assignment,
        "seed": record.setting.seed,
        "feedback": record.setting.feedback,
        "sheet": record.setting.problems,
    }


class Batches:
    """All the batches of a store, the oldest first."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self.all = [
            Batch(name, [StoredFile(*file) for file in files], replaced)
            for name, files, replaced in store.get("batches") or ()
        ]

    def _save(self) -> None:
        self._store.put("batches", 0, [[b.name, b.files, b.replaced] for b in self.all])
        wanted = {file.number for batch in self.all for file in batch.files}
        for number in set(self._store.numbers("file")) - wanted:
            self._store.delete("file", number)

    def forget(self, name: str) -> bool:
        """Drop every batch that came under a name, and say whether there was one."""
        found = any(batch.name == name for batch in self.all)
        self.all = [batch for batch in self.all if batch.name != name]
        self._save()
        return found

    def _store_file(self, number: int, file: Marked, submission: Submission | None) -> StoredFile:
        data = {"signed": file.signed, "is_notebook": file.is_notebook, "doubts": file.doubts}
        answers = submission and {
            "records": [_record_data(record) for record in submission.records],
            "remarks": submission.remarks,
        }
        try:
            self._store.put("file", number, data | {"answers": answers})
        except RecursionError as error:
            self._store.put("file", number, data | {"answers": None, "doubts": [failure(error)]})
        signer = submission.records[-1].student if submission and submission.records else ""
        return StoredFile(number, file.path, file.digest, "" if signer == PRACTICE else signer)

    def add(self, name: str, files: Iterable[tuple[Marked, Submission | None]]) -> None:
        """Keep the files of a batch, in place of those that it had before.

        If most of those have gone, the name has been used again for other work, and they stay.
        """
        first = max(self._store.numbers("file"), default=0) + 1
        new = Batch(name, [self._store_file(k, *file) for k, file in enumerate(files, first)])
        signers = {file.path: file.signer for file in new.files}
        digests = {file.digest for file in new.files} - {""}
        for old in [batch for batch in self.all if batch.name == name and not batch.replaced]:
            gone = [file for file in old.files if not file.is_succeeded(signers, digests)]
            if 2 * len(gone) > len(old.files):
                old.replaced = True
            else:
                self.all.remove(old)
        self.all.append(new)
        self._save()

    def files(self) -> list[tuple[int, StoredFile]]:
        """Return every file, with the place of its batch."""
        return [(k, file) for k, batch in enumerate(self.all) for file in batch.files]

    def load(self, file: StoredFile) -> tuple[Marked, Submission | None]:
        """Return a file as it was read, still to be judged."""
        data = self._store.get("file", file.number)
        answers = data.pop("answers")
        marked = Marked(file.path, file.digest, number=file.number, **data)
        if answers is None:
            return marked, None
        return marked, Submission(list(map(parse_record, answers["records"])), answers["remarks"])


def _files(student: Student) -> Iterator[Marked]:
    return filter(None, [student.file, *student.others])


def _rank(student: Student) -> tuple[Any, ...]:
    file = student.file
    return (bool(file.parts), not student.held, file.is_notebook, file.time) if file else ()


def _joined(earlier: Student, later: Student) -> Student:
    """Let the latest usable notebook count. The same file in both batches is only one."""
    if not later.file or not earlier.file:
        return later if later.file else earlier
    is_resent = earlier.file.digest in {file.digest for file in _files(later)} - {""}
    if is_resent and (later.file.parts or not earlier.file.parts):
        winner, loser = later, earlier
    else:
        loser, winner = sorted((earlier, later), key=_rank)
    seen = {file.digest for file in _files(winner)} - {""}
    others = [file for file in _files(loser) if file.digest not in seen]
    winner.others += others
    doubt = "Several notebooks came for this id, in two batches. The latest usable one counts."
    if loser.file and loser.file.number < 0:
        doubt = (
            "It replaces another notebook, which rfcourse 0.1.0 marked and did not date. If that "
            "one is the later, grade its folder again."
        )
    if any(file.is_notebook for file in others) and doubt not in winner.doubts:
        winner.doubts.append(doubt)
    return winner


def join(batches: Iterable[Sequence[Student]]) -> list[Student]:
    """Return one row for each student of any batch, in order of id."""
    students: dict[str, Student] = {}
    earlier: dict[str, str] = {}
    for batch in batches:
        for student in batch:
            id = student.id if student.id in students else earlier.get(match_key(student.id))
            if id in students:
                student = _joined(students.pop(id), student)
            students[student.id] = student
        earlier |= {match_key(s.id): s.id for s in batch if s.id in students}
    return [students[id] for id in sorted(students)]
