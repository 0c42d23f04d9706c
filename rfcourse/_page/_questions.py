"""Judge the guesses at a *Predict* question that the page's script cannot read."""

from typing import Any

from ..homework import quiz_from_rules


def _judge(rules: dict[str, Any], guess: str) -> tuple[int | None, str]:
    return quiz_from_rules(**rules).judge(guess)


CALLS = {"judge": _judge}
