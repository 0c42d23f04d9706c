"""A matching network as plain data, the arc of each of its parts, and its circuit diagram.

A part is (kind, value), and a line or stub may add its own impedance in ohms.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from rfcourse import InputError, networks as nw
from rfcourse.explore.authoring import (
    SMALL,
    Curve,
    Dot,
    Ground,
    Label,
    Mark,
    Panel,
    Part,
    Port,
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
_LINES: dict[str, Any] = {"line": nw.Line, "open stub": nw.OpenStub, "shorted stub": nw.ShortedStub}
KINDS = (*_LUMPED, *_LINES, "quarter wave")
_STEPS = np.linspace(0, 1, 121)


def _check_part(part: Any) -> Spec:
    if isinstance(part, nw.Element):
        raise InputError("Give the elements of rfcourse.networks as chain=..., not elements=....")
    if not isinstance(part, list | tuple) or not part or str(part[0]) not in KINDS:
        raise InputError(
            f'An element is a kind and a value, such as ["series L", 2e-9], not {part!r:.60}. '
            f"The kinds are: {', '.join(KINDS)}."
        )
    kind, numbers = part[0], as_real(part[1:], f"The value of a {part[0]}")
    if numbers.ndim != 1 or not 1 <= len(numbers) <= 1 + (kind in _LINES):
        raise InputError(f"A {kind} takes one value; only a line or stub may add its impedance.")
    spec = (kind, *numbers.tolist())
    element(spec, 1e9, 50)
    return spec


def check_parts(value: Any) -> tuple[Spec, ...]:
    """Check a list of parts."""
    if isinstance(value, nw.Chain):
        value = list(value)
    if not isinstance(value, list | tuple) or len(value) > MOST_PARTS:
        raise InputError(f"elements must be a list of at most {MOST_PARTS}, not {value!r:.60}.")
    return tuple(map(_check_part, value))


def check_drawable(value: Any) -> tuple[Spec, ...]:
    """Check a list of parts, and that none is so extreme that its reactance would overflow."""
    specs = check_parts(value)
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
    if kind in _LINES:
        return _LINES[kind](value, f0=f, z0=impedance[0] if impedance else z0)
    return nw.Line(0.25, f0=f, z0=value)


def spec_of(part: Any, f: float, z0: float) -> Spec:
    """Undo `element`, to six figures."""
    kind = next(kind for kind, cls in (_LUMPED | _LINES).items() if isinstance(part, cls))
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
    if kind in _LINES:
        return fmt.number(value, 3, "λ") + "".join(f", {z:.3g} Ω" for z in impedance)
    return fmt.number(value, 1, "Ω")


class Arc(NamedTuple):
    """Where a part can take Γ: `points` for rising `values`, and the part for any such value."""

    points: Any
    values: Any
    now: float
    part: Callable[[float], Spec]
    closed: bool = False


def arc_of(spec: Spec, start: complex, end: complex, f: float, z0: float) -> Arc:
    """The arc from the reflection `start` for a part that now takes it to `end`."""
    kind, value, *impedance = spec

    def with_value(number: float) -> Spec:
        return (kind, rounded(number, 4), *impedance)

    if kind == "line":
        lap = nw.Chain([element(with_value(0.5), f, z0)])
        points = lap.paths(nw.gamma_to_z(start, z0), f, z0, points=len(_STEPS))[0]
        return Arc(points, _STEPS / 2, value % 0.5, with_value, closed=True)
    if kind == "quarter wave":
        impedances = z0 * np.geomspace(0.1, 10, len(_STEPS))
        s = nw.line_section(impedances, z0, wavelengths=0.25)
        return Arc(nw.input_reflection(s, start), impedances, value, with_value)

    # A shunt part does to −Γ and y what a series part does to Γ and z.
    flip = 1 if kind.startswith("series") else -1
    before, after = (nw.gamma_to_z(flip * gamma, 1) for gamma in (start, end))
    if cmath.isinf(before):
        return Arc(np.array([start, start]), [0, 1], 0, lambda _: spec)
    way = -1 if kind in ("series C", "shunt L") else 1
    spread, edge = 1 + before.real, math.pi / 2 - 0.004
    first = -edge if kind in _LINES else math.atan(way * before.imag / spread)
    angles = first + (max(edge, (first + math.pi / 2) / 2) - first) * _STEPS

    # The track counts in these angles, as they go evenly round the circle and reactance does not.
    def amount_at(angle: Any) -> Any:
        return spread * np.tan(angle) - way * before.imag

    def part(angle: float) -> Spec:
        amount = float(amount_at(angle))
        if kind in _LINES:
            b = amount * (impedance[0] / z0 if impedance else 1)
            open_length = float(np.arctan(b)) / (2 * np.pi)
            return with_value((open_length + (0.25 if kind == "shorted stub" else 0)) % 0.5)
        x = way * max(amount, 1e-3)
        made = nw.series_reactance(x * z0, f) if flip > 0 else nw.shunt_susceptance(x / z0, f)
        return with_value(spec_of(made, f, z0)[1])

    points = flip * nw.z_to_gamma(before + 1j * way * amount_at(angles), 1)
    now = math.atan(way * after.imag / spread) if cmath.isfinite(after) else angles[-1]
    return Arc(points, angles, now, part, closed=kind in _LINES)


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


def circuit(specs: Sequence[Spec], z0: float, load: str, *, values: bool = True) -> Panel:
    """The diagram: the source's port on the left, and parts numbered from the load."""
    left = -max(len(specs), 2) - 0.45
    marks: list[Mark] = [
        Port(left, "", color="input"),
        Label(left + 0.04j, f"{z0:g} Ω", "input", side="n", size=SMALL),
        Part("impedance", 0.3, 0.3 - 0.8j, load, color="load"),
        Ground(0.3 - 0.8j),
        Curve([left, -len(specs)], width=1.6),
        Curve([0, 0.3], width=1.6),
    ]
    for k, spec in enumerate(specs):
        kind, middle, color = spec[0], -k - 0.5, color_of(spec[0])
        symbol: Any = {"L": "inductor", "C": "capacitor"}.get(kind[-1], "line")
        if kind.startswith("series") or kind in ("line", "quarter wave"):
            marks.append(Part(symbol, middle - 0.5, middle + 0.5, color=color))
        else:
            foot = middle - 0.8j
            marks += [
                Curve([middle - 0.5, middle + 0.5], width=1.6),
                Part(symbol, middle, foot, color=color),
                Dot(middle, size=2.5),
                Dot(foot, color, size=3, hollow=True) if kind == "open stub" else Ground(foot),
            ]
        crowded = len(specs) > 3
        if kind.endswith("stub") and not crowded:
            end = "open" if kind == "open stub" else "short"
            marks.append(Label(middle - 0.1 - 0.8j, end, color, side="w", size=SMALL))
        name = f"{k + 1}" if crowded else name_of(k, spec).replace("quarter wave", "λ/4 line")
        lift = 0.4j * (crowded and k % 2)
        lines = [name, value_text(spec)] if values else [name]
        for row, text in enumerate([": ".join(lines)] if crowded else lines[::-1]):
            marks.append(Label(middle + 0.3j + 0.26j * row + lift, text, color, size=SMALL))
    return Panel("circuit", marks, left - 0.3 - 1.1j, 1.0 + 0.85j, zoomable=False)
