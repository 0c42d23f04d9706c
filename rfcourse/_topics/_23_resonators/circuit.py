"""A series R, L and C, and the three ways to measure it."""

from typing import Any, NamedTuple

import numpy as np

from rfcourse.networks import z_to_gamma


class Circuit(NamedTuple):
    """A resonator whose ports add `coupling` times its own resistance to its loop."""

    f0: float
    q_unloaded: float
    coupling: float
    kind: str = "reflection"

    @property
    def q_loaded(self) -> float:
        """The Q with the ports' resistance in the loop."""
        return self.q_unloaded / (1 + self.coupling)

    @property
    def bandwidth(self) -> float:
        """The distance between the half-power frequencies, in Hz."""
        return self.f0 / self.q_loaded

    def half_power(self) -> Any:
        """The two frequencies at which the loop's reactance equals its whole resistance."""
        half = self.bandwidth / 2
        return np.hypot(self.f0, half) + np.array([-half, half])

    def z(self, f: Any) -> Any:
        """The resonator's impedance, over the resistance that the ports add."""
        return (1 + 1j * self.q_unloaded * (f / self.f0 - self.f0 / f)) / self.coupling

    def reading(self, f: Any) -> Any:
        """S11 of a reflection, or S21 of the other kinds."""
        z = self.z(f)
        if self.kind == "reflection":
            return z_to_gamma(z, 1)
        return (1 if self.kind == "transmission" else z) / (z + 1)

    def twin(self) -> "Circuit":
        """The resonator with the same loaded Q, and its inner and outer losses exchanged."""
        return self._replace(q_unloaded=self.q_unloaded / self.coupling, coupling=1 / self.coupling)
