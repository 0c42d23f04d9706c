import dataclasses

import numpy as np
import pytest
import skrf
from hypothesis import given, strategies as st
from pytest import approx

from rfcourse import InputError, networks as nw

F0 = 1e9
SOLVERS = [nw.match_l_section, nw.match_single_stub, nw.match_quarter_wave]
ELEMENTS = [
    nw.SeriesL(5e-9),
    nw.ShuntC(2e-12),
    nw.Line(0.15, f0=F0, z0=70),
    nw.SeriesC(3e-12),
    nw.OpenStub(0.3, f0=F0, z0=40),
    nw.ShuntL(9e-9),
    nw.ShortedStub(0.1, f0=F0),
]
loads = st.builds(complex, st.floats(0.5, 2000), st.floats(-2000, 2000))


def test_a_chain_agrees_with_scikit_rf():
    f = np.linspace(0.5e9, 1.5e9, 7)
    frequency = skrf.Frequency.from_f(f, unit="Hz")

    def media(z0):
        return skrf.media.DefinedGammaZ0(frequency, z0_port=50, z0=z0, gamma=2j * np.pi * f / F0)

    plain = media(50)
    expected = (
        plain.shunt_delay_short(0.1, "m")
        ** plain.shunt_inductor(9e-9)
        ** plain.shunt(media(40).delay_open(0.3, "m"))
        ** plain.capacitor(3e-12)
        ** media(70).line(0.15, "m")
        ** plain.shunt_capacitor(2e-12)
        ** plain.inductor(5e-9)
    )
    chain, z_load = nw.Chain(ELEMENTS), 30 + 20j * f / F0
    assert chain.s(f) == approx(expected.s, abs=1e-7)
    z_in = (expected ** plain.load(nw.z_to_gamma(z_load))).z[:, 0, 0]
    assert chain.z_in(z_load, f) == approx(z_in)
    assert chain.gamma_in(z_load, f, 75) == approx(nw.z_to_gamma(z_in, 75))


@pytest.mark.parametrize("z_load", [20 + 40j, 0, np.inf, 35j, -20 + 5j, -80 + 5j])
@pytest.mark.parametrize("f", [0, F0, 9.3 * F0])
def test_paths_join_up_and_end_at_each_input_reflection(z_load, f):
    start = nw.z_to_gamma(z_load, 60)
    for count, path in enumerate(nw.Chain(ELEMENTS).paths(z_load, f, 60), 1):
        end = nw.Chain(ELEMENTS[:count]).gamma_in(z_load, f, 60)
        assert path[[0, -1]] == approx([start, end], abs=1e-9)
        start = end


@pytest.mark.parametrize(
    ("element", "constant", "turn"),
    [
        (nw.SeriesL(5e-8), np.real, -1),
        (nw.SeriesC(1e-12), np.real, 1),
        (nw.ShuntC(9e-12), lambda z: (1 / z).real, -1),
        (nw.ShuntL(2e-9), lambda z: (1 / z).real, 1),
        (nw.Line(0.4, f0=F0), lambda z: abs(nw.z_to_gamma(z)), -1),
    ],
)
def test_each_element_moves_evenly_along_its_own_circle(element, constant, turn):
    (path,) = nw.Chain([element]).paths(20 + 40j, F0)
    assert constant(nw.gamma_to_z(path)) == approx(constant(20 + 40j))
    steps = np.diff(path)
    assert (np.sign(np.angle(steps[1:] / steps[:-1])) == turn).all()
    assert abs(steps) == approx(abs(steps[0]))


@given(loads, st.sampled_from(SOLVERS), st.sampled_from([50, 75]))
def test_every_solution_matches(z_load, solve, z0):
    chains = solve(z_load, F0, z0)
    assert len(set(chains)) == len(chains) > 0
    for chain in chains:
        assert abs(chain.gamma_in(z_load, F0, z0)) < 1e-8


