"""The kinds of state that an explorer has. Each checks its values and makes its own control."""

import cmath
import contextlib
import inspect
import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeVar

import numpy as np
import traitlets

from .._arrays import as_complex, as_real
from .._errors import InputError
from .._format import engineering, prefix, rectangular, short
from ._literal import literal

T = TypeVar("T")
When = Callable[[Any], bool]
_TAKE_PREFIXES = ("m", "s", "Hz", "F", "H", "V", "A", "W")
_LOG_STEP = 0.001
#: A smaller part of a complex number counts as 0, since its powers would underflow.
_DUST = 1e-30


def rounded(value: T, figures: int) -> T:
    """Round a real or complex number to so many `figures` of its magnitude."""
    number: Any = value
    if number and cmath.isfinite(number):
        decimals = figures - 1 - int(f"{abs(number):e}".split("e")[1])
        if isinstance(number, complex):
            number = complex(round(number.real, decimals) + 0.0, round(number.imag, decimals) + 0.0)
        else:
            number = round(number, decimals)
    return number


def _label_unit(label: str, scale: float) -> str:
    """The unit of a value whose control, counting in `scale`, has a label such as "Gap (mm)"."""
    shown = found[1] if (found := re.search(r"\(([^()]+)\)$", label)) else ""
    factor, letter = prefix(scale)
    return shown.removeprefix(letter) if math.isclose(factor, scale) else ""


class Parameter(traitlets.TraitType[T, Any]):
    """One item of state, with a `label` for its control and `doc` for the explorer's help.

    It has a control unless `control` is false, shown only while `when(explorer)` holds.
    A dragged value is rounded to `figures`, so that Copy as code reads well. The help and the
    signature state its `unit`.
    """

    name: str
    _type: Any = inspect.Parameter.empty

    def __init__(
        self,
        default: Any,
        label: str,
        doc: str = "",
        *,
        control: bool = True,
        when: When | None = None,
        figures: int = 4,
        unit: str = "",
    ) -> None:
        super().__init__(default, allow_none=default is None)
        self.label, self.doc, self.unit = label, doc or f"{label}.", unit
        self.control, self.when, self.figures = control, when, figures

    def _spoken(self, value: complex) -> str:
        """A value with its unit, for a screen reader."""
        if isinstance(value, complex):
            return rectangular(value, unit=self.unit)
        if self.unit in _TAKE_PREFIXES:
            return engineering(value, self.unit, 4)
        return f"{short(rounded(value, 4))} {self.unit}".rstrip()

    def _annotation(self) -> Any:
        if self._type is inspect.Parameter.empty:
            return object if self.unit else self._type
        return self._type | None if self.allow_none else self._type

    def validate(self, obj: Any, value: Any) -> T:
        """Return `value` in its standard form, or raise `InputError`. traitlets calls this."""
        return self._check(value)

    def _check(self, value: Any) -> T:
        return value

    def _tidy(self, value: Any) -> Any:
        """Round a dragged value and bring it within limits."""
        return value

    def _widget(self) -> Any:
        """Make the ipywidget that sets this parameter."""
        raise NotImplementedError

    def _to_widget(self, value: Any) -> Any:
        return value

    def _from_widget(self, value: Any) -> Any:
        return value

    def _refuse(self, wanted: str, value: Any) -> InputError:
        return InputError(f"{self.name} must be {wanted}, not {value!r:.60}.")


