"""Marking: doubts, hand marks, reports, and submissions that cannot be trusted."""

import io
import json
import re
import sys
import zipfile
from html import unescape

import pytest
from hypothesis import given, strategies as st

from rfcourse.classroom import _inbox, _progress
from rfcourse.classroom._assignment import load_assignment
from rfcourse.classroom._cells import file_name
from rfcourse.classroom._inbox import File
from rfcourse.classroom._marking import mark_file
from rfcourse.homework import markdown, sets
from rfcourse.homework._draft import draw
from rfcourse.homework._text import MATH
from rfcourse.homework._wording import prompt_text, solution_text


def zipped(files, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def replace(path, old, new):
    text = path.read_text(encoding="utf-8-sig")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_parts_share_the_points_and_the_report_counts_slips(grade, notebook):
    files = {f"s{k}.ipynb": notebook(f"s{k}", slips=k > 101) for k in range(101, 105)}
    result = grade(files)
    assert result.marks == {"s101": ("ok", "6")} | {f"s{k}": ("ok", "1") for k in (102, 103, 104)}
    report = result.page("report")
    assert 'aria-label="1 correct, 3 a known slip"' in report
    assert re.search(r"power-for-amplitude</b> in A pad.*?<td>3</td>", report, re.DOTALL)
    assert "s101" not in report
    feedback = result.page("feedback/s102")
    assert "<math" in feedback
    assert "(1 + size) / (1 - size)" in feedback
    assert "secret" not in feedback


@pytest.mark.parametrize(
    ("change", "mark", "reason"),
    [
        ({"answers": {"answer": {"error": "X"}}}, "4", "The checker failed"),
        ({"given": {"z0": 1}}, "6", "judged on the true ones"),
        ({"student": "s102"}, "6", "several ids"),
        ({"seed": "other"}, "4", "were left out"),
        ({"feedback": "verdict"}, "6", "not the released one"),
        ({"version": 99}, "4", "no version 99"),
        ({"format": 2}, "4", "another format"),
        ({"time": None}, "4", "damaged record"),
    ],
)
def test_a_doubtful_record_goes_to_review(grade, notebook, change, mark, reason):
    result = grade(
        {"a.ipynb": notebook("s101", edit=lambda r: r["load-reflection"].update(change))}
    )
    assert result.marks == {"s101": ("review", mark)}
    assert reason in result.page("review")


def test_the_latest_answer_wins_and_the_conflict_is_flagged(grade, notebook):
    early, late = (json.loads(notebook("s101", slips=slips))["cells"] for slips in (1, 0))
    result = grade({"a.ipynb": json.dumps({"cells": late + early}).encode()})
    assert result.marks == {"s101": ("review", "6")}
    assert "the latest counts" in result.page("review")


def test_another_assignments_notebook_is_not_a_zero(grade, notebook):
    result = grade({"a.ipynb": notebook("s101", name="hw2")})
    assert result.marks == {"s101": ("unmarked", "")}
    assert "assignment 'hw2'" in unescape(result.page("review"))


def test_a_students_other_files_and_the_systems_clutter_make_no_rows(grade, notebook):
    files = {
        "all/one/hw1.ipynb": notebook("s101"),
        "all/one/filter.s2p": b"# GHz",
        "all/one/.ipynb_checkpoints/hw1-checkpoint.ipynb": notebook("s101", slips=1),
        "all/two.zip": zipped({"a/hw1.ipynb": notebook("s102"), "__MACOSX/a/._hw1.ipynb": b"x"}),
        "all/.DS_Store": b"\0",
    }
    assert grade(files).marks == {"s101": ("ok", "6"), "s102": ("ok", "6")}


def test_two_folders_that_use_one_id_each_keep_a_row(grade, notebook):
    files = {"one/hw1.ipynb": notebook("s101"), "two/hw1.ipynb": notebook("s101")}
    files |= {"section/a.ipynb": notebook("s102"), "section/b.ipynb": notebook("s103")}
    held, sound = ("review", ""), ("ok", "6")
    assert grade(files).marks == {"one": held, "two": held, "s102": sound, "s103": sound}


def test_a_long_job_shows_progress(grade, notebook, monkeypatch):
    monkeypatch.setattr(_progress, "QUIET_SECONDS", 0)
    assert "Marking: 2 of 2" in grade({"a": notebook("s101"), "b": notebook("s102")}).said


@pytest.fixture
def essays(notebook):
    return {f"{id}.ipynb": notebook(id, name="hw2") for id in ("s101", "0042")}


def test_hand_marks_survive_regrading(grade, essays):
    result = grade(essays, name="hw2")
    assert result.marks["s101"] == ("pending", "6")
    assert result.page("explanations").count("<blockquote>The reflection crosses it twice.") == 2
    replace(result.out / "hand-marks.csv", "s101,why,,4,", "s101,why,3.5,4,- Nearly <b>")
    replace(result.out / "marks.csv", "0042,pending,6,2,3,1,", "42,pending,6,2,1.5,1,4")
    for _ in range(2):
        result = grade(essays, name="hw2")
        assert result.marks == {"s101": ("ok", "9.5"), "0042": ("by-hand", "8.5")}
        assert "</b> - Nearly &lt;b&gt;" in result.page("feedback/s101")
    assert ",'- Nearly" in (result.out / "hand-marks.csv").read_text(encoding="utf-8")

    assert "has a mark for 's101'" in grade({"a": essays["0042.ipynb"]}, name="hw2").said
    assert not (result.out / "feedback" / "s101.html").exists()
    assert grade(essays, name="hw2").marks["s101"] == ("ok", "9.5")


def test_a_hand_mark_for_an_older_file_is_kept_and_flagged(grade, essays, notebook):
    replace(grade(essays, name="hw2").out / "hand-marks.csv", "s101,why,,", "s101,why,4,")
    result = grade(essays | {"s101.ipynb": notebook("s101", name="hw2")}, name="hw2")
    assert result.marks["s101"] == ("review", "10")
    assert "given for another file" in result.page("review")


def test_a_total_by_hand_settles_a_case(grade):
    files = {"s101.pdf": b"%PDF"}
    replace(grade(files).out / "marks.csv", "unmarked,", "unmarked,5")
    assert grade(files).marks == {"s101": ("by-hand", "5")}


def test_hand_marks_as_a_spreadsheet_saves_them(grade, essays):
    path = grade(essays, name="hw2").out / "hand-marks.csv"
    text = "Student;Problem;Mark;Marker\r\n42;why;2,5;é\r\n;;;\r\n S101 ;Pad:s21;0,0E+00\r\n"
    path.write_bytes(text.encode("cp1252"))
    for _ in range(2):
        assert grade(essays, name="hw2").marks == {"0042": ("ok", "8.5"), "s101": ("pending", "4")}
    assert ";é" in path.read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("hand-marks.csv", "s101,why,", "s101,why,40", "line 4: the mark for why is '40'"),
        ("hand-marks.csv", "s101,why,", "s101,why,good", "Give 0 to 4"),
        ("hand-marks.csv", "s101,why,", "s101,why,2,5", "more cells than headings"),
        ("hand-marks.csv", "s101,why,", "s101,how,1", "as the problem one of"),
        ("hand-marks.csv", "s101,why,", "s101,why,1\ns101,why,2", "two marks"),
        ("hand-marks.csv", "format 1", "format 2", "Upgrade rfcourse"),
        ("marks.csv", "stamp\n", "stamp,note\n7,,,,,,,,x\n", "would be lost"),
        ("marks.csv", "1,,r1-", "1,,r7-", "stamp is not from this folder"),
        ("marks.csv", "0042,pending", "s101,pending", "was written for 0042, but names 's101'"),
        ("hand-marks.csv", "s101,why,,4", "s101,why,1,all", "out_of is 'all'"),
        ("hand-marks.csv", "s101,why,", "Mar-01,why,1", "who has no row of marks"),
    ],
)
def test_unclear_hand_marks_stop_with_nothing_overwritten(grade, essays, file, old, new, message):
    path = grade(essays, name="hw2").out / file
    replace(path, old, new)
    before = path.read_bytes()
    assert message in grade(essays, name="hw2", status=2)
    assert path.read_bytes() == before


