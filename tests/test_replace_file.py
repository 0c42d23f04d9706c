"""A file is written whole or not at all."""

import os

import pytest

from rfcourse._files import replace_file


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    path = tmp_path / "new folder" / "marks.csv"
    replace_file(path, b"old")

    def disk_is_full(descriptor):
        raise OSError("No space left on device")

    monkeypatch.setattr(os, "fsync", disk_is_full)
    with pytest.raises(OSError, match="No space"):
        replace_file(path, b"new")
    assert [(p.name, p.read_bytes()) for p in path.parent.iterdir()] == [("marks.csv", b"old")]
