"""A Möbius map in words: its formula, its steps, and what it does to a disc."""

import math
from collections.abc import Sequence
from typing import Any

from rfcourse.explore.authoring import fmt, rounded
from rfcourse.geometry import Circle, Mobius


def formula(mapping: Mobius) -> str:
    """Write (az + b)/(cz + d) as one would by hand, without ones and zeros."""

    def factor(x: complex) -> str:
        if 0 < abs(x) < 0.1:
            scale = 10.0 ** math.floor(math.log10(abs(x)))
            if scale < 1e-4 or abs(x.imag) >= 0.005 * scale:
                return f"{factor(x / scale)}×10^{{{fmt.short(round(math.log10(scale)))}}}"
            return fmt.short(rounded(x.real, 3))
        if abs(x.imag) >= 0.005:
            return f"({fmt.rectangular(x)})"
        return fmt.short(round(x.real, 2))

    def linear(slope: complex, constant: complex) -> str:
        term = {"0": "", "1": "z", "−1": "−z"}.get(factor(slope), f"{factor(slope)}z")
        if not term or factor(constant) == "0":
            return term or factor(constant)
        return f"({term} + {factor(constant)})".replace("+ −", "− ")

    top, bottom = linear(mapping.a, mapping.b), linear(mapping.c, mapping.d)
    if bottom.endswith("z") and bottom != "z":
        bottom = f"({bottom})"
    return top if bottom == "1" else f"{top} / {bottom}"


def note(mapping: Mobius, image: Circle, centers: bool) -> str:
    """Explain a disc's `image`, and where its center went if the `centers` are marked."""
    if not mapping.c:
        return "With no pole, the map only turns, scales and shifts: the center stays the center."
    if image.is_line:
        return "The rim runs through the pole, so its image runs through ∞: a straight line."
    if image.is_exterior:
        return "The pole is inside, so the disc turns inside out: it goes to a circle's outside."
    ending = ", but its center goes off center." if centers else "."
    return "The pole is outside, so the disc goes to a disc" + ending


def note_under_way(image: Circle) -> str:
    """Explain a disc's `image` before the last step is done."""
    if image.is_line:
        return "At this moment a point of the rim is passing through ∞, so the rim is a line."
    if image.is_exterior:
        return "A point of the disc has been sent to ∞, so the disc is inside out."
    return "Every step takes circles to circles. Only the reciprocal bends the grid."


def step_title(steps: Sequence[Any], progress: float) -> str:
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
