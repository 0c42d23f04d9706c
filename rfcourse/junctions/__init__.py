"""Symmetric junctions and circuits of lines: from symmetry to S, and from S to a circuit.

Admittances are normalized to the ports, lines are lossless, and time goes as exp(+jωt).
"""

from ._circuit import Circuit, Line
from ._presets import coupler_s, five_port_s, prism, purcell_s, ring
from ._search import Hit, search_eigenvalues, search_entries
from ._symmetry import Symmetry
from ._synthesis import susceptance, synthesize

__all__ = [
    "Circuit",
    "Hit",
    "Line",
    "Symmetry",
    "coupler_s",
    "five_port_s",
    "prism",
    "purcell_s",
    "ring",
    "search_eigenvalues",
    "search_entries",
    "susceptance",
    "synthesize",
]
