"""`rfcourse release` and `rfcourse lint`: try an assignment, and build what is handed out."""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import urlencode

from .._errors import InputError
from .._format import counted
from ..homework import (
    RESTORE,
    STUDENTS,
    add_pins,
    asks_the_same,
    draw,
    lint_pins,
    lint_private,
    lint_problem,
    load_afresh,
    moved_pins,
    pin_path,
)
from ._assignment import Assignment, load_assignment
from ._cells import save, some, warn
from ._handout import Handout, gather
from ._notebook import nbgrader_notebook, student_notebook
from ._progress import progress
from ._roster import read_roster


def _copy_faults(assignment: Assignment, students: Sequence[str]) -> list[str]:
    """Check that the students' copy of each own file works, and holds no private answer."""
    faults = []
    seed = assignment.setting.seed
    for own in assignment.own:
        # The whole file is handed out, so its old versions must keep their secrets too.
        for definition in own.versions:
            alone = dataclasses.replace(own, versions=(definition,))
            faults += lint_private(alone, students, seed=seed)
        for d in (item.definition for item in assignment.items):
            if d.set == own.name and not d.private:
                try:
                    public = load_afresh(own.path, public=True).find(d.id, d.version)
                    for id in students:
                        if not asks_the_same(draw(d, id, seed=seed), draw(public, id, seed=seed)):
                            raise InputError(f"it gives {id} other numbers than yours does")
                except Exception as error:
                    faults.append(f"{d.key}: the students' copy fails: {error}")
    return faults


def _handout_faults(*handouts: Handout) -> list[str]:
    """Warn of what the files may lack, and return why they cannot be released."""
    for remark in dict.fromkeys(remark for handout in handouts for remark in handout.remarks):
        warn(remark)
    for handout in handouts:
        if faults := handout.faults or list(handout.faults_alone()):
            return faults
    return []


def _part_faults(assignment: Assignment, students: Sequence[str]) -> list[str]:
    return [
        f"{item.key}: its parts differ between students, so one notebook cannot serve them all"
        for item in assignment.items
        if any(
            draw(item.definition, id, seed=assignment.setting.seed).parts.keys()
            != item.sample.parts.keys()
            for id in students
        )
    ]


def lint(source: str, roster: Path | None) -> tuple[str, bool]:
    """Try every problem for each student. Return a report, and whether all is well."""
    assignment = load_assignment(source)
    students = [person.id for person in read_roster(roster).people] or list(STUDENTS)
    faults = []
    for item in progress(assignment.items, "Trying problems"):
        faults += lint_problem(item.definition, students, seed=assignment.setting.seed)
    faults = faults or _copy_faults(assignment, students) + _part_faults(assignment, students)
    faults = faults or _handout_faults(gather(assignment, students, public=True))
    faults = faults or [fault for own in assignment.own for fault in lint_pins(own)]
    tried = f"{counted(len(assignment.items), 'problem')} tried for {len(students)} students"
    verdict = counted(len(faults), "fault") if faults else "no faults"
    return "\n".join([*faults, f"{tried}: {verdict}."]), not faults


def hub_link(hub: str, repo: str, branch: str, name: str) -> str:
    """Return the nbgitpuller link that fetches `repo` and opens the assignment `name` in it."""
    if not re.fullmatch(r"https?://[^\s?#]+", hub):
        raise InputError("--hub must be the hub's address, such as https://hub.example.edu.")
    repo = repo.rstrip("/")
    folder = repo.rpartition("/")[2].removesuffix(".git")
    query = {
        "repo": repo,
        "branch": branch,
        "targetPath": folder,
        "urlpath": f"lab/tree/{folder}/{name}/{name}.ipynb",
    }
    base = re.sub(r"(?<!/)/hub(/home|/login)?$", "", hub.rstrip("/"))
    return f"{base}/hub/user-redirect/git-pull?{urlencode(query)}"


def _write(files: dict[Path, bytes], withheld: list[Path], sources: set[Path], force: bool) -> None:
    """Write the `files`, and see that no earlier release has left one of those `withheld`."""
    for path in [*files, *withheld]:
        if path.resolve() in sources:
            raise InputError(f"{path} is your own problem file. Choose another --out.")
    for path, content in files.items():
        # The exports are only ever derived. The rest may have been edited since.
        editable = path.suffix not in (".html", ".zip")
        if editable and not force and path.exists() and path.read_bytes() != content:
            raise InputError(f"{path} exists and differs. Add --force to replace it.")
    for path in filter(Path.exists, withheld):
        if not force:
            raise InputError(f"{path} is not for students. Add --force to remove it from there.")
        path.unlink()
    for path, content in files.items():
        save(path, content)


