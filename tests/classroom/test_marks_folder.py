"""The marks folder over time: hand marks, stale sheets, batches, failed writes and old folders."""

import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from html import unescape
from pathlib import Path

import pytest

from rfcourse.classroom import _grade
from rfcourse.classroom._assignment import load_assignment
from rfcourse.classroom._names import could_be
from rfcourse.homework._records import MIME
from tools.submissions import records

SAMPLE = Path(__file__).parent / "data" / "first-format"
LONG = ["202400000011", "202400000012"]


def text(path):
    return path.read_text(encoding="utf-8-sig")


def replace(path, old, new):
    assert old in text(path)
    path.write_text(text(path).replace(old, new, 1), encoding="utf-8")


def append(path, line):
    path.write_text(f"{text(path)}{line}\n", encoding="utf-8")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def essays(notebook):
    return {f"{id}.ipynb": notebook(id, name="hw2") for id in ("s101", "s102")}


@pytest.fixture
def batch(tmp_path):
    def make(name, files):
        shutil.rmtree(tmp_path / name, ignore_errors=True)
        (tmp_path / name).mkdir()
        for path, content in files.items():
            (tmp_path / name / path).write_bytes(content)
        return tmp_path / name

    return make


@pytest.fixture
def changed(course, tmp_path):
    """Return the path of hw2.toml with other lines."""

    def make(*pairs):
        shutil.copy(course / "own_problems.py", tmp_path)
        path = Path(shutil.copy(course / "hw2.toml", tmp_path))
        for old, new in pairs:
            replace(path, old, new)
        return str(path)

    return make


def test_hand_marks_keep_their_points_and_are_scaled_in_sight(grade, essays, changed):
    out = grade(essays, name="hw2").out
    append(out / "hand-marks.csv", "s101,pad:s21,1\ns102,total,5")
    replace(out / "marks.csv", "s101,pending,6,2,3,1,,", "s101,pending,6,2,3,1,2,")
    name = changed(('why" = 4', 'why" = 20'), ('pad" = 3', 'pad" = 6'))
    for _ in range(2):
        result = grade(essays, name=name)
        assert result.marks == {"s101": ("by-hand", "17"), "s102": ("by-hand", "14.5")}
        assert "scaled to the present points for: s101, s102" in result.said
        assert "why: 2 of 4, given by hand, counts as 10 of 20." in result.page("review")
        assert "s101,why,2,4," in text(out / "hand-marks.csv")
    replace(out / "hand-marks.csv", "s101,why,2,4,", "s101,why,15,4,")
    assert "Give 0 to 4, or change out_of" in grade(essays, name=name, status=2)
    replace(out / "hand-marks.csv", "s101,why,15,4,", "s101,why,15,20,")
    assert grade(essays, name=name).rows["s101"]["why"] == "15"


def test_a_mark_for_a_dropped_problem_is_kept_and_flagged(grade, essays, changed):
    replace(grade(essays, name="hw2").out / "hand-marks.csv", "s101,why,,", "s101,why,3,")
    result = grade(essays, name=changed(('"own_problems.py/why" = 4', "")))
    assert result.marks == {"s101": ("review", "6"), "s102": ("ok", "6")}
    assert grade(essays, name="hw2").marks["s101"] == ("ok", "9")


def test_a_stale_sheet_gives_only_what_was_typed(grade, essays, changed):
    path = grade(essays, name="hw2").out / "marks.csv"
    stale, name = text(path), changed(('pad" = 3', 'pad" = 6'))
    grade(essays, name=name)
    path.write_text(stale.replace("1,,", "1,4,", 1), encoding="utf-8")
    result = grade(essays, name=name)
    assert result.marks == {"s101": ("ok", "13"), "s102": ("pending", "9")}
    assert "marks.csv is not from the last run" in result.said

    path.write_text(re.sub(r",[^,]*\n", "\n", stale), encoding="utf-8")
    assert "may be left over from an earlier run" in grade(essays, name=name, status=2)


