"""Exercises done on the live site, and taken from there to marking and to JupyterLab."""

import csv
import json
import re
import shutil
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from rfcourse.cli import main
from rfcourse.homework import latest, read_notebook, rejudge, start
from tools.figure_page import PATIENCE_MS, FigurePage
from tools.live_site import PHONE, Host

REFLECTION = "exercises/02_reflection.html"
KEPT = json.loads(Path(__file__).with_name("kept_work_1.json").read_bytes())
LONG = {"timeout": 3 * PATIENCE_MS}


def reference(id, part="answer", student="s1024"):
    return start("reflection", student=student)[id]._variant.parts[part].data


class Reader:
    def __init__(self, page):
        self.page = page

    def sign(self, id):
        self.page.get_by_label("Your id").fill(id)
        self.page.keyboard.press("Enter")

    def part(self, id):
        """A problem's explorer and form."""
        return self.page.locator(f'[data-problem$="/{id}"]').last

    def question(self, id):
        return self.page.locator(f'[data-problem$="/{id}"]').first

    def field(self, id, label="Answer"):
        return self.part(id).get_by_label(re.compile(f"^{label}"))

    def press(self, id, button):
        self.part(id).get_by_role("button", name=button, exact=True).click()

    def answer(self, id, text, reply, label="Answer"):
        self.field(id, label).fill(text)
        self.page.keyboard.press("Enter")
        self.sees(id, reply)

    def sees(self, id, words):
        expect(self.part(id)).to_contain_text(words, **LONG)

    def wait(self):
        expect(self.page.locator(".ex-form").first).to_be_visible()
        expect(self.page.locator(".ex-form:not([data-open])")).to_have_count(0, **LONG)

    def figure(self, id):
        root = self.part(id).locator(".rfcourse-explorer").first
        root.scroll_into_view_if_needed()
        return FigurePage(root)

    def download(self, folder, button="Download"):
        with self.page.expect_download(**LONG) as arrival:
            self.page.get_by_role("button", name=button, exact=True).click()
        path = folder / "in" / arrival.value.suggested_filename
        arrival.value.save_as(path)
        return path

    def faults(self):
        found = Axe().run(self.page, context="article").response
        assert found["passes"]
        return [(each["id"], each["nodes"][0]["html"][:150]) for each in found["violations"]]


def marks(what, folder):
    assert main(["grade", str(what), str(folder / "in"), "--out", str(folder / "marks")]) == 0
    (row,) = csv.DictReader((folder / "marks" / "marks.csv").read_text("utf-8-sig").splitlines())
    return row


def verdicts(path):
    chosen = latest(read_notebook(path.read_bytes()).records)
    judged = {key: rejudge(item)[1] for key, item in chosen.items()}
    return {key: {n: (v.status, v.data) for n, v in parts.items()} for key, parts in judged.items()}


def drag_the_plane(reader, drag):
    """Find the scale by a first drag, and then go to the answer."""
    figure = reader.figure("find-a-resistance")

    def place():
        return float(re.search(r"\d\.\d+", figure.root.locator(".rf-readouts").inner_text())[0])

    drag(figure, -60)
    wanted = reference("find-a-resistance", "plane")["wavelengths"] % 0.5
    drag(figure, -60 * (wanted / place() - 1))
    return figure


