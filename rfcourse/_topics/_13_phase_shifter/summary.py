"""How well a shifter does, in numbers and in words.

`band` is where Δφ is within the tolerance, and `rippled` where it is within its own ripple.
"""

import math

from rfcourse.explore.authoring import Readout, fmt
from rfcourse.lines import Band, Schiffman
from rfcourse.networks import return_loss_db

from .board import Board, size


def bands(
    design: Schiffman, band: Band | None, rippled: Band | None, tolerance: float, *, trimmed: bool
) -> list[Readout]:
    usable = extent(band) if band else "none"
    if band and _bounded(band):
        usable = f"{band.low:.3f} to {band.high:.3f} f_{{0}}, {usable}"
    ratio, held = (rippled.ratio, extent(rippled, 3)) if rippled else (1.0, "—")
    ripple, error = design.ripple_deg, "ripple and offset" if trimmed else "ripple"
    return [
        Readout("ripple_deg", error, ripple, "±" + fmt.number(ripple, 2, "°"), "green"),
        Readout("band_ratio", "ripple band", ratio, held),
        Readout("band", f"within ±{fmt.short(tolerance)}°", band, usable),
    ]


def at_cursor(design: Schiffman, cursor: complex, f0: float) -> list[Readout]:
    """The `cursor` is the point (f/f0, Δφ)."""
    delays = design.delays(cursor.real, f0)
    both = "{} (C-section), {} (line)".format(*(fmt.engineering(t, "s") for t in delays))
    return [
        Readout("difference_deg", "Δφ at f", cursor.imag, fmt.number(cursor.imag, 1, "°")),
        Readout("delays", "delays at f", delays, both),
    ]


def dimensions(design: Schiffman, made: Board) -> list[Readout]:
    pair, loss = design.pair, math.nan if made.unknown else math.inf
    if design.speed_ratio != 1:
        loss = return_loss_db(pair.section("c-section")[0, 0])
    width, gap = (made.strips.width, made.strips.gap) if made.strips else (math.nan, math.nan)
    return [
        Readout("z_even", "Z_{e}", pair.z_even, fmt.number(pair.z_even, 1, "Ω"), "even"),
        Readout("z_odd", "Z_{o}", pair.z_odd, fmt.number(pair.z_odd, 1, "Ω"), "odd"),
        Readout("width", "width", width, size),
        Readout("gap", "gap", gap, size),
        Readout("reference_width", "reference's width", made.line.width, size),
        Readout("return_loss_db", "return loss at f_{0}", loss, fmt.number(loss, 1, "dB")),
    ]


def verdict(design: Schiffman, band: Band | None, rippled: Band | None, tolerance: float) -> str:
    if band is None:
        return "Δφ misses the tolerance even at f_{0}: the reference line's length is wrong."
    if design.rho == 1:
        return "No coupling: two plain lines, whose difference grows in step with frequency."
    if rippled is None:
        if math.isclose(*design.delays(1, 1e9), rel_tol=0.003):  # Any f0 gives the same ratio.
            return "Maximally flat: at f_{0} the two paths have the same delay."
        return "Too little coupling: the C-section's lag never rises as fast as the line's."
    shift = f"{fmt.short(design.shift_deg)}°"
    if design.ripple_deg >= design.shift_deg:
        return f"Δφ strays by {design.ripple_deg:.1f}°, more than the whole shift of {shift}."
    over = "over " if _bounded(rippled) else ""
    held = f"{shift} ± {design.ripple_deg:.2f}° {over}{extent(rippled, 3)}"
    if design.ripple_deg > tolerance + 1e-9:
        return f"Δφ is {held}, but its peaks break the tolerance and cut the usable band."
    return f"Δφ is {held}."


def _bounded(band: Band) -> bool:
    """Whether both edges were found. The search runs from DC to 2·f0."""
    return band.low > 0 and band.high < 2


def extent(band: Band, decimals: int = 2) -> str:
    if _bounded(band):
        return f"{fmt.number(band.ratio, decimals)}:1"
    low = fmt.number(band.low) if band.low else "DC"
    return f"from {low} to {fmt.number(band.high) if band.high < 2 else 'beyond 2'} f_{{0}}"
