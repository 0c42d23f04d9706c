"""The output folder. A list of the files written lets a later build replace only those."""

import json
import shutil
from contextlib import suppress
from pathlib import Path

from .._errors import InputError

RECORD = ".rfcourse-site.json"
_VERSION = 1
# File managers leave these in a folder that looks empty.
_LITTER = {".DS_Store", "Thumbs.db", "desktop.ini"}


def _inside(out: Path, name: str) -> bool:
    return out.resolve() in (out / name).resolve().parents


def own_files(out: Path) -> set[str]:
    """The files that an earlier build put in `out`. Anyone else's folder is refused."""
    existing = next(path for path in (out, *out.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"{existing} is a file; name a new or empty folder for the site")
    if not (out / RECORD).is_file():
        if out.is_dir() and {path.name for path in out.iterdir()} - _LITTER:
            raise InputError(f"{out} holds other files; name a new or empty folder for the site")
        return set()
    with suppress(ValueError, TypeError, KeyError):
        record = json.loads((out / RECORD).read_text(encoding="utf-8"))
        files = record["files"]
        if record["version"] == _VERSION and all(_inside(out, name) for name in files):
            return set(files)
    raise InputError(
        f"{out / RECORD} is damaged or from a newer rfcourse; name a new or empty folder"
    )


def _record(out: Path, files: set[str]) -> None:
    text = json.dumps({"version": _VERSION, "files": sorted(files)}, indent=0)
    (out / RECORD).write_text(text, encoding="utf-8")


def publish(built: Path, out: Path) -> None:
    """Copy the pages in `built` to `out`, and remove those of an earlier build that are gone."""
    old = own_files(out)
    new = {path.relative_to(built).as_posix() for path in built.rglob("*") if path.is_file()}
    for name in sorted(new):
        if not _inside(out, name) or (name not in old and (out / name).exists()):
            raise InputError(f"{out / name} is not part of the site; move it, or name a new folder")
    out.mkdir(parents=True, exist_ok=True)
    _record(out, old | new)  # An interrupted copy can then be repeated.
    for name in new:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(built / name, out / name)
    for name in old - new:
        (out / name).unlink(missing_ok=True)
        with suppress(OSError):
            (out / name).parent.rmdir()
    _record(out, new)
