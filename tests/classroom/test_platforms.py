"""Rosters, and the downloads and sheets of learning platforms. All samples are constructed."""

import zipfile

import pytest

from rfcourse import InputError
from rfcourse.classroom._roster import read_roster

MOODLE = (
    '\ufeffIdentifier,"Full name","Email address",Status,Grade,"Maximum Grade",'
    '"Last modified (grade)","Feedback comments"\n'
    '"Participant 7301","Student 01",s101@example.edu,"Submitted, late",<6>,6.00,-,"a\n""b"""\n'
    '"Participant 7302","Student 02",s102@example.edu,Submitted,<1>,6.00,-,\n'
    '"Participant 7303","Student 03",s103@example.edu,"No submission",,6.00,-,=1+1\n'
)
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Homework 1 (5501),Quiz (5502)\r\n"
    ",,,,,Manual Posting,\r\n"
    "    Points Possible,,,,,6.00,10.00\r\n"
    '"01, Student",4101,000901,s101,A,<6>,7.50\r\n'
    "\r\n"
    '"02, Student",4102,000902,s102,A,<1>,EX\r\n'
    '"03, Student",4103,000903,s103,A,2.00,\r\n'
)
BLACKBOARD = (
    '\ufeff"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"HW1 [Total Pts: 6 Score] |88001"\n'
    '"01"\t"Student"\t"a_one"\t"s101"\t"<6>"\n'
    '"02"\t"Student"\t"one"\t"s102"\t"<1>"\n'
    '"03"\t"Student"\t"s103"\t""\t""\n'
)
# The two files that were handed in, then an extra one; the sheet and its encoding.
PLATFORMS = {
    "canvas": (
        "01student_LATE_4101_90017_hw1_2_3_a.ipynb",
        "02_studént_4102_90018_hw1-1.ipynb",
        "02_studént_4102_90019_notes.pdf",
        CANVAS,
        "utf-8",
    ),
    "moodle": (
        "Student 01_7301_assignsubmission_file/work/hw1.ipynb",
        "Student 02_7302_assignsubmission_file_hw1.ipynb",
        "Student 02_7302_assignsubmission_file_/notes.pdf",
        MOODLE,
        "utf-8",
    ),
    "blackboard": (
        "HW_1_a_one_attempt_2026-10-05-14-03-59_hw1.ipynb",
        "HW_1_one_attempt_2026-10-05-15-00-00_hw1.ipynb",
        "HW_1_one_attempt_2026-10-05-15-00-00.txt",
        BLACKBOARD,
        "utf-16-le",
    ),
}


@pytest.fixture
def download(tmp_path):
    def make(files):
        with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return tmp_path / "download.zip"

    return make


