"""A quick question's rules as data, for a web page that has no Python yet.

The parser itself is asked what each spelling means, so the page's script holds no unit or wording.
"""

import cmath
from typing import Any

from .._format import SI_PREFIXES
from ._numbers import Complex, Real
from ._parse import Unread
from ._quiz import Quiz
from ._units import _SPELLINGS, _UNITS

_WHOLE_TEXTS = ("", "...", "…", "-")
_ENDLESS = ("∞", "inf", "Inf", "infinity", "Infinity")


def _endings(symbol: str) -> list[str]:
    """What may follow a number: every unit as people spell it, and those per the same unit."""
    names = {*_UNITS, *_SPELLINGS, "º", "˚"}
    names |= {prefix + ohm for prefix in SI_PREFIXES for ohm in ("ohm", "ohms", "Ohm", "Ohms")}
    names |= {word.capitalize() for word in _SPELLINGS}
    for usual, other in (("µ", "u"), ("µ", "\u03bc"), ("Ω", "\u2126"), ("k", "K")):
        names |= {name.replace(usual, other) for name in names}
    names |= {change(name) for name in names if name.isascii() for change in (str.lower, str.upper)}
    if below := symbol.partition("/")[2]:
        names |= {f"{name}/{below}" for name in names}
    return sorted(names - {"1"})


def _value(kind: Complex, text: str) -> float | None:
    try:
        return float(kind._read(text).real)
    except Unread:
        return None


def _target(kind: Complex, value: Any) -> dict[str, float] | None:
    """The disk of the guesses that match `value`. No finite guess matches infinity."""
    center = complex(kind._from_value(value))
    if not cmath.isfinite(center):
        return None
    radius = max(kind._tol or 1e-9, kind._rel * abs(center))
    return {"re": center.real, "im": center.imag, "radius": radius}


def _to_json(value: Any) -> str | list[str]:
    if isinstance(value, str):
        return value
    parts = (value.real, value.imag) if isinstance(value, complex) else (value,)
    return [repr(float(part)) for part in parts]


def _from_json(value: str | list[str]) -> Any:
    if isinstance(value, str):
        return value
    return complex(*map(float, value)) if len(value) == 2 else float(value[0])


def quiz_table(quiz: Quiz) -> dict[str, Any] | None:
    """What `guesses.js` judges a typed number by, as JSON; a choice needs nothing.

    `tools/types/questions.d.ts` describes it.
    """
    kind = quiz.kind
    if kind is None:
        return None
    symbol = kind._unit.symbol
    factors = {ending: _value(kind, f"1 {ending}") for ending in _endings(symbol)}
    refusals: dict[str, list[str]] = {}
    for ending in sorted({*_UNITS, *_SPELLINGS} & factors.keys()):
        if factors[ending] is None:
            refusals.setdefault(quiz.judge(f"1 {ending}").remark, []).append(ending)
    texts = [*_WHOLE_TEXTS, *(sign + word for sign in ("", "+", "-") for word in _ENDLESS)]
    return {
        "unit": symbol,
        "targets": [_target(kind, value) for value in quiz.values],
        "factors": {ending: factor for ending, factor in factors.items() if factor},
        "refusals": refusals,
        "pi": _value(kind, "π"),
        "polar": _value(kind, "1∠0°") is not None,
        "echo": quiz.judge("1").remark.split("1", 1),
        "texts": {text: quiz.judge(text) for text in texts},
        "words": quiz.judge("what").remark,
        "imaginary": quiz.judge("j").remark if isinstance(kind, Real) else None,
        "rules": {"values": list(map(_to_json, quiz.values)), "unit": quiz.unit, "tol": quiz.tol},
    }


def quiz_from_rules(values: list[Any], unit: str, tol: float | None) -> Quiz:
    """A question without words, which judges as the one whose table has these `rules`."""
    answer, *wrong = map(_from_json, values)
    return Quiz("", dict.fromkeys(wrong, ""), answer=answer, unit=unit, tol=tol)
