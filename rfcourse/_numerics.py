"""The few numerical routines that explorers and problems need, since a web page has no scipy."""

import math
import sys
from collections.abc import Callable, Sequence

import numpy as np

from ._arrays import RealArray

_EPSILON = sys.float_info.epsilon
_DIFFERENCE_STEP = math.sqrt(_EPSILON)
#: A smaller singular value of a Jacobian with unit columns is rounding error.
_FLAT = 1e-16

_VectorFunction = Callable[[RealArray], RealArray]


def elliptic_k(complement: float) -> float:
    """Return the complete elliptic integral K(k) for `complement` = 1 − k², by Gauss's mean."""
    if complement == 0:
        return math.inf
    arithmetic, geometric = 1.0, math.sqrt(complement)
    while abs(arithmetic - geometric) > 1e-8 * arithmetic:  # The last mean squares this error.
        arithmetic, geometric = (arithmetic + geometric) / 2, math.sqrt(arithmetic * geometric)
    return math.pi / (arithmetic + geometric)


def root_between(
    function: Callable[[float], float], start: float, stop: float, *, tolerance: float = 2e-12
) -> float:
    """Return where `function` changes sign between `start` and `stop`, by Brent's method."""
    last, best = float(start), float(stop)
    at_last, at_best = float(function(last)), float(function(best))
    if at_last == 0:
        return last
    if not (at_best == 0 or at_last < 0 < at_best or at_best < 0 < at_last):
        raise ValueError(f"The function does not change sign from {start:g} to {stop:g}.")
    # The sign always changes between `best` and `across`.
    across, at_across = best, at_best
    step = step_before = 0.0
    while at_best != 0:
        if (at_best < 0) == (at_across < 0):
            across, at_across = last, at_last
            step = step_before = best - last
        if abs(at_across) < abs(at_best):
            last, best, across = best, across, best
            at_last, at_best, at_across = at_best, at_across, at_best
        least, half = tolerance / 2 + 2 * _EPSILON * abs(best), (across - best) / 2
        if abs(half) <= least:
            break
        guess = math.inf
        if abs(step_before) > least and abs(at_best) < abs(at_last):
            # Interpolate x as a function of the value: by a line, or a parabola if there is one.
            slope = (last - best) / (at_last - at_best)
            if at_last != at_across:
                far_slope = (across - best) / (at_across - at_best)
                slope += (slope - far_slope) * at_last / (at_across - at_last)
            guess = -at_best * slope
        if guess * half >= 0 and 2 * abs(guess) < min(abs(step_before), 3 * abs(half) - least):
            step_before, step = step, guess
        else:
            step_before = step = half
        last, at_last = best, at_best
        best += step if abs(step) > least else math.copysign(least, half)
        at_best = float(function(best))
    return best


def root_of_pair(
    function: Callable[[float, float], Sequence[float]], x: float, y: float
) -> tuple[float, float]:
    """Seek a zero of two functions by Newton's method from (x, y). All should be of order one.

    Return the best point that was reached, which the caller must check.
    """
    f, g = function(x, y)
    for _ in range(50):
        size = math.hypot(f, g)
        if size < 1e-14:
            break
        (f_x, g_x), (f_y, g_y) = (
            ((moved[0] - f) / _DIFFERENCE_STEP, (moved[1] - g) / _DIFFERENCE_STEP)
            for moved in (function(x + _DIFFERENCE_STEP, y), function(x, y + _DIFFERENCE_STEP))
        )
        if not (determinant := f_x * g_y - f_y * g_x):
            break
        dx, dy = (f_y * g - g_y * f) / determinant, (g_x * f - f_x * g) / determinant
        while not math.hypot(*(values := function(x + dx, y + dy))) < size:
            dx, dy = dx / 2, dy / 2
            if not 1e-13 < math.hypot(dx, dy) < math.inf:
                return x, y
        x, y, (f, g) = x + dx, y + dy, values
    return x, y