def _moved(assignment: Assignment) -> dict[str, list[str]]:
    """Say what has moved since it was pinned, by the name of each own file where something has."""
    found = {own.name: moved_pins(own, assignment.taken_from(own)) for own in assignment.own}
    return {name: changes for name, changes in found.items() if changes}


def _pin(assignment: Assignment, moved: dict[str, list[str]]) -> Iterator[str]:
    """Pin what was released from each own file, and yield what to say of it."""
    for own in assignment.own:
        problems, changes = assignment.taken_from(own), moved.get(own.name, [])
        try:
            if add_pins(own, problems.values(), anew=problems if changes else ()):
                yield f"Pinned, so that a later edit cannot move marks unseen: {pin_path(own)}"
        except Exception as error:  # A read-only folder, say, must not stop the release.
            warn(f"{own.name} is not pinned, so an edit to it can move marks unseen: {error}")
        else:
            for change in changes:
                warn(f"{change}. It is pinned anew, so students must not use an earlier copy.")


def _inside(folder: Path, files: dict[str, bytes]) -> dict[Path, bytes]:
    return {folder / name: content for name, content in files.items()}


def release(
    source: str,
    out: Path,
    *,
    roster: Path | None = None,
    paper: bool = False,
    gradescope: bool = False,
    nbgrader: bool = False,
    hub: str | None = None,
    repo: str | None = None,
    branch: str = "main",
    force: bool = False,
) -> str:
    """Write the students' folder, and the exports that are asked for. Return what was made."""
    if bool(hub) != bool(repo):
        raise InputError("a link needs both --hub and --repo.")
    if paper and not roster:
        raise InputError("--paper needs --roster, since each student has their own numbers.")
    assignment = load_assignment(source)
    name = assignment.name
    link = hub_link(hub, repo, branch, name) if hub and repo else ""
    students = [person.id for person in read_roster(roster).people]
    # The made-up ids stand for those who enroll late, or sign with another of their ids.
    tried = [*students, *STUDENTS]
    handed_out, whole = (gather(assignment, tried, public=public) for public in (True, False))
    copies = [handed_out, whole] if gradescope or nbgrader else [handed_out]
    if faults := _copy_faults(assignment, tried) or _handout_faults(*copies):
        raise InputError(f"nothing was released. {'; '.join(faults)}.")
    moved = _moved(assignment)
    if moved and not force:
        changes = "; ".join(change for found in moved.values() for change in found)
        warn(f"{changes}. {RESTORE} If nobody has it yet, add --force to pin it anew.")
    public, private = out / "students" / name, out / "instructor"
    files = {public / f"{name}.ipynb": student_notebook(assignment)}
    files |= _inside(public, handed_out.files)
    secrets = sorted(whole.files.keys() - handed_out.files.keys())
    withheld = [public / file for file in secrets]
    lines = [f"Hand out everything in {public}"]
    if extras := sorted(handed_out.files.keys() - {own.name for own in assignment.own}):
        lines.append(f"It includes what your problems need: {', '.join(extras)}")
    if secrets:
        lines.append(f"Only for marking, and not handed out: {some(secrets)}")
    if paper:
        from ._paper import paper as pages

        sheets, key = private / f"{name}-sheets.html", private / f"{name}-key.html"
        files[sheets], files[key] = pages(assignment, students)
        lines.append(f"Sheets to print: {sheets}\nAnswer key: {key}")
    if gradescope:
        from ._gradescope import autograder

        archive = private / f"{name}-gradescope.zip"
        files[archive] = autograder(assignment, whole.files, roster)
        lines.append(f"Gradescope autograder: {archive}")
    if nbgrader:
        course = private / "nbgrader"
        files[course / "source" / name / f"{name}.ipynb"] = nbgrader_notebook(assignment)
        files |= _inside(course / "source" / name, handed_out.files)
        files |= _inside(course / "private" / name, whole.files)
        withheld += [course / "source" / name / file for file in secrets]
        lines.append(f"nbgrader course folder: {course}")
    sources = {own.path.parent / file for own in assignment.own for file in whole.files}
    _write(files, withheld, sources, force)
    lines += _pin(assignment, moved if force else {})
    if link:
        lines.append(f"Publish {public.parent} as that repository. The link for students:\n{link}")
    return "\n".join(lines)
