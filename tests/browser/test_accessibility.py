"""Every explorer in both themes, 600 pixels wide: it fits, and axe-core finds nothing serious."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tools.explorers import NAMES
from tools.figure_page import FigurePage

NARROW = ".jp-OutputArea-output { max-width: 600px; }"


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_explorers_fit_and_are_accessible(lab, theme):
    cells = ["from rfcourse import explore", *(f"explore.{name}()" for name in NAMES)]
    notebook = lab.open(cells, theme=theme, height=1100)
    page = notebook.page
    page.add_style_tag(content=NARROW)
    notebook.run_all()
    findings = []
    for k, name in enumerate(NAMES):
        output = page.locator(".jp-OutputArea-output").nth(k)
        output.scroll_into_view_if_needed()
        FigurePage(output.locator(".rfcourse-explorer"))
        if output.evaluate("node => node.scrollWidth > node.clientWidth + 1"):
            findings.append((name, "too wide"))
        output.evaluate("(node, name) => { node.dataset.name = name; }", name)
        results = Axe().run(page, context=f'[data-name="{name}"] .rfcourse-explorer').response
        assert results["passes"]
        findings += [
            (name, violation["id"], violation["nodes"][0]["html"][:120])
            for violation in results["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
    assert not findings
    assert not notebook.cell_errors() + notebook.errors
