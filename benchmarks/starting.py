"""How long a reader waits: for an import, and from Run All to a lesson's first live figure."""

import statistics
import subprocess
import sys
import time
from pathlib import Path

from tools.harness import Lab

LESSON = Path(__file__).parents[1] / "notebooks" / "04_smith_chart.ipynb"
IMPORTS = ("import skrf", "import rfcourse", "from rfcourse import explore, networks, homework")
PEER = """import ipywidgets, matplotlib.pyplot as plt
ipywidgets.interact(lambda x: (plt.plot([0, x]), plt.show())[1], x=(0.0, 1.0));"""


def import_seconds(statement):
    """The least of five fresh interpreters."""
    code = f"import time; t = time.perf_counter(); {statement}; print(time.perf_counter() - t)"
    return min(float(subprocess.check_output([sys.executable, "-c", code])) for _ in range(5))


def first_figure_seconds(lab, source, figure):
    """The median of three fresh kernels."""
    times = []
    for _ in range(3):
        page = lab.open(source).page
        page.wait_for_timeout(3000)
        start = time.monotonic()
        page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        page.wait_for_function(f"document.querySelector('{figure}')", polling=20)
        times.append(time.monotonic() - start)
        lab.reset()
    return statistics.median(times)


def run():
    """Return the table, as Markdown."""
    imports = {f"`{statement}`": import_seconds(statement) for statement in IMPORTS}
    with Lab() as lab:
        figures = {
            "Run All to one `interact` plot": first_figure_seconds(
                lab, [PEER], ".widget-output img"
            ),
            "Run All to lesson 04's first handle": first_figure_seconds(
                lab, LESSON, "[data-handle]"
            ),
        }
    rows = ["| Wait | Seconds | Times its peer, the row in italics |", "|---|--:|--:|"]
    for group in (imports, figures):
        peer = next(iter(group))
        for name, seconds in group.items():
            shown = f"*{name}*" if name == peer else name
            rows.append(f"| {shown} | {seconds:.3f} | {seconds / group[peer]:.3f} |")
    return "\n".join(rows)


if __name__ == "__main__":
    print(run())
