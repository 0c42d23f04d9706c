"""Whether angles that came with no unit can be taken as degrees."""

import numpy as np

from .._arrays import RealArray


def exceeds_a_turn(angles: RealArray) -> bool:
    """Say whether `angles` go beyond a turn in radians, so are degrees or else unwrapped."""
    return bool(np.abs(angles).max() > 7)


def doubt_about_degrees(angles: RealArray, heading: str) -> str | None:
    """Return a warning if `angles`, which exceed a turn, could be unwrapped radians.

    They could not if they wrap round at 360, or if as radians they would typically lie more than
    two turns apart: nobody can unwrap such readings.

    >>> doubt_about_degrees(np.array([77.3, 51.2, 28.4, 3.3]), "phase") is None
    True
    """
    with np.errstate(over="ignore"):
        wraps = np.abs(angles).max() <= 360 and (np.abs(np.diff(angles)) > 270).any()
        gaps = np.diff(np.unique(angles))
        if wraps or np.median(gaps if gaps.size else np.abs(angles)) > 4 * np.pi:
            return None
    return (
        f"{heading!r} has no unit and was read as degrees, but it could be unwrapped radians. "
        "Add '(deg)' or '(rad)' to the heading."
    )
