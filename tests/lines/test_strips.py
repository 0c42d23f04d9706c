import numpy as np
import pytest
from hypothesis import given, strategies as st

from rfcourse import InputError, InputWarning
from rfcourse.lines import CoupledMicrostrip, CoupledStripline, Microstrip, Stripline

ETA0 = 376.730313668


def capacitance(width, gap, sign, eps_r=None, cells=60):
    """C/ε0 of one strip by the method of moments, at unit height.

    The other strip is at `sign` volts. With no `eps_r` the line is an air stripline.
    """
    angle = np.linspace(np.pi, 0, 2 * cells + 1)
    x = gap / 2 + width * (1 + np.cos(angle)) / 2
    edges, points = x[::2], x[1::2]

    def mean_log(offsets, depth):
        r = np.hypot(offsets, depth)
        return np.diff(offsets * np.log(r) - offsets + depth * np.arctan2(offsets, depth))

    def potential(points):
        offsets = edges - points[:, None]
        direct = mean_log(offsets, 0)
        if eps_r is None:
            r = abs(offsets[:, 1:] + offsets[:, :-1]) / 2 + 1e-12
            return -direct - np.log(np.tanh(np.pi * r / 2) / r) * np.diff(edges)
        k = (1 - eps_r) / (1 + eps_r)
        images = sum(k**n * mean_log(offsets, 2 * n + 2) for n in range(90))
        return 2 / (1 + eps_r) * ((1 - k) * images - direct)

    matrix = (potential(points) + sign * potential(-points)) / (2 * np.pi)
    return np.linalg.solve(matrix, np.ones(cells)) @ np.diff(edges)


def microstrip_field(width, gap, sign, eps_r):
    filled, air = capacitance(width, gap, sign, eps_r), capacitance(width, gap, sign, 1)
    return ETA0 / np.sqrt(filled * air), filled / air


def test_worked_stripline():
    strips = CoupledStripline(0.5, 0.1, 2.2, 1)
    assert (strips.z_even, strips.z_odd) == pytest.approx((82.849498604, 47.103708776))
    assert strips.speed_ratio == 1


def test_worked_microstrip():
    point = CoupledMicrostrip(1, 0.5, 9.6, 1)
    found = (point.z_even, point.z_odd, point.eps_even, point.eps_odd)
    assert found == pytest.approx((60.231, 37.663, 6.9945, 5.6172), rel=2e-5)
    block = CoupledMicrostrip.design(123.4, 40, 9.6, 1)
    found = (block.width, block.gap, block.eps_even, block.eps_odd)
    assert found == pytest.approx((0.25859514634, 0.10246615509, 6.2270924646, 5.3335895123))
    pair = block.pair(10e9, block.length(10e9))
    assert (pair.theta_even_deg, pair.theta_odd_deg) == pytest.approx((93.5, 86.5), abs=0.05)
    assert block.speed_ratio == pytest.approx(pair.theta_even_deg / pair.theta_odd_deg)


@pytest.mark.parametrize(("width", "gap"), [(0.1, 0.02), (0.5, 0.1), (2, 0.5)])
def test_stripline_agrees_with_a_field_solution(width, gap):
    strips = CoupledStripline(width, gap, 4, 1)
    found = (strips.z_even, strips.z_odd, Stripline(width, 4, 1).z0)
    field = [ETA0 / 2 / capacitance(width, gap, sign) for sign in (1, -1, 0)]
    assert found == pytest.approx(field, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("eps_r", [2.2, 9.6])
@pytest.mark.parametrize(("width", "gap"), [(0.1, 0.1), (0.3, 3), (1, 0.5), (8, 0.2)])
def test_microstrip_agrees_with_a_field_solution(width, gap, eps_r):
    strips, single = CoupledMicrostrip(width, gap, eps_r, 1), Microstrip(width, eps_r, 1)
    even, odd, alone = (microstrip_field(width, gap, sign, eps_r) for sign in (1, -1, 0))
    assert (strips.z_even, strips.eps_even) == pytest.approx(even, rel=0.01)
    assert (strips.z_odd, strips.eps_odd) == pytest.approx(odd, rel=0.015)
    assert (single.z0, single.eps_eff) == pytest.approx(alone, rel=0.003)


@given(st.floats(-3, 1.6), st.floats(-4, 0.5), st.floats(1, 100))
def test_stripline_design_recovers_the_dimensions(log_width, log_gap, eps_r):
    width, gap = 10**log_width, 10**log_gap
    strips = CoupledStripline(width, gap, eps_r, 1)
    found = CoupledStripline.design(strips.z_even, strips.z_odd, eps_r, 1)
    assert (found.width, found.gap) == pytest.approx((width, gap), rel=1e-5)
    assert Stripline.design(Stripline(width, eps_r, 1).z0, eps_r, 1).width == pytest.approx(width)


@given(st.floats(-1, 1), st.floats(-1, 1), st.floats(1, 18))
def test_microstrip_design_recovers_the_dimensions(log_width, log_gap, eps_r):
    width, gap = 10**log_width, 10**log_gap
    strips = CoupledMicrostrip(width, gap, eps_r, 1)
    found = CoupledMicrostrip.design(strips.z_even, strips.z_odd, eps_r, 1)
    assert (found.width, found.gap) == pytest.approx((width, gap), rel=1e-5)
    assert Microstrip.design(Microstrip(width, eps_r, 1).z0, eps_r, 1).width == pytest.approx(width)


def test_leaving_the_fitted_range_warns_the_caller_unless_told_not_to():
    with pytest.warns(InputWarning, match="0.1 to 10") as caught:
        strips = CoupledMicrostrip.design(128.84, 40, 9.6, 1)
    assert [warning.filename for warning in caught] == [__file__]
    assert (strips.width, strips.gap) == pytest.approx((0.232, 0.091), abs=1e-3)
    assert not CoupledMicrostrip.design(128.84, 40, 9.6, 1, warn=False).in_range
    with pytest.warns(InputWarning, match="eps_r = 30"):
        CoupledMicrostrip(1, 1, 30, 1)
    with pytest.warns(InputWarning, match="0.01 to 100"):
        Microstrip(0.005, 4, 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: CoupledMicrostrip.design(200, 12.5, 9.6, 1), "z_even/z_odd from about 1.01 to"),
        (lambda: CoupledMicrostrip.design(500, 400, 9.6, 1), r"from [\d.]+ to [\d.]+ Ω"),
        (lambda: CoupledStripline.design(100, 5, 2.2, 1), r"allows z_odd from [\d.]+ Ω"),
        (lambda: CoupledStripline.design(5e3, 4e3, 2.2, 1), "keep both between"),
        (lambda: CoupledStripline.design(50, 50, 2.2, 1), "infinite gap"),
        (lambda: CoupledMicrostrip.design(30, 70, 2.2, 1), "Swap"),
        (lambda: Stripline.design(900, 2.2, 1), "can be made"),
        (lambda: Microstrip.design(900, 2.2, 1), "covers"),
        (lambda: CoupledMicrostrip(0.5, 0.2, 9.6, 0.635e-3), "meters"),
        (lambda: Stripline(1, 8.85e-12, 1), "relative"),
        (lambda: Stripline(1, 2, 1).length(0), "greater than zero"),
    ],
)
def test_an_impossible_request_says_what_is_reachable(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
