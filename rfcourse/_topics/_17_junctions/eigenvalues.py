"""A symmetric junction's eigenvalues on the unit circle, and how they are dragged."""

import math

import numpy as np

from rfcourse.explore.authoring import (
    SERIES,
    SMALL,
    Arrow,
    Curve,
    Dot,
    Handle,
    Label,
    Mark,
    Panel,
    Region,
    Rim,
    arc,
    fmt,
)
from rfcourse.geometry import Circle

from ..common import polar
from .symmetries import symmetry_named

ANGLES = ("s1_deg", "s2_deg", "s3_deg", "s4_deg")
#: How far s2 and s3 are from s1 in a matched five-port.
_MATCH_DEG = math.degrees(math.acos(-1 / 4))
UNIT_DISC = (
    Curve([-1, 1, np.nan, -1j, 1j], "grid", width=0.8),
    Rim(Circle(0, 1), "muted", width=1.2),
    Label(1, "1", "muted", side="e", size=SMALL, optional=True),
    Label(-1, "−1", "muted", side="w", size=SMALL, optional=True),
    Label(1j, "j", "muted", side="n", size=SMALL, optional=True),
)


def wrapped(angle_deg: float) -> float:
    """The same direction, above −180° and up to 180°."""
    return round(180 - (180 - angle_deg) % 360, 6)


def _stops(angles: dict[str, float], name: str, together: bool) -> list[float]:
    """The angles that an eigenvalue clicks into."""
    first = angles["s1_deg"]
    if together:  # The sparse junctions have s1 at multiples of 30°.
        stops = [angles[name] - first + turn for turn in range(0, 360, 30)]
    elif len(angles) == 3:  # A five-port.
        stops = [first + turn for turn in (_MATCH_DEG, -_MATCH_DEG) if name != "s1_deg"]
    else:
        stops = [angles[ANGLES[ANGLES.index(name) ^ 1]] + 180]
        stops += [first + turn for turn in range(0, 360, 60) if name in ANGLES[2:]]
    return [wrapped(stop) for stop in stops]


def _handle(angles: dict[str, float], name: str, label: str, together: bool) -> Handle:
    angle_deg, stops_deg = angles[name], _stops(angles, name, together)

    def move(to_deg: float) -> dict[str, float]:
        if not together:
            exact = (stop for stop in stops_deg if abs(wrapped(stop - to_deg)) < 0.05)
            return {name: next(exact, round(2 * to_deg) / 2)}
        turn = round(angles["s1_deg"] + to_deg - angle_deg) - angles["s1_deg"]
        return {key: wrapped(angle + turn) for key, angle in angles.items()}

    return Handle(
        name,
        polar(1, angle_deg),
        label,
        spoken=fmt.number(angle_deg, 1, "°"),
        color="ink",
        on=arc(0, 1, angle_deg),
        move=move,
        snap=polar(1, stops_deg).tolist(),
        side=("n" if angle_deg >= 0 else "s") + ("e" if abs(angle_deg) < 90 else "w"),
    )


def eigenvalues_panel(symmetry: str, angles: dict[str, float], together: bool) -> Panel:
    """The handles, and the weighted eigenvalues laid head to tail, which end at S11."""
    modes = symmetry_named(symmetry).modes
    counts, eigenvalues = np.bincount(modes), polar(1, list(angles.values()))
    tips = np.cumsum([0, *(eigenvalues * counts / len(modes))])
    marks: list[Mark] = list(UNIT_DISC)
    for k, name in enumerate(angles):
        label = f"s_{{{k + 1}}}" + (" ×2" if counts[k] == 2 else "")
        marks += [
            Curve([0, eigenvalues[k]], "grid", width=1, dash="dotted"),
            Arrow(tips[k], tips[k + 1], "muted", width=1.6),
            _handle(angles, name, label, together),
        ]
    marks.append(Dot(tips[-1], SERIES[0], label="S_{11}", side="se"))
    if together:
        linked = eigenvalues[np.argsort(np.angle(eigenvalues))]
        marks.insert(0, Region(linked, "muted", opacity=0.1))
    corner = 1.5 + 1.36j
    return Panel("eigenvalues", marks, -corner, corner, title="Eigenvalues", aspect=1.1)
