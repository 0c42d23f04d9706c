"""Opening your own file in `explore.measured`, under Jupyter's stock limits and on the site."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tools.figure_page import FigurePage

WAIT = {"timeout": 120_000}


def drop(figure, *files):
    """Drag files from the desktop onto a figure."""
    figure.root.scroll_into_view_if_needed()
    x, y = figure.center(figure.root)
    data = {"items": [], "files": list(map(str, files)), "dragOperationsMask": 1}
    mouse = figure.page.context.new_cdp_session(figure.page)
    for kind in ("dragEnter", "dragOver", "drop"):
        mouse.send("Input.dispatchDragEvent", {"type": kind, "data": data, "x": x, "y": y})


def test_large_bad_and_repeated_uploads_and_the_copied_call(stock_lab, tmp_path):
    notebook = stock_lab.open(["from rfcourse import explore\ne = explore.measured()\ne"])
    notebook.run_all()
    page = notebook.page
    figure = FigurePage(page.locator(".rfcourse-explorer").first)
    button = page.get_by_role("button", name="Open your own file")

    def choose(path, *, shows):
        with page.expect_file_chooser() as chooser:
            button.click()
        chooser.value.set_files(path)
        expect(figure.root).to_contain_text(shows, **WAIT)
        expect(button).to_be_visible(**WAIT)

    small, large, bad, huge = (tmp_path / f"{n}.s1p" for n in ("mine", "large", "bad", "huge"))
    small.write_text("# MHz S RI R 75\n1 0 0.5\n2 0.2 0\n")
    rows = (f"{k} {0.5 - k * 1e-5:.5f} 0 ! {'-' * 740}\n" for k in range(1, 20_001))
    large.write_text("# MHz S RI R 50\n" + "".join(rows))
    assert large.stat().st_size > 15e6
    bad.write_text("# MHz S RI R 50\n1 0.5\n")
    with huge.open("wb") as file:
        file.truncate(251_000_000)
    own = notebook.path.with_name("mine.s1p")
    own.write_text("my own")

    choose(large, shows="kept as large.s1p")
    assert notebook.evaluate("e.values['s']") == pytest.approx(0.3)
    assert own.with_name("large.s1p").read_bytes() == large.read_bytes()
    choose(huge, shows="over the limit of 250 MB")
    choose(bad, shows="bad.s1p, line 2")
    choose(small, shows="112.5")
    notebook.execute("e.path_or_network = None")
    expect(figure.root).to_contain_text("Ring-slot", **WAIT)
    choose(small, shows="kept as mine-2.s1p")

    figure.click("Copy as code")
    expect(figure.root.locator("code")).to_be_visible()
    code = page.evaluate("navigator.clipboard.readText()")
    assert notebook.evaluate(f"{code}.values['impedance']") == pytest.approx(112.5)
    assert own.read_text() == "my own"
    assert not notebook.errors


def test_files_are_chosen_together_dropped_and_taken_off(stock_lab, tmp_path):
    notebook = stock_lab.open(["from rfcourse import explore\ne = explore.measured()\ne"])
    notebook.run_all()
    page = notebook.page
    figure = FigurePage(page.locator(".rfcourse-explorer").first)
    paths = [tmp_path / f"{name}.s1p" for name in "abcd"]
    for k, path in enumerate(paths):
        path.write_text(f"# MHz S RI R 50\n1 0.{k + 1} 0\n2 0 0.{k + 1}\n")

    drop(figure, paths[3])
    expect(figure.root).to_contain_text("kept as d.s1p", **WAIT)
    assert notebook.evaluate("e.path_or_network") == "d.s1p"
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open your own file").click()
    chooser.value.set_files(paths[:2])
    expect(figure.root).to_contain_text("b (dashed)", **WAIT)
    expect(page.get_by_role("button", name="Add files")).to_be_visible(**WAIT)
    drop(figure, *paths[2:])
    expect(figure.root).to_contain_text("d (dash-dot)", **WAIT)
    assert notebook.evaluate("e.path_or_network") == [path.name for path in paths]
    page.locator("select", has_text="Take off or put back").select_option(label="take off b.s1p")
    expect(figure.root).not_to_contain_text("b (dashed)", **WAIT)
    assert not notebook.errors


def test_on_the_live_site_several_files_open_in_every_view(new_tab, tmp_path):
    f = np.linspace(1e6, 1e9, 401)
    z = 25 * (1 + 40j * (f / 5e8 - 5e8 / f))
    sweeps = {"cable": 0.2 * np.exp(-2j * np.pi * f * 20e-9), "tank": (50 - z) / (50 + z)}
    for name, s in sweeps.items():
        table = np.c_[f, s.real, s.imag]
        np.savetxt(tmp_path / f"{name}.s1p", table, header="Hz S RI R 50")
    heading = "BEGIN CH1_DATA\nFreq(Hz),S11(REAL),S11(IMAG)"
    np.savetxt(tmp_path / "pna.csv", table, "%g", ",", header=heading, footer="END", comments="")
    (tmp_path / "cut.s1p").write_text("# MHz S RI R 50\n1 0.5\n")

    page = new_tab().open("gallery.html").page
    frame = page.locator("#explore-measured .rfcourse-figure")
    frame.scroll_into_view_if_needed()
    expect(frame.locator(".rfcourse-explorer")).to_be_visible(**WAIT)
    figure = FigurePage(frame.locator(".rfcourse-explorer"))
    with page.expect_file_chooser() as chooser:
        frame.get_by_role("button", name="Open your own file").click()
    chooser.value.set_files([tmp_path / f"{name}.s1p" for name in sweeps])
    expect(frame).to_contain_text("files stay on this device", **WAIT)
    drop(figure, tmp_path / "cut.s1p", tmp_path / "pna.csv")
    expect(frame).to_contain_text("Opened only pna.csv. cut.s1p, line 2", **WAIT)
    for view, shown in [
        ("VSWR", "cable (solid) 1.50"),
        ("impedance", "reactance"),
        ("group delay", "cable (solid) 20.00 ns"),
        ("Q of a resonance", "unloaded Q 40.0"),
        ("time domain", "round trip"),
    ]:
        frame.get_by_label("View").select_option(view)
        figure.settle()
        expect(frame).to_contain_text(shown, use_inner_text=True)
    frame.get_by_label("Marker on", exact=True).select_option("cable.s1p")
    expect(frame).to_contain_text("step of +0.20 at 1.98 m")
    frame.get_by_label("Take off or put back").select_option("take off tank.s1p")
    expect(frame).not_to_contain_text("tank (dashed)")
