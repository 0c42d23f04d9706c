"""A mark goes into a sheet on its column's scale, or not at all. All samples are constructed."""

import csv
import io

import pytest

from rfcourse import InputError, InputWarning
from rfcourse.classroom._assignment import load_assignment
from rfcourse.classroom._platform_sheet import PlatformSheet
from rfcourse.classroom._roster import read_roster

# Each worksheet's headings, and its word for a participant.
LANGUAGES = {
    "en": (
        "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,"
        "Last modified (submission),Last modified (grade),Feedback comments",
        "Participant ",
    ),
    "de": (
        "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Bewertung änderbar,"
        "Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung),Feedback als Kommentar",
        "Teilnehmer/in",
    ),
    "zh": ("識別碼,全名,電子郵件,狀態,成績,最高成績,可以更改,提交時間,評分時間,評語", "參與者"),
    "nl": (
        "Sleutel,Naam,Adres,Status,Cijfer,Hoogste,Wijzigbaar,Inzending,Beoordeeld,Tekst",
        "Deelnemer",
    ),
}


def moodle(language, most, *, blind=False, delimiter=","):
    headings, word = LANGUAGES[language]
    rows = [headings.split(",")] + [
        [
            f"{word}{7200 + k}",
            f"Student {k}",
            f"s{k}@example.edu",
            "Sent",
            "",
            most,
            "Yes",
            at,
            "-",
            "",
        ]
        for k, at in ((101, "Montag, 5. Oktober 2026, 14:03"), (102, "-"))
    ]
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter).writerows(
        row[:1] + row[3:] if blind else row for row in rows
    )
    return "\ufeff" + out.getvalue()


def blackboard(display):
    return f'Username,"HW1 [{display}] |88001"\ns101,\ns102,\n'


def canvas(most, cell="", label="Points Possible"):
    return f"Student,ID,SIS Login ID,HW1 (5501)\n{label},,,{most}\nA,1,s101,\nB,2,s102,{cell}\n"


@pytest.fixture
def fill(course, tmp_path):
    """Give the first student 3 of the 6 points, and return the one cell that changes."""

    def run(text, column=None, *, scale=False):
        path = tmp_path / "sheet.csv"
        path.write_bytes(text.encode())
        roster = read_roster(path)
        sheet = PlatformSheet(path, load_assignment(str(course / "hw1.toml")), column, scale)
        content, _ = sheet.filled(roster, {roster.people[0].id: 3})
        delimiter = ";" if ";" in text else ","
        before, after = (
            [cell for row in csv.reader(io.StringIO(t), delimiter=delimiter) for cell in row]
            for t in (text, content.decode())
        )
        [changed] = [new for old, new in zip(before, after, strict=True) if old != new]
        return changed

    return run


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("form", [{}, {"blind": True}, {"delimiter": ";"}])
def test_a_worksheet_in_any_language(fill, language, form):
    assert fill(moodle(language, "6.00", **form)) == "3"
    assert fill(moodle(language, "25,00", **form), scale=True) == "12,5"
    with pytest.warns(InputWarning, match="out of 100, but the assignment has 6"):
        assert fill(moodle(language, "100,00", **form)) == "3"
    for scale in (False, True):
        with pytest.raises(InputError, match=r"words of a scale \(Fail, Pass\)"):
            fill(moodle(language, "Fail\nPass", **form), scale=scale)
    with pytest.raises(InputError, match="states no maximum grade"):
        fill(moodle(language, "", **form), LANGUAGES[language][0].split(",")[4])


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_worksheet_in_any_language_tells_who_sent_what(grade, notebook, tmp_path, language):
    (tmp_path / "sheet.csv").write_bytes(moodle(language, "100,00").encode())
    files = {
        f"Student {k}_{7200 + k}_assignsubmission_file/a": notebook("s101") for k in (101, 102)
    }
    result = grade(files, "--sheet", tmp_path / "sheet.csv", "--scale")
    assert result.marks == {"s101@example.edu": ("review", "6"), "s102@example.edu": ("review", "")}
    filled = (result.out / "sheet-filled.csv").read_bytes().decode()
    assert filled == moodle(language, "100,00").replace("Sent,,", "Sent,100,", 1)


