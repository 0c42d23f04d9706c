"""The page's exercises. `exercise.js` is the other end.

A call's `problem` holds the arguments of `PageProblem`: which numbers, and the work done on them.
"""

import base64
import contextlib
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .._errors import InputError
from ..drawing import svg_file
from ..homework import Drawn, PageProblem, Sized, student_id
from . import _figures, _states
from ._calls import trouble
from ._download import filled_in

Message = dict[str, Any]
_FOLDER = Path("../exercises")


def _take_up(problem: Message) -> PageProblem:
    """Open a problem in its notebook's folder, from which a lecturer's files are named."""
    _FOLDER.mkdir(exist_ok=True)
    os.chdir(_FOLDER)
    return PageProblem(**problem)


def _address(kind: str, content: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _sent(shown: Iterable[str | Drawn]) -> list[Message]:
    items: list[Message] = []
    for item in shown:
        if isinstance(item, str):
            items.append({"html": item})
        elif isinstance(item.picture, bytes):
            items.append({"image": _address("png", item.picture), "alt": item.alt})
        elif isinstance(item.picture, Sized):
            svg = svg_file(*item.picture).encode()
            items.append({"image": _address("svg+xml", svg), "alt": item.alt})
        else:
            try:
                items.append({"figure": _figures.adopt(item.picture), "alt": item.alt})
            except Exception as error:
                items.append({"trouble": trouble(error)})
    return items


def _student(typed: str) -> str:
    try:
        return student_id(typed if typed.strip() else "practice")
    except InputError:
        raise InputError("An id has at most 100 characters, none of them invisible.") from None


def _open(problem: Message) -> Message:
    found = _take_up(problem)
    opened: Message = {
        "view": found.view(),
        "standing": found.standing(),
        "lost": found.lost,
        "figure": _sent(found.figure()),
        "reply": _sent(found.reply()),
        "hints": _sent(found.hints()),
        "solution": _sent(found.solution() if found.work.get("solution") else []),
    }
    if (explorer := found.explorer()) is not None:
        if (changes := found.work.get("figure")) is not None:
            try:
                _states.restore(explorer, changes)
            except InputError:
                opened["lost"] = found.lost or "drag"
        opened["explorer"] = _figures.adopt(explorer)
    return opened


def _check(problem: Message, figure: int | None = None) -> Message:
    found = _take_up(problem)
    explorer = None if figure is None else _figures.explorer(figure)
    reply = _sent(found.check(explorer))
    changed = {name: found.work[name] for name in ("record", "checked")}
    if explorer is not None:
        with contextlib.suppress(InputError):
            changed["figure"] = changed["checkedFigure"] = _states.changes(explorer)
    return {"reply": reply, "standing": found.standing(), "work": changed}


def _standing(problem: Message) -> Message:
    return _take_up(problem).standing()


def _hints(problem: Message) -> list[Message]:
    return _sent(_take_up(problem).hints())


def _solution(problem: Message) -> list[Message]:
    return _sent(_take_up(problem).solution())


def _another(problem: Message, after: int) -> int:
    return _take_up(problem).another(after)


def _notebook(layout: Message, student: str, problems: list[Message]) -> str:
    found = {}
    for problem in problems:
        try:
            found[problem["key"]] = _take_up(problem)
        except ModuleNotFoundError:
            if problem["work"]["record"]:
                raise
    return filled_in(layout, student, found)


CALLS = {
    "student": _student,
    "open": _open,
    "check": _check,
    "standing": _standing,
    "hints": _hints,
    "solution": _solution,
    "another": _another,
    "notebook": _notebook,
}
