"""A small grammar for quantities as people type them. Nothing is evaluated."""

import cmath
import math
import re
from typing import NamedTuple

from ._digits import NUMBER, POWER, read_number
from ._spelling import tidy
from ._units import DEGREE, RADIAN, Unit, read_unit
from ._unread import Blank, Unread

MAX_TYPED = 200
_MAX_BRACKETS = 10

_J = r"(?:j|[iJ](?![a-zA-Z]))"
_UNIT = r"(?:[^\W\d_]|[°%√]|1? ?/(?! ?[0-9√]))(?:[^()+-]|\([^()]*\))*"
_ANGLE_UNIT = r"°|(?i:deg(?:ree)?s?|rad(?:ian)?s?)"
_FORMS = "Write it like 0.25, 25-j10 ohm or 0.3∠45°."
_ARITHMETIC = "Work it out in Python, without the quotes."
_TWO_NUMBERS = (
    "It holds two numbers, but the question asks for one. Write a complex number like 25+j10 or "
    "0.3∠45°, and a decimal like 1.5."
)


class _Quantity(NamedTuple):
    value: complex
    unit: Unit | None  # As typed.

    def to(self, unit: Unit) -> complex:
        ratio = (self.unit or unit).scale / unit.scale
        return complex(self.value.real * ratio, self.value.imag * ratio)


class _Reader:
    """Reads the rectangular form from left to right. `rest` is what it has not yet taken."""

    def __init__(self, text: str, wanted: Unit, unit_pattern: str = _UNIT) -> None:
        self.rest = text.strip()
        self._wanted, self._unit_pattern = wanted, unit_pattern

    def take(self, pattern: str) -> str:
        found = re.match(pattern, self.rest)
        if not found:
            return ""
        self.rest = self.rest[found.end() :].lstrip()
        return found[0]

    def sum(self) -> _Quantity:
        """A real term and an imaginary one, in either order, or one of them."""
        if re.match(r"[+-] ?[+-]", self.rest):
            raise Unread("It starts with two signs. Give one value, with one sign.")
        if both := re.match(r"[+-]? ?[ijJ]-([0-9.,]+)(?![0-9.,]*[ijJ])", self.rest):
            raise Unread(f"j-{both[1]} is ambiguous. Write -j{both[1]} or -{both[1]}+j.")
        is_pair = re.match(r"[^,]*, ?[+-]", self.rest)
        first = self._term(leading=True)
        if not self.rest.startswith(("+", "-")):
            return first
        second = self._term(leading=False)
        if first.unit and not second.unit and first.unit.scale != self._wanted.scale:
            raise Unread("Only the first term has a unit. Give each its own, or one at the end.")
        unit = second.unit or first.unit
        a, b = first.to(unit or self._wanted), second.value
        if (a.real and b.real) or (a.imag and b.imag) or self.rest.startswith(("+", "-")):
            raise Unread(_TWO_NUMBERS if is_pair else f"It is a sum. {_ARITHMETIC}")
        return _Quantity(a + b, unit)

    def with_unit(self, quantity: _Quantity) -> _Quantity:
        """Add the unit that comes next, if one does."""
        typed = self.take(self._unit_pattern).strip()
        if typed and quantity.unit:
            raise Unread(f"It has two units. {_FORMS}")
        return _Quantity(quantity.value, read_unit(typed, self._wanted)) if typed else quantity

    def bracket(self) -> _Quantity:
        """What stands between an opening bracket, already taken, and its closing one."""
        inside = self.sum()
        if not self.take(r"\)"):
            self.finish()
            raise Unread("A bracket is not closed.")
        return inside

    def finish(self) -> None:
        if re.match(r"[,;]|[.]?[0-9]", self.rest):
            raise Unread(_TWO_NUMBERS)
        if self.rest.startswith(("*", "^", "/", "(")):
            raise Unread(f"It is a calculation. {_ARITHMETIC}")
        if self.rest:
            raise Unread(f"The ending {self.rest:.30} is not a part of a number. {_FORMS}")

    def _sign(self) -> int:
        return (-1) ** self.take(r"[+-](?: ?[+-])?").count("-")

    def _term(self, leading: bool) -> _Quantity:
        sign = self._sign()
        typed = self.rest
        value, unit = self._product(leading)
        if self.take(rf"/ ?(?={NUMBER})"):
            value /= self._divisor()
            if self.take(r"\* ?π"):
                value *= math.pi
            if not value.imag and self.take(rf"\*? ?{_J}"):
                value *= 1j
        if leading and re.match(rf"[0-9.,]+ [0-9][0-9., ]*{_J}$", typed):
            raise Unread("Put + or - between two numbers, or leave the spaces out of one.")
        return self.with_unit(_Quantity(sign * value, unit))

    def _product(self, leading: bool) -> _Quantity:
        """A number or a bracket, j and π, in any order and each at most once."""
        factors: dict[str, complex] = {}
        unit = None
        while True:
            before = self.rest
            times = self.take(r"\*|[xX](?= ?10 ?\^)") if factors else ""
            size_may_follow = "size" not in factors and (times or "π" not in factors)
            if "j" not in factors and self.take(rf"{_J}|1j(?= ?\*)"):
                factors["j"] = 1j
                # As a program prints it: 25+j-10.
                if not leading and len(factors) == 1 and re.match(r"[+-][0-9.]", self.rest):
                    factors["sign"] = self._sign()
            elif "π" not in factors and self.take("π"):
                factors["π"] = math.pi
            elif times and "power" not in factors and (power := self.take(POWER)):
                factors["power"] = read_number(power)
            elif size_may_follow and self.take(r"\("):
                factors["size"], unit = self.bracket()
            elif size_may_follow and re.match(rf"{'[+-]?' if times else ''}{NUMBER}", self.rest):
                factors["size"] = self._sign() * read_number(self.take(NUMBER))
            elif factors:
                self.rest = before
                return _Quantity(complex(math.prod(factors.values())), unit)
            elif leading:
                raise Unread(f"It does not start with a number. {_FORMS}")
            else:
                raise Unread(f"A number must follow the sign. {_FORMS}")

    def _divisor(self) -> float:
        typed = self.take(NUMBER)
        if re.search("[*xX]", typed) or self.rest.startswith("π"):
            raise Unread(
                "It is not clear where the divisor ends. Write the factors first, as in 3π/4."
            )
        if (divisor := read_number(typed)) == 0:
            raise Unread("It divides by zero.")
        return divisor


