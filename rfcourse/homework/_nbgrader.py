"""Making a check count properly under nbgrader.

It gives a cell nothing if it raises or writes to stderr, and otherwise full marks.
"""

import contextlib
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from .._kernel import in_notebook
from ._draft import Variant
from ._judge import Verdict
from ._tasks import Explain
from ._text import plain

NOTICE_FILE = "MARK-BY-HAND.txt"


def _flush() -> None:
    for stream in filter(None, (sys.stderr, sys.__stderr__)):
        stream.flush()


@contextlib.contextmanager
def _stderr_as_stdout() -> Iterator[None]:
    """Rename the kernel's stream, since log handlers hold on to it, and redirect the descriptor."""
    stream: Any = sys.stderr
    with contextlib.ExitStack() as undo:
        _flush()
        with contextlib.suppress(AttributeError):  # A student has put a file in its place.
            name, stream.name = stream.name, "stdout"
            undo.callback(setattr, stream, "name", name)
        descriptor = os.dup(2)
        undo.callback(os.close, descriptor)
        undo.callback(os.dup2, descriptor, 2)
        undo.callback(_flush)
        os.dup2(1, 2)
        yield


def _call_a_person(reason: str) -> str:
    """Tell the instructor, on nbgrader's console and beside the notebook. Return the notice."""
    notice = f"MARK BY HAND: {reason} It has 0 until a person marks it."
    if in_notebook():
        folder = Path.cwd()
        line = f"{folder.parent.name}, {folder.name}: {notice}\n".encode("utf-8", "replace")
        with contextlib.suppress(OSError), (folder / NOTICE_FILE).open("ab") as file:
            file.write(line)
        # The kernel's stream still knows the descriptor that it was started with.
        with contextlib.suppress(OSError):
            os.write(sys.stderr.fileno(), line)
    return notice


@contextlib.contextmanager
def guarded() -> Iterator[None]:
    """Surround a check, so that nothing but the verdict decides its cell's score."""
    phase = os.environ.get("NBGRADER_EXECUTION")
    try:
        with _stderr_as_stdout() if phase and in_notebook() else contextlib.nullcontext():
            yield
    except Exception as error:
        if phase == "autograde" and not isinstance(error, AssertionError):
            _call_a_person(f"A check failed ({type(error).__name__}: {error}).")
        raise


def enforce(
    variant: Variant, verdicts: Mapping[str, Verdict], names: Iterable[str], phase: str
) -> None:
    """Raise unless the parts `names` have earned their marks, or may yet while validating."""
    id = variant.definition.id
    for name in names:
        verdict, part = verdicts[name], variant.parts[name]
        if verdict.status in ("wrong", "unread", "blank"):
            raise AssertionError(f"{id}: the answer is {verdict.status}.")
        if phase != "autograde":
            continue
        label = f"{id}:{name}" if len(variant.parts) > 1 else id
        if verdict.status == "error":
            reason = f"The checker failed on {label} ({plain(verdict.reply)})."
            raise AssertionError(_call_a_person(reason))
        if verdict.status == "recorded" and not isinstance(part.kind, Explain):
            reason = f"{label} is private, and its full problem file was not used."
            raise AssertionError(_call_a_person(reason))
