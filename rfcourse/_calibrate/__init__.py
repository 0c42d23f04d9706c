"""`rfcourse calibrate`: from raw files to a corrected Touchstone file and its plot."""

from ._command import calibrate

__all__ = ["calibrate"]
