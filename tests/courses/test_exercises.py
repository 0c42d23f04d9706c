import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from rfcourse import InputError
from rfcourse._courses._exercises import derive


def cut(*sources):
    marked = (
        s.replace("<<", "### BEGIN SOLUTION").replace(">>", "### END SOLUTION") for s in sources
    )
    return derive(new_notebook(cells=[new_code_cell(source) for source in marked])).cells[0].source


@pytest.mark.parametrize(
    ("solution", "exercise"),
    [
        ("<<\nz = 2\ngamma = z / 3\n>>\np.check(gamma)", "gamma = ...\np.check(gamma)"),
        ("<<\na, b = f()\n>>", "a = ...\nb = ..."),
        ("<<\na = 1\nt = 2\nb = t\n>>\np.check(a, b)", "a = ...\nb = ...\np.check(a, b)"),
        ("<<\na = [k for k in r]\n>>", "a = ..."),
        ("<<\ne.load = 3\n>>\ne", "# Your work goes here.\ne"),
        ("def f(x):\n    <<\n    y = x\n    return y\n    >>", "def f(x):\n    return ..."),
        (
            "def f(x):\n    <<\n    y = x\n    >>\n    return y",
            "def f(x):\n    y = ...\n    return y",
        ),
        ("<<\ndef f(x, n=2):\n    return x\n>>", "def f(x, n=2):\n    return ..."),
        ("<<\nt = 1\na = t\n>>\n<<\nb = t\n>>", "a = ...\nb = ..."),
    ],
)
def test_a_block_becomes_blanks(solution, exercise):
    assert cut(solution) == exercise


def test_magics_are_no_obstacle():
    assert cut("%precision 3\n<<\na = 1\n>>", "%time f(a)") == "%precision 3\na = ..."


def test_a_picture_pasted_into_a_solution_goes_with_it():
    source = "![](attachment:a%20b.png)\n<!-- BEGIN SOLUTION -->\n![](attachment:key.png)\n"
    pictures = {name: {"image/png": "AAAA"} for name in ("a b.png", "key.png")}
    cell = new_markdown_cell(source + "<!-- END SOLUTION -->", attachments=pictures)
    assert list(derive(new_notebook(cells=[cell])).cells[0].attachments) == ["a b.png"]


def test_a_name_that_a_later_cell_reads_gets_a_blank():
    assert cut("<<\na = 1\nt = 2\nb = 3\n>>", "t = 0\np.check(a, b, t)") == "a = ...\nb = ..."


@pytest.mark.parametrize(
    "source", ["<<\na = 1", "a = 1\n>>", "<<\n<<\na = 1\n>>", "# begin solution"]
)
def test_markers_that_do_not_pair_up_are_refused(source):
    with pytest.raises(InputError, match="pair up"):
        cut(source)


def test_markdown_loses_its_explanations_and_changes_its_title():
    block = "<!-- BEGIN SOLUTION -->\nIt is 3.\n<!-- END SOLUTION -->"
    head = (
        f"# Worked solutions 4\n\n{block}\n\nFind both solutions. [Next solutions](../solutions/5)"
    )
    cells = derive(new_notebook(cells=[new_markdown_cell(head), new_markdown_cell(block)])).cells
    assert [cell.source for cell in cells] == [
        "# Exercises 4\n\nFind both solutions. [Next exercises](../exercises/5)"
    ]
