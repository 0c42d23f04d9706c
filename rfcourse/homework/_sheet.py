"""What a student holds: a sheet of problems, and the result of checking one."""

import copy
import dataclasses
import functools
import os
from collections.abc import Iterable, Iterator, Mapping
from types import SimpleNamespace
from typing import Any

from .._errors import InputError
from ._collections import Fields
from ._draft import SOLE, Definition, Variant, draw, student_id
from ._judge import Verdict, credit, judge, overall, store
from ._library import load_set, resolve, stock_files
from ._numbers import is_blank
from ._output import Shown, note, show, show_picture
from ._records import FEEDBACK_MODES, MIME, Setting, make_record
from ._tasks import Explain, brief, form_of
from ._text import literal, plain
from ._wording import feedback_text, prompt_text, solution_text


@dataclasses.dataclass(repr=False)
class Result(Shown):
    """What `Problem.check` found. It is true when the answer is correct.

    `status` is "correct", "wrong", "unread" or "blank"; or "recorded" for an answer that is
    judged later, or "error" for a fault of the checker. `mistake` names the slip, if one was
    recognized. `credit` is the fraction earned, `parts` maps each part to its status, `feedback`
    is the reply as plain text, and `record` is what was saved in the notebook.
    """

    status: str
    mistake: str | None
    credit: float
    parts: dict[str, str]
    feedback: str
    record: dict[str, Any]

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __repr__(self) -> str:
        return f"Result(status={self.status!r}, mistake={self.mistake!r})"


class Bench:
    """A simulated bench. It offers its instruments and does not show what is behind them."""

    def __init__(self, instruments: Mapping[str, Any]) -> None:
        for name, item in instruments.items():
            setattr(self, name, self._cover(name, item) if callable(item) else copy.deepcopy(item))

    @staticmethod
    def _cover(name: str, function: Any) -> Any:
        @functools.wraps(function, assigned=("__doc__",), updated=())
        def instrument(*args: Any, **kwargs: Any) -> Any:
            return function(*args, **kwargs)

        instrument.__name__ = instrument.__qualname__ = name
        return instrument

    def __repr__(self) -> str:
        return f"<simulated bench with {', '.join(vars(self))}>"


def _split(variant: Variant, args: tuple[Any, ...], named: dict[str, Any]) -> dict[str, Any] | None:
    """Sort the arguments of `check` by part. Return None if they do not fit."""
    names = list(variant.parts)
    raw = args[0] if len(args) == 1 else args or ...
    if named:
        if len(args) <= len(names) and named.keys() <= set(names[len(args) :]):
            return dict(zip(names, args, strict=False)) | named
        takes_fields = isinstance(form_of(variant.parts[names[0]].kind), Fields)
        return {names[0]: named} if len(names) == 1 and takes_fields and not args else None
    if isinstance(raw, Mapping) and raw and raw.keys() <= set(names):
        return dict(raw)
    if len(names) == 1 or is_blank(raw):
        return dict.fromkeys(names, raw if len(names) == 1 else ...)
    if isinstance(raw, tuple | list) and len(raw) == len(names):
        return dict(zip(names, raw, strict=True))
    return None


def _withhold(verdict: Verdict, mode: str) -> Verdict:
    if mode == "hints" or verdict.status not in ("correct", "wrong"):
        return verdict
    return Verdict(verdict.status if mode == "verdict" else "recorded", echo=verdict.echo)


