"""Diagrams for the lesson on connecting networks."""

from rfcourse.explore.authoring import Arrow, Ground, Mark, Part, Port, Scene, schematic


def _looking(x: float, way: int, name: str, color: str) -> Mark:
    """The direction in which a reflection is seen from the plane at `x`."""
    start, side = complex(x + 0.1 * way, 1.15), "e" if way > 0 else "w"
    return Arrow(start, start + 0.6 * way, color, width=1.4, label=name, label_at=1, side=side)


def obstacles() -> Scene:
    """Two obstacles, A and B, a length of line apart."""
    marks: list[Mark] = [Part("line", -5, -1.8), Part("line", -1.8, 1.8), Part("line", 1.8, 5)]
    for x, name in ((-1.8, "A"), (1.8, "B")):
        marks += [Part("capacitor", x, x - 1.2j, name), Ground(x - 1.2j)]
    marks += [
        Arrow(-1.8 + 0.55j, 1.8 + 0.55j, "muted", width=1.2, both=True, label="ℓ"),
        Arrow(-4.4 + 0.55j, -2.6 + 0.55j, "incident", label="100%"),
        Arrow(2.6 + 0.55j, 4.4 + 0.55j, "transmitted", label="?"),
        Port(-5, "1"),
        Port(5, "2", side="e"),
    ]
    return schematic.scene(marks, -7 - 1.8j, 7 + 1.3j)


def planes() -> Scene:
    """A two-port with a cable on each side, and its old and new port planes."""
    marks = [
        Part("line", -5.4, -1.3, "cable, ℓ_{1}"),
        schematic.block(-1.3 - 0.7j, 1.3 + 0.7j, "S"),
        Part("line", 1.3, 4.6, "cable, ℓ_{2}"),
        *schematic.plane(-5.4, "new port 1"),
        *schematic.plane(-1.3, "port 1"),
        *schematic.plane(1.3, "port 2"),
        *schematic.plane(4.6, "new port 2"),
    ]
    return schematic.scene(marks, -7 - 1.6j, 7 + 1.3j)


def cascade() -> Scene:
    """Two-ports A and B in a row, with the wave that bounces between them."""
    marks = [
        schematic.wire(-6.4, -4),
        schematic.block(-4 - 0.7j, -1.8 + 0.7j, "A"),
        schematic.wire(-1.8, 1.8),
        schematic.block(1.8 - 0.7j, 4 + 0.7j, "B"),
        schematic.wire(4, 6.4),
        Arrow(-1.4 + 0.3j, 1.4 + 0.3j, "transmitted", label="x"),
        Arrow(1.4 - 0.3j, -1.4 - 0.3j, "reflected", label="B_{11} x", side="s"),
        *schematic.waves(-6, -4.4, "a_{1}", "b_{1}"),
        *schematic.waves(4.4, 6, "b_{2}", "a_{2}"),
        Port(-6.4, "1"),
        Port(6.4, "2", side="e"),
    ]
    return schematic.scene(marks, -7.2 - 1.2j, 7.2 + 1.2j)


def source_and_load() -> Scene:
    """A two-port between a source and a load, with its waves and reflections."""
    marks = [
        Part("source", -6 - 1.5j, -6, "V_{S}", color="source", side="w"),
        Part("impedance", -6, -4, "Z_{S}", color="source"),
        Ground(-6 - 1.5j),
        schematic.wire(-4, -1.1),
        schematic.block(-1.1 - 0.7j, 1.1 + 0.7j, "S"),
        schematic.wire(1.1, 5.6),
        Part("impedance", 5.6, 5.6 - 1.5j, "Z_{L}", color="load"),
        Ground(5.6 - 1.5j),
        *schematic.plane(-3.4, "port 1", 1.3),
        *schematic.plane(3.4, "port 2", 1.3),
        *schematic.waves(-3, -1.5, "a_{1}", "b_{1}"),
        *schematic.waves(1.5, 3, "b_{2}", "a_{2}"),
        _looking(-3.4, -1, "Γ_{S}", "source"),
        _looking(-3.4, 1, "Γ_{in}", "input"),
        _looking(3.4, -1, "Γ_{out}", "teal"),
        _looking(3.4, 1, "Γ_{L}", "load"),
    ]
    return schematic.scene(marks, -7.2 - 2.1j, 7.2 + 1.6j)