def test_a_sheet_left_open_can_be_corrected_but_not_undo_a_later_mark(grade, essays):
    out = grade(essays, name="hw2").out
    path, opened = out / "hand-marks.csv", text(out / "hand-marks.csv")

    def save(mark, status=0):
        path.write_text(opened.replace("s101,why,,", f"s101,why,{mark},"), encoding="utf-8")
        return grade(essays, name="hw2", status=status)

    save(1)
    assert "2 of 4 replaces 1 of 4" in save(2).said
    replace(out / "marks.csv", "1,2,r", "1,3,r")
    grade(essays, name="hw2")
    for mark in (2, ""):
        assert save(mark).rows["s101"]["why"] == "3"
    assert "has 4 of 4 for s101's why, which has since become 3 of 4" in save(4, status=2)


def test_a_mark_is_taken_back_by_deleting_its_row_not_the_file(grade, essays):
    path = grade(essays, name="hw2").out / "hand-marks.csv"
    append(path, "s101,total,5")
    grade(essays, name="hw2")
    path.unlink()
    assert grade(essays, name="hw2").marks["s101"] == ("by-hand", "5")
    path.write_text(re.sub("s101,total.*\n", "", text(path)), encoding="utf-8")
    result = grade(essays, name="hw2")
    assert result.marks["s101"] == ("pending", "6")
    assert "taken back: s101 total" in result.said


@pytest.mark.parametrize("name", ["marks.csv", "hand-marks.csv"])
def test_headings_sorted_among_the_rows_lose_nothing(grade, essays, name):
    out = grade(essays, name="hw2").out
    replace(out / "hand-marks.csv", "s101,why,,", "s101,why,3,")
    grade(essays, name="hw2")
    typed = text(out / name).replace("s102,why,,", "s102,why,2,").replace("1,,r", "1,2,r")
    (out / name).write_text("\n".join(sorted(typed.splitlines())), encoding="utf-8")
    assert grade(essays, name="hw2").marks == {"s101": ("ok", "9"), "s102": ("ok", "8")}


def test_a_rounded_id_is_followed_by_its_stamp_or_refused(grade, notebook):
    files = {f"{k}.ipynb": notebook(id, name="hw2") for k, id in zip("ab", LONG, strict=True)}
    path = grade(files, name="hw2").out / "hand-marks.csv"
    replace(path, f"{LONG[0]},why,,", "2.024E+11,why,1,")
    replace(path, f"{LONG[1]},why,,", "2.024E+11,why,2,")
    assert [row["why"] for row in grade(files, name="hw2").rows.values()] == ["1", "2"]
    before = text(path)
    copied = before.splitlines()[-1].replace(f"{LONG[1]},why", "2.024E+11,pad")
    for row in ("2.024E+11,pad,1", copied, copied.rpartition(",")[0]):
        path.write_text(f"{before}{row}\n", encoding="utf-8")
        assert "line 5: a spreadsheet rounded an id" in grade(files, name="hw2", status=2)


@pytest.mark.parametrize(
    ("cell", "id", "fits"),
    [
        ("2,02412E+11", "202412345678", True),
        ("2.02413E+11", "202412345678", False),
        ("2024123456789010", "2024123456789017", True),
        ("2024123456789011", "2024123456789017", False),
        ("2.02612345678901E+016", "20261234567890123", True),
        ("1E+02", "s100", False),
    ],
)
def test_what_a_spreadsheet_makes_of_an_id(cell, id, fits):
    assert could_be(cell, id) == fits


def test_a_mark_without_a_file_follows_the_roster_and_a_late_file_is_flagged(
    grade, notebook, tmp_path
):
    files, roster = {"a": notebook("s101")}, tmp_path / "roster.csv"
    roster.write_text("email\ns101@x.edu\nann@x.edu\n", encoding="utf-8")
    append(grade(files, "--roster", roster).out / "hand-marks.csv", "ann@x.edu,total,0")
    grade(files, "--roster", roster)
    roster.write_text("id,email\ns101,\ns777,ann@x.edu\n", encoding="utf-8")
    assert grade(files, "--roster", roster).marks["s777"] == ("by-hand", "0")
    files["b"] = notebook("s777")
    assert grade(files, "--roster", roster).marks["s777"] == ("review", "0")


