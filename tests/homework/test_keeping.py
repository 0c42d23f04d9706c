"""In real kernels: what was checked is kept, and what the kernel counts is on the page."""

import json
import os
import shutil

import pytest
from jupyter_client.manager import run_kernel

from rfcourse.homework import sets, start
from rfcourse.homework._data import same_data
from rfcourse.homework._records import MIME, latest, read_notebook, rejudge
from rfcourse.homework._tasks import Dragged, form_of

START = "from rfcourse.homework import start\nsheet = start('reflection', student='s1')"
LOAD = "p = sheet['load-reflection']\n"
GAMMA = "({0}.given.z_load - {0}.given.z0) / ({0}.given.z_load + {0}.given.z0)".format


class Page:
    """A notebook as a front end keeps it: each run of a cell replaces that cell's outputs."""

    def __init__(self, client):
        self.client, self.cells = client, {}

    def run(self, cell, code):
        """Return what the cell shows. An `Output` widget takes what is displayed inside it."""
        content = {"code": code, "silent": False}
        request = self.client.session.msg("execute_request", content, metadata={"cellId": cell})
        self.client.shell_channel.send(request)
        outputs, captured = [], False
        while True:
            message = self.client.get_iopub_msg(timeout=180)
            kind, content = message["msg_type"], message["content"]
            if message["parent_header"].get("msg_id") != request["msg_id"]:
                continue
            assert kind != "error", "\n".join(content["traceback"])
            if kind == "comm_msg":
                captured = content["data"].get("state", {}).get("msg_id", captured)
            elif kind in ("display_data", "execute_result") and not captured:
                outputs.append(content)
            elif content.get("execution_state") == "idle":
                self.cells[cell] = outputs
                return "\n".join(output["data"]["text/plain"] for output in outputs)

    def saved(self):
        return json.dumps({"cells": [{"outputs": each} for each in self.cells.values()]}).encode()

    def marks(self):
        found = latest(read_notebook(self.saved()).records)
        assert not [item.conflicts for item in found.values() if item.conflicts]
        return {key: [v.status for v in rejudge(item)[1].values()] for key, item in found.items()}


@pytest.fixture
def kernel(tmp_path, monkeypatch):
    """Starts a kernel for hw.ipynb, as Jupyter's server does."""
    monkeypatch.setenv("JPY_SESSION_NAME", str(tmp_path / "hw.ipynb"))
    return lambda: run_kernel(kernel_name="python3", cwd=tmp_path, startup_timeout=180)


@pytest.fixture
def page(kernel):
    with kernel() as client:
        page = Page(client)
        page.run("start", START)
        yield page


RIGHT = {"reflection/load-reflection": ["correct"]}
DRAGGED = {
    (name, p.id): part
    for name in sets()
    for p in start(name, student="s1")
    for part, each in p._variant.parts.items()
    if isinstance(form_of(each.kind), Dragged)
}


def test_every_checked_drag_comes_back_in_a_new_kernel_for_those_numbers_alone(kernel):
    def check(name, id, part, sheet="student='s1'", then=""):
        return (
            f"p = start({name!r}, {sheet})[{id!r}]{then}\ne = p.explorer()\n{{}}\np.check({part}=e)"
        )

    def record(page):
        [entry] = page.cells["check"][0]["data"][MIME]["answers"].values()
        return entry

    drag = "part = p._variant.parts[{!r}]\nform_of(part.kind)._put(e, part.data)"
    imports = START + "\nfrom rfcourse.homework._tasks import form_of"
    first = {}
    with kernel() as client:
        page = Page(client)
        page.run("start", imports)
        for key, part in DRAGGED.items():
            assert "Correct" in page.run("check", check(*key, part).format(drag.format(part))), key
            first[key] = record(page)
    assert len(first) >= 15
    with kernel() as client:
        page = Page(client)
        page.run("start", imports)
        for key, part in DRAGGED.items():
            assert "Correct" in page.run("check", check(*key, part).format("")), key
            assert same_data(record(page)["read"], first[key]["read"])
            for other in (
                check(*key, part, "student='s2'"),
                check(*key, part, "student='s1', seed='hw2'"),
                check(*key, part, then=".another()"),
            ):
                assert "Not answered" in page.run("check", other.format("")), key


