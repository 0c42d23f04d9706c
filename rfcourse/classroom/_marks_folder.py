"""Change the marks folder all at once or not at all, and one run at a time.

A run writes every file into `.rfcourse/new`, then a plan, and then moves the files into place.
Moving the store is what makes the run count: a run that is killed before that leaves no trace,
and one that is killed after it is finished by the next.
"""

import hashlib
import json
import os
import shutil
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from .._errors import InputError
from .._files import replace_file

HOME = ".rfcourse"
STORE = f"{HOME}/store.sqlite"


def _digest(path: Path) -> str:
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _unwritable(path: Path | str, error: Exception, outcome: str) -> InputError:
    reason = getattr(error, "strerror", None) or error
    return InputError(
        f"{path} cannot be written ({reason}). {outcome} If it is open, close it and try again."
    )


class Folder:
    """The marks folder `out` during a run. `store` is this run's own copy of the store."""

    def __init__(self, out: Path) -> None:
        self.out = out
        self._new, self._old = out / HOME / "new", out / HOME / "old"
        self._plan = self._new / "plan.json"
        self.store = self._new / STORE
        self._written: list[str] = []
        self._removed: list[str] = []
        self._watched: dict[str, str] = {}

    def begin(self) -> None:
        """Finish or discard a run that was killed, and make room for this one."""
        if self._plan.exists() and not self.store.exists():
            plan = json.loads(self._plan.read_bytes())
            # A sheet that was saved meanwhile stays, and is read as the older copy that it is.
            saved = {n for n, digest in plan["watched"].items() if _digest(self.out / n) != digest}
            for name in plan["written"]:
                if name not in saved and (self._new / name).exists():
                    (self.out / name).parent.mkdir(exist_ok=True)
                    os.replace(self._new / name, self.out / name)
            for name in plan["removed"]:
                (self.out / name).unlink(missing_ok=True)
        self.discard()
        self.store.parent.mkdir(parents=True)
        if (self.out / STORE).exists():
            shutil.copyfile(self.out / STORE, self.store)

    def discard(self) -> None:
        """Delete what this run has not moved into place."""
        self._plan.unlink(missing_ok=True)
        for folder in (self._new, self._old):
            if folder.exists():
                shutil.rmtree(folder)

    def watch(self, name: str) -> None:
        """Note a file that people type into, so that what they save during the run is not lost."""
        self._watched[name] = _digest(self.out / name)

    def write(self, name: str, pieces: Iterable[bytes]) -> None:
        """Prepare the file `name`."""
        path = self._new / name
        path.parent.mkdir(exist_ok=True)
        with path.open("wb") as file:
            file.writelines(pieces)
            if name in self._watched:
                file.flush()
                os.fsync(file.fileno())
        self._written.append(name)

    def remove(self, name: str) -> None:
        """Have the file `name` deleted."""
        self._removed.append(name)

    def _back_up(self, name: str) -> None:
        path, copy = self.out / name, self._old / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        if path.exists():
            try:
                os.link(path, copy)
            except OSError:  # Not every disk has links.
                shutil.copyfile(path, copy)

    def _undo(self, names: list[str]) -> str:
        """Put the old files back, the store last: it must know every sheet that is in place."""
        try:
            self._plan.unlink(missing_ok=True)
            for name in reversed(names):
                if (self._old / name).exists():
                    os.replace(self._old / name, self.out / name)
                else:
                    (self.out / name).unlink(missing_ok=True)
        except OSError:
            return "Nothing is lost, but use none of the files until a run has ended well."
        return "Nothing was changed."

    def commit(self) -> None:
        """Move everything into place. If one file cannot be replaced, none is."""
        written = [STORE, *sorted(self._written, key=lambda name: name not in self._watched)]
        done: list[str] = []
        name = STORE
        try:
            for name in [*written, *self._removed]:
                self._back_up(name)
            plan = {"written": written, "removed": self._removed, "watched": self._watched}
            replace_file(self._plan, json.dumps(plan).encode("ascii"))
            for name, digest in self._watched.items():
                if _digest(self.out / name) != digest:
                    raise InputError(f"{self.out / name} was saved during the run. Run it again.")
            for name in written:
                (self.out / name).parent.mkdir(exist_ok=True)
                os.replace(self._new / name, self.out / name)
                done.append(name)
            for name in self._removed:
                (self.out / name).unlink(missing_ok=True)
                done.append(name)
        except OSError as error:
            raise _unwritable(self.out / name, error, self._undo(done)) from None

    def is_half_moved(self) -> bool:
        """Say whether an interruption has left moves for the next run to finish."""
        return self._plan.exists() and not self.store.exists()


@contextmanager
def open_folder(out: Path) -> Iterator[Folder]:
    """Lock the folder `out`, and commit what was prepared in it unless an error is raised."""
    folder = Folder(out)
    try:
        (out / HOME).mkdir(parents=True, exist_ok=True)
        # SQLite's lock works on every system, and ends with its process.
        with closing(sqlite3.connect(out / HOME / "lock", timeout=0)) as lock:
            lock.execute("begin exclusive")
            finished = False
            try:
                folder.begin()
                yield folder
                folder.commit()
                finished = True
            finally:
                if finished or not folder.is_half_moved():
                    with suppress(OSError):
                        folder.discard()
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorname", "")
        if code == "SQLITE_BUSY":
            raise InputError(f"another run is marking into {out}. Wait for it to end.") from None
        if code.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
            raise InputError(
                f"{out / STORE} is damaged. Restore it, or mark into a new --out that holds a "
                "copy of hand-marks.csv."
            ) from None
        raise _unwritable(out, error, "Nothing was changed.") from None
    except OSError as error:
        raise _unwritable(error.filename2 or out, error, "Nothing was changed.") from None