def _rectangular(text: str, wanted: Unit) -> _Quantity:
    reader = _Reader(text, wanted)
    quantity = reader.sum()
    reader.finish()
    return quantity


def _with_pi(quantity: _Quantity, wanted: Unit) -> _Quantity:
    """Settle the unit of a multiple of π: as an angle, it is in radians."""
    if quantity.unit and quantity.unit.symbol.startswith("°"):
        raise Unread("It has both π and degrees. Write an angle like π/4 rad or 45°.")
    if not quantity.unit and wanted.symbol == "λ":
        raise Unread(
            "With π it looks like an angle, but the question asks for wavelengths, of 2π rad each. "
            "Convert it, or write λ after it if it is in wavelengths."
        )
    if not quantity.unit and wanted.symbol.startswith("°"):
        return _Quantity(quantity.value, read_unit(wanted.symbol.replace("°", "rad"), wanted))
    return quantity


def _exponent(reader: _Reader) -> _Quantity:
    """The θ of e^(jθ)."""
    angle = reader.with_unit(reader.bracket()) if reader.take(r"\(") else reader.sum()
    if angle.value.real:
        raise Unread("The exponent must be j times an angle, as in 0.3e^(j0.785) or 0.3e^(j45°).")
    return _Quantity(angle.value.imag, angle.unit)


