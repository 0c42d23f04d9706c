"""A folder that a command fills. A list of the files written lets it replace only those."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from .._errors import InputError
from .._files import replace_file

_VERSION = 1
# File managers and git leave these in a folder that looks empty.
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini", ".git"}


def _inside(out: Path, name: str) -> bool:
    return out.resolve() in (out / name).resolve().parents


@dataclass(frozen=True)
class OutputFolder:
    """One kind of such folder: the name of its `record` file, and `what` it is, for messages."""

    record: str
    what: str

    def own_files(self, out: Path) -> set[str]:
        """The files that an earlier run put in `out`. Anyone else's folder is refused."""
        cure = f"name a new or empty folder for {self.what}"
        existing = next(path for path in (out, *out.absolute().parents) if path.exists())
        if not existing.is_dir():
            raise InputError(f"{existing} is a file; {cure}")
        if not (out / self.record).is_file():
            if out.is_dir() and {path.name for path in out.iterdir()} - _LITTER:
                raise InputError(f"{out} holds other files; {cure}")
            return set()
        with suppress(ValueError, TypeError, KeyError):
            record = json.loads((out / self.record).read_text(encoding="utf-8"))
            files = record["files"]
            if record["version"] == _VERSION and all(_inside(out, name) for name in files):
                return set(files)
        raise InputError(f"{out / self.record} is damaged or from a newer rfcourse; {cure}")

    def _note(self, out: Path, files: set[str]) -> None:
        text = json.dumps({"version": _VERSION, "files": sorted(files)}, indent=0)
        replace_file(out / self.record, text.encode())

    def write(self, files: Mapping[str, bytes], out: Path) -> None:
        """Write these `files` to `out`, and remove those of an earlier run that are gone."""
        old, new = self.own_files(out), set(files)
        for name in sorted(new):
            if not _inside(out, name) or (name not in old and (out / name).exists()):
                raise InputError(
                    f"{out / name} is not part of {self.what}; move it, or name a new folder"
                )
        self._note(out, old | new)  # An interrupted run can then be repeated.
        for name in old - new:
            (out / name).unlink(missing_ok=True)
            with suppress(OSError):
                (out / name).parent.rmdir()
        for name, content in files.items():
            replace_file(out / name, content)
        self._note(out, new)
