"""What a Touchstone file's numbers refer to: its noise data, and everything that we export."""

import io
import itertools
import warnings

import numpy as np
import pytest
import skrf

from rfcourse import InputWarning, load
from rfcourse.networks import to_network

ROW = "1 .1 .2 .3 .4 .05 .06 .7 -.1\n"
F = np.array([1e9, 2e9, 3e9])


def version_2(resistance, reference):
    return (
        f"[Version] 2.1\n# GHz S RI {resistance}\n[Number of Ports] 2\n"
        f"[Two-Port Data Order] 21_12\n{reference}\n[Network Data]\n{ROW}[Noise Data]\n"
    )


def assert_noise(network, r, gamma_opt, rn):
    """Compare with the textbook's noise circles, in reflections against `r`."""
    assert network.z_opt == pytest.approx([r * (1 + gamma_opt) / (1 - gamma_opt)])
    source = 30 - 20j
    gamma = (source - r) / (source + r)
    excess = abs(gamma - gamma_opt) ** 2 / (1 - abs(gamma) ** 2) / abs(1 + gamma_opt) ** 2
    assert network.nf(source) == pytest.approx([10**0.15 + 4 * rn / r * excess])


@pytest.mark.parametrize(("angle", "gamma_opt"), [(0, 0.2), (90, 0.2j)])
@pytest.mark.parametrize(
    ("head", "r", "written_rn"),
    [
        (version_2("R 50", "[Reference] 75 75"), 50, 10),
        (version_2("", "[Reference] 25 75"), 50, 10),
        (version_2("R 75", "[Reference] 50 50"), 75, 10),
        (version_2("R 75", ""), 75, 10),
        (version_2("R 20 75", ""), 20, 10),
        ("# GHz S RI R 20 75\n" + ROW, 20, 0.5),
        ("# GHz S RI R 100\n" + ROW, 100, 0.1),
    ],
)
def test_noise_refers_to_the_option_line(head, r, written_rn, angle, gamma_opt):
    assert_noise(load(io.StringIO(f"{head}1 1.5 .2 {angle} {written_rn}\n")), r, gamma_opt, 10)


def test_noise_beside_a_simulators_port_impedances():
    text = f"# GHz S RI R 50\n{ROW}! Port Impedance 70 5 60 0\n1 1.5 .2 90 .2\n"
    with pytest.warns(InputWarning, match="referred to the option line's 50 Ω"):
        assert_noise(load(io.StringIO(text)), 50, 0.2j, 10)


REFERENCES = {
    "real": 75,
    "by port": np.array([50, 20, 90, 35, 60]),
    "complex": 50 + 10j,
    "by frequency": np.array([[40], [50], [65]]),
    "by both": np.array([[40 + 9j], [50], [65 - 30j]]) + np.arange(5) * (7 - 2j),
}


def network_of(ports, z0, waves):
    s = np.random.default_rng(ports).uniform(-0.2, 0.2, (3, ports, ports, 2)) @ [1, 1j]
    return to_network(s, F, z0[..., :ports] if np.ndim(z0) else z0, waves=waves)


@pytest.mark.slow
@pytest.mark.parametrize("waves", ["power", "pseudo", "traveling"])
@pytest.mark.parametrize("z0", REFERENCES)
@pytest.mark.parametrize("ports", [1, 2, 5])
def test_every_export_reads_back_as_the_same_device(ports, z0, waves):
    network = network_of(ports, REFERENCES[z0], waves)
    names = ("write_z0", "r_ref", "version", "parameter", "form")
    choices = ([True, False], [None, 60], ["1.0", "2.1"], "SZYHG" if ports == 2 else "SZY")
    for values in itertools.product(*choices, ["ri", "ma", "db"]):
        options = dict(zip(names, values, strict=True))
        try:
            text = network.write_touchstone("dut", return_string=True, **options)
        except ValueError:  # scikit-rf's own message, that the file could not say
            assert values[:2] == (False, None)
            continue
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", r".*\|S\| reaches", InputWarning)
            back = load(io.StringIO(text))
        assert back.z == pytest.approx(network.z, rel=1e-8), options
        if values[:2] == (True, None):
            assert (back.s_def, back.z0) == (waves, pytest.approx(network.z0)), options


def test_the_export_with_port_impedances(tmp_path):
    network = network_of(2, 50 + 10j, "power")
    network.write_touchstone(tmp_path / "dut", write_z0=True)
    assert load(tmp_path / "dut.s2p") == network


@pytest.mark.parametrize("version", ["1.0", "2.1"])
@pytest.mark.parametrize("z0", REFERENCES)
def test_exported_noise_reads_back(z0, version):
    network = network_of(2, REFERENCES[z0], "power")
    network.set_noise_a(skrf.Frequency.from_f(F, unit="hz"), 1.5, 0.2 + 0.1j, 12)
    text = network.write_touchstone("dut", return_string=True, write_z0=True, version=version)
    assert load(io.StringIO(text)).nf(30 - 20j) == pytest.approx(network.nf(30 - 20j))
