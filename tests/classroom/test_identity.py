"""Whose a file is: what only looks like an id in its path, and what really is one."""

from datetime import UTC, datetime

import pytest

from rfcourse.classroom._identity import assign
from rfcourse.classroom._marking import Marked
from rfcourse.classroom._roster import read_roster

NOW = datetime(2026, 12, 25, tzinfo=UTC)
LOGINS = "ali\nakhan\njsmith\nsmith\nlab\ns101\n"
NAMES = "id,name\nali,Ali Raza\nakhan,Ali Khan\ns101,Ali Wu\n"
TEAMS = (
    "ID,Vollständiger Name,E-Mail-Adresse,Status,Gruppe,Bewertung,Bestwertung,Änderbar,Geändert\n"
    'Teilnehmer/in11,Ann Lee,s101@example.edu,Abgegeben,Gruppe A,,"6,00",Ja,-\n'
    'Teilnehmer/in12,Bo Li,s102@example.edu,Abgegeben,Gruppe A,,"6,00",Ja,-\n'
    'Teilnehmer/in13,Cy Wu,s103@example.edu,Abgegeben,Gruppe B,,"6,00",Ja,-\n'
)


@pytest.fixture
def rows(tmp_path):
    """Assign {path: signature}, and return "clear", "held" or the doubts of each sender."""

    def run(signatures, listed=None):
        files = [
            Marked(path, "", id, bool(id), NOW, {"problem": ()} if id else {})
            for path, id in signatures.items()
        ]
        (tmp_path / "roster.csv").write_text(listed or "", encoding="utf-8")
        students = assign(files, read_roster(listed and tmp_path / "roster.csv"))
        return {
            s.id.removesuffix("@example.edu"): "held" if s.held else " ".join(s.doubts) or "clear"
            for s in students
            if s.file
        }

    return run


@pytest.mark.parametrize(
    ("path", "signer", "listed"),
    [
        ("Ali Khan/hw.ipynb", "akhan", LOGINS),
        ("khan_ali_hw1.ipynb", "akhan", LOGINS),
        ("Wu, Ali - hw1.zip/hw.ipynb", "s101", LOGINS),
        ("Ali Khan/akhan.ipynb", "akhan", LOGINS),
        ("ali-wu/hw.ipynb", "s101", NAMES),
        ("lab 1.ipynb", "akhan", LOGINS),
        ("20261225/hw.ipynb", "20240001", None),
        ("hw1_25122026.ipynb", "20240001", None),
        ("261224/hw.ipynb", "400001", None),
        ("Fall 2026/ECE 4101/hw.ipynb", "1024", None),
        ("hw1 2026-12-25 1430.ipynb", "1024", None),
        ("hw_1_2_final.ipynb", "2", "id\n1\n2\n"),
    ],
)
def test_a_name_a_date_or_a_course_is_not_an_id(rows, path, signer, listed):
    assert rows({path: signer}, listed) == {signer: "clear"}


def test_a_first_name_is_not_the_id_of_a_classmate_who_handed_in(rows):
    for path in ("Ali/hw.ipynb", "Ali Khan/hw.ipynb", "ali_wu.ipynb"):
        for listed in (LOGINS, None):
            found = rows({path: "s101", "a.ipynb": "ali"}, listed)
            assert found == {"ali": "clear", "s101": "clear"}


@pytest.mark.parametrize(
    ("path", "ids", "listed"),
    [
        ("20261225/{}.ipynb", ("20240001", "20240002", "20240003"), None),
        ("20190101/{}/hw.ipynb", ("20240001", "20240002"), None),
        ("4101/{}.ipynb", ("1024", "1025"), None),
        ("4101_{}.ipynb", ("1024", "1025"), "1024\n1025\n4101\n"),
        ("rf_4101_1_{}.ipynb", ("1024", "1025"), "1024\n1025\n4101\n"),
        ("ali/{}.ipynb", ("akhan", "s101"), LOGINS),
        ("{}/smith.ipynb", ("akhan", "s101"), LOGINS),
        ("{}/04_smith_chart.ipynb", ("akhan", "s101"), LOGINS),
    ],
)
def test_what_many_paths_share_names_nobody(rows, path, ids, listed):
    files = {path.format(letter): id for letter, id in zip("abc", ids, strict=False)}
    assert rows(files, listed) == dict.fromkeys(ids, "clear")


