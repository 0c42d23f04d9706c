"""A Möbius map at work: the z plane beside the w plane."""

import cmath
import math
from functools import lru_cache
from typing import Any, ClassVar

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Choice,
    Complex,
    Curve,
    Dot,
    Explorer,
    Handle,
    Mark,
    Panel,
    Points,
    Readout,
    Real,
    Region,
    Rim,
    Scene,
    Switch,
    as_complex,
    fmt,
    plot,
    rounded,
)
from rfcourse.geometry import Circle, Mobius, cross_ratio

from ..common import replaced
from .steps import describe, partway

_REACH = 3.0
#: A pole this near the rim, relative to the radius, counts as on it: a drag is not exact.
_ON_RIM = 2e-3
#: So does one this near a small circle's rim, since a dragged place is rounded.
_ROUNDED = 1e-3
_GRIDS = {
    "square": (
        [Circle.line(k / 2, k / 2 + 1j) for k in range(-6, 7)],
        [Circle.line(1j * k / 2, 1 + 1j * k / 2) for k in range(-6, 7)],
    ),
    "polar": (
        [Circle(0, k / 2) for k in range(1, 9)],
        [Circle.line(0, cmath.rect(1, math.pi * k / 12)) for k in range(12)],
    ),
    "none": ([], []),
}


@lru_cache(maxsize=16)
def _grid(kind: str, mapping: Mobius) -> tuple[Mark, ...]:
    a, b, c, d = mapping.matrix.ravel().tolist()
    if 0 < abs(c) < 1e-9 * abs(d):  # The lines bend into circles too large to place.
        mapping = Mobius(a - b * c / d, b, 0, d)
    first, second = ([mapping(circle) for circle in family] for family in _GRIDS[kind])
    return (
        Rim(first, "resistance", width=0.9, opacity=0.4),
        Rim(second, "reactance", width=0.9, dash="dashed", opacity=0.45),
    )


def _plane(name: str, marks: list[Mark], title: str) -> Panel:
    limits = (-_REACH, _REACH)
    x_axis, y_axis = f"Re {name}", f"Im {name}"
    return plot(
        name,
        marks,
        x=limits,
        y=limits,
        x_axis=x_axis,
        y_axis=y_axis,
        title=title,
        equal=True,
        aspect=1.03,
    )


def _preset(a: complex, b: complex, c: complex, d: complex) -> dict[str, complex]:
    return {"a": a, "b": b, "c": c, "d": d}


def _typed(explorer: "MobiusExplorer") -> bool:
    return explorer.set_by == "coefficients"


def _coefficient(default: complex, name: str, doc: str) -> Complex:
    return Complex(default, name, doc, most=1e6, control=True, when=_typed, figures=12)


