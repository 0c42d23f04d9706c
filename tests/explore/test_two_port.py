"""The two-port explorer, against circuit theory and a measured transistor."""

import math

import numpy as np
import pytest
import skrf
from matplotlib.path import Path

import rfcourse
from rfcourse import InputError, explore, networks
from rfcourse.explore.authoring import Curve, Label, Region

EVERYTHING = {
    "image": True,
    "gain_circles": True,
    "panels": ["circuit", "input", "output", "echoes", "sweep"],
}


@pytest.fixture
def measured(shared):
    return shared / "files" / "real" / "nxp_bfu520_noise.s2p"


def marks(explorer, panel, kind):
    return [mark for mark in explorer.scene().panel(panel).marks if type(mark) is kind]


def test_gains_agree_with_voltages_and_currents():
    z_source, z_load = 20 + 10j, 60 + 45j
    e = explore.two_port(
        f=3e9, gamma_source=networks.z_to_gamma(z_source), gamma_load=networks.z_to_gamma(z_load)
    )
    z = skrf.network.s2z(networks.simulated_transistor([3e9]))[0]
    i1, i2 = np.linalg.solve(z + np.diag([z_source, z_load]), [1, 0])
    delivered, z_in = abs(i2) ** 2 * z_load.real / 2, 1 / i1 - z_source
    assert e.values["gamma_in"] == pytest.approx((z_in - 50) / (z_in + 50))
    assert 10 ** (e.values["transducer_gain_db"] / 10) == pytest.approx(
        delivered * 8 * z_source.real
    )
    assert 10 ** (e.values["operating_gain_db"] / 10) == pytest.approx(
        delivered / (abs(i1) ** 2 * z_in.real / 2)
    )


def test_the_three_gains_meet_at_the_conjugate_match():
    source, load = networks.conjugate_match(networks.simulated_transistor(3e9))
    values = explore.two_port(f=3e9, gamma_source=source, gamma_load=load).values
    for kind in ("transducer", "operating", "available"):
        assert values[f"{kind}_gain_db"] == pytest.approx(values["max_gain_db"])


@pytest.mark.parametrize("seed", range(40))
def test_the_shading_covers_exactly_the_stable_passive_loads(seed):
    rng = np.random.default_rng(seed)
    s = 0.55 * (rng.normal(size=(2, 2)) + 1j * rng.normal(size=(2, 2)))
    loads = 0.98 * np.sqrt(rng.random(300)) * np.exp(2j * np.pi * rng.random(300))
    shaded = np.zeros(len(loads), bool)
    for region in marks(explore.two_port(s), "output", Region):
        outline = Path(np.c_[region.outline.real, region.outline.imag])
        shaded |= outline.contains_points(np.c_[loads.real, loads.imag])
    size = abs(networks.input_reflection(s, loads))
    clear = abs(size - 1) > 0.02
    assert (shaded == (size < 1))[clear].all()


@pytest.mark.parametrize("f", [1e9, 3e9])
def test_each_gain_circle_has_the_gain_of_its_label(f):
    e = explore.two_port(f=f, gain_circles=True, stability=False)
    curves = marks(e, "output", Curve)
    assert len(curves) == 3
    for curve, label in zip(curves, marks(e, "output", Label), strict=True):
        assert label.at in curve.points
        gain = networks.operating_gain(
            networks.simulated_transistor(f), gamma_load=curve.points[1:-1]
        )
        assert 10 * np.log10(gain) == pytest.approx(float(label.text.split()[-2]))


def test_growing_echoes_give_no_gain():
    e = explore.two_port(gamma_load=0.97j)
    assert math.isnan(e.values["operating_gain_db"])
    assert "unstable" in e.scene().note
    e.gamma_source = 0.99 * abs(e.values["gamma_in"]) / e.values["gamma_in"]
    assert math.isnan(e.values["transducer_gain_db"])
    assert "come back in step" in e.scene().note
    e.gamma_source *= 1j
    assert "90° out of step" in e.scene().note


@pytest.mark.parametrize(
    "s",
    [
        [[0, 0], [0, 0]],
        [[0, 0], [1, 0]],
        [[0, 1], [0, 0]],
        [[0, 1], [1, 0]],
        [[1, 0], [0, 1]],
        [[0.5, 0.5], [0.5, 0.5]],
        [[2, 0.1], [3, 1]],
        [[0.5, 0], [3, 2]],
    ],
)
def test_degenerate_two_ports_are_drawn(s):
    for load in (0, 0.5, 1, -1):
        for source in (0, 1, 0.5j):
            e = explore.two_port(s, gamma_load=load, gamma_source=source, **EVERYTHING)
            assert "nan" not in repr(e)
            assert e._session.describe()["layers"]


def test_a_measured_transistor_at_every_frequency(measured):
    network = skrf.Network(measured)
    e = explore.two_port(measured, **EVERYTHING)
    slider = e.controls["f"]
    assert len(slider.options) == len(network.f)
    for index in range(len(network.f)):
        slider.index = index
        assert e.f == network.f[index]
        assert e.values["k"] == pytest.approx(network.stability[index])
        assert math.isnan(e.values["max_gain_db"]) == (network.stability[index] < 1)
    assert repr(eval(e.code(), {"explore": explore})) == repr(e)


def test_a_network_serves_as_its_file_does(measured):
    from_network = explore.two_port(rfcourse.load(measured), f=0.9e9)
    assert from_network.values["mu"] == explore.two_port(str(measured), f=0.9e9).values["mu"]
    assert from_network.code().startswith("explore.two_port(s=network")


def test_a_new_device_refills_the_slider(measured):
    e = explore.two_port()
    slider = e.controls["f"]
    e.s = measured
    assert (slider.options[0][1], slider.value) == (400e6, 1e9)


def test_unequal_references_are_brought_to_50_ohms():
    s = networks.simulated_transistor(1e9)
    z0 = [30 + 5j, 75]
    e = explore.two_port(
        networks.to_network(networks.renormalize(s, 50, z0), 1e9, z0), **EVERYTHING
    )
    assert e.values["gamma_in"] == pytest.approx(explore.two_port().values["gamma_in"])
    assert "50 Ω" in e.scene().note


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"f": 900}, "in Hz"),
        ({"s": np.eye(3)}, "2-port"),
        ({"s": np.zeros((5, 2, 2))}, "to_network"),
        ({"s": "no such file.s2p"}, "no such file"),
    ],
)
def test_bad_input_is_explained(keywords, words):
    with pytest.raises(InputError, match=words):
        explore.two_port(**keywords)


def test_a_one_way_measurement_is_pointed_out():
    e = explore.two_port(networks.to_network([[0.5, 0], [4, 0]], [1e9, 2e9]))
    assert "zeros for S_{12} and S_{22}" in e.scene().note


@pytest.mark.parametrize("size", [5e-324, 1e-300, 1e-160])
def test_a_vanishing_transmission_is_drawn_as_none(size):
    tiny, none = (explore.two_port([[0, t], [t, 0]], **EVERYTHING) for t in (size, 0))
    assert tiny._session.describe()["layers"] == none._session.describe()["layers"]