def test_two_ids_of_one_student_may_not_hold_two_marks(grade, notebook, tmp_path):
    files, roster = {"a": notebook("s777"), "b": notebook("ann@x.edu")}, tmp_path / "roster.csv"
    path = grade(files).out / "hand-marks.csv"
    append(path, "ann@x.edu,total,1\ns777,total,2")
    grade(files)
    roster.write_text("id,email\ns777,ann@x.edu\n", encoding="utf-8")
    assert "two marks for total of s777" in grade(files, "--roster", roster, status=2)
    path.write_text(re.sub("s777,total.*\n", "", text(path)), encoding="utf-8")
    assert grade(files, "--roster", roster).marks == {"s777": ("by-hand", "1")}


def test_late_work_is_added_and_the_first_batch_is_judged_afresh(
    grade, essays, notebook, batch, changed
):
    first = batch("first", essays)
    grade(first, name="hw2")
    shutil.rmtree(first)
    late = {f"{id}.ipynb": notebook(id, name="hw2", slips=1) for id in ("s102", "s103")}
    late = batch("late", late)
    result = grade(late, name=changed(('pad" = 3', 'pad" = 6')))
    assert result.marks == {
        "s101": ("pending", "9"),
        "s102": ("review", "2"),
        "s103": ("pending", "2"),
    }
    assert "in two batches" in result.page("review")
    assert "<blockquote>" in result.page("feedback/s101")
    assert "holds no batch from nowhere" in grade(late, "--forget", "nowhere", name="hw2", status=2)
    result = grade(late, "--forget", first, name="hw2")
    assert result.marks == {"s102": ("pending", "1"), "s103": ("pending", "1")}


def test_a_folder_graded_again_replaces_its_own_files(grade, notebook):
    files = {f"{id}.ipynb": notebook(id) for id in ("s101", "s102", "s103")}
    grade(files)
    result = grade({"s101.ipynb": notebook("s101", slips=1), "moved.ipynb": files["s102.ipynb"]})
    assert result.marks == {"s101": ("ok", "1"), "s102": ("ok", "6")}
    assert "gone since the last run: s103" in result.said


def test_a_name_used_again_for_late_work_erases_nothing(grade, notebook):
    grade({f"{id}.ipynb": notebook(id) for id in ("s101", "s102")})
    late = {"s103.ipynb": notebook("s103")}
    for _ in range(2):
        assert list(grade(late).marks.values()) == [("ok", "6")] * 3


def test_a_file_name_used_again_by_another_student_erases_nothing(grade, notebook):
    for id in ("s101", "s102", "s102"):
        result = grade({"hw1.ipynb": notebook(id)})
    assert list(result.marks.values()) == [("ok", "6")] * 2


def test_a_mark_that_falls_back_to_an_earlier_file_is_named(grade, notebook, batch):
    grade(batch("first", {"a": notebook("s101", slips=1)}))
    other = {"b": notebook("s102")}
    assert "for: s101 (1 to 6)" in grade(batch("late", other | {"a": notebook("s101")})).said
    assert "for: s101 (6 to 1)" in grade(batch("late", other)).said


def test_a_hand_mark_that_cannot_count_is_named(grade, essays, tmp_path):
    def run():
        return grade(essays, "--roster", tmp_path / "roster.csv", name="hw2")

    (tmp_path / "roster.csv").write_text("s101\ns102\ns103\n", encoding="utf-8")
    out = run().out
    append(out / "hand-marks.csv", "s101,total,7\ns102,pad,1\ns102,pad:s21,2\ns103,pad,2")
    result = run()
    assert "does not change it" not in result.said
    assert [result.marks[id][0] for id in ("s102", "s103")] == ["review"] * 2
    assert "pad:s21: The hand mark gives way to that for pad." in result.page("review")
    assert "It has no total until you give one" in result.page("review")
    append(out / "hand-marks.csv", "s101,why,4")
    result = run()
    assert "s101's total was given by hand, so why does not change it" in result.said
    assert "7, given by hand. The problems add up to 10." in result.page("review")
    replace(out / "marks.csv", "s101,by-hand,7,", "s101,by-hand,,")
    assert "s101's hand mark for total stays" in run().said


