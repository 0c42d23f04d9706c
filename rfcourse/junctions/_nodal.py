"""The S matrix of a circuit of lossless lines, by nodal analysis."""

import numpy as np
from numpy.typing import NDArray

from .._arrays import ComplexArray, RealArray

# Below this |sin θ| a line's admittance matrix is too large to add up accurately.
_NEAR_HALF_WAVE = 1e-3
_ENTRIES_AT_ONCE = 1_000_000


class Nodal:
    """Solves the lines that join the pairs of nodes in `ends`, where node 0 is ground."""

    def __init__(self, ends: NDArray[np.int64], admittance: RealArray, ports: int) -> None:
        nodes = np.union1d(ends, np.arange(ports + 1))[1:]
        # One row per line, with a 1 at the node where it starts or ends; ground has no column.
        self._start = (ends[:, :1] == nodes).astype(float)
        self._end = (ends[:, 1:] == nodes).astype(float)
        self._admittance = admittance
        self._ports = ports

    def s(self, theta: RealArray) -> ComplexArray:
        """Return S for each row of `theta`, the lines' lengths in radians."""
        s = np.empty((len(theta), self._ports, self._ports), complex)
        awkward = (abs(np.sin(theta)) < _NEAR_HALF_WAVE).any(axis=1)
        block = max(1, _ENTRIES_AT_ONCE // sum(self._start.shape) ** 2)
        for chosen, equations in ((~awkward, self._by_admittance), (awkward, self._by_chain)):
            rows = np.flatnonzero(chosen)
            for first in range(0, len(rows), block):
                some = rows[first : first + block]
                s[some] = self._terminate(equations(theta[some]))
        return s

    def _by_admittance(self, theta: RealArray) -> ComplexArray:
        """Return Y: a line adds −jYc cot θ at both its nodes and jYc/sin θ between them."""
        start, end = self._start, self._end
        mutual = self._admittance / np.sin(theta)
        between = (start.T * mutual[:, None, :]) @ end
        b = between + between.swapaxes(1, 2)
        nodes = np.arange(start.shape[1])
        b[:, nodes, nodes] -= (mutual * np.cos(theta)) @ (start + end)
        return 1j * b

    def _by_chain(self, theta: RealArray) -> ComplexArray:
        """Return equations that hold at any length, with one more unknown u for each line.

        With Yc·u the current out of its far end, a line has V1 = V2 cos θ + ju sin θ and draws
        Yc (jV2 sin θ + u cos θ) from its near end.
        """
        start, end = self._start, self._end
        lines, nodes = start.shape
        cos, sin = np.cos(theta)[:, None, :], np.sin(theta)[:, None, :]
        system = np.zeros((len(theta), nodes + lines, nodes + lines), complex)
        system[:, :nodes, :nodes] = 1j * ((start.T * self._admittance * sin) @ end)
        system[:, :nodes, nodes:] = (start.T * cos - end.T) * self._admittance
        system[:, nodes:, :nodes] = (start.T - end.T * cos).swapaxes(1, 2)
        system[:, nodes:, nodes:] = -1j * sin * np.eye(lines)
        return system

    def _terminate(self, system: ComplexArray) -> ComplexArray:
        """Load each port and drive it in turn: S = 2Eᵀ(Y + EEᵀ)⁻¹E − I."""
        ports = self._ports
        select = np.eye(system.shape[1], ports)
        system += select @ select.T
        # A trapped resonance makes the system singular, but leaves the port voltages defined.
        try:
            solution = np.linalg.solve(system, select[None])
            trapped = ~(abs(solution).max(axis=(1, 2)) < 1e4)
        except np.linalg.LinAlgError:
            solution = np.empty((len(system), *select.shape), complex)
            trapped = np.ones(len(system), bool)
        if trapped.any():
            solution[trapped] = np.linalg.pinv(system[trapped], rcond=1e-14) @ select
        return 2 * solution[:, :ports].astype(complex, copy=False) - np.eye(ports, dtype=complex)