def test_a_set_goes_from_the_page_to_its_marks_and_to_jupyterlab(new_tab, lab, tmp_path):
    tab = new_tab()
    page, reader = tab.page, Reader(tab.page)
    held = []
    tab.context.route("**/worker.js", held.append)
    tab.open(REFLECTION)
    article = page.locator("article")
    expect(reader.question("load-reflection")).to_contain_text("Find the reflection coefficient")
    told = article.inner_text().split("7. Take the cable away")[0]
    assert not re.search(r"STUDENT|p\.given|p\.check|sheet\[|quotes|\bcell", told)

    # Before Python is up.
    reader.sign(" S1024 ")
    gamma = f"{reference('load-reflection'):.4f}"
    reader.answer("load-reflection", gamma, "as soon as Python has loaded")
    reader.field("flattering-cable").press_sequentially("1.2")
    expect(reader.question("flattering-cable").get_by_text("At the foot")).to_be_hidden()
    tab.context.unroute("**/worker.js")
    reader.sees("load-reflection", "✓ Correct.")
    reader.wait()
    page.keyboard.type("5")
    expect(reader.field("flattering-cable")).to_have_value("1.25")

    wrong = f"{reference('along-the-line', 'gamma_in').conjugate():.4f}"
    reader.answer("along-the-line", wrong, "✗ Not yet.", "gamma_in")
    expect(reader.field("along-the-line", "gamma_in")).to_be_focused()
    expect(reader.part("along-the-line").locator("[aria-live]:has-text('Not yet')")).to_be_visible()
    expect(reader.part("along-the-line").get_by_label("What your answer would do.")).to_be_visible()
    level = f"{reference('along-the-line', 'return_loss_db'):.2f} dB"
    reader.answer("along-the-line", level, "✓ Correct.", "return_loss_db")
    reader.press("along-the-line", "Hint")
    reader.press("along-the-line", "Solution")
    expect(
        reader.part("along-the-line").locator(".ex-solution mjx-container").first
    ).to_be_visible()

    figure = drag_the_plane(reader, lambda f, dx: f.drag(f.handle("wavelengths"), dx, 0))
    dragged = figure.root.locator(".rf-readouts").text_content()
    reader.sees("find-a-resistance", "Not checked yet.")
    reader.press("cable-as-a-part", "Other numbers")
    expect(reader.question("cable-as-a-part")).to_contain_text("not marked")
    reader.answer("cable-as-a-part", "1", "✗ Not yet.")

    page.reload()
    reader.wait()
    reader.sees("load-reflection", "✓ Correct.")
    reader.sees("along-the-line", "Hint 1 of 2")
    expect(reader.figure("find-a-resistance").root.locator(".rf-readouts")).to_have_text(dragged)
    reader.press("cable-as-a-part", "Back to my numbers")
    expect(reader.field("cable-as-a-part")).to_have_value("")
    reader.sign("STRAßE")
    expect(article).to_contain_text("the numbers of strasse")
    expect(reader.field("load-reflection")).to_have_value("")
    page.get_by_label("Your id").fill("s1024")
    reader.field("flattering-cable").click()  # Leaving the id's field takes it too.
    expect(reader.field("flattering-cable")).to_have_value("1.25")
    expect(reader.field("flattering-cable")).to_be_focused()
    reader.answer("load-reflection", "0.3 ohn", "this replaces your earlier answer")
    page.get_by_role("button", name="Download", exact=True).click()
    expect(article).to_contain_text("An answer could not be read in:", **LONG)
    reader.answer("load-reflection", gamma, "✓ Correct.")

    page.get_by_role("button", name="Download", exact=True).click()
    expect(article).to_contain_text(
        "Not checked: Where the line looks like a resistor; The cable flatters the antenna.", **LONG
    )
    ohms = f"{reference('find-a-resistance', 'resistance'):.4g}"
    reader.answer("find-a-resistance", ohms, "resistance: ✓ Correct.", "resistance")
    reader.sees("find-a-resistance", "plane: ✓ Correct.")
    expect(article).to_contain_text("2 of 8 done.")
    assert reader.faults() == []
    path = reader.download(tmp_path, "Download anyway")
    link = reader.question("remove-the-cable").get_by_role("link", name="its notebook")
    assert page.request.get(link.evaluate("link => link.href")).json()["cells"]

    row = marks("reflection", tmp_path)  # Two problems, and a part worth a third of another.
    assert (row["student"], row["status"], row["total"]) == ("s1024", "incomplete", "2.33")
    notebook = lab.open(path)
    notebook.run_all()
    assert not notebook.cell_errors()
    again = notebook.save()
    assert verdicts(again) == verdicts(path)
    assert again.read_bytes() != path.read_bytes()
    plane = verdicts(path)["reflection/find-a-resistance"]["plane"][1]["wavelengths"]
    assert notebook.evaluate("e.wavelengths") == plane
    assert "1.25" in again.read_text(encoding="utf-8")


def test_a_lecturers_set_is_dragged_on_a_dark_phone_and_marked(new_tab, tmp_path, monkeypatch):
    course, site = tmp_path / "course", tmp_path / "host" / "ours"
    assert main(["new", str(course)]) == 0
    listed = (course / "course.toml").read_text(encoding="utf-8")
    listed = re.sub(r"(?s)lessons = \[.*?\]", 'lessons = ["pads"]', listed)
    (course / "course.toml").write_text(listed, encoding="utf-8")
    assert main(["site", str(site), "--course", str(course), "--live"]) == 0
    shutil.copytree(site, site.with_name("theirs"))
    problems = course / "notebooks" / "pad_problems.py"
    parts = [p._variant.parts["answer"].data for p in start(problems, student="s7")]

    with Host(site.parent) as host:
        tab = new_tab(host, **PHONE, color_scheme="dark").open("ours/exercises/pads.html")
        page, reader = tab.page, Reader(tab.page)
        reader.sign("s7")
        reader.wait()
        figure = reader.figure("behind-the-pad")
        handle, touch = figure.handle("gamma_load"), tab.context.new_cdp_session(page)

        def drag(dx, dy):
            handle.scroll_into_view_if_needed()
            x, y = figure.center(handle)
            for kind, part in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)):
                points = [{"x": x + part * dx, "y": y + part * dy}]
                touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
            touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
            figure.settle()

        drag(50, 0)
        reader.sees("behind-the-pad", "Not checked yet.")
        reader.press("behind-the-pad", "Check")
        reader.sees("behind-the-pad", "✗ Not yet.")
        reached = re.search(
            r"= (0\.\d+)", reader.part("behind-the-pad").locator(".ex-reply").inner_text()
        )
        way = parts[0]["gamma_load"] * 50 / float(reached[1]) - 50
        drag(way.real, -way.imag)
        reader.part("behind-the-pad").get_by_role("button", name="Check").tap()
        reader.sees("behind-the-pad", "✓ Correct.")
        reader.answer("return-loss", f"{parts[1]:.1f}".replace(".", ","), "✓ Correct.")
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]
        assert reader.faults() == []
        path = reader.download(tmp_path)

        tab.open("theirs/exercises/pads.html")
        expect(page.get_by_label("Your id")).to_have_value("")
        reader.sign("s7")
        expect(reader.field("return-loss")).to_have_value("")

    row = marks(problems, tmp_path)
    assert (row["student"], row["status"], row["total"]) == ("s7", "ok", "2")
    with zipfile.ZipFile(site / "exercises" / "exercises.zip") as files:
        assert not any("hw1" in name for name in files.namelist())
        files.extractall(tmp_path / "unpacked")
    monkeypatch.chdir(tmp_path / "unpacked" / "exercises")
    assert main(["verify", str(path)]) == 0
    assert len(start("../notebooks/pad_problems.py")) == 2


