"""Insulated wires over a ground plane, seen end on and dragged. Places are x + j·height."""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from rfcourse.explore.authoring import (
    SMALL,
    Area,
    Curve,
    Handle,
    Label,
    Mark,
    Panel,
    Points,
    Real,
    Rectangle,
    Region,
    fmt,
    plot,
)
from rfcourse.lines import Multiconductor

from ..common import replaced

Wires = tuple[complex, ...]

MM = 1e-3
RADIUS, OUTER_RADIUS = 0.4 * MM, 1.0 * MM
#: The corners of the room for the wires' centers.
_LOW, _HIGH = (-7.5 + 1j) * MM, (7.5 + 6j) * MM
#: A wire stops this far from another's center, so that rounding its place cannot make them overlap.
_APART = 2 * OUTER_RADIUS + 0.005 * MM
_AROUND = _APART * np.exp(2j * np.pi * np.arange(360) / 360)
_RING = np.append(np.exp(2j * np.pi * np.arange(33) / 32), np.nan)
_GROUND: list[Mark] = [
    Rectangle(-40 - 9j, 40, "muted", opacity=0.2, edge=False),
    Curve([-40, 40], width=2),
    Label(-0.55j, "ground plane", "muted", size=SMALL, fixed=True),
]


def row(count: int, pitch_mm: float, height_mm: float) -> Wires:
    """Evenly spaced wires at one height."""
    places = ((k - (count - 1) / 2) * pitch_mm for k in range(count))
    return tuple(complex(round(x * MM, 9), round(height_mm * MM, 9)) for x in places)


def wires_parameter(default: Wires) -> Points:
    """The parameter that holds the wires."""
    doc = (
        "The centers of 2 to 6 wires in meters, each as x + 1j * height. "
        "The metal's radius is 0.4 mm and the sleeve's 1 mm."
    )
    return Points(default, "Wires", doc, counts=(2, 6), most=0.01, unit="m")


def sleeve_parameter() -> Real:
    """The parameter that holds the sleeves' permittivity."""
    return Real(4, 1, 8, "Sleeve εr", "The sleeves' relative permittivity; 1 is bare.", step=0.1)


def _nearest_free(wanted: complex, others: Sequence[complex]) -> complex:
    """The nearest place with room for a wire. Five others cannot fill the room."""
    x, y = (
        min(max(wanted.real, _LOW.real), _HIGH.real),
        min(max(wanted.imag, _LOW.imag), _HIGH.imag),
    )
    if all(abs(complex(x, y) - other) >= 2 * OUTER_RADIUS * (1 - 1e-10) for other in others):
        return complex(x, y)
    places = np.add.outer(others, _AROUND).ravel()
    free = np.abs(np.subtract.outer(places, others)).min(axis=1) > _APART * (1 - 1e-9)
    free &= (abs(places.real) <= _HIGH.real) & (places.imag >= _LOW.imag)
    places = places[free & (places.imag <= _HIGH.imag)]
    return complex(places[np.abs(places - wanted).argmin()])


@lru_cache(maxsize=8)
def settled(wires: Wires) -> Wires:
    """The wires, each moved as little as will clear the ground and those before it."""
    placed: list[complex] = []
    for wire in wires:
        placed.append(_nearest_free(wire, placed))
    return tuple(placed)


def moved_note(wires: Wires) -> str:
    """A sentence to say so, if the wires could not stand where they were put."""
    if all(abs(a - b) < 1e-9 for a, b in zip(wires, settled(wires), strict=True)):
        return ""
    return "Wires that overlapped, sank into the ground or left the frame have been moved clear. "


@lru_cache(maxsize=8)
def line_of(wires: Wires, eps_r: float) -> Multiconductor:
    """The lossless line made of these wires, with sleeves of this permittivity."""
    centers = np.array(wires)
    return Multiconductor.from_wires(
        centers.real,
        centers.imag,
        RADIUS,
        insulation=OUTER_RADIUS - RADIUS,
        eps_r_insulation=eps_r,
        harmonics=8,
        warn=False,
    )


def _move(wires: Wires, index: int, place_mm: complex) -> dict[str, Wires]:
    others = wires[:index] + wires[index + 1 :]
    return {"wires": replaced(wires, index, _nearest_free(place_mm * MM, others))}


def cross_section(
    wires: Wires, eps_r: float, labels: Sequence[str], colors: Sequence[str], aspect: float
) -> Panel:
    """The panel "wires", with a handle on each wire."""
    centers = np.array(wires) / MM
    sleeves = np.add.outer(centers, _RING * OUTER_RADIUS / MM).ravel()
    marks = [
        *_GROUND,
        Region(sleeves, "gold", opacity=0.3 * (1 - 1 / eps_r)),
        Curve(sleeves, "gold", width=1, dash="dotted" if eps_r == 1 else "solid"),
        Region(np.add.outer(centers, _RING * RADIUS / MM).ravel(), "muted", opacity=0.8),
    ]
    for index, (at, label, color) in enumerate(zip(centers.tolist(), labels, colors, strict=True)):
        handle = Handle(
            "wires",
            at,
            label,
            spoken=f"{fmt.number(at.real, 1)} mm across, {fmt.number(at.imag, 1)} mm high",
            color=color,
            on=Area(_LOW / MM, _HIGH / MM),
            move=partial(_move, wires, index),
            side="n",
            index=index,
        )
        marks.append(handle)
    medium = "bare in air" if eps_r == 1 else f"sleeves of ε_{{r}} = {fmt.number(eps_r, 1)}"
    return plot(
        "wires",
        marks,
        x=(-8.7, 8.7),
        y=(-1.1, 7.2),
        x_axis="across (mm)",
        y_axis="height (mm)",
        title=f"The wires end on: {medium}",
        equal=True,
        aspect=aspect,
    )
