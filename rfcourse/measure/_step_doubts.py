"""The signs that a step response is wrong."""

import numpy as np
from numpy.typing import NDArray

from .._arrays import ComplexArray, RealArray
from .._format import engineering
from ._step_grid import interpolate
from ._step_window import periodic_part, weights

#: An error in Γ that is worth a warning: 2 Ω in 50.
NOTICED = 0.02
#: A calibrated reading near DC is this good.
_NEAR_DC = 0.004


def dc_errors(
    spectrum: ComplexArray, samples: int, before: NDArray[np.int_]
) -> tuple[float, float]:
    """Return two errors of Γ at DC, from the trace `before` zero.

    One is the standard error, from how far noise walks that trace. The other is how much its slope
    changes, beyond what noise explains, as it does under a late echo's tail.
    """
    trace = periodic_part(spectrum, "blackman", samples)[before]  # This window has no ripple.
    lag = 2 * samples // len(spectrum)
    if len(trace) < 3 * lag:
        return 0.0, 0.0
    moves = trace[lag:] - trace[:-lag]
    slopes = [np.mean(part) * samples / lag for part in np.array_split(moves, 3)]
    jitter = np.median(abs(moves[lag:] - moves[:-lag])) * samples / np.sqrt(lag * len(trace))
    bent = np.ptp(slopes) if np.ptp(slopes) > 6 * jitter else 0
    quick = np.std(moves) * samples / np.sqrt(lag * len(trace))
    # That takes ringing for noise too, but ringing goes nowhere: the means of long stretches tell.
    means = [part.mean() for part in np.array_split(trace, 12)]
    slow = np.std(np.diff(means)) * np.sqrt(1.5 * 12) * samples / len(trace)
    return float(min(quick, 2 * slow)), float(bent)


def lag_near_dc(x: float, measured: complex, spectrum: ComplexArray, noise: float) -> float:
    """Return the least echo, a whole period late, that explains the phase of a point near DC.

    At `x` times Δf such an echo turns by only 2πx, so the part that noise or skin could cause is
    left out.
    """
    [implied] = interpolate(np.arange(float(len(spectrum))), spectrum, np.array([x]))
    excess = abs((measured - implied).imag) - max(_NEAR_DC, 2 * noise)
    return float(excess / (2 * np.pi * x)) if x and excess > 0 else 0.0


def misfit_of(x: RealArray, measured: ComplexArray, spectrum: ComplexArray) -> float:
    """Return how far the measured points, at `x` times Δf, are from those that the trace implies.

    Only the points off the harmonics can tell an echo from one a whole period later.
    """
    low = np.flatnonzero(x < 3)
    misfit = 0.0
    for some in low[:: len(low) // 100 + 1], np.arange(0, len(x), len(x) // 199 + 1):
        implied = interpolate(np.arange(float(len(spectrum))), spectrum, x[some])
        error = (measured[some] - implied) * weights("hann", x[some] / x[-1])
        # A lossy line creeps on toward its DC value long after the range, and does no harm.
        error.real *= np.where(x[some] < 0.5, 0.2, 1)
        telling = abs(x[some] - np.maximum(np.round(x[some]), 1)) > 0.1
        if telling.any():
            misfit = max(misfit, float(np.sqrt(np.mean(abs(error[telling]) ** 2))))
    return misfit


def name_doubt(
    reach: float,
    *,
    unsettled: float,
    misfit: float,
    lag: float,
    late: float,
    tilt: float,
    bent: float,
) -> tuple[str, ...]:
    """Name the strongest sign, if any, that the trace is wrong. Each is an error in Γ."""
    beyond = f"beyond the range of {engineering(reach, 's')}"
    cure = "For more range, use a linear sweep with more points and a lower start."
    if unsettled > NOTICED:
        return (
            f"The trace moves by {unsettled:.2f} before the step is sent, so do not trust it. "
            f"Either echoes from {beyond} have folded back, or the sweep is noisy or not "
            f"calibrated at a plane in front of the device. {cure}",
        )
    if misfit > NOTICED:
        return (
            f"The trace misses the measured points by {misfit:.2f}, so do not trust it. Something "
            f"lasts {beyond}: a longer cable, whose echo has folded back to a false distance, or "
            f"a slow part such as a DC block. {cure}",
        )
    if lag > NOTICED:
        return (
            f"The first point's phase shows that something lasts {beyond}, so do not trust the "
            f"trace. A longer cable's echo folds back to a false distance. {cure}",
        )
    if late > NOTICED:
        return (
            f"Echoes of about {late:.2f} are still bouncing {beyond}. They fold back, so some "
            f"steps in the trace may be false. {cure}",
        )
    if tilt > NOTICED:
        return (
            f"Noise leaves Γ at DC uncertain by ±{tilt:.2f}, so the trace may tilt by that much "
            "over its range. Average more, or start the sweep nearer to DC.",
        )
    if bent > 2 * NOTICED:
        return (
            f"The trace bends before the step is sent, and may tilt by {bent:.2f} over its range. "
            f"Either a slow tail from {beyond} has folded back, or the sweep is noisy. Make the "
            f"range twice the line's round trip. {cure}",
        )
    return ()