def test_names_and_answers_stay_text(grade, notebook, tmp_path):
    attack = "<script>alert(1)</script> $\\href{x}{y}$ [a](javascript:x) <code><img src=x></code>"

    def edit(found):
        found["why"]["answers"] = {"answer": {"read": attack}}
        found["pad"]["answers"]["s21"] = {"typed": attack, "unread": attack}
        found["swr"]["answers"]["answer"]["read"][0] = {"failed": attack}

    ids = ["=cmd|'/c calc'!a1", "../../escape", "<img src=x>", "con", "@a", "c:\\x"]
    files = {
        f"../../<script>{k}.ipynb": notebook(id, name="hw2", edit=edit) for k, id in enumerate(ids)
    }
    (tmp_path / "all.zip").write_bytes(zipped(files))
    for _ in range(2):
        result = grade(tmp_path / "all.zip", name="hw2")
        assert set(result.rows) == {"'=cmd|'/c calc'!a1", "'@a", *ids[1:4], ids[5]}
        assert {status for status, _ in result.marks.values()} == {"incomplete"}
    assert {path.name for path in tmp_path.iterdir()} == {"all.zip", "marks"}
    assert len(list(result.out.glob("feedback/*.html"))) == len(ids)
    for path in result.out.rglob("*.html"):
        assert not re.search(r'<script|<img|href="(x|javascript)', path.read_text(encoding="utf-8"))
    assert "&lt;script&gt;alert(1)" in result.page("explanations")
    assert not re.search(r"(?m)^[=@]", (result.out / "hand-marks.csv").read_text(encoding="utf-8"))


