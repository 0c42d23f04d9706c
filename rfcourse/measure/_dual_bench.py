"""A simulated dual six-port analyzer, with its calibration kit and a hidden two-port."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import ComplexArray, RealArray, as_complex, as_positive, stack
from .._errors import InputError
from ._bench import band_position, detect, imperfect_six_port, phasors
from ._model import as_noise, frozen
from ._noise import Key, SeededNoise
from ._six_port import SixPort


def _device(seed: str | int, f: RealArray, reciprocal: bool) -> ComplexArray:
    """Return a lossy resonator between two short lines; its backward wave may be weakened."""
    center, width, loss, *lengths = SeededNoise(seed, "device").uniform(5)
    place = band_position(f)
    detuning = (place - 0.6 * (center - 0.5)) * (1.2 + 0.8 * width)
    through = 1 / (1.08 + 0.12 * loss + 1j * detuning)
    one, two = (np.exp(-1j * np.radians(15 + 30 * n) * f / f.max()) for n in lengths)
    s21 = through * one * two
    # Scaling both of the waves that leave port 1 is an isolator there, so S stays passive.
    back = 1 if reciprocal else phasors((seed, "isolation"), 1, 0.4, 0.6)[0]
    return stack([[back * (through - 1) * one**2, back * s21], [s21, (through - 1) * two**2]])


def _broadcast(value: Any, name: str, shape: tuple[int, ...], meaning: str) -> ComplexArray:
    array = as_complex(value, name)
    try:
        return frozen(np.broadcast_to(array, shape))
    except ValueError:
        raise InputError(f"{name} must be {meaning}, not of shape {array.shape}.") from None


class DualSixPortBench:
    """A simulated pair of six-ports on one source, read over the band `f` (Hz).

    The student sees `f`, the kit's `standards` (Γ, frequencies × standards) and `lines`
    (S21 of matched lines, frequencies × lines), and the `read` methods, which give watts.
    By default the kit has a match and five offset shorts, and a through and three lines.

    The rest is the hidden truth. `six_ports` are the two instruments, and `s` the device.
    `drives` are the ratios a2/a1 that the repeatable settings give into matched loads, and
    `gamma_source` the reflections of the two sources. `noise` and `seed` are as in `SixPortBench`.

    >>> bench = DualSixPortBench.from_seed("s1024")
    >>> bench.read_standards(1).shape, bench.read_device()[0].shape
    ((21, 6, 4), (21, 6, 4))
    """

    def __init__(
        self,
        six_ports: Sequence[SixPort],
        s: ArrayLike,
        f: ArrayLike,
        *,
        drives: ArrayLike = (1, 1j, -1, -1j),
        gamma_source: ArrayLike = (0.05, 0.25j),
        standards: ArrayLike | None = None,
        lines: ArrayLike | None = None,
        noise: float = 0.001,
        seed: str | int = 0,
    ) -> None:
        self.f = frozen(np.atleast_1d(as_positive(f, "f")))
        band_position(self.f)
        count = len(self.f)
        pair = list(six_ports) if isinstance(six_ports, list | tuple) else []
        if len(pair) != 2 or not all(isinstance(one, SixPort) for one in pair):
            raise InputError("six_ports must be a list of two SixPort objects.")

        def swept(value: Any, name: str) -> ComplexArray:
            shape = (count, np.atleast_1d(as_complex(value, name)).shape[-1])
            return _broadcast(value, name, shape, "one list, or one for each frequency")

        self.six_ports = tuple(
            SixPort(swept(one.i, "six_ports"), swept(one.j, "six_ports"), f=self.f) for one in pair
        )
        if as_complex(s, "s").shape[-2:] != (2, 2):
            raise InputError("s must be a 2×2 matrix, or one for each frequency.")
        self.s = _broadcast(s, "s", (count, 2, 2), "a 2×2 matrix, or one for each frequency")
        self.drives = swept(drives, "drives")
        self.gamma_source = _broadcast(gamma_source, "gamma_source", (count, 2), "two reflections")
        if not self.drives.all() or (abs(self.gamma_source) >= 1).any():
            raise InputError("drives cannot be zero, and each gamma_source must be below 1.")
        # Lengths are set at the top of the band, so that no two standards coincide inside it.
        delay = self.f[:, None] / self.f.max()
        if standards is None:
            standards = np.insert(-np.exp(-2j * np.pi * np.arange(5) / 5.5 * delay), 0, 0, axis=1)
        if lines is None:
            lines = np.exp(-2j * np.pi * np.arange(4) / 4.4 * delay)
        self.standards, self.lines = swept(standards, "standards"), swept(lines, "lines")
        self.noise = as_noise(noise)[0]
        self.seed = seed

    @classmethod
    def from_seed(
        cls,
        seed: str | int,
        *,
        f: ArrayLike | None = None,
        noise: float = 0.001,
        reciprocal: bool = True,
    ) -> Self:
        """Return the bench that belongs to `seed`, with six drive settings.

        `f` is 21 frequencies from 2 to 3 GHz unless given, and `noise` is as for the class.
        The device is a lossy band-pass resonator between two short lines. The phase of its S21
        is within 90° of −50° in the middle of the band. Unless it is `reciprocal`, it also has a
        poor isolator, which makes S12 about half of S21 and turns its phase.
        """
        f = np.linspace(2e9, 3e9, 21) if f is None else np.atleast_1d(as_positive(f, "f"))
        place = band_position(f)[:, None]
        turns = (
            np.arange(6) / 6
            + SeededNoise(seed, "drive phase").uniform(6, -0.03, 0.03)
            - 0.05 * place
        )
        sources = phasors((seed, "sources"), 2, 0.8, 1.0) * [0.06, 0.25] * np.exp(-0.8j * place)
        return cls(
            [imperfect_six_port((seed, "six-port", port), f) for port in (1, 2)],
            _device(seed, f, reciprocal),
            f,
            drives=SeededNoise(seed, "drive size").uniform(6, 0.85, 1.15)
            * np.exp(2j * np.pi * turns),
            gamma_source=sources,
            noise=noise,
            seed=seed,
        )

    def read_standards(self, port: int, *, repeat: int = 0) -> RealArray:
        """Return the powers of six-port `port` (1 or 2), shaped (frequencies, standards, 4).

        Another value of `repeat` gives fresh noise.
        """
        if port not in (1, 2):
            raise InputError(f"port must be 1 or 2, not {port!r:.40}.")
        key = (self.seed, "standards", port, repeat)
        return detect(self.six_ports[int(port) - 1], self.standards, key, self.noise)

    def read_lines(self, *, repeat: int = 0) -> tuple[RealArray, RealArray]:
        """Return each six-port's powers for the lines: (frequencies, lines, settings, 4).

        `repeat` is as in `read_standards`.
        """
        return self._read(stack([[0, self.lines], [self.lines, 0]]), ("lines", repeat))

    def read_device(self, *, repeat: int = 0) -> tuple[RealArray, RealArray]:
        """Return each six-port's powers for the hidden two-port: (frequencies, settings, 4).

        `repeat` is as in `read_standards`.
        """
        first, second = self._read(self.s[:, None], ("device", repeat))
        return first[:, 0], second[:, 0]

    def _read(self, s: ComplexArray, key: Key) -> tuple[RealArray, RealArray]:
        """Solve a = c + Γ_source·S·a for the sources' waves c = (1, drive), and detect b/a."""
        sent = np.stack([np.ones_like(self.drives), self.drives], axis=1)[:, None]
        bounces = np.eye(2) - self.gamma_source[:, None, :, None] * s
        if (abs(np.linalg.det(bounces)) < 1e-12).any():
            raise InputError("The device oscillates between these sources. Reduce gamma_source.")
        a = np.linalg.solve(bounces, sent)
        if not a.all():
            raise InputError("A drive setting leaves one port with no incident wave. Change it.")
        rho = (s @ a) / a
        first, second = (
            detect(self.six_ports[k], rho[:, :, k], (self.seed, *key, k + 1), self.noise)
            * abs(a[:, :, k, :, None]) ** 2
            for k in range(2)
        )
        return first, second

    def __repr__(self) -> str:
        band = (
            f"{len(self.f)} frequencies from {self.f.min() / 1e9:g} to {self.f.max() / 1e9:g} GHz"
        )
        return f"<DualSixPortBench, simulated, at {band}>"
