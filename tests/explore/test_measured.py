import numpy as np
import pytest
import skrf

import rfcourse
from rfcourse import InputError, explore
from rfcourse.drawing._marks import Curve
from rfcourse.drawing._smith import SmithGrid
from tools.explorers import upload_value
from tools.reader import Hand


def test_the_antenna_opens_at_its_best_match():
    antenna = skrf.data.ring_slot_meas
    best = np.argmin(antenna.s_db[:, 0, 0])
    values = explore.measured().values
    assert values["f"] == pytest.approx(antenna.f[best])
    assert values["db"] == pytest.approx(antenna.s_db[best, 0, 0])
    assert values["impedance"] == pytest.approx(antenna.z[best, 0, 0])


def test_every_real_file_is_drawn_whole(shared):
    files = [p for p in (shared / "files" / "real").iterdir() if p.suffix not in (".json", ".md")]
    assert len(files) > 10
    for path in files:
        explorer = explore.measured(path)
        for z0 in (None, 75):
            for parameter in explorer._data.parameters[:4]:
                explorer.update(z0=z0, parameter=parameter)
                picture = explorer._session.picture()
                for panel in explorer.scene().panels:
                    if panel.handles:
                        view = picture.views[panel.name]
                        sweep = next(m for m in reversed(panel.marks) if isinstance(m, Curve))
                        pixels = view.pixels(sweep.points)
                        assert view.box.holds(pixels[~np.isnan(pixels)]).all(), path.name


@pytest.mark.parametrize("panel", ["magnitude", "phase"])
@pytest.mark.parametrize("pixels", [-40, 15, 120])
def test_on_a_plot_the_marker_follows_a_level_drag(panel, pixels):
    hand = Hand(explore.measured())
    start = hand.pixel(panel, hand.handle("f", panel)[1].at)
    hand.drag("f", by=pixels, panel=panel)
    end = hand.pixel(panel, hand.handle("f", panel)[1].at)
    assert (end - start).real == pytest.approx(pixels, abs=2.5)


@pytest.mark.parametrize("name", ["agilent_e5071b.s4p", "hfss_port_impedance.s3p"])
def test_renormalizing_agrees_with_scikit_rf(shared, name):
    network = rfcourse.load(shared / "files" / "real" / name)
    explorer = explore.measured(network, parameter="s21", f=network.f[3], z0=50)
    assert explorer.values["file_z0"] == pytest.approx(network.z0[3])
    network.renormalize(50)
    assert explorer.values["s"] == pytest.approx(network.s[3, 1, 0], abs=1e-7)


@pytest.mark.parametrize("waves", ["power", "pseudo"])
def test_impedance_does_not_depend_on_the_reference(waves):
    network = skrf.Network(f=[1e9], s=[[[0.2 + 0.3j]]], z0=30 + 20j, s_def=waves)
    for keywords in ({}, {"z0": 75}):
        impedance = explore.measured(network, **keywords).values["impedance"]
        assert impedance == pytest.approx(network.z[0, 0, 0])


def test_a_forward_only_file_is_not_renormalized():
    network = skrf.Network(f=[1e9, 2e9], s=[[[0.1, 0], [0.9, 0]]] * 2)
    explorer = explore.measured(network, z0=75)
    assert explorer.values["s"] == 0.1
    assert "not measured" in explorer.scene().note
    explorer.parameter = "S22"
    assert "s" not in explorer.values


def test_only_a_reflection_gets_the_smith_grid():
    network = skrf.Network(f=[1e9], s=[[[0.1, 0.1], [4, 0.2]]])
    for parameter, expected in (("S11", True), ("S21", False)):
        marks = explore.measured(network, parameter=parameter).scene().panel("chart").marks
        assert any(isinstance(mark, SmithGrid) for mark in marks) is expected


def test_uploads_replace_the_sweep_and_a_bad_one_loses_nothing():
    explorer = explore.measured()

    def upload(name, text):
        explorer.controls["upload"].value = upload_value(name, text)
        return explorer._session.describe()

    picture = upload("<b>mine.s1p", b"Bench 3\n# MHz S RI R 75\n1 0 0.5\n")
    assert explorer.values["s"] == 0.5j
    assert "title" in picture["note"]
    assert "<b>" not in "".join([*picture["layers"], picture["note"]])
    assert "line 2" in upload("cut.s1p", b"# MHz S RI R 50\n1 0.5\n")["note"]
    assert explorer.values["s"] == 0.5j


def test_its_code_reopens_the_file(tmp_path):
    path = tmp_path / "a 'b'.s1p"
    path.write_text("# GHz S RI R 50\n1 0 0.5\n2 0.2 0\n")
    explorer = explore.measured(path, f=1e9)
    assert eval(explorer.code(), {"explore": explore}).values["s"] == 0.5j


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [({"parameter": "S21"}, "has no S21"), ({"parameter": 3}, "name"), ({"f": -1}, "hertz")],
)
def test_bad_keywords_name_the_cause(keywords, cause):
    with pytest.raises(InputError, match=cause):
        explore.measured(**keywords)
