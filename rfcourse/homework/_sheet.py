"""What a student holds: a sheet of problems."""

import functools
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence

from .._catalog import problem_files
from .._errors import InputError
from .._format import counted
from . import _history
from ._draft import Definition, draw, student_id
from ._library import ProblemSet, load_set, resolve
from ._output import note, show
from ._problem import Problem
from ._records import FEEDBACK_MODES, Setting
from ._saved import hand_in_text
from ._text import literal


class Sheet:
    """The problems of one `student`. Index it by a problem's id, or iterate over it."""

    def __init__(
        self,
        title: str,
        student: str,
        entries: list[tuple[Definition, float]],
        setting: Setting,
        sources: Sequence[ProblemSet] = (),
    ) -> None:
        self.student = student
        self._title, self._setting, self._sources = title, setting, sources
        self._entries = {definition.key: (definition, points) for definition, points in entries}
        self._problems: dict[str, Problem] = {}

    def __getitem__(self, id: str) -> Problem:
        keys = [key for key, (d, _) in self._entries.items() if id in (key, d.id)]
        if len(keys) != 1:
            known = ", ".join(keys or (d.id for d, _ in self._entries.values()))
            raise InputError(f"{id!r:.60} does not name one problem here. Choose from: {known}.")
        if keys[0] not in self._problems:
            definition, points = self._entries[keys[0]]
            variant = draw(definition, self.student, seed=self._setting.seed)
            self._problems[keys[0]] = Problem(variant, self._setting, points)
        return self._problems[keys[0]]

    def __iter__(self) -> Iterator[Problem]:
        return (self[key] for key in self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def progress(self) -> str:
        """Show what is done and what is left since `start` ran, and return it as text.

        In Jupyter it also reads the saved notebook, and says whether that is ready to hand in.
        """
        lines, done = [], 0
        saved_records = _history.saved_records()
        for p in self:
            p._restore(saved_records)
            is_done, state = p._standing()
            done += is_done
            lines.append(f"- {p.title} (`{p.id}`): {state}")
        answers = {key: p._answers for key, p in self._problems.items()}
        checks = {time for p in self for time in p._trail.times}
        saved = hand_in_text(self.student, answers, checks, self._sources)
        blocks = [f"**{done} of {len(self)} done.**", "\n".join(lines), saved]
        return note("\n\n".join(filter(None, blocks)))

    def _ipython_display_(self) -> None:
        count = counted(len(self), "problem")
        show(f"**{self._title}**: {count} for {literal(self.student)}.")

    def __repr__(self) -> str:
        return f"<{self._title}: {len(self)} problems for {self.student}>"


def sets() -> list[str]:
    """Return the names of the course's homework sets, by their lessons' numbers."""
    return list(problem_files())


def _choose(wanted: list[tuple[ProblemSet, str, int | None]], seed: str) -> list[Definition]:
    """Where no version is named, a notebook keeps the one that it began, and with it its work."""
    saved = functools.cache(_history.saved_records)
    chosen = []
    for found, id, version in wanted:
        if version is None and len(versions := found.versions_of(id)) > 1:
            version = _history.begun_version(versions, seed, saved())
        chosen.append(found.find(id, version))
    return chosen


def start(
    name: str | os.PathLike[str],
    *,
    student: str = "practice",
    assignment: str | None = None,
    seed: str | int | None = None,
    problems: Iterable[str] | Mapping[str, float] | None = None,
    feedback: str = "hints",
    follow_through: bool = False,
) -> Sheet:
    """Return the sheet of problems that belongs to `student`.

    `name` is one of `sets()`, or the path of a problem file. On a JupyterHub, the student
    "practice" becomes the login. The other arguments are for released homework:

    - `assignment` names it, and stops `solution()` from working the student's own numbers.
    - `seed` changes everybody's numbers. It defaults to the assignment's name.
    - `problems` lists "set/problem", "file.py/problem" or "problem" (of the set `name`), each
      with an optional "@version", or maps them to points. `name` can then be any title. With no
      version you get the newest, or the one that the notebook already holds a check of.
    - `feedback` is "hints" (everything), "verdict" (right or wrong) or "receipt" (neither).
    - `follow_through` gives credit for a part that is right for the student's own earlier parts.

    >>> p = start("reflection", student="s1024")["load-reflection"]
    >>> p.check(...).status
    ○ Not answered yet.
    'blank'
    """
    if feedback not in FEEDBACK_MODES:
        raise InputError(f"feedback must be one of {', '.join(FEEDBACK_MODES)}, not {feedback!r}.")
    student = student_id(student)
    if student == "practice":
        student = student_id(os.environ.get("JUPYTERHUB_USER") or student)
    seed = (assignment or "") if seed is None else str(seed)
    if problems is None:
        found = load_set(name)
        wanted: list[tuple[ProblemSet, str, int | None]] = [
            (found, d.id, None) for d in found.current
        ]
        chosen = _choose(wanted, seed)
        title, entries = found.title, [(d, d.points) for d in chosen]
    else:
        points = problems if isinstance(problems, Mapping) else {}
        listed = [problems] if isinstance(problems, str) else list(problems)
        wanted = [resolve(entry, str(name)) for entry in listed]
        chosen = _choose(wanted, seed)
        title = str(name)
        entries = [(d, points.get(e, d.points)) for e, d in zip(listed, chosen, strict=True)]
    keys = tuple(definition.key for definition, _ in entries)
    if not keys or len(set(keys)) < len(keys):
        raise InputError("problems must list at least one problem, and none twice.")
    setting = Setting(assignment or "", seed, feedback, keys, bool(follow_through))
    return Sheet(title, student, entries, setting, [source for source, _, _ in wanted])
