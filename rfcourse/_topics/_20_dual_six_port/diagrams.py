"""The dual six-port network analyzer."""

from rfcourse.explore.authoring import Arrow, Label, Mark, Panel, Rectangle, Scene, schematic


def analyzer() -> Scene:
    """One source, divided between two six-ports that face the device."""
    marks: list[Mark] = [
        *schematic.source(4.6j, 3.7j),
        schematic.block(-0.9 + 2.9j, 0.9 + 3.7j, "divider"),
        schematic.wire(-0.9 + 3.3j, -7.2 + 3.3j, -7.2, -6.6),
        schematic.wire(0.9 + 3.3j, 1.5 + 3.3j),
        schematic.block(1.5 + 2.9j, 4 + 3.7j, "attenuator"),
        schematic.wire(4 + 3.3j, 4.4 + 3.3j),
        schematic.block(4.4 + 2.9j, 6.8 + 3.7j, "phase shifter"),
        schematic.wire(6.8 + 3.3j, 7.2 + 3.3j, 7.2, 6.6),
        Rectangle(-0.9 - 0.6j, 0.9 + 0.6j, "load", label="device"),
    ]
    for port, side in ((1, -1), (2, 1)):
        marks += [
            schematic.block(
                side * 2.8 - 0.6j, side * 6.6 + 0.6j, f"six-port {port} reads ρ_{{{port}}}"
            ),
            schematic.wire(side * 0.9, side * 2.8),
            Label(side * 1.1, str(port), side="n", bold=True),
            Arrow(side * 2.5 + 0.3j, side * 1.5 + 0.3j, "incident", label=f"a_{{{port}}}"),
            Arrow(
                side * 1.5 - 0.3j, side * 2.5 - 0.3j, "reflected", label=f"b_{{{port}}}", side="s"
            ),
        ]
        for k in (3, 4, 5, 6):
            marks += schematic.detector(side * 4.7 + 0.98 * (k - 4.5) + 0.6j, 1j, f"P_{{{k}}}")
    return Scene([Panel("drawing", marks, -7.5 - 1.1j, 7.5 + 5.7j, zoomable=False)])
