"""Whether a sweep holds one resonance, and whether it shows enough of it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .._errors import InputError
from .._format import counted, engineering
from ._resonator_search import Solution, Sweep

#: The least noise that is believed, as a share of the readings' rms: the search's own precision.
_LEAST_NOISE = 1e-7
#: A resonance must lower χ² by this much. The best one in pure noise manages about 20.
_REAL = 60.0
#: Another explanation whose χ² is within this of the best has not been ruled out.
PLAUSIBLE = 9.0
#: A misfit that is not noise is reported above this share of the circle's diameter.
_POOR_FIT = 0.02
_FEWEST_ACROSS = 4

_LOOK = "Plot |S| in dB, and keep about 5 bandwidths around one dip or peak: band=(low, high)."


@dataclass(frozen=True, eq=False)
class Evidence:
    """The `best` single resonance in a `sweep` of `span` Hz, and the best single `echo`."""

    sweep: Sweep
    span: float
    echo: Solution
    best: Solution

    @cached_property
    def _scatter(self) -> float:
        """The variance of each real part of a residual."""
        return max(self.best.misfit / (2 * len(self.sweep.u) - 8), _LEAST_NOISE**2)

    @cached_property
    def _pattern(self) -> float:
        """The share of the misfit that neighboring points have in common, or 0 if it is chance."""
        left = self.best.residuals
        if self._scatter <= _LEAST_NOISE**2:
            return 0.0
        share = 1 - float((abs(np.diff(left)) ** 2).mean() / (2 * (abs(left) ** 2).mean()))
        return share if share > 3 / math.sqrt(2 * len(left)) else 0.0

    @cached_property
    def variance(self) -> float:
        """The misfit that counts as 1 in χ². Residuals that move together count as fewer points."""
        left = self.best.residuals
        if not self._pattern:
            return self._scatter
        # The mean power of the residuals' slowest waves, which are what the parameters can mimic.
        power = abs(np.fft.fft(left)) ** 2 / (2 * len(left))
        reach = max(3, min(round(0.5 / abs(self.best.x[3])), len(left) // 4))
        slow = np.roll(power, round(self.best.x[0]) + reach)[: 2 * reach + 1]
        return max(self._scatter, 2 * float(slow.mean()))

    def _hertz(self, u: float) -> str:
        size = max(abs(self.best.x[3]) / self.sweep.middle, 1e-9)
        figures = max(3, 1 - math.floor(math.log10(size)))
        return engineering((u + self.sweep.middle) * self.span, "Hz", figures)

    def _across(self, center: float, width: float) -> int:
        """Count the points between a resonance's half-power frequencies."""
        return int((abs(self.sweep.u - center) <= abs(width)).sum())

    @cached_property
    def _pair(self) -> Solution | None:
        """A model of two resonances, if it explains most of what one leaves over."""
        if not self._pattern:
            return None
        pair = self.sweep.resonances(self.echo.x[0], self.best)[0]
        gain = self.best.misfit - pair.misfit
        poles = pair.x[2:].reshape(2, 2)
        sizes = abs(pair.weights[1:3])
        real = (
            gain > max(_REAL * self._scatter * (1 - self._pattern), 0.7 * self._excess)
            and sizes.min() > _POOR_FIT * sizes.max()
            and all(abs(center) < 0.5 and 0 < width < 0.25 for center, width in poles)
            and all(self._across(*pole) for pole in poles)
        )
        return pair if real else None

    @property
    def _excess(self) -> float:
        """The part of the misfit that is not noise."""
        return self._pattern * self.best.misfit

    def with_bypass(self) -> Evidence:
        """Add leakage that goes round the cable, if that explains most of what is left over."""
        sweep = replace(self.sweep, bypass=True)
        best = sweep.polish(self.best.x)
        needed = max(_REAL / 2 * self._scatter * (1 - self._pattern), 0.7 * self._excess)
        # Behind less cable than this, it cannot be told from the background.
        distinct = abs(best.x[0]) > 0.2
        if distinct and self.best.misfit - best.misfit > needed:
            return replace(self, sweep=sweep, best=best)
        return self

    def with_least_leakage(self) -> Evidence:
        """Of the delays that fit a peak equally well, take the one with the least leakage."""
        plain = self.sweep.polish(self.best.with_less_leakage(1), hold_delay=True)
        as_good = plain.misfit < self.best.misfit + 4 * self.variance
        return replace(self, best=plain) if as_good else self

    def require_resonance(self) -> None:
        """Refuse a sweep that something other than a resonance explains as well."""
        sweep, best = self.sweep, self.best
        center, width = best.x[2:]
        smooth = min(sweep.smooth(self.echo.x[0]), self.echo, key=lambda each: each.misfit)
        gain = smooth.misfit - best.misfit
        noise = self._scatter * (1 - self._pattern)
        # Few points tell the noise only roughly.
        needed = _REAL * noise * (1 + 40 / len(sweep.u))
        if gain < needed:
            raise InputError(
                "No resonance stands out in this sweep: a cable, a gentle slope and noise explain "
                f"it as well. {_LOOK} If it is faint, average more or couple more strongly."
            )
        worst = (abs(smooth.residuals) ** 2 - abs(best.residuals) ** 2).argmax()
        rest = replace(sweep, u=np.delete(sweep.u, worst), s=np.delete(sweep.s, worst))
        if rest.smooth(rest.echoes().x[0]).misfit - best.misfit < needed / 2:
            raise InputError(
                f"Only the point at {self._hertz(sweep.u[worst])} stands out: a glitch, "
                "or a resonance with too few points across its bandwidth. Sweep a narrower span "
                "around it."
            )
        ripple = sweep.echoes(self.echo)
        rival = self._pair or best
        if sweep.bypass or self._excess > 0.05 * gain:
            ripple = sweep.echoes(ripple)
        if ripple.misfit < rival.misfit + PLAUSIBLE * noise:
            raise InputError(
                "No resonance explains this sweep better than the ripple of a standing wave does. "
                "If it is not ripple, the span is too narrow for a resonance, or so wide that it "
                f"holds several. {_LOOK}"
            )
        if self._pair:
            return
        if self._excess > gain:
            raise InputError(
                "No single resonance explains this sweep: most of its shape is left over, as with "
                f"ripple, a filter or many resonances. {_LOOK}"
            )
        if abs(center) > 0.5 or abs(width) > 1:
            raise InputError(
                "No resonance lies within this sweep. It is a broad slope, perhaps part of a "
                "resonance that the span is too narrow to show. Sweep a wider span."
            )
        if width < 0:
            raise InputError(
                "The trace circles counterclockwise as the frequency rises, which no passive "
                "resonator does. If the data use exp(−iωt), or the phase has the wrong sign, or "
                "the real and imaginary columns are exchanged, fit s.conj()."
            )

    def second_resonance(self) -> str | None:
        """Return what to say if the sweep holds two resonances."""
        if self._pair is None:
            return None
        low, high = sorted(self._pair.x[2::2])
        return (
            f"This sweep holds two resonances, near {self._hertz(low)} and {self._hertz(high)}, "
            "and the model has one. Choose one with band=(low, high), in Hz."
        )

    def doubts(self) -> list[str]:
        """Return what is wrong with the sweep, though a resonance could be fitted."""
        center, width = self.best.x[2:]
        bandwidth = engineering(2 * width * self.span, "Hz")
        found = []
        left_over = math.sqrt(self._excess / len(self.sweep.u)) / abs(self.best.weights[1])
        if second := self.second_resonance():
            found.append(second)
        elif left_over > _POOR_FIT:
            found.append(
                f"One resonance fits this sweep poorly: {left_over:.0%} of the circle's diameter "
                "is left over, and is not noise. Ripple, another resonance or drift may be the "
                "cause. Calibrate, or choose a narrower band=(low, high)."
            )
        if (across := self._across(center, width)) < _FEWEST_ACROSS:
            found.append(
                f"Too few points lie across the bandwidth of {bandwidth}: "
                f"{counted(across, 'point')}. Sweep about 5 bandwidths around "
                f"{self._hertz(center)}, or take more points."
            )
        if abs(center) + width > 0.5:
            found.append(
                f"The span is too narrow: it misses a half-power point of the resonance, which is "
                f"{bandwidth} wide. Sweep about 5 bandwidths around {self._hertz(center)}."
            )
        return found
