"""The Smith grid. Like a printed chart it thins out toward Γ = 1, and it refines as you zoom."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from .._arrays import ComplexArray
from .._format import short
from ..geometry import Circle, Mobius
from ._axes import round_step
from ._marks import Mark, Rim
from ._scene import Panel
from ._shapes import Layer, Path, Text, arrowhead, joined
from ._viewport import Viewport

#: Zone k holds the impedances whose larger part, r or |x|, lies between edges k and k + 1.
_EDGES = (0, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
#: The least spacing in pixels of fine lines, and of labeled ones.
_FINE, _LABELED = 8.0, 34.0
_ALWAYS = (1, 0.5, 2, 0.2, 5)
_SIZE = 10.5
_FAR = 1e7

Range = tuple[float, float]


def _gamma(z: complex) -> complex:
    return complex(Mobius.smith()(z))


def _arc(start: complex, end: complex, scale: float) -> ComplexArray:
    """The image of a level or upright stretch from z = start to z = end, in even steps."""
    u, v = start + 1, end + 1
    upright = u.real == v.real
    radius = 1 / (u.real if upright else abs(u.imag))
    first, last = cmath.phase(u), cmath.phase(v)
    count = min(int(abs(last - first) * 2.6 * math.sqrt(radius * scale)) + 3, 400)
    angles = first + (last - first) / (count - 1) * np.arange(count)
    reciprocal = np.cos(angles) / u.real if upright else np.sin(angles) / u.imag
    return np.asarray(1 - 2 * reciprocal * np.exp(-1j * angles), dtype=complex)


def _visible(view: Viewport, sign: int) -> tuple[Range, Range]:
    """The ranges of r and x that the view shows, or a little more."""
    span = (view.high - view.low) * 1.2
    steps = np.linspace(-0.5, 0.5, 21)
    middle = (view.low + view.high) / 2
    if abs((sign - middle).real) < span.real / 2 and abs(middle.imag) < span.imag / 2:
        return (0, _FAR), (-_FAR, _FAR)
    gamma = sign * (middle + span.real * steps + 1j * span.imag * steps[:, None])
    z = np.asarray(Mobius.smith().inverse()(gamma))
    return (max(z.real.min(), 0), min(z.real.max(), _FAR)), (
        max(z.imag.min(), -_FAR),
        min(z.imag.max(), _FAR),
    )


def _zones(scale: float, gap: float) -> Iterator[tuple[float, float, float]]:
    """(inner edge, outer edge, step) of each zone where lines can be `gap` pixels apart."""
    for inner, outer in pairwise(_EDGES):
        per_unit = 2 * scale / ((1 + (inner + outer) / 2) ** 2 + (outer / 2) ** 2)
        step = round_step(gap / per_unit)
        if any(abs(edge / step - round(edge / step)) > 1e-6 for edge in (inner, outer)):
            step = round_step(step * 1.01) if step * 2.5 <= inner or not inner else outer - inner
            if step > (outer - inner) or gap / per_unit > outer - inner:
                continue
        yield inner, outer, step


def _multiples(step: float, low: float, high: float) -> list[float]:
    counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [round(count * step, 9) for count in counts[:400] if count]


def _stretch(
    value: float, upright: bool, extent: Range, seen: tuple[Range, Range], scale: float
) -> list[ComplexArray]:
    """The visible part, if any, of r = value (`upright`) or of x = value, within `extent`."""
    along = seen[1] if upright else seen[0]
    low, high = max(extent[0], along[0]), min(extent[1], along[1])
    if low >= high:
        return []
    if upright:
        return [_arc(complex(value, low), complex(value, high), scale)]
    return [_arc(complex(low, value), complex(high, value), scale)]


def _fine_lines(seen: tuple[Range, Range], scale: float) -> list[ComplexArray]:
    (r_low, r_high), (x_low, x_high) = seen
    lines = []
    for inner, outer, step in _zones(scale, _FINE):
        for r in _multiples(step, r_low, min(r_high, outer)):
            for extent in [(-outer, outer)] if r > inner else [(-outer, -inner), (inner, outer)]:
                lines += _stretch(r, True, extent, seen, scale)
        for x in _multiples(step, max(x_low, -outer), min(x_high, outer)):
            lines += _stretch(x, False, (0 if abs(x) > inner else inner, outer), seen, scale)
    return lines


def _labeled(scale: float, low: float, high: float) -> dict[float, float]:
    """The values in a range that get a strong line, roundest first, and how far each runs."""
    found = {sign * value: _FAR for value in _ALWAYS for sign in (1, -1)}
    for inner, outer, step in _zones(scale, _LABELED):
        for value in _multiples(step, max(low, -outer), min(high, outer)):
            if abs(value) > inner and (scale > 420 or abs(value) == outer):
                found.setdefault(value, _FAR if abs(value) == outer else outer)
    return {value: reach for value, reach in found.items() if low <= value <= high}


@dataclass(eq=False)
class SmithGrid(Mark):
    """Curves of constant r and x, or of g and b, with their values; use `smith_grid`."""

    impedance: bool
    admittance: bool
    wavelengths: bool
    active: bool
    labels: bool

    def _draw(self, view: Viewport) -> Layer:
        layer = Layer()
        texts: list[Text] = []
        if self.active:
            negative = [Circle.line(r + 1j, r) for r in (-0.2, -0.5, -1, -2, -3, -5)]
            level = [Circle.line(1j * x, 1 + 1j * x) for v in _ALWAYS for x in (v, -v)]
            circles = [Mobius.smith()(line) for line in negative + level]
            layer.shapes += Rim(circles, "grid", width=0.8, dash="dotted")._draw(view).shapes
            for r in (-0.2, -0.5, -2, -3, -5):
                texts.append(Text(view.pixel(_gamma(r)) + 8j, short(r), "muted", _SIZE))
        if self.admittance:
            texts += self._family(layer, view, -1)
        if self.impedance:
            texts = self._family(layer, view, 1) + texts
        axis = view.pixels([view.low.real, view.high.real] if self.active else [-1, 1])
        layer.shapes += [
            Path(axis, "muted", 0.9),
            *Rim(Circle(0, 1), "ink", width=1.3)._draw(view).shapes,
        ]
        if self.wavelengths:
            texts = _wavelength_scale(layer, view) + texts
        for text in texts if self.labels else ():
            box = text.box
            inside = view.box.overlap(box) >= box.width * box.height - 1e-6
            if inside and not any(map(box.inset(-1.5).overlap, layer.obstacles)):
                layer.shapes.append(text)
                layer.obstacles.append(box)
        return layer

    def _family(self, layer: Layer, view: Viewport, sign: int) -> list[Text]:
        """Draw the impedance grid (sign 1) or the admittance grid (-1), and return its labels."""
        scale, seen = view.x_scale, _visible(view, sign)
        resistances, reactances = (_labeled(scale, *limits) for limits in seen)
        strong = [
            line
            for r, reach in resistances.items()
            for line in _stretch(r, True, (-reach, reach), seen, scale)
        ] + [
            line
            for x, reach in reactances.items()
            for line in _stretch(x, False, (0, reach), seen, scale)
        ]
        overlay = sign < 0 and self.impedance
        if not overlay:
            fine = view.pixels(sign * joined(_fine_lines(seen, scale)))
            layer.shapes.append(Path(fine, "faint", 0.7))
        pixels = view.pixels(sign * joined(strong))
        if sign > 0:
            layer.shapes.append(Path(pixels, "grid", 0.9))
        else:
            dash = "dashed" if overlay else "solid"
            layer.shapes.append(Path(pixels, "admittance", 0.8, dash, opacity=0.55))

        # Values stand on the axis and round the rim, or across the middle if those are not in view.
        color = "muted" if sign > 0 else "admittance"
        middle = complex(Mobius.smith().inverse()(sign * (view.low + view.high) / 2 + 1e-9j))
        axis_seen = view.low.imag < -12 / scale and view.high.imag > 12 / scale
        x_of_labels = (
            0 if axis_seen else min(reactances, key=lambda x: abs(x - middle.imag), default=0)
        )
        r_of_labels = min(resistances, key=lambda r: abs(r - middle.real), default=0)
        texts = []
        for r in [*(r for r, reach in resistances.items() if reach >= abs(x_of_labels)), 0]:
            at = view.pixel(sign * _gamma(complex(r, x_of_labels))) + sign * (3 - 7j)
            texts.append(Text(at, short(r), color, _SIZE, "start" if sign > 0 else "end"))
        for x in reactances:
            name = f"{'+' if x > 0 else '−'}j{short(abs(x))}"
            rim = sign * _gamma(1j * x)
            text = Text(view.pixel(rim), name, color, _SIZE)
            outward = rim.conjugate() * (-1 if overlay else 1)
            text.at += outward * 3 + complex(
                outward.real * text.box.width * 0.56, outward.imag * _SIZE * 0.7
            )
            if (
                not view.box.inset(5).holds(text.at)
                and scale > 420
                and reactances[x] >= r_of_labels
            ):
                text.at = view.pixel(sign * _gamma(complex(r_of_labels, x))) + 8j
            texts.append(text)
        return texts


def _wavelength_scale(layer: Layer, view: Viewport) -> list[Text]:
    """A ring of wavelengths toward the source: 0 at the short, clockwise, half a wave a turn."""
    scale = view.x_scale
    radius = 1 + 34 / scale

    def way(wavelengths: float) -> complex:
        return -cmath.exp(-4j * math.pi * wavelengths)

    fine, named = (min(round_step(gap / (4 * math.pi * scale)), 0.1) for gap in (4, 62))
    ticks = [
        way(value) * np.array([radius, radius + length / scale])
        for step, length in ((fine, 3), (named, 7))
        for value in np.arange(0, 0.5, step)
        if view.box.inset(-10).holds(view.pixel(radius * way(value)))
    ]
    layer.shapes += Rim(Circle(0, radius), "muted", width=0.8)._draw(view).shapes
    layer.shapes.append(Path(view.pixels(joined(ticks)), "muted", 0.8))
    texts = []
    for value in np.arange(0, 0.5 - 1e-9, named):
        out = way(value).conjugate()
        text = Text(
            view.pixel(radius * way(value)), short(value) if value else "0λ", "muted", _SIZE
        )
        text.at += 9 * out + complex(out.real * text.box.width * 0.55, out.imag * _SIZE * 0.6)
        texts.append(text)
    pointer = view.pixels([(radius + 11 / scale) * way(t) for t in np.linspace(0.008, 0.03, 8)])
    heading = complex(pointer[-1] - pointer[-2])
    if named >= 0.05:
        layer.shapes += [
            Path(pointer, "muted", 1),
            arrowhead(complex(pointer[-1]) + heading * 0.5, heading / abs(heading), 8, "muted"),
        ]
    corner = complex(view.box.left + 2, view.box.top + 8)
    return [
        Text(corner, "outer scale: wavelengths", "muted", _SIZE, "start"),
        Text(corner + 15j, "toward the source", "muted", _SIZE, "start"),
        *texts,
    ]


@cache
def smith_grid(
    *,
    impedance: bool = True,
    admittance: bool = False,
    wavelengths: bool = False,
    active: bool = False,
    labels: bool = True,
) -> SmithGrid:
    """The grid, one shared mark for each choice. `active` adds curves of negative resistance."""
    return SmithGrid(impedance, admittance, wavelengths, active, labels)


def reach_for(points: Sequence[complex] | ComplexArray) -> float:
    """The half-width, from a short ladder so that it seldom jumps, that shows these points."""
    sizes = np.abs(np.asarray(points, dtype=complex))
    largest = float(sizes[np.isfinite(sizes)].max(initial=0))
    if largest <= 1.1:
        return 1.0
    ladder = (1.5, 2, 3, 5, 10, 20, 50, 100)
    return next((reach for reach in ladder if largest <= reach), ladder[-1])


def smith_chart(
    name: str,
    marks: Sequence[Mark],
    *,
    include: Sequence[complex] | ComplexArray = (),
    title: str = "",
    impedance: bool = True,
    admittance: bool = False,
    wavelengths: bool = False,
    labels: bool = True,
    row: int = 0,
    column: int | None = None,
) -> Panel:
    """A panel of the Γ plane with the grid under `marks`, wide enough to `include` these points."""
    reach = reach_for(include)
    grid = smith_grid(
        impedance=impedance,
        admittance=admittance,
        wavelengths=wavelengths,
        active=reach > 1,
        labels=labels,
    )
    half = max(1.48 if wavelengths else 1.23, reach * 1.08) * (1 + 1j)
    return Panel(name, [grid, *marks], -half, half, title=title, row=row, column=column)
