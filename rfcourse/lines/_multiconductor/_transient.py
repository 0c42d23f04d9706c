"""An edge or a pulse on a line with resistive ends."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import RealArray, as_real
from ..._errors import InputError
from ._ends import Rows, bounce, wave_rows
from ._matrices import PerMeter, one_number, positions
from ._steady import SteadyState

MAX_RISE_TIMES = 2_000
MAX_TRANSITS = 20_000
MAX_SAMPLES = 20_000_000


@dataclass(frozen=True)
class Edge:
    """A linear rise from 0 to 1 that starts at t = 0, and a like fall `width` later if given."""

    rise_time: float
    width: float | None

    @classmethod
    def checked(cls, rise_time: float, width: float | None) -> Edge:
        edge = cls(
            one_number(rise_time, "rise_time"),
            None if width is None else one_number(width, "width"),
        )
        if edge.width is not None and edge.width < edge.rise_time * (1 - 1e-9):
            raise InputError("width is measured at half height, so it must be rise_time or more.")
        return edge

    def __call__(self, t: Any) -> Any:
        rise = t if self.width is None else np.minimum(t, self.width + self.rise_time - t)
        return np.minimum(np.maximum(rise / self.rise_time, 0), 1)

    def slope(self, t: Any) -> Any:
        def rising(since: Any) -> Any:
            return ((since >= 0) & (since < self.rise_time)) / self.rise_time

        return rising(t) if self.width is None else rising(t) - rising(t - self.width)

    def laplace(self, s: Any) -> Any:
        rise = -np.expm1(-s * self.rise_time) / (self.rise_time * s**2)
        return rise if self.width is None else -rise * np.expm1(-s * self.width)

    def time_step(self, duration: float, samples: int) -> float:
        """Aim at `samples` steps in all, but keep from 32 to 256 of them in an edge."""
        return min(max(duration / samples, self.rise_time / 256), self.rise_time / 32)


def _require_size(samples: float) -> None:
    if samples > MAX_SAMPLES:
        raise InputError(
            f"This transient needs more than {MAX_SAMPLES:,} samples. Shorten the duration, "
            "lengthen rise_time, or ask for fewer positions on a lossy line."
        )


class _Bounces:
    """A lossless line: each mode is a pure delay, and the modes mix only at the ends.

    The wave leaving an end is its source's part, known exactly, plus an echo kept on a time grid.
    """

    def __init__(
        self, line: PerMeter, duration: float, length: float, ends: list[Rows], edge: Edge
    ) -> None:
        n, delay = line.count, line.slowness * length
        if duration > MAX_TRANSITS * delay[0]:
            raise InputError(
                f"duration is more than {MAX_TRANSITS:,} times the line's delay of "
                f"{delay[0]:.3g} s. Shorten it, or lengthen the line."
            )
        reach = min(delay[0], duration)
        block = math.ceil(reach / edge.time_step(duration, 4000))
        step = reach / block
        count = math.ceil(duration / step) + 2
        _require_size(2 * n * count)
        near, far = (bounce(end, line.voltage, line.current / line.slowness) for end in ends)
        self._line, self._length, self._edge = line, length, edge
        self._step = step
        self._launch = np.concatenate([near[1].real, far[1].real])

        # Rows 0 to n − 1 leave the near end, the rest leave the far end.
        reflect = np.zeros((2 * n, 2 * n))
        reflect[:n, n:], reflect[n:, :n] = near[0].real, far[0].real
        first = edge(np.arange(count) * step - delay[:, None])
        self._echo = reflect @ (self._launch.reshape(2, n, 1) * first).reshape(2 * n, count)
        lag = np.maximum(np.tile(np.minimum(delay / step, count), 2), block)
        back = lag.astype(int)
        part = lag - back
        pad = back.max() + 1
        history = np.concatenate([np.zeros((2 * n, pad)), self._echo], axis=1)
        windows = np.lib.stride_tricks.sliding_window_view(history, block + 1, axis=1)
        later, earlier, row = reflect * (1 - part), reflect * part, np.arange(2 * n)
        # No wave crosses in less than `block` steps, so a whole block follows from the past.
        for start in range(pad + block, pad + count, block):
            size = min(block, pad + count - start)
            past = windows[row, start - back - 1]
            history[:, start : start + size] += (
                later @ past[:, 1 : size + 1] + earlier @ past[:, :size]
            )
        self._echo = history[:, pad:]

    def amplitudes(self, t: RealArray, z: RealArray) -> RealArray:
        slowness, n = self._line.slowness, self._line.count
        travel = [np.multiply.outer(way, slowness) for way in (z, self._length - z)]
        left = t[..., None] - np.concatenate(travel, axis=-1)
        at = np.maximum(left / self._step, 0)
        index, row = at.astype(int), np.arange(2 * n)
        before, after = self._echo[row, index], self._echo[row, index + 1]
        waves = self._launch * self._edge(left) + before + (at - index) * (after - before)
        return waves[..., :n] + waves[..., n:]

    def voltage(self, t: RealArray, z: RealArray) -> RealArray:
        return self.amplitudes(t, z) @ self._line.voltage.T


class _Spectrum:
    """A lossy line: the steady solution at s = σ + jω, turned back by an FFT.

    The damping σ keeps echoes that outlast the FFT's period from wrapping around.
    """

    def __init__(
        self, line: PerMeter, duration: float, length: float, ends: list[Rows], edge: Edge
    ) -> None:
        duration = max(duration, edge.rise_time)
        count = math.ceil(duration / edge.time_step(duration, 2000))
        self._cost = count * line.count**2
        _require_size(self._cost)
        period = 2 * duration
        damping = math.log(1e6) / period
        s = damping + 2j * np.pi * np.arange(count + 1) / period
        taper = np.sin(np.pi * np.minimum(np.linspace(1, 0, count + 1), 0.5)) ** 2
        self._times = np.linspace(0, duration, count + 1)
        self._drive = (edge.laplace(s) * taper * count / duration)[:, None]
        self._growth = np.exp(damping * self._times)[:, None]
        self._steady = SteadyState(line, s, length, *ends)
        self._at_ends = {0.0: self._steady.v_near, length: self._steady.v_far}
        self._count = line.count

    def voltage(self, t: RealArray, z: RealArray) -> RealArray:
        t, z = np.broadcast_arrays(t, z)
        places = np.unique(z)
        _require_size(self._cost * (len(places) - 1))
        result = np.empty((*t.shape, self._count))
        for place in places:
            response = self._at_ends.get(place)
            if response is None:
                response = self._steady.voltage(place)
            wave = np.fft.irfft(response * self._drive, axis=0)[: len(self._times)] * self._growth
            wave[0] = 0
            here = z == place
            result[here] = np.stack([np.interp(t[here], self._times, v) for v in wave.T], axis=-1)
        return result


class Transient:
    """Voltages in time on a terminated line, from `Multiconductor.transient`.

    Times `t` (s) run up to the duration asked for, and all is at rest before t = 0.
    On a conductor that is not driven, `v_near` and `v_far` are the crosstalk.
    """

    def __init__(
        self, line: PerMeter, duration: float, length: float, near: Rows, far: Rows, edge: Edge
    ) -> None:
        if line.loss_tangent:
            raise InputError(
                "A constant loss_tangent is not causal, so it has no response in time. "
                "Describe the dielectric loss by G instead."
            )
        if duration > MAX_RISE_TIMES * edge.rise_time:
            raise InputError(
                f"duration is more than {MAX_RISE_TIMES:,} rise times. "
                "Shorten it, or lengthen rise_time; both are in seconds."
            )
        for name, end in (("near", near), ("far", far)):
            if any(np.abs(part.imag).max() > 1e-9 * np.abs(part).max() for part in end):
                raise InputError(f"A transient needs resistive ends, but {name} is complex.")
            eye = np.eye(line.count)
            p, q, _ = wave_rows(end, eye, eye / line.typical_impedance)
            if np.linalg.eigvalsh((p @ p.T - q @ q.T).real)[0] < -1e-9:
                raise InputError(
                    f"{name} has a negative resistance, so its echoes could grow without "
                    "limit. Give a passive end."
                )
        self._line, self._duration, self._length = line, duration, length
        method = _Bounces if line.lossless else _Spectrum
        self._waves: _Bounces | _Spectrum = method(line, duration, length, [near, far], edge)

    def __repr__(self) -> str:
        return f"<Transient of {self._line.count} conductors, {self._duration:g} s>"

    def v_near(self, t: ArrayLike) -> RealArray:
        """Voltages at the near end at times `t`, with shape (..., n)."""
        return self.voltage(t, 0)

    def v_far(self, t: ArrayLike) -> RealArray:
        """Voltages at the far end at times `t`, with shape (..., n)."""
        return self.voltage(t, self._length)

    def voltage(self, t: ArrayLike, z: ArrayLike) -> RealArray:
        """Voltages at times `t` and `z` meters from the near end, which broadcast: (..., n)."""
        return self._waves.voltage(*self._checked(t, z))

    def voltage_by_mode(self, t: ArrayLike, z: ArrayLike) -> RealArray:
        """Each mode's share of `voltage(t, z)` on a lossless line: (..., conductor, mode).

        Modes come fastest first, as in `Multiconductor.modes`. The shares add up to the voltage.
        """
        if not isinstance(self._waves, _Bounces):
            raise InputError(
                "On a lossy line the mode patterns change with frequency, so a pulse has no "
                "fixed shares. Use voltage(), or leave out R and G."
            )
        return self._waves.amplitudes(*self._checked(t, z))[..., None, :] * self._line.voltage

    def _checked(self, t: ArrayLike, z: ArrayLike) -> tuple[RealArray, RealArray]:
        time, place = as_real(t, "t"), positions(z, self._length)
        if (time > self._duration * (1 + 1e-9)).any():
            raise InputError(
                f"t reaches {time.max():g} s, past the duration of {self._duration:g} s. "
                "Ask transient() for a longer duration."
            )
        try:
            np.broadcast_shapes(time.shape, place.shape)
        except ValueError:
            raise InputError(
                f"t and z have shapes {time.shape} and {place.shape}, which do not broadcast. "
                "For every time at every position, pass t[:, None] and z."
            ) from None
        return np.maximum(time, 0), place