class Problem:
    """One problem with one student's numbers. Display it to read the question.

    `id`, `title` and `points` describe it, `given` holds its numbers in SI units, and `attempt`
    is 0 for the numbers that are marked.
    """

    def __init__(self, variant: Variant, setting: Setting, points: float) -> None:
        self._variant, self._setting = variant, setting
        self.id, self.title = variant.definition.id, variant.definition.title
        self.points, self.attempt = points, variant.attempt
        self.given = SimpleNamespace(**copy.deepcopy(variant.given))
        self._hints_shown = 0
        self._last_attempt = variant.attempt
        self._answers: dict[str, Any] = {}

    @property
    def prompt(self) -> str:
        """The question, as Markdown."""
        return prompt_text(self._variant)

    @functools.cached_property
    def bench(self) -> Any:
        """The simulated bench to take readings from, in problems that have one."""
        if self._variant.bench is None:
            raise InputError(f"{self.id} has no bench. Its numbers are in p.given.")
        return Bench(self._variant.bench)

    def explorer(self) -> Any:
        """Return a new explorer, set up with your numbers, in problems that have one."""
        if self._variant.explorer is None:
            raise InputError(f"{self.id} has no explorer. Its numbers are in p.given.")
        make, state = self._variant.explorer
        if isinstance(make, str):
            from .. import explore

            make = getattr(explore, make)
        return make(**copy.deepcopy(state))

    def check(self, /, *answer: Any, **parts: Any) -> Result:
        """Judge `answer`, show the feedback, and leave a record in the cell's output.

        Give the `parts` of a longer problem by name, together or one at a time. A wrong, blank
        or unreadable answer never raises an error, except while nbgrader is marking.
        """
        variant, mode = self._variant, self._setting.feedback
        if (passed := _split(variant, answer, parts)) is not None:
            answers = {n: store(p, passed[n]) for n, p in variant.parts.items() if n in passed}
        else:
            form = ", ".join("answer" if n == SOLE else f"{n}=..." for n in variant.parts)
            entry = {"typed": brief(parts or answer), "unread": f"Write p.check({form})."}
            answers = dict.fromkeys(variant.parts, entry)
        actual = judge(variant, self._answers | answers)
        for name, stored in answers.items():
            if actual[name].status == "blank":
                answers[name] = {"typed": stored["typed"], "blank": True}
            else:
                self._answers[name] = stored
        verdicts = {name: _withhold(verdict, mode) for name, verdict in actual.items()}
        offer_hint = mode == "hints" and self._hints_shown < len(variant.hints)
        text = feedback_text({name: verdicts[name] for name in answers}, offer_hint=offer_hint)
        record = make_record(variant, self._setting, answers)
        show(text, {MIME: record})
        if phase := os.environ.get("NBGRADER_EXECUTION"):
            self._enforce(actual if phase == "autograde" else verdicts, answers, phase)
        elif mode == "hints":
            self._illustrate({name: verdicts[name] for name in answers})
        result = Result(
            overall(verdicts),
            next((v.mistake for v in verdicts.values() if v.mistake), None),
            credit(variant, verdicts),
            {name: verdict.status for name, verdict in verdicts.items()},
            plain(text),
            record,
        )
        result._mark_shown()
        return result

    def _enforce(self, verdicts: Mapping[str, Verdict], names: Iterable[str], phase: str) -> None:
        """nbgrader gives full marks to any cell that does not raise."""
        for name in names:
            status, part = verdicts[name].status, self._variant.parts[name]
            if status in ("wrong", "unread", "blank"):
                raise AssertionError(f"{self.id}: the answer is {status}.")
            if status == "recorded" and phase == "autograde" and not isinstance(part.kind, Explain):
                raise AssertionError(f"{self.id} is private: mark it with the full problem file.")

    def _illustrate(self, verdicts: Mapping[str, Verdict]) -> None:
        for name, verdict in verdicts.items():
            part = self._variant.parts[name]
            if verdict.status == "wrong" and part.picture:
                picture = functools.partial(part.picture, part.kind._to_value(verdict.data))
                try:
                    show_picture(picture, "What your answer would do.", small=True)
                except Exception:
                    show("There is no picture for this answer.")

    def hint(self) -> str:
        """Show the next hint, and return its text. After the last, show them all."""
        hints = self._variant.hints
        if self._setting.feedback != "hints":
            return note("Hints are off in this assignment.")
        if not hints:
            return note("This problem has no hints.")
        labeled = [f"**Hint {k} of {len(hints)}.** {hint}" for k, hint in enumerate(hints, 1)]
        if self._hints_shown == len(hints):
            return note("\n\n".join(labeled))
        self._hints_shown += 1
        more = "\n\nRun `p.hint()` again for another." * (self._hints_shown < len(hints))
        return note(labeled[self._hints_shown - 1] + more)

    def solution(self) -> str:
        """Show the worked solution, and return its text. An assignment works other numbers."""
        variant = self._variant
        if self._setting.feedback != "hints" or variant.definition.private:
            return note("Worked solutions are off in this assignment.")
        if not self._setting.assignment:
            return note(f"**Solution.**\n\n{solution_text(variant)}")
        marked = draw(variant.definition, variant.student, seed=variant.seed)
        other = variant if self._differs(variant, marked) else self._fresh(variant.attempt, marked)
        only_prose = all(isinstance(part.kind, Explain) for part in marked.parts.values())
        if only_prose or not self._differs(other, marked):
            return note("A worked solution would give this answer away. Try `p.hint()`.")
        if other is variant:
            return note(f"**Solution.**\n\n{solution_text(variant, prose=False)}")
        question = "\n\n".join(map(str, other.prompt))
        worked = solution_text(other, prose=False)
        text = note(f"**Solution, with other numbers.**\n\n{question}\n\n{worked}")
        if other.figure:
            show_picture(*other.figure)
        return text

    @staticmethod
    def _differs(a: Variant, b: Variant) -> bool:
        """Say whether working `a` gives away none of the answers to `b`."""
        if a.drawn == b.drawn or a.parts.keys() != b.parts.keys():
            return a.drawn != b.drawn
        for name, part in a.parts.items():
            other = b.parts[name]
            if isinstance(part.kind, Explain) or part.data is None:
                continue
            if callable(part.reference) or other.kind._distance(part.data, other.data) <= 1:
                return False
        return True

    def _fresh(self, after: int, unlike: Variant) -> Variant:
        v = self._variant
        attempts = (
            draw(v.definition, v.student, seed=v.seed, attempt=after + k) for k in range(1, 11)
        )
        first = next(attempts)
        if self._differs(first, unlike):
            return first
        return next((other for other in attempts if self._differs(other, unlike)), first)

    def another(self) -> "Problem":
        """Return the same problem with fresh numbers. They are for practice and are not marked."""
        variant = self._fresh(self._last_attempt, self._variant)
        self._last_attempt = variant.attempt
        return Problem(variant, self._setting, self.points)

    def _markdown(self) -> str:
        worth = f"{self.points:g} point" + "s" * (self.points != 1)
        worth = "practice numbers, not marked" if self.attempt else worth
        return f"**{self.title}** ({worth})\n\n{self.prompt}"

    def _ipython_display_(self) -> None:
        show(self._markdown())
        if self._variant.figure:
            show_picture(*self._variant.figure)

    def __str__(self) -> str:
        return plain(self._markdown())

    def __repr__(self) -> str:
        return f"<problem {self._variant.definition.key} for {self._variant.student}>"


