"""A Gradescope autograder: building its zip, and what runs inside it."""

import io
import json
import re
import zipfile
from collections.abc import Mapping
from contextlib import ExitStack
from importlib.metadata import requires
from pathlib import Path
from typing import Any

from .._errors import InputError
from .._files import replace_file
from ..homework import Verdict, plain, student_id, withhold
from ..homework.authoring import Explain
from ._assignment import FORMAT, Assignment, load_assignment
from ._cells import show_number
from ._identity import Student, check_signature
from ._inbox import files_of, list_entries
from ._marking import PRACTICE, Marked, Worked, mark_file, verdict_text
from ._roster import Person, Roster, match_key, read_roster

_NOT_FOR_MARKING = re.compile(r"jupyterlab|jupyter.server|.*extra ==")
_SETUP = """\
#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")"
python=python3
if ! python3 -c 'import ensurepip, tomllib' 2>/dev/null; then
  python3 -c 'import tomllib' 2>/dev/null || python=python3.11
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y "$python" "$python-venv"
fi
"$python" -m venv venv
venv/bin/python -m pip install -r requirements.txt
"""
_RUN = """\
#!/usr/bin/env bash
# Gradescope starts this in /autograder.
mkdir -p results
echo '{"score": 0, "output": "NOT MARKED: the autograder failed. Tell your instructor."}' \\
  > results/results.json
python=source/venv/bin/python
[ -x "$python" ] || python=python3
PYTHONPATH="$PWD/source" "$python" -m rfcourse.classroom._gradescope
"""


def _toml(assignment: Assignment) -> str:
    """Write the assignment again, with its versions fixed and its problem files beside it."""
    settings = {
        "format": FORMAT,
        "name": assignment.name,
        "title": assignment.title,
        "seed": assignment.setting.seed,
        "feedback": assignment.setting.feedback,
    }
    if assignment.setting.follow_through:
        settings["follow_through"] = True
    problems = {f"{item.key}@{item.definition.version}": item.points for item in assignment.items}
    lines = [f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in settings.items()]
    lines += [
        "[problems]",
        *(f"{json.dumps(k, ensure_ascii=False)} = {p}" for k, p in problems.items()),
    ]
    return "\n".join(lines) + "\n"


def autograder(
    assignment: Assignment, own_files: Mapping[str, bytes], roster: Path | None
) -> bytes:
    """Return the zip to upload. It carries this copy of rfcourse, so the numbers cannot drift."""
    needed = [r for r in requires("rfcourse") or () if not _NOT_FOR_MARKING.match(r)]
    texts = {
        "setup.sh": _SETUP,
        "run_autograder": _RUN,
        "requirements.txt": "\n".join(needed) + "\n",
        "assignment.toml": _toml(assignment),
    }
    files = {name: text.encode("utf-8") for name, text in texts.items()}
    if roster:
        files["roster.csv"] = roster.read_bytes()
    package = Path(__file__).parents[1]
    for path in sorted(package.rglob("*")):
        if path.suffix in (".py", ".css", ".js"):
            files[path.relative_to(package.parent).as_posix()] = path.read_bytes()
    if clashes := own_files.keys() & {*files, "roster.csv"}:
        raise InputError(f"the autograder has a {min(clashes)} of its own. Rename yours.")
    files |= own_files
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in files.items():
            info = zipfile.ZipInfo(name)
            info.create_system = 3  # Unix, so that the scripts stay executable
            info.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            archive.writestr(info, content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def _sender(root: Path, file: Marked) -> Student:
    """Check the notebook's id against the addresses that Gradescope says it came from."""
    listed = root / "source" / "roster.csv"
    roster = read_roster(listed) if listed.exists() else Roster()
    metadata = root / "submission_metadata.json"
    users = json.loads(metadata.read_bytes()).get("users") if metadata.exists() else None
    emails = [student_id(user["email"]) for user in users or () if user.get("email")]
    roster.add(Person(e, {match_key(e), match_key(e.partition("@")[0])}) for e in emails)
    senders = [person.id for email in emails if (person := roster.find(email))]
    signer = person.id if (person := roster.find(file.signed)) else file.signed
    student = Student(signer if signer in senders or not senders else senders[0], file)
    student.doubts += file.doubts
    check_signature(student, "" if file.signed == PRACTICE else signer, roster)
    return student


def _tests(assignment: Assignment, file: Marked, worked: list[Worked]) -> list[dict[str, Any]]:
    mode = assignment.setting.feedback
    verdicts = {problem.item.label: problem.verdicts for problem in worked}
    tests = []
    for item in assignment.items:
        hidden = mode == "receipt" or item.definition.private
        explained = {name for name, p in item.sample.parts.items() if isinstance(p.kind, Explain)}
        for part in file.parts[item.label]:
            verdict = verdicts.get(item.label, {}).get(part.name, Verdict(part.status))
            shown = verdict if hidden else withhold(verdict, mode)
            test = {
                "name": item.part_label(part.name),
                "score": round(part.points, 4) if part.status == "correct" else 0,
                "max_score": round(part.points, 4),
                "output": plain(verdict_text(part.name, shown)),
                "output_format": "text",
                "visibility": "after_published" if hidden else "visible",
            }
            if part.name in explained:
                # Its points belong to a manually graded question, so the autograder has none.
                test |= {"name": f"{test['name']} (marked by hand)", "max_score": 0}
                test["status"] = "passed" if part.status == "recorded" else "failed"
                if part.status == "recorded":
                    worth = show_number(part.points)
                    test["output"] = f"Received. A person marks it, out of {worth}.\n{verdict.data}"
            tests.append(test)
    return tests


def _checker_faults(assignment: Assignment, file: Marked) -> list[str]:
    return [
        f"The checker failed on {item.part_label(part.name)}. It has 0 until a person marks it: "
        "tell your instructor."
        for item in assignment.items
        for part in file.parts[item.label]
        if part.status == "error"
    ]


def results(root: Path) -> dict[str, Any]:
    """Mark the submission in Gradescope's folder `root`. A zero always comes with its reason."""
    assignment = load_assignment(str(root / "source" / "assignment.toml"))
    try:
        with ExitStack() as stack:
            entries = list_entries(root / "submission", stack)
            found = [mark_file(assignment, file) for entry in entries for file in files_of(entry)]
    except InputError as reason:
        return {"score": 0, "output": f"NOT MARKED: {reason}"}
    file, worked = max(
        found, key=lambda pair: (bool(pair[0].parts), pair[0].is_notebook, pair[0].time)
    )
    if not file.parts:
        reason_text = " ".join(doubt.partition(" --run")[0] for doubt in file.doubts)
        return {"score": 0, "output": f"NOT MARKED: {file.path}: {reason_text}"}
    student = _sender(root, file)
    if student.held:
        advice = "Set STUDENT to your own id, run all cells, save, and submit again."
        return {"score": 0, "output": " ".join(["NOT MARKED:", *student.doubts, advice])}
    doubts = student.doubts + _checker_faults(assignment, file)
    lines = [f"Marked {file.path} as {file.signed}.", *(f"REVIEW: {doubt}" for doubt in doubts)]
    return {"output": "\n".join(lines), "tests": _tests(assignment, file, worked)}


if __name__ == "__main__":
    outcome = results(Path.cwd()) | {"output_format": "text"}
    replace_file(Path("results", "results.json"), json.dumps(outcome, indent=1).encode("ascii"))
