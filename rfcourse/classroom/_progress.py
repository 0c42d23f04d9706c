"""Tell the user how far a long job has come."""

import sys
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")
QUIET_SECONDS = 1.0


def progress(items: Sequence[T], doing: str) -> Iterator[T]:
    """Yield `items`, counting them on standard error once that has taken a second."""
    in_place = sys.stderr.isatty()
    due, shown = time.monotonic() + QUIET_SECONDS, False
    for done, item in enumerate(items):
        if time.monotonic() >= due:
            end = "\r" if in_place else "\n"
            print(f"{doing}: {done} of {len(items)}", end=end, file=sys.stderr, flush=True)
            due, shown = time.monotonic() + (0.2 if in_place else 5), True
        yield item
    if shown:
        print(f"{doing}: {len(items)} of {len(items)}", file=sys.stderr)
