"""One problem in a student's hands, and the result of checking an answer to it."""

import contextlib
import copy
import dataclasses
import functools
import os
from collections.abc import Iterable, Mapping
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from .._errors import InputError
from .._format import counted
from .._kernel import Run, in_notebook, running
from . import _history, _nbgrader
from ._collections import Fields
from ._data import from_json
from ._draft import ONLY_PART, Variant
from ._judge import Verdict, credit, judge, overall, store, withhold
from ._mixups import find_mixup, mark_explorer, note_shown, stray_explorer
from ._numbers import is_blank
from ._output import Shown, note, show, show_picture
from ._parse import Blank, Unread
from ._practice import fresh, worked_example
from ._records import Record, Setting, make_record
from ._tasks import Dragged, brief, form_of
from ._text import plain
from ._trail import Trail
from ._wording import feedback_text, mixup_text, prompt_text, solution_text

if TYPE_CHECKING:
    from ..explore.authoring import Explorer

_MIXUP = "other-numbers"
_STANDINGS = {"blank": "to do", "wrong": "not right yet", "unread": "unreadable"}
_MEANT_ANOTHER = 'If you meant another problem, name it first: p = sheet["its-id"].'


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

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"This bench has no {name!r}. It has: {', '.join(vars(self))}.")

    def __repr__(self) -> str:
        return f"<simulated bench with {', '.join(vars(self))}>"


def _givens(variant: Variant) -> SimpleNamespace:
    """Return `p.given`. Code written for an earlier version is told how to get that one."""
    definition, given = variant.definition, copy.deepcopy(variant.given)
    if definition.version == 1:
        return SimpleNamespace(**given)

    class Givens(SimpleNamespace):
        def __getattr__(self, name: str) -> Any:
            raise AttributeError(
                f"Version {definition.version} of {definition.id} does not give {name!r}. For the "
                f'one before, start with problems=["{definition.key}@{definition.version - 1}"].'
            )

    return Givens(**given)


def by_part(
    variant: Variant, args: tuple[Any, ...], named: dict[str, Any]
) -> dict[str, Any] | None:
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


