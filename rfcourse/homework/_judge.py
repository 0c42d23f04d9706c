"""Reading an answer into its stored form, and judging that form. Judging runs no student code."""

import cmath
import contextlib
import dataclasses
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .._errors import InputError
from ._data import from_json, to_json
from ._diagnosis import UNFIT, diagnose
from ._draft import Part, Route, Variant
from ._parse import Blank, Unread
from ._tasks import Design, Dragged, Explain, brief, form_of
from ._text import literal

_HARMLESS = re.compile(r"""[("]*(?:[^\W_]|[-'°∠]|[.,](?=\d))*[.,:;?)"]*""")
_FOLLOW_THROUGH = "follow-through"
_PRECEDENCE = ("error", "wrong", "unread", "blank", "recorded", "correct")


@dataclass(frozen=True)
class Verdict:
    """The outcome for one part. `echo` and `reply` are Markdown, with students' text escaped."""

    status: str
    mistake: str | None = None
    echo: str = ""
    reply: str = ""
    data: Any = field(default=None, repr=False)

    @property
    def followed(self) -> bool:
        """Whether it is not right, but is what the student's own earlier parts lead to."""
        return self.mistake == _FOLLOW_THROUGH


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
    mistake, reply = diagnose(part, data)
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


def _is_trivial(data: Any) -> bool:
    """From zero or infinity almost anything follows, with no work done."""
    if isinstance(data, list | dict):
        return all(map(_is_trivial, data.values() if isinstance(data, dict) else data))
    return isinstance(data, float | complex) and (data == 0 or not cmath.isfinite(data))


def follow(
    variant: Variant, part: Part, route: Route, answers: Mapping[str, Any] | None = None
) -> Any:
    """Return the data that a route leads to from earlier `answers`, or else from the right ones."""
    work, names = route
    sources, own = [variant.parts[name] for name in names], answers or {}
    with warnings.catch_warnings(action="ignore"):
        values = {s.name: s.kind._to_value(own.get(s.name, s.data)) for s in sources}
        return part.kind._from_value(work(**values))


def _followed_from(variant: Variant, part: Part, verdicts: Mapping[str, Verdict]) -> list[str]:
    """Return the student's earlier parts for which a wrong answer is right, if there are any."""
    for route in part.follows:
        own = {name: verdicts[name].data for name in route[1] if verdicts[name].data is not None}
        if any(_is_trivial(own[name]) and verdicts[name].status != "correct" for name in own):
            continue
        with contextlib.suppress(*UNFIT):
            if (
                part.kind._distance(verdicts[part.name].data, follow(variant, part, route, own))
                <= 1
            ):
                return list(own)
    return []


def _followed(verdict: Verdict, sources: Mapping[str, Verdict], earns: bool) -> Verdict:
    amiss = [name for name, v in sources.items() if v.status == "wrong" or v.followed]
    listed = " and ".join(f"`{name}`" for name in amiss or sources)
    if amiss:
        reply = f"It follows from your {listed}, so the fault lies there, not here."
    else:
        reply = (
            f"It follows from your {listed}, which is near enough, but its error grows here. "
            "Look at it again, and keep more digits."
        )
    reply += " It earns its marks." if earns else ""
    status = "correct" if earns else "wrong"
    return dataclasses.replace(verdict, status=status, mistake=_FOLLOW_THROUGH, reply=reply)


def judge(
    variant: Variant, answers: Mapping[str, Mapping[str, Any]], *, follow_through: bool = False
) -> dict[str, Verdict]:
    """Judge every part of a problem from a record's "answers". A part not among them is blank.

    With `follow_through`, a part that is right for the student's own earlier parts is correct.
    """
    verdicts: dict[str, Verdict] = {}
    for name, part in variant.parts.items():
        verdicts[name] = judge_part(variant, part, answers.get(name, {}))
        if verdicts[name].status == "wrong" and (
            sources := _followed_from(variant, part, verdicts)
        ):
            earlier = {source: verdicts[source] for source in sources}
            verdicts[name] = _followed(verdicts[name], earlier, follow_through)
    return verdicts


def withhold(verdict: Verdict, mode: str) -> Verdict:
    """Return as much of a verdict as the feedback `mode` lets a student see."""
    if mode == "hints" or verdict.status not in ("correct", "wrong"):
        return verdict
    if mode == "verdict" and verdict.followed and verdict.status == "correct":
        return verdict  # A bare "Correct" would vouch for a wrong number.
    return Verdict(verdict.status if mode == "verdict" else "recorded", echo=verdict.echo)


def overall(verdicts: Mapping[str, Verdict]) -> str:
    """Return the status of a whole problem: that of the part most in need of attention."""
    return min((verdict.status for verdict in verdicts.values()), key=_PRECEDENCE.index)


def credit(variant: Variant, verdicts: Mapping[str, Verdict], status: str = "correct") -> float:
    """Return the fraction of the problem's weight that is in parts with `status`."""
    weights = {name: part.weight for name, part in variant.parts.items()}
    earned = sum(weights[name] for name, verdict in verdicts.items() if verdict.status == status)
    return earned / sum(weights.values())
