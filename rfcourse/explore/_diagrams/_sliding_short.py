"""Diagrams for the sliding short."""

from .._kit import SMALL, Arrow, Curve, Label, Mark, Panel, Part, Port, Rectangle, Scene
from .._pieces import _short_bench


def bench() -> Scene:
    at = _short_bench.START + 4.5
    marks = [
        *_short_bench.fixtures("?", 1, False),
        *_short_bench.plunger(at),
        Label(at + 0.2 + 0.6j, "short", "load", side="n", bold=True),
        Arrow(_short_bench.START - 1j, at - 1j, both=True, width=1.2, label="x", side="s"),
    ]
    return Scene([_short_bench.bench_panel(marks)])


def reflectometer() -> Scene:
    marks: list[Mark] = [
        Part("source", 0, 1.6, "source"),
        Curve([1.6, 10.6], width=1.6),
        Port(10.6, "test port", side="n"),
        Curve([10.6, 11.6], width=1.6),
        Rectangle(11.6 - 0.5j, 13 + 0.5j, "load", opacity=0.12, label="Γ"),
        Rectangle(3 - 3.3j, 9 - 2.3j, "muted", opacity=0.1, label="Γ_{m} = ratio of the samples"),
    ]
    for middle, way, color, name in ((4, 1, "incident", "a"), (8, -1, "reflected", "b")):
        marks += [
            Rectangle(middle - 1.2 - 0.8j, middle + 1.2 + 0.4j, "muted", opacity=0.08),
            Label(middle + 0.4j, "coupler", "muted", side="n", size=SMALL),
            Curve(
                [middle - 0.8 * way - 0.35j, middle + 0.5 * way - 0.35j, middle + 0.5 * way - 2.3j],
                color,
                arrows=[0.25, 0.85],
            ),
            Label(
                middle + 0.5 * way - 1.55j, f"sample of {name}", color, side="w" if way > 0 else "e"
            ),
        ]
    return Scene([Panel("circuit", marks, -0.5 - 3.6j, 13.5 + 1.3j, aspect=3.8, zoomable=False)])
