"""Units as people write them. Case matters where it changes the meaning: m is not M."""

import math
import re
from functools import lru_cache
from typing import NamedTuple


class Unit(NamedTuple):
    """`scale` leads to SI. `prefix` leads to what problem files use: SI, but degrees stay."""

    dimension: str
    scale: float
    prefix: float
    symbol: str


_PREFIXES = {"f": 1e-15, "p": 1e-12, "n": 1e-9, "µ": 1e-6, "m": 1e-3, "c": 1e-2, "": 1.0}
_PREFIXES |= {"k": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}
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
    for prefix, scale in _PREFIXES.items()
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
_WORDS = {
    "°": "deg degs degree degrees",
    "rad": "rad rads radian radians",
    "λ": "lambda wavelength wavelengths wl λg",
    "Ω": "ohm ohms",
    "S": "siemens mho mhos",
    "m": "meter meters metre metres",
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


@lru_cache(maxsize=512)
def find_unit(text: str) -> Unit | None:
    """Return the unit that `text` spells, such as "mm", "kohm" or "nH/m", or None."""
    text = text.replace(" ", "").replace("\u03bc", "µ").replace("\u2126", "Ω")
    text = re.sub(r"^(?:(?:sqrt|√)\(?W\)?|W\^\(?(?:1/2|0?\.5)\)?)$", "√W", text)
    top, slash, bottom = text.partition("/")
    above = _simple(top)
    if not slash or above is None:
        return above
    below = _simple(bottom)
    if below is None or not below.symbol:
        return None
    return Unit(
        f"{above.dimension} per unit {below.dimension.split(' ', 1)[1]}",
        above.scale / below.scale,
        above.prefix / below.prefix,
        f"{above.symbol or '1'}/{below.symbol}",
    )
