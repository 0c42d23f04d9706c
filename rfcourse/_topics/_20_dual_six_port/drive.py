"""What the two six-ports read when a two-port is driven from both ends."""

from ..common import ComplexArray


def driven_ratios(s: ComplexArray, h: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """Return ρ1 and ρ2 of one two-port `s` at the drive ratios `h`, none of them zero."""
    return s[0, 0] + s[0, 1] * h, s[1, 1] + s[1, 0] / h
