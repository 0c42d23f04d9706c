"""Opening your own file in `explore.measured`, on a server with Jupyter's stock limits."""

import pytest
from playwright.sync_api import expect

from tools.figure_page import FigurePage

WAIT = {"timeout": 120_000}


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

    def drop(*files):
        box = figure.root.bounding_box()
        data = {"items": [], "files": list(map(str, files)), "dragOperationsMask": 1}
        mouse = page.context.new_cdp_session(page)
        for kind in ("dragEnter", "dragOver", "drop"):
            where = {"x": box["x"] + 100, "y": box["y"] + 100}
            mouse.send("Input.dispatchDragEvent", {"type": kind, "data": data, **where})

    drop(paths[3])
    expect(figure.root).to_contain_text("kept as d.s1p", **WAIT)
    assert notebook.evaluate("e.path_or_network") == "d.s1p"
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open your own file").click()
    chooser.value.set_files(paths[:2])
    expect(figure.root).to_contain_text("b (dashed)", **WAIT)
    expect(page.get_by_role("button", name="Add files")).to_be_visible(**WAIT)
    drop(*paths[2:])
    expect(figure.root).to_contain_text("d (dash-dot)", **WAIT)
    assert notebook.evaluate("e.path_or_network") == [path.name for path in paths]
    page.locator("select", has_text="Take off or put back").select_option(label="take off b.s1p")
    expect(figure.root).not_to_contain_text("b (dashed)", **WAIT)
    assert not notebook.errors
