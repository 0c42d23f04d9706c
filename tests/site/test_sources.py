"""What Sphinx is given to read."""

import re
import tomllib

import pytest

from rfcourse import InputError
from rfcourse._courses import stock_course
from rfcourse._site import _build, _front
from rfcourse._site._build import _course_pages
from rfcourse._site._markdown import from_jupyter, literal, relink
from rfcourse._site._questions import question
from tools.notebooks import ROOT


def test_solutions_are_left_out_unless_asked_for(tmp_path):
    pages = _course_pages(stock_course(), tmp_path, solutions=False)
    assert {page.split("/")[0] for page in pages} == {"notebooks", "exercises", "docs"}
    assert not list(tmp_path.rglob("*solution*"))
    assert not [page for page, text in pages.items() if re.search(r"\]\(\S*solutions", text)]


def test_the_first_lesson_of_a_live_site_says_what_is_for_jupyter(tmp_path):
    page = _course_pages(stock_course(), tmp_path, solutions=False)[_front._START]
    assert _front._start_when_live(page).count("**On this site") == 2


def test_the_message_and_the_manual_name_the_packages_that_the_site_needs(tmp_path, monkeypatch):
    def missing(name):
        raise _build.metadata.PackageNotFoundError(name)

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    command = 'python -m pip install "{}"'.format(
        '" "'.join(project["optional-dependencies"]["site"])
    )
    assert command in (ROOT / "docs/site.md").read_text("utf-8")
    monkeypatch.setattr(_build.metadata, "distribution", missing)
    with pytest.raises(InputError, match=re.escape(command)):
        _build.build(stock_course(), tmp_path)


def test_links_lead_to_pages_or_become_text():
    text = "[a](../notebooks/01.ipynb#x) [b](../examples/b.py) [c](../exercises) `[d](../e)` [f](g)"
    assert relink(text, "docs/a.md", ["docs/g", "notebooks/01.md", "exercises/index.md"]) == (
        "[a](../notebooks/01.md#x) b [c](../exercises/index.md) `[d](../e)` [f](g)"
    )


def test_a_formula_survives_a_table_and_a_line_break():
    assert from_jupyter("| $|a|$ | `$|$` |") == r"| $\vert a\vert $ | `$|$` |"
    assert from_jupyter("$a\n- \\|b$") == r"$a - \Vert b$"


def test_a_docstring_is_not_markup():
    assert literal("S11*·Γ* of `z_load` <1") == r"S11\*·Γ\* of `z_load` \<1"


@pytest.mark.parametrize("answer", ["B", "b", "Open"])
def test_a_question_folds_each_reply_under_its_option(answer):
    text = question(f'ask("Which?", {{"Short": "No.", "Open": "So."}}, answer="{answer}")')
    assert re.search(r"(?s)Short.*</summary>.*Not quite.*No\..*Open.*</summary>.*Yes.*So\.", text)


def test_a_typed_answer_is_shown_in_its_unit():
    assert re.search(r"\*\*75(\.0*)? mm", question('ask("How long?", answer=0.075, unit="mm")'))


@pytest.mark.parametrize("source", ['ask("How?", answer=x)', "print(1)", "%time 1", ""])
def test_other_cells_keep_their_stored_output(source):
    assert question(source) is None
