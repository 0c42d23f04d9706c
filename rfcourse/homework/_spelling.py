"""Brings the many ways to type a sign or a symbol to the one that the grammar knows."""

import re

_SAME = str.maketrans(
    {chr(0xFF01 + k): chr(0x21 + k) for k in range(94)}
    | dict.fromkeys("−–—‐‑﹣", "-")
    | dict.fromkeys("\u200b\ufeff$", "")
    | dict.fromkeys("×·⋅∙∗", "*")
    | dict.fromkeys("<@＜＠∡∟", "∠")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("’ʼ", "'")
    | dict.fromkeys("[{", "(")
    | dict.fromkeys("]}", ")")
    | dict.fromkeys("~～≃≅", "≈")
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_MODULE = r"(?:(?:np|numpy|c?math)\.)?"
# One symbol only: in "f (MHz) = 2400" or "l/λ = 0.25" the name says what the number means.
_SYMBOL = r"[∠|\\]{0,2}[^\W\d][\w|']{0,20}(?:(?<=_)\([\w,]{1,9}\)\|?)?"
_NAME = rf"(?:{_SYMBOL}|(?:re|im|abs|arg)\({_SYMBOL}\)) ?"
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (rf"^(?:{_NAME})?[=≈]{{1,2}} ?|^(?:about|approx\.?|approximately) ", ""),
        (r"(?<=[^ .…]) ?[.…]{1,3}$", ""),
        (r"\*\*", "^"),
        (r" (?:at|angle) ", "∠"),
        (rf"\\?{_MODULE}pi(?![a-hk-z])", "π"),
        (rf"\\?{_MODULE}exp ?(?=\()|e ?\^ ?|(?<![a-z])e(?=\(?[+-]?j)", "e^"),
    )
]


def tidy(text: str) -> str:
    """Return `text` in one spelling, without a name in front of it or a full stop after it.

    >>> tidy("Γ ≈ 0.5 × exp(−j pi/4).")
    '0.5 * e^(-j π/4)'
    """
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda m: "^" + m[0].translate(_RAISED), text)
    text = " ".join(text.translate(_SAME).split())
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text
