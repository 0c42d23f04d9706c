"""Where the power goes between a source, a two-port and a load: drawn, in gains and in words."""

import cmath
import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rfcourse import InputError, networks
from rfcourse.explore.authoring import SMALL, Arrow, Label, Panel, Port, Readout, fmt, schematic

from .._06_s_matrix.matrix_entries import Entries
from ..common import ComplexArray

#: The power available from the source, in watts.
_AVAILABLE = 1e-3
#: An echo within this many degrees of the wave before it counts as in step.
_IN_STEP_DEG = 3


class Flow(NamedTuple):
    """The powers in W that a1, b1, a2 and b2 carry."""

    a1: float
    b1: float
    a2: float
    b2: float


def _decibels(gain: Callable[[], float]) -> float:
    """A gain in dB, or NaN where it does not exist."""
    try:
        ratio = gain()
    except InputError:
        return math.nan
    return 10 * math.log10(ratio) if ratio > 0 else -math.inf


def _milliwatts(power: float) -> str:
    decimals = 3 if 5e-7 < abs(power) < 1e-4 else 2 if abs(power) < 0.01 else 1
    return fmt.number(power * 1e3, decimals, "mW")


def settled_flow(
    s: ComplexArray, gamma_source: complex, gamma_load: complex, trip: complex
) -> Flow:
    """The powers once the echoes have died away, or NaNs. `trip` is ΓS·Γin."""
    unsettled = Flow(*[math.nan] * 4)
    if not abs(trip) < 1 - 1e-9:
        return unsettled
    wave = math.sqrt(2 * _AVAILABLE * max(1 - abs(gamma_source) ** 2, 0))
    try:
        a, b = networks.port_waves(
            s, gamma_source=gamma_source, gamma_load=gamma_load, b_source=wave
        )
    except InputError:
        return unsettled
    return Flow(*(float(abs(wave)) ** 2 / 2 for wave in (a[0], b[0], a[1], b[1])))


def gains(s: ComplexArray, gamma_source: complex, gamma_load: complex, flow: Flow) -> list[Readout]:
    delivered = flow.b2 * max(1 - abs(gamma_load) ** 2, 0)
    transducer = delivered if math.isnan(delivered) else _decibels(lambda: delivered / _AVAILABLE)
    operating = _decibels(lambda: networks.operating_gain(s, gamma_load=gamma_load))
    available = _decibels(lambda: networks.available_gain(s, gamma_source=gamma_source))
    return [
        Readout("transducer_gain_db", "G_{T}", transducer, fmt.number(transducer, 2, "dB")),
        Readout("operating_gain_db", "G_{P}", operating, fmt.number(operating, 2, "dB")),
        Readout("available_gain_db", "G_{A}", available, fmt.number(available, 2, "dB")),
    ]


@lru_cache(maxsize=16)
def merits(s: Entries) -> tuple[Readout, ...]:
    """The readouts that depend on the two-port alone."""
    k, mu = networks.stability_k(s), networks.stability_mu(s)
    most = _decibels(lambda: networks.max_gain(s))
    text = "none" if math.isnan(most) else fmt.number(most, 2, "dB")
    return (
        Readout("max_gain_db", "G_{max}", most, text),
        Readout("k", "K", k, fmt.number(k)),
        Readout("mu", "μ", mu, fmt.number(mu)),
    )


def circuit(name: str, detail: str, flow: Flow) -> Panel:
    name = name if len(name) <= 20 else name[:19] + "…"
    marks = [
        schematic.wire(-6.2, -2, np.nan, 2, 6.2),
        schematic.block(-8.1 - 0.7j, -6.2 + 0.7j, "source", "source"),
        schematic.block(-2 - 0.9j, 2 + 0.9j, ""),
        schematic.block(6.2 - 0.7j, 8.1 + 0.7j, "load", "load"),
        Label(0.5j if detail else 0.3j, name, fixed=True, size=SMALL, bold=True),
        Label(0j, detail, "muted", fixed=True, size=SMALL),
        Port(-2.3, "1", side="n"),
        Port(2.3, "2", side="n"),
    ]
    largest = max(_AVAILABLE, *flow)
    for symbol, power, start, end, color in (
        ("a_{1}", flow.a1, -5.6 + 0.35j, -3 + 0.35j, "incident"),
        ("b_{1}", flow.b1, -3 - 0.35j, -5.6 - 0.35j, "reflected"),
        ("b_{2}", flow.b2, 3 + 0.35j, 5.6 + 0.35j, "transmitted"),
        ("a_{2}", flow.a2, 5.6 - 0.35j, 3 - 0.35j, "reflected"),
    ):
        width = 0.8 + 4.2 * math.sqrt(power / largest) if power > 0 else 0.8
        marks.append(Arrow(start, end, color, width=width, dash="solid" if power > 0 else "dashed"))
        at = complex((start + end).real / 2, 2.4 * start.imag)
        marks.append(Label(at, f"{symbol}: {_milliwatts(power)}", color, fixed=True))
    absorbed = flow.a1 - flow.b1 + flow.a2 - flow.b2
    if not math.isnan(absorbed):
        verb = "adds" if absorbed < -1e-9 else "absorbs"
        marks.append(
            Label(-0.5j if detail else -0.3j, f"{verb} {_milliwatts(abs(absorbed))}", fixed=True)
        )
    return Panel("circuit", marks, -8.3 - 1.15j, 8.3 + 1.15j, zoomable=False)


def note(gamma_in: complex, gamma_out: complex, trip: complex, flow: Flow) -> str:
    if math.isnan(flow.a1):
        if cmath.isfinite(trip) and abs(trip) >= 1 - 1e-9:
            out_of_step = abs(math.degrees(cmath.phase(trip)))
            if out_of_step <= _IN_STEP_DEG:
                return "The echoes come back in step and do not die away: this can oscillate."
            return (
                f"The echoes do not die away, but each is {out_of_step:.0f}° out of step. "
                "At a frequency where they line up, this can oscillate."
            )
        return "The echoes do not die away, so no waves or gain are shown: this can oscillate."
    if abs(gamma_in) > 1 + 1e-9:
        return (
            "|Γ_{in}| > 1: port 1 returns more than it is sent. This load is unstable, "
            "because some passive source would make it oscillate."
        )
    if abs(gamma_out) > 1 + 1e-9:
        return (
            "|Γ_{out}| > 1: port 2 returns more than it is sent. This source is unstable, "
            "because some passive load would make it oscillate."
        )
    return (
        f"Of the {_milliwatts(_AVAILABLE)} available, {_milliwatts(flow.a1 - flow.b1)} enters "
        f"port 1. The load takes {_milliwatts(flow.b2 - flow.a2)}."
    )