def test_a_notebook_keeps_the_version_that_it_began_when_a_new_one_comes(kernel, tmp_path, samples):
    def versions(code):
        with kernel() as client:
            page = Page(client)
            page.run("check", f"from rfcourse.homework import start\n{code}['length'].check(5)")
        return page, [record.version for record in read_notebook(page.saved()).records]

    plain, notebook = f"start({str(samples)!r}, student='s1')", tmp_path / "hw.ipynb"
    page, begun = versions(plain.replace("student", "problems=['length@1'], student"))
    assert begun == [1]
    assert versions(plain)[1] == [1], "the journal tells, where the outputs were cleared"
    shutil.rmtree(os.environ["JUPYTER_DATA_DIR"] + "/rfcourse")
    notebook.write_bytes(page.saved())
    assert versions(plain)[1] == [1], "the saved file tells, on another computer"
    page, fresh = versions(plain.replace("student", "problems=['length@2'], student"))
    notebook.write_bytes(page.saved())
    assert fresh == versions(plain)[1] == [2]


def test_a_notebook_begun_in_the_first_release_keeps_the_problems_that_it_had_not_reached(
    page, tmp_path
):
    page.run("answer", LOAD + "p.check(...)")
    pattern = START + "\nhasattr(sheet['read-the-pattern'].given, 'voltage')"
    (tmp_path / "hw.ipynb").write_bytes(page.saved())
    assert page.run("ask", pattern) == "False"
    del page.cells["answer"][0]["data"][MIME]["package"]
    (tmp_path / "hw.ipynb").write_bytes(page.saved())
    assert page.run("ask", pattern) == "True"


PLACE = "p = start('smith-chart', student='s1')['place-an-admittance']\ne = p.explorer()\n"


def test_a_worked_solution_or_a_damaged_journal_moves_no_explorer(page):
    page.run("mine", PLACE + "e.load = 33\np.check(e)")
    page.run("theirs", PLACE + "### BEGIN SOLUTION\ne.load = 44\n### END SOLUTION\np.check(e)")
    assert page.run("open", PLACE + "e.load") == "(33+0j)"
    assert page.run("reset", "e._session.act({'kind': 'reset'})\ne.load == p.given.z0") == "True"
    journal = "__import__('pathlib').Path(__import__('os').environ['JUPYTER_DATA_DIR'])"
    page.run("harm", f"[f.write_text('{{') for f in {journal}.rglob('*.json')]")
    assert page.run("open", PLACE + "e.load == p.given.z0") == "True"
    page.run(
        "block", f"import os\nos.environ['JUPYTER_DATA_DIR'] = str(next({journal}.rglob('*.json')))"
    )
    assert "Save before you run all" in page.run("mine", "e.load = 33\np.check(e)")


def test_an_answer_to_the_practice_numbers_leaves_the_right_answer_standing(kernel):
    with kernel() as client:
        page = Page(client)
        page.run("start", START)
        page.run("answer", LOAD + f"p.check({GAMMA('p')})")
        practice = page.run("extra", f"extra = p.another()\n{GAMMA('extra')}")
        reply = page.run("answer", LOAD + f"p.check({practice})")
        assert "right for the practice numbers" in reply and "still counts" in reply
        assert page.marks() == RIGHT
    with kernel() as client:
        page = Page(client)
        page.run("start", START)
        assert "still counts" in page.run("answer", LOAD + f"p.check({practice})")
        assert page.marks() == RIGHT
        assert "practice" not in page.run("answer", LOAD + "p.check(0.987)")
        assert page.marks() == {"reflection/load-reflection": ["wrong"]}


@pytest.mark.parametrize(
    "cell",
    [
        "import ipywidgets\nwith ipywidgets.Output():\n    p.check({})",
        "%%capture\np.check({})",
    ],
)
def test_a_captured_check_leaves_its_record_in_its_cell(page, cell):
    page.run("load", LOAD)
    page.run("answer", cell.format(GAMMA("p")))
    assert page.marks() == RIGHT


