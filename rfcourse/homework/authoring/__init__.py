"""Everything needed to write a problem: the `problem` decorator, its `Draft`, and answer types."""

from ..._arrays import as_complex, as_real
from .._collections import CircleOf, Matrix, SetOf, Sweep
from .._draft import Draft, problem
from .._numbers import Angle, Complex, Decibels, Gamma, Impedance, Real
from .._slips import USUAL_SLIPS
from .._tasks import Choice, Design, Dragged, Explain, Function

__all__ = [
    "USUAL_SLIPS",
    "Angle",
    "Choice",
    "CircleOf",
    "Complex",
    "Decibels",
    "Design",
    "Draft",
    "Dragged",
    "Explain",
    "Function",
    "Gamma",
    "Impedance",
    "Matrix",
    "Real",
    "SetOf",
    "Sweep",
    "as_complex",
    "as_real",
    "problem",
]
