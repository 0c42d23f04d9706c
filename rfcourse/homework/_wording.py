"""The Markdown of prompts, feedback and worked solutions."""

from collections.abc import Mapping

from ._draft import SOLE, Variant
from ._judge import Verdict
from ._tasks import Explain
from ._text import Template, plain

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


def prompt_text(variant: Variant) -> str:
    """Return the question, followed by what to answer with and the names of the givens."""
    blocks = [str(text) for text in variant.prompt]
    for name, part in variant.parts.items():
        lead = "Answer with" if name == SOLE else f"For `{name}`, give"
        blocks.append(f"{lead} {_stop(str(Template(part.kind._instruction(), part.scope)))}")
    at_hand = [f"`p.given.{name}`" for name in variant.given]
    at_hand += [f"`p.bench.{name}`" for name in variant.bench or ()]
    at_hand += ["`p.explorer()`"] * bool(variant.explorer)
    if at_hand:
        blocks.append(f"At hand: {', '.join(at_hand)}.")
    return "\n\n".join(blocks)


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
        blocks.append(f"**Answer{'' if name == SOLE else f' for `{name}`'}:** {answer}")
    return "\n\n".join(blocks)


def feedback_text(verdicts: Mapping[str, Verdict], *, offer_hint: bool = False) -> str:
    """Return what a student is told about each part."""
    blocks = []
    for name, verdict in verdicts.items():
        words = [f"`{name}`:"] * (name != SOLE) + [f"**{_HEADINGS[verdict.status]}**"]
        if verdict.status == "unread":
            words.append(f"You gave {verdict.echo}.")
        elif verdict.echo:
            stop = "" if plain(verdict.echo).endswith((".", "…")) else "."
            words.append(f"I read your answer as {verdict.echo}{stop}")
        if verdict.status == "error":
            words.append("This does not count against you. Please show your instructor:")
        blocks.append(" ".join([*words, verdict.reply]).strip())
    if offer_hint and any(v.status == "wrong" and not v.mistake for v in verdicts.values()):
        blocks.append("For a hint, run `p.hint()`.")
    return "\n".join(f"> {line}".rstrip() for line in "\n\n".join(blocks).split("\n"))
