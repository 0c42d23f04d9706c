"""The ladder's dots and its fixed point, against plain circuit theory and the continuous line."""

import numpy as np
from hypothesis import given, strategies as st
from pytest import approx

from rfcourse import explore, networks
from rfcourse.lines import LossyLine


@given(st.floats(0, 150), st.floats(0, 0.06), st.floats(0.01, 0.6), st.integers(0, 100))
def test_the_input_is_that_of_the_circuit_and_the_fixed_point_stays(r, g, dx, cells):
    e = explore.ladder(resistance=r, conductance=g, cell_length=dx, cells=cells, gamma_load=0.2)
    jw = 2j * np.pi * 1e8
    z = np.array([75, e.values["fixed_point"]])
    for _ in range(cells):
        arm = (r + jw * 250e-9) * dx / 2
        z = arm + 1 / ((g + jw * 100e-12) * dx + 1 / (z + arm))
    assert z == approx([e.values["z_in"], e.values["fixed_point"]], rel=1e-6)


def test_short_cells_are_the_line():
    e = explore.ladder(resistance=30, cell_length=0.01, cells=100)
    s = LossyLine(250e-9, 100e-12, resistance=30).s(1e8, 1)
    seen = networks.gamma_to_z(networks.input_reflection(s, e.gamma_load), 50)
    assert e.values["z_in"] == approx(seen, rel=1e-3)
    assert e.values["fixed_point"] == approx(e.values["z0"], rel=2e-4)