class MobiusExplorer(Explorer):
    """The map w = (az + b)/(cz + d), with a circle in the z plane and its image in the w plane.

    Drag the circle's center and rim, the probe and the pole. Numbers below 1e-30 count as 0.
    """

    panel_names = ("z", "w")
    handle_names = ("center", "radius", "probe", "pole", "points", "images")
    presets: ClassVar = {
        "Smith": _preset(1, -1, 1, 1),
        "reciprocal": _preset(0, 1, 1, 0),
        "turn and shift": _preset(0.6 + 0.6j, -1, 0, 1),
        "disc to disc": _preset(1, -0.5, -0.5, 1),
        "all seven steps": _preset(-0.6 - 0.3j, 0.7 + 1.6j, 0.7 + 0.4j, 0.9 + 0.3j),
    }
    examples = ({"set_by": "points"}, {"set_by": "coefficients", "step": 3.5})

    set_by = Choice(
        "pole",
        {"pole": "its pole", "points": "three pairs", "coefficients": "a, b, c, d"},
        "Set the map by",
    )
    a = _coefficient(1, "a", "The map's coefficient a.")
    b = _coefficient(-1, "b", "Its coefficient b.")
    c = _coefficient(1, "c", "Its coefficient c.")
    d = _coefficient(1, "d", "Its coefficient d.")
    center = Complex(0.3 + 0.6j, "Center", "The circle's center.", most=1e3)
    radius = Real(0.9, 0.02, 1e3, "Radius", "The circle's radius.", control=False)
    probe = Complex(-0.6 - 1.3j, "Probe", "A point to follow through the map.", most=1e6)
    points = Points(
        [0, 1, 1 + 2j], "Points", "Three points z that fix the map.", most=1e6, infinite=True
    )
    grid = Choice("square", list(_GRIDS), "Grid")
    show_fixed = Switch(True, "Fixed points", "Mark the points that the map leaves in place.")
    show_centers = Switch(True, "", "Mark the center's image and the true center.", control=False)
    show_probe = Switch(True, "", "Show the probe and its image.", control=False)
    step = Real(7, 0, 7, "Step", "How many elementary steps are done.", step=0.05, play=True)

    @property
    def map(self) -> Mobius:
        """The map, as a `geometry.Mobius`."""
        return Mobius(self.a, self.b, self.c, self.d)

    @map.setter
    def map(self, mapping: Mobius) -> None:
        if not isinstance(mapping, Mobius):
            raise InputError(f"map must be a geometry.Mobius, not {mapping!r:.60}.")
        self.update(**_preset(*(rounded(x, 9) for x in mapping.matrix.ravel().tolist())))

    @property
    def pole(self) -> complex:
        """The point that goes to infinity. Moving it slides the whole map along the z plane."""
        return -self.d / self.c + 0j if self.c else complex("inf")

    @pole.setter
    def pole(self, pole: complex) -> None:
        given = as_complex(pole, "pole")
        if given.ndim or not self.c:
            raise InputError(
                "pole must be one number, and c must not be 0: such a map has no pole."
            )
        pole = complex(given)
        shift = pole - self.pole
        self.update(b=rounded(self.b - self.a * shift, 9), d=rounded(-self.c * pole, 9))

    @property
    def images(self) -> tuple[complex, ...]:
        """Where the three `points` go. Setting them sets the map."""
        return tuple(self.map(point) for point in self.points)

    @images.setter
    def images(self, images: Any) -> None:
        self.map = Mobius.through(self.points, images)

    def build(self) -> Scene:
        paired = self.set_by == "points"
        if paired and len(set(self.points)) == 3:
            circle = Circle.through(*self.points)
            circle = circle.reversed() if circle.is_exterior else circle
        else:
            circle = Circle(self.center, self.radius)
        source = [*_grid(self.grid, Mobius.identity()), *self._source_marks(circle)]
        try:
            whole = self.map
        except InputError:
            note = "ad − bc = 0, so every z goes to one and the same w: this is not a Möbius map."
            top, bottom = (self.a, self.c) if self.c else (self.b, self.d)
            everything = Dot(top / bottom if bottom else math.inf, "input", label="every z")
            return Scene(
                [_plane("z", source, "z plane"), _plane("w", [everything], "w plane")], [], note
            )

        finished = self.step >= len(whole.steps())
        mapping = whole if finished else partway(whole.steps(), self.step)
        gap = abs(mapping.pole - self.center)
        on_rim = not paired and abs(gap - self.radius) < max(_ON_RIM * self.radius, _ROUNDED)
        image = mapping(Circle(self.center, gap) if on_rim else circle)
        target = [
            *_grid(self.grid, mapping),
            Region(image, "input"),
            Rim(image, "input", width=2.4),
        ]
        fixed = whole.fixed_points() if self.show_fixed and finished else ()
        if self.show_probe:
            source.append(self._probe_handle(circle, fixed))
            target.append(
                Dot(mapping(self.probe), "purple", label="probe's image", shape="diamond")
            )
        if paired:
            source += self._pair_handles("points", self.points)
            target += self._pair_handles("images", self.images) if finished else []
        elif self.show_centers:
            target.append(Dot(mapping(self.center), "load", label="center's image", side="se"))
            if not image.is_line:
                target.append(
                    Dot(image.center, "input", label="true center", side="nw", shape="plus")
                )
        source.append(self._pole_mark(circle))
        stars = [Dot(point, "gold", label="fixed", side="w", shape="star") for point in fixed]
        source, target = source + stars, target + stars
        title = "w plane" if finished else describe(whole.steps(), self.step)
        note = _note(mapping, image, self.show_centers) if finished else _note_under_way(image)
        if paired and finished:
            note = "Three pairs fix the map. The circle through the z's goes through the w's."
        panels = [_plane("z", source, "z plane"), _plane("w", target, title)]
        return Scene(panels, self._readouts(mapping, image), note)

    def _source_marks(self, circle: Circle) -> list[Mark]:
        rim = self.center + self.radius
        marks: list[Mark] = [Region(circle, "load"), Rim(circle, "load", width=2.4)]
        if self.set_by == "points":
            return marks
        pole = self.pole
        finite = cmath.isfinite(pole)
        through = self.center + abs(pole - self.center)
        return [
            *marks,
            Curve([self.center, rim], "load", width=1, dash="dotted"),
            Handle(
                "center",
                self.center,
                "center",
                spoken=fmt.rectangular(self.center),
                snap=[Circle(pole, self.radius)] if finite else [],
                side="n",
            ),
            Handle(
                "radius",
                rim,
                "rim",
                spoken=f"radius {fmt.number(self.radius)}",
                move=lambda z: {"radius": max(z.real - self.center.real, 0)},
                snap=[Circle.line(through.real, through.real + 1j)] if finite else [],
                side="e",
            ),
        ]

    def _probe_handle(self, circle: Circle, fixed: tuple[complex, ...]) -> Handle:
        # The snap to the pole's inverse point would give it away where the centers are hidden.
        twin = [circle.reflect(self.pole)] if self.show_centers and self.set_by != "points" else []
        return Handle(
            "probe",
            self.probe,
            "probe",
            spoken=fmt.rectangular(self.probe),
            color="purple",
            snap=[*twin, *fixed, circle],
            side="s",
        )

    def _pole_mark(self, circle: Circle) -> Mark:
        if self.set_by == "points" or not self.c:
            return Dot(self.pole, "red", label="pole", side="sw", shape="cross")
        where = "inside" if circle.contains(self.pole) else "outside"
        return Handle(
            "pole",
            self.pole,
            "pole",
            spoken=f"{fmt.rectangular(self.pole)}, {where} the circle",
            color="red",
            move=lambda z: {"pole": rounded(z, 4)},
            snap=[circle],
            side="sw",
        )

    def _pair_handles(self, name: str, places: tuple[complex, ...]) -> list[Mark]:
        def handle(k: int) -> Handle:
            return Handle(
                name,
                places[k],
                f"{'z' if name == 'points' else 'w'}_{{{k + 1}}}",
                spoken=fmt.rectangular(places[k]),
                color=("ink", "green", "teal")[k],
                move=lambda z: {"images": self.images, name: replaced(places, k, rounded(z, 4))},
                index=k,
            )

        return [handle(k) for k in range(3)]

    def _readouts(self, mapping: Mobius, image: Circle) -> list[Readout]:
        def point(name: str, label: str, value: complex, color: str) -> Readout:
            return Readout(name, label, value, fmt.rectangular(value), color)

        readouts = [
            Readout("map", "w =", self.map, _formula(self.map)),
            point("probe", "probe", self.probe, "purple"),
            point("probe_image", "its image", mapping(self.probe), "purple"),
        ]
        if self.set_by == "points":
            four = [self.probe, *self.points]
            before, after = _cross_ratio(four), _cross_ratio([mapping(z) for z in four])
            return [
                *readouts,
                point("cross_ratio", "(probe, z_{1}; z_{2}, z_{3})", before, "ink"),
                point("image_cross_ratio", "(its image, w_{1}; w_{2}, w_{3})", after, "ink"),
            ]
        return [
            *readouts,
            point("center_image", "center's image", mapping(self.center), "load"),
            point("image_center", "true center", image.center, "input"),
            Readout("image_radius", "radius", image.radius, fmt.number(image.radius), "input"),
        ]


