"""What a judge says about coupled strips that miss their specification."""

import math
from collections.abc import Callable, Mapping

from rfcourse.lines import CoupledStripline

_MICROSTRIP = r"microstrip's $(\varepsilon_r + 1)/2$"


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
    half_in_air = f"The length looks worked from {_MICROSTRIP}. Is any field in air in a stripline?"
    causes = {
        f0 / f_low: edge,
        f0 / f_high: edge,
        root: "The length looks like a quarter wave in air. How fast is a wave in the board?",
        1 / root: r"The length looks divided by $\varepsilon_r$, not by its root.",
        root / math.sqrt((strips.eps_r + 1) / 2): half_in_air,
        2: "The length looks like half a wave. How long is each strip meant to be?",
        4: "The length looks like a whole wave. How long is each strip meant to be?",
        0.5: "The length looks like an eighth of a wave. How long is each strip meant to be?",
    }
    fact = f"In the middle of the band the strips are {90 * waves:.4g}° long."
    return f"{fact} {likely_cause(waves, causes)}".strip()


def board_cause(
    strips: CoupledStripline, measure: Callable[[CoupledStripline], float], wanted: float
) -> str:
    """Name the other board, if any, on which these strips would have the `wanted` measure."""
    boards = {
        ((strips.eps_r + 1) / 2, strips.height): f"The widths look worked from {_MICROSTRIP}.",
        (strips.eps_r, strips.height / 2): "The widths would suit grounds half as far apart.",
    }
    causes = {
        measure(CoupledStripline(strips.width, strips.gap, *board)): remark
        for board, remark in boards.items()
    }
    return likely_cause(wanted, causes)


def _matched_ports(strips: CoupledStripline) -> float:
    return math.sqrt(strips.z_even * strips.z_odd)


def impedance_fault(strips: CoupledStripline, z0: float) -> str:
    """Say what is amiss if the strips do not match ports of `z0`."""
    mean = _matched_ports(strips)
    if is_near(mean, z0):
        return ""
    cause = board_cause(strips, _matched_ports, z0) or "What do the ports need?"
    return rf"The strips have $\sqrt{{Z_eZ_o}}$ = {mean:.4g} Ω. {cause}"


def remarks(*sentences: str) -> str:
    """Join those of the sentences that say something."""
    return " ".join(filter(None, sentences))
