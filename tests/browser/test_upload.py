"""Opening your own file in `explore.measured`."""

import pytest
from playwright.sync_api import expect

from tools.figure_page import FigurePage

WAIT = {"timeout": 60_000}


def test_a_file_is_uploaded_onto_the_chart(lab, tmp_path):
    file = tmp_path / "mine.s1p"
    file.write_text("# MHz S RI R 75\n1 0 0.5\n2 0.2 0\n")
    notebook = lab.open(["from rfcourse import explore\ne = explore.measured()\ne"])
    notebook.run_all()
    figure = FigurePage(notebook.page.locator(".rfcourse-explorer").first)
    with figure.page.expect_file_chooser() as chooser:
        figure.page.get_by_role("button", name="Open your own file").click()
    chooser.value.set_files(file)
    expect(figure.root).to_contain_text("mine.s1p", **WAIT)
    assert notebook.evaluate("e.values['impedance']") == pytest.approx(112.5)
