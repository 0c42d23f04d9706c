"""Read measurements: Touchstone files and tables of bench readings."""

from ._readings import PowerReadings, ReflectionReadings, load_powers, load_reflections
from ._sweeps import Sweeps, load_sweeps
from ._touchstone import load, unmeasured

__all__ = [
    "PowerReadings",
    "ReflectionReadings",
    "Sweeps",
    "load",
    "load_powers",
    "load_reflections",
    "load_sweeps",
    "unmeasured",
]
