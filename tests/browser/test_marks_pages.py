"""The pages of a marks folder, on a phone."""

import json

from rfcourse.classroom._assignment import load_assignment
from rfcourse.classroom._grade import grade
from rfcourse.homework._records import MIME
from tools.submissions import records


def test_no_page_is_wider_than_a_phone(session_lab, tmp_path):
    student = "a.student.with.a.long.address@engineering.example.edu"
    _, *answered = records(load_assignment("two-port-map"), student, slips=1).values()
    notebook = {"cells": [{"outputs": [{"data": {MIME: record}} for record in answered]}]}
    (tmp_path / "work.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    grade("two-port-map", tmp_path / "work.ipynb", tmp_path / "marks")
    with session_lab.browser.new_page(viewport={"width": 360, "height": 740}) as page:
        widths = {}
        for path in (tmp_path / "marks").rglob("*.html"):
            page.goto(path.as_uri())
            widths[path.stem] = page.evaluate("document.documentElement.scrollWidth")
    assert widths == dict.fromkeys([student, "report", "review", "explanations"], 360)