@given(st.text(min_size=1), st.text(min_size=1))
def test_file_names_are_plain_and_distinct(a, b):
    assert re.fullmatch(r"[a-z0-9~][a-z0-9_.@~-]{0,79}", file_name(a))
    assert (file_name(a) == file_name(b)) == (a == b)


def test_nothing_that_a_submission_names_is_imported(grade, notebook, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "planted.py").write_text("open('ran', 'w').close()", encoding="utf-8")

    def edit(found):
        found["pad"]["set"], found["swr"]["set"] = "planted.py", "planted"

    assert grade({"a.ipynb": notebook("s101", edit=edit)}).marks == {"s101": ("incomplete", "2")}
    assert not (tmp_path / "ran").exists()
    assert "planted" not in sys.modules


JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(),
    lambda inner: (
        st.lists(inner) | st.dictionaries(st.sampled_from(["$", "value", "result"]), inner)
    ),
    max_leaves=8,
)


@given(value=JSON, problem=st.sampled_from(["load-reflection", "swr"]))
def test_any_stored_answer_spoils_only_its_own_problem(course, notebook, value, problem):
    content = notebook(
        "s101", edit=lambda r: r[problem].update(answers={"answer": {"read": value}})
    )
    marked, _ = mark_file(load_assignment(str(course / "hw1.toml")), File("a.ipynb", content))
    assert [part.status for part in marked.parts["pad"]] == ["correct", "correct"]
    assert marked.parts[problem][0].status != "correct"


def test_a_bad_archive_never_stops_the_batch(grade, notebook, tmp_path, monkeypatch):
    monkeypatch.setattr(_inbox, "MAX_BYTES", 200_000)
    monkeypatch.setattr(_inbox, "MAX_INNER_TOTAL", 500_000)
    good = notebook("s101")
    bad = {
        "deep.zip": (
            zipped({"b.zip": zipped({"c.zip": zipped({"a.ipynb": good})})}),
            "nested over",
        ),
        "many.zip": (zipped({f"{k}": b"" for k in range(501)}), "over 500 files"),
        "bomb.zip": (zipped({f"{k}": bytes(150_000) for k in range(4)}), "MB, which is the limit"),
        "huge.ipynb": (bytes(200_001), "The file is over"),
        "cut.zip": (zipped({"a.ipynb": good})[:-30], "cut short"),
        "odd.zip": (zipped({"a.ipynb": good}, zipfile.ZIP_BZIP2), "unusual method"),
        "rot.zip": (
            zipped({"a": b"sound"}, zipfile.ZIP_STORED).replace(b"sound", b"wound"),
            "damaged",
        ),
        "none.zip": (zipped({}), "is empty"),
        "nest.ipynb": (b"[" * 100_000, "damaged"),
    }
    (tmp_path / "all.zip").write_bytes(zipped({"ok": good} | {n: c for n, (c, _) in bad.items()}))
    result = grade(tmp_path / "all.zip")
    assert sorted(result.marks.values()) == [("ok", "6")] + [("unmarked", "")] * len(bad)
    for name, (_, reason) in bad.items():
        assert any(name in row and reason in row for row in result.page("review").splitlines())


@pytest.mark.parametrize(("limit", "message"), [("MAX_FILES", "over 2 files"), ("MAX_TOTAL", "MB")])
def test_a_batch_past_a_limit_is_refused_unread(grade, tmp_path, monkeypatch, limit, message):
    monkeypatch.setattr(_inbox, limit, 2)
    monkeypatch.setattr(_inbox, "_read", None)
    files = dict.fromkeys("abc", b"{}")
    (tmp_path / "all.zip").write_bytes(zipped(files))
    assert message in grade(tmp_path / "all.zip", status=2)
    assert message in grade(files, status=2)


def test_a_link_is_not_followed(grade, notebook, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "elsewhere.ipynb").write_bytes(notebook("s101"))
    link = tmp_path / "in" / "a.ipynb"
    try:
        link.symlink_to(tmp_path / "elsewhere.ipynb")
        link.readlink()  # Wine reports success and makes no link.
    except OSError:
        pytest.skip("this account cannot make a symbolic link")
    assert grade(tmp_path / "in").marks == {"a": ("unmarked", "")}


def test_mathematics_is_typeset_and_html_is_not_passed_on():
    html = markdown(r"**a** $\dfrac{12.5}{z_0} < 30$ <b>")
    assert re.search(r"<strong>a</strong> <math.*<mfrac>.*<mn>12.5</mn>.*<mn>30</mn>", html)
    assert "&lt;b&gt;" in html


@pytest.mark.parametrize("name", sets())
def test_every_formula_of_the_course_is_typeset(name):
    for item in load_assignment(name).items:
        variant = draw(item.definition, "s1024")
        text = f"{prompt_text(variant)}\n{solution_text(variant)}"
        for tex in MATH.findall(text):
            assert markdown(tex).startswith("<p><math"), tex
            assert "\\" not in markdown(tex), tex