@pytest.fixture
def table(tmp_path):
    def write(text, encoding="utf-8", name="sheet.csv"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


def emptied(text):
    return text.replace("<6>", "").replace("<1>", "")


@pytest.mark.parametrize("platform", PLATFORMS)
def test_one_column_is_filled_and_no_other_byte_moves(grade, notebook, download, table, platform):
    first, second, extra, text, encoding = PLATFORMS[platform]
    batch = download({first: notebook("s101"), second: notebook("s102", slips=1), extra: b"%PDF"})
    assert grade(batch).marks == {"s101": ("ok", "6"), "s102": ("ok", "1")}
    result = grade(batch, "--sheet", table(emptied(text), encoding))
    assert sorted(result.marks.values()) == [("missing", ""), ("ok", "1"), ("ok", "6")]
    assert "s103" in result.page("review")
    assert "warning" not in result.said
    expected = text.replace("<6>", "6").replace("<1>", "1").encode(encoding)
    assert (result.out / "sheet-filled.csv").read_bytes() == expected


@pytest.mark.parametrize("platform", PLATFORMS)
def test_a_friends_id_earns_nothing_unseen(grade, notebook, download, table, platform):
    first, second, _, text, encoding = PLATFORMS[platform]
    both = grade(download({first: notebook("s101"), second: notebook("s101")}))
    assert list(both.marks.values()) == [("review", "")] * 2
    sheet = table(emptied(text), encoding)
    result = grade(download({second: notebook("s101")}), "--sheet", sheet)
    assert sorted(result.marks.values()) == [("missing", ""), ("missing", ""), ("review", "")]
    assert (result.out / "sheet-filled.csv").read_bytes() == sheet.read_bytes()


def test_the_latest_attempt_counts(grade, notebook, download):
    name = "HW1_s101_attempt_2026-10-0{}-14-03-59_hw1.ipynb".format
    batch = download({name(6): notebook("s101"), name(5): notebook("s101", slips=1)})
    assert grade(batch).marks == {"s101": ("review", "6")}


def test_a_roster_links_ids_to_a_sheet_of_addresses(grade, notebook, download, table):
    batch = download({PLATFORMS["moodle"][0]: notebook("0077")})
    roster = table("Student number;E-Mail\n77;S101@example.edu\n", name="roster.csv")
    result = grade(batch, "--sheet", table(emptied(MOODLE)), "--roster", roster)
    assert result.marks["77"] == ("ok", "6")
    assert len(result.marks) == 3
    assert b'late",6,6.00' in (result.out / "sheet-filled.csv").read_bytes()


def test_an_id_that_is_not_on_the_roster_is_marked_and_flagged(grade, notebook, table):
    result = grade({"a.ipynb": notebook("s999")}, "--roster", table("s101\ns102\n"))
    assert result.marks == {
        "s101": ("missing", ""),
        "s102": ("missing", ""),
        "s999": ("review", "6"),
    }


def test_scaling_decimal_commas_short_rows_and_excused_students(grade, notebook, table):
    files = {id: notebook(id, slips=1) for id in ("s101", "s102", "s103")}
    text = "Marks\nid;x;Lab (7)\nPoints Possible;;10,0\ns101\ns102;;EX\n"
    options = ["--sheet", table(text), "--column", "lab"]
    assert "is out of 10, but the assignment has 6" in grade(files, *options).said
    result = grade(files, *options, "--scale")
    assert "has no row for s103" in result.said
    filled = (result.out / "sheet-filled.csv").read_text(encoding="utf-8")
    assert filled == text.replace("s101", "s101;;1,67")
    assert "Give --column with one of: 'id', 'x', 'Lab (7)'" in grade(files, *options[:2], status=2)


def test_an_unfinished_total_stays_out_of_the_sheet(grade, notebook, table):
    files = {"a": notebook("s101", name="hw2")}
    result = grade(files, "--sheet", table("id,hw2\ns101,\n"), name="hw2")
    assert (result.out / "sheet-filled.csv").read_bytes() == b"id,hw2\ns101,\n"


@pytest.mark.parametrize(
    "text",
    [
        "s101\n\n1024\n",
        "id,hw1\nOut of,6\ns101,5\n1024,4\n# left the course\nMean,4.5\nMax,5\nTotal,2 students\n",
        "Name,Login,hw1\nMax,,6\nOne,s101,5\nTwo,1024,4\nAverage,,4.5\nCount,2,\n",
        "No,id\n#1,s101\n#2,1024\n",
        "\ufeffStudent ID\r\n S101 \r\n1024.0\r\n",
        'sep=;\nClass list;\n;\nName;Username\n"One; A";s101\nTwo;="1024"\nTotal;2\n',
        "Student\tLogin\nOne\ts101\nStudent\tLogin\nTwo\t'1024\nOne\ts101\n",
    ],
)
def test_rosters_as_they_are_saved(table, text):
    assert [person.id for person in read_roster(table(text)).people] == ["s101", "1024"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id\n1.23457E+11\n", "line 2: a spreadsheet rounded an id"),
        ("name,room\nOne,3\n", "no column holds ids"),
        ("one,two\n1,2\n", "no header was found"),
        ("id,email\n", "lists no students"),
    ],
)
def test_unclear_rosters_are_refused(table, text, message):
    with pytest.raises(InputError, match=message):
        read_roster(table(text))


@pytest.mark.parametrize("name", ["Mean", "Max", "Average", "Total", "Points", "Min", "Muted"])
@pytest.mark.parametrize("id", ["amean", "20240001", "77", "am@example.edu"])
def test_a_surname_is_not_a_summary(table, name, id):
    text = f"Last name,First name,id,hw1\nOne,A,12,5\n{name},,{id},4\n{name},,,4.5\n"
    assert [person.id for person in read_roster(table(text)).people] == ["12", id]


@pytest.mark.parametrize("head", ["", "id\n"])
def test_a_login_is_not_a_summary_or_a_heading(table, head):
    logins = ["akhan", "mean", "ismail", "max", "total"]
    roster = read_roster(table(head + "\n".join(logins)))
    assert [person.id for person in roster.people] == logins
