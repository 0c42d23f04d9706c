"""Tools for authors of problems: `python -m rfcourse.homework show | lint | pin SET`."""

import argparse
import sys

from .._errors import InputError
from ._library import load_set
from ._lint import lint, preview
from ._pins import pin_path, write_pins


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m rfcourse.homework", description=__doc__)
    parser.add_argument("action", choices=["show", "lint", "pin"])
    parser.add_argument("set", help="the name of a set, or the path of a problem file")
    parser.add_argument("--student", default="s1024", help="whose numbers to show")
    options = parser.parse_args(arguments)
    try:
        found = load_set(options.set)
    except InputError as reason:
        parser.error(str(reason))
    if options.action == "show":
        print("\n\n".join(preview(definition, options.student) for definition in found.current))
    elif options.action == "pin":
        for change in write_pins(found):
            print(f"Pinned anew: {change}")
        print(f"Wrote {pin_path(found)}")
    else:
        faults = lint(found)
        print("\n".join(faults) or "No faults found.")
        return bool(faults)
    return 0


if __name__ == "__main__":
    sys.exit(main())
