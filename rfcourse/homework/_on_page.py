"""A problem on a web page. The browser keeps the work, and each call takes it up afresh.

The work on one set of numbers is JSON data, described in docs/site.md.
"""

import contextlib
import functools
import re
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import InputError
from .._format import counted
from . import _form, _history
from ._data import count_values, from_json
from ._draft import Definition, Variant, draw
from ._judge import store
from ._library import resolve
from ._mixups import note_shown
from ._output import Drawn, collected, show, show_picture
from ._page_words import as_html
from ._problem import Problem, by_part
from ._records import Record, has_givens, make_record, parse_record
from ._sheet import start
from ._text import number

if TYPE_CHECKING:
    from ..explore.authoring import Explorer

#: HTML and pictures, in the order in which a notebook would show them.
Shown = list[str | Drawn]
#: More numbers than this in one given are data for a program.
_MOST_SHOWN = 64
_PYTHON = re.compile(r"`(?!p\.given|p\.explorer)(?:[^`\s]*[A-Za-z]\.[A-Za-z][^`]*)`")
_draw = functools.lru_cache(maxsize=64)(draw)


def versions_on(arguments: Mapping[str, Any]) -> dict[str, list[Definition]]:
    """Return the versions that `start(**arguments)` may choose for each problem, oldest first."""
    sheet = start(**arguments)
    listed = arguments.get("problems") or ()
    listed = [listed] if isinstance(listed, str) else listed
    fixed = [resolve(entry, arguments["name"])[2] for entry in listed]
    versions = {}
    for k, (key, (chosen, _)) in enumerate(sheet._entries.items()):
        known = sorted(sheet._sources[k].versions_of(chosen.id), key=lambda d: d.version)
        versions[key] = [chosen] if fixed and fixed[k] is not None else known
    return versions


def _given_text(value: Any) -> str:
    if count_values(value) > _MOST_SHOWN:
        return f"{count_values(value)} values, which are in the notebook"
    if isinstance(value, np.ndarray | np.generic):
        return _given_text(value.tolist())
    if isinstance(value, list | tuple):
        if value and all(isinstance(row, list | tuple | np.ndarray) for row in value):
            return "\n".join(map(_given_text, value))
        return "; ".join(map(_given_text, value))
    if isinstance(value, dict):
        return "\n".join(f"{key}: {_given_text(item)}" for key, item in value.items())
    if isinstance(value, complex):
        noise = 1e-12 * abs(value)
        value = complex(*(x if abs(x) >= noise else 0 for x in (value.real, value.imag)))
    if isinstance(value, float | complex):
        with contextlib.suppress(InputError):
            return number(value, spec=".6g")
    return str(value)


def _question(variant: Variant) -> str:
    """The prompt, less any remark on Python that a printed quiz leaves out too."""
    printed = {id(text) for text in variant.paper_prompt}
    kept = (t for t in variant.prompt if id(t) in printed or not _PYTHON.search(t.source))
    return "\n\n".join(map(str, kept))


def _need(variant: Variant) -> str:
    """What the page lacks: "code" for a part, "data" to work on, Python as an "aid", or nothing."""
    if not all(_form.has_fields(p) or _form.is_dragged(p) for p in variant.parts.values()):
        return "code"
    has_data = any(count_values(given) > _MOST_SHOWN for given in variant.given.values())
    if (variant.bench or has_data) and not (variant.figure or variant.explorer):
        return "data"
    words = " ".join([_question(variant), *(hint.source for hint in variant.hints)])
    return "aid" if _PYTHON.search(words) or has_data else ""


def _usable(records: Iterable[Any]) -> list[Record]:
    found = []
    for record in records:
        with contextlib.suppress(InputError):
            found.append(parse_record(record))
    return found


