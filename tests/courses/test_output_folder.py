"""The site replaces its own files and nobody else's."""

import json
from importlib import metadata

import pytest

from rfcourse import InputError
from rfcourse._courses import stock_course
from rfcourse._site import build
from rfcourse._site._build import SITE

RECORD = ".rfcourse-site.json"


def publish(built, out):
    SITE.write({name: text.encode() for name, text in read(built).items()}, out)


def fill(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def read(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != RECORD)
    return {path.relative_to(folder).as_posix(): path.read_text("utf-8") for path in files}


def test_a_second_build_drops_its_old_pages_and_keeps_added_files(tmp_path):
    out = tmp_path / "new" / "site"
    publish(fill(tmp_path / "a", {"index.html": "old", "solutions/01.html": "42"}), out)
    fill(out, {"CNAME": "mine"})
    publish(fill(tmp_path / "b", {"index.html": "new"}), out)
    assert read(out) == {"index.html": "new", "CNAME": "mine"}
    assert not (out / "solutions").exists()


def test_an_added_file_in_the_way_stops_the_build_before_any_change(tmp_path):
    out = fill(tmp_path / "site", {".DS_Store": ""})
    publish(fill(tmp_path / "a", {"index.html": "old"}), out)
    before = read(fill(out, {"notes.html": "mine"}))
    with pytest.raises(InputError, match=r"notes\.html is not part of the site"):
        publish(fill(tmp_path / "b", {"index.html": "new", "notes.html": "ours"}), out)
    assert read(out) == before


@pytest.mark.parametrize(
    ("name", "message"),
    [(".", "holds other files"), ("index.html", "is a file"), ("index.html/site", "is a file")],
)
def test_someone_elses_folder_or_file_is_refused(tmp_path, name, message):
    fill(tmp_path, {"index.html": "mine"})
    with pytest.raises(InputError, match=message):
        build(stock_course(), tmp_path / name)
    assert read(tmp_path) == {"index.html": "mine"}


@pytest.mark.parametrize(
    "record",
    [
        "",
        "[]",
        json.dumps({"version": 2, "files": []}),
        json.dumps({"version": 1, "files": [3]}),
        json.dumps({"version": 1, "files": ["../thesis.tex"]}),
    ],
)
def test_a_damaged_record_is_not_acted_on(tmp_path, record):
    fill(tmp_path, {f"site/{RECORD}": record, "thesis.tex": "mine"})
    with pytest.raises(InputError, match="damaged"):
        publish(fill(tmp_path / "a", {"index.html": ""}), tmp_path / "site")
    assert (tmp_path / "thesis.tex").exists()


def test_the_missing_extra_is_named(tmp_path, monkeypatch):
    def missing(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "distribution", missing)
    with pytest.raises(InputError, match=r"is missing.*pip install"):
        build(stock_course(), tmp_path / "site")
    assert not (tmp_path / "site").exists()
