"""Lines: one with loss, a coupled pair, phase shifters, strip geometry, and N conductors."""

from ._lossy import LossyLine
from ._microstrip import CoupledMicrostrip, Microstrip
from ._multiconductor import (
    Modes,
    Multiconductor,
    Norton,
    SteadyState,
    Thevenin,
    Transient,
    WeakCoupling,
    maxwell_to_mutual,
    mutual_to_maxwell,
)
from ._pair import CoupledPair, CoupledSection
from ._sections import RichardsEquivalent, coupler, dc_block
from ._shifter import Band, PhaseShifter, Schiffman, c_section_delay, c_section_phase_deg
from ._stripline import CoupledStripline, Stripline

__all__ = [
    "Band",
    "CoupledMicrostrip",
    "CoupledPair",
    "CoupledSection",
    "CoupledStripline",
    "LossyLine",
    "Microstrip",
    "Modes",
    "Multiconductor",
    "Norton",
    "PhaseShifter",
    "RichardsEquivalent",
    "Schiffman",
    "SteadyState",
    "Stripline",
    "Thevenin",
    "Transient",
    "WeakCoupling",
    "c_section_delay",
    "c_section_phase_deg",
    "coupler",
    "dc_block",
    "maxwell_to_mutual",
    "mutual_to_maxwell",
]
