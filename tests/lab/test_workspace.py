import json

import nbformat
import pytest
from nbformat.sign import NotebookNotary

from rfcourse import InputError
from rfcourse._courses import _course, stock_course
from rfcourse._lab import _workspace
from rfcourse._lab._workspace import MANIFEST

LESSON = "notebooks/04_smith_chart.ipynb"


def prepare(folder, **options):
    return _workspace.prepare(stock_course(), folder, **options)


def put(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(text)]), path)


def text(path):
    return nbformat.read(path, 4).cells[0].source


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    folder = tmp_path.resolve() / "course"
    for part in ("notebooks", "exercises", "solutions", "notebooks/.ipynb_checkpoints"):
        put(folder / part / "04_smith_chart.ipynb", "first")
    monkeypatch.setattr(_course, "stock_folder", lambda: folder)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "data"))
    return folder


@pytest.fixture
def work(tmp_path, course):
    return prepare(tmp_path / "my Γ work")


def test_solutions_come_only_when_asked_for_and_then_stay_up_to_date(work, course):
    names = {p.relative_to(work).as_posix() for p in work.rglob("*") if p.is_file()}
    assert names == {MANIFEST, LESSON, "exercises/04_smith_chart.ipynb"}
    prepare(work, solutions=True)
    put(course / "solutions/04_smith_chart.ipynb", "second")
    prepare(work)
    assert text(work / "solutions/04_smith_chart.ipynb") == "second"


def test_an_untouched_file_is_updated(work, course, capsys):
    put(course / LESSON, "second")
    prepare(work)
    assert text(work / LESSON) == "second"
    assert "Updated 1 file " in capsys.readouterr().out


def test_a_changed_file_is_kept_and_a_newer_version_goes_beside_it(work, course, capsys):
    put(work / LESSON, "mine")
    prepare(work)
    assert "Kept" not in capsys.readouterr().out
    put(course / LESSON, "second")
    prepare(work)
    [beside] = work.glob("notebooks/*.new-*.ipynb")
    assert (text(work / LESSON), text(beside)) == ("mine", "second")
    prepare(work)
    assert capsys.readouterr().out.count(f"newest is beside it: notebooks/{beside.name}") == 2

    put(beside, "mine too")
    (work / MANIFEST).unlink()
    prepare(work)
    put(course / LESSON, "third")
    prepare(work)
    assert {text(p) for p in work.glob("notebooks/*.ipynb")} == {"mine", "mine too", "third"}


def test_a_deleted_file_comes_back(work):
    (work / LESSON).unlink()
    prepare(work)
    assert text(work / LESSON) == "first"


@pytest.mark.parametrize(
    "damage",
    [
        b"",
        b'{"format": 1, "fi',
        b"[]",
        b"\xff\xfe\0",
        b'{"format": "x"}',
        b'{"format":1,"files":3}',
    ],
)
def test_a_damaged_manifest_costs_no_work(work, course, damage, capsys):
    put(work / LESSON, "mine")
    (work / MANIFEST).write_bytes(damage)
    prepare(work)
    assert "damaged" in capsys.readouterr().out
    put(course / "exercises/04_smith_chart.ipynb", "second")
    prepare(work)
    assert text(work / LESSON) == "mine"
    assert text(work / "exercises/04_smith_chart.ipynb") == "second"


def test_a_workspace_of_a_later_format_is_left_alone(work):
    (work / MANIFEST).write_text(json.dumps({"format": 2}), encoding="utf-8")
    with pytest.raises(InputError, match="newer rfcourse"):
        prepare(work)


def test_only_unchanged_notebooks_are_trusted(work):
    put(work / LESSON, "mine")
    prepare(work)
    notary = NotebookNotary()
    assert notary.check_signature(nbformat.read(work / "exercises/04_smith_chart.ipynb", 4))
    assert not notary.check_signature(nbformat.read(work / LESSON, 4))
    notary.store.close()


def test_the_originals_and_a_file_are_no_workspace(course):
    with pytest.raises(InputError, match="originals"):
        prepare(course)
    with pytest.raises(InputError, match="name a folder"):
        prepare(course / LESSON)


@pytest.mark.parametrize("name", ["4", "04", "smith-chart", "Smith chart", LESSON])
def test_a_lesson_is_found_by_number_or_name(name):
    assert stock_course().find(name) == "04_smith_chart"


def test_an_unknown_lesson_lists_the_known():
    with pytest.raises(InputError, match=r"no lesson '99'.*04_smith_chart"):
        stock_course().find("99")
