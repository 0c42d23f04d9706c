"""Two circles: the pencil that they span, and inversion in the first."""

import cmath
import math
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
    Readout,
    Real,
    Region,
    Rim,
    Scene,
    Switch,
    fmt,
    plot,
)
from rfcourse.geometry import Circle, Pencil

_NOTES = {
    "elliptic": "The circles cross: an elliptic pencil. Every member shares both crossings.",
    "parabolic": "The circles touch: a parabolic pencil. Every member touches them there.",
    "hyperbolic": "The circles miss: a hyperbolic pencil. Its members shrink to two limit points.",
}
_POINT_NAMES = {"elliptic": "common point", "parabolic": "contact", "hyperbolic": "limit point"}

Drawing = tuple[list[Mark], list[Readout], str]


def _meets(first: float, second: float, radius: float) -> bool:
    """Whether two lengths agree, beside a radius, as well as a rounded drag can make them."""
    return abs(first - second) < max(3e-3 * radius, 1e-3)


def _level(height: float) -> Circle:
    return Circle.line(1j * height, 1 + 1j * height)


def _pair(first: complex, radius1: float, second: complex, radius2: float) -> dict[str, complex]:
    return {"center1": first, "radius1": radius1, "center2": second, "radius2": radius2}


class Pencils(Explorer):
    """Two circles and their pencil, or the inverse of a point or of circle 2 in circle 1.

    Drag each circle's center and rim, and the point.
    """

    panel_names = ("plane",)
    handle_names = ("center1", "radius1", "center2", "radius2", "point")
    presets: ClassVar = {
        "apart": _pair(-1.6, 1.2, 1.4, 0.8),
        "touching": _pair(-1.2, 1.2, 0.8, 0.8),
        "crossing": _pair(-0.9, 1.4, 0.7, 1.1),
        "nested": _pair(-1.2, 1.6, -0.5, 0.6),
    }
    examples = ({"show": "point"}, {"show": "circle"}, {"preset": "crossing", "orthogonal": True})

    show = Choice(
        "pencil",
        {"pencil": "the pencil", "point": "a point's inverse", "circle": "a circle's inverse"},
        "Show",
        "The two circles' pencil, or the inverse of the point or of circle 2.",
    )
    center1 = Complex(-1.6, "Center 1", "The center of circle 1.", most=1e3)
    radius1 = Real(1.2, 0.05, 1e3, "Radius 1", "The radius of circle 1.", control=False)
    center2 = Complex(1.4, "Center 2", "The center of circle 2.", most=1e3)
    radius2 = Real(0.8, 0.05, 1e3, "Radius 2", "The radius of circle 2.", control=False)
    point = Complex(0.4 + 1.2j, "Point", "The point to invert in circle 1.", most=1e3)
    orthogonal = Switch(
        False,
        "Orthogonal circles",
        "Draw the orthogonal pencil, or the circles through the point orthogonal to circle 1.",
        when=lambda e: e.show != "circle",
    )

    def build(self) -> Scene:
        first = Circle(self.center1, self.radius1)
        draw = {"pencil": self._pencil, "point": self._inverse, "circle": self._inverse_circle}
        marks, readouts, note = draw[self.show](first)
        marks += self._circle(1)
        if self.show != "point":
            marks += self._circle(2)
        x, y = (-4.2, 4.2), (-2.2, 2.2)
        panel = plot(
            "plane", marks, x=x, y=y, x_axis="Re z", y_axis="Im z", equal=True, aspect=1.85
        )
        return Scene([panel], readouts, note)

    def _circle(self, number: int) -> list[Mark]:
        """One of the two circles with its handles, which snap to where the picture changes kind."""
        both = [(self.center1, self.radius1), (self.center2, self.radius2)]
        (center, radius), (other, reach) = both if number == 1 else both[::-1]
        color, gap = ("load", "input")[number - 1], abs(other - center)
        places: list[complex | Circle] = []
        radii: list[float] = []
        if self.show == "pencil":
            places = [other, Circle(other, reach + radius), Circle(other, abs(reach - radius))]
            radii = [abs(gap - reach), gap + reach]
        elif self.show == "circle" and number == 2:
            places, radii = [Circle(other, radius)], [gap]
        return [
            Rim(Circle(center, radius), color, width=2.6),
            Handle(
                f"center{number}", center, f"center {number}", color=color, snap=places, side="s"
            ),
            Handle(
                f"radius{number}",
                center + 1j * radius,
                f"rim {number}",
                spoken=f"radius {fmt.number(radius)}",
                color=color,
                move=lambda z: {f"radius{number}": max(z.imag - center.imag, 0)},
                snap=[_level(center.imag + size) for size in radii],
                side="n",
            ),
        ]

    def _pencil(self, first: Circle) -> Drawing:
        gap, radius = abs(self.center2 - self.center1), self.radius2
        for touching in (abs(gap - self.radius1), gap + self.radius1):
            if _meets(radius, touching, min(radius, self.radius1)):
                radius = touching
        second = Circle(self.center2, radius)
        try:
            pencil = Pencil(first, second)
        except InputError:
            return [], [], "The two circles are the same. A pencil needs two different ones."
        members = pencil.members(10 if pencil.kind == "parabolic" else 14)
        marks: list[Mark] = [Rim(members, "muted", width=1, opacity=0.7)]
        note = _NOTES[pencil.kind]
        if self.orthogonal:
            partner = pencil.orthogonal()
            marks.append(Rim(partner.members(10), "green", width=1.1, dash="dashed"))
            note += f" The dashed circles cross them all at right angles, and are {partner.kind}."
        axis = pencil.radical_axis
        if axis is None:
            note += " With one center, the second limit point and the radical axis are at ∞."
        else:
            marks.append(
                Rim(axis, "purple", dash="dashdot", label="radical axis", label_at=0.93, side="e")
            )
        points, name = pencil.limit_points or pencil.common_points, _POINT_NAMES[pencil.kind]
        marks += [Dot(point, "ink", label=name, side="n", shape="diamond") for point in points]
        angle = math.nan if pencil.kind == "hyperbolic" else math.degrees(first.angle_with(second))
        places = " and ".join(map(fmt.rectangular, points))
        readouts = [
            Readout("kind", "pencil", pencil.kind),
            Readout("points", f"{name}s" if len(points) > 1 else name, points, places),
            Readout("angle_deg", "crossing angle", angle, fmt.number(angle, 1, "°")),
        ]
        return marks, readouts, note

    def _inverse(self, mirror: Circle) -> Drawing:
        point, center = self.point, self.center1
        inverse = complex(mirror.reflect(point))
        near, far = abs(point - center), abs(inverse - center)
        marks: list[Mark] = [Region(mirror, "load", opacity=0.08)]
        if not cmath.isfinite(inverse):
            note = "The point is at the center, so its inverse is at ∞."
        elif _meets(near, self.radius1, self.radius1):
            note = "A point on the rim is its own inverse."
        else:
            note = "The two lie on one ray from the center, and their distances multiply to R²."
            if self.orthogonal:
                circles = Pencil(mirror, Circle(point, 0)).orthogonal().members(6)
                marks.append(Rim(circles, "green", width=1.1, dash="dashed"))
                note = "Each circle through the point that meets the rim at 90° holds the inverse."
        if near:
            ray = [center, center + 50 * (point - center) / near]
            marks.append(Curve(ray, "muted", width=1.2, dash="dotted"))
        marks += [
            Dot(inverse, "purple", label="inverse", side="nw", shape="diamond", size=5),
            Handle(
                "point",
                point,
                "point",
                spoken=f"{fmt.rectangular(point)}, inverse {fmt.rectangular(inverse)}",
                color="purple",
                snap=[center, mirror],
                side="se",
            ),
        ]
        readouts = [
            Readout("inverse", "inverse", inverse, fmt.rectangular, "purple"),
            Readout("distance", "point's distance", near, fmt.number),
            Readout("inverse_distance", "inverse's distance", far, fmt.number),
            Readout("radius", "R", self.radius1, fmt.number, "load"),
        ]
        return marks, readouts, note

    def _inverse_circle(self, mirror: Circle) -> Drawing:
        gap = abs(self.center2 - self.center1)
        through = _meets(gap, self.radius2, self.radius2)
        disc = Circle(self.center2, gap if through else self.radius2)
        image = mirror.reflect(disc)
        marks: list[Mark] = [
            Region(disc, "input"),
            Region(image, "purple"),
            Rim(image, "purple", dash="dashed", label="inverse of circle 2", label_at=0.25),
        ]
        if image.is_line:
            note = "Circle 2 runs through center 1, which goes to ∞: its inverse is a line."
        elif image.is_exterior:
            note = "Circle 2 holds center 1, which goes to ∞: its disc turns inside out."
        else:
            note = "The inverse of a circle is a circle."
        readouts = [
            Readout("image_center", "inverse's center", image.center, fmt.rectangular),
            Readout("image_radius", "its radius", image.radius, fmt.number),
        ]
        return marks, readouts, note
