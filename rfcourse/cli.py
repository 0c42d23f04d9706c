"""The `rfcourse` command. Each subcommand imports what it needs when it runs."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from . import InputError, __version__

__all__ = ["main"]

_FOLDER_HELP = "your workspace (default: rfcourse-work in your home folder)"
_PASSED_ON = "Other flags, such as --no-browser and --port 8899, go to JupyterLab."


def _lab(options: argparse.Namespace) -> int:
    from ._lab import open_course

    open_course(options.folder, solutions=options.solutions, flags=options.flags)
    return 0


def _present(options: argparse.Namespace) -> int:
    from ._lab import present

    present(options.lesson, options.folder, flags=options.flags)
    return 0


def _verify(options: argparse.Namespace) -> int:
    from .homework._verify import report

    text, ok = report(options.notebook)
    print(text)
    return 0 if ok else 1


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
    lab.add_argument("--solutions", action="store_true", help="copy the worked solutions too")
    lab.set_defaults(run=_lab)

    present = command("present", "show a lesson as slides with live figures", _PASSED_ON)
    present.add_argument("lesson", help="a number such as 16, or a name such as six-port")
    present.add_argument("folder", nargs="?", type=Path, help=_FOLDER_HELP)
    present.set_defaults(run=_present)

    verify = command("verify", "see what a saved homework notebook holds before handing it in")
    verify.add_argument("notebook", type=Path, help="the saved .ipynb file")
    verify.set_defaults(run=_verify)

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

        words, flags = split_flags(words, own=("-h", "--help", "--solutions"))
    parser = _parser()
    options = parser.parse_args(words, argparse.Namespace(flags=flags))
    if options.command is None:
        parser.print_help()
        return 0
    try:
        return options.run(options)
    except InputError as error:
        print(f"rfcourse {options.command}:", *str(error).splitlines(), file=sys.stderr)
        return 2
