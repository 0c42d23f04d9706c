import json

import nbformat
import pytest
from nbclient import NotebookClient

from rfcourse import InputError
from rfcourse.homework import _saved, start
from rfcourse.homework._judge import judge_part
from rfcourse.homework._library import load_set
from rfcourse.homework._records import MAX_RECORDS, MIME, latest, read_notebook, rejudge
from rfcourse.homework._verify import report

KEY = "reflection/load-reflection"
GAMMA = (119 + 95j) / (219 + 95j)


def saved(*records):
    return json.dumps({"cells": [{"outputs": [{"data": {MIME: r}}]} for r in records]}).encode()


def chosen(*records):
    return latest(read_notebook(saved(*records)).records)


@pytest.fixture
def p():
    return start("reflection", student="s1024", problems=["load-reflection"])["load-reflection"]


def test_latest_answer_wins_whatever_the_cell_order(p):
    wrong, right, blank = (p.check(x).record for x in (0, GAMMA, ...))
    item = chosen(blank, right, wrong, p.another().check(0).record)[KEY]
    _, verdicts, true_givens = rejudge(item)
    assert verdicts["answer"].status == "correct" and true_givens and item.conflicts
    assert not chosen(right, right, blank)[KEY].conflicts


def test_a_friends_numbers_are_noticed(p):
    _, verdicts, true_givens = rejudge(chosen(p.check(GAMMA).record)[KEY], student="s2")
    assert verdicts["answer"].status == "wrong" and not true_givens


def test_parts_checked_in_separate_cells_all_count(sheet, samples):
    p = sheet["parts"]
    (item,) = chosen(p.check(angle=1).record, p.check(why="Passive.").record).values()
    statuses = [v.status for v in rejudge(item, own=[load_set(samples)])[1].values()]
    assert statuses == ["wrong", "blank", "recorded"]
    with pytest.raises(InputError, match="no set"):
        rejudge(item)


@pytest.mark.parametrize("value", [None, -1, [1], True, "x" * 400], ids=lambda x: str(x)[:5])
def test_any_damaged_field_is_left_out_with_a_remark(p, value):
    record = p.check(GAMMA).record
    for key in record.keys() - {"package"}:  # That one decides no mark.
        submission = read_notebook(saved(record | {key: value}, record))
        assert len(submission.records) == 1 and submission.remarks, key


@pytest.mark.parametrize(
    "read",
    [{"$": "element", "name": "cascade", "value": {}}, {"$": "complex"}, "a.s1p", [[None]], True],
)
def test_damaged_answers_are_unread(sheet, read):
    for p in sheet:
        for name, part in p._variant.parts.items():
            status = judge_part(p._variant, part, {"read": read}).status
            assert status == "unread" or (name, read) == ("why", "a.s1p"), (p.id, name)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"<!DOCTYPE html>", "web page"),
        (b'{"cells": [', "cut short"),
        (b"[" * 10**5, "damaged"),
        (b"[]", "not a Jupyter notebook"),
        (saved(*[{}] * (MAX_RECORDS + 1)), "checks"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_other_files_are_refused_with_the_reason(content, cause):
    with pytest.raises(InputError, match=cause):
        read_notebook(content)


@pytest.mark.parametrize("feedback", ["hints", "receipt"])
def test_own_problems_are_judged_by_progress_and_never_run_by_verify(
    tmp_path, monkeypatch, feedback
):
    file, path, ran = tmp_path / "mine.py", tmp_path / "hw.ipynb", tmp_path / "ran"
    file.write_text(
        "from rfcourse.homework.authoring import Real, problem\n"
        "a, b = (problem(id, 'Open')(lambda q: q.answer(Real(), 2)) for id in 'ab')\n"
        "c = problem('c', 'Private', private=True)(lambda q: q.answer(Real()))",
        encoding="utf-8",
    )
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_saved, "notebook_path", lambda: path)
    sheet = start("HW", student="s1", problems=[f"mine.py/{id}" for id in "abc"], feedback=feedback)
    path.write_bytes(saved(*(p.check(x).record for p, x in zip(sheet, (2, 7, 7), strict=True))))
    listed = sheet.progress().partition("The saved file")[2]
    judged = ["correct", "answered, not right yet"] if feedback == "hints" else ["recorded"] * 2
    for id, words in zip("abc", [*judged, "recorded"], strict=True):
        assert f"{id}: {words}" in listed
    assert "not judged" not in listed

    file.write_text("open('ran', 'w').close()", encoding="utf-8")
    text, ready = report(path)
    assert ready and "b: answered, not judged here (7)" in text and "would run a file" in text
    assert "recorded" not in text and not ran.exists()


def test_verify(p, tmp_path):
    def verify(*records):
        path = tmp_path / "hw.ipynb"
        path.write_bytes(b"\xef\xbb\xbf" + saved(*records))
        return report(path)

    text, ready = verify(p.check(GAMMA).record)
    assert ready and f"{KEY}: correct (0.6157 + j0.1667" in text
    for record, words in [
        (start("reflection", student="s1024")[p.id].check(GAMMA).record, "along-the-line: MISSING"),
        (start("reflection", problems=[p.id])[p.id].check(0).record, 'signed "practice"'),
        (p.check("?").record, "UNREADABLE"),
        (p.check(GAMMA).record | {"version": 99}, "no version 99"),
        (p.check(GAMMA).record | {"given": {}}, "not yours"),
    ]:
        text, ready = verify(record)
        assert words in text and not ready
    assert "correct" not in verify(p.check(GAMMA).record | {"feedback": "receipt"})[0]
    assert "No answers" in verify()[0] and not report(tmp_path / "absent.ipynb")[1]


def test_in_a_real_kernel_each_check_shows_once_and_text_stays_text():
    sources = [
        "from rfcourse.homework import ask, start\n"
        "p = start('reflection', student='s1024')['load-reflection']",
        "p.check(0.1)",
        "result = p.check(0.1)",
        "p.check(0.1);",
        "p.check(0.1)\npass",
        "p.check('1 <img src=x> $a$ **b** [c](d)')",
        "p.hint()",
        "ask('Which?', {'x': 'hidden reply', 'y': 'hidden reply'}, answer='x')",
        "p",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    NotebookClient(notebook).execute()
    assert [len(cell.outputs) for cell in notebook.cells] == [0] + [1] * 8
    data = [cell.outputs[0].data for cell in notebook.cells[1:]]
    assert len({(d["text/plain"], d["text/markdown"]) for d in data[:4]}) == 1
    assert not any(mark in data[4]["text/markdown"] for mark in ("<img", "$", "**b", "]("))
    assert "<img src=x> $a$ **b** [c](d)" in data[4]["text/plain"]
    assert "hidden" not in json.dumps(data[6])
    assert len(read_notebook(nbformat.writes(notebook).encode()).records) == 5
