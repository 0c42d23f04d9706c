"""Wrong values that come from another formula altogether, each with its reply."""

from typing import Any

from rfcourse.homework.authoring import Draft


def wrong_values(q: Draft, **slips: tuple[Any, str]) -> None:
    """Declare a slip for each keyword, from its (value, reply). Nobody's numbers move."""
    for name, (value, reply) in slips.items():
        q.slip(name.replace("_", "-"), value, reply, redraw=False)
