"""Reading an answer into its stored form, and judging that form. Judging runs no student code."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .._errors import InputError
from ._collections import Matrix
from ._data import from_json, to_json
from ._draft import Part, Variant
from ._numbers import Complex
from ._parse import Blank, Unread
from ._tasks import Choice, Design, Dragged, Explain, brief, form_of
from ._text import Template, literal

_HARMLESS = re.compile(r"""[("]*(?:[^\W_]|[-'°∠]|[.,](?=\d))*[.,:;?)"]*""")
_PRECEDENCE = ("error", "wrong", "unread", "blank", "recorded", "correct")


@dataclass(frozen=True)
class Verdict:
    """The outcome for one part. `echo` and `reply` are Markdown, with students' text escaped."""

    status: str
    mistake: str | None = None
    echo: str = ""
    reply: str = ""
    data: Any = field(default=None, repr=False)


def store(part: Part, raw: Any) -> dict[str, Any]:
    """Read what a student passed, and return it as it goes into the record."""
    entry: dict[str, Any] = {"typed": ""}
    try:
        typed = raw.code() if callable(getattr(raw, "code", None)) else raw
        entry["typed"] = brief(typed).encode("utf-8", "replace").decode("utf-8")
        entry["read"] = to_json(part.kind._read(raw))
    except Blank:
        entry["blank"] = True
    except Unread as reason:
        entry["unread"] = str(reason).encode("utf-8", "replace").decode("utf-8")
    except Exception as error:
        entry["error"] = type(error).__name__
    return entry


def _recognizes(part: Part, when: Any, data: Any) -> bool:
    """A test for a slip that cannot handle this answer has not recognized it."""
    try:
        return bool(when(part.kind._to_value(data)))
    except (ArithmeticError, LookupError, AttributeError, TypeError, ValueError):
        return False


def _diagnose(part: Part, data: Any) -> tuple[str | None, str]:
    kind = part.kind
    if isinstance(kind, Choice):
        return data, str(Template(kind._options[data][1], part.scope))
    near = [(kind._distance(data, slip.data), k) for k, slip in enumerate(part.slips)]
    found = [part.slips[k] for distance, k in sorted(near) if distance <= 1]
    found = found or [s for s in part.slips if s.when and _recognizes(part, s.when, data)]
    if found:
        return found[0].name, str(found[0].reply)
    entry = kind._entry if isinstance(kind, Matrix) else kind
    if isinstance(entry, Complex):
        if entry._unit.prefix != 1 and kind._distance(kind._from_value(data), part.data) <= 1:
            return "unit", (
                f"This looks like the right value in another unit. Here a bare number is read "
                f"in {entry._unit.symbol}: convert it, or type it in quotes with its unit."
            )
        if kind._distance(data, part.data) <= 3:
            return (
                None,
                "It is close. Keep more digits along the way, or read a little more finely.",
            )
    return None, ""


def _judge(variant: Variant, part: Part, entry: Mapping[str, Any]) -> Verdict:
    if "error" in entry:
        raise InputError("The checker failed while it read this answer.")
    if "unread" in entry:
        raise Unread(str(entry["unread"])[:400])
    if "read" not in entry:
        raise Blank
    kind, form = part.kind, form_of(part.kind)
    data = kind._read(from_json(entry["read"]), True)
    if (
        isinstance(form, Dragged)
        and variant.explorer
        and form._untouched(data, variant.explorer[1])
    ):
        return Verdict("blank", reply="The explorer is as it started. Drag it, then check again.")
    echo = kind._show(data)
    if part.data is None or isinstance(kind, Explain):
        return Verdict("recorded", echo=echo, data=data)
    passed, remark = kind._assess(data, part.data)
    if passed:
        return Verdict("correct", None, echo, remark, data)
    mistake, reply = _diagnose(part, data)
    if mistake and not isinstance(kind, Design) and kind._numeric:
        remark = ""
    return Verdict("wrong", mistake, echo, f"{reply} {remark}".strip(), data)


def judge_part(variant: Variant, part: Part, entry: Mapping[str, Any]) -> Verdict:
    """Judge one stored answer. This never raises: a fault of the checker has the status "error"."""
    try:
        return _judge(variant, part, entry)
    except Blank:
        return Verdict("blank")
    except Unread as reason:
        typed = literal(str(entry.get("typed", ""))[:200])
        return Verdict("unread", echo=typed, reply=_sentence(str(reason)))
    except Exception as error:
        return Verdict("error", reply=literal(f"{type(error).__name__}: {error}"[:300]))


def _sentence(text: str) -> str:
    """Escape a message that may quote a student, but leave its harmless words in normal type."""
    return " ".join(word if _HARMLESS.fullmatch(word) else literal(word) for word in text.split())


def judge(variant: Variant, answers: Mapping[str, Mapping[str, Any]]) -> dict[str, Verdict]:
    """Judge every part of a problem from a record's "answers". A part not among them is blank."""
    parts = variant.parts.items()
    return {name: judge_part(variant, part, answers.get(name, {})) for name, part in parts}


def withhold(verdict: Verdict, mode: str) -> Verdict:
    """Return as much of a verdict as the feedback `mode` lets a student see."""
    if mode == "hints" or verdict.status not in ("correct", "wrong"):
        return verdict
    return Verdict(verdict.status if mode == "verdict" else "recorded", echo=verdict.echo)


def overall(verdicts: Mapping[str, Verdict]) -> str:
    """Return the status of a whole problem: that of the part most in need of attention."""
    return min((verdict.status for verdict in verdicts.values()), key=_PRECEDENCE.index)


def credit(variant: Variant, verdicts: Mapping[str, Verdict], status: str = "correct") -> float:
    """Return the fraction of the problem's weight that is in parts with `status`."""
    weights = {name: part.weight for name, part in variant.parts.items()}
    earned = sum(weights[name] for name, verdict in verdicts.items() if verdict.status == status)
    return earned / sum(weights.values())
