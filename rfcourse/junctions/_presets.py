"""The ideal five-port and six-port junctions, and circuits that realize them."""

from __future__ import annotations

import math

import numpy as np

from .._arrays import ComplexArray
from ._checks import as_choice
from ._circuit import Circuit

_ROOT3 = math.sqrt(3)
_RING_EDGES = ((1, 2), (2, 3), (3, 4), (4, 5), (5, 1))
_TRIANGLE_EDGES = ((1, 2), (2, 3), (1, 3), (4, 5), (5, 6), (4, 6))
_RUNGS = ((1, 4), (2, 5), (3, 6))
# The admittance and length of a line in the short ring.
_RING_LINE = (math.sqrt(5) / 2, math.degrees(math.acos(1 / 4)))
# The coupler's port, counted from 0, at each port of the Purcell junction.
PURCELL_ORDER = [0, 3, 1, 4, 2, 5]


def five_port_form(beta: complex, delta: complex) -> ComplexArray:
    """Return the circulant matrix with first row (0, β, δ, δ, β)."""
    row = np.array([0, beta, delta, delta, beta], complex)
    ports = np.arange(5)
    return row[(ports - ports[:, None]) % 5]


def coupler_form(p: complex, q: complex) -> ComplexArray:
    """Return [[0, T], [T, 0]], where T has P on its diagonal and Q elsewhere."""
    s = np.zeros((6, 6), complex)
    s[:3, 3:] = s[3:, :3] = np.where(np.eye(3, dtype=bool), p, q)
    return s


def five_port_s() -> ComplexArray:
    """Return S of the matched symmetric five-port, which `ring()` has at f0.

    It is circulant with first row (0, β, δ, δ, β), where β = ½∠−60° and δ = −½.
    """
    return five_port_form(complex(1, -_ROOT3) / 4, -0.5)


def coupler_s() -> ComplexArray:
    """Return S of the equal-split six-port coupler, which `prism("long")` has at f0.

    Ports 1–3 are matched and isolated from each other, and so are 4–6. Port k reaches k + 3
    with P = (1/√3)∠60°, and the other two with Q = −1/√3. The short prism has the conjugate.
    """
    return coupler_form(complex(1 / _ROOT3, 1) / 2, -1 / _ROOT3)


def purcell_s() -> ComplexArray:
    """Return S of the equal-split Purcell junction, whose odd ports feed only its even ones.

    Its ports 1 to 6 are ports 1, 4, 2, 5, 3, 6 of `coupler_s()`.
    """
    return coupler_s()[np.ix_(PURCELL_ORDER, PURCELL_ORDER)]


def ring(kind: str = "short") -> Circuit:
    """Return a ring of five lines, matched at f0, with port k at its corner k.

    `kind` is "short" (75.5° lines), "stub" (quarter waves and shorted stubs) or "open-stub",
    which all give `five_port_s()` at f0; or "long" (284.5° lines), which gives its conjugate.

    >>> ring().lines[0]
    Line(1, 2, 1.11803, 75.5225)
    """
    as_choice(kind, "kind", ("short", "long", "stub", "open-stub"))
    if kind in ("short", "long"):
        short = Circuit([(*edge, *_RING_LINE) for edge in _RING_EDGES], 5)
        return short if kind == "short" else short.conjugate()
    edges = [(*edge, 2 / _ROOT3, 90) for edge in _RING_EDGES]
    if kind == "stub":
        return Circuit(edges + [(k, 0, 1 / _ROOT3, 45) for k in range(1, 6)], 5)
    return Circuit(edges + [(k, k + 5, 1 / _ROOT3, 135) for k in range(1, 6)], 5)


def prism(kind: str = "short") -> Circuit:
    """Return a six-port coupler: triangles 1-2-3 and 4-5-6, with rungs from k to k + 3.

    `kind` "long" gives `coupler_s()` at f0. The others give its conjugate, over a band three
    times as wide: "short", "quarter-wave-rungs", and "double-star", in which stars about the
    internal nodes 7 and 8 replace the triangles.
    """
    as_choice(kind, "kind", ("short", "long", "quarter-wave-rungs", "double-star"))
    edge, rung = _RING_LINE, (2.0, 90.0)
    if kind in ("short", "long"):
        edge = (math.sqrt(35 / 27), math.degrees(math.acos(1 / 6)))
        rung = (math.sqrt(107 / 27), math.degrees(math.acos(1 / math.sqrt(108))))
    if kind == "double-star":
        faces = [(k, 7 if k <= 3 else 8, _ROOT3, 45.0) for k in range(1, 7)]
    else:
        faces = [(*ends, *edge) for ends in _TRIANGLE_EDGES]
    circuit = Circuit(faces + [(*ends, *rung) for ends in _RUNGS], 6)
    return circuit.conjugate() if kind == "long" else circuit
