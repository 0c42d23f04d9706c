"""A Möbius map taken part of the way through its elementary steps."""

import math
from collections.abc import Sequence
from typing import Any

from rfcourse.explore.authoring import fmt
from rfcourse.geometry import Mobius


def partway(steps: Sequence[Any], progress: float) -> Mobius:
    """The map after `progress` steps, which may end in the middle of one."""
    mapping = Mobius.identity()
    for done, step in enumerate(steps):
        if progress > done:
            mapping = step.partial(min(progress - done, 1)) @ mapping
    return mapping


def describe(steps: Sequence[Any], progress: float) -> str:
    """Name the step under way, or the one just finished."""
    number = min(math.ceil(progress), len(steps))
    if not number:
        return "Before the first step: w = z"
    step = steps[number - 1]
    if step.name == "rotate":
        words = f"rotate by {fmt.number(math.degrees(step.amount), 0, '°')}"
    elif step.name == "dilate":
        words = f"dilate by {fmt.number(step.amount)}"
    elif step.name == "translate":
        words = f"translate by {fmt.rectangular(step.amount)}"
    else:
        words = "take the reciprocal"
    return f"Step {number} of {len(steps)}: {words}"
