"""Our few numerical routines, each beside the scipy function that it stands in for."""

import math

import numpy as np
import pytest
from hypothesis import given, strategies as st
from scipy import optimize, special

from rfcourse._numerics import elliptic_k, minimize_squares, root_between, root_of_pair

seeds = st.integers(0, 2**32 - 1)
TIGHT = {"x_tolerance": 1e-13, "sum_tolerance": 1e-13, "most_steps": 500}
#: Each changes sign at zero alone: smoothly, steeply, flatly, with a cusp and with a jump.
SHAPES = [
    math.sinh,
    math.expm1,
    lambda x: math.tanh(50 * x),
    lambda x: x**3 + 1e-3 * x,
    math.cbrt,
    lambda x: math.copysign(1, x),
]


def counted(function):
    def counting(*arguments):
        counting.calls += 1
        return function(*arguments)

    counting.calls = 0
    return counting


@given(st.floats(-300, 0))
def test_the_elliptic_integral_is_scipys(exponent):
    complement = 10**exponent
    assert elliptic_k(complement) == pytest.approx(special.ellipkm1(complement), rel=2e-15, abs=0)


def test_the_elliptic_integral_at_its_ends():
    assert (elliptic_k(1), elliptic_k(0)) == (math.pi / 2, math.inf)


@given(st.sampled_from(SHAPES), st.floats(-5, 5), st.floats(0.01, 9), st.floats(0.01, 9), seeds)
def test_a_root_is_brentqs_and_takes_no_longer(shape, root, below, above, seed):
    ends = [root - below, root + above][:: (-1) ** seed]
    sign = (-1) ** (seed // 2)
    ours, theirs = (counted(lambda x: sign * shape(x - root)) for _ in range(2))
    found = root_between(ours, *ends)
    assert found == pytest.approx(root, rel=0, abs=3e-12)
    assert found == pytest.approx(optimize.brentq(theirs, *ends), rel=0, abs=5e-12)
    assert ours.calls <= 1.25 * theirs.calls + 2


def test_a_root_may_be_at_either_end():
    assert root_between(math.sin, 0, 1) == root_between(math.sin, 1, 0) == 0


@pytest.mark.parametrize("function", [math.cosh, lambda x: x if x < 0 else math.nan])
def test_ends_that_hold_no_root_are_refused(function):
    with pytest.raises(ValueError, match="does not change sign from -1 to 2"):
        root_between(function, -1, 2)


@given(st.floats(-2, 2), st.floats(-2, 2))
def test_the_root_of_a_pair_is_scipys(x0, y0):
    def pair(x, y):  # Undamped, Newton's method runs away on the arctangent.
        return math.atan(x - x0) + (x - x0 + y - y0) / 9, math.sinh(y - y0) - (x - x0) / 3

    theirs = optimize.root(lambda point: pair(*point), [x0 + 0.1, y0], tol=1e-13).x
    assert root_of_pair(pair, 3, -3) == pytest.approx(theirs, rel=0, abs=1e-11)


def test_a_pair_with_no_root_ends_at_a_better_point():
    x, y = root_of_pair(lambda x, y: (x * x + 1, y - 1), 2, 2)
    assert math.hypot(x * x + 1, y - 1) < 1.5
    assert root_of_pair(lambda x, y: (1, 1), 2, 3) == (2, 3)


@given(seeds, st.booleans())
def test_a_fit_to_noisy_data_is_minpacks(seed, with_slopes):
    rng = np.random.default_rng(seed)
    t, true = np.linspace(0, 3, 30), rng.uniform(0.5, 2, 3) * [1e3, 1, 1e-2]
    data = true[0] * np.exp(-true[1] * t) + 1e4 * true[2] + rng.normal(size=30)

    def residuals(x):
        return x[0] * np.exp(-x[1] * t) + 1e4 * x[2] - data

    def slopes(x):
        return np.array([np.exp(-x[1] * t), -x[0] * t * np.exp(-x[1] * t), 1e4 + 0 * t]).T

    start = true * rng.uniform(0.5, 2, 3)
    x, total = minimize_squares(residuals, start, slopes if with_slopes else None, **TIGHT)
    theirs = optimize.least_squares(residuals, start, slopes, method="lm", xtol=1e-14, ftol=1e-14)
    assert total == pytest.approx(2 * theirs.cost, rel=1e-10)
    assert x == pytest.approx(theirs.x, rel=1e-6)


@pytest.mark.parametrize(
    ("residuals", "start", "least"),
    [
        (lambda x: [10 * (x[1] - x[0] ** 2), 1 - x[0]], [-1.2, 1], [1, 1]),
        (lambda x: [x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2], [1, 1], [1e6, 2e-6]),
        (lambda x: [x[0] - 3, x[0] - 5], [0, 7], [4, 7]),
        (lambda x: [math.log(x[0]) if x[0] > 0 else math.nan], [9], [1]),
    ],
    ids=["a curved valley", "badly scaled", "an idle variable", "a step out of bounds"],
)
def test_hard_fits(residuals, start, least):
    x, _ = minimize_squares(lambda x: np.array(residuals(x)), np.array(start), **TIGHT)
    assert x == pytest.approx(least, rel=1e-7)


def test_a_fit_stops_after_its_most_steps():
    residuals, slopes = counted(np.exp), lambda x: np.diag(np.exp(x))
    minimize_squares(residuals, np.ones(1), slopes, **TIGHT | {"most_steps": 7})
    assert residuals.calls == 7
