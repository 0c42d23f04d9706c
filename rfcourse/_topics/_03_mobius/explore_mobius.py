"""A Möbius map at work: the z plane beside the w plane."""

import cmath
import math
from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from rfcourse import InputError
from rfcourse.explore.authoring import (
    Choice,
    Complex,
    Curve,
    Dot,
    Explorer,
    Handle,
    Mark,
    Points,
    Readout,
    Real,
    Region,
    Rim,
    Scene,
    Switch,
    as_complex,
    fmt,
    rounded,
)
from rfcourse.geometry import Circle, Mobius, cross_ratio

from ..common import replaced
from . import words
from .planes import GRIDS, mapped_grid, plane
from .steps import partway

#: A pole this near the rim, relative to the radius, counts as on it: a drag is not exact.
_ON_RIM = 2e-3
#: So does one this near a small circle's rim, since a dragged place is rounded.
_ROUNDED = 1e-3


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
        "What the reader drags or types to set the map.",
    )
    a = _coefficient(1, "a", "The factor of z in the numerator.")
    b = _coefficient(-1, "b", "The numerator's constant.")
    c = _coefficient(1, "c", "The factor of z in the denominator.")
    d = _coefficient(1, "d", "The denominator's constant.")
    center = Complex(0.3 + 0.6j, "Center", "The circle's center.", most=1e3)
    radius = Real(0.9, 0.02, 1e3, "Radius", "The circle's radius.", control=False)
    probe = Complex(-0.6 - 1.3j, "Probe", "A point to follow through the map.", most=1e6)
    points = Points(
        [0, 1, 1 + 2j], "Points", "Three points z that fix the map.", most=1e6, infinite=True
    )
    grid = Choice("square", list(GRIDS), "Grid", "The grid that the map bends.")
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
    def images(self, images: Sequence[complex]) -> None:
        self.map = Mobius.through(self.points, images)

    def build(self) -> Scene:
        paired = self.set_by == "points"
        if paired and len(set(self.points)) == 3:
            circle = Circle.through(*self.points)
            circle = circle.reversed() if circle.is_exterior else circle
        else:
            circle = Circle(self.center, self.radius)
        source = [*mapped_grid(self.grid, Mobius.identity()), *self._source_marks(circle)]
        try:
            whole = self.map
        except InputError:
            note = "ad − bc = 0, so every z goes to one and the same w: this is not a Möbius map."
            top, bottom = (self.a, self.c) if self.c else (self.b, self.d)
            everything = Dot(top / bottom if bottom else math.inf, "input", label="every z")
            return Scene([plane("z", source), plane("w", [everything])], [], note)

        finished = self.step >= len(whole.steps())
        mapping = whole if finished else partway(whole.steps(), self.step)
        gap = abs(mapping.pole - self.center)
        on_rim = not paired and abs(gap - self.radius) < max(_ON_RIM * self.radius, _ROUNDED)
        image = mapping(Circle(self.center, gap) if on_rim else circle)
        target = [*mapped_grid(self.grid, mapping), *_disc(image, "input")]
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
        title = "w plane" if finished else words.step_title(whole.steps(), self.step)
        if not finished:
            note = words.note_under_way(image)
        elif paired:
            note = "Three pairs fix the map. The circle through the z's goes through the w's."
        else:
            note = words.note(mapping, image, self.show_centers)
        panels = [plane("z", source), plane("w", target, title)]
        return Scene(panels, self._readouts(mapping, image), note)

    def _source_marks(self, circle: Circle) -> list[Mark]:
        rim = self.center + self.radius
        marks = _disc(circle, "load")
        if self.set_by == "points":
            return marks
        pole = self.pole
        finite = cmath.isfinite(pole)
        rim_on_pole = [Circle(pole, self.radius)] if finite else []
        through = self.center + abs(pole - self.center)
        return [
            *marks,
            Curve([self.center, rim], "load", width=1, dash="dotted"),
            Handle("center", self.center, "center", snap=rim_on_pole, side="n"),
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
        snap: list[complex | Circle] = [*twin, *fixed, circle]
        return Handle("probe", self.probe, "probe", color="purple", snap=snap, side="s")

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
                color=("ink", "green", "teal")[k],
                move=lambda z: {"images": self.images, name: replaced(places, k, rounded(z, 4))},
                index=k,
            )

        return [handle(k) for k in range(3)]

    def _readouts(self, mapping: Mobius, image: Circle) -> list[Readout]:
        point = partial(Readout, text=fmt.rectangular)
        readouts = [
            Readout("map", "w =", self.map, words.formula),
            point("probe", "probe", self.probe, color="purple"),
            point("probe_image", "its image", mapping(self.probe), color="purple"),
        ]
        if self.set_by == "points":
            four = [self.probe, *self.points]
            before, after = _cross_ratio(four), _cross_ratio([mapping(z) for z in four])
            return [
                *readouts,
                point("cross_ratio", "(probe, z_{1}; z_{2}, z_{3})", before),
                point("image_cross_ratio", "(its image, w_{1}; w_{2}, w_{3})", after),
            ]
        return [
            *readouts,
            point("center_image", "center's image", mapping(self.center), color="load"),
            point("image_center", "true center", image.center, color="input"),
            Readout("image_radius", "radius", image.radius, fmt.number, "input"),
        ]


def _disc(circle: Circle, color: str) -> list[Mark]:
    return [Region(circle, color), Rim(circle, color, width=2.4)]


def _cross_ratio(four: list[complex]) -> complex:
    try:
        return complex(cross_ratio(*four))
    except InputError:
        return complex("nan")
