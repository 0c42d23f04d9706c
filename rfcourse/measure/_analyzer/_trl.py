"""Thru, reflect and line: the error terms from the fixed points of a map."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import ComplexArray, as_complex, stack
from ..._errors import InputError
from ...files import NetworkArrays
from . import _trl_checks as checks
from ._calibration import Calibration, as_network
from ._matrices import determinant, inverse, product
from ._raw import Measurement, Raw, read_raw, require_alike

if TYPE_CHECKING:
    from skrf import Network


@dataclass(frozen=True, eq=False, repr=False)
class TRLCalibration(Calibration):
    """What `calibrate_trl` found, at each of `f`.

    Port 1 has the `directivity`, `source_match` and `tracking` of a `OnePortCalibration`, and
    port 2 has `directivity_2`, `source_match_2` and `tracking_2`. `transmission` is e10·e32, the
    tracking of S21. `switch_forward` and `switch_reverse` are the switch terms as given.

    The method also measures its own standards: `reflect` is Γ of the reflect, and `line` is
    exp(−γl) of the length by which the line exceeds the thru.
    """

    method = "TRL"

    directivity: ComplexArray
    source_match: ComplexArray
    tracking: ComplexArray
    directivity_2: ComplexArray
    source_match_2: ComplexArray
    tracking_2: ComplexArray
    transmission: ComplexArray
    switch_forward: ComplexArray
    switch_reverse: ComplexArray
    reflect: ComplexArray
    line: ComplexArray

    def correct(self, raw: Measurement) -> Network:
        """Return the two-port that read as in `raw`: a path, a Network or arrays."""
        return as_network(self.correct_arrays(raw))

    def correct_arrays(self, raw: Measurement) -> NetworkArrays:
        """Correct `raw` as `correct` does, but with numpy alone."""
        sweep = self._read(raw, "the device", ports=2)
        checks.require_both_ways(sweep)
        with np.errstate(all="ignore"):
            m = _unswitched(sweep.s, self.switch_forward, self.switch_reverse)
            b11 = (m[:, 0, 0] - self.directivity) / self.tracking
            b22 = (m[:, 1, 1] - self.directivity_2) / self.tracking_2
            b12 = m[:, 0, 1] * self.transmission / (self.tracking * self.tracking_2)
            b = stack([[b11, b12], [m[:, 1, 0] / self.transmission, b22]])
            matches = np.stack([self.source_match, self.source_match_2], axis=-1)
            s = product(b, inverse(np.eye(2) + matches[:, :, None] * b))
        return self._corrected(s, sweep)


def calibrate_trl(
    *,
    thru: Measurement,
    reflect: Measurement,
    line: Measurement,
    switch_terms: Sequence[Measurement] | None = None,
    reflect_near: ArrayLike = -1,
) -> TRLCalibration:
    """Calibrate both ports from raw two-port sweeps of a `thru`, a `reflect` and a `line`.

    Each is a path, a `skrf.Network` or a `files.NetworkArrays`. The reference planes come at the
    middle of the thru, and the reference impedance is the line's, whatever the files call it. The
    line must be 20° to 160° longer than the thru, give or take half-waves. The reflect is the same
    on both ports, and within 90° of `reflect_near`: −1 for a short, +1 for an open, or a Γ for each
    frequency. `switch_terms` are two one-port sweeps: a2/b2 while port 1 drives, then a1/b1 while
    port 2 does. Without them, each port is taken to keep its match when the source is switched.

    Let X be the map from a load at port 1 to its reading, and L the line's, Γ → Γ·exp(−2γl). The
    line's sweep, undone by the thru's, is X·L·X⁻¹. L fixes 0 and ∞, so this map's fixed points are
    X(0) and X(∞). That leaves one factor, which the reflect gives.
    """
    sweeps = [read_raw(thru, "thru", ports=2), read_raw(line, "line", ports=2)]
    sweeps.append(read_raw(reflect, "reflect", ports=2))
    switches = _read_switch_terms(switch_terms)
    require_alike(*sweeps, *switches)
    f = sweeps[0].f
    near = as_complex(reflect_near, "reflect_near")
    if near.shape not in ((), f.shape) or not near.all():
        raise InputError(
            "reflect_near must be −1 for a short, 1 for an open, or a Γ for each frequency."
        )
    checks.require_roles(*sweeps)
    forward, reverse = [raw.s[:, 0, 0].copy() for raw in switches] or np.zeros((2, len(f)), complex)
    with np.errstate(all="ignore"):
        m_thru, m_line, m_reflect = (_unswitched(raw.s, forward, reverse) for raw in sweeps)
        t_thru = _as_map(m_thru)
        x, y, factors = _split(product(_as_map(m_line), inverse(t_thru)), t_thru)
        # The true boxes are x·diag(k, 1) and diag(1/k, 1)·y, so the reflect seems kΓ and Γ/k.
        m1, m2 = m_reflect[:, 0, 0], m_reflect[:, 1, 1]
        times_k = (x[:, 1, 1] * m1 - x[:, 0, 1]) / (x[:, 0, 0] - x[:, 1, 0] * m1)
        over_k = (y[:, 1, 0] + y[:, 1, 1] * m2) / (y[:, 0, 0] + y[:, 0, 1] * m2)
        gamma = np.sqrt(times_k * over_k)
        gamma[(gamma / near).real < 0] *= -1
        k, x11, y11 = times_k / gamma, x[:, 1, 1], y[:, 1, 1]
        port_1 = x[:, 0, 1] / x11, -k * x[:, 1, 0] / x11, k * determinant(x) / x11**2
        port_2 = -y[:, 1, 0] / y11, y[:, 0, 1] / (k * y11), determinant(y) / (k * y11**2)
        # The two factors are exp(∓γl), but for errors; this takes their mean.
        delay = factors[0] / np.sqrt(factors[0] * factors[1])
        terms = (*port_1, *port_2, 1 / (x11 * y11), forward, reverse, gamma, delay)
        doubts = (
            *checks.line_doubts(sweeps[0], sweeps[1], delay),
            *checks.reflect_doubts(sweeps[2], gamma, near),
            *checks.switch_doubts(sweeps[0], sweeps[1], switches),
        )
    checks.require_finite(f, terms)
    return TRLCalibration(f.copy(), sweeps[0].z0, doubts, *terms)._announced()


def _read_switch_terms(given: Sequence[Measurement] | None) -> list[Raw]:
    if given is None:
        return []
    if not isinstance(given, list | tuple) or len(given) != 2:
        raise InputError("switch_terms must be a pair of one-port sweeps: (forward, reverse).")
    terms = [read_raw(given[0], "the forward switch term")]
    terms.append(read_raw(given[1], "the reverse switch term"))
    for raw in terms:
        if raw.s.shape[1] != 1:
            raise InputError(f"{raw} has two ports. Save that one ratio as a one-port (.s1p).")
    return terms


def _unswitched(m: ComplexArray, forward: ComplexArray, reverse: ComplexArray) -> ComplexArray:
    """Return what the analyzer would read if its idle port reflected nothing."""
    return product(m, inverse(stack([[1, m[:, 0, 1] * reverse], [m[:, 1, 0] * forward, 1]])))


def _as_map(s: ComplexArray) -> ComplexArray:
    """Return the matrix of the Möbius map from load to input, scaled so that cascades multiply."""
    return stack([[-determinant(s), s[:, 0, 0]], [-s[:, 1, 1], 1]]) / s[:, 1:, :1]


def _split(
    m: ComplexArray, thru: ComplexArray
) -> tuple[ComplexArray, ComplexArray, tuple[ComplexArray, ComplexArray]]:
    """Return x, y and the diagonal of L, where m = x·L·x⁻¹ and thru = x·y.

    The columns of x are the fixed points of m, each as (numerator, denominator): X(∞), then X(0).
    Taking them the other way round inverts both source matches, so the passive order is the true
    one, however poor the directivity.
    """
    a, b, c, d = m[:, 0, 0], m[:, 0, 1], m[:, 1, 0], m[:, 1, 1]
    root = np.sqrt((a - d) ** 2 + 4 * b * c)
    root[(root * (a - d).conj()).real < 0] *= -1  # Now nothing cancels in `half`.
    half = (a - d + root) / 2
    x = stack([[half, -b], [c, half]])
    y = product(inverse(x), thru)
    flip = abs(x[:, 1, 0] * y[:, 0, 1]) > abs(x[:, 1, 1] * y[:, 1, 1])
    x[flip], y[flip], root[flip] = x[flip, :, ::-1], y[flip, ::-1], -root[flip]
    return x, y, ((a + d + root) / 2, (a + d - root) / 2)
