"""The waves at every port of a symmetric junction, under one drive."""

import numpy as np

from rfcourse.explore.authoring import SMALL, Arrow, Curve, Dot, Label, Mark, Panel, Rim
from rfcourse.geometry import Circle
from rfcourse.junctions import Symmetry

from ..common import ComplexArray
from .symmetries import PURCELL_ORDER, corners, side_toward, symmetry_named


def _eigenvector(symmetry: Symmetry, mode: int) -> ComplexArray:
    """Waves of size 1 at every port, lagging from port to port, that see one eigenvalue."""
    columns = symmetry.basis[:, np.equal(symmetry.modes, mode)]
    vector = columns @ np.array([1, -1j])[: columns.shape[1]]
    return np.asarray(vector / vector[0])


def drive_panel(name: str, s: ComplexArray, number: int) -> Panel:
    """A dial at each port, with the phasors of the wave going in and the wave coming out.

    The drive is that of the eigenvalue with this `number`, or for 0, port 1 alone.
    """
    incident = _eigenvector(symmetry_named(name), number - 1) if number else np.eye(len(s))[0]
    at, dial = 1.12 * corners(name), 0.38
    if name != "five-port":
        at = np.array([x + 1j * y for y in (1, -1) for x in (-1.1, 0, 1.1)])
        at = at[PURCELL_ORDER] if name == "purcell" else at
    hub = at.mean()
    marks: list[Mark] = [Dot(hub, "muted", size=7)]
    for port, (place, a, b) in enumerate(zip(at, incident, s @ incident, strict=True), 1):
        way = (place - hub) / abs(place - hub)
        marks += [
            Curve([hub, place - (dial + 0.3) * way], "grid", width=5),
            Rim(Circle(place, dial), "muted", width=1),
            Label(place - (dial + 0.17) * way, str(port), bold=True, fixed=True),
        ]
        for wave, color, letter in ((a, "incident", "a"), (b, "reflected", "b")):
            if abs(wave) > 0.02:
                tip = place + dial * wave
                marks.append(Arrow(place, tip, color))
                marks.append(Label(tip, letter, color, side=side_toward(wave), size=SMALL))
    title = f"Every port: b = s_{{{number}}} a" if number else "Port 1 driven alone"
    return Panel("drive", marks, -1.7 - 1.55j, 1.7 + 1.75j, title=title, zoomable=False)