def _cross_ratio(four: list[complex]) -> complex:
    try:
        return complex(cross_ratio(*four))
    except InputError:
        return complex("nan")


def _formula(mapping: Mobius) -> str:
    def factor(x: complex) -> str:
        if 0 < abs(x) < 0.1:
            scale = 10.0 ** math.floor(math.log10(abs(x)))
            if scale < 1e-4 or abs(x.imag) >= 0.005 * scale:
                return f"{factor(x / scale)}×10^{{{fmt.short(round(math.log10(scale)))}}}"
            return fmt.short(rounded(x.real, 3))
        if abs(x.imag) >= 0.005:
            return f"({fmt.rectangular(x)})"
        return fmt.short(round(x.real, 2))

    def linear(slope: complex, constant: complex) -> str:
        term = {"0": "", "1": "z", "−1": "−z"}.get(factor(slope), f"{factor(slope)}z")
        if not term or factor(constant) == "0":
            return term or factor(constant)
        return f"({term} + {factor(constant)})".replace("+ −", "− ")

    top, bottom = linear(mapping.a, mapping.b), linear(mapping.c, mapping.d)
    if bottom.endswith("z") and bottom != "z":
        bottom = f"({bottom})"
    return top if bottom == "1" else f"{top} / {bottom}"


def _note(mapping: Mobius, image: Circle, centers: bool) -> str:
    if not mapping.c:
        return "With no pole, the map only turns, scales and shifts: the center stays the center."
    if image.is_line:
        return "The rim runs through the pole, so its image runs through ∞: a straight line."
    if image.is_exterior:
        return "The pole is inside, so the disc turns inside out: it goes to a circle's outside."
    ending = ", but its center goes off center." if centers else "."
    return "The pole is outside, so the disc goes to a disc" + ending


def _note_under_way(image: Circle) -> str:
    if image.is_line:
        return "At this moment a point of the rim is passing through ∞, so the rim is a line."
    if image.is_exterior:
        return "A point of the disc has been sent to ∞, so the disc is inside out."
    return "Every step takes circles to circles. Only the reciprocal bends the grid."
