"""Start a student's server on a JupyterHub, with the workspace brought up to date first.

The hub runs `python -P -m rfcourse._lab._hub [SERVER FLAGS]` as the student. Hubs' configurations
hold that name, so it must not change. RFCOURSE_COURSE is the folder or the git address of a
published course, and without it the course is rfcourse's own. See docs/hub.md.
"""

import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from .. import InputError
from .._courses import COPY_RECORD, first_page, open_course
from .._files import replace_file
from ._workspace import workspace_folder

NEWS = "rfcourse-news.txt"
# With -P, a student's own `random.py` in the home folder cannot stand in for Python's.
_PYTHON = (sys.executable, "-P", "-m")
# For the fetch and for the update. The hub's http_timeout must leave room for both.
_SECONDS = 60


def _run(*command: str) -> str:
    """What the command printed. Apart from this process, it may crash or hang without harm."""
    done = subprocess.run(
        command,
        env=os.environ | {"GIT_TERMINAL_PROMPT": "0", "PYTHONIOENCODING": "utf-8"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=_SECONDS,
    )
    if done.returncode:
        raise InputError(done.stdout.strip() or f"{command[0]} ended with status {done.returncode}")
    return done.stdout


def _published_copy(source: str, scratch: str) -> Path:
    """The folder `source`, or a clone of that address in `scratch`."""
    folder = Path(source)
    if "://" in source:
        folder = Path(scratch, "course")
        _run("git", "clone", "--quiet", "--depth=1", "--", source, str(folder))
    if not folder.is_dir():
        raise InputError(f"there is no folder {source}")
    if not (folder / COPY_RECORD).is_file():
        raise InputError(
            f"{source} has no {COPY_RECORD}, so it is not a students' copy; "
            "a hub serves only what `rfcourse publish` wrote"
        )
    return folder


def _update(source: str) -> tuple[str, str]:
    """Update the workspace. Return its first page, from the home folder, and what happened."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = _published_copy(source, scratch) if source else None
        flags = [f"--course={folder}"] if folder else []
        news = _run(*_PYTHON, "rfcourse", "lab", "--no-server", *flags)
        course = open_course(folder)
    workspace = os.path.relpath(workspace_folder(course, None), Path.home().resolve())
    return f"{workspace}/{first_page(course)}", news


def landing_url(source: str) -> str:
    """Update the workspace from `source`, and return its first page, or one that says why not."""
    try:
        page, news = _update(source)
    except Exception as error:  # Whatever is wrong with the course, the student gets a server.
        page = NEWS
        news = (
            "The course could not be brought up to date. Your work is still in the file browser.\n"
            f"Please show this to your lecturer:\n\n{error}\n"
        )
    print(news, file=sys.stderr, flush=True)
    with suppress(OSError):
        replace_file(Path.home() / NEWS, news.encode(errors="replace"))
    return f"/lab/tree/{quote(page)}" if (Path.home() / page).is_file() else "/lab"


def main(flags: list[str]) -> None:
    """Update the workspace, and become JupyterHub's single-user server with these `flags`."""
    if os.geteuid() == 0 and "--allow-root" not in flags:
        sys.exit("A course's problem files are code: start this as the student, not as root.")
    os.environ["JUPYTERHUB_DEFAULT_URL"] = landing_url(os.environ.get("RFCOURSE_COURSE", ""))
    os.execv(sys.executable, [*_PYTHON, "jupyterhub.singleuser", *flags])


if __name__ == "__main__":
    main(sys.argv[1:])
