"""Drawings for the six-port: Hoer's parallelogram, the instrument, and two real designs."""

from rfcourse.explore.authoring import (
    SMALL,
    Arrow,
    Curve,
    Label,
    Mark,
    Panel,
    Rectangle,
    Scene,
    schematic,
)


def parallelogram() -> Scene:
    """The incident and reflected waves as sides, the voltage and current as diagonals."""
    a, b = 4 + 0j, 1.2 + 1.6j
    marks: list[Mark] = [
        Curve([a, a + b, b], "muted", width=1.2),
        Arrow(0, a, "incident", label="a", side="s"),
        Arrow(0, b, "reflected", label="b", side="nw"),
        Arrow(0, a + b, "green", dash="dashed", label="a + b", label_at=0.75, side="se"),
        Arrow(b, a, "purple", dash="dashed", label="a − b", label_at=0.25, side="ne"),
    ]
    return Scene([Panel("drawing", marks, -2.4 - 0.5j, 7.6 + 1.9j, zoomable=False)])


def mirror() -> Scene:
    """An inductive and a capacitive load whose parallelograms have the same four lengths."""
    a = 4 + 0j
    marks: list[Mark] = [Arrow(0, a, "incident", label="a", side="s", label_at=0.35)]
    for b, name in ((1.2 + 1.4j, "inductive: b = Γa"), (1.2 - 1.4j, "capacitive: b = Γ*a")):
        marks += [
            Curve([a, a + b, b], "muted", width=1.2),
            Curve([0, a + b], "green", width=1.2, dash="dashed"),
            Curve([b, a], "purple", width=1.2, dash="dashed"),
            Arrow(0, b, "reflected"),
            Label(0.6 * b - 0.2, name, "reflected", side="w"),
        ]
    return Scene([Panel("drawing", marks, -4.6 - 1.6j, 8.8 + 1.6j, zoomable=False)])


def reflectometer() -> Scene:
    """A source, a junction, a load and four power detectors."""
    marks = [
        *schematic.source(0j, 2.5),
        schematic.block(2.5 - 0.7j, 8.5 + 0.7j, "any linear junction"),
        schematic.wire(8.5, 11.3),
        Rectangle(11.3 - 0.45j, 12.9 + 0.45j, "load", label="load Γ"),
        Label(2.25, "1", side="n", bold=True),
        Label(8.75, "2", side="n", bold=True),
        Arrow(9.4 + 0.3j, 10.8 + 0.3j, "incident", label="a"),
        Arrow(10.8 - 0.3j, 9.4 - 0.3j, "reflected", label="b = Γa", side="s"),
    ]
    for k in (3, 4, 5, 6):
        at = 3.25 + 1.5 * (k - 3) + 0.7j
        marks += [
            *schematic.detector(at, 1j, f"P_{{{k}}}"),
            Label(at + 0.25j, str(k), side="w", bold=True),
        ]
    marks.append(Label(4.75 + 2.35j, "reference", "muted", size=SMALL))
    return Scene([Panel("drawing", marks, -0.9 - 1.2j, 13.2 + 2.7j, zoomable=False)])


def designs() -> Scene:
    """Dobrowolski's two couplers, and Hansson and Riblet's ring with a coupler."""
    two: list[Mark] = [
        *schematic.source(-0.4 + 0j, 1.3),
        schematic.block(1.3 - 0.7j, 4.5 + 0.7j, "coupler Y"),
        schematic.block(1.3 - 3.1j, 4.5 - 1.7j, "coupler X"),
        schematic.wire(2.3 - 0.7j, 2.3 - 1.7j),
        schematic.wire(3.5 - 0.7j, 3.5 - 1.7j),
        schematic.wire(4.5, 5.5),
        Rectangle(5.5 - 0.4j, 6.9 + 0.4j, "load", label="load"),
        *schematic.detector(3.5 + 0.7j, 1j, "P_{4}"),
        schematic.wire(2.3 + 0.7j, 2.3 + 1.3j),
        schematic.block(1.9 + 1.3j, 2.7 + 2j, "Z_{0}"),
        schematic.wire(1.3 - 2.4j, 0.7 - 2.4j),
        schematic.block(-0.1 - 2.75j, 0.7 - 2.05j, "Z_{0}"),
    ]
    for x, k in ((1.7, 3), (2.9, 5), (4.1, 6)):
        two += schematic.detector(x - 3.1j, -1j, f"P_{{{k}}}")
    two += _numbers(
        {1.05 + 0.3j: 1, 2.05 - 0.95j: 2, 2.05 + 0.92j: 3, 3.75 - 0.95j: 4, 4.75 + 0.3j: 5}
        | {3.75 + 0.95j: 6, 2.05 - 1.45j: 1, 1.1 - 2.7j: 2, 3.75 - 1.45j: 3}
        | {1.45 - 3.35j: 4, 2.65 - 3.35j: 5, 3.85 - 3.35j: 6}
    )
    ring: list[Mark] = [
        *schematic.source(-0.4 + 0j, 0.7),
        schematic.block(0.7 - 0.5j, 2.5 + 0.5j, "coupler"),
        *schematic.detector(1.6 + 0.5j, 1j, "P_{4}"),
        schematic.wire(2.5, 3.2),
        schematic.block(3.2 - 2j, 5.8 + 0.5j, "five-port ring"),
        schematic.wire(5.8, 6.5),
        Rectangle(6.5 - 0.4j, 7.8 + 0.4j, "load", label="load"),
        *_numbers({2.95 + 0.3j: 1, 6.05 + 0.3j: 2}),
    ]
    for x, k, port in ((5.6, 3, 3), (4.5, 5, 4), (3.4, 6, 5)):
        ring += [
            *schematic.detector(x - 2j, -1j, f"P_{{{k}}}"),
            *_numbers({x - 0.25 - 2.25j: port}),
        ]
    return Scene(
        [
            Panel(name, marks, -1.3 - 4.7j, 8 + 2.4j, title=title, zoomable=False)
            for name, marks, title in (
                ("dobrowolski", two, "Dobrowolski"),
                ("ring", ring, "Hansson and Riblet"),
            )
        ]
    )


def _numbers(places: dict[complex, int]) -> list[Mark]:
    return [Label(at, str(k), "muted", size=SMALL, fixed=True) for at, k in places.items()]
