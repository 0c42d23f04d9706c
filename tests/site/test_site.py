"""One build of the whole site, by the command, from a wheel outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import sync_playwright

from tools.explorers import NAMES
from tools.harness import NoBrowserError, launch_browser
from tools.notebooks import ROOT, find

MARKUP = re.compile(r"\$|\\[a-z]{2}|(?<!\d)\*\*|``|\]\(|\|--")
# MathJax shows a command that it does not know in red, and any other fault as an merror.
TYPESET = """async () => {
  await window.MathJax?.startup.promise;
  const bad = '[data-mml-node=merror], [data-mml-node=mtext][fill=red]';
  return [...document.querySelectorAll('.math')]
    .filter(math => !math.querySelector('mjx-container svg') || math.querySelector(bad))
    .map(math => math.textContent);
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site").resolve()
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    shutil.unpack_archive(next(folder.glob("*.whl")), folder / "installed", "zip")
    run = subprocess.run(
        [sys.executable, "-m", "rfcourse", "site", "my site", "--solutions"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder / "installed")},
        capture_output=True,
        text=True,
    )
    assert (run.returncode, run.stderr) == (0, "")
    assert "index.html" in run.stdout
    return folder / "my site"


@pytest.fixture(scope="module")
def pages(site):
    return {
        path.relative_to(site).as_posix(): BeautifulSoup(path.read_text("utf-8"), "html.parser")
        for path in site.rglob("*.html")
    }


@pytest.fixture
def tab():
    """A browser tab without a network, in which nothing may fail or come from outside."""
    with sync_playwright() as playwright:
        try:
            browser = launch_browser(playwright)
        except NoBrowserError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
        page, faults = browser.new_page(offline=True), []
        page.set_default_timeout(120_000)
        page.on("request", lambda sent: sent.url.startswith("file:") or faults.append(sent.url))
        page.on("requestfailed", lambda sent: faults.append(sent.url))
        page.on("pageerror", lambda error: faults.append(str(error)))
        yield page
        browser.close()
    assert not faults


def test_no_link_is_broken_and_nothing_comes_from_outside(site, pages):
    ids = {site / name: {tag["id"] for tag in page.select("[id]")} for name, page in pages.items()}
    broken = []
    for name, page in pages.items():
        for tag in page.select("[href], [src], [action]"):
            address = tag.get("href") or tag.get("src") or tag.get("action") or ""
            url = urlsplit(address)
            if tag.name == "a" and url.scheme == "https":
                continue
            target = (
                ((site / name).parent / unquote(url.path)).resolve() if url.path else site / name
            )
            found = (
                not url.scheme and not url.netloc and site in target.parents and target.is_file()
            )
            if not found or (url.fragment and unquote(url.fragment) not in ids[target]):
                broken.append((name, address))
    assert not broken
    for sheet in site.rglob("*.css"):
        assert not re.search(r"(url\(|@import)\s*['\"]?(https?:)?//", sheet.read_text("utf-8"))


def test_no_markup_is_left_as_text(pages):
    left = []
    for name, page in pages.items():
        for text in page.article.find_all(string=MARKUP):
            if not text.find_parent(["pre", "code", "dt"]) and not text.find_parent(class_="math"):
                left.append((name, text))
    assert not left


@pytest.mark.parametrize("folder", ["notebooks", "exercises", "solutions"])
def test_each_notebook_has_its_pictures_and_folds_but_not_its_hidden_code(folder, pages):
    for path in find(folder):
        cells, page = nbformat.read(path, 4).cells, pages[f"{folder}/{path.stem}.html"].article
        outputs = [output for cell in cells for output in cell.get("outputs", [])]
        assert len(page("img")) == sum("image/png" in out.get("data", {}) for out in outputs)
        assert all(len(image["alt"].split()) > 2 for image in page("img"))
        folds = len(page("details")) - len(page.select(".question details"))
        assert folds == sum(cell.source.count("<details") for cell in cells)
        code = {block.text.strip() for block in page.select(".highlight-python")}
        for cell in cells:
            if cell.metadata.get("jupyter", {}).get("source_hidden"):
                assert cell.source not in code
        assert code
        asked = sum(cell.source.startswith("ask(") for cell in cells)
        assert page.text.count("Predict.") >= asked


def test_the_gallery_the_reference_and_the_manual_are_whole(pages):
    shown = {image["src"] for image in pages["gallery.html"].article("img")}
    assert shown == {f"_images/gallery-{name}.png" for name in NAMES}
    packages = [f"rfcourse.{path.parent.name}" for path in ROOT.glob("rfcourse/[a-z]*/__init__.py")]
    for package in ["rfcourse", "rfcourse.homework.authoring", *packages]:
        for name in import_module(package).__all__:
            assert pages[f"api/{package}.html"].find(id=f"{package}.{name}"), name
    assert pages["api/rfcourse.geometry.html"].find(id="rfcourse.geometry.Mobius.through")
    listed = {link["href"] for link in pages["index.html"].select(".sidebar-tree a")}
    assert listed == set(pages) - {"index.html", "search.html", "genindex.html"}
    for path in ROOT.glob("docs/**/*.md"):
        assert path.relative_to(ROOT).with_suffix(".html").as_posix() in listed


def test_every_formula_is_typeset_from_files_alone(site, pages, tab):
    for name, page in pages.items():
        if page.select_one(".math"):
            tab.goto((site / name).as_uri())
            assert tab.evaluate(TYPESET) == [], name
    tab.goto((site / "notebooks/00_start.html").as_uri())
    tab.evaluate(TYPESET)
    spoil = """tex => {
      document.body.insertAdjacentHTML('beforeend', `<p class="math">\\\\(${tex}\\\\)</p>`);
      MathJax.typeset();
    }"""
    tab.evaluate(spoil, r"\Gama")
    tab.evaluate(spoil, "a^b^c")
    assert len(tab.evaluate(TYPESET)) == 2


def test_search_works_from_a_file_and_its_highlights_spare_the_formulas(site, tab):
    tab.goto((site / "index.html").as_uri())
    tab.fill(".sidebar-search", "VSWR")
    tab.press(".sidebar-search", "Enter")
    tab.wait_for_selector("text=Search finished")
    assert tab.locator('.search a[href^="api/rfcourse.networks.html#"]').count()
    tab.locator('.search a[href^="notebooks/02_"]').first.click()
    tab.wait_for_url("**/02_*")
    tab.wait_for_selector("article .highlighted", state="attached")
    assert tab.evaluate(TYPESET) == []
