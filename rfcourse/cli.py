"""The `rfcourse` command. Each subcommand imports what it needs when it runs."""

import argparse
import functools
import io
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from . import InputError, InputWarning, __version__

__all__ = ["main"]

_FOLDER_HELP = "your workspace (default: rfcourse-work, or a course's own, in your home folder)"
_LESSON_HELP = "a number such as 16, or a name such as six-port"
_SOLUTIONS_HELP = "include the worked solutions, but for those of private problems"
_PASSED_ON = "Other flags, such as --no-browser and --port 8899, go to JupyterLab."
_ASSIGNMENT_HELP = "an assignment's .toml file, a set such as reflection, or a .py file of problems"
_ROSTER_HELP = "the class, as a CSV file with a column of ids"
_KIT_FLAGS = {
    "--short-delay": "30ps",
    "--short-inductance": "20pH",
    "--open-delay": "30ps",
    "--open-capacitance": "50fF",
    "--load-delay": "30ps",
    "--load-resistance": "49.8",
    "--load-inductance": "0.1nH",
    "--thru-delay": "60ps",
}


def _lab(options: argparse.Namespace) -> int:
    from ._courses import open_course
    from ._lab import open_lab, prepare

    course = open_course(options.course)
    if options.no_server:
        prepare(course, options.folder, solutions=options.solutions)
    else:
        open_lab(course, options.folder, solutions=options.solutions, flags=options.flags)
    return 0


def _present(options: argparse.Namespace) -> int:
    from ._courses import open_course
    from ._lab import present

    present(open_course(options.course), options.lesson, options.folder, flags=options.flags)
    return 0


def _new(options: argparse.Namespace) -> int:
    from ._courses import new_course

    if not new_course(options.folder):
        return 1
    print(f"Your course is in {options.folder}. Its course.toml lists the lessons.")
    print(f'See it as students will: rfcourse lab --course "{options.folder}"')
    return 0


def _copy(options: argparse.Namespace) -> int:
    from ._courses import copy_lesson, open_course

    print(copy_lesson(open_course(options.course), options.lesson))
    return 0


def _refresh(options: argparse.Namespace) -> int:
    from ._courses import COURSE_FILE, open_course, refresh

    folder, names = options.course, options.lessons
    if names and Path(names[0], COURSE_FILE).is_file():
        folder, names = Path(names[0]), names[1:]
    return 0 if refresh(open_course(folder), names) else 1


def _publish(options: argparse.Namespace) -> int:
    from ._courses import open_course, publish

    print(publish(open_course(options.course), options.out, solutions=options.solutions))
    return 0


def _verify(options: argparse.Namespace) -> int:
    from .homework import report

    text, ok = report(options.notebook)
    print(text)
    return 0 if ok else 1


def _release(options: argparse.Namespace) -> int:
    from .classroom import release

    names = ("roster", "paper", "gradescope", "nbgrader", "hub", "repo", "branch", "force")
    print(release(options.assignment, options.out, **{n: getattr(options, n) for n in names}))
    return 0


def _grade(options: argparse.Namespace) -> int:
    from .classroom import grade

    if options.timeout is not None and not (options.run_code and 0 < options.timeout <= 3600):
        raise InputError("--timeout goes with --run, and is above 0 and at most 3600 seconds.")
    if options.run_code:
        _say(options, "--run runs students' code with your rights. It is not a sandbox.")
    names = ("roster", "sheet", "column", "scale", "forget")
    named = {name: getattr(options, name) for name in names}
    run = (options.timeout or 30) if options.run_code else None
    print(grade(options.assignment, options.submissions, options.out, run=run, **named))
    return 0


def _lint(options: argparse.Namespace) -> int:
    from .classroom import lint

    text, ok = lint(options.assignment, options.roster)
    print(text)
    return 0 if ok else 1


def _site(options: argparse.Namespace) -> int:
    from ._courses import open_course, stale_notice
    from ._site import build

    course = open_course(options.course)
    live = options.live or options.runtime is not None
    home = build(
        course, options.out, solutions=options.solutions, live=live, runtime=options.runtime
    )
    if live:
        print(
            f"The live site is ready in {home.parent}. Copy that folder to a web host.\n"
            "To try it here, run this in it and open http://localhost:8000:\n"
            "  python -m http.server --bind 127.0.0.1"
        )
    else:
        print(f"The site is ready. Open {home}")
    if stale := stale_notice(course, solutions=options.solutions):
        print(stale)
    return 0


