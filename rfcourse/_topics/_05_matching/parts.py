"""A matching network as plain data.

A part is (kind, value), and a line or stub may add its own impedance in ohms.
"""

from typing import Any

from rfcourse import InputError, networks as nw
from rfcourse.explore.authoring import (
    as_real,
    fmt,
    rounded,
)

Spec = tuple[Any, ...]
MOST_PARTS = 6

_LUMPED: dict[str, Any] = {
    "series L": nw.SeriesL,
    "series C": nw.SeriesC,
    "shunt L": nw.ShuntL,
    "shunt C": nw.ShuntC,
}
LINES: dict[str, Any] = {"line": nw.Line, "open stub": nw.OpenStub, "shorted stub": nw.ShortedStub}
KINDS = (*_LUMPED, *LINES, "quarter wave")


def _check_part(part: Any) -> Spec:
    if isinstance(part, nw.Element):
        raise InputError("Give the elements of rfcourse.networks as chain=..., not elements=....")
    if not isinstance(part, list | tuple) or not part or str(part[0]) not in KINDS:
        raise InputError(
            f'An element is a kind and a value, such as ["series L", 2e-9], not {part!r:.60}. '
            f"The kinds are: {', '.join(KINDS)}."
        )
    kind, numbers = part[0], as_real(part[1:], f"The value of a {part[0]}")
    if numbers.ndim != 1 or not 1 <= len(numbers) <= (2 if kind in LINES else 1):
        raise InputError(f"A {kind} takes one value; only a line or stub may add its impedance.")
    spec = (kind, *numbers.tolist())
    element(spec, 1e9, 50)
    return spec


def check_parts(value: Any) -> tuple[Spec, ...]:
    """Check a list of parts, and that none is so extreme that its reactance would overflow."""
    if isinstance(value, nw.Chain):
        value = list(value)
    if not isinstance(value, list | tuple) or len(value) > MOST_PARTS:
        raise InputError(f"elements must be a list of at most {MOST_PARTS}, not {value!r:.60}.")
    specs = tuple(map(_check_part, value))
    for kind, *numbers in specs:
        if any(number and not 1e-30 <= abs(number) <= 1e30 for number in numbers):
            raise InputError(
                f"A {kind} cannot be drawn with a value below 1e-30 or above 1e30. Give "
                "henries, farads, wavelengths or ohms."
            )
    return specs


def element(spec: Spec, f: float, z0: float) -> Any:
    """The circuit element of a part, whose lengths are in wavelengths at `f`."""
    kind, value, *impedance = spec
    if kind in _LUMPED:
        return _LUMPED[kind](value)
    if kind in LINES:
        return LINES[kind](value, f0=f, z0=impedance[0] if impedance else z0)
    return nw.Line(0.25, f0=f, z0=value)


def spec_of(part: Any, f: float, z0: float) -> Spec:
    """Undo `element`, to six figures."""
    kind = next(kind for kind, cls in (_LUMPED | LINES).items() if isinstance(part, cls))
    if kind in _LUMPED:
        return kind, rounded(part.inductance if kind[-1] == "L" else part.capacitance, 6)
    length, impedance = rounded(part.wavelengths * f / part.f0, 6), rounded(part.z0, 6)
    if part.z0 == z0:
        return kind, length
    return (
        ("quarter wave", impedance)
        if (kind, length) == ("line", 0.25)
        else (kind, length, impedance)
    )


def name_of(index: int, spec: Spec) -> str:
    """A part's number and kind. The circuit shows how a stub ends."""
    return f"{index + 1}. {'stub' if spec[0].endswith('stub') else spec[0]}"


def value_text(spec: Spec) -> str:
    """A part's value with its unit."""
    kind, value, *impedance = spec
    if kind in _LUMPED:
        return fmt.engineering(value, "H" if kind[-1] == "L" else "F")
    if kind in LINES:
        return fmt.number(value, 3, "λ") + "".join(f", {z:.3g} Ω" for z in impedance)
    return fmt.number(value, 1, "Ω")


def first_guess(kind: str, f: float, z0: float) -> Spec:
    """A new part, large enough to see and to grab."""
    sign = -1 if kind in ("series C", "shunt L") else 1
    if kind in _LUMPED:
        series = kind.startswith("series")
        made = (
            nw.series_reactance(sign * z0 / 2, f)
            if series
            else nw.shunt_susceptance(sign / 2 / z0, f)
        )
        return kind, rounded(spec_of(made, f, z0)[1], 3)
    return kind, {"line": 0.05, "open stub": 0.07, "shorted stub": 0.18}.get(kind, 1.4 * z0)


def color_of(kind: str) -> str:
    """Parts take the color of the circles that they follow."""
    if kind in ("line", "quarter wave"):
        return "teal"
    return "resistance" if kind.startswith("series") else "admittance"
