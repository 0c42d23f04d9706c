"""`rfcourse calibrate`, on files as an analyzer would save them."""

from pathlib import Path

import numpy as np
import pytest
import skrf
from numpy.testing import assert_allclose
from PIL import Image

from rfcourse import load
from rfcourse.cli import main
from rfcourse.measure import CalibrationKit
from rfcourse.networks import to_network
from tools.analyzer import Analyzer, two_port

pytestmark = pytest.mark.slow

SOL = "--short short.s2p --open open.s2p --load load.s2p"
TRL = "--thru t.s2p --reflect r.s2p --line l.s2p --switch-terms f.s1p b.s1p"
DEVICE = two_port(0.5j, 0.3, 0.6, -0.4)
VNA = Analyzer(1, np.linspace(2e9, 4e9, 11), delay=0.2e-9, switch=0.1)


def write(**sweeps):
    for name, sweep in sweeps.items():
        to_network(sweep.s, sweep.f).write_touchstone(name)


@pytest.fixture(autouse=True)
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    forward, reverse = VNA.both_ways(DEVICE)
    thru, reflect, line, switches = VNA.trl(VNA.line(90)).values()
    write(**VNA.one_path(), forward=forward, reverse=reverse, device=VNA.read(DEVICE))
    write(t=thru, r=reflect, l=line, f=switches[0], b=switches[1])
    write(antenna=VNA.sweep(VNA.read_load(0.5j).s[:, :1, :1]))


def run(words):
    return main(["calibrate", *words.split()])


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("words", "name", "true"),
    [
        (f"antenna.s1p {SOL}", "antenna_corrected.s1p", [[0.5j]]),
        (f"{SOL} --thru thru.s2p antenna.s1p --out dipole", "dipole.s1p", [[0.5j]]),
        (f"forward.s2p reverse.s2p {SOL} --thru thru.s2p --out pad.S2P", "pad.S2P", DEVICE),
        (f"device.s2p {TRL} --out .", "device_corrected.s2p", DEVICE),
    ],
)
def test_one_command_gives_the_file_and_the_plot(words, name, true, capsys):
    before = folder()
    assert run(words) == run(words) == 0
    assert capsys.readouterr().err == ""
    for network in (load(name), skrf.Network(name)):
        assert_allclose(network.s - true, 0, atol=1e-9)
        assert_allclose(network.f, VNA.f)
    with Image.open(Path(name).with_suffix(".png")) as picture:
        assert len(picture.getcolors(10**6)) > 100
    assert before.items() < folder().items()
    assert len(folder()) == len(before) + 2


def test_a_saved_calibration_corrects_later_sweeps():
    assert run(f"{SOL} --thru thru.s2p --save bench.json") == 0
    assert run("forward.s2p reverse.s2p --calibration bench.json") == 0
    assert_allclose(load("forward_corrected.s2p").s - DEVICE, 0, atol=1e-9)


@pytest.mark.parametrize("capacitance", ["50fF", "0.05pF", "50e-15", "0,05pf", "5e-8uF"])
def test_the_kit_is_typed_with_its_units(capacitance):
    kit = CalibrationKit(open_capacitance=50e-15, short_delay=12e-12, load_resistance=51)
    write(**VNA.one_port(kit.reflections(VNA.f)))
    flags = f"--open-capacitance {capacitance} --short-delay 12ps --load-resistance 51Ω"
    assert run(f"antenna.s1p {SOL} {flags}") == 0
    assert_allclose(load("antenna_corrected.s1p").s, 0.5j, atol=1e-9)


def test_a_warning_is_printed_and_stays_in_the_file(capsys):
    write(l=VNA.trl(VNA.line(125))["line"])
    assert run(f"device.s2p {TRL}") == 0
    assert "warning: The phase of line (l) is within 20° of 180°" in capsys.readouterr().err
    assert "within 20 deg of 180 deg" in load("device_corrected.s2p").comments


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (f"antenna.s1p {SOL} --out antenna.s1p --force", "never overwritten"),
        (f"device.s2p {TRL} --out sub/../l.s2p --force", "never overwritten"),
        (f"device.s2p {TRL} --save f.s1p --force", "never overwritten"),
        (f"antenna.s1p {SOL} --out twin.s1p --force", "never overwritten"),
        (f"antenna.s1p {SOL} --out b.s1p", "--force"),
        (f"antenna.s1p {SOL} --save antenna_corrected.png", "--save names"),
        (f"antenna.s1p {SOL} --save nowhere/bench.json", "folder that exists"),
        (f"antenna.s1p {SOL} --out x.s2p", "must end in .s1p"),
        (f"antenna.s1p {SOL} --open-capacitance 50", "needs a unit"),
        ("antenna.s1p --short short.s2p --open open.s2p --load term.s2p", "Put it there"),
        (f"antenna.s1p {SOL} --open-delay 3mm", "--open-delay takes"),
        (f"antenna.s1p {SOL} --thru-delay 3ps", "does not use --thru-delay"),
        (f"antenna.s1p {SOL} --calibration x.json", "does not use --short"),
        (f"device.s2p {TRL} --load load.s2p", "does not use --load"),
        (f"forward.s2p {SOL} --thru thru.s2p", "turned round"),
        (f"forward.s2p reverse.s2p {SOL}", "one sweep at a time"),
        (f"missing.s1p {SOL}", "missing.s1p"),
        ("antenna.s1p --short load.s2p --open open.s2p --load short.s2p", "swapped"),
        ("antenna.s1p --short short.s2p", "Add --open, --load"),
        ("antenna.s1p", "Give the standards"),
        (SOL, "Name the device"),
    ],
)
def test_a_refusal_names_the_cause_and_writes_nothing(words, cause, capsys):
    Path("sub").mkdir()
    Path("twin.s1p").hardlink_to("antenna.s1p")
    before = folder()
    assert run(words) == 2
    assert cause in capsys.readouterr().err
    assert folder() == before


def test_force_replaces_an_earlier_result():
    Path("antenna_corrected.s1p").write_text("old", encoding="utf-8")
    assert run(f"antenna.s1p {SOL} --force") == 0
    assert_allclose(load("antenna_corrected.s1p").s, 0.5j, atol=1e-9)


def test_a_files_name_stays_text():
    Path("antenna.s1p").rename(name := "$x_{ 1.s1p")
    assert main(["calibrate", name, *SOL.split(), "--out", "out"]) == 0
    assert name in load("out.s1p").comments
