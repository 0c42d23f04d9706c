import errno
import io
import math
from pathlib import Path

import numpy as np
import pytest
import skrf
from pytest import approx

from rfcourse import InputError, explore
from rfcourse.lines import CoupledStripline
from tools.reader import Hand


def test_schiffmans_design():
    e = explore.phase_shifter(rho=3)
    assert "90° ± 4.82° over 2.325:1" in e.scene().note
    assert e.values["ripple_deg"] == approx(4.824, abs=5e-4)
    assert e.values["band_ratio"] == approx(2.325, abs=5e-4)


@pytest.mark.parametrize(
    ("preset", "ratio"),
    [
        ("plain lines 90", 92 / 88),
        ("flat 45", 1.76),
        ("flat 90", 1.50),
        ("flat 180", 1.31),
        ("equal ripple 45", 2.39),
        ("equal ripple 90", 1.86),
        ("equal ripple 180", 1.52),
    ],
)
def test_presets_give_their_bands(preset, ratio):
    e = explore.phase_shifter(preset=preset)
    assert e.values["band"].ratio == approx(ratio, abs=0.01)
    assert ("Maximally flat" in e.scene().note) == preset.startswith("flat")


def test_peaks_beyond_the_tolerance_cut_the_band():
    e = explore.phase_shifter(rho=3, tolerance_deg=4.7)
    assert e.values["band"].ratio < 1.5
    assert "break the tolerance" in e.scene().note
    assert explore.phase_shifter(trim_deg=6).values["band"] is None


def test_the_dimensions_shown_give_the_impedances_shown():
    values = explore.phase_shifter(rho=2.25, eps_r=2.2, height=3e-3).values
    strips = CoupledStripline(values["width"], values["gap"], 2.2, 3e-3)
    assert (strips.z_even, strips.z_odd) == approx((75, 100 / 3))


def test_microstrip_spoils_the_match_and_shows_it():
    e = explore.phase_shifter(rho=2.25)
    assert e.values["return_loss_db"] == math.inf
    e.medium = "microstrip"
    assert 11 < e.values["return_loss_db"] < 13
    assert e.scene().panel("match")


def test_strips_that_cannot_be_made_are_explained_and_not_exported():
    e = explore.phase_shifter(rho=4, medium="microstrip", eps_r=2.2)
    assert math.isnan(e.values["gap"])
    assert "No strips" in e.scene().note
    with pytest.raises(InputError, match="No strips"):
        e.network()


@pytest.mark.parametrize("medium", ["stripline", "microstrip"])
def test_the_touchstone_file_holds_what_is_shown(tmp_path, medium):
    e = explore.phase_shifter(rho=2.5, medium=medium, f0=3e9, f_over_f0=1.25, trim_deg=2)
    e.save(tmp_path / "my design.s4p")
    network = skrf.Network(str(tmp_path / "my design.s4p"))
    s = network.s[np.argmin(abs(network.f - 3.75e9))]
    assert np.angle(s[1, 0] / s[3, 2], deg=True) == approx(e.values["difference_deg"])
    with pytest.raises(InputError, match="four ports"):
        e.save(tmp_path / "design.s2p")


def test_the_handle_on_the_curve_takes_the_curve_with_it():
    e = explore.phase_shifter()
    Hand(e).drag("rho", to=0.8 + 87j, panel="difference")
    e.f_over_f0 = 0.8
    assert e.values["difference_deg"] == approx(87, abs=0.06)


def test_the_button_exports_under_a_fresh_name_and_says_so(tmp_path):
    (tmp_path / "shifter.s4p").write_text("mine", encoding="utf-8")
    (tmp_path / "shifter-2.s4p").mkdir()
    e = explore.phase_shifter(rho=2.5, explain=False)
    e.controls["export"].click()
    assert "shifter-3.s4p" in e.scene().note
    assert (tmp_path / "shifter.s4p").read_text(encoding="utf-8") == "mine"
    assert skrf.Network(str(tmp_path / "shifter-3.s4p")).s == approx(e.network().s)
    e.rho = 2.6
    assert not e.scene().note
    assert e.export() == (tmp_path / "shifter-4.s4p").resolve()


def test_a_refused_export_is_explained_and_leaves_no_file(tmp_path, monkeypatch):
    e = explore.phase_shifter(rho=4, medium="microstrip", eps_r=2.2)
    e.controls["export"].click()
    assert "No strips" in e._session.describe()["note"]
    assert not list(tmp_path.iterdir())

    def refuse(*args, **options):
        raise PermissionError(13, "Permission denied")

    e.medium = "stripline"
    with monkeypatch.context() as patch:
        patch.setattr("pathlib.Path.open", refuse)
        with pytest.raises(InputError, match="Permission denied"):
            e.export()