class Sheet:
    """The problems of one `student`. Index it by a problem's id, or iterate over it."""

    def __init__(
        self, title: str, student: str, entries: list[tuple[Definition, float]], setting: Setting
    ) -> None:
        self.student = student
        self._title, self._setting = title, setting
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
        """Show what is done and what is left since `start` ran, and return it as text."""
        lines, done = [], 0
        for p in self:
            verdicts = judge(p._variant, p._answers)
            verdicts = {n: _withhold(v, self._setting.feedback) for n, v in verdicts.items()}
            status, share = overall(verdicts), credit(p._variant, verdicts)
            done += status in ("correct", "recorded")
            state = {"blank": "to do", "wrong": "not right yet"}.get(status, status)
            state += f", {share:.0%} earned" * (0 < share < 1)
            lines.append(f"- {p.title} (`{p.id}`): {state}")
        return note(f"**{done} of {len(self)} done.**\n\n" + "\n".join(lines))

    def _ipython_display_(self) -> None:
        count = f"{len(self)} problem" + "s" * (len(self) != 1)
        show(f"**{self._title}**: {count} for {literal(self.student)}.")

    def __repr__(self) -> str:
        return f"<{self._title}: {len(self)} problems for {self.student}>"


def sets() -> list[str]:
    """Return the names of the course's homework sets, in the order of the lessons."""
    return list(stock_files())


def start(
    name: str | os.PathLike[str],
    *,
    student: str = "practice",
    assignment: str | None = None,
    seed: str | int | None = None,
    problems: Iterable[str] | Mapping[str, float] | None = None,
    feedback: str = "hints",
) -> Sheet:
    """Return the sheet of problems that belongs to `student`.

    `name` is one of `sets()`, or the path of a problem file. On a JupyterHub, the student
    "practice" becomes the login. The other arguments are for released homework:

    - `assignment` names it, and stops `solution()` from working the student's own numbers.
    - `seed` changes everybody's numbers. It defaults to the assignment's name.
    - `problems` lists "set/problem", "file.py/problem" or "problem" (of the set `name`), each
      with an optional "@version", or maps them to points. `name` can then be any title.
    - `feedback` is "hints" (everything), "verdict" (right or wrong) or "receipt" (neither).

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
    if problems is None:
        found = load_set(name)
        title, entries = found.title, [(d, d.points) for d in found.current]
    else:
        points = problems if isinstance(problems, Mapping) else {}
        listed = [problems] if isinstance(problems, str) else problems
        chosen = [(entry, resolve(entry, str(name))) for entry in listed]
        title, entries = str(name), [(d, points.get(entry, d.points)) for entry, d in chosen]
    keys = tuple(definition.key for definition, _ in entries)
    if not keys or len(set(keys)) < len(keys):
        raise InputError("problems must list at least one problem, and none twice.")
    seed = (assignment or "") if seed is None else str(seed)
    return Sheet(title, student, entries, Setting(assignment or "", seed, feedback, keys))