def test_an_older_copy_names_the_mark_that_it_does_not_bring_back(grade, essays):
    path = grade(essays, name="hw2").out / "hand-marks.csv"
    replace(path, "s101,why,,", "s101,why,3,")
    grade(essays, name="hw2")
    backup = text(path)
    replace(path, "s101,why,3,", "s101,why,,")
    grade(essays, name="hw2")
    path.write_text(backup, encoding="utf-8")
    assert "These stay taken back: s101 why" in grade(essays, name="hw2").said


def test_a_mark_corrected_on_the_platform_is_not_replaced_in_silence(grade, notebook, tmp_path):
    (sheet := tmp_path / "sheet.csv").write_text("id,hw1\ns101,5.5\ns102,6.00\n", encoding="utf-8")
    said = grade({id: notebook(id) for id in ("s101", "s102")}, "--sheet", sheet).said
    assert "replaces: s101 (5.5 to 6)." in said


def test_answers_to_a_renamed_problem_file_go_to_review(grade, essays, changed, tmp_path):
    name = changed(("own_problems.py/pad", "mine.py/pad"))
    shutil.copy(tmp_path / "own_problems.py", tmp_path / "mine.py")
    assert "Was the problem file renamed?" in grade(essays, name=name).page("review")


def test_the_same_files_under_another_name_count_once(grade, notebook, batch):
    files = {"a": notebook("s101")}
    before = text(grade(batch("one", files)).out / "marks.csv")
    assert text(grade(batch("two", files)).out / "marks.csv") == before


def test_another_assignments_folder_is_refused(grade, essays):
    grade(essays, name="hw2")
    assert "holds the marks of 'hw2'" in grade(essays, name="hw1", status=2)


@pytest.fixture
def rerun(grade, essays, changed, tmp_path):
    """A folder with a typed mark, and a run that changes every file of it."""
    sheet = tmp_path / "sheet.csv"
    sheet.write_text("id,hw2\ns101,\ns102,\n", encoding="utf-8")
    options = ["--sheet", sheet, "--column", "hw2"]
    out = grade(essays, *options, name="hw2").out
    replace(out / "marks.csv", "1,,r", "1,4,r")
    name = changed(('pad" = 3', 'pad" = 6'))
    return out, lambda **status: grade(essays, *options, name=name, **status)


FINISHED = {"s101": ("ok", "13"), "s102": ("pending", "9")}


