"""The step response of a measured reflection: what a time-domain reflectometer would show."""

import warnings
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._arrays import ComplexArray, RealArray, as_positive, quotient, single
from .._errors import InputError, InputWarning
from .._format import counted, engineering, number, short
from ..files import NetworkArrays, as_arrays, unmeasured
from ..networks import SPEED_OF_LIGHT, renormalize
from ._step_doubts import NOTICED, dc_errors, lag_near_dc, misfit_of, name_doubt
from ._step_faults import find_edges
from ._step_grid import SHOWN, harmonics, interpolate
from ._step_window import WINDOWS, periodic_part

#: An edge at time zero has begun this long before, in periods of the top frequency.
_LEAD = 1.5


class Fault(NamedTuple):
    """A place where the trace changes, `distance` meters along and `time` seconds there and back.

    `size` is the change in Γ, and `impedance` what the trace then reads, in Ω. `kind` is "step"
    for a new level, "dip" for a shunt capacitance or a short low section, "bump" for a series
    inductance or a short high section, and "repeat" for what earlier faults' bounces explain.
    """

    distance: float
    time: float
    size: float
    impedance: float
    kind: str


@dataclass(frozen=True, eq=False, repr=False)
class StepResponse:
    """What `step_response` returns: the reflection `gamma` of a unit step at each `time`.

    `time` is the round trip in seconds. It starts just before zero and ends at `range`.
    `resolution` is the 10–90% rise time of an edge, which depends on the `window`.
    `dc` is Γ at 0 Hz, and `dc_method` "measured" or "extrapolated". `z0` is the reference in Ω.
    `doubts` holds the text of each warning that was given.
    """

    time: RealArray
    gamma: RealArray
    z0: float
    window: str
    dc: float
    dc_method: str
    resolution: float
    range: float
    doubts: tuple[str, ...]
    #: Faults are sought with the Hamming window, since a rectangular one's ripples look like them.
    _smooth: RealArray

    @property
    def impedance(self) -> RealArray:
        """Z0·(1 + Γ)/(1 − Γ) in Ω at each time: infinite from Γ = 1 up, and 0 from −1 down.

        It is the line's own impedance up to the second change. Beyond, it is an apparent one, since
        the wave has been weakened on its way and earlier echoes are still bouncing.
        """
        return _impedance(self.gamma, self.z0)

    def distance(self, velocity_factor: float) -> RealArray:
        """Return the one-way distance in meters at each time, for that `velocity_factor`."""
        return self.time * _meters_per_second(velocity_factor)

    def faults(self, velocity_factor: float, *, smallest: float = 0.02) -> list[Fault]:
        """Return the changes in Γ of at least `smallest`, nearest first; the 40 largest at most.

        `velocity_factor` is the line's speed over that of light. The line's end is listed too.
        """
        scale = _meters_per_second(velocity_factor)
        smallest = single(as_positive(smallest, "smallest"), "smallest")
        rise = self.resolution * WINDOWS["hamming"][1] / WINDOWS[self.window][1]
        return [
            Fault(time * scale, time, size, float(_impedance(np.array(level), self.z0)), kind)
            for time, size, level, kind in find_edges(self.time, self._smooth, rise, smallest)[0]
        ]

    def __repr__(self) -> str:
        how = "" if self.dc_method == "measured" else ", to be flat before the step"
        return "\n".join(
            [
                f"Step response against {short(round(self.z0, 3))} Ω. Times are round trips.",
                f"  window      {self.window}",
                f"  resolution  {engineering(self.resolution, 's')} (10–90% rise)",
                f"  range       {engineering(self.range, 's')} (a later echo folds back into it)",
                f"  Γ at DC     {number(self.dc, 3)} ({self.dc_method}{how})",
                *(f"  doubt       {doubt}" for doubt in self.doubts),
            ]
        )


