"""Draws and slips that several problem sets share."""

from typing import Any

import numpy as np

from rfcourse.homework.authoring import Draft


def phasor(q: Draft, name: str, least: float, most: float, step: float = 0.01) -> complex:
    """Draw a complex number with a round magnitude and a round angle."""
    size = q.between(f"{name} size", least, most, step=step)
    return complex(size * np.exp(1j * np.radians(q.between(f"{name} angle", -175, 180, step=5))))


def wrong_values(q: Draft, **slips: tuple[Any, str]) -> None:
    """Declare a slip for each keyword, from its (value, reply). Nobody's numbers move."""
    for name, (value, reply) in slips.items():
        q.slip(name.replace("_", "-"), value, reply, redraw=False)
