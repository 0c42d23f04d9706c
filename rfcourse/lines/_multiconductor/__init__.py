"""Lines of N conductors over a reference: modes, terminations and crosstalk."""

from ._ends import Norton, Thevenin
from ._line import Multiconductor
from ._matrices import maxwell_to_mutual, mutual_to_maxwell
from ._modes import Modes
from ._steady import SteadyState
from ._transient import Transient
from ._weak import WeakCoupling

__all__ = [
    "Modes",
    "Multiconductor",
    "Norton",
    "SteadyState",
    "Thevenin",
    "Transient",
    "WeakCoupling",
    "maxwell_to_mutual",
    "mutual_to_maxwell",
]