class Real(Parameter[float]):
    """A number from `least` to `most`, with a slider that counts in units of `scale`.

    A box beside it takes any value, on a notch or not. With `play`, it gets a play button. The
    value's `unit` follows from a label such as "Gap (mm)", which with `scale=1e-3` means meters.
    """

    _type = float

    def __init__(
        self,
        default: float,
        least: float,
        most: float,
        label: str,
        doc: str = "",
        *,
        step: float | None = None,
        scale: float = 1.0,
        log: bool = False,
        play: bool = False,
        control: bool = True,
        when: When | None = None,
        figures: int = 4,
        unit: str = "",
    ) -> None:
        if not -math.inf < least < most < math.inf or (log and least <= 0):
            raise InputError(
                f"Give Real({default!r:.30}, least, most, label) finite limits that rise"
                + (", above 0 for a logarithmic slider." if log else ".")
            )
        unit = unit or _label_unit(label, scale)
        after = unit if unit in ("", "°") else f" {unit}"
        doc = f"{doc or label + '.'} From {least:g} to {most:g}{after}."
        super().__init__(
            default, label, doc, control=control, when=when, figures=figures, unit=unit
        )
        self.least, self.most, self.scale, self.log, self.play = least, most, scale, log, play
        self.step = step or 10.0 ** math.floor(math.log10((most - least) / 60))

    def _check(self, value: Any) -> float:
        number = as_real(value, self.name)
        slack = 1e-9 * max(abs(self.least), abs(self.most))
        if number.ndim or not self.least - slack <= number <= self.most + slack:
            raise self._refuse(f"a number from {self.least:g} to {self.most:g}", value)
        return min(max(float(number), self.least), self.most) + 0.0

    def _tidy(self, value: Any) -> Any:
        return min(max(rounded(float(value), self.figures), self.least), self.most)

    def _widget(self) -> Any:
        import ipywidgets

        least, most, step = (x / self.scale for x in (self.least, self.most, self.step))
        if self.log:
            return ipywidgets.FloatLogSlider(
                min=np.log10(least), max=np.log10(most), step=_LOG_STEP
            )
        return ipywidgets.FloatSlider(min=least, max=most, step=step, readout_format=self._format)

    @property
    def _format(self) -> str:
        decimals = len(f"{self.step / self.scale:.8f}".rstrip("0").split(".")[1])
        return f".{decimals}f"

    def _to_text(self, value: float) -> str:
        """What the box shows: the slider's decimals, or more for a value between its notches."""
        shown = rounded(value / self.scale, 6)
        text = format(shown, "z" + self._format)
        return text if float(text) == shown and not self.log else f"{shown:zg}"

    def _from_text(self, text: str) -> float:
        """Read the box. The number is in the label's unit, which may be typed after it."""
        from ..files import read_typed

        wanted = f"a number from {self.least / self.scale:g} to {self.most / self.scale:g}"
        try:
            number, unit = read_typed(text)
        except ValueError as reason:
            raise InputError(f"{reason} {self.label} takes {wanted}.") from None
        with contextlib.suppress(InputError):
            if not unit or f"({unit})" in self.label:
                return self._check(rounded(number * self.scale, 10))
        raise InputError(f"{self.label} takes {wanted}, not {text.strip()[:40]}.")

    def _to_widget(self, value: Any) -> Any:
        """The slider's nearest notch, which is where the browser would put it anyway."""
        return self._on_notch(round(self._notches(value / self.scale)))

    def _on_notch(self, notch: int) -> float:
        """The slider's value so many steps along it."""
        on_notch = (
            self.least * 10 ** (notch * _LOG_STEP) if self.log else self.least + notch * self.step
        )
        return rounded(min(on_notch, self.most) / self.scale, 12)

    def _notches(self, shown: float) -> float:
        """How many steps along the slider a value of the slider lies."""
        value = shown * self.scale
        return (
            math.log10(value / self.least) / _LOG_STEP
            if self.log
            else (value - self.least) / self.step
        )

    def _from_widget(self, value: Any) -> Any:
        return rounded(value * self.scale, self.figures if self.log else 10)


class Integer(Parameter[int]):
    """A whole number from `least` to `most`, with a slider."""

    _type = int

    def __init__(
        self,
        default: int,
        least: int,
        most: int,
        label: str,
        doc: str = "",
        *,
        control: bool = True,
        when: When | None = None,
    ) -> None:
        doc = f"{doc or label + '.'} From {least} to {most}."
        super().__init__(default, label, doc, control=control, when=when)
        self.least, self.most = least, most

    def _check(self, value: Any) -> int:
        whole = isinstance(value, numbers.Real) and not isinstance(value, bool) and value % 1 == 0
        if not whole or not self.least <= value <= self.most:
            raise self._refuse(f"a whole number from {self.least} to {self.most}", value)
        return int(value)

    def _tidy(self, value: Any) -> Any:
        return min(max(round(value), self.least), self.most)

    def _widget(self) -> Any:
        import ipywidgets

        return ipywidgets.IntSlider(min=self.least, max=self.most)