class PageProblem:
    """The problem `key` of `start(**arguments)`, with one student's numbers and `work`.

    `past` holds the records of this problem under other ids and attempts. `lost` says why the
    work's own record does not count, if it does not: it is "damaged", or the numbers have "moved".
    """

    def __init__(
        self,
        arguments: Mapping[str, Any],
        key: str,
        version: int,
        student: str = "practice",
        attempt: int = 0,
        work: Mapping[str, Any] | None = None,
        past: Iterable[Any] = (),
    ) -> None:
        sheet = start(**arguments)
        definition = next(d for d in versions_on(arguments)[key] if d.version == version)
        newest, points = sheet._entries[key]
        if not isinstance(arguments.get("problems"), Mapping) and definition is not newest:
            points = definition.points
        self._variant = _draw(definition, student, seed=sheet._setting.seed, attempt=attempt)
        self._problem = Problem(self._variant, sheet._setting, points)
        self.work: dict[str, Any] = {"drafts": {}, "checked": {}, "hints": 0, "record": None}
        self.work |= work or {}
        self._past, self.lost = _usable(past), ""
        self._problem._hints_shown = min(self.work["hints"], len(self._variant.hints))
        if self.work["record"] is not None:
            self._resume()

    def _resume(self) -> None:
        found = _usable([self.work["record"]])
        if found and has_givens(found[0], self._variant):
            answers = found[0].answers
            self._problem._answers = {n: answers[n] for n in self._variant.parts if n in answers}
            self._past += found
        else:
            self.lost = "moved" if found else "damaged"
            self.work |= {"record": None, "checked": {}}

    def _shown(self, act: Callable[[], object]) -> Shown:
        with _history.as_if_saved(self._past), collected() as shown:
            act()
        return [as_html(item) if isinstance(item, str) else item for item in shown]

    def view(self) -> dict[str, Any]:
        """Return the question and its form, as JSON data."""
        variant, problem = self._variant, self._problem
        need, helps = _need(variant), problem._setting.feedback == "hints"
        question = "\n\n".join(map(str, variant.prompt)) if need == "code" else _question(variant)
        fields = [_form.describe(part) for part in variant.parts.values()]
        is_dragged = any(map(_form.is_dragged, variant.parts.values()))
        return {
            "title": problem.title,
            "worth": counted(problem.points, "point"),
            "question": as_html(question),
            "givens": [[name, _given_text(value)] for name, value in variant.given.items()],
            "needsGivens": "p.given" in question,
            "need": need,
            "fields": fields if is_dragged or any(f["type"] != "none" for f in fields) else [],
            "isDragged": is_dragged,
            "hasOthers": bool(variant.drawn) and need not in ("code", "data"),
            "hints": len(variant.hints) if helps else 0,
            "hasSolution": helps and not variant.definition.private,
        }

    def figure(self) -> Shown:
        """Return the question's picture, if it has one."""
        note_shown(self._variant)
        figure = self._variant.figure
        return self._shown(lambda: show_picture(*figure)) if figure else []

    def explorer(self) -> "Explorer | None":
        """Return a new explorer as it was last checked, if the problem has one."""
        with _history.as_if_saved(self._past):
            return self._problem.explorer() if self._variant.explorer else None

    def standing(self) -> dict[str, Any]:
        """Return whether the problem is `done`, or in part `unread`, and its state in `words`."""
        done, words = self._problem._standing()
        unread = any("unread" in entry for entry in self._problem._answers.values())
        return {"done": done, "words": words, "unread": unread}

    def reply(self) -> Shown:
        """Return the reply to the answers that count, as if they had just been checked."""
        problem = self._problem
        told = {name: v for name, v in problem._verdicts().items() if name in problem._answers}

        def tell() -> None:
            show(problem._feedback(told))
            if problem._setting.feedback == "hints":
                problem._illustrate(told)

        return self._shown(tell) if told else []

    def check(self, explorer: "Explorer | None") -> Shown:
        """Check the drafts and the `explorer`, and bring `work` up to date."""
        problem, parts, drafts = self._problem, self._variant.parts, self.work["drafts"]
        passed = {n: _form.answer_in(p, drafts) for n, p in parts.items() if _form.has_fields(p)}
        passed |= {name: explorer for name, part in parts.items() if _form.is_dragged(part)}
        note_shown(self._variant)

        def check() -> None:
            record = problem.check(**passed).record
            kept = [problem._answers.get(n) for n in passed if "blank" in record["answers"][n]]
            if any(entry and "unread" in entry for entry in kept):
                show("A blank replaces nothing, so your unreadable answer stands. Type it again.")
            elif any(kept):
                show("A blank replaces nothing, so your earlier answer still counts.")
            if problem._answers:
                self.work["record"] = record | {"answers": problem._answers}

        shown = self._shown(check)
        checked: dict[str, str] = {}
        for name, raw in passed.items():
            counts = problem._answers.get(name) == store(parts[name], raw)
            checked |= _form.texts_of(parts[name], drafts if counts else self.work["checked"])
        self.work["checked"] = checked
        return shown

    def hints(self) -> Shown:
        """Return the hints that the work has seen."""
        seen, self._problem._hints_shown = self._problem._hints_shown, 0
        return self._shown(lambda: [self._problem.hint() for _ in range(seen)])

    def solution(self) -> Shown:
        """Return the worked solution, or why there is none."""
        return self._shown(self._problem.solution)

    def another(self, after: int) -> int:
        """Return an attempt later than `after`, whose numbers give nothing away."""
        self._problem._last_attempt = after
        return self._problem.another().attempt

    def by_part(self, args: Iterable[Any], named: dict[str, Any]) -> dict[str, Any] | None:
        """Sort the arguments of a notebook's call of `check` by part, if they fit."""
        return by_part(self._variant, tuple(args), named)

    def answers(self) -> dict[str, Any]:
        """Return, for each part, plain data that a notebook's `check` reads as what counts."""
        found = dict.fromkeys(self._variant.parts, ...)
        for name, entry in self._problem._answers.items():
            part = self._variant.parts[name]
            with contextlib.suppress(InputError):
                found[name] = _form.answer_in(part, self.work["checked"])
            if "read" in entry and store(part, found[name]).get("read") != entry["read"]:
                found[name] = from_json(entry["read"])
        return found

    def dragged(self) -> list[str]:
        """Return the names of the parts that are dragged."""
        return [name for name, part in self._variant.parts.items() if _form.is_dragged(part)]

    def statement(self) -> str:
        """Return the Markdown that a notebook shows as the question."""
        more = "\n\nRun this cell to see the figure." if self._variant.figure else ""
        return self._problem._markdown() + more

    def receipt(self, parts: Iterable[str]) -> tuple[str, dict[str, Any]]:
        """Return the Markdown and the record that a notebook's check of these `parts` leaves."""
        problem, verdicts = self._problem, self._problem._verdicts()
        blank = {"typed": "...", "blank": True}
        answers = {name: problem._answers.get(name, blank) for name in parts}
        record = make_record(self._variant, problem._setting, answers)
        if self.work["record"]:
            record["time"] = self.work["record"]["time"]
        return problem._feedback({name: verdicts[name] for name in answers}), record
