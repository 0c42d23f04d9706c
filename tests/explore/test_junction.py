"""The junction explorer against nodal analysis of the known circuits."""

import numpy as np
import pytest

from rfcourse import explore, junctions
from rfcourse.explore.authoring import Arrow, Label
from tools.reader import Hand


@pytest.mark.parametrize(
    ("keywords", "circuit", "size"),
    [
        ({}, junctions.ring(), "44.7 Ω, 75.5°"),
        ({"preset": "long ring"}, junctions.ring("long"), "44.7 Ω, 284.5°"),
        ({"quarter_wave": True}, junctions.ring("stub"), "86.6 Ω, 45.0°"),
        ({"quarter_wave": True, "stubs": "open"}, junctions.ring("open-stub"), "86.6 Ω, 135.0°"),
        ({"preset": "short prism"}, junctions.prism(), "25.1 Ω, 84.5°"),
        ({"preset": "long prism"}, junctions.prism("long"), "43.9 Ω, 279.6°"),
    ],
)
def test_presets_are_the_known_circuits(keywords, circuit, size):
    e = explore.junction(**keywords)
    values = e.values
    assert values.pop("lines") == len(circuit.lines)
    assert values.pop("band") == pytest.approx(circuit.band(), abs=1e-4)
    for name, value in values.items():
        assert value == pytest.approx(circuit.s()[int(name[1]) - 1, 0], abs=1e-6)
    assert size in [m.text for m in e.scene().panel("circuit").marks if isinstance(m, Label)]


def test_the_purcell_junction_feeds_only_even_ports():
    values = explore.junction(preset="Purcell").values
    powers = [abs(values[name]) ** 2 for name in ("s11", "s21", "s31", "s41")]
    assert powers == pytest.approx([0, 1 / 3, 0, 1 / 3], abs=1e-6)


def test_a_plain_star_reflects_three_fifths_and_has_no_y():
    e = explore.junction(preset="plain star")
    assert e.values["s11"] == pytest.approx((1 / 4 - 1) / (1 / 4 + 1))
    assert "Y does not exist" in e.scene().note


def test_turning_together_keeps_the_match_and_can_hit_the_pentagram():
    e = explore.junction(s1_deg=10, s2_deg=-80, s3_deg=100, together=True)
    e.match()
    assert (e.s2_deg, e.s3_deg) == pytest.approx((10 - 104.4775, 10 + 104.4775), abs=1e-4)
    assert e.values["lines"] == 10
    Hand(e).drag("s2_deg", to=np.exp(1j * np.radians(135.3)))
    assert e.s1_deg == -120
    assert abs(e.values["s11"]) < 1e-6
    assert e.values["lines"] == 5


@pytest.mark.parametrize("symmetry", ["five-port", "coupler", "purcell"])
@pytest.mark.parametrize("drive", ["s1", "s2", "s3"])
def test_each_symmetric_drive_sees_one_reflection_at_every_port(symmetry, drive):
    e = explore.junction(symmetry=symmetry, drive=drive, panels=["drive"])
    waves = np.array([m.end - m.start for m in e.scene().panels[0].marks if isinstance(m, Arrow)])
    assert len(waves) == (10 if symmetry == "five-port" else 12)
    expected = np.exp(1j * np.radians(getattr(e, f"{drive}_deg")))
    assert waves[1::2] / waves[::2] == pytest.approx(expected)


@pytest.mark.parametrize("s2_deg", [-60, -40, -15, 10, 25, 90])
def test_the_band_is_reported_wherever_it_is(s2_deg):
    e = explore.junction(s2_deg=s2_deg)
    eigenvalues = np.exp(1j * np.radians([e.s1_deg, e.s2_deg, e.s3_deg]))
    circuit = junctions.synthesize(junctions.Symmetry("five-port").s(eigenvalues), negligible=0.01)
    f = np.linspace(0.75, 1.25, 1001)
    matched = abs(circuit.s(f)[:, 0, 0]) <= 0.1
    band = (f[matched].min(), f[matched].max()) if matched.any() else None
    assert e.values["band"] == pytest.approx(band, abs=1e-3)
    assert ("not at f" in e.scene().readouts[-1].text) == (not matched[500])
