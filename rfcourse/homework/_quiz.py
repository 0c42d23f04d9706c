"""The rules of a quick question, apart from how it is shown."""

from collections.abc import Mapping
from string import ascii_uppercase
from typing import Any, NamedTuple

from .._errors import InputError
from ._numbers import Complex, Real
from ._parse import Blank, Unread

_RIGHT, _WRONG = "✓ Yes.", "✗ Not quite."


class Reply(NamedTuple):
    """A verdict, and the author's Markdown that follows it."""

    verdict: str
    text: str


class Judgement(NamedTuple):
    """Which of the `replies` a guess earns, and plain text on how it was read.

    A guess that could not be read earns none, and the `remark` says why.
    """

    reply: int | None
    remark: str


class Quiz:
    """What the arguments of `ask` mean. `kind` is None for a choice.

    A choice has one of the `replies` for each option. A number has one for each of its `values`,
    the answer first, and a last one for any other guess.
    """

    def __init__(
        self,
        question: str,
        options: Mapping[Any, str] | None = None,
        *,
        answer: str | complex,
        unit: str = "",
        tol: float | None = None,
        reply: str = "",
    ) -> None:
        self.text, self.options, self.unit, self.tol = question, dict(options or {}), unit, tol
        self.values: list[Any] = []
        self.kind: Complex | None = None
        if not isinstance(answer, str):
            kind = Complex if isinstance(answer, complex) else Real
            self.kind = kind(unit, tol=tol, rel=0 if tol else 0.05)
            self.values = [answer, *self.options]
            wrong = [*self.options.values(), "Try again, or read on."]
            self.replies = [Reply(_RIGHT, reply), *(Reply(_WRONG, text) for text in wrong)]
            return
        if not 2 <= len(self.options) <= 26 or unit or reply or tol is not None:
            raise InputError(
                "A choice takes 2 to 26 options with replies, and no unit, tol or reply."
            )
        if answer not in self.options:
            answer = self.lettered().get(answer.upper(), answer)
        if answer not in self.options:
            raise InputError(f"answer must be an option's text or letter, not {answer!r:.60}.")
        self.replies = [
            Reply(_RIGHT if option == answer else _WRONG, text)
            for option, text in self.options.items()
        ]

    def lettered(self) -> dict[str, str]:
        """The options to choose from, by their letters."""
        return {} if self.kind else dict(zip(ascii_uppercase, self.options, strict=False))

    def markdown(self) -> str:
        """What a saved notebook holds: the question and its options, without the answer."""
        lines = [f"- **{letter}.** {option}" for letter, option in self.lettered().items()]
        return "\n".join([f"**Predict.** {self.text}", "", *lines]).strip()

    def judge(self, guess: Any) -> Judgement:
        """Judge an option's text, or a number as it was typed."""
        kind = self.kind
        if kind is None:
            if guess not in self.options:
                raise InputError(f"{guess!r:.60} is not one of the options.")
            return Judgement(list(self.options).index(guess), "")
        try:
            data = kind._read(guess)
            gaps = (kind._distance(data, kind._from_value(value)) for value in self.values)
            reply = next((k for k, gap in enumerate(gaps) if gap <= 1), len(self.values))
        except Blank:
            return Judgement(None, "Type a number first.")
        except Unread as reason:
            return Judgement(None, f"I could not read that. {reason}")
        return Judgement(reply, f"I read {kind._show(data)}.")
