"""What a column's heading says: the quantity, and perhaps its unit."""

import math
import re
import unicodedata
from functools import lru_cache

from .._format import prefixed
from ._touchstone_syntax import FREQUENCIES, FREQUENCY_UNITS

POWERS = ("P3", "P4", "P5", "P6")

_LENGTHS = prefixed("m", ("m", "c", "", "µ")) | {"in": 0.0254, "mil": 25.4e-6}
_WATTS = prefixed("W", ("m", "", "µ", "n")) | {"dBm": 1.0}


def _name(symbol: str) -> str:
    return symbol.lower().replace("µ", "u")


#: How a unit is written in a message, by its name.
SYMBOLS = {_name(symbol): symbol for symbol in (*_LENGTHS, *_WATTS, *FREQUENCIES, "dB")}
_RATIO = dict.fromkeys(("", "lin", "linear", "u", "ratio"), 1.0)
# The factor that gives SI units, or degrees. Decibels are not a matter of a factor, so get 1.
UNITS: dict[str, dict[str, float]] = {
    "position": {_name(symbol): factor for symbol, factor in _LENGTHS.items()},
    "frequency": FREQUENCY_UNITS,
    "real part": _RATIO,
    "imaginary part": _RATIO,
    "phase": {"deg": 1.0, "rad": 180 / math.pi},
    "magnitude": {**_RATIO, "percent": 0.01, "db": 1.0},
    "return loss": {"": 1.0, "db": 1.0},
    "reflection": {"": 1.0},
    "label": {"": 1.0},
    **{power: {_name(symbol): factor for symbol, factor in _WATTS.items()} for power in POWERS},
}

_SPELLED_OUT = str.maketrans({"γ": "gamma", "μ": "u", "°": "deg", "∠": "phase", "φ": "phase"})
_SPELLINGS = {
    "m": "meters?|metres?",
    "mm": "millimet(?:er|re)s?",
    "cm": "centimet(?:er|re)s?",
    "um": "microns?|micromet(?:er|re)s?",
    "in": "inch|inches",
    "mil": "mils",
    "deg": "degs|degrees?",
    "rad": "rads|radians?",
    "w": "watts?",
    "mw": "milliwatts?",
    "uw": "microwatts?",
}
_GAMMA = (
    "(?:known|standard|measured|input)?"
    "(?:gamma|s11|rho|refl(?:ection)?(?:coeff(?:icient)?)?|g)(?:in|load|l|std|standard|known)?"
)


def _part(names: str) -> str:
    return f"(?:{names})(?:part)?(?:of)?(?:{_GAMMA})?|{_GAMMA}(?:{names})(?:part)?"


_NAMES = {
    "position": "(?:short|plunger)?(?:position|pos|distance|dist|offset|displacement|length)"
    "(?:ofshort|oftheshort|x|d)?|x|d|l",
    "frequency": "frequency|freq|f",
    "real part": _part("real|re"),
    "imaginary part": _part("imaginary|imag|im"),
    "magnitude": _part("(?:log|lin)?(?:magnitude|mag)|abs|modulus|amplitude"),
    "phase": _part("phase|angle|ang|arg|phi"),
    "return loss": "returnloss|rl",
    "reflection": _GAMMA,
    "label": "label|name|load|standard|dut|device|(?:load|standard)name",
    **{
        name: f"(?:p|power|powerp|port|det|detector){name[1]}(?:power|ref|reference)?"
        for name in POWERS
    },
}


def _squash(text: str) -> str:
    """Keep only the letters and digits, so that case, spaces and brackets do not matter."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().translate(_SPELLED_OUT)
    text = re.sub(r"\|(.+)\|", r"mag\1", text).replace("%", "percent")
    return re.sub(r"[\W_]", "", text)


@lru_cache(maxsize=256)
def unit_name(text: str) -> str:
    """Return the short, lower-case spelling of a unit, such as 'um' for 'µm' or 'microns'."""
    word = _squash(text)
    if not word and text.strip("()[]-–— "):
        return text
    return next((unit for unit, long in _SPELLINGS.items() if re.fullmatch(long, word)), word)


@lru_cache(maxsize=256)
def read_heading(heading: str) -> tuple[str, str] | None:
    """Return the quantity and unit that a heading names, or None if it names none."""
    word = _squash(heading)
    if re.fullmatch(_part("db|logmag|logmagnitude"), word):
        return "magnitude", "db"
    if re.fullmatch(_part("deg|degrees|rad|radians"), word):
        return "phase", "rad" if "rad" in word else "deg"
    for cut in range(min(len(word), 50), 0, -1):
        for quantity in _quantities(word[:cut]):
            for unit in (word[cut:], word[cut:].removeprefix("in")):  # as in "x in mm"
                if unit_name(unit) in UNITS[quantity] or not word[cut:]:
                    return quantity, unit_name(unit)
    # A known name with a strange unit is reported later, not passed over.
    if bracket := re.fullmatch(r"([^(\[]+)[(\[](.*)[)\]]", heading):
        for quantity in _quantities(_squash(bracket[1])):
            return quantity, unit_name(bracket[2])
    return None


@lru_cache(maxsize=1024)
def _quantities(word: str) -> list[str]:
    return [quantity for quantity, names in _NAMES.items() if re.fullmatch(names, word)]