def _calibrate(options: argparse.Namespace) -> int:
    from ._calibrate import calibrate

    print(calibrate(options))
    return 0


def _say(options: argparse.Namespace, message: object) -> None:
    """Print one line, unless the message sets out lines of its own, such as commands to copy."""
    text = str(message)
    parts = [text] if "\n  " in text else text.splitlines()
    print(f"rfcourse {options.command}:", *parts, file=sys.stderr)


def _release_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("assignment", help=_ASSIGNMENT_HELP)
    add("--out", type=Path, default=Path("release"), help="where to write (default: release)")
    add("--roster", type=Path, help=_ROSTER_HELP)
    add("--paper", action="store_true", help="add a sheet to print for each student, and a key")
    add("--gradescope", action="store_true", help="add a Gradescope autograder")
    add("--nbgrader", action="store_true", help="add an nbgrader assignment")
    add("--hub", metavar="URL", help="print the link that opens it on this JupyterHub")
    add("--repo", metavar="URL", help="the git repository that the link fetches")
    add("--branch", default="main", help="its branch (default: main)")
    add("--force", action="store_true", help="replace released files that differ")
    parser.set_defaults(run=_release)


def _grade_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("assignment", help=_ASSIGNMENT_HELP)
    add("submissions", type=Path, help="a folder, or a zip as Canvas, Moodle or Blackboard give it")
    add("--out", type=Path, default=Path("marks"), help="the marks to add to (default: marks)")
    add(
        "--forget",
        type=Path,
        action="append",
        default=[],
        metavar="BATCH",
        help="drop a folder or zip that was marked into --out before",
    )
    add("--roster", type=Path, help=_ROSTER_HELP)
    add("--sheet", type=Path, help="your platform's exported sheet; a filled copy is written")
    add("--column", help="the sheet's column to fill (default: the one named like the assignment)")
    add("--scale", action="store_true", help="convert the marks to that column's maximum")
    add(
        "--run",
        dest="run_code",
        action="store_true",
        help="run the notebooks that hold no answers, with your rights: this is not a sandbox",
    )
    add("--timeout", type=float, metavar="SECONDS", help="for each cell under --run (default: 30)")
    parser.set_defaults(run=_grade)


