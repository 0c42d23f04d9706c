"""Making a check count properly under nbgrader, which scores a cell by whether it raises."""

import contextlib
from collections.abc import Iterable, Iterator, Mapping

from ._draft import Variant
from ._judge import Verdict
from ._tasks import Explain


@contextlib.contextmanager
def guarded() -> Iterator[None]:
    """Surround the whole of a check."""
    yield


def enforce(
    variant: Variant, verdicts: Mapping[str, Verdict], names: Iterable[str], phase: str
) -> None:
    """nbgrader gives full marks to any cell that does not raise."""
    id = variant.definition.id
    for name in names:
        status, part = verdicts[name].status, variant.parts[name]
        if status in ("wrong", "unread", "blank"):
            raise AssertionError(f"{id}: the answer is {status}.")
        if status == "recorded" and phase == "autograde" and not isinstance(part.kind, Explain):
            raise AssertionError(f"{id} is private: mark it with the full problem file.")
