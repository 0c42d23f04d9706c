"""The sliding-short explorer's physics, and its reading of a user's files."""

import numpy as np
import pytest
import skrf
from skrf.media import RectangularWaveguide

from rfcourse import InputError, explore, files
from rfcourse._topics._09_sliding_short.load_paths import after
from rfcourse.explore.authoring import Rim
from tools.reader import Hand

S11, S22, S21 = 0.1 + 0.2j, -0.3 + 0.25j, 0.5 - 0.5j
TWO_PORT = {"s11": S11, "s22": S22, "s21": S21}
POSITIONS = np.arange(8) * 0.0025


def seen_through(load):
    """Γin by summing the echoes."""
    return S11 + S21**2 * load * sum((S22 * load) ** n for n in range(60))


def short(position, wavelength=0.04):
    return -np.exp(-4j * np.pi * position / wavelength)


def assert_found(values, prefix="", tolerance=1e-9):
    found = [values[prefix + name] for name in ("s11", "s22", "s12s21")]
    assert found == pytest.approx([S11, S22, S21**2], abs=tolerance)


def test_the_reading_is_the_sum_of_the_echoes_and_lies_on_the_drawn_circle():
    e = explore.sliding_short(**TWO_PORT, position=0.005)
    assert e.values["gamma_load"] == pytest.approx(1j)
    assert e.values["gamma_in"] == pytest.approx(seen_through(1j))
    circle = next(m.points for m in e.scene().panel("input").marks if isinstance(m, Rim))
    assert abs(seen_through(short(POSITIONS)) - circle.center) == pytest.approx(circle.radius)


def test_loss_counts_both_ways():
    e = explore.sliding_short(position=0.02, loss_db_per_m=50, magnitude=0.9)
    assert e.values["gamma_load"] == pytest.approx(-0.9 * 10 ** (-2 / 20))


def test_each_step_is_what_its_title_says():
    load = 0.3 + 0.6j
    inner = 1 / load - S22
    stages = [load, 1 / load, inner, 1 / inner, S21**2 / inner, seen_through(load)]
    assert [after((S11, S22, S21**2), n)(load) for n in range(6)] == pytest.approx(stages)


@pytest.mark.parametrize(("resistance", "load"), [(0, -1j), (50, 0), (150, 0.5j)])
def test_the_bolometer_keeps_to_its_diameter(resistance, load):
    e = explore.sliding_short(**TWO_PORT, mode="bolometer", resistance=resistance, phase_deg=90)
    assert e.values["gamma_in"] == pytest.approx(seen_through(load))


def test_dragging_the_load_clockwise_pulls_the_short_out():
    e = explore.sliding_short(position=0.004)
    for point, position in ((1j, 0.005), (1, 0.01), (-1j, 0.015), (-1, 0.02), (1j, 0.025)):
        Hand(e).drag("position", to=point, panel="load")
        assert e.position == pytest.approx(position, abs=2e-5)


def test_the_hidden_two_port_stays_hidden_until_revealed_and_both_methods_find_it():
    e = explore.sliding_short(mode="measure", seed=7, noise=0, chords=True, fit=True)
    assert set(e.values) == {"position", "guide_wavelength", "gamma_in"}
    e.take_eight()
    e.reveal = True
    for name in ("s11", "s22", "s12s21"):
        assert e.values[name] == pytest.approx(e.values[f"true_{name}"])
        assert e.values[f"deschamps_{name}"] == pytest.approx(e.values[f"true_{name}"])


def test_the_noise_has_the_stated_rms():
    e = explore.sliding_short(mode="measure", fit=True, positions=np.linspace(0, 0.04, 900))
    assert e.values["residual"] == pytest.approx(e.noise, rel=0.06)


def test_half_wave_steps_are_explained():
    e = explore.sliding_short(mode="measure", fit=True, positions=[0, 0.02, 0.04])
    assert "fewer than three distinct loads" in e.scene().note


