"""The one rule for poles, and what each of its users counts as zero."""

import math

import numpy as np
import pytest

from rfcourse import InputError, networks
from rfcourse._arrays import not_negative, quotient
from rfcourse.geometry import Circle, Mobius, cross_ratio
from rfcourse.measure import SixPort

INFINITY = complex("inf")


def test_a_pole_is_plus_infinity_whatever_is_divided():
    assert quotient(np.array([1, -1, 1j, 0]), np.zeros(4)).tolist() == [INFINITY] * 4


def test_only_a_divisor_up_to_the_negligible_size_is_a_pole():
    bottom = np.array([0.25, -0.5, 1, 2.0**-900])
    assert quotient(1, bottom).tolist() == [4, -2, 1, 2.0**900]
    assert quotient(1, bottom, negligible=0.5).tolist() == [math.inf, math.inf, 1, math.inf]


def test_geometry_keeps_every_point_that_a_float_can_hold():
    reciprocal = Mobius(0, 1, 1, 0)
    assert reciprocal([2.0**-900, 1e-320j, 0]).tolist() == [2.0**900, INFINITY, INFINITY]
    assert Circle(1, 2).reflect(1) == cross_ratio(1, 2, 3, 1) == INFINITY


@pytest.mark.parametrize("z0", [1e-6, 50, 1e9])
def test_a_reflection_is_infinite_within_rounding_of_minus_z0(z0):
    assert networks.z_to_gamma(-z0 * (1 + 1e-15), z0) == INFINITY
    assert networks.z_to_gamma(-z0 * (1 + 1e-12), z0) == pytest.approx(2e12, rel=1e-3)


def test_an_impedance_is_infinite_within_rounding_of_an_open():
    assert networks.gamma_to_z(np.exp(2j * np.pi)) == INFINITY
    assert networks.gamma_to_z(1 - 1e-12, 1) == pytest.approx(2e12, rel=1e-3)


def test_zero_over_zero_has_its_physical_value():
    assert networks.available_power([0, 1], 1).tolist() == [0, math.inf]
    assert networks.input_reflection([[0.3, 0], [0, 1]], 1) == 0.3


@pytest.mark.parametrize("gain", [1, 1e-9])
def test_a_q_point_is_infinite_from_ten_digits_out_at_any_gain(gain):
    def q4(leakage):
        return SixPort(gain * np.array([1, leakage, 1, 1]), gain * np.array([2, 1, -2, 2j])).q4

    assert q4(1e-11) == INFINITY
    assert q4(1e-9) == pytest.approx(-1e9)


def test_not_negative_allows_zero_and_names_the_worst_entry():
    assert not_negative([0, 2], "f").tolist() == [0, 2]
    with pytest.raises(InputError, match="f must be zero or more, not -3"):
        not_negative([1, -3, -2], "f")
