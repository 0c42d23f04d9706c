"""The Markdown of prompts, feedback and worked solutions."""

import re
from collections.abc import Iterable, Mapping

from ._collections import CircleOf, Fields, Matrix, SetOf
from ._draft import ONLY_PART, Variant
from ._judge import Verdict
from ._mixups import Mixup
from ._numbers import Kind
from ._tasks import Choice, Explain, form_of
from ._text import Template, literal, plain

_HEADINGS = {
    "correct": "✓ Correct.",
    "wrong": "✗ Not yet.",
    "unread": "? I could not read that.",
    "blank": "○ Not answered yet.",
    "recorded": "✎ Recorded.",
    "error": "! The checker failed.",
}


def _stop(text: str) -> str:
    return text if "\n" in text else text + "."


def wanted_by_hand(kind: Kind) -> str:
    """Complete "Answer with ..." for somebody who has a pen or a form, and no Python."""
    match form := form_of(kind):
        case Explain():
            return "a few sentences"
        case CircleOf():
            radius = wanted_by_hand(form._kinds["radius"]).removeprefix("a number")
            return f"the circle's center and radius{radius}"
        case Fields():
            return "; ".join(f"`{name}`, {wanted_by_hand(k)}" for name, k in form._kinds.items())
        case Matrix():
            size = "×".join(map(str, form._shape))
            noun = f"a {size} matrix" if len(form._shape) > 1 else f"{size} values in order"
            return f"{noun}, each entry {wanted_by_hand(form._entry)}"
        case SetOf():
            return f"all the values in any order, each {wanted_by_hand(form._entry)}"
        case Choice():
            return re.sub(r'`"(.*?)"`', r"**\1**", form._instruction())
    return form._instruction()


def prompt_text(variant: Variant, lookup: str = "") -> str:
    """Return the question, followed by what to answer with and the names of the givens.

    `lookup` is the code that fetches the problem: `p` alone is whichever problem ran last.
    """
    blocks = [str(text) for text in variant.prompt]
    for name, part in variant.parts.items():
        lead = "Answer with" if name == ONLY_PART else f"For `{name}`, give"
        blocks.append(f"{lead} {_stop(str(Template(part.kind._instruction(), part.scope)))}")
    at_hand = [f"`p.given.{name}`" for name in variant.given]
    at_hand += [f"`p.bench.{name}`" for name in variant.bench or ()]
    if variant.explorer:
        at_hand.append("`p.explorer()`")
    if at_hand:
        after = f", after `p = {lookup}`" if lookup and not variant.attempt else ""
        blocks.append(f"At hand{after}: {', '.join(at_hand)}.")
    if not (lookup and variant.attempt):
        return "\n\n".join(blocks)
    blocks.append(
        f"This takes the problem to be called `extra`, as in `extra = {lookup}.another()`. "
        "Answer with `extra.check(...)` in a new cell, and leave your marked answer where it is."
    )
    return re.sub(r"`p\.(?=given|bench|explorer)", "`extra.", "\n\n".join(blocks))


def solution_text(variant: Variant, *, prose: bool = True) -> str:
    """Return the worked steps, then the answers; model explanations only with `prose`."""
    blocks = [f"**Step {k}.** {step}" for k, step in enumerate(variant.steps, 1)]
    for name, part in variant.parts.items():
        if part.data is None or callable(part.reference):
            continue
        if isinstance(part.kind, Explain):
            if not prose:
                continue
            answer = str(Template(part.data, part.scope))
        else:
            answer = part.kind._show(part.data)
        blocks.append(f"**Answer{'' if name == ONLY_PART else f' for `{name}`'}:** {answer}")
    return "\n\n".join(blocks)


def mixup_text(variant: Variant, mixup: Mixup, lookup: str) -> str:
    """Say which numbers an answer seems meant for, and what to do about it."""
    here = "these practice numbers" if variant.attempt else "your marked numbers"
    if mixup.student != variant.student:
        there, here = (f"the numbers of {literal(id)}" for id in (mixup.student, variant.student))
        advice = (
            "The numbers change with `STUDENT`. If you worked from the old ones, run the "
            "question's cell again and answer it as it then stands."
        )
    elif mixup.attempt:
        there = "other practice numbers" if variant.attempt else "the practice numbers"
        advice = f"To practice, write `extra = {lookup}.another()` and use `extra.check(...)`."
    else:
        there = "your marked numbers"
        advice = f"For the mark, use `{lookup}.check(...)`."
    if mixup.certain:
        return f"That is right for {there}, but it was checked on {here}. {advice}"
    return f"This was checked on {here}. The question shown last had {there}. {advice}"


def feedback_text(
    verdicts: Mapping[str, Verdict], *, hint: str = "", remarks: Iterable[str] = ()
) -> str:
    """Return what a student is told about each part. `hint` is the call that gives one."""
    blocks = []
    for name, verdict in verdicts.items():
        heading = "→ Right method." if verdict.followed else _HEADINGS[verdict.status]
        words = [f"**{heading}**"] if name == ONLY_PART else [f"`{name}`:", f"**{heading}**"]
        if verdict.status == "unread":
            words.append(f"You gave {verdict.echo}.")
        elif verdict.echo:
            stop = "" if plain(verdict.echo).endswith((".", "…")) else "."
            words.append(f"I read your answer as {verdict.echo}{stop}")
        if verdict.status == "error":
            words.append("This does not count against you. Please show your instructor:")
        blocks.append(" ".join([*words, verdict.reply]).strip())
    blocks += remarks
    if hint and any(v.status == "wrong" and not v.mistake for v in verdicts.values()):
        blocks.append(f"For a hint, run `{hint}`.")
    return "\n".join(f"> {line}".rstrip() for line in "\n\n".join(blocks).split("\n"))