def test_a_table_as_a_spreadsheet_saves_it(tmp_path):
    gamma = seen_through(short(POSITIONS))
    rows = [
        f"{1e3 * x};{20 * np.log10(abs(g))};{np.angle(g, deg=True)}".replace(".", ",")
        for x, g in zip(POSITIONS, gamma, strict=True)
    ]
    path = tmp_path / "my bench [2].csv"
    text = "\r\n".join(["Run 2", "Position (mm);Magnitude (dB);Phase (deg)", *rows, ""])
    path.write_text(text, encoding="utf-16")
    for readings in (path, str(path), files.load_reflections(path)):
        e = explore.sliding_short(readings=readings, guide_wavelength=0.04, chords=True)
        assert_found(e.values)
        assert_found(e.values, "deschamps_")
        assert_found(eval(e.code()).values, tolerance=1e-8)
    with pytest.raises(InputError, match="guide_wavelength"):
        explore.sliding_short(readings=path)


def test_one_file_for_each_position(tmp_path):
    frequency = skrf.Frequency(9, 11, 3, "GHz")
    guide = RectangularWaveguide(frequency, a=0.02286, rho=None)
    for n, x in enumerate(POSITIONS[:4]):
        gamma = seen_through(short(x, 2 * np.pi / guide.beta))
        skrf.Network(frequency=frequency, s=gamma).write_touchstone(f"short_{n}", dir=tmp_path)
    for readings in (tmp_path, tmp_path / "short_*.s1p", sorted(tmp_path.iterdir())):
        e = explore.sliding_short(readings=readings, positions=POSITIONS[:4], width=0.02286)
        assert e.values["f"] == 10e9
        e.controls["f"].value = 11e9
        assert e.values["f"] == 11e9
        assert_found(e.values, tolerance=1e-7)
        assert eval(e.code()).values == e.values
    for change, message in (
        ({"positions": [0, 0.1]}, "4 files but 2 positions"),
        ({"f": 2e9}, "run from"),
        ({"guide_wavelength": 0.04}, "changes along a sweep"),
        ({"width": 0.005}, "cutoff"),
    ):
        with pytest.raises(InputError, match=message):
            e.update(**change)


def test_a_scale_that_runs_backward_is_pointed_out():
    rows = np.column_stack([POSITIONS, seen_through(short(-POSITIONS))])
    e = explore.sliding_short(readings=rows, guide_wavelength=0.04)
    assert "grows away from port 2" in e.scene().note


@pytest.mark.parametrize("readings", [3, [], [0.1, 0.2], [(0, 1, 2, 3)], [(1j, 0)], "none.csv"])
def test_bad_readings_are_refused(readings):
    with pytest.raises(InputError):
        explore.sliding_short(readings=readings, guide_wavelength=0.04)


@pytest.mark.slow
def test_the_error_circles_hold_the_truth_as_often_as_the_note_says():
    misses, warned = [], 0
    for seed in range(1, 61):
        for span, noise in ((0.0025, 0.02), (0.005, 0.05), (0.01, 0.05), (0.02, 0.1)):
            positions = np.arange(8) / 8 * span
            e = explore.sliding_short(
                mode="measure", seed=seed, positions=positions, noise=noise, fit=True, reveal=True
            )
            if "63%" not in e.scene().note:
                warned += 1
                continue
            [panel] = [panel for panel in e.scene().panels if panel.name == "errors"]
            solid = [mark.points for mark in panel.marks if isinstance(mark, Rim)][::2]
            truths = [mark.at for mark in panel.marks if getattr(mark, "shape", "") == "cross"]
            misses += [abs(at - c.center) / c.radius for c, at in zip(solid, truths, strict=False)]
    assert 60 < warned < 150
    assert np.mean(np.less(misses, 1)) == pytest.approx(0.63, abs=0.07)
    assert np.mean(np.less(misses, 2)) == pytest.approx(0.98, abs=0.025)


@pytest.mark.parametrize("size", [0, 5e-324, 1e-300, 1e-160])
def test_vanishing_values_are_drawn(size):
    rows = [(x, size * short(x)) for x in POSITIONS]
    for keywords in (
        {"mode": "bolometer", "s22": size},
        {"mode": "bolometer", "step": size},
        {"step": 1, "magnitude": size},
        {"mode": "measure", "positions": POSITIONS, "chords": True, "magnitude": size},
        {"readings": rows, "guide_wavelength": 0.04, "chords": True},
    ):
        assert explore.sliding_short(**keywords)._session.describe()["layers"]


@pytest.mark.parametrize("f", [1e-300, 1e300])
def test_readings_at_an_absurd_frequency_are_refused(f):
    with pytest.raises(InputError, match="Hz"):
        explore.sliding_short(readings=[(x, short(x), f) for x in POSITIONS])
