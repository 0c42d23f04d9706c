"""Drawings for the lesson on coupled lines."""

from rfcourse.explore.authoring import (
    SMALL,
    Arrow,
    Curve,
    Ground,
    Label,
    Mark,
    Panel,
    Part,
    Rectangle,
    Scene,
)

from .._10_image_parameters.strips import ended_pair


def pair() -> Scene:
    """The numbering of the four ports."""
    marks = [
        *ended_pair(["port"] * 4, length=5, half=0.25),
        Arrow(-1.9 + 0.42j, -0.9 + 0.42j, "incident", label="wave in"),
        Arrow(-0.7j, 5 - 0.7j, "muted", width=1, both=True, label="θ = βℓ", side="s"),
    ]
    return Scene([Panel("pair", marks, -2.8 - 1.2j, 7.4 + 1j)])


def _board(name: str, level: float) -> Panel:
    """Strips at the height `level` in a dielectric that is 2 thick."""
    grounds = (0j, 2j) if level < 2 else (0j,)
    strip = 1j * level
    marks: list[Mark] = [
        Rectangle(-3, 3 + 2j, "teal", opacity=0.12, edge=False),
        *(Curve([-3 + y, 3 + y], width=3) for y in grounds),
        *(Rectangle(x + strip, x + 1.2 + strip + 0.1j, "gold", opacity=1) for x in (-1.5, 0.3)),
        Label(-0.9 + strip + 0.1j, "width", side="n", size=SMALL),
        Arrow(-0.3 + strip - 0.15j, 0.3 + strip - 0.15j, "muted", width=1, both=True),
        Label(strip - 0.2j, "gap", side="s", size=SMALL),
        Arrow(-2.7, -2.7 + 2j, "muted", width=1, both=True),
        Label(-2.7 + 0.5j, "height", side="e", size=SMALL),
        Label(2.4 + 0.5j, "ε_{r}"),
        Label(-0.05j, "ground", "muted", side="s", size=SMALL),
        Label(2.4 + 2.05j, "ground" if level < 2 else "air", "muted", side="n", size=SMALL),
    ]
    return Panel(name, marks, -3.3 - 0.6j, 3.3 + 2.8j, title=name.capitalize())


def boards() -> Scene:
    """Stripline and microstrip, end on."""
    return Scene([_board("stripline", 0.95), _board("microstrip", 2)])


def _mode(name: str, second: str, middle: list[Mark], title: str) -> Panel:
    marks = [Curve([-2.6, 2.6], width=3), Ground(-2.3), *middle]
    for x, volts, side in ((-1.5, "+V", "w"), (1.5, second, "e")):
        marks += [
            Rectangle(x - 0.6 + 1.5j, x + 0.6 + 1.7j, "gold", opacity=0.4),
            Label(x + 1.7j, volts, name, side="n", bold=True),
            Part("capacitor", x + 1.5j, x, "C_{g}", side=side),
        ]
    return Panel(name, marks, -2.9 - 0.7j, 2.9 + 2.6j, title=title)


def modes() -> Scene:
    """The strips end on, with the capacitances that each mode charges."""

    def between(color: str, words: str) -> list[Mark]:
        return [
            Part("capacitor", -0.9 + 1.6j, 0.9 + 1.6j, "C_{m}", color=color),
            Label(0.8j, words, "muted", size=SMALL),
        ]

    return Scene(
        [
            _mode("even", "+V", between("muted", "nothing across it"), "Even mode"),
            _mode("odd", "−V", between("ink", "twice V across it"), "Odd mode"),
        ]
    )
