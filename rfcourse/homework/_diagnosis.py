"""Naming the mistake behind a wrong answer.

The surest explanation is tried first: a slip that the problem declares, two of those at once, a
family of wrong answers, and last a slip that any problem invites, alone or on top of the others.
"""

import cmath
import contextlib
import warnings
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from ._collections import Fields, SetOf
from ._draft import Part, Slip, too_near
from ._numbers import Complex, Decibels, Kind
from ._parse import Blank, Unread
from ._tasks import Choice, Design, Function
from ._text import Template
from ._undoing import Undoing, entry_of, undoings

#: What an author's function may raise on a value that it was not written for.
UNFIT = (ArithmeticError, LookupError, AttributeError, TypeError, ValueError, Unread, Blank)
#: Many guesses are tried, so each must fit within this much of the tolerance, or chance would.
_SNUG = 0.5
_NEAR_MISS = 3
#: Slips, and the answer that they lead to.
Outcome = tuple[tuple[Slip, ...], Any]


class Diagnosis(NamedTuple):
    """The name of a mistake, if one was recognized, and the reply in Markdown."""

    mistake: str | None
    reply: str


def _of(*slips: Slip | Undoing) -> Diagnosis:
    if len(slips) == 1:
        return Diagnosis(slips[0].name, str(slips[0].reply))
    first, second = slips
    reply = f"Two slips together would give this:\n\n1. {first.reply}\n2. {second.reply}"
    return Diagnosis(f"{first.name}+{second.name}", reply)


def worked_slips(part: Part, count: int) -> Iterator[Outcome]:
    """Run the part's `q.slips` with each choice of `count` slips. Yield them, and the outcome."""
    for work, flags in part.workings:
        for chosen in combinations(flags, count):
            with contextlib.suppress(*UNFIT), warnings.catch_warnings(action="ignore"):
                data = part.kind._from_value(work(**dict.fromkeys(chosen, True)))
                if not too_near(part, data):
                    yield tuple(flags[flag] for flag in chosen), data


def _nearest(part: Part, data: Any, outcomes: Sequence[Outcome], within: float) -> tuple[Slip, ...]:
    """The slips whose outcome is nearest to `data`; of outcomes that coincide, the first."""
    kind, near = part.kind, []
    for slips, outcome in outcomes:
        distance = kind._distance(data, outcome)
        if distance <= within or (distance <= 1 and kind._rounded(outcome) == data):
            near.append((round(distance, 3), slips))
    return min(near, key=lambda found: found[0])[1] if near else ()


def _in_family(part: Part, data: Any) -> Slip | None:
    for slip in part.slips:
        with contextlib.suppress(*UNFIT), warnings.catch_warnings(action="ignore"):
            if slip.when and slip.when(part.kind._to_value(data)):
                return slip
    return None


def _common_slip(part: Part, data: Any, singles: Sequence[Outcome]) -> tuple[Slip | Undoing, ...]:
    """Undo each common slip, and see whether the answer or one more slip is left."""
    kind = part.kind
    # Decibels are asked for to one place, and undoing a slip can double that rounding.
    snug = 1 if isinstance(entry_of(kind), Decibels) else _SNUG
    undone = [(u, left) for u in undoings(kind) if (left := u.apply(data)) is not None]
    for undoing, left in undone:
        if kind._distance(left, part.data) <= snug:
            return (undoing,)
    undone = [(undoing, left) for undoing, left in undone if undoing.combines]
    if isinstance(kind, SetOf):
        return ()  # One of the right values can look like two slips away from another.

    def in_own_words(undoing: Undoing) -> Slip | Undoing:
        same = (
            slips[0]
            for slips, outcome in singles
            if (left := undoing.apply(outcome)) is not None
            and kind._distance(left, part.data) <= _SNUG
        )
        return next(same, undoing)

    for undoing, left in undone:
        if slips := _nearest(part, left, singles, snug):
            return *slips, in_own_words(undoing)
    for (first, left), (second, _) in combinations(undone, 2):
        if (left := second.apply(left)) is not None and kind._distance(left, part.data) <= snug:
            return in_own_words(first), in_own_words(second)
    return ()


def _right_half(kind: Kind, data: Any, right: Any) -> str:
    """Say which half of an answer holds, which narrows the search where no slip is known."""
    if isinstance(kind, Function) and isinstance(fields := kind._returns, Fields):
        results = [(a.get("result"), b["result"]) for a, b in zip(data, right, strict=True)]
        sound = [
            f"`{name}`"
            for name, field in fields._kinds.items()
            if all(a and field._distance(a[name], b[name]) <= 1 for a, b in results)
        ]
        return f"Right in every trial: {', '.join(sound)}. Look at the rest." if sound else ""
    if not all(isinstance(z, complex) and z and cmath.isfinite(z) for z in (data, right)):
        return ""
    halves = [
        ("size", "angle", right * abs(data) / abs(right)),
        ("angle", "size", data * abs(right) / abs(data)),
    ]
    if min(abs(right.real), abs(right.imag)) > 0.05 * abs(right):
        halves += [
            ("real part", "imaginary part", complex(data.real, right.imag)),
            ("imaginary part", "real part", complex(right.real, data.imag)),
        ]
    gap, half, other = min((kind._distance(z, right), a, b) for a, b, z in halves)
    return f"The {half} is right. Look at the steps that give the {other}." if gap <= _SNUG else ""


def diagnose(part: Part, data: Any) -> Diagnosis:
    """Say what probably went wrong with `data`, which is a wrong answer to `part`."""
    kind, entry = part.kind, entry_of(part.kind)
    if isinstance(kind, Choice):
        return Diagnosis(data, str(Template(kind._options[data][1], part.scope)))
    declared: list[Outcome] = [((slip,), slip.data) for slip in part.slips]
    if slips := _nearest(part, data, declared, _SNUG / 2):
        return _of(*slips)
    singles = [*declared, *worked_slips(part, 1)]
    if slips := (
        _nearest(part, data, singles, _SNUG)
        or _nearest(part, data, declared, 1)
        or _nearest(part, data, [*worked_slips(part, 2)], _SNUG / 2)
    ):
        return _of(*slips)
    if slip := _in_family(part, data):
        return _of(slip)
    if isinstance(kind, Design):
        return Diagnosis(None, "")
    if isinstance(entry, Complex) and kind._numeric:
        if entry._unit.prefix != 1 and kind._distance(kind._from_value(data), part.data) <= 1:
            return Diagnosis(
                "unit",
                "This looks like the right value in another unit. Here a bare number is read "
                f"in {entry._unit.symbol}: convert it, or type it in quotes with its unit.",
            )
        if kind._distance(data, part.data) <= _NEAR_MISS:
            reply = "It is close. Keep more digits along the way, or read a little more finely."
            return Diagnosis(None, reply)
    if found := _common_slip(part, data, singles):
        return _of(*found)
    return Diagnosis(None, _right_half(kind, data, part.data))
