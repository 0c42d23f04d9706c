"""Read measurements: Touchstone files and tables of bench readings."""

from ._touchstone import load, unmeasured

__all__ = ["load", "unmeasured"]
