"""An analyzer that drives port 1 only, as a NanoVNA does: the device is turned round."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..._arrays import ComplexArray, stack
from ..._errors import InputError, InputWarning
from ...files import NetworkArrays
from ._calibration import Calibration, as_network
from ._kit import CalibrationKit, as_kit
from ._matrices import inverse, product
from ._one_port import OnePortCalibration, read_standards, solve_port
from ._raw import Measurement, Raw, mostly, read_raw, require_alike, where

if TYPE_CHECKING:
    from skrf import Network


@dataclass(frozen=True, eq=False, repr=False)
class OnePathCalibration(Calibration):
    """What `calibrate_one_path` found: five error terms at each of `f`.

    `directivity`, `source_match` and `tracking` are those of a `OnePortCalibration`. `load_match`
    is e22, the reflection of port 2, and `transmission` is e10·e32, the tracking of S21.
    """

    method = "one-path"

    directivity: ComplexArray
    source_match: ComplexArray
    tracking: ComplexArray
    load_match: ComplexArray
    transmission: ComplexArray

    @property
    def one_port(self) -> OnePortCalibration:
        """The calibration of port 1 alone, for a device with one port."""
        terms = self.directivity, self.source_match, self.tracking
        return OnePortCalibration(self.f, self.z0, self.doubts, *terms)

    def correct(self, forward: Measurement, reverse: Measurement) -> Network:
        """Return the two-port that read as in `forward`, and as in `reverse` once turned round.

        Each is a path, a Network or arrays, of which S11 and S21 are used.
        """
        return as_network(self.correct_arrays(forward, reverse))

    def correct_arrays(self, forward: Measurement, reverse: Measurement) -> NetworkArrays:
        """Correct `forward` and `reverse` as `correct` does, but with numpy alone."""
        there = self._read(forward, "forward", ports=2)
        back = self._read(reverse, "reverse", ports=2)
        if there.name == back.name != "" and np.array_equal(there.s, back.s):
            warnings.warn(
                f"{there} and {back} are the same sweep, which is right only for a symmetric "
                "device. Otherwise turn it round, and measure it again.",
                InputWarning,
                stacklevel=2,
            )
        with np.errstate(all="ignore"):
            # Each sweep gives the waves b that leave the device, and so the waves a that enter it.
            b11, b22 = (
                (raw.s[:, 0, 0] - self.directivity) / self.tracking for raw in (there, back)
            )
            b21, b12 = (raw.s[:, 1, 0] / self.transmission for raw in (there, back))
            a11, a22 = 1 + self.source_match * b11, 1 + self.source_match * b22
            a = stack([[a11, self.load_match * b12], [self.load_match * b21, a22]])
            s = product(stack([[b11, b12], [b21, b22]]), inverse(a))
        return self._corrected(s, there)


def calibrate_one_path(
    *,
    short: Measurement,
    open: Measurement,
    load: Measurement,
    thru: Measurement,
    kit: CalibrationKit | None = None,
) -> OnePathCalibration:
    """Calibrate an analyzer that measures only S11 and S21.

    `short`, `open`, `load` and `kit` are those of `calibrate_one_port`. `thru` is the raw two-port
    sweep with the ports joined. Its S11 gives the match of port 2, and its S21 the tracking of
    transmission. Leakage between the ports is not corrected.
    """
    sweeps, joined = read_standards(short, open, load), read_raw(thru, "thru", ports=2)
    require_alike(*sweeps, joined)
    _require_thru(joined, sweeps)
    kit = as_kit(kit)
    terms, doubts = solve_port(sweeps, kit)
    f, s21 = joined.f, joined.s[:, 1, 0]
    seen, delay = terms.undo(joined.s[:, 0, 0]), np.exp(-2j * np.pi * f * kit.thru_delay)
    faint = abs(s21) < 1e-3 * abs(terms.tracking)
    if mostly(faint := faint | ~(abs(seen) < 0.9)) or (faint := s21 * np.isfinite(seen) == 0).any():
        raise InputError(
            f"{joined} passes almost nothing to port 2 {where(f, faint)}, so it is no thru. Check "
            "for a swapped or repeated file, and that the ports were joined."
        )
    transmission = s21 * (1 - terms.source_match * seen) / delay
    found = (*terms, seen / delay**2, transmission)
    return OnePathCalibration(f.copy(), joined.z0, doubts, *found)._announced()


def _require_thru(thru: Raw, standards: list[Raw]) -> None:
    """Refuse a thru that passes no more than leaks across with a standard on port 1."""
    two_ports = [raw for raw in standards if raw.s.shape[1] == 2]
    if not two_ports:
        return
    raw = max(two_ports, key=lambda raw: abs(raw.s[:, 1, 0]).sum())
    passed, leaked = abs(thru.s[:, 1, 0]), abs(raw.s[:, 1, 0])
    if mostly(leaked > 10 * passed):
        raise InputError(
            f"{raw} and {thru} seem to be swapped: the first passes far more to port 2. "
            "Check which file is which."
        )
    if mostly(leaked > passed / 3):
        twin = min(standards, key=lambda raw: abs(raw.s[:, 0, 0] - thru.s[:, 0, 0]).sum())
        raise InputError(
            f"{thru} passes no more to port 2 than {twin} does, so one standard seems to be "
            "repeated. Check the files, and that the ports were joined for the thru alone."
        )