def test_progress_records_an_answer_whose_cell_now_checks_other_numbers(page):
    page.run("answer", LOAD + f"p.check({GAMMA('p')})")
    assert "recorded here" not in page.run("last", "sheet.progress()")
    page.run("answer", LOAD + f"p = p.another()\np.check({GAMMA('p')})")
    assert page.marks() == {}
    for _ in range(2):
        assert "recorded here" in page.run("last", "sheet.progress()")
        assert page.marks() == RIGHT


def test_the_last_cell_reads_the_saved_file_and_follows_a_rename(page, tmp_path):
    page.run("start", START.replace("'s1'", "'s1', problems=['load-reflection']"))
    page.run("answer", LOAD + "p.check(0.987)")
    assert "was not found" in page.run("last", "sheet.progress()")
    (tmp_path / "hw.ipynb").write_bytes(page.saved())
    page.run("answer", LOAD + f"p.check({GAMMA('p')})")
    assert "Not saved yet" in page.run("last", "sheet.progress()")
    (tmp_path / "mine.ipynb").write_bytes(page.saved())
    for _ in ("saved as", "renamed"):
        reply = page.run("last", "sheet.progress()")
        assert "mine.ipynb, signed s1" in reply and reply.endswith("Ready to hand in.")
        (tmp_path / "hw.ipynb").unlink(missing_ok=True)


def test_running_a_cell_again_frees_its_widgets_but_not_those_still_in_use(page):
    count = "len(__import__('ipywidgets').widgets.widget._instances)"
    cell = "ask('Which?', {'x': '', 'y': ''}, answer='x')\ne = explore.phase_shifter()\ne"
    page.run("imports", "from rfcourse import explore\nfrom rfcourse.homework import ask")
    page.run("other", "explore.mobius()")
    page.run("figure", cell)
    page.run("keep", "first = Out[max(Out)]")
    page.run("figure", cell)
    two = page.run("count", count)
    for _ in range(3):
        page.run("figure", cell)
    assert page.run("count", count) == two
    assert page.run("open", "first._session.widget is not None") == "True"
    page.run("keep", "del first")
    assert int(page.run("count", count)) < int(two)
    others = "[e for e in Out.values() if hasattr(e, 'code')]"
    assert (
        page.run("open", f"[e._session.widget is not None for e in {others}][:2]")
        == "[True, False]"
    )
    assert page.run("again", f"{others}[1]").startswith("explore.phase_shifter()")


def test_a_notebooks_own_drag_beats_a_later_one_in_its_copy(page, tmp_path):
    page.run("answer", PLACE + "e.load = 33\np.check(e)")
    (tmp_path / "backup.ipynb").write_bytes(page.saved())

    def opens_at(name):
        page.run("move", f"import os\nos.environ['JPY_SESSION_NAME'] = {str(tmp_path / name)!r}")
        return page.run("open", PLACE + "e.load.real")

    assert opens_at("scratch.ipynb") == "33.0"
    page.run("answer", "e.load = 44\np.check(e)")
    found = [opens_at(f"{name}.ipynb") for name in ("hw", "backup", "scratch")]
    assert found == ["33.0", "33.0", "44.0"]


def test_the_practice_explorer_replaces_no_drag_and_a_worse_drag_is_warned_of(page):
    place = {"smith-chart/place-an-admittance": ["correct"]}
    page.run("answer", PLACE + "e.load = 1 / p.given.y_load\np.check(e)")
    page.run("extra", "e = p.another().explorer()\ne.load = 33")
    assert "belongs to practice numbers" in page.run("answer", "p.check(e)")
    assert page.marks() == place
    assert "Correct" in page.run("answer", PLACE + "p.check(e)")
    assert "replaces an answer that was right" in page.run("answer", "e.load = 3\np.check(e)")


def test_a_buttons_check_is_recorded_by_the_last_cell_after_run_all_too(page):
    button = f"b = __import__('ipywidgets').Button()\nb.on_click(lambda _: p.check({GAMMA('p')}))"
    comm = page.run("button", f"{LOAD}{button}\nb.model_id").strip("'")
    click = {"comm_id": comm, "data": {"method": "custom", "content": {"event": "click"}}}
    page.client.shell_channel.send(page.client.session.msg("comm_msg", click))
    for _ in range(2):
        assert "1 of 8 done" in page.run("last", "sheet.progress()")
        assert page.marks() == RIGHT
        page.run("start", START)