@pytest.mark.parametrize(
    ("text", "options", "cell"),
    [
        (moodle("en", "20.00") + "Mean,,,,4\r\n", {"scale": True}, "10"),
        ("ID;Name;Status;Bewertung;Bestwertung\nTeilnehmer/in7;A;;;20,00\n", {"scale": True}, "10"),
        (blackboard("Total Pts: 6"), {}, "3"),
        (blackboard("Gesamtpunktzahl: 6 Punktzahl"), {}, "3"),
        (blackboard("Total Pts: 1,000 Score"), {"scale": True}, "500"),
        (blackboard("Total Pts: 6 Percentage"), {}, "50"),
        (blackboard("Total Pts: 10 Percentage"), {"scale": True}, "50"),
        (canvas("6.00", "EX"), {}, "3"),
        (canvas("10.00", "85%"), {}, "50%"),
        (canvas('"1,000.00"', label="Mögliche Punkte"), {"scale": True}, "500"),
        ("id,hw1,hw2\ns101,,\ns102,absent,\ns103,7,80\n", {}, "3"),
        ("id,Quiz,Grade\ns101,,\n", {"column": "Grade"}, "3"),
        ("id,Lab 12/25 (20%)\ns101,\n", {"column": "Lab 12/25 (20%)"}, "3"),
        ("id,hw1 (%)\ns101,\n", {}, "50"),
        ("id,hw1 /20\ns101,\n", {"scale": True}, "10"),
        ("id,hw1 (20 pts)\ns101,\n", {"scale": True}, "10"),
        ("id,hw1\nMax,20\ns101,\n", {"scale": True}, "10"),
        ("id,hw1\ns101,\ns102,5\nMax,5\n", {}, "3"),
        ("id,hw1,hw1 - Max Points\ns101,,20\n", {"scale": True}, "10"),
        ("id,name,email,year,hw1,a,b\nstud101,A,a@example.edu,2,,2,-\n", {}, "3"),
    ],
)
def test_a_mark_is_written_on_the_columns_scale(fill, text, options, cell):
    assert fill(text, **options) == cell


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (blackboard("Total Pts: 6 Letter"), "shown as Letter"),
        (blackboard("Total Pts: 6 Text"), "shown as Text"),
        (blackboard("Total Pts: 6 Complete/Incomplete"), "shown as Complete/Incomplete"),
        (blackboard("Total Pts: 6 Honors 2"), "shown as Honors 2"),
        (blackboard("Total Pts: up to 6 Score"), "calculated by Blackboard"),
        (blackboard("Total Pts: 0 Score"), "no points in Blackboard"),
        (canvas("6.00", "B+"), "grades such as 'B\\+'"),
        (canvas("6.00", "complete"), "grades such as 'complete'"),
        (canvas("0.00"), "no points in Canvas"),
        (canvas("6.00").replace("Points Possible,,,6.00\n", ""), "no points in Canvas"),
        ("id,hw1\ns101,\ns102,A-\n", "grades such as 'A-'"),
        ("id,hw1 (Letter)\ns101,\n", "takes words"),
        ("id,hw1\ns101,\ns102,85\n", "holds 85, but the assignment has 6"),
    ],
)
def test_no_number_goes_where_it_would_mean_something_else(fill, text, message):
    for column in (None, "hw1"):
        with pytest.raises(InputError, match=message):
            fill(text, column)


def test_a_column_with_no_maximum_takes_points_only_where_that_is_plainly_meant(fill):
    with pytest.warns(InputWarning, match="gets points out of 6"):
        assert fill("id,name,Grade\ns101,A,\n") == "3"
    for text in ("id,Term,Grade\ns101,2,\n", "id,hw1 (20)\ns101,\n"):
        with pytest.raises(InputError, match="If it takes points out of 6, add --column"):
            fill(text)
    with pytest.raises(InputError, match="no maximum to convert to"):
        fill("id,hw1\ns101,\n", scale=True)
