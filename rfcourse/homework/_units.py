"""Units as people write them. Case matters where it changes the meaning: m is not M."""

import math
import re
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from .._format import SI_PREFIXES
from ._unread import Unread


class Unit(NamedTuple):
    """`scale` leads to SI. `prefix` leads to what problem files use: SI, but degrees stay."""

    dimension: str
    scale: float
    prefix: float
    symbol: str


_PREFIXED = {
    "Ω": "an impedance",
    "S": "an admittance",
    "m": "a length",
    "Hz": "a frequency",
    "s": "a time",
    "H": "an inductance",
    "F": "a capacitance",
    "W": "a power",
    "V": "a voltage",
    "A": "a current",
    "√W": "a wave amplitude",
}
_UNITS = {
    prefix + symbol: Unit(dimension, scale, scale, prefix + symbol)
    for symbol, dimension in _PREFIXED.items()
    for prefix, scale in SI_PREFIXES.items()
} | {
    "": Unit("a pure number", 1, 1, ""),
    "%": Unit("a pure number", 0.01, 0.01, "%"),
    "°": Unit("an angle", math.pi / 180, 1, "°"),
    "rad": Unit("an angle", 1, 1, "rad"),
    "dB": Unit("a ratio in dB", 1, 1, "dB"),
    "dBm": Unit("a power in dBm", 1, 1, "dBm"),
    "Np": Unit("a ratio in nepers", 1, 1, "Np"),
    "λ": Unit("a length in wavelengths", 1, 1, "λ"),
    "mil": Unit("a length", 25.4e-6, 25.4e-6, "mil"),
}
DEGREE, RADIAN = _UNITS["°"], _UNITS["rad"]
_WORDS = {
    "°": "deg degs degree degrees",
    "rad": "rad rads radian radians",
    "λ": "lambda wavelength wavelengths wl λg",
    "Ω": "ohm ohms",
    "S": "siemens mho mhos",
    "m": "meter meters metre metres",
    "mm": "millimeter millimeters millimetre millimetres",
    "Hz": "hertz",
    "H": "henry henries henrys",
    "F": "farad farads",
    "W": "watt watts",
    "V": "v volt volts",
    "%": "percent",
    "mil": "mils",
    "Np": "np neper nepers",
    "": "1",
}
_SPELLINGS = {word: symbol for symbol, words in _WORDS.items() for word in words.split()} | {
    symbol.lower(): symbol for symbol in ("dB", "dBm", "Hz", "kHz", "GHz", "THz", "nH", "pF", "nF")
}


def _simple(text: str) -> Unit | None:
    if text in _UNITS:
        return _UNITS[text]
    if text.lower() in _SPELLINGS:
        return _UNITS[_SPELLINGS[text.lower()]]
    prefix, rest = text[:1].replace("u", "µ").replace("K", "k"), text[1:]
    if rest.lower() in ("ohm", "ohms"):
        rest = "Ω"
    return _UNITS.get(prefix + rest)


def _recapitalized(text: str) -> list[Unit]:
    """The units that `text` spells if its capitals are not trusted."""
    if text == "f":  # Femto, as in SPICE, is as likely as farad.
        return []
    folded = re.sub("^u", "µ", text.lower())
    if folded == "mm":
        return [_UNITS["mm"]]
    units = [unit for symbol, unit in _UNITS.items() if symbol.lower() == folded]
    # Milli or mega? Trust the letter only where it is the usual one for that unit.
    usual = "M" if folded == "mhz" else "m"
    if len(units) > 1 and text[0] == usual:
        units = [unit for unit in units if unit.symbol[0] == usual]
    return units or [unit for unit in [_simple(text)] if unit]


def _quotient(above: Unit, below: Unit) -> Unit | None:
    if not below.symbol:
        return None
    return Unit(
        f"{above.dimension} per unit {below.dimension.split(' ', 1)[1]}",
        above.scale / below.scale,
        above.prefix / below.prefix,
        f"{above.symbol or '1'}/{below.symbol}",
    )


def _sides(text: str) -> list[str]:
    """What stands above the slash and, if there is one, below it."""
    text = text.replace(" ", "").replace("\u03bc", "µ").replace("\u2126", "Ω")
    return re.sub(r"^(?:(?:sqrt|√)\(?W\)?|W\^\(?(?:1/2|0?\.5)\)?)$", "√W", text).split("/", 1)


def _either(names: list[str]) -> Unit | None:
    units = [unit for unit in map(find_unit, names) if unit and unit.symbol and unit.scale == 1]
    if len(units) < len(names):
        return None
    dimensions, _, _, symbols = zip(*units, strict=True)
    return Unit(" or ".join(dimensions), 1, 1, " or ".join(symbols))


@lru_cache(maxsize=512)
def find_unit(text: str) -> Unit | None:
    """Return the unit that `text` spells, such as "mm", "kohm" or "nH/m", or None.

    "H or F" stands for any one of several units, none of which may have a prefix.
    """
    if " or " in text:
        return _either(text.split(" or "))
    above, *below = map(_simple, _sides(text))
    if not above or not below:
        return above
    return _quotient(above, below[0]) if below[0] else None


def read_unit(text: str, wanted: Unit) -> Unit:
    """Return the unit that a student means by `text`, which must be of the `wanted` dimension."""
    dimensions = {wanted.dimension, *wanted.dimension.split(" or ")}
    exact = find_unit(text)
    if exact and exact.symbol and exact.dimension in dimensions:
        return exact
    readings = (
        _quotient(above, *below) if below else above
        for above, *below in product(*map(_recapitalized, _sides(text)))
    )
    fitting = [unit for unit in readings if unit and unit.symbol and unit.dimension in dimensions]
    if len(fitting) == 1:
        return fitting[0]
    if fitting:
        choices = " or ".join(unit.symbol for unit in fitting)
        raise Unread(f"{text} is ambiguous, since capitals matter: m is not M. Write {choices}.")
    written = f"in {wanted.symbol}" if wanted.symbol else "with no unit"
    if not exact or not exact.symbol:
        raise Unread(
            f"The ending {text:.30} is not a unit that I know. Give one number, {written}."
        )
    asked = wanted.dimension if " in " in wanted.dimension else f"{wanted.dimension}, {written}"
    raise Unread(f"That is {exact.dimension}, but the question asks for {asked}.")
