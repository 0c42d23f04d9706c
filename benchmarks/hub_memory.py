"""Measure a student's memory on a real hub. Run `python -m benchmarks.hub_memory` on Linux.

Two students follow an nbgitpuller link and run the worked `reflection` homework, then its lesson
as well. Memory is the proportional set size, which splits shared pages among those who share
them; so a large class needs a little less for each student than two do.
"""

import shutil
import tempfile
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

from rfcourse.classroom._release import hub_link
from tools.harness import launch_browser
from tools.hub import Hub, publish
from tools.notebooks import ROOT

USERS = ("s1024", "s1025")
CLASS = 300


def megabytes(hub: Hub) -> tuple[float, float]:
    """Return the memory of the hub with its proxy, and the mean of a student's processes."""
    own = students = 0
    for process in [hub.process, *hub.process.children(recursive=True)]:
        try:
            size, user = process.memory_full_info().pss, process.environ().get("JUPYTERHUB_USER")
        except psutil.NoSuchProcess:
            continue
        own, students = (own, students + size) if user else (own + size, students)
    return own / 1e6, students / len(USERS) / 1e6


def run() -> str:
    """Return a Markdown table of the memory for one student and for a class."""
    rows = ["| Each student has | Memory each | 300 at once, with the hub |", "|---|---:|---:|"]
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        repo = Path(name) / "course"
        for source, copy in (("solutions", "homework"), ("notebooks", "lesson")):
            (repo / copy).mkdir(parents=True)
            shutil.copy(ROOT / source / "02_reflection.ipynb", repo / copy / f"{copy}.ipynb")
        address = publish(repo)
        with launch_browser(playwright) as browser, Hub(Path(name) / "hub", browser) as hub:

            def measure(state: str) -> None:
                own, each = megabytes(hub)
                rows.append(f"| {state} | {each:.0f} MB | {(own + CLASS * each) / 1000:.0f} GB |")

            pages = [hub.open(hub_link(hub.url, address, "main", "homework"), u) for u in USERS]
            measure("a notebook open, not yet run")
            for state in ("the homework run", "the homework and its lesson run"):
                for notebook in pages:
                    if "lesson" in state:
                        notebook.command("docmanager:open", {"path": "course/lesson/lesson.ipynb"})
                        notebook.page.wait_for_url("**/lesson.ipynb")
                        notebook.wait_for_kernel()
                    notebook.run_all()
                    if errors := notebook.cell_errors():
                        raise RuntimeError(errors[0])
                measure(state)
    return "\n".join(rows)


if __name__ == "__main__":
    print(run())
