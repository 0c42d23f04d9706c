import os

import pytest
from jupyterlab.labapp import LabApp

from rfcourse.cli import main


@pytest.fixture
def launched(tmp_path, monkeypatch):
    """The flags that JupyterLab would have been started with."""
    flags = []
    monkeypatch.setattr(LabApp, "launch_instance", flags.extend)
    monkeypatch.setenv("PATH", os.environ["PATH"])  # The command adds to it.
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "USERPROFILE", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(name, str(tmp_path))
    return flags


@pytest.mark.parametrize(
    ("line", "folder", "passed"),
    [
        ("--port 8899", "rfcourse-work", "--port 8899"),
        ("--no-browser here", "here", "--no-browser"),
        ("here --port 8899 --no-browser", "here", "--port 8899 --no-browser"),
        ("--port=8899 --solutions here", "here", "--port=8899"),
    ],
)
def test_other_flags_go_to_jupyterlab(launched, tmp_path, line, folder, passed):
    assert main(["lab", *line.split()]) == 0
    assert " ".join(launched).endswith(passed)
    assert f"--ServerApp.root_dir={tmp_path.resolve() / folder}" in launched
    assert (tmp_path / folder / "notebooks" / "00_start.ipynb").is_file()
    assert (tmp_path / folder / "solutions").is_dir() == ("--solutions" in line)


def test_a_flag_replaces_our_setting(launched):
    main(["lab", "--LabApp.default_url=/lab"])
    assert [flag for flag in launched if "default_url" in flag] == ["--LabApp.default_url=/lab"]


def test_bad_input_is_one_line_and_status_2(launched, capsys):
    assert main(["present", "99"]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith("rfcourse present: there is no lesson '99'")
    assert not launched


def test_no_command_lists_the_commands(capsys):
    assert main([]) == 0
    assert "verify" in capsys.readouterr().out


def test_verify_reports_a_file_that_is_not_ready(tmp_path, capsys):
    (tmp_path / "hw.ipynb").write_text('{"cells": []}', encoding="utf-8")
    assert main(["verify", str(tmp_path / "hw.ipynb")]) == 1
    assert "No answers are saved" in capsys.readouterr().out