def step_response(network: Any, *, port: int = 0, window: str = "hamming") -> StepResponse:
    """Return the reflection of a unit step, from a calibrated sweep that starts near DC.

    `network` is a path, a `skrf.Network` or `files.NetworkArrays`. `port` counts from 0, and the
    other ports end in their references. `window` is "hamming", "hann", "blackman" or "rectangular".

    The sweep is interpolated to Δf, 2Δf …, where Δf is its widest gap or its first frequency,
    whichever is more. The range is 0.8/Δf. Γ at DC is the value that leaves the trace flat before
    the step, or a point measured near DC that agrees with it. A sweep that cannot give a trace
    raises `InputError`, and a sign of echoes beyond the range gives an `InputWarning`. An even
    sweep that starts at a multiple of half its spacing may show no such sign, so keep the line's
    round trip within the range.

    >>> f = np.linspace(50e3, 900e6, 101)
    >>> s = 0.2 * np.exp(-2j * np.pi * f * 20e-9)  # 75 Ω, 10 ns away
    >>> step = step_response(NetworkArrays(f, s[:, None, None], 50, "power", "cable"))
    >>> [(round(x.distance, 2), round(x.impedance)) for x in step.faults(0.66)]
    [(1.98, 75)]
    """
    if not isinstance(window, str) or window.lower() not in WINDOWS:
        raise InputError(f"window must be one of {', '.join(WINDOWS)}; not {window!r:.60}.")
    window = window.lower()
    arrays = as_arrays(network, "network")
    measured, z0 = _reflection(arrays, port)
    grid = harmonics(arrays.f)
    count, period = len(grid), 1 / float(grid[0])
    x = arrays.f * period
    spectrum = interpolate(x, measured, np.arange(1.0, count + 1))

    samples = max(8 * count, 2048)
    ticks = np.arange(samples) - round((1 - SHOWN) * samples)
    turns = ticks / samples
    before = turns < -_LEAD / count
    smooth = periodic_part(spectrum, "hamming", samples)[ticks]
    lowest = float(measured[0].real) if x[0] < 0.02 else None
    dc = _dc(turns[before], smooth[before], lowest)
    ramp = dc * turns - np.mean((smooth + dc * turns)[before])
    smooth += ramp
    gamma = periodic_part(spectrum, window, samples)[ticks] + ramp

    time, reach = turns[~before] * period, SHOWN * period
    rise = WINDOWS["hamming"][1] / grid[-1]
    bounces = find_edges(time, smooth[~before], rise, NOTICED)[1]
    whole = np.concatenate([[dc], spectrum])
    tilt, bent = dc_errors(spectrum, samples, ticks[before])
    doubts = name_doubt(
        reach,
        unsettled=float(np.ptp(smooth[before])),
        misfit=misfit_of(x, measured, whole),
        lag=0 if lowest is None else lag_near_dc(x[0], measured[0], whole, tilt),
        tilt=0 if dc == lowest else tilt,
        bent=0 if dc == lowest else bent,
        late=max((abs(bounce.size) for bounce in bounces if bounce.time > reach), default=0),
    )
    for doubt in doubts:
        warnings.warn(doubt, InputWarning, stacklevel=2)
    return StepResponse(
        time=time,
        gamma=gamma[~before],
        z0=z0,
        window=window,
        dc=dc,
        dc_method="measured" if dc == lowest else "extrapolated",
        resolution=WINDOWS[window][1] / float(grid[-1]),
        range=reach,
        doubts=doubts,
        _smooth=smooth[~before],
    )


def _reflection(arrays: NetworkArrays, port: Any) -> tuple[ComplexArray, float]:
    """Return one port's reflection, against a reference that is real and constant, and that."""
    ports = arrays.nports
    if isinstance(port, bool) or not isinstance(port, int | np.integer) or not 0 <= port < ports:
        raise InputError(
            f"port counts from 0, so S11 is port=0. This network has {counted(ports, 'port')}, "
            f"and no port={port!r:.60}."
        )
    missing, gamma = unmeasured(arrays), arrays.s[:, port, port]
    # An ideal line's reflection is zero too, but then something comes out elsewhere.
    if (port, port) in missing and (gamma.any() or all((i, port) in missing for i in range(ports))):
        raise InputError(
            f"S{port + 1}{port + 1} was not measured. Turn the device round and sweep again."
        )
    own = arrays.z0[:, port]
    if (own.real <= 0).any():
        raise InputError(
            "The reference impedance has no positive real part at some frequencies, as in a "
            "waveguide below cutoff. Save the sweep against 50 Ω."
        )
    z0 = float(np.median(own.real))
    if (own != z0).any():
        gamma = renormalize(gamma[:, None, None], own[:, None], z0, waves=arrays.s_def)[:, 0, 0]
    return gamma, z0


def _dc(turns: RealArray, before: RealArray, lowest: float | None) -> float:
    """Return Γ at DC, which adds a ramp to the trace: the one that levels it `before` the step.

    A point measured at or very near DC is less noisy, so that is taken if it agrees. It will not
    behind a DC block, say, which takes far longer than the range to charge.
    """
    line = np.polyfit(turns, before, 1)
    scatter = float(np.std(before - np.polyval(line, turns)))
    # Noise makes the trace a random walk, whose slope is off by about 20 times its scatter.
    if lowest is not None and abs(lowest + line[0]) < max(80 * scatter, 1e-3):
        return lowest
    return -float(line[0])


def _impedance(gamma: RealArray, z0: float) -> RealArray:
    gamma = np.clip(gamma, -1, 1)
    return quotient(z0 * (1 + gamma), 1 - gamma)


def _meters_per_second(velocity_factor: Any) -> float:
    """Return the distance along the line for each second of round trip."""
    factor: float = single(as_positive(velocity_factor, "velocity_factor"), "velocity_factor")
    if factor > 1:
        raise InputError(
            f"velocity_factor is a fraction of the speed of light, such as 0.66, not {factor:g}."
        )
    return factor * SPEED_OF_LIGHT / 2
