"""Numbers as a figure shows them: fixed decimals, a true minus sign, and never −0."""

import cmath
import math

_PREFIXES = dict(zip(range(-5, 5), [*"fpnµm", "", *"kMGT"], strict=True))


def _with_unit(text: str, unit: str) -> str:
    return text + unit if unit in ("", "°", "%") else f"{text} {unit}"


def number(value: float, decimals: int = 2, unit: str = "") -> str:
    """Write a real number, such as `−3.01 dB`. NaN is a dash."""
    if math.isnan(value):
        return "—"
    if math.isinf(value):
        text = "∞" if value > 0 else "-∞"
    elif abs(value) >= 1e6:
        mantissa, exponent = f"{value:.2e}".split("e")
        text = f"{mantissa}×10^{{{int(exponent)}}}"
    else:
        text = f"{value:z.{decimals}f}"
    return _with_unit(text.replace("-", "−"), unit)


def short(value: float) -> str:
    """Write a round number, such as a tick's, with no trailing zeros."""
    return f"{value:z.10g}".replace("-", "−")


def rectangular(value: complex, decimals: int = 2, unit: str = "") -> str:
    """Write a complex number as `25.0 − j10.0 Ω`."""
    if cmath.isinf(value):
        return "∞"
    if cmath.isnan(value):
        return "—"
    sign = "−" if round(value.imag, decimals) < 0 else "+"
    text = f"{number(value.real, decimals)} {sign} j{number(abs(value.imag), decimals)}"
    return _with_unit(text, unit)


def polar(value: complex, decimals: int = 3) -> str:
    """Write a complex number as `0.447∠63.4°`, with the angle above −180° and up to 180°."""
    if not cmath.isfinite(value):
        return rectangular(value)
    if round(abs(value), decimals) == 0:
        return number(0, decimals)
    angle = round(math.degrees(cmath.phase(value)), 1)
    return f"{number(abs(value), decimals)}∠{number(180 if angle == -180 else angle, 1, '°')}"


def prefix(value: float) -> tuple[float, str]:
    """Return the SI prefix that suits a value, as (factor, letter)."""
    if value == 0 or not math.isfinite(value):
        return 1.0, ""
    power = min(max(math.floor(math.log10(abs(value)) / 3 + 1e-12), -5), 4)
    return 1000.0**power, _PREFIXES[power]


def engineering(value: float, unit: str, figures: int = 3) -> str:
    """Write a quantity with an SI prefix, such as `2.40 GHz`."""
    if value == 0 or not math.isfinite(value):
        return number(value, 0, unit)
    value = float(f"{value:.{figures - 1}e}")
    factor, letter = prefix(value)
    whole = max(math.floor(math.log10(abs(value) / factor) + 1e-12), 0) + 1
    return number(value / factor, max(figures - whole, 0), letter + unit)
