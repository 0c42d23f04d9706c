import errno
import io
import warnings
from pathlib import Path

import ipywidgets
import numpy as np
import pytest
import skrf

import rfcourse
from rfcourse import InputError, explore
from rfcourse.drawing._smith import SmithGrid
from rfcourse.explore.authoring import Curve
from rfcourse.files._text import MEGABYTE
from rfcourse.files._touchstone import SIZE_LIMIT
from tools.explorers import upload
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
            for parameter in explorer._overlay().parameters[:4]:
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


SWEEP = b"# MHz S RI R 75\n1 0 0.5\n"


def send(explorer, name, content):
    upload(explorer.controls["upload"], name, content)
    return explorer._session.describe()


def copied(explorer):
    return eval(explorer.code(), {"explore": explore})


def test_uploads_replace_the_sweep_and_a_bad_one_loses_nothing(tmp_path):
    explorer = explore.measured()
    picture = send(explorer, "<b>mine.s1p", b"Bench 3\n" + SWEEP)
    assert explorer.values["s"] == 0.5j
    assert "title" in picture["note"]
    assert "<b>" not in "".join([*picture["layers"], picture["note"]])
    assert "line 2" in send(explorer, "cut.s1p", b"# MHz S RI R 50\n1 0.5\n")["note"]
    assert "empty" in send(explorer, "none.s1p", b"")["note"]
    assert explorer.values["s"] == copied(explorer).values["s"] == 0.5j
    assert len(list(tmp_path.iterdir())) == 1


def test_an_upload_is_kept_once_and_replaces_no_file(tmp_path):
    (tmp_path / "mine.s1p").write_text("my own")
    (tmp_path / "mine-2.s1p").mkdir()
    explorer = explore.measured()
    for content, value, name in (
        (SWEEP, 0.5j, "mine-3.s1p"),
        (SWEEP.replace(b"0.5", b"0.4"), 0.4j, "mine-4.s1p"),
        (SWEEP, 0.5j, "mine-3.s1p"),
    ):
        assert name in send(explorer, "mine.s1p", content)["note"]
        assert explorer.path_or_network == name
        assert copied(explorer).values["s"] == value
    assert (tmp_path / "mine.s1p").read_text() == "my own"
    assert len(list(tmp_path.iterdir())) == 4


@pytest.mark.parametrize("name", ["../up.s1p", "~a.s1p", "it's Ω 1.2.s1p", "bench"])
def test_an_upload_of_any_name_stays_in_the_working_folder(tmp_path, name):
    explorer = explore.measured()
    send(explorer, name, SWEEP)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [SWEEP]
    assert copied(explorer).values["s"] == 0.5j


def test_an_upload_opens_where_the_folder_cannot_be_written(tmp_path, monkeypatch):
    def only_elsewhere(path, *arguments, original=Path.open, **keywords):
        if not path.is_absolute():
            raise PermissionError(errno.EACCES, "Permission denied")
        return original(path, *arguments, **keywords)

    monkeypatch.setattr(Path, "open", only_elsewhere)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    explorer = explore.measured()
    assert "temporary" in send(explorer, "mine.s1p", SWEEP)["note"]
    assert copied(explorer).values["s"] == 0.5j


def test_an_upload_that_lost_a_piece_is_refused_and_the_next_opens():
    explorer = explore.measured()
    button = explorer.controls["upload"]
    button.piece = 8
    for start in (0, 16):
        message = {"name": "mine.s1p", "size": len(SWEEP), "start": start}
        button._handle_custom_msg(message, [SWEEP[start : start + 8]])
    assert "did not arrive whole" in explorer._session.complaint
    send(explorer, "mine.s1p", SWEEP)
    assert explorer.values["s"] == 0.5j


def test_the_code_for_a_file_in_memory_names_no_path():
    assert explore.measured(io.BytesIO(SWEEP)).code() == "explore.measured(file)"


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


def test_the_upload_button_is_a_file_upload_to_a_program():
    explorer = explore.measured()
    button = explorer.controls["upload"]
    button.value = ({"name": "mine.s1p", "content": memoryview(b"# MHz S RI R 50\n1 0.2 0\n")},)
    assert isinstance(button, ipywidgets.FileUpload)
    assert explorer.values["impedance"] == pytest.approx(75)


def test_the_upload_takes_as_much_as_the_touchstone_reader():
    assert explore.measured.extra_controls["upload"].megabytes * MEGABYTE == SIZE_LIMIT


TWO_PORT = skrf.Network(f=[1e9, 2e9], s=[[[0.1, 0.2], [0.9, 0.3]], [[0.2, 0.2], [0.5, 0.3]]])


@pytest.mark.parametrize(
    "bad",
    [
        {"z0": -1},
        {"f": -1},
        {"parameter": "S21"},
        {"panels": ["none"]},
        {"controls": ["none"]},
        {"unknown": 1},
        {"path_or_network": "absent.s1p", "z0": 25},
    ],
    ids=str,
)
def test_a_refused_change_of_file_changes_nothing(bad):
    Path("mine.s1p").write_bytes(SWEEP)
    explorer = explore.measured(TWO_PORT, parameter="S21", f=2e9)
    before = explorer._session.describe()
    with pytest.raises(InputError):
        explorer.update(**{"path_or_network": "mine.s1p"} | bad)
    explorer.update()
    assert explorer.path_or_network is TWO_PORT
    assert explorer._session.describe() == before


def test_a_new_file_frees_the_marker_unless_it_comes_with_a_frequency():
    explorer = explore.measured()
    explorer.update(path_or_network=TWO_PORT, parameter="S21", f=2e9)
    assert explorer.values["s"] == 0.5
    explorer.path_or_network = TWO_PORT
    assert (explorer.f, explorer.values["s"]) == (None, 0.9)
    explorer.path_or_network = None
    assert explorer.parameter == "S11"


@pytest.mark.parametrize("action", ["error", "ignore", "default"])
def test_the_readers_remarks_go_under_the_figure_whatever_the_warning_filter(action):
    with warnings.catch_warnings(record=True, action=action, category=rfcourse.InputWarning) as out:
        for _ in range(2):
            assert "title" in explore.measured(io.BytesIO(b"Bench 3\n" + SWEEP)).scene().note
    assert not out
