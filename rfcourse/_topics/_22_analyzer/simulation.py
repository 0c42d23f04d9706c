"""A simulated one-port analyzer, and what can be connected to it."""

from typing import Any

import numpy as np

from rfcourse.files import NetworkArrays
from rfcourse.networks import cascade, input_reflection, z_to_gamma

from ..common import ComplexArray

#: The sweep, in Hz.
F = np.arange(1, 151) * 20e6
DEVICES = {
    "antenna": "antenna",
    "resistor": "resistor",
    "cable": "shorted cable",
    "nothing": "nothing (open)",
}


def delayed(delay: Any, f: Any = F) -> Any:
    """What a delay in seconds multiplies a wave by."""
    return np.exp(-2j * np.pi * f * delay)


def two_port(s11: Any, s22: Any, s12: Any, s21: Any) -> ComplexArray:
    """A matrix for each frequency."""
    entries = np.stack(np.broadcast_arrays(s11, s12, s21, s22), axis=-1).astype(complex)
    return entries.reshape(*entries.shape[:-1], 2, 2)


def sweep(gamma: Any, name: str, f: Any = F) -> NetworkArrays:
    """Reflections as the one-port file that an analyzer would save."""
    s = np.broadcast_to(gamma, f.shape).astype(complex)[:, None, None]
    return NetworkArrays(f.copy(), s, np.full((len(f), 1), 50 + 0j), "power", name)


_RISE = F / F[-1]
_ERRORS = two_port(
    (0.08 + 0.08 * _RISE) * delayed(0.25e-9),
    (0.08 + 0.17 * _RISE) * 1j * delayed(0.4e-9),
    (0.85 - 0.25 * _RISE) * delayed(0.7e-9),
    1,
)


def raw(gamma: Any) -> ComplexArray:
    """What the analyzer reads of these reflections at its reference plane."""
    return np.asarray(input_reflection(_ERRORS, gamma))


def device(name: str, resistance: float) -> ComplexArray:
    """A device's own reflection. The antenna is a series circuit that resonates at 1.5 GHz."""
    if name == "cable":
        return np.asarray(-(10 ** (-0.1 * np.sqrt(_RISE) / 20)) * delayed(1e-9))
    if name == "nothing":
        return np.ones(len(F), complex)
    reactance = (150 if name == "antenna" else 0) * (F / 1.5e9 - 1.5e9 / F)
    return np.asarray(z_to_gamma(resistance + 1j * reactance, 50))


def board(delay: float, capacitance: float, f: Any = F) -> ComplexArray:
    """A capacitance across the connector, and then a matched line."""
    y = 2j * np.pi * f * capacitance * 50
    launch = two_port(-y / (2 + y), -y / (2 + y), 2 / (2 + y), 2 / (2 + y))
    return cascade(launch, two_port(0, 0, delayed(delay, f), delayed(delay, f)))
