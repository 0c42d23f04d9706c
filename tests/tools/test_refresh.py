import base64
import shutil
import subprocess
import sys

import pytest
from nbformat.v4 import new_code_cell, new_notebook

from rfcourse._courses._notebooks import write
from rfcourse.cli import main as command
from tools import notebooks

CELLS = [
    "import io, pathlib, ipywidgets, numpy as np, PIL.Image\npathlib.Path('litter').touch()",
    "### BEGIN SOLUTION\nanswer = 6 * 7\n### END SOLUTION\nprint(answer)",
    "ipywidgets.IntSlider()",
    f"display({{'text/html': '<b>right</b>', {notebooks.RECORD!r}: {{'t': id(0)}}}}, raw=True)",
    "noise = np.random.default_rng(0).integers(0, 255, (500, 500, 3), 'uint8')\n"
    "PIL.Image.fromarray(noise).save(png := io.BytesIO(), 'PNG')\n"
    "display({'image/png': png.getvalue()}, raw=True)",
]


def put(path, cells):
    write(new_notebook(cells=[new_code_cell(cell) for cell in cells]), path)


def main(names, root):
    (root / "course.toml").write_text('format = 1\nname = "c"\nlessons = [1, 4]', encoding="utf-8")
    return command(["refresh", *names, "--course", str(root)])


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    root = tmp_path_factory.mktemp("project")
    put(root / "solutions" / "04_smith_chart.ipynb", CELLS)
    assert main(["4"], root=root) == 0
    return root


def test_what_is_stored(project):
    solution, exercise = notebooks.find("solutions", "exercises", root=project)
    files = {path for path in project.rglob("*") if path.is_file()}
    assert files == {solution, exercise, project / "course.toml"}
    outputs = [cell.outputs[0] for cell in notebooks.read(solution).cells[1:]]
    assert outputs[0].text == "42\n"
    assert outputs[1].data == {"text/plain": "IntSlider(value=0)"}
    assert outputs[2].data == {"text/html": "<b>right</b>"}
    assert len(base64.b64decode(outputs[3].data["image/png"])) <= notebooks.PNG_BYTES
    assert notebooks.read(exercise).cells[1].outputs[0].text == "Ellipsis\n"


def test_a_second_refresh_changes_no_byte(project):
    before = {path: path.read_bytes() for path in project.glob("*/*.ipynb")}
    assert main(["smith-chart"], root=project) == 0
    assert before == {path: path.read_bytes() for path in before}


def test_nbval_passes_stored_outputs_and_catches_changed_ones(project, tmp_path):
    for name in ("conftest.py", "pyproject.toml"):
        shutil.copy(notebooks.ROOT / name, tmp_path)
    shutil.copytree(notebooks.ROOT / "tools", tmp_path / "tools")
    good = (project / "solutions" / "04_smith_chart.ipynb").read_text(encoding="utf-8")
    changed = good.replace('"42\\n"', '"41\\n"').replace('"<b>right', '"<b>wrong')
    (tmp_path / "a.ipynb").write_text(changed, encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "a.ipynb"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "2 failed, 3 passed" in result.stdout
    assert not (tmp_path / "litter").exists()


@pytest.mark.parametrize("code", ["1 / 0", "import warnings; warnings.warn('mind')"])
def test_an_error_or_a_warning_fails_and_writes_nothing(tmp_path, code, capsys):
    path = tmp_path / "notebooks" / "01_waves.ipynb"
    put(path, [code])
    before = path.read_bytes()
    assert main([], root=tmp_path) == 1
    assert "FAILED, cell 1" in capsys.readouterr().out
    assert path.read_bytes() == before


def test_an_unknown_name_is_refused(project, capsys):
    assert main(["5"], root=project) == 2
    assert "'5'" in capsys.readouterr().err