@pytest.mark.parametrize(
    "name", ["store.sqlite", "marks.csv", "hand-marks.csv", "s102.html", "sheet-filled.csv"]
)
def test_a_locked_file_changes_nothing(rerun, monkeypatch, name):
    (out, run), move = rerun, os.replace
    before = contents(out)

    def locked(source, target):
        if Path(target).name == name:
            raise PermissionError(13, "Permission denied")
        move(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(os, "replace", locked)
        said = run(status=2)
    assert f"{name} cannot be written (Permission denied). Nothing was changed." in said
    assert contents(out) == before
    assert run().marks == FINISHED


@pytest.mark.parametrize("name", ["report.html", "feedback", "sheet-filled.csv"])
def test_something_in_a_files_way_gets_one_line(rerun, name):
    out, run = rerun
    if name == "feedback":
        shutil.rmtree(out / name)
        (out / name).touch()
    else:
        (out / name).unlink()
        (out / name).mkdir()
    before = contents(out)
    assert len(run(status=2).splitlines()) == 1
    assert contents(out) == before


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on a file's size")
def test_a_full_disk_gets_one_line_and_a_kill_is_finished_by_the_next_run(rerun, tmp_path):
    out, run = rerun
    before = contents(out)

    def process(code):
        words = "grade hw2.toml submissions --sheet sheet.csv --column hw2"
        code += f"\nfrom rfcourse.cli import main\nraise SystemExit(main({words.split()}))"
        command = [sys.executable, "-B", "-c", code]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    full = process("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))")
    assert (full.returncode, len(full.stderr.splitlines())) == (2, 1)
    assert contents(out) == before

    die = "lambda a, b: os._exit(9) if b.name == 'marks.csv' else move(a, b)"
    assert process(f"import os; move = os.replace; os.replace = {die}").returncode == 9
    replace(out / "hand-marks.csv", "s102,why,,", "s102,why,wrong,")
    run(status=2)
    assert "s101,13" in text(out / "sheet-filled.csv")
    replace(out / "hand-marks.csv", "s102,why,wrong,", "s102,why,,")
    assert run().marks == FINISHED


def test_a_second_run_at_once_is_refused(rerun):
    out, run = rerun
    with closing(sqlite3.connect(out / ".rfcourse" / "lock")) as lock:
        lock.execute("begin exclusive")
        assert "another run is marking" in run(status=2)
    assert run().marks == FINISHED


def test_a_sheet_saved_during_a_run_is_not_overwritten(rerun, monkeypatch):
    (out, run), assign = rerun, _grade.assign

    def meanwhile(*arguments):
        replace(out / "hand-marks.csv", "s102,why,,", "s102,why,1,")
        return assign(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(_grade, "assign", meanwhile)
        assert "saved during the run" in run(status=2)
    assert run().marks == FINISHED | {"s102": ("ok", "10")}


def test_a_damaged_or_missing_store_is_named(rerun):
    out, run = rerun
    (out / ".rfcourse" / "store.sqlite").write_bytes(b"rubbish" * 100)
    assert "store.sqlite is damaged" in run(status=2)
    shutil.rmtree(out / ".rfcourse")
    assert "may hold changes made by hand" in run(status=2)
    (out / ".last-marks.json").write_text('{"format": 3}', encoding="utf-8")
    assert "newer rfcourse" in run(status=2)


def test_a_filled_sheet_that_is_out_of_date_is_named(rerun, grade, essays):
    assert "sheet-filled.csv is out of date" in grade(essays, name="hw2").said


def test_explanations_and_hand_marks_have_the_same_rows(grade, essays, notebook):
    files = essays | {"mine.ipynb": notebook("practice", name="hw2")}
    files["s100.ipynb"] = notebook("s100", name="hw2", edit=lambda found: found.pop("why"))
    files["s099.ipynb"] = notebook("s099", name="hw2")
    path = grade(files, name="hw2").out / "hand-marks.csv"
    append(path, "s100,why,0\ns099,total,3\ns101,why,2")
    result = grade(files, name="hw2")
    listed = re.findall(r"<h3><a[^>]*>(\w+)", result.page("explanations"))
    rows = [line.split(",")[:2] for line in text(path).splitlines()[2:]]
    assert listed == ["s100", "s101", "s102"]
    assert rows == [*([id, "why"] for id in listed), ["s099", "total"]]
    assert "Marked by hand" in result.page("feedback/s101")
    assert "Marked by hand" not in result.page("feedback/s102")
    assert "Not marked yet" in result.page("feedback/s102")


def test_feedback_shows_an_unanswered_problem_with_the_students_own_numbers(grade, notebook):
    whole = grade({"a": notebook("s101", slips=1)}).page("feedback/s101")
    question = re.search(r"</h2>(.*?)<div class=\"verdict", whole, re.DOTALL)[1]
    page = grade({"a": notebook("s101", edit=lambda r: r.pop("load-reflection"))}).page(
        "feedback/s101"
    )
    assert "Not answered: The reflection of a load." in page
    assert question in page
    assert "Worked solution" in page


TWO_VERSIONS = """
from rfcourse.homework.authoring import Real, problem

@problem("sum", "Sums")
def first(q):
    q.prompt("Give a number, and twice it.")
    a = q.between("a", 10, 99)
    q.answer(Real(), a, part="once")
    q.answer(Real(), 2 * a, part="twice", weight=3)
    q.follows(lambda once: 2 * once)

@problem("sum", "Sums", version=2)
def second(q):
    q.prompt("Give three times a number.")
    q.answer(Real(), 3 * q.between("a", 10, 99), part="thrice")

@problem("one", "One")
def one(q):
    q.prompt("Give one.")
    q.answer(Real(), 1)
"""


@pytest.fixture
def versions(tmp_path):
    """Return a maker of an assignment's path, and one of notebooks in either version."""
    (tmp_path / "two.py").write_text(TWO_VERSIONS, encoding="utf-8")

    def assignment(at="", setting=""):
        lines = f'format = 1\n{setting}\n[problems]\n"two.py/sum{at}" = 4\n"two.py/one" = 1\n'
        (tmp_path / "quiz.toml").write_text(lines, encoding="utf-8")
        return str(tmp_path / "quiz.toml")

    def answered(student, version, edit=lambda found: None):
        found = records(load_assignment(assignment(f"@{version}")), student)
        edit(found)
        outputs = [{"data": {MIME: record}} for record in found.values()]
        return json.dumps({"cells": [{"outputs": outputs}]}).encode()

    return assignment, answered


def test_the_version_that_most_answered_is_the_assignments(grade, versions):
    assignment, answered = versions
    files = {id: answered(id, v) for id, v in (("s101", 1), ("s102", 1), ("s103", 2))}
    files["s104"] = answered("s104", 2, lambda found: found.pop("two.py/sum"))
    result = grade(files, name=assignment())
    assert [status for status, _ in result.marks.values()] == ["ok", "ok", "review", "incomplete"]
    assert result.said.count('"two.py/sum@1"') == 1
    assert "Most answered version 1." in result.page("review")
    append(result.out / "hand-marks.csv", "s104,sum:twice,3\ns103,sum:thrice,2")
    result = grade(files, name=assignment())
    assert (result.rows["s103"]["sum"], result.rows["s104"]["sum"]) == ("2", "3")

    result = grade(files, name=assignment("@2"))
    assert [status for status, _ in result.marks.values()] == [
        "review",
        "review",
        "by-hand",
        "review",
    ]
    assert "@1" not in result.said


def test_a_tie_goes_to_the_newest_version(grade, versions):
    assignment, answered = versions
    result = grade({"a": answered("s101", 1), "b": answered("s102", 2)}, name=assignment())
    assert result.marks == {"s101": ("review", "5"), "s102": ("ok", "5")}


def test_hand_marks_tell_the_version_of_a_problem_that_nobody_answered(grade, versions):
    assignment, answered = versions
    files = {"a": answered("s101", 1, lambda found: found.pop("two.py/sum"))}
    append(grade(files, name=assignment()).out / "hand-marks.csv", "s101,sum:twice,3")
    assert grade(files, name=assignment()).marks == {"s101": ("incomplete", "4")}


@pytest.mark.parametrize(
    ("setting", "total", "heading", "earns"),
    [
        ("", "1", "Not right, though the step is", "earns nothing"),
        ("follow_through = true", "4", "Counted as correct", "earns its points"),
    ],
)
def test_follow_through(grade, versions, setting, total, heading, earns):
    def tenfold(found):
        for entry in found["two.py/sum"]["answers"].values():
            entry["read"] *= 10

    assignment, answered = versions
    result = grade({"a": answered("s101", 1, tenfold)}, name=assignment("@1", setting))
    assert result.marks == {"s101": ("ok", total)}
    assert heading in result.page("feedback/s101")
    assert "1 follows from an earlier part" in result.page("report")
    assert earns in result.page("report")


@pytest.fixture
def old(grade, tmp_path):
    """A folder that rfcourse 0.1.0 wrote, with a mark typed into each sheet and not yet read."""
    shutil.copytree(SAMPLE, tmp_path, dirs_exist_ok=True)
    return lambda folder, *options, **status: grade(
        tmp_path / folder,
        *("--roster", tmp_path / "roster.csv", *options),
        name=str(tmp_path / "hw3.toml"),
        **status,
    )


# What 0.1.0 itself makes of that folder.
AS_RELEASED = {
    "s101": ("ok", "8"),
    "s102": ("by-hand", "4"),
    "s103": ("incomplete", "3"),
    "s104": ("review", ""),
    "s105": ("missing", ""),
    "s106": ("by-hand", "5"),
}


def test_a_folder_of_the_first_format_opens_whole(old):
    for _ in range(2):
        result = old("in")
        assert result.marks == AS_RELEASED
        assert "warning" not in result.said
        assert "Good" in result.page("feedback/s101")


def test_late_work_into_a_folder_of_the_first_format_erases_nothing(old, tmp_path):
    expected = AS_RELEASED | {"s105": ("pending", "5")}
    for _ in range(2):
        result = old("late")
        assert result.marks == expected
        assert result.page("explanations").count("<blockquote>") == 4
        assert "Worked solution" in result.page("feedback/s102")
        assert 'signed "practice"' in unescape(result.page("review"))
    assert old("in").marks == expected
    assert "--forget earlier" not in old("late").said


def test_an_answer_to_another_version_names_the_rfcourse_that_recorded_it(old, tmp_path):
    replace(tmp_path / "hw3.toml", 'power-tap"', 'power-tap@2"')
    assert "judged as that. It was answered in rfcourse 0.1.0" in old("in").page("review")


def test_a_problem_dropped_since_the_first_format_sends_its_hand_marks_to_review(old, tmp_path):
    replace(tmp_path / "hw3.toml", '"pads.py/pad" = 3', "")
    assert "pad:s21: The hand mark is for nothing that was set" in old("in").page("review")


@pytest.mark.parametrize("folder", ["in", "late"])
def test_points_changed_since_the_first_format_scale_its_hand_marks(old, tmp_path, folder):
    replace(tmp_path / "hw3.toml", 'why" = 4', 'why" = 8')
    replace(tmp_path / "hw3.toml", 'pad" = 3', 'pad" = 6')
    rows = old(folder).rows
    assert [rows[id]["total"] for id in ("s101", "s102", "s103", "s106")] == [
        "14",
        "8",
        "6",
        "8.89",
    ]


def test_a_late_copy_of_an_old_notebook_leaves_its_owner_the_mark(old, tmp_path):
    shutil.copy(tmp_path / "in" / "s101.json", tmp_path / "late" / "s105.json")
    assert old("late").marks == AS_RELEASED | {"s105": ("review", "")}


def test_rounded_ids_in_unstamped_hand_marks_are_told_by_their_files(grade, notebook):
    files = {f"{k}.ipynb": notebook(id, name="hw2") for k, id in zip("ab", LONG, strict=True)}
    path = grade(files, name="hw2").out / "hand-marks.csv"
    first, second = re.findall(r"sha-\w+", text(path))
    rows = f"student,problem,mark,file\n2.024E+11,why,2,{second}\n2.024E+11,why,1,{first}\n"
    path.write_text(rows, encoding="utf-8")
    assert [row["why"] for row in grade(files, name="hw2").rows.values()] == ["1", "2"]


def test_old_marks_that_cannot_be_rebuilt_are_not_dropped_unasked(old, tmp_path):
    shutil.rmtree(tmp_path / "marks" / "feedback")
    assert "the marks of s101, s102, s103, s104 would be lost" in old("late", status=2)
    assert old("late", "--forget", "earlier").marks["s103"] == ("missing", "")


def test_a_copy_of_the_hand_marks_starts_a_new_folder(old):
    out = old("in").out
    kept = text(out / "hand-marks.csv")
    shutil.rmtree(out)
    out.mkdir()
    (out / "hand-marks.csv").write_text(kept, encoding="utf-8")
    assert old("in").marks == AS_RELEASED