def fill_the_disk(monkeypatch):
    """From here on, a file takes half of what it is given, and then fails."""

    class Filling(io.FileIO):
        def write(self, content):
            super().write(content[: len(content) // 2])
            raise OSError(errno.ENOSPC, "No space left on device")

    real = Path.open

    def opened(path, mode="r", *rest, **options):
        return real(path, mode, *rest, **options) if "r" in mode else Filling(path, mode)

    monkeypatch.setattr(Path, "open", opened)


def test_a_failed_export_points_to_save(tmp_path, monkeypatch):
    fill_the_disk(monkeypatch)
    with pytest.raises(InputError, match=r"No space left on device\. Call save\(\)"):
        explore.phase_shifter().export()
    assert not list(tmp_path.iterdir())


def test_a_failed_save_leaves_the_earlier_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "design.s4p"
    explore.phase_shifter(rho=2).save(path)
    e = explore.phase_shifter(rho=2.5)
    e.save(path)
    fill_the_disk(monkeypatch)
    with pytest.raises(InputError, match="No space left"):
        explore.phase_shifter(rho=4).save(path)
    assert list(tmp_path.iterdir()) == [path]
    assert skrf.Network(str(path)).s == approx(e.network().s)


def test_save_replaces_neither_a_folder_nor_a_read_only_file(tmp_path, monkeypatch):
    (tmp_path / "folder.s4p").mkdir()
    (tmp_path / "mine.s4p").write_text("mine", encoding="utf-8")
    with pytest.raises(InputError, match="Could not write"):
        explore.phase_shifter().save("folder.s4p")
    monkeypatch.setattr("os.access", lambda *_: False)  # An administrator may write anything.
    with pytest.raises(InputError, match="read-only"):
        explore.phase_shifter().save("mine.s4p")
    assert {path.name for path in tmp_path.iterdir()} == {"folder.s4p", "mine.s4p"}
    assert (tmp_path / "mine.s4p").read_text(encoding="utf-8") == "mine"


def words(e, panel):
    return " | ".join(getattr(mark, "text", "") for mark in e.scene().panel(panel).marks)


@pytest.mark.parametrize("panel", ["paths", "difference"])
def test_the_coupling_goes_down_with_its_handle(panel):
    hand = Hand(explore.phase_shifter(panels=["paths", "difference"]))
    hand.press("rho", "up", panel=panel)
    assert hand.explorer.rho > 3
    hand.drag("rho", by=300j, panel=panel)
    assert hand.explorer.rho == 1


@pytest.mark.parametrize("shift", [10, 90, 180])
@pytest.mark.parametrize("rho", [1, 2, 6])
@pytest.mark.parametrize("trim", [-44, 0, 44])
def test_the_difference_stays_on_its_axis_or_says_where_it_goes(shift, rho, trim):
    e = explore.phase_shifter(shift_deg=shift, rho=rho, trim_deg=trim, tolerance_deg=2)
    x = np.linspace(0.3, 1.7, 101)
    theta = np.pi / 2 * x
    lag = 2 * np.degrees(np.arctan2(np.sin(theta), math.sqrt(rho) * np.cos(theta)))
    difference, panel = (180 + shift + trim) * x - lag, e.scene().panel("difference")
    seen = (panel.low.imag <= difference) & (difference <= panel.high.imag)
    assert np.ptp(np.flatnonzero(seen)) + 1 == seen.sum()
    for end in (0, -1):
        said = f"to {difference[end]:z.0f}°".replace("-", "−") in words(e, "difference")
        assert said != seen[end]


def test_microstrip_that_cannot_be_made_claims_no_match():
    e = explore.phase_shifter(rho=6, medium="microstrip")
    assert "Unknown" in words(e, "match")
    assert math.isnan(e.values["return_loss_db"])
    e.rho = 1
    assert "No coupling" in words(e, "match")
    e.update(rho=1.5, eps_r=1)
    assert "Equal speeds" in words(e, "match")


def test_a_band_that_reaches_dc_is_given_by_its_edges():
    e = explore.phase_shifter(shift_deg=10, tolerance_deg=15, rho=1.5)
    assert "from DC" in repr(e)
    e.rho = 3
    assert "more than the whole shift" in e.scene().note
    assert "∞:1" not in repr(e)


def test_the_reference_line_shows_the_width_of_a_50_ohm_strip():
    e = explore.phase_shifter(eps_r=2.2, height=3e-3)
    width = e.values["reference_width"]
    assert f"{1e3 * width:.3f} mm wide" in words(e, "paths")
    # The handbook's approximation for a wide strip.
    assert 30 * math.pi / math.sqrt(2.2) / (width / 3e-3 + 0.441) == approx(50, rel=0.01)


@pytest.mark.parametrize("handle", ["rho", "tolerance_deg", "f_over_f0"])
def test_a_fine_step_is_not_lost_in_rounding(handle):
    hand = Hand(explore.phase_shifter(preset="flat 90", panels=["difference"]), 980)
    before = getattr(hand.explorer, handle)
    hand.press(handle, "up", shift=True)
    assert before < getattr(hand.explorer, handle) < 1.06 * before