def test_a_path_may_start_at_infinity():
    for element in ELEMENTS:
        chain = nw.Chain([element])
        assert chain.paths(-50, F0)[0][-1] == approx(chain.gamma_in(-50, F0))


def test_the_four_l_sections():
    expected = [
        [nw.series_reactance(-15.505, F0), nw.shunt_susceptance(0.024495, F0)],
        [nw.series_reactance(-64.495, F0), nw.shunt_susceptance(-0.024495, F0)],
        [nw.shunt_susceptance(0.03, F0), nw.series_reactance(50, F0)],
        [nw.shunt_susceptance(0.01, F0), nw.series_reactance(-50, F0)],
    ]
    for chain, parts in zip(nw.match_l_section(20 + 40j, F0), expected, strict=True):
        assert [type(part) for part in chain] == [type(part) for part in parts]
        assert chain.s(2 * F0) == approx(nw.Chain(parts).s(2 * F0), abs=1e-4)


@pytest.mark.parametrize(
    ("z_load", "sizes"),
    [(50, [0]), (50 + 30j, [1, 2]), (25 + 25j, [1, 2]), (10, [2, 2]), (200 - 90j, [2, 2])],
)
def test_l_sections_drop_idle_elements_and_repeats(z_load, sizes):
    chains = nw.match_l_section(z_load, F0)
    assert [len(chain) for chain in chains] == sizes
    assert [chain.z_in(z_load, F0) for chain in chains] == approx([50] * len(sizes))


def test_the_four_stubs():
    lengths = [[part.wavelengths for part in chain] for chain in nw.match_single_stub(30 - 70j, F0)]
    expected = [[0.09509, 0.32781], [0.09509, 0.07781], [0.22502, 0.17219], [0.22502, 0.42219]]
    assert np.array(lengths) == approx(np.array(expected), abs=1e-5)


def test_quarter_wave_band_edges():
    chain = nw.match_quarter_wave(150, F0)[0]
    band = nw.quarter_wave_bandwidth(150, gamma_max=0.1)
    assert abs(chain.gamma_in(150, F0 * (1 + np.array([-band, band]) / 2))) == approx(0.1)
    assert nw.quarter_wave_bandwidth([50, 55], gamma_max=0.1) == approx([np.inf, np.inf])


@pytest.mark.parametrize("solve", SOLVERS)
def test_a_measured_antenna_is_matched(solve):
    antenna = skrf.data.ring_slot_meas
    for chain in solve(antenna, antenna.f[20], 75):
        assert abs(chain.gamma_in(antenna.z[:, 0, 0], antenna.f, 75)[20]) < 1e-9
    with pytest.raises(InputError, match="known only from"):
        solve(antenna, F0)


def test_elements_are_immutable_values():
    line = nw.Line(np.float64(0.1), f0=F0)
    assert dataclasses.replace(line, wavelengths=0.2) == nw.Line(0.2, f0=F0)
    assert repr(line) == "Line(wavelengths=0.1, f0=1000000000.0, z0=50.0)"
    with pytest.raises(dataclasses.FrozenInstanceError):
        line.wavelengths = 0.3


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: nw.match_l_section(30j, F0), "absorbs no power"),
        (lambda: nw.match_single_stub(-10, F0), "absorbs no power"),
        (lambda: nw.match_quarter_wave([10, 20], F0), "one number"),
        (lambda: nw.SeriesL(-1e-9), "inductance must be zero or more"),
        (lambda: nw.Line(0.1, f0=0), "f0"),
        (lambda: nw.Chain(nw.SeriesL(1e-9)), "list of elements"),
        (lambda: nw.Chain().gamma_in([1, 2, 3], [1, 2]), "different shapes"),
        (lambda: nw.Chain().paths(50, F0, points=1), "points"),
        (lambda: nw.quarter_wave_bandwidth(150, gamma_max=1.5), "VSWR"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
