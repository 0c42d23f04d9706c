"""What the standards really are."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import ComplexArray, as_positive, as_real, not_negative, single
from ..._errors import InputError

# A larger number was surely typed in the data sheet's unit: the limit, and an example in SI.
_DELAY = (1e-6, "seconds: 30 ps is 30e-12")
_CAPACITANCE = (1e-9, "farads: 50 fF is 50e-15")
_INDUCTANCE = (1e-6, "henries: 20 pH is 20e-12")
_LIMITS = {
    "short_delay": _DELAY,
    "short_inductance": _INDUCTANCE,
    "open_delay": _DELAY,
    "open_capacitance": _CAPACITANCE,
    "load_delay": _DELAY,
    "load_inductance": _INDUCTANCE,
    "thru_delay": _DELAY,
}
_POLYNOMIALS = ("short_inductance", "open_capacitance")


@dataclass(frozen=True, kw_only=True)
class CalibrationKit:
    """Imperfect standards, as a data sheet describes them. With no arguments they are ideal.

    Each standard ends a lossless line of the reference impedance, whose one-way delay in seconds
    is `short_delay`, `open_delay` or `load_delay`; `thru_delay` is the whole thru's. The short is
    `short_inductance` (H) and the open is `open_capacitance` (F): a number, or the coefficients
    (C0, C1, C2, C3) of powers of f in Hz. The load is `load_resistance` (Ω; the reference
    impedance by default) in series with `load_inductance` (H).

    >>> short, open, load = CalibrationKit(open_delay=125e-12).reflections(1e9)
    >>> complex(open.round(9)) + 0
    -1j
    """

    short_delay: float = 0.0
    short_inductance: float | Sequence[float] = 0.0
    open_delay: float = 0.0
    open_capacitance: float | Sequence[float] = 0.0
    load_delay: float = 0.0
    load_resistance: float | None = None
    load_inductance: float = 0.0
    thru_delay: float = 0.0

    def __post_init__(self) -> None:
        for name, (limit, example) in _LIMITS.items():
            value = as_real(getattr(self, name), name)
            if name not in _POLYNOMIALS or value.ndim != 1 or not value.size:
                single(value, name)
            # Each further coefficient is tried at 1 GHz.
            if (abs(value) >= limit * 1e-9 ** np.arange(value.size)).any():
                raise InputError(f"{name} is too large for a standard. Give it in {example}.")
        if self.load_resistance is not None:
            single(as_positive(self.load_resistance, "load_resistance"), "load_resistance")

    def reflections(
        self, f: ArrayLike, z0: float = 50
    ) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        """Return Γ of the short, the open and the load at `f` (Hz), against `z0` (Ω).

        Each is that of its ending, times exp(−j2ω·delay) for the way there and back.
        """
        f, z0 = not_negative(f, "f"), single(as_positive(z0, "z0"), "z0")
        jw = 2j * np.pi * f
        inductance, capacitance = (
            np.polyval(np.atleast_1d(getattr(self, name))[::-1], f) for name in _POLYNOMIALS
        )
        short, open = jw * inductance / z0, jw * capacitance * z0
        load = ((self.load_resistance or z0) + jw * self.load_inductance) / z0
        return (
            (short - 1) / (short + 1) * np.exp(-2 * jw * self.short_delay),
            (1 - open) / (1 + open) * np.exp(-2 * jw * self.open_delay),
            (load - 1) / (load + 1) * np.exp(-2 * jw * self.load_delay),
        )


def as_kit(kit: object) -> CalibrationKit:
    """Return the `kit` argument, which is ideal when None."""
    if kit is not None and not isinstance(kit, CalibrationKit):
        raise InputError(f"kit must be a CalibrationKit, not {kit!r:.60}.")
    return kit or CalibrationKit()
