# mypy: disable-error-code="overload-overlap"
"""Crosstalk to first order in the coupling."""

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import (
    ComplexArray,
    RealArray,
    Scalar,
    as_real,
    not_negative,
    unwrap_scalar,
)
from ..._errors import InputError
from ._matrices import PerMeter, one_number, whole_number
from ._transient import Edge


class WeakCoupling:
    """Estimates of crosstalk between two conductors, from `Multiconductor.weak_coupling`.

    With Lm = L[a, v] and Cm = −C[a, v] for aggressor a and victim v,

        k_near = (Cm/C[v, v] + Lm/L[a, a])/4      k_far = (Cm/C[v, v] − Lm/L[a, a])/2

    `delay` is the one-way delay T (s). Loss and all other conductors are left out. The two
    conductors are taken to be about equally fast and, except in `short_line`, each ended in
    its own √(L/C). Every method returns the pair (near end, far end).
    """

    def __init__(self, line: PerMeter, length: float, aggressor: int, victim: int) -> None:
        if line.count < 2:
            raise InputError("Crosstalk needs a line of two conductors or more.")
        a = whole_number(aggressor, "aggressor", line.count - 1)
        v = whole_number(victim, "victim", line.count - 1)
        if a == v:
            raise InputError(f"aggressor and victim are both {a}. Name two different conductors.")
        L, C = line.L, line.C
        electric, magnetic = float(-C[a, v] / C[v, v]), float(L[a, v] / L[a, a])
        self.k_near = (electric + magnetic) / 4
        self.k_far = (electric - magnetic) / 2
        self.delay = length * float(L[a, a] * C[a, a] * L[v, v] * C[v, v]) ** 0.25
        self._inductance, self._capacitance = L[a, v] * length, -C[a, v] * length

    def __repr__(self) -> str:
        k_near, k_far = (round(k, 9) + 0.0 for k in (self.k_near, self.k_far))
        return f"<WeakCoupling k_near={k_near:.4g}, k_far={k_far:.4g}, delay={self.delay:.4g} s>"

    def spectrum(self, f: ArrayLike) -> tuple[complex | ComplexArray, complex | ComplexArray]:
        """k_near·(1 − exp(−2jωT)) and jωT·k_far·exp(−jωT) at `f` (Hz), per volt launched.

        The launched wave is half the EMF. The far end needs the modes to stay nearly in step.
        """
        phase = 2j * np.pi * not_negative(f, "f") * self.delay
        near, far = -self.k_near * np.expm1(-2 * phase), self.k_far * phase * np.exp(-phase)
        return unwrap_scalar(near), unwrap_scalar(far)

    @overload
    def waveform(
        self, t: Scalar, *, rise_time: float, width: float | None = None
    ) -> tuple[float, float]: ...
    @overload
    def waveform(
        self, t: ArrayLike, *, rise_time: float, width: float | None = None
    ) -> tuple[RealArray, RealArray]: ...
    def waveform(
        self, t: ArrayLike, *, rise_time: float, width: float | None = None
    ) -> tuple[float | RealArray, float | RealArray]:
        """k_near·[v(t) − v(t − 2T)] and k_far·T·v′(t − T) at times `t` (s), per volt launched.

        The launched wave v is half the EMF; `rise_time` and `width` shape it as in
        `Multiconductor.transient`. The far end needs the modes to arrive within a rise time.
        """
        time, edge = as_real(t, "t"), Edge.checked(rise_time, width)
        near = self.k_near * (edge(time) - edge(time - 2 * self.delay))
        far = self.k_far * self.delay * edge.slope(time - self.delay)
        return unwrap_scalar(near), unwrap_scalar(far + 0.0)

    @overload
    def short_line(
        self, f: Scalar, *, r_source: float, r_load: float, r_near: float, r_far: float
    ) -> tuple[complex, complex]: ...
    @overload
    def short_line(
        self, f: ArrayLike, *, r_source: float, r_load: float, r_near: float, r_far: float
    ) -> tuple[ComplexArray, ComplexArray]: ...
    def short_line(
        self, f: ArrayLike, *, r_source: float, r_load: float, r_near: float, r_far: float
    ) -> tuple[complex | ComplexArray, complex | ComplexArray]:
        """Crosstalk at `f` (Hz) per volt of EMF, on a line much shorter than a wavelength.

        The aggressor runs from `r_source` to `r_load`, and the victim ends in `r_near` and
        `r_far` (Ω). With D = (r_source + r_load)(r_near + r_far), the results are
        jωl·r_near·(Lm + r_far·r_load·Cm)/D and jωl·r_far·(−Lm + r_near·r_load·Cm)/D.
        """
        given = {"r_source": r_source, "r_load": r_load, "r_near": r_near, "r_far": r_far}
        source, load, near, far = (one_number(r, name, zero=True) for name, r in given.items())
        if source + load == 0 or near + far == 0:
            raise InputError("A conductor is shorted at both ends. Give one end some resistance.")
        scale = 2j * np.pi * not_negative(f, "f") / ((source + load) * (near + far))
        return (
            unwrap_scalar(scale * near * (far * load * self._capacitance + self._inductance)),
            unwrap_scalar(scale * far * (near * load * self._capacitance - self._inductance)),
        )
