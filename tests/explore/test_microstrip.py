"""The trace's readouts, against the textbook's formulas for small loss."""

import numpy as np
import pytest
from pytest import approx

from rfcourse import explore
from rfcourse.lines import Microstrip


@pytest.mark.parametrize(("width", "eps_r"), [(1e-3, 4.4), (3e-3, 2.2), (6e-3, 10)])
def test_the_board_s_loss_is_that_of_the_field_inside_it(width, eps_r):
    values = explore.microstrip(width=width, eps_r=eps_r).values
    strip = Microstrip(width, eps_r, 1.6e-3)
    eps = strip.eps_eff
    db_per_m = 27.29 * eps_r * (eps - 1) / (np.sqrt(eps) * (eps_r - 1)) * 0.02 / 0.29979
    assert values["board_db_per_m"] == approx(db_per_m, rel=1e-3)
    assert (values["z0"], values["eps_eff"]) == approx((strip.z0, eps), rel=4e-3)
    assert values["copper_db_per_m"] + db_per_m == approx(values["loss_db_per_m"], rel=2e-3)


def test_ten_times_the_frequency_costs_the_copper_root_ten_and_the_board_ten():
    low, high = (explore.microstrip(f=f).values for f in (1e9, 1e10))
    assert high["copper_db_per_m"] / low["copper_db_per_m"] == approx(10**0.5, rel=0.01)
    assert high["board_db_per_m"] / low["board_db_per_m"] == approx(10, rel=0.02)
