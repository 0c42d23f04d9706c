"""Circuits of lossless lines and stubs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, RealArray, as_positive, as_real
from .._errors import InputError
from .._numerics import root_between
from ._checks import MAX_PORTS, as_number
from ._nodal import Nodal

MAX_LINES = 300


class Line(NamedTuple):
    """A line from node `start` to node `end`: Yc·Z0, and its length in degrees at f0."""

    start: int
    end: int
    admittance: float
    length_deg: float

    def impedance(self, z0: float = 50.0) -> float:
        """Return the characteristic impedance in ohms, for ports of `z0` ohms."""
        return as_number(as_positive(z0, "z0"), "z0") / self.admittance

    def __repr__(self) -> str:
        return f"Line({self.start}, {self.end}, {self.admittance:.6g}, {self.length_deg:.6g})"


class Circuit:
    """Lossless TEM lines joined at nodes.

    `lines` holds up to 300 of (node, node, admittance, length_deg), with the admittance
    normalized to the ports and the length given at f0. `ports` is a count: port k is node k.
    Node 0 is ground, so a line to it is a shorted stub. Higher nodes are internal, and a line
    to one that nothing else touches is an open stub.

    >>> quarter_wave = Circuit([(1, 2, 1.0, 90)], ports=2)
    >>> print(f"{quarter_wave.s(1.0)[1, 0].imag:.3f}")
    -1.000
    """

    def __init__(self, lines: Iterable[Sequence[float]], ports: int) -> None:
        count = as_number(ports, "ports (a count: port k is node k)")
        if count != int(count) or not 1 <= count <= MAX_PORTS:
            raise InputError(f"ports must be a whole number from 1 to {MAX_PORTS}, not {count:g}.")
        table = _as_table(lines)
        self._ports = int(count)
        self._lines = tuple(Line(int(i), int(k), y, deg) for i, k, y, deg in table.tolist())
        self._theta = np.radians(table[:, 3])
        self._nodal = Nodal(table[:, :2].astype(np.int64), table[:, 2], self._ports)

    @property
    def lines(self) -> tuple[Line, ...]:
        """The lines and stubs, in the order given."""
        return self._lines

    @property
    def ports(self) -> int:
        """The number of ports."""
        return self._ports

    @property
    def open_ends(self) -> tuple[int, ...]:
        """The internal nodes that only one line touches: the tips of the open stubs."""
        touches = Counter(node for line in self._lines for node in line[:2])
        return tuple(sorted(int(n) for n in touches if touches[n] == 1 and n > self._ports))

    def s(self, f_over_f0: ArrayLike = 1.0) -> ComplexArray:
        """Return S, of shape (..., ports, ports), at the relative frequencies `f_over_f0`.

        Each length scales as θ = θ0·f/f0, and a matched line transmits exp(−jθ). Half-wave
        lines and zero frequency are allowed.
        """
        ratio = as_real(f_over_f0, "f_over_f0")
        if ((ratio < 0) | (ratio > 1e4)).any():
            raise InputError(
                "f_over_f0 must be from 0 to 10,000. Divide the frequency by the design "
                "frequency f0, so that 1.0 means f0."
            )
        s = self._nodal.s(ratio.reshape(-1, 1) * self._theta)
        return s.reshape(*ratio.shape, self._ports, self._ports)

    def conjugate(self) -> Circuit:
        """Return the circuit with every length θ changed to 360° − θ, short for long.

        Its S at f0 is the complex conjugate: equal magnitudes, opposite phases. Whole
        wavelengths are dropped.
        """
        lines = [line._replace(length_deg=-line.length_deg % 360) for line in self._lines]
        return Circuit(lines, self._ports)

    def band(self, return_loss_db: float = 20.0) -> tuple[float, float] | None:
        """Return the edges, as f/f0, of the band around f0 in which every port is matched.

        Matched means a return loss of at least `return_loss_db`. The search steps by 0.001
        and stops at 0 and 2. The result is None if the circuit is not matched at f0.
        """
        level = as_number(as_positive(return_loss_db, "return_loss_db"), "return_loss_db")
        limit = 10 ** (-level / 20)
        if self._worst_reflection(np.ones(1))[0] > limit:
            return None
        return self._band_edge(0.0, limit), self._band_edge(2.0, limit)

    def _worst_reflection(self, f_over_f0: RealArray) -> RealArray:
        return abs(self.s(f_over_f0).diagonal(axis1=1, axis2=2)).max(axis=1)

    def _band_edge(self, stop: float, limit: float) -> float:
        grid = np.linspace(1, stop, 1001)
        for first in range(1, len(grid), 50):
            outside = self._worst_reflection(grid[first : first + 50]) > limit
            if outside.any():
                k = first + int(outside.argmax())
                return root_between(
                    lambda f: self._worst_reflection(np.array([f]))[0] - limit, grid[k - 1], grid[k]
                )
        return stop

    def table(self, z0: float = 50.0) -> str:
        """Return a parts list to print, with impedances for ports of `z0` ohms.

        >>> print(Circuit([(1, 2, 2.0, 90), (2, 0, 0.5, 45)], ports=2).table())
        line                   Yc·Z0    Zc (Ω)  length (°)
        1–2                   2.0000     25.00       90.00
        shorted stub at 2     0.5000    100.00       45.00
        """
        rows = [f"{'line':<18}{'Yc·Z0':>10}{'Zc (Ω)':>10}{'length (°)':>12}"]
        tips = self.open_ends
        for line in self._lines:
            low, high = sorted((line.start, line.end))
            if low == 0:
                name = f"shorted stub at {high}"
            elif high in tips or low in tips:
                name = f"open stub at {low if high in tips else high}"
            else:
                name = f"{line.start}–{line.end}"
            numbers = f"{line.admittance:9.4f} {line.impedance(z0):9.2f} {line.length_deg:11.2f}"
            rows.append(f"{name:<18} {numbers}")
        return "\n".join(rows)

    def __repr__(self) -> str:
        rows = "".join(f"\n    {line!r}," for line in self._lines)
        return f"Circuit([{rows}\n], ports={self._ports})"


def _as_table(lines: Any) -> RealArray:
    """Return the lines as rows of four checked numbers."""
    try:
        rows = [tuple(row) for row in islice(lines, MAX_LINES + 1)]
    except TypeError:
        rows = [()]
    if any(len(row) != 4 for row in rows):
        raise InputError(
            "lines must be a list of (node, node, admittance, length_deg), "
            "such as [(1, 2, 1.0, 90)]."
        )
    if len(rows) > MAX_LINES:
        raise InputError(f"A circuit can have at most {MAX_LINES} lines.")
    table = as_real(rows, "lines")
    if table.size != 4 * len(rows):
        raise InputError("Each line must be four single numbers. Sweep frequency with s().")
    table = table.reshape(-1, 4)
    for start, end, admittance, length_deg in table.tolist():
        if start % 1 or end % 1 or not (0 <= start <= 1e9 and 0 <= end <= 1e9):
            fault = "nodes are whole numbers, with 0 for ground"
        elif start == end == 0:
            fault = "both ends are grounded, so it does nothing. Ports count from 1"
        elif admittance <= 0:
            fault = "the admittance must be above zero. It is Z0 over the line's impedance"
        elif length_deg < 0:
            fault = "the length must not be negative. Add 360°"
        else:
            continue
        raise InputError(
            f"In the line ({start:g}, {end:g}, {admittance:g}, {length_deg:g}), {fault}."
        )
    return table