class Problem:
    """One problem with one student's numbers. Display it to read the question.

    `id`, `title` and `points` describe it, `given` holds its numbers in SI units, and `attempt`
    is 0 for the numbers that are marked.
    """

    def __init__(self, variant: Variant, setting: Setting, points: float) -> None:
        self._variant, self._setting = variant, setting
        self.id, self.title = variant.definition.id, variant.definition.title
        self.points, self.attempt = points, variant.attempt
        self.given = _givens(variant)
        self._hints_shown = 0
        self._last_attempt = variant.attempt
        self._answers: dict[str, Any] = {}
        self._trail = Trail(self.title)
        #: The explorer that each cell opened last.
        self._explorers: dict[str, tuple[Run, Any]] = {}
        # Advice names the problem in full, since `p` is whichever problem's cell ran last.
        clash = sum(key.endswith(f"/{self.id}") for key in setting.problems) > 1
        self._lookup = f'sheet["{variant.definition.key if clash else self.id}"]'
        self._hint_call = f"{'extra' if self.attempt else self._lookup}.hint()"

    @property
    def prompt(self) -> str:
        """The question, as Markdown."""
        return prompt_text(self._variant, self._lookup)

    @functools.cached_property
    def bench(self) -> Bench:
        """The simulated bench to take readings from, in problems that have one."""
        if self._variant.bench is None:
            raise InputError(f"{self.id} has no bench. {_MEANT_ANOTHER}")
        return Bench(self._variant.bench)

    def explorer(self) -> "Explorer":
        """Return a new explorer, set up with your numbers, in problems that have one.

        In a notebook it opens where you last checked it. Its Reset button goes back to the start.
        """
        if self._variant.explorer is None:
            raise InputError(f"{self.id} has no explorer. {_MEANT_ANOTHER}")
        make, state = self._variant.explorer
        if isinstance(make, str):
            from .. import explore

            if make not in explore.__all__:
                raise InputError(
                    f"rfcourse.explore has no {make!r}. For an explorer of your own, give "
                    f"q.explorer its class, without quotes. Ours are: {', '.join(explore.__all__)}."
                )
            make = getattr(explore, make)
        explorer = make(**copy.deepcopy(state))
        mark_explorer(explorer, self._variant)
        run, answers = running(), _history.answers(self._variant)
        if run and run.cell:
            # Shift+Enter after a drag runs the explorer's own cell, and must not undo the drag.
            before, dragged = self._explorers.get(run.cell, (run, None))
            if before != run:
                answers = {name: store(p, dragged) for name, p in self._variant.parts.items()}
            self._explorers[run.cell] = (run, explorer)
        for name, entry in answers.items():
            form = form_of(self._variant.parts[name].kind)
            if isinstance(form, Dragged) and "read" in entry:
                # A value that was typed, not dragged, may be past the explorer's limits.
                with contextlib.suppress(InputError, Unread, Blank):
                    form._put(explorer, form._read(from_json(entry["read"]), True))
        return explorer

    def check(self, /, *answer: Any, **parts: Any) -> Result:
        """Judge `answer`, show the feedback, and leave a record in the cell's output.

        Give the `parts` of a longer problem by name, together or one at a time. A wrong, blank
        or unreadable answer never raises an error, except while nbgrader is marking.
        """
        with _nbgrader.guarded():
            return self._check(answer, parts)

    def _judge(self, answers: Mapping[str, Any]) -> dict[str, Verdict]:
        return judge(self._variant, answers, follow_through=self._setting.follow_through)

    def _verdicts(self) -> dict[str, Verdict]:
        """What the student may know of the answers that count."""
        verdicts = self._judge(self._answers)
        return {name: withhold(v, self._setting.feedback) for name, v in verdicts.items()}

    def _standing(self) -> tuple[bool, str]:
        """Whether the problem is done, and how it stands in a few words."""
        verdicts = self._verdicts()
        status, share = overall(verdicts), credit(self._variant, verdicts)
        words = _STANDINGS.get(status, status)
        if 0 < share < 1:
            words += f", {share:.0%} earned"
        return status in ("correct", "recorded"), words

    def _feedback(self, told: Mapping[str, Verdict], remarks: Iterable[str] = ()) -> str:
        hints_left = len(self._variant.hints) - self._hints_shown
        has_hint = self._setting.feedback == "hints" and hints_left > 0
        return feedback_text(told, hint=self._hint_call if has_hint else "", remarks=remarks)

    def _check(self, answer: tuple[Any, ...], parts: dict[str, Any]) -> Result:
        variant, mode = self._variant, self._setting.feedback
        answers, strays = self._read(answer, parts)
        actual = self._judge(self._answers | answers)
        for name, stored in answers.items():
            if actual[name].status == "blank":
                answers[name] = {"typed": stored["typed"], "blank": True}
        verdicts = {name: withhold(verdict, mode) for name, verdict in actual.items()}
        remarks = self._untangle(answers, verdicts, strays)
        before = self._answers
        self._answers = before | {n: entry for n, entry in answers.items() if "blank" not in entry}
        remarks += self._left_behind(before, answers)
        record = make_record(variant, self._setting, answers)
        remarks += self._remember(record)
        told = {name: verdicts[name] for name in answers}
        text = self._feedback(told, remarks)
        self._trail.leave(text, record)
        if phase := os.environ.get("NBGRADER_EXECUTION"):
            _nbgrader.enforce(variant, actual if phase == "autograde" else verdicts, answers, phase)
        elif mode == "hints":
            self._illustrate(told)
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

    def _read(
        self, answer: tuple[Any, ...], parts: dict[str, Any]
    ) -> tuple[dict[str, Any], list[str]]:
        """Return the entries for a record, and the parts that were given the wrong explorer."""
        variant = self._variant
        if (passed := by_part(variant, answer, parts)) is None:
            form = ", ".join("answer" if n == ONLY_PART else f"{n}=..." for n in variant.parts)
            entry = {"typed": brief(parts or answer), "unread": f"Write p.check({form})."}
            return dict.fromkeys(variant.parts, entry), []
        answers = {n: store(p, passed[n]) for n, p in variant.parts.items() if n in passed}
        strays = {n: whose for n in answers if (whose := stray_explorer(passed[n], variant))}
        for name, whose in strays.items():
            why = f"That explorer belongs to {whose}. Run the cell of this problem's own again."
            answers[name] = {"typed": "an explorer", "unread": why}
        if in_notebook() and not running():
            answers = {name: entry | {"by_widget": True} for name, entry in answers.items()}
        return answers, list(strays)

    def _untangle(
        self, answers: dict[str, Any], verdicts: dict[str, Verdict], strays: list[str]
    ) -> list[str]:
        """Keep the earlier answers where the new are for other numbers, and say what happened."""
        variant = self._variant
        wrong = [name for name in answers if verdicts[name].status == "wrong"]
        unread = [n for n in answers if verdicts[n].status == "unread" and n not in strays]
        past = _history.records(variant) if wrong or strays or unread else []
        mixup = find_mixup(variant, answers, verdicts, past)
        history = _history.readings(variant, past)
        earlier = history | self._answers
        before = judge(variant, {name: earlier[name] for name in wrong if name in earlier})
        was_right = [name for name in wrong if before[name].status == "correct"]
        unreplaced = [name for name in strays if "read" in earlier.get(name, ())]
        remarks = [mixup_text(variant, mixup, self._lookup)] if mixup else []
        if unreplaced:
            remarks.append("Your earlier answer still counts.")
        if mixup and mixup.certain:
            for name in wrong:
                # The fit may be chance, so a plain remark such as "It is close" stays.
                reply = "" if verdicts[name].mistake else verdicts[name].reply
                verdicts[name] = Verdict("wrong", _MIXUP, verdicts[name].echo, reply)
            if echoes := "; ".join(before[name].echo for name in was_right):
                remarks.append(f"Your earlier right answer, {echoes}, still counts. Put it back.")
            unreplaced += was_right
        elif history and was_right:
            remarks.append("Take care: this replaces an answer that was right.")
        if any(name in history for name in unread):
            remarks.append("Take care: this replaces your earlier answer, and earns nothing.")
        answers |= {name: earlier[name] for name in unreplaced}
        return remarks

    def _left_behind(self, before: Mapping[str, Any], checked: Mapping[str, Any]) -> list[str]:
        """Name the other parts that followed from an answer which has just been changed."""
        others = [n for n in before if n not in checked and self._variant.parts[n].follows]
        if not others:
            return []
        then, now = (
            {n: withhold(v, self._setting.feedback) for n, v in self._judge(answers).items()}
            for answers in (before, self._answers)
        )
        return [
            f"Your `{name}` followed from the answer that you have changed. Work it out again."
            for name in others
            if then[name].followed and not now[name].followed
        ]

    def _restore(self, saved: list[Record]) -> None:
        """Put on the page the answers that count and have no record there.

        No cell makes a button's check again, so after Run All it comes from the history.
        """
        variant = self._variant
        for name, entry in _history.answers(variant, saved).items():
            if entry.get("by_widget") and name not in self._answers:
                self._answers[name] = entry
                self._trail.note(make_record(variant, self._setting, {name: entry}), None)
        self._trail.restore()

    def _remember(self, record: dict[str, Any]) -> list[str]:
        """Keep a check in the journal, and return a warning if a drag could not be kept."""
        try:
            _history.remember(self._variant, record)
        except OSError as error:
            if self._variant.explorer:
                return [f"Save before you run all cells: no copy was kept ({error.strerror})."]
        return []

    def _illustrate(self, verdicts: Mapping[str, Verdict]) -> None:
        for name, verdict in verdicts.items():
            part = self._variant.parts[name]
            if verdict.status == "wrong" and verdict.data is not None and part.picture:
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
        whose = f"(For *{self.title}*.)"
        if self._hints_shown == len(hints):
            return note("\n\n".join([*labeled, whose]))
        self._hints_shown += 1
        text = f"{labeled[self._hints_shown - 1]}\n\n{whose}"
        if self._hints_shown < len(hints):
            text += f" Run `{self._hint_call}` again for another."
        return note(text)

    def solution(self) -> str:
        """Show the worked solution, and return its text. An assignment works other numbers."""
        variant = self._variant
        if self._setting.feedback != "hints" or variant.definition.private:
            return note("Worked solutions are off in this assignment.")
        if not self._setting.assignment:
            return note(f"**Solution.**\n\n{solution_text(variant)}")
        if (other := worked_example(variant)) is None:
            return note(f"A worked solution would give this answer away. Try `{self._hint_call}`.")
        if other is variant:
            return note(f"**Solution.**\n\n{solution_text(variant, prose=False)}")
        question = "\n\n".join(map(str, other.prompt))
        worked = solution_text(other, prose=False)
        text = note(f"**Solution, with other numbers.**\n\n{question}\n\n{worked}")
        self._hand_over(other)
        if other.figure:
            show_picture(*other.figure)
        return text

    def another(self) -> "Problem":
        """Return the same problem with fresh numbers. They are for practice and are not marked."""
        variant = fresh(self._last_attempt, self._variant)
        self._last_attempt = variant.attempt
        self._hand_over(variant)
        return Problem(variant, self._setting, self.points)

    def _hand_over(self, other: Variant) -> None:
        """Note other numbers, so that an answer to them is recognized, after a restart too."""
        note_shown(other)
        with contextlib.suppress(OSError):
            _history.remember(other, make_record(other, self._setting, {}))

    def _markdown(self) -> str:
        worth = "practice numbers, not marked" if self.attempt else counted(self.points, "point")
        return f"**{self.title}** ({worth})\n\n{self.prompt}"

    def _ipython_display_(self) -> None:
        note_shown(self._variant)
        show(self._markdown())
        if self._variant.figure:
            show_picture(*self._variant.figure)

    def __str__(self) -> str:
        return plain(self._markdown())

    def __repr__(self) -> str:
        return f"<problem {self._variant.definition.key} for {self._variant.student}>"
