"""A terminated line driven by steady sines."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import ComplexArray
from ._ends import Rows, solve_ends, wave_rows
from ._matrices import PerMeter, positions
from ._section import batches, section, whole

_NO_SOLUTION = (
    "the line and its ends have no unique steady state. Either they resonate without loss, or at "
    "DC a conductor floats or is shorted at both ends. Add resistance or move the frequency."
)


def end_waves(
    line: PerMeter, s: Any, length: float, near: Rows, far: Rows, *, trouble: str = _NO_SOLUTION
) -> tuple[ComplexArray, ComplexArray]:
    """Voltage waves into and out of the 2N ports, referred to the line's typical impedance.

    Sources may carry extra leading axes, which the results then carry too.
    """
    n, z0, flat = line.count, line.typical_impedance, np.ravel(s)
    eye = np.eye(n)
    ends = [wave_rows(end, eye, eye / z0) for end in (near, far)]
    sources = np.concatenate(np.broadcast_arrays(ends[0][2], ends[1][2]), axis=-2)
    shape = np.broadcast_shapes(sources.shape[:-2], np.shape(s))
    extra = shape[: len(shape) - np.ndim(s)]
    sources = np.broadcast_to(sources, (*shape, 2 * n, 1)).reshape(*extra, flat.size, 2 * n, 1)
    p_near, q_near, p_far, q_far = (
        np.broadcast_to(part, (*np.shape(s), n, n)).reshape(-1, n, n)
        for end in ends
        for part in end[:2]
    )
    into, out = np.empty((2, *sources.shape), complex)
    for run in batches(flat.size, n):
        matrix = whole(*section(line, flat[run], length, z0))
        system = np.concatenate([q_near[run] @ matrix[:, :n], q_far[run] @ matrix[:, n:]], axis=1)
        system[:, :n, :n] += p_near[run]
        system[:, n:, n:] += p_far[run]
        waves = solve_ends(system, sources[..., run, :, :], trouble, flat[run].imag / (2 * np.pi))
        into[..., run, :, :], out[..., run, :, :] = waves, matrix @ waves
    return into.reshape(*shape, 2 * n), out.reshape(*shape, 2 * n)


class SteadyState:
    """Phasors on a terminated line, from `Multiconductor.solve`.

    `v_near`, `v_far` (V), `i_near` and `i_far` (A) have shape (..., n), after the axes of f.
    Currents flow toward the far end at both ends. On a conductor that is not driven,
    `v_near` is the near-end crosstalk and `v_far` the far-end crosstalk.
    """

    def __init__(self, line: PerMeter, s: ArrayLike, length: float, near: Rows, far: Rows) -> None:
        into, out = end_waves(line, s, length, near, far)
        self._line, self._s, self._length, self._into = line, np.asarray(s), length, into
        n, voltage, current = line.count, into + out, (into - out) / line.typical_impedance
        self.v_near: ComplexArray = voltage[..., :n]
        self.v_far: ComplexArray = voltage[..., n:]
        self.i_near: ComplexArray = current[..., :n]
        self.i_far: ComplexArray = -current[..., n:]

    def __repr__(self) -> str:
        return f"<SteadyState of {self._line.count} conductors, {self._length:g} m>"

    def voltage(self, z: ArrayLike) -> ComplexArray:
        """Voltages at `z` meters from the near end, with shape (*f.shape, *z.shape, n)."""
        forward, backward = self._waves(z)
        return forward + backward

    def current(self, z: ArrayLike) -> ComplexArray:
        """Currents toward the far end at `z` meters from the near end, shaped like `voltage`."""
        forward, backward = self._waves(z)
        return (forward - backward) / self._line.typical_impedance

    def _waves(self, z: ArrayLike) -> tuple[Any, Any]:
        """Cut the line at z, and find the waves that pass between the two parts."""
        line, place = self._line, positions(z, self._length)
        n, shape = line.count, self._s.shape + (1,) * place.ndim
        s, into = self._s.reshape(shape), self._into.reshape(*shape, 2 * n, 1)
        r_near, t_near = section(line, s, place, line.typical_impedance)
        r_far, t_far = section(line, s, self._length - place, line.typical_impedance)
        from_near, from_far = t_near @ into[..., :n, :], t_far @ into[..., n:, :]
        forward = np.linalg.solve(np.eye(n) - r_near @ r_far, from_near + r_near @ from_far)
        return forward[..., 0], (from_far + r_far @ forward)[..., 0]
