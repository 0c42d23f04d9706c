"""Time `rfcourse grade` against nbgrader, on the whole `reflection` set.

Run `python -m benchmarks.marking`. The submissions are simulated: each is the worked solution as
run and saved, pictures included, holding one student's own records with a slip in a quarter of
the answers. nbgrader marks the same problems from `rfcourse release --nbgrader`.

Times are wall-clock. rfcourse's include its start and all its pages. nbgrader's leave out its
start and its feedback pages. Peak memory is measured on Linux and macOS.
"""

import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat

from rfcourse.classroom._assignment import Assignment, load_assignment
from rfcourse.classroom._release import release
from tools.notebooks import ROOT, execute, read
from tools.submissions import fill_in, nbgrader, records, with_records

SET = "reflection"
# A small process in between, since a child's peak memory starts from that of its parent.
_MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def time_rfcourse(submissions: Path, out: Path, count: int) -> tuple[float, float]:
    """Return the seconds and the peak megabytes of one `rfcourse grade`."""
    command = [sys.executable, "-m", "rfcourse", "grade", SET, str(submissions), "--out", str(out)]
    start = time.perf_counter()
    peak = int(subprocess.check_output([sys.executable, "-c", _MEASURE, *command]))
    seconds = time.perf_counter() - start
    with (out / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        marked = sum(row["status"] == "ok" for row in csv.DictReader(file))
    if marked != count:
        raise RuntimeError(f"only {marked} of {count} submissions were marked")
    return seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def time_nbgrader(assignment: Assignment, folder: Path, count: int) -> float:
    """Return the seconds that nbgrader takes over `count` right submissions."""
    release(SET, folder, nbgrader=True)
    course = folder / "instructor" / "nbgrader"
    nbgrader(course, "generate_assignment", SET)
    code = "p._variant.parts[{!r}].{}".format
    answers = {
        item.label: {
            name: code(name, "reference" if callable(part.reference) else "data")
            for name, part in item.sample.parts.items()
        }
        for item in assignment.items
    }
    for student in (f"s{10_000 + k}" for k in range(count)):
        path = course / "submitted" / student / SET / f"{SET}.ipynb"
        path.parent.mkdir(parents=True)
        nbformat.write(fill_in(read(course / "release" / SET / path.name), student, answers), path)
    start = time.perf_counter()
    nbgrader(course, "autograde", SET)
    middle = time.perf_counter()
    nbgrader(course, "export")  # It does next to nothing, so it stands for nbgrader's start.
    seconds = (middle - start) - (time.perf_counter() - middle)
    with (course / "grades.csv").open(encoding="utf-8", newline="") as file:
        if any(abs(float(r["score"]) - assignment.points) > 1e-6 for r in csv.DictReader(file)):
            raise RuntimeError("nbgrader did not give full marks")
    return seconds


def run(sizes: tuple[int, ...] = (200, 2000), peer: int = 4) -> str:
    """Return a Markdown table for classes of `sizes`, and for `peer` submissions to nbgrader."""
    assignment = load_assignment(SET)
    solution = ROOT / "solutions" / "02_reflection.ipynb"
    template = nbformat.writes(execute(read(solution), solution)).encode("utf-8")
    rows = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        submissions = folder / "submissions"
        submissions.mkdir()
        seconds = time_nbgrader(assignment, folder / "release", peer)
        each = seconds / peer
        rows.append(f"| nbgrader | {peer} | {seconds:.1f} s | {1000 * each:.0f} ms | 1 | |")
        for made, size in zip((0, *sizes), sizes, strict=False):
            for student in (f"s{10_000 + k}" for k in range(made, size)):
                content = with_records(template, records(assignment, student, slips=0.25))
                (submissions / f"{student}.ipynb").write_bytes(content)
            seconds, peak = time_rfcourse(submissions, folder / f"marks-{size}", size)
            rows.append(
                f"| rfcourse | {size} | {seconds:.1f} s | {1000 * seconds / size:.1f} ms "
                f"| {each * size / seconds:.0f} | {peak:.0f} MB |"
            )
    return "\n".join(
        [
            "| Marker | Submissions | Time | Each | Times quicker than nbgrader | Peak memory |",
            "|---|---:|---:|---:|---:|---:|",
            *rows,
            f"\nEach has {len(assignment.items)} problems and {len(template) // 1000} kB.",
        ]
    )


if __name__ == "__main__":
    print(run())