def _polar(left: str, form: str, right: str, wanted: Unit) -> _Quantity:
    """Read `left∠right` or `left e^right`. A unit may follow the size or the whole."""
    if left.count("(") > left.count(")"):
        left = left.removeprefix("(")
    left = left.strip()
    if form == "e^":
        left = left + "1" if left in ("", "+", "-") else left.removesuffix("*")
    size = _rectangular(left, wanted)
    reader = _Reader(right, DEGREE, _ANGLE_UNIT)
    angle = _exponent(reader) if form == "e^" else reader.sum()
    if size.value.imag or angle.value.imag:
        raise Unread("The polar form takes a real size and a real angle, as in 0.3∠45°.")
    if "π" in right:
        angle = _with_pi(angle, DEGREE)
    if not angle.unit and form == "∠":
        raise Unread("The angle needs a unit. Write ° or deg or rad after it, as in 0.3∠45°.")
    radians = angle.to(RADIAN).real
    if not math.isfinite(radians):
        raise Unread("The angle is too large.")
    if not angle.unit and abs(radians) > math.tau:
        raise Unread(
            "In radians the angle is more than a turn, so it may be in degrees. "
            "Write ° or rad after it, as in 0.3e^(j45°)."
        )
    reader.take(r"\)")
    ending = _Reader(reader.rest, wanted)
    size = ending.with_unit(size)
    ending.finish()
    if "dB" in wanted.symbol:
        raise Unread("A level in decibels has no angle. Give the level alone.")
    return _Quantity(cmath.rect(size.value.real, radians), size.unit)


def _is_pair(text: str) -> bool:
    """Say whether a comma may part two numbers, as in (25,10), though it could be a decimal's."""
    bracketed = re.fullmatch(r"[+-]?\(([^()∠]*)\)(?! ?[ijπ])[^+∠-]*", text)
    if not bracketed or "e^" in text:
        return bool(re.search(", ?π", text))
    one_complex = re.search(r"^[ +-]*[ij]|[0-9] ?[ij] ?[+-]|[^ eE] ?[+-].*[ij]", bracketed[1])
    return not one_complex and bool(re.search(r"[,;]|[0-9] (?!1/)[0-9]", bracketed[1]))


def parse_quantity(text: str, unit: Unit) -> complex:
    """Return the number that `text` spells, in `unit`. Raise `Unread` or `Blank` otherwise."""
    if len(text) > MAX_TYPED:
        raise Unread(f"It is longer than {MAX_TYPED} characters. Give just the value.")
    text = tidy(text)
    if text in ("", "...", "…"):
        raise Blank
    if text.count("(") > _MAX_BRACKETS:
        raise Unread(f"It has too many brackets. {_FORMS}")
    if re.search("[=≈±∓]", text):
        raise Unread(f"It holds more than one value. {_FORMS}")
    if _is_pair(text):
        raise Unread(
            "It looks like a pair of numbers. Write a complex number like 25+j10 or 0.3∠45°, "
            "and a decimal without brackets, like 25.1."
        )
    if not unit.symbol:
        text = re.sub(r" ?: ?1$", "", text)
    if part := re.fullmatch(r"([+-]?)([0-9]*) ?\*? ?(?:λg?|lambda) ?/ ?([0-9]+)", text):
        text = f"{part[1]}{part[2] or 1}/{part[3]} λ"
    if endless := re.fullmatch(r"([+-]?)(?:∞|infinity|inf)(?: (.*))?", text, re.IGNORECASE):
        if endless[2]:
            read_unit(endless[2], unit)
        return complex(float(endless[1] + "inf"))
    if form := re.search(r"∠|e\^", text):
        quantity = _polar(*text.partition(form[0]), unit)
    else:
        quantity = _rectangular(text, unit)
        if "π" in text:
            quantity = _with_pi(quantity, unit)
    if not cmath.isfinite(value := quantity.to(unit)):
        raise Unread("The number is too large.")
    return value
