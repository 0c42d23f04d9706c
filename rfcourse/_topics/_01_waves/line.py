"""The waves on a line, and what a probe reads of them. Distances are wavelengths from the load."""

import math
from typing import Any

import numpy as np

from rfcourse import networks as nw

from .line_plot import LENGTH

#: The largest |Γ| of a passive load, with room for rounding.
RIM = 1 + 1e-9
_QUARTERS = np.arange(0, LENGTH + 0.01, 0.25)


class Line:
    """The waves for one load and a `loss` in dB per wavelength. The source sends 1 V."""

    def __init__(self, gamma: complex, loss: float) -> None:
        self.gamma, self.loss = gamma, loss
        #: A round voltage that the total wave stays below.
        self.top = 2.0 if abs(gamma) <= RIM else 2.0 * math.ceil((1 + abs(gamma)) / 2)
        sent, _ = nw.line_voltages(0, wavelengths=LENGTH, loss_db_per_wavelength=loss)
        self._scale = 1 / abs(sent)

    def waves(self, distance: Any, quantity: str = "voltage") -> tuple[Any, Any]:
        """The incident and reflected voltage, or Z0 times the current."""
        incident, reflected = nw.line_voltages(
            self.gamma, wavelengths=distance, loss_db_per_wavelength=self.loss
        )
        incident, reflected = incident * self._scale, reflected * self._scale
        return incident, reflected if quantity == "voltage" else -reflected

    def size(self, distance: Any, quantity: str = "voltage") -> Any:
        """The total wave's amplitude."""
        return abs(np.add(*self.waves(distance, quantity)))

    def gamma_at(self, distance: Any) -> Any:
        return nw.move_toward_source(self.gamma, wavelengths=distance, loss_db=self.loss * distance)

    def stops(self) -> list[float]:
        """Where the plane clicks into place: where Γ is real, and at each quarter wave."""
        real = nw.first_minimum(self.gamma) % 0.25 + _QUARTERS[:-1] if self.gamma else ()
        return [*real, *_QUARTERS]

    def maximum_near(self, distance: float) -> float:
        """The nearest place where the waves are in phase, with its next minimum on the line."""
        first = (nw.first_minimum(self.gamma) + 0.25) % 0.5
        return float(min(first, first + 0.5, key=lambda place: abs(place - distance)))

    def vswrs_near(self, distance: float) -> tuple[float, float]:
        """The local VSWR at the nearest maximum, and what a probe makes of it.

        The second is NaN where the loss lifts the dip above the peak.
        """
        if abs(self.gamma) > RIM:
            return math.nan, math.nan
        size = min(abs(self.gamma_at(self.maximum_near(distance))), 1.0) if self.gamma else 0
        measured = nw.measured_vswr(size, loss_db_per_wavelength=self.loss)
        return nw.vswr(size), measured if measured >= 1 else math.nan

    def swamped_near(self, distance: float) -> bool:
        """Whether the slope from the loss hides the ripple from a probe."""
        return abs(self.gamma) <= RIM and math.isnan(self.vswrs_near(distance)[1])