@pytest.mark.parametrize(
    ("path", "signer", "sender", "listed"),
    [
        ("ali/hw.ipynb", "akhan", "ali", LOGINS),
        ("ali/akhan.ipynb", "akhan", "ali", LOGINS),
        ("late/hw1_ali_final.ipynb", "akhan", "ali", LOGINS),
        ("jsmith (1).zip/hw.ipynb", "akhan", "jsmith", LOGINS),
        ("Ali Raza/hw.ipynb", "akhan", "ali", NAMES),
        ("Ali Wu s101/hw.ipynb", "akhan", "s101", LOGINS),
        ("20261225/20240002.ipynb", "20240001", "20240002", None),
        ("20261201/hw.ipynb", "20261202", "20261201", "20261201\n20261202\n"),
        ("HW_1025.ipynb", "1024", "1025", None),
        ("a.b@example.edu.ipynb", "s101", "s102", "id,email\ns101,\ns102,a.b@example.edu\n"),
    ],
)
def test_a_borrowed_id_is_held(rows, path, signer, sender, listed):
    assert rows({path: signer}, listed) == {sender: "held"}
    assert rows({path: signer, f"{signer}.ipynb": signer}, listed)[sender] == "held"


@pytest.mark.parametrize(
    ("path", "signer", "other", "listed"),
    [
        ("jsmith_reflection.ipynb", "akhan", "jsmith", LOGINS),
        ("ali/hw.ipynb", "akhan", "ali", NAMES),
        ("20240102/hw.ipynb", "20240101", "20240102", None),
    ],
)
def test_an_unsure_name_is_a_doubt_until_the_ids_owner_hands_in(rows, path, signer, other, listed):
    doubt = f"Its path may name {other}, who sent nothing else."
    assert rows({path: signer}, listed) == {signer: doubt}
    assert rows({path: signer, "a.ipynb": signer}, listed)[other] == "held"


def test_the_assignments_name_beside_an_id_is_no_surname(rows):
    files = {"jsmith_waves.ipynb": "akhan", "s101_waves.ipynb": "s101"}
    assert rows(files, LOGINS) == {"jsmith": "held", "s101": "clear"}


def test_an_extra_file_stays_with_its_notebook(rows):
    files = {"ali_wu/hw.ipynb": "s101", "ali_wu/plot.png": "", "hw1/a.ipynb": "akhan"}
    files["hw1/data/filter.s2p"] = ""
    assert rows(files, LOGINS).keys() == {"s101", "akhan"}


def test_a_friends_notebook_in_ones_folder_is_named(rows):
    found = rows({"s101/a.ipynb": "s101", "s101/b.ipynb": "s102"})
    assert "s101/b.ipynb is signed s102, and does not count." in found["s101"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("20261220", "20261225"),
        ("2026-12-20/Ann", "late/Ann"),
        ("week1/Ann", "week2/Ann"),
        ("a/Ann Lee_11_assignsubmission_file", "b/Ann Lee_91_assignsubmission_file"),
    ],
)
def test_work_sent_again_in_a_later_batch_stays_one_row(rows, first, second):
    batch = first.partition("/")[0]
    files = {f"{first}/hw.ipynb": "s101", f"{second}/hw.ipynb": "s101", f"{batch}/b.ipynb": "s102"}
    found = rows(files)
    assert found.keys() == {"s101", "s102"}
    assert found["s101"].startswith("Several notebooks")


def test_folders_inside_a_shared_one_are_senders(rows):
    files = {"A/Ann/hw.ipynb": "s101", "A/Bo/hw.ipynb": "s101", "A/Cy/hw.ipynb": "s103"}
    files |= {"A/Cy/data.s2p": "", "late/d.ipynb": "s104", "late/e.pdf": ""}
    held = {"Ann": "held", "Bo": "held"}
    assert rows(files) == held | dict.fromkeys(["s103", "s104", "late/e"], "clear")


def test_a_teams_number_is_not_a_participants(rows):
    folder = "{}_assignsubmission_file/hw.ipynb".format
    assert rows({folder("Gruppe A_13"): "s102", folder("Gruppe B_11"): "s103"}, TEAMS) == {
        "s102": "It came from a team with s101@example.edu, and counts only for its signer.",
        "s103": "clear",
    }
    assert rows({folder("Gruppe B_11"): "s101"}, TEAMS) == {"Gruppe B 11": "held"}
    for name in ("Cy Wu", "Gruppe B-Cy Wu", "Teilnehmerin", "C├┐ W├╝"):
        assert rows({folder(f"{name}_13"): "s101"}, TEAMS) == {"s103": "held"}
