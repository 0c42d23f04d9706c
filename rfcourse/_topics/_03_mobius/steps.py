"""A Möbius map taken part of the way through its elementary steps."""

from collections.abc import Sequence

from rfcourse.geometry import Mobius, Step


def partway(steps: Sequence[Step], progress: float) -> Mobius:
    """The map after `progress` steps, which may end in the middle of one."""
    mapping = Mobius.identity()
    for done, step in enumerate(steps):
        if progress > done:
            mapping = step.partial(min(progress - done, 1)) @ mapping
    return mapping