def _calibrate_options(parser: argparse.ArgumentParser) -> None:
    def path(text: str) -> Path:
        return Path(os.path.expanduser(text))  # Path's own refuses a name such as ~a.s1p

    def file(flag: str, text: str) -> None:
        parser.add_argument(flag, type=path, metavar="FILE", help=text)

    add = parser.add_argument
    text = "the device's raw sweep; with --load and --thru, also that of the device turned round"
    add("raw", nargs="*", type=path, help=text)
    for standard in ("short", "open", "load"):
        file(f"--{standard}", f"the raw sweep of the {standard} on port 1")
    file("--thru", "the raw sweep with the ports joined")
    file("--reflect", "TRL: the raw sweep with the same reflect on both ports")
    file("--line", "TRL: the raw sweep of the line")
    text = "TRL: the switch terms, as two one-port sweeps"
    add("--switch-terms", nargs=2, type=path, metavar=("FORWARD", "REVERSE"), help=text)
    add("--reflect-is", choices=("short", "open"), help="TRL: what the reflect is (default: short)")
    file("--calibration", "a saved calibration, in place of the standards")
    file("--out", "the corrected file (default: NAME_corrected, beside the sweep)")
    file("--save", "keep the calibration in this .json file")
    add("--force", action="store_true", help="replace earlier results, though never an input")
    kit = parser.add_argument_group("imperfect standards", "A delay is the offset's, one way.")
    for flag, example in _KIT_FLAGS.items():
        kit.add_argument(flag, metavar="VALUE", help=f"such as {example}")
    parser.set_defaults(run=_calibrate)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="rfcourse", description="A microwave course in Jupyter.")
    parser.add_argument("--version", action="version", version=f"rfcourse {__version__}")
    commands = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND")

    def command(name: str, summary: str, epilog: str | None = None) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=summary, description=summary, epilog=epilog, allow_abbrev=False
        )

    lab = command("lab", "open your own copy of the course in JupyterLab", _PASSED_ON)
    lab.add_argument("folder", nargs="?", type=Path, help=_FOLDER_HELP)
    lab.add_argument("--solutions", action="store_true", help=_SOLUTIONS_HELP)
    lab.add_argument("--no-server", action="store_true", help="only bring the workspace up to date")
    lab.set_defaults(run=_lab)

    present = command("present", "show a lesson as slides with live figures", _PASSED_ON)
    present.add_argument("lesson", help=f"{_LESSON_HELP}, or the path of any notebook")
    present.add_argument("folder", nargs="?", type=Path, help=_FOLDER_HELP)
    present.set_defaults(run=_present)

    verify = command("verify", "see what a saved homework notebook holds before handing it in")
    verify.add_argument("notebook", type=Path, help="the saved .ipynb file")
    verify.set_defaults(run=_verify)

    _release_options(command("release", "build the students' notebook for an assignment"))
    _grade_options(command("grade", "mark a folder or a zip of notebooks"))

    lint = command("lint", "try an assignment's problems for the whole class")
    lint.add_argument("assignment", help=_ASSIGNMENT_HELP)
    lint.add_argument("--roster", type=Path, help=f"{_ROSTER_HELP} (default: 200 made-up ids)")
    lint.set_defaults(run=_lint)

    _calibrate_options(command("calibrate", "correct an analyzer's raw sweep, and plot it"))

    site = command("site", "build the course as static pages, to read without Python")
    site.add_argument("out", type=Path, help="a new or empty folder, or an earlier site")
    site.add_argument("--solutions", action="store_true", help=_SOLUTIONS_HELP)
    site.add_argument(
        "--live", action="store_true", help="make the figures and exercises work in the page"
    )
    site.add_argument(
        "--runtime",
        type=Path,
        metavar="DIR",
        help="build it live, with the page's Python from this folder and no download",
    )
    site.set_defaults(run=_site)

    new = command("new", "start a course of your own, with a lesson, problems and an assignment")
    new.add_argument("folder", type=Path, help="where to write it; nothing is overwritten")
    new.set_defaults(run=_new)

    copy = command("copy", "copy one of rfcourse's lessons into your course, to change it")
    copy.add_argument("lesson", help=_LESSON_HELP)
    copy.set_defaults(run=_copy)

    refresh = command("refresh", "run a course's notebooks, store outputs and derive exercises")
    refresh.add_argument("lessons", nargs="*", help="numbers, names or notebooks (default: all)")
    refresh.set_defaults(run=_refresh)

    publish = command("publish", "write the students' copy of your course, to zip or push to git")
    publish.add_argument("out", type=Path, help="a new or empty folder, or an earlier copy")
    publish.add_argument("--solutions", action="store_true", help=_SOLUTIONS_HELP)
    publish.set_defaults(run=_publish)

    for reader in (lab, present, site):
        text = "a lecturer's course (default: rfcourse's own)"
        reader.add_argument("--course", type=Path, metavar="DIR", help=text)
    for writer in (copy, refresh, publish):
        text = "your course (default: the current folder)"
        writer.add_argument("--course", type=Path, default=Path(), metavar="DIR", help=text)

    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command with these `arguments` (default: the command line's); return its status.

    Bad input prints one line and gives status 2.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows pipe has no Γ or Ω
    words = list(sys.argv[1:] if arguments is None else arguments)
    flags: list[str] = []
    if words[:1] in (["lab"], ["present"]):
        from ._lab import split_flags

        own = ("-h", "--help", "--solutions", "--course", "--no-server")
        words, flags = split_flags(words, own=own)
    parser = _parser()
    options = parser.parse_args(words, argparse.Namespace(flags=flags))
    if options.command is None:
        parser.print_help()
        return 0
    try:
        with warnings.catch_warnings():
            if options.command in ("release", "grade", "lint", "site", "calibrate"):
                said = functools.cache(lambda text: _say(options, f"warning: {text}"))
                warnings.simplefilter("always", InputWarning)
                warnings.showwarning = lambda message, *_, **__: said(str(message))
            return options.run(options)
    except (InputError, PermissionError, NotADirectoryError) as error:
        _say(options, error)
        return 2