def test_kept_work_opens_in_two_tabs_and_nothing_is_overwritten(new_tab, host):
    site = f"rfcourse {urlsplit(host.url).path}"

    def name(id):
        return f'{site} work ["","reflection/{id}","s1024",1,0]'

    entries = {f"{site} {key}": json.dumps(work) for key, work in KEPT.items()}
    newer, cut = '{"format":2,"more":"of mine"}', '{"format":1,"drafts":{"answer":"12'
    entries |= {
        f"{site} student": "s1024",
        name("flattering-cable"): newer,
        name("at-the-bench"): cut,
    }
    tab = new_tab().open("exercises/index.html")
    tab.page.evaluate("entries => Object.assign(localStorage, entries)", entries)
    first, second = Reader(tab.open(REFLECTION).page), Reader(tab.context.new_page())
    first.sees("at-the-bench", "damaged, and has been set aside")
    first.wait()
    first.sees("read-the-pattern", "✓ Correct.")  # For version 1, where version 2 is the newest.
    first.sees("find-a-resistance", "plane: ✗ Not yet.")
    first.sees("find-a-resistance", "Hint 1 of")
    expect(first.field("find-a-resistance", "resistance")).to_have_value("20 ohm")
    expect(first.figure("find-a-resistance").root).to_contain_text("0.300 λ")
    first.answer("flattering-cable", "1.1", "✗ Not yet.")
    first.sees("flattering-cable", "newer edition of this site")

    # Python never comes to the second tab, which types all the same.
    second.page.route("**/worker.js", lambda route: None)
    second.page.goto(host.url + REFLECTION)
    second.field("along-the-line", "return_loss_db").fill("7")
    first.field("along-the-line", "gamma_in").fill("0.5")
    expect(first.field("along-the-line", "return_loss_db")).to_have_value("7")
    first.press("along-the-line", "Check")
    first.sees("along-the-line", "return_loss_db: ✗")
    expect(second.field("along-the-line", "gamma_in")).to_have_value("0.5")
    second.field("along-the-line", "gamma_in").fill("0.6")
    first.sees("along-the-line", "This differs from the answer that counts.")
    stored = first.page.evaluate("({ ...localStorage })")
    assert len(json.loads(stored[name("along-the-line")])["record"]["answers"]) == 2
    assert stored[name("flattering-cable")] == newer
    assert cut in stored.values()


REFUSE = """Object.defineProperty(window, "localStorage", {
  get() { throw new DOMException("denied", "SecurityError"); } })"""
FULL = 'Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError"); }'


@pytest.mark.parametrize("script", [REFUSE, FULL], ids=["denied", "full"])
def test_without_storage_the_page_says_so_and_keeps_work_while_it_is_open(new_tab, script):
    tab = new_tab()
    tab.context.route("**/worker.js", lambda route: None)
    tab.page.add_init_script(script)
    reader = Reader(tab.open(REFLECTION).page)
    reader.field("load-reflection").fill("0.3")
    reader.sees("load-reflection", "Download your notebook before you leave")
    reader.sign("s1")
    reader.sign("")
    expect(reader.field("load-reflection")).to_have_value("0.3")
    # The theme's script and Sphinx's each stop at the refusal.
    assert tab.errors == (["denied"] * 2 if script == REFUSE else [])
    tab.errors.clear()


def test_without_python_the_still_page_stays_and_says_why(new_tab, host):
    host.withheld.append("runtime")
    page = new_tab().open(REFLECTION).page
    expect(page.get_by_role("alert")).to_contain_text("cannot be done on this page", **LONG)
    expect(page.get_by_label("Your id")).to_be_hidden()
    assert re.search(r"(?s)STUDENT.*At hand.*gamma = \.\.\.", page.locator("article").inner_text())