def minimize_squares(
    residuals: _VectorFunction,
    start: RealArray,
    jacobian: _VectorFunction | None = None,
    *,
    x_tolerance: float,
    sum_tolerance: float,
    most_steps: int,
) -> tuple[RealArray, float]:
    """Return the x near `start` with the least sum of squared `residuals`, and that sum.

    This is the Levenberg–Marquardt method with Moré's scaled trust region (1978). It stops when x
    or the sum changes by less than its relative tolerance, or after trying `most_steps` points.
    Without a `jacobian` it takes differences.
    """
    x = np.array(start, dtype=float)
    values = residuals(x)
    total = float(values @ values)
    scale, radius, damping = np.zeros(len(x)), math.inf, 0.0
    at_start = moved = True
    for _ in range(most_steps - 1):
        if moved:
            slopes = jacobian(x) if jacobian else _differences(residuals, x, values)
            lengths = np.sqrt((slopes * slopes).sum(axis=0))
            if not math.isfinite(total + lengths.sum()):
                break
            if (abs(values @ slopes) <= 1e-8 * math.sqrt(total) * lengths).all():
                break
            scale = np.where(lengths, lengths, 1) if at_start else np.maximum(scale, lengths)
            left, singular, right = np.linalg.svd(slopes / scale, full_matrices=False)
            pull = singular * (values @ left)
            if at_start:
                radius = 100 * (_length(scale * x) or 1)
        step, damping = _step_within(radius, singular, pull, damping)
        length = _length(step)
        if at_start:
            radius = min(radius, length)
        trial = x - step @ right / scale
        trial_values = residuals(trial)
        trial_total = float(trial_values @ trial_values)

        wild = not trial_total < 100 * total
        gained = -1.0 if wild else 1 - trial_total / total
        descent = float(step @ pull) / total
        promised = descent + damping * length**2 / total
        kept = gained / promised if promised else 0.0
        if kept <= 0.25:
            shrink = 0.1 if wild else max(0.1, descent / (2 * descent - min(gained, 0) or 1))
            radius, damping = shrink * min(radius, 10 * length), damping / shrink
        elif damping == 0 or kept >= 0.75:
            radius, damping = 2 * length, damping / 2
        if moved := kept >= 1e-4:
            x, values, total, at_start = trial, trial_values, trial_total, False
        settled = max(abs(gained), promised) <= sum_tolerance and kept <= 2
        if settled or radius <= x_tolerance * _length(scale * x):
            break
    return x, total


def _length(vector: RealArray) -> float:
    return math.sqrt(vector @ vector)


def _differences(function: _VectorFunction, x: RealArray, values: RealArray) -> RealArray:
    steps = (x + np.copysign(_DIFFERENCE_STEP * np.maximum(1, abs(x)), x)) - x
    return (np.array([function(point) for point in x + np.diag(steps)]) - values).T / steps


def _step_within(
    radius: float, singular: RealArray, pull: RealArray, damping: float
) -> tuple[RealArray, float]:
    """Return the step pull/(singular² + λ) and its λ: zero, or one that makes it `radius` long.

    A tenth off that length is near enough. The search starts from the last λ, `damping`.
    """
    squares = np.maximum(singular, _FLAT) ** 2
    step = np.where(singular > _FLAT, pull / squares, 0)
    length = _length(step)
    if length <= 1.1 * radius:
        return step, 0.0

    def newton(damping: float) -> float:
        fall = float(step**2 @ (1 / (squares + damping))) / length**2
        return damping + (length / radius - 1) / fall

    low, high = newton(0) if singular[-1] > _FLAT else 0.0, _length(pull) / radius
    damping = min(max(damping, low), high) or _length(pull) / length
    for _ in range(10):
        step = pull / (squares + damping)
        length, used = _length(step), damping
        if abs(length - radius) <= 0.1 * radius or not length:
            break
        low, high = (damping, high) if length > radius else (low, damping)
        damping = max(low, newton(damping)) or high / 1000
    return step, used
