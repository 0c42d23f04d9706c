"""Slips that any problem invites, each with the operation that undoes it.

No problem declares these, so their replies claim only what the numbers show.
"""

import cmath
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from ._collections import Matrix, SetOf
from ._data import map_leaves
from ._numbers import Angle, Complex, Decibels, Impedance, Kind, Real
from ._slips import USUAL_SLIPS
from ._tasks import Function


@dataclass(frozen=True)
class Undoing:
    """A slip, and how to `undo` it in one number. One that `combines` may hide another."""

    name: str
    reply: str
    undo: Callable[[Any], Any]
    combines: bool = False
    whole: bool = False

    def apply(self, data: Any) -> Any:
        """Return `data` with the slip undone, or None if it cannot have been made."""

        def on_number(x: Any) -> Any:
            if not isinstance(x, float | complex):
                return x
            if not cmath.isfinite(undone := self.undo(x)):
                raise ValueError
            return undone

        try:
            undone = self.undo(data) if self.whole else map_leaves(on_number, data)
        except (ArithmeticError, ValueError):
            return None
        return None if undone == data else undone


def entry_of(kind: Kind) -> Kind:
    """Return the type of the single values in an answer of type `kind`."""
    if isinstance(kind, Function):
        return entry_of(kind._returns)
    return entry_of(kind._entry) if isinstance(kind, Matrix | SetOf) else kind


def _usual(name: str, undo: Callable[[Any], Any], **how: bool) -> Undoing:
    return Undoing(name, USUAL_SLIPS[name], undo, **how)


def _factor(name: str, factor: complex, reply: str) -> Iterator[Undoing]:
    yield Undoing(name, reply, lambda x: x * factor)
    yield Undoing(name, reply, lambda x: x / factor)


_SIGN = Undoing(
    "sign",
    "This is the right size with the wrong sign. Follow each minus sign through.",
    lambda x: -x,
    combines=True,
)
_CONJUGATE = _usual("conjugate", lambda x: x.conjugate(), combines=True)
_TWO = "This is out by a factor of two. Look for a 2 or a half that was lost or used twice."
_WHICH_LOG = r"Powers take $10\log_{10}$ and amplitudes $20\log_{10}$: which do you have?"
_DECIBELS = (
    _SIGN,
    Undoing("10-log", f"This is half as many decibels as it should be. {_WHICH_LOG}",
            lambda x: 2 * x, combines=True),
    Undoing("20-log", f"This is twice as many decibels as it should be. {_WHICH_LOG}",
            lambda x: x / 2, combines=True),
    _usual("natural-log", lambda x: x / math.log(10)),
)  # fmt: skip
_SIZES = (
    *_factor("factor-2", 2, _TWO),
    *_factor(
        "factor-root-2",
        math.sqrt(2),
        r"This is out by a factor of $\sqrt2$. Look at peak against rms, and at normalization.",
    ),
    *_factor(
        "factor-2-pi",
        2 * math.pi,
        r"This is out by a factor of $2\pi$. Look at $f$ against $\omega$, or turns against "
        "radians.",
    ),
    *(
        undoing
        for power in (1, 2, 3, 6, 9, 12)
        for undoing in _factor(
            "power-of-ten",
            10.0**power,
            "The digits are right, but the power of ten is not. Check each unit and prefix.",
        )
    ),
)
_RATIOS = (
    Undoing(
        "squared",
        "This looks like the square of the answer. Is it a power or an amplitude that is wanted?",
        math.sqrt,
    ),
    Undoing(
        "square-root",
        "This looks like the square root of the answer. Is it a power or an amplitude that is "
        "wanted?",
        lambda x: x * abs(x),
    ),
)


def _periodic(kind: Real, period: float) -> Iterator[Undoing]:
    yield Undoing(
        "other-direction",
        "This is the right amount, measured in the other direction. Which way is positive here?",
        lambda x: -x,
        combines=True,
    )
    half = kind._show(period / 2)
    yield Undoing(
        "half-period",
        f"This is out by just {half}. Two answers that far apart often fit the same tangent or "
        "the same circle: check which one you have.",
        lambda x: x + period / 2,
    )
    yield from _factor("factor-2", 2, _TWO)


def undoings(kind: Kind) -> Iterator[Undoing]:
    """Yield the slips that make sense for an answer of type `kind`, the likeliest first."""
    entry = entry_of(kind)
    if isinstance(kind, Matrix) and len(kind._shape) == 2 and len(set(kind._shape)) == 1:
        reply = "This looks like the transpose. Which index counts the rows?"
        yield Undoing(
            "transposed", reply, lambda rows: [*map(list, zip(*rows, strict=True))], whole=True
        )
    if isinstance(entry, Angle):
        yield _usual("radians-for-degrees", math.degrees, combines=True)
    if isinstance(entry, Decibels):
        yield from _DECIBELS
    elif isinstance(entry, Real) and entry._period:
        yield from _periodic(entry, entry._period)
    elif not isinstance(entry, Complex):
        yield from (_SIGN, _CONJUGATE)
    else:
        yield from (_SIGN, _CONJUGATE)
        if isinstance(entry, Impedance) and entry._unit.symbol:
            yield _usual("still-normalized", lambda x: x * entry._z0, combines=True)
        yield _usual("reciprocal", lambda x: 1 / x / entry._unit.prefix**2)
        if isinstance(entry, Real) and not entry._unit.symbol:
            yield from _RATIOS
        if not isinstance(entry, Real):
            yield from _factor(
                "factor-j", 1j, "This is out by a factor of $j$. Follow each $j$ through."
            )
        yield from _SIZES
