"""Opening a notebook's figure again, without the rest of the notebook."""

import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from rfcourse._site._live._recipes import recipe

OUTSIDE = {"application/vnd.rfcourse.explorer+json": {"format": 1}}


def setup(cells, text="Pad(loss_db=2)\n  Γ = 0.3"):
    notebook = new_notebook(cells=[*map(new_code_cell, cells), new_code_cell("Pad = None")])
    output = new_output("display_data", OUTSIDE | {"text/plain": text})
    return recipe("notebooks", notebook, len(cells) - 1, output).setup.split("\n")[:-1]


@pytest.mark.parametrize(
    ("cells", "kept"),
    [
        (["import scipy\nfrom pad import Pad, other", "Pad()"], ["from pad import Pad"]),
        (
            ["%matplotlib inline\nfrom pylab import *", "from pad import Pad"],
            ["from pad import Pad"],
        ),
        (["from pad import *", "not Python ("], ["from pad import *"]),
        (
            ["import sys, skrf\nsys.path.append('../lib')\nfrom pad import Pad"],
            ["import sys", "sys.path.append('../lib')", "from pad import Pad"],
        ),
        (
            [
                "import numpy as np, scipy\ntable = {}\ntable['a'] = 1\nnp.save('x', scipy.pi)",
                "table.update(b=2)\ngamma = scipy.pi\nprint(table)",
                "class Pad:\n  def build(self):\n    gamma = np.pi\n    return table, gamma",
            ],
            [
                *("import numpy as np", "table = {}", "table['a'] = 1", "table.update(b=2)"),
                *("class Pad:", "", "    def build(self):", "        gamma = np.pi"),
                "        return (table, gamma)",
            ],
        ),
    ],
)
def test_only_what_the_figure_depends_on_is_kept(cells, kept):
    assert setup(cells) == kept


def test_a_module_is_followed_by_its_name():
    assert setup(["import pad as p\nimport scipy"], "p.Pad()") == ["import pad as p"]


def test_a_plot_has_no_recipe():
    output = new_output("display_data", {"text/plain": "<Figure size 640x480>"})
    assert recipe("notebooks", new_notebook(), 0, output) is None
