"""What was set: an assignment's TOML file, or a whole set of problems."""

import re
import tomllib
import traceback
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from .._errors import InputError
from ..files import MEGABYTE, read_text
from ..homework import (
    FEEDBACK_MODES,
    ONLY_PART,
    Definition,
    ProblemSet,
    Setting,
    Variant,
    draw,
    is_authors,
    load_set,
)

FORMAT = 1
_KEYS = (
    "format", "name", "title", "seed", "feedback", "follow_through", "instructions", "problems",
)  # fmt: skip
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}")
_RESERVED = ("student", "status", "total", "file")


@dataclass(frozen=True)
class Item:
    """One problem of an assignment. `label` heads its column, and is its id unless that clashes.

    `versions` holds every version of it, and `fixed` says whether the assignment named this one.
    """

    definition: Definition
    points: float
    label: str
    versions: tuple[Definition, ...] = ()
    fixed: bool = False

    @property
    def key(self) -> str:
        return self.definition.key

    @cached_property
    def sample(self) -> Variant:
        """Somebody's variant, which shows what the parts are."""
        return draw(self.definition, "practice")

    def part_label(self, part: str) -> str:
        return self.label if part == ONLY_PART else f"{self.label}:{part}"

    def shares(self, variant: Variant) -> dict[str, float]:
        """Return the points of each part."""
        whole = sum(part.weight for part in variant.parts.values())
        return {name: self.points * part.weight / whole for name, part in variant.parts.items()}


@dataclass(frozen=True)
class Assignment:
    """Problems with their points. `own` holds the instructor's problem files, loaded in full."""

    name: str
    title: str
    instructions: str
    setting: Setting
    items: tuple[Item, ...]
    own: tuple[ProblemSet, ...]

    @property
    def points(self) -> float:
        return sum(item.points for item in self.items)

    def taken_from(self, own: ProblemSet) -> dict[str, Definition]:
        """Return the problems that are set from one of the instructor's files, by their ids."""
        return {i.definition.id: i.definition for i in self.items if i.definition.set == own.name}


def _load(name: str | Path) -> ProblemSet:
    try:
        return load_set(name)
    except InputError:
        raise
    except Exception as error:
        if Path(name).suffix != ".py":
            raise
        where, folder = Path(name).name, Path(name).resolve().parent
        for frame, line in traceback.walk_tb(error.__traceback__):
            if is_authors(frame):
                file = Path(frame.f_code.co_filename)
                shown = file.relative_to(folder) if file.is_relative_to(folder) else file
                where = f"{shown.as_posix()}, line {line}"
        raise InputError(f"{where}: {type(error).__name__}: {error}") from None


def _item(found: ProblemSet, id: str, version: int | None, points: float) -> Item:
    return Item(found.find(id, version), points, id, found.versions_of(id), version is not None)


def _labeled(items: list[Item]) -> tuple[Item, ...]:
    taken = [*_RESERVED, *(item.label for item in items)]
    return tuple(i if taken.count(i.label) == 1 else replace(i, label=i.key) for i in items)


def _problems(table: Any, folder: Path) -> tuple[tuple[Item, ...], tuple[ProblemSet, ...]]:
    example = '"reflection/load-reflection" = 2'
    if not isinstance(table, dict) or not table:
        raise InputError(f"it needs a [problems] table, with lines such as {example}.")
    items: dict[str, Item] = {}
    own: dict[str, ProblemSet] = {}
    for entry, points in table.items():
        found = re.fullmatch(r"(.+)/([^/@]+)(?:@(\d{1,9}))?", entry.strip())
        if not found:
            cure = "Move it above [problems]" if entry in _KEYS else f"Write it like {example}"
            raise InputError(f"{entry!r} is not a set and a problem. {cure}.")
        if type(points) not in (int, float) or not 0 < points <= 10_000:
            raise InputError(f"the points of {entry} must be a number above 0, not {points!r}.")
        source, id, version = found.groups()
        if source.endswith(".py"):
            if not (folder / source).is_file():
                raise InputError(f"the problem file {folder / source} is missing.")
            loaded = _load(folder / source)
            if own.setdefault(loaded.name, loaded).path != loaded.path:
                raise InputError(f"two problem files are called {loaded.name}. Rename one.")
        else:
            loaded = _load(source)
        item = _item(loaded, id, int(version) if version else None, points)
        if items.setdefault(item.key, item) is not item:
            raise InputError(f"{item.key} is listed twice.")
    return _labeled(list(items.values())), tuple(own.values())


def _from_table(data: dict[str, Any], path: Path) -> Assignment:
    if "format" not in data:
        raise InputError(f"its first line must be: format = {FORMAT}")
    if data["format"] != FORMAT:
        raise InputError(f"it is in format {data['format']!r}, not {FORMAT}. Upgrade rfcourse.")
    if unknown := data.keys() - set(_KEYS):
        raise InputError(f"{min(unknown)!r} is not a setting. Use: {', '.join(_KEYS)}.")
    name = data.get("name", path.stem)
    if not isinstance(name, str) or not _NAME.fullmatch(name):
        raise InputError('it needs a name of letters, digits, - and _, such as: name = "hw1"')
    seed = data.get("seed", name)
    seed = str(seed) if type(seed) is int else seed
    title, instructions = data.get("title", name), data.get("instructions", "")
    for key, text, limit in (
        ("seed", seed, 200),
        ("title", title, 200),
        ("instructions", instructions, 20_000),
    ):
        if not isinstance(text, str) or len(text) > limit:
            raise InputError(f"{key} must be text in quotes, of at most {limit} characters.")
    feedback = data.get("feedback", "hints")
    if feedback not in FEEDBACK_MODES:
        raise InputError(f"feedback must be one of {', '.join(FEEDBACK_MODES)}, not {feedback!r}.")
    follow_through = data.get("follow_through", False)
    if not isinstance(follow_through, bool):
        raise InputError("follow_through must be true or false, without quotes.")
    items, own = _problems(data.get("problems"), path.parent)
    setting = Setting(name, seed, feedback, tuple(item.key for item in items), follow_through)
    return Assignment(name, " ".join(title.split()), instructions.strip(), setting, items, own)


def load_assignment(source: str) -> Assignment:
    """Read a `.toml` file; or take all of one of the course's sets, or of a `.py` file."""
    path = Path(source)
    if path.suffix.lower() == ".toml":
        text = read_text(path, wanted="an assignment in TOML", limit=MEGABYTE)
        try:
            return _from_table(tomllib.loads(text.content), path)
        except (tomllib.TOMLDecodeError, InputError) as error:
            raise InputError(f"{path.name}: {error}") from None
    is_own = path.suffix == ".py"
    if is_own and not path.is_file():
        raise InputError(f"the problem file {path} is missing. Check the path.")
    found = _load(source)
    items = _labeled([_item(found, d.id, None, d.points) for d in found.current])
    setting = Setting(problems=tuple(item.key for item in items))
    name = ("-".join(_NAME.findall(path.stem))[:60] or "homework") if is_own else found.name
    return Assignment(name, found.title, "", setting, items, (found,) if is_own else ())
