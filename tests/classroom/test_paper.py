"""A printed quiz asks nothing of a reader who has only a pen."""

import re
import warnings
from html import unescape

import pytest

from rfcourse import InputWarning
from rfcourse.classroom._assignment import load_assignment
from rfcourse.classroom._paper import paper
from rfcourse.homework import sets

PYTHON = re.compile(
    r"\bp\.[a-z]+|\be\.chain|explorer|\bPython|\bnp\.|skrf|\bdict\b|\barray\b|in quotes"
    r"|\bCircle\b(?!s| [a-z])|<code>[^<]*(?:[(\[\".]|\de-?\d|networks)[^<]*</code>"
)
OWN = """\
from rfcourse.homework.authoring import Choice, CircleOf, Matrix, Real, SetOf, problem


@problem("forms", "Forms")
def forms(q):
    q.give(z=50)
    q.prompt("The line has 50 ohms.")
    q.prompt("That is also in `p.given`.", paper=False)
    q.answer(SetOf(CircleOf()), [(0, 1)], part="circles")
    q.answer(Matrix((2, 2)), [[0, 1], [1, 0]], part="s")
    q.answer(Choice({"open": "", "short": "No."}), "open", part="end")


@problem("data", "Data")
def data(q):
    q.give(readings=list(range(50)))
    q.prompt("Find the mean reading.")
    q.prompt("They are in `p.given`.", paper=False)
    q.answer(Real(), 24.5)


@problem("words", "Words")
def words(q):
    q.prompt(WORDS)
    q.answer(Real(), 1)
"""


def printed(source):
    """The questions of one student's sheet, and the warnings."""
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        sheets, _ = paper(load_assignment(str(source)), ["s101"])
    questions = re.findall(r"<section>(.*?)</section>", sheets.decode(), re.DOTALL)
    text = [unescape(re.sub(r'src="[^"]*"', "", question)) for question in questions]
    return text, " ".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize("name", sets())
def test_the_courses_printed_problems_are_free_of_python(name, monkeypatch):
    monkeypatch.setattr("rfcourse.classroom._paper.paint", lambda picture: b"")
    questions, said = printed(name)
    assert [found for question in questions for found in PYTHON.findall(question)] == []
    assert "mentions" not in said


@pytest.mark.parametrize(
    ("words", "named", "count"),
    [
        ("Use `p.given.z`.", "p.given", 1),
        ("Ask `p.bench`.", "p.bench", 2),
        ("Give an explorer's `e.chain`.", "e.chain, explorer", 2),
        ("Find it, i.e. the ratio.", "", 2),
    ],
)
def test_own_problems_on_paper(tmp_path, words, named, count):
    (tmp_path / "own.py").write_text(OWN.replace("WORDS", repr(words)), encoding="utf-8")
    questions, said = printed(tmp_path / "own.py")
    assert len(questions) == count
    assert not PYTHON.search(questions[0])
    for phrase in ("50 ohms", "center and radius", "a 2×2 matrix, each", "<strong>short</strong>"):
        assert phrase in questions[0]
    assert "need a computer: data" in said
    assert re.findall(r"text of words mentions (.*?)\. If", said) == ([named] if named else [])
