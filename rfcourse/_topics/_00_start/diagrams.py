"""The map of the course."""

from rfcourse.explore.authoring import SMALL, Arrow, Curve, Label, Mark, Panel, Rectangle, Scene

#: Each part's title, color and first lesson, and its lessons' short names.
_PARTS = (
    ("One port", "blue", 1, ("Waves", "Reflection", "Circles", "Smith chart", "Matching")),
    ("Networks", "orange", 6, ("S-matrix", "Connecting", "Two-port map", "Sliding short")),
    ("At the bench", "red", 21, ("Real lines", "Analyzer", "Resonators")),
    ("Coupled lines", "green", 10, ("Images", "Even and odd", "Filters", "Phase shifter")),
    ("Many conductors", "teal", 14, ("Modes", "Crosstalk")),
    (
        "The six-port",
        "purple",
        16,
        ("Powers", "Symmetry", "Synthesis", "Calibration", "Two six-ports"),
    ),
)
#: From one box to the next, across and down, and from a box's middle to its edges.
_ACROSS, _DOWN, _WIDE, _TALL = 2.4, 1.55, 1.02, 0.45


def course() -> Scene:
    """The lessons in six rows, with arrows for the order of reading."""
    marks: list[Mark] = []
    places: dict[int, complex] = {}

    def arrow(*corners: complex) -> None:
        marks.append(Curve(corners[:-1], "muted", width=1.4))
        marks.append(Arrow(corners[-2], corners[-1], "muted", width=1.4))

    for row, (title, color, first, names) in enumerate(_PARTS):
        indent = 2 if first in (14, 21) else 0
        for k, name in enumerate(names):
            at = places[first + k] = complex((indent + k) * _ACROSS, -row * _DOWN)
            corner = complex(_WIDE, _TALL)
            marks += [
                Rectangle(at - corner, at + corner, color, opacity=0.1),
                Label(at + 0.19j, f"{first + k:02}", color, bold=True, fixed=True),
                Label(at - 0.18j, name, size=SMALL, fixed=True),
            ]
            if k:
                arrow(at - _ACROSS + _WIDE, at - _WIDE)
        heading = places[first + len(names) - 1] + complex(_WIDE + 0.1, _TALL + 0.22)
        marks.append(Label(heading, title, color, side="w", bold=True, fixed=True))
    between, edge = -0.5j * _DOWN, _TALL * 1j
    arrow(places[2] - edge, places[2] + between, places[6] - between, places[6] + edge)
    arrow(places[9] - edge, places[9] + between, places[21] - between, places[21] + edge)
    arrow(places[6] - edge, places[10] + edge)
    arrow(places[11] - edge, places[14] - _ACROSS, places[14] - _WIDE)
    arrow(places[6] - _WIDE, places[6] - 1.5, places[16] - 1.5, places[16] - _WIDE)
    return Scene([Panel("map", marks, -1.7 - 8.35j, 10.9 + 1j)])
