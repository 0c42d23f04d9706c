"""Short, open and load: three points fix the map from a load to its reading."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..._arrays import ComplexArray
from ...files import NetworkArrays
from ._calibration import Calibration, as_network
from ._kit import CalibrationKit, as_kit
from ._one_port_checks import doubts, require_passive, require_three_points
from ._raw import Measurement, Raw, read_raw, require_alike
from ._three_terms import ThreeTerms, through

if TYPE_CHECKING:
    from skrf import Network


@dataclass(frozen=True, eq=False, repr=False)
class OnePortCalibration(Calibration):
    """What `calibrate_one_port` found: a load Γ reads as m = e00 + e10·e01·Γ/(1 − e11·Γ).

    `directivity` is e00, `source_match` is e11 and `tracking` is e10·e01, at each of `f`.
    """

    method = "one-port"

    directivity: ComplexArray
    source_match: ComplexArray
    tracking: ComplexArray

    def correct(self, raw: Measurement) -> Network:
        """Return the one-port whose S11 read as in `raw`: a path, a Network or arrays."""
        return as_network(self.correct_arrays(raw))

    def correct_arrays(self, raw: Measurement) -> NetworkArrays:
        """Correct `raw` as `correct` does, but with numpy alone."""
        sweep = self._read(raw, "the device")
        terms = ThreeTerms(self.directivity, self.source_match, self.tracking)
        return self._corrected(terms.undo(sweep.s[:, :1, :1].T).T, sweep)


def calibrate_one_port(
    *, short: Measurement, open: Measurement, load: Measurement, kit: CalibrationKit | None = None
) -> OnePortCalibration:
    """Calibrate port 1 from raw sweeps of a `short`, an `open` and a `load`.

    Each is a path, a `skrf.Network` or a `files.NetworkArrays`; of a two-port, S11 is used. The
    standards are ideal unless `kit` describes them. Sweeps that differ, and standards that are
    repeated or swapped, get an `InputError` or an `InputWarning`.

    >>> from rfcourse.networks import to_network
    >>> def reading(gamma):
    ...     return to_network([[0.1 + 0.8j * gamma / (1 - 0.2 * gamma)]], [1e9])
    >>> calibration = calibrate_one_port(short=reading(-1), open=reading(1), load=reading(0))
    >>> calibration.correct(reading(0.3 + 0.4j)).s.round(9).item()
    (0.3+0.4j)
    """
    sweeps = read_standards(short, open, load)
    require_alike(*sweeps)
    terms, found = solve_port(sweeps, as_kit(kit))
    return OnePortCalibration(sweeps[0].f.copy(), sweeps[0].z0, found, *terms)._announced()


def read_standards(short: Measurement, open: Measurement, load: Measurement) -> list[Raw]:
    """Read the three, in the order that `solve_port` takes them."""
    return [read_raw(short, "short"), read_raw(open, "open"), read_raw(load, "load")]


def solve_port(sweeps: list[Raw], kit: CalibrationKit) -> tuple[ThreeTerms, tuple[str, ...]]:
    """Return the error terms of port 1, and any doubts about them."""
    gammas = kit.reflections(sweeps[0].f, sweeps[0].z0)
    require_three_points(sweeps, gammas)
    terms = through(gammas, [raw.s[:, 0, 0] for raw in sweeps])
    require_passive(sweeps, gammas, terms)
    return terms, tuple(doubts(sweeps, gammas, terms))
