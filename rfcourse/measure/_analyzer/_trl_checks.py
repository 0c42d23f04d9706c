"""Telling whether three sweeps are a thru, a reflect and a line that can calibrate."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..._arrays import ComplexArray, RealArray
from ..._errors import InputError
from ._raw import Raw, mostly, where

#: Within this of 0° or 180°, errors are magnified three times or more.
_MARGIN_DEG = 20


def require_both_ways(raw: Raw) -> None:
    """Refuse a sweep of which only S11 and S21 were measured."""
    if (abs(raw.s[:, :, 1]) < 1.1e-10).all() and raw.s[:, 1, 0].any():
        raise InputError(
            f"S12 and S22 of {raw} were not measured, and TRL needs them. For an analyzer that "
            "drives port 1 only, use the one-path calibration: short, open, load and thru."
        )


def require_roles(thru: Raw, line: Raw, reflect: Raw) -> None:
    """Refuse a thru or a line that passes nothing, and a reflect that passes much."""
    leaked = abs(reflect.s[:, 1, 0] * reflect.s[:, 0, 1])
    for raw in (thru, line, reflect):
        require_both_ways(raw)
    passed = [abs(raw.s[:, 1, 0] * raw.s[:, 0, 1]) for raw in (thru, line)]
    for raw, through in zip((thru, line), passed, strict=True):
        if mostly(leaked > 100 * through):
            raise InputError(
                f"{raw} and {reflect} seem to be swapped: the reflect passes far more between the "
                "ports. Check which file is which."
            )
    alike = sorted(
        zip((thru, line), passed, strict=True), key=lambda x: abs(x[0].s - reflect.s).sum()
    )
    for raw, through in alike:
        if mostly(blocked := leaked >= through / 10) or (blocked := through == 0).any():
            raise InputError(
                f"{raw} passes no more between the ports than {reflect} does "
                f"{where(raw.f, blocked)}, so one standard seems to be repeated. Check the files."
            )


def line_doubts(thru: Raw, line: Raw, delay: ComplexArray) -> Iterator[str]:
    """Refuse a line that is the thru or shorter, and yield where it is near 0° or 180°."""
    f, gap = line.f, abs(delay - 1 / delay) / 2  # |sinh γl|, or |sin βl| without loss
    if mostly(~(abs(delay - 1) > 0.03)):
        raise InputError(
            f"{thru} and {line} read the same, so the line is 0° longer than the thru, or one "
            "standard is repeated. TRL needs a line that is 20° to 160° longer."
        )
    weak = ~(gap >= np.sin(np.radians(_MARGIN_DEG)))
    near = " and ".join(
        name for name, side in (("0°", 1), ("180°", -1)) if (side * delay[weak].real > 0).any()
    )
    cure = "TRL needs 20° to 160°: narrow the sweep, or use another length of line."
    if mostly(lost := ~(gap > 0.03)) or (lost := ~(gap > 1e-7)).any():
        raise InputError(
            f"The phase of {line} is {near or '0° or 180°'} from the thru's {where(f, lost)}, so "
            f"it tells nothing new there. {cure}"
        )
    if _leads(f, delay):
        raise InputError(
            f"{thru} and {line} seem to be swapped: the line comes out shorter than the thru. "
            "Check which file is which."
        )
    if weak.any():
        yield (
            f"The phase of {line} is within {_MARGIN_DEG}° of {near} from the thru's "
            f"{where(f, weak)}, so noise is magnified there. {cure}"
        )


def _leads(f: RealArray, delay: ComplexArray) -> bool:
    """Whether the phase clearly rises with frequency, or else the line clearly has gain."""
    if len(f) > 1:
        phase = np.unwrap(np.angle(delay))
        slope, start = np.polyfit(f - f[0], phase, 1)
        change, scatter = slope * (f[-1] - f[0]), np.std(phase - start - slope * (f - f[0]))
        if abs(change) > max(0.05, 5 * scatter):
            return bool(change > 0)
    return mostly(abs(delay) > 1.05)


def reflect_doubts(reflect: Raw, gamma: ComplexArray, near: ComplexArray) -> Iterator[str]:
    """Refuse a reflect that hardly reflects, and yield where its sign or size is in doubt."""
    f = reflect.f
    if mostly(~(abs(gamma) > 0.2)):
        raise InputError(
            f"{reflect} hardly reflects on one port or both, so it seems to be a load. TRL needs "
            "the same short, or the same open, on each port."
        )
    if (unsure := abs(np.angle(gamma / near, deg=True)) > 90 - _MARGIN_DEG).any():
        yield (
            f"{reflect} is nearly 90° from the reflection expected {where(f, unsure)}. There and "
            "beyond, S11 and S22 may have the wrong sign. Give its offset in reflect_near."
        )
    if (
        "open" in reflect.name.lower()
        and "short" not in reflect.name.lower()
        and (near == -1).all()
    ):
        yield (
            f"{reflect} was taken to be a short, but is named like an open. If it is one, S11 and "
            "S22 have the wrong sign: give reflect_near=1, or --reflect-is open."
        )
    if mostly(abs(gamma) > 1.1):
        yield (
            f"{reflect} comes out larger than 1, so the standards do not agree. Check that all "
            "were measured with the same cables and settings."
        )


def switch_doubts(thru: Raw, line: Raw, switches: Sequence[Raw]) -> Iterator[str]:
    """Use the one spare equation: S21/S12 reads the same for every reciprocal standard."""

    def misfit(forward: ComplexArray | float, reverse: ComplexArray | float) -> float:
        thru_ratio, line_ratio = (
            s[:, 1, 0] * (1 - s[:, 1, 1] * forward) / (s[:, 0, 1] * (1 - s[:, 0, 0] * reverse))
            for s in (thru.s, line.s)
        )
        return float(np.median(abs(line_ratio / thru_ratio - 1)))

    forward, reverse = [raw.s[:, 0, 0] for raw in switches] or (0.0, 0.0)
    found = misfit(forward, reverse)
    if switches and found > max(1e-6, 1.5 * misfit(reverse, forward)) and len(thru.f) >= 20:
        yield (
            f"{switches[0]} and {switches[1]} seem to be swapped: the thru and the line agree "
            "better the other way round. Forward is a2/b2 while port 1 drives."
        )
    elif found > 0.03:
        yield (
            f"{thru} and {line} disagree by {found:.0%} on the ratio of S21 to S12. Check for "
            f"drift, a loose cable, or {'wrong' if switches else 'missing'} switch terms."
        )


def require_finite(f: RealArray, terms: Sequence[ComplexArray]) -> None:
    """Refuse what the other checks let through, if it has no solution."""
    if (lost := ~np.isfinite(np.sum(terms, axis=0))).any():
        raise InputError(
            f"The thru, the reflect and the line fit no analyzer {where(f, lost)}. Measure them "
            "again, or leave those frequencies out."
        )
