"""A simulated six-port to calibrate and measure with."""

from __future__ import annotations

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, RealArray, as_complex, as_positive, unwrap_scalar
from .._errors import InputError
from ._model import as_noise, frozen
from ._noise import Key, SeededNoise
from ._six_port import SixPort

MOST_READINGS = 100_000


def phasors(key: Key, count: int, low: float, high: float) -> ComplexArray:
    """Return `count` numbers of any phase, with magnitudes from `low` to `high`."""
    turns = SeededNoise(*key, "phase").uniform(count)
    return SeededNoise(*key, "size").uniform(count, low, high) * np.exp(2j * np.pi * turns)


def band_position(f: Any) -> RealArray:
    """Return each frequency's place in the band, from −1 at the lowest to 1 at the highest."""
    frequencies = as_positive(f, "f")
    if frequencies.ndim > 1 or not 0 < frequencies.size <= 2001:
        raise InputError("f must be one frequency, or a list of up to 2001, in Hz.")
    low, high = frequencies.min(), frequencies.max()
    return (2 * frequencies - low - high) / (high - low or 1)


def imperfect_six_port(key: Key, f: Any) -> SixPort:
    """Return a six-port that roughly meets Engen's criteria, and drifts across the band `f`."""
    place = np.asarray(0.0 if f is None else band_position(f))[..., None]
    turn, hand, spin = SeededNoise(*key, "layout").uniform(3)
    turns = turn + np.copysign(np.arange(3) / 3, hand - 0.5) + place * (0.05 + 0.05 * spin)
    moved = phasors((*key, "q"), 3, 0.05, 0.2) + place * phasors((*key, "drift"), 3, 0.02, 0.1)
    q = (1.8 + moved) * np.exp(2j * np.pi * turns)
    leakage = phasors((*key, "leakage"), 1, 0.04, 0.1) * np.exp(-0.6j * place)
    ideal = SixPort.from_q_points(q, q4=-1 / leakage[..., 0])
    tilt = SeededNoise(*key, "tilt").uniform(4, -0.05, 0.05)
    gain = SeededNoise(*key, "gain").uniform(4, 0.8, 1.2) + place * tilt
    gain = gain * [1 / 3, 1, 1 / 3, 1 / 3]
    return SixPort(ideal.i * gain, ideal.j * gain, f=f)


def detect(six_port: SixPort, gamma: Any, key: Key, noise: float) -> RealArray:
    """Return readings (W) of `gamma`. Each has a level and noise that depend on its own load."""
    powers = six_port.powers(gamma)
    shape = powers.shape[:-1]
    if powers.size > 4 * MOST_READINGS:
        raise InputError(f"A bench takes at most {MOST_READINGS} readings at a time.")
    loads = np.broadcast_to(as_complex(gamma, "gamma"), shape)
    band = six_port.i.ndim == 2
    draws = np.empty((*shape, 5))
    for index in np.ndindex(shape):
        draws[index] = SeededNoise(*key, index[0] if band else 0, loads.item(index)).normal(5)
    # The exponential keeps every power positive, and is 1 + noise·draw to first order.
    return 1e-3 * powers * np.exp(0.05 * draws[..., :1] + noise * draws[..., 1:])


class SixPortBench:
    """A simulated reflectometer, whose readings are the same every time they are asked for.

    `six_port` is the instrument, `gamma` a device under test and `loads` some unknown loads.
    These three attributes are the hidden truth: a student uses only the `read` methods.
    Each power has the relative standard deviation `noise`, and the source, near 1 mW at the
    reference, changes by about 5% between readings. `seed` (text or a number) fixes both.

    >>> bench = SixPortBench.from_seed("s1024")
    >>> kit = [0, -1, 1, 1j, -1j]
    >>> calibrated = SixPort.calibrate(kit, bench.read(kit))
    >>> abs(calibrated.measure(bench.read_device()) - bench.gamma) < 0.01
    True
    """

    def __init__(
        self,
        six_port: SixPort,
        *,
        gamma: ArrayLike = 0,
        loads: ArrayLike | None = None,
        noise: float = 0.001,
        seed: str | int = 0,
    ) -> None:
        if not isinstance(six_port, SixPort):
            raise InputError(f"six_port must be a SixPort, not {six_port!r:.60}.")
        if loads is None:
            # A sliding short, alone and behind two attenuators, at four positions each.
            turns = np.arange(12) / 4 + np.arange(12) // 4 / 12
            turns += SeededNoise(seed, "positions").uniform(12, -0.03, 0.03)
            sizes = np.repeat([0.95, 0.65, 0.3], 4)
            sizes += SeededNoise(seed, "sizes").uniform(12, -0.04, 0.04)
            loads = sizes * np.exp(2j * np.pi * turns)
        self.six_port = six_port
        self.gamma = unwrap_scalar(frozen(as_complex(gamma, "gamma")))
        self.loads = frozen(np.atleast_1d(as_complex(loads, "loads")))
        self.noise = as_noise(noise)[0]
        self.seed = seed

    @classmethod
    def from_seed(
        cls, seed: str | int, *, noise: float = 0.001, f: ArrayLike | None = None
    ) -> Self:
        """Return the bench that belongs to `seed`, at one frequency or over the band `f` (Hz).

        Its q-points lie near |q| = 1.8 and roughly 120° apart, its detectors have unequal gains,
        and 4% to 10% of the reflected wave leaks into its reference. The device has |Γ| from
        0.3 to 0.8, and there are twelve unknown loads. `noise` is as for the class.
        """
        place = 0.0 if f is None else band_position(f)
        gamma = phasors((seed, "device"), 1, 0.3, 0.8)[0] * np.exp(-1j * place)
        return cls(imperfect_six_port((seed, "six-port"), f), gamma=gamma, noise=noise, seed=seed)

    def read(self, gamma: ArrayLike, *, repeat: int = 0) -> RealArray:
        """Return (P3, P4, P5, P6) in watts, along a new last axis, for the loads `gamma`.

        A load reads the same alone or in a list. Another value of `repeat` gives fresh noise.
        Over a band, frequency is the first axis of `gamma`, as in `SixPort.powers`.
        """
        return detect(self.six_port, gamma, (self.seed, "load", repeat), self.noise)

    def read_device(self, *, repeat: int = 0) -> RealArray:
        """Return the powers for the hidden device. `repeat` is as in `read`."""
        return detect(self.six_port, self.gamma, (self.seed, "device", repeat), self.noise)

    def read_unknown_loads(self, *, repeat: int = 0) -> RealArray:
        """Return one row of powers for each hidden load. `repeat` is as in `read`."""
        loads = np.atleast_2d(self.loads) if self.six_port.i.ndim == 2 else self.loads
        return detect(self.six_port, loads, (self.seed, "unknown", repeat), self.noise)

    def __repr__(self) -> str:
        return f"<SixPortBench, simulated, with {100 * self.noise:g}% noise>"
