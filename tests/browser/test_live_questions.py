"""Predict questions on the live site, mostly where Python never loads."""

from unicodedata import normalize

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tools.figure_page import PATIENCE_MS
from tools.live_site import PHONE

LESSON = "notebooks/01_waves.html"
TYPESET = "() => window.MathJax.startup.promise"
HEIGHTS = "questions => questions.map(question => question.getBoundingClientRect().height)"


def typed_question(page):
    """Lesson 01 asks for a power, of 7.5 mW."""
    question = page.get_by_role("group", name="How much does the load keep?")
    return question, question.get_by_label("Your guess"), question.get_by_role("status")


def test_questions_answer_without_python(host, new_tab):
    host.withheld.append("runtime.json")
    page = new_tab().open(LESSON).page
    choice = page.get_by_role("group", name="What is the voltage at the far end?")
    status, chosen = choice.get_by_role("status"), choice.get_by_role("button", pressed=True)
    assert "✓" not in choice.inner_text()
    choice.get_by_role("button", name="B. 0 V").click()
    expect(status).to_contain_text("✗ Not quite. That would be a quarter cycle")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    expect(status).to_contain_text("✓ Yes. The trip takes 0.5 ns")
    expect(status).not_to_contain_text("Not quite")
    expect(chosen).to_have_text("C. −1 V")

    question, field, status = typed_question(page)
    assert "7.5" not in question.inner_text()
    expect(field).to_have_accessible_name("Your guess mW")
    question.get_by_role("button", name="Check").click()
    expect(status).to_have_text("Type a number first.")
    for guess, reply in [
        ("99", "✗ Not quite. I read 99 mW. Try again, or read on."),
        ("7.5 MW", "✗ Not quite. I read 7.5e9 mW."),
        ("7.5 V", "That is a voltage, but the question asks for a power"),
        ("no idea", "It does not start with a number."),
        ("(7.5)", "I cannot read that without Python. Type a plain number, such as 2.5, in mW."),
        ("7,5", "✓ Yes. I read 7.5 mW."),
    ]:
        field.fill(guess)
        field.press("Enter")
        expect(status).to_contain_text(reply)
    question.get_by_text("The answer").click()
    expect(question.locator("details")).to_contain_text("7.5 mW.", use_inner_text=True)


def test_python_reads_the_rest_and_a_late_reply_gives_way(new_tab):
    tab = new_tab()
    held = []
    tab.context.route("**/live/worker.js", lambda route: held.append(route))
    page = tab.open(LESSON).page
    _, field, status = typed_question(page)
    field.fill("(5)")
    field.press("Enter")
    expect(status).to_contain_text("Loading Python")
    field.fill("7.5")
    field.press("Enter")
    tab.context.unroute("**/live/worker.js")
    # Calls are answered in order, so the first guess's reply has come once this one has.
    page.evaluate("""async () => {
      const { python } = await import("../_static/live/python.js");
      const rules = { values: [["1"]], unit: "", tol: null };
      await python.call("questions.judge", { rules, guess: "" });
    }""")
    expect(status).to_contain_text("✓ Yes. I read 7.5 mW.")
    for guess, reply in [("(2.5) mW", "✗ Not quite. I read 2.5 mW."), ("5 &amp;", "ending &amp;")]:
        field.fill(guess)
        field.press("Enter")
        expect(status).to_contain_text(reply, timeout=PATIENCE_MS)


@pytest.mark.parametrize("options", [{"color_scheme": "dark"}, PHONE], ids=["dark", "phone"])
def test_questions_wake_in_place_and_are_typeset_and_accessible(host, new_tab, options):
    host.withheld += ["runtime.json", "live.js"]
    page = new_tab(**options, reduced_motion="reduce").open("notebooks/05_matching.html").page
    questions = page.locator(".question")
    page.evaluate(TYPESET)
    asleep = questions.evaluate_all(HEIGHTS)
    host.withheld.remove("live.js")
    page.reload()
    page.evaluate(TYPESET)
    assert questions.evaluate_all(HEIGHTS) == pytest.approx(asleep, abs=1)

    page.get_by_label("Your guess").fill("87")
    for question in questions.all():
        button = question.get_by_role("button").last
        button.tap() if options is PHONE else button.click()
    expect(questions.get_by_role("status")).to_contain_text([" "] * len(asleep))
    formulas = questions.get_by_role("status").locator(".math")
    assert formulas.count() == formulas.locator("mjx-container > svg:visible").count() > 0
    assert questions.evaluate_all("all => all.every(q => q.scrollWidth <= q.clientWidth)")
    tree = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
    spoken = [node["name"]["value"] for node in tree if node["role"]["value"] == "button"]
    assert "B. On the circle g = 1" in [normalize("NFKC", name).strip() for name in spoken]
    results = Axe().run(page, context=".question").response
    assert results["passes"]
    assert [violation["id"] for violation in results["violations"]] == []
