"""What a judge says about coupled strips that miss their specification."""

import math
from collections.abc import Mapping

from ...lines import CoupledStripline


def is_near(value: float, target: float) -> bool:
    """Say whether a size that was typed to a few figures was meant to be `target`."""
    return abs(value - target) < 0.015 * abs(target)


def likely_cause(value: float, causes: Mapping[float, str]) -> str:
    """Return the remark on the one of `causes` that `value` was meant to be, if any."""
    nearest = min(causes, key=lambda cause: abs(value - cause))
    return causes[nearest] if is_near(value, nearest) else ""


def length_fault(strips: CoupledStripline, length: float, f_low: float, f_high: float) -> str:
    """Say what is amiss if the strips are not a quarter wave long in the middle of the band."""
    f0, root = (f_low + f_high) / 2, math.sqrt(strips.eps_r)
    waves = length / strips.length(f0)
    if abs(waves - 1) < 0.003:
        return ""
    edge = "The length looks like a quarter wave at an edge of the band. Where should it be 90°?"
    causes = {
        f0 / f_low: edge,
        f0 / f_high: edge,
        root: "The length looks like a quarter wave in air. How fast is a wave in the board?",
        1 / root: r"The length looks divided by $\varepsilon_r$, not by its root.",
        2: "The length looks like half a wave. How long is each strip meant to be?",
        4: "The length looks like a whole wave. How long is each strip meant to be?",
        0.5: "The length looks like an eighth of a wave. How long is each strip meant to be?",
    }
    fact = f"In the middle of the band the strips are {90 * waves:.4g}° long."
    return f"{fact} {likely_cause(waves, causes)}".strip()


def impedance_fault(strips: CoupledStripline, z0: float) -> str:
    """Say what is amiss if the strips do not match ports of `z0`."""
    mean = math.sqrt(strips.z_even * strips.z_odd)
    if is_near(mean, z0):
        return ""
    return rf"The strips have $\sqrt{{Z_eZ_o}}$ = {mean:.4g} Ω. What do the ports need?"


def remarks(*sentences: str) -> str:
    """Join those of the sentences that say something."""
    return " ".join(filter(None, sentences))
