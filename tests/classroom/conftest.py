import csv
import json
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from rfcourse.classroom._assignment import load_assignment
from rfcourse.cli import main
from rfcourse.homework._records import MIME
from tools.submissions import records

TOML = """\
format = 1
title = "Homework 1"

[problems]
"reflection/load-reflection" = 2
"own_problems.py/pad" = 3
"own_problems.py/swr" = 1
"""


@pytest.fixture(autouse=True)
def _outside_any_classroom(monkeypatch):
    monkeypatch.delenv("JUPYTERHUB_USER", raising=False)
    monkeypatch.delenv("NBGRADER_EXECUTION", raising=False)


@pytest.fixture(scope="session")
def course(tmp_path_factory):
    """An instructor's folder: hw1.toml has 6 points, and hw2.toml adds an explanation of 4."""
    folder = tmp_path_factory.mktemp("course")
    shutil.copy(Path(__file__).with_name("own_problems.py"), folder)
    (folder / "hw1.toml").write_text(TOML, encoding="utf-8")
    (folder / "hw2.toml").write_text(TOML + '"own_problems.py/why" = 4\n', encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def right():
    """What a student who knows the subject types."""
    gamma = "np.complex128(p.given.z_load - p.given.z0) / (p.given.z_load + p.given.z0)"
    return {
        "load-reflection": {"answer": gamma},
        "pad": {"s21": "np.array([10 ** (-p.given.loss_db / 20)])", "twice": "2 * p.given.loss_db"},
        "swr": {"answer": "lambda size: np.float64(1 + size) / (1 - size)"},
    }


@pytest.fixture(scope="session")
def notebook(course):
    """Make a small notebook of real records, right unless `slips`; `edit` changes them."""

    def make(student, *, name="hw1", slips=0, edit=lambda found: None):
        found = records(load_assignment(str(course / f"{name}.toml")), student, slips=slips)
        found = {key.partition("/")[2]: record for key, record in found.items()}
        edit(found)
        outputs = [{"output_type": "display_data", "data": {MIME: r}} for r in found.values()]
        return json.dumps({"cells": [{"cell_type": "code", "outputs": outputs}]}).encode()

    return make


@pytest.fixture
def grade(course, tmp_path, capsys):
    """Run `rfcourse grade` on a path, or on a folder made from {name: content}."""

    def run(files, *options, name="hw1", status=0):
        source = files
        if isinstance(files, dict):
            source = tmp_path / "submissions"
            shutil.rmtree(source, ignore_errors=True)
            for path, content in files.items():
                (source / path).parent.mkdir(parents=True, exist_ok=True)
                (source / path).write_bytes(content)
        out = tmp_path / "marks"
        assignment = course / f"{name}.toml" if name.startswith("hw") else name
        code = main([str(word) for word in ("grade", assignment, source, "--out", out, *options)])
        said = "".join(capsys.readouterr())
        assert code == status, said
        if status:
            return said
        with (out / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
            rows = {row["student"]: row for row in csv.DictReader(file)}
        for row in rows.values():
            del row["rfcourse_stamp"]
        return SimpleNamespace(
            out=out,
            said=said,
            rows=rows,
            marks={id: (row["status"], row["total"]) for id, row in rows.items()},
            page=lambda name: (out / f"{name}.html").read_text(encoding="utf-8"),
        )

    return run
