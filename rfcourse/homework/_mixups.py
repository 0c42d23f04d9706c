"""Recognizing an answer that was worked out for other numbers than those it is checked on."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ._draft import Definition, Variant, draw
from ._judge import Verdict, judge
from ._numbers import Real
from ._records import Record
from ._tasks import Choice, Design

#: How many other sets of numbers are tried.
_MOST = 6
Numbers = tuple[str, int]  # a student and an attempt
#: For a problem and its seed, the numbers that this kernel has shown, the latest first.
_shown: dict[tuple[Definition, str], list[Numbers]] = {}


@dataclass(frozen=True)
class Mixup:
    """The other numbers, and whether the answer is right for them."""

    student: str
    attempt: int
    certain: bool


def note_shown(variant: Variant) -> None:
    """Note that these numbers are in front of the student."""
    key, numbers = (variant.definition, variant.seed), (variant.student, variant.attempt)
    _shown[key] = list(dict.fromkeys([numbers, *_shown.get(key, [])]))[:_MOST]


def mark_explorer(explorer: Any, variant: Variant) -> None:
    """Note whose numbers an explorer was set up with."""
    with contextlib.suppress(AttributeError):
        explorer._rfcourse_variant = variant


def stray_explorer(raw: Any, variant: Variant) -> str:
    """Say what `raw` belongs to, if it is an explorer that was set up for other numbers."""
    other = getattr(raw, "_rfcourse_variant", None)
    if not isinstance(other, Variant):
        return ""
    if (other.definition.key, other.seed) != (variant.definition.key, variant.seed):
        return "another problem"
    if other.student != variant.student:
        return "the id that STUDENT had before"
    if other.attempt != variant.attempt:
        return "practice numbers" if other.attempt else "your marked numbers"
    return ""


def find_mixup(
    variant: Variant,
    answers: Mapping[str, Any],
    verdicts: Mapping[str, Verdict],
    past: list[Record],
) -> Mixup | None:
    """Look for the numbers that `answers` were meant for, given the `verdicts` a student sees."""
    own = (variant.student, variant.attempt)
    shown = _shown.get((variant.definition, variant.seed), [])
    on_screen = shown[0] if shown and shown[0] != own else None
    wrong = [name for name in answers if verdicts[name].status == "wrong"]
    if wrong:
        earlier = [(r.student, r.attempt) for r in reversed(past)]
        known = [numbers for numbers in dict.fromkeys([*shown, *earlier]) if numbers != own]
        # The exercise notebooks are stored with the numbers of "practice".
        for student, attempt in dict.fromkeys([*known[: _MOST - 1], ("practice", 0)]):
            other = draw(variant.definition, student, seed=variant.seed, attempt=attempt)
            there = judge(other, answers)
            fits = [name for name in wrong if name in there and there[name].status == "correct"]
            if (student, attempt) != on_screen:
                # A wrong choice is often right for somebody, and a known slip is likelier.
                fits = [name for name in fits if not _has_cause(variant, name, verdicts[name])]
            if fits and ((student, attempt) in known or _is_beyond_chance(other, there)):
                return Mixup(student, attempt, certain=True)
    in_doubt = wrong or any(v.status == "recorded" for v in verdicts.values())
    return Mixup(*on_screen, certain=False) if on_screen and in_doubt else None


def _is_beyond_chance(other: Variant, there: Mapping[str, Verdict]) -> bool:
    """Say whether an answer fits too well to doubt it, for numbers that were never shown."""
    given = {name: verdict for name, verdict in there.items() if verdict.data is not None}
    if any(verdict.status == "wrong" for verdict in given.values()):
        return False
    (name, verdict), *more = given.items()
    part = other.parts[name]
    # One real number, or one design, passes for some other student all too often.
    if more or not isinstance(part.kind, Real | Design):
        return True
    if isinstance(part.kind, Design):
        return part.kind._distance(verdict.data, part.data) <= 1
    return abs(verdict.data - part.data) <= 0.005 * abs(part.data)


def _has_cause(variant: Variant, name: str, verdict: Verdict) -> bool:
    return bool(verdict.mistake) or isinstance(variant.parts[name].kind, Choice)
