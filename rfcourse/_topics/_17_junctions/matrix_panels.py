"""A symmetric junction's matrices: the entries of S, their sizes, and the entries of B."""

from functools import lru_cache

import numpy as np

from rfcourse.explore.authoring import (
    SERIES,
    SMALL,
    Axis,
    Curve,
    Dot,
    Guide,
    Label,
    Mark,
    Panel,
    Rectangle,
    fmt,
    plot,
)

from ..common import ComplexArray, polar
from .eigenvalues import UNIT_DISC, wrapped
from .symmetries import DASHES, entry_label, kinds, symmetry_named


def entries_panel(symmetry: str, s: ComplexArray) -> Panel:
    """The distinct entries of S in the unit disc."""
    marks: list[Mark] = list(UNIT_DISC)
    for kind, row in enumerate(kinds(symmetry)[0]):
        value, color = complex(s[row, 0]), SERIES[kind]
        side = ("n" if value.imag > -1e-6 else "s") + ("e" if kind % 2 == 0 else "w")
        marks += [Curve([0, value], color), Dot(value, color, label=entry_label(row), side=side)]
    corner = 1.3 + 1.36j
    return Panel("entries", marks, -corner, corner, title="Entries of S", aspect=0.95)


def sizes_panel(symmetry: str, s: ComplexArray) -> Panel:
    """|S| written out, each cell shaded by its size."""
    rows, kind_of = kinds(symmetry)
    marks: list[Mark] = []
    for kind, first in enumerate(rows):
        size, half = round(abs(s[first, 0]), 2), 0.47 + 0.47j
        text, shade = fmt.number(size).removeprefix("0"), 0.06 + 0.4 * size
        for row, column in np.argwhere(np.equal(kind_of, kind)).tolist():
            at = column - 1j * row
            marks += [
                Rectangle(at - half, at + half, SERIES[kind], opacity=shade, edge=False),
                Label(at, text, size=SMALL, fixed=True),
            ]
            if row == column:
                for place in (column + 0.85j, -0.85 - 1j * row):
                    marks.append(Label(place, str(row + 1), "muted", size=SMALL, fixed=True))
    low, high = -1.2 - 1j * (len(s) - 0.3), len(s) - 0.4 + 1.2j
    return Panel("matrix", marks, low, high, title="|S|", aspect=1.1, zoomable=False)


@lru_cache(maxsize=8)
def _turned(name: str, offsets_deg: tuple[float, ...]) -> tuple[Mark, ...]:
    """The mutual susceptances as all the eigenvalues turn together."""
    phases = np.linspace(-180, 180, 721) + 0.013
    eigenvalues = polar(1, phases[:, None] + offsets_deg)
    # B shares its eigenvectors with S, and has the eigenvalues −tan(ψ/2).
    mutual = symmetry_named(name).s(-np.tan(np.angle(eigenvalues) / 2))[:, 0, 1:].real
    mutual[(abs(eigenvalues + 1) < 0.012).any(axis=1)] = np.nan  # Break the curves at the poles.
    marks: list[Mark] = [Guide(y=0, dash="solid")]
    for kind, row in list(enumerate(kinds(name)[0]))[1:]:
        points, label = phases + 1j * mutual[:, row - 1], f"B_{{{row + 1}1}}"
        dash = DASHES[kind - 1]
        marks.append(Curve(points, SERIES[kind], dash=dash, label=label, label_at=0.2 * kind + 0.2))
    return tuple(marks)


def susceptance_panel(symmetry: str, angles: dict[str, float]) -> Panel:
    """The mutual entries of B against the angle of s1, with the present one marked."""
    now = angles["s1_deg"]
    offsets = tuple(round(wrapped(angle - now), 4) for angle in angles.values())
    return plot(
        "susceptance",
        [*_turned(symmetry, offsets), Guide(x=now, color="ink", label="now")],
        x=(-180, 180),
        y=(-4, 4),
        x_axis=Axis("angle of s_{1} (°)", (-180, -90, 0, 90, 180)),
        y_axis="mutual susceptance",
        title="As all turn together",
        aspect=1.5,
    )
