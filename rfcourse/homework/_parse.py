"""A small grammar for numbers as people type them. Nothing is evaluated."""

import cmath
import math
import re

from ._units import Unit, find_unit

MAX_TYPED = 200


class Unread(Exception):
    """An answer that cannot be understood. The message is plain text and says how to mend it."""


class Blank(Exception):
    """An answer that has not been given yet."""


_SAME = str.maketrans(
    dict.fromkeys("−–—‐‑﹣", "-")
    | dict.fromkeys("\u00a0\u2009\u202f\u2007\u3000\t\n\r", " ")
    | dict.fromkeys("\u200b\ufeff", "")
    | dict.fromkeys("×·⋅", "*")
    | dict.fromkeys("<@∡∟", "∠")
    | dict.fromkeys("º˚", "°")
    | {chr(0xFF01 + k): chr(0x21 + k) for k in range(94) if chr(0x21 + k) not in "<@"}
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_DIGITS = r"(?:[0-9][0-9.,]*|[.,][0-9]+)"
_POWER = r"10 ?\^ ?\(?[+-]?[0-9]{1,3}\)?"
_PLAIN = rf"(?:{_POWER}|{_DIGITS}(?:[eE][+-]?[0-9]{{1,3}}| ?[*x] ?{_POWER})?)"
_NUMBER = rf"(?:(?:{_PLAIN} ?\*? ?)?(?:π|pi\b)|{_PLAIN})(?: ?/ ?{_PLAIN})?"
_J = r"[ijJ](?![a-zA-Z])"
_TERM = re.compile(
    rf" ?(?P<sign>[+-]?) ?(?:{_J} ?\*? ?(?P<after>{_NUMBER})"
    rf"|(?P<number>{_NUMBER})(?P<j> ?\*? ?{_J})?|{_J})"
)
_FORMS = "Write it like 0.25, 25-j10 ohm or 0.3∠45°."


def _digits(text: str) -> float:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text):
        raise Unread(
            f"{text} is ambiguous: the comma could mark decimals or thousands. "
            f"Write {text.replace(',', '.')} or {text.replace(',', '')}."
        )
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?", text):
        text = text.replace(",", "")
    elif re.fullmatch(r"[1-9][0-9]{0,2}(\.[0-9]{3})+,[0-9]+", text):
        text = text.replace(".", "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise Unread(f"{text} is not one number. Use one decimal point.") from None


def _number(text: str) -> float:
    top, slash, bottom = text.replace(" ", "").partition("/")
    if slash:
        if (divisor := _number(bottom)) == 0:
            raise Unread("It divides by zero.")
        return _number(top) / divisor
    if pi := re.fullmatch(r"(.*?)\*?(?:π|pi)", top):
        return math.pi * (_number(pi[1]) if pi[1] else 1)
    if power := re.fullmatch(r"(?:(.*)[*x])?10\^\(?([+-]?[0-9]+)\)?|(.*)[eE](.*)", top):
        return _digits(power[1] or power[3] or "1") * float(f"1e{power[2] or power[4]}")
    return _digits(top)


def _rectangular(text: str) -> tuple[complex, str]:
    """Read a real term and an imaginary one, in either order. Return the rest too."""
    text = text.strip()
    if inside := re.fullmatch(r"\(([^()]*)\)(.*)", text):
        text = f"{inside[1]} {inside[2]}"
    terms: dict[bool, float] = {}
    position = 0
    while (term := _TERM.match(text, position)) and (not terms or term["sign"]):
        imaginary = bool(term["j"]) or not term["number"]
        if imaginary in terms:
            raise Unread("It is a sum. Work it out in Python, without the quotes.")
        size = _number(term["number"] or term["after"] or "1")
        terms[imaginary] = -size if term["sign"] == "-" else size
        position = term.end()
    if not terms:
        raise Unread(f"It does not start with a number. {_FORMS}")
    return complex(terms.get(False, 0), terms.get(True, 0)), text[position:].strip()


def _polar(left: str, right: str) -> tuple[complex, str]:
    size, unit = _rectangular(left)
    angle, rest = _rectangular(right)
    if size.imag or angle.imag:
        raise Unread("The polar form takes a real size and a real angle, as in 0.3∠45°.")
    named = re.fullmatch(r"(°|deg(?:ree)?s?|rad(?:ian)?s?) ?\)?(.*)", rest, re.IGNORECASE)
    if not named:
        raise Unread("The angle needs a unit. Write ° or deg or rad after it, as in 0.3∠45°.")
    if unit and named[2]:
        raise Unread(f"It has two units. {_FORMS}")
    radians = angle.real if named[1][0] in "rR" else math.radians(angle.real)
    if not math.isfinite(radians):
        raise Unread("The angle is too large.")
    return cmath.rect(size.real, radians), unit or named[2].strip()


def parse_quantity(text: str, unit: Unit) -> complex:
    """Return the number that `text` spells, in `unit`. Raise `Unread` or `Blank` otherwise."""
    if len(text) > MAX_TYPED:
        raise Unread(f"It is longer than {MAX_TYPED} characters. Give just the value.")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda m: "^" + m[0].translate(_RAISED), text)
    text = " ".join(text.translate(_SAME).replace("**", "^").split())
    text = re.sub(r"(?i) (?:at|angle) ", "∠", text)
    if text in ("", "...", "…"):
        raise Blank
    if not unit.symbol:
        text = re.sub(r" ?: ?1$", "", text)
    if part := re.fullmatch(r"([0-9]*) ?\*? ?(?:λ|lambda) ?/ ?([0-9]+)", text):
        text = f"{part[1] or 1}/{part[2]} λ"
    if endless := re.fullmatch(r"([+-]?)(?:∞|infinity|inf)(?: (.*))?", text, re.IGNORECASE):
        value, rest = complex(float(endless[1] + "inf")), endless[2] or ""
    else:
        left, polar, right = text.partition("∠")
        value, rest = _polar(left.lstrip("("), right) if polar else _rectangular(text)
        if not cmath.isfinite(value):
            raise Unread("The number is too large.")
    if not rest:
        return value
    typed = find_unit(rest) if rest[0].isalpha() or rest[0] in "°%/√" or "1/" in rest else None
    wanted = f"in {unit.symbol}" if unit.symbol else "with no unit"
    if typed is None:
        raise Unread(
            f"The ending {rest:.30} is not a unit that I know (capitals matter: m is not M). "
            f"Give one number, {wanted}."
        )
    if typed.dimension != unit.dimension:
        asked = unit.dimension if " in " in unit.dimension else f"{unit.dimension}, {wanted}"
        raise Unread(f"That is {typed.dimension}, but the question asks for {asked}.")
    ratio = typed.scale / unit.scale
    return complex(value.real * ratio, value.imag * ratio)