class Complex(Parameter[complex]):
    """A complex number of magnitude up to `most`, or if `infinite` is true, ∞.

    It is meant to be dragged. With `control`, it can be typed too.
    """

    _type: Any = complex

    def __init__(
        self,
        default: complex | None,
        label: str,
        doc: str = "",
        *,
        most: float = 1e9,
        infinite: bool = False,
        control: bool = False,
        when: When | None = None,
        figures: int = 4,
        unit: str = "",
    ) -> None:
        unit = unit or _label_unit(label, 1)
        super().__init__(
            default, label, doc, control=control, when=when, figures=figures, unit=unit
        )
        self.most, self.infinite = most, infinite

    def _check(self, value: Any) -> complex:
        number = as_complex(value, self.name, infinite=self.infinite)
        if not number.ndim and np.isinf(number):
            return complex("inf")
        if number.ndim or abs(number) > self.most * (1 + 1e-9):
            raise self._refuse(f"one number of magnitude at most {self.most:g}", value)
        parts = (float(number.real), float(number.imag))
        return complex(*(part if abs(part) >= _DUST else 0.0 for part in parts))

    def _tidy(self, value: Any) -> Any:
        value = rounded(complex(value), self.figures)
        if abs(value) <= self.most:
            return value
        return complex("inf") if self.infinite else cmath.rect(self.most, cmath.phase(value))

    def _widget(self) -> Any:
        import ipywidgets

        return ipywidgets.Text(continuous_update=False, layout={"width": "150px"})

    def _to_widget(self, value: Any) -> Any:
        return "inf" if cmath.isinf(value) else literal(rounded(value, self.figures))

    def _from_widget(self, value: Any) -> Any:
        text = "".join(value[:80].lower().split()).replace("−", "-").replace("∞", "inf")
        if "inf" not in text:
            front, j, back = text.replace("i", "j").partition("j")
            text = front + back + j if back.replace(".", "").isdigit() else front + j + back
        try:
            return complex(text)
        except ValueError:
            raise self._refuse("a number such as 0.5 - 2j", value) from None


class Points(Complex):
    """A tuple of from `counts[0]` to `counts[1]` complex numbers, each dragged."""

    _type = tuple[complex, ...]

    def __init__(
        self,
        default: Sequence[complex],
        label: str,
        doc: str = "",
        *,
        counts: tuple[int, int] | None = None,
        most: float = 1e9,
        infinite: bool = False,
        figures: int = 4,
        unit: str = "",
    ) -> None:
        super().__init__(0, label, doc, most=most, infinite=infinite, figures=figures, unit=unit)
        self.default_value = tuple(default)
        self.counts = counts or (len(default), len(default))

    def __get__(self, obj: Any, cls: Any = None) -> Any:
        return super().__get__(obj, cls)

    def _check(self, value: Any) -> Any:
        given = as_complex(value, self.name, infinite=self.infinite)
        least, most = self.counts
        if given.ndim != 1 or not least <= len(given) <= most:
            count = least if least == most else f"{least} to {most}"
            raise self._refuse(f"a list of {count} numbers", value)
        return tuple(Complex._check(self, point) for point in given)

    def _tidy(self, value: Any) -> Any:
        return tuple(Complex._tidy(self, point) for point in value)


class Switch(Parameter[bool]):
    """On or off, with a check box."""

    _type = bool

    def __init__(
        self,
        default: bool,
        label: str,
        doc: str = "",
        *,
        control: bool = True,
        when: When | None = None,
    ) -> None:
        super().__init__(default, label, doc, control=control, when=when)

    def _check(self, value: Any) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise self._refuse("True or False", value)
        return bool(value)

    def _widget(self) -> Any:
        import ipywidgets

        return ipywidgets.Checkbox(indent=False, layout={"width": "auto"})


class Choice(Parameter[Any]):
    """One of `options`, which may map each to the words that its menu shows."""

    def __init__(
        self,
        default: Any,
        options: Iterable[Any],
        label: str,
        doc: str = "",
        *,
        control: bool = True,
        when: When | None = None,
    ) -> None:
        self.options = dict(
            options if isinstance(options, Mapping) else {o: str(o) for o in options}
        )
        self._type = Literal[tuple(self.options)]
        self._listed = ", ".join(map(literal, self.options))
        doc = f"{doc or label + '.'} One of {self._listed}."
        super().__init__(default, label, doc, control=control, when=when)

    def _check(self, value: Any) -> Any:
        for option in self.options:
            if np.ndim(value) == 0 and option == value:
                return option
        raise self._refuse(f"one of {self._listed}", value)

    def _widget(self) -> Any:
        import ipywidgets

        options = [(words, option) for option, words in self.options.items()]
        return ipywidgets.Dropdown(options=options, layout={"width": "max-content"})


class Value(Parameter[Any]):
    """Any other state. `check` returns it as immutable plain data, or raises `InputError`."""

    def __init__(
        self, default: Any, check: Callable[[Any], Any], doc: str, *, unit: str = ""
    ) -> None:
        super().__init__(default, "", doc, control=False, unit=unit)
        self._own_check = check

    def _check(self, value: Any) -> Any:
        return self._own_check(value)


def names(value: Any) -> tuple[str, ...]:
    """Check a name or a list of names."""
    given = [value] if isinstance(value, str) else value
    if not isinstance(given, Iterable) or not all(isinstance(name, str) for name in given):
        raise InputError(f"Give a list of names, not {value!r:.60}.")
    return tuple(given)
